; Cargo, its common plugins, and the rest of Rust's toolchain.

(pack "rust" "Cargo and its common plugins, rustc, rustfmt and rustup's queries")

; A toolchain may also be a path.
(fragment rust-toolchain (skip (regex "^\\+(stable|beta|nightly|\\d[\\d.]*)(-[\\w-]+)?$")))

; rustup downloads a toolchain that it lacks.
(define names-toolchain (anywhere (regex "^\\+")))

(fragment cargo-selection
  (options "-p,--package= --workspace --all --exclude= -F,--features= --all-features --no-default-features --target=#target"))

(fragment cargo-compiles
  (use cargo-selection)
  (options "--lib --bins --bin= --examples --example= --tests --test= --benches --bench= --all-targets -r,--release --profile="
           "-j,--jobs= --keep-going --message-format= --timings[=] --future-incompat-report --ignore-rust-version"
           "--target-dir=#built")
  (writes #built :recursive))

(define rust-lint-word
  (regex "^((-[ADWF]|--(allow|deny|warn|forbid)=?)([\\w:-]*)|--no-deps|--cap-lints(=\\w+)?|\\w[\\w:-]*)$"))

(define rust-test-word
  (regex "^([^-@].*|-q|--(nocapture|no-capture|show-output|exact|ignored|include-ignored|list|quiet|test|bench|noplot|quick)|--(test-threads|skip|color|format|sample-size|warm-up-time|measurement-time)(=.*)?)$"))

(define rust-format-check (or (flag "check") (some? #args "--check")))

(fragment cargo-tests (flags (until "--")) (operands) (rest #args))

(parser "cargo"
  (use short-help)
  (help (regex "^(vendor|rustc|rustdoc|logout|report) (-h|--help)$")
        (regex "^(clippy|fmt|nextest|llvm-cov|tarpaulin|insta|deny|audit|outdated|machete|udeps|shear|expand|watch|hack) (-V|--version)$"))
  (use rust-toolchain)
  (options "-q,--quiet -v,--verbose --color= --locked --offline --frozen --manifest-path=#manifest -V,--version --list --explain= -h")
  (risky-options "--config= -Z= -C=")
  (subcommand (or "build" "b" "check" "c") (use cargo-compiles builds-into))
  (subcommand (or "test" "t" "bench")
    (use cargo-compiles cargo-tests)
    (options "--no-run --no-fail-fast --doc")
    (when (every? #args rust-test-word) (use builds-into)))
  (subcommand (or "doc" "d") (use cargo-compiles) (options "--no-deps --document-private-items") (use builds-into))
  (subcommand "clippy"
    (use cargo-compiles)
    (flags (until "--"))
    (options "--no-deps --fix --allow-dirty --allow-staged")
    (rest #args)
    (when (flag "fix") (changes-tree))
    (when (every? #args rust-lint-word) (if (flag "fix") (approve :edit) (use builds-into))))
  (subcommand "fix"
    (use cargo-compiles)
    (options "--edition --edition-idioms --allow-dirty --allow-staged")
    (changes-tree)
    (approve :edit))
  (subcommand "fmt"
    (flags (until "--"))
    (options "--all -p,--package= --check --message-format=")
    (rest #args)
    (when (every? #args
                  (or "--check" "-l" "--files-with-diff"
                      (regex "^--color=\\w+$")
                      (and (regex "^[^-].*\\.rs$") own-path)))
      (approve :work rust-format-check)
      (approve :edit))
    (unless rust-format-check (changes-tree)))
  (subcommand (or "run" "r") (use cargo-compiles runs-project) (flags posix) (rest))
  ; These may write the lock file and download what it lists.
  (subcommand (or "tree" "metadata" "pkgid" "verify-project")
    (use cargo-selection)
    (options "-e,--edges= -i,--invert[=] --prune= --depth= --prefix= --no-dedupe -d,--duplicates --charset= -f,--format="
             "--no-deps --format-version= --filter-platform=")
    (operands)
    (approve :work))
  (subcommand "locate-project" (options "--workspace --message-format=") (approve :read))
  (subcommand (or "version" "help")
    (operands #topics)
    (approve :read
             (every? #topics
                     (or "add" "bench" "build" "check" "clean" "doc" "fetch" "fix" "init" "install" "metadata" "new"
                         "package" "publish" "remove" "run" "rustc" "search" "test" "tree" "update" "vendor"))))
  (subcommand (or "search" "info") (options "--limit=") (positional (regex "^[\\w.@-]+$")) (approve :work))
  (subcommand "fetch" (approve :edit))
  ; Over an existing lock file, it takes the newest version of everything.
  (subcommand "generate-lockfile" (approve :edit (or (flag "offline") (matches? "Cargo.lock" (in :missing)))))
  (subcommand "update" (options "-n,--dry-run -w,--workspace") (approve :work (flag "n")) (approve :edit (flag "w")))
  (subcommand "clean" (options "-p,--package= -r,--release --doc --profile= -n,--dry-run") (approve :edit))
  (subcommand "package" (use cargo-selection) (options "-l,--list --no-verify --allow-dirty") (approve :work))
  (subcommand "nextest"
    (subcommand (or "run" "r" "list")
      (use cargo-compiles cargo-tests)
      (options "-E,--filterset,--filter-expr= -P= --cargo-profile= --no-fail-fast --fail-fast --no-capture,--nocapture --no-run"
               "--test-threads= --retries= --run-ignored= --status-level= --final-status-level= --failure-output="
               "--build-jobs= --show-progress= --no-input-handler --no-output-indent --ignore-default-filter --cargo-quiet --no-pager -T= --list-type="
               "--success-output= --no-tests= --max-fail= --partition= --hide-progress-bar")
      (when (every? #args rust-test-word) (use builds-into))))
  (subcommand "llvm-cov"
    (use cargo-compiles)
    (flags (until "--"))
    (rest #args)
    (options "--doc --doctests --no-clean --no-cfg-coverage --fail-under-functions= --fail-under-regions= --fail-uncovered-lines= --mcdc"
             "--exclude-from-report= --ignore-run-fail --html --lcov --json --text --cobertura --codecov --summary-only --show-missing-lines --no-report --branch"
             "--fail-under-lines= --ignore-filename-regex= --no-fail-fast --output-path=#out --output-dir=#built")
    (positional (or "test" "nextest" "report") ?)
    (writes #out)
    (when (every? #args rust-test-word) (use builds-into)))
  (subcommand "tarpaulin"
    (use cargo-compiles)
    (options "-o,--out= --skip-clean --engine= --timeout= --fail-under= --ignore-tests --exclude-files= --line --branch --doc"
             "--no-fail-fast --output-dir=#built")
    (use builds-into))
  (subcommand "insta"
    (subcommand "test"
      (use cargo-compiles)
      (options "--accept --check --test-runner=")
      (if (flag "accept") (approve :edit) (use builds-into)))
    (subcommand "pending-snapshots" (approve :work))
    (subcommand "accept" (options "--workspace --all") (changes-tree) (approve :edit)))
  (subcommand "deny"
    (use cargo-selection)
    (options "-L,--log-level= -f,--format= --exclude-dev --exclude-unpublished")
    (subcommand (or "check" "list")
      (options "--hide-inclusion-graph -s,--show-stats -d,--disable-fetch -W,--warn= -A,--allow= -D,--deny= -l,--layout="
               "-c,--config=#config")
      (operands)
      (reads #config)
      (approve :work (every? #config own-path))))
  (subcommand (or "audit" "outdated" "machete" "udeps" "shear")
    (use cargo-selection)
    (options "--json -D,--deny= --ignore= -R,--root-deps-only --depth= --with-metadata --all-targets -n,--no-fetch --stale"
             "--format= --exit-code= --backend= --skip-target-dir")
    (approve :work))
  (subcommand "hack"
    (use cargo-compiles)
    (flags (until "--"))
    (options "--each-feature --feature-powerset --depth= --skip= --exclude-features= --include-features= --optional-deps --ignore-private"
             "--exclude-no-default-features --exclude-all-features --no-deps")
    (positional #verb (or "check" "build" "test" "clippy" "doc"))
    (rest #args)
    (when (and (bound? #verb) (or (not (bound? #args)) (and (matches? #verb "clippy") (every? #args rust-lint-word))))
      (use builds-into)))
  (subcommand "semver-checks"
    (use cargo-selection)
    (options "--baseline-version= --release-type= --default-features --only-explicit-features")
    (positional "check-release" ?)
    (approve :work))
  (subcommand (or "bloat" "llvm-lines" "geiger" "license")
    (use cargo-compiles)
    (options "--crates -n= --filter= --json --forbid-only --avoid-dev-deps")
    (use builds-into))
  (subcommand "sort" (options "-c,--check -w,--workspace -g,--grouped --check-format") (approve :work (flag "check")))
  (subcommand "report" (subcommand "future-incompatibilities" (options "--id= -p,--package=") (approve :read)))
  (subcommand "read-manifest" (approve :read))
  (subcommand "install" (approve :read (flag "list")))
  (subcommand "expand" (use cargo-compiles) (positional * ?) (use builds-into))
  (subcommand "miri"
    (subcommand (or "test" "t")
      (use cargo-compiles cargo-tests)
      (when (every? #args rust-test-word) (use builds-into))))
  (subcommand "watch"
    (options "-x,--exec=#commands -s,--shell=#text -w,--watch= -i,--ignore= -c,--clear")
    (rest #cmd)
    (runs-shell (text "cargo " #commands) :each)
    (runs-shell #text :each)
    (runs #cmd))
  (subcommand (or "add" "remove" "uninstall" "publish" "yank" "login" "owner" "new" "init"))
  (otherwise
    (flags posix)
    (positional "xtask")
    (rest #args)
    (runs-file ".")
    (approve :work (every? #args (not outward-name))))
  (when (flag "V" "list" "explain" "h") (if names-toolchain (approve :work) (approve :read)))
  (check :work "cargo test --lib parser -- --nocapture --test-threads=1" "cargo +nightly build --release -p shop"
               "cargo check" "cargo clippy --all-targets -- -D warnings -A clippy::todo" "cargo fmt --all -- --check"
               "cargo nextest run -E 'test(a)'" "cargo +1.50 --version" "cargo update --dry-run" "cargo tree -i serde"
               "cargo test --manifest-path backend/Cargo.toml" "cargo build --target-dir dist"
         :edit "cargo fmt" "cargo clippy --fix --allow-dirty" "cargo clean"
         :read "cargo --version" "cargo -V" "cargo --explain E0308" "cargo add --help"
         :ask "cargo run" "cargo install a" "cargo add a" "cargo publish" "cargo update" "cargo frobnicate"
              "cargo doc --open" "cargo test --config 'target.a.runner=\"a\"'" "cargo +/tmp/a build"
              "cargo build --manifest-path /tmp/Cargo.toml" "cargo test -- --logfile /etc/a"
              "cargo clippy -- -C linker=a" "cargo fmt -- ~/a.rs" "cargo clean --target-dir src"
              "cargo build --target-dir ~/a" "cargo build --target /tmp/a.json" "cargo audit fix" "cargo xtask a"
              "cargo -V run" "cargo xtask --help" "cargo tree -i --config a" "cargo test --bin --config a")
  (check :read "cargo clippy -V" "cargo nextest run -h"
         :unmatched "cargo xtask -h" "cargo xtask --version" "cargo run -- -h" "cd /tmp && cargo build -h")
  (check :work "cargo hack check --each-feature" "cargo hack clippy --feature-powerset -- -D warnings"
               "cargo semver-checks" "cargo deny --all-features check bans" "cargo llvm-cov --workspace -- --nocapture"
               "cargo sort --check"
         :read "cargo install --list" "cargo help add"
         :ask "cargo hack publish" "cargo hack check --remove-dev-deps" "cargo sort" "cargo install --list a"
              "cargo llvm-cov -- --logfile /etc/a"))

; A target may be a file that names the linker.
(rule "cargo"
  (unless (and (every? #manifest own-path) (every? #target (regex "^[\\w-]+(\\.\\w+-[\\w-]+)?$")))
    (effect :ask "the manifest or the target is not the project's own"))
  ; Options such as --bin take no value when another option follows.
  (when (parameter ["p" "bin" "example" "test" "bench"] (regex "^-")) (effect :ask "an option lacks its value")))

(parser "rustc"
  (help "-h")
  (use rust-toolchain)
  (options "-V,--version -v,--verbose --explain= --print=#info --edition= --crate-type= --crate-name= --test -g -O --cfg="
           "-A,--allow= -W,--warn= -D,--deny= --error-format= --color= --emit=#info -C,--codegen=#codegen -o=#out --out-dir=#folder")
  (operands #paths)
  (reads #paths)
  (writes #out)
  (writes #folder :recursive)
  (when (every? #info (regex "^[\\w,-]+$"))
    (when (and (not (bound? #paths)) (only-flags "V" "v" "explain" "print"))
      (if names-toolchain (approve :work) (approve :read)))
    (when (and (every? #paths own-path)
               (every? #codegen (regex "^(opt-level|debuginfo|panic|overflow-checks|target-cpu)=\\w+$")))
      (if (bound? (all #out #folder)) (approve :work) (approve :edit))))
  (check :read "rustc -vV" "rustc --print sysroot" "rustc --explain E0308"
         :work "rustc --edition 2021 src/a.rs -o /tmp/a"
         :unmatched "rustc -C linker=/tmp/a src/a.rs" "rustc --print cfg=/etc/a" "rustc src/a.rs -o ~/a" "rustc @args"))

(parser "rustfmt"
  (help "-h" "-V")
  (use rust-toolchain checking-formatter)
  (options "--check --edition= --style-edition= --color= -l,--files-with-diff -q,--quiet -v,--verbose --config-path=#config")
  (check :work "rustfmt --check src/a.rs"
         :edit "rustfmt --edition 2021 src/a.rs"
         :unmatched "rustfmt --print-config default ~/a"))

(parser "rustup"
  (use help-command)
  (help "-V")
  (options "-v,--verbose -q,--quiet")
  (subcommand "show" (positional (or "active-toolchain" "home" "profile") ?) (approve :read))
  (subcommand (or "toolchain" "target" "component" "override")
    (subcommand "list" (options "--installed") (approve :read)))
  (subcommand "check" (approve :read))
  (subcommand "which" (positional *) (approve :read))
  (subcommand "default" (approve :read))
  (subcommand "run"
    (flags posix)
    (positional #toolchain *)
    (rest #cmd)
    (runs #cmd)
    (approve :read (every? #toolchain (or "stable" "beta" "nightly" tool-version))))
  (check :read "rustup show" "rustup target list --installed"
         :work "rustup run stable cargo test"
         :unmatched "rustup default nightly" "rustup update" "rustup self uninstall" "rustup run /tmp/a cargo test"))

(env (or "RUST_LIB_BACKTRACE" "RUST_TEST_THREADS" "RUST_TEST_NOCAPTURE" "RUST_MIN_STACK" "RUST_LOG_STYLE"
         "CARGO_TERM_COLOR" "CARGO_TERM_QUIET" "CARGO_TERM_VERBOSE" "CARGO_INCREMENTAL" "CARGO_BUILD_JOBS"
         "CARGO_NET_OFFLINE" "PROPTEST_CASES")
  (approve :read plain-value))

(env (or "RUSTFLAGS" "RUSTDOCFLAGS")
  (approve :read (value (regex "^( *(-[ADW] ?[\\w:-]+|--cfg[ =]\\w+|-C ?(target-cpu|opt-level|debuginfo)=\\w+))* *$"))))

(env (regex "^CARGO_PROFILE_[A-Z]+_(DEBUG|OPT_LEVEL|LTO|INCREMENTAL|CODEGEN_UNITS)$") (approve :read plain-value))

(env "CARGO_TARGET_DIR" (approve :edit (value cache-folder)))

(env "RUSTC_WRAPPER" (approve :read (value "")))

(env "RUSTUP_TOOLCHAIN" (approve :work (value "stable" "beta" "nightly" tool-version)))

(env "SQLX_OFFLINE" (approve :read (value "true" "1")))

(env (or "INSTA_UPDATE" "UPDATE_EXPECT") (approve :edit plain-value))

(check :work "RUSTDOCFLAGS='-D warnings' cargo doc --no-deps" "CARGO_TERM_COLOR=never cargo test"
       :edit "CARGO_TARGET_DIR=/tmp/target cargo check"
       :unmatched "CARGO_TARGET_DIR=src cargo clean" "RUSTUP_TOOLCHAIN=/tmp/a cargo test"
                  "RUSTFLAGS='-C linker=a' cargo build" "RUSTFLAGS='-D a -Clinker=a' cargo build"
                  "RUSTC_WRAPPER=a cargo build")
