; Guards for containers and what they store.

; The option is certainly there and switched on. An unknown word never counts as a dry run.
(define dry-run (and (surely (flag "dry-run" "dryrun" "preview-only" "help")) (not (surely flag-switched-off))))

(define-guard "container-volumes" :ask
  "Removing container volumes"
  (advice "Stop or remove the containers and keep their volumes")
  (swap "-v --volumes")
  (rule (or "docker" "podman" "nerdctl" "finch")
    (unless dry-run
      (cond
        ((positional "volume" (or "rm" "remove" "prune")) (stop "deletes volumes, and the databases and files in them"))
        ((and (positional "system" "prune") (flag "volumes")) (stop "deletes every volume that no container is using"))
        ((or (positional (or "system" "machine") "reset") (positional "machine" "rm"))
         (stop "deletes every container, image and volume"))
        ((and (or (positional "compose" (or "down" "rm")) (positional (? "container") (or "rm" "remove")))
              (flag "v" "volumes"))
         (stop "deletes the containers' volumes, and the databases and files in them")))))
  (rule (or "docker-compose" "podman-compose" "sail")
    (when (and (positional (or "down" "rm")) (flag "v" "volumes") (not dry-run))
      (stop "deletes the containers' volumes, and the databases and files in them")))
  (rule (or "colima" "limactl" "orbctl")
    (when (positional (or "delete" "factory-reset" "reset"))
      (stop "deletes the virtual machine, with every volume in it")))
  (rule (or "ddev" "lando" "wp-env")
    (when (and (positional (or "delete" "destroy")) (not dry-run)) (stop "deletes the volumes of the local database")))
  (rule "supabase"
    (when (and (positional "stop") (flag "no-backup")) (stop "deletes the volumes of the local database")))
  (check :ask "docker compose down -v" "docker compose -f a.yml down --volumes --remove-orphans"
              "docker-compose down -v" "docker volume rm data" "docker volume rm $(docker volume ls -q)"
              "podman volume prune --force" "docker rm -fv db" "docker system prune -af --volumes" "podman system reset"
              "sudo docker --context a compose rm -sv" "colima delete" "docker compose --dry-run=false down -v"
              "supabase stop --no-backup" "vendor/bin/sail down -v" "ddev delete -Oy" "podman machine rm -f"
              "docker compose down -v \"$SERVICE\""
         :pass "docker compose down" "docker compose --dry-run down -v" "docker volume ls" "docker system prune -f"
               "docker rm -f db" "docker run --rm -v data:/data alpine ls" "docker volume rm --help"
               "docker exec db rm -v a" "supabase stop"))

; The parser of `docker ps` marks the output of a listing that has no filter: see prints-every-container.
(define names-every-container (some? (all (operands) (input)) (regex "^every-container:")))

(fragment keeps-container-names
  (when (surely (and (piped?) (not (bound? #files)) (some? (input) (regex "^every-container:"))))
    (use prints-every-container)))

(define-guard "every-container" :ask
  "Removing every container on the machine, those of other projects included"
  (advice "Remove this project's containers by name, or with compose down")
  (rule (or "docker" "podman" "nerdctl" "finch" "crictl")
    (when (surely (and (positional (? (or "container" "pod")) (or "rm" "remove"))
                       (or (flag "a" "all") names-every-container)))
      (stop "removes every container, with the data that is not in a volume"))
    ; The mark is lost through sudo, so there any list that is not known counts.
    (when (surely (and (fact? [:via "sudo"]) (positional (? "container") "rm") (bound? (but-first (last (operands))))))
      (stop "removes a list of containers that is not known beforehand")))
  (check :ask "docker rm -f $(docker ps -aq)" "docker ps -aq | xargs docker rm -f" "podman rm -af" "podman pod rm --all"
              "docker container rm $(docker container ls -a -q)" "docker ps -q | xargs -r -n1 docker rm -f"
              "for c in $(docker ps -aq); do docker rm -f \"$c\"; done" "docker rm -f $(docker stop $(docker ps -q))"
              "ids=$(docker ps -a --format '{{.ID}}'); docker rm -f $ids" "sudo docker rm -f $(sudo docker ps -aq)"
              "docker ps -a | awk 'NR>1 {print $1}' | xargs docker rm -f"
              "docker rm $(docker ps | tail -n +2 | awk '{print $1}')" "crictl rm -af"
              "docker ps -aq | tac | uniq | xargs docker rm" "docker ps | sed -n '2,$p' | cut -c1-12 | xargs docker rm"
              "docker ps -a | grep -v CONTAINER | cut -d' ' -f1 | xargs docker rm -f"
              "docker ps -aq | sort | xargs docker rm -f" "docker ps | sed 1d | cut -c1-12 | xargs docker rm"
         :pass "docker ps -a | grep shop | awk '{print $1}' | xargs docker rm"
               "docker ps | awk '/shop/ {print $1}' | xargs docker rm" "docker rm -f db"
               "docker rm -f $(docker ps -aq --filter name=shop)" "docker rm $(docker ps -lq)"
               "docker ps -aq -f status=exited | xargs docker rm" "docker rm -f $(docker compose ps -q)"
               "id=$(docker run -d a); docker rm -f $id" "docker stop $(docker ps -q)"))
