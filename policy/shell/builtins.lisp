; The shell's own commands. What they do to variables and folders is modelled by the engine.

(pack "shell" "The shell's builtins, and shells and wrappers that only run another command")

(parser (or ":" "true" "false" "echo" "printf" "test" "[" "let" "shift" "break" "continue" "exit" "return" "getopts"
            "cd" "pushd" "popd" "dirs" "pwd" "times" "trap" "unset" "read" "mapfile" "readarray" "local")
  (flags none)
  (rest)
  (approve :read)
  (check :read "cd src && pwd" "[ -f \"$A\" ] && echo \"$B\"" "read -r line" "trap 'echo done' EXIT"
         :unmatched "local PATH=.; ls" "printf -v PATH %s ." "read PATH" "trap frobnicate EXIT"))

; jobs -x runs a command, and wait -p sets a variable.
(parser (or "jobs" "wait")
  (options "-l -r -s -n -f -p")
  (risky-options "-x=*#cmd")
  (operands)
  (runs #cmd :same-shell)
  (approve :read (not (and (program "wait") (flag "p"))))
  (check :read "jobs -p" "sleep 1 & wait $!" "wait -n"
         :ask "jobs -x frobnicate" "wait -p PATH"
         :stop "jobs -x rm -rf ~"))

; Without a name, these print every variable. zsh prints one that is given no value.
(parser (or "export" "declare" "typeset" "readonly")
  (flags posix)
  (options "-a -A -i -r -x -g -l -u")
  (operands #names)
  (unless (bound? #names) (prints (unknown :secret)))
  (approve :read
           (bound? #names)
           (or (program "export") (not (some? #names (and (regex "^\\w+$") (in :secret-variable))))))
  (check :read "declare -a list" "export CI=1"
         :ask "typeset API_TOKEN" "export" "declare -p" "export -p"))

(parser "set"
  (flags none)
  (operands #words)
  (unless (bound? #words) (prints (unknown :secret)))
  (approve :read (positional "--"))
  (approve :read
           (bound? #words)
           (every? #words
                   (or (regex "^[-+][eEuxvfCo]+$") "pipefail" "errexit" "nounset" "xtrace" "noglob" "noclobber")))
  (check :read "set -euo pipefail" "set +e" "set -- a b"
         :ask "set" "set -k"))

(parser (or "type" "hash" "umask")
  (options "-a -t -f -P -r -S")
  (operands #names)
  (when (and (program "type") (flag "P") (only-flags "P")) (prints (text "/" (unknown :token) "/" #names)))
  (approve :read (or (program "type") (not (bound? #names)) (and (program "hash") (not (some? #names (regex "="))))))
  (check :read "type -a ls" "hash -r" "umask"
         :stop "$(type -P rm) -rf ~/Documents"
         :unmatched "hash -p ./a ls" "hash ls=./a" "umask 0"))

; An alias ends with the line that defines it, so it is judged as if the line used it.
(parser "alias"
  (operands #definitions)
  (runs-shell (capture "(?s)^[\\w.-]+=(.+)" #definitions) :each)
  (check :unmatched "alias a='ls -l'"
         :deny "alias a='git reset --hard'\na"))

; A loop's variable is known anew in each round, unless the line has made an array of it.
(check :read "find src -name '*.ts' | while read f; do n=$(wc -l < \"$f\"); echo \"$n $f\"; done | sort -rn"
       :unmatched "f=(a $A); find src -name '*.ts' | while read f; do cat \"${f[@]}\"; done | sort")

(parser "eval"
  (flags none)
  (rest #cmd)
  (runs-shell #cmd :same-shell)
  (approve :read)
  (check :read "eval 'echo a'"
         :ask "eval \"$CODE\"" "eval frobnicate"))

; It only puts one of the project's tool folders on the PATH. One that came with the repository is read like any script.
(define own-activate
  (and (in :project) (in :tool-folder) (regex "venv/(bin|Scripts)/activate$") (or (in :missing) (in :ignored))))

(parser (or "source" ".")
  (flags none)
  (positional #file *)
  (rest #args)
  (if (or (some? (path-of #file) own-activate) (and (matches? #file (in :toolchain-script)) (not (bound? #args))))
    (approve :work)
    (runs-script #file :args #args :same-shell))
  (approve :read)
  (check :work "source .venv/bin/activate && pytest" ". backend/venv/bin/activate"
         :ask "source missing.sh" ". .env" "source /tmp/venv/bin/activate" "source documents/venv/bin/activate"
              "source \"$A\"/venv/bin/activate" "echo a > .venv/bin/activate; source .venv/bin/activate"))

(parser "command"
  (flags posix)
  (options "-p -v -V")
  (rest #cmd)
  (unless (flag "v" "V") (runs #cmd :same-shell))
  (when (and (flag "v") (not (bound? (but-first #cmd)))) (prints (text "/" (unknown :token) "/" #cmd)))
  (approve :read)
  (check :read "command -v frobnicate" "command ls"
         :unmatched "command frobnicate"))

(parser (or "builtin" "noglob" "nocorrect")
  (flags posix)
  (rest #cmd)
  (runs #cmd :same-shell)
  (approve :read)
  (check :read "builtin cd src"
         :unmatched "builtin frobnicate"))

(parser "exec"
  (flags posix)
  (risky-options "-c -l -a=")
  (rest #cmd)
  (runs #cmd)
  (approve :read)
  (check :read "exec ls" "exec 2>&1"
         :unmatched "exec frobnicate" "exec -a rm busybox ls"))
