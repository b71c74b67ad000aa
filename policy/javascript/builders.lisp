; Bundlers and the build commands of frameworks. Servers and watchers are not approved.

(pack "javascript")

; Without a file, these take their source from stdin, where it may be any code and import any file.
(define js-has-source (and (bound? #files) (not (some? #files "-"))))

(parser "vite"
  (help "-h" "-v")
  (options "-c,--config=#loads -m,--mode= -l,--logLevel= --base= --configLoader= -d,--debug[=] -f,--filter= --clearScreen[=]")
  (subcommand "build"
    (options "--outDir=#emptied --emptyOutDir[=] --target= --ssr[=#files] --sourcemap[=] --minify[=] --manifest --ssrManifest --app"
             "--assetsInlineLimit=")
    (operands #files)
    (use js-outputs)
    ; The output folder is relative to a root that is given.
    (approve :work js-contained (not (and (bound? #files) (some? #emptied (regex "\\.\\."))))))
  (check :work "vite build" "vite build --mode staging --outDir dist" "vite build --outDir /tmp/out"
         :unmatched "vite" "vite preview" "vite build --watch" "vite build -c /tmp/a.ts"
         :ask "vite build --outDir src"
         :stop "vite build --outDir ~/Documents --emptyOutDir"))

(parser "next"
  (help "-h" "-v")
  (subcommand "build"
    (options "-d,--debug --profile --no-lint --no-mangling --turbo,--turbopack --webpack --debug-prerender")
    (operands #files)
    (use js-works))
  (subcommand "lint"
    (options "-d,--dir,--file=#files --ext= --fix --quiet --max-warnings= --no-cache -f,--format=#loads")
    (operands #files)
    (if (flag "fix") (use js-edits) (use js-works)))
  (subcommand "typegen" (approve :work))
  (subcommand "info" (approve :work))
  (check :work "next build --turbopack" "next lint"
         :edit "next lint --fix"
         :unmatched "next dev" "next" "next build /tmp"))

(parser "astro"
  (options "--root=#files --config=#loads --mode= --site= --base= --verbose --silent")
  (subcommand (or "build" "check" "sync")
    (options "--outDir=#emptied --force --devOutput --minimumSeverity= --minimumFailingSeverity= --noSync")
    (use js-works))
  (check :work "astro build --root docs" "astro check"
         :unmatched "astro dev" "astro add react" "astro build --remote"))

(parser (or "nuxt" "nuxi")
  (subcommand (or "build" "generate" "prepare" "typecheck")
    (options "--logLevel= --prerender --preset=#loads")
    (operands #files)
    (use js-works))
  (check :work "nuxt build" "nuxi typecheck"
         :unmatched "nuxt dev" "nuxi module add a" "nuxt build --preset /tmp/a"))

(parser "svelte-kit" (subcommand "sync" (approve :work)) (check :work "svelte-kit sync"))

(parser (or "react-router" "remix" "gatsby" "docusaurus" "vitepress" "rsbuild" "rslib" "rspack" "vinxi" "nitro" "tsdx")
  (subcommand (or "build" "vite:build" "typegen")
    (options "-c,--config=#loads -m,--mode= --locale= --prefix-paths --verbose --no-minify")
    (operands #files)
    (use js-works))
  (check :work "react-router typegen" "vitepress build docs"
         :unmatched "docusaurus deploy" "gatsby develop"))

(parser "nest"
  (subcommand "build"
    (options "-c,--config=#loads -p,--path=#loads -b,--builder= --webpack --tsc --type-check --all")
    (operands #files)
    (use js-works))
  (check :work "nest build api"
         :unmatched "nest start" "nest build --watch"))

(parser "ng"
  (options "-c,--configuration= --project= --progress[=] --no-progress --watch[=#watch] --no-watch")
  (subcommand (or "build" "test" "lint")
    (options "--fix --base-href= --source-map[=] --aot[=] --stats-json --code-coverage,--coverage --browsers=#loads --include=#files")
    (operands #files)
    (when (and js-contained js-runs-once) (approve :edit (flag "fix")) (approve :work)))
  (check :work "ng build -c production" "ng test --watch=false"
         :edit "ng lint --fix"
         :unmatched "ng deploy" "ng serve" "ng add a"))

(parser "vue-cli-service"
  (options "--mode=")
  (subcommand "build" (options "--dest=#emptied --modern --report") (use js-works))
  (subcommand "test:unit" (use jest-run))
  (subcommand "lint"
    (options "--no-fix --fix --max-warnings=")
    (operands #files)
    (if (flag "no-fix") (use js-works) (use js-edits)))
  (check :work "vue-cli-service build"
         :edit "vue-cli-service lint"
         :unmatched "vue-cli-service serve"))

(parser "storybook"
  (subcommand "build"
    (options "-o,--output-dir=#emptied -c,--config-dir=#loads --quiet --test --disable-telemetry")
    (use js-works))
  (check :work "storybook build"
         :unmatched "storybook dev"
         :ask "storybook build -o src"))

(parser "esbuild"
  (options "--bundle --minify --minify-syntax --minify-whitespace --minify-identifiers --splitting --keep-names --analyze[=]"
           "--outfile,--metafile[=#out] --outdir[=#folder] --outbase[=#files] --format[=] --platform[=] --target[=] --packages[=]"
           "--sourcemap[=] --sources-content[=] --tsconfig[=#loads] --jsx[=] --global-name[=] --log-level[=] --legal-comments[=]"
           "--tree-shaking[=] --charset[=] --main-fields[=] --conditions[=] --color[=] --external:* --define:* --loader:*"
           "--banner:*=#text --footer:*=#text --drop:* --out-extension:*")
  (operands #files)
  ; An entry point written as OUT=IN names an output file too.
  (use js-outputs)
  (when (and js-contained js-has-source
             (not (some? #files (regex "=")))
             (not (anywhere (regex "^--out-extension:.*/"))))
    (if (bound? #text) (approve :edit) (approve :work)))
  (check :work "esbuild src/main.ts --bundle --platform=node --external:vite --outfile=dist/main.js"
         :edit "esbuild src/main.ts --banner:js=a --outfile=dist/a.js"
         :unmatched "echo a | esbuild --outfile=dist/a.js" "esbuild src/main.ts --outfile=/etc/a"
                    "esbuild src/main.ts --serve" "esbuild ../a=src/main.ts --outdir=dist"))

(parser (or "tsup" "tsup-node" "tsdown" "unbuild" "pkgroll" "bunchee" "microbundle")
  (options "-d,--out-dir=#emptied -f,--format= --minify[=] --keep-names --target= --platform= --dts[=] --dts-only --dts-resolve"
           "--sourcemap[=] --external= --global-name= --splitting --no-splitting --clean --no-clean --silent --metafile --shims"
           "--treeshake[=] --cjsInterop --stub --tsconfig=#loads -c,--config=#loads --no-config")
  (risky-options "--onSuccess,--on-success=#text")
  (operands #files)
  (runs-shell #text)
  (use js-outputs)
  (approve :work js-contained (not (some? #files (or "watch" "migrate"))))
  (check :work "tsup src/main.ts --format esm,cjs --dts --clean" "unbuild"
         :unmatched "tsup --onSuccess ls" "tsup --watch"))

(parser (or "rollup" "rolldown")
  (help "-h" "-v")
  ; The word after a bare -c is the settings file.
  (options "-c --config[=#loads] -i,--input=#files -o,--file=#out -d,--dir=#folder -f,--format= -n,--name=#names -e,--external="
           "-g,--globals=#names -m,--sourcemap[=] --silent --compact --failAfterWarnings --bundleConfigAsCjs --configPlugin=#loads"
           "--environment=#variables")
  (operands #loads)
  (use js-outputs)
  (approve :work js-contained
           (or (flag "c" "config") js-has-source (bound? #loads))
           (not (some? #files "-"))
           (every? #names (regex "^[\\w$@/.,:-]+$"))
           (every? #variables (regex "^((NODE_ENV|BUILD):\\w+,?)+$")))
  (check :work "rollup -c" "rollup -c rollup.config.mjs --environment NODE_ENV:production"
               "rollup src/main.ts -o dist/a.js"
         :unmatched "rollup -c /tmp/a.js" "rollup -c node:a" "rollup -p '{a(){}}' src/main.ts" "rollup -cw"
                    "echo a | rollup"))

(parser (or "webpack" "webpack-cli")
  (help "-h" "-v")
  (options "-c,--config=#loads --config-name= --mode= --env= --node-env,--config-node-env= --entry=#files -o,--output-path=#emptied"
           "-d,--devtool= -t,--target= --progress[=] --color --no-color --stats[=] --bail --profile --fail-on-warnings")
  (skip (or "build" "bundle"))
  (positional #files (regex "[./]") *)
  (use js-works)
  (check :work "webpack --mode production" "webpack build ./src/main.ts"
         :unmatched "webpack serve" "webpack -c /tmp/a.js"))

(parser "parcel"
  (subcommand "build"
    (options "--dist-dir=#folder --public-url= --target= --no-source-maps --no-cache --no-optimize --log-level=")
    (operands #files)
    (use js-works))
  (check :work "parcel build src/main.ts"
         :unmatched "parcel src/main.ts"))

(parser (or "babel" "swc")
  (options "-d,--out-dir=#folder -o,--out-file=#out --extensions= --ignore= --only= -D,--copy-files -s,--source-maps[=]"
           "--config-file=#loads --strip-leading-paths --quiet --verbose")
  (operands #files)
  (use js-outputs)
  (approve :work js-contained js-has-source)
  (check :work "babel src -d dist --extensions .ts"
         :unmatched "echo a | babel" "babel src --plugins /tmp/a.js" "swc src -d ~/a"))

(parser (or "tailwindcss" "postcss" "terser" "lightningcss")
  (options "-i,--input=#files -o,--output,--output-file=#out --config=#loads -m,--minify,--mangle --compress --optimize --bundle"
           "--map --no-map")
  (operands #files)
  (use js-outputs)
  (approve :work js-contained (or js-has-source (program "tailwindcss")) (not (some? #files (or "-" "init" "upgrade"))))
  (check :work "tailwindcss -i src/a.css -o dist/a.css -m"
         :unmatched "echo a | terser" "tailwindcss --watch" "postcss src/a.css -o ~/a.css"))

(parser "sass"
  (options "-s,--style= --no-source-map --source-map -I,--load-path=#files -q,--quiet --quiet-deps")
  (positional #files *)
  (positional #out * ?)
  (use js-outputs)
  (approve :work js-contained (not (some? (operands) (regex ":"))))
  (check :work "sass src/a.scss dist/a.css"
         :unmatched "sass src:/etc" "sass src/a.scss ~/a.css"))

(parser "tsc-alias"
  (options "-p,--project=#loads -f,--resolve-full-paths")
  (use js-works)
  (check :work "tsc-alias -p tsconfig.json"))

(parser "typedoc"
  (options "--out=#emptied --json=#out --options,--tsconfig=#loads --emit= --treatWarningsAsErrors")
  (operands #files)
  (use js-works)
  (check :work "typedoc src/main.ts --out dist/docs"
         :unmatched "typedoc --plugin /tmp/a.js"
         :ask "typedoc --out src"))

(parser "changeset"
  (subcommand "status" (options "--since=#revision -v,--verbose") (approve :work))
  (subcommand (or "publish" "version" "tag" "add"))
  (check :work "changeset status --since main"
         :ask "changeset publish"))
