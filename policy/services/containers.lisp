; Docker, its look-alikes, and Compose.

(pack "containers" "Listing containers, images and volumes, and reading logs")

; Programs written in Go take `--flag=false`, so a flag that is there may be off.
(define flag-switched-off (anywhere (regex "(?i)^-[\\w-]+=(false|f|0|none|unchanged)$")))

; A template that picks only fields with no secrets. In full, `inspect` shows the environment and the command line.
(define harmless-inspect-format
  (and (regex "\\{\\{")
       (regex "^(?:[^{]|\\{\\{-? *(?:end|println|(?:json |range |len )?\\.(?:Id|ID|Name|Image|Created|State|RestartCount|NetworkSettings|IPAddress|Gateway|Mounts|Mountpoint|Driver|Source|Destination|RepoTags|RepoDigests|Size|Architecture|Os|Config\\.(?:Image|User|WorkingDir|ExposedPorts)|HostConfig\\.(?:PortBindings|RestartPolicy|NetworkMode|Memory))(?:\\.\\w+)*) *-?\\}\\})*$")))

; A name with a host in it would be sent to that host, so only the public registries are asked.
(define public-image
  (regex "^((docker\\.io|ghcr\\.io|quay\\.io|gcr\\.io|registry\\.k8s\\.io|mcr\\.microsoft\\.com|public\\.ecr\\.aws)/[\\w./-]+|(?!localhost/)[a-z\\d_-]+/[\\w./-]+|\\w[\\w.-]*)(:[\\w.-]+)?(@sha256:\\w+)?$"))

