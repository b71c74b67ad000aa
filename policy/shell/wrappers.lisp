; Programs that run another command.

(pack "shell")

(fragment wraps (rest #cmd) (runs #cmd) (approve :read))

(parser "env"
  (flags posix)
  (options "-i,--ignore-environment -u,--unset=#unset -C,--chdir=#folder -0,--null -v")
  (risky-options "-S,--split-string=#text -P= -a,--argv0=")
  (skip "-")
  (positional #variables (regex "^[^=]*=") *)
  (rest #cmd)
  (if (bound? #text)
    (runs-shell (all "env" #text #variables #cmd))
    (runs #cmd :env #variables :unset #unset :in #folder :clean-env (flag "i")))
  (unless (bound? (all #cmd #text)) (prints (unknown :secret)))
  (approve :read (bound? #cmd) (not (some? #unset (in :changes-what-runs))))
  (check :read "env CI=1 ls" "env -u CI ls"
         :ask "env" "env PATH=. ls" "env frobnicate" "env -S 'ls -l'"))

(parser (or "timeout" "gtimeout")
  (flags posix)
  (options "-s,--signal= -k,--kill-after= --preserve-status --foreground -v,--verbose")
  (positional #duration *)
  (use wraps)
  (check :read "timeout -k 1 5 ls -l"
         :unmatched "timeout 5 frobnicate"))

(parser (or "time" "gtime")
  (flags posix)
  (options "-p -l -h -v,--verbose -f,--format= -a,--append -o,--output=#report")
  (writes #report :append (flag "a") :replace (not (every? #report (in :command-output))))
  (use wraps)
  (check :read "/usr/bin/time -v ls"
         :unmatched "/usr/bin/time -o ~/a ls"))

(parser "nice" (flags posix) (options "-n,--adjustment= -#") (use wraps) (check :read "nice -n 5 ls"))

(parser "ionice"
  (flags posix)
  (options "-c,--class= -n,--classdata= -t")
  (use wraps)
  (check :read "ionice -c 3 ls"
         :unmatched "ionice -c 3 -p 1"))

(parser (or "nohup" "chronic" "unbuffer") (flags posix) (use wraps) (check :unmatched "nohup frobnicate &"))

(parser "stdbuf"
  (flags posix)
  (options "-i,--input= -o,--output= -e,--error=")
  (use wraps)
  (check :read "stdbuf -oL ls"))

(parser "setsid" (flags posix) (options "-f,--fork -w,--wait") (use wraps) (check :read "setsid -w ls"))

(parser "caffeinate" (flags posix) (options "-d -i -m -s -u -t= -w=") (use wraps) (check :read "caffeinate -i ls"))

(parser (or "busybox" "toybox")
  (flags posix)
  (use wraps)
  (check :read "busybox ls"
         :unmatched "busybox --install"))

; A number is a descriptor only if it is the last word.
(define locks-descriptor
  (surely (or (words (* (regex "^-")) (regex "^\\d+$"))
              (words (* (regex "^-")) (or "-w" "--wait" "--timeout" "-E") * (* (regex "^-")) (regex "^\\d+$")))))

(parser "flock"
  (flags posix 1)
  (options "-s,--shared -x,-e,--exclusive -n,--nb,--nonblock -u,--unlock -o,--close -w,--wait,--timeout= -E= -c,--command=#text")
  (positional #lock *)
  (runs-shell #text)
  (rest #cmd)
  (unless locks-descriptor (creates #lock))
  (runs #cmd)
  (approve :read)
  (check :read "flock -n 9" "flock -w 5 9"
         :work "flock /tmp/a.lock ls" "flock 1 --exclusive" "flock 1 ls" "flock 1 -w 5" "flock -n 9 -u -E 1"
         :unmatched "flock /tmp/a.lock -c frobnicate"))

(parser "watch"
  (flags posix)
  (options "-n,--interval= -d,--differences[=] -t,--no-title -c,--color -e,--errexit -g,--chgexit -x,--exec")
  (rest #cmd)
  (if (flag "x") (runs #cmd) (runs-shell #cmd))
  (approve :read)
  (check :read "watch -n 1 'ls | wc -l'"
         :unmatched "watch 'ls; frobnicate'"))

(parser "xargs"
  (flags posix)
  (options "-0,--null -r,--no-run-if-empty -t,--verbose -x,--exit -n,--max-args= -L= -l,--max-lines[=] -P,--max-procs="
           "-s,--max-chars= -d,--delimiter=#delimiter -E= -I=#marker -J=#marker -i,--replace[=#marker] -R= -S= -a,--arg-file=#list")
  (risky-options "-p,--interactive -o,--open-tty -e,--eof[=] --process-slot-var=")
  (rest #cmd)
  (reads #list)
  ; With a list from a file, or a delimiter that may cut a path in two, the arguments are not known.
  (if (or (bound? #list) (not (every? #delimiter (or "\n" "\\n" "\\0"))))
    (runs (or #cmd "echo") :with (unknown) :at (or #marker (matching "{}" #cmd)) :or-append)
    (if (flag "I" "J" "i")
      (runs (or #cmd "echo") :with (input-lines) :at (or #marker "{}") :or-append (flag "J"))
      (if (flag "0" "d") (runs (or #cmd "echo") :with (input-lines)) (runs (or #cmd "echo") :with (input-words)))))
  (approve :read)
  (check :read "find src -name '*.ts' | xargs grep -l total" "find src -type f -print0 | xargs -0 -I{} cat {}"
               "ls | xargs"
         :ask "cat list | xargs cat" "ls | xargs frobnicate" "find . | xargs cat" "xargs -a list cat"
              "find docs -name '*.md' | xargs -d s rm"
         :read "find src -type f | xargs -d '\\n' cat"))

; parallel's templates can hold Perl, so it is followed for the guards but never approved.
(parser "parallel"
  (flags (until ":::"))
  (options "-j,--jobs= -k -0 -n= -N= -X -m -I=#marker --bar --eta --halt= --tag -q,--quote")
  (flags posix)
  (operands #cmd)
  (rest #inputs)
  (runs-shell #cmd :with (or #inputs (input-lines)) :at (all (or #marker "{}") "{.}" "{/}" "{//}" "{/.}") :or-append)
  ; With -q the words keep their quotes. Whoever writes `sh -c '…'` means that too.
  (when (surely (or (flag "q") (some? (first #cmd) (regex "(^|/)(ba|z|da|k)?sh$"))))
    (runs #cmd :with (or #inputs (input-lines)) :at (or #marker "{}") :or-append))
  (unless (bound? #cmd) (runs-shell (or #inputs (input-lines)) :each))
  (check :unmatched "parallel ls ::: src docs"))

(parser (or "sudo" "doas" "run0" "pkexec")
  (flags posix)
  (options "-u,--user= -g,--group= -h,--host= -p,--prompt= -C,--close-from= -D,--chdir=#folder -R,--chroot= -T= -U= -r= -t="
           "-A -b -B -E,--preserve-env[=] -e,--edit -H,--set-home -i,--login -k -K -l,--list -n,--non-interactive -P"
           "-S,--stdin -s,--shell -v")
  (positional #variables (regex "^\\w+=") *)
  (rest #cmd)
  (if (flag "e") (writes #cmd) (runs #cmd :elevated :env #variables :in #folder))
  (when (and (flag "i" "s") (not (bound? #cmd))) (runs-script "-" :elevated))
  (check :unmatched "sudo ls" "sudo -u deploy -- ls"))

(parser (or "su" "runuser")
  (options "-c,--command,--session-command=#text -l,--login -m,-p -s,--shell= -g= -G= -u,--user=#user")
  (skip "-")
  (positional * ? :unless "u")
  (rest #cmd)
  (runs-shell #text :elevated)
  (when (bound? #user) (runs #cmd :elevated))
  (unless (bound? (all #text #user)) (runs-script "-" :elevated))
  (check :unmatched "su - deploy -c ls"))

; These settings, given with -o, run a command on this machine.
(fragment ssh-option-commands (runs-shell (capture "(?is)^(?:Proxy|Local|KnownHosts)Command[= ]+(.*)" #option) :each))

(parser "ssh"
  (help "-V")
  (flags posix 1)
  (options "-4 -6 -A -a -C -f -G -g -K -k -M -N -n -q -s -T -t -V -v -X -x -Y -y"
           "-B= -b= -c= -D= -E=#log -e= -F= -I= -i= -J= -L= -l= -m= -O= -o=#option -P= -p= -Q= -R= -S= -W= -w=")
  (positional #host *)
  (rest #cmd)
  (fact :ssh/host #host)
  (sends #cmd)
  (writes #log :append)
  (use ssh-option-commands)
  (runs-shell #cmd :remote)
  (unless (or (bound? #cmd) (flag "N" "G" "V" "O" "W")) (runs-script "-" :remote))
  (check :unmatched "ssh -p 22 host ls"))
