; Swift, Xcode's commands and their companions.

(pack "swift" "Swift, xcodebuild, xcrun, XcodeGen, SwiftLint, SwiftFormat and adb's queries")

(fragment swift-package
  (options "-c,--configuration= --package-path=#folder --scratch-path,--build-path=#built -v,--verbose -q,--quiet -j,--jobs="
           "--arch= --skip-update --disable-automatic-resolution -Xswiftc=#compile")
  (risky-options "--disable-sandbox -Xcc= -Xlinker= --toolchain= --sdk=")
  (chdir #folder)
  (writes #built :recursive))

(define swift-plain (every? #compile (regex "^-(warnings-as-errors|suppress-warnings|strict-concurrency=\\w+|D\\w+)$")))

(fragment swift-format
  (options "--fix,-i,--in-place -r,--recursive -p,--parallel -s,--strict --configuration=#config")
  (use fixing-linter))

(parser "swift"
  (help "SUB -h" "-help")
  (style single-dash-long)
  (options "-version")
  (subcommand "build"
    (use swift-package)
    (options "--target= --product= --build-tests --show-bin-path")
    (when swift-plain (use builds-into)))
  (subcommand "test"
    (use swift-package)
    (options "--filter= --skip= --parallel --no-parallel --num-workers= --skip-build --enable-code-coverage -l,--list-tests"
             "--enable-swift-testing --disable-swift-testing --enable-xctest --disable-xctest --show-codecov-path --sanitize= --xunit-output=#out")
    (positional "list" ?)
    (writes #out)
    (when swift-plain (use builds-into)))
  (subcommand "package"
    (use swift-package)
    (subcommand (or "describe" "dump-package" "show-dependencies" "show-executables" "tools-version")
      (options "--type= --format=")
      (approve :work swift-plain))
    (subcommand (or "resolve" "clean") (approve :edit swift-plain)))
  (subcommand "format" (use swift-format))
  (subcommand "run" (use swift-package runs-project) (flags posix) (rest))
  (otherwise
    (flags posix)
    (positional #file *)
    (rest)
    (runs-file #file)
    (approve :work (every? #file (regex "\\.swift$"))))
  (approve :read (flag "version"))
  (check :work "swift build -c release" "swift test --filter CartTests" "swift package describe"
         :edit "swift package resolve"
         :read "swift --version"
         :unmatched "swift run" "swift a.swift" "swift -e 'print(1)'" "swift package update"
                    "swift build --package-path /tmp" "swift build -Xswiftc -load-plugin-executable"
                    "swift package plugin a"))

(parser "swift-format"
  (use swift-format)
  (check :work "swift-format lint -r src"
         :edit "swift-format -i -r src"))

(parser "swiftc"
  (help "-h" "-help")
  (style single-dash-long)
  (options "-version -typecheck -parse -parse-as-library -swift-version= -target= -warnings-as-errors -O -Onone -g -o=#out")
  (operands #paths)
  (reads #paths)
  (writes #out)
  (approve :work (flag "typecheck" "parse" "o" "version") (every? #paths own-path))
  (check :work "swiftc -typecheck src/a.swift"
         :unmatched "swiftc src/a.swift -o ~/a"))

; Other build settings can replace the compiler or move its output.
(define xcode-work
  (or "build" "test" "analyze" "build-for-testing" "test-without-building"
      (regex "^(CODE_SIGNING_(ALLOWED|REQUIRED)|ONLY_ACTIVE_ARCH|ENABLE_TESTABILITY|COMPILER_INDEX_STORE_ENABLE|(SWIFT|GCC)_TREAT_WARNINGS_AS_ERRORS)=(YES|NO)$")
      (regex "^(CODE_SIGN_IDENTITY=-?|DEVELOPMENT_TEAM=\\w*|ARCHS=[\\w ]+|SWIFT_STRICT_CONCURRENCY=\\w+)$")))

(define apple-sdk (regex "^[A-Za-z]+[\\d.]*$"))

(parser "xcodebuild"
  (help "-h" "-help")
  (style single-dash-long)
  (options "-project=#project -workspace=#project -scheme= -target= -alltargets -configuration= -destination= -destination-timeout="
           "-sdk=#sdk -arch= -quiet -verbose -json -jobs= -parallelizeTargets -hideShellScriptEnvironment -showBuildTimingSummary"
           "-only-testing= -only-testing:* -skip-testing= -skip-testing:* -testPlan= -enableCodeCoverage= -test-iterations="
           "-parallel-testing-enabled= -parallel-testing-worker-count= -retry-tests-on-failure -test-timeouts-enabled="
           "-enableAddressSanitizer= -enableThreadSanitizer= -disableAutomaticPackageResolution -resolvePackageDependencies"
           "-derivedDataPath=#built -resultBundlePath=#results -clonedSourcePackagesDirPath=#built -xcconfig=#project"
           "-maximum-concurrent-test-simulator-destinations= -maximum-parallel-testing-workers= -testLanguage= -testRegion= -run-tests-until-failure"
           "-only-test-configuration= -skip-test-configuration= -enableUndefinedBehaviorSanitizer= -default-test-execution-time-allowance="
           "-skipUnavailableActions -collect-test-diagnostics= -skipPackageUpdates -onlyUsePackageVersionsFromResolvedFile -list -showBuildSettings -showdestinations -showTestPlans -version -showsdks")
  (risky-options "-allowProvisioningUpdates -exportArchive -skipPackagePluginValidation -skipMacroValidation -toolchain= -xctestrun=")
  (operands #actions)
  (writes #built #results :recursive)
  (approve :read (flag "version" "showsdks") (only-flags "version" "showsdks" "json") (not (bound? #actions)))
  (when (and (every? #project own-path) (every? #sdk apple-sdk))
    (when (and (every? #actions xcode-work) (not (flag "resolvePackageDependencies"))) (use builds-into))
    (approve :edit (every? #actions (or xcode-work "clean"))))
  (check :work "xcodebuild -project A.xcodeproj -scheme A -destination 'platform=macOS' test -only-testing:ATests/Cart"
               "xcodebuild -scheme A -derivedDataPath dist build CODE_SIGNING_ALLOWED=NO" "xcodebuild -list"
         :edit "xcodebuild clean build" "xcodebuild test-without-building -derivedDataPath /tmp/a"
         :read "xcodebuild -version"
         :unmatched "xcodebuild archive" "xcodebuild install" "xcodebuild build CC=/tmp/a"
                    "xcodebuild -project /tmp/A.xcodeproj" "xcodebuild -derivedDataPath ~/a"
                    "xcodebuild -license accept"))

(parser "xcrun"
  (style single-dash-long)
  (flags posix)
  (options "-sdk=#sdk -f,-find -r,-run -show-sdk-path -show-sdk-version -show-sdk-build-version -show-sdk-platform-path")
  (risky-options "-toolchain=")
  (rest #cmd)
  (unless (flag "f") (runs #cmd))
  (approve :read (every? #sdk apple-sdk))
  (check :read "xcrun --sdk macosx --show-sdk-path" "xcrun --find swift"
         :work "xcrun swift build"
         :unmatched "xcrun frobnicate" "xcrun --toolchain a swift build"))

(parser "xcode-select"
  (options "-p,--print-path -v")
  (approve :read)
  (check :read "xcode-select -p"
         :unmatched "xcode-select -s /tmp"))

(parser "simctl"
  (subcommand "list" (options "-j,--json -v") (operands) (approve :read))
  (subcommand (or "listapps" "get_app_container" "appinfo") (operands) (approve :read))
  (check :read "xcrun simctl list devices available"
         :ask "xcrun simctl erase all" "xcrun simctl spawn booted ls"))

(parser "xcresulttool"
  (subcommand "get"
    (options "--path=#bundle --format= --id= --test-id= --legacy --compact")
    (operands)
    (reads #bundle)
    (approve :read))
  (check :read "xcrun xcresulttool get test-results summary --path /tmp/a.xcresult"
         :unmatched "xcrun xcresulttool export"))

(parser "xccov"
  (subcommand "view"
    (options "--report --json --only-targets --files-for-target=")
    (operands #bundle)
    (reads #bundle)
    (approve :read))
  (check :read "xcrun xccov view --report /tmp/a.xcresult"))

(parser "xcodegen"
  (options "-s,--spec=#config -p,--project=#out -q,--quiet -c,--use-cache")
  (positional "generate" ?)
  (writes #out)
  (approve :edit (every? #config own-path))
  (check :edit "xcodegen generate" "xcodegen"
         :unmatched "xcodegen generate --spec /tmp/a.yml" "xcodegen -p ~/a"))

(parser "swiftlint"
  (use help-command)
  (options "--fix,--autocorrect --format --strict --lenient --quiet --no-cache --force-exclude --reporter= --config=#config"
           "--path=#paths --output=#out")
  (writes #out)
  (subcommand "lint" (use fixing-linter))
  (subcommand (or "version" "rules" "reporters") (approve :read))
  (subcommand (or "autocorrect" "analyze" "generate-docs" "docs" "baseline"))
  (otherwise (use fixing-linter))
  (when (every? (all #config #paths) own-path) (if (flag "fix") (approve :edit) (approve :work)))
  (check :work "swiftlint" "swiftlint lint --strict src"
         :edit "swiftlint --fix" "swiftlint --fix src"
         :unmatched "swiftlint --fix ~/a"))

(parser "swiftformat"
  (options "--check,--lint,--dryrun,--dry-run --lenient --quiet --verbose --swiftversion,--swift-version= --exclude= --rules="
           "--enable= --disable= --config=#config")
  (use checking-formatter)
  (check :work "swiftformat --lint ."
         :edit "swiftformat src"
         :unmatched "swiftformat . --output ~/a"))

(parser (or "xcbeautify" "xcpretty")
  (options "-q,--quiet --quieter --is-ci --disable-colored-output --disable-logging --preserve-unbeautified --renderer="
           "-c,--color --no-color -s,--simple -t,--test")
  (approve :read)
  (check :work "xcodebuild test | xcbeautify --quiet"
         :unmatched "xcpretty -f a.rb" "xcbeautify --report junit"))

(parser "pod"
  (subcommand "install" (options "--deployment --repo-update --silent --verbose") (approve :edit))
  (subcommand (or "outdated" "list") (options "--no-repo-update") (approve :work))
  (check :work "pod outdated"
         :edit "pod install"
         :ask "pod update" "pod trunk push"))

(parser "adb"
  (flags posix)
  (options "-s= -d -e")
  (subcommand (or "devices" "version" "get-state" "get-serialno") (options "-l") (approve :read))
  (subcommand "logcat"
    (options "-d -t= -T= -s -v= -b= -e= -m= --pid=")
    (operands #filters)
    (approve :read (every? #filters (regex "^[\\w.*-]+(:[VDIWEFS])?$"))))
  (check :read "adb devices -l" "adb logcat -d -t 100 '*:E'"
         :unmatched "adb logcat -c" "adb shell ls" "adb uninstall a" "adb -H example.com devices"))

(env "NSUnbufferedIO" (approve :read plain-value))
