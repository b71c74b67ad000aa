; What may be done to a file, by its place.

(pack "files" "Reading files, writing in temp, and edits in the project")

(define known-target (not (target (in :unknown))))

(define reaches-secret
  (and (access :recursive)
       (not (access :tracked))
       (or (searches (in :secret-word)) (not (searches *)))
       (target (holds (in :secret)))))

(define may-read
  (and (not (target (in :unknown :secret :private)))
       (not (target (regex "^/dev/(?!(zero|u?random)$)|^/proc/.*/(mem|root|cwd|fd)(/|$)|^/proc/kcore$")))
       (not (access :unsettled))
       (not (and (access :recursive) (target (in :above-home) (regex "^/(proc|dev|root|(home|Users)/[^/]+)$"))))
       (not reaches-secret)))

; Other programs keep their sockets and state in temp.
(define scratch
  (and (in :temp :macos-temp) (not (regex "^(/private)?/tmp/(\\.|ssh-|tmux-|systemd-)")) (not (in :host-folder))))

(define editable
  (and (target (in :project))
       (not (target (in :protected :unknown)))
       (or (not (access :recursive))
           (if (access :filtered :tracked)
             (or (access :tracked) (not (target (holds (in :protected)))))
             (not (or (target (in :project-root :worktree-root))
                      (and (access :write) (target (regex "(?i)/(node_modules|\\.?venv|vendor)$")))))))))

(define can-come-back (and (not (access :unsettled)) (not (target (unsaved *)))))

; Text that the command itself chooses could be run from there as a test, so only a toolchain's output is work.
(define build-output
  (and (target (and (in :build) (in :ignored)))
       (or (access :mode) (and (program (in :toolchain)) (not (access :redirect))))))

(path *
  (cond
    ((access :list) (approve :read))
    ((access :read) (approve :read may-read))
    ((access :unsettled) (effect :ask "an earlier part of the line may have put something else there"))
    ((and (access :write) (target (regex "/-[^/]*$")) (not (target (in :folder :unknown))) (not (access :recursive)))
     (effect :ask "a glob would pass this name on as an option"))
    ((access :write)
     (cond
       ((target scratch) (approve :work))
       ((target (in :temp-root)) (approve :work (not (access :mode))))
       ; An empty file or folder gives an agent nothing to follow.
       ((and (access :create) (target (and (in :project) (regex "/\\.claude/(skills|commands|agents)(/[\\w-]+)*$"))))
        (approve :edit))
       ((not editable) (and (access :create) (target (in :project-root)) (approve :work)))
       ((access :create) (approve :work))
       (else (or (approve :work build-output) (approve :edit)))))
    ((target scratch) (approve :work known-target))
    ((and (access :move) (onto (in :project)))
     (approve :edit editable (not (target (in :secret :project-root :worktree-root)))))
    (else (approve :edit editable can-come-back))))

(check :read "cat README.md" "cat /etc/hosts" "cat ~/.ssh/id_ed25519.pub" "cat ~/Documents/notes.txt" "ls ~/.ssh"
             "ls \"$DIR\"" "grep -r total ." "cat ~/.cargo/registry/src/a/lib.rs"
       :work "echo a > /tmp/a" "rm -r /tmp/scratch" "tsc --outDir dist" "chmod +x dist/main.js"
       :edit "echo a > dist/test_a.py" "tsc > dist/a.js" "cp /tmp/scratch/notes.txt dist/a.js"
             "echo a | tee node_modules/a/index.js" "echo a > src/a.ts" "rm src/main.ts" "rm -r dist"
             "echo a > .claude/worktrees/fix/a.ts"
       :ask "cat ~/.bashrc" "cat \"$FILE\"" "grep -r total ~" "grep -r TOKEN ." "cat /dev/sda" "rm src/new.ts"
            "rm -r src" "echo a > documents/a" "echo a > /tmp/../etc/a" "echo a > .git/config" "echo a > .claude/a"
            "echo a > \"$FILE\"" "echo a > node_modules/.bin/tsc" "echo a > .claude/worktrees/fix/.claude/a")

(check :read "cat ~/.claude/skills/pdf/SKILL.md" "cat ~/.codex/worktrees/a1/shop/src/a.ts"
       :edit "mkdir -p .claude/skills/review/references"
       :unmatched "cat ~/.claude/skills/pdf/config.json" "cat ~/.codex/worktrees/a" "touch .claude/skills/a/SKILL.md"
                  "echo a > .claude/commands/a" "ln -s /tmp/a .claude/skills/a" "mkdir .claude/hooks"
       :stop "cat ~/.codex/worktrees/a1/shop/.env")

(check :read "grep -rn '=>' ." "grep -rn 'a.total' ."
       :unmatched "grep -rh '\\w' ." "grep -r '[[:print:]]' ." "grep -rE '^.{3,}' ." "grep -r e ."
       :stop "find src/main.ts | xargs dirname | xargs rm -r")
