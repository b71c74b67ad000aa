; The variables that a command may be given.

(pack "variables" "Variables that only change how a program reports, such as CI and NO_COLOR")

; may-i takes the values of these from its own environment, as it does HOME and the safe-env-vars. Others are unknown.
(word-list :known-variable "USER" "PATH" "TMPDIR" "MAYI_CONFIG" "XDG_CONFIG_HOME" "XDG_STATE_HOME" "CLAUDE_CONFIG_DIR")

; Setting one of these can make a program load or start other code.
(word-list :changes-what-runs
  (regex "^(PATH|path|FPATH|fpath|CDPATH|cdpath|HOME|SHELL|ENV|BASH_ENV|BASH_FUNC_.*|BASH_CMDS|BASH_ALIASES|BASHOPTS|SHELLOPTS|ZDOTDIR|PROMPT_COMMAND|PS4|GLOBIGNORE|EXECIGNORE|NULLCMD|READNULLCMD|POSIXLY_CORRECT|XDG_CONFIG_(HOME|DIRS))$")
  (regex "^(argv|(dis_)?(functions|[gs]?aliases)|commands|options|nameddirs|dirstack|module_path|MODULE_PATH)$")
  (regex "^(LD_|DYLD_|GIT_|MAYI_|CLAUDE_|npm_config_|NPM_CONFIG_|YARN_|BUN_|PIP_|UV_|CARGO_(?!TERM_)|RUSTC|RUSTUP_|DOCKER_|BUNDLE_|GEM_|PERL5|SSH_|SUDO_|LESS)")
  (regex "^(NODE_OPTIONS|NODE_PATH|PYTHON(PATH|HOME|STARTUP|INSPECT|BREAKPOINT|WARNINGS|USERBASE)|PYTEST_(ADDOPTS|PLUGINS)|RUBY(OPT|LIB)|PERLLIB|CLASSPATH|GO(FLAGS|PROXY|TOOLCHAIN|ROOT|ENV)|RUST(DOC)?FLAGS|MAKE(FLAGS|FILES)|CC|CXX|LD|AR|KUBECONFIG|GCONV_PATH|LOCPATH|AWKPATH|TAR_OPTIONS|GREP_OPTIONS|RIPGREP_CONFIG_PATH)$")
  (regex "^(\\w*(PAGER|EDITOR|ASKPASS)|VISUAL|BROWSER|_?(JAVA|JDK|MAVEN|GRADLE)\\w*_(OPTS|OPTIONS|HOME)|(?:HTTPS?|ALL)_PROXY|(?:https?|all)_proxy)$")
  (regex "^(COREPACK_|PNPM_|pnpm_config_|DENO_|COMPOSER|CMAKE_|MISE_|JUST_|NIX_|LUA_|ERL_|ELIXIR_|DOTNET_|MSBUILD|POETRY_|PDM_)")
  (regex "^((C|CXX|CPP|LD|CGO_\\w+)FLAGS|NODE_EXTRA_CA_CERTS|PHPRC|PHP_INI_SCAN_DIR|DEVELOPER_DIR|TOOLCHAINS|VIRTUAL_ENV|SBT_OPTS)$"))

; A value with no shell syntax and no "..". Makefiles and shell arithmetic run a variable's value as code, and frameworks
; put it into the path of a module.
(define plain-value (value (and (regex "^(-?[\\d.]*|[\\w*][\\w.,:*=@+/-]*)$") (not (regex "\\.\\.")))))

(env "IFS" (approve :read))

(env (or "CI" "NO_COLOR" "FORCE_COLOR" "CLICOLOR" "CLICOLOR_FORCE" "COLORTERM" "TERM" "COLUMNS" "LINES" "LANG"
         "LANGUAGE"
         (regex "^LC_[A-Z]+$")
         "TZ" "DEBUG" "VERBOSE" "LOG_LEVEL" "DO_NOT_TRACK" "SOURCE_DATE_EPOCH")
  (approve :read plain-value))

(env (or "NODE_ENV" "RAILS_ENV" "RACK_ENV" "MIX_ENV" "APP_ENV") (approve :read plain-value))

(env (or "ENVIRONMENT" "FLASK_ENV" "DJANGO_ENV" "ASPNETCORE_ENVIRONMENT" "DOTNET_ENVIRONMENT")
  (approve :read (value (regex "(?i)^(test|testing|ci|dev|development)$"))))

(env (or "TESTING" "COVERAGE" "HEADLESS") (approve :read (value "1" "true" "True")))

(env "PORT" (approve :work (value (regex "^\\d+$"))))

(env (or "RUST_BACKTRACE" "RUST_LOG" "CGO_ENABLED" "GOOS" "GOARCH") (approve :read plain-value))

(env "CDPATH" (approve :read (value "")))

(env "JUST_LOG" (approve :read plain-value))

(env "SHELL" (approve :work (value "/bin/sh" "/bin/bash")))

(env "GOPROXY" (approve :work (value "off" "direct")))

(env (regex "^CGO_(C|CPP|CXX|LD)FLAGS$")
  (approve :work (value (regex "^( *-(O[0-3s]|g|w|D\\w+(=\\w+)?|mmacosx-version-min=[\\d.]+)( |$))*$"))))

(env (or "PAGER" "GIT_PAGER" "GH_PAGER" "MANPAGER" "AWS_PAGER" "SYSTEMD_PAGER") (approve :read (value "" "cat")))

(env (or "EDITOR" "GIT_EDITOR") (approve :read (value "true" ":")))

(check :read "CI=1 ls" "export LC_ALL=C; ls" "name=a; echo $name" "PAGER=cat ls" "TZ=Europe/Oslo date" "IFS=$'\\n' ls"
             "CDPATH= cd src"
       :work "CGO_CFLAGS='-O2 -g' CGO_LDFLAGS= GOPROXY=off go test" "SHELL=/bin/sh npm test" "DEBUG='app:*' npm test"
             "ENVIRONMENT=test PORT=3001 npm test"
       :unmatched "CGO_CFLAGS=-fplugin=a go test" "GOPROXY=https://example.com go test" "SHELL=./a npm test"
                  "NODE_ENV=../../tmp/a npm test" "CI='1; a' npm test" "VERBOSE=--exec=a npm test"
                  "ENVIRONMENT=production npm test" "PATH=. ls" "PATH=.; ls" "export LD_PRELOAD=a.so" "PAGER=./a ls"
                  "ANYTHING=1 ls" "CDPATH=~ cd src" "DEBUG='$(shell frobnicate)' make test"
                  "GOOS='a; frobnicate' make build")
