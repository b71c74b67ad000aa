; git's own options and variables. Its subcommands are fragments in the files beside this one.

; These point git at a repository, tree or index other than the one that may-i asks about.
(word-list :redirects-git "GIT_DIR" "GIT_WORK_TREE" "GIT_INDEX_FILE" "GIT_COMMON_DIR")

(pack "git" "Reading a repository, staging, fetching, and local commits, branches, stashes and merges")

; Settings that only change how git reports or what it records.
(define git-plain-setting
  (or (regex "(?i)^((color|advice|column|status|i18n)\\.[\\w.]+|grep\\.(linenumber|column|patterntype|extendedregexp|fullname))(=|$)")
      (regex "(?i)^(core\\.(quotepath|abbrev|whitespace|autocrlf|safecrlf|filemode|longpaths|commentchar)|user\\.(name|email))(=|$)")
      (regex "(?i)^diff\\.(noprefix|mnemonicprefix|renames|renamelimit|algorithm|context|colormoved|relative|submodule)(=|$)")
      (regex "(?i)^(log\\.(date|decorate|follow|showsignature)|format\\.pretty|(branch|tag)\\.sort|merge\\.(conflictstyle|ff))(=|$)")
      (regex "(?i)^(rebase\\.auto(squash|stash)|rerere\\.enabled)(=|$)")
      (regex "(?i)^((commit|tag)\\.gpgsign|core\\.fsmonitor|maintenance\\.auto|gc\\.auto)=(false|0)$")
      (regex "^(core\\.pager=(cat)?|pager\\.[a-z-]+=(cat|false)|(core|sequence)\\.editor=(true|:))$")))

