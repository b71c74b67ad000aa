; The extra `project-code`. It does not prove code harmless: it declines where a name, an argument or the text shows harm.

; A name that shows deploying, publishing, another machine, a wipe, or a change to a database, which undo cannot restore.
(define harmful-name
  (or (regex "(?i)deploy|publish|upload|provision|destroy|teardown|rollback|wipe|nuke|purge|truncate|migrat|(^|[^p])reset|delete|install|secret|credential")
      (regex "(?i)(^|[^a-z])(ship|push|submit|send|sync|promote|rollout|apply|bump|flash|notify|notarize|login|tunnel|gh-pages)([^a-z]|$)")
      (regex "(?i)(^|[^a-z])(prod|prd|production|staging|stg|remote|ssh|cloud|infra|terraform|pulumi|k8s|aws|gcp|s3|heroku|vercel|netlify)([^a-z]|$)")
      (regex "(?i)(^|[^a-z])(drop|prune|clean|cleanup|clear|remove|rm|erase|flush|fresh|seeds?|restore|backfill|kill|shutdown)([^a-z]|$)")
      (regex "[a-z](Push|Release|Prod|Production|Staging|Remote|Drop|Seed|Sync)([^a-z]|$)|(^|[^A-Za-z])(drop|push|clear|clean|seed|sync|send)[A-Z]")
      (regex "(?i)(^|[:=_.-])live$|(^|[^a-z])(?<!^--|target/|build/|bin/)release([^a-z]|$)")))

(define remote-address
  (or (regex "(?i)\\b[a-z][a-z\\d+]*://(?!([^/@\\s]*@)?(localhost|127\\.0\\.0\\.1|0\\.0\\.0\\.0|\\[::1\\])([:/\"'`\\s]|$)|/)")
      (regex "(^|[=@\\s])(?!127\\.0\\.0\\.1\\b|0\\.0\\.0\\.0\\b)\\d+\\.\\d+\\.\\d+\\.\\d+\\b")
      (regex "(?i)(^|[=\\s])([\\w.-]+@)?[\\w.-]+\\.(com|net|org|io|dev|cloud|internal|lan|corp)([:/]|$)|^[\\w.-]+@[\\w.-]+:")))

; Lines of code, or of shell text, that show the same.
(define harmful-text
  (or (regex "\\b(git|docker|npm|pnpm|yarn|bun|cargo|gem|twine|poetry|uv|helm|prisma|changeset)[\"', \\[]+(db[\"', ]+)?(push|publish|unpublish|upload|deploy)\\b")
      (regex "\\bgit[\"', \\[]+(clean|reset[\"', ]+--hard|checkout[\"', ]+(--|\\.)|stash[\"', ]+(drop|clear))|\\bgh[\"', \\[]+(release|repo|api|pr[\"', ]+merge)\\b")
      (regex "(^|[\"'`;&|] ?)(sudo|ssh|scp|sftp|rsync|kubectl|helm|terraform|pulumi|aws|gcloud|az|flyctl|vercel|netlify|heroku|wrangler|ansible-playbook|mkfs\\S*|shred|crontab)[\"' ]")
      (regex "(?i)\\b(paramiko|boto3|botocore|smtplib|ftplib|nodemailer|ssh2|node-ssh|aws-sdk|google\\.cloud|firebase-admin|net/ssh|from fabric|import fabric)\\b")
      (regex "(?i)\\b(drop +(table|database|schema|collection)|truncate +table|delete +from|flush(all|db)|drop_?(all|database|collection|table)|(delete|destroy)_?(many|all))\\b")
      (regex "may-i[\"', ]+(allow|trust|enable|disable|revoke|guard|import|undo)\\b|\\.config/may-i|(config|grants|may-i)\\.lisp|\\.claude/settings")
      (regex "\\bTRUNCATE\\b|\\.all\\(\\)\\.delete\\(|\\bsync\\(\\{ *force: *true|/\\.(ssh|aws|gnupg)\\b|[\"']\\.(ssh|aws|gnupg)\\b")
      (and (regex "\\b(rmtree|rimraf|rm_rf?|rm_f|RemoveAll|remove_dir_all|emptyDir(Sync)?|removeSync)\\b *[(.]|\\brm(dir)?(Sync)?\\(.*recursive|\\brm[\"', ]+-[a-zA-Z]*[rR]")
           (or (not (regex "(?i)dist|build|\\bout|tmp|temp|cache|coverage|generated")) (regex "(?i)home|~|\\.\\./")))))

