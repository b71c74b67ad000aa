; What git and the forges' clients do that needs a person.

(does "git"
  ["push" (flag "tags" "follow-tags") "publishes commits and tags to a remote"]
  ["push" "publishes commits to a remote"]
  ["pull" "merges a remote's commits into the working tree"]
  ["fetch" (some? (operands) (regex ":")) "fetches from an address, or into a local branch, that it names"]
  ["clone" "downloads a repository into a new folder"]
  ["init" "creates a repository, whose settings and hooks git will then use"]
  ["stash drop|clear" "deletes stashed changes"]
  ["reset"
   (flag "hard" "merge" "keep")
   "overwrites the working tree and moves the branch, which can drop changes and commits"]
  ["checkout|restore" (flag "theirs" "ours") "overwrites conflicted files with one side's version"]
  ["checkout|switch" (flag "f" "force" "discard-changes") "is forced, so it throws away uncommitted changes"]
  ["checkout|switch" (flag "B" "C") "resets a branch that may already exist"]
  ["checkout" (flag "--") "overwrites files with a version from git, dropping any uncommitted changes to them"]
  ["checkout"
   (some? (operands) (and (not (in :missing :unknown)) (in :project)))
   "overwrites files with a version from git, dropping any uncommitted changes to them"]
  ["restore"
   (or (flag "W" "worktree") (not (flag "S" "staged")))
   "overwrites files with a version from git, dropping any uncommitted changes to them"]
  ["clean" "deletes untracked files, which git cannot bring back"]
  ["rebase" (flag "x" "exec") "runs a command after each commit that it rewrites"]
  ["rebase" "rewrites the branch's commits"]
  ["commit" (flag "n" "no-verify") "skips the project's commit hooks"]
  ["commit" (flag "amend") "rewrites the last commit"]
  ["add" (flag "f" "force") "stages files that git ignores, which may hold secrets"]
  ["rm" (flag "f" "force") "deletes files even if they have uncommitted changes"]
  ["branch" (flag "d" "D" "delete") "deletes a branch: {}"]
  ["branch" (flag "f" "force" "M" "C") "moves or overwrites a branch that may already exist"]
  ["branch" (flag "m" "move") "renames a branch"]
  ["tag" (flag "d" "delete") "deletes a tag: {}"]
  ["tag" (flag "f" "force") "moves a tag that may already exist"]
  ["worktree add" "creates another checkout of the repository"]
  ["worktree remove" "deletes a checkout, with the ignored files in it: {}"]
  ["worktree move|prune|repair|lock|unlock" "changes the repository's other checkouts"]
  ["remote add|set-url|rename|remove|rm|set-head|set-branches"
   "changes where the repository fetches from and pushes to"]
  ["remote prune|update" "changes or deletes remote-tracking branches"]
  ["config"
   (or (flag "unset" "unset-all" "add" "replace-all" "e" "edit") (positional * * *))
   "changes git's settings, which can name programs for git to run"]
  ["config" "may change git's settings, or print one that holds a token"]
  ["update-ref|symbolic-ref|replace" "moves or deletes a branch or other reference directly"]
  ["read-tree|update-index|checkout-index" "rewrites the index or the working tree directly, which can drop changes"]
  ["filter-branch|filter-repo" "rewrites the repository's whole history"]
  ["gc|prune|repack|maintenance" "can delete unreachable commits for good"]
  ["reflog expire|delete" "deletes the record by which lost commits are found"]
  ["submodule" "fetches, changes or runs commands in other repositories"]
  ["subtree|svn|p4" "exchanges commits with another repository"]
  ["bisect" "checks out other commits, and may run a command on each"]
  ["am|apply" "applies a patch, which may change any file"]
  ["sparse-checkout" "removes files from the working tree, or adds them"]
  ["lfs" "transfers large files, or changes git's hooks and filters"]
  ["send-email|request-pull" "sends patches to other people"]
  ["credential*" "shows or stores login credentials"]
  ["difftool|mergetool|gui|citool|instaweb|daemon" "starts another program that git's settings choose"]
  ["notes" "changes the notes on commits"])

(does "gh glab"
  ["pr|mr create|new" "opens a pull request that other people will see"]
  ["pr|mr merge" "merges a pull request into a shared branch"]
  ["pr|mr review|approve|revoke" "posts a review in your name"]
  ["pr|mr|issue comment|note" "posts a comment in your name"]
  ["pr|mr checkout" "fetches a pull request's code and switches the working tree to it"]
  ["pr|mr edit|update|close|reopen|ready|lock|unlock|update-branch|rebase|revert"
   "changes a pull request that other people see"]
  ["issue create|new" "opens an issue that other people will see"]
  ["issue edit|update|close|reopen|delete|transfer|pin|unpin|lock|unlock|develop"
   "changes an issue that other people see"]
  ["release|run download" "downloads files from the forge into a folder"]
  ["release create|edit|upload|delete*" "publishes or changes a release"]
  ["run|ci|job rerun|retry|cancel|delete|run|trigger" "starts, stops or deletes a CI run"]
  ["workflow run|enable|disable" "starts a CI workflow, or switches one on or off"]
  ["repo clone" "downloads a repository into a new folder"]
  ["repo create|fork|edit|rename|archive|unarchive|delete|sync|set-default|deploy-key"
   "creates or changes a repository on the forge"]
  ["label|project|milestone|cache|ruleset create|edit|delete|clone|close|item-*|field-*"
   "changes the project's data on the forge"]
  ["gist|snippet create|edit|delete" "publishes or changes text on the forge"]
  ["secret|variable" "reads or changes the values that CI is given"]
  ["auth|ssh-key|gpg-key" "shows or changes your login to the forge"]
  ["extension|alias|config" "installs code, or changes the client's own settings"]
  ["browse" "opens a web browser"]
  ["codespace" "works on another machine"]
  ["api graphql" (anywhere (regex "\\bmutation\\b")) "sends a GraphQL mutation, which changes data on the forge"]
  ["api graphql" "sends a query that may change data on the forge"]
  ["api" (some? #method (not (regex "(?i)^(GET|HEAD)$"))) "sends a {} request, which changes data on the forge" #method]
  ["api"
   (and (not (bound? #method)) (flag "f" "F" "input"))
   "sends a POST request, since it is given fields, which changes data on the forge"]
  ["api"
   (some? #endpoint (in :unknown))
   "calls an endpoint that is only known when it runs, and so may give out secrets"]
  ["api" "calls an endpoint that may give out secrets or change data"]
  ["" (flag "web") "opens a web browser"])

(does "jj hg sl svn gt"
  ["push|submit" "publishes commits to a remote"]
  ["git push" "publishes commits to a remote"]
  ["" "can change the repository's history or working tree"])

(does "git-lfs" ["" "transfers large files, or rewrites the commits that hold them"])
