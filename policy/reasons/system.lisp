; What the machine's own tools and network clients do that needs a person.

(does "curl"
  ["" (some? #method "OPTIONS") "sends an OPTIONS request, where only GET and HEAD are known to be safe"]
  ["" (some? #method (not (or "GET" "HEAD"))) "sends a {} request, which may change data on the server" #method]
  ["" (flag "T") "uploads a file to {}"]
  ["" (and (not (flag "G")) (bound? (all #data #text #encoded #form))) "sends a POST request with data to {}"]
  ["" (some? #urls (in :unknown)) "contacts an address that is only known when it runs"]
  ["" (some? #urls (not loopback-url)) "contacts another machine: {}" (matching (not loopback-url) #urls)]
  ["" (flag "L") "follows redirects (-L), which may lead to another machine"]
  [""
   (some? #urls (not harmless-local-url))
   "requests a local address that may give out secrets or change something: {}"])

(does "wget wget2"
  ["" (bound? (all #data #upload)) "sends data to {}"]
  ["" (some? #urls (not loopback-url)) "downloads from another machine: {}"]
  ["" "downloads to a file, and may follow redirects to another machine"])

(does "http https xh xhs httpie grpcurl websocat wscat aria2c lynx w3m" ["" "sends a request over the network: {}"])
(does "ssh mosh autossh" ["" "logs in to another machine, with your credentials: {}" (first (operands))])
(does "scp sftp ftp rclone" ["" "copies files to or from another machine"])
(does "rsync"
  ["" (some? (operands) (regex "^[^/]*:")) "copies files to or from another machine"]
  ["" (flag "delete") "deletes the files that the source lacks"])
(does "nc ncat netcat telnet socat" ["" "opens a raw network connection: {}"])
(does "ping ping6 traceroute mtr nmap dig nslookup host whois" ["" "contacts another machine: {}"])
(does "ab wrk hey k6 siege locust artillery" ["" "sends a server a large number of requests"])
(does "ngrok cloudflared localtunnel lt tailscale" ["" "can open this machine's ports to other machines"])
(does "ssh-keygen ssh-add ssh-copy-id ssh-agent gpg gpg2 age sops mkcert certbot keytool"
  ["" "creates, uses or shows private keys"])
(does "openssl" ["s_client|s_server" "opens a network connection"] ["" "may create, use or show private keys"])
(does "op bw pass vault doppler infisical security secret-tool chamber aws-vault"
  ["" "reaches a store of secrets, and may show them or hand them to a program"])
(does "env printenv export"
  ["" (not (bound? (operands))) "prints every environment variable, and some may hold secrets"])
(does "kill" ["" "stops a process that may not be the agent's own: {}"])
(does "pkill killall" ["" "stops every process that matches, whoever started it: {}"])
(does "fuser" ["" (flag "k") "stops the processes that use a file or port: {}"])
(does "kill-port fkill" ["" "stops the process on a port, whoever started it: {}"])
(does "open xdg-open start code cursor subl idea" ["" "opens a file, address or application on your desktop: {}"])
(does "osascript automator shortcuts xdotool" ["" "controls other applications on your desktop"])
(does "pbcopy pbpaste xclip xsel wl-copy wl-paste" ["" "reads or replaces your clipboard"])
(does "screencapture scrot" ["" "takes a picture of your screen"])
(does "systemctl service launchctl supervisorctl pm2"
  ["" "starts, stops or changes services that outlive this command"])
(does "crontab at" ["" "schedules commands to run later"])
(does "tmux screen zellij" ["" "controls terminal sessions, in which commands run unchecked"])
(does "defaults gsettings sysctl scutil networksetup pmset xcode-select"
  ["" "can change the machine's or an application's settings"])
(does "mount umount fusermount fusermount3 diskutil hdiutil losetup" ["" "mounts, unmounts or changes disks"])
(does "iptables nft ufw pfctl ip ifconfig route" ["" "can change the machine's network settings"])
(does "useradd usermod userdel groupadd passwd chsh dscl" ["" "changes the machine's user accounts"])
(does "chown chgrp" ["" "changes who owns files"])
(does "xattr codesign spctl" ["" "can change files' signatures or security attributes"])
(does "sudo doas su" ["" "runs a command as another user, usually root"])
(does "dd" ["" "copies raw data, and overwrites its target"])
(does "patch" ["" "applies a patch, which may change any file that it names"])
(does "vi vim nvim nano emacs" ["" "opens an editor, which can change any file and run commands"])
(does "gdb lldb dlv strace ltrace dtrace dtruss perf valgrind"
  ["" "runs a program, or attaches to one, under a debugger or tracer"])
(does "mail sendmail mutt" ["" "sends email"])
(does "claude codex gemini opencode aider cursor-agent copilot amp goose"
  ["" "starts another coding agent, which acts on its own"])
(does "agent-browser chromium chromium-browser google-chrome firefox puppeteer lighthouse"
  ["" "drives a web browser, which can reach and act on any site"])
(does "adb fastboot emulator" ["" "controls a connected device or an emulator"])
(does "xcrun" ["simctl|devicectl" "controls a simulator or a connected device"])

(does "apt apt-get dnf yum apk pacman zypper brew port snap flatpak choco winget scoop dpkg rpm nix-env"
  ["services" "starts or stops services that outlive this command"]
  ["install|add|reinstall|tap|bundle" "installs software on this machine: {}"]
  ["remove|uninstall|purge|del|autoremove|cleanup" "removes software from this machine: {}"]
  ["update|upgrade|link|unlink|switch" "changes the software that is installed on this machine"])

(does "shred" ["" "destroys files beyond recovery: {}"])
(does "trash" ["" "moves files out of their folder, into the trash: {}"])
(does "pwsh powershell cmd fish wsl" ["" "runs commands in another kind of shell, which may-i cannot fully follow"])
(does "parallel script xvfb-run" ["" "runs other commands in a way that may-i cannot fully follow"])
(does "getent" ["shadow|gshadow" "prints the machine's password hashes"])
(does "ansible-vault dotenvx" ["" "decrypts secrets, and may show them or hand them to a program"])
(does "simctl" ["" "controls a simulator"])
