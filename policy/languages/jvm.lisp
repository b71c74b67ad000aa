; Maven, Gradle, sbt, and the compilers of Java and Kotlin.

(pack "jvm" "Maven, Gradle, sbt, and the compilers of Java and Kotlin")

(define jvm-test-property
  (regex "^(spring\\.profiles\\.active=(test|ci)|file\\.encoding=UTF-8|forceStdout|expression=project\\.(version|artifactId|groupId|name)|forkCount=\\w+|surefire\\.(printSummary|rerunFailingTestsCount)=\\w+|org\\.gradle\\.(jvmargs=-Xmx\\d+[mgMG]|(daemon|parallel|caching)=\\w+))$"))

(define maven-work
  (or "validate" "compile" "test-compile" "test" "package" "verify" "integration-test" "dependency:tree"
      "dependency:list" "dependency:analyze" "help:active-profiles" "checkstyle:check" "spotless:check" "spotbugs:check"
      "pmd:check" "surefire:test" "jacoco:report" "javadoc:javadoc" "compiler:compile" "compiler:testCompile"
      "failsafe:integration-test" "failsafe:verify" "jacoco:check" "enforcer:enforce" "generate-sources"
      "process-resources" "process-classes" "help:evaluate" "initialize" "process-sources" "generate-resources"
      "generate-test-sources" "process-test-resources" "process-test-classes" "prepare-package" "checkstyle:checkstyle"
      "pmd:pmd" "pmd:cpd" "pmd:cpd-check" "spotbugs:spotbugs" "jacoco:prepare-agent" "jacoco:report-aggregate"
      "surefire-report:report" "surefire-report:report-only" "dependency:analyze-only" "dependency:analyze-duplicate"
      "dependency:analyze-dep-mgt" "dependency:build-classpath" "help:all-profiles" "formatter:validate" "fmt:check"
      "license:check" "ktlint:check" "detekt:check" "spring-javaformat:validate" "versions:display-dependency-updates"
      "versions:display-plugin-updates" "versions:display-property-updates" "resources:resources"
      "resources:testResources"))

