; The git subcommands for branches, tags, the reflog and worktrees.

(pack "git")

(fragment git-ref-listing
  (options "-l,--list --contains= --no-contains= --merged= --no-merged= --points-at= --sort= --format=#format --color[=] --no-color"
           "--column[=] --no-column -i,--ignore-case --omit-empty")
  (operands #names)
  (tidy))

; Without one of these, an operand is the name of something to create.
(define git-lists-refs
  (or (not (bound? #names)) (flag "list" "contains" "no-contains" "merged" "no-merged" "points-at")))

; Programs load code or serve files from folders with these names.
(define special-folder-name
  (regex "(?i)/(s?bin|lib\\w*|include|share|etc|go|node_modules|venv|vendor|applications|appdata|snap|public(_html)?|sites|www|html|htdocs|plugins|skills)$"))

(define holds-projects (and (in :above-project) (or (in :home) (not (in :system)))))

; A new folder in temp, next to the project or a folder above it, or in a folder of worktrees that lies there.
(define git-worktree-beside
  (and (here (in :project))
       (matches? (path-of #path)
                 (and (in :missing)
                      (regex "/\\w[\\w.+@-]*$")
                      (not special-folder-name)
                      (not (in :system :protected :secret :private :self :unknown))))
       (or (matches? (path-of #path) scratch)
           (matches? (folder-of (path-of #path)) holds-projects)
           (and (matches? (folder-of (path-of #path)) (regex "/[\\w.-]*(worktrees|-wt)$"))
                (matches? (folder-of (folder-of (path-of #path))) holds-projects)))))

(define git-prints-ref-names (matches? #format (regex "^%\\(refname(:short)?\\)$")))

(fragment git-refs
  (subcommand "branch"
    (use git-ref-listing)
    (options "-a,--all -r,--remotes,--remote#remotes -v,--verbose -q,--quiet --show-current --abbrev[=] --no-abbrev -d,--delete -m,--move -c,--copy"
             "-t,--track[=] --no-track -u,--set-upstream-to= --unset-upstream --create-reflog")
    (risky-options "-D -M -C -f,--force --edit-description")
    (when (and (flag "show-current") (only-flags "C" "no-pager" "show-current")) (prints (unknown :token)))
    (when (and git-prints-ref-names (only-flags "C" "format" "sort" "merged" "no-merged" "remotes" "all" "list"))
      (prints (unknown :token)))
    (when (surely (flag "move" "M"))
      (if (bound? (but-first (operands))) (sets-branch (unknown :token)) (sets-branch (operands))))
    (approve :read git-lists-refs (not (flag "delete" "move" "copy" "set-upstream-to" "unset-upstream")))
    (approve :edit)
    (check :read "git branch" "git branch -avv" "git branch --list 'fix-*'" "git branch -r --contains HEAD"
                 "git branch --merged" "for b in $(git branch --format='%(refname:short)'); do git log -1 $b; done"
           :edit "git branch fix" "git branch -v fix" "git branch -d fix" "git branch -m a b" "git branch -u origin/fix"
                 "git branch --unset-upstream"
           :unmatched "git branch -f main HEAD~3" "git branch -M main" "git branch --edit-description"))

  (subcommand "tag"
    (use git-ref-listing)
    (options "-n[=] -v,--verify -a,--annotate -m,--message= -F,--file=#in -s,--sign --no-sign -u,--local-user= --cleanup=")
    (risky-options "-d,--delete -f,--force")
    (reads #in)
    (unless (surely git-lists-refs) (makes-tags (first #names)))
    (approve :read (or git-lists-refs (flag "n" "verify")))
    (approve :edit)
    (check :read "git tag" "git tag -l 'v*' --sort=-v:refname" "git tag -n5"
           :edit "git tag v1" "git tag -a v1 -m a"
           :unmatched "git tag -d v1" "git tag -f v1"))

  (subcommand "symbolic-ref"
    (options "-q,--quiet --short")
    (positional *)
    (prints (unknown :token))
    (approve :read)
    (check :read "git symbolic-ref --short HEAD"
           :unmatched "git symbolic-ref HEAD refs/heads/a" "git symbolic-ref -d HEAD"))

  (subcommand "update-ref" (risky-options "-d -m= --no-deref --stdin") (operands #names))

  (subcommand "reflog"
    (use git-log-options)
    (approve :read)
    (subcommand (or "expire" "delete" "drop" "write")
      (risky-options "-n,--dry-run#dry-run --no-dry-run --expire= --expire-unreachable=")
      (operands)
      (tidy))
    (otherwise (use git-revisions-and-paths) (when git-log-shows-patches (use git-shows-content)) (approve :read))
    (check :read "git reflog" "git reflog -10" "git reflog show main --date=iso"
           :ask "git reflog --output=../a" "git reflog $A"))

  (subcommand "worktree"
    (tidy)
    (subcommand "list" (options "--porcelain -v,--verbose -z") (approve :read))
    (subcommand "add"
      (options "-b= -d,--detach --checkout --no-checkout --lock --reason= -q,--quiet --track --no-track --guess-remote")
      (risky-options "-f,--force -B=")
      (positional #path *)
      (positional * ?)
      (changes-tree)
      (when (surely git-worktree-beside) (checks-out #path :from (repository)) (approve :edit))
      (approve :edit
               (matches? (path-of (text #path "/file")) (and (in :project) (not (in :protected :unknown))))
               (not (some? (path-of (text #path (all "/bin" "/.bin"))) (in :tool-folder)))))
    ; git refuses a worktree that has changes, but deletes its ignored files, and forgets commits that are on no branch.
    (subcommand "remove"
      (risky-options "-f,--force")
      (positional #path *)
      (chdir #path)
      (approve :edit (here (in :worktree-root)) (fact? [:git/branch *]) (not (loses :ignored)))
      ; A path that starts in any other way may be the last part of some worktree's.
      (approve :edit
               (matches? #path (regex "^\\.{0,2}/"))
               (here (and (in :project) (in :missing) (not (in :worktree-root))))))
    (subcommand "prune" (options "-n,--dry-run#dry-run -v,--verbose") (approve :read git-dry-run) (approve :edit))
    (subcommand (or "lock" "unlock") (options "--reason=") (operands) (approve :edit))
    (subcommand (or "move" "repair") (operands) (changes-tree))
    (check :read "git worktree list --porcelain" "git worktree prune -n"
           :edit "git worktree add -b fix .worktrees/fix main" "git worktree add .claude/worktrees/fix"
                 "git worktree prune" "git worktree add ../fix" "git worktree add /tmp/fix main"
                 "git worktree add -b fix ../project-worktrees/fix" "git worktree remove ./.worktrees/gone"
                 "git worktree add ../fix && cd ../fix && git rebase main && echo a > notes.md && git commit -am a"
                 "git worktree add ../fix; git -C ../fix merge main; cat ../fix/README.md"
           :unmatched "git worktree add ../Documents" "git worktree add ../bin" "git worktree add ../.config"
                      "git worktree add ../node_modules" "git worktree add ../../fix"
                      "git worktree add ../Documents/fix" "git worktree add ../Documents; echo a > ../Documents/a"
                      "git -C ~/other worktree add ../fix" "git worktree add ../fix && echo a > ../fix/.claude/a"
                      "git worktree add ../fix && echo a > ../fix2/a" "git worktree add ../fix && cd ../fix && npm ci"
                      "git worktree add ../fix && cd ../fix && npx tsc"
                      "git worktree add ../fix && mv data ../fix && git worktree remove ../fix"
                      "git worktree remove fix" "git worktree add .claude/skills" "git worktree add .git/hooks/a"
                      "git worktree add .venv" "git worktree remove ../fix" "git worktree add -- \"$DIR\"")))
