; Ruby, Bundler, Rake, Rails and their test runners and linters.

(pack "ruby" "Ruby, Bundler, Rake, Rails, RSpec and RuboCop")

; The launcher scripts that Bundler and Rails generate.
(place :tool-folder (and (in :project) (regex "/bin/(bundle|rails|rake|rspec|rubocop)$")))

(define ruby-test (and own-path (regex "(^|/)(test|spec)/(.*/)?(test_[^/]*|[^/]*_(test|spec))\\.rb$")))

(parser "ruby"
  (help "-h")
  (flags posix)
  (options "-e=#code -c -w -W[=] -v -n -p -a -l -I=#folders -i[=#suffix] -r=#library")
  (positional #file * ? :unless "e")
  (rest #args)
  (code "ruby" #code :must-print (and (flag "i") (flag "n") (not (flag "p")) (not (bound? #suffix))))
  (if (flag "c") (reads #file) (runs-file (matching (not (or "-" ruby-test)) #file)))
  (when (flag "n" "p") (reads #args))
  (when (flag "i") (writes #args))
  (unless (or (flag "e" "c") (some? #file (not "-")) (and (flag "v") (not (bound? #file)))) (code "ruby" (input)))
  (approve :read (only-flags "v" "c" "w") (or (flag "c") (and (flag "v") (not (bound? #file)))))
  (approve :work
           (bound? #file)
           (every? (all #file #folders) own-path)
           (every? #folders (regex "^[^:]*$|^(lib|test|spec)(:(lib|test|spec))+$"))
           (not (flag "r" "i"))
           (every? #args (regex "^([^-].*|-n|-v|--name(=.*)?|--seed(=.*)?)$")))
  (check :read "ruby -v" "ruby -wc src/a.rb"
         :work "ruby -Itest test/cart_test.rb -n test_total" "ruby -v test/cart_test.rb"
         :ask "echo a | ruby -v -" "ruby a.rb" "ruby -v a.rb" "ruby -e 'puts 1'" "ruby -r/tmp/a -c src/a.rb"
              "ruby -I/tmp test/a_test.rb" "ruby /tmp/test/a_test.rb"
         :stop "ruby -e 'FileUtils.rm_rf(\"/home/user/Documents\")'"))

(fragment bundle-install (options "-j,--jobs= --retry= --quiet --local --frozen --verbose") (approve :edit))

(parser (or "bundle" "bundler")
  (help (regex "^help( (install|update|exec|add|config|outdated|lock|check|list|info|show|clean|cache|remove))?$") "-h")
  (options "-v")
  (approve :read (flag "v"))
  (subcommand (or "exec" "e") (use runs-in-environment))
  (subcommand "audit" (options "-u,--update -q,--quiet -v,--verbose") (positional "check" ?) (approve :work))
  (subcommand (or "install" "lock") (use bundle-install))
  (subcommand (or "check" "list" "show" "info" "outdated" "platform" "version" "licenses" "fund" "doctor")
    (options "--paths --path --name-only --strict --parseable --ruby --only-explicit --groups --filter-major --filter-minor --filter-patch"
             "--patch --minor --major --pre --local --without-group= --only-group= --dry-run")
    (operands)
    (approve :work (not (and (positional "check") (flag "path")))))
  (approve :edit)
  (check :work "bundle exec rspec spec/a_spec.rb:12" "bundle info rails --path"
         :edit "bundle install" "bundle"
         :ask "bundle add a" "bundle update" "bundle config" "bundle exec frobnicate"
              "bundle install --gemfile /tmp/Gemfile"))

(parser "gem"
  (use help-command)
  (options "-v")
  (subcommand (or "list" "info" "which" "contents" "dependency" "search" "outdated" "stale")
    (options "-r,--remote -b,--both --prerelease --no-versions -q,--quiet -l,--local -i,--installed -a,--all -e,--exact -d,--details")
    (operands)
    (approve :read))
  ; In full it shows the sources, whose addresses may hold a token.
  (subcommand (or "env" "environment")
    (positional #key (or "home" "gemdir" "path" "gempath" "user_gemhome" "version" "platform"))
    (approve :read (bound? #key)))
  (subcommand "build" (positional own-path ?) (approve :edit))
  (approve :read (flag "v"))
  (check :read "gem list rails" "gem -v"
         :ask "gem install a" "gem push a.gem" "gem env" "gem sources")
  (check :read "gem env home" "gem search -r rails" "gem outdated"
         :unmatched "gem search a --source https://example.com"))

(define rake-work (or plain-check-name (and (regex "^(spec|rubocop|standard)(:(?!auto|fix)\\w+)?$") (not acting-name))))

(fragment rake-tasks
  (options "-t,--trace -T,--tasks -q,--quiet -s,--silent -v,--verbose")
  (risky-options "-f,--rakefile= -r,--require= -I,--libdir= -e,--execute= -p,--execute-print= -E,--execute-continue= -C,--directory=")
  (operands #words)
  (sets-env (matching (and (regex "^\\w+=") (not (regex "^(TEST|SPEC)="))) #words))
  (runs-task "rake" (matching (not (regex "^\\w+=")) #words) :optional)
  (approve :work
           (or (flag "T") (some? #words rake-work))
           (every? #words (or rake-work (regex "^\\w+=")))
           (every? (capture "^(?:TEST|SPEC)=(.*)" #words) (and own-path (not (regex "[\\s;&|`{]"))))))

(parser "rake"
  (help "-h" "-V")
  (use rake-tasks)
  (check :work "rake test TEST=test/a_test.rb" "bundle exec rake spec" "rake -T"
         :ask "rake" "rake release" "rake db:test:prepare" "rake test deploy" "rake test RUBYOPT=-ra"
              "rake -f /tmp/Rakefile test" "rake test TEST=/tmp/a.rb" "rake spec:deploy"))

(parser "rails"
  (options "-v")
  (subcommand (or "test" "t" (regex "^test:(all|system|models|controllers|integration|jobs|mailers|helpers|units)$"))
    (options "-n,--name= --exclude= -s,--seed= -v,--verbose -b,--backtrace -f,--fail-fast -d,--defer-output")
    (operands #paths)
    (approve :work (every? #paths own-path)))
  (subcommand "routes" (options "-g,--grep= -c,--controller= -E,--expanded -u,--unused") (approve :work))
  (subcommand (or "runner" "r") (options "-e,--environment=") (positional #code *) (rest) (code "ruby" #code))
  (subcommand (or "credentials:show" "credentials:fetch" "encrypted:show")
    (options "-e,--environment=")
    (operands)
    (prints (unknown :credential)))
  (otherwise
    (positional (or "about" "stats" "notes" "middleware" "zeitwerk:check" "db:migrate:status" "db:version" "spec"
                    "initializers" "time:zones:all" "version"))
    (approve :work))
  (approve :work (flag "v"))
  (check :work "bin/rails test test/models/a_test.rb:4" "rails routes -g cart" "bundle exec rails db:migrate:status"
         :stop "bin/rails credentials:show -e production"
         :ask "rails db:migrate" "rails db:drop" "rails console" "rails runner 'puts 1'" "rails test:db"
              "rails about db:drop" "rails test -e production" "/tmp/bin/rails test"))

(parser "rspec"
  (help "-h" "-v")
  (options "-e,--example= -E,--example-matches= -t,--tag= -f,--format=#format -o,--out=#out --fail-fast[=] --no-fail-fast --seed="
           "--order= --only-failures -n,--next-failure -b,--backtrace --color --no-color --force-color -p,--profile --dry-run -w"
           "--exclude-pattern= --no-profile --warnings --failure-exit-code= --error-exit-code= --bisect[=]")
  (risky-options "-r,--require= -I= -O,--options=")
  (operands #paths)
  (writes #out)
  (approve :work (every? #paths own-path) (every? #format (regex "^([a-z]+|RspecJunitFormatter)$")))
  (check :work "rspec -fd spec/a_spec.rb --fail-fast"
         :unmatched "rspec -r /tmp/a" "rspec /tmp/a_spec.rb" "rspec -o ~/a"))

(parser (or "rubocop" "standardrb")
  (help "-h")
  (options "--fix,-a,-A,-x,--autocorrect,--autocorrect-all,--auto-correct,--auto-correct-all,--fix-layout --only= --except="
           "-f,--format=#format -o,--out=#out -c,--config=#config -l,--lint -P,--parallel -D,--display-cop-names -E,--extra-details"
           "-S,--display-style-guide --force-exclusion --fail-level= -F,--fail-fast --color --no-color -C,--cache= -V"
           "--show-cops -L,--list-target-files --display-only-fail-level-offenses --display-only-failed --no-parallel"
           "--safe --display-time --display-only-correctable --no-display-cop-names --only-recognized-file-types --ignore-parent-exclusion --stderr")
  (risky-options "-r,--require= --plugin= --server --lsp")
  (writes #out)
  (use fixing-linter)
  (check :work "rubocop --only Style src"
         :edit "rubocop -A"
         :unmatched "rubocop -r /tmp/a" "rubocop -c /tmp/a.yml" "rubocop /tmp/scratch"))

(parser "brakeman"
  (options "-q,--quiet --no-pager --no-color --no-exit-on-warn --no-exit-on-error -w= -A -z,--exit-on-warn --no-progress --summary --no-summary --faster -x,--except= -t,--test= -f,--format= -o,--output=#out")
  (writes #out)
  (approve :work)
  (check :work "brakeman -q --no-pager"))

(parser (or "srb" "steep")
  (subcommand (or "tc" "typecheck" "check") (use linter))
  (check :work "bundle exec srb tc" "steep check"
         :unmatched "srb init" "srb tc -a"))

(parser (or "erb_lint" "erblint" "haml-lint" "slim-lint")
  (options "--lint-all --fix,-a,--autocorrect")
  (use fixing-linter)
  (check :work "erb_lint --lint-all"
         :edit "erb_lint -a src"))

(parser (or "bundle-audit" "bundler-audit")
  (options "-u,--update -q,--quiet -v,--verbose")
  (positional "check" ?)
  (approve :work)
  (check :work "bundle exec bundle-audit check --update" "bundle audit"))

(parser (or "reek" "flog" "flay" "fasterer") (use linter) (check :work "bundle exec reek src"))

(parser "cucumber"
  (options "-t,--tags= -n,--name= -f,--format=#format --strict --fail-fast -d,--dry-run -b,--backtrace -q,--quiet --publish-quiet --no-color")
  (operands #paths)
  (approve :work (every? #paths (and own-path (regex "^features(/|$)"))) (every? #format (regex "^[a-z]+$")))
  (check :work "bundle exec cucumber features/cart.feature:3 -t @fast"
         :unmatched "cucumber --publish" "cucumber -r /tmp/a.rb"))

(parser "packwerk"
  (subcommand (or "check" "validate") (use linter))
  (check :work "bundle exec packwerk check"
         :unmatched "packwerk update-todo"))

(env "DISABLE_SPRING" (approve :read plain-value))

(env "TESTOPTS" (approve :read (value "-v" "--verbose")))
