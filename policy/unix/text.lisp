; Programs that print, cut and rearrange text.

(pack "unix")

(fragment shows-files (flags varies) (operands #files) (reads #files) (approve :read))

(parser (or "cat" "gcat")
  (any-options)
  (options "-A,--show-all -b,--number-nonblank -e -E,--show-ends -l -n,--number -s,--squeeze-blank -t -T,--show-tabs -u"
           "-v,--show-nonprinting")
  (use shows-files)
  (when (only-flags "u") (prints-files))
  (check :read "cat -n README.md src/main.ts" "cat < README.md"
         :ask "cat .env"
         :stop "cat -n ~/.ssh/id_ed25519"))

(parser (or "head" "ghead" "tail" "gtail")
  (any-options)
  (options "-# -n,--lines=#count -c,--bytes=#count -b,--blocks= -q,--quiet,--silent -v,--verbose -z,--zero-terminated -r -F"
           "-f,--follow[=] --retry --pid= -s,--sleep-interval= --max-unchanged-stats=")
  (use shows-files)
  (when (surely (and (program "tail") (parameter "n" "+2"))) (use keeps-container-rows))
  ; Several files get a header each, whatever the count.
  (if (surely (and (bound? #count) (every? #count "0") (only-flags "n" "c") (not (bound? (but-first #files)))))
    (prints-nothing)
    (when (only-flags "#" "n" "q" "r") (prints-lines)))
  (check :read "head -5 README.md" "tail -n +2 README.md" "head README.md -n 1" "tail -c 20 README.md"
               "tail -f README.md" "find src -name '*.ts' | head -3 | xargs cat"
         :ask "rm $(head -c0 -n5 README.md)" "rm $(head -n0 -n5 README.md)" "rm $(head -n0 README.md src/new.ts)"
              "head -1 .env" "head README.md -n .env" "find src -name '*.ts' | tail -c 9 | xargs cat"))

(parser (or "sort" "gsort")
  (options "-b,--ignore-leading-blanks -d,--dictionary-order -f,--ignore-case -g,--general-numeric-sort -M,--month-sort"
           "-i,--ignore-nonprinting -h,--human-numeric-sort -n,--numeric-sort -R,--random-sort -r,--reverse --sort="
           "-V,--version-sort -c,--check[=] -c -C -k,--key= -m,--merge -o,--output=#out -s,--stable -S,--buffer-size="
           "-t,--field-separator= --parallel= -u,--unique -z,--zero-terminated")
  (risky-options "--compress-program=#program --files0-from=#files --random-source=#files -T,--temporary-directory= --debug")
  (operands #files)
  (reads #files)
  (writes #out)
  (runs #program)
  (use keeps-container-rows keeps-container-names)
  (prints-lines)
  (approve :read)
  (check :read "sort -t: -k2,2 -rn README.md" "sort -cu README.md" "find src -type f | sort | xargs cat"
         :edit "sort -o a.txt README.md" "sort -uoa.txt README.md"
         :ask "sort -o ~/a README.md" "sort --out ~/a README.md" "sort --compress-program=sh README.md" "sort .env"
              "sort $MORE"))

(parser (or "uniq" "guniq")
  (flags varies)
  (options "-c,--count -d,--repeated -D --all-repeated[=] -f,--skip-fields= --group[=] -i,--ignore-case -s,--skip-chars="
           "-u,--unique -z,--zero-terminated -w,--check-chars=")
  ; GNU takes +1 for an option.
  (skip (regex "^\\+\\d+$"))
  (positional #file * ?)
  (positional #out * ?)
  (reads #file)
  (writes #out :at-start)
  (unless (or (flag "c") (bound? #file)) (use keeps-container-rows keeps-container-names))
  (unless (flag "c") (prints-lines))
  (approve :read)
  (check :read "sort README.md | uniq -c"
         :edit "uniq README.md a.txt"
         :ask "uniq README.md ~/.bashrc" "uniq +1 a.key"))

(parser (or "shuf" "gshuf")
  (options "-e,--echo -i,--input-range= -n,--head-count= -o,--output=#out -r,--repeat -z,--zero-terminated")
  (operands #files)
  (unless (flag "e") (reads #files))
  (writes #out :output)
  (unless (flag "e" "i") (prints-lines))
  (approve :read)
  (check :read "shuf -n 1 README.md" "shuf -i 1-9 -n 1"
         :ask "shuf -o ~/a README.md" "shuf .env"))

(parser (or "tac" "gtac")
  (options "-b,--before -r,--regex -s,--separator=")
  (use shows-files)
  (use keeps-container-rows keeps-container-names)
  (when (only-flags "b") (prints-lines))
  (check :read "tac README.md"
         :ask "tac .env"))

(parser (or "cut" "gcut")
  (any-options)
  (options "-b,--bytes= -c,--characters= -d,--delimiter= -f,--fields= -n -w -s,--only-delimited --complement"
           "--output-delimiter= -z,--zero-terminated")
  (use shows-files)
  (when (surely (and (only-flags "d" "f" "s") (anywhere "-d=" "=") (parameter "f" "1") (not (bound? #files))))
    (use prints-names-only))
  (use cuts-container-rows)
  (check :read "cut -d' ' -f2- README.md" "cut -c1-80 README.md"
         :ask "cut -d= -f2 .env"))

(parser (or "paste" "gpaste")
  (any-options)
  (options "-d,--delimiters= -s,--serial -z,--zero-terminated")
  (use shows-files)
  (check :read "paste -sd, README.md" "ls | paste - -"
         :ask "paste -s .env"))

(parser (or "join" "gjoin")
  (options "-a= -e= -i,--ignore-case -j= -o= -t= -v= -1= -2= --check-order --nocheck-order --header -z,--zero-terminated")
  (use shows-files)
  (check :read "join -t, -1 2 README.md docs/guide.md"
         :ask "join -a 1 .env README.md"))

(parser (or "comm" "gcomm")
  (options "-1 -2 -3 -i --check-order --nocheck-order --output-delimiter= --total -z,--zero-terminated")
  (use shows-files)
  (check :read "comm -23 <(ls src) <(ls docs)"
         :ask "comm .env README.md"))

(parser (or "nl" "gnl")
  (options "-b,--body-numbering= -d,--section-delimiter= -f,--footer-numbering= -h,--header-numbering= -i,--line-increment="
           "-l,--join-blank-lines= -n,--number-format= -p,--no-renumber -s,--number-separator= -w,--number-width="
           "-v,--starting-line-number=")
  (use shows-files)
  (check :read "nl -ba README.md"
         :ask "nl .env"))

; gpr and god are left out, since they are better known as a git alias and a process monitor.
; Their options differ between platforms, so a value in a word of its own is judged as a file too.
(parser (or "fold" "gfold" "fmt" "gfmt" "pr" "expand" "gexpand" "unexpand" "gunexpand" "rev" "tsort" "gtsort" "column"
            "col" "colrm" "colcrt" "ul" "look" "od" "rs" "lam")
  (flags none)
  (operands #words)
  (reads (matching (not (regex "^-[^/]+$")) #words))
  (approve :read)
  (check :read "fold -w 80 -s README.md" "column -t -s, README.md" "od -An -tx1 -N 16 README.md" "rev README.md"
               "col -b"
         :ask "od -c .env" "column -t .env" "look '' .env"))

(parser (or "tr" "gtr" "expr" "gexpr" "factor" "gfactor" "numfmt" "gnumfmt" "yes" "gyes" "gecho" "gprintf" "getopt"
            "jot")
  (flags none)
  (rest)
  (when (and (program "tr") (words "-d" (or " " "\\n" " \\n" "[:space:]")) (matches? (input) (regex "^\\d+\\n$")))
    (prints (unknown :number) :surely))
  (approve :read)
  (check :read "echo $(( $(ls | wc -l | tr -d ' ') + 1 ))"
         :ask "echo $(( $(cat README.md | tr -d ' ') ))"
         :read "tr -d '\\n' < README.md" "expr 1 + 2" "numfmt --to=iec 4096" "yes | head -1"
         :ask "tr a b < .env"))

(parser (or "seq" "gseq")
  (any-options)
  (options "-f,--format= -s,--separator= -t= -w,--equal-width")
  (operands)
  ; Only a range that cannot be empty surely prints a number.
  (when (words (? (or "0" "1")) (regex "^[1-9]\\d*$")) (prints (unknown :number) :surely))
  (approve :read)
  (check :read "seq 1 3" "for n in $(seq 3); do sed -n \"${n}p\" README.md; done"
         :ask "cat $(seq -f ~/.bashrc%.0s 1)" "rm -r /tmp/$(seq 0)"))

(parser (or "wc" "gwc")
  (any-options)
  (options "-c,--bytes -m,--chars -l,--lines -w,--words -L,--max-line-length --total= --files0-from=#list")
  (operands #files)
  (lists #files)
  (reads #list)
  (when (and (flag "c" "m" "l" "w" "L") (not (bound? (all #files #list)))) (prints (unknown :number) :surely))
  (when (surely (and (only-flags "l") (flag "l") (not (bound? #files)))) (checks-names "lines"))
  (approve :read)
  (check :read "wc -l .env \"$FILE\"" "sed -n \"$(cat README.md | wc -l)p\" README.md"
               "echo $(( $(wc -l < README.md) + 1 ))"
         :ask "rm -r /tmp/$(wc -l < missing)" "rm README.md; rm -r /tmp/$(wc -l < README.md)" "wc --files0-from=.env"))

(parser (or "tee" "gtee")
  (options "-a,--append -i,--ignore-interrupts -p --output-error[=]")
  (flags varies)
  (operands #files)
  (writes #files :at-start :append (flag "a") :content (input))
  (prints-files)
  (approve :read)
  (check :read "ls | tee /dev/stderr"
         :work "ls | tee /tmp/a.log"
         :edit "ls | tee -a a.txt"
         :ask "ls | tee -a ~/.bashrc"))

(parser "sponge"
  (options "-a")
  (positional #file * ?)
  (writes #file :append (flag "a") :content (input))
  (approve :read)
  (check :edit "sort README.md | sponge README.md"
         :ask "ls | sponge ~/.bashrc"))

(parser "iconv"
  (options "-f,--from-code= -t,--to-code= -l,--list -c -s,--silent -o,--output=#out")
  (writes #out :output)
  (use shows-files)
  (check :read "iconv -f latin1 -t utf-8 README.md"
         :ask "iconv -o ~/a README.md"))

; An option applies only to the files after it, so a file named before -i is converted.
(parser (or "dos2unix" "unix2dos" "mac2unix")
  (flags varies)
  (options "-q,--quiet -k,--keepdate -v,--verbose -f,--force -b,--keep-bom -r,--remove-bom -i,--info[=]")
  (operands #files)
  (if (flag "i") (lists #files) (writes #files))
  (approve :read)
  (check :read "dos2unix -i README.md"
         :edit "dos2unix README.md"
         :ask "dos2unix -n README.md ~/a" "unix2dos ~/.bashrc" "unix2dos ~/.bashrc -i"))

; A word that starts with + is a command for the pager, which can start a shell.
(parser (or "less" "more" "zless" "zmore")
  (options "-N,--LINE-NUMBERS -n -R,--RAW-CONTROL-CHARS -r -S,--chop-long-lines -F,--quit-if-one-screen -X,--no-init"
           "-E -e -i -I -M -m -s -#")
  (positional #files (not (regex "^\\+")) *)
  (reads #files)
  (approve :read)
  (check :read "less -N README.md"
         :ask "less '+!frobnicate' README.md" "less -o ~/a README.md" "more .env"))

(parser (or "bat" "batcat")
  (options "-A,--show-all -p,--plain -n,--number -P,--no-paging -l,--language= -r,--line-range= -H,--highlight-line="
           "--paging= --color= --style= --theme= --tabs= --wrap= --terminal-width= --decorations= --file-name="
           "-f,--force-colorization -S,--chop-long-lines -s,--squeeze-blank -u -L,--list-languages --list-themes")
  (risky-options "--pager=#program")
  (operands #files)
  (reads #files)
  (runs-shell #program)
  (approve :read (not (positional "cache")))
  (check :read "bat -pp -r 1:5 README.md"
         :ask "bat --pager frobnicate README.md" "bat cache" "bat .env"))

; Without a list of names it prints the value of any variable that its input names.
(parser "envsubst"
  (options "-v,--variables")
  (positional #names * ?)
  (unless (or (flag "v") (bound? #names)) (when (piped?) (prints-variables (captures "\\$\\{?(\\w+)" (input)))))
  (approve :read (flag "v"))
  (check :read "envsubst -v '$A'"
         :ask "envsubst < README.md"
         :stop "envsubst <<< '$API_TOKEN'"))

(parser "bc"
  (options "-l,--mathlib -q,--quiet -s,--standard -w,--warn -e,--expression=")
  (use shows-files)
  (check :read "echo '2 / 3' | bc -l"
         :ask "bc .env"))
