; Guards for uncommitted work that is lost by other means than git's own commands for discarding it.

; What tools leave behind. Nobody misses these files, even where git does not ignore them.
(define leftover-file
  (or (and (in :build) (not (glob "./**/{bin,build,deps,generated,vendor}/**")))
      (regex "(\\.(bak|orig|rej|sw[op]|pid|pyc|o|log|tmp)|~|/\\.DS_Store)$|/(node_modules|__pycache__)(/|$)")))

; Files that hold the output of a command, and are replaced each time that it runs.
(define output-file (regex "\\.(patch|diff|log|txt)$"))

; Ignored files have a guard of their own.
(define uncommitted-work (unsaved (and (not leftover-file) (not (in :ignored)))))

; The last operand is not known and may be a list of files, as with xargs or an unquoted $(…).
(define deletes-unknown-list
  (and (some? (last #files) (in :unknown))
       (not (surely (some? #files (regex "^/"))))
       (or (piped?) (bound? (but-first (last #files))))))

(define-guard "delete-uncommitted" :ask
  "Deleting a folder, or the files that a glob or a search finds, with uncommitted work among them"
  (advice "Commit or stash the work first, or name just the files that should go")
  (path *
    (when (and (access :delete)
               (not (access :move))
               (access :recursive :globbed)
               known-target
               (target (and (in :project) (not (in :added-folder))))
               (or (access :filtered) (not (target (in :project-root :worktree-root))))
               (target uncommitted-work))
      (stop "deletes uncommitted work")))
  (rule (or "rm" "grm" "unlink" "shred")
    (when (and (surely deletes-unknown-list)
               (not (surely (flag "r" "R")))
               (surely (here (and (in :project) (not (in :remote)))))
               (surely (loses :unstaged :untracked ".")))
      (stop "deletes a list of files that is not known beforehand, and may hold uncommitted work")))
  (check :ask "rm -rf src" "rm -r src/*" "cd src && rm -rf *" "rm src/*.ts" "rm -f src/n*" "find src -delete"
              "find src docs -type f -delete" "find . -name '*.ts' -exec rm {} +" "find src -type f | xargs rm"
              "for d in docs src; do rm -rf \"$d\"; done" "for f in src/*; do rm \"$f\"; done" "npx rimraf src"
              "git commit -am a && rm -rf src" "git add -A; git commit -m a; rm -rf src"
              "git add -A && git commit -m a && echo a >> src/new.ts && rm -rf src" "rsync -a --delete docs/ src/"
              "git ls-files -o --exclude-standard | xargs rm -f" "for f in $(git ls-files -o); do rm \"$f\"; done"
              "rm -f $(git ls-files -o)" "git ls-files -o | while read -r f; do rm \"$f\"; done"
         :pass "rm -rf docs" "rm -r dist" "rm docs/*.md" "rm src/m*.ts" "find . -name '*.md' -delete" "mv src lib"
               "rm \"$FILE\"" "cd docs && rm $(cat list)" "git add -A && git commit -m a && rm -rf src"
               "ls | rm -f \"/tmp/$NAME\"" "rm -rf missing")
  (check :ask "mv src /tmp/a && rm -rf /tmp/a" "mv src old; rm -r old" "mv src dist/ && rm -rf dist"
              "d=$(mktemp -d) && mv src \"$d\" && rm -rf \"$d\"" "mv src a && mv a /tmp/scratch && rm -r /tmp/scratch"
              "git add src/edited.ts && git commit -m a && rm -rf src"
         :pass "mv docs /tmp/a && rm -rf /tmp/a" "mv src /tmp/a && mv /tmp/a lib && rm -rf /tmp/a"
               "mv src old && cp -r old src && rm -rf old" "rm -rf /tmp/a && mv src /tmp/a"
               "mv src/new.ts a && sort a > src/new.ts && rm a" "git add src && git commit -m a && rm -rf src"))

; Named like something that was made to try a thing out, or that its tool makes again.
(define throwaway-file
  (regex "(?i)(^|[/._-])(te?mp|scratch|debug|repro|probe|dummy|screenshots?)(\\d*[._-][^/]*|\\d*)$|(\\.lockb?|-lock\\.(json|yaml)|/go\\.sum)$"))

; A guard of its own, for those who would rather let the agent clear away the files that it has made.
(define-guard "delete-unsaved-file" :ask
  "Deleting a file by name that is untracked or has uncommitted changes"
  (advice "Move it to the temp directory instead, or commit it first")
  (path *
    (when (and (access :delete)
               (not (access :move :recursive :globbed))
               ; git refuses by itself, and the others keep what they delete in another form.
               (not (program (regex "^(git|tar|zip|7z\\w*|rsync|(un)?(pigz|xz|lzma|zstd|compress)|g(un)?zip|b(un)?zip2)$")))
               known-target
               (target (and (in :project)
                            (not (in :added-folder :folder))
                            (not output-file)
                            (not throwaway-file)
                            uncommitted-work)))
      (stop "deletes uncommitted work")))
  (check :ask "rm src/new.ts" "rm -f README.md src/edited.ts" "rm -rf src/staged.ts" "unlink src/new.ts"
              "shred -u src/new.ts" "mv src /tmp/a && rm /tmp/a/new.ts" "mv src/new.ts /tmp/a && rm /tmp/a"
              "cd src && rm {main,new}.ts"
         :pass "rm src/main.ts" "rm dist/main.js" "rm missing" "gzip src/new.ts" "echo a > a.ts && rm a.ts"
               "git rm src/edited.ts" "git add src/new.ts && git commit -m a && rm src/new.ts"))

(define-guard "git-abort" :ask
  "Aborting a merge, rebase, cherry-pick, revert or am after conflicts have been resolved by hand"
  (advice "Finish it instead, or copy the resolved files aside first")
  (rule "git"
    (when (or (and (positional (or "merge" "rebase" "cherry-pick" "revert" "am"))
                   (surely (flag "abort" "skip"))
                   (loses :resolved))
              (and (positional "reset") (surely (flag "merge")) (loses :resolved))
              (and (positional (or "checkout" "restore"))
                   (surely (flag "merge" "conflict"))
                   (bound? (operands))
                   (loses :resolved (operands))))
      (stop "discards the conflicts that have been resolved")))
  (check :pass "git merge --abort" "git rebase --abort" "git merge --no-commit fix; npm run build; git merge --abort"))

(define loses-edits (loses :staged :unstaged))

; A patch in a file can be applied again. One on standard input may come from git diff, and be gone afterwards.
(define reverses-passing-patch
  (and (or (surely (flag "R")) (surely (some? (input) (regex "^reversed-patch:"))))
       (or (and (piped?) (not (some? (input) (in :file-text))))
           (surely (some? (all #patches #patch) (regex "^/dev/fd/"))))
       (not (surely (flag "check" "stat" "numstat" "summary" "cached" "dry-run")))))

(define-guard "git-overwrite" :ask
  "Writing an older version over uncommitted changes, as by a redirect, a reversed patch or a forced checkout"
  (advice "Set the changes aside with git stash first, or write the old version beside the file")
  (path *
    (when (and (access :redirect)
               (program "git")
               (access :overwrite)
               known-target
               (target (and (in :project) (not output-file) (unsaved (not (in :ignored))))))
      (stop "replaces uncommitted changes")))
  (rule (or "tee" "gtee")
    (when (and (piped?)
               (some? (input) (in :unknown))
               (not (flag "a"))
               (bound? (matching (and git-existing (in :project) (not output-file)) #files))
               (surely (loses :unstaged (matching (and git-existing (not output-file)) #files))))
      (stop "replaces uncommitted changes")))
  (rule "git"
    (cond
      ((and (positional "apply") reverses-passing-patch loses-edits) (stop "may undo uncommitted changes"))
      ((and (positional "mv")
            (surely (flag "force"))
            (not git-dry-run)
            (some? (last #paths) (and git-existing (not (in :folder))))
            (loses :staged :unstaged :untracked (last #paths)))
       (stop "replaces uncommitted changes"))
      ((and (positional "submodule" "update") (surely (anywhere "-f" "--force")))
       (stop "discards any uncommitted changes in the submodules"))))
  (rule (or "patch" "gpatch") (when (and reverses-passing-patch loses-edits) (stop "may undo uncommitted changes")))
  (rule (or "gh" "glab" "hub")
    (when (and (or (positional (or "pr" "mr") (or "checkout" "co")) (positional "co"))
               (surely (anywhere "-f" "--force")))
      (stop "resets the branch, and discards its uncommitted changes and unpushed commits")))
  ; As in `git archive HEAD | tar x`. An archive from elsewhere is compressed, or unpacked into a folder of its own.
  (rule (or "tar" "gtar" "bsdtar")
    (when (and (piped?)
               (surely (and (flag "x") (only-flags "x" "f" "v" "C") (every? #archive "-") (every? #folder ".")))
               (surely (here (in :project)))
               (surely (loses :unstaged (or #files "."))))
      (stop "may unpack older files over uncommitted changes")))
  (check :ask "git show HEAD:src/edited.ts > src/edited.ts" "git show HEAD:src/edited.ts | tee src/edited.ts"
              "git diff | git apply -R" "git diff src | git apply --reverse -" "git apply -R <(git diff)"
              "patch -R -p1 < <(git diff)" "git diff -R | git apply" "git diff -R src | patch -p1"
              "git diff | patch -R -p1" "git diff | patch -Rp1" "hub pr checkout -f 1" "gh pr checkout 12 --force"
              "gh pr checkout -f 12" "glab mr checkout 1 --force" "git mv -f README.md src/edited.ts"
              "git submodule update --init --force" "git archive HEAD | tar x" "git archive HEAD src | tar -xf -"
         :pass "git show main:README.md > README.md" "git diff > a.patch" "git show main:README.md | tee README.md"
               "git apply -R /tmp/a.patch" "patch -R -p1 < a.diff" "cat a.diff | git apply -R"
               "git diff | git apply -R --check" "git diff --cached | git apply -R --cached" "git show a1b2 | git apply"
               "patch -R -p1 -i /tmp/a.patch" "gh pr checkout 12" "git mv -f README.md docs"
               "git submodule update --init" "git archive HEAD | tar x -C /tmp/scratch"))

(define scaffolder (regex "^(@[\\w.-]+/)?create(-[\\w.-]+)?(@[^/]*)?$"))

; Without such an option, a generator refuses a folder that is not empty, or asks.
(define scaffolds-by-force
  (surely (anywhere (regex "^--(force(-clean)?|overwrite(-if-exists)?|clear|no-dir-check)(=(true|yes|remove))?$")
                    "-f")))

; Copier overwrites with -w, and its recopy works in the working directory unless it is told another.
(define copier-overwrites
  (surely (and (anywhere "-w" "-f" "--overwrite" "--force")
               (not (anywhere "-n" "--pretend"))
               (or (positional "copy") (positional "recopy")))))

(define filled-folder (and git-existing (in :folder) (holds *)))

; These generate into the working directory unless they are told another.
(define scaffolds-here
  (and (program (or "dotnet" "degit" "tiged"))
       (not (flag "o" "output" "n" "name"))
       (not (bound? (but-first (matching (not "new") (operands)))))))

(define scaffolds-over-work
  (and scaffolds-by-force
       (surely (if scaffolds-here
                 (and (here filled-folder) (loses :staged :unstaged :untracked "."))
                 (and (bound? (matching filled-folder (operands)))
                      (loses :staged :unstaged :untracked (matching filled-folder (operands))))))))

(define-guard "scaffold-overwrite" :ask
  "Forcing a project generator onto a folder that holds uncommitted work"
  (advice "Generate into a new folder, and copy over what you need")
  (rule (or "npm" "pnpm" "yarn" "bun" "deno")
    (when (and (positional (or "create" "init") *) scaffolds-over-work) (stop "may replace uncommitted work")))
  (rule (or scaffolder "degit" "tiged" "giget" "cookiecutter" "express" "express-generator")
    (when scaffolds-over-work (stop "may replace uncommitted work")))
  (rule "copier"
    (when (and copier-overwrites
               (surely (if (bound? (matching filled-folder (operands)))
                         (loses :staged :unstaged :untracked (matching filled-folder (operands)))
                         (and (exact "recopy") (loses :staged :unstaged :untracked ".")))))
      (stop "may replace uncommitted work")))
  (rule (or "npx" "bunx" "pnpx")
    (when (and (anywhere (regex "^@(vue|angular)/cli(@|$)"))
               (anywhere "new" "create")
               scaffolds-by-force
               (surely (some? #cmd "."))
               (loses :staged :unstaged :untracked "."))
      (stop "may replace uncommitted work")))
  (rule (or "rails" "ng" "vue" "nuxi" "nuxt" "sv" "laravel" "hugo" "jekyll" "flutter" "dart" "dotnet")
    (when (and (positional (or "new" "create" "init")) scaffolds-over-work) (stop "may replace uncommitted work")))
  (check :ask "npm create vite@latest . -- --template react --overwrite" "npx create-vite src --overwrite"
              "npm create vue@latest src -- --force" "pnpm create vite src --overwrite" "bun create vite . --force"
              "yarn create vite ./src --overwrite" "npm init vite@latest . -- --overwrite" "npx degit a/b --force"
              "pnpm dlx create-vite@6 . --overwrite" "npx -y degit a/b src --force" "rails new . --force"
              "npx sv create . --no-dir-check" "npx giget a . --force-clean" "npx @vue/cli create . --force"
              "copier copy -w gh:a/b ." "copier copy -lw gh:a/b src" "copier recopy -f" "npx nuxi init . -f"
              "flutter create --overwrite ." "dotnet new console --force"
         :pass "npm create vite@latest src -- --template react" "npm create vite@latest web -- --overwrite"
               "copier copy gh:a/b ." "copier copy -w gh:a/b web" "copier copy -wn gh:a/b ."
               "npx create-vite docs --overwrite" "npm init -f" "npx degit a/b web --force" "rails new web --force"
               "dotnet new console -o web --force"))
