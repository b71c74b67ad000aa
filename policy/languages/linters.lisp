; Linters and formatters for shell, configuration, schemas and prose, and the shell's test runners.

(pack "linters" "Linters and formatters for shell, configuration, schemas and prose")

(parser "shellcheck"
  (help "-V")
  (options "-a,--check-sourced -x,--external-sources -C,--color[=] -e,--exclude= -i,--include= -f,--format= -o,--enable= -s,--shell="
           "-S,--severity= -P,--source-path= -W,--wiki-link-count= --norc --rcfile=#config --list-optional -V")
  (use lints-paths)
  ; With -a it prints lines of any file that the script sources.
  (approve :work
           (or lints-own (every? #paths (or "-" own-or-scratch (and (regex "^[\\w./]") (in :project)))))
           (or (not (flag "a")) (every? #paths (and own-path (not "-")))))
  (check :work "shellcheck -x -S warning scripts/status.sh" "find scripts -name '*.sh' | xargs shellcheck"
         :ask "shellcheck .env" "shellcheck -ax /tmp/a.sh"))

(parser "shfmt"
  (help "-h")
  (style single-dash-long)
  (options "-w,--fix,--write -l,--list -d,--diff -s,--simplify -i,--indent= -ci,--case-indent -bn,--binary-next-line -p,--posix"
           "-sr,--space-redirects -fn,--func-next-line -kp,--keep-padding -ln,--language-dialect= -f,--find")
  (use fixing-linter)
  (check :work "shfmt -d -i 2 -ci scripts"
         :edit "shfmt -w scripts/status.sh"
         :unmatched "shfmt -w ~/a.sh"))

(parser "yamllint"
  (help "-h" "-v")
  (options "-c,--config-file=#config -d,--config-data= -f,--format= -s,--strict --no-warnings --list-files")
  (use linter)
  (check :work "yamllint -s ."
         :ask "yamllint ~/.config/a.yml"))

(parser "yamlfmt"
  (help "-h" "-help")
  (style single-dash-long)
  (options "-check,-lint,-dry -quiet -conf=#config")
  (use checking-formatter)
  (check :work "yamlfmt -lint ."
         :edit "yamlfmt docs"))

(parser "actionlint"
  (help "-h" "-help")
  (style single-dash-long)
  (options "-color -no-color -oneline -verbose -ignore= -format= -config-file=#config -version")
  (risky-options "-shellcheck= -pyflakes= -init-config")
  (use linter)
  (check :work "actionlint -oneline"
         :unmatched "actionlint -shellcheck /tmp/a"))

(parser "zizmor"
  (options "--offline -p,--pedantic --persona= --format= --min-severity= --min-confidence= -q,--quiet --no-progress -c,--config=#config")
  (use linter)
  (check :work "zizmor --offline ."
         :unmatched "zizmor --fix ."))

(parser (or "nixfmt" "nixpkgs-fmt" "alejandra")
  (options "-c,--check -q,--quiet -w,--width=")
  (use checking-formatter)
  (check :work "nixfmt --check flake.nix"
         :edit "alejandra ."
         :unmatched "nixfmt /etc/nixos/configuration.nix"))

(parser "statix"
  (options "-i,--ignore= -o,--format= -c,--config=#config")
  (subcommand "check" (use linter))
  (subcommand "fix" (options "--check,-d,--dry-run") (use checking-formatter))
  (check :work "statix check"
         :edit "statix fix"))

(parser "deadnix"
  (options "--fix,-e,--edit -f,--fail -q,--quiet -l,--no-lambda-arg -L,--no-lambda-pattern-names")
  (use fixing-linter)
  (check :work "deadnix --fail ."
         :edit "deadnix -e ."))

(parser "taplo"
  (use help-command)
  (help "-V")
  (options "-c,--config=#config --colors=")
  (subcommand (or "fmt" "format") (options "--check --diff") (use checking-formatter))
  (subcommand (or "lint" "check") (use linter))
  (check :work "taplo fmt --check"
         :edit "taplo fmt Cargo.toml"
         :unmatched "taplo lint --schema https://example.com/a"))

(parser "buf"
  (use help-command)
  (subcommand (or "lint" "build") (options "--error-format= --path=") (use linter))
  (subcommand "format" (options "--fix,-w,--write -d,--diff --exit-code") (use fixing-linter))
  (check :work "buf lint"
         :edit "buf format -w"
         :unmatched "buf push" "buf generate" "buf lint https://example.com/a.git"))

(parser "sqlfluff"
  (options "-d,--dialect= -r,--rules= -e,--exclude-rules= -p,--processes= --config=#config")
  (subcommand "lint" (options "-f,--format=") (use linter))
  (subcommand (or "fix" "format") (use lints-paths rewrites-paths))
  (check :work "sqlfluff lint -d postgres src"
         :edit "sqlfluff fix src"
         :unmatched "sqlfluff lint /tmp/a.sql"))

(parser "codespell"
  (help "-h")
  (options "--fix,-w,--write-changes -S,--skip= -L,--ignore-words-list= -I,--ignore-words=#config -q,--quiet-level= --count")
  (use fixing-linter)
  (check :work "codespell docs"
         :edit "codespell -w docs"))

(parser "typos"
  (help "-V")
  (options "--fix,-w,--write-changes --diff --format= --exclude= -c,--config=#config")
  (use fixing-linter)
  (check :work "typos"
         :edit "typos -w"))

(parser "vale"
  (options "--output=#format --minAlertLevel= --glob= --no-wrap --no-exit --config=#config")
  (use lints-paths)
  (approve :work lints-own
           (every? #format (or "line" "JSON" "CLI"))
           (not (positional (regex "^(sync|host-.*|install)$"))))
  (check :work "vale docs"
         :unmatched "vale sync"))

(parser (or "shellspec" "bats")
  (options "-j,--jobs= --format=#format --formatter=#format --tap --fail-fast --no-color --example= --tag= --filter= --recursive")
  (operands #paths)
  (approve :work (every? #paths own-path) (every? #format (regex "^[a-z]+$")))
  (check :work "shellspec spec/a_spec.sh" "bats --tap test"
         :unmatched "bats /tmp/a.bats" "shellspec --shell /tmp/a" "bats --formatter /tmp/a t"))
