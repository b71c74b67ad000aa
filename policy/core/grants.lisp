; How far a rule that `/may-i allow` writes may reach. Any other command is granted word for word.

; The subcommands that one grant covers in their everyday forms. After the words come the options that change little,
; with = if they take a value. With ..., a grant that names no operand covers any plain names.
(word-list :everyday-form
  "git push ... -u --set-upstream -q --quiet -v --verbose"
  "git pull ... --rebase --no-rebase --ff-only --no-edit -q --quiet"
  "git commit ... -m= --message= -am= -a --all -s --signoff -q --quiet"
  "git switch ... -c --create -q --quiet"
  "git merge ... -m= --no-ff --ff-only --no-edit -q --quiet"
  "git cherry-pick|revert ... -x --no-edit"
  "git checkout ... -b -q --quiet"
  "git rebase ... --continue --autostash -q --quiet"
  "git worktree add ... -b --detach -q --quiet"
  "git worktree remove|prune ..."
  "gh pr create -t= --title= -b= --body= -B= --base= -H= --head= -l= --label= -d --draft -f --fill --fill-first --fill-verbose"
  "gh pr comment ... -b= --body="
  "gh pr edit ... -t= --title= -b= --body= --add-label= --remove-label="
  "gh pr merge ... -s --squash -m --merge -r --rebase --auto"
  "gh pr checkout|ready ..."
  "gh issue create -t= --title= -b= --body= -l= --label="
  "gh issue comment ... -b= --body="
  "gh issue edit ... -t= --title= -b= --body= --add-label= --remove-label="
  "gh run rerun|cancel ... --failed"
  "docker|podman compose up ... -d --detach --build --wait --no-deps"
  "docker|podman compose build|pull ... --no-cache -q --quiet"
  "docker|podman compose start|stop|restart|down ..."
  "docker-compose up ... -d --detach --build --wait --no-deps"
  "docker-compose build|pull ... --no-cache -q --quiet"
  "docker-compose start|stop|restart|down ..."
  "docker|podman start|stop|restart ...")

; Requests that one grant covers with any numbers and text: comments and replies in one repository.
(word-list :everyday-request
  (regex "^gh api( (-X|--method) POST)? /?repos/[\\w.-]+/[\\w.-]+/(pulls|issues)/\\d+/comments(/\\d+/replies)?( (-X|--method) POST| (-[fF]|--(raw-)?field) (body|in_reply_to)=[^@]| --silent| (-q|--jq) \\.[\\w.]*)+$"))

; A wide grant for a curl with one URL and these options covers any page at that site, with any of them.
; Each is a regex for the option and, after a space, one for its value. None sends data, a credential or another host's name.
(word-list :request-option
  "-[fsSIiv]+|--(silent|show-error|fail|fail-with-body|head|include|verbose|compressed|no-progress-meter)"
  "-m|--(max-time|connect-timeout|retry|retry-delay) [\\d.]+"
  "-H|--header ([Aa]ccept(-\\w+)?|[Oo]rigin|[Uu]ser-[Aa]gent|[Cc]ache-[Cc]ontrol|[Cc]ontent-[Tt]ype):[\\w ./:;,=*+()-]*"
  "-o|-D|--(output|dump-header) -|/dev/(null|stdout|stderr)"
  "-w|--write-out ([\\w :=,.\\\\-]|%\\{\\w+\\})+"
  "-X|--request GET|HEAD")

; These follow redirects to any site, so it covers them only if the granted command had one.
(word-list :redirect-option "-[fsSIiv]*L[fsSIiv]*|--location")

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

; What a wide grant covers besides the everyday form, of the options that the defaults hold back.
(word-list :wide-form
  "git push --dry-run --atomic --porcelain --follow-tags"
  "npm|pnpm|yarn|bun install|i|add -D --save-dev --dev -d -E --save-exact --exact"
  "pip|pip3 install -U --upgrade"
  "git pull --autostash --prune --tags"
  "gh pr create -F= --body-file= -a= --assignee= -r= --reviewer= -m= --milestone="
  "gh pr|issue comment|edit|create|review|merge|close -F= --body-file= -b= --body= -t= --title= --subject= --comment=")

