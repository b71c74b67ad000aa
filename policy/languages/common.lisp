; What the language toolchains share.

; A plain path. In its place, tools also accept a URL, an @file of more arguments, or a ~ or $ that they expand.
; They take "-" for stdin, and may treat a word after `--` as an option.
(define literal-path (not (regex "^[@~-]|://|[$]|^(git|file|https?)[+:@]")))

; Code, and settings that can name code, must come from the project.
(define own-path (and literal-path (in :project)))

(define own-or-scratch (and literal-path (in :project :temp)))

; A task whose body cannot be read is approved by its name alone.
(define plain-check-name (and checking-name (not acting-name) (not editing-name) (regex "^\\w[\\w:.-]*$")))

; Tools run code from their cache, so moving the cache to a folder that any command may write to counts as an edit.
(define cache-folder (and (regex "^/") (or (in :temp) (and (in :project) (in :build) (in :ignored)))))

(fragment builds-into (if (some? #built (in :temp)) (approve :edit) (approve :work)))

(define tool-version (regex "^\\d[\\w.-]*$"))

; Of the folders in #paths, a linter reads only sources. #config can load code.
(fragment lints-paths (operands #paths) (reads #paths #config))

; Many linters also load the settings that lie beside a file.
; The names that a listing of the project gives are taken for plain paths.
(define lints-own
  (and (every? (matching (not "-") #paths) (in :project))
       (not (surely (some? (matching (not "-") #paths) (not literal-path))))
       (every? #config own-path)))

(fragment rewrites-paths (writes (or #paths ".")) (changes-tree) (approve :edit lints-own))

(fragment linter (use lints-paths) (approve :work lints-own))

; A parser that uses one of these two must declare an option named `fix` or `check`.
(fragment fixing-linter (use lints-paths) (if (not (flag "fix")) (approve :work lints-own) (use rewrites-paths)))

(fragment checking-formatter (use lints-paths) (if (flag "check") (approve :work lints-own) (use rewrites-paths)))

; Runs the project's own code, which is approved only inside a task with a routine name.
(fragment runs-project (runs-file ".") (approve :work))

; Even to print their version or help, these may run code that files in the working directory name.
(word-list :project-bound
  "pytest"
  "py.test"
  "tox"
  "nox"
  "uv"
  "poetry"
  "pdm"
  "hatch"
  "pipenv"
  "flake8"
  "pylint"
  "coverage"
  "cargo"
  "rustc"
  "rustfmt"
  "rustup"
  "go"
  "dotnet"
  "mvn"
  "mvnw"
  "mvnd"
  "gradle"
  "gradlew"
  "sbt"
  "bundle"
  "bundler"
  "rake"
  "rails"
  "rspec"
  "rubocop"
  "standardrb"
  "composer"
  "mix"
  "bazel"
  "bazelisk"
  "stack"
  "phpstan"
  "psalm"
  "rector"
  "pest"
  "lein"
  "rebar3"
  "srb")

; A routine task may run what it builds with these.
(word-list :compiler "go" "rustc" "swiftc" "cc" "c++" (regex "^(gcc|g\\+\\+|clang|clang\\+\\+)(-\\d+)?$"))

(word-list :toolchain
  "pytest"
  "py.test"
  "coverage"
  "mypy"
  "ruff"
  "flake8"
  "pylint"
  "bandit"
  "uv"
  "python -m build"
  "sphinx-build"
  "mkdocs"
  "cargo"
  "rustc"
  "go"
  "gotestsum"
  "dotnet"
  "javac"
  "kotlinc"
  "cc"
  "c++"
  (regex "^(gcc|g\\+\\+|clang|clang\\+\\+)(-\\d+)?$")
  "cmake"
  "ctest"
  "meson"
  "swift"
  "swiftc"
  "xcodebuild"
  "swiftlint"
  "rspec"
  "rubocop"
  "brakeman"
  "phpunit"
  "pest"
  "paratest"
  "artisan"
  "dart"
  "flutter")

(define plain-script
  (and (regex "\\.(py|rb|pl|php|exs|lua|sh|[cm]?[jt]sx?)(:.*)?$") (not (regex "(?i)test|spec|e2e|bench|check"))))

(define chore-script (and plain-script (or (regex "(^|/)(scripts?|bin|tools|db|ops)/") outward-name)))

; A test runner runs whatever file it is given, so a file that is no test could be any code.
(rule (or "pytest" "py.test" "python -m doctest" "rspec" "rails" "phpunit" "pest" "paratest" "artisan" "prove" "bats"
          "busted" "mix" "node" "nodejs" "tsx" "bun" "deno" "mocha" "_mocha" "ts-mocha" "jasmine" "tape" "qunit")
  (when (and (or (not (program "mix" "bun" "deno")) (anywhere (or "test" "bench")))
             (or (not (program "node" "nodejs" "tsx")) (flag "test"))
             (surely (or (some? (all #paths #files) chore-script)
                         (and (some? (all #paths #files) plain-script)
                              (not (flag "doc" "doctest-modules"))
                              (not (program "python -m doctest"))
                              (or (not (program "bun")) (some? #files (regex "^[./]")))))))
    (effect :ask "it would run a script that is not a test")))

; These take `--check=false` for no check at all.
(rule (or "go" "golangci-lint" "yamlfmt" "task" "go-task" "just" "npm" "dotnet" "vue-cli-service" "clang-format")
  (when (or (anywhere (regex "(?i)^--?(check|dry|dry-run|diff|lint|list|list-all|[adln]|verify-no-changes|no-fix)[=:](f|false|0)$"))
            (and (flag "verify-no-changes") (anywhere (regex "(?i)^false$"))))
    (effect :ask "the option that makes it harmless is switched off")))

(env (or "RAILS_ENV" "RACK_ENV" "MIX_ENV" "APP_ENV")
  (when (value (regex "(?i)prod|stag|live")) (effect :ask "tests would reset that environment's database")))

(check :read "cd /tmp && gcc --version"
       :work "cat a.py | ruff check -" "shellcheck $(git ls-files '*.sh')" "find . -name '*.yml' | xargs yamllint"
       :unmatched "ruff check $(cat README.md)" "ruff check @a" "yamllint $(find ~/Documents -name '*.yml')"
       :edit "cargo test --target-dir /tmp/a" "swift test --skip-build --scratch-path /tmp/a"
             "turbo build --cache-dir /tmp/a"
       :work "./gradlew --version" "RAILS_ENV=test rails test" "pytest --doctest-modules src/a.py"
             "bun test src/main.ts" "node --test src/a.test.js" "mix format --check-formatted mix.exs"
       :ask "node --test scripts/deploy.js" "pytest app.py" "rspec db/seeds.rb" "mix test priv/seeds.exs"
            "bun test ./src/main.ts" "python -m doctest scripts/a.py" "deno test -A src/main.ts"
            "bats scripts/status.sh" "echo a | uv pip install -r -" "echo a | rustc - -o /tmp/a"
            "echo /tmp/a.t | prove -" "dotnet build -- -p:PreBuildEvent=a" "task --list=false deploy"
            "yamlfmt -lint=false ." "dotnet format --verify-no-changes false" "npm pack --dry-run=false"
            "cd /tmp && pytest --help" "cd /tmp && cargo --version" "cd /tmp && uv pip list"
            "RAILS_ENV=production rails test")
