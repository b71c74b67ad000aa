; What clients of containers, databases and hosted services do that needs a person.

(does "docker podman nerdctl"
  ["compose up|start|restart|create|watch" "starts containers, which can mount files and open ports"]
  ["compose down|stop|kill|rm|pause" "stops or removes containers"]
  ["compose run|exec" "runs a command in a container, which can reach its data and mounted files"]
  ["compose build|pull" "downloads or builds images"]
  ["compose config" "prints the configuration with its secrets filled in"]
  ["run|create|start|restart" "starts a container, which can mount files and open ports"]
  ["exec|attach" "runs a command in a container, which can reach its data and mounted files"]
  ["build|buildx" "builds an image, which downloads and runs what the Dockerfile says"]
  ["stop|kill|pause|rm" "stops or removes a container: {}"]
  ["rmi" "deletes an image: {}"]
  ["pull|load|import" "brings an image onto this machine: {}"]
  ["push" "publishes an image to a registry"]
  ["tag|commit|save|export" "names, creates or exports an image"]
  ["cp" "copies files into or out of a container"]
  ["login|logout|context" "changes which registry or daemon is used, and with what login"]
  ["inspect" "prints a container's settings, whose variables may hold secrets"]
  ["* rm|prune|remove" "deletes containers, images, networks or volumes"]
  ["* create|connect|disconnect|run|start|stop" "changes the containers, networks or volumes on this machine"])

(does "docker-compose podman-compose"
  ["up|start|restart|create" "starts containers, which can mount files and open ports"]
  ["down|stop|kill|rm" "stops or removes containers"]
  ["run|exec" "runs a command in a container, which can reach its data and mounted files"]
  ["build|pull" "downloads or builds images"])

(does "kubectl oc"
  ["exec|attach|debug|run|cp" "runs a command in a cluster, or copies files there"]
  ["port-forward|proxy" "opens a local port into a cluster"]
  ["config" "shows or changes the logins to your clusters"]
  ["get|describe|logs" "reads from a live cluster, and may print secrets"]
  ["" "can change what runs in a live cluster"])

(does "helm helmfile kustomize argocd flux skaffold tilt kind minikube k3d eksctl"
  ["" "can change a cluster, or what runs in it"])

(does "terraform tofu terragrunt pulumi cdk cdktf sam serverless sls sst"
  ["init|get" "downloads providers and modules, and connects to the stored state"]
  ["plan|preview|diff|refresh|synth" "runs providers' code with your cloud credentials"]
  ["output|show|state|console" "reads or changes the stored state, which may hold secrets"]
  ["" "can create, change or destroy live infrastructure"])

(does "ansible ansible-playbook vagrant packer salt" ["" "runs commands on other machines"])
(does "aws az gcloud gsutil bq doctl hcloud linode-cli oci"
  ["" "acts on a cloud account with your credentials, and may change it or print secrets"])

(does "wrangler vercel netlify fly flyctl heroku railway firebase supabase convex amplify eas render stripe sentry-cli"
  ["dev|serve|start|emulators:*" "starts a local server that runs the project's code"]
  ["pages|functions dev|serve" "starts a local server that runs the project's code"]
  ["deploy|publish|up|promote|rollback|submit" "deploys to a live service"]
  ["pages|functions|versions deploy|upload" "deploys to a live service"]
  ["secret|secrets|env|variables|config*" "reads or changes a hosted service's settings and secrets"]
  ["db|d1|migration" "can change a database"]
  ["login|logout|link|auth" "changes your login to a hosted service"]
  ["" "acts on a hosted service with your credentials"])

(does "psql mysql mariadb mongosh mongo redis-cli valkey-cli clickhouse clickhouse-client sqlcmd cqlsh turso"
  ["" "connects to a database server, where it may change data or show private data"])
(does "sqlite3 duckdb" ["" "opens a database, and may change it"])
(does "pg_dump pg_dumpall mysqldump mongodump" ["" "copies out a database's contents"])
(does "pg_restore mongorestore createdb dropdb createuser initdb pg_ctl mysqladmin"
  ["" "creates, changes or controls a database"])

(does "prisma drizzle-kit knex sequelize typeorm alembic flyway liquibase dbmate goose migrate diesel sqlx atlas dbt"
  ["studio" "starts a server that can edit the database"]
  ["" "can change a database's tables or data"])

(does "docker podman nerdctl"
  ["* inspect|history" "prints settings that may hold secrets"]
  ["history" "prints the commands that built an image, which may hold secrets"]
  ["* exec" "runs a command in a container, which can reach its data and mounted files"]
  ["* cp" "copies files into or out of a container"]
  ["swarm|service|stack" "can change a cluster, or print its tokens"])

(does "colima limactl orb multipass" ["" "starts, stops or changes a virtual machine"])