; A wide grant for a script covers it under each of these names of its interpreter.
(word-list :same-interpreter "python python3")

; With any words after them, these reach whatever machine, account or setting the words name.
(word-list :never-wide
  (regex "^(curl|wget|https?|xh|nc|ncat|netcat|socat|telnet|s?ftp|scp|rsync|rclone|mosh|ssh-\\w+|open|xdg-open|crontab|launchctl|systemctl|systemd-run|defaults|security|export|printenv|declare|typeset|alias|trap|set|dd)$")
  (regex "^(psql|mysql|mariadb|mongosh|mongo|redis-cli|sqlite3|duckdb)$")
  (regex "^(gh|glab) (api|auth)$")
  (regex "^git (clone|remote|submodule|filter-branch|filter-repo|send-email|daemon|credential)$")
  (regex "^(docker|podman|nerdctl|docker-compose|kubectl|oc)( compose| container)? (run|create|exec|cp|debug|attach)$")
  (regex "^(nix|guix) (eval|run|repl|shell|develop)$"))

; These lists are held against a wide grant's own words, and after them one option or operand of the call.
(define machine-option
  (regex "(?i) --?([a-z]+-)*(host(name)?|server|remote|endpoint(-url)?|url|proxy|(kube-?)?context|kubeconfig|cluster|account|subscription|user(name)?|as(-group)?|sudo|become)$"))

; These choose a machine, account or repository. Though the defaults accept them, a wide grant keeps to the value it was made with.
(word-list :target-option
  (regex "^(gh|glab) .*--repo$")
  (regex " --(host(name)?|server|endpoint(-url)?|proxy|kubeconfig|as(-group)?)$")
  (regex "^(kubectl|oc|helm|docker|podman|aws|az|gcloud) .*--((kube-)?context|cluster|user|account|subscription|connection)$")
  (regex "^aws .*--profile$"))

; No wide grant covers these: they run code, write elsewhere, or name another machine or user.
(word-list :never-wide-word
  machine-option
  (regex "(?i) --?[a-z-]*(exec(utable|ute)?|command|cmd|eval|expr|shell|script|hooks?|plugins?|require|import|loader|preload|pager|editor|program|wrapper|interpreter|compiler|linker|runner|rsh|setup|teardown|toolchain)(-[a-z-]+)?$")
  (regex "(?i) --?([a-z]+-)*(config|rcfile|userconfig|globalconfig|settings|node-options|[a-z]*flags|global|system|prefix|root|registry|index|index-url|find-links|privileged|volume|mount|location|break-system-packages|unsafe-perm)$")
  (regex " [A-Za-z][\\w+.-]*://(?!(localhost|127\\.0\\.0\\.1)(:\\d+)?(/\\S*)?$|github\\.com/[\\w.-]+/[\\w.-]+/(pull|issues)/\\d+$)\\S*$")
  (regex " [\\w.-]+@[\\w.-]+:\\S*$")
  (regex "^git (push|pull|fetch) (\\+|\\S*:)\\S*$")
  (regex "^(npm|pnpm|yarn|bun|deno) .*( -g| (git|github|gitlab|bitbucket|gist|file|link):\\S*)$")
  (regex "^(npm|pnpm|yarn|bun) (install|i|add) [\\w-]+/\\S+$"))

; A wide grant covers these only if they were in the command that it was made for.
(word-list :weighty-word
  (regex "(?i) (delete|destroy|drop|purge|wipe|nuke|erase|truncate|reset|prune|remove|rm|uninstall|deploy|publish|unpublish|release|rollback|prod|production|exec|shell)([:-]\\S*)?$"))