(fragment asks-registry (positional #image *) (approve :read (every? #image public-image)))

(fragment container-listing
  (options "-a,--all -q,--quiet -f,--filter= --format= --no-trunc -s,--size -n,--last= -l,--latest --digests --tree --noheading")
  (operands)
  (approve :read))

; The ids are not known. The text before them tells the guard every-container that no filter narrows them.
(fragment prints-every-container (prints (text "every-container:" (unknown :name))))

(fragment container-ps
  (use container-listing)
  (when (surely (and (if (flag "format") (parameter "format" (or "{{.ID}}" "{{.Names}}")) (flag "q"))
                     (not (flag "filter" "last" "latest"))))
    (use prints-every-container))
  (when (surely (not (flag "q" "format" "filter" "last" "latest"))) (prints (text "every-container:table:" (unknown)))))

; For filters that leave out no row of that table but its heading. Its first and last columns hold ids and names.
(define given-container-table (and (piped?) (not (bound? #files)) (some? (input) (regex "^every-container:table:"))))

(fragment keeps-container-rows (when (surely given-container-table) (prints (text "every-container:table:" (unknown)))))

(fragment cuts-container-rows (when (surely given-container-table) (prints (text "every-container:" (unknown)))))

(fragment picks-container-names (when (surely given-container-table) (use prints-every-container)))

(fragment container-logs
  (options "-f,--follow -n,--tail= --since= --until= -t,--timestamps --no-color --no-log-prefix --index=")
  (operands)
  (approve :read))

(fragment container-stats (options "-a,--all --format= --no-stream --no-trunc") (operands) (approve :read))

(fragment container-events (options "-f,--filter= --format= --since= --until=") (approve :read))

(fragment container-inspect
  (options "-f,--format=#format -s,--size --type=")
  (operands)
  (if (matches? #format harmless-inspect-format) (approve :read) (prints (unknown :secret))))

(fragment container-exec
  (flags posix)
  (options "-d,--detach -i,--interactive -t,--tty -T,--no-TTY,--no-tty --privileged -u,--user= -w,--workdir=#folder"
           "-e,--env= --env-file= --detach-keys= --index= --dry-run")
  (positional #container *)
  (rest #cmd)
  (fact :container/name #container)
  (runs #cmd :container :in #folder))

(fragment container-run
  (flags posix)
  (options "-d,--detach -i,--interactive -t,--tty -T,--no-TTY,--no-tty --rm --init --privileged --read-only -q,--quiet"
           "-P,--publish-all --service-ports --no-deps --build --remove-orphans --use-aliases --quiet-pull --no-healthcheck"
           "-u,--user= -w,--workdir=#folder -e,--env= --env-file= -v,--volume=#mounts --mount= --tmpfs= --volumes-from= --name="
           "-p,--publish= --expose= --network,--net= --network-alias= --add-host= --dns= -h,--hostname= --link= --ip="
           "-l,--label= -m,--memory= --memory-swap= --cpus= -c,--cpu-shares= --gpus= --shm-size= --ulimit= --pids-limit="
           "--platform= --pull= --restart= --runtime= --cap-add= --cap-drop= --security-opt= --device= --group-add="
           "--pid= --ipc= --uts= --userns= --sysctl= -a,--attach= --log-driver= --log-opt= --stop-signal= --stop-timeout="
           "--health-cmd= --health-interval= --health-retries= --health-timeout= --pod= --cidfile= --entrypoint=#entry")
  (positional #container *)
  (rest #cmd)
  (fact :container/name #container)
  (runs (all (matching (not "") #entry) #cmd) :container :in #folder))

(fragment container-copy
  (options "-a,--archive -L,--follow-link -q,--quiet --all --index=")
  (positional #from *)
  (positional #to *)
  (writes (matching (not (regex "^[^/.][^/]*:")) (capture "(?s)^[~/.].*" #to))))

(fragment container-remove (options "-f,--force -l,--link -v,--volumes -a,--all -s,--stop") (operands))

(fragment compose
  (flags posix)
  (options "-f,--file=#files -p,--project-name= --profile= --project-directory= --env-file=#settings --ansi= --progress="
           "--parallel= --compatibility --all-resources --no-ansi --dry-run")
  (reads #files)
  (subcommand "ps"
    (options "-a,--all -q,--quiet --filter= --format= --no-trunc --services --status= --orphans")
    (operands)
    (use compose-reads))
  (subcommand (or "ls" "images" "top" "port" "volumes" "version" "events" "stats")
    (options "-a,--all -q,--quiet --filter= --format= --short --protocol= --index= --json --no-stream --no-trunc")
    (operands)
    (use compose-reads))
  (subcommand "logs"
    (options "-f,--follow -n,--tail= --since= --until= -t,--timestamps --no-color --no-log-prefix --index=")
    (operands)
    (use compose-reads))
  (subcommand (or "config" "convert")
    (options "-q,--quiet#names --services#names --volumes#names --profiles#names --networks#names --images#names"
             "--models#names")
    (risky-options "-o,--output=#out --format=")
    (operands)
    (writes #out)
    (if (and (bound? #names) (not flag-switched-off)) (use compose-reads) (prints (unknown :secret))))
  (subcommand "exec" (use container-exec))
  (subcommand "run" (use container-run))
  (subcommand "cp" (use container-copy))
  (subcommand "down" (options "-v,--volumes --remove-orphans --rmi= -t,--timeout= --dry-run") (operands))
  (subcommand "rm" (use container-remove) (options "--dry-run"))
  (subcommand (or "up" "build" "pull" "push" "start" "stop" "restart" "kill" "create" "watch") (operands)))

; A Compose file may be a git or registry address, and an error in an env file quotes it.
(fragment compose-reads
  (approve :read (every? #files (regex "^[^:@]*\\.ya?ml$")) (every? #settings (regex "(^|[/.])env([.-][\\w.-]+)?$"))))

(parser (or "docker" "podman" "nerdctl" "finch")
  (use help-command)
  (help (regex "^(attach|commit|import|load|logout|pause|rename|search|unpause|update|wait) (-h|--help)$")
        (regex "^(builder|buildx|compose|config|container|context|image|manifest|network|node|plugin|secret|service|stack|swarm|system|volume)( [a-z][a-z-]*)? (-h|--help)$")
        (regex "^(compose|buildx) (--version|help)$"))
  (flags posix)
  (options "-c,--context,--connection= -n,--namespace= -l,--log-level= -D,--debug -v,--version")
  (risky-options "-H,--host,--url= --config= --tls --tlsverify --tlscacert= --tlscert= --tlskey= --root= --runtime= -r,--remote")
  (approve :read (flag "v"))
  (subcommand "ps" (use container-ps))
  (subcommand "images" (use container-listing))
  ; These print the names that they are given.
  (subcommand (or "stop" "kill") (operands) (when (surely names-every-container) (use prints-every-container)))
  (subcommand "logs" (use container-logs))
  (subcommand "stats" (use container-stats))
  (subcommand "events" (use container-events))
  (subcommand "inspect" (use container-inspect))
  (subcommand (or "version" "info") (options "-f,--format=") (approve :read))
  (subcommand (or "port" "diff" "wait" "completion") (operands) (approve :read))
  (subcommand "search" (options "-f,--filter= --format= --limit= --no-trunc") (use asks-registry))
  (subcommand "manifest" (subcommand "inspect" (options "-v,--verbose") (use asks-registry)))
  (subcommand "top" (positional *) (approve :read))
  (subcommand "history" (operands) (prints (unknown :secret)))
  (subcommand "exec" (use container-exec))
  (subcommand (or "run" "create") (use container-run))
  (subcommand "cp" (use container-copy))
  (subcommand "rm" (use container-remove))
  (subcommand (or "save" "export") (options "-o,--output=#out") (operands) (writes #out))
  (subcommand (or "build" "pull" "push" "start" "restart" "rmi" "tag" "login") (operands))
  (subcommand "compose" (use compose))
  (subcommand "container"
    (subcommand (or "ls" "list" "ps") (use container-ps))
    (subcommand "logs" (use container-logs))
    (subcommand "stats" (use container-stats))
    (subcommand "inspect" (use container-inspect))
    (subcommand "top" (positional *) (approve :read))
    (subcommand (or "port" "diff" "wait") (operands) (approve :read))
    (subcommand "exec" (use container-exec))
    (subcommand (or "run" "create") (use container-run))
    (subcommand "cp" (use container-copy))
    (subcommand (or "rm" "remove") (use container-remove)))
  (subcommand "image"
    (subcommand (or "ls" "list") (use container-listing))
    (subcommand "inspect" (use container-inspect))
    (subcommand "history" (operands) (prints (unknown :secret))))
  (subcommand (or "network" "context")
    (subcommand (or "ls" "list" "show") (use container-listing))
    (subcommand "inspect" (options "-f,--format= -v,--verbose") (operands) (approve :read)))
  ; A volume's options may hold the password of a network share.
  (subcommand "volume"
    (subcommand (or "ls" "list") (use container-listing))
    (subcommand "inspect" (use container-inspect)))
  (subcommand "system"
    (subcommand (or "df" "info") (options "-v,--verbose -f,--format=") (approve :read))
    (subcommand "events" (use container-events)))
  (subcommand (or "service" "stack" "node" "plugin" "pod" "machine" "buildx" "builder" "checkpoint")
    (subcommand "imagetools" (subcommand "inspect" (options "--raw") (use asks-registry)))
    (subcommand (or "ls" "list" "ps" "services" "version" "du")
      (use container-listing)
      (options "--no-resolve --verbose"))
    (subcommand "logs" (use container-logs))
    (subcommand "inspect" (operands) (prints (unknown :secret))))
  (subcommand (or "secret" "config")
    (subcommand (or "ls" "list")
      (options "-q,--quiet -f,--filter= --format=#format")
      (approve :read (every? #format (or "json" "{{.Name}}" "{{.ID}}"))))
    (subcommand "inspect" (operands) (prints (unknown :secret))))
  (subcommand "swarm" (subcommand (or "join-token" "unlock-key") (operands) (prints (unknown :secret))))
  (check :read "docker ps -a --format '{{.Names}}'" "docker logs --tail 50 -f api" "docker images" "docker info"
               "docker -v" "podman container ls" "docker container top db" "nerdctl -n k8s.io image ls"
               "docker volume ls -q" "docker network inspect bridge" "docker volume inspect -f '{{.Mountpoint}}' a"
               "docker inspect -f '{{.State.Health.Status}}' db" "docker system df" "docker stats --no-stream"
               "docker run --help"
               "docker inspect --format '{{range .NetworkSettings.Networks}}{{.IPAddress}} {{end}}' db"
               "docker compose -f compose.dev.yml --profile dev logs --tail=20 api" "docker compose ps"
               "docker compose config -q" "docker compose --env-file .env.test config --services"
         :unmatched "docker inspect db" "docker inspect -f '{{json .Config}}' db" "docker inspect -f json db"
                    "docker history app" "docker inspect -f '{{.Id}}{{json .}}' db"
                    "docker inspect -f '{{.Id}}' -f '{{.Config.Env}}' db" "docker logs --details a"
                    "docker compose config" "docker compose config --services=false" "docker compose config -q -o a.yml"
                    "docker top a e" "docker -H ssh://example.com ps" "docker --config . ps"
                    "docker compose -f oci://example.com/a.yml ps" "docker exec db ls"
                    "docker run --rm -v /:/host alpine ls /host" "docker compose exec -T db ls" "docker compose up -d"
                    "docker build ." "docker rm db" "docker image prune" "docker context use a"
                    "docker swarm join-token worker" "docker --context ps stop db" "docker run alpine --help"
                    "docker -v stop db")
  (check :read "docker image prune --help" "docker help run"
         :unmatched "docker run alpine -h" "docker container run alpine --help" "docker compose exec db -h")
  (check :read "docker search --limit 5 redis" "docker manifest inspect -v ghcr.io/a/b:1"
               "docker buildx imagetools inspect node:20"
         :unmatched "docker manifest inspect example.com/a" "docker search example.com:5000/a"
                    "docker manifest inspect Host/a" "docker manifest push a"))

(parser (or "docker-compose" "podman-compose")
  (use help-command)
  (help "-v")
  (use compose)
  (check :read "docker-compose -f a.yml ps" "docker-compose logs -f api"
         :unmatched "docker-compose config" "docker-compose down" "docker-compose run --rm api ls"
                    "docker-compose -p ps up"))

(parser (or "colima" "limactl" "orbctl")
  (use help-command)
  (subcommand (or "status" "list" "ls" "version") (options "-p,--profile= -q,--quiet") (operands) (approve :read))
  (check :read "colima status" "limactl list"
         :unmatched "colima start" "limactl shell default ls"))

(parser "hadolint"
  (help "-h" "-v")
  (options "-f,--format= -t,--failure-threshold= --ignore= --no-fail --no-color -V,--verbose -c,--config=#files")
  (operands #files)
  (reads #files)
  (approve :read)
  (check :read "hadolint Dockerfile"
         :unmatched "hadolint -o ~/a Dockerfile"))
