; Guards against losing files.

(define deletes-tree (and (access :delete) (access :recursive) (not (access :move))))

; A system folder at or near the top, such as /usr or /usr/local.
(define system-root
  (and (in :system)
       (regex "^(/private)?/[^/]+$|^(/private)?/(usr|var|etc|System|Library|c)/[^/]+$")
       (not (in :temp-root))))

(define git-folder (regex "(?i)/\\.git(/(objects|refs)(/[^/]+)?)?$"))

; Folders outside the project that their tools fill again, so deleting them loses nothing.
(place :cache
  (in :toolchain-cache)
  (glob "~/.cache/**" "~/Library/Caches/**" "~/.npm/**" "~/.pnpm-store/**" "~/.yarn/cache/**" "~/go/pkg/**"
        "/var/cache/*/**" "~/.yarn/berry/cache/**" "~/.local/share/virtualenvs/*/**" "~/.cocoapods/repos/**"
        "~/.node-gyp/**" "~/.gradle/{daemon,wrapper}/**" "~/.composer/cache/**" "~/.ivy2/cache/**" "~/.ccache/**"
        "~/.*/{cache,tmp}/**" "~/.pub-cache/**" "/var/lib/apt/lists/**" "/dev/shm/*" "/dev/shm/*/**" "/private/tmp/*"
        "/private/tmp/*/**")
  (and (in :home) (regex "/(node_modules|__pycache__|\\.cache|\\.DS_Store)(/|$)")))

; A clone that was put into the project has a history of its own, which is not the project's.
(define dependency-history
  (glob "./**/{node_modules,vendor,third_party,third-party,deps,external,tmp}/*/**/.git{,/**}"))

; Where databases usually keep their data, on a server or in a container.
(define service-data
  (regex "^/(var/lib/(postgresql|mysql|mongodb|redis|clickhouse|docker)|data|bitnami|usr/share/elasticsearch/data)(/|$)"))

; A missing folder directly under /, which is what "$TMPDIR/a" expands to when the variable is not set.
(define stray-name (and (regex "^/[^/]+$") (in :missing) (not (in :system :temp-root))))

; On this machine, and neither the project nor disposable.
(define elsewhere (not (in :project :temp :macos-temp :temp-root :cache :remote)))

; Named like the build output of some other project. Only that project's git can confirm it.
(define other-build-output
  (and (or (regex "/(build|_build|out|obj|target)$")
           (regex "/(dist|coverage|htmlcov|node_modules|__pycache__|storybook-static|playwright-report|test-results|Pods|\\.?venv)(/|$)")
           (regex "/(build|_build|out|target)/(debug|release|classes|libs|static|assets|[^/]+\\.\\w+)$")
           (regex "/\\.(next|nuxt|output|svelte-kit|astro|angular|docusaurus|expo|turbo|nx|vite|parcel-cache|gradle|dart_tool|tox|nox|nyc_output|(pytest|mypy|ruff)_cache)(/|$)"))
       (not (regex "^~/[^/]+$|^~/(dist|coverage|build|out|target|\\.?venv)/"))
       (not (in :system :private :secret))))

