; Guards on infrastructure, clusters and cloud accounts.

; Terragrunt may put these before Terraform's own command.
(define terraform-prefix (or "run" "run-all" "stack"))

(define-guard "infrastructure-destroy" :ask
  "Destroying infrastructure, or the state that tracks it"
  (advice "Show the user what would be destroyed")
  (rule (or "terraform" "tofu" "terragrunt")
    (cond
      ((or (positional (* terraform-prefix) (or "destroy" "destroy-all"))
           (and (positional (* terraform-prefix) "apply") (anywhere (regex "^--?destroy(=true)?$"))))
       (stop "destroys the resources that it manages, with their data"))
      ((or (and (positional "state" (or "rm" "push")) (not dry-run)) (positional "workspace" "delete"))
       (stop "discards state, so that resources are no longer tracked"))
      ((positional "force-unlock") (stop "lets two runs write the same state"))))
  (rule "pulumi"
    (cond
      ((and (positional (or "destroy" "down" "dn")) (not dry-run))
       (stop "destroys the stack's resources, with their data"))
      ((or (positional "stack" (or "rm" "remove")) (positional "state" (or "delete" "rm")))
       (stop "discards state, so that resources are no longer tracked"))))
  (rule (or "cdk" "aws-cdk" "cdktf" "sam" "serverless" "sls" "sst" "vagrant" "azd" "amplify" "eb" "copilot" "cdklocal")
    (when (and (positional (? (or "app" "env" "svc")) (or "destroy" "delete" "remove" "down" "terminate"))
               (not dry-run))
      (stop "destroys the resources that it manages, with their data")))
  (check :stop "helm uninstall app --dry-run=false"
         :ask "terraform destroy" "terraform -chdir=infra destroy -auto-approve" "tofu apply -destroy"
              "terraform state rm a.b" "terragrunt run-all destroy" "terragrunt run --all -- destroy"
              "pulumi destroy -y" "pulumi stack rm dev" "cdk destroy" "terraform destroy -target \"$NAME\""
              "serverless remove" "terraform force-unlock a" "amplify delete" "eb terminate a"
         :pass "terraform plan -destroy" "terraform state rm -dry-run a.b" "pulumi destroy --preview-only"
               "terraform destroy --help" "cdk diff" "terraform state list"))

(define-guard "unattended-apply" :ask
  "Changing infrastructure with nobody reading the plan"
  (advice "Make a plan, and let the user read and apply it")
  (rule (or "terraform" "tofu" "terragrunt")
    (when (and (positional (* terraform-prefix) (or "apply" "apply-all"))
               (or (anywhere (regex "^--?(auto-approve|(terragrunt-)?non-interactive)(=true)?$"))
                   (piped?)
                   (surely (some? (input) (regex "^yes")))
                   (positional (* terraform-prefix) "apply" *)))
      (stop "applies changes without asking, and they may replace or destroy resources")))
  (env (regex "^TF_CLI_ARGS(_apply)?$")
    (when (surely (value (regex "-auto-approve")))
      (stop "applies changes without asking, and they may replace or destroy resources")))
  (rule "pulumi"
    (when (and (positional (or "up" "update")) (flag "y" "yes" "f" "skip-preview"))
      (stop "applies changes without asking, and they may replace or destroy resources")))
  (rule (or "cdk" "aws-cdk" "cdktf")
    (when (and (positional "deploy") (or (flag "auto-approve") (parameter "require-approval" "never")))
      (stop "applies changes without asking, and they may replace or destroy resources")))
  (check :ask "terraform apply -input=false -auto-approve" "tofu apply --auto-approve" "terraform apply saved.plan"
              "pulumi up --yes" "terragrunt run-all apply --terragrunt-non-interactive"
              "cdk deploy --require-approval never" "yes yes | terraform apply" "terraform apply <<< yes"
              "TF_CLI_ARGS_apply=-auto-approve terraform apply"
         :pass "terraform apply" "terraform apply -var a=1" "terraform plan -out a.plan" "pulumi preview" "pulumi up"
               "cdk deploy"))

