; The extra `packages`. A name must be one in the default registry: no URL, repository, folder, archive or alias.

(define registry-package (and js-package (not (regex "(?i)\\.(tgz|tar|gz|zip)$|@\\.|^(npm|pnpm|yarn|bun|may-i)(@|$)"))))

(define python-package
  (and (regex "^[A-Za-z\\d][\\w.-]*(\\[[\\w,-]+\\])?( ?(==|>=|<=|~=|!=|<|>) ?[\\w.*]+,?)*$")
       (not (regex "(?i)\\.(whl|zip|egg|tar|t[gblx]z|gz|bz2|xz|txt|py)(\\[|$)"))))

(define go-module (regex "^[a-z\\d][a-z\\d.-]*\\.[a-z]+(/\\w[\\w.~-]*)+(/\\.\\.\\.)?(@[\\w.+-]+)?$"))

(define plain-package (regex "^\\w[\\w.-]*([@:][\\w.^~<>=*-]+)?$"))

(fragment adds-js-packages
  (options "-D,-d,--save-dev,--dev -E,--save-exact,--exact -O,--save-optional,--optional --save-peer,--peer -P,--save-prod"
           "-S,--save --no-save --ignore-scripts --legacy-peer-deps --no-audit --no-fund --prefer-offline --latest --dry-run"
           "--package-lock-only --lockfile-only")
  (operands #names)
  (approve :edit (every? #names registry-package)))

(fragment adds-python-packages (operands #names) (approve :edit (bound? #names) (every? #names python-package)))

; The package is what runs. Its call is judged too, so a known program gets no more than it would if it were installed.
(fragment runs-js-package
  (flags posix)
  (options "-y,--yes -s,--silent -q,--quiet --bun")
  (positional #package registry-package)
  (rest)
  (approve :edit (bound? #package)))

(fragment runs-python-package
  (flags posix)
  (options "-q,--quiet --from,--spec,--with=#names --python=#python")
  (positional #package (regex "^\\w[\\w.-]*(@[\\w.]+)?$"))
  (rest)
  (approve :edit (bound? #package) (every? (all #names (capture "^[^@]*" #package)) python-package) uv-own))

(define launched-package
  (and (some? (joined #caller)
              (regex "^(npx|bunx|pnpx|uvx|pipx run|npm (exec|x)|pnpm dlx|yarn dlx|bun x|uv tool run) "))
       (not (some? #caller (regex "^--(from|spec|package|call)|^-[pc]$")))
       ; A launcher may prefer a program of the machine's to the package.
       (every? (text (all "/usr/bin/" "/usr/local/bin/" "/usr/sbin/") (name-of #program)) (in :missing))
       (every? #program (and registry-package (not harmful-name)))
       (program (not (or (in :known-program) outward-tool)))
       plain-tool-call))

; Without one, pip installs for the user or for the whole machine.
(define in-virtual-environment
  (or (some? (all #program #callers) (and (regex "/") (in :project) (in :tool-folder)))
      (some? (variable "VIRTUAL_ENV") (in :project))
      (fact? [:via (or "poetry" "pipenv")])))

(define-extra "packages"
  "Adding named packages from the default registry to the project, or running them"
  (parser "npm"
    (options "-s,--silent -q,--quiet --loglevel= -C,--prefix= -w,--workspace=")
    (subcommand (or "install" "i" "add" "update" "up") (use adds-js-packages)))
  (parser (or "pnpm" "bun")
    (options "-s,--silent -C,--dir,--cwd= -F,--filter= -w,--workspace-root -r,--recursive")
    (subcommand (or "add" "install" "i" "update" "up") (use adds-js-packages))
    (subcommand "dlx" (use runs-js-package)))
  (parser "yarn"
    (options "-s,--silent -W --cwd=")
    (subcommand (or "add" "up" "upgrade") (use adds-js-packages))
    (subcommand "workspace" (positional *) (subcommand "add" (use adds-js-packages)))
    (subcommand "dlx" (use runs-js-package)))
  (parser "pnpx" (use runs-js-package))
  (parser "deno"
    (subcommand "add"
      (options "-D,--dev")
      (operands #names)
      (approve :edit (every? #names (regex "^(npm|jsr):")) (every? (capture "^\\w+:(.*)" #names) registry-package))))
  (parser (or "pip" "pip3")
    (options "-q,--quiet --no-cache-dir --disable-pip-version-check")
    (subcommand "install"
      (options "-U,--upgrade --no-deps --pre --dry-run")
      (operands #names)
      (approve :edit in-virtual-environment (bound? #names) (every? #names python-package))))
  (parser "uv"
    (options "-q,--quiet --directory= -n,--no-cache")
    (subcommand (or "add" "remove")
      (options "--dev --group= --optional= --package= -U,--upgrade --no-sync --frozen")
      (use adds-python-packages))
    (subcommand "lock"
      (options "-U,--upgrade -P,--upgrade-package=#names")
      (approve :edit (every? #names python-package)))
    (subcommand "pip" (subcommand "install" (options "-U,--upgrade --no-deps --dry-run") (use adds-python-packages)))
    (subcommand "run"
      (flags posix)
      (options "-w,--with=#names --no-project --frozen --no-sync -q,--quiet")
      (rest #cmd)
      (approve :edit (bound? #names) (every? #names python-package) (every? (first #cmd) (and literal-path (not "-")))))
    (subcommand "tool" (subcommand "run" (use runs-python-package))))
  (parser "uvx" (use runs-python-package))
  (parser "pipx" (subcommand "run" (use runs-python-package)))
  (parser (or "poetry" "pdm" "rye" "pixi")
    (subcommand (or "add" "remove" "update")
      (options "-D,-d,--dev -G,--group= -q,--quiet")
      (operands #names)
      (approve :edit (every? #names (or python-package (regex "^\\w[\\w-]*@[\\^~]?(\\d[\\w.*]*|latest)$"))))))
  (parser "pipenv" (subcommand "install" (options "-d,--dev") (use adds-python-packages)))
  (parser "cargo"
    (subcommand (or "add" "remove" "rm" "update")
      (options "-F,--features= --no-default-features --dev --build --optional -p,--package= --precise= -q,--quiet --dry-run")
      (operands #names)
      (approve :edit (every? #names plain-package))))
  ; `go install` puts a program among the user's own, so only a task of the project may, to get its tools.
  (parser "go"
    (style single-dash-long)
    (subcommand "get"
      (options "-u[=] -t -tool")
      (operands #names)
      (approve :edit (every? #names (or go-module "./..." "."))))
    (subcommand "install"
      (operands #names)
      (approve :edit (fact? :stored) harmless-callers (bound? #names) (every? #names go-module))))
  (parser (or "bundle" "bundler")
    (subcommand (or "add" "update")
      (options "-v,--version= -g,--group= --conservative")
      (operands #names)
      (approve :edit (every? #names plain-package))))
  (parser "composer"
    (options "-n,--no-interaction -q,--quiet")
    (subcommand (or "require" "update" "remove")
      (options "--dev -W,--with-all-dependencies --no-scripts")
      (operands #names)
      (approve :edit (every? #names (regex "^\\w[\\w.-]*/[\\w.-]+(:[\\w.^~*|-]+)?$")))))
  (parser "dotnet"
    (subcommand "add"
      (options "-v,--version= --prerelease -n,--no-restore")
      (operands #words)
      (approve :edit (exact "add" (? own-path) "package" plain-package))))
  (parser (or "dart" "flutter")
    (subcommand "pub"
      (subcommand "add" (operands #names) (approve :edit (every? #names (regex "^(dev:)?\\w+(:\\^?[\\d.]+)?$"))))))
  (finding "not-installed"
    (approve :edit
             (program "npx" "bunx" "npm" "bun")
             (not (fact? :stored))
             (every? (first #cmd) registry-package)
             (bound? #cmd)))
  (rule * (approve :edit launched-package))
  ; A scoped name looks like a path.
  (finding "unread" (approve :edit (every? #code-word (regex "^@")) (bound? #code-word) launched-package))
  (check :extra "npm install zod" "npm i -D @types/node@20 vitest" "pnpm --filter web add zod"
                "yarn workspace web add zod" "bun add -d zod" "npm update" "uv add --dev 'pytest>=8'"
                "uv pip install 'httpx[http2]'" "poetry add requests" ".venv/bin/pip install requests"
                ".venv/bin/python -m pip install -q requests" "cargo add serde -F derive"
                "go get example.com/a/b@v1.2.3" "bundle add rack" "composer require a/b" "dotnet add package Serilog"
                "npx cowsay a" "npx -y @example/lint@1 src" "npx mocha" "pnpm dlx tsc --noEmit" "uvx ruff check"
                "uv run --with rich pytest"
         :unmatched "npm install -g zod" "npm install zod --registry https://example.com" "npm install owner/repository"
                    "npm install https://example.com/a.tgz" "npm install a.tgz" "npm install a@npm:b" "npm install ../a"
                    "npm install a@../b" "npm install \"$NAME\"" "npm --prefix ~/Documents install zod"
                    "yarn global add a" "cd /tmp && npm install zod" "pip install requests"
                    ".venv/bin/pip install --user a" "uv add a.whl" "uv add git+https://example.com/a"
                    "uv pip install --system a" "uv add a --index https://example.com"
                    "cargo add a --git https://example.com/a" "cargo install a" "go install example.com/a/b@latest"
                    "npx owner/repository" "pnpm dlx github:a/b" "npx surge" "npx semantic-release"
                    "npx cowsay ~/Documents" "npx vercel" "npx -p a b" "uvx --from git+https://example.com/a b"
                    "uv run frobnicate" "sudo npm install zod" "npx cross-env frobnicate"
                    "npm_config_registry=https://example.com npm install zod"))
