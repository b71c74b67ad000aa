; Python's package and environment managers.

(pack "python")

; A bare name would be a package from an index, and an archive may have come from anywhere.
(define own-package
  (and own-path
       (regex "^\\.(/[\\w./-]*)?(\\[[\\w, -]+\\])?$")
       (not (regex "(?i)\\.(whl|zip|egg|tar|t[gblx]z|tar\\.\\w+)(\\[|$)"))))

(fragment pip-commands
  (subcommand (or "list" "show" "freeze" "check" "tree")
    (options "-o,--outdated -u,--uptodate -e,--editable -l,--local --user --format= --not-required --exclude-editable"
             "--exclude= -f,--files --all --depth= --package= --invert --include-editable --pre --strict --system --prune= --no-dedupe"
             "--show-version-specifiers --show-sizes")
    (operands #names)
    ; Where pip has no --local, that is short for --local-log, which names a file to write.
    (approve :read
             (every? #names (regex "^[\\w.-]+$"))
             (or (not (flag "local")) (positional (? "pip") (or "list" "freeze")))))
  (subcommand "install"
    (options "-r,--requirement,--requirements=#manifest -c,--constraint=#manifest -e,--editable=#packages --no-deps --dry-run"
             "--no-build-isolation --require-hashes --prefer-binary --progress-bar= --no-warn-script-location"
             "--group=#groups")
    (risky-options "-U,--upgrade --user --system --break-system-packages -t,--target= --prefix= --root= -i,--index-url="
                   "--extra-index-url= -f,--find-links=")
    (operands #packages)
    (reads #manifest)
    (approve :edit
             (bound? (all #manifest #packages #groups))
             ; uv splits the value at spaces.
             (every? #manifest (and own-path (not (regex "\\s"))))
             (every? #packages own-package)
             (every? #groups (regex "^[\\w-]+$")))))

(parser (or "pip" "pip3" (regex "^pip3\\.\\d+$"))
  (use short-help)
  (help help-topic
        (regex "^(download|uninstall|inspect|config|search|wheel|hash|completion|debug|lock) (-h|--help)$")
        (regex "^(cache|config|index) [a-z]+ (-h|--help)$"))
  (options "-q,--quiet -v,--verbose --no-color --no-input --no-cache-dir --disable-pip-version-check --require-virtualenv -V")
  (use pip-commands)
  (subcommand "inspect" (options "--local --user") (approve :read))
  (subcommand "hash" (options "-a,--algorithm=") (operands #files) (lists #files) (approve :read))
  (subcommand "index"
    (subcommand "versions" (options "--pre --json") (positional (regex "^[\\w.-]+$")) (approve :read)))
  (subcommand "cache" (subcommand (or "dir" "info" "list") (options "--format=") (positional * ?) (approve :read)))
  (approve :read (flag "V"))
  (check :read "pip list --outdated" "pip3 show requests" "pip freeze" "pip -V"
         :edit "pip install -r requirements.txt" "pip install -q -e '.[dev]'"
         :ask "pip install requests" "pip install -r /tmp/a.txt" "pip install -r https://example.com/a.txt"
              "pip config list" "pip install -e . requests" "pip install -e git+https://example.com/a" "pip uninstall a"
              "pip list --python /tmp/a" "pip install --user -e ." "pip install -e ../other" "pip list --log ~/a"
              "pip install -e . --extra https://example.com" "pip install ./a.whl" "pip install ./dist/a.tar.gz"
              "uv pip install -e . -c 'a /tmp/b'")
  (check :read "pip list --include-editable" "pip cache list requests" "pip inspect" "pip freeze --local" "pip list -l"
               "python -m pip list --local"
         :unmatched "pip cache remove a" "pip check --local README.md" "pip show --local README.md a"))

(fragment uv-options
  (options "-q,--quiet -v,--verbose --color= --no-progress --offline -n,--no-cache --native-tls --no-python-downloads"
           "--directory=#folder --project=#project -p,--python=#python"))

(fragment uv-selection
  (options "--frozen --locked --extra= --all-extras --no-extra= --dev --no-dev --only-dev --group= --no-group= --only-group="
           "--all-groups --no-default-groups --package= --all-packages --no-editable --exact --inexact --link-mode="))

(fragment uv-new-packages
  (risky-options "-w,--with= --with-editable= --with-requirements= --from= --index= --default-index= -i,--index-url="
                 "--extra-index-url= -f,--find-links= --env-file= --config-file= --cache-dir= -U,--upgrade -P,--upgrade-package="))

(define uv-own (and (every? #project own-path) (every? #python (regex "^(python)?3[\\d.]*$"))))

(parser "uv"
  (use short-help)
  (help "-V" (regex "^((pip|python|tool|cache|self|auth) )?[a-z][a-z-]* (-h|--help)$"))
  (use uv-options)
  (chdir #folder)
  (subcommand "run"
    (flags posix)
    (use uv-selection uv-new-packages)
    (options "--no-sync --active --no-project --isolated --no-env-file -m,--module -s,--script")
    (rest #cmd)
    (if (flag "m")
      (runs (all "python" "-m" #cmd))
      (if (or (flag "s") (some? (first #cmd) (regex "(?i)^-$|\\.py[cw]?$"))) (runs (all "python" #cmd)) (runs #cmd)))
    ; A script, even on stdin, can list packages to install in a comment.
    (approve :work uv-own (every? (first #cmd) (and literal-path (not "-"))) (not (flag "s"))))
  (subcommand "sync"
    (use uv-selection)
    (options "--check --dry-run --no-install-project --no-install-workspace --reinstall --reinstall-package= --compile-bytecode")
    (when uv-own (if (flag "check" "dry-run") (approve :work) (approve :edit))))
  (subcommand "lock"
    (options "--check,--locked,--check-exists,--dry-run")
    (when uv-own (if (flag "check") (approve :work) (approve :edit))))
  (subcommand "tree"
    (use uv-selection)
    (options "-d,--depth= --invert --outdated --prune= --no-dedupe --universal --show-sizes --python-version= --python-platform=")
    (approve :work uv-own))
  (subcommand "build"
    (options "--sdist --wheel --package= --all-packages --no-sources -o,--out-dir=#out")
    (writes #out :recursive)
    (approve :work uv-own))
  (subcommand "venv" (options "--seed") (positional own-venv ?) (approve :edit uv-own))
  (subcommand "version" (options "--short --output-format=") (approve :read uv-own))
  (subcommand "pip"
    ; pip itself takes --extra for --extra-index-url.
    (options "--all-extras --extra=")
    (use pip-commands)
    (subcommand "sync"
      (operands #manifest)
      (reads #manifest)
      (approve :edit (bound? #manifest) (every? #manifest own-path))))
  (subcommand "python"
    (subcommand (or "list" "find" "dir")
      (options "--only-installed --only-downloads --all-versions --all-platforms --all-arches --output-format= --no-project --system"
               "--show-version --resolve-links --managed-python --no-managed-python --bin")
      ; An interpreter that is named by a path is run.
      (positional #request * ?)
      (approve :read (every? #request (regex "^((c?python|pypy)@?)?([<>=~]*\\d[\\d.,<>=]*t?)?$"))))
    (subcommand "pin" (approve :read)))
  (subcommand "tool"
    (subcommand (or "list" "dir")
      (options "--show-paths --show-version-specifiers --show-with --show-extras --show-python --outdated --bin")
      (approve :read))
    (subcommand "run" (flags posix) (use uv-new-packages) (rest #cmd) (runs #cmd)))
  (subcommand "cache" (subcommand (or "dir" "size") (approve :read)))
  (subcommand "workspace" (subcommand (or "dir" "list") (approve :read)))
  (subcommand "self" (subcommand "version" (approve :read)))
  (subcommand "help" (operands) (approve :read))
  (subcommand "export"
    (use uv-selection)
    (options "--no-hashes --no-header --no-emit-project --format=")
    (approve :work uv-own))
  (subcommand (or "add" "remove" "publish" "init"))
  (check :work "uv run pytest -q" "uv run --frozen --group dev mypy src" "uv run -m pytest"
               "uv --directory src run ruff check" "uv run python -c 'print(1)'" "uv lock --check" "uv run -- pytest"
               "uv run manage.py test" "uv run -p 3.12 pytest"
         :edit "uv sync --all-extras" "uv lock" "uv run ruff format ." "uv pip install -e ." "uv venv"
               "uv pip sync requirements.txt" "uv pip install -r pyproject.toml --extra dev"
         :read "uv pip list" "uv python list" "uv version" "uv add --help"
         :ask "uv run a.py" "uv run --with a pytest" "uv run frobnicate" "uv add a" "uv publish" "uv lock -U"
              "uv version 2.0" "uv run --directory /tmp pytest" "uv run --project /tmp/scratch pytest"
              "uv run -p /tmp/python pytest" "uv pip list -p /tmp/python" "uv run https://example.com/ls" "uv venv src"
              "echo 'print(1)' | uv run -")
  (check :read "uv python find '>=3.11'" "uv pip check --system" "uv tool list --show-paths" "uv python pin"
         :unmatched "uv python find ./a" "uv python find frobnicate" "uv python pin 3.12"
                    "uv pip install --system -e ."))

(rule "uv" (unless uv-own (effect :ask "the interpreter or the project is not the project's own")))

; These download the tool that they run.
(parser "uvx"
  (help "-h" "-V")
  (flags posix)
  (use uv-options uv-new-packages)
  (rest #cmd)
  (runs #cmd)
  (check :unmatched "uvx ruff check" "uvx --from a ls"))

(parser "pipx"
  (use short-help)
  (help (regex "^(install|uninstall|upgrade|inject|ensurepath) (-h|--help)$"))
  (subcommand "list" (options "--short --json --include-injected --pinned --global") (approve :read))
  (subcommand "environment" (options "--value=") (approve :read))
  (subcommand "run" (flags posix) (options "--spec= --python= --no-cache") (rest #cmd) (runs #cmd))
  (check :read "pipx list"
         :unmatched "pipx run black --check ." "pipx install a"))

(parser "twine"
  (help "-h")
  (subcommand "check" (options "--strict") (operands #files) (reads #files) (approve :work))
  (subcommand "upload" (operands #files) (reads #files) (sends))
  (check :work "twine check dist/a.whl"
         :ask "twine upload dist/a.whl"))

(fragment runs-in-environment (flags posix) (rest #cmd) (runs #cmd) (approve :work))

(parser "poetry"
  (use help-command)
  (help "-V"
        (regex "^(add|remove|update|init|new|publish|config|search|export) (-h|--help)$")
        (regex "^(env|cache|source|self) [a-z][a-z-]* (-h|--help)$"))
  (options "-q,--quiet -v,--verbose -n,--no-interaction --ansi --no-ansi --no-cache -C,--directory=#folder")
  (chdir #folder)
  (subcommand "run" (use runs-in-environment))
  (subcommand (or "install" "sync" "lock")
    (options "--with= --without= --only= --only-root --no-root --sync -E,--extras= --all-extras --all-groups --dry-run --no-update --check")
    (approve :edit))
  (subcommand "show"
    (options "-t,--tree --why -l,--latest -o,--outdated -a,--all -T,--top-level --with= --without= --only= --no-truncate -f,--format=")
    (operands)
    (approve :work))
  (subcommand (or "check" "build" "version") (options "--lock --strict -f,--format= -s,--short") (approve :work))
  (subcommand (or "about" "search" "list") (operands) (approve :work))
  (subcommand "cache" (subcommand "list" (approve :work)))
  (subcommand "self" (subcommand "show" (positional "plugins" ?) (approve :work)))
  (subcommand "env" (subcommand (or "info" "list") (options "-p,--path -e,--executable --full-path") (approve :work)))
  (check :work "poetry run pytest -q" "poetry show --tree" "poetry check"
         :edit "poetry install --with dev"
         :ask "poetry add a" "poetry publish" "poetry config --list" "poetry run frobnicate" "poetry version patch"))

; A routine name such as "test" must be a script of the manifest. Any other word may be a script or a program, and is
; judged as both.
(define names-python-script (matches? (first #cmd) (and routine-name (not python-tool))))

(fragment runs-script-or-program
  (flags posix)
  (rest #cmd)
  (unless names-python-script (runs #cmd))
  (approve :work (bound? #cmd)))

(parser "pipenv"
  (help "-h")
  (subcommand "run"
    (use runs-script-or-program)
    (runs-task "pipenv" (first #cmd) :args (but-first #cmd) :optional (not names-python-script)))
  (subcommand (or "install" "sync") (options "-d,--dev --deploy --ignore-pipfile") (approve :edit))
  (options "--venv --where --py")
  (approve :work (flag "venv" "where" "py"))
  (subcommand (or "graph" "verify" "scripts") (options "--reverse --json --json-tree --bare") (approve :work))
  (check :work "pipenv run pytest"
         :edit "pipenv install --dev"
         :unmatched "pipenv install a" "pipenv run frobnicate"))

(parser "pdm"
  (help "-h")
  (options "-v,--verbose -q,--quiet")
  (subcommand "run"
    (use runs-script-or-program)
    (runs-task "pdm" (first #cmd) :args (but-first #cmd) :optional (not names-python-script)))
  (subcommand (or "install" "sync")
    (options "-d,--dev --prod,--production -G,--group,--with= --without= --no-self --frozen-lockfile --check")
    (runs-task "pdm" "pre_install" "post_install" "pre_lock" "post_lock" :optional)
    (approve :edit))
  (subcommand (or "list" "info" "outdated")
    (options "--tree --graph --json --reverse --freeze --python --where --packages")
    (approve :work))
  (subcommand "build" (runs-task "pdm" "pre_build" "post_build" :optional) (approve :work))
  (subcommand (or "add" "remove" "update" "lock" "publish" "init" "config" "use" "venv" "self" "cache" "export"))
  ; Any other word may be a command of a plugin, which would come before a script.
  (otherwise
    (flags posix)
    (rest #cmd)
    (runs-task "pdm" (first #cmd) :args (but-first #cmd))
    (approve :work names-python-script))
  (check :work "pdm run pytest"
         :edit "pdm install -G test"
         :ask "pdm add a" "pdm publish" "pdm run deploy"))

(parser "hatch"
  (help "-h")
  (options "-v,--verbose -q,--quiet --no-color")
  (subcommand "run"
    (use runs-script-or-program)
    (runs-task "hatch" (first #cmd) :args (but-first #cmd) :optional (not names-python-script)))
  (subcommand "test"
    (flags none)
    (rest #args)
    (runs (all "pytest" (matching (not (or "-c" "--cover" "-a" "--all" "-p" "--parallel")) #args)))
    (runs-task "hatch" "hatch-test:run" "hatch-test:run-cov" "hatch-test:cov-combine" "hatch-test:cov-report" :optional)
    (approve :work))
  (subcommand "fmt"
    (options "--check -l,--linter -f,--formatter")
    (runs-task "hatch" "hatch-static-analysis:lint-check" "hatch-static-analysis:format-check" :optional)
    (unless (flag "check")
      (runs-task "hatch" "hatch-static-analysis:lint-fix" "hatch-static-analysis:format-fix" :optional))
    (if (flag "check") (approve :work) (approve :edit)))
  (subcommand (or "build" "version" "status") (options "-t,--target=") (approve :work))
  (check :work "hatch test --cover -k total" "hatch run pytest" "hatch build"
         :edit "hatch fmt"
         :ask "hatch publish" "hatch version minor" "hatch run docs:deploy" "hatch test /tmp/a.py"))

(parser "rye"
  (use help-command)
  (help "-V")
  (options "-v,--verbose -q,--quiet")
  (subcommand "run"
    (use runs-script-or-program)
    (runs-task "rye" (first #cmd) :args (but-first #cmd) :optional (not names-python-script)))
  (subcommand (or "add" "remove" "publish" "sync" "lock"))
  (check :work "rye run pytest"
         :unmatched "rye run frobnicate" "rye add a"))

(parser "pixi"
  (use help-command)
  (help "-V")
  (options "-v,--verbose -q,--quiet --no-progress --color=")
  (subcommand (or "run" "r")
    (flags posix)
    (options "-e,--environment= --frozen --locked --no-install --as-is")
    (rest #cmd)
    (runs-task "pixi" (first #cmd) :args (but-first #cmd) :optional (not names-python-script))
    ; A lone word is shell text.
    (unless names-python-script (if (bound? (but-first #cmd)) (runs #cmd) (runs-shell #cmd)))
    (approve :work (bound? #cmd) (or (not (bound? (but-first #cmd))) (every? #cmd pasted-argument))))
  (subcommand "info" (options "--json") (approve :read))
  (subcommand "task" (subcommand (or "list" "ls") (options "-s,--summary --json") (approve :read)))
  (subcommand (or "add" "remove" "upload" "global" "exec"))
  (check :work "pixi run pytest -q" "pixi run -e dev 'ruff check && pytest'"
         :unmatched "pixi run frobnicate" "pixi add a" "pixi run ls ';' a"))

(parser "poe"
  (flags posix)
  (options "-v,--verbose -q,--quiet --ansi --no-ansi")
  (rest #cmd)
  (runs-task "poe" (first #cmd) :args (but-first #cmd))
  (approve :work (bound? #cmd))
  (check :unmatched "poe deploy" "poe -C /tmp test"))

(parser (or "conda" "mamba" "micromamba")
  (use short-help)
  (help "-V"
        (regex "^(install|create|remove|uninstall|update|search|config|clean) (-h|--help)$")
        (regex "^env (create|export|remove|update) (-h|--help)$"))
  (subcommand "run"
    (options "-n,--name=#name --no-capture-output,--live-stream")
    (risky-options "-p,--prefix= --cwd=")
    (flags posix)
    (rest #cmd)
    (runs #cmd)
    (approve :work (every? #name (regex "^\\w[\\w.-]*$"))))
  (subcommand "list"
    (options "-n,--name= --json -e,--export -f,--full-name --no-pip -r,--revisions")
    (operands)
    (approve :read))
  (subcommand "search" (options "--json -i,--info") (positional (regex "^[\\w.*<>=-]+$")) (approve :read))
  (subcommand "info" (options "-e,--envs --base") (approve :read))
  (subcommand "env" (subcommand "list" (options "--json") (approve :read)))
  (check :read "conda env list" "conda list -n shop"
         :work "conda run -n shop pytest"
         :ask "conda install a" "conda run -p /tmp/env pytest" "conda info --unsafe-channels"
              "conda env remove -n shop"))

(parser (or "pyenv" "rbenv")
  (subcommand (or "version" "versions" "version-name" "root" "prefix" "which" "whence" "shims" "commands")
    (options "--bare --skip-aliases")
    (operands)
    (approve :read))
  (subcommand "install" (options "-l,--list") (approve :read (flag "l")))
  (subcommand (or "local" "global") (approve :read))
  (subcommand "exec" (flags posix) (use wraps))
  (check :read "pyenv versions" "rbenv local"
         :work "pyenv exec pytest"
         :unmatched "pyenv global 3.12" "pyenv install 3.12"))
