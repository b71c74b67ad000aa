; Guards against writes that can only lose data.

(define-guard "empty-input" :ask
  "Redirecting a filter's output over its own input, or editing in place with code that prints nothing"
  (advice "Write the result to a temp file, look at it, and then move it into place")
  (finding "empties-input" (stop "empties the file that it is meant to change"))
  (check :ask "sort README.md > README.md" "tr a b < README.md > README.md" "cat README.md | sort > README.md"
              "sort README.md | tee README.md" "tee README.md < README.md" "{ echo a; cat README.md; } > ./README.md"
              "for f in src/*.ts; do sed s/a/b/ \"$f\" > \"$f\"; done" "jq . package.json >| package.json"
              "while read -r line; do echo \"$line\"; done < README.md > README.md"
              "find src -type f -exec sh -c 'sort \"$1\" > \"$1\"' sh {} \\;" "uniq README.md README.md"
              "npx prettier README.md > README.md" "frobnicate -q README.md > README.md"
              "cat > README.md <<END\n$(cat README.md)\nEND" "sed -ni s/a/b/ README.md" "sed -n -i '' /a/d README.md"
              "ruby -ni -e '$_.upcase' README.md" "perl -ni -e s/a/b/ README.md"
              "gawk -i inplace '/a/ { sub(/a/, \"b\") }' README.md"
         :pass "sort -o README.md README.md" "sort README.md | sponge README.md" "sort README.md >> README.md"
               "echo \"$(sort README.md)\" > README.md" "cat <<END > README.md\n$(cat README.md)\nEND"
               "sort README.md > /tmp/a && cat /tmp/a > README.md" "grep -r a docs > docs/guide.md"
               "sed -ni s/a/b/p README.md" "sed -ni -e s/a/b/ -e p README.md" "sed -n -i.bak s/a/b/ README.md"
               "ruby -ni -e 'puts $_.upcase' README.md" "ruby -pi -e '$_.upcase!' README.md"
               "perl -ni -e 'print if /a/' README.md" "gawk -i inplace '{ sub(/a/, \"b\") } 1' README.md"
               "gawk -i inplace '!seen[$0]++' README.md" "echo README.md > README.md"
               "npx prettier --stdin-filepath README.md < /tmp/a > README.md"))

(define-guard "move-onto-one-name" :ask
  "Moving several files, one after another, onto a name that is no folder"
  (advice "Make the folder first and end its name with a slash, or give each file a name of its own")
  (finding "moves-onto-one-name" (stop "moves several files onto one name, so that only the last is kept"))
  (check :ask "for f in src/*.ts; do mv \"$f\" old; done" "mv src/new.ts old && mv src/edited.ts old"
              "find src -type f -exec mv {} old \\;" "ls src/*.ts | xargs -I{} mv {} old"
              "ls | while read -r f; do mv \"$f\" old; done" "mv src/new.ts a && cp README.md a"
              "for f in src/*.ts; do mv \"$f\" \"$(date +%s).ts\"; done"
              "t=$(date +%F); find src -type f -exec mv {} \"old-$t\" \\;"
              "mv src/new.ts docs; mv /tmp/scratch/notes.txt docs/new.ts"
         :pass "for f in src/*.ts; do mv \"$f\" \"$f.$(date +%s)\"; done"
               "d=old-$(date +%s); mkdir \"$d\"; for f in src/*.ts; do mv \"$f\" \"$d\"; done"
               "for f in src/*.ts; do mv \"$f\" \"$(mktemp)\"; done"
               "mkdir old && for f in src/*.ts; do mv \"$f\" old; done" "find src -type f -exec mv {} docs \\;"
               "for f in src/*.ts; do mv \"$f\" \"$f.old\"; done" "for f in src/*.ts; do mv -n \"$f\" old; done"
               "mv src/new.ts old || mv src/edited.ts old" "mv docs old && mv README.md old"
               "if test -f a; then mv src/new.ts old; else mv src/edited.ts old; fi"
               "mv src/new.ts a; mv a b; mv src/edited.ts a" "cd src; mv new.ts /tmp/a"
               "sort README.md > a && mv a README.md && uniq README.md > b && mv b README.md"))

; A command's output is kept under such names, and made anew each time that it runs.
(word-list :command-output
  (regex "(?i)(\\.(patch|diff|txt|json|jsonl|[ct]sv|list|sha\\d*|b64|min\\.\\w+|(std)?err|stdout|tar|t?gz|xz|zst|zip)|/[^./]+)$"))

