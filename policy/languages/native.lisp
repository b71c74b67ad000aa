; The compilers, build systems and linters of C and C++.

(pack "native" "The compilers, build systems and linters of C and C++")

; -Wl, and the like pass options to other tools, and many of the -f options name a plugin or a file to write.
(define plain-compiler-options
  (and (every? #warning (regex "^[\\w=+-]*$"))
       (every? #feature
               (regex "^(no-[\\w-]+|PIC|pic|PIE|pie|lto|openmp|exceptions|rtti|wrapv|common|analyzer|syntax-only|stack-protector[\\w-]*|fast-math|strict-aliasing|unroll-loops|coroutines|color-diagnostics|(sanitize|visibility|diagnostics-color|max-errors|error-limit)=[\\w,-]+)$"))))

(parser (or "cc" "c++" "gcc" "g++" "clang" "clang++" (regex "^(gcc|g\\+\\+|clang|clang\\+\\+)-\\d+$"))
  (style single-dash-long)
  (options "-c -S -E -v -w -g -g3 -ggdb -O -O0 -O1 -O2 -O3 -Os -Og -Oz -std[=] -stdlib[=] -pedantic -pedantic-errors -pthread -shared"
           "-static -march[=] -mtune[=] -m32 -m64 -x= -o=#out -W*=#warning -f*=#feature -D*=#macro -D=#macro -U* -I*=#folders -I=#folders"
           "-isystem=#folders -L*=#folders -L=#folders -l*=#library -framework= -arch= -dumpversion -dumpmachine"
           "-MM -mavx -mavx2 -mfma -msse2 -msse4.2 -Ofast -pipe")
  (risky-options "-wrapper= -B* -specs= -Xclang= -Xlinker= -include= -MF=")
  (operands #paths)
  (reads #paths)
  (use writes-product)
  (approve :read
           (flag "v" "dumpversion" "dumpmachine")
           (only-flags "v" "dumpversion" "dumpmachine" "std")
           (not (bound? #paths)))
  ; Source from outside the project could include any file, and errors would show it.
  (when (and plain-compiler-options
             (bound? #paths)
             (every? #paths (and own-path (not "-")))
             (every? #folders (or own-path (regex "^/(usr|opt)/(?!.*\\.\\.)")))
             (every? #library (regex "^[\\w+]+[\\d.]*$")))
    ; A macro may be any code.
    (if (and (or (flag "o" "E" "MM") (some? #feature "syntax-only")) (every? #macro (regex "^\\w+(=[\\w.\"-]*)?$")))
      (approve :work)
      (approve :edit)))
  (check :work "gcc -Wall -Wextra -O2 -std=c11 -Isrc src/a.c -o /tmp/a -lm" "clang++ -fsyntax-only -DA=1 src/a.cpp"
         :edit "cc -c src/a.c" "gcc -E '-Dint=import a' src/a.c -o dist/test_a.py"
         :read "gcc -v" "gcc -std=c89 -dumpversion"
         :ask "gcc -fplugin=/tmp/a.so src/a.c" "gcc -wrapper a src/a.c" "gcc -Wl,-Map=/etc/a src/a.c"
              "gcc src/a.c -o ~/a" "gcc @args" "gcc -E -x c .env" "gcc -B/tmp src/a.c" "gcc /tmp/a.c -o /tmp/a"
              "echo a | gcc -E -"))

; A target with any other name may install software or flash a device.
(define native-target (or "all" plain-check-name))

(define cmake-word (or native-target (regex "^(-j\\d*|\\d+)$")))

(parser "cmake"
  (help "-h" "-help" "-version")
  (options "-S=#source -B=#built -G= -D=#setting --preset=#preset --list-presets --fresh -Wno-dev -Wdev --log-level= -L -LA -LH -N"
           "--build[=#tree] -t,--target=#targets --config= -j,--parallel[=] -# --clean-first -v,--verbose")
  (risky-options "-E=*#cmd -P=#script --install= -C= --toolchain= --workflow")
  (operands #operands)
  (writes #built)
  ; With no folder given, it writes its makefiles here.
  (unless (flag "B" "build" "preset" "list-presets" "E" "P" "install" "N") (writes "Makefile"))
  (runs #cmd)
  (runs-file #script)
  (approve :work
           (every? (all #source #tree) own-path)
           (every? #operands (or own-path (regex "^-j\\d*$")))
           (every? #targets native-target)
           ; After the folder, a word is one more target, or a number of jobs.
           (or (not (flag "build"))
               (if (or (bound? #tree) (flag "preset"))
                 (every? #operands cmake-word)
                 (every? (but-first #operands) cmake-word)))
           (every? #preset (not (regex "(?i)install|deploy|publish|flash")))
           (every? #setting
                   (regex "^(CMAKE_(BUILD_TYPE|C_STANDARD|CXX_STANDARD|OSX_ARCHITECTURES)(:STRING)?=\\w+|CMAKE_(C|CXX)_COMPILER=(gcc|g\\+\\+|clang|clang\\+\\+)(-\\d+)?|CMAKE_(C|CXX)_FLAGS=( *-(W[\\w-]+|O\\w|g|fsanitize=[\\w,]+))*|\\w+(:BOOL)?=(ON|OFF|TRUE|FALSE|0|1))$")))
  (check :work "cmake -S . -B dist -DCMAKE_BUILD_TYPE=Debug -DBUILD_TESTING=ON" "cmake --build dist -j 8"
               "cmake --build dist -j8 -t tests" "cmake --build --preset debug" "cmake --build dist -- -j8"
               "cd dist && cmake .."
         :edit "cmake ."
         :ask "cmake --install dist" "cmake --build dist --target install" "cmake --build dist -t all install"
              "cmake -P a.cmake" "cmake -DCMAKE_C_COMPILER=/tmp/a ." "cmake /tmp/scratch" "cmake -B ~/a"
              "cmake -E rm -rf src" "cmake --build dist -- install"))

(parser "ctest"
  (help "-h")
  (options "--test-dir=#paths --preset= -C,--build-config= -R,--tests-regex= -E,--exclude-regex= -L,--label-regex= -LE,--label-exclude="
           "-j,--parallel[=] -V,--verbose -VV -Q,--quiet -N,--show-only --output-on-failure --stop-on-failure --rerun-failed --progress"
           "--timeout= --repeat= --schedule-random --no-tests= -O,--output-log=#out --output-junit=#out")
  (risky-options "-S,--script= -D,--dashboard= -T,--test-action= --build-and-test --test-command=")
  (positional (regex "^\\d+$") ?)
  (writes #out)
  (approve :work (every? #paths own-path))
  (check :work "ctest --test-dir dist --output-on-failure -j 4 -R cart"
         :unmatched "ctest -S a.cmake" "ctest -D Experimental" "ctest --test-dir /tmp"))

(parser "ninja"
  (help "-h")
  (options "-C=#folder -j= -k= -l= -n -v,--verbose --quiet")
  (risky-options "-f= -t=")
  (operands #targets)
  (chdir #folder)
  (approve :work (every? #targets native-target))
  (check :work "ninja -C dist" "ninja -C dist test"
         :unmatched "ninja install" "ninja -C /tmp" "ninja -f /tmp/a" "ninja -t clean"))

(parser "meson"
  (help "-h")
  (subcommand "setup"
    (options "--buildtype= --reconfigure")
    (operands #paths)
    (writes #paths)
    (approve :work (every? #paths own-path)))
  (subcommand "compile" (options "-C=#folder -j,--jobs= -v,--verbose") (chdir #folder) (approve :work))
  (subcommand "test"
    (options "-C=#folder -v,--verbose --print-errorlogs --suite= --list --no-rebuild")
    (operands)
    (chdir #folder)
    (approve :work))
  (check :work "meson setup dist" "meson test -C dist"
         :edit "meson setup src"
         :unmatched "meson install" "meson test --wrapper a" "meson compile -C /tmp"))

(parser (or "bazel" "bazelisk")
  (subcommand (or "build" "test" "coverage" "query" "cquery" "aquery")
    (options "-c,--compilation_mode= --config=#config -k,--keep_going -j,--jobs= --test_output= --test_filter= --test_tag_filters="
             "--test_timeout= --runs_per_test= --cache_test_results[=] --nocache_test_results --verbose_failures --output= --color="
             "--noshow_progress --show_result= --test_summary= --build_tests_only --test_size_filters= --flaky_test_attempts= --curses=")
    (operands)
    (approve :work (every? #config (not outward-name))))
  (subcommand (or "info" "version")
    (positional (regex "^(workspace|release|output_\\w+|execution_root|bazel-\\w+)$") ?)
    (approve :work))
  (check :work "bazel test //src/... --test_output=errors" "bazel query 'deps(//a)'"
         :unmatched "bazel run //a" "bazel test --run_under=a //a" "bazel --bazelrc=/tmp/a build //a"
                    "bazel info client-env"))

(parser (or "clang-format" (regex "^clang-format-\\d+$"))
  (help "-h")
  (style single-dash-long)
  (options "-i -n,-dry-run -Werror -style= -fallback-style= -lines= -assume-filename= -verbose -dump-config")
  (use lints-paths)
  (when (and (flag "i") (not (flag "n"))) (writes #paths))
  (approve :read (not (parameter "style" (regex "^file:"))))
  (check :read "clang-format --dry-run --Werror src/a.c"
         :edit "clang-format -i src/a.c"
         :ask "clang-format -i ~/a.c" "clang-format .env"))

(parser (or "clang-tidy" (regex "^clang-tidy-\\d+$"))
  (style single-dash-long)
  (flags (until "--"))
  (options "-fix,-fix-errors -p=#config -checks= -header-filter= -warnings-as-errors= -quiet -config-file=#config")
  (use fixing-linter)
  (check :work "clang-tidy -p dist src/a.c"
         :edit "clang-tidy --fix src/a.c"
         :unmatched "clang-tidy --load a.so src/a.c" "clang-tidy a.c -- -fplugin=a"))

(parser "cppcheck"
  (help "-h")
  (options "--enable= --std= --language= --suppress= --inline-suppr --error-exitcode= -q,--quiet -f,--force -j= -I=#config --project=#config")
  (use linter)
  (check :work "cppcheck --enable=all src"
         :unmatched "cppcheck --addon=a.py src"))

(parser (or "pkg-config" "pkgconf")
  (options "--cflags --libs --static --exists --modversion --list-all --variable= --atleast-version= --print-errors")
  (operands #names)
  (approve :read (every? #names (regex "^[\\w+.-]+$")))
  (check :read "pkg-config --cflags --libs zlib"))

(env (or "CTEST_OUTPUT_ON_FAILURE" "CTEST_PARALLEL_LEVEL" "CMAKE_BUILD_PARALLEL_LEVEL") (approve :read plain-value))

(env (or "ASAN_OPTIONS" "UBSAN_OPTIONS" "TSAN_OPTIONS")
  (approve :read (value (regex "^([a-z_]+=[01]([:,]|$))*$")) (not (value (regex "path")))))

(env (or "CC" "CXX") (approve :read (value (regex "^(gcc|g\\+\\+|clang|clang\\+\\+)(-\\d+)?$"))))

(check :work "CC=clang cmake -B dist"
       :unmatched "CC=./a cmake -B dist")
