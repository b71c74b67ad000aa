; Guards for the machine itself: its disks, its uptime and what it runs by itself.

(define disk
  (regex "^/dev/((s|h|v|xv)d[a-z]|nvme\\d|mmcblk\\d|r?disk\\d|disk/|md\\d|dm-\\d|mapper/|loop\\d|nbd\\d|mem$|kmem$|root$|(s|h|v|xv)d[?*[]|(nvme|mmcblk|r?disk)[?*[])|PhysicalDrive"))

(define-guard "device" :deny
  "Writing to or formatting a disk"
  (advice "Leave disks to the user, and look without writing")
  (path * (when (and (access :write :delete) (not (access :mode)) (target disk)) (stop "writes straight to a disk")))
  (rule (or "mkfs" "mkfs.ext2" "mkfs.ext3" "mkfs.ext4" "mkfs.xfs" "mkfs.btrfs" "mkfs.vfat" "mkfs.fat" "mkfs.exfat"
            "mkfs.ntfs" "mkfs.f2fs" "mke2fs" "mkdosfs" "mkntfs" "mkswap" "newfs" "newfs_apfs" "newfs_hfs" "newfs_msdos"
            "blkdiscard" "pvcreate" "mkfs.hfsplus" "mkfs.msdos" "mkfs.udf" "mkfs.jfs" "mkfs.bcachefs" "newfs_exfat")
    (when (and (anywhere (regex "^/dev/")) (not (and (program (regex "ext\\d$|^mke2fs$")) (surely (anywhere "-n")))))
      (stop "formats a disk")))
  (rule (or "nvme" "hdparm") (when (anywhere "format" "sanitize" (regex "^--security-erase")) (stop "erases a disk")))
  (rule "badblocks" (when (and (anywhere "-w") (anywhere disk)) (stop "overwrites a disk")))
  (rule "wipefs"
    (when (and (flag "a" "all" "o" "offset") (not (flag "n" "no-act")) (anywhere disk))
      (stop "erases a disk's signatures")))
  (rule (or "fdisk" "sfdisk" "gdisk" "sgdisk" "parted")
    (when (and (anywhere disk)
               (not (flag "l" "list" "p" "print" "d" "dump" "json" "verify" "list-free"))
               (forbidden "print"))
      (stop "repartitions a disk")))
  (rule "sgdisk" (when (and (anywhere disk) (flag "d" "z" "Z" "o")) (stop "repartitions a disk")))
  (rule "cryptsetup" (when (anywhere "luksFormat" "luksErase" "erase") (stop "makes an encrypted disk unreadable")))
  (rule "diskutil"
    (when (anywhere (regex "(?i)^(erase(Disk|Volume)|(zero|random|partition)Disk|secureErase|reformat|delete(Container|Volume))$"))
      (stop "erases a disk")))
  (rule (or "format" "format.com") (when (positional (regex "^[A-Za-z]:")) (stop "formats a disk")))
  (check :deny "dd if=a.iso of=/dev/sda" "cat a.img > /dev/nvme0n1" "sudo mkfs.ext4 /dev/sdb1" "wipefs -a /dev/sda"
               "diskutil eraseDisk APFS New disk2" "parted /dev/sda mklabel gpt" "nvme format /dev/nvme0n1"
               "badblocks -wsv /dev/sda" "dd if=/dev/zero of=/dev/nvme?n1" "dd if=/dev/zero of=/dev/sd[ab]"
         :pass "mkfs.ext4 -n /dev/sda1" "sfdisk --json /dev/sda" "nvme list" "badblocks -sv /dev/sda"
               "dd if=/dev/zero of=/tmp/a count=1" "echo a > /dev/null" "mkfs.ext4 /tmp/a.img" "fdisk -l /dev/sda"
               "diskutil list"))

