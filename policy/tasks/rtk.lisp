; rtk, which runs a program and shortens its output.

(pack "environments")

(define rtk-proxied
  (or "ls" "tree" "wc" "find" "rg" "git" "gh" "glab" "gt" "aws" "psql" "docker" "kubectl" "oc" "curl" "wget" "npm" "npx"
      "pnpm" "yarn" "bun" "bunx" "deno" "cargo" "go" "golangci-lint" "dotnet" "mvn" "ruff" "pytest" "mypy" "pip" "uv"
      "php" "phpunit" "phpstan" "pest" "paratest" "ecs" "pint" "rake" "rubocop" "rspec" "make" "just" "mise" "cat"
      "head" "tail" "du" "df" "ps"))

(define rtk-packaged (or "tsc" "vitest" "jest" "prettier" "playwright" "prisma"))

(parser "rtk"
  (flags posix)
  (options "-v,--verbose -u,--ultra-compact --skip-env")
  (subcommand (or "test" "err" "summary") (flags none) (rest #cmd) (runs-shell #cmd) (approve :read (bound? #cmd)))
  (subcommand "run"
    (flags posix)
    (options "-c,--command=#text")
    (rest #cmd)
    (runs-shell (or #text #cmd))
    (approve :read))
  (subcommand "proxy"
    (flags posix)
    (rest #cmd)
    ; It splits a single argument into words, by other rules than a shell's.
    (if (bound? (but-first #cmd)) (runs #cmd) (runs-shell #cmd))
    (approve :read (or (bound? (but-first #cmd)) (matches? #cmd pasted-argument))))
  (subcommand "grep"
    (options "-n -i -v -w -r -c -o -F -E -H -A= -B= -C= -m,--max= -t,--file-type= --max-len= --context-only --glob= --include=")
    (positional #pattern *)
    (operands #files)
    (reads (or #files ".") :recursive :pattern #pattern)
    (approve :read))
  (subcommand (or "read" "json" "log" "diff" "smart")
    (options "-l,--level= -m,--max-lines= --tail-lines= -n,--line-numbers -d,--depth= --keys-only")
    (operands #files)
    (reads #files)
    (approve :read))
  (subcommand "deps" (operands #files) (approve :read (every? #files (in :project))))
  (subcommand "gain"
    (options "-p,--project -g,--graph -q,--quota -t,--tier= -d,--daily -w,--weekly -m,--monthly -a,--all -f,--format=")
    (approve :read))
  ; rtk runs these through npx, and adds a subcommand to some.
  (subcommand "next"
    (flags none)
    (skip "build")
    (rest #args)
    (runs (all "next" "build" #args) :installed)
    (approve :read))
  (subcommand "lint"
    (flags none)
    (rest #cmd)
    (if (matches? (or (first #cmd) ".") (regex "^-|[./]")) (runs (all "eslint" #cmd) :installed) (runs #cmd :installed))
    (approve :read))
  (otherwise
    (flags none)
    (rest #cmd)
    (runs #cmd :installed (matches? (first #cmd) rtk-packaged))
    (approve :read (matches? (first #cmd) (or rtk-proxied rtk-packaged))))
  (check :read "rtk ls -l" "rtk read README.md -l minimal" "rtk grep total src" "rtk gain" "rtk proxy cat README.md"
         :work "rtk bun run test" "rtk test npm test" "rtk tsc --noEmit" "rtk lint" "rtk lint biome check"
               "rtk vitest run"
         :unmatched "rtk test 'ls; frobnicate'" "rtk err ls '>' ~/a" "rtk init -g" "rtk env" "rtk trust"
                    "rtk lint cowsay" "rtk npm i a" "rtk gain --reset" "rtk grep --pre a total"
         :ask "rtk read .env" "rtk grep TOKEN"))
