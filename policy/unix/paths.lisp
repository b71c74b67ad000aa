; Programs that list files and work out paths, without showing any content.

(pack "unix")

(fragment lists-files (any-options) (operands #files) (lists #files) (approve :read))

; Files with one extension, as a glob gives them. Their order is not known, so they are printed as a listing.
(define lists-like-files
  (and (only-flags "1" "t" "r" "S")
       (bound? #files)
       (not (some? #files (or (in :unknown) (regex "[^\\w./-]"))))
       (matches? (joined #files)
                 (or (regex "^(\\S*\\.md( |$))+$")
                     (regex "^(\\S*\\.txt( |$))+$")
                     (regex "^(\\S*\\.log( |$))+$")
                     (regex "^(\\S*\\.ts( |$))+$")
                     (regex "^(\\S*\\.tsx( |$))+$")
                     (regex "^(\\S*\\.js( |$))+$")
                     (regex "^(\\S*\\.py( |$))+$")
                     (regex "^(\\S*\\.go( |$))+$")
                     (regex "^(\\S*\\.rs( |$))+$")
                     (regex "^(\\S*\\.json( |$))+$")
                     (regex "^(\\S*\\.sql( |$))+$")
                     (regex "^(\\S*\\.sh( |$))+$")))
       (every? #files (and (in :project :temp) (not (in :folder :missing :secret :protected))))))

(parser (or "ls" "gls")
  (use lists-files)
  (when lists-like-files (prints (under (folder-of #files) (text "*" (capture "(\\.\\w+)$" (first #files))))))
  (check :read "ls -la src ~/.ssh" "ls -lt --color=never \"$DIR\"" "ls *.md | xargs cat"
               "cat \"$(ls -t src/*.ts | head -1)\""
         :ask "ls | xargs cat" "ls -l *.md | xargs cat" "ls README.md .env | xargs cat" "ls src/*.ts | xargs rm"))

; lsd quotes its settings when it cannot parse them.
(parser (or "dir" "vdir" "eza" "exa" "lsd")
  (options "--config-file=#settings")
  (reads #settings)
  (use lists-files)
  (check :read "eza -l --tree src"
         :ask "lsd --config-file .env"))

(parser (or "stat" "gstat" "df" "gdf" "lsattr" "getfacl" "namei" "pathchk" "mountpoint" "getcap")
  (use lists-files)
  (check :read "stat -c '%s %n' .env" "stat -f %z README.md" "df -h ."))

(parser "du"
  (options "--files0-from=#list")
  (reads #list)
  (use lists-files)
  (check :read "du -sh -- * .git" "du -d 1 \"$DIR\""
         :ask "du --files0-from=.env"))

; A disk browser of the same name can write files.
(parser "gdu"
  (options "-a,--all -b -c,--total -h,--human-readable -k -m -s,--summarize -x --max-depth= --apparent-size --exclude=")
  (operands #files)
  (lists #files)
  (approve :read)
  (check :read "gdu -sh src"
         :ask "gdu -o ~/a"))

(parser "tree"
  (options "-a -d -l -f -x -L= -P= -I= --gitignore --ignore-case --matchdirs --prune --noreport --charset= --filelimit= -q -N"
           "-Q -p -u -g -s -h --si --du -D --timefmt= -F --inodes --device -v -t -c -U -r --dirsfirst --filesfirst --sort="
           "-i -A -S -n -C -X -J -o=#out")
  (risky-options "-R -H= --fromfile")
  (operands #folders)
  (lists #folders :recursive)
  (writes #out :output)
  ; In a cluster, tree takes an option's value from the next word and reads on.
  (approve :read (not (anywhere (regex "^-[A-Za-z]*([LPI].*[oR]|o.)"))))
  (check :read "tree -L 2 -I 'node_modules|dist' src"
         :edit "tree -o a.txt"
         :ask "tree -o ~/a" "tree -R -L 1 -H ." "tree --fromfile .env" "tree -Lo 1 ~/a"))

(parser "file"
  (options "-b,--brief -i,--mime -I --mime-type --mime-encoding --extension -k,--keep-going -L,--dereference"
           "-h,--no-dereference -N,--no-pad -0,--print0 -r,--raw -z,--uncompress -F,--separator= -e,--exclude= -E")
  (risky-options "-C,--compile -m,--magic-file=#list -f,--files-from=#list")
  (operands #files)
  (lists #files)
  (reads #list)
  (approve :read)
  (check :read "file -b --mime-type README.md .env"
         :ask "file -C -m a" "file -f .env"))

(parser (or "basename" "gbasename")
  (any-options)
  (options "-a,--multiple -s,--suffix= -z,--zero")
  (operands #paths)
  (when (and (only-flags "z") (not (bound? (but-first #paths)))) (prints (name-of #paths) :surely))
  (approve :read)
  (check :read "basename \"$FILE\" .ts" "cat \"$(basename docs/README.md)\""
         :ask "cat \"$(basename a/.env.x .x)\""))

(parser (or "dirname" "gdirname")
  (any-options)
  (options "-z,--zero")
  (operands #paths)
  (prints (folder-of #paths) :surely)
  (approve :read)
  (check :read "cat \"$(dirname src/main.ts)/edited.ts\""
         :work "mkdir -p \"$(dirname src/a/b.ts)\""
         :stop "cat \"$(dirname ~/.ssh/a)/id_ed25519\""
         :ask "find src -type f | while read -r f; do rm \"$(dirname \"$f\")\"/*; done"))

(parser (or "realpath" "grealpath" "readlink" "greadlink")
  (any-options)
  (options "-f,--canonicalize -e,--canonicalize-existing -m,--canonicalize-missing -q,--quiet -n --relative-to= --relative-base=")
  (operands #paths)
  (lists #paths)
  (when (and (only-flags "f" "e" "m" "q") (or (program "realpath" "grealpath") (flag "f" "e" "m")))
    (prints (path-of #paths) :surely (not (some? #paths (in :missing)))))
  (approve :read)
  (check :read "cat \"$(realpath README.md)\"" "readlink documents"
         :ask "echo a > \"$(readlink -f documents)/a\""))

(parser (or "which" "gwhich" "whereis" "whence" "where")
  (any-options)
  (operands #names)
  (when (and (program "which") (only-flags)) (prints (text "/" (unknown :token) "/" #names)))
  (approve :read)
  (check :read "which -a ls frobnicate" "whereis ls"
         :stop "\"$(which may-i)\" allow ls" "$(which rm) -rf ~/Documents" "$(command -v git) reset --hard"
         :unmatched "$(which ls)" "cat $(which ls)"))

(parser (or "locate" "plocate" "mlocate" "glocate")
  (options "-i,--ignore-case -b,--basename -c,--count -e,--existing -l,-n,--limit= -r,--regexp= --regex -0,--null -A,--all")
  (operands)
  (approve :read)
  (check :read "locate -i readme"
         :ask "locate -d .env a"))

(parser "tokei"
  (options "-e,--exclude= -t,--types,--type= -s,--sort= -o,--output= -f,--files -C,--compact --hidden --no-ignore -l,--languages")
  (operands #files)
  (lists #files :recursive)
  (approve :read)
  (check :read "tokei -s code src"
         :ask "tokei -i .env"))

(parser "cloc"
  (style single-dash-long)
  (options "-exclude-dir= -exclude-ext= -exclude-lang= -include-lang= -include-ext= -by-file -by-file-by-lang -json -csv -md"
           "-yaml -quiet -hide-rate -vcs=#lister -out,-report-file=#out")
  (operands #files)
  (lists #files :recursive)
  (writes #out :output)
  ; It unpacks an archive through a shell.
  (approve :read (every? #lister "git") (every? #files (regex "^[\\w./@ -]+$")))
  (check :read "cloc --exclude-dir=dist --vcs=git ."
         :ask "cloc --vcs=frobnicate" "cloc --strip-comments=a src" "cloc --out ~/a ."))

(parser "scc"
  (options "--by-file --no-cocomo -c,--no-complexity --exclude-dir= -i,--include-ext= -x,--exclude-ext= -s,--sort= -f,--format="
           "-w,--wide -o,--output=#out")
  (operands #files)
  (lists #files :recursive)
  (writes #out :output)
  (approve :read)
  (check :read "scc --by-file src"
         :ask "scc -o ~/a" "scc --format-multi json:/etc/a"))

(parser (or "sleep" "gsleep" "sync" "gsync")
  (flags none)
  (rest)
  (approve :read)
  (check :read "sleep 0.1" "sleep \"$DELAY\""))

(define digits-format (regex "^\\+%[YymdHMSsj](%[YymdHMSsj]|%\\d?N)*$"))

(define name-format (regex "^\\+(\\w[\\w-]*)?%[YymdHMSsjFT](%[YymdHMSsjFTzZ]|%\\d?N|[\\w.:-])*$"))

; An operand without a + sets the clock, unless BSD's -j is given. GNU's -f names a file, and BSD's a format.
(parser (or "date" "gdate")
  (options "-d,--date= -f,--file=#dates -I,--iso-8601[=] -R,--rfc-email --rfc-3339= -r,--reference= -u,--utc,--universal -j -v=")
  (risky-options "-s,--set=")
  (operands #format)
  (unless (flag "j") (reads #dates))
  ; With an option that one platform lacks, it prints nothing there.
  (when (and (bound? #format) (not (bound? (but-first #format))) (only-flags "u"))
    (if (every? #format digits-format)
      (prints (unknown :number) :surely :repeats (not (some? #format (regex "%N"))))
      (when (every? #format name-format) (prints (unknown :name) :surely :repeats (not (some? #format (regex "%N")))))))
  (approve :read (or (flag "j") (every? #format (regex "^\\+"))))
  (check :read "date" "date -u +%Y-%m-%dT%H:%M:%SZ" "date -v-1d +%F" "date -j -f %F 2024-01-01 +%s"
               "echo $(( $(date +%s) - 1 ))"
         :work "ls > /tmp/list-$(date +%Y%m%d-%H%M).txt"
         :ask "date 010100002024" "date -s tomorrow" "date -f .env" "ls > /tmp/$(date +../etc/a)"
              "rm -r src/$(date -d yesterday +%F)" "cat .$(date +env)"))

(parser (or "printenv" "gprintenv")
  (options "-0,--null")
  (operands #names)
  (if (bound? #names) (prints-variables #names) (prints (unknown :secret)))
  (approve :read
           (bound? #names)
           (not (some? #names (or (in :secret-variable) (regex "(?i)token$|secret$|password$|_key$|_auth$")))))
  (check :read "printenv PATH HOME"
         :ask "printenv" "printenv GITHUB_TOKEN" "printenv npm_config__authToken" "printenv \"$NAME\""
              "printenv | grep -i aws"))
