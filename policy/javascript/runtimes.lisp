; Node, Bun and Deno, and the programs that run TypeScript.

(pack "javascript")

(fragment node-options
  (options "--no-warnings --no-deprecation --trace-warnings --trace-deprecation --trace-uncaught --throw-deprecation"
           "--disable-warning= --enable-source-maps --unhandled-rejections= --input-type= -C,--conditions= --expose-gc"
           "--max-old-space-size[=] --max_old_space_size[=] --stack-size[=] --stack-trace-limit[=] --preserve-symlinks"
           "--experimental-strip-types --no-experimental-strip-types --experimental-transform-types --experimental-vm-modules"
           "--experimental-sqlite --experimental-json-modules --experimental-specifier-resolution= --openssl-legacy-provider"
           "-r,--require,--import,--loader,--experimental-loader=#loads --env-file,--env-file-if-exists=#env"
           "-e,--eval=#code -p,--print -pe=#code -c,--check -v,--version"
           "--test --test-only --test-force-exit --test-concurrency= --test-name-pattern= --test-skip-pattern= --test-shard="
           "--test-timeout= --test-isolation= --test-reporter=#loads --test-reporter-destination=#out --test-update-snapshots"
           "--experimental-test-coverage --experimental-test-module-mocks --test-coverage-include= --test-coverage-exclude="
           "--test-coverage-lines= --test-coverage-branches= --test-coverage-functions="))

