; Programs that start a command under a tracer, in a session or in another context.
; None is approved: they are known so that the guards see what they start.

(pack "shell")

(fragment launches (flags posix) (rest #cmd) (runs #cmd))

(parser (or "strace" "ltrace" "dtruss" "valgrind" "heaptrack" "proxychains" "proxychains4" "torsocks" "fakeroot"
            "eatmydata")
  (options "-f -c -q -t -T -e= -o= -p= -s= -u= -E=")
  (use launches)
  (check :unmatched "strace -f ls"
         :deny "strace -f -o /tmp/a rm -rf ~"))

(parser (or "xvfb-run" "sandbox-exec" "firejail" "sshpass" "entr" "unshare" "nsenter" "systemd-run" "setpriv" "winpty")
  (use launches)
  (check :unmatched "xvfb-run -a ls"
         :deny "sshpass -p a ssh host rm -rf /" "ls | entr rm -rf ~"))

(parser (or "taskset" "chrt" "faketime" "gosu" "su-exec")
  (positional *)
  (use launches)
  (check :unmatched "taskset 1 ls"
         :deny "gosu root rm -rf /"))

(parser (or "wsl" "chroot")
  (flags posix)
  (options "-d,--distribution= -u,--user= --cd= -e,--exec --userspec=")
  (rest #cmd)
  (if (program "wsl")
    (if (flag "e") (runs #cmd :container) (runs-shell #cmd :container))
    (runs (but-first #cmd) :container))
  (check :unmatched "wsl ls"
         :deny "wsl -d a rm -rf /" "wsl -e bash -c 'rm -rf ~'" "chroot /mnt rm -rf /"))

(parser "script"
  (flags posix 1)
  (options "-c,--command=#text -q,--quiet -a,--append -e,--return -f,--flush")
  (positional #log * ?)
  (rest #cmd)
  (writes #log :append (flag "a") :replace (not (every? #log (in :command-output))))
  (runs-shell #text)
  (runs #cmd)
  (check :unmatched "script -qc ls /dev/null"
         :deny "script -qc 'rm -rf ~' /dev/null" "script -q /dev/null rm -rf ~"))

(parser (or "at" "batch") (any-options) (operands) (runs-script "-") (check :deny "echo 'rm -rf ~' | at now"))

(parser "screen"
  (options "-d -m -L -S= -c= -t= -p=")
  (use launches)
  (check :unmatched "screen -ls"
         :deny "screen -dmS a rm -rf ~"))

; A format may run a command with #(…) or print any variable, and a word that ends in a semicolon starts another command.
(define tmux-only-shows
  (and (every? #format
               (regex "^([^#]|#[DFHIPSTWh]|#\\{(t:|\\?)?((session|window|pane|client|cursor|history)_[a-z_]+|host|pid|version|socket_path)(,[^#{}]*)?\\})*$"))
       (not (anywhere (regex ";$")))))

(parser "tmux"
  (help "-V")
  (flags posix)
  (options "-L= -S= -2 -u")
  (subcommand (or "ls" "list-sessions" "lsw" "list-windows" "lsp" "list-panes" "lsc" "list-clients" "has" "has-session"
                  "lscm" "list-commands")
    (options "-a -s -t= -F=#format -f=#format")
    (approve :read tmux-only-shows))
  (subcommand (or "display" "display-message")
    (flags posix)
    (options "-p -t= -F=#format")
    (positional #format * ?)
    (approve :read (flag "p") tmux-only-shows))
  (subcommand (or "lsk" "list-keys") (options "-N -T=") (approve :read tmux-only-shows))
  ; Options that start with @ belong to plugins, which keep tokens there.
  (subcommand (or "show" "show-options" "showw" "show-window-options")
    (flags posix)
    (options "-g -s -w -p -v -q -A -t=")
    (positional #option * ?)
    (approve :read tmux-only-shows (bound? #option) (every? #option (regex "^[a-z][a-z-]*$"))))
  (subcommand (or "new" "new-session" "new-window" "neww" "split-window" "splitw" "run" "run-shell")
    (flags posix)
    (options "-d -A -h -v -b -s= -n= -t= -c= -e= -x= -y=")
    (rest #cmd)
    (runs-shell #cmd))
  (subcommand (or "send" "send-keys")
    (flags posix)
    (options "-l -t=")
    (rest #keys)
    (when (anywhere "Enter" "C-m") (runs-shell (matching (not (or "Enter" (regex "^C-.$"))) #keys))))
  (check :read "tmux ls"
         :unmatched "tmux new -d ls" "tmux ls -F '#(frobnicate)'" "tmux ls \\; kill-server"
         :deny "tmux new -d -s a 'rm -rf ~'" "tmux send-keys -t a 'rm -rf ~' Enter")
  (check :read "tmux lsp -a -F '#S:#I #{pane_current_command}#{?pane_active, *,}'" "tmux display -p '#{pane_id}'"
               "tmux show -gv prefix"
         :unmatched "tmux display -p '#{API_TOKEN}'" "tmux display -p '#{E:status-right}'"
                    "tmux display -p -t 'a;' kill-server" "tmux display a" "tmux show -g" "tmux show-environment"
                    "tmux lsw -f '#(frobnicate)'"))
