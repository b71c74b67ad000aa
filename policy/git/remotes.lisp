; The git subcommands that deal with other repositories.

(pack "git")

(fragment git-transfer-options
  (options "-q,--quiet -v,--verbose --progress --no-progress -4,--ipv4 -6,--ipv6")
  (risky-options "--upload-pack,--receive-pack,--exec=#cmd")
  (positional #remote * ?)
  (operands #refspecs)
  (runs-shell #cmd)
  (sends (operands))
  (tidy))

; A clone from a URL with a token keeps it in the repository's settings, and CI adds one as a header.
(define git-keeps-credential
  (surely (some? (lines-of (text (repository) "/.git/config"))
                 (regex "(?i)://([^/@\\s]*:[^/@\\s]+|(gh[pousr]_|github_pat_|glpat-)[^/@\\s]+)@|^\\s*(extraheader|password|token)\\s*="))))

(rule "git"
  (when (and (or (and (positional "remote") (or (flag "verbose") (positional "remote" (or "show" "get-url"))))
                 (and (positional "config") (anywhere (regex "^remote\\.|url"))))
             git-keeps-credential)
    (effect :ask "the repository's settings hold a credential, which it may print")))

(path (regex "/\\.git(/config)?$")
  (when (and (access :read) git-keeps-credential) (effect :ask "the repository's settings hold a credential")))

(fragment git-remotes
  (subcommand "fetch"
    (use git-transfer-options)
    (makes-tags (unknown :token))
    (options "--all -p,--prune --no-prune -t,--tags -n,--no-tags --depth= --deepen= --shallow-since= --unshallow --dry-run#dry-run -j,--jobs="
             "--atomic --recurse-submodules[=] --no-recurse-submodules --no-write-fetch-head --no-auto-gc --filter= --porcelain")
    (when (every? #remote git-remote-name)
      (approve :work (every? #refspecs (not (regex ":"))))
      (approve :work (every? #refspecs (regex "^\\+?[^:]+(:refs/remotes/[^:]+)?$")))
      (approve :edit (every? #refspecs (regex "^[^+*][^*]*$"))))
    (check :work "git fetch" "git fetch --all --prune" "git fetch origin main"
                 "git fetch origin '+refs/heads/*:refs/remotes/origin/*'"
           :edit "git fetch origin main:main" "git fetch origin pull/12/head:pr-12"
           :unmatched "git fetch https://example.com/a.git" "git fetch git@example.com:a" "git fetch ../other"
                      "git fetch origin +main:main" "git fetch --upload-pack=./a origin" "git fetch -f origin a:b"
                      "git fetch --prune-tags" "git fetch -m a ../b" "git fetch -p origin 'refs/heads/*:refs/heads/*'"))

  (subcommand "ls-remote"
    (use git-transfer-options)
    (options "-h,--heads -b,--branches -t,--tags --refs --symref --exit-code --sort= --get-url")
    (approve :read (every? #remote git-remote-name))
    (check :read "git ls-remote --heads origin fix"
           :unmatched "git ls-remote https://example.com/a" "git ls-remote --upload-pack=./a ."))

  (subcommand "push"
    (use git-transfer-options)
    (risky-options "-f,--force --force-with-lease[=] --force-if-includes --mirror -d,--delete --prune --all,--branches --tags"
                   "--follow-tags -n,--dry-run#dry-run --no-dry-run -u,--set-upstream --no-verify --atomic --porcelain --repo="
                   "-o,--push-option= --recurse-submodules= --signed[=]")
    (check :unmatched "git push" "git push -u origin fix" "git push --dry-run"))

  (subcommand "pull"
    (use git-transfer-options)
    (makes-tags (unknown :token))
    (options "-r,--rebase[=#style] --no-rebase --ff --no-ff --ff-only --no-edit --autostash --no-autostash --stat -n,--no-stat --all"
             "-p,--prune -t,--tags --no-tags --depth= --unshallow --no-recurse-submodules -X,--strategy-option= --signoff"
             "--no-gpg-sign --allow-unrelated-histories")
    (risky-options "-f,--force --no-verify -s,--strategy= --squash --no-commit --recurse-submodules[=]")
    (changes-tree)
    (approve :edit
             (every? #remote git-remote-name)
             (every? #refspecs (regex "^\\w[^:*]*$"))
             (not (some? #style (regex "^i"))))
    (check :edit "git pull" "git pull --rebase origin main" "git checkout main && git pull --ff-only -q"
           :unmatched "git pull https://example.com/a.git" "git pull ../other main" "git pull origin +main:main"
                      "git pull -f" "git pull --rebase=interactive" "git pull --upload-pack=./a origin"
                      "git pull -s mine" "git pull --no-verify" "git -C ~/other pull"
                      "git pull && ./scripts/status.sh"))

  (subcommand "clone"
    (use git-transfer-options)
    (risky-options "-u=#cmd -b,--branch= --depth= -o,--origin= -c,--config= --template= --filter= --reference=")
    (changes-tree)
    (check :unmatched "git clone https://example.com/a.git /tmp/a"))

  (subcommand "remote"
    (options "-v,--verbose")
    (tidy)
    (approve :read)
    (subcommand (or "show" "get-url")
      (options "-n --push --all")
      (operands #names)
      (approve :read (every? #names git-remote-name)))
    (subcommand (or "update" "prune")
      (when (positional "remote" "update") (makes-tags (unknown :token)))
      (options "-p,--prune -n,--dry-run#dry-run")
      (operands #names)
      (approve :work (every? #names git-remote-name)))
    (subcommand (or "add" "remove" "rm" "rename" "set-url" "set-head" "set-branches") (operands))
    (check :read "git remote -v" "git remote get-url origin" "git remote show origin"
           :work "git remote prune origin"
           :unmatched "git remote add a https://example.com/a" "git remote set-url origin a"
                      "git remote show https://example.com/a"))

  (subcommand "submodule"
    (options "-q,--quiet --cached")
    (approve :read)
    (subcommand (or "status" "summary") (options "--recursive --files") (operands) (approve :read))
    (subcommand "foreach"
      (flags posix)
      (options "--recursive -q,--quiet")
      (rest #cmd)
      (if (bound? (but-first #cmd)) (runs #cmd :in (unknown)) (runs-shell #cmd :in (unknown)))
      (approve :read))
    (subcommand (or "update" "deinit" "add" "init" "sync")
      (risky-options "-f,--force --init --recursive --all")
      (operands)
      (changes-tree))
    (check :read "git submodule" "git submodule status --recursive" "git submodule foreach 'git status -s'"
           :unmatched "git submodule update --init" "git submodule foreach git push"
                      "git submodule foreach --recursive 'frobnicate'"))

  (subcommand "send-email" (operands #files) (reads #files) (sends))

  (subcommand "lfs" (use git-lfs)))

(fragment git-lfs
  (subcommand (or "ls-files" "status" "version" "locks")
    (options "-l,--long -s,--size -a,--all -n,--name-only -d,--debug --deleted --json --porcelain -I,--include= -X,--exclude= --local")
    (operands)
    (approve :read))
  (subcommand (or "pull" "checkout" "migrate") (operands) (changes-tree)))

(parser "git-lfs"
  (use git-lfs)
  (check :read "git lfs ls-files" "git-lfs status"
         :unmatched "git lfs track '*.png'" "git lfs env" "git lfs install" "git lfs pull"))
