; How far a rule that `/may-i allow` writes may reach. Any other command is granted word for word.

; The subcommands that one grant covers in their everyday forms. After the words come the options that change little,
; with = if they take a value. With ..., a grant that names no operand covers any plain names.
(word-list :everyday-form
  "git push ... -u --set-upstream -q --quiet -v --verbose"
  "git pull ... --rebase --no-rebase --ff-only --no-edit -q --quiet"
  "git commit ... -m= --message= -am= -a --all -s --signoff -q --quiet"
  "git switch ... -c --create -q --quiet"
  "git merge ... -m= --no-ff --ff-only --no-edit -q --quiet"
  "git cherry-pick ... -x --no-edit"
  "gh pr create -t= --title= -b= --body= -B= --base= -H= --head= -l= --label= -d --draft -f --fill"
  "gh pr comment ... -b= --body="
  "gh pr edit ... -t= --title= -b= --body= --add-label= --remove-label="
  "gh pr merge ... -s --squash -m --merge -r --rebase --auto"
  "gh pr checkout|ready ..."
  "gh issue create -t= --title= -b= --body= -l= --label="
  "gh issue comment ... -b= --body="
  "gh run rerun ... --failed"
  "docker|podman compose up ... -d --detach --build --wait --no-deps"
  "docker|podman compose build|pull ... --no-cache -q --quiet"
  "docker|podman compose start|stop|restart|down ..."
  "docker-compose up ... -d --detach --build --wait --no-deps"
  "docker-compose build|pull ... --no-cache -q --quiet"
  "docker-compose start|stop|restart|down ..."
  "docker|podman start|stop|restart ...")

; Command lines that name nothing to run, so that their input or their next word decides.
(word-list :runs-anything
  (regex "^(python[\\d.]*|pypy[\\d.]*|ipython|node|nodejs|deno|bun|tsx|ts-node|ruby|irb|perl|php|lua|luajit|R|Rscript|julia|ghci|iex|erl|tclsh|expect|osascript|java|jshell|pwsh|powershell|cmd)( -\\S*)*$")
  (regex "^((ba|z|da|k|a|c|tc|fi)?sh|nu|eval|source|\\.|at|batch|ed|ex|gdb|lldb|[gm]?awk|sed)( -\\S*)*$")
  (regex "^(sudo|doas|su|xargs|parallel|exec|nohup|nice|timeout|watch|ssh|npx|bunx|pnpx|uvx|pipx)( -\\S*)*$")
  (regex "^(env|command|builtin|time|stdbuf|setsid|flock|chroot|unshare|nsenter|script|strace|busybox|caffeinate|wsl)( -\\S*)*$")
  (regex "^(tmux|screen|zellij|direnv|nix-shell|devbox|dotenv|entr|watchexec|concurrently|hyperfine)( -\\S*)*$")
  (regex "^(claude|codex|gemini|copilot|opencode|aider|cursor-agent|vim?|nvim|emacs)( -\\S*)*$")
  (regex "^(tmux (new(-session|-window)?|send(-keys)?|split-window|run(-shell)?)|(direnv|asdf|rbenv|pyenv|codex) exec|nix (develop|shell)|(devbox|pdm|hatch|pixi|op|doppler) run)( -\\S*)*$")
  (regex "^(npm|pnpm|yarn|bun|deno|uv|poetry|pipenv|bundle|go|mise|nix|conda|docker|podman|kubectl|docker[ -]compose) (run|exec|dlx|x|eval)$")
  (regex "^(psql|mysql|mariadb|mongosh|mongo|redis-cli|sqlite3|duckdb)( -[^-ce ]\\S*( [^- ]\\S*)?| --(host|port|user|username|dbname)[= ]\\S+)*( [^- ]*[^-A-Z ]\\S*)?$"))

; Wrappers that leave a command as it is. A (confined) rule allows a call inside these, and inside no other.
(word-list :plain-wrapper "timeout" "time" "nice" "nohup" "stdbuf")

; With plain names after them, these fetch a package and run it, or choose what runs later. `allow … *` leaves them out.
(word-list :never-open
  (regex "^(npm|pnpm|yarn|bun|deno) (init|create|explore)$")
  (regex " (config|configure|alias|plugins?|ext(ensions?)?|service|stack)$"))

; The fields of another tool's input that say what it runs.
(word-list :decisive-input "skill" "command" "code" "script" "sql")
