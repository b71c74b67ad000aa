; The Python interpreter, its standard modules and Django's commands.

(pack "python" "Python, its package managers, test runners and linters")

(define python-tool
  (or "pytest" "mypy" "ruff" "pip" "black" "isort" "flake8" "pylint" "pyright" "basedpyright" "ty" "coverage" "tox"
      "nox" "uv" "poetry" "pipenv" "pdm" "hatch" "pyflakes" "pycodestyle" "pydocstyle" "bandit" "vulture" "yamllint"
      "twine" "pipx" "alembic" "mkdocs" "deptry" "pipdeptree"))

(define python-module (or "unittest" "doctest" "json.tool" "py_compile" "compileall" "venv" "build" "django"))

; A warning's category may name a module, which is then imported.
(define python-warning (regex "^\\w+(:[^:]*(:\\w*(:[\\w.]*)?)?)?$"))

; The module is imported, and says which database the tests use.
(define django-settings
  (and (regex "^[\\w.]*(settings|conf)[\\w.]*$") (not outward-name) (not (regex "(?i)prod|stag"))))

; Runs #module, or else #file with #args.
(fragment python-target
  (if (some? (first #module) python-tool)
    (runs #module)
    (if (some? (first #module) python-module)
      (runs (all (text "python -m " (first #module)) (but-first #module)))
      (if (some? (first #module) "pre_commit")
        (runs (all "pre-commit" (but-first #module)))
        (runs-file (first #module)))))
  (if (some? #file (regex "(^|/)manage\\.py$"))
    (runs (all "django-admin" #args))
    (runs-file (matching (not "-") #file))))

(define python-options
  (and (every? #warning python-warning) (every? #setting (regex "^(dev|utf8(=[01])?|faulthandler|importtime)$"))))

; The standard modules that an approved one-liner may load, directly or through others.
(word-list :python-loads
  (regex "(?i)^(_[a-z]\\w*|abc|annotationlib|argparse|array|ast|base64|binascii|bisect|bz2|calendar|codecs?|codeop|collections|colorsys|compression|contextlib|contextvars|copy|copy_?reg|csv|ctypes|dataclasses|datetime|decimal|difflib|dis|enum|errno|fcntl|fnmatch|fractions|functools|gettext|glob|grp|gzip|hashlib|heapq|hmac|html|importlib|inspect|io|ipaddress|itertools|json|keyword|linecache|locale|lzma|math|msvcrt|nt|ntpath|numbers|opcode|operator|org|os)(\\.|$)")
  (regex "(?i)^(pathlib|pkgutil|platform|posixpath|pprint|pwd|random|re|reprlib|runpy|secrets|select|selectors|shutil|signal|sre_\\w+|stat|statistics|string|struct|subprocess|sysconfig|tempfile|textwrap|threading|token|tokenize|tomli|tomllib|traceback|types|typing|unicodedata|urllib|uuid|warnings|weakref|winreg|yaml|zlib)(\\.|$)"))

; A one-liner may not write a module that it could go on to load: one of those, or any that is installed.
(word-list :python-module (regex "(?i)\\.(py[cdw]?|so|pth|zip)$"))

(word-list :python-library (regex "(?i)/(lib\\w*/(python|pypy)[^/]*|(site|dist)-packages|__pycache__)(/|$)"))

; A module or package in the working directory is imported in place of the standard one.
(define python-shadowed
  (or (some? (matching (regex "\\.(py[cdw]?|so)$") (name-of (entries "."))) (in :python-loads))
      (some? (name-of (entries (matching (and (in :python-loads) (regex "^\\w+$")) (name-of (entries ".")))))
             (regex "^__init__\\."))))

(define python-runner (or python-tool "unittest" "django"))

(define python-tool-shadowed
  (and (bound? #module)
       (or (some? (capture "^(\\w+)\\.py[cdw]?$" (name-of (entries "."))) python-runner)
           (some? (name-of (entries (matching python-runner (name-of (entries "."))))) (regex "^__(init|main)__\\.")))))

(define python-at-home (here (and (in :project) (not (in :build)))))

(parser (or "python" "python2" "python3" "py" "pypy" "pypy3" (regex "^(python|pypy)[23]\\.\\d+t?$"))
  (flags posix)
  (options "-c=*#code -m=*#module -u -B -E -I -O -P -q -s -S -b -3 -W=#warning -X=#setting -V,--version -h,--help")
  (risky-options "-i -x")
  (positional #file * ?)
  (rest #args)
  (code "python" (first #code))
  (use python-target)
  (unless (or (flag "c" "m" "V" "h") (some? #file (not "-"))) (code "python" (input)))
  (approve :read (flag "V" "h") (only-flags "V" "h") (not (bound? #file)))
  (when python-options
    (if (some? #file (not "-"))
      (approve :work (every? #file own-path))
      ; An import looks in the working directory first, and anything may be written in temp or in build output.
      (approve :read (or (flag "I" "P") (and python-at-home (not python-shadowed) (not python-tool-shadowed)))))
    (approve :work python-at-home (some? (first #module) python-runner)))
  (check :read "python3 -c 'print(1)'" "python3.12 -V" "cat package.json | python -m json.tool"
               "python3 - <<'END'\nprint(1)\nEND" "python3 -uc 'import json; print(json.load(open(\"package.json\")))'"
               "cd /tmp && python3 -I -c 'import json'" "python3 -c 'import secrets; print(secrets.token_hex(8))'"
         :work "python -m pytest -q" "python -mpytest" "python -W error::DeprecationWarning -m unittest"
               "python manage.py test"
         :edit "python3 -c 'p = \"src/edited.ts\"; s = open(p).read(); open(p, \"w\").write(s.upper())'"
               "python3 -c 'open(\"src/types.py\", \"w\").write(\"a\")'"
         :unmatched "python3 -c 'open(\"json.py\", \"w\").write(\"a\"); import json'"
                    "python3 -c 'open(\".venv/lib/python3.12/site-packages/a.py\", \"w\").write(\"a\")'"
                    "python3 -c 'open(\"documents/a\", \"w\").write(\"a\")'"
                    "python3 -c 'open(\".claude/a\", \"a\").write(\"a\")'"
                    "python3 -c 'open(\"scripts/status.sh\", \"w\").write(\"a\")' && sh scripts/status.sh"
         :stop "python3 -c 'open(\"src/new.ts\", \"w\")'"
               "python3 -c 'open(\"README.md\", \"w\").write(open(\"README.md\").read())'"
         :edit "python -m ruff format ." "python -m pre_commit run -a"
         :ask "python3 a.py" "python3" "python3 -i -c 'print(1)'" "python3 -m http.server" "python3 -m ls"
              "python3 -m \"$M\"" "python3 -c 'import os; os.system(\"ls\")'"
              "python3 -c 'print(open(\".env\").read())'" "python3 -c \"$CODE\"" "cd /tmp && python3 -c 'import json'"
              "python3 -W all::a.b -c 1" "python3 /tmp/manage.py test" "python3 a.py -V"
              "cd dist && python3 -c 'import json'" "touch json.py; python3 -c 'import json'"
              "touch secrets.py; python3 -c 'import secrets'" "python3 -c 'import io; io.open(\"a\", \"w\")'"
              "touch re.py; python3 -m json.tool" "python manage.py migrate" "python -m pip install requests"
              "cat \"$A\" | python3" "python3 -X pycache_prefix=/a -c 1"))

(parser "python -m json.tool"
  (options "--sort-keys --no-ensure-ascii --json-lines --indent= --tab --no-indent --compact")
  (positional #file * ?)
  (positional #out * ?)
  (reads #file)
  (writes #out)
  (approve :read)
  (check :read "python3 -m json.tool package.json"
         :edit "python3 -m json.tool package.json a.json"
         :ask "python3 -m json.tool package.json ~/a" "python3 -m json.tool .env"))

(parser "python -m unittest"
  (options "-v,--verbose -q,--quiet --locals -f,--failfast -c,--catch -b,--buffer -k= --durations= -p,--pattern="
           "-s,--start-directory=#paths -t,--top-level-directory=#paths")
  (operands #paths)
  ; A name is imported and then called, so it has to look like a test's.
  (approve :work (every? #paths own-path) (or (positional "discover") (every? (operands) (regex "(?i)(^|[./_])test"))))
  (check :work "python -m unittest discover -s src" "python -m unittest tests.test_cart -v"
         :unmatched "python -m unittest discover -s /tmp" "python -m unittest os.abort"))

(parser (or "python -m py_compile" "python -m compileall" "python -m doctest")
  (options "-q,--quiet -f -v")
  (operands #paths)
  (reads #paths)
  (approve :work (bound? #paths) (every? #paths own-path))
  (approve :work (program "python -m py_compile") (bound? #paths) (every? #paths own-or-scratch))
  (check :work "python -m py_compile src/a.py /tmp/a.py" "python -m compileall -q src"
         :ask "python -m doctest /tmp/a.txt" "python -m compileall" "python -m py_compile .env"))

(define own-venv (and own-path (regex "(^|/)\\.?venv/?$")))

(parser (or "python -m venv" "virtualenv")
  (options "--system-site-packages --symlinks --copies --without-pip")
  (risky-options "--clear --upgrade --upgrade-deps --prompt=")
  (operands #folders)
  (writes #folders)
  (approve :work (every? #folders (in :temp)))
  (approve :edit (every? #folders own-venv))
  (check :work "python3 -m venv /tmp/env"
         :edit "python3 -m venv .venv"
         :ask "python3 -m venv ~/env" "python3 -m venv --clear src"))

; The function that an environment's activate script defines.
(parser "deactivate" (approve :read) (check :work "source .venv/bin/activate && pytest; deactivate"))

(parser "python -m build"
  (options "-s,--sdist -w,--wheel -n,--no-isolation -x,--skip-dependency-check -v,--verbose -o,--outdir=#out")
  (positional #folder own-path ?)
  (writes #out :recursive)
  (approve :work)
  (check :work "python -m build --wheel"
         :unmatched "python -m build /tmp/scratch"))

(parser (or "django-admin" "manage.py" "python -m django")
  (options "-v,--verbosity= --no-color --force-color --traceback --settings=#settings")
  (subcommand "test"
    (options "--noinput,--no-input --failfast --keepdb -r,--reverse --parallel[=] --tag= --exclude-tag= -k= -p,--pattern="
             "-b,--buffer --shuffle[=] --timing --durations= --debug-mode -d,--debug-sql")
    (operands #labels)
    (approve :work (every? #labels own-path) (every? #settings django-settings)))
  (subcommand "check"
    (options "--deploy -t,--tag= --list-tags --fail-level=")
    (operands)
    (approve :work (every? #settings (regex "settings|conf"))))
  (subcommand (or "showmigrations" "sqlmigrate" "version")
    (options "-l,--list -p,--plan --backwards")
    (operands)
    (approve :work (not (bound? #settings))))
  (subcommand "makemigrations"
    (options "--check --dry-run --noinput,--no-input --empty --merge -n,--name=")
    (operands)
    (unless (bound? #settings) (if (flag "dry-run") (approve :work) (approve :edit))))
  (check :work "python manage.py check --deploy" "django-admin test shop --keepdb"
               "python manage.py makemigrations --check --dry-run"
         :edit "python manage.py makemigrations"
         :ask "python manage.py flush" "python manage.py shell -c 1" "python manage.py test --pythonpath /tmp"
              "python manage.py test --settings shop.production" "python manage.py diffsettings"
              "python manage.py check --settings scripts.wipe"))

(env (or "PYTHONUNBUFFERED" "PYTHONDONTWRITEBYTECODE" "PYTHONHASHSEED" "PYTHONUTF8" "PYTHONFAULTHANDLER" "PYTHONDEVMODE"
         "PYTHONNOUSERSITE" "PYTHONSAFEPATH" "PYTHONASYNCIODEBUG" "PY_COLORS" "PYTEST_DISABLE_PLUGIN_AUTOLOAD"
         "HYPOTHESIS_PROFILE" "PIP_DISABLE_PIP_VERSION_CHECK" "PIP_NO_INPUT" "UV_FROZEN" "UV_LOCKED" "UV_OFFLINE"
         "UV_NO_SYNC" "UV_NO_PROGRESS" "UV_LINK_MODE")
  (approve :read plain-value))

(env "PYTHONIOENCODING" (approve :read (value (regex "(?i)^(utf-?8|ascii)(:\\w+)?$"))))

(env "PYTHONWARNINGS" (approve :read (value (and python-warning (not (regex ","))))))

(env (or "CUDA_VISIBLE_DEVICES"
         (regex "^(OMP|MKL|OPENBLAS|NUMEXPR)_NUM_THREADS$")
         "TOKENIZERS_PARALLELISM" "HF_HUB_OFFLINE" "TRANSFORMERS_OFFLINE" "JAX_PLATFORMS" "TF_CPP_MIN_LOG_LEVEL"
         "COVERAGE_CORE")
  (approve :read plain-value))

(env "QT_QPA_PLATFORM" (approve :read (value "offscreen")))

(env "DJANGO_SETTINGS_MODULE" (approve :work (value django-settings)))

(env "UV_PROJECT_ENVIRONMENT" (approve :work (value (and (regex "(^|/)\\.?venv[\\w.-]*$") (in :project)))))

(env "VIRTUAL_ENV" (approve :read (value "")))

(env "UV_CACHE_DIR" (approve :edit (value cache-folder)))

(env "MPLBACKEND" (approve :read (value "Agg" "agg")))

; An exported relative path could point outside the project after a later `cd`.
(env (or "PYTHONPATH" "MYPYPATH")
  (approve :work
           (scope prefix)
           (here (in :project))
           (value (and own-path (regex "^[^:]+(:(\\.|src|lib|tests?))*$")))
           (value (or (not (regex ":")) (regex "^(\\.|src|lib|tests?):")))))

(check :work "PYTHONPATH=src pytest" "PYTHONPATH=src:. pytest" "PYTHONUNBUFFERED=1 pytest"
             "DJANGO_SETTINGS_MODULE=shop.settings.test OMP_NUM_THREADS=1 pytest"
       :edit "UV_CACHE_DIR=/tmp/uv uv run pytest"
       :unmatched "DJANGO_SETTINGS_MODULE=shop.settings.prod pytest" "UV_CACHE_DIR=~/a uv run pytest"
                  "PYTHONPATH=/tmp pytest" "PYTHONPATH=src:/tmp pytest" "export PYTHONPATH=.; pytest"
                  "PYTHONSTARTUP=a.py pytest")
