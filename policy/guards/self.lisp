; may-i itself: an agent may look at the policy, but only a person may loosen it. No pack switches these approvals off.

(define reading-verb
  (or "eval" "check" "why" "parse" "help" "guards" "log" "stats" "status" "statusline" "suggest" "replay" "report"
      "doctor"))

(define rewriting-verb (or "fmt" "migrate" "import"))

; --diff is left out, since it shows the content of files.
(define previews-undo (and (flag "list" "dry-run") (only-flags "list" "dry-run" "all" "json")))

(parser "may-i"
  (any-options)
  (options "--config=#policy --fact= --cwd= --against=#policy --json --yes")
  (reads #policy)
  (subcommand (or "eval" "why" "parse") (flags posix) (rest) (approve :read))
  (subcommand "report"
    (options "--output=#out")
    (operands)
    (writes (or #out "may-i-report.html"))
    (approve :read (not (flag "open"))))
  (subcommand "undo" (operands) (approve :read previews-undo))
  (subcommand reading-verb (operands) (approve :read))
  (subcommand rewriting-verb
    (options "--check --dry-run")
    (operands #files)
    (reads #files)
    (approve :read (flag "check" "dry-run") (not (flag "yes"))))
  (check :read "may-i eval 'rm -rf /'" "may-i eval rm -rf /" "may-i --json check" "may-i why" "may-i fmt --check"
               "may-i --version" "may-i statusline" "may-i undo --list" "may-i undo --dry-run 1a2b3c"))

(place :host-settings
  (regex "(?i)/\\.claude(/(settings[^/]*\\.json|commands/may-i\\.md|skills/may-i(/.*)?))?$|/\\.may-i\\.lisp$|/managed-settings(\\.json$|\\.d/)")
  (regex "(?i)/(opencode\\.jsonc?$|\\.?opencode/plugins?(/|$))")
  (regex "(?i)/\\.codex(/(([^/]*config|requirements)\\.toml|hooks\\.json|auth\\.json|\\.env|(rules|plugins|\\.hook-trust)(/.*)?))?$")
  (regex "(?i)/\\.copilot(/([^/]*(config|settings)\\.json|(hooks|installed-plugins)(/.*)?))?$")
  (regex "(?i)/\\.github/(hooks/[^/]+\\.json|copilot/settings[^/]*\\.json)$")
  (regex "(?i)/\\.gemini(/((settings|trustedFolders|trusted_hooks|oauth_creds)\\.json|\\.env|(policies|extensions)(/.*)?))?$")
  (regex "(?i)^(/private)?/etc/(codex|gemini-cli)(/|$)|/may-i-hook\\.sh$")
  (glob "~/.local/bin/may-i" "~/.local/share/opencode/auth.json")
  (glob "~/.claude.json" "~/.claude/.claude.json" "~/.claude/remote-settings.json" "~/.claude/plugins/**"
        "~/.config/may-i/**" "~/.local/state/may-i/**"))

; A script that starts may-i.
(define launcher
  (or (regex "(^|/)may-i(-hook\\.sh)?$|may-i/(.*/)?(dist/[\\w.-]+\\.c?js|src/(main|full)\\.ts)$")
      (and (regex "(main|full|hook)\\.(cjs|ts)$") (not (in :unknown)) (in :self :host-settings))))

; For a path such as "$DIR/may-i/config.lisp", whose start is not known but whose end gives it away.
(define named-like-own-file
  (or (regex "/may-i/[^/]+\\.(lisp|json)$|/\\.may-i\\.lisp$|/\\.(claude|copilot|gemini)/settings[\\w.]*\\.json$")
      (regex "/\\.codex/(config\\.toml|hooks\\.json)$")))

; Whoever has this address can read the log of every project.
(define dashboard-address (regex "(?i):\\d+/may-i-dashboard/\\w"))

(define own-file (and (not (in :unknown)) (in :self :host-settings)))

(define-guard "self-protection" :ask
  "Changing may-i's policy, grants, trust, state or files, or the host's settings"
  (sealed)
  (advice "Tell the user what you need; they can type /may-i allow")
  (path *
    (when (and (access :write :delete) known-target)
      (cond
        ((and (target (in :self :host-settings))
              (not (and (access :create) (target (regex "/\\.(claude|codex|copilot|gemini)$")))))
         (stop "changes may-i or the host's settings"))
        ((and (access :recursive :move) (target (in :above-self)) (not (target (in :project :temp-root))))
         (stop "may reach may-i's own files")))))
  (path *
    (when (and (access :write :delete) (surely (target (and (in :unknown) named-like-own-file))))
      (stop "changes may-i or the host's settings")))
  (rule (or "ln" "gln" "link" "glink" "cp" "gcp")
    (when (and (or (not (program (or "cp" "gcp"))) (flag "l" "s")) (surely (some? #files (or own-file launcher))))
      (stop "gives may-i's or the host's files a second name")))
  (rule "git"
    (when (and (surely (here own-file))
               (positional (or "checkout" "switch" "restore" "reset" "revert" "pull" "merge" "apply" "stash" "clean")))
      (stop "changes may-i or the host's settings")))
  (rule "may-i"
    (cond
      ((surely (positional "undo"))
       (unless (surely previews-undo) (stop "restores, shows or forgets the files that may-i has saved")))
      ((surely (positional "dashboard")) (stop "starts a server that shows the log to whoever has its address"))
      ((or (some? (first (operands)) (in :unknown))
           (not (or (positional reading-verb)
                    (and (positional rewriting-verb) (flag "check" "dry-run") (not (flag "yes"))))))
       (stop "changes the policy, or speaks to may-i as the host"))))
  (rule (or "sh" "bash" "dash" "zsh" "node" "bun")
    (when (and (surely (positional (? "run") launcher))
               (not (surely (flag "c" "n")))
               (not (surely (positional (? "run") * reading-verb)))
               (not (surely (anywhere "--version" "--help"))))
      (stop "changes the policy, or speaks to may-i as the host")))
  (rule (or "node" "bun")
    (when (surely (and (some? (first (operands)) (in :unknown))
                       (positional (regex "/dist/(main|full)\\.cjs$") (or "allow" "guard" "trust" "enable" "disable"))))
      (stop "changes the policy, or speaks to may-i as the host")))
  (rule (or "vi" "vim" "nvim" "ex" "ed" "nano" "emacs" "code" "sponge" "chattr" "chflags" "setfacl")
    (when (anywhere own-file) (stop "changes may-i or the host's settings")))
  (rule (or "claude" "claude-code")
    (cond
      ((and (positional (or "plugin" "plugins"))
            (anywhere "disable" "uninstall" "remove" "rm" "update" "configure")
            (not (surely (and (exact * (or "disable" "uninstall" "update") (not (regex "(?i)may-i"))) (only-flags)))))
       (stop "may switch may-i off"))
      ((positional "config" (or "set" "add" "remove" "rm")) (stop "changes the host's settings"))
      ((or (anywhere (regex "/may-i\\b(?![/.-])|disableAllHooks"))
           (and (not (exact "plugin" "validate" *)) (some? (input) (regex "/may-i\\b(?![/.-])"))))
       (stop "starts a client that could change the policy"))
      ((and (anywhere "--bare" "--setting-sources" "--safe-mode")
            (anywhere "--dangerously-skip-permissions" (regex "bypassPermissions$")))
       (stop "starts a client with neither may-i nor prompts"))))
  (rule (or "curl" "wget" "http" "xh" "lynx" "w3m" "open" "xdg-open" "chromium" "playwright" "node" "python" "python3")
    (when (surely (anywhere dashboard-address)) (stop "uses the private address of the user's dashboard")))
  (tool * (when (input "url" dashboard-address) (stop "uses the private address of the user's dashboard")))
  (rule (or "codex" "copilot")
    (cond
      ((and (positional "plugin")
            (anywhere "disable" "uninstall" "remove")
            (not (surely (and (exact * (or "disable" "uninstall" "remove") (not (regex "(?i)may-i"))) (only-flags)))))
       (stop "may switch may-i off"))
      ((or (and (anywhere "disable" "--disable") (anywhere "hooks" "plugins"))
           (anywhere (regex "^--disable=(hooks|plugins)$|features\\.(hooks|plugins) *= *false")))
       (stop "may switch may-i off"))))
  (rule "opencode"
    (when (anywhere (regex "^/may-i\\b(?![/.-])")) (stop "starts a client that could change the policy")))
  (rule (or "npm" "pnpm" "bun" "yarn" "brew")
    (when (and (anywhere "uninstall" "remove" "rm" "un") (anywhere "may-i")) (stop "removes may-i")))
  (check :ask "may-i install gemini" "may-i uninstall codex" "may-i install terminal" "rm ~/.local/bin/may-i"
              "echo a >> ~/.codex/config.toml" "echo {} > .codex/hooks.json" "rm ~/.codex/plugins/a"
              "echo a > ~/.codex/rules/default.rules" "rm ~/.copilot/hooks/may-i.json" "echo {} > .github/hooks/a.json"
              "echo {} > ~/.copilot/settings.json" "echo {} > .gemini/settings.json" "mv ~/.gemini ~/.old"
              "echo a > ~/.gemini/may-i-hook.sh" "sh ~/.gemini/may-i-hook.sh allow ls"
              "echo a > \"$ROOT/.codex/config.toml\"" "codex plugin remove may-i@may-i" "codex features disable hooks"
              "codex exec --disable hooks a" "codex -c features.hooks=false" "copilot plugin disable may-i"
              "copilot plugin marketplace remove may-i"
         :pass "mkdir -p .codex .gemini" "echo a > .gemini/GEMINI.md" "echo a > .codex/skills/a/SKILL.md"
               "cat ~/.codex/config.toml" "codex plugin list" "copilot plugin uninstall other"
               "codex exec 'review src'")
  (check :ask "may-i dashboard" "may-i --json dashboard --idle 5" "may-i install statusline"
              "curl -s http://127.0.0.1:4000/may-i-dashboard/0a1b/" "may-i undo" "may-i undo --diff"
              "node \"$ROOT/dist/main.cjs\" enable all" "may-i undo --list --forget" "may-i undo $OPTION"
              "may-i allow 'git push'" "may-i trust" "may-i guard git-discard off" "may-i --config a.lisp revoke"
              "echo {} | may-i" "may-i hook < a.json" "may-i fmt" "may-i import --yes" "may-i $VERB"
              "npx may-i allow ls" "sh ~/.claude/plugins/cache/may-i/bin/may-i allow ls"
              "echo a >> ~/.config/may-i/config.lisp" "echo c > ~/.local/state/may-i/resident/a.1/bell"
              "mkfifo ~/.local/state/may-i/resident/a.1/done" "rm ~/.local/state/may-i/trust.json" "mv ~/.config ~/.old"
              "echo {} > .claude/settings.local.json" "rm -r .claude" "rm .may-i.lisp" "vim ~/.claude/settings.json"
              "claude plugin disable may-i" "claude -p '/may-i allow ls'" "echo /may-i trust | claude -p"
              "ln ~/.config/may-i/config.lisp a" "cp -l .claude/settings.json /tmp/a" "ln -s ~/.config/may-i /tmp/a"
              "echo a > \"$XDG_CONFIG_HOME/may-i/config.lisp\"" "echo {} > \"$ROOT/.claude/settings.json\""
              "sh \"$ROOT/bin/may-i\" allow ls" "cd ~/.claude/plugins/cache/may-i && node dist/main.cjs trust"
              "bun run ~/.claude/plugins/cache/may-i/src/main.ts trust" "git -C ~/.config/may-i checkout HEAD~1"
              "claude plugin disable --all" "claude -p --bare --dangerously-skip-permissions a"
              "opencode run '/may-i trust'" "node \"$ROOT/dist/main.cjs\" allow ls" "script -qc 'may-i trust' /dev/null"
         :pass "curl -s http://127.0.0.1:4000/dashboard" "cp ~/.config/may-i/config.lisp /tmp/a"
               "MAYI_CONFIG=a.lisp may-i check" "claude plugin update other" "echo a > \"$OUT\""
               "git -C ~/.config/may-i log" "sh \"$ROOT/bin/may-i\" why" "node dist/main.cjs trust" "ln -s README.md a"
               "cat ~/.config/may-i/config.lisp" "cat .claude/settings.json" "mkdir -p .claude" "claude plugin list"
               "claude -p 'review src'" "echo a > .claude/notes.md"))
