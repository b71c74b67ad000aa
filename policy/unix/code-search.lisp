; Searches beyond grep and ripgrep. search.lisp has the fragments.

(pack "unix")

; A callout in a pattern runs a program.
(parser (or "pcre2grep" "pcregrep")
  (help "-V")
  (options "-A,--after-context= -B,--before-context= -C,--context= -a,--text -c,--count --color,--colour[=] -e,--regex,--regexp=#pattern"
           "-F,--fixed-strings -H,--with-filename -h,--no-filename -I -i,--ignore-case -l,--files-with-matches -L,--files-without-match"
           "-M,--multiline -m,--max-count= -n,--line-number -o,--only-matching[=] -q,--quiet -r,--recursive -s,--no-messages"
           "-t,--total-count -u,--utf -v,--invert-match -w,--word-regex -x,--line-regex --include= --exclude= --include-dir="
           "--exclude-dir= --buffer-size= --line-buffered")
  (positional #pattern * :unless "e")
  (operands #files)
  (if (flag "v" "M") (reads #files :recursive (flag "r")) (reads #files :recursive (flag "r") :pattern #pattern))
  (use prints-secrets-found)
  (approve :read (every? #pattern (not (regex "\\(\\?C"))) (not (anywhere (regex "^-\\w*o\\d*[^\\d]"))))
  (check :read "pcre2grep -M 'a\\nb' README.md" "pcregrep -rn total src" "pcre2grep -o1 '(a)' README.md"
         :ask "pcre2grep a .env" "pcre2grep '(?C\"frobnicate\")' README.md" "pcre2grep -r TOKEN ."
              "pcre2grep -or TOKEN ." "pcre2grep -f a README.md"))

; The project's sgconfig.yml may name a library to load, so outside the project it is not run at all.
(word-list :project-bound "ast-grep")

(fragment ast-grep-search
  (options "-l,--lang= --selector= --strictness= --globs= -j,--threads= --json[=] --color= --heading= -A,--after= -B,--before="
           "-C,--context= --stdin --files-with-matches --debug-query[=] -p,--pattern=#pattern -r,--rewrite= -U,--update-all")
  (operands #files)
  (reads (or #files ".") :recursive :visible (not (flag "globs")) :unignored (not (flag "globs")))
  (when (flag "U") (writes (or #files ".")) (changes-tree))
  (when (bound? #pattern)
    (approve :edit (flag "U") (every? #files (in :project)))
    (unless (flag "U")
      (if (matches? (text (repository) "/sgconfig.yml") (in :missing)) (approve :read) (approve :work)))))

(parser "ast-grep"
  (help "-V" "SUB -h" help-topic)
  (subcommand "run" (use ast-grep-search))
  (subcommand "scan"
    (options "-r,--rule=#config -c,--config=#config --inline-rules= --filter= --format= --report-style= --json[=] --color= --max-results="
             "--fix,-U,--update-all")
    (use fixing-linter))
  (subcommand "test" (options "-c,--config=#config --skip-snapshot-tests -f,--filter=") (approve :work lints-own))
  (subcommand (or "new" "lsp" "completions"))
  (options "-l,--lang= --selector= --strictness= --globs= -j,--threads= --json[=] --color= --heading= -A,--after= -B,--before="
           "-C,--context= --stdin --files-with-matches --debug-query[=] -p,--pattern=#pattern")
  (otherwise (use ast-grep-search))
  (unless (bound? (operands)) (reads "." :recursive :visible (not (flag "globs")) :unignored (not (flag "globs"))))
  (approve :read (bound? #pattern) (matches? (text (repository) "/sgconfig.yml") (in :missing)))
  (approve :work (bound? #pattern))
  (check :read "ast-grep -p 'total($A)' -l ts src" "ast-grep run -p total" "ast-grep -p total"
               "ast-grep run -p a -r b src"
         :work "ast-grep scan" "ast-grep test"
         :edit "ast-grep run -p a -r b -U src"
         :ask "ast-grep -p a .env" "ast-grep run -p a -r b -U ~/Documents" "ast-grep scan -c /tmp/a.yml" "ast-grep new"
              "ast-grep -p a --no-ignore hidden"))

; The project's .ackrc could add any option.
(parser "ack"
  (options "-i,--ignore-case -v,--invert-match -w,--word-regexp -Q,--literal -l,--files-with-matches -L,--files-without-matches -c,--count"
           "-o -h,--no-filename -H,--with-filename -m,--max-count= -1 --column --nocolor --nogroup --noheading -k,--known-types"
           "-t,--type= -T= --ignore-dir= -A= -B= -C= --js --ts --python --perl --go --rust --ruby --java --cc --cpp --php --html --css")
  (positional #pattern *)
  (operands #files)
  (if (flag "v") (reads (or #files ".") :recursive) (reads (or #files ".") :recursive :pattern #pattern))
  (use prints-secrets-found)
  (approve :read (matches? (text (repository) "/.ackrc") (in :missing)) (matches? ".ackrc" (in :missing)))
  (check :read "ack -i total src"
         :ask "ack --pager frobnicate a" "ack TOKEN" "ack a .env"))