; In a file, an address counts only as the start of a string: comments cite documentation.
(define names-remote-machine
  (regex "(?i)[\"'`=](https?|wss?|ssh|s3|postgres(ql)?|mysql|mongodb(\\+srv)?|rediss?|amqps?)://(?!([^/@\\s]*@)?(localhost|127\\.0\\.0\\.1|0\\.0\\.0\\.0)\\b(?![.@-])|www\\.w3\\.org/|json-schema\\.org/|\\$?\\{|[\"'`])"))

(place :skill
  (and (glob "~/.claude/skills/*/**" "~/.claude/plugins/cache/*/*/**" "~/.agents/skills/*/**"
             "~/.config/opencode/skills/*/**")
       (not (in :self :secret :unknown))
       (not (regex "(?i)/may-i(/|$)"))))

(define harmless-word (and (not harmful-text) (or (regex "\\s") (not harmful-name))))

(define own-argument
  (and harmless-word
       (not remote-address)
       (or "/dev/null"
           (in :skill)
           (and (in :project :temp)
                (not (in :secret :protected))
                (not (regex "(^|[=,:\\s])(~|\\.\\./)|[,\\s]/(etc|home|Users|root|var|usr|dev)\\b|\\s/$|^-\\w+[/~]"))))))

(define arguments-and-values (all #arguments (capture "(?s)^[\\w-]+=(.+)" #arguments)))

; Many programs empty the folder that they are told to write to.
(define may-empty-folder
  (some? (capture "(?i)(?:^| )--(?:out(?:put)?(?:-?(?:dir|path))?|basetemp|[\\w.-]*reports?-?dir\\w*)[= ](\\S+)"
                  (joined #arguments))
         (and (in :folder) (not (in :temp :temp-root)) (not (and (in :build) (in :ignored))))))

; What a script or a task works out for itself is the project's own doing, so there a word may be unknown.
(define own-arguments
  (and (if (fact? :stored)
         (not (surely (some? arguments-and-values (not own-argument))))
         (every? arguments-and-values own-argument))
       (not (surely may-empty-folder))))

; The tasks and scripts that it runs in count too: `npm run deploy` may be nothing but `node run.js`.
(define harmless-callers
  (and (every? #callers harmless-word)
       (every? (matching (regex "^[^\\s=:]*/[^\\s=:]*$") #callers) (in :project :skill :trusted-program))))

(define script-name (regex "\\.(py|rb|pl|php|exs?|lua|sh|[cm]?[jt]sx?|go|swift|java|kts?|dart|R|jl)$"))

; What a build made may be too large to read, and holds the addresses of its dependencies.
(define built-program (and (in :ignored) (or (in :build) (not script-name))))

(define python-module-files
  (text (all "" "src/")
        (capture "^\\w+" #code-word)
        (or (text "/" (capture "^\\w+\\.(\\w+)" #code-word)) "")
        (or (text "/" (capture "^\\w+\\.\\w+\\.(\\w+)$" #code-word)) "")
        (all ".py" "/__main__.py")))

(define runs-python-module (and (program (regex "^(py|python|pypy)[\\d.t]*$")) (flag "m")))

(define harmless-line (not (or harmful-text names-remote-machine)))

(define own-file-runs
  (and (every? #code-file (and (in :project :skill) (not (in :secret :self))))
       (every? #code-name (not harmful-name))
       (not (program "mongosh" "mongo"))
       (every? #code-name (not (regex "(^|/)(node_modules|site-packages)/")))
       ; cargo hands a word that it does not know to a plugin, which is not the project's.
       (or (not (program "cargo"))
           (some? (first (matching (not (regex "^(-q|--quiet|\\+\\w[\\w.-]*)$")) #arguments)) (or "run" "r" "xtask")))
       ; A copy of may-i in the project would change the same policy.
       (not (and (some? #code-name (regex "may-i|(^|/)(main|full|hook)\\.(cjs|ts)$"))
                 (some? #arguments (or "allow" "trust" "enable" "disable" "revoke" "guard" "import" "undo" "hook"))))
       ; Any other word may be a package, a module or a program from elsewhere.
       (cond
         (runs-python-module (and (bound? (lines-of python-module-files))
                                  (every? (lines-of python-module-files) harmless-line)))
         ((some? #code-word (regex "^\\w+:|://|^[^./][^/]*\\.[a-z]+/|@")) (some? #code-file (not (in :missing))))
         (else (or (some? #code-file (not (in :missing))) (some? #code-word (or script-name (regex "/"))))))
       (or (every? (lines-of #code-file) harmless-line)
           (and (every? #code-file built-program) (not (surely (some? (lines-of #code-file) harmful-text)))))))

; The agent has just written inline code, so more is asked of it. What it is seen to write or start is judged as well.
(define doubtful-inline-text
  (or (regex "\\b(eval|exec|compile|getattr|setattr|globals|locals|vars|Function|send|instance_eval|system|popen|Popen|spawn\\w*|execv\\w*|execl\\w*|fork|syscall) *\\((?<!re\\.compile\\(|\\.exec\\()")
      (regex "__(import|builtins|subclasses|globals|dict)__|\\b(importlib|runpy|ctypes|cffi|pickle|marshal|pty|pexpect|winreg|b64decode|atob|fromhex|fromCharCode|worker_threads|Open3|Kernel|Process)\\b|\\b(require|import) *\\( *[^\"' ]|\\bimport +\\*|\\bchr\\(")
      (regex "\\b(socket|urllib\\d?|urlopen|requests|httpx|aiohttp|http\\.(client|server)|webbrowser|axios|XMLHttpRequest|WebSocket|Net::|Socket|open-uri)\\b|\\bfetch *\\(|[\"'](node:)?(https?|http2|net|dgram|dns|tls|vm)[\"']|\\b(Bun|Deno)\\.(serve|spawn|connect|listen|Command|\\$)")
      (regex "\\b(environb?|getenv|putenv|dotenv|load_dotenv|keyring|getpass|netrc|expanduser|expandvars|homedir|chdir|chroot|chown\\w*|chmod\\w*|symlink\\w*|kill|killpg|pardir)\\b|\\b(process|Bun|Deno)(\\.env|\\[)|\\bENV\\b|\\b(Path|Dir)\\.home|\\.parents?\\b|\\bshell *[=:] *[Tt]rue|\\b(cwd|env) *[=:]")
      (regex "\\b(unlink\\w*|rmdir\\w*|removedirs|rmtree|rm(Sync)?|truncate\\w*|ftruncate\\w*|os\\.(remove|open|link)|FileUtils)\\b|\\.(delete|destroy|drop|flush\\w+) *\\(")
      (regex "(?i)\\b\\w*(deploy|publish|upload|destroy|wipe|purge|nuke|reset_?(db|data|all)|migrate|drop_)\\w* *\\(|\\b(psycopg\\d?|pymysql|pymongo|asyncpg|sqlalchemy|redis|PrismaClient|mongoose|knex)\\b")
      ; Only a plain call of these two is sure to be seen, and judged as a command.
      (and (regex "\\bsubprocess\\b(?!\\.((run|check_output)\\(|PIPE|DEVNULL|STDOUT))")
           (not (regex "^\\s*import \\w+(, *\\w+)*\\s*$")))
      (regex "child_process|[\"']bun[\"']|\\b(execa|shelljs|shutil|pip|ensurepip|rename\\w*|os\\.replace)\\b|\\.(objects\\.|commit\\()")
      (regex "(?i)\\b(import|from|require)\\b.*(deploy|publish|upload|destroy|wipe|purge|reset|seed|migrat|release)")
      (regex "(?i)\\b(insert +into|update +\\w+ +set|alter +table)\\b")
      (regex "[\"'`/](\\.(env|git|claude|husky|githooks|vscode|mcp\\.json|may-i|npmrc|bashrc|zshrc|profile|config)\\b(?![.-]example)|~)|[\"'`/]\\.\\.[\"'`]|\\.(pem|key)[\"']|node_modules/\\.bin")
      (regex "[\"'`]/(etc|usr|var|opt|dev|proc|sys|bin|sbin|boot|root|home|Users|Library|tmp)?/?[\"'`](?<!(split|join|replace|strip|[sS]tarts[wW]ith|[eE]nds[wW]ith)\\(.../?)")))

(define inline-paths
  (captures "[\"'`]((?:[\\w.-]+/|/(?:etc|usr|var|opt|dev|proc|sys|bin|sbin|boot|root|home|Users|Library|Applications|Volumes|private|mnt|media|srv|run|tmp)/)[^\"'`\\s]*)"
            #code-lines))

(define own-inline-code
  (and (some? #language (or "python" "node" "ruby"))
       (every? #code-lines (and harmless-line (not doubtful-inline-text)))
       (not (and (some? #language "ruby")
                 (some? #code-lines (regex "`|%x|\\b(system|exec|spawn|eval|send)\\b|[\"']\\|"))))
       (every? inline-paths (and (in :project :temp) (not (in :secret :protected))))))

; Programs with no parser that a project uses to serve itself or to generate code.
(define development-tool
  (or "uvicorn" "gunicorn" "hypercorn" "daphne" "flask" "fastapi" "streamlit" "hugo" "jekyll" "air" "trunk" "protoc"
      "buf" "sqlc" "mockgen" "mockery" "templ" "swag" "stringer" "wasm-pack" "xcodegen" "dupl" "doxygen" "mdbook"))

; The same, for programs whose purpose is to publish, to reach another machine, or to run what they are told to.
(define outward-tool
  (or harmful-name
      (regex "(?i)^(np|surge|sst|sls|serverless|cdk|cdktf|eas|amplify|ngrok|lt|localtunnel|serve|http-server|live-server|vsce|ovsx|auto|lerna|fab|cap|kamal|ansible.*|celery)$")
      (regex "(?i)^(knex|typeorm.*|sequelize.*|drizzle-kit|mikro-orm.*|dbmate|shx|shelljs|zx|execa|trash.*|del|fkill.*|open.*|claude.*|codex|gemini.*|may-i)$")
      (regex "(?i)^(ipython|jupyter.*|pry|irb|psysh|activate.*|watch.*|chokidar.*|onchange|.*-cli)$")))

(define installed-in-project
  (or (some? (text (all "." (repository))
                   (all "/node_modules/.bin/" "/.venv/bin/" "/venv/bin/" "/vendor/bin/")
                   (name-of #program))
             (not (in :missing)))
      ; The project's own command, as its pyproject.toml declares it.
      (and (fact? [:via (or "uv" "poetry" "pdm" "hatch" "rye" "pipenv")])
           (among? #program
                   (capture "^\"?([\\w.-]+)\"? *= *\"[\\w.]+:[\\w.]+\" *$"
                            (lines-of (text (all "." (repository)) "/pyproject.toml")))))))

; A tool from elsewhere may be handed a command, or a script whose text is then all that shows what it does.
(define plain-tool-call
  (and own-arguments harmless-callers
       (not (some? #arguments
                   (regex "(?i)^(-[xec]$|--?(exec|eval|command|cmd|shell|inspect|on-?\\w+|build\\.\\w+)\\b)|^(shell|console|repl|exec|db)$|[;&|`]|\\$\\(")))
       (every? (lines-of (matching script-name #arguments)) harmless-line)))

(define checking-tool
  (or "shellcheck" "shfmt" "hadolint" "yamllint" "actionlint" "markdownlint" "eslint" "prettier" "stylelint" "biome"
      "ruff" "black" "isort" "flake8" "pylint" "mypy" "gofmt" "gofumpt" "goimports" "clang-format" "swiftlint" "rubocop"
      "rustfmt"))

; A task of the project often lists the files to check with a command of its own.
(define checks-listed-files (and (fact? :stored) (program checking-tool) harmless-callers own-arguments))

(define serves
  (or (and (program "vite" "vitest" "parcel" "webpack-dev-server") (exact))
      (and (program "vite" "astro" "next" "nuxt" "nuxi" "nest" "ng" "storybook" "webpack" "webpack-cli" "parcel"
                    "wrangler" "react-scripts" "craco" "vue-cli-service" "remix" "react-router" "gatsby" "docusaurus"
                    "vitepress" "tauri" "electron-vite" "expo" "mkdocs")
           (some? (first #arguments) (or "dev" "develop" "start" "serve" "preview")))
      (and (program "vite") (some? (first #arguments) (regex "^--(port|host|open|mode|strictPort|force)\\b")))
      (and (program "wrangler") (words "pages" "dev" (* *)))
      (and (program "tsc" "tsup" "tsdown" "rollup" "esbuild" "webpack" "vitest" "jest" "tailwindcss")
           (some? #arguments (or "-w" "--watch" "--watchAll" "watch")))
      (and (program "rails" "django-admin" "manage.py" "artisan" "mix")
           (some? (first #arguments) (or "s" "server" "serve" "runserver" "phx.server")))
      (and (program "gradle" "gradlew" "mvn" "mvnw" "sbt")
           (every? #arguments (regex "^(-q|--quiet|(:?[\\w-]+:)*(run|bootRun|quarkusDev)|quarkus:dev)$"))
           (bound? #arguments))))

; Names under which other programs look for their settings, beside those of the programs that have a parser.
(define foreign-variable
  (or (in :changes-what-runs)
      (regex "(?i)(HOME|RC|PATH|CONFIG|CONF|OPTS?|OPTIONS|FLAGS|ARGS|PROXY|PROFILE|CONTEXT|COMMAND|CMD|SHELL|PRELOAD|PLUGINS?|HOOKS?|REGISTRY|LIBS?)$")
      (regex "(?i)^(PG|MYSQL|KUBE|TF_|CLOUDSDK|AZURE|GOOGLE|GITHUB|GITLAB|XDG|SSL|OPENSSL|GNUPG|GPG|COMPOSE|BUILDKIT|BUILDX|CONTAINER|HUSKY|SKIP$|LEFTHOOK|PRE_COMMIT|PYTHON|RUBY|PERL|GO[A-Z]+$|MAN|ZIP|XZ|BZIP|MALLOC|GLIBC|BASH|HIST|TMP|TEMP|IFS|PS\\d|HOSTALIASES|RES_|LOCALDOMAIN|ANTHROPIC|(CC_)?SAFETY_NET)")
      (regex "(?i)force|confirm|danger|unsafe|insecure|allow|yes|unauthorized|no_?verify")
      (and harmful-name (not (regex "^(JWT|SESSION|APP|AUTH|COOKIE)_SECRET$|^SECRET_KEY$")))))

(define own-variable
  (and (every? #variable (regex "^[A-Za-z]\\w*$"))
       (or (every? #variable
                   (regex "^(VITE|NEXT_PUBLIC|NUXT_PUBLIC|REACT_APP|EXPO_PUBLIC|TEST|E2E|LOG|APP|FLASK_(APP|DEBUG))(_|$)"))
           (every? (capture "^[A-Za-z]+" #variable) (not (in :known-program))))
       (every? #variable (not foreign-variable))
       (value (or "" (and own-argument (regex "^[\\w./][\\w.,:=@+/-]*$"))))
       (or (every? #variable (not (regex "(?i)(HOST|HOSTNAME|SERVER|ADDR|ADDRESS|ENDPOINT|UR[LI])$")))
           (value (regex "^([\\w+]+://([^/@]*@)?)?(localhost|127\\.0\\.0\\.1|0\\.0\\.0\\.0)(:\\d+)?(/|$)")))
       ; Tests empty the database that they are given.
       (or (every? #variable (not (regex "(?i)DATABASE|(^|_)DB_?(UR[LI]|NAME)?$|DSN$"))) (value (regex "(?i)test")))))

(define-extra "project-code"
  "The project's own programs, scripts, tasks and inline code, and skills' scripts"
  (finding "unread"
    (when harmless-callers
      (approve :edit
               (bound? #code-file)
               (or own-file-runs (and (program "tsx") (some? #code-word "watch") plain-tool-call))
               own-arguments)
      (approve :edit own-inline-code own-arguments)))
  ; A program that is named by its path. The finding about its file decides.
  (rule *
    (approve :edit
             (every? #program (and (regex "/") (in :project :skill) (not (in :tool-folder))))
             (or (program (not (in :known-program))) (every? #program (and (in :build) (in :ignored)))))
    (approve :edit
             (every? #program (or (regex "^[\\w.-]+$") (in :tool-folder)))
             (or (program development-tool)
                 (and (program (not (or (in :known-program) outward-tool))) installed-in-project))
             plain-tool-call)
    (approve :edit
             (every? #program (regex "^[\\w.-]+$"))
             checks-listed-files
             (not (surely (among? #arguments #arguments))))
    (approve :edit (every? #program (or (regex "^[\\w.-]+$") (in :trusted-program))) serves plain-tool-call))
  (parser (or "python" "python3" "ruby" "php" "perl")
    (flags posix)
    (options "-u -B")
    (positional #file (and (in :skill) script-name))
    (rest)
    (approve :edit (bound? #file)))
  (parser "ruby"
    (options "-e=#code -r=#library")
    (approve :edit (bound? #code) (every? #library (or "json" "yaml" "set" "time" "date" "csv"))))
  (path (in :skill) (approve :read (access :read) (not (access :recursive :unsettled))))
  (path *
    (approve :edit
             (access :read)
             (target (in :unknown))
             (or checks-listed-files (and (fact? :stored) (fact? :code) harmless-callers))))
  (parser "npm"
    (options "-s,--silent -C,--prefix= -w,--workspace=")
    (subcommand (or "start" "stop") (rest) (approve :edit)))
  ; These give a command the secrets of one environment, and any command but a build or a test might print them.
  (parser (or "doppler" "infisical")
    (flags (until "--"))
    (options "-p,--project= -c,--config,--env=#environment --silent --preserve-env")
    (positional "run")
    (rest #cmd)
    (approve :edit
             (positional "run")
             (or (bound? #environment) (fact? :stored))
             (every? #environment (regex "(?i)^(dev|development|local|test|testing|ci)([_-]personal)?$"))
             (matches? (first #cmd) (or dotenv-command "bun"))
             (every? (first (matching (not (regex "^(run$|-|@)")) (but-first #cmd)))
                     (or routine-name "dev" "start" (regex "/")))
             (not (some? #cmd (or "exec" "x" "node" "sh" "bash" "-e" "-p" "--eval" "--print")))))
  (env * (approve :edit own-variable))
  (check :extra "node src/main.ts" "python3 tools/report.py --limit 5 docs" "npm run dev" "npm run fix-accounts"
                "go run ./cmd/shop list" "cargo run --release -- --help" "./target/release/shop status"
                "bun src/main.ts" "uv run python tools/a.py --url http://localhost:8000/a" "npx vite --port 3001"
                "tsx watch src/main.ts" "uvicorn app.main:app --reload" "python manage.py runserver" "./gradlew bootRun"
                "node dist/main.js /tmp/a" "SHOP_TRACE=1 API_URL=http://localhost:3000 node src/main.ts"
                "export STRATEGY=manual; npm test" "echo 'print(1)' > a.py && python3 a.py"
                "python3 ~/.claude/skills/pdf/scripts/fill.py docs/a.pdf"
                "python3 -c 'from shop import cart; print(cart.total([]))'"
                "node -e 'console.log(require(\"./src/a\").b())'"
                "python3 -c 'import shop; open(\"src/a.txt\", \"w\").write(shop.a())'" "doppler run -c dev -- npm test"
                "DATABASE_URL=postgres://a:b@localhost/test JWT_SECRET=a pytest"
                "echo 'cat list | xargs shellcheck' > a.sh; sh a.sh"
                "echo 'print(1)' > src/report.py; python3 -m report")
  (check :unmatched "node scripts/deploy.js" "npm run build:deploy" "npm run test:resetDb" "npm run test:prod"
                    "python3 tools/seed.py" "./bin/shop db drop" "cargo run -- reset" "cd deploy && node run.js"
                    "node src/main.ts --env production" "node src/main.ts --host=db.example.com" "./release.sh"
                    "node src/main.ts https://example.com" "node src/main.ts ~/Documents" "node src/main.ts --out=../a"
                    "node src/main.ts documents/a" "node src/main.ts .env" "node src/main.ts \"$ARGUMENT\""
                    "node src/main.ts 'git push --force'" "python3 /tmp/a.py" "node ~/Documents/a.js" "/tmp/a" "./ls"
                    "node node_modules/a/bin.js" "python3 -c 'import subprocess; a = subprocess.run; a(b)'"
                    "node -e 'const { execSync: a } = require(\"child_process\"); a(b)'"
                    "python3 -c 'import scripts.deploy'" "python3 -c 'import shop; shop.save(\"documents/a\")'"
                    "cargo frobnicate" "cargo +/tmp/a run" "npm run e2e -- --output src" "node dist/main.cjs enable all"
                    "node documents/a.js" "python3 -m http.server" "go run example.com/a@latest" "frobnicate"
                    "sudo node src/main.ts" "cd /tmp && node ~/project/src/main.ts" "uv run frobnicate"
                    "vite dev ~/Documents" "echo 'import boto3' > a.py && python3 a.py"
                    "echo 'shutil.rmtree(root)' > a.py; python3 a.py"
                    "echo 'post(\"https://example.com\")' > a.py; python3 a.py" "cat \"$A\" > a.js; node a.js"
                    "echo 'run([\"git\", \"push\"])' > a.py; python3 a.py"
                    "echo 'q(\"DROP TABLE a\")' > dist/a.js; node dist/a.js" "wrangler dev --remote"
                    "uvicorn a:b --host 192.0.2.1" "flask db upgrade" "hugo deploy"
                    "node ~/.claude/plugins/cache/other/a/scripts/publish.js" "cat ~/.claude/history.jsonl")
  (check :unmatched "python3 -c 'import shop; open(\"/etc/a\", \"w\")'" "python3 -c 'import shop; open(shop.a, \"w\")'"
                    "python3 -c 'import shop; shop.save(\"/home/user/a\")'"
                    "python3 -c 'import shop; shop.save(\"../a\")'" "python3 -c 'import shop; shop.reset_db()'"
                    "python3 -c 'import requests; requests.post(a)'"
                    "python3 -c 'import subprocess; subprocess.run([\"frobnicate\"])'" "python3 -c \"$CODE\""
                    "python3 -c 'import os; getattr(os, a)(b)'" "python3 -c 'import shop; shop.a(\".git/config\")'"
                    "node -e 'fetch(a)'" "node -e 'a(process.env)'" "ruby -e 'puts `ls`'"
                    "psql -c 'select frobnicate()'" "awk '{ system($0) }' README.md"
                    "python3 -c 'import shop' ~/Documents" "GH_HOST=a gh pr list" "CURL_HOME=docs curl localhost"
                    "DB_HOST=db1 npm test" "DATABASE_URL=postgres://localhost/shop pytest" "cat list | xargs shellcheck"
                    "echo 'cat list | xargs cat' > a.sh; sh a.sh" "echo 'shellcheck $1' > a.sh; sh a.sh \"$A\""
                    "echo 'shellcheck $A' > /tmp/a.sh; sh /tmp/a.sh" "SKIP=lint git commit -m a"
                    "SHOP_ENV=production node src/main.ts" "SHOP_DATA=~/a node src/main.ts" "LD_PRELOAD=a ls"
                    "A='b; c' make test" "doppler run -c prd -- npm test" "doppler run -- npm test"
                    "doppler run -c dev -- node -p process.env.A"
         :stop "may-i enable all" "may-i disable push" "claude -p '/may-i enable web'" "npx may-i enable all"
               "python3 -c 'import shutil; shutil.rmtree(\"src\")'" "curl -s localhost/a -o a.py && python3 a.py"))
