; Database clients and migration tools. A query is approved only if it just reads, and only on this machine.

(pack "databases" "Queries that only read a local database, and checking a schema")

(define local-database-host (regex "^(localhost|127\\.0\\.0\\.1|::1|/[\\w/.-]+)$"))

; A database's name may be a whole connection string.
(define local-database
  (regex "^([\\w.-]+|(postgres|postgresql|redis)://([^@/?,\\s]*@)?(localhost|127\\.0\\.0\\.1)?(:\\d+)?(/[\\w.-]*)?(\\?sslmode=\\w+)?)$"))

(env (or "PGPASSWORD" "MYSQL_PWD" "REDISCLI_AUTH" "PGCONNECT_TIMEOUT") (approve :read))

(env (or "PGUSER" "PGDATABASE" "PGPORT") (approve :read (value (regex "^[\\w.-]+$"))))

(env "PGHOST" (approve :read (value local-database-host)))

; Each piece of SQL is read by itself. If they were joined, one could open a comment that hides the next.
(fragment sql-input
  (code "sql" (matching * #sql) :query :each)
  (code "sql" #file :file :query)
  (unless (bound? (all #sql #file #no-input)) (code "sql" "-" :file :query)))

(fragment postgres-connection
  (options "-h,--host=#host -p,--port= -U,--username= -d,--dbname=#database -w,--no-password"))

(define local-connection (and (every? #host local-database-host) (every? #database local-database)))

(parser "psql"
  (help "-V" "-?")
  (use postgres-connection sql-input)
  (options "-c,--command=#sql -f,--file=#file -l,--list#no-input -V,--version#no-input -v,--set,--variable=#variables"
           "-A,--no-align -t,--tuples-only -x,--expanded -q,--quiet -X,--no-psqlrc -a,--echo-all -b,--echo-errors"
           "-e,--echo-queries -E,--echo-hidden -H,--html --csv -F,--field-separator= -R,--record-separator= -P,--pset="
           "-z,--field-separator-zero -0,--record-separator-zero -1,--single-transaction -n,--no-readline"
           "-o,--output=#out -L,--log-file=#log")
  (positional #database * ?)
  (positional * ?)
  (writes (matching (not (regex "^\\|")) #out) #log)
  (runs-shell (capture "(?s)^\\|(.*)" #out))
  (approve :read local-connection (every? #variables (regex "^ON_ERROR_STOP=\\w+$")) (every? #out (not (regex "^\\|"))))
  (check :read "psql -h localhost -U app -d shop -c 'select count(*) from orders'" "psql -l" "psql shop -Atc '\\dt'"
               "PGPASSWORD=a psql postgres://app@localhost:5432/shop -c 'select 1'" "echo 'select 1' | psql shop"
               "psql shop <<'SQL'\nselect 1;\nSQL"
         :unmatched "psql -c 'update a set b = 1'" "psql -c 'select 1' -c 'insert into a values (1)'"
                    "psql -c '\\! frobnicate'" "psql -h example.com -c 'select 1'"
                    "psql 'host=example.com' -c 'select 1'" "PGHOST=example.com psql -c 'select 1'"
                    "psql 'postgres://localhost/a?host=example.com' -c 'select 1'"
                    "psql \"$DATABASE_URL\" -c 'select 1'" "psql -f missing.sql" "psql -o '|ls' -c 'select 1'"
                    "psql -o ~/a -c 'select 1'" "psql -v a=b -c 'select 1'" "frobnicate | psql"
                    "psql -c 'select * from pg_shadow'"))

(parser "pg_isready"
  (use postgres-connection)
  (options "-q,--quiet -t,--timeout=")
  (approve :read local-connection)
  (check :read "pg_isready -h localhost -p 5432"
         :unmatched "pg_isready -h example.com"))

(parser (or "pg_dump" "pg_dumpall")
  (help "-V")
  (use postgres-connection)
  (options "-s,--schema-only -t,--table= -n,--schema= -O,--no-owner -x,--no-privileges -f,--file=#out")
  (positional #database * ?)
  (writes #out)
  (when (program "pg_dumpall") (prints (unknown :secret)))
  (approve :read (program "pg_dump") (flag "s") local-connection)
  (check :read "pg_dump -s -t orders shop"
         :unmatched "pg_dump shop" "pg_dumpall -s" "pg_dump -s -f ~/a shop"))

(fragment mysql-connection
  (options "-h,--host=#host -P,--port= -u,--user= -p,--password[=] -S,--socket= --protocol= --connect-timeout= -s,--silent"))

(parser (or "mysql" "mariadb")
  (help "-V")
  (use mysql-connection)
  (options "-e,--execute=#sql -D,--database= -B,--batch -N,--skip-column-names -t,--table -E,--vertical -r,--raw -H,--html"
           "-X,--xml -A,--no-auto-rehash -v,--verbose -n,--unbuffered -q,--quick --default-character-set= -V,--version#no-input")
  (risky-options "--init-command=#first --tee=#out --pager[=#pager]")
  (positional * ?)
  (use sql-input)
  (code "sql" #first :query :each)
  (writes #out :append)
  (runs-shell #pager)
  ; Several -e are joined into one statement.
  (approve :read local-connection (not (bound? (but-first #sql))))
  (check :read "mysql -uroot -psecret shop -e 'show tables'" "mysql -vvv -e 'select 1'"
               "mariadb -h 127.0.0.1 -Ne 'select 1'"
         :unmatched "mysql -e 'update a set b = 1'" "mysql -h example.com -e 'select 1'" "mysql --print-defaults"
                    "mysql -e 'select sleep' -e '(select 1)'" "mysql --pager=ls -e 'select 1'" "mysql -e 'system ls'"))

(parser (or "mysqladmin" "mariadb-admin")
  (use mysql-connection)
  (operands #commands)
  (approve :read local-connection
           (bound? #commands)
           (every? #commands (or "ping" "status" "version" "extended-status")))
  (check :read "mysqladmin ping -h localhost"
         :unmatched "mysqladmin ping shutdown" "mysqladmin password a"))

(parser (or "sqlite3" "duckdb")
  (help "-help" "-version")
  (style single-dash-long)
  (options "-header -noheader -column -csv -json -line -list -box -table -markdown -html -ascii -quote -tabs -bail -batch"
           "-echo -readonly -safe -nofollow -separator= -newline= -nullvalue= -version#no-input -no-stdin#no-input"
           "-cmd=#first -init=#start -c,-s=#sql -f=#file")
  (positional #database * ?)
  (operands #sql)
  (use sql-input)
  (code "sql" #first :query :each)
  (code "sql" #start :file :query)
  (reads (matching (not (or "" ":memory:")) #database))
  (unless (flag "readonly") (creates (matching (and (not (or "" ":memory:")) (in :missing)) #database)))
  ; A name with a scheme is a URI with settings of its own, or a service, and DuckDB expands globs and tildes.
  (approve :read
           (every? #database (or ":memory:" (not (regex "[:*?]|^~"))))
           (or (program "duckdb") (not (flag "c" "f"))))
  (check :read "sqlite3 data/app.db .tables" "sqlite3 -header -column data/app.db 'select * from a limit 5'"
               "sqlite3 -version" "duckdb -c 'select 1'" "sqlite3 :memory: 'select 1'"
               "echo .schema | sqlite3 data/app.db"
         :work "sqlite3 new.db .tables"
         :unmatched "sqlite3 data/app.db 'select 1; update a set b = 0'" "sqlite3 data/app.db '.shell frobnicate'"
                    "sqlite3 data/app.db 'select 1 /*' 'update a set b = 0 --*/'"
                    "sqlite3 -cmd '.load a' data/app.db .tables" "sqlite3 data/app.db -A -x" "duckdb md:a -c 'select 1'"
                    "duckdb -c \"select * from 'https://example.com/a.csv'\"" "sqlite3 ~/Library/Cookies/a.db .tables"
                    "sqlite3 ~/new.db .tables"))

(parser "clickhouse-client"
  (options "-h,--host=#host --port= -u,--user= -d,--database= -f,--format= -q,--query=#sql --queries-file=#file")
  (use sql-input)
  (approve :read local-connection)
  (check :read "clickhouse-client -q 'select 1'"
         :unmatched "clickhouse-client -h example.com -q 'select 1'"))

; These clients are never approved. They have parsers so that the guards see their SQL.
(parser (or "sqlcmd" "cockroach" "cqlsh" "clickhouse" "usql" "pgcli" "mycli" "litecli" "snowsql" "trino")
  (risky-options "-Q,-q,--query=#sql -e,--execute=#sql -c,--command=#sql -i,-f,--file=#file")
  (operands)
  (use sql-input)
  (check :unmatched "sqlcmd -Q 'select 1'"
         :stop "echo 'drop table a' | cqlsh"))

(parser "turso"
  (operands #words)
  (when (positional "db" "shell") (code "sql" (last #words) :query))
  (when (or (positional "auth" "token") (positional "db" "tokens" "create")) (prints (unknown :credential)))
  (approve :read (exact (or "db" "group" "org") "list"))
  (check :read "turso db list"
         :unmatched "turso db shell a 'select 1'"))

(parser (or "redis-cli" "valkey-cli" "keydb-cli")
  (help "-v")
  (flags posix)
  (options "-h=#host -p= -s= -a,--pass= --user= -n= -u=#database -c -2 -3 --raw --no-raw --csv --json --no-auth-warning"
           "--scan --pattern= --count= --bigkeys --memkeys")
  (risky-options "-r= -i= -x --pipe --eval= --rdb=#out --tls --cacert= --cert= --key= --cluster=")
  (operands #words)
  (writes #out)
  (when (positional (regex "(?i)^(config|acl)$")) (prints (unknown :secret)))
  (approve :read local-connection
           (every? #database (regex "^redis://"))
           (or (and (flag "scan" "bigkeys" "memkeys") (not (bound? #words)))
               (positional (regex "(?i)^(ping|info|dbsize|time|role|keys|scan|type|exists|p?ttl|get|mget|strlen|getrange|h(get|mget|getall|keys|vals|len|exists|scan)|l(range|len|index)|s(members|card|ismember|scan)|z(range|revrange|rangebyscore|card|count|score|rank|scan)|x(len|range|revrange|info|pending)|json\\.get)$"))
               (positional (regex "(?i)^(client|memory|slowlog|cluster)$")
                           (regex "(?i)^(list|usage|stats|len|info|nodes)$"))))
  (check :read "redis-cli ping" "redis-cli -p 6380 -n 1 LRANGE jobs 0 -1" "redis-cli --scan --pattern 'a:*'"
               "redis-cli client list"
         :unmatched "redis-cli set a b" "redis-cli getdel a" "redis-cli config get requirepass"
                    "redis-cli -h example.com ping" "redis-cli --eval a.lua" "redis-cli client kill a"
                    "echo 'set a b' | redis-cli" "redis-cli -n get set a b"))

; Its scripts are JavaScript, so only a lookup whose arguments are plain literals is approved.
(define mongo-lookup
  (and (regex "^(show (dbs|databases|collections)|db\\.(getCollectionNames|getName|stats|version)\\(\\)|db\\.(runCommand|adminCommand)\\((\\{ ?ping: ?1 ?\\}|['\"]ping['\"])\\)(\\.ok)?|db\\.\\w+(\\.(find|findOne|countDocuments|estimatedDocumentCount|distinct|getIndexes|limit|skip|sort|count|toArray|pretty)\\(([ {}\\[\\],\\d-]|\\$?[A-Za-z_]\\w* ?:|(\"[^\"\\\\]*\"|'[^'\\\\]*')( ?:)?|(true|false|null)\\b)*\\))+);?$")
       (not (regex "\\$(where|function|accumulator)"))))

(parser (or "mongosh" "mongo")
  (options "--eval=#script --quiet --norc --json[=] --host=#host --port= -u,--username= -p,--password= --authenticationDatabase=")
  (risky-options "-f,--file=#files")
  (positional #database * ?)
  (operands #files)
  (runs-file #files)
  (approve :read
           (bound? #script)
           (every? #script mongo-lookup)
           (not (bound? #files))
           (every? #host local-database-host)
           (every? #database
                   (regex "^([\\w-]+|mongodb://([^@/?,]*@)?(localhost|127\\.0\\.0\\.1)(:\\d+)?(/[\\w-]*)?)$")))
  (check :read "mongosh shop --quiet --eval 'db.orders.find({paid: true, total: {$gt: 5}}).limit(5)'"
               "mongosh --eval 'show dbs'"
         :unmatched "mongosh --eval 'db.a.insertOne({})'" "mongosh --eval 'db.a.find({b: process.env})'"
                    "mongosh shop a.js" "mongosh --eval 'db.a.find(db.a.insertOne({}))'"
                    "mongosh example.com/a --eval 'show dbs'" "mongosh"))

; These tools run the project's configuration as code, so even their queries count as work.
(parser "prisma"
  (help "-h" "-v")
  (options "--schema=#settings --config=#settings -v,--version")
  (approve :read (flag "v"))
  (subcommand "version" (options "--json") (approve :read))
  (subcommand (or "validate" "generate")
    (options "--no-engine --no-hints --generator=")
    (approve :work (every? #settings in-the-project)))
  (subcommand "format"
    (options "--check")
    (when (every? #settings in-the-project) (if (flag "check") (approve :work) (approve :edit))))
  (subcommand "migrate"
    (subcommand "status" (approve :work (every? #settings in-the-project)))
    (subcommand (or "dev" "deploy" "reset" "diff" "resolve") (operands)))
  (subcommand "db"
    (subcommand "execute" (options "--file=#file --stdin --url=") (use sql-input))
    (subcommand (or "push" "pull" "seed") (operands)))
  (check :work "prisma generate" "prisma validate --schema docs/a.prisma" "prisma migrate status"
               "prisma format --check"
         :edit "prisma format"
         :unmatched "prisma migrate dev" "prisma migrate deploy" "prisma db push" "prisma generate --config /tmp/a.ts"
                    "prisma studio"))

(parser "drizzle-kit"
  (options "--config=#settings")
  (subcommand "check" (approve :work (every? #settings in-the-project)))
  (subcommand "generate"
    (options "--name=#name --custom")
    (changes-tree)
    (approve :edit (every? #settings in-the-project) (every? #name (regex "^[\\w-]+$"))))
  (subcommand (or "push" "migrate" "drop" "pull") (operands))
  (check :work "drizzle-kit check"
         :edit "drizzle-kit generate --name a"
         :unmatched "drizzle-kit push" "drizzle-kit migrate"))

(parser "supabase"
  (use help-command)
  (options "--local --linked --project-ref= --project-id= -s,--schema= --lang= -o,--output=")
  (risky-options "--db-url= --workdir= --debug --no-backup --dry-run")
  (operands)
  (when (positional "db" "query") (code "sql" (last (operands)) :query))
  (when (or (positional "status") (positional "projects" "api-keys") (positional "branches" "get"))
    (prints (unknown :secret)))
  (approve :read (exact (or "projects" "orgs" "functions" "migration" "migrations" "branches" "secrets") "list"))
  (approve :work (or (exact "gen" "types" (? "typescript")) (exact "db" "lint")))
  (check :read "supabase migration list --local"
         :work "supabase gen types typescript --local"
         :unmatched "supabase status" "supabase db push" "supabase projects api-keys"
                    "supabase migration list --db-url postgres://a"))
