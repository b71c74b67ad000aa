; Written by /may-i allow and /may-i deny. /may-i revoke takes a grant back.
(format 1)

; Added 2026-12-24
(grant "frob all" (rule "frob" (when (and (words "all") (not (piped?))) (effect :allow))) (check :allow "frob all"))

; Added 2026-12-24
(grant "bd show"
  (rule "bd" (when (and (words "show" (* (regex "^\\w(\\.?[\\w/@-])*$"))) (not (piped?))) (effect :allow)))
  (check :allow "bd show"))

; Added 2026-12-24
(grant "frob here"
  (rule "frob" (when (and (fact? [:project "/home/user/project"]) (words "here") (not (piped?))) (effect :allow)))
  (check (with-facts [[:project "/home/user/project"]] :allow "frob here")))

; Added 2026-12-24
(grant "deny frob none"
  (rule "frob" (when (positional "none") (effect :deny "The user has ruled this out")))
  (check :deny "frob none"))