(define node-loads-own (and (every? #loads js-module) (not (some? #loads (in :secret))) (every? #env js-env-file)))

; A tool's own entry file, which scripts name to give Node an option.
(define node-runs-tool
  (and (not (flag "e" "p" "pe" "c" "test"))
       (matches? (first #files)
                 (and (in :project)
                      (regex "^(\\./)?node_modules/(\\.bin/\\w[\\w-]*|jest/bin/jest\\.js|typescript/bin/tsc|vitest/vitest\\.mjs)$")))))

(fragment node-program
  (flags posix)
  (use node-options)
  (rest #files)
  (writes (matching (not (or "stdout" "stderr")) #out))
  (unless (flag "v" "test" "run")
    (if (flag "e" "p" "pe")
      (code "node" (or #code (first #files) (input)) :each)
      (if (flag "c")
        (reads (first #files))
        (if node-runs-tool
          (runs (all (capture "([\\w-]+)(?:\\.m?js)?$" (first #files)) (but-first #files)) :installed)
          (if (matches? (or (first #files) "-") "-") (code "node" "-" :file) (runs-file (first #files)))))))
  (when (flag "test")
    (unless (flag "e" "p" "pe")
      (approve :edit (flag "test-update-snapshots") js-contained node-loads-own)
      (approve :work js-contained node-loads-own))))

; A one-liner could print an env file's secrets, and options may follow the code of -p.
(define node-plain
  (and (not (flag "test"))
       node-loads-own
       (not (and (flag "e" "p" "pe") (bound? #env)))
       (not (and (flag "p") (some? #files (regex "^-"))))))

(parser (or "node" "nodejs")
  (help "-h")
  (use node-program)
  (options "--run=#name")
  (runs-task "npm" #name :args #files)
  (approve :read node-plain (not (bound? (all #loads #env #name))))
  (approve :work node-plain (not (and (bound? #name) (flag "e" "p" "pe"))))
  (check :read "node -v" "node -e 'console.log(1 + 1)'" "node -p '1 + 1'" "node --check dist/main.js"
               "echo 'console.log(1)' | node" "node <<'END'\nconsole.log(1)\nEND"
         :work "node --test" "node --import tsx --test src/main.test.ts" "node --run test"
               "node --experimental-vm-modules node_modules/jest/bin/jest.js --ci"
         :edit "node --test --test-update-snapshots"
         :unmatched "node dist/main.js" "node" "node --test /tmp/a.js" "node -r /tmp/a.js -e 1" "node --inspect --test"
                    "node --import 'data:text/javascript,1' --test" "node --test --test-reporter=/tmp/a.js"
                    "node --run dev" "node --test --test-reporter-destination ~/a"
                    "node -e 'require(\"child_process\").execSync(\"ls\")'" "node --env-file=.env.production --test"
                    "node -p 1 -r /tmp/a.js" "node -p 1 -e 'frobnicate()'"
         :ask "node --check .env"))

(parser "tsx"
  (use node-program)
  (options "--tsconfig=#loads --no-cache")
  (approve :work node-plain)
  (check :work "tsx --test src/main.test.ts" "tsx -e 'console.log(1)'"
         :unmatched "tsx src/main.ts" "tsx watch src/main.ts"))

(parser (or "ts-node" "ts-node-esm" "vite-node" "jiti" "babel-node")
  (flags posix)
  (options "-T,--transpile-only,--transpileOnly --esm --swc --files -P,--project=#loads -r,--require=#loads -e,--eval=#code -p,--print")
  (rest #files)
  (code "node" #code :each)
  (runs-file (first #files))
  (approve :work (bound? (all #code #files)) (every? #loads js-module))
  (check :work "ts-node -e 'console.log(1)'"
         :unmatched "ts-node src/main.ts" "ts-node -r /tmp/a.js -e 1" "ts-node"))

; Bun downloads a package that it cannot find, so what it loads must be there.
(define bun-loads-own (and (every? #loads (and js-module (not (in :missing)))) (every? #env js-env-file)))

(fragment bun-script
  (use js-script-words)
  (unless (flag "e" "p")
    (if (matches? #name "-")
      (code "node" "-" :file)
      (if (flag "workspaces")
        (runs-task "npm" #name :args #args :packages "*")
        (runs-task "npm" #name :args #args :packages #packages :or-run))))
  (approve :read (here (in :project)) (not (flag "e" "p")) (not (matches? #name "-")) (not (bound? (all #loads #env))))
  (approve :work bun-loads-own (not (flag "e" "p"))))

(fragment bun-exec
  (flags posix)
  (options "-b,--bun --no-install --silent --verbose")
  (risky-options "-p,--package= --cwd= --registry= --env-file= -F,--filter= -r,--preload,--require,--import= -e,--eval=")
  (use js-exec))

(parser "bun"
  (help (regex "^(build|install|add|remove|update|pm|outdated|init|publish|x) (-h|--help)$") "-h" "help")
  (options "--silent -b,--bun --smol --if-present --no-install --no-env-file --elide-lines= --cwd=#root -F,--filter=#packages"
           "--workspaces -r,--preload,--require,--import=#loads --env-file=#env --tsconfig-override=#loads --conditions="
           "-e,--eval=#code -p,--print=#code -v,--version --revision")
  (risky-options "--watch --hot")
  (chdir (last #root))
  (code "node" #code :each)
  (approve :read (flag "v" "revision") (not (bound? #code)))
  ; bunfig.toml may preload the project's code.
  (approve :work (bound? #code) (not (bound? #env)) bun-loads-own)
  (subcommand "run" (approve :read (only-flags "silent" "cwd")) (otherwise (use bun-script)))
  (subcommand "x" (use bun-exec))
  (subcommand "exec" (flags none) (rest #cmd) (runs-shell #cmd))
  (subcommand "test"
    (options "--timeout= -u,--update-snapshots --rerun-each= --retry= --todo --only --pass-with-no-tests --concurrent"
             "--randomize --seed= --coverage --coverage-reporter= --coverage-dir=#folder --bail[=] -t,--test-name-pattern="
             "--reporter= --reporter-outfile=#out --dots --only-failures --max-concurrency= --path-ignore-patterns="
             "--changed[=#revision] --isolate[=] --no-isolate --parallel[=] --shard= --verbose -h,--help")
    (operands #files)
    (use js-outputs)
    (when (bound? #packages) (runs-task "npm" "test" :packages #packages))
    (when (and js-contained bun-loads-own (not (flag "workspaces"))) (approve :edit (flag "u")) (approve :work)))
  (subcommand "build"
    (options "--production --target= --outdir=#folder --outfile=#out --sourcemap[=] --format= --root=#files --splitting"
             "--public-path= -e,--external= --packages= --no-bundle --minify --minify-syntax --minify-whitespace"
             "--minify-identifiers --keep-names -d,--define= --compile --bytecode --banner= --footer= --dts")
    (operands #files)
    (use js-outputs)
    (when (bound? #packages) (runs-task "npm" "build" :packages #packages))
    (when (and js-contained bun-loads-own (not (flag "workspaces")))
      (approve :edit (or (flag "banner" "footer") (and (flag "compile") (not (bound? #out)))))
      (approve :work)))
  ; With arguments it may be the compiler rather than a script.
  (subcommand "compile" (runs-task "npm" "compile" :packages #packages) (approve :work (only-flags "silent" "filter")))
  (subcommand (or "install" "i" "ci" "dedupe" "prune")
    (use js-install-scripts)
    (options "--frozen-lockfile -p,--production --no-save --dry-run -f,--force --no-cache --quiet --verbose --no-progress"
             "--no-summary --offline --prefer-offline --ignore-scripts --save-text-lockfile --omit= --lockfile-only --linker=")
    (approve :edit (not (bound? (all #loads #env)))))
  (subcommand (or "remove" "rm") (use js-install-scripts) (operands #names) (approve :edit (every? #names js-package)))
  (subcommand (or "outdated" "why" "list") (options "--top --depth= --all -r,--recursive") (operands) (approve :read))
  (subcommand "info" (options "--json") (use js-view))
  (subcommand "audit" (options "--json --audit-level= -p,--prod,--production --omit= --ignore=") (approve :read))
  (subcommand "pm"
    (subcommand (or "ls" "why" "bin" "hash" "untrusted" "default-trusted" "whoami" "licenses")
      (options "-a,--all -g,--global --json")
      (operands)
      (approve :read))
    (subcommand "view" (options "--json") (use js-view))
    (subcommand "cache" (approve :read))
    (subcommand "pkg" (subcommand "get" (operands) (approve :read (here (in :project))))))
  (subcommand (or "add" "a" "update" "up" "upgrade" "link" "unlink" "publish" "patch" "patch-commit" "init" "create" "c"
                  "repl" "r" "uninstall" "completions" "help" "login" "logout" "whoami"))
  (subcommand "feedback" (runs-task "npm" "feedback" :optional))
  (otherwise (use bun-script))
  (check :read "bun --version" "bun pm ls" "bun outdated" "bun publish --help"
         :work "bun test" "bun test src -t total --timeout 10000" "bun run lint" "bun verify"
               "bun run --filter web build" "bun run tsc --noEmit" "bun x vitest run" "bun -e 'console.log(1)'"
               "bun build src/main.ts --outdir dist"
         :edit "bun build src/main.ts --banner a --outdir dist" "bun build src/main.ts --compile" "bun install"
               "bun test -u" "bun run lint:fix" "bun fmt"
         :unmatched "bun src/main.ts" "bun run scripts/build.ts" "bun /tmp/test.ts" "bun run ../test"
                    "bun test /tmp/a.test.ts" "bun add zod" "bun install zod" "bun update" "bun pm cache rm"
                    "bun test --preload /tmp/a.ts" "bun -r a test" "bun -e 'Bun.write(\"a\", \"\")'"
                    "bun build src/main.ts --outfile ~/a" "bun --watch run test" "bun audit fix"
                    "bun compile src/main.ts --outfile src/new.ts"
         :ask "bun publish" "bun run release"))

(parser "bunx"
  (use bun-exec)
  (check :work "bunx --bun tsc -b"
         :unmatched "bunx cowsay" "bunx -p a tsc" "bunx tsc@5"))

(fragment deno-options
  (options "-c,--config=#loads --import-map=#loads --no-config --no-lock --frozen[=] --cached-only --no-remote --no-npm"
           "--no-check[=] --check[=] --unstable* --node-modules-dir[=]"))

; The project's tests may do as much under Node.
(fragment deno-permissions
  (options "-A,--allow-all -R,--allow-read[=] -W,--allow-write[=] -N,--allow-net[=] -E,--allow-env[=] -S,--allow-sys[=]"
           "--allow-run[=] --allow-ffi[=] --deny-* --no-prompt -P,--permission-set[=]"))

(parser "deno"
  (help "-V" "-h" help-topic (regex "^(run|test|bench|check|lint|fmt|task|info|doc|add|install|compile) (-h|--help)$"))
  (options "-q,--quiet -V,-v,--version")
  (approve :read (flag "V"))
  (subcommand "task"
    (flags posix)
    (positional #name * ?)
    (positional "--" ?)
    (rest #args)
    (runs-task "deno" #name :args #args)
    (approve :read (here (in :project))))
  (subcommand (or "test" "bench")
    (use deno-options deno-permissions)
    (options "--filter= --fail-fast[=] --parallel --doc --no-run --shuffle[=] --trace-leaks --reporter= --junit-path=#out"
             "--coverage[=#folder] --ignore[=] --permit-no-files --hide-stacktraces")
    (operands #files)
    (use js-works))
  (subcommand (or "check" "info" "doc" "coverage" "cache")
    (use deno-options)
    (options "--all --doc --json --lint --detailed --lcov")
    (operands #files)
    (use js-works))
  (subcommand "lint"
    (use deno-options)
    (options "--fix --json --compact --rules --rules-tags= --rules-include= --rules-exclude= --ignore[=]")
    (operands #files)
    (if (flag "fix") (use js-edits) (use js-works)))
  (subcommand "fmt"
    (use deno-options)
    (options "--check --ext= --ignore[=] --line-width= --indent-width= --use-tabs[=] --single-quote[=] --no-semicolons[=]")
    (operands #files)
    (if (flag "check") (use js-works) (use js-edits)))
  (subcommand (or "install" "i") (options "--frozen[=]") (approve :edit))
  (subcommand "outdated" (options "-r,--recursive --compatible") (approve :read))
  (subcommand "eval" (options "-p,--print") (positional #code *) (code "node" #code) (approve :work))
  (subcommand "run"
    (flags posix)
    (use deno-options deno-permissions)
    (positional #file *)
    (rest)
    (if (matches? #file "-") (code "node" "-" :file) (runs-file #file))
    (approve :work (every? #loads js-module) (every? #file js-module)))
  (subcommand (or "add" "remove" "publish" "deploy" "upgrade" "compile" "serve" "repl" "init" "uninstall" "clean" "x"))
  (check :read "deno --version" "deno task"
         :work "deno test -A src" "deno check src/main.ts" "deno lint" "deno fmt --check" "deno task test"
         :edit "deno fmt" "deno lint --fix" "deno install"
         :unmatched "deno run -A src/main.ts" "deno test https://example.com/a.ts" "deno install -g npm:a"
                    "deno task dev" "deno eval 'Deno.serve(a)'" "deno fmt ~/Documents" "deno outdated --update"
                    "deno task --eval ls"))
