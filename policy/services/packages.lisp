; The system's package managers.

(pack "packages" "Listing and searching the system's packages")

; Homebrew runs a formula that is named by a path, and may fetch the tap of one that is named with it.
(define formula-name (and (regex "^\\w[\\w@+.-]*$") (not (regex "\\.(rb|json|gz)$"))))

; `outdated` is missing because it updates Homebrew first.
(parser "brew"
  (help (regex "^help( (install|uninstall|upgrade|update|list|info|search|services|bundle|cleanup|outdated|tap|deps|doctor))?$")
        "-h" "-v")
  (flags posix)
  (options "--prefix --cellar --repository,--repo --cache --caskroom -v")
  (operands #names)
  (approve :read (flag "prefix" "cellar" "repository" "cache" "caskroom") (not (flag "v")) (every? #names formula-name))
  (subcommand (or "list" "ls" "info" "abv" "deps" "uses" "leaves" "desc" "options" "missing")
    (options "--formula,--formulae --cask,--casks --versions --full-name --pinned --installed --json[=] --tree -1 -l"
             "--installed-on-request --installed-as-dependency --recursive --direct --include-optional --include-test --multiple --include-build -v,--verbose -q,--quiet")
    (operands #names)
    (approve :read (every? #names formula-name) (not (flag "prefix" "cellar" "repository" "cache" "caskroom"))))
  (subcommand "search" (options "--formula,--formulae --cask,--casks --desc") (operands) (approve :read))
  (subcommand (or "config" "doctor" "tap" "commands" "formulae" "casks" "shellenv") (approve :read))
  (subcommand "services"
    (approve :read)
    (subcommand (or "list" "info")
      (options "--json --all")
      (operands #names)
      (approve :read (every? #names formula-name))))
  (subcommand (or "install" "uninstall" "upgrade" "update" "outdated" "cleanup") (operands))
  (check :read "brew list --versions" "brew info --json=v2 jq" "brew --prefix openssl@3" "brew search rip"
               "brew services list" "brew tap"
         :unmatched "brew install jq" "brew tap a/b" "brew info ./a.rb" "brew info a.rb" "brew info a/b/c"
                    "brew info --github jq" "brew services start redis" "brew -v bundle" "brew bundle"))

(parser (or "apt" "apt-cache")
  (use short-help)
  (help "-v")
  (options "-q,--quiet -a,--all-versions --installed --upgradable,--upgradeable --manual-installed -n,--names-only --full"
           "--recurse -i,--important --no-recommends --no-suggests")
  (risky-options "-o,--option= -c,--config-file=")
  (subcommand (or "list" "show" "showpkg" "showsrc" "search" "policy" "depends" "rdepends" "madison" "pkgnames" "stats"
                  "unmet")
    (operands)
    (approve :read))
  (check :read "apt list --installed" "apt-cache policy curl" "apt show -a curl"
         :unmatched "apt install curl" "apt update" "apt-cache -p a.bin gencaches" "apt list -o Dir::Cache=/a"))

(parser "apt-get"
  (use short-help)
  (help "-v")
  (subcommand (or "install" "remove" "purge" "update" "upgrade") (operands))
  (check :read "apt-get --version"
         :unmatched "apt-get install -y curl"))

(parser "apt-mark"
  (subcommand (or "showmanual" "showauto" "showhold") (operands) (approve :read))
  (check :read "apt-mark showhold"
         :unmatched "apt-mark hold curl"))

(parser (or "dpkg" "dpkg-query")
  (flags posix)
  (options "-l,--list -L,--listfiles -s,--status -S,--search -p,--print-avail -W,--show --get-selections --print-architecture"
           "--print-foreign-architectures --compare-versions --no-pager -f,--showformat=#format")
  (operands)
  (approve :read
           (flag "l" "L" "s" "S" "p" "W" "get-selections" "print-architecture" "print-foreign-architectures"
                 "compare-versions")
           (or (program "dpkg-query") (not (bound? #format))))
  (check :read "dpkg -l 'lib*'" "dpkg -S /bin/ls" "dpkg-query -W -f '${Version}' curl" "dpkg --print-architecture"
         :unmatched "dpkg -i a.deb" "dpkg -P curl" "dpkg -l --pre-invoke=a" "dpkg --set-selections"))

; rpm expands macros, which can run commands, in its operands and formats.
(define package-name (not (regex "%|://|\\.rpm$")))

(parser "rpm"
  (options "-q,--query -a,--all -i,--info -l,--list -f,--file -c,--configfiles -d,--docfiles -R,--requires --provides"
           "--whatprovides --whatrequires --changelog --last --scripts -L,--licensefiles")
  (operands #names)
  (approve :read (words (regex "^(-q|--query$)") (* *)) (every? #names package-name))
  (check :read "rpm -qa" "rpm -qi curl" "rpm -qf /bin/ls"
         :unmatched "rpm -i a.rpm" "rpm -iq a" "rpm -e curl" "rpm -qa --pipe a" "rpm -q --eval '%(a)'"
                    "rpm -qp https://example.com/a"))

(parser (or "dnf" "dnf5" "yum" "microdnf")
  (options "-q,--quiet -C,--cacheonly --installed --available --all --showduplicates")
  (subcommand (or "list" "info" "search" "provides" "whatprovides" "repolist" "repoquery" "check-update" "repoinfo"
                  "deplist")
    (operands #names)
    (approve :read (every? #names package-name)))
  (check :read "dnf list installed" "yum info curl"
         :unmatched "dnf install curl" "dnf list --setopt=pluginpath=." "dnf history undo 1"))

(parser "pacman"
  (options "-Q,--query -S,--sync -s,--search -i,--info -l,--list -o,--owns -q,--quiet -e,--explicit -d,--deps -t,--unrequired"
           "-m,--foreign -n,--native -u,--upgrades -g,--groups -k,--check")
  (operands)
  (approve :read (flag "Q") (not (flag "S")))
  (approve :read (flag "S") (flag "s" "i" "l") (only-flags "S" "s" "i" "l" "q"))
  (check :read "pacman -Qi curl" "pacman -Ss curl"
         :unmatched "pacman -S curl" "pacman -Sys curl" "pacman -Rs curl" "pacman -Sq a"))

(parser "apk"
  (options "-q,--quiet -v,--verbose")
  (subcommand (or "info" "list" "search" "policy" "version" "stats")
    (options "-a,--all -e,--exact -I,--installed -L,--contents -R,--depends -W,--who-owns -d,--description")
    (operands)
    (approve :read))
  (check :read "apk info -L curl" "apk list -I"
         :unmatched "apk add curl" "apk search -X https://example.com a"))

(parser (or "snap" "flatpak")
  (subcommand (or "list" "info" "search" "version" "find" "services" "connections" "changes" "remotes" "history" "ps")
    (operands #names)
    (approve :read (every? #names formula-name)))
  (check :read "snap list" "flatpak info org.gimp.GIMP"
         :unmatched "snap install a" "flatpak run a"))

; Version managers start a command under another toolchain, which is followed for the guards.
(parser (or "asdf" "fnm" "volta" "nvm")
  (flags posix)
  (subcommand (or "exec" "run")
    (flags posix)
    (risky-options "--using= --node= --npm= --yarn= --pnpm= --silent")
    (positional (regex "^(v?\\d|lts/|default$)") ?)
    (rest #cmd)
    (runs #cmd))
  (subcommand (or "list" "ls" "current" "which" "where" "ls-remote" "list-remote")
    (options "--lts")
    (operands)
    (approve :read (forbidden "all")))
  (subcommand "plugin" (subcommand "list" (approve :read)))
  (subcommand "use"
    (options "--silent --lts --silent-if-unchanged")
    (positional (regex "^(v?\\d[\\d.]*|lts/[\\w*]+|default|node|stable|system)$") ?)
    (approve :work (program "nvm" "fnm")))
  (subcommand "env" (options "--shell= --use-on-cd") (when (program "fnm") (use prints-setup)))
  (check :read "fnm current" "asdf list nodejs"
         :unmatched "asdf exec ls" "asdf list all nodejs" "nvm install 20"
         :deny "volta run --node 20 git reset --hard" "nvm exec 20 git reset --hard"))

(parser "dpkg-deb"
  (flags posix)
  (options "-c,--contents -I,--info -f,--field -W,--show")
  (positional #file *)
  (operands)
  (lists #file)
  (approve :read (flag "c" "I" "f" "W"))
  (check :read "dpkg-deb -c a.deb" "dpkg-deb -f a.deb Version"
         :unmatched "dpkg-deb -x a.deb src"))

(parser "apt-file"
  (subcommand (or "search" "find" "list" "show")
    (options "-i,--ignore-case -l,--package-only -x,--regexp -F,--fixed-string")
    (operands)
    (approve :read))
  (check :read "apt-file search bin/jq"
         :unmatched "apt-file update"))