(parser (or "mvn" "mvnw" "mvnd")
  (help "-h" "-version" "-help")
  (style single-dash-long)
  (options "-q,--quiet -B,--batch-mode -e,--errors -o,--offline -ntp,--no-transfer-progress -pl,--projects= -am,--also-make"
           "-amd,--also-make-dependents -rf,--resume-from= -N,--non-recursive -T,--threads= -T1C -fae,--fail-at-end -ff,--fail-fast"
           "-fn,--fail-never -V,--show-version -v,--version -f,--file=#config -P*=#profile -P,--activate-profiles=#profile"
           "-D*=#property -D,--define=#property -U,--update-snapshots -nsu,--no-snapshot-updates -C,--strict-checksums"
           "-T2C -T2 -T4 -T8 --color[=] -b,--builder=")
  (risky-options "-s,--settings= -gs,--global-settings= -t,--toolchains= -l,--log-file= -X,--debug")
  (operands #goals)
  (when (some? #goals "spotless:apply") (changes-tree))
  (when (and (every? #config own-path)
             (every? #profile (not (or outward-name (regex "(?i)release|deploy|prod"))))
             ; With no expression, it reads them from stdin.
             (or (not (some? #goals "help:evaluate")) (some? #property (regex "^expression=")))
             (not (some? #property (and (regex "(?i)skip.*=false$") acting-name)))
             (every? (matching (not jvm-test-property) #property)
                     (regex "^((it\\.)?test|groups|excludedGroups|includes|excludes|scope|verbose|parallel|threadCount|reuseForks|failOnWarning|maven\\.compiler\\.(showWarnings|showDeprecation|failOnWarning)|(it|failsafe)\\.failIfNo\\w+|skip\\w*|[\\w.-]+\\.skip|(surefire\\.)?failIfNo\\w+|surefire\\.useFile|trimStackTrace|style\\.color|maven\\.test\\.failure\\.ignore)(=[\\w.,:#*+!$-]*)?$")))
    (approve :work (every? #goals maven-work) (or (bound? #goals) (flag "v")))
    (approve :edit
             (bound? #goals)
             (every? #goals
                     (or maven-work "clean" "spotless:apply" "dependency:resolve" "dependency:go-offline"
                         "dependency:resolve-plugins"))))
  (check :work "mvn -q test -Dtest=CartTest#total" "./mvnw -pl core -am verify -DskipITs" "mvn dependency:tree"
               "mvn help:evaluate -Dexpression=project.version -q -DforceStdout"
         :unmatched "mvn help:evaluate -Dexpression=settings.servers" "echo a | mvn help:evaluate"
         :edit "mvn clean package -DskipTests" "mvn spotless:apply"
         :unmatched "mvn deploy" "mvn install" "mvn exec:java" "mvn test -DargLine=-javaagent:a"
                    "mvn -f /tmp/pom.xml test" "mvn" "mvn verify -Prelease" "mvn help:effective-settings"
                    "mvn a.b:c:1:test" "mvn verify -Ddocker.push.skip=false")
  (check :work "mvn checkstyle:checkstyle pmd:cpd-check" "mvn versions:display-dependency-updates"
         :unmatched "mvn versions:use-latest-versions" "mvn dependency:build-classpath -Dmdep.outputFile=/etc/a"))

(define gradle-work
  (and (regex "(^|:)((test|check|build|assemble|compile|lint|detekt)([A-Z]\\w*)?|\\w+(Test|Check)|classes|testClasses|jar|bootJar|javadoc|jacocoTestReport|checkstyle(Main|Test)|shadowJar|allTests|bundleDebug|(spotbugs|pmd)(Main|Test)|kover(Html|Xml)Report|koverVerify|(ksp|kapt)\\w*Kotlin|buildEnvironment|jacocoTestCoverageVerification|testCodeCoverageReport|koverLog|javaToolchains|outgoingVariants|resolvableConfigurations|androidDependencies|sourceSets|dependencyUpdates|buildHealth|validatePlugins|process(Test)?Resources|sourcesJar|javadocJar|war|bootWar|dokka(Html|Generate)|pitest|verify(Paparazzi|Roborazzi)\\w*|dependencies|dependencyInsight|tasks|projects|help)$")
       (not (regex "(?i)(deploy|publish|push|upload|install|docker|image|connected|migrat|fix|format|baseline)[^:]*$"))
       (not (regex "(And[A-Z]|Then[A-Z]|[dD]rop|[dD]estroy|[dD]elete|Reset|^reset|[fF]lyway|[lL]iquibase|[dD]istribut|[sS]ubmit|bootRun)[^:]*$"))))

(parser (or "gradle" "gradlew")
  (help "-h")
  (options "-q,--quiet -i,--info -w,--warn -s,--stacktrace -S,--full-stacktrace --console= --warning-mode= --offline --continue"
           "--daemon --no-daemon --parallel --no-parallel --max-workers= --build-cache --no-build-cache --configuration-cache"
           "--no-configuration-cache --rerun --rerun-tasks -m,--dry-run -x,--exclude-task= --tests= --fail-fast --all --no-scan"
           "--configuration= --dependency= -v,--version -p,--project-dir=#folder -P,--project-prop=#property"
           "-D,--system-prop=#setting --refresh-dependencies --configure-on-demand --no-watch-fs --task= --status"
           "--no-rebuild --no-configure-on-demand --watch-fs --profile --group= --single-path --configuration-cache-problems= --priority= -V,--show-version")
  (risky-options "-I,--init-script= --scan -g,--gradle-user-home= --include-build= -b,--build-file=")
  (operands #tasks)
  (chdir #folder)
  (when (some? #tasks (regex "Apply$|Format$")) (changes-tree))
  (when (and (every? #property
                     (and (regex "^(\\w+|kotlin\\.incremental)(=[\\w.,-]*)?$") (not (regex "(?i)deploy|publish|prod"))))
             (every? #setting jvm-test-property))
    (approve :work (every? #tasks gradle-work))
    (approve :edit
             (every? #tasks (or gradle-work (regex "(^|:)(clean|cleanTest|spotlessApply|ktlintFormat|ktfmtFormat)$")))))
  (check :work "./gradlew test --tests '*Cart*'" "gradle :app:assembleDebug -x lint"
               "./gradlew ktlintCheck testReleaseUnitTest"
         :edit "./gradlew clean build" "./gradlew spotlessApply"
         :unmatched "./gradlew publish" "./gradlew build --scan" "gradle -I /tmp/a.gradle test" "gradle -p /tmp test"
                    "gradle bootRun" "gradle buildAndPushImage" "gradle properties"
                    "gradle test -Dorg.gradle.java.home=/tmp" "/tmp/gradlew test" "gradle buildAndRelease"
                    "gradle flywayCleanTest"))

; With no task, Gradle runs the build's default ones.
(rule (or "gradle" "gradlew")
  (unless (or (bound? #tasks) (flag "v" "status")) (effect :ask "the default tasks are not known")))

(define sbt-work
  (regex "^\\+?([\\w-]+ ?/ ?)*(compile|test|testQuick|package|scalafmtCheck|scalafmtCheckAll|scalafmtSbtCheck|scalafixAll --check|scalastyle|doc|coverage|coverageReport|dependencyTree|evicted|projects|tasks|about|sbtVersion|scalaVersion|testOnly [\\w.* ]+(-- -z [\\w ]+)?)$"))

(parser "sbt"
  (help "-h")
  (style single-dash-long)
  (options "-batch -client -no-colors")
  (operands #tasks)
  (when (bound? #tasks)
    (approve :work (every? #tasks sbt-work))
    (approve :edit (every? #tasks (or sbt-work "clean" "scalafmt" "scalafmtAll"))))
  (check :work "sbt compile 'testOnly *CartSpec'"
         :edit "sbt clean test"
         :unmatched "sbt publish" "sbt 'test; publish'" "sbt"))

(parser (or "java" "kotlin" "scala")
  (help "-h" "-help")
  (style single-dash-long)
  (flags posix)
  (options "-version -jar=*#jar -cp,-classpath,--class-path=#classes -ea -Xmx* -Xms* -Xss* --enable-preview")
  (positional #main * ?)
  (rest)
  (runs-file (or (first #jar) #main))
  (approve :read (flag "version") (only-flags "version") (not (bound? #main)))
  (approve :work (bound? (all #jar #main)) (every? #main own-path) (every? #classes (and own-path (not (regex ":")))))
  (check :read "java -version"
         :unmatched "java -jar a.jar" "java Main" "java -javaagent:a.jar -version" "java"))

; Annotation processors on the class path are run.
(parser (or "javac" "kotlinc")
  (help "-h" "-help")
  (style single-dash-long)
  (options "-version -d=#out -cp,-classpath,--class-path=#classes -sourcepath=#classes -source= -target= --release= -encoding="
           "-g -nowarn -Werror -Xlint -Xlint:* -deprecation -parameters -proc:none -include-runtime -jvm-target=")
  (operands #paths)
  (reads #paths)
  (writes #out :recursive)
  (approve :read (flag "version") (only-flags "version") (not (bound? #paths)))
  (when (and (bound? #paths) (every? (all #paths #classes) (and own-path (not (regex ":")))))
    (if (bound? #out) (approve :work) (approve :edit)))
  (check :work "javac -d /tmp/classes src/A.java"
         :edit "javac src/A.java"
         :unmatched "javac -cp /tmp/a.jar src/A.java" "javac -processor a src/A.java" "javac @args"
                    "kotlinc -script a.kts"))

(parser "ktlint"
  (help "-h")
  (options "--fix,-F,--format --relative --color --limit= -l,--log-level=")
  (use fixing-linter)
  (check :work "ktlint src"
         :edit "ktlint -F"
         :unmatched "ktlint -R /tmp/a.jar"))

(rule "ktlint"
  (when (positional (regex "^(install|generate)")) (effect :ask "this installs a git hook or writes settings")))

(parser "lein"
  (subcommand (or "test" "check" "compile" "jar" "uberjar" "classpath" "version" "eastwood" "kibit")
    (operands #names)
    (approve :work (every? #names (regex "test|^:\\w+$"))))
  (check :work "lein test :only shop.cart-test"
         :unmatched "lein deploy" "lein run" "lein test shop.main"))

(parser "detekt"
  (style single-dash-long)
  (options "-i,--input=#paths -c,--config=#config --build-upon-default-config --all-rules --parallel -ex,--excludes= -in,--includes=")
  (reads #paths #config)
  (approve :work lints-own (every? (all #paths #config) (not (regex "[,;]"))))
  (check :work "detekt --input src --build-upon-default-config"
         :unmatched "detekt --plugins /tmp/a.jar" "detekt --auto-correct"))

(parser (or "google-java-format" "ktfmt")
  (options "--check,-n,--dry-run --set-exit-if-changed -a,--aosp --kotlinlang-style --google-style")
  (use lints-paths)
  (approve :work (flag "check") lints-own)
  (check :work "google-java-format --dry-run --set-exit-if-changed src/A.java"
         :unmatched "ktfmt src" "google-java-format -n @a"))

(parser "scalafmt"
  (options "--check,--test --list --non-interactive --quiet -c,--config=#config")
  (use checking-formatter)
  (check :work "scalafmt --test"
         :edit "scalafmt src"))

(env "JAVA_HOME"
  (approve :work
           (value (and (regex "^/(usr/lib/jvm|Library/Java/JavaVirtualMachines|opt/homebrew/opt)/[\\w@./-]+$")
                       (not (regex "\\.\\."))))))

(env (or "MAVEN_OPTS" "GRADLE_OPTS" "JAVA_OPTS" "SBT_OPTS" "JAVA_TOOL_OPTIONS")
  (approve :read
           (value (regex "^( *(-X(mx|ms|ss)\\d+[kmgKMG]|-Dorg\\.gradle\\.daemon=false|-Dfile\\.encoding=UTF-8)( |$))*$"))))

(check :work "JAVA_HOME=/usr/lib/jvm/java-17 MAVEN_OPTS=-Xmx2g mvn test" "gradle test -Dspring.profiles.active=test"
       :unmatched "JAVA_HOME=/tmp/a mvn test" "MAVEN_OPTS=-javaagent:a.jar mvn test"
                  "mvn test -Dspring.profiles.active=prod")
