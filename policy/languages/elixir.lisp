; Elixir's mix, Erlang's rebar3 and Gleam.

(pack "elixir" "Elixir's mix, Erlang's rebar3 and Gleam")

; Tasks are not declared as subcommands: that would approve --help after them, and most ignore it and run.
(parser "mix"
  (help "-h" "-v")
  (options "--only= --exclude= --include= --seed= --max-failures= --max-cases= --timeout= --failed --stale --trace --cover"
           "--slowest= --color --no-color --no-start --no-compile --no-deps-check --warnings-as-errors --all-warnings --force"
           "--check-formatted,--dry-run,--check-unused --strict --all --format=#format --label= --quiet"
           "--repeat-until-failure= --partitions= --slowest-modules= --raise --no-archives-check --no-optional-deps --verbose"
           "-n,--name-pattern= --max-requires= --exit-status= --preload-modules --no-all-warnings --no-elixir-version-check --force-check"
           "--min-priority= --mute-exit-status --ignore-exit-status --list-unused-filters --no-check --fail-above= --sink= --source= --exit --skip")
  (positional #task *)
  (operands #paths)
  (runs-task "mix" #task :args #paths :here :optional)
  (when (and (every? #paths own-path)
             (every? #format (regex "^(short|oneline|json|plain|pretty|stats|github|dialyxir)$")))
    (approve :work (matches? #task (or "test" "dialyzer" "xref" "help")))
    (approve :work (matches? #task (or "hex.info" "hex.search" "hex.outdated")))
    (approve :work (matches? #task "credo") (not (some? #paths (regex "^gen\\."))))
    (unless (bound? #paths)
      (approve :work
               (matches? #task
                         (or "compile" "deps" "deps.tree" "deps.compile" "hex.outdated" "hex.audit" "phx.routes"
                             "ecto.migrations" "coveralls" "coveralls.html" "coveralls.json" "test.coverage" "docs"
                             "deps.audit" "sobelow" "app.tree" "archive" "coveralls.detail" "coveralls.lcov"
                             "coveralls.xml" "doctor")))
      (approve :edit (matches? #task (or "deps.get" "clean"))))
    (when (matches? #task (or "format" "deps.unlock")) (approve :work (flag "check-formatted")))
    (approve :edit (matches? #task "format")))
  (when (and (matches? #task "format") (not (flag "check-formatted"))) (writes #paths) (changes-tree))
  (check :work "mix test test/a_test.exs:4 --trace" "mix compile --warnings-as-errors" "mix format --check-formatted"
               "mix credo --strict"
         :edit "mix format" "mix deps.get"
         :ask "mix ecto.reset" "mix ecto.drop --help" "mix hex.publish" "mix run -e 1" "mix do test, ecto.drop"
              "mix test /tmp/a.exs" "mix deps.update --all" "mix")
  (check :work "mix credo --min-priority high" "mix hex.info jason" "mix xref graph --fail-above 0"
               "mix sobelow --exit"))

(rule "mix"
  (when (and (matches? #task "deps.unlock") (not (anywhere "--check-unused")))
    (effect :ask "it changes the lock file")))

(parser "elixir"
  (help "-h")
  (flags posix)
  (options "-v -e,--eval=#code")
  (positional #file * ?)
  (rest)
  (code "elixir" #code)
  (runs-file #file)
  (approve :read (flag "v"))
  (approve :work (bound? #file))
  (check :read "elixir -v"
         :unmatched "elixir a.exs" "elixir -v -e 1"))

(parser "rebar3"
  (options "-v,--verbose -c,--cover -m,--module=#names --suite=#names --case=#names --group=#names --app=#names")
  (positional (or "compile" "eunit" "ct" "dialyzer" "xref" "cover" "edoc" "deps" "tree" "version"))
  (approve :work (bound? (operands)) (every? #names (regex "^\\w+(/\\w+)*$")))
  (check :work "rebar3 eunit"
         :unmatched "rebar3 hex publish" "rebar3 compile, shell"))

(parser "gleam"
  (use help-command)
  (help "-V")
  (subcommand (or "build" "check" "test") (options "-t,--target= --warnings-as-errors") (approve :work))
  (subcommand "deps" (subcommand (or "list" "tree") (approve :work)) (subcommand "download" (approve :edit)))
  (subcommand "format" (options "--check") (use checking-formatter))
  (check :work "gleam test"
         :edit "gleam format"
         :unmatched "gleam publish" "gleam run"))
