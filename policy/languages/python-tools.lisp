; Python's test runners, linters and formatters.

(pack "python")

(parser (or "pytest" "py.test")
  (help "-h" "-V")
  (options "-k= -m= -x,--exitfirst --maxfail= -v,--verbose -q,--quiet --verbosity= -s --capture= -r= -l,--showlocals"
           "--no-showlocals --tb= --xfail-tb --show-capture= --full-trace --color= --code-highlight= --no-header --no-summary"
           "--lf,--last-failed --ff,--failed-first --nf,--new-first --lfnf,--last-failed-no-failures= --sw,--stepwise"
           "--sw-skip,--stepwise-skip --cache-clear --cache-show --runxfail --durations= --durations-min= --markers"
           "--fixtures --fixtures-per-test --strict --strict-config --strict-markers --co,--collect-only --noconftest"
           "--disable-warnings,--disable-pytest-warnings --disable-plugin-autoload --ignore= --ignore-glob= --deselect="
           "--continue-on-collection-errors --import-mode= --doctest-modules --doctest-glob= --assert= --setup-only"
           "--setup-show --setup-plan --log-level= --log-cli-level= --log-format= --log-cli-format= -V,--version -h,--help"
           "-W,--pythonwarnings=#warning -p=#plugin -o,--override-ini=#setting -c,--config-file=#config --rootdir=#paths"
           "--confcutdir=#paths --junitxml,--junit-xml=#out --log-file=#out --html=#out --self-contained-html"
           "--report-log=#out --json-report --json-report-file=#out --basetemp=#emptied"
           "--cov[=] --no-cov --cov-report=#report --cov-branch --cov-append --cov-fail-under= --cov-context= --cov-config=#config"
           "--no-cov-on-fail -n,--numprocesses= --dist= --maxprocesses= --timeout= --timeout-method= --reruns= --reruns-delay="
           "--count= --asyncio-mode= --reuse-db --create-db --nomigrations,--no-migrations --randomly-seed= --random-order"
           "--hypothesis-profile= --hypothesis-seed= --hypothesis-show-statistics --benchmark-skip --benchmark-disable"
           "--benchmark-only --testmon --instafail --snapshot-update --forked --runslow --run-slow --disable-socket --ds=#settings"
           "--benchmark-min-rounds= --benchmark-sort= --benchmark-columns= --only-rerun= --random-order-seed= --headed"
           "--no-fold-skipped --force-short-summary --doctest-continue-on-failure --log-disable= --max-worker-restart=")
  (risky-options "--pdb --pdbcls= --trace --pastebin= --pyargs --tx= --debug[=]")
  (operands #paths)
  (use writes-product)
  (writes (capture "^(?!term)[\\w-]+:(.+)" #report))
  (deletes #emptied :recursive)
  (when (and (every? #paths own-path)
             (every? #config (or own-path "/dev/null"))
             (every? #warning (or python-warning (regex "^\\w+::pytest\\.\\w+$")))
             (every? #settings django-settings)
             (every? #plugin (regex "^(no:[\\w.-]+|xdist|asyncio|anyio|pytest_\\w+(\\.plugin)?)$"))
             (every? #setting
                     (regex "^(addopts=|(log_cli|log_cli_level|log_level|asyncio_mode|timeout|xfail_strict|console_output_style)=\\w*)$")))
    (if (or (flag "snapshot-update") (and (flag "log-file") (flag "log-format"))) (approve :edit) (approve :work)))
  (check :work "pytest" "pytest -xvs tests/test_a.py::test_b -k 'a and b' --tb=short"
               "pytest -p no:cacheprovider -o addopts="
               "pytest --cov=src --cov-report=term-missing:skip-covered -n auto" "pytest --junitxml=/tmp/a.xml"
         :edit "pytest --snapshot-update" "pytest --log-file=dist/test_a.py --log-format='import a'"
         :ask "pytest /tmp/test_a.py" "pytest -p evil" "pytest --basetemp=src" "pytest --pastebin=all" "pytest @args"
              "pytest -c /tmp/a.ini" "pytest --cov-report=html:/etc/a" "pytest -o addopts=--pdb" "cd /tmp && pytest"
              "pytest \"$X\"" "pytest --junitxml ~/a"))

(parser "coverage"
  (help "-h")
  (flags posix)
  (subcommand "run"
    (flags posix)
    (options "-m,--module=*#module -a,--append --branch -p,--parallel-mode --source= --include= --omit= --context="
             "--concurrency= --rcfile=#config --data-file=#out")
    (positional #file * ?)
    (rest #args)
    (use writes-product)
    (use python-target)
    (approve :work (every? (all #file #config) own-path)))
  (subcommand (or "report" "html" "xml" "json" "lcov" "erase" "combine")
    (options "-m,--show-missing --skip-covered --no-skip-covered --skip-empty --fail-under= --include= --omit= --sort= --format="
             "--precision= -i,--ignore-errors -q,--quiet --pretty-print --keep --rcfile=#config -o=#out -d,--directory=#folder")
    (operands #paths)
    (use writes-product)
    (writes #folder :recursive)
    (approve :work (every? (all #paths #config) own-path)))
  (check :work "coverage run -m pytest -q" "coverage report -m" "coverage run manage.py test"
         :unmatched "coverage run a.py" "coverage xml -o ~/a" "coverage run -m pytest --pdb"))

; Making an environment or a session installs packages, so only one with a routine name is approved.
(define routine-session
  (regex "(?i)^((py(py)?[\\d.]*|\\d[\\d.]*|tests?|unit|lint|type|types|typing|type-?check|mypy|pyright|flake8|pylint|check|cov|coverage|docs|django\\d*)([,-]|$)([\\d.]+([,-]|$))?)+$"))

(parser "tox"
  (help "-h")
  (flags (until "--"))
  (options "-e=#sessions -q,--quiet -v,--verbose -r,--recreate -l,--listenvs -a,--listenvs-all --notest --skip-pkg-install"
           "-p,--parallel --skip-missing-interpreters")
  (positional #verb (or "run" "r" "run-parallel" "p" "list" "l") ?)
  (positional (regex "^(auto|all|\\d+)$") ?)
  (rest #args)
  (when (bound? #args) (runs (all "pytest" #args)))
  (unless (or (flag "l" "a" "notest") (matches? #verb (or "list" "l")))
    (runs-task "tox" (or #sessions "") :args #args :optional))
  (approve :work (every? #sessions routine-session))
  (check :work "tox" "tox -e py312,lint" "tox run -e py -- -k total"
         :unmatched "tox -e release" "tox -e lint,publish" "tox exec -- ls" "tox -x testenv.commands=a"
                    "tox -- /tmp/a.py"))

(parser "nox"
  (help "-h")
  (flags (until "--"))
  (options "-s,-e,--session,--sessions=#sessions -l,--list -r,--reuse-existing-virtualenvs -R -x,--stop-on-first-error -v,--verbose")
  (operands #sessions)
  (rest #args)
  (when (bound? #args) (runs (all "pytest" #args)))
  (unless (flag "l") (runs-task "nox" #sessions :args #args))
  (approve :work (bound? #sessions) (every? #sessions routine-session))
  (approve :work (flag "l"))
  (check :work "nox -s tests-3.12 lint" "nox -l"
         :unmatched "nox" "nox -s lint release" "nox -f /tmp/a.py -s tests"))

(parser "ruff"
  (use help-command)
  (help "-V")
  (options "-q,--quiet -v,--verbose -s,--silent --isolated --config=#config -n,--no-cache --preview --no-preview --target-version="
           "--exclude= --extend-exclude= --force-exclude --respect-gitignore --no-respect-gitignore --line-length="
           "--stdin-filename= --output-format= --color=")
  (subcommand "check"
    (options "--fix,--fix-only,--add-noqa --unsafe-fixes --no-unsafe-fixes --no-fix --show-fixes --diff --select= --ignore="
             "--extend-select= --extend-ignore= --per-file-ignores= --fixable= --unfixable= --ignore-noqa --statistics"
             "--show-source --show-files --show-settings -e,--exit-zero --exit-non-zero-on-fix -o,--output-file=#out")
    (use writes-product)
    (use fixing-linter))
  (subcommand "format" (options "--check,--diff --range=") (use checking-formatter))
  (subcommand (or "rule" "linter" "version" "config" "help") (options "--all") (operands) (approve :read))
  (subcommand "clean" (approve :work))
  (check :work "ruff check ." "ruff check --select E,F src --output-format=concise" "ruff format --check ."
         :edit "ruff check --fix ." "ruff format" "ruff format src/a.py"
         :read "ruff rule E501"
         :ask "ruff format ~/Documents" "ruff check .env" "ruff check -o ~/a" "ruff format .git/hooks/pre-commit"
              "ruff server" "ruff check --config 'fix = true'"))

(rule "ruff" (when (parameter "config" (regex "=")) (effect :ask "a setting can turn fixing on or move the cache")))

(parser "mypy"
  (help "-h" "-V")
  (options "--strict --pretty --no-pretty --ignore-missing-imports --follow-imports= --python-version= --platform= --exclude="
           "-p,--package= -m,--module= --config-file=#config --cache-dir=#cache --no-incremental --incremental --show-error-*"
           "--hide-error-* --show-column-numbers --show-traceback --show-absolute-path --no-error-summary --no-color-output"
           "--warn-* --no-warn-* --allow-* --disallow-* --check-untyped-defs --no-implicit-optional --no-implicit-reexport"
           "--local-partial-types --implicit-optional --implicit-reexport --cache-fine-grained --sqlite-cache --scripts-are-modules"
           "--strict-equality --no-strict-optional --extra-checks --enable-error-code= --disable-error-code="
           "--namespace-packages --explicit-package-bases --no-site-packages -v,--verbose -O,--output= --junit-xml=#out")
  (risky-options "--install-types --python-executable= --custom-typeshed-dir= --pdb")
  (writes #out)
  (writes #cache :recursive)
  (use linter)
  (check :work "mypy --strict src" "mypy -p shop --disallow-untyped-defs" "mypy --cache-dir=/dev/null ."
         :unmatched "mypy --install-types" "mypy --python-executable /tmp/a ." "mypy --config-file /tmp/a.ini ."))

(parser (or "pyright" "basedpyright")
  (help "-h")
  (options "-p,--project=#config --outputjson --level= --warnings --stats --verbose --skipunannotated --pythonversion="
           "--pythonplatform= --dependencies --ignoreexternal --verifytypes=")
  (risky-options "--pythonpath= --venvpath= --createstub=")
  (use linter)
  (check :work "pyright src"
         :unmatched "pyright --pythonpath /tmp/a"))

(parser (or "ty" "pyrefly")
  (use help-command)
  (help "-V")
  (subcommand "check"
    (options "--project=#config --python-version= --python-platform= --output-format= --error= --warn= --ignore= --exclude="
             "--error-on-warning --exit-zero --color= -q,--quiet -v,--verbose")
    (use linter))
  (subcommand "version" (approve :read))
  (check :work "ty check src"
         :unmatched "ty server"))

(parser "black"
  (help "-h")
  (options "--check,--diff -l,--line-length= -t,--target-version= -S,--skip-string-normalization -C,--skip-magic-trailing-comma"
           "--preview --fast --safe --color --no-color -q,--quiet -v,--verbose --include= --exclude= --extend-exclude="
           "--force-exclude= --config=#config")
  (use checking-formatter)
  (check :work "black --check ."
         :edit "black -l 100 src"
         :unmatched "black ~/Documents"))

(parser "isort"
  (help "-h")
  (options "--check,--check-only,-c,--diff,--df --profile= -l,--line-length= -q,--quiet -v,--verbose -s,--skip= --skip-glob="
           "--gitignore,--skip-gitignore --atomic --settings-path,--settings-file=#config")
  (use checking-formatter)
  (check :work "isort --check-only --diff ."
         :edit "isort --profile black src"))

(parser (or "autopep8" "autoflake" "yapf")
  (options "--fix,-i,--in-place -r,--recursive -d,--diff -a,--aggressive --check --max-line-length= --exclude="
           "--remove-all-unused-imports --remove-unused-variables")
  (use fixing-linter)
  (check :work "yapf -d src/a.py"
         :edit "autoflake -i -r --remove-all-unused-imports src"))

(parser (or "flake8" "pycodestyle" "pyflakes" "pydocstyle")
  (help "-h")
  (options "--select= --ignore= --extend-select= --extend-ignore= --exclude= --extend-exclude= --per-file-ignores= --count"
           "--max-line-length= --max-complexity= --statistics --show-source --exit-zero --isolated --convention= -j,--jobs= --format="
           "-q,--quiet -v,--verbose --config=#config --output-file=#out")
  (writes #out)
  (use linter)
  (check :work "flake8 src --max-line-length=100"
         :unmatched "flake8 --config /tmp/a" "flake8 --output-file ~/a"))

(parser "pylint"
  (help "-h")
  (options "-d,--disable= -e,--enable= -E,--errors-only -j,--jobs= -s,--score= -r,--reports= --fail-under= --fail-on= --ignore="
           "--ignore-paths= --ignore-patterns= --recursive= --max-line-length= --exit-zero --rcfile=#config --output=#out"
           "-f,--output-format=#format")
  (risky-options "--init-hook= --load-plugins= --evaluation=")
  (writes #out)
  (use lints-paths)
  (approve :work lints-own (every? #format (regex "^\\w+$")))
  (check :work "pylint -E src"
         :unmatched "pylint --init-hook 'import a' src" "pylint -f json:/etc/a src"))

(parser "bandit"
  (help "-h")
  (options "-r,--recursive -l -i -q,--quiet -v,--verbose -f,--format= -s,--skip= -t,--tests= -x,--exclude= --severity-level="
           "--confidence-level= --exit-zero -c,--configfile=#config -o,--output=#out")
  (writes #out)
  (use linter)
  (check :work "bandit -r src -ll"
         :unmatched "bandit -r ~"))

(parser "vulture"
  (options "--min-confidence= --exclude= --ignore-names= --ignore-decorators= --sort-by-size --config=#config")
  (use linter)
  (check :work "vulture src --min-confidence 80"))

(parser (or "lint-imports" "deptry" "pipdeptree" "pip-audit")
  (options "--verbose --no-cache --json --reverse --strict --local --packages= --config=#config")
  (operands #paths)
  (approve :work lints-own)
  (check :work "deptry ." "pip-audit --strict"
         :unmatched "pip-audit --fix" "pipdeptree --python /tmp/a"))

(parser "sphinx-build"
  (help "-h")
  (options "-b,--builder=#builder -W,--fail-on-warning --keep-going -n,--nitpicky -q,--quiet -E,--fresh-env -a -T -j,--jobs=")
  (positional #source own-path)
  (positional #out *)
  (writes #out :recursive)
  (approve :work (every? #builder (or "html" "dirhtml" "text" "man" "doctest" "dummy")))
  (check :work "sphinx-build -W -b html docs dist/html"
         :unmatched "sphinx-build /tmp/scratch dist" "sphinx-build docs ~/a"))

(parser "mkdocs"
  (help "-h")
  (subcommand "build"
    (options "-s,--strict -q,--quiet -v,--verbose -c,--clean -f,--config-file=#config")
    (approve :work lints-own))
  (check :work "mkdocs build --strict"
         :unmatched "mkdocs gh-deploy" "mkdocs build -d src" "mkdocs build -f /tmp/a.yml"))
