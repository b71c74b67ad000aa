; What package managers, build tools and frameworks do that needs a person.

(does "npm pnpm yarn bun"
  ["install|i|add|remove|rm|uninstall|update"
   (flag "g" "global")
   "changes the packages installed for the whole machine: {}"]
  ["install|i|add"
   (bound? (operands))
   "downloads packages and adds them to the project, and their install scripts may run: {}"]
  ["add" "downloads packages and adds them to the project, and their install scripts may run: {}"]
  ["remove|rm|uninstall|un|prune|dedupe" "removes packages from the project: {}"]
  ["update|up|upgrade" "downloads newer versions of packages, and their install scripts may run"]
  ["audit fix" "downloads newer versions of packages, and their install scripts may run"]
  ["rebuild|approve-builds" "runs packages' install scripts"]
  ["dlx|create|init" "may download a package and run it: {}"]
  ["publish" "publishes a package to the registry"]
  ["unpublish|deprecate|dist-tag|owner|access" "changes a package on the registry"]
  ["version" "changes the package's version, and may commit and tag it"]
  ["pack" "runs the package's scripts and writes an archive"]
  ["link|unlink" "links a package from outside the project"]
  ["login|logout|adduser|token|whoami" "uses or changes your login to the registry"]
  ["config|set" "changes the package manager's settings, or prints ones that hold tokens"]
  ["cache|store" "changes the package cache, which all projects share"])

(does "dotnet"
  ["publish" "builds for deployment, and may deploy if the project file says so"]
  ["ef" "can change a database's tables or data"]
  ["watch" "keeps running the project's own program"]
  ["nuget" "can publish packages, or change where they come from"])

(does "pip pip3 pipx uv poetry pdm pipenv rye pixi hatch conda mamba micromamba gem bundle composer cargo go dotnet mix deno dart flutter pod swift"
  ["publish|push|yank|owner|hex.publish" "publishes or changes a package on a registry"]
  ["login|logout|config" "shows or changes the tool's settings and logins"]
  ["add|require|get" "downloads packages and adds them to the project: {}"]
  ["pip|pub install|add" "downloads packages, and their install code may run: {}"]
  ["tool install|run|upgrade|update" "downloads a program and installs or runs it: {}"]
  ["remove|uninstall|rm" "removes packages: {}"]
  ["update|upgrade|lock|generate-lockfile" "picks new versions of dependencies, and rewrites the lock file"]
  ["new|init|create" "creates a project or an environment, which may overwrite files"]
  ["clean|cache" "deletes build output, or caches that other projects share"])

(does "pip pip3 pipx gem conda mamba micromamba" ["install" "downloads packages, and their install code may run: {}"])
(does "uvx" ["" "downloads a package and runs it: {}" (first (operands))])
(does "twine goreleaser semantic-release release-it np vsce ovsx fastlane" ["" "can publish a release"])

(does "go"
  ["install" "builds a program, downloading it if need be, and installs it outside the project: {}"]
  ["run" (some? (first (operands)) (regex "@")) "downloads a program and runs it: {}" (first (operands))]
  ["generate" "runs the commands that comments in the sources name"]
  ["env" (flag "w" "u") "changes Go's settings for every project"]
  ["tool" "runs a tool that may start a server or other code: {}" (first (operands))]
  ["mod|work edit|init|use" "changes which modules the project builds with"])

(does "cargo"
  ["install|binstall" "builds a program, downloading it if need be, and installs it outside the project: {}"]
  ["watch" "keeps running commands whenever files change"]
  ["tauri|leptos" "builds and runs the project's own application"])

(does "rustup nvm fnm volta pyenv rbenv asdf corepack sdk"
  ["" "can install or switch toolchains for the whole machine"])
(does "mise"
  ["install|use|upgrade|uninstall" "installs or removes tools outside the project"]
  ["trust" "lets a folder's configuration run code from now on"])
(does "direnv" ["allow" "lets a folder's .envrc run code from now on"])
(does "pre-commit prek lefthook husky"
  ["install|uninstall|init" "changes the git hooks that run on every commit"]
  ["autoupdate" "downloads newer versions of the hooks"])

