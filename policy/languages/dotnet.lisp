; The dotnet command.

(pack "dotnet" "The dotnet command")

(define dotnet-slash-option
  (regex "(?i)^/(nologo|m(:\\d+)?|nr:false|nodereuse:false|tl:\\w+|warnaserror|(v|verbosity):\\w+|(clp|consoleloggerparameters):[\\w;]+|(p|property):(Configuration|Platform|WarningLevel|RunAnalyzers|EnforceCodeStyleInBuild|CoverletOutputFormat|Threshold|UseSharedCompilation|TreatWarningsAsErrors|CollectCoverage|GenerateFullPaths)=\\w+)$"))

; MSBuild takes a word that starts with a slash for an option, and a property can name a program.
(define dotnet-plain
  (and (every? (matching (not dotnet-slash-option) #projects) (and own-path (not (regex "^/[^/]*:|[=;]"))))
       (every? #out (not (regex "[;,]")))
       (every? #config own-path)
       (every? #summary (regex "^[\\w;=]+$"))
       (every? #word (regex "^[\\w.-]+$"))
       (every? #property
               (regex "(?i)^(Configuration|Platform|TreatWarningsAsErrors|WarningLevel|CollectCoverage|CoverletOutputFormat|RunAnalyzers|EnforceCodeStyleInBuild|GenerateFullPaths|UseSharedCompilation|EnableWindowsTargeting|NuGetAudit|TargetFramework|RuntimeIdentifier|ContinuousIntegrationBuild|Deterministic|Nullable|LangVersion|NoWarn|WarningsAsErrors|WarningsNotAsErrors|AnalysisLevel|AnalysisMode|RunAnalyzersDuringBuild|GenerateDocumentationFile|DebugType|Optimize|UseAppHost|BuildInParallel|RestoreLockedMode|Threshold|ThresholdType|ThresholdStat)=[\\w ]+$"))))

(fragment dotnet-builds
  (options "-c,--configuration=#word -f,--framework=#word -r,--runtime=#word --arch=#word --os=#word -v,--verbosity=#word -v:*=#word"
           "--no-restore --no-build --no-dependencies --no-incremental --nologo,--no-logo,-nologo --disable-build-servers --tl --tl:*=#word"
           "-warnaserror,--warnaserror -m -m:*=#word -clp:*=#summary -consoleloggerparameters:*=#summary -nowarn:*=#word --no-self-contained"
           "--self-contained --sc --use-current-runtime,--ucr --version-suffix=#word --force -verbosity:*=#word -tl:*=#word -nr:*=#word"
           "-nodeReuse:*=#word -maxcpucount -maxcpucount:*=#word -warnaserror:*=#word -p:*=#property -property:*=#property --property:*=#property"
           "-p,--property=#property")
  (operands #projects))

(fragment dotnet-listing
  (options "--outdated --vulnerable --deprecated --include-transitive --include-prerelease --highest-minor --highest-patch --no-restore"
           "--format= --output-version= -f,--framework=#word -v,--verbosity=#word"))

(parser "dotnet"
  (use short-help)
  (help "SUB -?" "help"
        (regex "^(add|remove|publish|nuget|new|msbuild|build-server|dev-certs|user-secrets|workload|tool|package|reference|sdk)( [a-z][a-z-]*)? (-h|--help)$")
        "format --version" "ef --version")
  (style single-dash-long)
  (options "--info --list-sdks --list-runtimes")
  (subcommand (or "build" "pack")
    (use dotnet-builds)
    (options "-o,--output=#out")
    (writes #out :recursive)
    (approve :work dotnet-plain))
  (subcommand "test"
    (use dotnet-builds)
    (options "--filter= -l,--logger=#logger -t,--list-tests --collect= --collect:* --blame --blame-hang --blame-hang-timeout="
             "--blame-hang-dump-type= --blame-crash-dump-type= --no-progress --no-ansi --coverage --report-trx --filter-class= --filter-method="
             "--filter-trait= --minimum-expected-tests= --blame-crash -s,--settings=#config --results-directory=#out --project=#projects --solution=#projects")
    (risky-options "--test-adapter-path= -e,--environment= -d,--diag=")
    (writes #out :recursive)
    (approve :work dotnet-plain
             (every? #logger (regex "^(trx|html|junit|console)(;verbosity=\\w+|;LogFileName=\\w[\\w.-]*)?$"))))
  (subcommand (or "restore" "clean")
    (use dotnet-builds)
    (options "--locked-mode --no-cache --no-http-cache --disable-parallel --use-lock-file --ignore-failed-sources")
    (approve :edit dotnet-plain))
  (subcommand "format"
    (options "--verify-no-changes --no-restore --severity= --diagnostics= --exclude-diagnostics= --include-generated --folder --include=#paths --exclude= -v,--verbosity=")
    (operands #paths)
    (unless (flag "verify-no-changes") (changes-tree))
    (when (every? #paths own-path) (if (flag "verify-no-changes") (approve :work) (approve :edit))))
  (subcommand "list" (use dotnet-listing) (operands #projects) (approve :work dotnet-plain))
  (subcommand "sln"
    (operands #projects)
    (approve :read (matches? (last #projects) "list") (not (some? #projects (or "add" "remove" "migrate"))))
    (when (some? #projects (or "add" "remove")) (changes-tree))
    (approve :edit
             (some? #projects (or "add" "remove"))
             (every? #projects (or "add" "remove" (and own-path (regex "\\.(slnx?|[cf]sproj|vbproj)$"))))))
  (subcommand "tool"
    (subcommand (or "list" "search")
      (options "-g,--global --local --format= --detail --take= --prerelease")
      (positional * ?)
      (approve :read))
    (subcommand "restore" (approve :edit)))
  (subcommand "workload" (subcommand (or "list" "search") (positional * ?) (approve :read)))
  (subcommand "sdk" (subcommand "check" (approve :read)))
  (subcommand "new"
    (options "-l,--list")
    (approve :read (flag "list"))
    (subcommand (or "list" "search")
      (options "-lang,--language= --type= --tag= --author= --columns= --columns-all")
      (positional * ?)
      (approve :read)))
  (subcommand "reference" (subcommand "list" (options "--project=#projects") (approve :work dotnet-plain)))
  (subcommand "nuget"
    (subcommand "locals" (options "-l,--list") (positional *) (approve :read (flag "list")))
    (subcommand "list" (subcommand "source" (options "--format=") (approve :read)))
    (subcommand "why" (options "-f,--framework=#word") (operands #projects) (approve :work dotnet-plain)))
  (subcommand "package"
    (subcommand "list" (use dotnet-listing) (options "--project=#projects") (approve :work dotnet-plain))
    (subcommand "search"
      (options "--take= --skip= --exact-match --prerelease --format=")
      (positional * ?)
      (approve :read)))
  (subcommand "csharpier" (subcommand "check" (use linter)) (subcommand "format" (use lints-paths rewrites-paths)))
  (subcommand "run" (use dotnet-builds) (options "--project=#config") (runs-file ".") (approve :work dotnet-plain))
  (approve :read (flag "info" "list-sdks" "list-runtimes"))
  (check :work "dotnet build -c Release --no-restore"
               "dotnet test src/A.csproj --filter Name~Cart --logger 'console;verbosity=detailed'"
               "dotnet format --verify-no-changes" "dotnet build -v:q -p:TreatWarningsAsErrors=true"
               "dotnet list package --outdated" "dotnet build /p:TreatWarningsAsErrors=true '-clp:ErrorsOnly;NoSummary'"
               "dotnet csharpier check ."
         :ask "dotnet test -- RunConfiguration.TestAdaptersPaths=/tmp/a" "dotnet build -o 'dist/a;PreBuildEvent=a'"
              "dotnet build '-clp:a -p:PreBuildEvent=b'"
         :edit "dotnet sln add src/B/B.csproj" "dotnet tool restore" "dotnet restore" "dotnet format"
         :read "dotnet --info" "dotnet sln list"
         :ask "dotnet run" "dotnet add package a" "dotnet nuget push a" "dotnet publish" "dotnet ef database drop"
              "dotnet a.dll" "dotnet build -p:PreBuildEvent=a" "dotnet build /t:Publish"
              "dotnet build -c 'a;PreBuildEvent=b'" "dotnet test /tmp/a.dll" "dotnet build -o ~/a"
              "dotnet user-secrets list" "dotnet sln remove list" "dotnet restore -s https://example.com")
  (check :read "dotnet new list --tag web" "dotnet sdk check" "dotnet nuget locals all --list" "dotnet tool search a"
               "dotnet build -h"
         :work "dotnet build -p Configuration=Release -nr:false /m:1"
               "dotnet test --blame-hang-dump-type none /p:Threshold=80"
               "dotnet list package --include-prerelease --outdated" "dotnet nuget why A.csproj B"
         :ask "dotnet new console" "dotnet new install a" "dotnet nuget locals all --clear"
              "dotnet build -p PreBuildEvent=a" "dotnet build -p:NoWarn='1;PreBuildEvent=a'"))

(env (or "DOTNET_NOLOGO" "DOTNET_CLI_TELEMETRY_OPTOUT" "DOTNET_CLI_UI_LANGUAGE" "DOTNET_SKIP_FIRST_TIME_EXPERIENCE"
         "DOTNET_ROLL_FORWARD" "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT" "MSBUILDTERMINALLOGGER")
  (approve :read plain-value))
