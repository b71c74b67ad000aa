; Programs that report on the machine, its processes and its interfaces.

(pack "system" "The state of the machine: processes, sockets, services and logs")

(parser (or "uname" "guname" "id" "gid" "whoami" "gwhoami" "groups" "ggroups" "logname" "tty" "uptime" "guptime" "free"
            "nproc" "gnproc" "hostid" "getconf" "locale" "lsb_release" "lscpu" "lsmem" "lsmod" "lsusb" "lsns" "lslocks"
            "lsipc" "ipcs" "vmstat" "iostat" "mpstat" "pidof" "pwdx" "pstree" "w" "cal" "ncal" "zdump"
            "systemd-detect-virt" "getenforce" "sestatus" "runlevel")
  (any-options)
  (operands)
  ; The pstree of Homebrew reads a file of processes.
  (approve :read (not (and (program "pstree") (flag "f"))))
  (when (and (program "nproc" "gnproc") (words (? "--all"))) (prints (unknown :number) :surely))
  (when (and (program "id" "gid") (words (or "-u" "-g"))) (prints (unknown :number) :surely))
  (check :read "uname -a" "id -un" "free -h" "getconf PAGESIZE" "ls /run/user/$(id -u)" "pstree -p"
         :ask "pstree -f .env"))

(parser "uuidgen"
  (options "-r,--random -t,--time -o=#out")
  (writes #out)
  (approve :read)
  (check :read "uuidgen"
         :ask "uuidgen -o ~/a"))

; An operand may name a file of logins to show. `who` also accepts any two words, as in `who am i`.
(parser (or "who" "users" "last")
  (options "-a -b -H -q -r -u -n= -# -F -R -w -x")
  (operands #words)
  (approve :read (every? #words (or "am" "i" "I" "reboot" "shutdown")))
  (check :read "who -b" "last -5 reboot"
         :ask "who .env" "last -f .env"))

; On macOS it runs the command that follows.
(parser "arch"
  (style single-dash-long)
  (flags posix)
  (options "-arm64 -arm64e -x86_64 -i386")
  (use wraps)
  (check :read "arch"
         :ask "arch -x86_64 frobnicate"))

(parser "hostname"
  (options "-s,--short -f,--fqdn,--long -d,--domain -i,--ip-address -I,--all-ip-addresses")
  (approve :read)
  (check :read "hostname" "hostname -s"
         :ask "hostname a" "hostname -F README.md"))

(parser (or "lsblk" "findmnt" "lspci")
  (options "-a,--all -b,--bytes -d -f,--fs -J,--json -l,--list -m -n,--noheadings -o,--output= -p -r,--raw -t -v -k -D -R"
           "-T,--target -S")
  (operands)
  (approve :read)
  (check :read "lsblk -o NAME,SIZE" "findmnt -T ."
         :ask "findmnt -F .env" "lspci -F .env"))

(parser "mount"
  (options "-l -v -t,--types=")
  (approve :read)
  (check :read "mount"
         :ask "mount /dev/sda1 /mnt" "mount -a"))

(parser "tput"
  (positional (or "cols" "lines" "colors" "bold" "dim" "smul" "rmul" "sgr0" "setaf" "setab"))
  (positional (regex "^\\d+$") ?)
  (approve :read)
  (check :read "tput cols"
         :ask "tput init"))

(parser "clear" (approve :read) (check :read "clear"))

(parser "stty"
  (positional "size")
  (approve :read)
  (check :read "stty size"
         :ask "stty -echo"))

(parser "ulimit"
  (flags none)
  (rest)
  (approve :read (words (* (regex "^-[A-Za-z]+$"))))
  (check :read "ulimit -n" "ulimit -Ha"
         :ask "ulimit -c unlimited" "ulimit -n 1" "ulimit -t1"))

; `ps e` shows each process's environment. On Linux, ps may ignore a dash, so an e after one can mean that too.
(parser "ps"
  (options "-A -e -a -d -f -F -H -j -l -L -m -M -r -T -v -w -x -c -h -y -o,--format=#columns -O=#columns -p,--pid= --ppid= -q="
           "-t,--tty= -U,--User= -u,--user=#names -C=#names -G,--Group=#names -g,--group=#names --sort= --forest --no-headers"
           "--no-header --no-heading --headers --cols,--columns,--width=")
  (risky-options "-E")
  (operands #words)
  (when (or (flag "E") (some? #words (regex "^[a-zA-Z]*[eE][a-zA-Z]*$"))) (prints (unknown :secret)))
  (approve :read
           (or (every? #words (regex "^([acfhjlmrSTuvwxH]+|[\\d,]+)$"))
               (words (regex "^[acwx]*o$") (and (regex "^[\\w%=]+(,[\\w%=]+)+$") (not (regex "(?i)env")))))
           (not (some? #columns (regex "(?i)env")))
           (not (some? #names (regex "^[acfghjlmnrsuvwxHMSTXZ]*e[acefghjlmnrsuvwxHMSTXZ]*($|[\\dkoOpqtU])")))
           (or (not (flag "e"))
               (and (not (bound? #words))
                    (only-flags "e" "f" "o" "w" "sort" "forest" "no-headers" "no-header" "no-heading")
                    (not (and (flag "f") (flag "o"))))
               (only-flags "e" "l" "f" "L" "F")))
  (check :read "ps aux" "ps -ef" "ps -aux" "ps -eo pid,comm --sort=-rss" "ps -p 1 -o args=" "ps -u root"
               "ps axo pid,comm" "ps -p \"$PID\""
         :ask "ps auxe" "ps eww 1" "ps -E" "ps -axe" "ps -auxe" "ps -o environ" "ps axo pid,environ" "ps -u e"
              "ps \"$HOW\""))

(parser "pgrep"
  (options "-a,--list-full -l,--list-name -f,--full -i,--ignore-case -x,--exact -n,--newest -o,--oldest -c,--count -v,--inverse"
           "-q -d,--delimiter= -g,--pgroup= -G,--group= -P,--parent= -s,--session= -t,--terminal= -u,--euid= -U,--uid=")
  (operands)
  (unless (flag "a" "l" "d") (prints (unknown :number)))
  (approve :read)
  (check :read "ps -p $(pgrep -f vite)" "pgrep -fl vite" "ps -p \"$(pgrep -n sh)\""
         :ask "pgrep --signal 9 a" "rm -r /tmp/$(pgrep a)"))

; Signal 0 only asks whether the process is there.
(parser (or "kill" "pkill" "killall")
  (any-options)
  (operands)
  (approve :read (program "kill") (or (words "-0" (+ (regex "^\\d+$"))) (words "-l" (? (regex "^\\w+$")))))
  (check :read "kill -l"
         :ask "kill 1234" "kill -0 -9 1234" "pkill -f vite" "killall node"))

; On Linux it makes a folder for its settings.
(parser "top"
  (options "-b -c -H -i -1 -S -n= -l= -d= -s= -o= -O= -p= -u= -U= -w[=] -stats= -pid=")
  (approve :work (flag "b" "l"))
  (check :work "top -bn1" "top -l 1 -n 5 -o cpu"
         :ask "top"))

(define lsof-plain-option (regex "^-([nPtw]+|sTCP:LISTEN)$"))

; Most of its options may take the next word, which then counts as an operand here.
(parser "lsof"
  (options "-a -b -l -n -N -P -R -t -U -V -w -i[=#words] -s[=] -F[=] -c= -d= -g[=] -p= -u=")
  (operands #words)
  ; The text before the ids tells the extra `processes` which port they belong to.
  (when (surely (and (flag "t")
                     (or (words (* lsof-plain-option)
                                (regex "^-[nPtw]*i$")
                                (regex "(?i)^(tcp)?:\\d+$")
                                (* lsof-plain-option))
                         (words (* lsof-plain-option) (regex "^-[nPtw]*i(tcp|TCP)?:\\d+$") (* lsof-plain-option)))))
    (prints (text "processes-at-port:" (capture ":(\\d+)$" #words) ":" (unknown :number))))
  (approve :read
           (not (some? #words (regex "^\\+(?!([dD]|c\\d*|L\\d*)$)")))
           ; It looks up a host's name.
           (every? (capture "(?i)^[46]?(?:tcp|udp)?@([^:]*)" #words) short-name))
  (check :read "lsof -nP -iTCP:3000 -sTCP:LISTEN" "lsof -ti :3000" "lsof -n +D src"
         :ask "lsof -i@$(cat README.md).example.com" "lsof -i @aaaaaaaaaaaaaaaaaaaaaaaaaa.example.com" "lsof -Db/etc/a"
              "lsof +m README.md"))

(parser "fuser"
  (options "-a -c -m -u -v -s -4 -6 -n,--namespace=")
  (operands)
  (approve :read)
  (check :read "fuser 3000/tcp"
         :ask "fuser -k 3000/tcp"))

(parser "ss"
  (options "-n,--numeric -a,--all -l,--listening -o,--options -e,--extended -m,--memory -p,--processes -i,--info -s,--summary"
           "-4,--ipv4 -6,--ipv6 -t,--tcp -u,--udp -w,--raw -x,--unix -f,--family= -H,--no-header -O,--oneline -A,--query=")
  (risky-options "-K,--kill -D,--diag=#out -F,--filter=#list")
  (operands #filter)
  (writes #out)
  (reads #list)
  ; It looks up the names in a filter.
  (approve :read (every? #filter (regex "^[\\w\\s()=!<>:*-]*$|^[\\d.:/]+$")))
  (check :read "ss -tlnp" "ss -tn state established '( dport = :443 )'"
         :ask "ss -K dport = :22" "ss -D ~/a"))

; -p takes a protocol on macOS and nothing on Linux.
(parser "netstat"
  (options "-a,--all -n,--numeric -l,--listening -t,--tcp -u,--udp -x -w -p,--program -r,--route -i,--interfaces -s,--statistics"
           "-e -o -v -b -g -W -4 -6 -f= -I=")
  (positional (regex "^[a-zA-Z]+\\d?$") ?)
  (approve :read)
  (check :read "netstat -tlnp" "netstat -anv -p tcp"
         :ask "netstat -s -z"))

; ip accepts any prefix of a verb, so that `ip link s` means set, not show. Only whole verbs are approved.
(parser "ip"
  (style single-dash-long)
  (flags posix)
  (options "-4 -6 -s,-stats -d,-details -j,-json -p,-pretty -br,-brief -o,-oneline -c,-color[=] -h,-human")
  (subcommand (or "a" "addr" "address" "l" "link" "r" "ro" "route" "n" "neigh" "neighbor" "neighbour" "rule" "maddr")
    (flags none)
    (positional #verb * ?)
    (rest)
    (approve :read (every? #verb (or "show" "list" "ls" "get"))))
  (subcommand "netns"
    (subcommand "list" (approve :read))
    (subcommand "exec" (flags none) (positional *) (rest #cmd) (runs #cmd :elevated)))
  (check :read "ip -br a" "ip route show default" "ip -4 addr show lo"
         :ask "ip link set lo down" "ip link s lo down" "ip route flush all" "ip -batch README.md"
              "ip netns exec a ls"))

(parser "ifconfig"
  (options "-a -l -s -u -v")
  (positional * ?)
  (positional (or "inet" "inet6") ?)
  (approve :read)
  (check :read "ifconfig -a" "ifconfig lo"
         :ask "ifconfig lo down" "ifconfig en0 inet 192.0.2.1"))

(parser "route"
  (options "-n -e -4 -6")
  (approve :read)
  (subcommand "get" (positional (regex "^(default|[\\d.]+)$")) (approve :read))
  (check :read "route -n"
         :ask "route add default gw 192.0.2.1" "route -n flush"))

(parser "arp"
  (options "-a -n -e -i=")
  (approve :read)
  (check :read "arp -an"
         :ask "arp -d 192.0.2.1" "arp -ad"))

(parser "sysctl"
  (options "-a,-A,--all -b,--binary -e,--ignore -N,--names -n,--values -d -h -r,--pattern=")
  (operands #names)
  (approve :read (every? #names (regex "^[\\w./-]+$")))
  (check :read "sysctl -n hw.ncpu"
         :ask "sysctl -w vm.swappiness=1" "sysctl vm.swappiness=1" "sysctl -p"))

(parser "dmesg"
  (options "-H,--human -J,--json -k,--kernel -L,--color[=] -l,--level= -f,--facility= -P,--nopager -r,--raw -u -w,--follow"
           "-x,--decode -d -e -T,--ctime -t,--notime --time-format= --since= --until=")
  (approve :read)
  (check :read "dmesg -T --level=err"
         :ask "dmesg -c" "dmesg --clear" "dmesg -n 1" "dmesg -F .env"))

(parser "nvidia-smi"
  (options "-L,--list-gpus -q,--query -i,--id= --query-gpu= --query-compute-apps= --format=")
  (style single-dash-long)
  (approve :read)
  (check :read "nvidia-smi --query-gpu=name --format=csv"
         :ask "nvidia-smi -pl 100" "nvidia-smi -r" "nvidia-smi -f ~/a"))
