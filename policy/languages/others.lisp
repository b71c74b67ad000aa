; Zig, Dart and Flutter, Lua and Haskell.

(pack "zig" "Zig's build, tests and formatter")

(parser "zig"
  (use short-help)
  (help "help")
  (subcommand "build"
    (options "--summary= --release[=] --verbose -D=#setting")
    (operands #steps)
    (approve :work
             (every? #steps plain-check-name)
             (every? #setting (regex "^(optimize|target|cpu|test-filter)=[\\w .-]+$"))))
  (subcommand (or "test" "ast-check")
    (options "--test-filter= -O= -lc")
    (operands #paths)
    (approve :work (every? #paths own-path)))
  (subcommand "fmt" (options "--check --ast-check") (use checking-formatter))
  (subcommand (or "version" "targets") (approve :read))
  (check :work "zig build test --summary all -Doptimize=ReleaseSafe" "zig fmt --check ."
         :edit "zig fmt src"
         :read "zig version"
         :unmatched "zig build run" "zig build -p /usr" "zig run a.zig" "zig test a.zig --test-cmd a" "zig fetch a"))

(pack "dart" "Dart's and Flutter's analyser, tests, builds and formatter")

(parser (or "dart" "flutter")
  (use help-command)
  (options "-v,--verbose --no-pub --suppress-analytics")
  (subcommand "analyze"
    (options "--fatal-infos --no-fatal-infos --fatal-warnings --no-fatal-warnings")
    (operands #paths)
    (approve :work (every? #paths own-path)))
  (subcommand "test"
    (options "-n,--name= -N,--plain-name= -t,--tags= -x,--exclude-tags= -r,--reporter= -j,--concurrency= --timeout= --coverage[=#out]"
             "--fail-fast --update-goldens --test-randomize-ordering-seed= --total-shards= --shard-index= --run-skipped --chain-stack-traces --machine"
             "--branch-coverage --flavor= --dart-define=")
    (operands #paths)
    (writes #out :recursive)
    (when (every? #paths own-path) (if (flag "update-goldens") (approve :edit) (approve :work))))
  (subcommand "format"
    (options "-o,--output=#output --set-exit-if-changed -l,--line-length=")
    (use lints-paths)
    (if (matches? (last #output) (or "none" "show" "json")) (approve :work lints-own) (use rewrites-paths)))
  (subcommand "fix" (options "--fix,--apply -n,--dry-run") (use fixing-linter))
  (subcommand "build"
    (options "--debug --profile --release --no-codesign --simulator --flavor= --split-per-abi --target-platform= --dart-define= --wasm --no-tree-shake-icons")
    (positional (or "apk" "appbundle" "ios" "web" "macos" "linux" "windows" "bundle"))
    (approve :work))
  (subcommand "pub"
    (subcommand "get" (options "--offline --enforce-lockfile") (approve :edit))
    (subcommand (or "deps" "outdated")
      (options "--json -s,--style= --no-dev --dev --transitive --show-all")
      (approve :work)))
  (subcommand (or "clean" "gen-l10n") (approve :edit))
  (subcommand (or "doctor" "devices" "emulators" "info") (options "--machine") (approve :work))
  (check :work "flutter test test/a_test.dart" "dart analyze" "dart format -o none --set-exit-if-changed ."
               "flutter build apk --debug"
         :edit "dart format ." "flutter pub get" "dart fix --apply"
         :ask "flutter run" "dart pub publish" "flutter pub add a" "dart run a" "flutter upgrade"
              "dart format ~/Documents"))

(pack "lua" "Lua's test runner, linter and formatter")

(parser (or "lua" "luajit" (regex "^lua5\\.\\d$"))
  (flags posix)
  (options "-v -e=#code")
  (positional #file * ?)
  (rest)
  (code "lua" #code)
  (runs-file (matching (not "-") #file))
  (unless (or (flag "v" "e") (some? #file (not "-"))) (code "lua" (input)))
  (approve :read (flag "v") (not (bound? #file)))
  (approve :work (some? #file (not "-")))
  (check :read "lua -v"
         :unmatched "lua a.lua" "lua -v -e 'os.exit()'" "echo a | lua -v -"))

(parser "busted"
  (options "-v,--verbose -c,--coverage -t,--tags= --exclude-tags= --filter= -p,--pattern=")
  (operands #paths)
  (approve :work (every? #paths own-path))
  (check :work "busted spec"
         :unmatched "busted -e 'a()'" "busted /tmp/a_spec.lua"))

(parser (or "luacheck" "selene")
  (options "-q,--quiet --codes --no-color --std= --config=#config")
  (use linter)
  (check :work "luacheck src --codes"))

(parser "stylua"
  (options "-c,--check -f,--config-path=#config -g,--glob= -v,--verbose")
  (use checking-formatter)
  (check :work "stylua --check ."
         :edit "stylua src"))

(pack "haskell" "Cabal, Stack, HLint and Haskell's formatters")

; Given the name of a package that is not the project's, these download and build it.
(parser (or "cabal" "stack")
  (use short-help)
  (subcommand (or "build" "test" "bench" "haddock" "check" "v2-build" "v2-test")
    (options "-j[=] -v[=] --enable-tests --test-show-details= --fast --pedantic --test --no-run-tests --dry-run")
    (operands #targets)
    (approve :work (every? #targets (regex "^(all|\\.|:[\\w-]+|([\\w-]+:)?(lib|exe|test|bench):[\\w-]+)$"))))
  (subcommand "clean" (approve :edit))
  (check :work "cabal build all" "stack test --fast" "cabal test shop:test:unit"
         :unmatched "cabal install a" "stack build lens" "cabal upload" "stack exec a"
                    "cabal build --ghc-options=-pgmF=a"))

(parser "hlint"
  (options "-j[=] --json --no-exit-code -h,--hint=#config")
  (use linter)
  (check :work "hlint src"
         :unmatched "hlint --refactor src"))

(parser (or "ormolu" "fourmolu")
  (options "-i -m,--mode=#mode -c,--check-idempotence")
  (use lints-paths)
  (when (or (flag "i") (some? #mode "inplace")) (writes #paths))
  (approve :work lints-own)
  (check :work "ormolu --mode check src/A.hs"
         :edit "fourmolu -i src/A.hs"))
