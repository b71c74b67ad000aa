; pnpm and Yarn, which take any word that is not a command of their own for a script or a program.

(pack "javascript")

; Some versions drop a `--` after the script's name, so what follows may be options.
(fragment js-script-words (flags posix) (positional #name *) (positional "--" ?) (rest #args))

(define pnpm-everywhere (and (flag "recursive" "parallel") (not (bound? #packages))))

; Commands that only some versions have, or that give way to a script. The others run the script, even with --help.
(define pnpm-command-or-script (or "clean" "runtime" "with" "setup" "deploy" "rebuild"))

(define yarn-command-or-script
  (or "up" "patch" "patch-commit" "plugin" "set" "rebuild" "stage" "constraints" "search" "env"))

(fragment js-command-or-script
  (runs-task "npm" #name :args #args :packages #packages :optional)
  (approve :read (here (in :project)) (bound? #args) (every? #args "--help")))

(fragment pnpm-script
  (if pnpm-everywhere
    (runs-task "npm" #name :args #args :packages "*" :or-run)
    (runs-task "npm" #name :args #args :packages #packages :or-run))
  (approve :read (here (in :project))))

(fragment js-download-and-run
  (flags posix)
  (options "-p,--package= -s,--silent -q,--quiet -c,--shell-mode")
  (rest #cmd)
  (if (flag "c") (runs-shell #cmd) (runs #cmd)))

(parser (or "pnpm" "pn")
  (help "-h"
        (regex "^(add|install|i|update|up|remove|rm|link|unlink|import|prune|dedupe|fetch|patch|audit|list|ls|outdated|why|licenses|run|publish|pack|store|config|env|init) (-h|--help)$")
        help-topic)
  (options "-s,--silent --loglevel= --reporter= --color --no-color -C,--dir=#root -F,--filter,--filter-prod=#packages"
           "-r,--recursive -w,--workspace-root --include-workspace-root --fail-if-no-match -v,--version"
           "--if-present --parallel --sequential --stream --aggregate-output --no-bail --no-sort --workspace-concurrency="
           "--reporter-hide-prefix --use-stderr")
  (chdir (last #root))
  (when (flag "w") (chdir (repository)))
  (approve :read (flag "v"))
  (subcommand (or "run" "run-script") (approve :read) (otherwise (use js-script-words pnpm-script)))
  (subcommand (or "t" "tst")
    (flags none)
    (rest #args)
    (if pnpm-everywhere
      (runs-task "npm" "test" :args (matching (not "--") #args) :packages "*")
      (runs-task "npm" "test" :args (matching (not "--") #args) :packages #packages))
    (approve :read (here (in :project))))
  (subcommand "exec"
    (flags posix)
    (risky-options "-c,--shell-mode")
    (rest #cmd)
    (when (flag "c") (runs-shell #cmd))
    (if pnpm-everywhere (runs #cmd :installed :packages "*") (runs #cmd :installed :packages #packages))
    (approve :read (bound? #cmd) (here (in :project))))
  ; It fetches the newest version even if the project has one.
  (subcommand "dlx" (use js-download-and-run))
  (subcommand (or "install" "i" "ci" "dedupe" "prune")
    (use js-install-scripts)
    (options "--frozen-lockfile[=] --no-frozen-lockfile --prefer-frozen-lockfile --lockfile-only --fix-lockfile --offline"
             "--prefer-offline --ignore-scripts -P,--prod -D,--dev --no-optional --force --shamefully-hoist --ignore-workspace"
             "--strict-peer-dependencies[=] --no-strict-peer-dependencies --resolution-only --check --ignore-pnpmfile"
             "--config.confirmModulesPurge[=] --config.confirm-modules-purge[=]")
    (approve :edit))
  (subcommand (or "remove" "rm" "uninstall" "un")
    (use js-install-scripts)
    (options "-D,--save-dev -P,--save-prod -O,--save-optional")
    (operands #names)
    (approve :edit (every? #names js-package)))
  (subcommand (or "list" "ls" "ll" "la" "why" "outdated" "root" "bin")
    (options "--json --long --parseable --depth= -g,--global -P,--prod -D,--dev --no-optional --only-projects --format= --compatible"
             "--no-table --sort-by= --exclude-peers --lockfile-only")
    (operands)
    (approve :read))
  (subcommand (or "view" "info" "show" "v") (options "--json") (use js-view))
  (subcommand "audit" (options "--json --audit-level= -P,--prod -D,--dev --no-optional") (approve :read))
  (subcommand "licenses" (options "--json --long -P,--prod -D,--dev") (positional (or "list" "ls")) (approve :read))
  (subcommand "store" (subcommand (or "path" "status") (approve :read)))
  (subcommand (or "config" "c") (use js-config))
  (use js-config)
  (subcommand (or "whoami" "ignored-builds" "ping") (approve :read))
  (subcommand (or "search" "s" "se" "find") (options "--json") (operands) (approve :read))
  (subcommand (or "owner" "dist-tag") (subcommand (or "ls" "list") (use js-view)))
  (subcommand "cache" (subcommand (or "list" "list-registries" "view") (operands) (approve :read)))
  (subcommand (or "add" "update" "up" "upgrade" "link" "ln" "unlink" "dislink" "import" "rb" "fetch" "install-test" "it"
                  "patch" "patch-commit" "patch-remove" "create" "init" "publish" "unpublish" "pack" "env" "self-update"
                  "server" "set" "approve-builds" "doctor" "recursive" "multi" "m" "access" "adduser" "deprecate" "docs"
                  "edit" "home" "login" "logout" "pkg" "prefix" "profile" "repo" "set-script" "star" "team" "token"
                  "version" "help" "completion" "clean-install" "install-clean" "ic" "uni" "restart" "cat-index"
                  "cat-file" "find-hash"))
  (otherwise
    (use js-script-words)
    (if (matches? #name pnpm-command-or-script) (use js-command-or-script) (use pnpm-script)))
  (check :read "pnpm -v" "pnpm why vite" "pnpm ls -r --depth 0" "pnpm store path" "pnpm audit --json"
               "pnpm clean --help"
         :work "pnpm test" "pnpm t" "pnpm lint" "pnpm run build" "pnpm -r build" "pnpm --filter web test -- --run"
               "pnpm -w lint" "pnpm tsc --noEmit" "pnpm vitest run" "pnpm exec eslint src"
               "pnpm --filter web exec tsc --noEmit"
         :edit "pnpm install --frozen-lockfile" "pnpm prettier --write src" "pnpm lint --fix" "pnpm rm left-pad"
         :unmatched "pnpm add left-pad" "pnpm i left-pad" "pnpm update" "pnpm dlx tsc" "pnpm dev" "pnpm frobnicate"
                    "pnpm audit --fix" "pnpm test -- --config /tmp/a.ts" "pnpm -C ~/Documents test"
                    "pnpm tsc --outDir .git" "pnpm /tmp/test.sh" "pnpm --config.script-shell=/tmp/a test"
                    "pnpm exec -c tsc" "pnpm remove -g a" "pnpm remove --reporter -g a" "pnpm clean"
         :ask "pnpm publish" "pnpm release" "pnpm config list")
  (check :read "pnpm install -h" "pnpm help add")
  (check :read "pnpm ignored-builds" "pnpm cache list" "pnpm search left-pad"
         :unmatched "pnpm cache delete a"))

(parser (or "pnpx" "pnx") (use js-download-and-run) (check :unmatched "pnpx tsc"))

(fragment yarn-install
  (options "--frozen-lockfile --pure-lockfile --immutable --immutable-cache --check-cache --check-files --ignore-scripts"
           "--ignore-engines --ignore-optional --prefer-offline --offline --production[=] --force --inline-builds --mode="
           "--network-timeout="))

(fragment yarn-script
  (runs-task "npm" #name :args #args :packages #packages :or-run)
  (approve :read (here (in :project))))

(fragment yarn-commands
  (subcommand "run" (otherwise (use js-script-words yarn-script)))
  (subcommand "explain"
    (runs-task "npm" "explain" :optional)
    (positional "peer-requirements" ?)
    (positional (regex "^\\w+$") ?)
    (approve :read))
  (subcommand "exec"
    (flags posix)
    (rest #cmd)
    ; Yarn 1 runs the words, and later versions take the first for shell text.
    (runs #cmd :installed :packages #packages)
    (when (matches? (first #cmd) (regex "\\s")) (runs-shell #cmd))
    (approve :read (bound? #cmd) (here (in :project))))
  (subcommand "node" (flags none) (rest #args) (runs (all "node" #args) :packages #packages) (approve :work))
  (subcommand "dlx" (use js-download-and-run) (runs-task "npm" "dlx" :optional))
  (subcommand (or "install" "dedupe") (use yarn-install js-install-scripts) (options "--check") (approve :edit))
  (subcommand "remove" (use js-install-scripts) (operands #names) (approve :edit (every? #names js-package)))
  (subcommand (or "list" "why" "outdated" "bin" "versions")
    (options "--depth= --pattern= -R,--recursive --peers")
    (operands)
    (approve :read))
  (subcommand "info" (options "-A,--all -R,--recursive --name-only --dependents") (use js-view))
  (subcommand "audit" (options "--level= --groups=") (approve :read))
  (subcommand "config" (use js-config))
  ; In later versions these two are scripts. Listing licences downloads the packages.
  (subcommand "help" (runs-task "npm" "help" :optional) (operands) (approve :read))
  (subcommand "licenses"
    (runs-task "npm" "licenses" :optional)
    (positional #verb (or "list" "ls" "generate-disclaimer"))
    (approve :work (bound? #verb)))
  (subcommand "cache" (subcommand (or "dir" "list" "ls") (options "--pattern=") (approve :read)))
  (subcommand "global"
    (runs-task "npm" "global" :optional)
    (subcommand (or "list" "dir" "bin") (options "--depth=") (approve :read)))
  (subcommand "owner" (runs-task "npm" "owner" :optional) (subcommand (or "list" "ls") (use js-view)))
  (subcommand "tag" (runs-task "npm" "tag" :optional) (subcommand (or "list" "ls") (use js-view)))
  (subcommand "npm"
    (runs-task "npm" "npm" :optional)
    (subcommand "info" (options "-f,--fields=") (use js-view))
    (subcommand "whoami" (approve :read))
    (subcommand "tag" (subcommand "list" (use js-view)))
    (subcommand "audit" (options "-A,--all -R,--recursive --severity= --environment=") (approve :read)))
  (subcommand (or "add" "upgrade" "upgrade-interactive" "link" "unlink" "import" "init" "create" "publish" "pack"
                  "policies" "autoclean" "unplug" "version" "team" "access" "login" "logout" "generate-lock-entry"
                  "workspace" "workspaces"))
  (otherwise
    (use js-script-words)
    (if (matches? #name yarn-command-or-script) (use js-command-or-script) (use yarn-script))))

; Yarn 1 takes the word after one of these for its value, and the one after that for the command.
(rule (or "yarn" "yarnpkg")
  (when (and (flag "production" "immutable" "immutable-cache" "check-cache" "inline-builds" "mode")
             (not (exact))
             (not (exact "install"))
             (not (exact "dedupe")))
    (effect :ask "an option of `yarn install` may change which word is the command")))

(parser (or "yarn" "yarnpkg")
  (help "-h"
        (regex "^(add|install|remove|why|info|config|cache|link|unlink|pack|init|workspaces|version) (-h|--help)$"))
  (options "-s,--silent --verbose --json --no-progress --non-interactive --cwd=#root -v,--version")
  (use yarn-install)
  (chdir (last #root))
  (when (and (exact) (not (flag "v"))) (use js-install-scripts))
  (approve :read (flag "v"))
  (approve :edit)
  (subcommand "workspace" (positional #packages *) (use yarn-commands))
  (subcommand "workspaces"
    (subcommand (or "list" "info") (approve :read))
    (subcommand (or "run" "foreach")
      (options "-A,--all -R,--recursive -W,--worktree -p,--parallel -i,--interlaced -t,--topological --topological-dev -v"
               "-j,--jobs= --include= --exclude= --from= --since[=#revision] --no-private")
      (skip "run")
      (use js-script-words)
      (if (matches? #name "exec") (runs #args :packages "*") (runs-task "npm" #name :args #args :packages "*"))
      (approve :read (here (in :project)) (matches? #name routine-name))))
  (use yarn-commands)
  (check :read "yarn -v" "yarn why vite" "yarn workspaces list --json" "yarn npm info vite" "yarn up --help"
         :work "yarn test" "yarn run lint" "yarn tsc --noEmit" "yarn workspace web build"
               "yarn workspaces foreach -Apt run build" "yarn test -- --reporter=verbose src/main.ts"
         :edit "yarn" "yarn --frozen-lockfile" "yarn install --immutable"
         :unmatched "yarn add left-pad" "yarn workspace web add left-pad" "yarn dlx tsc" "yarn dev" "yarn upgrade"
                    "yarn global add a" "yarn test -- --outputFile ~/a" "yarn --cwd ~/Documents"
                    "yarn workspaces foreach -A exec frobnicate" "yarn up a"
         :ask "yarn --production test release" "yarn --immutable lint release" "yarn --production false"
              "yarn --check-cache why release" "yarn npm publish" "yarn config list")
  (check :read "yarn help add" "yarn cache dir" "yarn global list" "yarn tag list left-pad"
         :work "yarn licenses list"
         :unmatched "yarn cache clean" "yarn owner add a b" "yarn licenses"))
