; The git subcommands that change the index and the files in the work tree.

(pack "git")

(fragment git-path-list (options "--pathspec-from-file=#path-list --pathspec-file-nul") (reads #path-list))

; Restoring from a commit makes no new work. It still counts as a write to a protected file, whose old version may differ.
(fragment git-puts-back (tidy) (writes (matching (and (not (in :unknown)) (in :protected)) #paths)) (changes-tree))

(fragment git-switch-options
  (options "-q,--quiet -t,--track[=] --no-track --guess --no-guess -d,--detach --progress --no-progress --no-overwrite-ignore"
           "--no-recurse-submodules")
  (risky-options "-f,--force -m,--merge --conflict= --orphan=#new --recurse-submodules[=] --ignore-other-worktrees"))

(fragment git-changes-branch
  (unless (flag "detach")
    (if (flag "track")
      (sets-branch (or #new (capture "^[^/]+/(.+)$" #names)))
      (sets-branch (or #new (matching (not "-") #names) (unknown :token))))))

(fragment git-stash-options
  (flags (until "--"))
  (options "-m,--message= -u,--include-untracked -k,--keep-index --no-keep-index -S,--staged -q,--quiet")
  (risky-options "-a,--all -p,--patch")
  (rest #stashed))

; A branch name that is also an existing path may check out the path instead.
(define git-checks-out-branch
  (and (not (bound? (all #paths (but-first #names) #path-list)))
       (not (flag "patch"))
       (or (bound? #new)
           (and (bound? #names) (or (flag "--") (every? #names (and (in :missing) (not git-wildcard))))))))

; Putting back files that hold nothing unsaved is an edit like any other.
(define git-restores-safely
  (and (bound? #paths)
       (not (bound? #path-list))
       (every? #paths (and (in :project) (not (in :unknown)) (not git-wildcard)))
       (not (loses :staged :unstaged :conflicts :untracked :ignored #paths))))

; Staging everything would include a new .env that git does not ignore.
(define git-adds-settings
  (and (or (and (flag "all") (not (bound? #paths))) (some? #paths (and git-existing (in :project-root :worktree-root))))
       (not (flag "update"))
       (surely (some? (text (repository) (all "/.env" "/.env.local" "/.env.production"))
                      (and git-existing (not (in :folder)) (not (in :ignored)) (unsaved *))))))

(define git-adds-all
  (and (only-flags "C" "A" "u" "v")
       (if (bound? #paths) (and (here (in :project-root :worktree-root)) (every? #paths ".")) (flag "all" "update"))))

(define git-plain-paths (and (bound? #paths) (every? #paths git-literal-path)))

(define git-stashes-paths
  (surely (and (or (positional "stash" "push")
                   (and (flag "--")
                        (not (positional "stash"
                                         (or "list" "show" "pop" "apply" "branch" "drop" "clear" "save" "create"
                                             "store")))))
               (bound? (all (operands) #stashed))
               (only-flags "C" "u" "m" "q")
               (every? (all (operands) #stashed) git-literal-path))))

(fragment git-index
  (subcommand (or "add" "stage")
    (options "-A,--all -u,--update -N,--intent-to-add -n,--dry-run#dry-run -v,--verbose -f,--force -p,--patch --renormalize --refresh"
             "--ignore-removal,--no-all --ignore-errors --ignore-missing --sparse --chmod=")
    (use git-path-list)
    (operands #paths)
    ; Forcing stages ignored files, which are often secret, and `git diff --cached` then prints them.
    (if (flag "force")
      (reads #paths :recursive)
      (if (surely (and (not git-adds-all) (only-flags "C" "A" "u" "v") git-plain-paths))
        (tidy :shelves :stages :untracked (not (flag "update")) :only #paths)
        (tidy :shelves :stages git-adds-all :untracked (not (flag "update")))))
    (when (and (flag "force") (flag "all") (not (bound? #paths))) (reads (repository) :recursive))
    (approve :work
             (not (some? #paths (and git-existing (in :secret))))
             (not git-adds-settings)
             (not (and (flag "force") (or (bound? #path-list) (some? #paths git-wildcard)))))
    (check :work "git add -A" "git add src README.md" "git add -f dist/main.js" "git add -- \"$FILE\"" "git add '*.ts'"
           :ask "git add .env" "git add -f ." "git add -Af" "git -C src add --force --all" "git add -f '.e*'"
                "git add -e" "git add --pathspec-from-file=.env"))

  (subcommand "reset"
    (use git-revisions-and-paths git-path-list)
    (options "-q,--quiet --soft --mixed -N,--intent-to-add --refresh --no-refresh")
    (risky-options "--hard --merge --keep -p,--patch --recurse-submodules[=]")
    (when (flag "hard" "merge" "keep") (changes-tree) (tidy))
    (approve :work (or (bound? #paths) (bound? (but-first #names)) (every? #names (or "HEAD" "@" git-existing))))
    (approve :edit)
    (check :work "git reset" "git reset HEAD src/staged.ts" "git reset -q -- src" "git reset src/staged.ts"
           :edit "git reset --soft HEAD~1" "git reset HEAD~2"
           :unmatched "git reset --keep HEAD~1"))

  (subcommand "restore"
    (use git-path-list)
    (options "-S,--staged -s,--source=#source -q,--quiet")
    (risky-options "-W,--worktree --no-staged -p,--patch -2,--ours -3,--theirs -m,--merge --conflict= --overlay --no-overlay")
    (operands #paths)
    (when (or (flag "worktree") (not (flag "staged"))) (use git-puts-back))
    (approve :work (flag "staged"))
    (approve :edit git-restores-safely)
    (check :work "git restore --staged ." "git restore -S src/staged.ts"
           :edit "git restore README.md" "git restore -s main docs"
           :unmatched "git restore -SW README.md" "git restore src/staged.ts" "git restore -s main .mcp.json"))

  (subcommand "checkout"
    (use git-revisions-and-paths git-switch-options git-path-list git-puts-back)
    (options "-b=#new")
    (risky-options "-B=#new -p,--patch -2,--ours -3,--theirs --overlay --no-overlay")
    (when git-checks-out-branch (use git-changes-branch) (approve :edit))
    (approve :edit git-restores-safely)
    ; Whether the word is taken for the file or for a branch, nothing is lost.
    (approve :edit
             (exact "checkout" (and (in :project) git-existing (not (in :folder :protected)) (not git-wildcard)))
             (not (flag "--"))
             (not (loses :staged :unstaged :conflicts :untracked :ignored #names)))
    (check :edit "git checkout README.md" "git checkout -- README.md" "git checkout main -- README.md"
                 "git checkout main" "git checkout -b fix origin/main" "git checkout -" "git checkout --detach HEAD~1"
                 "git checkout -b docs" "git checkout docs --" "git checkout -t origin/fix"
           :unmatched "git checkout docs" "git checkout main -- .mcp.json" "git checkout main README.md"
                      "git checkout -B main" "git checkout \"$BRANCH\"" "git checkout -m main"))

  (subcommand "switch"
    (use git-switch-options git-changes-branch)
    (options "-c,--create=#new")
    (risky-options "-C,--force-create=#new --discard-changes")
    (positional #names * ?)
    (changes-tree)
    (unless (flag "merge") (tidy))
    (approve :edit)
    (check :edit "git switch main" "git switch -c fix origin/main" "git switch -" "git -C src switch docs"
           :unmatched "git switch -C main" "git switch --orphan a"))

  (subcommand "clean"
    (options "-n,--dry-run#dry-run -f,--force -d -x -X -q,--quiet -e,--exclude=")
    (risky-options "-i,--interactive --no-dry-run")
    (operands #paths)
    (tidy)
    (approve :read git-dry-run)
    (check :read "git clean -ndx" "git clean -fd --dry-run"
           :unmatched "git clean -fd docs"))

  ; Unless forced, git removes only what it can bring back, and leaves the rest of a folder alone.
  (subcommand "rm"
    (use git-path-list)
    (options "-r --cached -n,--dry-run#dry-run -q,--quiet --ignore-unmatch --sparse -f,--force")
    (risky-options "--no-cached --no-dry-run")
    (operands #paths)
    (unless (or (flag "cached") git-dry-run)
      (deletes (matching (and (not (in :unknown)) (not (in :folder))) #paths))
      (deletes (matching (and (not (in :unknown)) (in :folder) (in :protected)) #paths) :recursive))
    (approve :read git-dry-run)
    (approve :work (flag "cached") (not (flag "force")))
    (approve :edit
             (not (flag "force" "pathspec-from-file"))
             (every? #paths (and (in :project) (not (in :project-root :worktree-root :unknown)) (not git-wildcard))))
    (check :read "git rm -rn ."
           :work "git rm --cached .env" "git rm -r --cached ."
           :edit "git rm README.md" "git rm -r docs"
           :ask "git rm -r ." "git rm '*.json'" "git rm .mcp.json" "git rm -f README.md" "git rm -- \"$FILE\""))

  (subcommand "mv"
    (options "-v,--verbose -k --sparse -n,--dry-run#dry-run")
    (risky-options "-f,--force")
    (operands #paths)
    (moves #paths)
    (approve :edit)
    (check :edit "git mv README.md docs/" "git mv src/edited.ts src/b.ts"
           :ask "git mv README.md .claude/a" "git mv -f README.md src/edited.ts"))

  ; A patch may change any file, even a protected one such as a hook.
  (subcommand "apply"
    (options "--check --stat --numstat --summary --cached --index -3,--3way -R,--reverse -v,--verbose -q,--quiet -p= -C= -z"
             "--whitespace= --ignore-whitespace --ignore-space-change --recount --unidiff-zero --allow-empty --exclude= --include=")
    (risky-options "--apply --reject --unsafe-paths --directory= --build-fake-ancestor=#out")
    (operands #patches)
    (reads #patches)
    (writes #out)
    (unless (and (flag "check" "stat" "numstat" "summary" "cached") (not (flag "apply"))) (changes-tree))
    (approve :read (flag "check" "stat" "numstat" "summary"))
    (approve :work (flag "cached") (not (flag "index" "3way")))
    (check :read "git apply --check /tmp/a.patch"
           :work "git apply --cached /tmp/a.patch"
           :unmatched "git apply /tmp/a.patch" "git apply --stat --apply /tmp/a.patch"))

  (subcommand "stash"
    (use git-stash-options)
    (when (or (exact "stash") (and (flag "--") (not (positional "stash" (or "list" "show"))))) (changes-tree))
    (when git-stashes-paths (tidy :shelves :saves :untracked (flag "u") :only (all (operands) #stashed)))
    (unless (or (flag "all") (positional "stash" (or "pop" "apply" "branch")) git-stashes-paths)
      (tidy :shelves
            (not (positional "stash" (or "drop" "clear")))
            :saves
            (and (exact "stash" (? (or "push" "save"))) (only-flags "C" "u" "m" "q"))
            :untracked
            (flag "u")))
    (approve :edit (or (exact "stash") (flag "--")))
    (subcommand (or "push" "save") (use git-stash-options git-path-list) (operands) (changes-tree) (approve :edit))
    (subcommand (or "pop" "apply" "branch")
      (options "--index")
      (operands)
      (changes-tree)
      (when (surely (positional "stash" "branch")) (sets-branch (first (operands))))
      (approve :edit))
    (subcommand "list" (use git-log-options) (when git-log-shows-patches (use git-shows-content)) (approve :read))
    (subcommand "show" (use git-diff-options git-shows-content) (approve :read))
    (subcommand "create" (operands) (prints (unknown :name)) (approve :work))
    (subcommand (or "drop" "clear" "store") (operands))
    (check :read "git stash list" "git stash show -p 'stash@{1}'"
           :edit "git stash" "git stash -u -m a" "git stash push -m a -- src" "git stash -- src" "git stash pop"
                 "git stash apply --index"
           :unmatched "git stash --all" "git stash frobnicate" "git stash show --output=../a"
                      "git stash list -m --output=../a"))

  (subcommand "update-index"
    (options "--refresh --really-refresh -q --chmod=")
    (operands #paths)
    ; It stores the content of each file that it is given, even one that it then refuses.
    (approve :work (or (flag "chmod") (not (bound? #paths))) (not (some? #paths git-secret)))
    (check :work "git update-index --refresh" "git update-index --chmod=+x scripts/status.sh"
           :unmatched "git update-index --assume-unchanged README.md" "git update-index --chmod=+x .env"))

  (subcommand "read-tree" (risky-options "-u -m --reset -n,--dry-run#dry-run") (operands) (changes-tree))

  (subcommand "checkout-index"
    (risky-options "-f,--force -a,--all -u,--index --prefix= --stdin")
    (operands #paths)
    (changes-tree))

  (subcommand "sparse-checkout"
    (operands)
    (unless (exact "sparse-checkout" "list") (changes-tree))
    (approve :read (exact "sparse-checkout" "list"))
    (check :read "git sparse-checkout list"
           :unmatched "git sparse-checkout set docs")))
