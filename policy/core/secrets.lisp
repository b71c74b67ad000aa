; What counts as a secret.

(place :secret (in :credential-store :secret-file))

; These names mean the same under any folder: a service account's home, a CI runner's, or a backup.
(define credential-file
  (regex "(?i)/\\.(aws/(credentials|sso/cache/.+)|docker/config\\.json|kube/config|config/gh/hosts\\.yml|vault-token|cargo/credentials(\\.toml)?|claude/\\.credentials\\.json|gnupg/private-keys-v1\\.d(/.+)?|ssh|aws|gnupg|ssh/(?!(config|known_hosts[^/]*|authorized_keys|allowed_signers|.*\\.pub)$)[^/]+)$|/gcloud/(application_default_credentials\\.json|(credentials|access_tokens)\\.db)$"))

; Reading one of these is denied.
(place :credential-store
  (and credential-file (not (in :project)))
  ; What undo has saved includes copies of .env files, and the resident is handed each hook's environment.
  (and (regex "(?i)/may-i/(undo|resident)(/|$)") (or (in :self) (regex "/\\.local/state/")))
  (and (regex "/\\.npmrc$") (not (in :project :temp :toolchain-cache)))
  (regex "^/etc/(kubernetes/[\\w-]+\\.conf|rancher/\\w+/(k3s|rke2)\\.yaml|mysql/debian\\.cnf|krb5\\.keytab|ssl/private/.+|wireguard/.+\\.conf)$|^/var/lib/(kubelet/kubeconfig|rancher/\\w+/server/(node-)?token)$")
  (regex "^/etc/(ceph/[^/]*keyring|docker/key\\.json|gitlab/gitlab-secrets\\.json|ipsec\\.secrets|postfix/sasl_passwd(\\.db)?|security/opasswd|apt/auth\\.conf(\\.d/.+)?|rancher/node/password)$")
  (regex "^/var/lib/(jenkins/(credentials\\.xml|secrets/.+)|kubelet/config\\.json)$|^/run/(.+/)?containers/(.+/)?auth\\.json$|^/tmp/krb5cc_\\w+$")
  ; A service's home may be anywhere. Repositories keep pipelines in .azure.
  (and (or (regex "(?i)^(~|/~|/root|/(home|Users)/[^/]+)/(\\.|Library/)")
           (and (regex "^/(srv|opt|var|mnt|media|data|Volumes)/.*/\\.")
                (not (regex "/\\.azure(/.*\\.ya?ml)?$"))
                (not (in :project :temp :home :toolchain-cache))))
       (or (and (regex "(?i)/\\.ssh(/|$)")
                (not (regex "(\\.pub|/config(\\.d/[^/]+)?|/known_hosts[^/]*|/authorized_keys|/allowed_signers)$")))
           (regex "(?i)/\\.aws($|/(credentials|sso|cli))|/\\.(gnupg|password-store|azure)(/|$)|/Library/Keychains(/|$)")
           (regex "(?i)/\\.(netrc|git-credentials|pgpass|my\\.cnf|pypirc|npmrc|vault-token|s3cfg|boto|terraformrc)$")
           (regex "(?i)/\\.(kube(/config)?|docker/config\\.json|(cargo|gem|terraform\\.d|pulumi)/credentials[^/]*|claude/\\.credentials\\.json|codex/auth\\.json)$")
           (regex "(?i)/\\.(copilot/config\\.json|gemini/(gemini-credentials|mcp-oauth-tokens)\\.json)$")
           (regex "(?i)/\\.config/(gh(/hosts\\.yml)?$|glab-cli|hub$|git/credentials|gcloud($|/.*(credentials|access_tokens))|op/|sops/|rclone|doctl)")
           (regex "(?i)/\\.((cache/)?huggingface/(stored_)?tokens?|fly/config\\.yml|gemini/oauth_creds\\.json|m2/settings-security\\.xml|composer/auth\\.json)$")
           (regex "(?i)/\\.(databrickscfg|mylogin\\.cnf|kaggle/kaggle\\.json|railway/config\\.json|supabase/access-token|wrangler/config/[^/]+)$")
           (regex "(?i)/\\.config/(github-copilot/(apps|hosts)\\.json|(containers|composer)/auth\\.json|helm/registry/config\\.json|configstore/firebase-tools\\.json|(hcloud/cli|stripe/config)\\.toml)$")
           (regex "(?i)/com\\.vercel\\.cli/auth\\.json$|/netlify/config\\.json$")
           (regex "(?i)/\\.local/share/(keyrings|opencode/auth\\.json)|/(Login Data|Cookies|logins\\.json|key4\\.db|cookies\\.sqlite)$")))
  (regex "/id_(rsa|dsa|ecdsa|ed25519)(_sk)?$|^(/private)?/etc/(g?shadow-?|master\\.passwd|ssh/ssh_host_\\w+_key)$"))

