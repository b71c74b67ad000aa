; The usual ways to ask a program for its help or version, beyond --help and --version.

; A name, as opposed to an option, a path or an address.
(define help-topic (regex "^help( [a-z][a-z\\d:_-]*)*$"))

(fragment short-help (help "SUB -h"))

; As programs built with Cobra or clap have it.
(fragment help-command (help "SUB -h" help-topic))
