; The git subcommands that make commits.

(pack "git")

; --no-verify skips the checks that the project asks for, which is for a person to decide.
(fragment git-commit-options
  (options "-q,--quiet -v,--verbose --signoff --no-signoff -S,--gpg-sign[=] --no-gpg-sign -e,--edit --no-edit --cleanup= --verify")
  (risky-options "--no-verify"))

(fragment git-merge-options
  (use git-commit-options)
  (options "--continue --abort --quit --strategy=#strategy -X,--strategy-option= --rerere-autoupdate --no-rerere-autoupdate")
  (operands #names)
  (changes-tree))

; Git runs any other strategy as a program, git-merge-NAME.
(define git-own-strategy (every? #strategy (or "ort" "recursive" "resolve" "octopus" "ours" "subtree")))

; With paths, or as a dry run, a commit leaves some of what is staged where it is.
(define git-commits-index
  (and (exact "commit")
       (only-flags "C" "m" "F" "a" "q" "v" "s" "n" "S" "amend" "no-edit" "no-verify" "signoff" "no-gpg-sign" "author"
                   "date" "allow-empty")))

(define git-commits-paths
  (surely (and (bound? (operands))
               (only-flags "C" "m" "F" "q" "o" "amend" "no-edit")
               (every? (operands) git-literal-path))))

(fragment git-commits
  (subcommand "commit"
    (use git-commit-options git-path-list)
    (options "-m,--message= -F,--file=#in -t,--template=#in -a,--all --amend --allow-empty --allow-empty-message --author= --date="
             "-C,--reuse-message= -c,--reedit-message= --fixup= --squash= --reset-author --trailer= -s -i,--include -o,--only"
             "--dry-run#dry-run --short --porcelain --long --branch --status --no-status -u,--untracked-files[=] -z,--null")
    (risky-options "-n")
    (operands)
    (reads #in)
    (if git-commits-paths
      (tidy :saves :only (operands))
      (tidy :commits git-commits-index :saves (and git-commits-index (flag "all"))))
    (approve :edit)
    (check :edit "git commit -m 'Add a'" "git commit -am a" "git commit --amend --no-edit" "git commit -m \"$MESSAGE\""
                 "git commit -F - <<< a" "git commit --fixup HEAD~1 src/edited.ts"
           :ask "git commit --no-verify -m a" "git commit -nm a" "git commit -F .env" "git commit -m \"$(cat .env)\""))

  (subcommand "merge"
    (use git-merge-options)
    (options "-s=#strategy -m,--message= -F,--file=#in --ff --no-ff --ff-only --squash --no-squash --commit --no-commit -n,--no-stat"
             "--stat --log[=] --no-log --autostash --no-autostash --allow-unrelated-histories --progress --no-progress")
    (reads #in)
    (unless (flag "squash" "no-commit") (tidy))
    (approve :edit git-own-strategy)
    (check :edit "git merge --no-ff -m a fix" "git merge origin/main --no-edit" "git merge --abort"
                 "git merge -X theirs fix"
           :unmatched "git merge -s mine fix" "git merge --no-verify fix"))

  (subcommand "rebase"
    (use git-merge-options)
    (options "-s=#strategy --onto= --keep-base --root -i,--interactive --autosquash --no-autosquash --autostash --no-autostash"
             "-r,--rebase-merges[=] --update-refs --no-update-refs --fork-point --no-fork-point -f,--force-rebase,--no-ff -m,--merge"
             "--empty= --keep-empty --no-keep-empty --reapply-cherry-picks --committer-date-is-author-date --reset-author-date"
             "--ignore-whitespace --whitespace= --stat -n,--no-stat --show-current-patch")
    (risky-options "-x,--exec=#cmd --skip --edit-todo")
    (runs-shell #cmd :each :in (repository))
    (tidy)
    (sets-branch (but-first #names))
    (when (surely (flag "root")) (sets-branch #names))
    (approve :edit git-own-strategy)
    (check :edit "git rebase origin/main" "git rebase --onto main a b" "GIT_EDITOR=true git rebase --continue"
                 "git rebase --abort"
           :unmatched "git rebase --exec 'npm publish' main" "git rebase -x ls main" "git rebase --exe=ls main"
                      "git rebase --skip"))

  (subcommand (or "cherry-pick" "revert")
    (use git-merge-options)
    (options "-n,--no-commit -x -s -m,--mainline= --ff --allow-empty --allow-empty-message --keep-redundant-commits --empty= --reference")
    (risky-options "--skip")
    (unless (flag "no-commit") (tidy))
    (approve :edit git-own-strategy)
    (check :edit "git cherry-pick -x a1b2c3d" "git revert --no-edit HEAD"
           :unmatched "git cherry-pick --strategy=mine a"))

  (subcommand "am"
    (options "-3,--3way -s,--signoff -q,--quiet --continue --abort --quit --show-current-patch[=]")
    (operands #patches)
    (reads #patches)
    (changes-tree)
    (approve :edit (flag "continue" "abort" "quit") (not (bound? #patches)))
    (check :edit "git am --abort"
           :unmatched "git am /tmp/a.patch"))

  (subcommand "bisect"
    (subcommand (or "log" "terms") (approve :read))
    (subcommand (or "start" "good" "bad" "old" "new" "skip" "reset")
      (options "--no-checkout --first-parent")
      (operands)
      (changes-tree)
      (tidy)
      (approve :edit))
    ; The command runs in other commits, where its script may differ from the one that was judged.
    (subcommand "run" (flags none) (rest #cmd) (changes-tree) (runs #cmd) (approve :edit))
    (check :read "git bisect log"
           :edit "git bisect start HEAD v1" "git bisect run grep -q a README.md"
           :unmatched "git bisect run frobnicate" "git bisect visualize ./a"))

  (subcommand "notes"
    (options "--ref=")
    (tidy)
    (approve :read)
    (subcommand (or "list" "show" "get-ref") (operands) (approve :read))
    (subcommand (or "add" "append") (options "-m,--message= -F,--file=#in") (operands) (reads #in) (approve :edit))
    (check :read "git notes show HEAD"
           :edit "git notes add -m a"
           :unmatched "git notes remove" "git notes add -f -m a")))