(define-guard "machine-storage" :ask
  "Destroying storage pools, snapshots, backups, virtual machines and user accounts"
  (advice "List what it holds, and leave destroying it to the user")
  (rule (or "zfs" "zpool")
    (when (and (positional (or "destroy" "rollback" "labelclear")) (not (surely (flag "n"))))
      (stop "destroys stored data")))
  (rule (or "lvremove" "vgremove" "pvremove" "lvreduce")
    (unless (surely (flag "help" "test")) (stop "destroys a volume, with its data")))
  (rule "lvm"
    (when (and (positional (or "lvremove" "vgremove" "pvremove" "lvreduce")) (not (surely (flag "help" "test"))))
      (stop "destroys a volume, with its data")))
  (rule "mdadm" (when (surely (anywhere "--zero-superblock")) (stop "destroys a volume, with its data")))
  (rule "btrfs" (when (positional (regex "^sub") (regex "^del")) (stop "destroys a volume, with its data")))
  (rule (or "tmutil" "vssadmin" "wbadmin") (when (positional (regex "(?i)^delete")) (stop "deletes backups")))
  (rule "wsl" (when (anywhere "--unregister") (stop "deletes a Linux distribution, with every file in it")))
  (rule (or "multipass" "virsh" "lxc" "incus" "VBoxManage" "vboxmanage")
    (when (or (positional (or "delete" "purge" "vol-delete" "vol-wipe"))
              (and (positional (or "undefine" "unregistervm")) (anywhere "--remove-all-storage" "--delete")))
      (stop "deletes a virtual machine's disks")))
  (rule (or "userdel" "deluser")
    (when (anywhere "-r" "--remove" "--remove-home" "--remove-all-files") (stop "deletes a user's home directory")))
  (check :ask "zfs destroy -r tank/a" "sudo lvremove -f vg/a" "btrfs subvolume delete /a"
              "tmutil deletelocalsnapshots /" "wsl.exe --unregister Ubuntu" "multipass delete --purge a"
              "virsh undefine a --remove-all-storage" "sudo userdel -r a" "lvm lvremove -y vg/a" "lvreduce -L 1G vg/a"
              "mdadm --zero-superblock /dev/sda1"
         :pass "zfs list" "zfs destroy -nv tank/a" "tmutil listlocalsnapshots /" "wsl --list" "virsh undefine a"
               "userdel a" "lvm lvs"))

(define-guard "system-files" :ask
  "Replacing or deleting the files that the machine needs to start and to let users in"
  (advice "Show the user the change, and let them make it")
  (path (regex "^(/private)?/etc/(passwd|g?shadow|group|fstab|crypttab|pam\\.d/.*|ssh/sshd_config)$|^/(boot|s?bin|usr/s?bin)/.")
    (when (and (access :write :delete) known-target (not (access :append :mode)) (not (target (in :remote))))
      (stop "may leave the machine unable to start or to let anyone in")))
  ; On many systems these are links, so deleting one is not a recursive delete.
  (path (regex "^/(usr/)?(lib(32|64)?|s?bin)$|^/(usr|etc|boot|var)$|^/(usr/)?lib\\w*/([^/]+/)?(libc\\.so|ld-linux)[^/]*$")
    (when (and (access :delete) known-target (not (target (in :remote))) (or (access :move) (not (access :recursive))))
      (stop "leaves the machine unable to run programs")))
  (check :ask "rm /lib64" "sudo mv /usr /usr.old" "sudo rm /lib/x86_64-linux-gnu/libc.so.6"
              "echo a | sudo tee /etc/passwd" "echo a > /etc/fstab" "sudo rm /usr/bin/python3" "sudo rm /boot/vmlinuz"
         :pass "cat /etc/passwd" "sudo cp a /usr/local/bin/a" "echo a | sudo tee -a /etc/fstab"))

(define-guard "fork-bomb" :deny
  "Functions that start copies of themselves without end"
  (advice "Use a loop with a bound")
  (finding "fork-bomb" (stop "starts processes until the machine stops"))
  (check :deny ":(){ :|:& };:" "f() { f & f; }; f"
         :pass "f() { echo a; }; f | f"))

