; The extra `forge`.

; Each remote's repository on GitHub or GitLab, as `owner/name`.
(define own-repositories
  (capture "^remote\\..+\\.url=(?:\\w+://)?(?:[^@/]+@)?(?:github|gitlab)\\.com[:/]+(.+?)(?:\\.git)?/?$" (git-settings)))

; Where nothing names a repository, the client takes it from the remotes.
(define in-own-repository
  (and (some? (git-settings) (regex "^remote\\..+\\.url="))
       (not (bound? (variable (all "GH_REPO" "GITLAB_REPO" "GLAB_REPO"))))
       (among? (capture "^(?:https://)?(?:(?:github|gitlab)\\.com/)?(.+)" #repo) own-repositories)
       (every? #repo (regex "."))
       (every? #item (regex "^(https://github\\.com/[^/]+/[^/]+/(pull|issues)/\\d+|#?\\w[\\w./-]*)$"))
       (among? (capture "^https://github\\.com/([^/]+/[^/]+)/" (matching (regex "^https:") #item)) own-repositories)))

; Bots and GitLab itself take such lines for orders. Text that is not known may be one, or any local data.
(define plain-post
  (not (or (regex "(?i)(^|\\n)\\s*(/[a-z_-]+(\\s|$)|\\.deploy\\b|bors\\s|atlantis\\s)|@[\\w-]+(\\[bot\\])?:? +(merge|squash|r\\+|queue|deploy|release|publish|close|ignore)")
           (in :credential-text))))

(define plain-label (not (regex "(?i)merge|deploy|release|publish|ship|approved|lgtm|safe.to")))

(define plain-posts
  (and (every? #body plain-post)
       (every? #labels plain-label)
       (every? (matching (not "-") #in) (and (in :project :temp) (not (in :secret :protected))))
       (every? (lines-of (matching (not "-") #in)) plain-post)
       (or (not (some? #in "-")) (every? (input) plain-post))))

(fragment forge-own-post (positional #item * ?) (approve :edit in-own-repository plain-posts))

(fragment gh-own-post (options "-b,--body=#body -F,--body-file=#in") (use forge-own-post))

(define posts-to-discussion
  (regex "/(pulls|issues)(/\\d+/(comments(/\\d+/replies)?|reviews|reactions|requested_reviewers|assignees)|/comments/\\d+/(reactions|replies))?$"))

(define-extra "forge"
  "Creating, editing and commenting on the project's pull requests and issues, and rerunning checks"
  (parser "gh"
    (options "-R,--repo=#repo")
    (subcommand (or "pr" "issue")
      (subcommand (or "create" "new")
        (options "-t,--title=#body -B,--base= -H,--head= -d,--draft -f,--fill --fill-first --fill-verbose -a,--assignee="
                 "-l,--label=#labels -m,--milestone= -r,--reviewer= --no-maintainer-edit --dry-run")
        (use gh-own-post))
      (subcommand "edit"
        (options "-t,--title=#body -B,--base= --add-label=#labels --remove-label= --add-assignee= --remove-assignee="
                 "--add-reviewer= --remove-reviewer= -m,--milestone= --remove-milestone")
        (use gh-own-post))
      (subcommand "comment" (options "--edit-last --create-if-none") (use gh-own-post))
      (subcommand "review" (options "-c,--comment") (use gh-own-post))
      (subcommand "ready" (options "--undo") (use forge-own-post)))
    (subcommand "run" (subcommand "rerun" (options "--failed -j,--job=") (use forge-own-post)))
    (subcommand "api"
      (options "-X,--method=#method -f,--raw-field=#body -F,--field=#typed -H,--header=#header -q,--jq= --silent -i,--include")
      (positional #endpoint (regex "^/?repos/[^/]+/[^/]+/[\\w/-]+$"))
      (when (and in-own-repository
                 (among? (capture "^/?repos/([^/]+/[^/]+)/" #endpoint)
                         (all "{owner}/{repo}" ":owner/:repo" own-repositories))
                 (every? #header (regex "(?i)^(accept|x-github-api-version):"))
                 (every? (all #body #typed)
                         (regex "^((body|title|head|base|draft|in_reply_to|commit_id|path|(start_)?(line|side)|position|subject_type|content|(reviewers|assignees)\\[\\]|comments\\[\\]\\[\\w+\\])=|event=COMMENT$)"))
                 (every? #typed (not (regex "^[^=]*=@")))
                 (every? (capture "(?s)^[^=]*=(.*)" (all #body #typed)) plain-post))
        (approve :edit
                 (every? #method (regex "(?i)^POST$"))
                 (every? (capture "^/?repos/[^/]+/[^/]+(/.*)" #endpoint)
                         (or (and (regex "^/(pulls|issues)\\b") posts-to-discussion)
                             (regex "^/actions/(runs|jobs)/\\d+/rerun(-failed-jobs)?$"))))
        (approve :edit
                 (every? #method (regex "(?i)^PATCH$"))
                 (every? #endpoint (regex "^/?repos/[^/]+/[^/]+/(pulls|issues)/(comments/)?\\d+$"))))))
  (parser "glab"
    (options "-R,--repo=#repo")
    (subcommand (or "mr" "issue")
      (subcommand (or "create" "new" "update")
        (options "-t,--title=#body -d,--description=#body -l,--label=#labels --unlabel= -a,--assignee= --reviewer= --milestone="
                 "--draft --ready --source-branch= --target-branch= -y,--yes --no-editor")
        (use forge-own-post))
      (subcommand (or "note" "comment") (options "-m,--message=#body") (use forge-own-post)))
    (subcommand "ci" (subcommand "retry" (use forge-own-post))))
  (check :extra "gh pr create --base main --title Fix --body \"$(cat <<'END'\n## Summary\n- a\nEND\n)\""
                "gh pr create --fill -d" "gh pr comment 12 -R Example/shop -b Done" "gh pr edit 12 --add-label bug"
                "gh issue create -t a -F docs/guide.md"
                "echo a | gh issue comment https://github.com/example/shop/issues/3 -F -" "gh pr review 12 -c -b a"
                "gh run rerun 12 --failed" "gh pr ready"
                "gh api repos/example/shop/pulls/12/comments/34/replies -f body=Fixed"
                "gh api repos/{owner}/{repo}/pulls/12/comments -F in_reply_to=34 -f body=a --jq .id"
                "gh api -X PATCH repos/example/shop/issues/comments/34 -f body=a" "glab mr note 12 -m Done"
                "gh pr comment $(gh pr view --json number -q .number) -b '@dependabot rebase'"
         :unmatched "gh pr merge 12" "gh pr review 12 --approve" "gh pr close 12" "gh release create v1"
                    "gh workflow run a" "gh repo edit -d a" "gh pr comment 12 -R other/shop -b a"
                    "GH_REPO=other/shop gh issue create -t a -b b"
                    "gh pr comment https://github.com/other/shop/pull/1 -b a" "gh issue comment other/shop#1 -b a"
                    "gh pr comment 12 -R example.com/example/shop -b a" "gh pr comment 12 -b '@dependabot merge'"
                    "gh pr comment 12 -b /deploy" "gh pr edit 12 --add-label automerge" "glab mr note 12 -m /merge"
                    "gh issue create -t a -F ~/Documents/notes.txt"
                    "gh pr comment 12 -b \"$(cat ~/Documents/notes.txt)\""
                    "cat ~/Documents/notes.txt | gh pr comment 12 -F -" "cd ~/Documents && gh pr create --fill"
                    "gh api repos/other/shop/issues -f title=a" "gh api -X PUT repos/example/shop/pulls/12/merge"
                    "gh api repos/example/shop/pulls/12/reviews -f event=APPROVE"
                    "gh api repos/example/shop/releases -f body=a"
                    "gh api -X PATCH repos/example/shop/pulls/12 -f state=closed"
                    "gh api -X PATCH repos/example/shop -f title=a"
                    "gh api repos/example/shop/issues -F body=@README.md" "gh api graphql -f query='mutation { a }'"
         :stop "gh pr comment 12 --body-file .env" "gh issue delete 3" "gh pr create -b \"$API_TOKEN\""))