; These print nothing if their input is not in the form that they expect.
(word-list :fails-on-input
  "jq"
  "gojq"
  "jaq"
  "yq"
  "tomlq"
  "xq"
  "xmllint"
  "json_pp"
  "iconv"
  "gunzip"
  "zcat"
  "python"
  "python3"
  "node"
  "ruby")

; What these print, alone or with that subcommand, is a report and never new source.
(word-list :prints-report
  (regex "^(pytest|py\\.test|mypy|(based)?pyright|flake8|pylint|jest|vitest|mocha|tsc|eslint|rspec|phpunit|shellcheck)$")
  (regex "^(cargo (test|build|check|clippy)|go (test|vet|build)|golangci-lint run|(bun|deno|dotnet|mix|swift) test)$"))

; A report or a binary takes the place of a source file only by a slip, as in `cc -o main.c`.
(fragment writes-product
  (writes #out :replace (some? #out (regex "(?<!\\.d)\\.(tsx?|jsx|py|go|rs|c|cc|cpp|h|hpp|java|kt|rb|php|swift|cs)$"))))

(define-guard "replace-unsaved" :ask
  "Emptying a file that holds uncommitted work, or putting another file or an old version in its place"
  (advice "Commit the file or move it aside first")
  (path *
    (when (and (access :replace)
               (access :overwrite)
               known-target
               (or (access :filtered :contents) (not (target (in :folder))))
               (target (and (in :project)
                            (not (regex "\\.(log|out|tmp|pid|bak|orig)$"))
                            (unsaved (not (in :ignored))))))
      (stop "replaces uncommitted work")))
  (check :ask "mv README.md src/new.ts" "cp README.md src/edited.ts" "install README.md src/new.ts"
              "ln -sf main.ts src/new.ts" "cp /dev/null src/new.ts" "truncate -s 0 src/edited.ts" ": > src/new.ts"
              "> src/new.ts" "echo > src/new.ts" "cat /dev/null > src/new.ts" "cat README.md > src/new.ts"
              "sed -i d src/new.ts" "find src -type f -exec truncate -s 0 {} +"
              "find src -name '*.ts' -exec cp /dev/null {} \\;" "dd if=README.md of=src/new.ts"
              "cp README.md /tmp/a && mv /tmp/a src/new.ts" "git show HEAD:src/edited.ts | tee src/edited.ts"
              "git show HEAD:src/edited.ts > /tmp/a && mv /tmp/a src/edited.ts" "head -0 README.md > src/new.ts"
              "sort README.md | uniq | tee src/new.ts" "git shortlog --output src/new.ts"
              "git diff --output=src/edited.ts" "git show HEAD:src/edited.ts | sponge src/edited.ts"
              "git show HEAD:src/edited.ts | dd of=src/edited.ts" "git show HEAD:src/edited.ts | cat > src/edited.ts"
              "git cat-file -p :src/edited.ts | cat > src/edited.ts" "sort -o src/new.ts README.md"
              "uniq README.md src/new.ts" "npm test; git diff; sort README.md > src/new.ts" "gcc -o src/new.ts a.c"
              "pytest --junitxml src/new.ts" "ruff check -o src/edited.ts" "eslint -o src/new.ts"
              "go test -coverprofile src/new.ts" "find . -fprint src/new.ts" "sed -i '/.*/d' src/new.ts"
              "sed -i 's/.*//' src/new.ts" "sed -i 'd;' src/new.ts" "yq -in '.a = 1' src/new.ts"
         :pass "sort -o src/new.ts src/new.ts" "sort src/new.ts README.md | sponge src/new.ts"
               "head README.md > docs/guide.md" "npx prettier --parser babel < README.md > src/new.ts"
               "npm test; sed s/a/b/ /tmp/new.ts > src/new.ts" "{ echo a; head README.md; } > src/new.ts"
               "sed -i s/a/b/ src/new.ts" "mv src/new.ts README.md" "cp -n README.md src/new.ts"
               "ln -s main.ts src/new.ts" "test -e src/new.ts || cp README.md src/new.ts" "echo a > src/new.ts"
               "truncate -s +1 src/new.ts" "sed s/a/b/ src/new.ts > /tmp/a && mv /tmp/a src/new.ts"
               "mv /tmp/new.ts src/new.ts" "cp --update=none README.md src/new.ts"
               "find docs -name '*.ts' -exec cp {} src \\;"
               "t=$(mktemp); sort src/new.ts > \"$t\"; mv \"$t\" src/new.ts" ": > src/new.ts; echo a >> src/new.ts"
               "cp src/new.ts /tmp/a && cp README.md src/new.ts" "mv src/new.ts src/old.ts && mv README.md src/new.ts"))

(check :stop "exec > src/new.ts" "exec 3> src/edited.ts" "ls 2> src/new.ts" "cat missing > src/new.ts"
             "sed s/a/b/ /tmp/missing.ts > src/new.ts" "sort -o src/new.ts /dev/null" "ls > src/new.ts"
             "date > src/new.ts" "find docs > src/new.ts" "echo \"$TEXT\" > src/new.ts"
             "curl -o src/new.ts localhost:3000" "tree -o src/new.ts" "curl https://example.com > src/new.ts"
             "wget -O src/new.ts https://example.com" "/usr/bin/time -o src/new.ts ls" "openssl rand -out src/new.ts 8"
             "mkdir a > src/new.ts" "pytest tests > src/new.ts" "npm test > src/new.ts" "npx tsc > src/edited.ts"
             "cargo test > src/new.ts" "go test ./... > src/new.ts" "head -n 0 src/new.ts > a && mv a src/new.ts"
             "head -c0 src/new.ts > a && mv a src/new.ts"
       :edit "echo a | sort > src/new.ts" "sed s/a/b/ <<< a > src/new.ts" "jq -n 1 > src/new.ts"
             "python3 -c 'print(1)' > src/new.ts" "exec >> src/new.ts" "ls 2> a.txt" "ls > docs/guide.md"
             "dos2unix src/new.ts" "curl -o a.ts localhost:3000" "npm run build && cat dist/made.js > src/new.ts")

; A filter that has failed leaves an empty file or text behind.
(check :stop "jq . src/new.ts > a; mv a src/new.ts" "jq . src/new.ts > /tmp/a; cp /tmp/a src/new.ts"
             "t=$(mktemp); yq . src/new.ts > \"$t\"; cat \"$t\" > src/new.ts" "grep a src/new.ts > a; mv a src/new.ts"
             "cat src/new.ts | jq . > a; mv a src/new.ts" "jq . src/new.ts > a || true && mv a src/new.ts"
             "frobnicate src/new.ts > a; mv a src/new.ts" "sed s/a/b/ src/nwe.ts > a; mv a src/new.ts"
             "sed s/a/b src/new.ts > a; mv a src/new.ts" "jq . src/new.ts | sponge src/new.ts"
             "a=$(jq . src/new.ts); echo \"$a\" > src/new.ts" "echo \"$(jq . src/new.ts)\" > src/new.ts"
             "sed -n s/a/b/ src/new.ts > a && mv a src/new.ts" "jq . src/new.ts >> a; mv a src/new.ts"
             "(jq . src/new.ts > a); mv a src/new.ts" "jq . src/new.ts | sort > a && mv a src/new.ts"
             "jq . src/new.ts | tee a; mv a src/new.ts" "jq . src/new.ts > a; [ -f a ] && mv a src/new.ts"
       :edit "jq . src/new.ts > a && mv a src/new.ts" "cat src/new.ts | jq . > a && mv a src/new.ts"
             "set -o pipefail; jq . src/new.ts | sort > a && mv a src/new.ts" "(jq . src/new.ts > a) && mv a src/new.ts"
             "sed -n s/a/b/p src/new.ts > a && mv a src/new.ts" "jq . src/new.ts > a || exit; mv a src/new.ts"
             "jq . src/new.ts > a; [ -s a ] && mv a src/new.ts"
             "jq . src/new.ts > a; if [[ $? -eq 0 ]]; then mv a src/new.ts; fi"
             "jq . package.json > a; mv a package.json" "grep -v a src/new.ts > a; mv a src/new.ts"
             "sed s/a/b/ src/new.ts > a; mv a src/new.ts" "a=$(jq . src/new.ts) && echo \"$a\" > src/new.ts"
             "bash -ec 'jq . src/new.ts > a; mv a src/new.ts'"
             "for f in src/*.ts; do jq . \"$f\" > /tmp/a && mv /tmp/a \"$f\"; done"
             "jq . src/new.ts > a; sort src/new.ts > a && mv a src/new.ts")

(check :unmatched "python3 -c 'f = open(\"src/new.ts\", \"w+\"); s = f.read(); f.write(s)'"
                  "python3 -c 'open(\"src/new.ts\", \"r+\").truncate()'")
