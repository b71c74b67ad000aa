; The git subcommands that report names, state and settings.

(pack "git")

; rev-parse prints back any word that it does not understand, so only plain revisions surely give a hash.
(define git-plain-revision (regex "^[\\w@][\\w/~^@{}-]*$"))

; Other sections, such as http, url and credential, hold tokens, even in the names of their keys.
(define git-public-key
  (and (regex "(?i)^(user|author|committer|core|init|branch|remote|submodule|alias|color|commit|tag|diff|merge|rebase|pull|push|fetch|status|log|gpg|gc|rerere|extensions|worktree|safe|pager|advice|filter|apply|blame|checkout|clean|column|difftool|feature|format|grep|help|i18n|include|index|interactive|maintenance|mergetool|notes|pack|protocol|receive|sequence|sparse|ssh|stash|transfer|versionsort)\\.|^credential\\.(helper|usehttppath)$|^http\\.(sslverify|sslbackend|sslcainfo|postbuffer|version|lowspeedlimit|lowspeedtime)$")
       (not (regex "(?i)token|secret|passw|apikey|api-key|header|proxy"))))

(define git-public-keys
  (regex "(?i)^\\^(user|core|init|branch|remote|submodule|alias|color|commit|diff|merge|pull|push|gpg|rebase|fetch|tag)(\\\\?\\.[^|]*)?$|^(user|alias|core|remote|branch|submodule|color)(\\\\?\\.[\\w.*\\\\$-]*)?$"))

