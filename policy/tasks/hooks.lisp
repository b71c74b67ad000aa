; Runners of git hooks. The hooks often fix what they find, so running them is an edit.

(pack "runners")

(parser (or "pre-commit" "prek")
  (help "-h" "-V" (regex "^(run|install|uninstall|autoupdate|clean|gc) (-h|--help)$"))
  (options "--color= -v,--verbose -q,--quiet --no-progress -c,--config=#loads -a,--all-files")
  (approve :edit (every? #loads js-module))
  (subcommand "run"
    (options "--files -d,--directory=#files --show-diff-on-failure --fail-fast -s,--from-ref,--source=#revision"
             "-o,--to-ref,--origin=#revision --last-commit --skip= --hook-stage,--stage=#stage")
    (operands #files)
    (approve :edit js-contained (every? #stage (regex "^(pre-)?(commit|push)$"))))
  (subcommand (or "validate-config" "validate-manifest" "sample-config") (operands #files) (approve :read js-contained))
  ; It clones the hooks' repositories.
  (subcommand "list" (operands #files) (approve :work js-contained))
  (subcommand (or "install" "uninstall" "autoupdate" "try-repo" "clean" "gc"))
  (check :read "pre-commit validate-config"
         :work "prek list"
         :edit "prek" "pre-commit run --all-files" "prek run ruff --files src/main.ts README.md"
         :unmatched "pre-commit install" "pre-commit try-repo https://example.com/a" "pre-commit run -c /tmp/a.yaml"
                    "pre-commit run --hook-stage manual" "prek run --files ~/Documents/notes.txt"))

(parser "lefthook"
  (help "-h")
  (options "-v,--verbose --no-tty --colors=")
  (subcommand "run"
    (options "--all-files --file=#files --command,--commands= --job,--jobs= --tag= -f,--force --no-auto-install")
    (positional #hook *)
    (approve :edit js-contained
             (every? #files pasted-argument)
             (matches? #hook (or "pre-commit" "pre-push" routine-name))))
  (subcommand (or "validate" "dump" "version") (approve :read))
  (check :read "lefthook dump"
         :edit "lefthook run pre-commit --all-files"
         :unmatched "lefthook install" "lefthook run deploy"))

(parser "lint-staged"
  (options "-c,--config=#loads -p,--concurrent= -q,--quiet -v,--verbose -d,--debug -r,--relative --allow-empty")
  (approve :edit (every? #loads js-module))
  (check :edit "lint-staged --verbose"
         :unmatched "lint-staged -c -" "lint-staged --no-stash"))
