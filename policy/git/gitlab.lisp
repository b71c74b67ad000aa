; GitLab's glab. Unlike GitHub, GitLab gives back the values of variables and some tokens.

(pack "forges")

(fragment glab-query (use forge-query) (options "-F,--output= -p,--page= -P,--per-page= -g,--group="))

(fragment glab-post
  (risky-options "-m,--message=#body -d,--description=#body -t,--title=#body")
  (operands)
  (sends #body)
  (tidy))

(define glab-secret
  (regex "(?i)variable|token|trigger|runner|secure_?file|hook|integration|service|setting|terraform|pipeline_schedules/"))

(parser "glab"
  (use help-command)
  (help (regex "^(auth|ci|config|incident|issue|label|mr|release|repo|schedule|snippet|ssh-key|user|variable)( [a-z][a-z-]*){0,2} (-h|--help)$"))
  (use forge-client)
  (subcommand (or "mr" "issue" "incident")
    (subcommand (or "list" "ls")
      (use glab-query)
      (options "-A,--all -a,--assignee= --author= -c,--closed -M,--merged --opened --draft -l,--label= --not-label= -m,--milestone="
               "-r,--reviewer= --search= -s,--source-branch= --target-branch= --order= --sort="))
    (subcommand (or "view" "show" "approvers" "issues") (use glab-query) (options "-c,--comments -s,--system-logs"))
    (subcommand "diff" (use forge-query) (options "--color= --raw"))
    (subcommand "checkout" (operands) (changes-tree) (tidy) (sets-branch (unknown :token)))
    (subcommand (or "create" "new" "note" "comment" "update" "merge" "approve" "close" "reopen" "delete")
      (use glab-post))
    (check :read "glab mr list --assignee=@me" "glab mr view 12 --comments" "glab mr diff 12"
                 "glab issue list -R example/shop"
           :unmatched "glab mr merge 12" "glab mr view --web"
           :deny "glab mr note 12 -m \"$(cat .env)\""))

  (subcommand (or "ci" "pipeline" "pipe")
    (subcommand "list"
      (use glab-query)
      (options "-s,--status= -r,--ref= --sha= -o,--orderBy= --sort= --source= -u,--username="))
    (subcommand (or "status" "trace" "get")
      (use forge-query)
      (options "-b,--branch= -c,--compact -l,--live -p,--pipeline-id= -F,--output= -d,--with-job-details"))
    (check :read "glab ci status" "glab ci trace 12"
           :unmatched "glab ci get --with-variables" "glab ci run"))

  (subcommand (or "release" "label" "milestone")
    (subcommand (or "list" "ls" "view") (use glab-query))
    (subcommand (or "create" "upload")
      (use glab-post)
      (risky-options "-F,--notes-file=#in -N,--notes=#body -n,--name= -r,--ref=")
      (reads #in (capture "^([^#]+)" (but-first (operands)))))
    (check :read "glab release list"
           :deny "glab release upload v1 .env"))

  ; As JSON, a project includes its runners' token.
  (subcommand (or "repo" "project")
    (subcommand "view" (options "-b,--branch=") (operands #repo) (approve :read forge-at-home))
    (subcommand (or "clone" "fork") (operands) (changes-tree))
    (check :read "glab repo view"
           :unmatched "glab repo view -F json"))

  (subcommand "snippet"
    (subcommand (or "create" "new")
      (use glab-post)
      (risky-options "-f,--filename= -v,--visibility=")
      (reads (operands)))
    (check :deny "glab snippet create -t a .env"))

  (subcommand (or "variable" "var")
    (subcommand (or "get" "export") (operands) (use prints-settings))
    (subcommand (or "list" "ls") (operands) (prints (unknown :secret)))
    (check :ask "glab variable get NAME" "glab variable export"))

  (subcommand "auth"
    (subcommand "status"
      (risky-options "-t,--show-token")
      (when (flag "show-token") (prints (unknown :credential)))
      (approve :read))
    (check :read "glab auth status"
           :ask "glab auth status -t" "glab config get token"))

  (subcommand (or "version" "help") (use forge-query))

  (subcommand "api"
    (use forge-api)
    (options "--output=")
    (approve :read forge-api-query
             (every? (all #endpoint #raw #typed) (not glab-secret))
             (every? #endpoint (not (regex "(^|/)(projects|groups|forks)(/[^/]+)?/?(\\?|$)"))))
    (check :read "glab api projects/:id/merge_requests --paginate"
                 "glab api graphql -f query='{ currentUser { username } }'"
           :unmatched "glab api projects/:id/variables" "glab api projects/:id"
                      "glab api projects/:id/issues -f title=a" "glab api projects/1/%76ariables"
                      "glab api projects/1/repository/files/.env/raw"
                      "glab api graphql -f query='{ ciVariables { nodes { value } } }'")))
