; Type checkers, linters and formatters.

(pack "javascript")

(parser (or "tsc" "tsgo" "vue-tsc" "tspc")
  (help "-h" "-v")
  (options "-p,--project=#loads -b,--build -v,--version,--verbose -f,--force --dry --clean --init --noEmit --pretty -i,--incremental"
           "--outDir,--declarationDir,--generateTrace=#folder --outFile,--tsBuildInfoFile=#out --rootDir=#files --baseUrl=#files"
           "-t,--target= -m,--module= --moduleResolution= --moduleDetection= --lib= --jsx= --jsxImportSource= --types= --typeRoots="
           "--customConditions= --newLine= --locale= --ignoreDeprecations= --maxNodeModuleJsDepth= --checkers= --builders="
           "-d,--declaration --declarationMap --emitDeclarationOnly --sourceMap --inlineSourceMap --inlineSources --composite"
           "--removeComments --stripInternal --importHelpers --downlevelIteration --noEmitOnError --noCheck --noResolve --noLib"
           "--skipLibCheck --skipDefaultLibCheck --allowJs --checkJs --esModuleInterop --resolveJsonModule --isolatedModules"
           "--isolatedDeclarations --verbatimModuleSyntax --erasableSyntaxOnly --experimentalDecorators --emitDecoratorMetadata"
           "--exactOptionalPropertyTypes --forceConsistentCasingInFileNames --useUnknownInCatchVariables --useDefineForClassFields"
           "--alwaysStrict --strict --strictNullChecks --strictFunctionTypes --strictBindCallApply --strictPropertyInitialization"
           "--noImplicitAny --noImplicitOverride --noImplicitReturns --noImplicitThis --noUnusedLocals --noUnusedParameters"
           "--noUncheckedIndexedAccess --noUncheckedSideEffectImports --noFallthroughCasesInSwitch --noErrorTruncation"
           "--noPropertyAccessFromIndexSignature --allowSyntheticDefaultImports --allowImportingTsExtensions --allowUnreachableCode"
           "--rewriteRelativeImportExtensions --showConfig --listFiles --listFilesOnly --listEmittedFiles --explainFiles"
           "--traceResolution --diagnostics --extendedDiagnostics --ignoreConfig --singleThreaded --stopBuildOnErrors")
  (operands #files)
  (use js-outputs)
  (approve :read (only-flags "v") (flag "v") (not (bound? #files)))
  ; A word that starts with @ names a file of further options.
  (when (and js-contained
             (not (some? (all #files #loads #folder #out) (regex "^@")))
             (not (anywhere (regex "^@[^/]*$"))))
    (approve :edit (flag "clean" "init"))
    ; Given sources and no folder, it writes beside them.
    (approve :edit
             (some? #files (regex "\\.[cm]?tsx?$"))
             (not (flag "noEmit" "outDir" "outFile" "showConfig" "listFilesOnly")))
    (approve :work))
  (check :read "tsc -v"
         :work "tsc" "tsc --noEmit -p src --pretty false" "tsc -b --force" "tsc --outDir dist" "vue-tsc --noEmit"
         :edit "tsc src/main.ts" "tsc --init" "tsc -b --clean" "tsc --outDir src"
         :unmatched "tsc --outDir ~/a" "tsc --outdir ~/a" "tsc -p ~/Documents" "tsc @options" "tsc --watch"))

; Without --cache, a linter deletes the file at its cache's location. With it, the file is replaced.
(fragment js-cache-file
  (writes #cache)
  (deletes (matching (not (or js-disposable (in :folder :missing) (regex "(?i)/\\.\\w+cache$"))) #cache)))

(parser "eslint"
  (help "-h" "-v")
  (options "-c,--config=#loads --no-config-lookup --no-eslintrc --ext=#kinds --global= --env= --parser=#loads --plugin=#loads --rule=#rules"
           "--rulesdir=#loads --fix --fix-dry-run --fix-type= --no-ignore --ignore-pattern= --ignore-path=#loads --stdin"
           "--stdin-filename=#loads --quiet --max-warnings= -o,--output-file=#out -f,--format=#loads --color --no-color"
           "--no-inline-config --report-unused-disable-directives --report-unused-disable-directives-severity="
           "--report-unused-inline-configs= --cache --no-cache --cache-location,--cache-file=#cache --cache-strategy="
           "--no-error-on-unmatched-pattern --exit-on-fatal-error --no-warn-ignored --pass-on-no-patterns --debug --stats"
           "--print-config=#files --env-info --concurrency= --flag= --suppress-all --suppress-rule= --prune-suppressions -v")
  (operands #files)
  (use js-cache-file)
  (if (flag "fix" "suppress-all" "suppress-rule" "prune-suppressions") (use js-edits) (approve :work js-contained))
  (use js-outputs)
  (check :work "eslint . --max-warnings 0" "eslint 'src/**/*.{ts,tsx}' -f json" "eslint src/*.ts"
               "eslint -o /tmp/a.json src" "eslint --cache --cache-location dist/cache ."
               "eslint $(git diff --name-only)"
         :edit "eslint --fix ." "eslint --fix src/main.ts"
         :unmatched "eslint -c /tmp/a.js ." "eslint -f /tmp/a.js ." "eslint --fix ~/Documents" "eslint --fix documents"
                    "eslint --init" "eslint -o ~/a ." "eslint --fix '{..,src}/a.js'" "eslint --fix .husky"
         :stop "eslint --cache-location src/new.ts ."
         :unmatched "eslint --mcp" "eslint $FILES" "eslint \"src/$FILE\"" "eslint '.en*'" "eslint --ext .env -f json ."
                    "eslint --rule 'a/b: [2, {c: /tmp/a.js}]' ."))

; A rule's options may name a plugin, and a report holds the text of each file.
(rule "eslint"
  (when (or (some? #rules (regex "(^|[^\\w-])/|\\.\\.|\\\\"))
            (not (every? #kinds
                         (regex "^(\\.?([cm]?[jt]sx?|vue|svelte|astro|json[c5]?|mdx?|html|css|graphql)(,|$))+$"))))
    (effect :ask "a rule names a path, or the files are not sources")))

(parser "biome"
  (help "SUB -h" "-V")
  (options "--colors= --verbose --config-path=#loads --max-diagnostics= --skip-parse-errors --no-errors-on-unmatched"
           "--error-on-warnings --reporter= --reporter-file=#out --diagnostic-level= --log-level= --log-kind= --vcs-enabled="
           "--vcs-client-kind= --vcs-use-ignore-file= --files-max-size= --files-ignore-unknown= --formatter-enabled="
           "--linter-enabled= --assist-enabled= --enforce-assist= --organize-imports-enabled= --format-with-errors="
           "--indent-style= --indent-width= --line-width= --line-ending= --semicolons= --trailing-commas= --only= --skip="
           "--staged --changed --since=#revision --stdin-file-path=#loads")
  (subcommand (or "check" "lint" "format" "ci")
    (options "--write,--fix,--apply,--apply-unsafe --unsafe --suppress --reason=")
    (operands #files)
    (use js-outputs)
    (if (flag "write" "suppress") (use js-edits) (approve :work js-contained)))
  (subcommand "migrate" (options "--write,--fix") (approve :edit js-contained (not (bound? #out))))
  (subcommand "explain" (operands) (approve :read (not (bound? #out))))
  (check :read "biome explain noDebugger"
         :work "biome check ." "biome ci --reporter=github" "biome format src"
         :edit "biome check --write --unsafe ." "biome lint --apply src"
         :unmatched "biome check --write ~/Documents" "biome lint --reporter-file ~/a" "biome start"
                    "biome check --config-path /tmp"))

(parser "oxlint"
  (options "-c,--config=#loads --tsconfig=#loads -A,--allow= -W,--warn= -D,--deny= --fix --fix-suggestions --fix-dangerously"
           "--ignore-path=#loads --ignore-pattern= --no-ignore --quiet --silent --deny-warnings --max-warnings= -f,--format="
           "--threads= --print-config --rules --report-unused-disable-directives --no-error-on-unmatched-pattern --type-aware"
           "--type-check --disable-nested-config --import-plugin --react-plugin --jest-plugin --vitest-plugin --jsx-a11y-plugin"
           "--nextjs-plugin --promise-plugin --node-plugin --vue-plugin")
  (operands #files)
  (if (flag "fix" "fix-suggestions" "fix-dangerously") (use js-edits) (use js-works))
  (check :work "oxlint -D correctness src"
         :edit "oxlint --fix"
         :unmatched "oxlint --lsp" "oxlint -c /tmp/a.json"))

(parser "prettier"
  (help "-h" "-v")
  (options "-c,--check -l,--list-different -w,--write -u,--ignore-unknown --config=#loads --no-config --plugin=#loads"
           "--ignore-path=#loads --no-editorconfig --config-precedence= --find-config-path=#loads --file-info=#loads --parser="
           "--stdin-filepath=#loads --cache --cache-location=#cache --cache-strategy= --log-level,--loglevel= --no-color"
           "--no-error-on-unmatched-pattern --print-width= --tab-width= --use-tabs --no-semi --single-quote --jsx-single-quote"
           "--trailing-comma= --arrow-parens= --end-of-line= --prose-wrap= --quote-props= --no-bracket-spacing"
           "--bracket-same-line --require-pragma --insert-pragma --experimental-cli -v")
  (operands #files)
  (use js-outputs js-cache-file)
  (when (flag "w") (writes (matching (not (in :folder)) #files)))
  ; Where it may print a file's text, each file must be named outright: a folder or a glob could include a secret.
  (when (or (and (flag "w" "c" "l") (not (flag "parser"))) (not (some? #files (or (in :folder) (regex "[*?{[(!]")))))
    (if (flag "w") (approve :edit js-editable) (approve :work js-contained)))
  (check :work "prettier --check ." "prettier src/main.ts"
         :edit "prettier --write ." "prettier -w 'src/**/*.ts' README.md"
         :unmatched "prettier --write ~/Documents" "prettier --plugin /tmp/a.js -c ." "prettier --write .mcp.json"
         :stop "prettier -c --cache-location src/new.ts ."
         :unmatched "prettier -c --parser json '*env'" "prettier ."
         :ask "prettier --parser yaml .env" "prettier ~/.aws/credentials"))

(parser "oxfmt"
  (options "--check --list-different --write -c,--config=#loads --ignore-path=#loads --no-error-on-unmatched-pattern --threads=")
  (operands #files)
  (if (and (flag "check" "list-different") (not (flag "write"))) (use js-works) (use js-edits))
  (check :work "oxfmt --check"
         :edit "oxfmt src"
         :unmatched "oxfmt ~/Documents"))

(parser "dprint"
  (options "-c,--config=#loads --staged --allow-no-files --log-level= --list-different --diff")
  (subcommand "check" (operands #files) (use js-works))
  (subcommand "fmt" (operands #files) (use js-edits))
  (check :work "dprint check"
         :edit "dprint fmt"
         :unmatched "dprint upgrade" "dprint check -c https://example.com/a.json"))

(parser "stylelint"
  (help "-h" "-v")
  (options "-c,--config=#loads -i,--ignore-path=#loads --ip,--ignore-pattern= --fix[=] --custom-syntax=#loads --cache --no-cache"
           "--cache-location=#cache --cache-strategy= -f,--formatter=#loads -q,--quiet --color --no-color --mw,--max-warnings="
           "--rd,--report-needless-disables -o,--output-file=#out --aei,--allow-empty-input --quiet-deprecation-warnings")
  (operands #files)
  (use js-outputs js-cache-file)
  (if (flag "fix") (use js-edits) (approve :work js-contained))
  (check :work "stylelint '**/*.css'"
         :edit "stylelint --fix src"
         :unmatched "stylelint --custom-syntax /tmp/a.js src"
         :stop "stylelint --cache-location src/new.ts src"))

(parser (or "markdownlint" "markdownlint-cli2")
  (options "-c,--config=#loads -d,--dot -f,--fix -i,--ignore= -j,--json -o,--output=#out -p,--ignore-path=#loads -q,--quiet"
           "-r,--rules=#loads --enable= --disable= --no-globs")
  (operands #files)
  (use js-outputs)
  (if (flag "fix") (use js-edits) (approve :work js-contained))
  (check :work "markdownlint docs --disable MD013"
         :edit "markdownlint-cli2 --fix '**/*.md'"
         :unmatched "markdownlint -r /tmp/a.js ."))

(parser (or "standard" "ts-standard" "semistandard" "xo" "tslint" "textlint")
  (options "--fix --verbose --quiet -p,--project=#loads -c,--config=#loads")
  (operands #files)
  (if (flag "fix") (use js-edits) (use js-works))
  (check :work "xo" "tslint -p tsconfig.json"
         :edit "standard --fix"
         :unmatched "xo --open" "standard --fix ~/Documents"))

(parser "knip"
  (options "-n,--no-progress -c,--config=#loads -t,--tsConfig=#loads --cache --include-entry-exports --no-gitignore"
           "-p,--production -s,--strict -W,--workspace=#files --include= --exclude= --dependencies --exports --files --cycles"
           "--tags= -f,--fix --fix-type= --reporter=#loads --no-config-hints --treat-config-hints-as-errors --max-issues="
           "--max-show-issues= --no-exit-code -d,--debug --trace --trace-export= --trace-file= --trace-dependency=")
  (approve :edit (flag "fix") js-contained)
  (approve :work js-contained)
  (check :work "knip --reporter json"
         :edit "knip --fix"
         :unmatched "knip --fix --allow-remove-files" "knip --reporter /tmp/a.js"))

(parser "svelte-check"
  (options "--tsconfig=#loads --no-tsconfig --output= --threshold= --fail-on-warnings --ignore= --compiler-warnings=")
  (use js-works)
  (check :work "svelte-check --tsconfig ./tsconfig.json"
         :unmatched "svelte-check --watch"))

(parser (or "madge" "depcheck" "ts-prune" "publint" "type-coverage" "tsd" "size-limit")
  (options "--circular --orphans --json --summary --warning --strict --detail --no-spinner --extensions= --exclude= --ignores="
           "--at-least= --level= --ts-config,--project=#loads")
  (operands #files)
  (use js-works)
  (check :work "madge --circular --extensions ts src" "publint --strict"
         :unmatched "madge --image ~/a.svg src"))

(parser (or "depcruise" "dependency-cruiser")
  (options "-c,--config=#loads --no-config -T,--output-type=#loads -f,--output-to=#out -I,--include-only= -x,--exclude= --ts-config=#loads")
  (operands #files)
  (use js-works)
  (check :work "depcruise src -T err"
         :unmatched "depcruise src -T plugin:/tmp/a.js" "depcruise src -f ~/a"))

(parser "cspell"
  (options "-c,--config=#loads --no-progress --no-summary --no-must-find-files --gitignore --dot -u,--unique --words-only"
           "-e,--exclude= --show-context --show-suggestions --quiet --cache")
  (operands #files)
  (approve :work js-contained (not (some? #files (or "link" "init" "dictionaries"))))
  (check :work "cspell lint --no-progress '**/*.md'"
         :unmatched "cspell link add a.json" "cspell ~/Documents"))

(parser "commitlint"
  (options "-f,--from=#revision -t,--to=#revision -l,--last -V,--verbose -q,--quiet -s,--strict -g,--config=#loads")
  (use js-works)
  (check :work "commitlint --from HEAD~1"
         :unmatched "commitlint -g /tmp/a.js"))

(parser "sort-package-json"
  (options "-c,--check -q,--quiet")
  (operands #files)
  (if (flag "c") (use js-works) (use js-edits))
  (check :work "sort-package-json --check"
         :edit "sort-package-json"))
