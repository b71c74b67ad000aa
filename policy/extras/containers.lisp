; The extra `containers`. What runs in a container is judged too, and only reading is approved there.

(define mountable (and (regex "^[^~$]*$") (in :project) (not (in :secret :protected)) (not (regex "\\.sock(et)?$"))))

(define volume-name (regex "^\\w[\\w.-]*$"))

(define own-image (regex "^\\w[\\w./:@-]*$"))

(define plain-network (regex "^(?!host$)\\w[\\w.-]*$"))

; Another machine's engine would mount that machine's folders.
(define local-engine
  (and (every? (variable (all "DOCKER_HOST" "CONTAINER_HOST")) (regex "^unix://"))
       (every? (variable "DOCKER_CONTEXT") (regex "^(default|desktop-linux|colima|orbstack|rancher-desktop|rootless)$"))
       (every? (capture "\"currentContext\": *\"([^\"]*)"
                        (lines-of (text (or (variable "HOME") (unknown)) "/.docker/config.json")))
               (regex "^(default|desktop-linux|colima|orbstack|rancher-desktop|rootless|)$"))))

(fragment acts-on-containers
  (operands #names)
  (approve :edit local-engine (every? #names (and volume-name (not harmful-name)))))

(fragment builds-image
  (options "-t,--tag= -f,--file=#files --target= --build-arg=#settings --no-cache --pull -q,--quiet --progress= --platform= --label= --load --rm")
  (positional #files *)
  (approve :edit local-engine (every? #files (and mountable literal-path)) (every? #settings (regex "^\\w+="))))

(fragment starts-container
  (flags posix)
  (options "-d,--detach -i,--interactive -t,--tty -T --rm --init --read-only -q,--quiet --name= -p,--publish= -P --expose= -u,--user="
           "-w,--workdir= -e,--env=#settings --env-file=#env -v,--volume=#mounts --tmpfs= --network,--net=#networks --entrypoint="
           "-h,--hostname= -l,--label= -m,--memory= --cpus= --shm-size= --platform= --pull= --cap-drop= --no-deps --build"
           "--service-ports --health-interval= --health-retries=")
  (positional #image own-image)
  (rest #cmd))

(define plain-container
  (and (bound? #image)
       ; The image's own command may be a shell, which would run its input.
       (or (bound? #cmd) (not (flag "i")))
       (every? #settings (and (regex "^\\w+=") (not remote-address)))
       (every? #env js-env-file)
       (every? #networks plain-network)
       (every? #mounts (regex "^[^:]+(:/[^:]*(:(ro|rw|cached|delegated))?)?$"))
       (every? (capture "^([^:]+):" #mounts) (or volume-name (and (regex "^[./]") mountable)))))

(define compose-files
  (or #compose-files
      (matching (not (in :missing)) (text (all "compose" "docker-compose") (all "" ".override") (all ".yaml" ".yml")))))

(define compose-settings (yaml-of compose-files))

; Every setting that a Compose file may have, as path=value. So none gives a privilege, a namespace or a device.
(define plain-compose-setting
  (or (regex "^(version|name|x-[^/=]*)[/=]|^(services|volumes|networks)(/[^/=]+)?=(null|~)?$")
      (regex "^services/[^/]+/(image|container_name|hostname|command|entrypoint|working_dir|user|restart|init|tty|stdin_open|platform|pull_policy|read_only|x-[^/=]*)[/=]")
      (regex "^services/[^/]+/(environment|env_file|ports|expose|depends_on|links|healthcheck|labels|profiles|networks|extra_hosts|dns|tmpfs|cap_drop|ulimits|logging)[/=]")
      (regex "^services/[^/]+/(mem_limit|mem_reservation|cpus|shm_size|stop_signal|stop_grace_period|deploy/(replicas|restart_policy|resources/\\w+/(cpus|memory|pids)))[/=]")
      (regex "^services/[^/]+/(build=|build/(context|dockerfile|target|args|tags|labels|platforms|no_cache)[/=]|security_opt/\\d+=no-new-privileges)")
      (regex "^services/[^/]+/volumes(=$|/\\d+=[^:$]+(:/[^:]*(:(ro|rw|cached|delegated))?)?$|/\\d+/(type=(bind|volume|tmpfs)$|(source|target|read_only|consistency)=))")
      (regex "^services/[^/]+/(privileged=false|network_mode=(bridge|none))$|^volumes/[^/]+/(driver=local$|labels/|name=)")
      (regex "^networks/(?!host/)[^/]+/(driver=bridge$|(internal|labels|ipam)[/=]|name=(?!host$)[\\w.-]+$)")))

(define compose-paths
  (all (matching (not volume-name) (capture "^services/[^/]+/volumes/\\d+=([^:]+):" compose-settings))
       (capture "^services/[^/]+/volumes/\\d+/source=(.*)" compose-settings)
       (capture "^services/[^/]+/build(?:/context)?=(.*)" compose-settings)))

; Its paths start from the first file's folder.
(define compose-targets
  (all (matching (regex "^[/~]") compose-paths)
       (text (folder-of (first compose-files)) "/" (matching (not (regex "^[/~]")) compose-paths))))

(define plain-compose
  (and local-engine
       (bound? compose-files)
       (every? compose-files (and own-path (not (in :missing)) (regex "\\.ya?ml$")))
       (every? (all compose-files #labels) (not harmful-name))
       ; These choose other files.
       (not (bound? (variable (all "COMPOSE_FILE" "COMPOSE_ENV_FILES"))))
       (not (some? (lines-of (all ".env" (text (folder-of (first compose-files)) "/.env")))
                   (regex "^\\s*(export +)?(COMPOSE_(FILE|ENV)|DOCKER_)")))
       (some? compose-settings (regex "^services/"))
       (every? compose-settings plain-compose-setting)
       (every? compose-paths (not (regex "[:@]")))
       (every? compose-targets mountable)
       (every? (capture "^services/[^/]+/(?:env_file(?:/\\d+(?:/path)?)?|build/dockerfile)=(.*)" compose-settings)
               (and (regex "^[\\w.][\\w./-]*$") (not (regex "\\.\\./\\.\\.")) (not harmful-name)))
       (every? (text (folder-of (first compose-files))
                     "/"
                     (capture "^services/[^/]+/env_file(?:/\\d+(?:/path)?)?=(.*)" compose-settings))
               (in :project))))

(fragment composes
  (flags posix)
  (options "-f,--file=#compose-files --profile=#labels --ansi= --progress=")
  (subcommand (or "up" "build" "pull" "create" "start" "stop" "restart" "down")
    (options "-d,--detach --build --no-build --wait --wait-timeout= --no-deps --no-recreate --force-recreate --remove-orphans --no-cache"
             "--pull[=] -q,--quiet --quiet-pull --no-color -t,--timeout= --abort-on-container-exit --exit-code-from= --progress=")
    (operands #labels)
    (approve :edit plain-compose))
  (subcommand "run"
    (use starts-container)
    (approve :edit plain-container plain-compose (not (bound? #mounts)) (or (bound? #cmd) (not (piped?)))))
  (subcommand "exec"
    (flags posix)
    (options "-T -i,--interactive -t,--tty -w,--workdir= -u,--user=")
    (positional #labels volume-name)
    (rest)
    (approve :edit plain-compose)))

(define-extra "containers"
  "Building, running, starting and stopping containers with no privilege and no outside mount"
  (parser (or "docker" "podman")
    (flags posix)
    (subcommand "build" (use builds-image))
    (subcommand (or "buildx" "image") (subcommand "build" (use builds-image)))
    (subcommand (or "run" "create") (use starts-container) (approve :edit local-engine plain-container))
    (subcommand "pull" (options "-q,--quiet --platform=") (positional own-image) (approve :edit local-engine))
    (subcommand (or "start" "stop" "restart") (options "-t,--time,--timeout=") (use acts-on-containers))
    (subcommand "compose" (use composes)))
  (parser (or "docker-compose" "podman-compose") (use composes))
  (check :extra "docker build -t shop ." "docker buildx build -f docs/Dockerfile --build-arg A=1 src"
                "docker pull postgres:16"
                "docker run -d --name db -p 5432:5432 -e POSTGRES_DB=shop -v data:/var/lib/data postgres:16"
                "docker run --rm -v \"$PWD\":/app:ro -w /app alpine ls" "podman stop db cache" "docker restart db"
         :unmatched "docker run --privileged alpine" "docker run --cap-add SYS_ADMIN alpine"
                    "docker run --pid host alpine" "docker run --network host alpine"
                    "docker run --net=container:db alpine" "docker run --device /dev/sda alpine"
                    "docker run -v /:/host alpine" "docker run -v ~/Documents:/a alpine"
                    "docker run -v ./documents:/a alpine" "docker run -v ..:/a alpine"
                    "docker run -v ./a.sock:/a.sock alpine" "docker run -v ./.git:/a alpine"
                    "docker run --mount type=bind,src=/,dst=/a alpine" "docker run --volumes-from db alpine"
                    "docker run -v \"$DIR\":/a alpine" "docker run -e API_TOKEN alpine" "docker run alpine frobnicate"
                    "docker run --security-opt seccomp=unconfined alpine" "docker build ~/Documents"
                    "docker build --push ." "docker build https://example.com/a.git" "docker build --ssh default ."
                    "docker build -o ~/a ." "docker --context other stop db" "docker stop $(docker ps -q)"
                    "docker stop shop-prod" "docker rm db" "echo a | docker run -i alpine" "docker push shop"
                    "docker exec db ls" "docker compose up" "docker compose -f /tmp/a.yml up"
         (with-env ["DOCKER_HOST"] :unmatched "docker build .")
         :stop "docker compose down -v"))
