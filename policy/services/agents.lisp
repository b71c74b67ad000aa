; Coding agents. Beyond these queries, each acts on its own.

(pack "agents" "The version and help of coding agents, and checking a Claude Code plugin")

(parser "claude"
  (help "-v" "-h")
  (operands #words)
  (approve :work (exact "plugin" "validate" own-path))
  (check :read "claude --version" "claude --help"
         :work "claude plugin validate ."
         :unmatched "claude" "claude -p hello" "claude hello --help" "claude plugin install a" "claude mcp list"))

(parser (or "codex" "gemini" "copilot" "opencode")
  (operands)
  (check :read "codex --version" "gemini --help"
         :unmatched "codex exec hello" "opencode"))
