; The extra `processes`.

; These work in the project too, but are the user's own: the agent, editors, terminals and their shells, and git.
(define users-own-process
  (or (regex "(?i)claude|opencode|codex|may-i|visual studio|vscode|cursor|windsurf|jetbrains|intellij|xcode\\.app")
      (regex "^(\\S*/)?(g?vim?|nvim|emacs\\S*|nano|hx|zed|code|subl\\S*|gemini|aider|tmux\\S*|screen|zellij|sshd?|mosh\\S*|sudo|su|login|git|less|psql|mysql|sqlite3)(:| |$)")
      (regex "^-|^(\\S*/)?((ba|z|da|k|c|tc|fi)?sh|nu|pwsh)( +(-[il]+|--\\S.*))*$")))

; The parser of lsof marks the ids that it prints for a port, since they are not known when the line is read.
(define ids-at-port (regex "^processes-at-port:\\d+:\\d+\\n?$"))

; A job that this very line has started.
(define own-job (or (regex "^%\\d*$") (in :last-job)))

(define signalled-processes
  (all (matching (not (or own-job ids-at-port)) #ids) (port-processes (capture "^processes-at-port:(\\d+):" #ids))))

(define piped-processes (port-processes (capture "^processes-at-port:(\\d+):" #caller-input)))

(define fused-processes (port-processes (capture "^(\\d+)/" #sockets)))

(define ending-signal (regex "^-?(SIG)?(1|2|3|9|15|HUP|INT|QUIT|KILL|TERM|USR1|USR2)$"))

(define signal-option (and (regex "^-") ending-signal))

(define signals-own-processes
  (and (every? (process-folder signalled-processes) (in :project))
       (every? (process-command signalled-processes) (not users-own-process))))

(define-extra "processes"
  "Signalling, by id or port, a process whose working directory is in the project"
  (parser "kill"
    (flags none)
    (positional #signal (regex "^-") ?)
    (positional #name (regex "^[A-Z]") ?)
    (operands #ids)
    (approve :read
             (if (bound? #name) (and (some? #signal "-s") (every? #name ending-signal)) (every? #signal signal-option))
             signals-own-processes))
  (rule "kill"
    (approve :read
             (fact? [:via "xargs"])
             (every? #caller (or "xargs" "-r" "--no-run-if-empty" "-n1" "kill" signal-option))
             (every? #caller-input ids-at-port)
             (every? (process-folder piped-processes) (in :project))
             (every? (process-command piped-processes) (not users-own-process))))
  (parser "fuser"
    (options "-k,--kill -s,--silent")
    (operands #sockets)
    (approve :read
             (bound? #sockets)
             (every? #sockets (regex "^\\d+/tcp$"))
             (every? (process-folder fused-processes) (in :project))
             (every? (process-command fused-processes) (not users-own-process))))
  (check :extra "kill 3100" "kill -9 3100" "kill -s TERM 3100" "lsof -ti :3000 | xargs kill -9"
                "kill $(lsof -t -i:3000)" "lsof -nP -tiTCP:3001 -sTCP:LISTEN | xargs -r kill" "fuser -k 3000/tcp"
                "sleep 9 & kill %1" "sleep 9 & job=$!; sleep 1; kill $job"
         :unmatched "kill 3200" "kill 3100 3200" "kill 3300" "kill 3400" "kill 4242" "kill 0" "kill -- -3100"
                    "kill -9 -3100" "kill -STOP 3100" "kill $PPID" "kill $$" "kill $!" "sleep 9 & kill -9 -$!"
                    "kill \"$PID\"" "sleep 9 & kill $(($! - 1))" "kill $(pgrep vite)" "pkill vite" "sudo kill 3100"
                    "fuser -k 8080/tcp" "fuser -k ." "lsof -ti :8080 | xargs kill" "kill $(lsof -ti :8080)"
                    "lsof -ti :3000 | xargs kill 3200" "lsof -ti :3000 -i | xargs kill"
                    "lsof -ti :3000 -c firefox | xargs kill" "lsof -t -i :3000 -i :8080 | xargs kill"
                    "lsof -ti :3000 | xargs -a README.md kill" "lsof -ti :3000 | tr 1 2 | xargs kill"
                    "{ lsof -ti :3000; pgrep a; } | xargs kill"))
