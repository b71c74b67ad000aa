; HTTP clients. Only a GET or HEAD to this machine is approved, but what any request reads, writes and sends is declared.

(pack "http" "GET and HEAD requests to localhost with curl, wget and HTTPie")

; Nothing may follow the port but a path or a query, so `localhost:80@host` and `localhost.host` do not pass.
(define loopback-url (regex "^(https?://)?(localhost|127\\.0\\.0\\.1|0\\.0\\.0\\.0|\\[::1\\])(:\\d+)?([/?]|$)"))

(define harmless-local-url
  (and loopback-url
       ; A glob or a percent-escaped letter could disguise one of the ports and paths that are refused below.
       (not (regex "[\\s\\\\{}]|[/?].*\\[[^:]|%[4-7]"))
       ; Docker, etcd, Redis, Vault, Consul, memcached, Caddy and the debuggers give out secrets or take commands there.
       (not (regex "^(https?://)?[^/?]*:0*(2019|237[569]|6379|8200|8500|9222|9229|11211)([/?]|$)"))
       (not (regex "(?i)secret|token|passw|credential|api[_-]?key|heapdump|phpinfo|configprops|/debug/(vars|pprof/cmdline)|_method=|/@fs/|/__open|/__nextjs_launch|\\.\\./"))
       (not (regex "(?i)[/?&=.](env|environ|reset|delete|destroy|drop|truncate|purge|flush|wipe|shutdown|kill|quit|restart|exec|eval|cmd)([/?&=._-]|$)"))))

(define plain-header (and (regex "^[\\w-]+[:;][^\\r\\n]*$") (not (regex "(?i)^[\\w-]*method(-override)?:"))))

(define one-line (regex "^[^\\r\\n]*$"))

; Enough to ask about a secret rather than deny it, though not to approve: the port may be a variable.
(define likely-local-url
  (or loopback-url
      (regex "^(https?://)?[\\w.-]+\\.localhost(:\\d+)?([/?]|$)")
      (and (regex "^(https?://)?(localhost|127\\.0\\.0\\.1):") (in :unknown))))

