(rule "frob" (when (over-rate? 50 60) (effect :ask "Too many")))
