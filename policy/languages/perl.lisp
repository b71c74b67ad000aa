; Perl and its test runner.

(pack "perl" "Perl's substitutions and line filters, and prove")

; Under -n and -p, Perl opens a name such as "ls|" as a command, and ">a" for writing.
(define perl-input (not (regex "^[\\s<>+|]|[|\\s]$")))

(parser "perl"
  (help "-h")
  (flags posix)
  (options "-e,-E=#code -n -p -l -a -w -# -i[=#suffix] -c -v -I=#folders")
  (risky-options "-M,-m=#module -F[=] -x[=] -S -s -d[=]")
  (positional #file * ? :unless "e")
  (rest #args)
  (code "perl" #code :must-print (and (flag "i") (flag "n" "a") (not (flag "p")) (not (bound? #suffix))))
  (code "perl" (text "use " #module))
  (when (flag "n" "p" "a") (reads #args))
  (when (flag "i") (writes #args (text #args #suffix)))
  (unless (and (flag "c") (every? #file own-path)) (runs-file (matching (not "-") #file)))
  (unless (or (flag "e" "v") (some? #file (not "-"))) (code "perl" (input)))
  (approve :read (flag "v") (only-flags "v") (not (bound? #file)))
  (approve :read (flag "e") (not (flag "I")) (every? #args perl-input) (every? #suffix (regex "^[.~][\\w.~-]*$")))
  (approve :work (bound? #file) (every? (all #file #folders) own-path) (not (flag "i")))
  (check :read "perl -pe 's/a/b/g' README.md" "cat README.md | perl -lne 'print if /a/'" "perl -v"
         :edit "perl -pi -e 's/a/b/' README.md" "perl -0777 -i.bak -pe 's/a/b/' README.md"
               "perl -0pi -e 's/a/b/' README.md"
         :work "perl -Isrc -c src/A.pm"
         :ask "perl -pi -e 's/a/b/' ~/Documents/notes.txt" "perl -pe 's/a/b/' 'ls|'" "perl -pe 's/a/`ls`/e' README.md"
              "perl a.pl" "perl -pe 's/a/b/' .env" "perl '-i/etc/*' -pe 's/a/b/' README.md" "perl -MA -pe 's/a/b/'"
              "perl -c /tmp/a.pl" "perl '-F/a/);system(1' -pe 's/a/b/'" "perl -pie 's/a/b/' README.md"))

(parser "prove"
  (options "-l,--lib -b,--blib -r,--recurse -v,--verbose -q,--quiet -j,--jobs= --timer -I=#paths")
  (operands #paths)
  (approve :work (every? #paths own-path))
  (check :work "prove -lr t"
         :unmatched "prove -e sh t" "prove /tmp/a.t"))
