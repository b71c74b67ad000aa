; The names that make a task the project's routine work.

(pack "tasks" "Tasks named like test, lint, build, check or typecheck")

; A script, or a task's recipe, is read as Bash if its #! line or its runner's settings name one of these.
(word-list :script-shell "sh" "bash" "dash" "ash" "zsh" "ksh" "ksh93" "mksh" "oksh" "yash" "posh")

(define outward-name
  (or (regex "(?i)(^|[:_./#=-])(deploy|publish|release|ship|push|upload|submit|send|sync|apply|install|uninstall|upgrade|updates|bump)([:_./-]|$)")
      (regex "(?i)(^|[:_./#=-])(prod|production|staging|live|remote|cloud|infra|docker|image|db|migrate|seed|rollback)([:_./-]|$)")
      (regex "(?i)(^|[:_./#=-])(reset|clean|cleanup|drop|destroy|delete|remove|purge|prune|wipe|nuke|teardown|down|kill)([:_./-]|$)")))

; In a task's name, though not in a test's, these mean more than checking. The first need no boundary, as in "test:resetDb".
(define acting-name
  (or outward-name
      (regex "(?i)deploy|publish|upload|push|release|install|migrat|destroy|(^|[^p])reset|rollback|teardown|delete|purge|wipe|provision")
      (regex "(?i)(^|[:_./#-])(stg|prd|promote|rollout|flash|notify|notarize|submit|commit|login|load|stress|gh-pages|and-run)([:_./-]|$)")
      (regex "(?i)(^|[:_./#-])(terraform|pulumi|k8s|aws|gcp|azure|s3|cdn|heroku|vercel|netlify|eas|database|disk|restore|truncate|rm|stop|restart)([:_./-]|$)")))

(define serving-name (regex "(?i)(^|[:_./#-])(watch|serve|start|open)([:_./-]|$)"))

(define checking-name
  (or (regex "(?i)(^|[:_./#-])(tests?|lint|build|checks?|type-?check|types|verify|validate|compile|coverage)([:_./-]|$)")
      (regex "(?i)(^|[:_./#-])(tsc|eslint|stylelint|vitest|jest|pytest|unittests?|mypy|pyright|vet|clippy|shellcheck)([:_./-]|$)")
      (regex "^(unit|e2e|specs?|cov|knip|oxlint|rubocop|phpstan)$")))

(define formatting-name (regex "(?i)(^|[:_./#-])(format|fmt|prettier)([:_./-]|$)"))

; A lone "update" or "fix-accounts" may mean anything, so these words count only beside a routine one.
(define editing-name
  (or (regex "(?i)(^|[:_./#-])(fix|autofix|write|update|gen|generate|codegen)([:_./-]|$)")
      (and formatting-name (not (regex "(?i)check|verify")))))

(define routine-name
  (and (or checking-name formatting-name "fix")
       (regex "^[\\w@][\\w@:./#*-]*$")
       (not (regex "\\.\\."))
       (or (not acting-name) (regex "^build[:_-]prod(uction)?$"))
       (not serving-name)))

; What a body that cannot be read does with an argument is not known, so it may name nothing outside the project.
(define plain-task-argument
  (or (regex "^\\^?\\(?Test[\\w/.*]*(\\|Test[\\w/.*]*)*\\)?\\$?$")
      "--release"
      (and (in :project)
           (not (regex "(^|[=,:\\s])~|[=,:\\s]/|^-\\w+[/~]|(^|[^.])\\.\\.($|[^.])|[;&|<>`$\\n]|^:::$"))
           (not (regex "(?i)(^|[=\\s])-.*(exec|eval|require|import|loader|preload|plugin|command|shell|publish|deploy|push)"))
           (not (regex "(?i)(^|[=\\s])--?(basetemp|empty-?out|inspect|pastebin|registry|(extra-)?index-url|(base-?)?url|host|vettool|wrapper|node-options|allow-remove)"))
           (not (and outward-name (regex "^[^/.]*$"))))))

; These only check, build or format. In a routine task, they may have options that their parsers do not list.
(word-list :routine-tool
  (regex "^(pytest|py\\.test|mypy|(based)?pyright|flake8|pylint|black|isort|bandit|codespell|ruff (check|format))$")
  (regex "^(go (test|vet|build)|golangci-lint run|staticcheck|revive|errcheck|gocyclo|ginkgo|goimports|gofumpt)$")
  (regex "^cargo (test|build|check|clippy|doc|nextest run|deny check)$")
  (regex "^(rspec|rubocop|standardrb|phpunit|shellcheck|yamllint|hadolint|actionlint|markdownlint|swiftlint)$"))

; Such an option must be a word, with at most a plain value, that speaks of no other code, output or machine.
(word-list :routine-option
  (and (regex "^--?[A-Za-z][\\w.-]+(=[\\w.,:+-]*)?$")
       (not acting-name)
       (not serving-name)
       (not (regex "\\.\\."))
       (not (regex "(?i)exec|eval|require|import|load|plugin|command|cmd|shell|script|tool|wrapper|runner|config|flags"))
       (not (regex "(?i)out|file|dir|path|log|report|profile|cache|temp|fix|write|updat|init|gen|clea[nr]|remov|drop|force"))
       (not (regex "(?i)url|host|addr|registry|index|endpoint|server|inspect|remote|live|prod|dsn|token|key|env"))))

(define task-stays-inside
  (and (every? (capture "^-[^=]*=(.+)" (operands)) (in :project))
       (not (some? (all (operands) (capture "^-[^=]*=(.+)" (operands))) (in :secret :protected)))))

; Many tools empty the folder that they are told to write to.
(define task-may-empty
  (and (some? (operands) (regex "(?i)^--(out(put)?(-?(dir|path))?|[\\w.-]*reports?-?dir\\w*)(=|$)"))
       (some? (all (operands) (capture "^-[^=]*=(.+)" (operands)))
              (and (in :folder) (not (and (in :build) (in :ignored)))))))

(task routine-name
  (when (and (every? (operands) plain-task-argument) task-stays-inside (not task-may-empty))
    (if (or (value editing-name) (some? (operands) (regex "^(-u|-w|--?(fix|write|update|init|out).*)$")))
      (approve :edit)
      (approve :work))))

(check :work "npm run test:unit" "npm run format:check" "npm run check-types"
             "mise run test -- -run 'TestA|TestB' ./..." "npm run build:prod" "npm run e2e" "npm run test:preset"
       :edit "npm run lint:fix" "npm run check:fix" "npm run fmt" "npm run test:update" "npm run test:unit -- -u"
       :unmatched "npm run update" "npm run fix-accounts" "npm run build:deploy" "npm run test:prod"
                  "npm run test:watch" "npm run test:unit -- ../other" "npm run test:unit -- --out=/etc/a"
                  "npm run test:unit -- 'a; b'" "npm run test:unit -- documents/a" "npm run test:unit -- .env"
                  "npm run check -- --env=production" "npm run test:resetDb" "npm run build:pushImage"
                  "make build-flash" "make load-test" "npm run build:gh-pages" "npm run test:unit -- --basetemp=src"
                  "npm run e2e -- --output src" "npm run e2e -- --config=documents/a.js"
                  "npm run test:unit -- --coverage.reportsDirectory=src" "npm run check -- --host example.com"
                  "npm run test:unit -- --url https://example.com" "cd ~/Documents && npm run test:unit")
