; npm, and the programs that run a package's command.

(pack "javascript")

; A script is not approved where one of these files, in its folder or above, names a setting that chooses its shell or
; loads code into it. A setting is written here in lower case, without `-` and `_`.
(word-list :npm-settings-file ".npmrc" ".yarnrc" ".yarnrc.yml" "pnpm-workspace.yaml")

(word-list :npm-risky-setting "scriptshell" "nodeoptions")

; The settings that may be printed. Others may hold a token.
(define js-public-setting
  (or "registry" "prefix" "cache" "userconfig" "globalconfig" "loglevel" "ignore-scripts" "legacy-peer-deps"
      "save-exact" "engine-strict" "store-dir" "node-linker" "nodeLinker" "npmRegistryServer" "cacheFolder" "fund"
      "audit" "audit-level" "save-prefix" "package-lock" "lockfile-version" "strict-ssl" "init-license"
      "init-author-name" "tag" "access" "shamefully-hoist" "auto-install-peers" "global-bin-dir" "enableGlobalCache"
      (regex "^@[\\w.-]+:registry$")))

(fragment js-config
  (subcommand "get"
    (operands #keys)
    (approve :read (bound? #keys) (every? #keys js-public-setting))
    (when (surely (some? #keys (regex "(_|npm)[aA]uthToken$|_auth$|_password$"))) (prints (unknown :credential)))))

(check :stop "pnpm config get //example.com/:_authToken")

; The project's settings may name any program as the browser.
(define npm-has-own-browser
  (or (some? (entries ".") (regex "(^|/)\\.npmrc$"))
      (some? (all "../.npmrc" "../../.npmrc" (text (repository) "/.npmrc")) (and (in :project) (not (in :missing))))))

(fragment js-view (positional #package * ?) (operands) (approve :read (every? #package js-package)))

(fragment js-exec
  (rest #cmd)
  (if (matches? (first #cmd) "@biomejs/biome")
    (runs (all "biome" (but-first #cmd)) :installed :packages #packages)
    (runs #cmd :installed :packages #packages))
  (approve :read (bound? #cmd) (here (in :project))))

; npm keeps options that come before `--` for itself.
(fragment npm-script
  (options "--coverage --run")
  (rest #args)
  (if (flag "workspaces")
    (runs-task "npm" (or #name "test") :args #args :packages "*" :optional (flag "if-present"))
    (runs-task "npm" (or #name "test") :args #args :packages #packages :optional (flag "if-present")))
  (approve :read (here (in :project))))

; An install runs these scripts of the project, and of each package in its workspace.
(fragment js-install-scripts
  (unless (flag "ignore-scripts" "dry-run")
    (runs-task "npm" "preinstall" "install" "postinstall" "prepublish" "preprepare" "prepare" "postprepare" :packages
               "workspace:*" :optional)))

(task (or "preinstall" "postinstall" "prepublish" "preprepare" "prepare" "postprepare")
  (approve :edit (not (bound? (operands)))))

(fragment npm-install
  (use js-install-scripts)
  (options "--no-audit --no-fund --audit[=] --fund[=] --ignore-scripts --legacy-peer-deps --strict-peer-deps"
           "--prefer-offline --offline --prefer-dedupe --omit= --include= --production --only= --no-optional --no-save"
           "--package-lock-only --no-package-lock --dry-run -f,--force"))

(parser "npm"
  (help (regex "^[a-z][a-z-]*( [a-z][a-z-]*)? (-h|--help)$") "-h" "-l")
  (options "-s,--silent -q,--quiet -d --verbose --loglevel= --json --color[=] --no-color --no-progress --no-update-notifier"
           "-C,--prefix=#root -w,--workspace=#packages -ws,--ws,--workspaces --include-workspace-root --cache=#cache"
           "-v,--version --if-present --foreground-scripts")
  (writes #cache :recursive)
  (chdir (last #root))
  (approve :read (flag "v"))
  (subcommand (or "run" "run-script" "rum" "urn")
    (options "--ignore-scripts")
    (approve :read)
    (otherwise (positional #name *) (use npm-script)))
  (subcommand (or "test" "t" "tst") (options "--ignore-scripts") (use npm-script))
  (subcommand "start" (rest #args) (runs-task "npm" "start" :args #args :packages #packages))
  (subcommand "stop" (rest #args) (runs-task "npm" "stop" :args #args :packages #packages))
  (subcommand (or "exec" "x")
    (options "--no -y,--yes --offline --prefer-offline")
    (risky-options "--package= -c,--call=#text -ws,--ws,--workspaces -C,--prefix= --cache=")
    (runs-shell #text)
    (use js-exec))
  (subcommand (or "install" "i" "ci" "clean-install" "dedupe" "prune") (use npm-install) (approve :edit))
  (subcommand (or "uninstall" "remove" "rm" "un")
    (use npm-install)
    (options "-D,--save-dev -S,--save")
    (operands #names)
    (approve :edit (every? #names js-package)))
  (subcommand (or "ls" "list" "ll" "la" "explain" "why" "outdated" "query" "root" "prefix" "bin")
    (options "-a,--all -l,--long -p,--parseable -g,--global --depth= --omit= --include= --link --package-lock-only --prod,--production --dev"
             "--unicode --no-unicode --only= --location= --expect-results --expect-result-count=")
    (operands)
    (approve :read))
  (subcommand (or "view" "info" "show" "v") (use js-view))
  (subcommand (or "search" "find" "s" "se")
    (options "-l,--long -p,--parseable --searchexclude= --searchlimit= --no-description")
    (operands)
    (approve :read))
  (subcommand "audit"
    (options "--audit-level= --omit= --include= --production --package-lock-only")
    (positional "signatures" ?)
    (approve :read))
  (subcommand (or "whoami" "ping") (approve :read))
  ; Given a package, it opens the package's page.
  (subcommand "fund"
    (positional #package * ?)
    (approve :read (every? #package js-package) (or (not (bound? #package)) (not npm-has-own-browser))))
  (subcommand "help" (operands) (approve :read (not npm-has-own-browser)))
  (subcommand (or "help-search" "stars")
    (options "-l,--long")
    (operands)
    (approve :read (or (positional "stars") (not npm-has-own-browser))))
  (subcommand "find-dupes" (options "--omit= --include= --no-audit --no-fund") (approve :read))
  (subcommand "sbom" (options "--sbom-format= --sbom-type= --omit= --package-lock-only") (approve :read))
  (subcommand (or "owner" "author") (subcommand (or "ls" "list") (use js-view)))
  (subcommand (or "team" "org") (subcommand (or "ls" "list") (options "-p,--parseable") (operands) (approve :read)))
  (subcommand "access"
    (subcommand (or "list" "get") (operands #names) (approve :read (every? #names (regex "^@?[\\w.:/-]+$")))))
  (subcommand "cache" (subcommand "ls" (operands #names) (approve :read (every? #names js-package))))
  (subcommand (or "config" "c") (use js-config))
  (use js-config)
  (subcommand "pkg" (subcommand "get" (operands) (approve :read (here (in :project)))))
  (subcommand (or "dist-tag" "dist-tags") (subcommand (or "ls" "list") (use js-view)))
  ; Even a dry run runs the prepack and prepare scripts, as an install would.
  (subcommand "pack"
    (options "--dry-run --ignore-scripts")
    (when (flag "dry-run") (if (flag "ignore-scripts") (approve :work) (approve :edit))))
  (subcommand (or "publish" "unpublish" "deprecate" "version" "update" "link" "init" "login" "token" "rebuild"))
  (check :read "npm -v" "npm ls eslint --depth=0" "npm view @types/node@20 version --json" "npm audit --omit=dev"
               "npm outdated" "npm config get registry" "npm pkg get scripts" "npm run" "npm publish --help"
         :work "npm test" "npm t -- src/main.ts" "npm run -s lint" "npm run build --if-present" "npm --prefix src test"
               "npm test -w api" "npm run build --workspaces" "npm exec -- tsc --noEmit"
               "npm pack --dry-run --ignore-scripts" "npm run --if-present test" "npm --if-present run lint"
               "npm run --ignore-scripts --foreground-scripts build"
         :edit "npm pack --dry-run" "npm install" "npm ci --ignore-scripts" "npm run lint -- --fix"
               "npm uninstall left-pad"
         :unmatched "npm install left-pad" "npm install -g" "npm install --registry https://example.com" "npm run dev"
                    "npm start" "npm test --script-shell /tmp/a" "npm test --node-options=--inspect"
                    "npm --prefix ~/Documents install" "npm view https://example.com/a.tgz" "npm view owner/repository"
                    "npm audit fix" "npm exec cowsay" "npm exec --package=a -- tsc" "npm test -- --config /tmp/a.ts"
                    "npm update"
         :ask "npm run --if-present release" "npm publish" "npm run release" "npm config list"
              "npm config get _authToken" "npm config get")
  (check :read "npm install -h" "npm ci --help" "npm cache clean -h")
  (check :read "npm owner ls left-pad" "npm fund left-pad" "npm help install" "npm cache ls" "npm access list packages"
               "npm team ls @a" "npm sbom --sbom-format spdx"
         :unmatched "npm fund left-pad --browser ./a" "npm owner ls owner/repository" "npm cache clean"
                    "npm team add a b" "echo a > .npmrc; npm help install"))

(parser "npx"
  (help "-h" "-v")
  (flags posix)
  (options "-y,--yes --no --no-install -q,--quiet -s,--silent --offline --prefer-offline -w,--workspace=#packages")
  (risky-options "-p,--package= -c,--call=#text --registry= --cache= --prefix= --node-options=")
  (runs-shell #text)
  (use js-exec)
  (check :work "npx tsc --noEmit" "npx --no-install vitest run" "npx @biomejs/biome lint src"
         :unmatched "npx mocha" "npx tsc@latest" "npx -p a tsc" "npx -c 'tsc'" "npx owner/tsc" "npx"
                    "cd /tmp && npx tsc"))

(parser "corepack"
  (flags posix)
  (subcommand (or "enable" "disable" "prepare" "install" "use" "up" "pack" "cache"))
  (otherwise
    (flags none)
    (rest #cmd)
    (runs #cmd)
    (approve :work (matches? (first #cmd) (or "npm" "npx" "pnpm" "yarn"))))
  (check :work "corepack pnpm test"
         :unmatched "corepack enable" "corepack pnpm@9 test" "corepack use pnpm"))
