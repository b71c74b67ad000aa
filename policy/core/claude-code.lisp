; What makes Claude Code drop a hook's ask. tests/hosts/lost-ask.test.ts holds these lists against the real client.

; The paths that Claude Code protects from writes, in any letter case. Besides settings, these are names that Windows or a
; network file system could take for others.
(place :claude-code-protected
  (regex "(?i)/\\.(git|vscode|idea|husky|cargo|devcontainer|yarn|mvn|claude-science|lefthook(-local)?)(/|$)")
  (regex "(?i)/\\.claude(/(?!worktrees/[^/])|$)|/\\.config/(git|lefthook-local)(/|$)")
  (regex "(?i)/\\.(bash(rc|_profile|_login|_logout|_aliases)|profile|z(shrc|shenv|profile|login|logout)|envrc)$")
  (regex "(?i)/\\.(gitconfig|gitmodules|npmrc|yarnrc(\\.yml)?|pnp\\.[\\w.]+|pnpmfile\\.\\w+|bazel(rc|version|iskrc)|ripgreprc)$")
  (regex "(?i)/\\.(mcp|claude|devcontainer)\\.json$|/\\.pre-commit-config\\.ya?ml$|/pyrightconfig\\.json$")
  (regex "(?i)/(\\.?bunfig\\.toml|prek\\.toml|\\.?lefthook(-local)?\\.(ya?ml|toml|jsonc?)|(gradle|maven)-wrapper\\.properties)$")
  (regex "(?i)^~/\\.(docker|config/anthropic)(/|$)|^/(net|Network/Servers)/")
  (regex "(?i)~\\d|[.\\s](/|$)|\\.(con|prn|aux|nul|com\\d|lpt\\d)$"))

; Claude Code treats each operand of these programs as written, even the source of a copy.
(word-list :claude-code-writers "cp" "mv" "touch" "mkdir" "rm" "rmdir" "sed" "tee")