(define-guard "shutdown" :ask
  "Shutting down or restarting the machine"
  (advice "Say what needs a restart, and leave it to the user")
  (rule (or "shutdown" "reboot" "halt" "poweroff") (unless (flag "c" "help") (stop "shuts the machine down")))
  (rule (or "systemctl" "loginctl" "launchctl")
    (when (positional (or "poweroff" "reboot" "halt" "kexec" "soft-reboot" "suspend" "hibernate" "rescue" "emergency"))
      (stop "shuts the machine down")))
  (rule (or "init" "telinit") (when (positional (or "0" "1" "6")) (stop "shuts the machine down")))
  (rule "osascript"
    (when (anywhere (regex "(?i)\"(System Events|Finder|loginwindow)\" to (shut down|restart|log out)"))
      (stop "shuts the machine down")))
  (rule (or "pwsh" "powershell")
    (when (anywhere (regex "(?i)(^|[;&|{] *)(Stop|Restart)-Computer\\b")) (stop "shuts the machine down")))
  (rule "kill" (when (surely (words (+ (regex "^(-\\w+|--|[A-Z]+)$")) "-1")) (stop "ends every process of the user's")))
  (path "/proc/sysrq-trigger" (when (access :write) (stop "may crash or restart the machine")))
  (check :ask "sudo shutdown -h now" "reboot" "systemctl poweroff" "kill -9 -1" "powershell -c Stop-Computer"
              "osascript -e 'tell app \"System Events\" to shut down'"
         :pass "kill -1 1234" "kill -9 \"$PID\"" "shutdown -c" "systemctl status" "echo reboot"))

(define-guard "crontab" :ask
  "Removing or replacing the user's scheduled jobs"
  (advice "List the jobs, and let the user change them")
  (rule "crontab"
    (cond
      ((flag "r") (stop "removes every scheduled job"))
      ((not (flag "l" "e" "T" "V")) (stop "replaces every scheduled job"))))
  (check :ask "crontab -r" "echo | crontab -"
         :pass "crontab -u deploy -l"))

(place :start-up
  (regex "^(~|/~|/root)/\\.(bash(rc|_profile|_login|_logout|_aliases)|profile|z(shrc|shenv|profile|login|logout)|[kc]shrc|tcshrc|gitconfig|ssh/(rc|config|authorized_keys))$")
  (glob "~/.config/fish/**" "~/.config/autostart/**" "~/.config/systemd/**" "~/.config/git/config"
        "~/Library/LaunchAgents/**")
  (regex "^(/private)?/etc/(profile|bash|zsh|zprofile|environment|cron|sudoers|ld\\.so)|^/Library/Launch(Agents|Daemons)/"))

(define-guard "start-up-files" :ask
  "Writing shell start-up files, login items or git hooks"
  (advice "Show the user the line to add, or set it for one command")
  (path *
    (when (and (access :write :delete) known-target)
      (cond
        ((target (in :start-up)) (stop "changes what runs in every new shell or login"))
        ((target (and (regex "(?i)/\\.git/(.*/)?(hooks(/|$)|config$)") (not (in :temp))))
         (stop "changes what git runs by itself")))))
  (rule "git"
    (when (and (positional "config"
                           (? "set")
                           (regex "(?i)^core\\.(hookspath|fsmonitor|sshcommand)$")
                           (not (or "false" "true" (regex "^\\.?(husky|githooks|hooks)\\b"))))
               (not (flag "get" "get-all" "unset")))
      (stop "changes what git runs by itself")))
  (check :ask "git config core.hooksPath /dev/null"
         :pass "git config core.hooksPath" "git config core.hooksPath .githooks" "git config core.fsmonitor false"
         :ask "echo a >> ~/.bashrc" "echo a > ~/.zshenv" "echo a > .git/hooks/pre-commit" "rm ~/.bashrc"
              "echo a >> ~/.ssh/authorized_keys"
         :pass "cat .git/hooks/pre-commit" "echo a > dotfiles/.bashrc" "echo a > src/hooks/use.ts"))
