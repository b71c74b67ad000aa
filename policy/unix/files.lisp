; Programs that make, copy, move and remove files.

(pack "unix")

(parser (or "rm" "grm")
  (flags varies)
  (options "-r,-R,--recursive -f,--force -d,--dir -i -I --interactive[=] -v,--verbose -x,--one-file-system -P --preserve-root[=]")
  (risky-options "--no-preserve-root -W")
  (operands #files)
  (deletes #files :recursive (flag "r"))
  (approve :read)
  (check :work "rm -f /tmp/a"
         :edit "rm README.md" "rm -rf dist node_modules" "rm dist -r"
         :ask "rm ~/Documents/notes.txt" "rm .env" "rm \"$FILE\""
         :stop "rm -rf ." "rm -r documents/"))

(parser (or "rmdir" "grmdir" "unlink" "gunlink")
  (options "-p,--parents -v,--verbose --ignore-fail-on-non-empty")
  (operands #files)
  (deletes #files)
  (approve :read)
  (check :edit "rmdir docs" "unlink README.md"
         :ask "rmdir ~/Documents" "unlink src/new.ts"))

(parser (or "trash" "trash-put" "rmtrash")
  (options "-v,--verbose -r,-R,--recursive -f,--force -d -F")
  (operands #files)
  (moves #files :into "/.Trash")
  (check :ask "trash README.md" "trash -e"))

(parser (or "shred" "gshred" "srm" "wipe")
  (options "-f,--force -n,--iterations= --random-source= -s,--size= -u --remove[=] -v,--verbose -x,--exact -z,--zero -r,-R")
  (operands #files)
  (writes #files)
  (deletes #files :recursive (flag "r"))
  (check :ask "shred -u README.md"))

(parser (or "mkdir" "gmkdir")
  (flags varies)
  (options "-p,--parents -v,--verbose -m,--mode=#mode")
  (operands #folders)
  (creates #folders :folder)
  (tidy)
  ; With -p it also makes a folder that the path enters and leaves again.
  (approve :read
           (every? #mode modest-mode)
           (not (and (flag "p") (some? (capture "^(.*?[^./])/\\.\\./" #folders) (in :missing)))))
  (check :work "mkdir -p src/a/b /tmp/a" "mkdir -m 700 /tmp/a" "mkdir -p src/../a"
         :ask "mkdir ~/a" "mkdir .git/a" "mkdir -m 777 a" "mkdir -p ~/a/../project/b"))

(parser (or "touch" "gtouch")
  (flags varies)
  (options "-a -m -c,--no-create -f -h,--no-dereference -d,--date= -t= -r,--reference= --time=")
  (operands #files)
  (creates #files)
  (approve :read)
  (check :work "touch src/a.ts" "touch -t 202401010000 /tmp/a"
         :ask "touch ~/a" "touch a -r ~/.bashrc"))

(parser (or "mkfifo" "gmkfifo")
  (flags varies)
  (options "-m,--mode=")
  (operands #files)
  ; What is read from it later is not known.
  (writes #files)
  (approve :read)
  (check :work "mkfifo /tmp/a"
         :ask "mkfifo ~/a"))

; GNU's -t is a switch and BSD's takes a prefix: either way, the next word names a file in temp.
(parser (or "mktemp" "gmktemp")
  (options "-d,--directory -u,--dry-run -q,--quiet -t -p=#folder --tmpdir[=#folder] --suffix=#suffix")
  (positional #template * ?)
  (if (or (flag "t" "p" "tmpdir") (not (bound? #template)))
    (creates (text (or #folder (temp)) "/" (or #template "tmp.") (unique-name)) :folder (flag "d"))
    (creates (text #template (unique-name)) :folder (flag "d")))
  (when (only-flags "d" "u" "q" "t")
    (if (or (flag "t") (not (bound? #template)))
      (when (every? #template (regex "^[^/]+$")) (prints (text (temp) "/" (or #template "tmp.") (unique-name))))
      (prints (text #template (unique-name)))))
  (tidy)
  (approve :read (every? #suffix (regex "^[\\w.-]*$")))
  (check :work "d=$(mktemp -d) && echo a > \"$d/a\" && rm -rf \"$d\"" "f=$(mktemp /tmp/a.XXXXXX); echo a > $f"
               "mktemp -t a" "d=$(mktemp -d -t a) && rm -rf \"$d\"/*"
         :ask "mktemp ~/a.XXXXXX" "mktemp -p ~" "cd \"$(mktemp -d -t a)\" && rm -r src"
         :stop "rm -rf \"$(mktemp -d)/../../home\"")
  (check :work "a=$(mktemp); b=$(mktemp); ls > $a; sort $a > $b"
               "a=$(mktemp -d) && b=$(mktemp -d) && ls > $a/x && sort $a/x > $b/x && rm -r $a $b"
               "while read -r f; do a=$(mktemp); b=$(mktemp); ls > \"$a\"; sort \"$a\" > \"$b\"; done"
         :stop "a=$(mktemp); b=$(mktemp); ls > $b; sort $b > $b" "a=$(mktemp); b=$a; ls > $a; sort $a > $b"
         :deny "a=$(mktemp); b=$(mktemp); echo 'rm -rf ~' > $b; echo ls > $a; sh $b"))

; Of -n, -f and -i, the last one given counts.
(define keeps-existing
  (surely (and (or (flag "n") (some? #update "none"))
               (every? #update "none")
               (not (flag "f" "i" "remove-destination")))))

(define link-keeps-existing (surely (not (flag "f" "i" "F"))))

(parser (or "cp" "gcp")
  (flags varies)
  (options "-r,-R,--recursive -a,--archive -f,--force -i,--interactive -n,--no-clobber -p --preserve[=] --no-preserve= -d -H"
           "-P,--no-dereference -L,--dereference -u --update[=#update] -v,--verbose -x,--one-file-system -c -X --reflink[=] --sparse="
           "-t,--target-directory=#folder -T,--no-target-directory --remove-destination")
  (risky-options "-l,--link -s,--symbolic-link --parents -b --backup[=] -S,--suffix=")
  (operands #files)
  (if (flag "l" "s")
    (links #files :into #folder :exactly (flag "T") :symbolic (flag "s") :keeps keeps-existing)
    (copies #files :into #folder :exactly (flag "T") :recursive (flag "r" "a") :keeps keeps-existing))
  ; BSD copies what is in a folder that is written with a final slash.
  (when (and (flag "r" "a") (not (flag "t")) (some? (but-last #files) (regex "/$")))
    (copies #files :recursive :slash-means-contents :keeps keeps-existing))
  (approve :read (not (and (flag "L") (flag "r" "a"))))
  (check :work "cp README.md /tmp/a" "cp -r src /tmp/a"
         :edit "cp README.md docs" "cp -a docs notes" "cp -t docs README.md"
         :ask "cp README.md ~/.bashrc" "cp .env /tmp/a" "cp README.md .git/hooks/pre-commit"
         :stop "cp ~/.ssh/id_ed25519 ."
         :ask "cp -R /tmp/scratch/ ." "cp -t ~ README.md" "cp -rL docs /tmp/a" "cp README.md documents"))

(parser (or "mv" "gmv")
  (flags varies)
  (options "-f,--force -i,--interactive -n,--no-clobber -u --update[=#update] -v,--verbose -t,--target-directory=#folder"
           "-T,--no-target-directory")
  (risky-options "-b --backup[=] -S,--suffix= -h --exchange")
  (operands #files)
  (moves #files :into #folder :exactly (flag "T") :keeps keeps-existing)
  (approve :read)
  (check :work "mv /tmp/a /tmp/b"
         :edit "mv src/new.ts src/old.ts" "mv README.md docs/" "mv /tmp/scratch/notes.txt ."
         :ask "mv README.md ~" "mv ~/Documents/notes.txt ." "mv .git a" "mv src/new.ts /dev/null" "mv .env a"))

; A search, an archive or find's -exec goes through a link unseen, so it may lead only where they could go anyway.
(define plain-link-target (and (in :project :temp) (not (in :secret :protected :unknown))))

(define link-stays-inside
  (cond
    ((flag "r") (every? #files plain-link-target))
    ((bound? #folder)
     (every? (all (matching (regex "^/") #files) (text #folder "/" (matching (regex "^[^/]") #files)))
             plain-link-target))
    ((not (bound? (but-first #files))) (every? #files plain-link-target))
    (else (and (every? (matching (regex "^/") (but-last #files)) plain-link-target)
               (every? (text (last #files) "/" (matching (regex "^[^/]") (but-last #files))) plain-link-target)
               (or (and (matches? (last #files) (in :folder)) (not (flag "n" "T")))
                   (every? (text (folder-of (last #files)) "/" (matching (regex "^[^/]") (but-last #files)))
                           plain-link-target))))))

(parser (or "ln" "gln" "link" "glink")
  (flags varies)
  (options "-s,--symbolic -f,--force -i,--interactive -n,-h,--no-dereference -r,--relative -v,--verbose"
           "-t,--target-directory=#folder -T,--no-target-directory")
  (risky-options "-b --backup[=] -S,--suffix= -d,-F,--directory -L -P")
  (operands #files)
  (links #files :into #folder :exactly (flag "T") :symbolic (flag "s") :relative (flag "r") :keeps link-keeps-existing)
  ; It replaces a link to a folder, but still links into a real one.
  (when (and (flag "n") (not (flag "t" "T")))
    (links #files :exactly :symbolic (flag "s") :relative (flag "r") :keeps link-keeps-existing))
  ; A hard link is a second name that no later check can see through.
  (approve :read (flag "s") link-stays-inside)
  (check :edit "ln -s README.md a.md" "ln -sfn docs notes" "ln -s ../README.md docs/a.md" "ln -s ../README.md docs"
         :work "ln -s \"$PWD/node_modules\" /tmp/scratch/node_modules"
         :ask "ln -s ~/.ssh docs/a" "ln -s ../.env docs/a.md" "ln -s ../.bashrc a" "ln -s ../.bashrc"
              "ln -st docs ../.git/config" "ln -sr ~/.bashrc docs/a" "ln -s ~/.bashrc /tmp/a"
              "ln -s documents/notes.txt a" "ln -sf \"$PWD/README.md\" ~/.bashrc" "ln ~/Documents/notes.txt a"
              "ln -s ~/.bashrc a && echo b > a" "ln -s docs a; ln -sfn ~ a; echo b > a/.bashrc"))

(parser (or "install" "ginstall")
  (flags varies)
  (options "-c -C,--compare -d,--directory -m,--mode=#mode -p,--preserve-timestamps -v,--verbose --target-directory=#folder"
           "-t=#folder --no-target-directory")
  ; BSD's -D and -T take a value.
  (risky-options "-D -T -g,--group= -o,--owner= -s,--strip --strip-program= -b --backup[=] -S,--suffix=")
  (operands #files)
  (if (flag "d") (creates #files :folder) (copies #files :into #folder :exactly (flag "T" "no-target-directory")))
  (when (and (flag "d") (bound? #mode)) (changes-mode #files))
  (approve :read (every? #mode modest-mode))
  (check :work "install -d /tmp/a"
         :edit "install -m 755 scripts/status.sh a"
         :ask "install scripts/status.sh /usr/local/bin" "install -m 4755 scripts/status.sh a"))

; It sets no special bit, and does not name others as writers.
(define modest-mode
  (regex "^(0?[0-7][0-7][0145]|(([ugoa]*[+=][rxX]*|[ug]*\\+[rwxX]+|[ug]+=[rwxX]+|[ugoa]*-[rwxXst]+)(,|$))+)$"))

(parser (or "chmod" "gchmod")
  (flags varies)
  (options "-R,--recursive -f,--silent,--quiet -v,--verbose -c,--changes -h -P --preserve-root -x -w -r")
  (risky-options "--reference= --no-preserve-root -H -L -N")
  (positional #mode * :unless ["reference" "x" "w" "r" "N"])
  (operands #files)
  (changes-mode #files :recursive (flag "R"))
  (approve :read (every? #mode modest-mode))
  (check :work "chmod 600 /tmp/a"
         :edit "chmod +x scripts/status.sh" "chmod -x README.md" "chmod -R u+w,go-w docs"
         :ask "chmod +x ~/a" "chmod u+s scripts/status.sh" "chmod 777 README.md" "chmod +x .git/hooks/pre-commit"
         :stop "chmod -R 755 ."))

(parser (or "chown" "gchown" "chgrp" "gchgrp" "chflags" "chcon")
  (options "-R,--recursive -f,--silent,--quiet -v,--verbose -c,--changes -h,--no-dereference --dereference -H -L -P --from="
           "--reference= --preserve-root --no-preserve-root")
  (positional * :unless "reference")
  (operands #files)
  (changes-mode #files :recursive (flag "R"))
  (check :ask "chown user README.md" "chgrp -R staff docs"))

(parser (or "chattr" "setfacl")
  (options "-R,--recursive -V -f -i -a -b -k -d -n -m,--modify= -x,--remove= --set=")
  (skip (regex "^[+=]"))
  (operands #files)
  (changes-mode #files :recursive (flag "R"))
  (check :ask "chattr +i README.md" "setfacl -m u:a:rw README.md"))

(parser (or "truncate" "gtruncate")
  (flags varies)
  (options "-c,--no-create -o,--io-blocks -r,--reference= -s,--size=#size")
  (operands #files)
  (writes #files :replace (not (surely (some? #size (regex "^[+>%]")))))
  (approve :read (every? #size (regex "^[-+<>/%]?\\d{1,9}$|^\\d{1,3}[kKmM]$")))
  (check :work "truncate -s 0 /tmp/a.log"
         :edit "truncate -s0 README.md"
         :ask "truncate -s 0 ~/.bashrc" "truncate -s 9T /tmp/a"))

(parser (or "dd" "gdd")
  (flags none)
  (operands #settings)
  (reads (capture "^if=(.*)" #settings))
  (writes (capture "^of=(.*)" #settings) :replace (not (surely (some? #settings (regex "^conv=.*notrunc")))))
  ; Without a count, a device fills the disk.
  (approve :read
           (every? #settings (regex "^(if|of|[ioc]?bs|count|i?skip|[io]?seek|conv|status|[io]flag)=(?!-$)"))
           (not (some? #settings (regex "^(o?bs|o?seek)=.*([gGTPEx*]|\\d{10}|\\d{3}[mM])")))
           (or (some? #settings (regex "^count=\\d{1,4}$")) (not (some? #settings (regex "^if=/dev/")))))
  (check :read "dd if=README.md bs=1 count=4"
         :work "dd if=/dev/zero of=/tmp/a bs=1k count=1"
         :ask "dd if=.env" "dd if=/dev/zero of=/tmp/a" "dd if=/dev/zero of=/tmp/a bs=9G count=99"
              "dd if=README.md of=~/.bashrc"
         :stop "dd if=/dev/zero of=/dev/sda count=1"))

(parser (or "split" "gsplit")
  (flags varies)
  (options "-a,--suffix-length= -b,--bytes= -C,--line-bytes= -d --numeric-suffixes[=] -l,--lines= -n,--number= --verbose"
           "-e,--elide-empty-files -#")
  (risky-options "--filter=#program --additional-suffix=")
  (positional #file * ?)
  (positional #prefix * ?)
  (reads #file)
  (writes (text (or #prefix "x") (unknown :name)))
  (runs-shell #program)
  (approve :read (not (some? #prefix (regex "(^|/)\\.[^/]*$"))))
  (check :work "split -l 10 README.md /tmp/part-"
         :ask "split README.md ~/a" "split --filter=frobnicate README.md"))

(parser (or "csplit" "gcsplit")
  (flags varies)
  (options "-f,--prefix=#prefix -k,--keep-files -n,--digits= -s,--quiet,--silent -z,--elide-empty-files --suppress-matched")
  (positional #file *)
  (operands)
  (reads #file)
  (writes (text (or #prefix "xx") (unknown :number)))
  (approve :read)
  (check :work "csplit -f /tmp/part README.md /^#/"
         :ask "csplit -f ~/a README.md 1" "csplit -b /../a%d README.md 1"))
