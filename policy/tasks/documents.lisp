; Programs that build a project's site or documents.

(pack "documents" "Building with Hugo, mdBook and Typst")

(fragment hugo-build
  (options "-D,--buildDrafts -E,--buildExpired -F,--buildFuture --minify --gc --quiet --logLevel= --panicOnWarning"
           "--printPathWarnings --printUnusedTemplates --printI18nWarnings --templateMetrics -M,--renderToMemory"
           "-b,--baseURL= -d,--destination=#out")
  (unless (flag "M") (writes (or #out "public") :recursive))
  (approve :work))

(parser "hugo"
  (use hugo-build)
  (subcommand "build" (use hugo-build))
  (check :work "hugo -M --panicOnWarning"
         :edit "hugo --minify" "hugo build -D"
         :unmatched "hugo deploy" "hugo server" "hugo -d ~/a" "hugo --cleanDestinationDir -d src"))

; With -d, it would empty whatever folder is named.
(parser "mdbook"
  (subcommand "build" (positional #root own-path ?) (writes (text (or #root ".") "/book") :recursive) (approve :work))
  (subcommand "test" (options "-c,--chapter=") (positional own-path ?) (approve :work))
  (check :work "mdbook test"
         :edit "mdbook build docs"
         :unmatched "mdbook build -d src" "mdbook build /tmp/a" "mdbook serve" "mdbook clean"))

(parser "typst"
  (subcommand (or "compile" "c")
    (options "--input= --pages= --ppi= --diagnostic-format= --root=#root")
    (positional #file (regex "\\.typ$"))
    (positional #out (regex "\\.(pdf|png|svg)$") ?)
    (reads #file)
    (writes (or #out (text (capture "^(.*)\\.typ$" #file) ".pdf")))
    (approve :work (every? (all #file #root) own-path)))
  (check :work "typst compile docs/a.typ /tmp/a.pdf"
         :edit "typst compile docs/a.typ"
         :unmatched "typst compile --root / a.typ" "typst compile a.typ ~/a.pdf" "typst compile a.typ --open"))
