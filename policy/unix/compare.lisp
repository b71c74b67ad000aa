; Programs that compare files, sum them, and encode or dump their bytes.

(pack "unix")

; Given folders, it compares the files in them even without -r.
(parser (or "diff" "gdiff" "colordiff")
  (options "--normal -q,--brief -s,--report-identical-files -c -C= --context[=] -u -U= --unified[=] -e,--ed -n,--rcs -#"
           "-y,--side-by-side -W,--width= --left-column --suppress-common-lines -p,--show-c-function -F,--show-function-line="
           "-L,--label= -t,--expand-tabs -T,--initial-tab --tabsize= --suppress-blank-empty -r,--recursive --no-dereference"
           "-N,--new-file -x,--exclude= -X,--exclude-from=#list --from-file=#files --to-file=#files -i,--ignore-case -E"
           "-Z,--ignore-trailing-space -b,--ignore-space-change -w,--ignore-all-space -B,--ignore-blank-lines -a,--text"
           "-I,--ignore-matching-lines= --strip-trailing-cr --speed-large-files -d,--minimal --color[=] --line-format= --old-line-format="
           "--new-line-format= --unchanged-line-format= --changed-group-format= --unchanged-group-format=")
  (operands #files)
  (reads #list)
  (if (flag "q") (lists #files :recursive) (reads #files :recursive))
  (approve :read)
  (check :read "diff -u README.md docs/guide.md" "diff -r src docs" "diff <(ls src) <(ls docs)" "diff -rq . docs"
         :ask "diff .env .env.example" "diff -N . docs" "diff --from-file=.env README.md"))

(parser (or "cmp" "gcmp")
  (options "-b,--print-bytes -i,--ignore-initial= -l,--verbose -n,--bytes= -s,--quiet,--silent -x -z")
  (operands #files)
  (if (and (only-flags "s") (not (bound? (but-first (but-first #files))))) (lists #files) (reads #files))
  (approve :read)
  (check :read "cmp -s .env .env.example" "cmp -l README.md docs/guide.md"
         :ask "cmp -bl .env /dev/zero"))

(parser (or "diff3" "sdiff")
  (options "-A -e -E -3 -x -X -m,--merge -a,--text -L,--label= -i -b -B -s,--suppress-common-lines -l -t -w,--width=")
  (risky-options "--diff-program=#program -o,--output=#out")
  (operands #files)
  (reads #files :recursive)
  (writes #out)
  (runs #program)
  (approve :read)
  (check :read "sdiff -s README.md docs/guide.md"
         :ask "sdiff -o a README.md docs/guide.md" "diff3 --diff-program=frobnicate a b c"))

(parser "diffstat"
  (options "-p= -w= -l -s -t -u -C")
  (use shows-files)
  (check :read "diff -u README.md docs/guide.md | diffstat -p1"
         :ask "diffstat -o ~/a"))

; The patch says which files change, so only a dry run is approved.
(parser (or "patch" "gpatch")
  (options "-p,--strip= -i,--input=#patch -R,--reverse -N,--forward -u,--unified -l,--ignore-whitespace -F,--fuzz= -f,--force"
           "-t,--batch -s,--quiet,--silent --verbose --binary --dry-run -d,--directory=#folder")
  (risky-options "-o,--output=#out -r,--reject-file=#out -b,--backup -e,--ed -g,--get= -B,--prefix= -z,--suffix=")
  (flags varies)
  (positional #file * ?)
  (positional #patch * ?)
  (chdir #folder)
  (reads #patch)
  (writes #out)
  (unless (flag "dry-run") (writes #file) (changes-tree))
  (approve :read (flag "dry-run"))
  (check :read "patch --dry-run -p1 -i README.md"
         :ask "patch -p1 < a.diff" "patch --dry-run -o ~/a README.md a.diff"))

; With -c it reads a list of sums, and its errors may quote that file's lines.
(parser (or "md5sum" "sha1sum" "sha224sum" "sha256sum" "sha384sum" "sha512sum" "b2sum" "b3sum" "shasum" "cksum" "sum"
            "crc32" "gmd5sum" "gsha1sum" "gsha224sum" "gsha256sum" "gsha384sum" "gsha512sum" "gb2sum" "gcksum" "gsum"
            "xxhsum")
  (options "-a,--algorithm= -b,--binary -c,--check -t,--text -z,--zero -l,--length= --tag --untagged --ignore-missing"
           "-q,--quiet -s,--status --strict -w,--warn -r")
  (operands #files)
  (if (flag "c") (reads #files) (lists #files))
  (approve :read)
  (check :read "sha256sum README.md .env" "shasum -a 256 README.md"
         :ask "md5sum -c .env" "cksum --raw README.md"))

(parser (or "md5" "sha1" "sha256" "sha512")
  (options "-q -r -s=")
  (operands #files)
  (lists #files)
  (approve :read)
  (check :read "md5 -q README.md"
         :ask "md5 -p"))

; On macOS -i names the input, which is then an operand here.
(parser (or "base64" "gbase64" "base32" "gbase32" "basenc" "gbasenc")
  (options "-d,-D,--decode -i,--ignore-garbage --input=#files -o,--output=#out -w,--wrap= -b,--break="
           "--base64 --base64url --base32 --base32hex --base16 --z85")
  (operands #files)
  (reads #files)
  (writes #out :output)
  (when (flag "d") (downloads))
  (approve :read)
  (check :read "base64 -w0 README.md" "base64 -i README.md" "echo YQ== | base64 -d"
         :ask "base64 .env" "base64 -i README.md -o ~/a" "echo bHM= | base64 -d | sh"
              "echo \"$API_TOKEN\" | base64 -d"))

(parser "xxd"
  (style single-dash-long)
  (flags posix)
  (options "-a -b -C -E -e -i -p,-ps,-plain -r,-rp,-revert -d -u -c,-cols= -g= -l,-len= -n= -o= -s,-seek="
           "-c1 -c8 -c16 -c32 -c64 -c256 -g1 -g2 -g4 -l16 -l32 -l64 -l100 -l128 -l256 -l512")
  (positional #file * ?)
  (positional #out * ?)
  (reads #file)
  (writes #out :output)
  (when (flag "r") (downloads))
  (approve :read)
  (check :read "xxd -l 16 README.md" "echo 61 | xxd -r -p"
         :ask "xxd README.md ~/.bashrc" "xxd .env" "echo 6c73 | xxd -r -p | sh"))

(parser (or "hexdump" "hd")
  (options "-b -c -C,--canonical -d -o -x -v,--no-squeezing -e,--format= -n,--length= -s,--skip= -f,--format-file=#files")
  (use shows-files)
  (check :read "hexdump -C -n 16 README.md"
         :ask "hexdump -C .env" "hexdump -f .env README.md"))

(fragment openssl-files (options "-in=#files -out=#out") (reads #files) (writes #out :output))

; -engine and -provider load code, so they are not declared, and never approved.
(parser "openssl"
  (help "help" "-help")
  (style single-dash-long)
  (flags posix)
  (subcommand "version" (options "-a -b -d -v") (approve :read))
  (subcommand "ciphers" (options "-v -V -s -tls1_2 -tls1_3") (operands) (approve :read))
  (subcommand "rand"
    (options "-hex -base64 -out=#out")
    (positional (regex "^\\d{1,6}$"))
    (writes #out :output)
    (approve :read))
  (subcommand (or "dgst" "md5" "sha1" "sha256" "sha384" "sha512")
    (options "-md5 -sha1 -sha256 -sha384 -sha512 -hex -binary -r -c -hmac= -out=#out")
    (operands #files)
    (lists #files)
    (writes #out :output)
    (approve :read))
  (subcommand (or "base64" "enc")
    (options "-d -e -a,-base64 -A")
    (use openssl-files)
    (when (flag "d") (downloads))
    (approve :read))
  ; These show a certificate, never a key that the same file holds.
  (subcommand (or "x509" "crl" "req")
    (options "-in=#files -inform= -noout -text -subject -issuer -dates -startdate -enddate -serial -fingerprint -sha1 -sha256"
             "-hash -ext= -nameopt= -purpose -pubkey -modulus -checkend= -checkhost=")
    (risky-options "-out=#out -keyout=#out -key=#key -signkey=#key -CAkey=#key")
    (lists (all #files #key))
    (writes #out)
    (approve :read (not (some? #files (regex "^\\w+:")))))
  (subcommand "verify"
    (options "-CAfile= -untrusted= -verbose -show_chain -purpose= -verify_hostname=")
    (operands #files)
    (approve :read (not (anywhere (regex "^\\w+:")))))
  (subcommand (or "rsa" "ec" "pkey" "pkcs8" "pkcs12" "asn1parse" "genrsa" "genpkey" "ecparam")
    (use openssl-files)
    (operands))
  (subcommand (or "s_client" "s_server") (options "-connect= -servername=") (operands) (sends) (downloads))
  (check :read "openssl version" "openssl rand -hex 16" "openssl dgst -sha256 README.md"
               "openssl x509 -in a.crt -noout -dates"
         :ask "openssl rand -out ~/a 16" "openssl base64 -in .env" "openssl rsa -in a.key -text"
              "openssl dgst -engine ./a.so" "openssl s_client -connect example.com:443" "openssl req -new -keyout a.key"
              "openssl x509 -in http://example.com/a"))

(parser (or "gpg" "gpg2")
  (options "-o,--output=#out -r,--recipient= -u,--local-user= -d,--decrypt --export-secret-keys --export-secret-subkeys")
  (operands)
  (writes #out)
  (when (flag "export-secret-keys" "export-secret-subkeys") (prints (unknown :credential)))
  (when (flag "d") (prints (unknown :secret)))
  (check :ask "gpg --export-secret-keys" "gpg -d a.gpg"))

(parser "ssh-keygen"
  (options "-l -v -E= -f=#file -F=")
  (risky-options "-t= -b= -C= -N= -P= -R= -y -p -q")
  (if (flag "l" "F" "y") (lists #file) (writes #file))
  (approve :read (flag "l" "F"))
  (check :read "ssh-keygen -l -f README.md"
         :ask "ssh-keygen -t ed25519 -f a" "ssh-keygen -R example.com"))
