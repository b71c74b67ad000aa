; Programs that find files, and may run a command on each.

(pack "unix" "The everyday tools of GNU, BSD and macOS")

(parser (or "find" "gfind" "bfs")
  (style single-dash-long)
  (options "-H -P -E -X -x -s -d -a -and -o -or -not -true -false -prune -quit -print -print0 -printf= -ls"
           "-depth -maxdepth= -mindepth= -xdev -mount -noleaf -daystart -nowarn -regextype= -ignore_readdir_race"
           "-name= -iname= -path= -ipath= -wholename= -iwholename= -lname= -ilname= -regex= -iregex= -type= -xtype="
           "-size= -empty -perm= -readable -writable -executable -user= -group= -uid= -gid= -nouser -nogroup -links= -inum="
           "-samefile= -fstype= -amin= -atime= -cmin= -ctime= -mmin= -mtime= -Bmin= -Btime= -newer= -anewer= -cnewer="
           "-mnewer= -flags= -newermt= -newerct= -newerat= -newerBt= -L -follow -delete -fprint=#out -fprint0=#out -fls=#out -fprintf=#out=")
  (risky-options "-files0-from= -f=#roots")
  (parameter "exec" (many-till (or ";" "+")) #exec)
  (parameter "execdir" (many-till (or ";" "+")) #execdir)
  (parameter ["ok" "okdir"] (many-till ";") #ok)
  (positional #roots (not (or "(" ")" "!" ",")) *)
  (positional (or "(" ")" "!" ",") *)
  (use writes-product)
  ; When it follows links, it may reach any path.
  (if (flag "L" "follow")
    (runs (all #exec #ok) :each :with (unknown) :at "{}")
    (runs (all #exec #ok) :each :with (found (or #roots ".")) :at "{}" :several (anywhere "+")))
  (runs #execdir :each :with (found (path-of (or #roots "."))) :at "{}" :several :in (unknown))
  (when (flag "delete") (deletes (found (or #roots "."))))
  (unless (or (flag "printf" "ls" "execdir" "ok" "L" "follow" "files0-from")
              (and (flag "exec") (not (flag "print" "print0"))))
    (prints (found (or #roots "."))))
  (approve :read (not (and (flag "L" "follow") (flag "delete"))))
  (check :read "find . -name '*.ts' -not -path '*/dist/*'" "find src \\( -name a -o -name b \\) -exec cat {} +"
               "find src -name '*.ts' -exec sh -c 'head -3 \"$1\"' _ {} \\;"
               "f=$(find src -name '*.ts' | head -1); sed -n 1,20p \"$f\""
               "find src -type f -exec grep -q total {} \\; -print | xargs cat"
         :unmatched "find src -type f -exec cat {} \\; -print | xargs cat"
         :ask "cat \"$(find docs ~/.aws -type f | tail -1)\"" "f=$(find docs ~/Documents -name '*.txt'); rm \"$f\""
         :edit "find docs -name '*.md' -delete"
         :ask "find . $MORE" "find . -fprint ~/a" "find . -exec frobnicate {} \\;" "find src -delete"
              "find . -exec cat {} +"))

(parser (or "fd" "fdfind")
  (help "-h" "-V")
  (options "-H,--hidden -I,--no-ignore -u,--unrestricted --no-ignore-vcs -s,--case-sensitive -i,--ignore-case -g,--glob"
           "--regex -F,--fixed-strings -a,--absolute-path -l,--list-details -p,--full-path -0,--print0 -1 -q,--quiet"
           "-d,--max-depth= --min-depth= --exact-depth= -E,--exclude= --prune -t,--type= -e,--extension=#extension"
           "-S,--size= --changed-within= --changed-before= -o,--owner= -c,--color= -j,--threads= --max-results="
           "--no-ignore-parent --and= --one-file-system --show-errors"
           "--strip-cwd-prefix --search-path=#roots --base-directory=#folder -x,--exec=;#cmd -X,--exec-batch=;#cmd")
  (risky-options "-L,--follow")
  (positional * ?)
  (operands #roots)
  (chdir #folder)
  (runs #cmd :each :several :or-append :at
        (all "{}" "{/}" "{//}" "{.}" "{/.}")
        :with
        (under (or #roots ".") (text "*." #extension)))
  (unless (flag "l" "x" "X" "base-directory") (prints (under (or #roots ".") (text "*." #extension))))
  (approve :read)
  (check :read "fd -e ts total src" "fd -e ts -x cat"
         :ask "fd -x frobnicate" "fd -H -X cat"))
