; Command prefixes whose approval covers more than it seems to. `import` flags these and :runs-anything as broad.

; An option gives these a command, a file of commands, or a folder to take one from.
(word-list :runs-by-option (regex "^(g?make|just|task|find|git|git -[cC]|git config)( --\\S*)*$"))

(word-list :installs-anything (regex "^(npm|pnpm|yarn|bun|pip3?|uv|uv pip|cargo|gem|brew|go)( (install|i|add|get))?$"))

(word-list :discards-work (regex "^git (push|reset|checkout|restore|clean|stash|branch)$"))

(word-list :changes-remote "gh" "gh api" "aws" "gcloud" "az" "terraform")

(word-list :sends-anything (regex "^(curl|wget|scp|rsync|nc)( -\\S+)*$"))

(word-list :changes-files (regex "^(rm|mv|cp|tee|dd|ln|tar|chmod|chown)( -\\S+)*$"))
