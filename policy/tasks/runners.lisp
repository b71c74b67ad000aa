; Task runners, which are judged by the tasks that they run.

(pack "runners" "make, just, mise, task, turbo, nx and the runners of git hooks")

; These runners paste an argument into shell text.
(define pasted-argument (regex "^[\\w@%+=:,./ -]*$"))

(define runner-file (and (in :project) (not (in :missing))))

; A variable on make's command line overrides any in the makefile, and the recipes' environment too.
(define make-setting
  (or (regex "^(V|VERBOSE|DEBUG|CI|QUIET|NO_COLOR|RACE|COUNT|JOBS|TIMEOUT)=\\w*$")
      (regex "^(TESTS?|TEST_?(NAME|FILES?|PATH|FILTER)|FILES?|PKGS?|PACKAGES?|FILTER|PATTERN|RUN|NAME|K)=[\\w.][\\w:./-]*$")
      (regex "^(ARGS|(TEST|PYTEST)_?(ARGS|FLAGS))=(-[\\w ./:=-]*|[\\w.]+/[\\w ./:=-]*)?$")))

(parser (or "make" "gmake")
  (help "-h" "-v")
  (options "-C,--directory=#root -f,--file,--makefile=#file -j,--jobs[=] -k,--keep-going -s,--silent,--quiet -B,--always-make"
           "-n,--just-print,--dry-run,--recon -i,--ignore-errors -r,--no-builtin-rules -S,--stop -O,--output-sync[=] --trace"
           "-w,--print-directory --no-print-directory --warn-undefined-variables")
  (risky-options "-E,--eval= -I,--include-dir= -o,--old-file= -W,--what-if=")
  (operands #words)
  (chdir #root)
  (reads #file)
  ; A dry run still runs some lines.
  (runs-task "make"
             (or (matching (not (regex "=|^\\d+$")) #words) "")
             :args
             (matching (regex "=") #words)
             :file #file :here)
  (approve :read
           (here (in :project))
           (every? #file runner-file)
           (not (bound? (but-first #file)))
           (or (every? (matching (regex "=") #words)
                       (and make-setting (not (regex "\\.\\.($|[^.])(?<!\\.\\.\\.)|[ =]/"))))
               ; A routine recipe could as well have set the variable in the makefile.
               (and (fact? :routine) (every? (matching (regex "=") #words) (regex "^(?!MAKE|MFLAGS|GNUMAKE)\\w+="))))
           (or (flag "j") (not (some? #words (regex "^\\d+$")))))
  (check :work "make test" "make -j 4 lint test" "make -C src check V=1" "make test TEST=src/a_test.py"
         :edit "make fmt"
         :unmatched "make" "make install" "make test deploy" "make test SHELL=/tmp/a" "make test CC=frobnicate"
                    "make -f /tmp/a test" "make --eval 'a:;b' test" "make -C ~/Documents test" "make test ARGS='-v; a'"
                    "make -f - test" "make -t test" "make test ARGS='-exec frobnicate'"))

(parser "just"
  (help "-h" "-V")
  (flags posix)
  (options "-f,--justfile=#file -q,--quiet -v,--verbose --color= --no-deps --unstable -u,--unsorted -l,--list --summary --dump"
           "--dump-format= --variables --groups -s,--show=#shown --fmt --check -n,--dry-run")
  (risky-options "-d,--working-directory=#root --set== --shell= --shell-arg= -E,--dotenv-path= -c,--command=*#cmd --yes")
  (positional #variables (regex "^[\\w-]+=") *)
  (rest #words)
  (reads #file)
  (runs #cmd)
  (unless (flag "l" "summary" "dump" "variables" "groups" "s" "fmt" "c")
    (runs-task "just" (or (first #words) "") :args (but-first #words) :file #file))
  (when (and (here (in :project))
             (every? #file runner-file)
             (not (bound? #variables))
             (not (some? (first #words) (regex "/")))
             (every? #words pasted-argument))
    (approve :edit (flag "fmt") (not (flag "check")))
    ; A word may name a further recipe, for which the first one's name does not vouch.
    (when (or (fact? :routine) (every? (but-first #words) (or (not (regex "^[A-Za-z_][\\w:-]*$")) routine-name)))
      (approve :edit (some? (but-first #words) (and editing-name routine-name)))
      (approve :read)))
  (check :read "just --list" "just --show test" "just --fmt --check --unstable"
         :work "just test" "just lint test" "just test src/main.ts -v"
         :edit "just fmt" "just test fmt"
         :unmatched "just" "just deploy" "just test frobnicate" "just cc=a test" "just --set a b test"
                    "just test 'a; b'" "just -c ls" "just src/test"))

(parser (or "task" "go-task")
  (help "-h")
  (flags (until "--"))
  (options "-d,--dir=#root -t,--taskfile=#file -s,--silent -v,--verbose -f,--force -p,--parallel -C,--concurrency= -x,--exit-code"
           "-o,--output= --color[=] -l,--list -a,--list-all -j,--json")
  (operands #names)
  (rest #args)
  (chdir (last #root))
  (reads #file)
  (unless (flag "l" "a")
    ; Python's taskipy has the same name. It comes first, so that its file is read before a task may have changed it.
    (runs-task "taskipy" (first #names) :args (all (but-first #names) #args) :optional)
    (if (bound? #args)
      (runs-task "task" (or #names "") :args (all "--" #args) :file #file)
      (runs-task "task" (or #names "") :file #file)))
  (when (and (here (in :project)) (every? #file runner-file) (not (some? #names (regex "="))))
    ; Listing may run the commands that give variables their values.
    (approve :work (flag "l" "a"))
    (approve :read))
  (check :work "task lint test" "task test -- -v" "task --list"
         :unmatched "task deploy" "task test CC=a" "task -g test"))

(fragment mise-task
  (flags posix)
  (positional #name * ?)
  (positional "--" ?)
  (rest #args)
  (runs-task "mise" (or #name "") :args #args))

(define mise-plain (and (here (in :project)) (not (some? #args ":::"))))

(parser "mise"
  (help "-V" "-v" "-h")
  (options "-C,--cd=#root -q,--quiet -v,--verbose --silent -j,--jobs= --raw --locked")
  (chdir (last #root))
  (subcommand (or "run" "r")
    (options "-f,--force -c,--continue-on-error -o,--output= --no-cache --no-timings")
    (use mise-task)
    (approve :read mise-plain))
  (subcommand (or "exec" "x")
    (flags (until "--"))
    (options "-c,--command=#cmd")
    (operands #tools)
    (rest #cmd)
    (if (flag "c") (runs-shell #cmd) (runs #cmd))
    ; A tool that is named here may be a new package.
    (approve :work (bound? #cmd) (not (bound? #tools)) (not (and (flag "c") (flag "--")))))
  (subcommand (or "tasks" "t" "task")
    (options "-J,--json -x,--extended --hidden --all -l,--local --no-header")
    (approve :read)
    (subcommand (or "ls" "info" "deps" "validate") (operands) (approve :read))
    (subcommand (or "run" "r") (use mise-task) (approve :read mise-plain)))
  (subcommand (or "ls" "list" "current" "which" "where" "outdated" "bin-paths" "registry" "version")
    (options "-J,--json -c,--current -g,--global -l,--local -i,--installed -m,--missing --no-header")
    (operands #tools)
    (approve :read (every? #tools (regex "^[\\w.@-]+$"))))
  ; For another tool, these may install a plugin and run it.
  (subcommand (or "ls-remote" "latest")
    (positional (regex "^(node|python|go|ruby|java|bun|deno|rust|zig|swift|erlang|elixir)(@[\\w.]+)?$"))
    (approve :read))
  (subcommand (or "config" "cfg" "plugins") (options "-J,--json") (positional (or "ls" "list") ?) (approve :read))
  (subcommand (or "install" "i") (approve :edit))
  (subcommand "activate" (options "--shims") (positional (or "bash" "zsh")) (use prints-setup))
  (subcommand (or "fmt" "format") (options "--check") (approve :work (flag "check")) (approve :edit))
  (subcommand (or "test-tool" "use" "upgrade" "uninstall" "trust" "env" "set" "settings" "self-update" "prune"
                  "implode"))
  ; Any other word may be a command of a newer mise, which would come before a task.
  (otherwise (use mise-task) (approve :read mise-plain (matches? #name routine-name)))
  (check :read "mise tasks" "mise ls --json" "mise which node" "mise ls-remote node@22"
         :work "mise run lint" "mise test:ci" "mise run test -- -run TestA ./..." "mise exec -- npm test"
         :edit "mise run fmt" "mise install"
         :unmatched "mise run deploy" "mise run test ::: frobnicate" "mise exec npm:a -- ls" "mise use node@22"
                    "mise trust" "mise env" "mise test-tool a" "mise exec -- frobnicate" "mise install node"
                    "mise -E production run test" "mise ls-remote frobnicate"))
