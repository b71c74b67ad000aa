; Test runners. Updating snapshots is an edit.

(pack "javascript")

(fragment js-tests
  (operands #files)
  (use js-outputs)
  (when (and js-contained (not (some? #files (or "init" "debug" "inspect"))))
    (approve :edit (flag "update" "updateSnapshot" "update-snapshots"))
    (approve :work)))

(parser "vitest"
  (help "-h" "-v")
  (options "-r,--root,--dir=#files -c,--config=#loads -u,--update[=] -t,--testNamePattern,--test-name-pattern= --run --no-watch"
           "--watch[=#watch] --silent[=] --hideSkippedTests --reporter=#loads --outputFile,--outputFile.json,--outputFile.junit=#out"
           "--coverage[=] --no-coverage --coverage.enabled[=] --coverage.reporter=#loads --coverage.provider= --coverage.include="
           "--coverage.exclude= --coverage.all[=] --coverage.reportsDirectory=#emptied --coverage.thresholds.lines="
           "--coverage.thresholds.functions= --coverage.thresholds.branches= --coverage.thresholds.statements= --mode=#mode"
           "--isolate[=] --no-isolate --globals --dom --browser[=] --browser.headless[=] --pool=#loads --environment=#loads"
           "--poolOptions.threads.singleThread[=] --poolOptions.forks.singleFork[=] --fileParallelism[=] --no-file-parallelism"
           "--maxWorkers,--max-workers= --minWorkers= --maxConcurrency= --passWithNoTests --logHeapUsage --allowOnly --shard="
           "--changed[=#revision] --sequence.shuffle[=] --sequence.seed= --sequence.concurrent[=] --testTimeout,--test-timeout="
           "--hookTimeout= --teardownTimeout= --bail= --retry= --exclude= --typecheck[=] --typecheck.only --project= --no-cache"
           "--expandSnapshotDiff --disableConsoleIntercept,--disable-console-intercept --printConsoleTrace --color --no-color"
           "--configLoader= --tagsFilter= --detectAsyncLeaks --poolOptions.forks.maxForks= --poolOptions.forks.minForks="
           "--poolOptions.threads.maxThreads= --poolOptions.threads.minThreads= --sequence.shuffle.tests --sequence.shuffle.files"
           "--coverage.thresholds.100 --slowTestThreshold= --includeTaskLocation")
  (operands #files)
  (use js-outputs)
  (when (and js-contained
             (not (matches? (first (operands)) (or "watch" "dev" "init")))
             (not (some? #mode outward-name))
             js-runs-once)
    (approve :edit (flag "u"))
    (approve :work))
  (check :work "vitest" "vitest run src/main.ts -t total --reporter=verbose" "vitest run --coverage --watch=false"
               "vitest list"
         :edit "vitest run -u"
         :unmatched "vitest watch" "vitest --watch" "vitest --ui" "vitest --api.host 0.0.0.0" "vitest init browser"
                    "vitest run --root /tmp" "vitest run --reporter /tmp/a.js" "vitest run --outputFile ~/a"
         :ask "vitest run --coverage.reportsDirectory=src"
         :stop "vitest run --coverage.reportsDirectory ~/Documents"))

(fragment jest-run
  (options "-c,--config=#loads --rootDir,--roots,--projects=#files -t,--testNamePattern= --testPathPattern,--testPathPatterns="
           "--testPathIgnorePatterns= --testMatch=#files --testRegex= --selectProjects= --ignoreProjects= -u,--updateSnapshot"
           "-b,--bail[=] --ci --all --coverage,--collectCoverage[=] --no-coverage --collectCoverageFrom= --coverageProvider="
           "--coverageDirectory=#folder --coverageReporters=#loads --coverageThreshold= --coveragePathIgnorePatterns="
           "--reporters=#loads --env,--testEnvironment=#loads --preset=#loads --setupFiles,--setupFilesAfterEnv=#loads"
           "-i,--runInBand -w,--maxWorkers= --maxConcurrency= --workerIdleMemoryLimit= --testTimeout= --forceExit --no-cache"
           "--detectOpenHandles --detectLeaks --logHeapUsage --passWithNoTests --listTests --showConfig --findRelatedTests"
           "--runTestsByPath -o,--onlyChanged -f,--onlyFailures --lastCommit --changedSince=#revision --shard= --randomize --seed="
           "--json --outputFile=#out --silent[=] --verbose[=] --color,--colors[=] --no-color,--no-colors -e,--expand"
           "--noStackTrace --no-watchman --watchman[=] --watch,--watchAll[=#watch] --no-watch --clearCache --clearMocks"
           "--testLocationInResults --useStderr --errorOnDeprecated --modulePathIgnorePatterns= --transformIgnorePatterns="
           "--resetMocks --restoreMocks --resetModules --showSeed --workerThreads --openHandlesTimeout=")
  (operands #files)
  (use js-outputs)
  (when (and js-contained js-runs-once) (approve :edit (flag "u")) (approve :work)))

(parser "jest"
  (help "-h" "-v")
  (use jest-run)
  (check :work "jest" "jest --testPathPattern='a|b' --no-coverage -i" "jest --config src/jest.json --watchAll=false"
         :edit "jest -u"
         :unmatched "jest --watch" "jest --config '{\"globalSetup\":\"/tmp/a.js\"}'"
                    "jest --reporters default /tmp/a.js" "jest --rootDir /tmp" "jest --json --outputFile ~/a"
                    "jest --globalSetup /tmp/a.js"))

(parser (or "react-scripts" "craco")
  (subcommand "test" (use jest-run))
  (subcommand "build" (approve :work))
  (check :work "react-scripts test --watchAll=false" "craco build"
         :unmatched "react-scripts eject" "react-scripts start"))

(parser (or "mocha" "_mocha" "ts-mocha")
  (help "-h")
  (options "--config,--package=#loads -r,--require,--import,--loader=#loads --file,--spec=#files --extension= --ignore,--exclude="
           "-R,--reporter=#loads -u,--ui=#loads -g,--grep= -f,--fgrep= -i,--invert -t,--timeout= -s,--slow= --retries= -b,--bail"
           "-p,--parallel -j,--jobs= --recursive -S,--sort --exit --check-leaks --forbid-only --forbid-pending --full-trace"
           "--inline-diffs --dry-run -c,--color,--colors -C,--no-colors --no-config --enable-source-maps")
  (use js-tests)
  (check :work "mocha -r ts-node/register 'test/**/*.ts' --exit"
         :unmatched "mocha init src" "mocha -r /tmp/a.js" "mocha -O output=/etc/a" "mocha -w"))

(parser "ava"
  (options "--config=#loads -c,--concurrency= --fail-fast -m,--match= --no-worker-threads -s,--serial -t,--tap -T,--timeout="
           "-u,--update-snapshots -v,--verbose --color --no-color")
  (use js-tests)
  (check :work "ava -m 'total*'"
         :edit "ava -u"
         :unmatched "ava --node-arguments=--inspect" "ava /tmp/a.js"))

(parser (or "jasmine" "tape" "uvu" "qunit")
  (options "--config=#loads -r,--require=#loads --filter= --fail-fast --bail --random= --seed= --no-color")
  (operands #files)
  (approve :work js-contained (not (some? #files (or "init" "examples"))))
  (check :work "jasmine --filter total" "tape 'test/*.js'"
         :unmatched "uvu -r /tmp/a.js" "jasmine init"))

(parser "playwright"
  (use short-help)
  (help "-V")
  (subcommand "test"
    (options "-c,--config,--tsconfig=#loads --browser= --project= -g,--grep= -G,--grep-invert= -j,--workers= --retries= -x"
             "--timeout= --global-timeout= --max-failures= --repeat-each= --shard= --reporter=#reporters --output=#emptied --list"
             "--last-failed --only-changed[=#revision] --no-deps --headed --quiet --trace= --forbid-only --fully-parallel"
             "--fail-on-flaky-tests --pass-with-no-tests --ignore-snapshots -u,--update-snapshots[=]")
    (when (every? #reporters (regex "^[a-z]+(,[a-z]+)*$"))
      (approve :edit js-contained (flag "u"))
      (approve :work js-contained))
    (operands #files)
    (use js-outputs))
  (subcommand (or "install" "install-deps" "codegen" "show-report" "show-trace" "open" "screenshot"))
  (check :work "playwright test src/a.spec.ts:12 --project=chromium --reporter=line,json"
         :edit "playwright test -u"
         :unmatched "playwright test --ui" "playwright install" "playwright test --reporter=line,/tmp/a.js"
         :ask "playwright test --output src"))

(parser "cypress"
  (subcommand "run"
    (options "-s,--spec=#files -C,--config-file=#loads -b,--browser=#browser --e2e --component --headless --headed -q,--quiet"
             "-r,--reporter=#loads")
    (approve :work js-contained (every? #browser (or "chrome" "chromium" "edge" "electron" "firefox" "webkit"))))
  (check :work "cypress run --browser chrome"
         :unmatched "cypress run --record" "cypress open" "cypress run -b /tmp/a"))

(fragment js-covers (runs #cmd) (approve :work js-contained))

(parser (or "c8" "nyc")
  (flags posix)
  (options "-r,--reporter=#loads --reports-dir,--report-dir=#folder --all --src=#files --include= -x,--exclude= --extension="
           "--skip-full --check-coverage --branches= --functions= --lines= --statements= --per-file --100")
  (use js-outputs)
  (rest #cmd)
  (if (matches? (first #cmd) (or "report" "check-coverage"))
    (approve :work js-contained
             (every? (but-first #cmd)
                     (regex "^(--reporter=[a-z-]+|--(lines|branches|functions|statements)=?\\d*|\\d+)$")))
    (use js-covers))
  (check :work "c8 -r text node --test" "nyc report --reporter=lcov"
         :unmatched "c8 frobnicate" "nyc instrument src src"))
