; The extra `push`.

; A pushed tag often starts a release, so a name that looks like one does not count as a branch.
(define plain-branch
  (and (regex "^\\w[\\w./@+#-]*$")
       (not (regex "^(HEAD$|(refs|tags|heads|remotes)/)|\\.\\.|^v?\\d[\\d.]*$|^[^/]*\\d\\.\\d|/v\\d+\\.\\d[^/]*$"))))

; Beside those that the guard protected-branch knows, these are shared, or deployed from.
(define shared-branch
  (or (in :protected-branch)
      (regex "(?i)^(main|master|trunk|dev|develop|development|prod|production|staging|stage|live|gh-pages|(releases?|deploy)(/.*)?)$")))

; With one of these, a push sends more than it names, or sends it elsewhere.
(define widens-push
  (or (regex "^remote\\..+\\.(push|receivepack|vcs)=|^push\\.(default=matching|pushoption=)")
      (regex "(?i)^(remote\\..+\\.mirror|push\\.(followtags|recursesubmodules))=(?!(false|no|off|0|check)$)")))

(define pushed-branches
  (or (all (capture "^(?:[^:]+:(?:refs/heads/)?)?(.+)$" (matching (not (or "HEAD" "@")) #refspecs))
           (text (capture "^(?:HEAD|@)()$" #refspecs) (git-branch)))
      (git-branch)))

(define remote-default-branch
  (capture "^refs/remotes/[^/]+/(.+)" (git-ref (text "refs/remotes/" (or #remote "origin") "/HEAD"))))

; In this mode a branch goes to the one that it follows, whatever that is called.
(define pushes-under-another-name
  (and (some? (git-setting "push.default") (or "upstream" "tracking"))
       (not (among? (git-setting (text "branch." pushed-branches ".merge")) (text "refs/heads/" pushed-branches)))))

(define-extra "push"
  "Unforced pushes of an unprotected branch to a configured remote"
  (parser "git"
    (flags posix)
    (options "-C= -P,--no-pager")
    (subcommand "push"
      (options "-u,--set-upstream -q,--quiet -v,--verbose --progress --no-progress --porcelain --atomic -n,--dry-run --verify"
               "--no-follow-tags -4,--ipv4 -6,--ipv6")
      (positional #remote git-remote-name ?)
      (operands #refspecs)
      (approve :edit
               (every? #refspecs (regex "^[^:]+(:[^:]+)?$"))
               (every? (capture "^[^:]+" #refspecs) (or "HEAD" "@" plain-branch))
               (every? pushed-branches (and plain-branch (not shared-branch)))
               (among? (or #remote "origin") (capture "^remote\\.(.+)\\.url=" (git-settings)))
               (not (some? (git-settings) widens-push))
               (not pushes-under-another-name)
               (not (bound? (git-ref (text "refs/tags/"
                                           (matching (not (or "HEAD" "@")) (capture "^[^:]+" #refspecs))))))
               (not (and (bound? remote-default-branch) (among? remote-default-branch pushed-branches))))))
  (check :extra "git push" "git push -u origin HEAD" "git push -q origin fix/total" "git push origin HEAD:fix"
                "git -C src push origin fix other" "git push origin main:refs/heads/fix" "git commit -m a && git push"
                "git switch -c fix && git push --set-upstream origin fix" "git push origin deps/zod-3.1"
                "npm test && git push origin feature" "npm test && git push origin HEAD"
                "git tag a && git push origin fix" "git pull && git switch -c fix && npm test && git push -u origin fix"
         :unmatched "git tag a && git push origin a" "git tag -am b a HEAD; git push origin fix a:b"
                    "git tag a && git checkout a && git push origin a" "git fetch --tags && git push origin a"
                    "git tag \"$(git rev-parse HEAD)\" && git push origin a" "npm test && git push origin a"
                    "git remote update && git push origin a" "git tag feature && git push origin feature"
                    "git push origin main" "git push origin HEAD:master" "git push origin fix:refs/heads/release/1"
                    "git push origin fix develop" "git push origin stable" "git switch main && git push"
                    "git branch -m main && git push -u origin HEAD" "git rebase fix main && git push"
                    "git stash branch main && git push" "git switch main && git push origin fix HEAD"
                    "git push origin fix:HEAD" "git push origin heads/main" "git push origin v1.2.0"
                    "git push origin latest" "git push origin fix:refs/tags/a" "git push --tags"
                    "git push --follow-tags" "git push --all" "git push origin :" "git push origin 'refs/heads/*'"
                    "git push --force-with-lease" "git push --no-verify" "git push -o ci.skip" "git push other fix"
                    "git push https://example.com/a.git fix" "git push ../other fix" "git push origin \"$BRANCH\""
                    "git push --repo=https://example.com/a" "git -c push.default=matching push" "sudo git push"
                    "git -C ~/Documents push" "GIT_DIR=../a git push" "./git push"
         (with-facts [[:claude-code/permission-mode "default"]] :unmatched "git push")
         :stop "git push -f" "git push origin +fix" "git push origin :fix" "git push --mirror"))