(does "vite next nuxt nuxi astro nest ng remix react-router react-scripts gatsby docusaurus vitepress storybook webpack parcel expo react-native tauri turbo mkdocs hugo jekyll flask rails fastapi streamlit"
  ["dev|start|serve|server|s|preview|develop|run"
   "starts a server or application that runs the project's code until it is stopped"]
  ["deploy|gh-deploy|publish" "deploys to a live service"]
  ["add|install|upgrade|update" "downloads packages and changes the project's configuration"]
  ["generate|g|new|init|prebuild" "generates files, and may overwrite some"]
  ["db:*" "can change a database's tables or data"]
  ["console|c|runner|shell" "runs code with the application's access to its data"])

(does "vite"
  ["" (not (bound? (operands))) "starts a development server that runs the project's code until it is stopped"])
(does "tauri" ["build|bundle" "builds the application, running the commands that its configuration names"])
(does "uvicorn gunicorn hypercorn daphne celery nodemon air serve http-server live-server webpack-dev-server electron jupyter puma foreman overmind"
  ["" "starts a server or application that keeps running until it is stopped"])
(does "concurrently npm-run-all run-p run-s watchexec entr" ["" "runs other commands that may-i cannot follow"])

(does "changeset"
  ["publish|tag" "publishes or tags the packages' releases"]
  ["version" "raises the packages' versions, rewrites their changelogs and deletes the changesets"]
  ["" "writes release notes that decide the next versions, and may commit them"])

(does "playwright cypress"
  ["install*" "downloads browsers and installs them outside the project"]
  ["open|codegen|show-report|show-trace|screenshot" "opens a browser, which can reach any site"])

(does "mvn mvnw gradle gradlew sbt"
  ["" (anywhere (regex "(?i)deploy|publish|release")) "publishes what it builds"]
  ["" (anywhere (regex "(?i)(^|:)(boot)?run$|exec:")) "runs the project's own program"]
  ["" (anywhere "install") "installs what it builds outside the project"])

(does "django-admin artisan"
  ["runserver|serve|queue:*|schedule:*|horizon"
   "starts a server or worker that runs the project's code until it is stopped"]
  ["migrate*|flush|loaddata|createsuperuser|changepassword|db:*" "changes the database's tables or data"]
  ["shell*|dbshell|tinker|dumpdata" "runs code or queries with the application's access to its data"]
  ["makemigrations|startapp|collectstatic|make:*" "generates files, and may overwrite some"]
  ["" "runs one of the application's own commands, which may change its data: {}" (first (operands))])

(does "nx lerna"
  ["release|publish|version" "raises versions, and may tag and publish the packages"]
  ["migrate|add|generate|g" "downloads or generates code, and changes the workspace's configuration"]
  ["exec" "runs a command in every package"])

(does "npm" ["start|stop|restart" "runs the script that starts or stops the project's own program"])
(does "pnpx pipx nix devbox" ["run|shell|develop" "downloads a package and runs it: {}" (first (operands))])
(does "bazel zig cabal stack gleam lein"
  ["run" "runs the project's own program"]
  ["install|upload|publish|deploy" "installs or publishes what it builds"])
(does "vue-cli-service svelte-kit"
  ["serve|dev" "starts a development server that runs the project's code until it is stopped"])
(does "buf" ["push" "publishes the schemas to a registry"] ["generate" "runs code generators, which may be remote"])
(does "ffmpeg magick convert pandoc sips" ["" "converts files, and may overwrite its output"])

(does "uv" ["run" (flag "with") "downloads further packages (--with) and runs code with them"])
(does "swift" ["" (flag "e") "runs inline Swift code (-e), which may-i cannot check"])
(does "php" ["" (flag "r") "runs inline PHP code (-r), which may-i cannot check"] ["" (flag "S") "starts a web server"])

(does "nix"
  ["eval" (flag "impure") "evaluates code that may read any file or variable (--impure)"]
  ["eval" (flag "apply" "expr") "evaluates Nix code given on the command line, which may-i cannot check"]
  ["flake lock|update" "fetches new versions of the inputs, and rewrites the lock file"]
  ["profile|store|copy" "changes the packages installed for the whole machine"])
