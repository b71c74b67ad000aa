; Shells, which are judged by the code that they are given.

(pack "shell")

(define stops-at-errors (surely (and (or (flag "e") (parameter "o" "errexit")) (not (anywhere (regex "^\\+"))))))

(fragment shell-code
  (when (or (flag "x") (anywhere "xtrace")) (traces))
  (if (flag "c")
    (runs-shell #cmd :args #args :errexit stops-at-errors)
    (if (flag "s")
      (runs-script "-" :args (all #cmd #args))
      (runs-script (or #cmd "-") :args #args :errexit stops-at-errors))))

(parser (or "sh" "bash" "zsh" "dash" "ksh" "ash")
  (options "-c -e -u -x -v -E -s -n -o=#option -l,--login --noprofile --norc")
  (risky-options "-i -a -k -O= --rcfile= --init-file=")
  (flags posix)
  (positional #cmd * ?)
  (rest #args)
  ; With -n the script is not run, unless the shell is interactive. It still counts as read, since errors and -v show its lines.
  (if (and (flag "n") (not (flag "i" "c")) (not (anywhere (regex "^\\+")))) (reads #cmd) (use shell-code))
  (approve :read (every? #option (or "pipefail" "errexit" "nounset" "xtrace")))
  (check :read "bash -c 'ls | wc -l'" "bash -euo pipefail -c ls" "echo ls | sh" "bash -n missing.sh"
               "sh <<'END'\nls\nEND"
         :ask "bash -c frobnicate" "bash missing.sh" "sh" "bash -c \"$CODE\"" "bash -n +n missing.sh"
         :stop "bash -n .env" "sh -nv ~/.ssh/id_ed25519" "[ \"$API_TOKEN\" -eq 1 ]" "bash -xc 'test -n \"$API_TOKEN\"'"
               "$0 -c 'git reset --hard'" "sh -c 'exec \"$0\" -c \"rm -rf ~\"'" "set -x; a=$API_TOKEN"
               "echo $((API_TOKEN))"))

; Their syntax is near enough to Bash for the guards, but not for an approval.
(parser (or "fish" "csh" "tcsh" "mksh" "yash")
  (options "-c,--command -s")
  (flags posix)
  (positional #cmd * ?)
  (rest #args)
  (use shell-code)
  (check :unmatched "fish -c ls"))