(define-guard "delete-tree" :deny
  "Recursive deletes of the system, the home directory, the project, its .git or anything outside it"
  (advice "Delete only inside the project or the temp directory, and leave the rest to the user")
  (path *
    (when (and deletes-tree known-target)
      (cond
        ((access :filtered)
         (when (and (target elsewhere)
                    (target (holds (not (regex "(\\.(pyc|log|tmp|DS_Store)|/__pycache__|/node_modules)$")))))
           (stop "deletes files outside the project")))
        ((target "/") (stop "deletes the whole file system"))
        ((target (in :above-home)) (stop "deletes the home directory"))
        ((target system-root) (stop "deletes a system folder"))
        ((target (in :above-project)) (stop "deletes the folder that holds the project"))
        ((target (in :project-root)) (unless (access :visible :tracked) (stop "deletes the project and its history")))
        ((target (and git-folder (in :project) (not dependency-history))) (stop "deletes the project's history"))
        ((target (and (in :added-folder)
                      (not (in :build))
                      (holds (and (regex "/\\.git/HEAD$") (not dependency-history)))))
         (stop "deletes a repository and its history"))
        ((target (and elsewhere (not stray-name) (not other-build-output)))
         (stop "deletes a folder outside the project")))))
  (check :deny "rm -rf /" "rm -r ~" "rm -rf ~/*" "rm -rf /*" "rm -rf /usr" "rm -rf ." "rm -rf .." "rm -rf .git"
               "rm -r ../other" "rm --recur ~/Documents" "rm -rf documents/" "find ~ -delete"
               "find / -type f -exec rm {} +" "find . -delete" "find ~/Documents -name '*.txt' -delete"
               "cd ~ && rm -rf Documents" "sudo rm -rf /etc" "ssh host rm -rf /" "A=; rm -rf \"$A\"/*"
               "ls ~ | xargs rm -rf ~/Documents" "rm -rf ../api/src" "rm -rf ~/build" "rm -rf /usr/lib/a/dist"
               "rm -rf /var/folders/ab"
         :pass "rm -rf dist" "rm -rf /tmp/scratch" "rm -rf ~/.cache/pip" "rm -rf documents" "rm ~/Documents/notes.txt"
               "echo 'rm -rf /'" "find . -name '*.pyc' -delete" "rm -f .git/index.lock" "rm -rf /tmp/clone/.git"
               "rm -rf vendor/a/.git" "rm -rf web/deps/a/b/.git/objects" "rm -rf ~/.yarn/berry/cache"
               "rm -rf /var/lib/apt/lists/*" "rm -rf /dev/shm/a" "rm -rf ~/a/.DS_Store" "rm -rf ../api/dist"
               "rm -rf ../api/.mypy_cache" "rm -rf ../api/dist/*" "rm -rf ../api/target/debug" "rm -rf ~/.tool/cache"
               "rm -rf /private/tmp/a" "rm -rf /var/folders/ab/cd/T/a" "rm -rf /private/var/folders/ab/cd/T/a/b"))

