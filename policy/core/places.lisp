; The places that the defaults, the guards and the engine go by.

; Only in these folders is a program that is run by its path taken for the real one: /usr/bin/git is git, ./git is not.
(place :trusted-program
  (glob "/bin/*" "/sbin/*" "/usr/bin/*" "/usr/sbin/*" "/usr/local/bin/*" "/usr/local/sbin/*" "/usr/libexec/*"
        "/usr/local/go/bin/*" "/opt/homebrew/bin/*" "/opt/homebrew/opt/*/bin/*" "/opt/local/bin/*"
        "/home/linuxbrew/.linuxbrew/bin/*" "/run/current-system/sw/bin/*" "/mingw64/bin/*" "/c/Windows/System32/**")
  (and (in :project) (in :tool-folder)))

(place :tool-folder
  (regex "(?i)/(node_modules/\\.bin|\\.?venv/(bin|Scripts)|vendor/bin)(/[^/]+)?$")
  (regex "/(gradlew|mvnw)$"))

; A launcher such as npx downloads a program that it finds in none of these, here or in a folder above.
(word-list :install-folder "node_modules/.bin")

; Settings, hooks and tools that other programs run later. No default approves writing them.
(place :protected
  (in :tool-folder)
  (regex "(?i)/\\.(git|husky|githooks|vscode|idea|devcontainer|opencode|cursor|codex|gemini)(/|$)")
  (regex "(?i)/\\.claude(/(?!worktrees/[^/])|$)")
  (regex "(?i)/(\\.mcp\\.json|\\.may-i\\.lisp|\\.envrc|\\.gitmodules|\\.gitconfig|\\.ripgreprc|opencode\\.jsonc?)$"))

; macOS gives each user a temp folder, which is one even where TMPDIR names another, as it does in a sandbox.
(place :macos-temp
  (and (regex "^(/private)?/var/folders/[^/]+/[^/]+/T/.|^/private/(var/)?tmp/.")
       (not (in :project :home :above-project :above-home :temp-root :unknown))
       ; A link there may lead elsewhere.
       (not (regex "^/(?!(private/)?var/(folders|tmp)/|private/tmp/)"))))

; Claude Code's own folder. If CLAUDE_CONFIG_DIR moves it, this matches the moved folder too.
(place :host-folder (glob "~/.claude/**"))

; A build or an install brings these back, if git ignores them.
(place :build
  (glob "./**/{node_modules,bower_components,dist,dist-*,build,_build,out,target,bin,obj,coverage,htmlcov,deps,vendor}/**"
        "./**/{Pods,DerivedData,__pycache__,venv,tmp,generated,storybook-static,playwright-report,test-results}/**"
        "./**/{zig-out,cmake-build-*,*.egg-info}/**"
        "./**/.{next,nuxt,output,svelte-kit,astro,angular,docusaurus,expo,turbo,nx,vite,swc,parcel-cache,cache}/**"
        "./**/.{venv,tox,nox,eggs,build,gradle,dart_tool,zig-cache,nyc_output,hypothesis,eslintcache,coverage}/**"
        "./**/.{DS_Store,pytest_cache,mypy_cache,ruff_cache}/**"
        "./**/*.{pyc,pyo,o,a,so,dylib,class,log,tsbuildinfo,map,tmp}"))

; Searches for secrets and unsaved work skip these folders, which are large and hold nothing of the user's.
(place :vendored
  (regex "/(node_modules|\\.git/objects|\\.?venv|site-packages|__pycache__|target|Pods|DerivedData|\\.next|\\.gradle)$"))

(place :system
  (regex "^/(bin|boot|dev|etc|home|lib\\w*|media|mnt|nix|opt|private|proc|root|run|sbin|snap|srv|sys|usr|var|Applications|Library|System|Users|Volumes|[a-z])$")
  (regex "^/(bin|boot|dev|etc|lib\\w*|nix|opt|private/etc|proc|sbin|sys|usr|var/(?!tmp/|folders/)|Applications|Library|System|c/Windows)(/|(?<=/))"))

; The dot files and application folders in a home directory. They often hold tokens, so no default approves reading them.
(place :private
  (and (or (in :home) (glob "/root/**") (and (regex "^/(home|Users)/") (not (in :project :temp))))
       (regex "^(~|/~|/root|/(home|Users)/[^/]+)/(\\.|Library(/|$)|AppData(/|$))")
       (not (in :toolchain-cache :agent-notes :agent-instructions :agent-checkout))
       (not (regex "\\.pub$"))))

; What Claude Code sets aside for the agent to read back: long outputs, plans and notes.
(place :agent-notes
  (glob "~/.claude/projects/*/*/tool-results/*" "~/.claude/projects/*/memory/*.md" "~/.claude/plans/*.md"))

; What the user has written or installed for the agent to follow.
(place :agent-instructions
  (glob "~/.claude/CLAUDE.md" "~/.claude/{skills,commands,agents,rules,plugins/cache}/**/*.{md,sh,py,js,mjs,ts}"
        "~/.agents/skills/**/*.{md,sh,py,js,mjs,ts}" "~/.codex/AGENTS.md" "~/.gemini/GEMINI.md"))

; Agents' tools keep worktrees in these folders, and they are as fine to read as any other checkout.
(place :agent-checkout
  (glob "~/.{codex,cursor,windsurf,config/superpowers}/worktrees/*/*/**" "~/.claude-worktrees/*/*/**"
        "~/.local/share/opencode/worktree/*/*/**"))

; Downloaded packages and toolchains in the home directory, which are fine to read.
(place :toolchain-cache
  (glob "~/.cargo/registry/**" "~/.cargo/git/**" "~/.rustup/toolchains/**" "~/.nvm/versions/**" "~/.pyenv/versions/**"
        "~/.rbenv/versions/**" "~/.asdf/installs/**" "~/.local/share/mise/installs/**" "~/.local/share/uv/python/**"
        "~/.local/share/pnpm/store/**" "~/.local/lib/**" "~/.bun/install/cache/**" "~/.npm/_npx/**"
        "~/.m2/repository/**" "~/.gradle/caches/**" "~/.nuget/packages/**" "~/.pub-cache/hosted/**" "~/.gem/ruby/**"
        "~/.hex/packages/**" "~/.cache/uv/**" "~/.cache/pip/**" "~/.cache/go-build/**" "~/.cache/pre-commit/**"
        "~/.cache/ms-playwright/**" "~/Library/Developer/Xcode/DerivedData/**" "~/Library/Caches/org.swift.swiftpm/**"))
