; Programs that run a command in a development environment.

(pack "environments" "nix, direnv and devbox, and the wrappers rtk and hyperfine")

(parser "direnv"
  (help "-h")
  (flags posix)
  (positional #verb *)
  (positional #folder * ?)
  (rest #cmd)
  (when (positional "exec") (runs #cmd))
  (approve :work (positional "exec") (bound? #cmd) (matches? #folder (in :project)))
  (approve :read (exact (or "status" "version")))
  (check :read "direnv status"
         :work "direnv exec . npm test"
         :unmatched "direnv allow" "direnv export bash" "direnv exec /tmp ls"))

(define devbox-plain (and (every? (first #cmd) (regex "^\\w[\\w:-]*$")) (every? #cmd pasted-argument)))

(parser "devbox"
  (options "-q,--quiet")
  (subcommand "run"
    (flags posix)
    (options "--pure -q,--quiet")
    (rest #cmd)
    (when devbox-plain (runs-task "devbox" (first #cmd) :args (but-first #cmd) :or-run))
    ; The words are shell text, which runs after the init hook.
    (unless devbox-plain (runs-task "devbox" "" :optional) (runs-shell #cmd))
    (approve :work (bound? #cmd) (every? #cmd pasted-argument)))
  (subcommand (or "list" "ls" "version") (approve :read))
  (subcommand "install" (approve :edit))
  (check :work "devbox run -- npm test"
         :edit "devbox install"
         :unmatched "devbox add a" "devbox run deploy"))

; An output of the project's own flake. Any other name is fetched.
(define nix-local (and (regex "^\\.(/[\\w./-]*)?(#[\\w.\"@^*-]*)?$") (not (regex "\\.\\.")) (in :project)))

(define nix-inspected (or nix-local (regex "^nixpkgs(#[\\w.-]+)?$|^/nix/store/[\\w./+-]+$")))

(define nix-plain (every? #features (regex "^((nix-command|flakes) ?)+$")))

(fragment nix-enters (flags (until "-c" "--command")) (operands #flakes) (rest #cmd) (runs #cmd))

(parser "nix"
  (options "-L,--print-build-logs --show-trace --quiet -v,--verbose --offline --json --no-warn-dirty --log-format= -j,--max-jobs="
           "--cores= -k,--keep-going --no-write-lock-file --no-update-lock-file --system="
           "--extra-experimental-features,--experimental-features=#features")
  (risky-options "--option== --arg== --argstr== --override-input== -f,--file= --expr= -I,--include= --store= --profile=")
  (subcommand "develop"
    (use nix-enters)
    (options "--impure -i,--ignore-environment,--ignore-env")
    (approve :work nix-plain (bound? #cmd) (every? #flakes nix-local)))
  (subcommand "shell"
    (use nix-enters)
    (approve :work nix-plain (bound? #cmd) (bound? #flakes) (every? #flakes nix-local)))
  (subcommand "run" (rest #cmd) (runs (all (capture "([\\w-]*)$" (first #cmd)) (but-first #cmd))))
  (subcommand "build"
    (options "--no-link --dry-run --print-out-paths --rebuild --impure -o,--out-link=#out")
    (operands #flakes)
    (writes #out)
    (approve :work nix-plain (every? #flakes nix-local)))
  ; Evaluating a flake may write its lock file, and build what it imports.
  (subcommand "eval"
    (options "--raw --apply=#function")
    (operands #flakes)
    (approve :work nix-plain
             (every? #flakes nix-inspected)
             (every? #function (regex "^(\\w+: )?(builtins\\.(attrNames|length|typeOf|toJSON)|toString)( \\w+)?$"))))
  (subcommand "flake"
    (subcommand (or "check" "show" "metadata" "info")
      (options "--no-build --all-systems --legacy --impure")
      (operands #flakes)
      (approve :work nix-plain (every? #flakes nix-local))))
  (subcommand "fmt" (operands #files) (use js-edits))
  (subcommand "search" (positional #flakes *) (operands) (approve :read nix-plain (every? #flakes "nixpkgs")))
  (subcommand (or "path-info" "why-depends" "log")
    (options "-r,--recursive -s,--size -S,--closure-size -h,--human-readable --derivation --all --precise")
    (operands #flakes)
    (approve :read nix-plain (bound? #flakes) (every? #flakes (regex "^/(nix/store|run/current-system)[\\w./+-]*$")))
    (approve :work nix-plain (every? #flakes nix-inspected)))
  (subcommand (or "profile" "registry") (subcommand (or "list" "history") (approve :read)))
  (check :read "nix search nixpkgs ripgrep" "nix profile list" "nix path-info -Sh /run/current-system"
         :work "nix develop -c npm test" "nix flake check --no-build" "nix build .#web -L"
               "nix eval --json .#a --apply builtins.attrNames"
         :edit "nix fmt" "nix fmt -- flake.nix"
         :unmatched "nix develop -c frobnicate" "nix develop github:a/b -c ls" "nix shell nixpkgs#a -c ls"
                    "nix run .#deploy" "nix run nixpkgs#ls" "nix eval --impure --expr 1"
                    "nix build --option post-build-hook a" "nix flake update" "nix config show" "nix develop"
                    "nix fmt -- --config-file=/tmp/a" "nix eval .#a --apply 'a: builtins.readFile a'"))

(parser "nix-shell"
  (options "--run,--command=#cmd --pure -A,--attr= --quiet --show-trace")
  (risky-options "-p,--packages -E,--expr -I= --arg== --argstr== --option==")
  (operands #loads)
  (runs-shell #cmd :each)
  (approve :work (bound? #cmd) (every? #loads js-module))
  (check :work "nix-shell --run 'npm test'"
         :unmatched "nix-shell -p a --run ls" "nix-shell https://example.com/a --run ls"))

(parser "nix-build"
  (options "-A,--attr= --no-out-link --dry-run --show-trace -j,--max-jobs= -k,--keep-going")
  (operands #loads)
  (approve :work (every? #loads js-module))
  (check :work "nix-build -A web"
         :unmatched "nix-build '<nixpkgs>' -A a" "nix-build -E a"))

(parser "nix-instantiate"
  (options "--parse --show-trace")
  (operands #files)
  (reads #files)
  (approve :read (flag "parse") (every? #files (regex "^[\\w@./+ -]+$")))
  (check :read "nix-instantiate --parse flake.nix"
         :unmatched "nix-instantiate --eval -E 1"))

(parser "nix-store"
  (options "-q,--query -R,--requisites --references --referrers --deriver --outputs --roots --tree --size --hash")
  (operands)
  (approve :read (flag "q"))
  (check :read "nix-store -qR /run/current-system"
         :unmatched "nix-store --gc" "nix-store -q --force-realise a"))

(parser "hyperfine"
  (help "-h")
  (options "-w,--warmup= -m,--min-runs= -M,--max-runs= -r,--runs= -i,--ignore-failure --show-output --style= --sort="
           "-u,--time-unit= -n,--command-name= -N -s,--setup=#cmd -p,--prepare=#cmd -C,--conclude=#cmd -c,--cleanup=#cmd"
           "--reference=#cmd --export-json,--export-csv,--export-markdown,--export-asciidoc=#out")
  (risky-options "-S,--shell= -L,--parameter-list== -P,--parameter-scan===")
  (operands #cmd)
  (runs-shell #cmd :each)
  (writes #out)
  ; Without a shell, its operators are arguments.
  (approve :work (or (not (flag "N")) (every? #cmd pasted-argument)))
  (check :work "hyperfine -w 3 'npm test' 'ls | wc -l'"
         :unmatched "hyperfine -p frobnicate ls" "hyperfine -L a b 'ls {a}'" "hyperfine --export-json ~/a ls"
                    "hyperfine -N 'ls; ls'"))
