; Guards for work that git would lose, here or on a remote. Each tests the command before it asks git what is at stake.

; Restoring a path from another commit also overwrites an untracked or ignored file of that name.
(define git-overwrites-untracked
  (and (bound? (matching (and git-existing (not (in :folder))) #paths))
       (loses :untracked :ignored (matching (and git-existing (not (in :folder))) #paths))))

; --ours and --theirs are the usual way to resolve a conflict, so with them a conflicted file is no loss.
(define git-loses-edits-to-paths
  (if (flag "ours" "theirs" "merge" "conflict") (loses :unstaged #paths) (loses :unstaged :conflicts #paths)))

; What is at stake depends on whether the operands are paths, a commit, or a commit and then paths.
(define git-checkout-loses
  (cond
    ((bound? #path-list) (loses :staged :unstaged :conflicts))
    ((bound? #paths)
     (if (bound? #names)
       (or (loses :staged :unstaged :conflicts #paths) git-overwrites-untracked)
       git-loses-edits-to-paths))
    ((and (not (flag "--")) (not (bound? #new)) (some? #names (and (not (in :unknown)) (or git-existing git-wildcard))))
     (cond
       ; `git checkout -f docs` may mean a branch called docs, which would reset every file.
       ((and (flag "force") (exact "checkout" (in :folder))) (loses :staged :unstaged :conflicts))
       ((flag "ours" "theirs" "merge" "conflict") (loses :unstaged #names))
       ((some? (first #names) (or git-existing git-wildcard)) (loses :unstaged :conflicts #names))
       (else (loses :staged :unstaged :conflicts (but-first #names)))))
    ((flag "force" "patch") (loses :staged :unstaged :conflicts))))

(define git-restore-loses
  (cond
    ((and (flag "staged") (not (flag "no-staged"))) (and (flag "worktree") (loses :staged :unstaged :conflicts #paths)))
    ((bound? #source) (or (loses :unstaged :conflicts #paths) git-overwrites-untracked))
    (else git-loses-edits-to-paths)))

; A scratch clone that the line itself makes holds nobody's work.
(define git-in-new-scratch (surely (here (and (in :temp) (in :missing) (not (in :remote))))))

(define-guard "git-discard" :deny
  "Discarding uncommitted changes with reset, checkout, switch, restore or rm"
  (advice "Set the changes aside with git stash instead, so that they can be brought back")
  (rule "git"
    (when (cond
            ((positional "reset")
             (cond
               ((flag "hard") (loses :staged :unstaged :conflicts))
               ((flag "merge") (loses :staged))))
            ((positional "checkout") git-checkout-loses)
            ((positional "restore") (and (or (bound? (all #paths #path-list)) (flag "patch")) git-restore-loses))
            ((positional "switch") (and (flag "force" "discard-changes") (loses :staged :unstaged :conflicts)))
            ((positional "rm")
             (and (flag "force")
                  (or (not (flag "cached")) (flag "no-cached"))
                  (not git-dry-run)
                  (loses :staged :unstaged #paths)))
            ((positional "read-tree")
             (and (flag "reset") (flag "u") (not git-dry-run) (loses :staged :unstaged :conflicts)))
            ((positional "checkout-index")
             (and (flag "force") (not (parameter "prefix" (regex "[^./]"))) (loses :unstaged #paths))))
      (unless git-in-new-scratch (stop "discards uncommitted changes"))))
  (check :deny "git reset --hard" "git reset HEAD~1 --hard" "git reset --har" "git -C src reset -q --hard origin/main"
               "git reset --merge" "git checkout -- ." "git checkout ." "git checkout src/edited.ts"
               "git checkout HEAD -- src/staged.ts" "git checkout main src" "git checkout '*.ts'" "git checkout -- :/"
               "git checkout -f" "git checkout -qf main" "git checkout -f docs" "git checkout --forc -b fix"
               "git checkout --theirs ." "git checkout -p" "git checkout --pathspec-from-file=a"
               "git checkout main -- src/new.ts" "git switch -f main" "git switch --discard main" "git restore ."
               "git restore -SW src/staged.ts" "git restore -s main src" "git rm -f src/edited.ts" "git rm -rf src"
               "git read-tree -u --reset HEAD" "git checkout-index -af" "git checkout-index -af --prefix=./"
               "echo a >> README.md && git checkout README.md" "git reset && git checkout -- src/staged.ts"
               "git rebase --exec 'git reset --hard' main" "git -c alias.a='!git reset --hard' a"
         :stop "git -C \"$DIR\" reset --hard" "git restore -- \"$FILE\""
               "git --git-dir=../a/.git --work-tree=../a reset --hard"
         :ask "npm run build && git checkout -- README.md" "GIT_WORK_TREE=../a git checkout -- docs"
              "export GIT_DIR=../a/.git; git restore docs" "git stash -u; git reset --hard origin/main"
              "git stash push -m a; git checkout -- ."
         :deny "git stash && git stash pop && git reset --hard" "git stash -- README.md && git reset --hard"
         :pass "git clone https://example.com/a /tmp/new && git -C /tmp/new reset --hard v1"
         :stop "git submodule foreach 'git reset --hard'"
         :pass "git reset" "git reset --soft HEAD~1" "git reset -- --hard" "git reset --keep HEAD~1" "git checkout main"
               "git checkout -b src" "git checkout src --" "git checkout \"$BRANCH\"" "git switch -c fix"
               "git checkout -- README.md" "git checkout -- src/staged.ts" "git checkout main -- docs"
               "git restore docs" "git restore --version" "git restore -h" "git restore --staged ."
               "git rm -f README.md" "git rm -rf --cached ." "git rm -rfn src" "git commit -m 'git reset --hard'"
               "git add -A && git commit -m a && git checkout main" "npm test && git checkout main"
               "git checkout main -- README.md; cat README.md; git checkout HEAD -- README.md"
               "git fetch && git add src && git commit -m a && git restore README.md")
  (check :pass "git add src/edited.ts && git commit -m a && git reset --hard"
               "git add src && git commit -m a && git clean -fd"
               "git -C src add . && git -C src commit -m a && git checkout -f"
               "git commit -m a src/edited.ts && git checkout -- ." "git stash push src/edited.ts && git restore ."
               "git restore '*.md'" "git stash push -- src && git restore ." "git stash -- src && git checkout -f"
         :deny "git add README.md && git commit -m a && git reset --hard"
               "git add src; git commit -m a; git reset --hard" "git add src/edited.ts && git reset --hard"
               "git add -u src && git commit -m a && git clean -fd"
               "git add -N src && git commit -m a && git reset --hard"
               "git commit -m a src/edited.ts && git reset --hard"
               "git add src/edited.ts && git commit -m a && git add src/new.ts && git reset --hard"
               "git add src && git reset -q && git commit -m a && git reset --hard"
               "git add src ':!src/edited.ts' && git commit -m a && git reset --hard"
               "git stash push README.md && git restore ." "git restore '*.ts'"
         :ask "cp src/edited.ts /tmp/a && git checkout src/edited.ts"))

(define-guard "other-vcs-discard" :ask
  "Discarding uncommitted work in Mercurial or Subversion"
  (advice "Look at what would be lost, and set it aside first")
  (rule "hg"
    (when (or (and (positional "revert") (flag "C" "no-backup"))
              (and (positional (or "update" "up" "checkout" "co")) (flag "C" "clean"))
              (and (positional (or "purge" "clean")) (not (surely (flag "p" "print")))))
      (stop "discards uncommitted work")))
  (rule "svn"
    (when (or (positional "revert") (and (positional "cleanup") (flag "remove-unversioned" "remove-ignored")))
      (stop "discards uncommitted work")))
  (check :ask "hg revert --all --no-backup" "hg update -C" "hg purge" "svn revert -R ."
              "svn cleanup --remove-unversioned"
         :pass "hg revert a" "hg update" "hg purge --print" "svn cleanup"))

(define-guard "git-clean" :deny
  "Deleting untracked files with git clean"
  (advice "List what would go with -n, and delete by name only the files that you made")
  (rule "git"
    (when (and (positional "clean")
               (or (flag "force" "interactive") (some? #setting (regex "(?i)^clean\\.requireforce=")))
               (not git-dry-run)
               (cond
                 ((flag "X") (loses :ignored (or #paths ".")))
                 ((flag "x") (loses :untracked :ignored (or #paths ".")))
                 (else (loses :untracked (or #paths ".")))))
      (stop "deletes files that git cannot bring back")))
  (check :deny "git clean -fd" "git clean -xdf data" "git clean -fX" "git clean --forc" "git clean -f -e -n"
               "git clean -fn --no-dry-run" "git -c clean.requireForce=false clean -d" "git stash && git clean -df"
               "touch docs/a && git clean -f docs"
         :pass "git clean -n" "git clean -fdn" "git clean -f --dry" "git clean -fd docs" "git clean -fdX dist"
               "git -C docs clean -fdx"))

(define-guard "git-stash-clear" :deny
  "Dropping every stash"
  (advice "Look at the stashes, and leave it to the user to drop them")
  (rule "git" (when (and (positional "stash" "clear") (loses :stashes)) (stop "deletes every stash")))
  (check :deny "git stash clear"
         :pass "git stash pop" "git stash -m clear" "git stash push -m clear"))

(define-guard "git-stash-drop" :ask
  "Dropping a stash"
  (advice "Look at what it holds first; git stash pop drops a stash only once it is applied")
  (rule "git" (when (and (positional "stash" "drop") (loses :stashes)) (stop "deletes a stash")))
  (check :ask "git stash drop" "git stash drop -q 'stash@{1}'" "git stash pop; git stash drop"
         :pass "git stash apply"))

(define git-pushes (and (positional "push") (not git-dry-run)))

(define-guard "git-force-push" :deny
  "Force and mirror pushes"
  (advice "Push with --force-with-lease, which refuses to overwrite commits that you have not seen"
          "git push --force-with-lease")
  (swap "-f --force" "--force-with-lease")
  (rule "git"
    (when git-pushes
      (cond
        ((or (flag "mirror") (some? #setting (regex "(?i)^remote\\..*\\.mirror(=(true|yes|on|1))?$")))
         (stop "overwrites and deletes the remote's branches to match this repository"))
        ((or (flag "force") (some? (operands) (regex "^\\+")) (some? #setting (regex "(?i)^remote\\..*\\.push=\\+")))
         (stop "overwrites commits on the remote, whoever made them")))))
  (check :deny "git push -f" "git push origin main --force" "git push -uf origin fix" "git push origin +main"
               "git push origin a +b:c" "git push origin \"+$BRANCH\"" "git push --mirror" "git push --mirr backup"
               "git push --force-with-lease --force" "git -c remote.origin.mirror=true push"
               "git push -f origin \"$(git branch --show-current)\"" "git push --force origin \"$BRANCH\""
               "git push -f $REMOTE $BRANCH"
         :pass "git push" "git push --force-with-lease origin fix"
               "git push --force-with-lease=fix:a1b2 --force-if-includes" "git push --force-w" "git push -nf"
               "git push --mirror --dry-run" "git push origin c++" "git push -o-f" "git push origin \"$BRANCH\""))

(define-guard "git-remote-delete" :ask
  "Deleting branches or tags on a remote"
  (advice "Check that the branch is merged, and leave deleting it to the user")
  (rule "git"
    (when (and git-pushes (or (flag "delete" "prune") (some? #refspecs (regex "^:."))))
      (stop "deletes branches or tags on the remote")))
  (check :ask "git push origin --delete fix" "git push -d origin v1" "git push origin :fix" "git push --prune origin"
              "git push --del origin a"
         :pass "git push origin HEAD:fix" "git push origin :" "git push -n origin :fix" "git fetch --prune"
               "git branch -dr origin/fix"))

(define-guard "git-branch-delete" :ask
  "Deleting a branch whether or not it is merged"
  (advice "Delete it with -d, which refuses if commits would be lost" "git branch -d fix")
  (swap "-D" "-d")
  (rule "git"
    (when (or (and (positional "branch") (or (flag "D") (and (flag "delete") (flag "force"))) (not (bound? #remotes)))
              (and (positional "update-ref") (flag "d") (some? (first #names) (regex "^(HEAD$|refs/(heads/|stash$))"))))
      (stop "deletes a branch even if its commits are nowhere else")))
  (check :ask "git branch -D fix" "git branch -df fix" "git branch --delete --force fix"
              "git branch | xargs git branch -D" "git update-ref -d refs/heads/fix"
         :pass "git branch -d fix" "git branch --merged | xargs git branch -d" "git branch -Dr origin/fix"
               "git update-ref -d refs/notes/a"))

(define-guard "git-worktree-remove" :ask
  "Removing a worktree or a submodule's files by force"
  (advice "Remove it without force, which refuses if it holds changes" "git worktree remove ../fix")
  (swap "-f --force")
  (rule "git"
    (when (and (or (positional "worktree" "remove") (positional "submodule" "deinit")) (flag "force"))
      (stop "deletes a checkout together with its uncommitted changes")))
  (tool "ExitWorktree"
    (when (and (input "action" "remove") (input "discard_changes" (not "false")))
      (stop "deletes a worktree together with its uncommitted changes and unmerged commits")))
  (check :ask "git worktree remove --force ../fix" "git worktree remove ../fix -ff" "git submodule deinit -f --all"
         :pass "git worktree prune" "git worktree add -f ../fix"))

(define-guard "git-rewrite-history" :ask
  "Rewriting a repository's whole history"
  (advice "Find the commits in question, and leave the rewrite to the user")
  (rule (or "git" "git-filter-repo" "bfg")
    (when (and (or (not (program "git"))
                   (positional (or "filter-branch" "filter-repo"))
                   (positional "lfs" "migrate" (or "import" "export")))
               (not git-dry-run))
      (stop "rewrites every commit that it touches")))
  (check :ask "git filter-branch --tree-filter 'rm -f a' HEAD" "git filter-repo --path a --invert-paths"
              "git-filter-repo --force" "bfg --delete-files a" "git lfs migrate import --everything"
         :pass "git filter-repo --analyze" "git filter-repo --version" "git lfs migrate info" "git rebase main"
               "git commit --amend"))

; An age of a week or more. git accepts almost any text as a date, so anything else may mean now.
(define git-long-ago
  (regex "^(never|false|[1-9]\\d*[. ](week|month|year)s?([. ]ago)?|([7-9]|[1-9]\\d+)[. ]days([. ]ago)?)$"))

(define-guard "git-expire" :ask
  "Expiring the reflog, or pruning the commits that only it could find"
  (advice "Let git expire old entries by itself")
  (rule "git"
    (when (and (or (positional "reflog" (or "expire" "delete" "drop"))
                   (positional "prune")
                   (and (positional "gc")
                        (or (some? #age (not git-long-ago)) (some? #setting (regex "(?i)^gc\\..*expire")))))
               (not git-dry-run))
      (stop "removes the means of recovering lost commits")))
  (check :ask "git reflog expire --expire=now --all" "git reflog delete 'HEAD@{1}'" "git gc --aggressive --prune=now"
              "git gc --prune=0" "git gc --prune=1.minute.ago" "git prune" "git -c gc.reflogExpire=now gc"
         :pass "git reflog" "git reflog expire -n --all" "git gc --prune=2.weeks.ago" "git prune -n"
               "git remote prune origin"))

(word-list :protected-branch "main" "master" "production" "release" (regex "^release/"))

(define on-protected-branch (fact? [:git/branch (in :protected-branch)]))

(define-guard "protected-branch" :ask
  "Commits and pushes to main, master, production and release"
  (off-unless)
  (advice "Work on a branch of your own")
  (rule "git"
    (cond
      ((positional (or "commit" "merge" "cherry-pick" "revert" "am"))
       (when (and (not (flag "dry-run" "abort" "quit" "ff-only")) on-protected-branch)
         (stop "commits to a protected branch")))
      (git-pushes (when (or (flag "all" "mirror")
                            (some? (capture "^\\+?(?:[^:]*:)?(?:refs/heads/)?(.+)$" #refspecs) (in :protected-branch))
                            (and (if (bound? #refspecs) (some? #refspecs (regex "^\\+?(HEAD|@)$")) (not (flag "tags")))
                                 on-protected-branch))
                    (stop "pushes to a protected branch")))))
  (check :ask "git push origin main" "git push origin HEAD:refs/heads/master" "git push --all"
              "git push origin fix:release/1.2" "git checkout main && git merge fix" "git switch main; git commit -m a"
              "git switch main && git push -u origin HEAD" "git switch main && git push"
              "git switch main && { git switch -c fix; git commit -m a; }"
         :pass "git commit -m a" "git push" "git push origin main:fix" "git push origin main-menu"
               "git push -n origin main" "git switch main && git switch -c fix && git commit -m a"
               "git switch main && git merge --ff-only origin/main" "git switch main && git push origin fix"
               "git switch main && git push --tags"))
