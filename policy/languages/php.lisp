; PHP, Composer, Artisan, and their test runners and linters.

(pack "php" "PHP's syntax check, Composer, Artisan's queries and tests, PHPUnit and the linters")

(define php-tool (regex "(^|/)vendor/bin/[^/]+$"))

(parser "php"
  (help "-h")
  (flags posix)
  (options "-v -m,--modules --ini -l,--syntax-check -n -r,--run=#code -f,--file=#file -d,--define=#setting")
  (positional #file * ? :unless ["r" "f"])
  (rest #args)
  (code "php" #code)
  (when (flag "l") (reads #file #args))
  (unless (flag "l")
    (when (some? #file php-tool) (runs #file #args))
    (when (some? #file (regex "(^|/)artisan$")) (runs "artisan" #args))
    (runs-file (matching (not (or php-tool (regex "(^|/)artisan$"))) #file))
    (unless (or (bound? (all #file #code)) (flag "v" "m" "ini")) (code "php" (input))))
  (when (every? #setting
                (regex "^(memory_limit|max_execution_time|display_errors|error_reporting|xdebug\\.mode|pcov\\.enabled)=[\\w-]+$"))
    (approve :read (flag "l") (every? #args (not (regex "^-"))))
    (approve :read (flag "v" "m" "ini") (not (bound? #file)))
    (approve :work (bound? #file) (not (flag "l" "--")) (every? #file own-path)))
  (check :read "php -l src/a.php" "php -v"
         :work "php -d memory_limit=-1 vendor/bin/phpstan analyse" "php artisan test"
         :ask "php a.php" "php -r 'echo 1;'" "php -S 0.0.0.0:80" "php -d auto_prepend_file=/tmp/a artisan test"
              "php /tmp/artisan test" "php -- artisan test" "php -i" "php /tmp/vendor/bin/phpunit"))

(fragment phpunit-options
  (options "--filter= --testsuite= --group= --exclude-group= --testdox --stop-on-failure --stop-on-error --stop-on-defect --bail"
           "--fail-on-warning --fail-on-risky --display-* --colors[=] --no-coverage --no-progress --coverage --min= --debug"
           "--order-by= --list-tests --list-suites --list-groups -p,--parallel --processes= --compact --profile --dirty"
           "--list-test-files --stop-on-risky --stop-on-skipped --stop-on-incomplete --fail-on-* --strict-coverage --random-order-seed= --covers="
           "--exclude-filter= --exclude-testsuite= --no-output --no-results --type-coverage --retry --todos --without-tty --verbose"
           "--coverage-cobertura=#out --coverage-xml=#folder --no-configuration --do-not-cache-result --stop-on-warning --fail-on-deprecation --no-logging --teamcity"
           "-c,--configuration=#paths --coverage-text[=#out] --coverage-clover=#out --log-junit=#out --coverage-html=#folder")
  (risky-options "--bootstrap= -d= --include-path= --extension=")
  (operands #paths)
  (writes #out)
  (writes #folder :recursive)
  (approve :work (every? #paths own-path)))

(parser (or "phpunit" "pest" "paratest")
  (help "-h")
  (use phpunit-options)
  (check :work "vendor/bin/phpunit --filter testTotal tests/Unit" "pest --parallel"
         :unmatched "phpunit --bootstrap /tmp/a.php" "phpunit --coverage-text=/etc/a"))

(parser "artisan"
  (options "-v -q,--quiet -n,--no-interaction --ansi --no-ansi")
  (subcommand "test" (use phpunit-options))
  (subcommand (or "list" "about" "route:list" "migrate:status" "event:list" "schedule:list" "model:show" "env"
                  "channel:list" "queue:failed" "help")
    (options "--only-vendor --except-path= --domain= --sort= -r,--reverse --raw --format= --json --path= --name= --method= --except-vendor --only= --pending")
    (operands)
    (approve :work))
  (check :work "php artisan route:list --path=api" "php artisan test --filter Cart"
         :ask "php artisan migrate" "php artisan migrate:fresh" "php artisan tinker" "php artisan config:show database"
              "php artisan test --env=production"))

(parser "composer"
  (help "-h" help-topic "list"
        (regex "^(install|update|require|remove|show|outdated|audit|validate|dump-autoload|config) (-h|--help)$"))
  (options "-n,--no-interaction -q,--quiet -v --ansi --no-ansi --no-plugins --no-scripts -V -d,--working-dir=#folder")
  (chdir #folder)
  (approve :read (flag "V"))
  (subcommand (or "install" "i" "dump-autoload" "dumpautoload")
    (options "--no-dev --prefer-dist --no-progress -o,--optimize,--optimize-autoloader --dry-run --ignore-platform-reqs"
             "--ignore-platform-req= --no-autoloader --no-suggest -a,--classmap-authoritative")
    (approve :edit))
  (subcommand (or "show" "info" "outdated" "why" "depends" "why-not" "prohibits" "licenses" "audit" "validate"
                  "check-platform-reqs" "search" "suggests" "fund" "status")
    (options "-i,--installed -p,--platform -a,--all -l,--latest -o,--outdated -N,--name-only -P,--path -s,--self -m,--minor-only -M,--major-only"
             "--patch-only -r,--recursive --no-check-all --no-check-lock --with-dependencies --abandoned= --lock -D,--direct -t,--tree --locked --strict --no-dev --no-check-publish -f,--format=")
    (operands)
    (approve :work))
  (subcommand "exec"
    (flags posix)
    (rest #cmd)
    (runs (text "vendor/bin/" (first #cmd)) (matching (not "--") (but-first #cmd))))
  (subcommand (or "run" "run-script")
    (positional #task *)
    (rest #args)
    (runs-task "composer" #task :args #args :here)
    (approve :work (bound? #task)))
  (subcommand (or "require" "remove" "update" "upgrade" "self-update" "selfupdate" "global" "config" "create-project"
                  "reinstall"))
  ; Composer runs its built-in command, even when abbreviated, rather than a script of the same name.
  (otherwise
    (positional #task *)
    (rest #args)
    (runs-task "composer" #task :args #args :here)
    (approve :work (every? #task (or checking-name editing-name "analyse" "analyze" "phpstan" "phpunit" "cs" "stan"))))
  (check :work "composer validate --strict" "composer test" "composer run-script lint"
         :edit "composer install --no-interaction"
         :ask "composer require a/b" "composer update" "composer self-update" "composer config -l" "composer deploy"
              "composer req a" "composer -d /tmp install")
  (check :work "composer show -i --name-only" "composer outdated --minor-only" "composer search monolog"))

(parser "phpstan"
  (subcommand (or "analyse" "analyze")
    (options "-l,--level= -c,--configuration=#config --memory-limit= --error-format= --no-progress --no-ansi -n,--no-interaction -v --debug")
    (risky-options "-a,--autoload-file= -b,--generate-baseline[=] --pro --fix")
    (use linter))
  (options "--memory-limit= --no-progress")
  (approve :work)
  (check :work "vendor/bin/phpstan analyse -l 8 src" "phpstan"
         :unmatched "phpstan analyse -a /tmp/a.php" "phpstan analyse -c /tmp/a.neon"))

(parser "psalm"
  (options "--no-diff --diff --no-suggestions --find-unused-code --taint-analysis -m,--monochrome --no-cache --no-progress --show-info[=] --threads[=] --output-format[=] --stats")
  (use linter)
  (check :work "psalm --no-cache"
         :unmatched "psalm --alter" "psalm --plugin=/tmp/a.php"))

(parser "pint"
  (options "--check,--test --dirty --parallel -v --preset= --config=#config")
  (use checking-formatter)
  (check :work "pint --test"
         :edit "vendor/bin/pint --dirty"))

(fragment php-fixer
  (options "--check,--dry-run --diff -v --using-cache= --allow-risky= --format= --show-progress= --stop-on-violation --path-mode= --no-ansi --ansi -n,--no-interaction --no-progress-bar --config=#config"))

(parser (or "php-cs-fixer" "rector")
  (use php-fixer)
  (subcommand (or "fix" "process") (use checking-formatter))
  (subcommand "check" (use linter))
  (approve :work (flag "check") (every? #config own-path))
  (check :work "php-cs-fixer fix --dry-run --diff"
         :edit "rector process src"
         :unmatched "php-cs-fixer fix --config /tmp/a.php"))

(parser (or "phpcs" "phpcbf")
  (options "-n -p -q -s --standard[=#config] --extensions[=] --report[=#report] --colors --no-colors")
  (use lints-paths)
  (when (and (every? #config (not (regex ","))) (every? #report (regex "^[a-z]+$")))
    (if (program "phpcs") (approve :work lints-own) (use rewrites-paths)))
  (check :work "phpcs --standard=PSR12 src"
         :edit "phpcbf src"
         :unmatched "phpcs --bootstrap=/tmp/a.php" "phpcs --standard=a,/tmp/b"))

(parser "parallel-lint"
  (options "-e= -j= --exclude= --no-colors --colors --no-progress --checkstyle --json --show-deprecated")
  (use linter)
  (check :work "vendor/bin/parallel-lint --exclude vendor src"
         :unmatched "parallel-lint -p /tmp/a src"))

(parser "behat"
  (options "--tags= --name= -s,--suite= -f,--format= --strict --stop-on-failure --dry-run --no-colors -n,--no-interaction")
  (use linter)
  (check :work "vendor/bin/behat --tags @fast"
         :unmatched "behat -c /tmp/a.yml"))

(parser (or "codecept" "phpspec")
  (subcommand "run"
    (options "-v --steps --fail-fast --stop-on-failure --no-colors -g,--group= -n,--no-interaction")
    (use linter))
  (check :work "vendor/bin/codecept run unit" "phpspec run"
         :unmatched "codecept run -o 'bootstrap: /tmp/a.php'"))

(parser "deptrac"
  (options "--no-progress --no-cache --report-uncovered --fail-on-uncovered")
  (positional (or "analyse" "analyze") ?)
  (approve :work)
  (check :work "vendor/bin/deptrac analyse"))

(parser "ecs"
  (options "--fix --no-progress-bar -c,--config=#config")
  (subcommand "check" (use fixing-linter))
  (check :work "vendor/bin/ecs check src"
         :edit "ecs check --fix"))

(env (or "XDEBUG_MODE" "COMPOSER_MEMORY_LIMIT" "COMPOSER_NO_INTERACTION") (approve :read plain-value))