(fragment git-config-options
  (options "--global --system --local --worktree -f,--file=#file --get --get-all --get-regexp -l,--list --name-only -z,--null"
           "--show-origin --show-scope --includes --no-includes -t,--type= --bool --int --bool-or-int --expiry-date --path --default=")
  (risky-options "--add --replace-all --unset --unset-all --rename-section --remove-section -e,--edit --blob=")
  (operands #words))

(fragment git-queries
  (subcommand "status"
    (any-options)
    (use git-revisions-and-paths)
    (options "-s -b -v,--verbose#verbose -u[=] --short --porcelain[=]")
    (when (bound? #verbose) (use git-shows-content))
    (approve :read)
    (check :read "git status -sb" "git status --porcelain \"$FILE\"" "git status -vv"
           :ask "git -C ~/.dotfiles status -vv"))

  (subcommand (or "verify-pack" "ls-tree" "show-ref" "for-each-ref" "show-branch" "name-rev" "cherry" "count-objects"
                  "check-ignore" "check-attr" "check-mailmap" "check-ref-format" "verify-commit" "verify-tag" "version"
                  "patch-id" "stripspace" "column" "show-index" "get-tar-commit-id" "last-modified")
    (any-options)
    (options "-s -b -r -v -q --name-only --format=#format --sort= --count=")
    (operands)
    ; A fetched tag's short name may start with a dash.
    (when (and (exact "for-each-ref" (regex "^refs/(heads|remotes)(/|$)"))
               git-prints-ref-names
               (only-flags "C" "format" "sort" "count"))
      (prints (unknown :token)))
    (approve :read)
    (check :read "git ls-tree -r HEAD --name-only" "git check-ignore -v .env"
                 "git for-each-ref --sort=-committerdate --format='%(refname:short)' refs/heads"
                 "git for-each-ref --format='%(refname)' refs/heads | while read b; do git log -1 \"$b\"; done"
           :unmatched "git log $(git for-each-ref --format='%(subject)' refs/heads)"
                      "git log $(git for-each-ref --format='%(refname:short)')"))

  (subcommand "ls-files"
    (any-options)
    (options "-z -c,--cached -m,--modified -o,--others -i,--ignored --exclude-standard --error-unmatch -x,--exclude="
             "-X,--exclude-from=")
    (operands #paths)
    (when (and (only-flags "no-pager" "z" "cached" "modified" "exclude-standard") (every? #paths (in :project)))
      (if (and (bound? #paths) (every? #paths (regex "^\\*\\.\\w+$")))
        (prints (text (unknown :tracked) (capture "^\\*(.*)" #paths)))
        (prints (unknown :tracked))))
    (when (and (flag "others")
               (only-flags "no-pager" "z" "others" "cached" "modified" "ignored" "exclude-standard")
               (every? #paths (and (in :project) (in :folder))))
      (prints (under (or #paths ".") "*")))
    (approve :read)
    (check :read "git ls-files -o --exclude-standard" "git ls-files -z '*.ts' | xargs -0 cat"
           :ask "git ls-files -oi --exclude-standard | xargs cat" "git -C ~/other ls-files | xargs cat"))

  (subcommand "rev-parse"
    (any-options)
    (options "--show-toplevel --verify -q,--quiet --short[=] --abbrev-ref[=] --symbolic-full-name")
    (operands #names)
    (when (and (flag "show-toplevel") (only-flags "C" "show-toplevel") (not (bound? #names)))
      (prints (repository) :surely))
    (when (and (only-flags "C" "verify" "quiet" "short" "abbrev-ref" "symbolic-full-name")
               (bound? #names)
               (every? #names git-plain-revision))
      (if (flag "abbrev-ref" "symbolic-full-name") (prints (unknown :token)) (prints (unknown :name))))
    (approve :read)
    (check :read "git show $(git rev-parse HEAD)" "git log $(git rev-parse --abbrev-ref HEAD)" "git rev-parse --git-dir"
                 "cat \"$(git rev-parse --show-toplevel)/README.md\""
           :ask "cat \"$(git rev-parse --show-toplevel)/.env\"" "git log $(git rev-parse --output=../a)"
                "cat $(git rev-parse .env)"))

  (subcommand "merge-base"
    (any-options)
    (operands)
    (prints (unknown :name))
    (approve :read)
    (check :read "git merge-base --is-ancestor a b" "git log $(git merge-base HEAD main)..HEAD"))

  (subcommand "describe"
    (any-options)
    (options "--tags --always --abbrev[=] --dirty[=] --match= --exclude=")
    (operands)
    (when (only-flags "C" "tags" "always" "abbrev" "match" "exclude") (prints (unknown :token)))
    (approve :read)
    (check :read "git log $(git describe --tags --abbrev=0)..HEAD"))

  (subcommand "var"
    (positional (regex "^GIT_[A-Z_]+$"))
    (approve :read)
    (check :read "git var GIT_AUTHOR_IDENT"
           :unmatched "git var -l"))

  (subcommand "help"
    (options "-a,--all -g,--guides -c,--config -m,--man -v,--verbose")
    (operands)
    (approve :read)
    (check :read "git help log"
           :unmatched "git help --web log"))

  (subcommand "repo" (subcommand (or "info" "structure") (options "--format= -z --all") (operands) (approve :read)))

  (subcommand "refs"
    (subcommand (or "list" "exists" "verify")
      (options "--format= --sort= --count= --strict --verbose")
      (operands)
      (approve :read)))

  (subcommand (or "commit-graph" "multi-pack-index")
    (subcommand "verify" (options "--shallow --progress --no-progress") (approve :read))
    (check :read "git commit-graph verify" "git refs list" "git repo info --all"
           :unmatched "git commit-graph write" "git refs migrate"))

  ; Without --parse, the settings may name a command for each trailer.
  (subcommand "interpret-trailers"
    (options "--parse --no-divider")
    (operands #files)
    (reads #files)
    (approve :read (flag "parse"))
    (check :read "git log -1 --format=%B | git interpret-trailers --parse"
           :unmatched "git interpret-trailers --in-place README.md"))

  (subcommand "hash-object"
    (options "-t= --stdin --no-filters")
    (operands #files)
    (lists #files)
    (approve :read)
    (check :read "git hash-object README.md"
           :unmatched "git hash-object -w .env"))

  (subcommand "merge-tree"
    (options "--write-tree --trivial-merge --name-only --messages --no-messages -z --merge-base= --allow-unrelated-histories")
    (operands)
    (tidy)
    (approve :work)
    (check :work "git merge-tree --write-tree main HEAD"))

  ; Options end at the key: `git config user.email --global` sets the address to "--global".
  (subcommand "config"
    (flags posix)
    (use git-config-options)
    (subcommand "get"
      (use git-config-options)
      (options "--all")
      (approve :read (not (flag "get-regexp" "list")) (exact "config" "get" git-public-key)))
    (subcommand (or "list" "set" "unset" "rename-section" "remove-section" "edit") (use git-config-options))
    (if (or (flag "get" "get-all" "get-regexp" "list") (exact "config" *) (positional "config" (or "get" "list")))
      (reads #file)
      (writes #file))
    (tidy)
    (approve :read (flag "get-regexp") (exact "config" git-public-keys))
    (approve :read (not (flag "get-regexp" "list")) (exact "config" git-public-key))
    (check :read "git config user.email" "git config --global --get core.editor" "git config get remote.origin.url"
                 "git config --get-regexp '^branch\\.'" "git config get --global --all user.name"
                 "git config --bool http.sslVerify" "git config --get-regexp alias"
           :ask "git config user.name --global" "git config core.hooksPath --show-origin" "git config user.name --get"
           :ask "git config user.email a@example.com" "git config -l --name-only" "git config --get http.extraheader"
                "git config github.token" "git config --get-regexp ." "git config --get-regexp '^user|http'"
                "git config edit" "git config --get-regexp '^gpg{0}'" "git config --get-regexp '^diff\\.a\\|http'"
                "git config --unset user.name" "git config -f .env user.name" "git config set user.name a"))

  (subcommand (regex "^credential(-[\\w-]+)?$")
    (operands)
    (prints (unknown :credential))
    (check :ask "git credential fill" "git credential-store get")))
