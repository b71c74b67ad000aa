; The git subcommands that check, pack or rewrite a whole repository, and those that start other tools.

(pack "git")

(fragment git-filter-repo
  (risky-options "--analyze,--dry-run,--version,--help,-h#dry-run -f,--force --path= --invert-paths --replace-text=")
  (operands)
  (changes-tree))

(fragment git-upkeep
  (subcommand "fsck"
    (options "--full --strict --unreachable --dangling --no-dangling --no-reflogs --connectivity-only --name-objects --root --tags"
             "--cache --progress --no-progress -v,--verbose")
    (operands)
    (approve :read)
    (check :read "git fsck --no-reflogs --unreachable"
           :unmatched "git fsck --lost-found"))

  (subcommand "gc" (risky-options "--prune[=#age] --no-prune --aggressive --auto -q,--quiet") (tidy))

  (subcommand "prune"
    (options "-n,--dry-run#dry-run -v,--verbose --expire=")
    (risky-options "--no-dry-run")
    (tidy)
    (approve :read git-dry-run)
    (check :read "git prune -n"
           :unmatched "git gc"))

  (subcommand (or "init" "repack" "maintenance" "subtree" "mergetool") (operands) (changes-tree))

  (subcommand "replace"
    (options "-l,--list --format=")
    (operands #names)
    (if (or (flag "list") (not (bound? #names))) (approve :read) (changes-tree))
    (check :read "git replace -l"
           :unmatched "git replace a b" "git replace --convert-graft-file"))

  (subcommand "rerere"
    (operands #verb)
    (unless (matches? #verb (or "status" "remaining" "diff")) (changes-tree))
    (when (matches? #verb "diff") (reads "." :recursive :tracked))
    (approve :read (matches? #verb (or "status" "remaining" "diff")))
    (check :read "git rerere status" "git rerere diff"
           :unmatched "git rerere" "git rerere clear"))

  (subcommand "bundle"
    (subcommand (or "verify" "list-heads") (options "-q,--quiet") (operands #files) (lists #files) (approve :read))
    (subcommand "create"
      (options "-q,--quiet --all --branches --tags")
      (positional #out *)
      (operands)
      (reads "." :recursive :tracked)
      (writes #out)
      (approve :read))
    (check :read "git bundle verify /tmp/a"
           :work "git bundle create /tmp/a --all"
           :unmatched "git bundle create ~/a --all"))

  (subcommand "difftool" (risky-options "-x,--extcmd=#cmd") (operands) (runs-shell #cmd))

  (subcommand "filter-branch"
    (risky-options "--setup,--env-filter,--tree-filter,--index-filter,--parent-filter,--msg-filter,--commit-filter=#cmd"
                   "--tag-name-filter=#cmd --subdirectory-filter= -f,--force")
    (operands)
    (runs-shell #cmd :each :in (text (temp) "/" (unknown :name)))
    (changes-tree))

  (subcommand "filter-repo" (use git-filter-repo)))

(parser (or "git-filter-repo" "bfg") (use git-filter-repo))
