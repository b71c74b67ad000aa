; Programs that search the content of files.

(pack "unix")

; A filter that names a secret file is after a secret, whatever the pattern.
(define searches-secret-files (some? (capture "^([^!].*?)[.*]*$" #only) (in :secret)))

; A search that prints only names or counts shows no secret, whatever it looks for.
(fragment searches-below
  (if (and (flag "files-with-matches" "files-without-match" "count" "quiet") (not (flag "json")))
    (reads (or #files ".")
           :recursive :visible skips-hidden :unignored skips-ignored :except
           (all #skipped-folders (capture "^!(?:\\*\\*/)?([^/]+)/?$|^!\\*\\*/([^/]+)/\\*\\*$" #only))
           :only
           (matching (not (regex "^!")) #only)
           :pattern "names")
    (if (or (flag "invert-match" "file" "passthru") searches-secret-files)
      (reads (or #files ".")
             :recursive :visible skips-hidden :unignored skips-ignored :except
             (all #skipped-folders (capture "^!(?:\\*\\*/)?([^/]+)/?$|^!\\*\\*/([^/]+)/\\*\\*$" #only))
             :only
             (matching (not (regex "^!")) #only))
      (reads (or #files ".")
             :recursive :visible skips-hidden :unignored skips-ignored :except
             (all #skipped-folders (capture "^!(?:\\*\\*/)?([^/]+)/?$|^!\\*\\*/([^/]+)/\\*\\*$" #only))
             :only
             (matching (not (regex "^!")) #only)
             :pattern #pattern))))

; For ripgrep, a glob or a file type that names a dot file brings it back.
(define skips-hidden
  (and (program "rg" "ag")
       (not (flag "hidden" "unrestricted" "type-add" "ignore-file"))
       (not (parameter "type" (or "sh" "all")))
       (not (parameter ["glob" "iglob"] (not (regex "^!"))))))

(define skips-ignored
  (and (program "rg")
       (not (flag "unrestricted" "ignore-file" "follow" "no-ignore" "no-ignore-vcs" "no-ignore-parent"
                  "no-ignore-exclude" "no-ignore-global"))))

; These can bring back what git ignores.
(word-list :ignore-file ".ignore" ".rgignore")

; Links may lead to any secret, so a search that follows them must not be after one.
(define after-no-secret
  (and (bound? #pattern) (not (flag "invert-match" "file" "passthru")) (not (some? #pattern (in :secret-word)))))

(define input-holds-secrets
  (and (piped?) (some? (input) (in :secret-text)) (not (surely (some? (input) (regex "^names-only:"))))))

; For a filter that cuts the values off NAME=value lines. What is left is fine to show, but still not to send, since a
; value may have several lines.
(fragment prints-names-only (when input-holds-secrets (prints (text "names-only:" (unknown :secret)))))

; As in `env | grep TOKEN`. With -o, only a pattern that reaches past the name shows a value.
(fragment prints-secrets-found
  (when (surely (and (if (bound? #files) (some? #files (in :secret-text)) input-holds-secrets)
                     (some? #pattern (in :secret-name))
                     (not (flag "invert-match" "count" "quiet" "files-with-matches" "files-without-match"))
                     (or (not (flag "only-matching")) (some? #pattern (regex "=.|\\.[*+]$")))))
    (prints (text (unknown :secret) (unknown :credential)))))

(define env-file
  (and (regex "(^|/)(\\.env([._-][\\w.-]+)?|[\\w.-]+\\.env|\\.dev\\.vars)$")
       (not (in :unknown :credential-store :private))))

; A variable's name, and at most a test of whether its value is empty. Any other pattern could be used to guess a
; value piece by piece, so a name with no ^ or = around it must be unlike a part of a key.
(define variable-name-pattern
  (or (regex "^\\^(\\\\s\\*| \\*|\\[\\[:space:\\]\\]\\*)?(export |\\(export \\)\\?|# ?\\??)?([A-Za-z_]\\w*|\\([A-Z_]\\w*(\\|[A-Z_]\\w*)*\\))=(\\$|\\.|\\.\\+|\\.\\\\\\+|\\.\\.?\\*)?$")
      (regex "^\\^?([A-Z][A-Z\\d]+(_[A-Z\\d]+)+_?|[A-Z]{3,}_|PORT|HOST|DEBUG|TOKEN|SECRET|PASSWORD)(=(\\$|\\.|\\.\\+)?)?$")))

(word-list :env-file env-file)

; Such a search shows values, but its status and its count of lines do not.
(define finds-variable-name
  (surely (and (only-flags "s" "E" "F" "e" "w" "H" "no-filename")
               (bound? #pattern)
               (every? #pattern variable-name-pattern))))

; Such a search tells which variables its input sets, and nothing of their values.
(define seeks-variable-name
  (surely (and (only-flags "q" "c" "l" "files-without-match" "o" "s" "E" "F" "e" "w" "H" "no-filename")
               (bound? #pattern)
               (if (flag "quiet" "count" "files-with-matches" "files-without-match")
                 (every? #pattern variable-name-pattern)
                 (and (flag "o") (every? #pattern (regex "^\\^\\[(A-Z|0-9|_)+\\][*+]=$")))))))

(define checks-variable-name
  (surely (and seeks-variable-name
               (bound? #files)
               (every? #files (and (or env-file (not (in :secret :private :unknown))) (not (in :folder))))
               (some? #files env-file))))

(parser (or "grep" "egrep" "fgrep" "rgrep" "ggrep" "gegrep" "gfgrep")
  (any-options)
  (options "-E,--extended-regexp -F,--fixed-strings -G,--basic-regexp -P,--perl-regexp -e,--regexp=#pattern -f,--file=#list"
           "-i,-y,--ignore-case -w,--word-regexp -x,--line-regexp -z,--null-data -s,--no-messages -v,--invert-match -V"
           "-m,--max-count= -b,--byte-offset -n,--line-number --line-buffered -H,--with-filename -h,--no-filename --label="
           "-o,--only-matching -q,--quiet,--silent --binary-files= -a,--text -I -d,--directories= -D,--devices= -U,--binary"
           "-r,--recursive -R,--dereference-recursive#follows -S#follows --include=#only --exclude=#skipped --exclude-dir=#skipped-folders"
           "--include-dir= --exclude-from=#skipped -L,--files-without-match -l,--files-with-matches -c,--count"
           "-T,--initial-tab -Z,--null -B,--before-context= -A,--after-context= -C= --context=? -# --group-separator="
           "--no-group-separator --color,--colour[=]"
           ; Where grep is ugrep.
           "--filter=#program --pager,--view,--config,--save-config[=#program]")
  (positional #pattern * :unless ["e" "f"])
  (operands #files)
  (reads #list)
  (if (or (flag "r" "R" "d") (program "rgrep"))
    ; After an --exclude, files that no --include names are searched too.
    (if (bound? #skipped)
      (if (or (flag "v" "f") searches-secret-files)
        (reads (or #files ".") :recursive :except #skipped-folders)
        (reads (or #files ".") :recursive :except #skipped-folders :pattern #pattern))
      (use searches-below))
    (if checks-variable-name (lists #files) (if (flag "v" "f") (reads #files) (reads #files :pattern #pattern))))
  (when (surely (and (flag "q") (only-flags "q" "E" "F" "P" "e" "i" "w" "x" "v" "s"))) (prints-nothing))
  (use prints-secrets-found)
  (when (surely (and (flag "v") (every? #pattern (regex "^\\^?(CONTAINER( ID)?|NAMES|IMAGE)$"))))
    (use keeps-container-rows))
  (when (and seeks-variable-name (not (bound? #files)) (not (program "rgrep"))) (checks-names #pattern))
  (when (and finds-variable-name (not (program "rgrep"))) (checks-names #pattern :if-unseen))
  (when (and (flag "r")
             (flag "l" "L")
             (only-flags "r" "l" "L" "E" "F" "P" "e" "i" "w" "s" "I" "n" "Z" "include" "exclude-dir"))
    (prints (under (or #files ".") #only)))
  (when (and (not (bound? #files)) (only-flags "E" "F" "G" "P" "e" "i" "w" "x" "v" "m" "z")) (prints-lines))
  (when (and (flag "c")
             (only-flags "c" "E" "F" "e" "i" "w" "v")
             (not (bound? (but-first #files)))
             (every? #files (not (in :missing :folder :unknown))))
    (prints (unknown :number)))
  (approve :read (not (bound? #program)) (or (not (bound? #follows)) after-no-secret))
  (check :read "grep -rn -A3 'a\\|b' src --include='*.ts'" "grep -e a -e b README.md" "grep \"$WORD\" README.md"
               "grep -Rn total src" "grep -rl TOKEN ." "grep -r TOKEN --include='*.ts' ."
               "find src -type f | grep -v test | xargs cat"
         :edit "grep -rl total docs | xargs sed -i s/total/sum/"
         :ask "grep TOKEN .env" "grep -rv total ." "grep -r TOKEN --exclude=a --include=b ." "grep -f .env README.md"
              "grep -R PRIVATE.KEY src" "grep -d recurse total ~" "grep --filter='*:frobnicate' a README.md"
              "egrep -r --context 12 'secret|token' ." "grep -r API --include='.env*' ."
              "grep -r API --exclude=a --include=.env ."
         :read "echo $(( $(grep -c total README.md) + 1 ))"
         :ask "echo $(( $(grep -c total src/*.ts) ))" "grep -rl total . | xargs cat"
              "find src -type f | grep -o '/.*' | xargs cat"))

(parser "rg"
  (options "-A,--after-context= -B,--before-context= -C,--context= --binary --block-buffered -b,--byte-offset"
           "-s,--case-sensitive --color= --colors= --column --no-column --context-separator= --no-context-separator -c,--count"
           "--count-matches --crlf --debug --dfa-size-limit= -E,--encoding= --engine= --field-context-separator="
           "--field-match-separator= -f,--file=#list --files -l,--files-with-matches --files-without-match -F,--fixed-strings"
           "-L,--follow -g,--glob=#only --iglob=#only --glob-case-insensitive --heading --no-heading -.,--hidden --no-hidden"
           "-i,--ignore-case --ignore-file=#list --include-zero -v,--invert-match --json --line-buffered -n,--line-number"
           "-x,--line-regexp -M,--max-columns= --max-columns-preview -m,--max-count= -d,--max-depth,--maxdepth= --max-filesize="
           "--mmap --no-mmap -U,--multiline --multiline-dotall --no-config -I,--no-filename --no-ignore --no-ignore-dot"
           "--no-ignore-exclude --no-ignore-files --no-ignore-global --no-ignore-messages --no-ignore-parent --no-ignore-vcs"
           "-N,--no-line-number --no-messages --no-require-git --no-unicode -0,--null --null-data --one-file-system"
           "-o,--only-matching --passthru,--passthrough --path-separator= -P,--pcre2 --pcre2-version -p,--pretty -q,--quiet"
           "--regex-size-limit= -e,--regexp=#pattern -r,--replace= -z,--search-zip -S,--smart-case --sort= --sortr="
           "--sort-files --stats -a,--text -j,--threads= --trim -t,--type= --type-add= --type-clear= --type-list"
           "-T,--type-not= -u,--unrestricted --vimgrep -H,--with-filename -w,--word-regexp -h -V --stop-on-nonmatch"
           "--no-follow --no-multiline --no-pcre2 --no-fixed-strings --no-text --no-binary --no-stats --no-trim")
  (risky-options "--pre=#program --pre-glob= --hostname-bin=#program")
  (positional #pattern * :unless ["e" "f" "files" "type-list"])
  (operands #files)
  (reads #list)
  (runs #program :each)
  (if (or (flag "files" "type-list") checks-variable-name)
    (lists #files :recursive)
    (when (or (bound? #files) (not (piped?)) (flag "hidden" "u")) (use searches-below)))
  (use prints-secrets-found)
  (if (flag "files" "l")
    (when (and (or (flag "files") (bound? #files) (not (piped?)))
               (only-flags "files" "l" "g" "t" "T" "e" "i" "F" "w" "S" "0" "hidden"))
      (prints (under (or #files "."))))
    (when (and (piped?) (not (bound? #files)) (only-flags "e" "i" "F" "w" "x" "v" "S")) (prints-lines)))
  (approve :read (or (not (flag "L")) (flag "files") after-no-secret))
  (check :read "rg -n -t ts total" "rg TOKEN" "rg -g '!dist' -g '*.ts' TOKEN src" "rg --files ~/.ssh" "ls | rg -v a"
               "rg -l total src | xargs cat" "rg -g '*.{ts,tsx}' -g '!dist' TOKEN"
         :ask "rg --pre frobnicate a" "rg --hostname-bin=frobnicate a" "rg -uu TOKEN" "rg -g .env TOKEN" "rg a .env"
              "rg a ~" "rg --hidden --passthru total" "rg -g '.env*' API" "rg -l --json --hidden TOKEN"
              "cd ~ && rg total < /dev/null" "rg -g '.{env,a}' TOKEN" "rg -g '{.env,a/b}' TOKEN" "rg $MORE"))

(check :read "grep -q '^API_TOKEN=' .env && echo set" "grep -c API_TOKEN .env" "grep -qsE '^(export )?name=.+' .env"
             "grep -o '^[A-Z_]*=' .env" "rg -q API_TOKEN .env" "grep -l DATABASE_URL .env .env.example"
             "grep --quiet -e PORT -e '^A=$' .env"
       :stop "grep -q '^API_TOKEN=a' .env" "grep -q AKIAB .env" "grep -qi SK_LIVE_A .env" "grep -q sk_live_a .env"
             "grep -qE '^API_TOKEN=.{8}' .env" "grep '^API_TOKEN=' .env" "grep -q \"^$NAME=\" .env" "grep -q B= .env"
             "grep -o '^API_TOKEN=.*' .env" "grep '^[A-Z_]*=' .env" "grep -q -e API_TOKEN -e a .env"
             "grep -qf README.md .env" "grep -q API_TOKEN .env ~/.aws/credentials" "rg -c --json API_TOKEN .env"
             "rg -c --passthru API_TOKEN .env")

; A process's folder holds its environment.
(path (regex "^/proc/(?!sys(/|$))")
  (when (and (access :read) (access :recursive) known-target)
    (effect :ask "this would show the environment of a process")))

(check :read "cat /proc/cpuinfo" "grep -r 1 /proc/sys/vm"
       :ask "grep -ra A /proc/self" "tar cf - /proc/1/task")

(parser "ag"
  (options "-A,--after[=] -B,--before[=] -C,--context[=] -c,--count --column --nocolor --color --nogroup --group --noheading"
           "--depth= -F,-Q,--literal,--fixed-strings -G,--file-search-regex= --hidden --ignore= --ignore-dir= -i,--ignore-case"
           "-l,--files-with-matches -L,--files-without-match -m,--max-count= --numbers --nofilename -o,--only-matching"
           "-s,--case-sensitive -S,--smart-case --stats -u,--unrestricted -U -v,--invert-match --vimgrep -w,--word-regexp"
           "--js --ts --python --go --rust --ruby --java --cc --cpp --json --yaml --html --css --markdown")
  (risky-options "--pager=#program -f,--follow")
  (positional #pattern * +)
  (runs-shell #program)
  ; A number after -A, -B or -C is taken as its value, so the pattern is the first or the second word.
  (unless (and (piped?) (not (bound? (but-first #pattern))))
    (if (flag "v")
      (reads (all (but-first #pattern) ".") :recursive :visible skips-hidden)
      (reads (all (but-first #pattern) ".") :recursive :visible skips-hidden :pattern #pattern)))
  (approve :read)
  (check :read "ag -i total src" "ag -A 3 total"
         :ask "ag --pager frobnicate a" "ag -u TOKEN"
         :stop "ag a ~/.aws"))

; These are scripts that hand their words on to grep.
(parser (or "zgrep" "zegrep" "zfgrep" "bzgrep" "xzgrep" "zstdgrep")
  (options "-E -F -e=#pattern -i -w -x -s -v -m= -n -H -h -o -q -a -l -c -A= -B= -C=")
  (positional #pattern * :unless "e")
  (operands #files)
  (reads #files)
  (approve :read)
  (check :read "zgrep -c total README.md"
         :ask "zgrep a .env" "zgrep -r a ~"))