(define-guard "cluster-delete" :ask
  "Deleting Kubernetes objects, releases and clusters"
  (advice "Show the user what would be deleted")
  (rule (or "kubectl" "oc")
    (unless dry-run
      (cond
        ((positional (or "delete" "delete-project"))
         (stop "deletes objects from the cluster, and any volumes that they own"))
        ((positional "drain") (stop "evicts every pod from the node"))
        ((or (and (positional "apply") (flag "prune")) (and (positional "replace") (flag "force")))
         (stop "deletes objects from the cluster as it applies the files")))))
  (rule "helm"
    (when (and (positional (or "uninstall" "delete" "del" "un")) (not dry-run))
      (stop "deletes the release, with its objects and history")))
  (rule (or "helmfile" "flux" "argocd" "kind" "k3d" "minikube" "eksctl" "kops" "kubeadm" "microk8s" "talosctl"
            "skaffold")
    (when (and (positional (? (or "app" "cluster")) (or "delete" "destroy" "uninstall" "reset")) (not dry-run))
      (stop "deletes a cluster or what is deployed in it")))
  (check :ask "kubectl delete namespace shop" "kubectl -n get delete pod web-1" "kubectl delete pod \"$POD\""
              "oc delete -f a.yml" "kubectl delete pvc --all --dry-run=none" "kubectl drain a"
              "kubectl apply --prune -l a=b -f ." "helm uninstall api" "kind delete cluster" "argocd app delete api"
              "kubeadm reset -f" "k3s kubectl delete ns a" "minikube kubectl -- delete ns a"
         :pass "kubectl delete pod a --dry-run=server" "helm uninstall api --dry-run" "kubectl auth can-i delete pods"
               "kubectl -n delete get pods" "kubectl apply -f a.yml" "kubectl exec a -- ls delete"))

