; Runners for the packages of a monorepo. Their plugins may add tasks that cannot be seen, so only routine names count.

(pack "runners")

(fragment turbo-run
  (flags (until "--"))
  (operands #names)
  (rest #args)
  (if (some? #names (regex "#"))
    (runs-task "npm" (capture "([^#]*)$" #names) :args #args :packages "*")
    (runs-task "npm" #names :args #args :packages (or #packages "*")))
  (runs-task "turbo" (capture "([^#]*)$" #names) :optional)
  (when (and (bound? #names) (every? #names routine-name)) (use builds-into)))

(parser "turbo"
  (help "-h")
  (options "-F,--filter=#packages --affected --force[=] --no-cache --cache= --cache-dir=#built --concurrency= --continue[=] --only"
           "--parallel --dry,--dry-run[=] --summarize[=] --output-logs= --log-order= --log-prefix= --ui= --env-mode= --color"
           "--no-color --daemon --no-daemon --no-update-notifier --cwd=#root")
  (chdir (last #root))
  (writes #built :recursive)
  (subcommand "run" (use turbo-run))
  (subcommand (or "ls" "boundaries") (options "--output=") (operands) (approve :work))
  (subcommand (or "login" "logout" "link" "unlink" "prune" "gen" "generate" "watch" "daemon" "telemetry" "query"
                  "scan"))
  (otherwise (use turbo-run))
  (check :work "turbo run build lint --force" "turbo test --filter=web -- --run" "turbo run web#build"
         :edit "turbo run lint:fix" "turbo lint -- --fix"
         :unmatched "turbo run dev" "turbo build deploy" "turbo run build --api https://example.com" "turbo login"))

; A target need not be a script: it may come from project.json, or from an installed plugin.
(fragment nx-runs
  (runs-task "npm"
             (capture "^([^,]*)" #names)
             (capture ",([^,]*)" #names)
             (capture ",.*,(.*)" #names)
             :packages
             (or #packages "*")
             :optional)
  (runs-task "nx" (capture "^([^,]*)" #names) (capture ",([^,]*)" #names) (capture ",.*,(.*)" #names) :optional)
  (when (and (bound? #names)
             (not (some? #names (regex ",.*,.*,")))
             (every? (all (capture "^([^,]*)" #names) (capture ",([^,]*)" #names) (capture ",.*,(.*)" #names))
                     routine-name))
    (approve :edit (flag "fix"))
    (approve :work)))

(parser "nx"
  (options "--skip-nx-cache,--skipNxCache --verbose --output-style,--outputStyle= --parallel[=] --nx-bail,--nxBail --no-cloud"
           "--tui[=] --no-tui --base=#revision --head=#revision --uncommitted --untracked --all --exclude= -c,--configuration=#passed --fix"
           "--coverage --ci --passWithNoTests --testFile=#passed --testPathPattern,--testPathPatterns=#passed"
           "--testNamePattern=#passed --runInBand --run --no-watch --watch[=#watch] --maxWorkers=#passed --silent --prod")
  (subcommand (or "run-many" "affected")
    (options "-t,--target,--targets=#names -p,--projects=")
    (operands #names)
    (use nx-runs))
  (subcommand "run"
    (positional #target (regex "^[^:]+:"))
    (runs-task "npm" (capture "^[^:]+:(.*)" #target) :packages (capture "^([^:]+):" #target) :optional)
    ; A third part may be a configuration.
    (runs-task "nx" (capture "^[^:]+:(.*)" #target) (capture "^[^:]+:(.*):" #target) :optional)
    (when (matches? (capture "^[^:]+:(.*)" #target) routine-name) (approve :edit (flag "fix")) (approve :work)))
  (subcommand (or "show" "report" "list")
    (options "--json --affected -t,--with-target= --type=")
    (operands #named)
    (approve :work (every? #named js-module)))
  (subcommand "format:check" (approve :work))
  (subcommand (or "format" "format:write") (approve :edit))
  (subcommand (or "release" "migrate" "add" "init" "generate" "g" "exec" "watch" "connect" "login" "reset" "graph"))
  (otherwise (positional #names *) (positional #packages * ?) (use nx-runs))
  (check :work "nx run web:build -c production" "nx build web --prod" "nx test web" "nx run web:build"
               "nx run-many -t lint test --parallel=3" "nx affected -t build,test --base=main"
         :edit "nx lint web --fix" "nx format:write"
         :unmatched "nx serve web" "nx run web:deploy" "nx run-many -t build deploy" "nx test web --command=a"
                    "nx exec -- ls" "nx affected -t lint,deploy,test" "nx test web --testFile='$(a)'"
                    "nx list /tmp/scratch" "nx test web --watch" "nx test web -c production" "nx test build --prod"))

; It pastes these into a target's command, in double quotes at best.
(rule "nx"
  (when (or (not (every? #passed (and (regex "^[\\w@%.][\\w@%+=:,./* -]*$") (not (regex "\\.\\.")))))
            (and (flag "watch") (not (matches? #watch "false")))
            (and (or (flag "prod") (parameter "c" outward-name))
                 (not (every? (all #names (capture ":(.*)" #target)) "build"))))
    (effect :ask "the target would be given more than a plain setting")))

(parser "lerna"
  (options "--scope=#packages --ignore= --since[=#revision] --stream --parallel --concurrency= --no-bail --no-private --loglevel=")
  (subcommand "run"
    (positional #name *)
    (rest #args)
    (runs-task "npm" #name :args #args :packages (or #packages "*"))
    (approve :work (matches? #name routine-name)))
  (subcommand "exec" (rest #cmd) (runs-shell #cmd))
  (subcommand (or "ls" "list" "changed") (options "--json -a,--all -l,--long --toposort --graph") (approve :work))
  (subcommand (or "publish" "version"))
  (check :work "lerna run test --scope web" "lerna ls"
         :unmatched "lerna run start" "lerna exec -- ls"
         :ask "lerna publish"))
