; The programs that only macOS has.

(pack "macos" "The state and settings of macOS, and its tools for files")

(parser (or "sw_vers" "vm_stat" "system_profiler" "ioreg" "hostinfo" "machine" "pagesize")
  (any-options)
  (style single-dash-long)
  (operands)
  (approve :read)
  (check :read "sw_vers -productVersion" "system_profiler SPHardwareDataType -json"))

; Programs that are not Apple's may keep tokens among their settings.
(parser "defaults"
  (style single-dash-long)
  (options "-currentHost -g,-globalDomain")
  (subcommand "domains" (approve :read))
  (subcommand (or "read" "read-type")
    (positional #domain * :unless "g")
    (positional #key * ?)
    (reads (matching (regex "/") #domain))
    (approve :read
             (not (some? #key (or (in :secret-word) (regex "(?i)key$|licen[cs]e|auth"))))
             (or (flag "g")
                 (bound? #key)
                 (matches? #domain (regex "^(com\\.apple\\.|NSGlobalDomain$|/Applications/)")))))
  (check :read "defaults read com.apple.dock" "defaults read -g AppleLocale" "defaults read org.example.App Theme"
         :ask "defaults read" "defaults read org.example.App" "defaults read org.example.App apiToken"
              "defaults write com.apple.dock autohide -bool true" "defaults delete com.apple.dock"))

; print and getenv show environment variables, which may be secret.
(parser "launchctl"
  (subcommand (or "list" "print-disabled" "blame" "version" "managername" "manageruid" "managerpid" "error")
    (operands)
    (approve :read))
  (subcommand (or "getenv" "export") (operands) (prints (unknown :secret)))
  (check :read "launchctl list"
         :ask "launchctl unload a.plist" "launchctl print gui/501" "launchctl getenv A"))

(parser "diskutil"
  (style single-dash-long)
  (options "-plist -all")
  (subcommand (or "list" "info" "information" "listFilesystems") (operands) (approve :read))
  (subcommand (or "apfs" "ap" "cs") (subcommand (or "list" "listSnapshots") (operands) (approve :read)))
  (check :read "diskutil list" "diskutil apfs list"
         :ask "diskutil unmount disk2"
         :stop "diskutil eraseDisk APFS a disk2"))

; Without -o, all but a raw -extract write back to the file.
(parser "plutil"
  (style single-dash-long)
  (options "-p -lint -s -r -n -type= -expect= -convert=#format -extract==#format -o=#out")
  (risky-options "-insert= -replace= -remove= -create= -e=")
  (operands #files)
  (reads #files)
  (writes #out)
  (unless (or (bound? #out) (only-flags "p" "lint" "s" "type" "expect") (and (flag "extract") (matches? #format "raw")))
    (writes #files))
  (approve :read (every? #format (or "xml1" "binary1" "json" "raw")))
  (check :read "plutil -p a.plist" "plutil -convert json -o - a.plist" "plutil -extract Name raw a.plist"
         :edit "plutil -convert xml1 a.plist" "plutil -extract Name json a.plist"
         :ask "plutil -convert xml1 /Library/a.plist" "plutil -p ~/Library/Preferences/a.plist"))

(parser "PlistBuddy"
  (options "-x -c=#commands")
  (positional #file *)
  (reads #file)
  (unless (every? #commands (regex "^[Pp]rint( [^\\n]*)?$")) (writes #file))
  (approve :read (bound? #commands) (every? #commands (regex "^([Pp]rint|[Ss]et|[Aa]dd|[Dd]elete)( [^\\n]*)?$")))
  (check :read "/usr/libexec/PlistBuddy -c 'Print :Name' a.plist"
         :edit "/usr/libexec/PlistBuddy -c 'Set :Name a' a.plist"
         :ask "/usr/libexec/PlistBuddy -c 'Import :A .env' a.plist" "/usr/libexec/PlistBuddy a.plist"))

(parser "mdfind"
  (style single-dash-long)
  (options "-0 -count -name= -onlyin= -literal -interpret")
  (operands)
  (approve :read)
  (check :read "mdfind -onlyin . -name README"
         :ask "mdfind -attr kMDItemTextContent a"))

(parser "mdls"
  (style single-dash-long)
  (options "-name,-n= -raw,-r -nullMarker=")
  (operands #files)
  (lists #files)
  (approve :read)
  (check :read "mdls -name kMDItemKind README.md"
         :ask "mdls -plist ~/a README.md"))

(parser "log"
  (subcommand (or "show" "stream")
    (options "--predicate= --process= --last= --start= --end= --style= --level= --info --debug --source --timeout= --color=")
    (approve :read))
  (check :read "log show --last 5m --predicate 'process == \"a\"'"
         :ask "log erase --all" "log collect"))

(parser "sips"
  (style single-dash-long)
  (options "-g,--getProperty= -1,--oneLine -s,--setProperty== -Z,--resampleHeightWidthMax= -z,--resampleHeightWidth=="
           "--resampleWidth= --resampleHeight= -c,--cropToHeightWidth== --cropOffset== -p,--padToHeightWidth== --padColor="
           "-r,--rotate= -f,--flip= -o,--out=#out")
  (operands #files)
  (if (only-flags "g" "1") (lists #files) (reads #files))
  (unless (only-flags "g" "1") (writes (or #out #files)))
  (approve :read)
  (check :read "sips -g pixelWidth a.png"
         :work "sips -Z 800 a.png --out /tmp/a.png"
         :edit "sips -z 16 16 a.png"
         :ask "sips -Z 800 ~/Documents/a.png" "sips --js a.js a.png"))

(parser "xattr"
  (options "-l -p -r -s -v -x -c -d -w")
  (positional #name * :unless ["l" "c"])
  (operands #files)
  (when (flag "c" "d" "w") (changes-mode #files :recursive (flag "r")))
  (approve :read (not (flag "c" "d" "w")))
  (check :read "xattr -l README.md"
         :ask "xattr -d com.apple.quarantine README.md" "xattr -cr docs"))

(parser "ditto"
  (options "-v -V -c -x -k --keepParent --sequesterRsrc --rsrc --norsrc")
  (operands #files)
  (reads (but-last #files) :recursive)
  (writes (last #files) :recursive (not (flag "c")))
  (check :ask "ditto src /Applications/a"))

(parser "otool"
  (options "-L -l -h -f -D -t -v -V -I -o -arch=")
  (use inspects-objects)
  (check :read "otool -L dist/main.js"
         :ask "otool -L @README.md"))

(parser "lipo"
  (style single-dash-long)
  (options "-info -archs -detailed_info")
  (risky-options "-output,-o=#out")
  (operands #files)
  (writes #out)
  (approve :read (flag "info" "archs" "detailed_info") (not (some? #files (regex "^@"))))
  (check :read "lipo -archs dist/main.js"
         :ask "lipo -create a b -output c"))

(parser "codesign"
  (options "-d,--display -v --verify --verbose[=] --deep --strict --entitlements=#out")
  (operands #files)
  (lists #files)
  (approve :read (flag "d" "v" "verify") (every? #out (or "-" ":-")))
  (check :read "codesign -dv --entitlements - a.app"
         :ask "codesign -f -s - a.app" "codesign -d --entitlements ~/a a.app"))

(parser (or "csrutil" "fdesetup" "spctl" "tmutil" "pmset" "scutil" "networksetup" "ipconfig" "pkgutil"
            "memory_pressure")
  (flags none)
  (rest)
  (approve :read (program "csrutil" "fdesetup") (words "status"))
  (approve :read (program "spctl") (words "--status"))
  (approve :read (program "tmutil") (words (or "status" "destinationinfo" "listlocalsnapshots" "latestbackup") (? "/")))
  (approve :read (program "pmset") (words "-g" (? (regex "^[a-z]+$"))))
  (approve :read (program "scutil") (or (words (or "--dns" "--proxy" "--nwi")) (words "--get" (regex "^\\w+$"))))
  (approve :read
           (program "networksetup")
           (words (regex "^-(list\\w+|getinfo|getdnsservers|getairportnetwork)$") (? (regex "^\\w"))))
  (approve :read (program "ipconfig") (words (or "getifaddr" "getsummary") (regex "^\\w+$")))
  (approve :read (program "pkgutil") (words (regex "^--(pkgs|pkg-info|files|file-info)(=|$)") (? (regex "^[\\w/]"))))
  (approve :read (program "memory_pressure") (words (? "-Q")))
  (check :read "csrutil status" "pmset -g batt" "scutil --get HostName" "networksetup -listallhardwareports"
               "ipconfig getifaddr en0"
         :ask "csrutil disable" "pmset sleepnow" "scutil --set HostName a" "networksetup -setdnsservers Wi-Fi 192.0.2.1"
              "tmutil deletelocalsnapshots /" "spctl --master-disable" "pkgutil --forget a"
              "memory_pressure -l critical"))

(parser "security"
  (flags posix)
  (subcommand "find-identity" (options "-v -p=") (approve :read))
  (subcommand (or "list-keychains" "default-keychain") (approve :read))
  (subcommand (or "find-generic-password" "find-internet-password" "dump-keychain" "export")
    (operands)
    (if (anywhere "-w" "-g") (prints (unknown :credential)) (prints (unknown :secret))))
  (check :read "security find-identity -v -p codesigning"
         :ask "security list-keychains -s a" "security delete-keychain a" "security find-generic-password -w -s a"))

; The clipboard is the user's, and may hold a password.
(parser (or "pbcopy" "pbpaste" "open" "osascript" "screencapture" "say")
  (operands)
  (when (program "pbpaste") (prints (unknown :secret)))
  (check :ask "pbpaste" "ls | pbcopy" "open README.md" "osascript -e beep"))