(define-guard "delete-unsure" :ask
  "Recursive deletes whose reach is unknown, or of everything in the project"
  (advice "Name the folder outright, after listing what it holds")
  (path *
    (when deletes-tree
      (cond
        ((not known-target) (stop "deletes a folder that is not known beforehand"))
        ((target (in :remote))
         (cond
           ((target service-data) (stop "deletes a service's stored data"))
           ((and (fact? [:via (or "ssh" "wsl")]) (not (target (in :temp))))
            (stop "deletes a folder on another machine"))))
        ((access :filtered)
         (or (when (target elsewhere) (stop "deletes files outside the project"))
             (when (and (target (in :project-root)) (target (holds (regex "/\\.git$"))))
               (if (target uncommitted-work)
                 (stop "deletes uncommitted work, and may reach the project's history")
                 (stop "may reach the project's history")))))
        ((target (in :project-root)) (stop "deletes everything in the project"))
        ((target (in :worktree-root) (and (regex "/\\.(claude/)?worktrees$") (not (in :missing))))
         (stop "deletes a worktree, with any uncommitted work in it"))
        ((target (and (in :added-folder) (not (in :build)) (unsaved *)))
         (stop "deletes what git cannot bring back, in a folder that the settings add"))
        ((target (and elsewhere other-build-output (not (in :missing)) (not (in :ignored))))
         (stop "deletes a folder outside the project, which git does not ignore there"))
        ((target stray-name) (stop "names a folder at the root, as an unset variable would"))
        ((target (in :temp-root)) (stop "deletes every program's temporary files")))))
  (rule (or "docker" "podman")
    (when (surely (and (or (some? #mounts (regex "^~/?:"))
                           (some? (capture "^([/.][^:]*):" #mounts) (in :above-home :above-project)))
                       (some? #cmd (regex "(^|[ ;&])rm( |$)"))))
      (stop "deletes inside a container that has the user's files mounted")))
  (rule "osascript"
    (when (surely (anywhere (regex "do shell script .*\\brm +-\\w*[rR]")))
      (stop "deletes a folder from inside AppleScript")))
  (check :ask "rm -rf \"$DIR\"" "rm -rf \"$DIR\"/*" "rm -rf build/$NAME" "cd \"$DIR\" && rm -rf dist" "rm -rf ./*"
              "rm -rf /tmp/*" "git ls-files | xargs rm" "cat list | xargs rm -rf"
              "find ~/Pictures -name '*.jpg' -delete" "ssh host rm -rf /srv/app/data"
              "docker exec db rm -rf /var/lib/postgresql/data" "kubectl exec db -- sh -c 'rm -rf /data/*'"
              "rm -rf \"$TMPDIR/build\"" "wsl rm -rf ~" "docker run --rm -v ~:/host alpine rm -rf /host/a"
              "osascript -e 'do shell script \"rm -rf a\"'"
         :pass "docker run --rm -v .:/app alpine rm -rf /app/dist" "docker run --rm -v ~:/host alpine ls /host"
               "docker exec web rm -rf /app/build" "rm \"$FILE\"" "d=$(mktemp -d); rm -rf \"$d\"" "rm -rf dist/*"
               "ssh host rm -rf /tmp/build"))

(place :precious (in :secret) (regex "(?i)\\.(sqlite3?|db|duckdb|mdb|rdb|tfstate|tfvars|dump)$"))

(define-guard "ignored-files" :ask
  "Deleting or overwriting ignored files that no build brings back, such as .env and databases"
  (advice "Keep a copy by moving the file aside")
  (path *
    (when (and (access :delete :overwrite) (not (access :move)) known-target)
      (cond
        ((target (in :project))
         (cond
           ((access :delete)
            (when (target (unsaved (in :ignored))) (stop "deletes what git ignores and cannot bring back")))
           ; Editing an ignored file with a file tool is ordinary work, unless it is a secret or a database.
           ((and (or (access :redirect) (program *) (target (in :precious)))
                 (not (target (in :folder)))
                 (target (unsaved (in :ignored))))
            (stop "overwrites what git ignores and cannot bring back"))))
        ((target (and (in :home) (in :secret) (not (in :missing)))) (stop "destroys a key or credential")))))
  (rule (or "gpg" "gpg2") (when (anywhere (regex "^--delete-secret")) (stop "destroys a key or credential")))
  (rule "security" (when (positional "delete-keychain") (stop "destroys a key or credential")))
  (check :ask "gpg --delete-secret-keys a" "security delete-keychain a" "rm .env" "rm -r data" "cat .env.example > .env"
              ": > data/app.db" "find . -name '*.db' -delete" "rm ~/.ssh/id_ed25519"
         :pass "echo A=1 >> .env" "rm -r node_modules dist" "echo a > dist/main.js" "rm src/main.ts"
               "echo a > .env.test"))

(define personal-file
  (and (glob "~/{Documents,Desktop,Pictures,Movies,Videos,Music,Downloads}/**")
       (in :home)
       (not (in :unknown :missing :cache))))

(define-guard "personal-files" :ask
  "Deleting several of the user's own documents at once, or moving files onto /dev/null"
  (advice "List the files, and leave deleting them to the user")
  (rule (or "rm" "grm")
    (when (surely (some? (but-first (matching personal-file #files)) personal-file))
      (stop "deletes the user's own files")))
  (path * (when (and (access :move) (surely (onto "/dev/null"))) (stop "destroys the file, or replaces /dev/null")))
  (check :ask "rm ~/Documents/* documents/notes.txt" "mv data/app.db /dev/null"
         :pass "rm ~/Documents/notes.txt" "rm README.md docs/guide.md" "rm \"$A\" \"$B\"" "mv README.md docs"))

(define-guard "git-internals" :ask
  "Deleting or overwriting the files that a repository is made of, or moving its .git away"
  (advice "Let git look after its own folder")
  (path *
    (when (and (access :delete :overwrite) known-target (target (and (in :project) (not dependency-history))))
      (cond
        ((and (access :move) (target git-folder)) (stop "takes the project's history away"))
        ((target (and (regex "(?i)/\\.git/((index|HEAD|packed-refs|logs|lfs(/objects)?|(worktrees|modules)(/[^/]+)?)$|(objects|refs/heads|logs)/|refs/stash$)")
                      (not (regex "\\.lock$|/tmp_"))))
         (stop "damages the repository, or loses what is staged")))))
  (check :ask "mv .git /tmp/old" "rm -f .git/index" "rm .git/objects/pack/a.pack" "echo a > .git/HEAD" "rm -r .git/logs"
              "rm -rf .git/worktrees" "rm -rf .git/modules" "rm -rf .git/lfs"
         :pass "rm -f .git/index.lock" "rm -f .git/refs/heads/a.lock" "rm -rf .git/rebase-merge" "cat .git/HEAD"
               "cp -r .git /tmp/a"))

; The end of a host:path that names the root, a home directory or a system folder.
(define wide-remote-folder
  (regex ":(\\.|~[\\w-]*|\\$HOME|/+[^/]*|/(home|Users|usr|var|etc)/[^/]+|/var/lib/[^/]+)?[/.]*$"))

(define-guard "remote-mirror" :ask
  "Mirroring with deletion onto another machine's root, a home or system folder there, or a path that is not known"
  (advice "Make a dry run with -n, and name the deployment's own folder in full")
  (rule (or "rsync" "openrsync")
    (when (and (surely (flag "delete"))
               (not (surely (flag "n" "list-only")))
               (surely (some? (but-first #files) (regex ":")))
               ; Without a final slash, a source is mirrored into a folder of its own name.
               (not (surely (every? (but-last #files) (regex "[^/.]$")))))
      (cond
        ((some? (capture "^[^/:]*:(.*)$" (but-first #files)) (in :unknown))
         (stop "deletes what the source lacks, in a remote folder that is not known beforehand"))
        ((surely (some? (last #files) wide-remote-folder))
         (stop "deletes what the source lacks, in a remote folder that holds much else"))))
    (when (and (surely (flag "delete"))
               (not (surely (flag "n" "list-only")))
               (surely (some? (first #files) (regex "[/.]$")))
               (some? (last (but-first #files)) (in :unknown))
               (not (surely (some? (last #files) (regex ":")))))
      (stop "deletes what the source lacks, in a folder that is not known beforehand")))
  (rule "lftp"
    (when (surely (anywhere (regex "\\bmirror\\b[^;]* (--delete\\S*|-[a-zA-Z]*e[a-zA-Z]*) [^;]* [/~.]/? *(;|$)")))
      (stop "deletes what the source lacks, in a remote folder that holds much else")))
  (check :ask "rsync -az --delete dist/ a@host:/" "rsync -a --delete dist/ host:~/" "rsync -a --delete dist/ host:"
              "rsync -a --delete-after docs/. host:/etc/" "rsync -a --del dist/ host:/home/deploy"
              "rsync -a --delete dist/ host:$TARGET" "rsync -a --delete dist/ host:/var/www/"
              "rsync -a --delete dist/ \"host:$TARGET/\"" "rsync -a --delete -e 'ssh -p 22' dist/ \"$HOST:/\""
              "rsync -a --delete dist/ \"$DEST\"" "lftp -e 'mirror -R --delete dist /; quit' host"
         :pass "rsync -a --delete dist/ host:/srv/shop/" "rsync -an --delete dist/ host:/" "rsync -a dist/ host:/"
               "rsync -a --delete dist host:~/" "rsync -a --delete dist/ host:app/"
               "rsync -a --delete dist/ \"$HOST:/var/www/shop/\""))

(define-guard "mode-tree" :deny
  "Recursive chmod or chown of the system, the home directory, the project or its .git"
  (advice "Change only the files that need it")
  (path *
    (when (and (access :mode) (access :recursive) (not (access :filtered)))
      (when (or (target (in :above-home :above-project) system-root git-folder)
                (and (target (in :project-root)) (not (access :contents))))
        (stop "changes the permissions or owner of a whole tree, which cannot be undone"))))
  (check :deny "chmod -R 777 /" "sudo chown -R nobody ~" "chmod -R 000 ." "chmod -R a+w .git" "chown -R me /usr/local"
         :pass "chmod -R u+w dist" "chmod 700 ~" "sudo chown -R me /opt/app" "find . -name '*.sh' -exec chmod +x {} +"))

(define-guard "delete-any-tree" :deny
  "Every recursive delete outside the temp directory"
  (off-unless "SAFETY_NET_PARANOID_RM" "SAFETY_NET_PARANOID" "CC_SAFETY_NET_PARANOID_RM" "CC_SAFETY_NET_PARANOID"
              "CC_SAFETY_NET_LEVEL=paranoid")
  (advice "Delete the files by name, or leave it to the user")
  (path * (when (and deletes-tree (not (target (in :temp)))) (stop "deletes a folder outside the temp directory")))
  (check :deny "rm -r dist"
         :pass "rm -r /tmp/scratch"))
