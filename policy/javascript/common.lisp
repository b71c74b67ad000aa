; What the JavaScript tools share: which files they may be given, and their variables.

(pack "javascript" "Node, Bun, Deno, their package managers, and the tools that build, lint and test with them")

; The tools take URLs, and expand patterns themselves: these may lead out of the project, or to a secret.
(define js-stray (regex "(?i)^-.|[{,(|!](\\.\\.|~)|[{,!]/|(^|/)\\.[^/.]*[*?{[]|^\\s*(data|file|https?|npm|jsr):"))

; Code or settings to load: a file of the project, or the name of a package that is installed in it.
(define js-module
  (and (regex "^[\\w@./][\\w@./+ -]*$")
       (in :project)
       (not (and chore-script
                 (not (regex "(?i)config|setup|register|loader|report|preload|format|rollup|webpack|vite"))))))

; A project's ordinary env files, as opposed to those of a deployment.
(define js-env-file
  (and (in :project) (regex "(^|/)\\.env(\\.(test|testing|ci|dev|development|example))?(\\.local)?$")))

; A package in the registry, as opposed to a URL, a repository or a folder.
(define js-package (regex "^(@[\\w.-]+/)?\\w[\\w.-]*(@[\\w.^~<>=*| -]+)?$"))

(define js-disposable (or (and (in :build) (in :ignored)) (in :temp)))

; These lists are the same for every tool: #files to work on, #loads to run, #out and #folder to write, and #emptied
; for a folder that the tool clears first.
(define js-contained
  (and (every? #files (in :project))
       (not (surely (or (some? #files js-stray) (some? #files (in :secret)))))
       (every? #loads js-module)
       (not (some? #loads (in :secret)))))

(define js-runs-once (or (not (flag "watch")) (matches? #watch "false")))

(fragment js-outputs
  (use writes-product)
  (writes #folder #emptied :recursive)
  (deletes (matching (not js-disposable) #emptied) :recursive :contents))

(fragment js-works (use js-outputs) (approve :work js-contained))

(define js-editable (and js-contained (not (surely (some? #files (in :protected))))))

(fragment js-edits (writes (matching (not (in :folder)) #files)) (approve :edit js-editable))

(word-list :toolchain
  "tsc"
  "tsgo"
  "vue-tsc"
  "tspc"
  "eslint"
  "biome"
  "prettier"
  "stylelint"
  "markdownlint"
  "depcruise"
  "dependency-cruiser"
  "node"
  "tsx"
  "bun"
  "deno"
  "npm"
  "turbo"
  "vite"
  "astro"
  "vue-cli-service"
  "storybook"
  "esbuild"
  "tsup"
  "tsup-node"
  "tsdown"
  "unbuild"
  "rollup"
  "rolldown"
  "webpack"
  "webpack-cli"
  "parcel"
  "babel"
  "swc"
  "tailwindcss"
  "postcss"
  "terser"
  "lightningcss"
  "sass"
  "typedoc"
  "vitest"
  "jest"
  "react-scripts"
  "craco"
  "playwright"
  "c8"
  "nyc")

; These hand over to a copy of themselves, or load settings that are code, even to print their version.
(word-list :project-bound "yarn" "yarnpkg" "pnpm" "pn" "corepack" "nx" "turbo" "lerna" "ng" "mocha" "_mocha" "ts-mocha")

; Settings there may name any registry, and send it a token from the environment.
(rule (or "npm" "bun" "deno")
  (when (and (here (in :temp :temp-root)) (not (flag "v"))) (effect :ask "it would take its settings from temp")))

; Git would take such a revision for an option, and some of these tools paste it into shell text.
(rule (or "nx" "lerna" "turbo" "pnpm" "pn" "yarn" "yarnpkg" "bun" "jest" "react-scripts" "craco" "vue-cli-service"
          "vitest" "playwright" "biome" "commitlint" "changeset" "pre-commit" "prek")
  (when (or (not (every? #revision (regex "^\\w[\\w./@^~{}-]*$"))) (some? #packages (regex "\\[\\s*-")))
    (effect :ask "the revision is not a plain one")))

(env "NODE_OPTIONS"
  (approve :read
           (value (regex "^( *--(max[-_](old|semi)[-_]space[-_]size=\\d+|stack-trace-limit=\\d+|disable-warning=\\w+|dns-result-order=\\w+|unhandled-rejections=[\\w-]+|no-(warnings|deprecation|experimental-[a-z-]+)|trace-(warnings|deprecation|uncaught)|throw-deprecation|enable-source-maps|expose-gc|openssl-legacy-provider|experimental-(vm-modules|strip-types|transform-types|sqlite)))* *$"))))

(env (or "NODE_NO_WARNINGS" "NODE_DISABLE_COLORS" "BABEL_ENV" "TS_NODE_TRANSPILE_ONLY" "SKIP_ENV_VALIDATION" "TIMING"
         "ESLINT_USE_FLAT_CONFIG" "DEBUG_PRINT_LIMIT" "GENERATE_SOURCEMAP" "BROWSERSLIST_IGNORE_OLD_DATA"
         "PLAYWRIGHT_HTML_OPEN" "PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD" "PUPPETEER_SKIP_DOWNLOAD" "NO_UPDATE_NOTIFIER"
         "DENO_NO_UPDATE_CHECK" "DENO_NO_PROMPT" "NX_DAEMON" "NX_TUI" "NX_NO_CLOUD" "NX_SKIP_NX_CACHE" "TURBO_UI"
         "TURBO_FORCE"
         (regex "^(NEXT|NUXT|ASTRO|GATSBY|TURBO)_TELEMETRY_DISABLED$")
         (regex "^VITEST_(MAX|MIN)_(THREADS|FORKS|WORKERS)$")
         (regex "^(npm_config|NPM_CONFIG)_(?:loglevel|color|progress|fund|audit|LOGLEVEL|COLOR|PROGRESS|FUND|AUDIT)$"))
  (approve :read plain-value))

(env "TS_NODE_PROJECT" (approve :read (value js-module)))

(check :work "NODE_OPTIONS='--max-old-space-size=4096 --no-warnings' npm test" "NEXT_TELEMETRY_DISABLED=1 npm run build"
       :unmatched "NODE_OPTIONS='--require /tmp/a.js' npm test"
                  "NODE_OPTIONS='--no-warnings --inspect=0.0.0.0' npm test"
       :work "nx affected -t test --base=origin/main --head=HEAD~1" "pnpm --filter '...[main]' test"
             "jest --changedSince main"
       :ask "cd /tmp && yarn --version" "cd /tmp && mocha --help" "cd /tmp && npm view a"
            "npm --prefix /tmp/scratch outdated" "nx affected -t test --base='$(a)'"
            "pnpm --filter '[--output=/etc/a]' ls" "jest --changedSince=--output=/etc/a"
            "pre-commit run --from-ref=--output=/etc/a" "node -r ./scripts/deploy.js -e 1"
            "webpack --entry './a!/tmp/a.js!./b'"
       :unmatched "npm_config_script_shell=/tmp/a npm test" "NODE_TLS_REJECT_UNAUTHORIZED=0 npm test")
