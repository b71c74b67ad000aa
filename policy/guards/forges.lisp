; Guards for what is kept on GitHub and GitLab.

(define-guard "forge-delete" :ask
  "Deleting a repository, release, issue or secret on GitHub or GitLab"
  (advice "Look at it, and leave deleting it to the user")
  (rule (or "gh" "glab")
    (cond
      ((or (positional (not (or "api" "search" "help" "cache" "alias" "extension" "ext" "config"))
                       (or "delete" "delete-asset"))
           (positional (or "secret" "variable" "var" "issue" "mr") (or "remove" "del"))
           (positional "repo" "deploy-key" "delete")
           (and (positional "api")
                (or (some? #method (regex "(?i)^DELETE$"))
                    (some? (all #raw #typed) (regex "^query=\\s*mutation\\b[^{]*\\{\\s*(\\w+\\s*:\\s*)?delete[A-Z]")))))
       (stop "deletes something on the forge for good"))
      ((and (positional "api") (some? (operands) (regex "/git/refs/")) (some? (all #raw #typed) "force=true"))
       (stop "overwrites commits on the remote, whoever made them"))
      ((and (positional "repo" "edit") (flag "visibility"))
       (stop "publishes a repository, or drops its stars and forks"))
      ((and (positional "repo" "sync") (flag "force")) (stop "overwrites a branch with another repository's"))))
  (check :ask "gh repo delete example/shop --yes" "gh -R example/shop release delete v1" "gh issue delete 3"
              "gh secret remove NAME" "gh gist delete a1b2" "gh api -X DELETE repos/example/shop"
              "gh api repos/example/shop --method=delete" "glab repo delete a/b"
              "gh api graphql -f query='mutation { deleteIssue(input: {issueId: 1}) { a } }'" "gh repo sync --force"
              "gh api -X PATCH repos/a/b/git/refs/heads/main -F force=true" "gh repo edit --visibility public"
         :pass "gh repo delete --help" "gh pr merge 12 --delete-branch" "gh search issues delete"
               "gh cache delete --all" "gh issue close 3" "gh issue create --title delete"
               "gh pr comment 12 -b 'gh repo delete'"))

(define changes-through-api
  (and (positional "api")
       (or (some? #method (regex "(?i)^(PUT|PATCH|POST)$"))
           (and (not (bound? #method)) (bound? (all #raw #typed #in))))))

(define makes-public (regex "(?i)\\bvisibility\"?\\s*[=:]\\s*\"?public|\\bprivate\"?\\s*[=:]\\s*\"?false"))

(define-guard "forge-override" :ask
  "Overriding or changing branch protection, and publishing or giving away a repository"
  (advice "Say what is in the way, and leave the decision to the user")
  (rule (or "gh" "glab")
    (when (and (surely (and (positional "pr" "merge") (flag "admin"))) (not (surely (anywhere "--admin=false"))))
      (stop "merges without the reviews and checks that the branch requires"))
    (when (surely (and changes-through-api
                       (or (some? #endpoint (regex "/branches/.+/protection|/rulesets|/protected_(branches|tags)"))
                           (some? (all #raw #typed) (regex "\\bupdate(BranchProtectionRule|RepositoryRuleset)\\b")))))
      (stop "changes how a branch is protected"))
    (when (surely (or (and changes-through-api (some? (all #raw #typed (input)) makes-public))
                      (and (positional "repo" (or "create" "new")) (flag "public") (anywhere "--push"))))
      (stop "publishes a repository, with its whole history"))
    (when (surely (or (and changes-through-api (some? #endpoint (regex "^/?(repos/[^/]+|projects)/[^/]+/transfer$")))
                      (positional "repo" "transfer")))
      (stop "gives a repository to another owner")))
  (rule "curl"
    (when (surely (and (anywhere (regex "^https://(api\\.github\\.com/repos|gitlab\\.com/api/v4/projects)/"))
                       (anywhere (regex "^(-X)?(PUT|PATCH)$"))
                       (anywhere makes-public (regex "/branches/.+/protection|/rulesets|/protected_branches"))))
      (stop "publishes a repository, or changes how a branch is protected")))
  (check :ask "gh pr merge 12 --admin --merge" "gh pr merge --admin -sd" "gh pr merge \"$PR\" --squash --admin"
              "gh api --method PATCH repos/a/b -F visibility=public" "gh api -X PATCH repos/a/b -f private=false"
              "echo '{\"private\": false}' | gh api -X PATCH repos/a/b --input -"
              "gh api -X PUT repos/a/b/branches/main/protection --input a.json"
              "gh api -X PUT repos/a/b/rulesets/1 -f enforcement=disabled" "gh api repos/a/b/transfer -f new_owner=c"
              "gh repo create a --public --source . --push" "glab api -X PUT projects/1 -f visibility=public"
              "curl -X PATCH https://api.github.com/repos/a/b -d '{\"private\":false}'"
         :pass "gh pr merge 12 --squash" "gh pr merge \"$PR\"" "gh api repos/a/b/branches/main/protection"
               "gh api -X GET user/repos -f visibility=public" "gh api -X PATCH repos/a/b -f description=a"
               "gh repo create a --private --source . --push" "gh repo list --visibility public"
               "curl https://api.github.com/repos/a/b/rulesets"))
