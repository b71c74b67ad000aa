; Programs that take a script in a small language of their own.

(pack "unix")

; BSD's -i always takes a suffix, so `-i ''` leaves an empty operand, and after a bare -i the first file is its script.
(parser (or "sed" "gsed")
  (options "-n,--quiet,--silent -e,--expression=#script -f,--file=#source -i,--in-place[=#suffix] -E,-r,--regexp-extended"
           "-s,--separate --posix --sandbox --debug -u,--unbuffered -z,--null-data --follow-symlinks --line-length=")
  (risky-options "-I[=#suffix] -l -a")
  (flags varies)
  (positional #empty "" ?)
  (positional #script * :unless ["e" "f"])
  (operands #files)
  (when (surely (and (bound? #script) (not (bound? #files)) (every? #script (regex "^s/=\\.[*+]\\$?/[^/&\\\\]*/g?$"))))
    (use prints-names-only))
  (when (surely (matches? #script (or "1d" "2,$p"))) (use keeps-container-rows))
  (code "sed" #script :must-print (and (flag "n") (flag "i" "I") (not (bound? (all #source #suffix)))))
  (code "sed" #source :file)
  (when (surely (and (flag "n") (only-flags "n" "e" "E") (every? #script (regex "^s/[^/]*/[^/]*/g?$"))))
    (prints-nothing))
  (reads #files)
  (when (flag "i" "I")
    (writes (all #files (text #files #suffix))
            :replace
            (and (not (bound? #suffix))
                 (surely (some? #script (regex "^((1,\\$|/(\\^|\\^?\\.\\*?)/) ?)?d;?$|^s/\\^?\\.\\*\\$?//g?$"))))))
  (approve :read (not (flag "i")) (not (bound? #empty)))
  (approve :read
           (flag "i")
           (every? #suffix (regex "^[\\w.~-]*$"))
           (or (bound? (all #empty #suffix)) (not (some? (first #files) (and (regex "w") (in :missing))))))
  (check :read "sed -n '1,20p' README.md" "sed -E -e 's/a+/b/' -e /c/d README.md" "ls | sed 's|^|src/|'"
         :edit "sed -i 's/a/b/' README.md" "sed -i '' 's/a/b/' README.md" "sed -i.bak -e s/a/b/ README.md"
               "sed -i '' -e s/a/b/ README.md" "find docs -name '*.md' -exec sed -i s/a/b/ {} +"
         :ask "sed -i s/a/b/ ~/.bashrc" "sed -ni p .git/config" "sed 'w /etc/a' README.md"
              "sed '1e frobnicate' README.md" "sed 'r .env' README.md" "sed -n p .env" "sed '' .env"
              "sed -i'/etc/*' p README.md" "sed -f missing.sed README.md" "sed 'w /etc/a' -e p"
              "sed -i p w/etc/a README.md"))

; Options end at the program, and an operand with = sets a variable.
(parser (or "awk" "gawk" "mawk" "nawk")
  (flags posix)
  (options "-F= -v= -f,--file=#source -e,--source=#program -i,--include=#library --csv"
           "-b,--characters-as-bytes -c,--traditional -P,--posix -M,--bignum -r,--re-interval -S,--sandbox")
  ; The BSD awk passes over a long option, and takes its value as the program.
  (risky-options "--field-separator= --assign= -E,--exec=#source -l,--load= -W=")
  (positional #program * :unless ["f" "e" "E"])
  (operands #files)
  (when (surely (and (anywhere "-F=" "=")
                     (not (bound? #files))
                     (matches? #program (regex "^\\{ ?print \\$1( ?\"[^\"]*\")? ?\\}$"))))
    (use prints-names-only))
  (when (surely (matches? #program (regex "^ ?(NR ?(>|!=) ?1 ?)?\\{ ?print \\$(1|NF);? ?\\} ?$")))
    (use picks-container-names))
  (code "awk" #program :must-print (some? #library "inplace"))
  (code "awk" #source :file)
  (reads (matching (not (regex "^[A-Za-z_]\\w*=")) #files))
  (when (bound? #library) (writes (matching (not (regex "^[A-Za-z_]\\w*=")) #files)))
  (approve :read
           (every? #library "inplace")
           (not (some? #files (regex "^/inet")))
           (not (and (bound? #library) (anywhere (regex "(?i)suffix")))))
  (check :read "awk -F: -v n=2 '$n > 1 { print $1 }' README.md" "awk '{ print n }' n=1 README.md"
         :edit "gawk -i inplace '{ print $1 }' README.md"
         :ask "awk 'BEGIN { system(\"frobnicate\") }'" "awk '{ print > \"/etc/a\" }' README.md" "awk 1 .env"
              "awk 'BEGIN { print ENVIRON[\"A\"] }'" "gawk -l a 1" "gawk -i a 1 README.md" "gawk -o/etc/a 1"
              "gawk 1 /inet/tcp/0/example.com/80" "gawk -i inplace 1 ~/.bashrc" "awk --assign 'BEGIN { system(1) }' 1"))

(fragment jq-options
  (options "-c,--compact-output -n,--null-input -e,--exit-status -r,--raw-output -j,--join-output -R,--raw-input"
           "-C,--color-output -M,--monochrome-output -S,--sort-keys -a,--ascii-output --raw-output0 --tab --indent= --seq"
           "--stream --unbuffered --arg== --argjson== --slurpfile==#data --rawfile==#data --args --jsonargs -V"))

(parser (or "jq" "gojq" "jaq")
  (help "-h")
  (use jq-options)
  (options "-s,--slurp -f,--from-file")
  (positional #filter * ?)
  (operands #files)
  (if (flag "f") (code "jq" #filter :file) (code "jq" #filter))
  (reads (all #data #files))
  (approve :read)
  (check :read "jq -r '.scripts | keys[]' package.json" "jq -n --arg a \"$A\" '{a: $a}'" "cat package.json | jq"
         :ask "jq -n env" "jq -n '$ENV.A'" "jq -R . .env" "jq -n --rawfile a .env '$a'" "jq -L . 'include \"a\"; .'"))

; Two programs have this name. The Go one takes a first operand that exists as a file, and writes files with -s.
(parser (or "yq" "tomlq" "xq")
  (help "-h" "-V")
  (use jq-options)
  (options "-y,--yaml-output -Y,--yaml-roundtrip -i,--in-place,--inplace -o,--output-format= -p,--input-format= -I="
           "-P,--prettyPrint -N,--no-doc --no-colors --unwrapScalar[=]")
  (skip (or "e" "eval" "ea" "eval-all"))
  (positional #filter (not (regex "^[\\w./~-]*\\w\\.ya?ml$")) ?)
  (operands #files)
  (code "yq" #filter)
  (reads (all #data #files (matching (not (in :missing :folder)) #filter)))
  (when (flag "i") (writes #files :replace (flag "n")))
  (approve :read (every? #filter (in :missing :folder)))
  (check :read "yq '.scripts' package.json" "yq eval -o=json '.a[0]' a.yaml" "yq a.yaml"
         :edit "yq -i '.a = 1' a.yaml"
         :ask "yq -i '.a = 1' ~/a.yaml" "yq -n 'env(A)'" "yq 'load(\".env\")' a.yaml" "yq -s .a a.yaml" "yq .env"))

(parser "xmllint"
  (options "--format --noout --xpath= --html --nonet --noblanks --c14n --recover --encode= --nowarning -o,--output=#out")
  (style single-dash-long)
  (operands #files)
  (reads #files)
  (writes #out :output)
  (approve :read (not (some? #files (regex "^\\w+:|%"))))
  (check :read "xmllint --noout a.xml"
         :ask "xmllint --shell a.xml" "xmllint --noent a.xml" "xmllint http://example.com/a"))

(parser "json_pp"
  (style single-dash-long)
  (options "-json_opt=")
  (approve :read)
  (check :read "json_pp < package.json"
         :ask "json_pp -f eval < package.json"))
