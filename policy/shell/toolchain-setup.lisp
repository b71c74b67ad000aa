; The lines that put an installed toolchain within reach of a shell that has not read the user's profile.

(pack "shell")

; Where installers put programs. No default approves writing there, so they are trusted as those on PATH are.
(place :trusted-program
  (and (or (glob "~/.{cargo,bun,deno,volta,pub-cache,ghcup,pixi,nix-profile}/bin/*" "~/go/bin/*"
                 "~/.{pyenv,rbenv,nodenv,asdf}/shims/*" "~/.local/share/mise/shims/*" "~/.dotnet/{dotnet,tools/*}"
                 "~/{Library,.local/share}/pnpm/*" "~/.nvm/versions/node/*/bin/*" "~/.rustup/toolchains/*/bin/*"
                 "~/.{pyenv,rbenv,nodenv}/versions/*/bin/*" "~/.{asdf,local/share/mise}/installs/*/*/bin/*"
                 "~/.sdkman/candidates/*/*/bin/*")
           ; People keep their own scripts here too, which may share a name with a known program.
           (glob "~/.local/bin/{uv,uvx,ruff,poetry,pipx,pdm,hatch,mise,just,pytest,mypy,black,pre-commit,prek,gh}"))
       (not (in :project))))

; PATH may gain the folder of any of these.
(place :installed-program (and (or (in :trusted-program) (glob "~/.local/bin/*")) (not (in :project))))

; An empty or relative entry would mean the working directory.
(env "PATH"
  (approve :read (every? (new-entries) (regex "^/")) (every? (text (new-entries) "/program") (in :installed-program))))

; Sourcing one of these only extends PATH and defines its installer's functions.
(place :toolchain-script
  (and (glob "~/.{cargo,deno,ghcup}/env" "~/.local/bin/env" "~/.nvm/nvm.sh" "~/.asdf/asdf.sh"
             "~/.sdkman/bin/sdkman-init.sh")
       (not (in :project))))

(env "NVM_DIR" (approve :read (value (and (regex "^/") (glob "~/.nvm")))))

; For `eval`, it prints code that only extends PATH.
(fragment prints-setup (prints ":") (approve :work))

(check :read "export PATH=\"$HOME/.cargo/bin:$PATH\"; ls" "PATH=$PATH:/usr/local/go/bin:~/.local/bin ls"
       :work "~/.cargo/bin/cargo test" "source ~/.cargo/env && cargo test" "~/.local/bin/pytest"
             "export NVM_DIR=~/.nvm; . \"$NVM_DIR/nvm.sh\" && nvm use 20 && npm test"
             "eval \"$(mise activate bash)\"; npm test" "eval \"$(fnm env)\"; fnm use; npm test"
             "$(go env GOPATH)/bin/golangci-lint run" "cat \"$(go env GOMODCACHE)/a@v1/a.go\"; go vet"
       :unmatched "PATH=/tmp:$PATH ls" "PATH=:$PATH ls" "PATH=$PATH: ls" "PATH=$A:$PATH ls" "PATH=~/Documents:$PATH ls"
                  "PATH=~/go/bin/../../Documents ls" "cd ~ && PATH=go/bin ls" "~/.local/bin/ls" "~/go/bin/frobnicate"
                  "source ~/.nvm/nvm.sh --install" "source ~/.bashrc" "nvm use ../a" "NVM_DIR=/tmp nvm use 20"
                  "echo a > ~/go/bin/ls" "eval \"$(mise env)\""
       :deny "~/.cargo/bin/git reset --hard")