(define-guard "cloud-delete" :ask
  "Deleting cloud resources and stored objects"
  (advice "List what would be deleted, or make a dry run, and show the user")
  (rule "aws"
    (unless (or (and dry-run (not (surely (flag "no-dry-run")))) (surely (exact * * "help")))
      (cond
        ((or (positional "s3" "rb") (and (positional "s3" "rm") (flag "recursive")))
         (stop "deletes a bucket, or all below a prefix"))
        ((and (positional "s3" "sync") (flag "delete")) (stop "deletes whatever the source does not have"))
        ((positional *
                     (and (regex "^((batch|admin|force)-)?(delete|terminate|purge)-|^deregister-image$|^(schedule-key-deletion|close-account)$")
                          (not (regex "^delete-(message|message-batch|tags|object|item)$"))))
         (stop "deletes a cloud resource, with its data")))))
  (rule "gcloud"
    (unless dry-run
      (cond
        ((and (positional "storage" "rm") (or (flag "r") (anywhere (regex "\\*"))))
         (stop "deletes a bucket, or all below a prefix"))
        ((and (positional "storage" "rsync") (flag "delete-unmatched-destination-objects"))
         (stop "deletes whatever the source does not have"))
        ((positional (+ (and (regex "^[a-z-]+$") (not (or "list" "describe" "read" "create" "config" "ssh" "ls"))))
                     (or "delete" "destroy" "bulk-delete"))
         (stop "deletes a cloud resource, with its data")))))
  (rule "gsutil"
    (cond
      ((or (positional "rb") (and (positional "rm") (or (flag "r") (anywhere (regex "\\*")))))
       (stop "deletes a bucket, or all below a prefix"))
      ((and (positional "rsync") (flag "d") (not (surely (flag "n"))))
       (stop "deletes whatever the source does not have"))))
  (rule "bq" (when (positional "rm") (stop "deletes a table or a dataset")))
  (rule "az"
    (when (and (or (positional (+ (regex "^[a-z-]+$")) (or "delete" "delete-batch" "purge"))
                   (positional "storage" "remove")
                   (some? #mode (regex "(?i)^complete$"))
                   (some? #prune "true"))
               (not dry-run))
      (stop "deletes a cloud resource, with its data")))
  (rule (or "fly" "flyctl" "vercel" "vc" "wrangler" "railway" "doctl" "supabase")
    (when (and (positional (* (regex "^(apps?|machines?|m|volumes?|vol|postgres|pg|projects?|domains|d1|kv|kv:namespace|namespace|bulk|r2|bucket|pages|queues|environment|compute|droplet|databases|kubernetes|cluster|branches|storage|functions)$"))
                           (or "destroy" "delete" "remove" "rm"))
               (not dry-run))
      (stop "deletes a hosted resource, with its data")))
  (rule (or "turso" "pscale" "neon" "neonctl" "hcloud" "linode-cli" "oci" "scw" "vultr-cli" "civo" "openstack"
            "ibmcloud" "render" "atlas")
    (when (and (positional (+ (and (regex "^[a-z-]+$")
                                   (not (or "shell" "list" "get" "show" "create" "context" "config" "help"))))
                           (or "delete" "destroy" "terminate" "bulk-delete"))
               (not dry-run))
      (stop "deletes a hosted resource, with its data")))
  (rule (or "aws-nuke" "cloud-nuke") (unless dry-run (stop "deletes everything in a cloud account")))
  (rule "rclone"
    (when (and (positional (or "purge" "delete" "sync")) (not dry-run) (not (surely (flag "n"))))
      (stop "deletes a folder, or whatever the source does not have")))
  (rule (or "mc" "s3cmd" "s5cmd" "azcopy")
    (when (and (or (positional "rb")
                   (and (positional (or "rm" "del" "remove")) (or (flag "r" "recursive") (anywhere (regex "\\*"))))
                   (and (positional (or "sync" "mirror"))
                        (anywhere "--remove" "--delete" "--delete-removed" "--delete-destination")))
               (not dry-run))
      (stop "deletes a bucket, or all below a prefix")))
  (rule (or "vault" "bao")
    (when (or (positional "secrets" "disable") (positional "kv" "destroy") (positional "kv" "metadata" "delete"))
      (stop "destroys stored secrets")))
  (rule (or "npm" "pnpm")
    (when (and (positional "unpublish") (not dry-run)) (stop "takes a package off the registry for good")))
  (rule (or "curl" "http" "https" "xh")
    (when (surely (and (some? #method (regex "(?i)^DELETE$"))
                       (some? (all #urls #url)
                              (regex "^(https://)?(api\\.(github|cloudflare|digitalocean|vercel|heroku|supabase)\\.com|\\w+\\.googleapis\\.com|management\\.azure\\.com|gitlab\\.com/api)/"))))
      (stop "deletes a hosted resource, with its data")))
  (rule (or "heroku" "netlify" "ntl" "firebase")
    (when (or (positional (regex "^(destroy|(apps|addons|spaces):(destroy|delete|remove)|(sites|firestore|functions|hosting:sites|firestore:databases):delete|database:remove)$"))
              (positional (or "apps" "addons") "destroy"))
      (stop "deletes a hosted resource, with its data")))
  (check :ask "aws s3 rm s3://a --recursive" "aws s3 rm \"s3://$BUCKET\" --recursive" "aws s3 sync dist s3://a --delete"
              "aws --region a ec2 terminate-instances --instance-ids i-1"
              "aws rds delete-db-instance --db-instance-identifier \"$DB\"" "aws s3 rm \"$URL\" --recursive"
              "aws s3 rb s3://a --force" "aws ec2 terminate-instances --dry-run --no-dry-run"
              "gcloud -q sql instances delete a" "gcloud beta projects delete \"$ID\"" "gcloud storage rm -r gs://a"
              "gsutil -m rm -r gs://a" "gsutil rsync -d -r docs gs://a" "az group delete -n a --yes"
              "az deployment group create --mode Complete" "bq rm -r data" "fly apps destroy a" "fly volumes destroy a"
              "vercel rm a" "wrangler d1 delete a" "heroku apps:destroy a" "firebase firestore:delete -r a"
              "turso db destroy a" "neonctl branches delete a" "hcloud server delete a" "oci compute instance terminate"
              "aws-nuke run" "rclone purge a:b" "rclone sync dist a:b" "s3cmd del --recursive s3://a"
              "mc rb --force a/b" "vault secrets disable kv" "npm unpublish a"
              "curl -X DELETE https://api.github.com/repos/a/b" "az storage remove -c a"
              "aws-vault exec a -- aws s3 rb s3://a"
         :pass "turso db list" "hcloud context delete a" "rclone sync -n dist a:b" "rclone copy dist a:b" "mc rm a/b/c"
               "vault kv list a" "curl -X DELETE localhost:3000/a/1" "curl https://api.github.com/repos/a/b"
               "aws s3 rm s3://a --recursive --dryrun" "aws s3 sync dist s3://a" "aws ec2 terminate-instances --dry-run"
               "aws ec2 terminate-instances help" "aws s3 rm s3://a/b.txt" "gsutil rsync -n -d docs gs://a"
               "gcloud logging read delete" "az group show -n delete" "wrangler delete --dry-run" "fly logs -a destroy"
               "gcloud sql instances delete --help"))