; The options point git at a repository or work tree other than the one around the working directory.
(define git-elsewhere
  (not (and (every? #git-dir (regex "^(\\./)?\\.git/?$")) (every? #work-tree ".") (not (bound? #bare)))))

; This tests a binding, because (flag …) would answer "maybe" for an unknown word, which must not pass for a dry run.
(define git-dry-run (and (bound? #dry-run) (not (flag "no-dry-run"))))

; The name of a configured remote, as opposed to a URL or a path, which could lead anywhere.
(define git-remote-name (regex "^\\w[\\w.-]*$"))

; git expands these itself, so they may reach any file.
(define git-wildcard (regex "^:|[*?\\[\\\\]"))

(define git-existing (and (not (in :unknown)) (not (in :missing))))

(define git-literal-path (and (not (in :unknown)) (not git-wildcard)))

(define git-secret (and (not (in :unknown)) (in :secret)))

; The environment can give settings too. Those past the fourth are not followed, and none of them is approved.
(define git-settings
  (all (text (exported "GIT_CONFIG_KEY_0") "=" (exported "GIT_CONFIG_VALUE_0"))
       (text (exported "GIT_CONFIG_KEY_1") "=" (exported "GIT_CONFIG_VALUE_1"))
       (text (exported "GIT_CONFIG_KEY_2") "=" (exported "GIT_CONFIG_VALUE_2"))
       (text (exported "GIT_CONFIG_KEY_3") "=" (exported "GIT_CONFIG_VALUE_3"))
       #setting))

; A subcommand's -c, -C and -p share their letters with these, so its tests go by long names or bindings.
(parser "git"
  ; Not after every subcommand: `git bisect start -h` starts a bisection.
  (help (regex "^(add|am|apply|archive|bisect|blame|branch|bundle|cat-file|check-ignore|checkout|cherry-pick|clean|clone|commit|config|describe|diff|fetch|format-patch|fsck|gc|grep|init|log|ls-files|ls-remote|ls-tree|maintenance|merge|merge-base|mv|notes|prune|pull|push|range-diff|rebase|reflog|remote|repack|replace|rerere|reset|restore|rev-list|rev-parse|revert|rm|shortlog|show|sparse-checkout|stash|status|submodule|switch|tag|update-index|update-ref|worktree) -h$")
        (regex "^(worktree (add|list|lock|move|prune|remove)|stash (apply|drop|list|pop|push|show)|remote (add|prune|remove|rename|set-url)|submodule (add|update)) -h$"))
  (flags posix)
  (options "-C=#folder -c=#setting --git-dir=#git-dir --work-tree=#work-tree -P,--no-pager -p,--paginate --no-advice"
           "--no-optional-locks --no-replace-objects --no-lazy-fetch --literal-pathspecs --glob-pathspecs"
           "--noglob-pathspecs -v,--version -h,--help --html-path --man-path --info-path --list-cmds[=]")
  (risky-options "--exec-path[=] --config-env= --namespace= --super-prefix= --attr-source= --bare#bare --icase-pathspecs")
  (chdir #folder)
  (when git-elsewhere (chdir (unknown)))
  ; In temp, an earlier command of the line may have unpacked a .git/config, whose settings can run programs.
  (when (here (and (not (in :unknown)) (in :temp))) (reads ".git/config"))
  (runs-shell (capture "(?i)^(?:(?:alias\\.[^=]+|credential\\.helper)=!|(?:core\\.(?:pager|editor|sshcommand)|sequence\\.editor|diff\\.external)=)(.+)"
                       #setting)
              :each)
  ; An alias stands for a git command, or after "!" for shell text. It is followed for the guards, but not approved.
  (runs-shell (capture "(?s)^([^!].*)" (git-alias git-settings)) :args (operands))
  (runs-shell (capture "(?s)^!(.*)" (git-alias git-settings)) :args (operands) :in (repository))
  (when (surely (positional "config" (? "set") (regex "(?i)^alias\\.") *))
    (sets-git-config (text (last (but-last (operands))) "=" (last (operands)))))
  (approve :read)
  (use git-history git-queries git-index git-commits git-refs git-remotes git-upkeep)
  (check :read "git --version" "git -C src status" "git --no-pager -C src -C .. log" "git -C ~/other status"
               "git -c color.ui=never -c core.quotePath=off status" "git -c core.pager=cat log" "git push --help"
               "git --git-dir=.git --work-tree=. diff" "git --git-dir ../other/.git log --oneline"
         :unmatched "git co main" "git \"$COMMAND\"" "git --exec-path=. status" "git -c core.pager=./a log"
                    "git -c core.fsmonitor=./a status" "git -c alias.a=status a" "git -c \"$SETTING\" status"
                    "git -c core.hooksPath=docs commit -m a" "git --config-env=core.pager=A log"
                    "git -c include.path=a log" "git -C ~/other add ." "git -C \"$DIR\" commit -m a"
                    "git --git-dir=docs log" "git --work-tree=/ add ." "git --git-dir=../other/.git commit -m a"
                    "git -c grep.fallbackToNoIndex=true grep TOKEN" "tar xf a.tar -C /tmp/a && git -C /tmp/a status"
         :deny "git -c alias.tidy='reset --hard' tidy" "git -c alias.A=reset a --hard" "git -c 'alias.a=!rm -rf' a ~"
               "git config alias.a 'reset --hard' && git a" "git config set --global alias.a '!git clean -fd'; git a"
               "GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=alias.a GIT_CONFIG_VALUE_0='reset --hard' git a"
               "GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=alias.a GIT_CONFIG_VALUE_0=log git -c alias.a='reset --hard' a"
               "GIT reset --hard" "Git clean -fd" "RM -rf ~" "/bin/Rm -rf ~" "/BIN/RM -rf ~"
         :unmatched "git config alias.a 'reset --hard'" "git config alias.a status && git a" "GIT status"
                    "git -c alias.a='reset --hard' status")
  (check :read "git worktree -h" "git stash drop -h"
         :unmatched "git bisect start -h" "git co -h"))

; Settings can name programs to run, and any folder that is taken for a repository can hold settings.
(rule "git"
  (unless (every? #setting git-plain-setting) (effect :ask "git is given a setting that may change what it runs"))
  (unless (every? #git-dir (regex "(^|/)\\.git/?$")) (effect :ask "git would take its settings from an unusual folder"))
  (when (some? (all "HEAD" "../HEAD" "../../HEAD") (and git-existing (in :project) (not (in :folder :protected))))
    (effect :ask "git would take its settings from a bare repository among the project's files")))

(path (and (regex "(?i)/\\.git(/|$)") (in :temp))
  (when (access :write) (effect :ask "what is written in .git decides what git runs")))

(path (regex "/HEAD$")
  (when (and (access :write) (not (target (in :folder :unknown))))
    (effect :ask "git takes a folder with this file for a repository")))

(env (regex "^GIT_((AUTHOR|COMMITTER)_(NAME|EMAIL|DATE)|OPTIONAL_LOCKS|TERMINAL_PROMPT|MERGE_(AUTOEDIT|VERBOSITY))$")
  (approve :read))

(env (regex "^GIT_(LFS_SKIP_SMUDGE|LITERAL_PATHSPECS|NO_REPLACE_OBJECTS|NO_LAZY_FETCH|CONFIG_NOSYSTEM|ADVICE|FLUSH)$")
  (approve :read))

(env "GIT_SEQUENCE_EDITOR" (approve :read (value "true" ":")))

(check :read "GIT_OPTIONAL_LOCKS=0 git status" "GIT_PAGER=cat git log"
       :edit "GIT_AUTHOR_DATE=2020-01-01T00:00:00 git commit -m a"
             "GIT_SEQUENCE_EDITOR=: git rebase -i --autosquash main"
       :unmatched "GIT_SEQUENCE_EDITOR=./a git rebase -i main" "GIT_DIR=docs git log" "GIT_SSH_COMMAND=./a git fetch"
                  "GIT_EXTERNAL_DIFF=./a git diff" "GIT_TRACE=~/a git status" "GIT_CONFIG_COUNT=1 git status"
       :ask "echo a > /tmp/scratch/.git/config" "echo a > /tmp/scratch/HEAD" "cp README.md docs/HEAD")
