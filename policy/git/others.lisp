; Reading Jujutsu, Mercurial and Subversion repositories.

(pack "git")

(path (regex "(?i)/\\.(hg|jj|svn)(/|$)")
  (when (and (access :write) known-target)
    (effect :ask "what is written in a repository's own folder decides what runs")))

; Every command records the working copy as a commit, unless it is told not to.
(fragment jj-looks (tidy) (approve :read (flag "ignore-working-copy" "at-operation")) (approve :work))

(parser "jj"
  (options "--no-pager --color= --quiet --ignore-working-copy --at-operation,--at-op= -R,--repository=#folder")
  (chdir #folder)
  (subcommand (or "root" "version") (approve :read))
  (subcommand (or "status" "st") (operands) (use jj-looks))
  (subcommand (or "log" "show" "diff" "evolog" "interdiff")
    (options "-r,--revisions,--revision= -f,--from= -t,--to= -n,--limit= -T,--template=#template --no-graph --reversed -p,--patch"
             "-s,--summary --stat --types --name-only --git --color-words --context=")
    (operands #paths)
    (use git-shows-content)
    (unless (some? #template (regex "config")) (use jj-looks)))
  (subcommand (or "bookmark" "tag" "workspace" "op" "operation" "file")
    (subcommand (or "list" "log")
      (options "-a,--all-remotes -r,--revisions= -n,--limit= --no-graph")
      (operands)
      (use jj-looks)))
  (check :work "jj st" "jj log -r 'main..@' --no-graph" "jj diff --git" "jj bookmark list -a" "jj op log -n 3"
         :read "jj log --ignore-working-copy" "jj root"
         :ask "jj diff --tool ./a" "jj log --config ui.pager=./a" "jj abandon" "jj op restore a" "jj diff .env"
              "jj log -T 'config(\"a\")'" "echo a > .jj/repo/config.toml"))

(parser "hg"
  (options "-q,--quiet -v,--verbose --color= --cwd=#folder")
  (chdir #folder)
  (subcommand (or "status" "st" "summary" "root" "branches" "heads" "tags" "files" "manifest" "version")
    (options "-A,--all -m,--modified -a,--added -u,--unknown -i,--ignored -n,--no-status --rev=#values --change=#values"
             "-T,--template=#values")
    (operands #paths)
    (approve :read))
  (subcommand (or "branch" "bookmarks" "identify" "id") (approve :read))
  (subcommand (or "log" "diff" "annotate" "blame" "cat")
    (options "-r,--rev=#values -c,--change=#values -l,--limit=#values -p,--patch -g,--git --stat -G,--graph -k,--keyword=#values"
             "-T,--template=#values -U,--unified=#values")
    (operands #paths)
    (use git-shows-content)
    (approve :read))
  (check :read "hg status" "hg log -l 5 -G" "hg diff -c tip" "hg branch" "hg log -r . -T '{node}\\n'"
         :ask "hg branch fix" "hg log --config hooks.pre-log=./a" "hg cat -o ~/a README.md" "hg cat .env" "hg purge"
              "hg log -k --config=hooks.pre-log=./a" "hg status -T '{envvars}'"
              "hg log -r 'outgoing(\"ssh://example.com\")'" "hg status listfile:.env" "echo a > .hg/hgrc"))

(rule "hg"
  (when (some? (all #values #paths) (regex "^-[-R]"))
    (effect :ask "hg takes this for one of its own options wherever it stands"))
  (when (some? (all #values #paths) (regex "envvars|config|outgoing|remote\\s*\\(|^(listfile0?|(sub)?include):"))
    (effect :ask "this may show settings or a file, or reach another machine"))
  (when (and (not (some? (repository) (in :unknown))) (some? ".hg/hgrc" (and git-existing (not (in :ignored)))))
    (effect :ask "these Mercurial settings came with a git repository")))

; Only the working copy's own server is asked.
(define svn-own-paths (every? #paths (not (regex "://"))))

(parser "svn"
  (help help-topic "SUB -h")
  (options "-q,--quiet -v,--verbose --non-interactive --xml --incremental --depth= -R,--recursive -r,--revision= --changelist,--cl=")
  (subcommand (or "info" "status" "stat" "st" "list" "ls" "proplist" "plist" "pl" "propget" "pget" "pg" "mergeinfo")
    (options "-u,--show-updates --no-ignore --ignore-externals --show-item= --no-newline --show-revs= --search=")
    (operands #paths)
    (approve :read svn-own-paths))
  (subcommand (or "log" "diff" "di" "cat" "blame" "annotate" "ann" "praise")
    (options "-c,--change= -l,--limit= --stop-on-copy -g,--use-merge-history --search= --diff --summarize --git --internal-diff"
             "--ignore-properties --properties-only --no-diff-added --no-diff-deleted")
    (operands #paths)
    (reads (capture "^(?:\\^/)?([^@]+)" #paths))
    (reads "." :recursive :tracked)
    (approve :read svn-own-paths))
  (subcommand (or "revert" "cleanup") (options "--remove-unversioned --remove-ignored") (operands))
  (check :read "svn info" "svn st -q" "svn log -l 5 -v" "svn diff -c 12 src/main.ts" "svn ls ^/branches"
               "svn help merge"
         :ask "svn cat .env" "svn cat .env@3" "svn ls https://example.com/a" "svn diff --diff-cmd ./a" "svn commit -m a"
              "svn update" "svn info --config-dir docs"))
