; The git subcommands that show commits and what files hold.

(pack "git")

; Tracked files are assumed to hold no secret, unless a file has a secret's name or the repository is in a private place.
(fragment git-shows-content
  (reads "." :recursive :tracked)
  (reads (matching git-secret (all (matching git-existing #names) #paths))))

; `HEAD:path` and `:0:path` name a file's content.
(fragment git-shows-blobs
  (reads (matching git-secret (capture "^(?::\\d|[^:]*):(.+)$" #names)))
  (prints-old-version (capture "^(?::\\d|[^:]*):(\\.\\.?/.+)$" #names)
                      (text (repository) "/" (capture "^(?::\\d|[^:]*):(.+)$" #names))))

(fragment git-revisions-and-paths (flags (until "--")) (operands #names) (rest #paths))

; Of all the options for walking and comparing, only --output writes, and none names a program.
(fragment git-diff-options
  (any-options)
  (use git-revisions-and-paths)
  (options "-p,-u,--patch -U,--unified[=] -s,--no-patch --stat[=] --numstat --shortstat --summary --name-only --name-status"
           "--raw --check --quiet --exit-code --color[=] --no-color --word-diff[=] --color-words[=] -w -b -z -R -r -a -c#combined"
           "-M,--find-renames[=] -C,--find-copies[=] -B[=] --no-renames --relative[=] --no-ext-diff --diff-filter="
           "-S= -G= -I= -O=#order --output=#out")
  (reads #order)
  (writes #out :replace (not (every? #out (in :command-output)))))

(fragment git-log-options
  (use git-diff-options)
  (options "-# -n,--max-count= --skip= --since,--after= --until,--before= --author= --committer= --grep= --date= -i -E -F"
           "--oneline --format[=#format] --pretty[=#format] --graph --decorate[=] --all --branches[=] --tags[=] --remotes[=]"
           "--merges --no-merges --first-parent --reverse --follow --not --left-right --abbrev-commit --count -L=#range")
  (reads (matching git-secret (capture ":([^:]+)$" #range))))

(define git-log-shows-patches
  (or (bound? #range)
      (flag "patch" "unified" "patch-with-stat" "patch-with-raw" "cc" "dd" "remerge-diff" "diff-merges" "binary"
            "check")
      (bound? #combined)))

(define git-shows-only-names
  (and (flag "stat" "numstat" "shortstat" "name-only" "name-status" "quiet") (not git-log-shows-patches)))

; Given a path outside the repository, or with no repository, git diff compares any two files.
(define git-compares-files
  (or (flag "no-index")
      (and (bound? (but-first (operands)))
           (or (some? (operands) (not (in :project))) (some? (repository) (in :unknown))))))

(fragment git-history
  (subcommand (or "log" "whatchanged" "shortlog" "rev-list")
    (use git-log-options)
    (when git-log-shows-patches (use git-shows-content))
    (when (and (flag "count") (positional "rev-list") (not (flag "left-right" "cherry-mark" "cherry")))
      (prints (unknown :number)))
    (when (and (only-flags "C" "no-pager" "#" "n" "format" "pretty" "reverse" "merges" "no-merges" "first-parent" "grep"
                           "max-parents" "all")
               (if (bound? #format) (every? #format (regex "^(t?format:)?%[Hh]$")) (positional "rev-list"))
               (not (positional "shortlog")))
      (prints (unknown :name)))
    (approve :read)
    (check :read "git log --oneline -10" "git log -p -S total -- src" "git log --format='%h %s' main..HEAD"
                 "git shortlog -sn" "git log --oneline -- .env" "git show \"$(git log -1 --format=%H)\""
                 "git log -n $(git rev-list --count HEAD)" "git log \"origin/$(git branch --show-current)..HEAD\""
                 "git -C \"$DIR\" log -1" "git log --format=%h | while read h; do git show --stat $h; done"
                 "git rev-list main..HEAD | tail -1 | xargs git show"
           :work "git log --output=/tmp/a"
           :ask "git log --output ~/a" "git shortlog -sn --output=../a HEAD" "git log --format --output=../a"
                "git log $OPTIONS" "git log -p -- .env" "git -c color.ui=never log -c -- .env" "git log --check -- .env"
                "git show --stat --patch-with-stat -- .env" "git log -L1,5:.env" "git -C ~/.dotfiles log -p"
                "git log $(git log -1 --format=%s)"))

  (subcommand (or "show" "range-diff" "diff-tree" "diff-index" "diff-files")
    (use git-log-options)
    (unless git-shows-only-names (use git-shows-content))
    (use git-shows-blobs)
    (approve :read)
    (check :read "git show" "git show --stat HEAD~2" "git show main:src/main.ts" "git show HEAD:.env.example"
                 "git diff-tree --no-commit-id --name-only -r HEAD" "git range-diff main a b"
           :ask "git show HEAD:.env" "git show :0:.env" "git show --stat HEAD:.env" "git show HEAD -- .env"
                "git show --output=../a"))

  (subcommand "diff"
    (use git-diff-options)
    (options "--cached,--staged --no-index --merge-base")
    (unless git-shows-only-names (use git-shows-content git-shows-blobs))
    ; The mark tells the guard git-overwrite that applying this output undoes the changes.
    (when (surely (and (flag "R") (not git-compares-files) (not (some? (operands) git-secret))))
      (prints (text "reversed-patch:" (unknown))))
    (when git-compares-files (reads (operands) :recursive))
    (when (and (flag "name-only")
               (only-flags "no-pager" "name-only" "cached" "diff-filter" "z" "relative" "merge-base" "no-renames")
               (not git-compares-files))
      (prints (unknown :tracked)))
    (approve :read)
    (check :read "git diff" "git diff --cached --stat" "git diff main...HEAD -- src '*.ts'"
                 "git diff --no-index README.md docs/guide.md" "git diff --name-only | xargs cat"
                 "git diff \"$(git merge-base HEAD main)\"" "git diff --stat -- .env" "git diff -- \"$FILE\""
           :unmatched "git diff -- $FILES" "git diff -- /dev/null \"$FILE\""
           :edit "git diff --output=a.patch"
           :ask "git diff --output=../a.patch" "git diff --no-index /dev/null .env" "git diff a:.env b:.env"
           :deny "git diff /dev/null ~/.ssh/id_ed25519" "git diff --no-index docs ~/.aws"
           :ask "git diff -- /dev/null ~/.bashrc" "git diff .env" "git diff \"$A\""))

  (subcommand (or "blame" "annotate")
    (any-options)
    (use git-revisions-and-paths)
    (options "-L= -w -s -e -l -M[=] -C[=] --date= --since= --ignore-rev= --contents=#in --ignore-revs-file=#in -S=#in --output=#out")
    (use git-shows-content)
    (reads #in (matching git-secret (last #names)))
    (writes #out)
    (approve :read)
    (check :read "git blame -L 10,20 src/main.ts"
           :ask "git blame .env" "git blame --contents ~/.bashrc README.md"))

  (subcommand "grep"
    (flags (until "--"))
    (options "--cached --no-index --untracked --exclude-standard --no-exclude-standard --recurse-submodules -v,--invert-match"
             "-i,--ignore-case -w,--word-regexp -a,--text -I --textconv -r,--recursive --max-depth= -E,--extended-regexp"
             "-G,--basic-regexp -F,--fixed-strings -P,--perl-regexp -n,--line-number --column -h -H --full-name -z,--null"
             "-l,--files-with-matches,--name-only -L,--files-without-match -o,--only-matching -c,--count --color[=] --no-color"
             "--break --heading -C,--context= -B,--before-context= -A,--after-context= --threads= -# -p,--show-function"
             "-W,--function-context -f=#in -e=#pattern --and --or --not -q,--quiet --all-match -m,--max-count=")
    (risky-options "-O,--open-files-in-pager[=#pager]")
    (positional #pattern * ? :unless ["e" "f"])
    (operands #names)
    (rest #paths)
    (use git-shows-content git-shows-blobs)
    (reads #in)
    (when (flag "no-index" "untracked")
      (if (flag "invert-match" "not" "f")
        (reads (or (all #names #paths) ".") :recursive)
        (reads (or (all #names #paths) ".") :recursive :pattern #pattern)))
    (when (and (flag "no-index" "untracked") (some? (all #names #paths) git-wildcard)) (reads "." :recursive))
    (runs-shell #pager)
    (when (and (flag "l") (only-flags "l" "i" "w" "E" "F" "P" "e" "z" "I") (not (bound? #names)))
      (prints (unknown :tracked)))
    (approve :read)
    (check :read "git grep -n TOKEN" "git grep -e a -e b main -- '*.ts'" "git grep --untracked total"
                 "git grep -l total | xargs cat"
           :ask "git grep -O./a total" "git grep --open=./a total" "git grep --no-index TOKEN" "git grep a -- .env"
                "git grep --no-index a -- '.e*'" "git grep -f .env" "git grep --no-index -v total"
                "git grep --untracked --no-exclude-standard --not -e total"))

  (subcommand "cat-file"
    (options "-e -p -t -s --batch[=] --batch-check[=] --batch-all-objects --buffer --unordered --textconv -z -Z")
    (operands #names)
    (unless (flag "e" "t" "s" "batch-check") (use git-shows-content git-shows-blobs))
    (approve :read (not (flag "batch")))
    (check :read "git cat-file -p HEAD" "git cat-file -e HEAD:.env"
           :ask "git cat-file blob HEAD:.env" "git cat-file --batch"))

  (subcommand "format-patch"
    (options "-# --stdout -o,--output-directory=#into --output=#out -n,--numbered -N,--no-numbered -k,--keep-subject -s,--signoff"
             "--cover-letter --subject-prefix= -v,--reroll-count= --base= --root --no-stat --no-signature -q,--quiet --binary")
    (use git-revisions-and-paths git-shows-content)
    (writes #out)
    (unless (flag "stdout" "output") (writes (text (or #into ".") "/" (unknown :number) ".patch")))
    (approve :read)
    (check :read "git format-patch -1 --stdout"
           :work "git format-patch -o /tmp/patches main"
           :ask "git format-patch -o ~ main"))

  (subcommand "archive"
    (options "--format=#format --prefix= -o,--output=#out -v,--verbose -l,--list --worktree-attributes -#")
    (risky-options "--remote= --exec=#cmd --add-file=#in")
    (use git-revisions-and-paths git-shows-content)
    (reads #in)
    (writes #out)
    (runs-shell #cmd)
    (approve :read)
    (check :work "git archive -o /tmp/a.tar HEAD"
           :ask "git archive -o ~/a.tar HEAD" "git archive --remote=a --exec=./b HEAD")))