; No option takes the request to another address.
(define curl-stays-local
  (and (bound? #urls)
       (every? #urls likely-local-url)
       (only-flags "s" "S" "f" "i" "v" "k" "N" "m" "X" "H" "u" "b" "w" "o" "d" "F" "G" "json" "data-raw" "data-binary"
                   "data-urlencode" "connect-timeout" "fail-with-body" "url")))

(parser "curl"
  (help "-h" "-V" (regex "^(-h|--help) [a-z]+$"))
  (options "-s,--silent -S,--show-error -f,--fail --fail-with-body --fail-early -i,--include,--show-headers -I,--head"
           "-v,--verbose -k,--insecure -N,--no-buffer -4,--ipv4 -6,--ipv6 -g,--globoff -q,--disable --progress-bar"
           "--no-progress-meter --compressed --raw -0,--http1.0 --http1.1 --http2 --http2-prior-knowledge --no-keepalive"
           "-m,--max-time= --connect-timeout= --retry= --retry-delay= --retry-max-time= --retry-connrefused"
           "--retry-all-errors --max-filesize= --max-redirs= --limit-rate= -r,--range=#values --noproxy= --tlsv1.2 --tlsv1.3"
           "-X,--request=#method -H,--header=#headers -A,--user-agent=#values -e,--referer=#values -u,--user=#values"
           "-b,--cookie=#cookies -w,--write-out=#format --url=#urls --cacert= -V,--version -h,--help"
           "-o,--output=#out -D,--dump-header=#logs -c,--cookie-jar=#logs --stderr=#logs")
  (risky-options "-d,--data=#data --data-ascii=#data --data-binary=#data --json=#data --data-raw=#text --form-string=#text"
                 "--data-urlencode=#encoded --url-query=#encoded --variable=#encoded -F,--form=#form -T,--upload-file=#upload"
                 "--expand-data=#data --expand-url=#urls --expand-header=#headers --proxy-header=#headers -G,--get"
                 "-L,--location --location-trusted -x,--proxy= --preproxy= --socks4= --socks4a= --socks5= --socks5-hostname="
                 "-U,--proxy-user= --resolve= --connect-to= --unix-socket= --abstract-unix-socket= --doh-url= --dns-servers="
                 "--interface= --request-target= --path-as-is --proto= --proto-default= --proto-redir= -:,--next -Z,--parallel"
                 "-K,--config=#config -n,--netrc --netrc-optional --netrc-file= -E,--cert= --key= --oauth2-bearer= --aws-sigv4="
                 "-O,--remote-name#named --remote-name-all#named -J,--remote-header-name --output-dir=#folder --create-dirs"
                 "--trace=#logs --trace-ascii=#logs --libcurl=#logs --etag-save=#logs --hsts=#logs --alt-svc=#logs"
                 "--etag-compare=#upload -C,--continue-at= -z,--time-cond= -Q,--quote= --mail-from= --mail-rcpt=")
  (operands #urls)
  (downloads)
  (reads #config
         (capture "(?s)^@(.+)" (all #data #headers #format))
         (capture "(?s)^[^=@]*@(.+)" #encoded)
         (capture "(?s)^[^=]*=[@<]\"?([^;,\"]+)" #form)
         (capture "(?s)^[^=]*=@[^,]*,\"?([^;,\"]+)" #form)
         (capture "(?is)^file:(?://(?:localhost)?)?(/[^?#]*)"
                  (matching (regex "(?i)^file:") (capture "(?is)^\\w+:.*" #urls)))
         (matching (not ".") #upload))
  (when (bound? (all #data #text #encoded #form #upload))
    (sends #data #text #encoded #form :local (surely curl-stays-local)))
  (when (bound? (matching (not loopback-url) #urls)) (sends #urls :local (surely curl-stays-local)))
  (writes #logs (capture "%output\\{(?:>>)?([^}]*)" #format))
  (if (bound? #folder) (writes (text #folder "/" #out)) (writes #out))
  (when (bound? #named) (writes (text (or #folder ".") "/" (name-of (capture "^[^?#]*" #urls)))))
  (approve :read (flag "V" "h") (not (bound? #urls)))
  (approve :read
           (bound? #urls)
           (every? #urls harmless-local-url)
           (every? #method (or "GET" "HEAD"))
           (every? #headers plain-header)
           (every? #values one-line)
           (every? #cookies (and one-line (regex "=")))
           (every? #format (not (regex "^@|%output"))))
  (check :read "curl -s http://localhost:3000/health" "curl -sI localhost:8080" "curl 'http://127.0.0.1:3000/a?b=1&c=2'"
               "curl -s -o /dev/null -w '%{http_code}\\n' http://localhost:5173/" "curl -g 'http://[::1]:80/'" "curl -V"
               "curl -sS -X GET -H 'Accept: text/html' -D - https://localhost/a" "curl -D /dev/stderr localhost"
         :work "curl -s localhost:3000/a -o /tmp/a.json"
         :edit "curl -s localhost:3000/a -o src/a.json"
         :unmatched "curl https://example.com" "curl localhost example.com" "curl --url example.com localhost"
                    "curl \"$URL\"" "curl http://localhost@example.com" "curl http://localhost:80@example.com"
                    "curl http://localhost.example.com" "curl 'http://localhost{,.example.com}/'"
                    "curl 'http://localhost#@example.com'" "curl \"http://localhost:$PORT/\""
                    "curl 'http://localhost\\@example.com'" "curl gopher://localhost:25/_a"
                    "curl http://127.0.0.1.example.com" "curl -L localhost" "curl -x example.com:80 localhost"
                    "curl --resolve localhost:80:192.0.2.1 localhost" "curl --connect-to ::example.com: localhost"
                    "curl --unix-socket /tmp/a.sock localhost/a" "curl -K a.txt localhost" "curl -X DELETE localhost/a"
                    "curl -XPOST localhost/a" "curl -d a=1 localhost" "curl -T README.md localhost"
                    "curl -H 'X-HTTP-Method-Override: DELETE' localhost/a" "curl -H @README.md localhost"
                    "curl -b jar.txt localhost" "curl -w '%output{a.txt}b' localhost" "curl -o ~/a localhost"
                    "curl -O localhost/a" "curl -c ~/jar localhost" "curl localhost:2375/containers/json"
                    "curl localhost:8001/api/v1/secrets" "curl localhost:8080/actuator/env" "curl localhost/phpinfo.php"
                    "curl localhost:3000/reset" "curl localhost:3000/%65nv" "curl file:///etc/hosts" "curl -n localhost"
         :ask "curl -s localhost:3000/a.sh | sh"))

(parser (or "wget" "wget2")
  (help "-h" "-V")
  (options "-q,--quiet -v,--verbose -nv,--no-verbose -S,--server-response --spider -4,--inet4-only -6,--inet6-only"
           "-T,--timeout= --connect-timeout= --read-timeout= -t,--tries= --waitretry= --retry-connrefused --no-proxy"
           "--no-check-certificate --no-cache --content-on-error --no-hsts --no-config --max-redirect=#redirects -V,--version"
           "--method=#method --header=#headers -U,--user-agent=#values -O,--output-document=#out -o,--output-file=#logs")
  (risky-options "--post-data=#data --body-data=#data --post-file=#upload --body-file=#upload -i,--input-file=#upload"
                 "-e,--execute= --config= --use-askpass=#askpass -P,--directory-prefix=#folder -a,--append-output=#logs"
                 "--save-cookies=#logs --load-cookies= --user= --password= -r,--recursive -m,--mirror -p,--page-requisites"
                 "-b,--background -c,--continue -N,--timestamping -nc,--no-clobber -np,--no-parent -nd -nH -l,--level="
                 "-A,--accept= -R,--reject= -B,--base= --content-disposition --show-progress --progress= --referer=")
  (operands #urls)
  (downloads)
  (reads #upload)
  (runs #askpass)
  (when (bound? (all #data #upload))
    (sends #data :local
           (surely (and (bound? #urls)
                        (every? #urls loopback-url)
                        (only-flags "q" "O" "header" "method" "post-data" "body-data")))))
  (when (bound? (matching (not loopback-url) #urls)) (sends #urls))
  (writes #out #logs)
  (unless (or (bound? #out) (flag "spider"))
    (writes (text (or #folder ".")
                  "/"
                  (or (capture "^(?:\\w+://)?[^/]+/(?:[^?#]*/)?([^/?#]+)(?:[?#].*)?$" #urls) "index.html"))))
  (approve :read (flag "V") (not (bound? #urls)))
  ; It follows redirects unasked, so the URL may not carry another one for the server to send it on to.
  (approve :read
           (bound? #urls)
           (or (bound? #out) (flag "spider"))
           (not (anywhere (regex "^--spider=")))
           ; The program expands ~ itself, even in quotes.
           (every? (all #out #logs) (not (regex "^~")))
           (every? #urls harmless-local-url)
           (or (matches? #redirects "0")
               (every? #urls (regex "^(https?://)?[^/?]+(/[\\w-]+)*(/|\\.(json|html|txt|xml|js|css))?$")))
           (every? #method (or "GET" "HEAD"))
           (every? #headers plain-header)
           (every? #values one-line))
  (check :read "wget -qO- http://localhost:3000/health" "wget -q --spider localhost:8080"
               "wget --max-redirect=0 -O - 'localhost/a?b=1'"
         :work "wget -O /tmp/a localhost/a.json"
         :unmatched "wget -qO- example.com" "wget localhost/a" "wget -qO- 'localhost/go?to=//example.com'"
                    "wget -O ~/a localhost" "wget -qO- --post-data a=1 localhost"
                    "wget -qO- --method=DELETE localhost/a" "wget -qO- -i README.md localhost"
                    "wget -qO- -e http_proxy=example.com localhost" "wget -r -O - localhost"
                    "wget --spider=off localhost/a" "wget -O '~/a' localhost"))

; A body on stdin or a data item turns the request into a POST, so the method must be spelt out or stdin ignored.
(parser (or "http" "https" "xh" "xhs")
  (options "-b,--body -h,--headers -v,--verbose -q,--quiet -p,--print= --pretty= -j,--json -S,--stream -I,--ignore-stdin"
           "--check-status --timeout= --verify= -a,--auth=#values -A,--auth-type= -o,--output=#out")
  (risky-options "-F,--follow --proxy= --session= --session-read-only= -d,--download -f,--form --multipart --raw=#raw"
                 "--cert= --cert-key= --default-scheme= --resolve= --unix-socket=")
  (positional #method (regex "(?i)^(get|head|post|put|patch|delete|options)$") ?)
  (positional #url * ?)
  (operands #items)
  (downloads)
  (reads (capture "(?s)^[^=:@]*(?::=|==|=|:)?@([^;]+)" #items))
  (when (bound? (all #raw
                     (matching (not plain-header) #items)
                     (matching (not (or loopback-url (regex "^:\\d*(/|$)"))) #url)))
    (sends #url #raw
           (matching (not (regex "^[\\w-]+:(?!=)")) #items)
           :local
           (surely (and (every? #url (or likely-local-url (regex "^:\\d*(/|$)")))
                        (only-flags "b" "h" "v" "q" "p" "j" "f" "I" "a" "A")))))
  (writes #out)
  (approve :read
           (bound? #url)
           (or (matches? #method (regex "(?i)^(get|head)$"))
               (and (not (bound? #method)) (flag "I") (every? #url (regex "[:/.]"))))
           (not (piped?))
           (every? #out (not (regex "^~")))
           (every? (or (text "localhost" (matching (regex "^:") #url)) #url) harmless-local-url)
           (every? #items (and plain-header (regex "^[\\w-]+:[^=@]")))
           (every? #values one-line))
  (check :read "http GET :3000/health" "http -I localhost:3000/health Accept:text/html" "xh head localhost:3000"
         :unmatched "http GET example.com" "http POST :3000/a" "http -I :3000/a b=1" "http -I :3000/a b:=1"
                    "http :3000/a < README.md" "http GET :3000/a b@README.md" "http -F GET :3000"
                    "http GET :80@example.com" "echo a | http GET :3000" "http -I PURGE localhost:3000"
                    "http -I localhost example.com:80"))