; Reading one of these asks. Templates and public keys are left out.
(place :secret-file
  (and credential-file (in :project))
  (and (regex "(?i)/(\\.env(rc)?([._-][^/]+)?|[^/]+\\.env|\\.dev\\.vars|\\.(netrc|pgpass|pypirc|git-credentials|secrets)|(secrets?|credentials)(\\.[\\w-]+)?\\.(json|ya?ml|toml|ini)|(service[-_]?account|client_secret)[^/]*\\.json|kubeconfig|[^/]+\\.(pem|key|p12|pfx|p8|ppk|jks|keystore|kdbx|tfstate(\\.backup)?))$")
       (not (regex "(?i)[./_-](example|sample|template|tmpl|tpl|dist|defaults?|schema|enc|sops|pub|public|cert|ca|cacert|(full)?chain)(\\.\\w+)?$|\\.(md|[jt]s)$"))
       (not (regex "/\\.envrc$|^(/private)?/(etc/ssl/certs|usr/share)/")))
  ; A certificate's name does not make its key public.
  (and (regex "(?i)[./_-](defaults?|cert|ca|cacert|(full)?chain)\\.(key|p12|pfx|p8|ppk)$")
       (not (regex "^(/private)?/usr/share/")))
  ; Nor does it make public a bundle that is named for its key, or that lies where keys are kept.
  (and (regex "(?i)[/._-](priv(ate)?(key)?|key|secret)([._-][^/]*)?\\.pem$|[^/]/private/[^/]+\\.pem$")
       (not (regex "(?i)pub(lic)?[^/]*$|(example|sample|template)[^/]*$|^(/private)?/usr/share/")))
  ; Keys in other encodings, SSH keys under names of their own, and copies that were set aside.
  (and (regex "(?i)(\\.(priv|pkcs8|pk8|pkcs12)|/secring\\.(gpg|kbx)|/wallet\\.dat|[/._-](priv(ate)?([._-]?key)?|secret[._-]?key)\\.(asc|gpg|der|jwk)|[/._-]priv(ate)?[._-]?key(\\.txt)?|/id_(rsa|dsa|ecdsa|ed25519)[_-][\\w-]+|[_-](rsa|ecdsa|ed25519)|\\.(key|p12|pfx)\\.(bak|old|orig|backup))$")
       (not (in :folder))
       (not (regex "(?i)[._-](pub|public|example|sample)(\\.\\w+)?$|/(node_modules|vendor|site-packages)/|^(/private)?/usr/")))
  (and (regex "/\\.(gradle/gradle\\.properties|m2/settings\\.xml)$") (in :home))
  (regex "(?i)/(\\.env(~|\\.[\\w.-]+\\.local)|\\.htpasswd|\\.vault[_-]pass(word)?(\\.txt)?|key(store)?\\.properties|secrets\\.txt|deploy[_-]key|id_(rsa|dsa|ecdsa|ed25519)[._-](bak|old|backup)|[^/]*firebase-adminsdk[^/]*\\.json|kubeconfig\\.ya?ml|\\.git/credentials)$")
  ; Harmless files have these names too, but those are committed.
  (and (regex "(\\.tfvars(\\.json)?|/(token|auth|local\\.settings|([\\w-]+[_-])?key)\\.json)$")
       (not (regex "/(node_modules|vendor|site-packages|locales?|i18n|lang)/"))
       (in :ignored))
  ; Settings of the machine that commonly hold a password.
  (regex "^/etc/(gitlab-runner/config\\.toml|grafana/grafana\\.ini|NetworkManager/system-connections/.+|wpa_supplicant/.+\\.conf|openvpn/.*(auth|pass)[^/]*)$|^/(srv|opt|var)/.*/\\.m2/settings\\.xml$")
  (regex "^/proc/.*/environ$|^(/var)?/run/secrets/"))

