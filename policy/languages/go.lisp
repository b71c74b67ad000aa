; The go command, and Go's linters and formatters.

(pack "go" "The go command, and Go's linters and formatters")

; With a version, a package is downloaded whatever go.mod says. A relative path takes none.
(define go-package (or (and (regex "^\\./") (in :project)) (and own-path (not (regex "@")))))

(fragment go-builds
  (options "-a -n -x -v -p= -race -msan -asan -cover -covermode= -coverpkg= -tags= -trimpath -buildvcs -buildmode= -json"
           "-mod=#mod -ldflags=#link -gcflags=#compile")
  (risky-options "-toolexec= -exec= -vettool= -overlay= -modfile= -pkgdir= -compiler= -gccgoflags= -asmflags="))

(define go-plain-link
  (every? #link
          (regex "^( *(-s|-w|-buildid=\\w*|-extldflags[= ]['\"]?-static['\"]?|-X[= ]([\\w./-]+=\\S*|'[\\w./-]+=[^']*'|\"[\\w./-]+=[^\"]*\"))( |$))* *$")))

; A routine task may stamp a build with what its own commands print.
(define go-plain-options
  (and (every? #mod (or "readonly" "vendor"))
       (or go-plain-link (and (fact? :routine) (not (surely (not go-plain-link)))))
       (every? #compile (regex "^(all=)?( *-(N|l|e|S|m|m=\\d)( |$))*$"))))

(define go-plain-build (and (every? #packages go-package) go-plain-options))

(parser "go"
  (help "-h" "SUB -h" "SUB -help" (regex "^(mod|work) help( [a-z]+)?$"))
  (style single-dash-long)
  (options "-C=#folder")
  (chdir #folder)
  (subcommand "build"
    (use go-builds)
    (options "-o=#out")
    (operands #packages)
    (use writes-product)
    (approve :work go-plain-build))
  (subcommand "test"
    (use go-builds)
    (options "-run= -skip= -count= -timeout= -short -failfast -parallel= -cpu= -shuffle= -list= -vet= -fullpath -bench="
             "-benchtime= -benchmem -fuzz= -fuzztime= -c -o=#out -coverprofile=#out -cpuprofile=#out -memprofile=#out"
             "-blockprofile=#out -mutexprofile=#out -trace=#out -update -test.v -test.run= -test.short -testify.m="
             "-ginkgo.v -ginkgo.focus= -ginkgo.skip= -ginkgo.label-filter= -ginkgo.no-color")
    (operands #packages)
    (use writes-product)
    (when go-plain-build (if (flag "update") (approve :edit) (approve :work))))
  (subcommand "vet"
    (use go-builds)
    (options "-all -copylocks -composites -printf -structtag -unusedresult")
    (operands #packages)
    (approve :work go-plain-build))
  (subcommand "list"
    (use go-builds)
    (options "-m -f=#format -deps -e -test -u -versions -find")
    (operands #packages)
    ; It prints the import paths of packages that go.mod provides, which go takes as it does the project's folders.
    (when (and (only-flags "tags" "mod" "f") (every? #format (regex "^\\{\\{ *\\.ImportPath *\\}\\}$")))
      (prints (under ".")))
    (approve :work go-plain-build))
  (subcommand (or "fmt" "fix")
    (options "-n -x")
    (operands #packages)
    (changes-tree)
    (approve :edit (every? #packages go-package)))
  (subcommand "run"
    (use go-builds)
    (flags posix)
    (positional #packages *)
    (rest)
    (runs-file #packages)
    (approve :work go-plain-build (bound? #packages)))
  (subcommand "generate"
    (use go-builds)
    (options "-run= -skip=")
    (operands #packages)
    (runs-file ".")
    (changes-tree)
    (approve :edit go-plain-build))
  (subcommand "doc"
    (options "-all -c -cmd -short -src -u")
    (operands #names)
    (approve :read (every? #names (not (regex "@")))))
  (subcommand "version" (options "-m -v") (operands #files) (lists #files) (approve :read))
  (subcommand "help" (operands) (approve :read))
  ; The address of a proxy may hold a password.
  (subcommand "env"
    (options "-json")
    (operands #names)
    (when (and (surely (exact "env" "GOPATH")) (only-flags))
      (prints (or (variable "GOPATH") (text (variable "HOME") "/go"))))
    (when (and (surely (exact "env" "GOMODCACHE")) (only-flags))
      (prints (or (variable "GOMODCACHE") (text (or (variable "GOPATH") (text (variable "HOME") "/go")) "/pkg/mod"))))
    (approve :read (bound? #names) (every? #names (not (regex "PROXY|AUTH|SUMDB")))))
  (subcommand "clean" (options "-testcache") (approve :work (flag "testcache")))
  (subcommand "mod"
    (subcommand (or "tidy" "download" "vendor")
      (options "-v -x -e -json -diff -go= -compat=")
      (if (flag "diff") (approve :work) (approve :edit)))
    (subcommand "edit" (options "-json -print") (approve :read (flag "json" "print") (not (anywhere (regex "=")))))
    (subcommand (or "verify" "graph" "why") (options "-m -vendor") (operands) (approve :work)))
  (subcommand "work" (subcommand "sync" (approve :edit)))
  (subcommand "tool"
    (flags posix)
    (subcommand "cover"
      (options "-func=#profile -html=#profile -o=#out")
      (reads #profile)
      (writes #out)
      (approve :work (or (flag "o") (not (flag "html")))))
    (subcommand "pprof"
      (options "-top -text -tree -traces -cum -flat -nodecount= -list= -peek= -focus= -sample_index= -alloc_space -inuse_space")
      (operands #profile)
      (reads #profile)
      (approve :work
               (flag "top" "text" "tree" "traces" "list" "peek")
               (every? #profile (and own-or-scratch (not (regex ":")) (not (in :missing))))))
    (otherwise
      (flags none)
      (rest #cmd)
      (runs #cmd)
      (approve :work
               (every? (first #cmd)
                       (or "golangci-lint" "staticcheck" "gotestsum" "govulncheck" "goimports" "gofumpt")))))
  ; For the project's own packages, it does no more than `go mod tidy`.
  (subcommand "get"
    (options "-v -t -d")
    (operands #packages)
    (approve :edit (every? #packages (and (regex "^\\.(/[\\w./-]*)?$") (in :project)))))
  ; Into the project, this is a build. A version that a routine task pins is as much a dependency as those in go.mod.
  (subcommand "install"
    (use go-builds)
    (operands #packages)
    (when (and (fact? :routine)
               go-plain-options
               (bound? (exported "GOBIN"))
               (every? (exported "GOBIN") (and (regex "^/") (in :project) (not (in :protected)))))
      (approve :edit (every? #packages (or go-package (regex "^\\w[\\w./-]*@v\\d+\\.\\d+\\.\\d+[\\w.+-]*$"))))))
  (check :work "go test ./... -run TestA -v -count=1 -race" "go build -o /tmp/a ./cmd/a" "go vet ./..."
               "go -C src test ./..." "go build -ldflags \"-X a.v=$(git describe)\""
               "go build -ldflags '-s -w -X main.version=1.0' ./..." "go test -coverprofile=/tmp/c.out ./..."
               "go list -m all" "go tool cover -func=/tmp/c.out" "go tool staticcheck ./..."
               "go test --tags=integration ./src/..." "go vet $(go list ./...)" "go vet $(go list example.com/a/...)"
               "go test $(go list ./... | grep -v e2e)"
         :work "go tool pprof -top -cum README.md"
         :edit "go get -v ./..." "go mod tidy" "go fmt ./..." "go test ./... -update"
         :read "go version" "go env GOPATH" "go doc -all fmt"
         :ask "go run ." "go generate ./..." "go get a" "go test $(go list -f '{{.Doc}}' ./...)" "go get -u ./..."
              "go get ./a@v1" "go install a@latest" "go env -w GOFLAGS=a" "go env" "go clean -modcache"
              "go test -exec a ./..." "go build -toolexec=a" "go vet -vettool=a" "go build -ldflags=-extld=a"
              "go build -o ~/a" "go test /tmp/a_test.go" "go -C /tmp test" "go mod download a@latest"
              "go mod edit -replace a=b" "go tool pprof -http=:80 README.md" "go tool pprof -top example.com/a"
              "go tool nm a"))

(parser (or "gofmt" "gofumpt" "goimports")
  (help "-h" "-help")
  (style single-dash-long)
  (options "-l -d -e -s -w -r= -local= -extra")
  (operands #paths)
  (reads #paths)
  (when (flag "w") (writes #paths) (changes-tree) (approve :edit (every? #paths (in :project :temp))))
  (unless (flag "w") (if (program "goimports") (approve :work) (approve :read)))
  (check :read "gofmt -s -l ."
         :edit "gofmt -w ." "goimports -w src/a.go" "gofmt -w $(git ls-files '*.go')" "gofmt -w $(find . -name '*.go')"
         :ask "gofmt -w ~/Documents" "gofmt -cpuprofile a ." "gofmt .env"))

(parser "golangci-lint"
  (use help-command)
  (options "-v,--verbose --color= -c,--config=#config --no-config -E,--enable= -D,--disable=")
  (subcommand "run"
    (options "--fix --timeout= --enable-only= --enable-all --disable-all --default= --fast --fast-only --build-tags= --tests"
             "-n,--new[=] --new-from-rev=#revision --new-from-merge-base=#revision --whole-files -j,--concurrency= --max-same-issues="
             "--max-issues-per-linter= --issues-exit-code= --uniq-by-line --show-stats --allow-parallel-runners"
             "--print-issued-lines --print-linter-name --path-prefix= --out-format=#format --output.text.path,--output.json.path=#stream")
    (writes (matching (not (or "stdout" "stderr")) #stream))
    (use fixing-linter))
  (subcommand "fmt" (options "--check,-d,--diff") (use checking-formatter))
  (subcommand (or "linters" "formatters") (approve :work (every? #config own-path)))
  (subcommand "config" (subcommand (or "verify" "path") (approve :work (every? #config own-path))))
  (subcommand "cache" (subcommand (or "status" "clean") (approve :work)))
  (subcommand "version" (approve :read))
  (check :work "golangci-lint run --timeout 5m ./..." "golangci-lint run --new=false --output.json.path=/tmp/a.json"
         :edit "golangci-lint run --fix" "golangci-lint fmt"
         :unmatched "golangci-lint run --output.text.path ~/a" "golangci-lint run -c /tmp/a.yml" "golangci-lint custom"
                    "golangci-lint run --out-format json:/etc/a" "golangci-lint run --new-from-rev=--output=/etc/a"))

(rule "golangci-lint"
  (when (some? #revision (regex "^-")) (effect :ask "git would take the revision for an option"))
  (unless (every? #format (regex "^[a-z-]+$")) (effect :ask "the report goes to a file")))

(parser "ginkgo"
  (style single-dash-long)
  (options "-r -v -vv -p -race -cover -focus= -skip= -label-filter= -fail-fast -keep-going -randomize-all -no-color -timeout= -tags=")
  (positional #packages (regex "^\\.|/") *)
  (approve :work (every? #packages go-package))
  (check :work "ginkgo -r --focus cart ./..."
         :unmatched "ginkgo bootstrap" "ginkgo /tmp/scratch"))

(parser (or "staticcheck" "govulncheck" "errcheck" "deadcode" "ineffassign" "gocyclo" "revive")
  (help "-h" "-help")
  (style single-dash-long)
  (options "-tags= -test -tests -checks= -explain= -show= -format= -json -over= -top= -set_exit_status -config=#config")
  (operands #paths)
  (reads #paths :only "*.go")
  (reads #config)
  (approve :work lints-own)
  (check :work "staticcheck $(go list ./...)" "staticcheck -checks all ./..." "govulncheck ./..."
         :unmatched "govulncheck -db https://example.com ./..."))

(parser "gotestsum"
  (flags (until "--"))
  (options "-f,--format= --format-hide-empty-pkg --hide-summary= --no-color --max-fails= --rerun-fails[=] --packages=#packages"
           "--junitfile=#out --jsonfile=#out")
  (risky-options "--raw-command --post-run-command=#text --watch")
  (operands #packages)
  (rest #args)
  (writes #out)
  (runs-shell #text)
  (if (flag "raw-command") (runs #args) (runs (all "go" "test" #args)))
  (approve :work (every? #packages (and go-package (regex "^[^- ][^ ]*$"))))
  (check :work "gotestsum --format testname -- -race ./..." "gotestsum -f pkgname ./..."
         :unmatched "gotestsum -- -exec a" "gotestsum --raw-command -- ls"))

(env (or "GOMAXPROCS" "GOMEMLIMIT" "GOGC" "GOTRACEBACK" "GOEXPERIMENT" "GO111MODULE" "GOARM" "GOAMD64")
  (approve :read plain-value))

(env (or "GOWORK" "GOPROXY") (approve :read (value "off")))

(env (or "GOCACHE" "GOLANGCI_LINT_CACHE" "GOTMPDIR") (approve :edit (value cache-folder)))

(env "GOTOOLCHAIN" (approve :read (value "local" "auto")))

(env "GOFLAGS"
  (approve :read
           (value (regex "^( *-(mod=(readonly|vendor)|count=\\d+|tags=[\\w,]+|buildvcs=false|race|v|trimpath|p=\\d+)( |$))*$"))))

(check :work "GOWORK=off GOFLAGS=-mod=vendor go build ./..."
       :unmatched "GOFLAGS=-toolexec=a go build" "GOPROXY=https://example.com go build")
