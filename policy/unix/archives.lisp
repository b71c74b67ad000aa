; Programs that pack, unpack and compress files.

(pack "archives" "tar, zip, gzip and their kin")

(define tar-packs (flag "create" "append" "update"))

(parser (or "tar" "gtar" "bsdtar" "gnutar")
  (style legacy-bundle)
  (flags varies)
  (options "-c,--create -r,--append -u,--update -t,--list -x,--extract,--get -f,--file=#archive -C,--directory=#folder"
           "-z,--gzip,--gunzip -j,--bzip2 -J,--xz --zstd --lzma -a,--auto-compress -v,--verbose -O,--to-stdout -k,--keep-old-files"
           "--skip-old-files -m,--touch -p,--preserve-permissions -o,--no-same-owner --no-same-permissions --numeric-owner"
           "--exclude= --exclude-vcs --exclude-vcs-ignores -X,--exclude-from=#list --strip-components= --wildcards --no-recursion"
           "--owner= --group= --mtime= --sort= --format= --totals --warning= --no-xattrs --no-mac-metadata --one-file-system")
  (risky-options "-P,--absolute-names -h,--dereference -T,--files-from=#list --remove-files --transform,--xform= --overwrite"
                 "-I,--use-compress-program=#program --to-command=#program -F,--info-script,--new-volume-script=#program"
                 "--rsh-command=#program --checkpoint-action=#action --index-file=#out -g,--listed-incremental=#out --delete"
                 "--recursive-unlink -U,--unlink-first")
  (operands #files)
  (reads #list)
  (writes #out)
  (runs-shell (all #program (capture "^exec=(.*)" #action)) :each)
  (when tar-packs
    (writes #archive)
    (when (bound? #folder) (reads (text #folder "/" #files) :recursive))
    ; -C applies only to the names after it.
    (unless (and (bound? #folder) (words (* *) ".") (not (bound? (but-first #files)))) (reads #files :recursive))
    (when (flag "remove-files") (deletes (or (text #folder "/" #files) #files) :recursive)))
  (when (flag "delete") (writes #archive))
  (when (flag "t") (lists #archive))
  (when (flag "x")
    (reads #archive)
    (unless (flag "O")
      (writes (or #folder ".") :recursive)
      ; GNU tar leaves the members that are named before -C in the working directory.
      (when (and (bound? #files) (bound? #folder)) (writes "." :recursive))))
  (when (some? #archive remote-path) (sends))
  (approve :read
           (or tar-packs (flag "t" "x"))
           (not (bound? (but-first #folder)))
           (not (some? #archive remote-path))
           (not (some? #files (regex "^@"))))
  (check :read "tar -tzf a.tgz" "tar tvf a.tar" "tar -xOf a.tar a.txt" "tar cf - src | wc -c"
         :work "tar czf /tmp/a.tgz src docs" "tar -czf /tmp/a.tgz -C src ."
               "tar xzf a.tgz -C /tmp/a --strip-components=1"
         :edit "tar -cf a.tar src" "tar -xf a.tar -C docs"
         :ask "tar xf a.tar" "tar -xf a.tar -C ~" "tar -xPf a.tar -C /tmp/a" "tar czf /tmp/a.tgz ." "tar cf ~/a.tar src"
              "tar -tf host:a.tar" "tar -tf a.tar -I frobnicate" "tar -xf a.tar --to-command=sh"
              "tar -xf a.tar .git -C /tmp/a b"
              "tar -cf /tmp/a.tar --checkpoint=1 --checkpoint-action=exec=frobnicate src"
              "tar -xf a.tar -C node_modules" "tar -cf /tmp/a.tar --remove-files src"
              "tar -xf a.tar -C /tmp/a -C ../../etc" "tar cf - src --exclude .env"
              "bsdtar --create cf --owner . - src"))

(parser "zip"
  (options "-r,--recurse-paths -q,--quiet -v -j,--junk-paths -u,--update -X -y,--symlinks -D -# -x,--exclude,-i,--include=*#patterns")
  (risky-options "-m,--move -d,--delete -T,--test -@ -O,--output-file=#out -b= -P=")
  (positional #archive *)
  (operands #files)
  (writes (all #archive #out))
  (unless (flag "d") (reads #files :recursive (flag "r") :packs))
  (when (flag "m") (deletes #files :recursive (flag "r")))
  ; It expands wildcards itself, and takes @ for a file of patterns. Files may follow an option, or a pattern joined to -x.
  (approve :read
           (not (some? #files (regex "[*?[]")))
           (every? #patterns (or "-x" (regex "^[^-]")))
           (not (anywhere (regex "^@|^-\\w*[xi].|^--(ex|in)clude="))))
  (check :work "zip -qr /tmp/a.zip src -x '*.map'"
         :edit "zip a.zip README.md"
         :ask "zip -r /tmp/a.zip ." "zip ~/a.zip README.md" "zip -m a.zip src/new.ts" "zip -T -TT frobnicate a.zip"
              "zip a.zip '.e*'" "zip /tmp/a.zip README.md '.e*' -x a" "zip /tmp/a.zip src -xa .env"
              "zip /tmp/a.zip src -x a -q .env"))

; After the archive's name, only -d and -x are options.
(parser "unzip"
  (options "-l -t -v -z -Z -1 -p -c -q -o -n -u -f -j -a -C -L -x -d=#folder")
  (risky-options "-: -K -X -T -P=")
  (positional #archive *)
  (operands)
  (if (words (* (regex "^-q+$")) (regex "^-q*[ltvzZ][ltvq1]*$") (* *)) (lists #archive) (reads #archive))
  (unless (words (* (regex "^-q+$")) (regex "^-q*[ltvzZpc][ltvq1a]*$") (* *)) (writes (or #folder ".") :recursive))
  (approve :read
           (not (flag "--"))
           (not (some? #folder ""))
           (not (words (* *) (regex "^[^-]") (* *) (regex "^-[^d]+d") (* *))))
  (check :read "unzip -l a.zip" "unzip -p a.zip a.txt" "unzip -Z1 a.zip"
         :work "unzip -qo a.zip -d /tmp/a"
         :edit "unzip a.zip -d docs"
         :ask "unzip a.zip" "unzip a.zip -l '*'" "unzip -d ~ a.zip" "unzip -: a.zip -d /tmp/a"
              "unzip a.zip '*' -od /tmp/a" "unzip a.zip -d ''"))

(parser "zipinfo" (use lists-files) (check :read "zipinfo -1 a.zip"))

(define decompresses (or (flag "decompress") (program (regex "^(g|b)?un"))))

(fragment writes-compressed
  (when (program (or "gzip" "pigz")) (writes (text (matching (not "-") #files) ".gz")))
  (when (program "bzip2") (writes (text (matching (not "-") #files) ".bz2")))
  (when (program "xz") (writes (text (matching (not "-") #files) ".xz")))
  (when (program "zstd") (writes (text (matching (not "-") #files) ".zst")))
  (when (or (flag "S") (program (or "lzma" "compress")))
    (writes (text (matching (not "-") #files) "." (unknown :name)))))

(parser (or "gzip" "gunzip" "pigz" "unpigz" "bzip2" "bunzip2" "xz" "unxz" "lzma" "unlzma" "zstd" "unzstd" "compress"
            "uncompress")
  (options "-c,--stdout,--to-stdout -d,--decompress,--uncompress -z,--compress -f,--force -k,--keep -l,--list -t,--test"
           "-n,--no-name -q,--quiet -v,--verbose -# --fast --best --ultra --threads= -T[=] --rm -o=#out")
  (risky-options "-r,--recursive -N,--name -S,--suffix=")
  (operands #files)
  (writes #out)
  (if (and (flag "l" "t") (not (flag "c" "f"))) (lists #files) (reads #files :recursive (flag "r") :packs))
  (unless (or (flag "l" "t" "c") (bound? #out))
    (if decompresses
      (writes (all (capture "^(.+)\\.(?:gz|z|Z|bz2?|xz|lzma|zst)$" #files)
                   (text (capture "^(.+)\\.t(?:gz|bz2?|xz|zst)$" #files) ".tar")
                   (matching (not (regex "\\.t?(gz|z|Z|bz2?|xz|lzma|zst)$")) #files)))
      (use writes-compressed))
    (unless (or (flag "k") (program "zstd" "unzstd")) (deletes (matching (not "-") #files) :recursive (flag "r"))))
  (when (flag "rm") (deletes #files))
  (approve :read (not (and (flag "z") decompresses)) (not (and (flag "l" "t") (flag "d" "z"))))
  (check :read "gzip -c README.md | wc -c" "gzip -l a.gz" "xz -dc a.xz" "cat README.md | gzip -9 | wc -c"
         :work "gunzip /tmp/a.gz"
         :edit "gzip -k README.md" "zstd README.md -o a.zst"
         :ask "gzip ~/Documents/notes.txt" "gzip -c .env" "gzip -r src" "gunzip -k .mcp.json.gz" "zstd -o ~/a README.md"
              "zstd -c --rm src/new.ts" "xz -t -z src/new.ts"))

(parser "brotli"
  (options "-c,--stdout -d,--decompress -q,--quality= -Z,--best -#")
  (operands #files)
  (reads #files)
  (approve :read (or (flag "c") (not (bound? #files))))
  (check :read "brotli -c README.md | wc -c"
         :ask "brotli -j README.md" "brotli -c .env"))

(parser (or "zcat" "gzcat" "bzcat" "xzcat" "lzcat" "zstdcat" "lz4cat")
  (options "-f,--force -q,--quiet")
  (use shows-files)
  (check :read "zcat -f README.md"
         :ask "zcat -f .env" "zstdcat -o ~/a a.zst"))

(parser (or "7z" "7za" "7zz" "7zr")
  (style single-dash-long)
  (options "-y -bd -ba -slt -so -r -aoa -aos -o*=#folder -t*= -mx*=")
  (risky-options "-sdel -spf -snld -p*= -i*= -x*= -w*=")
  (subcommand (or "l" "t")
    (positional #archive *)
    (operands)
    (lists #archive)
    (approve :read (not (anywhere (regex "^@")))))
  (subcommand (or "x" "e")
    (positional #archive *)
    (operands)
    (reads #archive)
    (unless (flag "so") (writes (or #folder ".") :recursive))
    ; A * in the folder stands for the archive's name.
    (approve :read (not (anywhere (regex "^@|^-o.*\\*"))) (not (words (* *) "-o" (* *)))))
  (subcommand (or "a" "u")
    (positional #archive *)
    (operands #files)
    (writes #archive)
    (reads (or #files ".") :recursive)
    (when (flag "sdel") (deletes (or #files ".") :recursive))
    (approve :read (not (flag "r")) (not (anywhere (regex "^@|[*?]")))))
  (subcommand (or "d" "rn") (positional #archive *) (operands) (writes #archive))
  (check :read "7z l a.7z"
         :work "7z x a.7z -o/tmp/a -y" "7z a /tmp/a.7z src"
         :ask "7z x a.7z" "7z x a.7z -o/etc" "7z x a.7z -o" "7z a -sdel /tmp/a.7z src" "7z a /tmp/a.7z"
              "7z x -spf a.7z -o/tmp/a"))

(parser (or "cpio" "pax" "unrar" "unar") (operands) (changes-tree) (check :ask "cpio -id < a.cpio"))