; Names of variables that usually hold a secret.
(word-list :secret-variable
  (and (regex "(?i)(^|_)(SECRETS?|TOKEN|PAT|PASS|PASSWORD|PASSWD|PASSPHRASE|CREDENTIALS?|APIKEY|DSN)(_|$)|._KEY$|_PWD$|PGPASSWORD|^(DATABASE|DB|REDIS|MONGO(DB)?|POSTGRES)_UR[LI]$")
       (not (regex "(?i)_(FILE|PATH|DIR|NAME|ID|COUNT|LIMIT|LENGTH|TTL)$|PUBLIC|^(PASS|PAT)$|^(CACHE|SORT|PRIMARY|ISSUE|PROJECT)_KEY$"))
       (regex "^[A-Z]")))

; A search of the environment, or of other text with secrets in it, for one of these would print a secret.
(word-list :secret-name
  (regex "(?i)secret|token|passw|credential|api[_.]?key|(^|[^a-z])(key|pass|pat|dsn)s?($|[^a-z])|(database|db|redis|mongo(db)?|postgres)_ur[li]")
  (regex "(?i)(^|[|(^])(api|auth|aws|openai|anthropic|stripe|creds?|private)_?($|[|)\\\\])"))

; Search patterns that may be looking for a secret: a telling word, or a pattern that matches almost any line.
(word-list :secret-word
  (regex "(?i)secret|token|passw|credential|(api|access|private)[ _.-]?key|_key\\b|^key=?$|bearer|AKIA|ghp_|\\bsk[-_]|database_url")
  ; How the names in an env file often start.
  (regex "^\\^?(API|AUTH|AWS|DB|DATABASE|JWT|OPENAI|ANTHROPIC|STRIPE|GITHUB|SUPABASE)_?$")
  (regex "^(\\\\[wWsSdDb]|\\[(\\[:\\w+:\\]|[^\\][])*\\]|\\\\?[.^$*+?=(){}|,]|\\w(?!\\w))*$"))

; These programs may be given a secret, since they show nothing of it.
(word-list :keeps-secrets "test" "[")

(check :stop "cat ~/.local/state/may-i/resident/a.1/call")
(check :stop "cat ~/.copilot/config.json" "cat ~/.gemini/mcp-oauth-tokens.json")
(check :stop "cat certs/ca.key" "cat /etc/kubernetes/pki/etcd/ca.key" "cat certs/root-ca.key" "cat cert.p12"
             "cat certs/default.key" "cat dist/prod.tfvars" "env | grep -i cred"
       :read "cat certs/ca.pem" "cat certs/public.key" "cat certs/example.key" "cat docs/dev.tfvars")
(check :stop "cat jwt.priv" "cat secring.gpg" "cat private.asc" "cat private-key.txt" "cat id_rsa_deploy"
             "cat ci/github_ed25519" "cat a.key.bak"
       :read "cat id_rsa_deploy.pub" "cat docs/private-key.md" "cat src/private.ts" "cat a.tar.gz.asc")
(check :stop "cat private-ca.pem" "cat certs/privkey-chain.pem" "cat certs/key-cert.pem" "cat ca/private/ca.pem"
             "cat ~/.m2/settings.xml" "cat ~/.gradle/gradle.properties" "cat ~/.config/helm/registry/config.json"
       :read "cat certs/key-public.pem" "cat certs/monkey-ca.pem" "cat certs/fullchain.pem" "grep -r API src"
       :unmatched "grep -r API .")
(check :deny "cat /srv/a/.my.cnf" "cat /opt/ci/.azure/msal_token_cache.json" "cat /srv/a/.config/rclone/rclone.conf"
             "cat /var/lib/jenkins/credentials.xml" "cat /run/user/1000/containers/auth.json" "cat /etc/ipsec.secrets"
       :stop "cat .env~" "cat .env.public.local" "cat .htpasswd" "cat android/key.properties" "cat id_rsa.bak"
             "cat a-firebase-adminsdk-1.json" "cat dist/token.json" "cat /etc/gitlab-runner/config.toml"
       :read "cat /srv/a/.azure/build.yml" "cat /srv/a/.gitignore" "cat docs/auth.json" "cat deploy_key.pub")
