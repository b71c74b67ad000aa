; Programs that describe or print files of one format: Java's, pictures, sound, video and data.

(pack "unix")

; These programs take a URL, a protocol's prefix, an @file of more words or a |command in a file's place.
(define plain-file (not (regex "^[@|-]|[:|]")))

(fragment describes-files (operands #files) (reads #files) (approve :read (every? #files plain-file)))

(parser "jar"
  (flags none)
  (positional #action *)
  (operands #files)
  (lists #files)
  (approve :read
           (matches? (joined (all #action #files))
                     (regex "^(-?(tv?f|tfv|vtf|ftv?)|(-t|--list|-d|--describe-module)( -v| --verbose)? (-f|--file)) [^@-]|^(--list|--describe-module)( --verbose)? --file=[^@]"))
           (every? (but-first #files) (not (regex "^@|^-(?!f$|v$|-file(=|$)|-verbose$)")))
           (every? (first #files) (not (regex "^@"))))
  (check :read "jar tf dist/a.jar" "jar -tvf dist/a.jar" "jar --list --file dist/a.jar"
               "jar --describe-module --file=a.jar"
         :unmatched "jar xf a.jar" "jar cf a.jar src" "jar tf a.jar -J-javaagent:a.jar" "jar tf @a"
                    "jar -t -f a.jar -x"))

(parser "javap"
  (style single-dash-long)
  (options "-version -v,-verbose -l -public -protected -package -p,-private -c -s -sysinfo -constants -m,--module="
           "-cp,-classpath,--class-path=")
  (operands #classes)
  (approve :read (every? #classes plain-file) (not (anywhere (regex "^-J|^@"))))
  (check :read "javap -p -c -cp dist a.B"
         :unmatched "javap -J-javaagent:a.jar a.B" "javap https://example.com/A.class"))

; A playlist may name other files and addresses, and a filter may do anything.
(parser "ffprobe"
  (style single-dash-long)
  (help "-h" "-version")
  (options "-v,-loglevel= -hide_banner -of,-print_format,-output_format=#format -select_streams= -show_entries= -show_format -show_streams"
           "-show_chapters -show_programs -show_frames -show_packets -show_error -count_frames -count_packets -read_intervals="
           "-pretty -unit -prefix -sexagesimal -probesize= -analyzeduration= -i=#files")
  (operands #files)
  (reads #files)
  (approve :read (every? #files (and plain-file (not (regex "(?i)\\.(m3u8?|mpd|sdp|ffconcat|ffcat)$")))))
  (check :read "ffprobe -v error -show_entries format=duration -of csv=p=0 a.mp4" "ffprobe -i a.mp4"
         :unmatched "ffprobe https://example.com/a.mp4" "ffprobe -f lavfi a" "ffprobe -report a.mp4"
                    "ffprobe -o ~/a a.mp4" "ffprobe a.m3u8"))

(parser "mediainfo"
  (options "-f,--Full,--full --Output,--output,--Inform[=#format]")
  (operands #files)
  (reads #files :recursive)
  (approve :read (every? #files plain-file) (every? #format (not (regex "(?i)file:"))))
  (check :read "mediainfo --Output=JSON a.mp4"
         :unmatched "mediainfo --LogFile=a a.mp4" "mediainfo https://example.com/a"))

; Any other option may be a tag to write, or Perl to run.
(parser "exiftool"
  (style single-dash-long)
  (options "-a -s -s2 -s3 -S -G -G1 -g -g1 -j,-json -csv -n -q -u -t -T -ver -all -common -ImageSize -ImageWidth -ImageHeight -FileType"
           "-MIMEType -Duration -DateTimeOriginal -CreateDate -Make -Model -Orientation -ColorSpace")
  (operands #files)
  (reads #files :recursive)
  (approve :read (every? #files plain-file) (not (anywhere (regex "^-.*[=<>]"))))
  (check :read "exiftool -s -ImageSize a.png"
         :ask "exiftool -all= a.png" "exiftool -n=1 a.png" "exiftool -if 1 a.png" "exiftool -csv=a a.png"))

(parser "identify"
  (style single-dash-long)
  (options "-verbose -ping -quiet -version -format=#format")
  (operands #files)
  (reads #files)
  (approve :read
           (every? #files (and plain-file (regex "(?i)\\.(png|jpe?g|gif|webp|avif|heic|bmp|ico|tiff?)$")))
           (every? #format (not (regex "^\\s*@"))))
  (check :read "identify -format '%wx%h' a.png"
         :unmatched "identify a.msl" "identify msl:a.png" "identify -format @.env a.png" "identify -write b.png a.png"))

(parser "magick"
  (flags none)
  (subcommand "identify" (flags none) (rest #args) (runs (all "identify" #args)) (approve :read))
  (check :read "magick identify a.png"
         :unmatched "magick a.png b.png" "magick identify -write b.png a.png"))

(parser "pngcheck"
  (options "-7 -c -p -q -s -t -v")
  (use describes-files)
  (check :read "pngcheck -v a.png"
         :unmatched "pngcheck -x a.png"))

(parser "soxi"
  (options "-t -r -c -s -d -D -b -B -p -e -a -T")
  (operands #files)
  (reads #files)
  (approve :read (every? #files (and plain-file (not (regex "(?i)\\.(m3u|pls)$")))))
  (check :read "soxi -D a.wav"
         :unmatched "soxi '|frobnicate'"))

(parser "pdfimages"
  (style single-dash-long)
  (options "-list -f= -l=")
  (positional #file *)
  (reads #file)
  (approve :read (flag "list") pdf-is-local)
  (check :read "pdfimages -list a.pdf"
         :unmatched "pdfimages a.pdf out"))

(parser "hexyl"
  (options "-n,--length,-c,--bytes= -s,--skip= -v,--no-squeezing -p,--plain --color= --border= --panels= -g,--group-size=")
  (use describes-files)
  (check :read "hexyl -n 64 README.md"
         :ask "hexyl .env"))

(parser "gron"
  (options "-u,--ungron -v,--values -c,--colorize -m,--monochrome -s,--stream -j,--json --no-sort")
  (use describes-files)
  (prints-files)
  (check :read "gron package.json"
         :ask "gron https://example.com/a" "gron .env"))

(parser "wdiff"
  (options "-1,--no-deleted -2,--no-inserted -3,--no-common -i,--ignore-case -n,--avoid-wraps -s,--statistics")
  (use describes-files)
  (check :read "wdiff -3 README.md docs/guide.md"
         :ask "wdiff README.md .env"))

(parser (or "fc-list" "fc-match")
  (options "-a,--all -s,--sort -v,--verbose -b,--brief -q,--quiet -f,--format=")
  (operands)
  (approve :read)
  (check :read "fc-list : family"))
