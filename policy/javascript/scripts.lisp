; The small programs that package scripts are made of.

(pack "javascript")

(parser "cross-env"
  (flags none)
  (positional #variables (regex "^\\w+=") *)
  (rest #cmd)
  (runs #cmd :env #variables)
  ; It unquotes its arguments again, and takes a variable from any that holds one.
  (approve :read (bound? #cmd) (not (some? #cmd (regex "['\\\\$]"))) (not (matches? (first #cmd) (regex "="))))
  (check :work "cross-env NODE_ENV=test jest"
         :unmatched "cross-env PATH=. jest" "cross-env CI=1 frobnicate"))

(parser "cross-env-shell"
  (flags none)
  (positional #variables (regex "^\\w+=") *)
  (rest #cmd)
  (runs-shell #cmd :env #variables)
  (check :unmatched "cross-env-shell CI=1 ls"))

; Any other program might print the secrets that it is given.
(define dotenv-command
  (or "npm" "pnpm" "yarn" "turbo" "nx" "vitest" "jest" "mocha" "playwright" "next" "vite" "astro" "tsc" "pytest"
      "rspec"))

(define keeps-secrets
  (and (matches? (first #cmd) (or dotenv-command "bun"))
       (or (not (matches? (first #cmd) (or "pnpm" "yarn" "bun")))
           (some? (first (matching (not "run") (but-first #cmd))) routine-name))
       (not (some? #cmd (or "exec" "x" "node" "sh" "bash" "-e" "--eval" "--print")))))

(fragment dotenv-runs (rest #cmd) (runs #cmd :env #variables) (approve :work (every? #env js-env-file) keeps-secrets))

(parser (or "dotenv" "env-cmd")
  (flags posix)
  (options "-e,-f,--file=#env -v=#variables -o,--override --no-expand -q,--quiet")
  (risky-options "-c[=] -p=")
  (skip "run")
  (use dotenv-runs)
  (check :work "dotenv -e .env.test -- vitest run"
         :unmatched "dotenv -e .env.production -- vitest run" "dotenv -p API_URL" "dotenv -- sh -c 'echo $API_URL'"
                    "dotenv list" "dotenv -- yarn printenv API_URL"))

(parser "dotenvx"
  (subcommand "run"
    (flags posix)
    (options "-f,--env-file=#env -e,--env=#variables -o,--overload -q,--quiet")
    (use dotenv-runs))
  (check :work "dotenvx run -f .env.test -- npm test"
         :unmatched "dotenvx get" "dotenvx run -- frobnicate"))

(parser (or "concurrently" "conc")
  (options "-m,--max-processes= -n,--names= --name-separator= -s,--success= -r,--raw --no-color --hide= -g,--group --timings"
           "-p,--prefix= -c,--prefix-colors= -l,--prefix-length= --pad-prefix -k,--kill-others --kill-others-on-fail")
  (risky-options "--teardown=#cmd -P,--passthrough-arguments")
  (operands #cmd)
  (runs-shell (matching (not (regex "^(npm|pnpm|yarn|bun|node):")) #cmd) :each)
  (runs-shell (text "npm run " (capture "(?s)^(?:npm|pnpm|yarn|bun|node):([^*]*)$" #cmd)) :each)
  (runs-task "npm" (capture "(?s)^(?:npm|pnpm|yarn|bun|node):(.*\\*.*)$" #cmd))
  ; It strips the quotes around a command.
  (approve :read (here (in :project)) (not (some? #cmd (regex "^[\"']|^deno:"))))
  (check :work "concurrently -g 'tsc --noEmit' npm:lint" "concurrently 'npm:test:*'"
         :unmatched "concurrently npm:dev npm:test" "concurrently ls frobnicate"))

(parser (or "npm-run-all" "npm-run-all2" "run-s" "run-p")
  (options "-s,--sequential,--serial,--silent -p,--parallel -c,--continue-on-error -l,--print-label -n,--print-name -r,--race"
           "--aggregate-output --max-parallel=")
  (operands #names)
  (runs-task "npm" (matching (not (regex "\\s")) #names))
  (runs-shell (text "npm run " (matching (regex "\\s") #names)) :each)
  (approve :read (here (in :project)) (not (some? #names (regex "[{}]"))))
  (check :work "run-s lint build" "npm-run-all -p 'l*nt' 'test -- --run'"
         :unmatched "run-p dev lint"
         :ask "run-s 'rel*'"))

(parser (or "rimraf" "del-cli" "premove")
  (options "-G,--no-glob -g,--glob -v,--verbose --preserve-root")
  (operands #files)
  (deletes #files :recursive)
  ; It expands patterns itself.
  (approve :read (not (some? #files (regex "[*?{[(]"))))
  (check :edit "rimraf dist"
         :ask "rimraf src" "rimraf 'src/*'"
         :stop "rimraf ~/Documents"))

(parser "mkdirp" (operands #folders) (creates #folders :folder) (approve :read) (check :work "mkdirp dist/a"))

(parser "shx"
  (flags posix)
  (rest #cmd)
  (runs #cmd)
  (approve :read
           (matches? (first #cmd) (or "rm" "cp" "mv" "mkdir" "touch" "echo" "chmod"))
           (not (some? #cmd (regex "[*?{[(]|^~"))))
  (check :edit "shx rm -rf dist"
         :ask "shx rm -rf 'src/*'"))
