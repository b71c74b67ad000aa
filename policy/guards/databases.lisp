; Guards on wiping a database, through its client or through a framework.

(define redis-flush (regex "(?im)^\\s*flush(all|db)\\b"))

(define mongo-drop
  (regex "\\.drop(Database)?\\s*\\(|\\bdropDatabase['\"]?\\s*:|\\.(deleteMany|remove)\\s*\\(\\s*(\\{\\s*\\}\\s*)?\\)"))

(define model-wipe
  (regex "\\b[A-Z]\\w*(\\.(all\\.)?(delete|destroy)_all\\b|\\.objects\\.all\\(\\)\\.delete\\(|::truncate\\()"))

(define-guard "database-wipe" :ask
  "Dropping or emptying a database or a table"
  (advice "Look at what is there, and let the user decide; delete rows only with a WHERE")
  (finding "wipe" (stop "drops or empties a table or a database, with all the data in it"))
  (rule "dropdb" (unless (surely (flag "help" "version")) (stop "drops the database, with all the data in it")))
  (rule "pg_restore" (when (flag "c" "clean") (stop "drops the database's tables before it restores them")))
  (rule (or "mysqladmin" "mariadb-admin")
    (when (positional (* *) "drop") (stop "drops the database, with all the data in it")))
  (rule (or "redis-cli" "valkey-cli" "keydb-cli")
    (when (if (bound? #words)
            (positional redis-flush)
            (and (not (flag "scan" "bigkeys" "memkeys")) (some? (input) redis-flush)))
      (stop "deletes every key")))
  (rule (or "redis-cli" "valkey-cli" "keydb-cli")
    (when (and (fact? :via/xargs) (surely (positional (regex "(?i)^(del|unlink)$"))))
      (stop "deletes every key that was listed")))
  (rule "curl"
    (when (surely (and (some? #method (regex "(?i)^DELETE$")) (some? #urls (regex ":9200/[^/]+/?$"))))
      (stop "deletes a search index")))
  (rule "sqlite-utils" (when (positional "drop-table") (stop "drops a table, with all the data in it")))
  (rule (or "kafka-topics" "kafka-topics.sh") (when (anywhere "--delete") (stop "deletes a topic, with its messages")))
  (rule "etcdctl" (when (and (positional "del") (flag "prefix" "from-key")) (stop "deletes a range of keys")))
  (rule (or "rails" "artisan" "php" "manage.py" "django-admin" "python" "python3")
    (when (surely (and (anywhere "runner" "tinker" "shell" "shell_plus")
                       (or (anywhere model-wipe) (some? (input) model-wipe))))
      (stop "empties a table")))
  (rule (or "mongosh" "mongo")
    (when (some? (or #script (input)) mongo-drop) (stop "drops or empties a collection or a database")))
  (rule "mongorestore"
    (when (and (flag "drop") (not (surely (anywhere "--dryRun"))))
      (stop "drops each collection before it restores it")))
  (check :ask "psql -c 'DROP TABLE orders'" "mysql shop -e 'truncate customers'"
              "sqlite3 data/app.db 'delete from orders'" "echo 'drop database shop' | psql"
              "psql \"$DATABASE_URL\" <<SQL\ndrop schema public cascade;\nSQL" "dropdb \"$NAME\""
              "docker compose exec -T db mysql shop -e 'TRUNCATE TABLE customers'"
              "kubectl exec db -- psql -c 'drop table a'" "echo 'drop table a' | docker exec -i db psql"
              "duckdb a.db -c 'drop table a'" "mysqladmin -f drop shop" "redis-cli -n 1 FLUSHDB"
              "echo flushall | redis-cli" "mongosh shop --eval 'db.dropDatabase()'" "pg_restore --clean a.dump"
              "mongosh --eval 'db.orders.deleteMany({})'" "wrangler d1 execute db --remote --command 'drop table a'"
              "echo 'drop table a' | prisma db execute --stdin" "heroku pg:psql -c 'truncate a'"
              "sqlcmd -S a -Q 'drop database a'" "cockroach sql -e 'drop database a'" "cqlsh -e 'drop keyspace a'"
              "turso db shell a 'drop table a'" "clickhouse client -q 'drop table a'" "supabase db query 'drop table a'"
              "redis-cli --scan | xargs redis-cli del" "curl -XDELETE localhost:9200/_all"
              "rails runner 'User.delete_all'" "python manage.py shell -c 'User.objects.all().delete()'"
              "php artisan tinker --execute 'User::truncate()'" "kafka-topics.sh --delete --topic a"
              "etcdctl del --prefix a"
         :pass "redis-cli del a" "curl -XDELETE localhost:9200/a/_doc/1" "rails runner 'User.where(id: 1).delete_all'"
               "sqlcmd -Q 'select 1'" "psql -c 'delete from orders where id = 1'" "psql -c \"select 'drop table a'\""
               "psql -c 'drop index a'" "redis-cli get flushall" "mongosh --eval 'db.a.deleteMany({b: 1})'"
               "dropdb --help" "pg_restore -l a.dump"))

(define rails-reset
  (and (or (anywhere (regex "^db:((drop|reset|purge|setup|truncate_all|migrate:reset|seed:replant|(schema|structure):load)(:\\w+)?)$"))
           (and (anywhere "db:migrate") (anywhere "VERSION=0")))
       (not (surely (anywhere "-T" "--tasks" "-D" "--describe" "-n" "--dry-run" "-h" "--help")))))

(define django-reset (or "flush" "reset_db" "reset_schema"))

(define laravel-reset
  (regex "^(migrate:(fresh|refresh|reset)|db:wipe|doctrine:(database|schema):drop|doctrine:fixtures:load|d:[ds]:d)$"))

(define an-option (regex "^-"))

(define interpreter-switch (regex "^-[BEIOsSuw]+$"))

(define django-entry (regex "(^|/)manage\\.py$|^django$"))

(define ecto-reset (regex "^ecto\\.(drop|reset),?$"))

(define only-explains (surely (anywhere "--help" "--pretend" "--dump-sql" "--sql" "--plan" "--dry-run" "--append")))

(define-guard "database-reset" :ask
  "A framework's command that resets a database or forces a schema onto it"
  (advice "Apply only the pending migrations, or show the user their status")
  (rule "prisma"
    (cond
      ((or (positional "migrate" "reset") (and (positional "db" "push") (flag "force-reset")))
       (stop "drops the database, with all the data in it"))
      ((and (positional "db" "push") (flag "accept-data-loss"))
       (stop "drops whatever columns and tables the schema no longer has"))
      ((and (positional "migrate" "diff") (flag "shadow-database-url"))
       (stop "empties the database that is given as the shadow"))))
  (rule "drizzle-kit"
    (when (and (positional (regex "^push(:\\w+)?$")) (flag "force"))
      (stop "drops whatever columns and tables the schema no longer has")))
  (rule "supabase"
    (when (and (positional "db" "reset") (not only-explains)) (stop "drops the database, with all the data in it")))
  (rule "heroku"
    (when (or (positional "pg:reset") (positional "pg" "reset")) (stop "drops the database, with all the data in it")))
  (rule (or "rails" "rake") (when rails-reset (stop "drops the database's tables, with all the data in them")))
  (rule "ruby"
    (when (and (words (* interpreter-switch) (regex "(^|/)(rails|rake)$") (* *)) rails-reset)
      (stop "drops the database's tables, with all the data in them")))
  (rule (or "manage.py" "django-admin" "django")
    (when (and (or (words django-reset (* *)) (words "migrate" (* *) "zero" (* *))) (not only-explains))
      (stop "deletes all the data in the database's tables")))
  (rule (regex "^(python[\\d.]*|py|pypy3?)$")
    (when (and (or (words (* interpreter-switch) (? "-m") django-entry django-reset (* *))
                   (words (* interpreter-switch) (? "-m") django-entry "migrate" (* *) "zero" (* *)))
               (not only-explains))
      (stop "deletes all the data in the database's tables")))
  (rule (or "artisan" "sail" "console" "symfony")
    (when (and (words (? "php") (? (or "artisan" "art" "console")) (* an-option) laravel-reset (* *))
               (not only-explains))
      (stop "drops the database's tables, with all the data in them")))
  (rule "php"
    (when (and (words (* "-d" *) (regex "(^|/)(artisan|console)$") (* an-option) laravel-reset (* *))
               (not only-explains))
      (stop "drops the database's tables, with all the data in them")))
  (rule (or "php" "console" "symfony")
    (when (surely (and (anywhere "doctrine:schema:update" "d:s:u") (anywhere "--force" "-f")))
      (stop "drops whatever columns and tables the schema no longer has")))
  (rule "mix"
    (when (or (words ecto-reset (* *)) (words "do" (* *) ecto-reset (* *)) (words "ecto.rollback" (* *) "--all" (* *)))
      (stop "drops the database's tables, with all the data in them")))
  (rule (or "sequelize" "sequelize-cli" "typeorm" "typeorm-ts-node-commonjs" "typeorm-ts-node-esm" "mikro-orm" "knex"
            "payload" "drush")
    (when (and (or (anywhere "migrate:fresh" "migrate:reset" "sql-drop" "sql:drop" "db:drop" "db:migrate:undo:all"
                             "schema:drop" "schema:fresh" "migration:fresh")
                   (and (anywhere "migrate:rollback") (anywhere "--all")))
               (not only-explains))
      (stop "drops the database's tables, with all the data in them")))
  (rule (or "alembic" "flyway" "liquibase" "dbmate" "sqlx" "diesel" "flask" "wp" "atlas")
    (when (and (or (positional (? "db") "downgrade" "base")
                   (positional "schema" "clean")
                   (positional "site" "empty")
                   (positional (or "clean" "dropAll" "drop-all" "drop"))
                   (positional (or "database" "db") (or "drop" "reset")))
               (not only-explains))
      (stop "drops the database's tables, with all the data in them")))
  (rule (or "migrate" "goose")
    (when (and (surely (or (anywhere "drop" "reset")
                           (and (anywhere "down") (anywhere "-all"))
                           (words (* *) "down-to" "0")))
               (not only-explains))
      (stop "drops the database's tables, with all the data in them")))
  (rule (or "mvn" "mvnw" "gradle" "gradlew")
    (when (surely (anywhere (regex "(?i)(^|:)(flyway:?clean|(liquibase:?)?dropAll)$")))
      (stop "drops the database's tables, with all the data in them")))
  (rule (or "node" "cargo")
    (when (and (surely (or (words (regex "^(\\./)?ace(\\.js)?$")
                                  (regex "^(migration:(fresh|refresh|reset)|db:(wipe|truncate))$")
                                  (* *))
                           (words "sqlx" (or "database" "db") (or "drop" "reset") (* *))))
               (not only-explains))
      (stop "drops the database's tables, with all the data in them")))
  (rule (or "dotnet" "dotnet-ef")
    (when (and (or (words (? "ef") "database" "drop" (* *)) (words (? "ef") "database" "update" "0" (* *)))
               (not only-explains))
      (stop "drops the database, with all the data in it")))
  (check :ask "prisma migrate reset -f" "prisma migrate diff --shadow-database-url \"$DATABASE_URL\""
              "npx prisma@latest migrate reset" "node_modules/.bin/prisma db push --force-reset"
              "pnpm exec prisma db push --accept-data-loss" "bunx drizzle-kit push --config a.ts --force"
              "npx supabase db reset" "rails db:drop" "bin/rails db:create db:reset" "bundle exec rake db:schema:load"
              "ruby bin/rails db:migrate:reset" "python manage.py flush --noinput" "./manage.py flush"
              "python3.12 -u src/manage.py migrate shop zero" "python -m django flush"
              "uv run python manage.py reset_db" "php artisan migrate:fresh --seed" "./artisan db:wipe"
              "vendor/bin/sail artisan migrate:refresh" "php bin/console doctrine:database:drop --force"
              "mix ecto.reset" "mix do ecto.drop, ecto.create" "npx sequelize-cli db:drop" "npx typeorm schema:drop"
              "npx knex migrate:rollback --all" "alembic downgrade base" "sqlx database reset" "dotnet ef database drop"
              "heroku run rails db:reset" "heroku pg:reset" "docker compose run --rm web python manage.py flush"
              "rails db:drop \"$MORE\"" "php artisan migrate:fresh \"$MORE\"" "rails db:migrate VERSION=0"
              "flask db downgrade base" "symfony console doctrine:fixtures:load" "node ace migration:fresh"
              "wp db reset --yes" "drush sql-drop" "dotnet ef database update 0" "migrate -path a drop -f"
              "goose postgres a reset" "atlas schema clean" "mvn flyway:clean" "./gradlew flywayClean"
              "cargo sqlx database drop" "npx payload migrate:fresh" "php bin/console doctrine:schema:update --force"
         :pass "php bin/console doctrine:fixtures:load --append" "flask db upgrade" "mvn clean" "goose up"
               "dotnet ef database update" "prisma migrate dev" "prisma db push" "prisma migrate reset --help"
               "drizzle-kit push" "supabase db diff" "rails db:migrate" "rake -T db:drop" "rails db:test:prepare"
               "python manage.py migrate" "python manage.py sqlflush" "python manage.py flush --help"
               "python manage.py test flush" "php artisan migrate" "php artisan migrate:reset --pretend"
               "mix ecto.migrate" "npx knex migrate:rollback" "alembic downgrade base --sql"
               "dotnet ef database drop --dry-run"))
