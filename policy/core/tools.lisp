; What a call of an unfamiliar tool, such as an MCP server's, plainly does. Guards and rules may then ask or deny, but
; none of this approves anything. Names are matched in lower case, with _ between their words.

; The fields of its input.
(word-list :command-field "command" "commands" "cmd" "command_line" "shell_command" "bash_command")

(word-list :arguments-field "args" "arguments")

(word-list :folder-field "cwd" "workdir" "working_dir" "working_directory")

(word-list :sql-field (regex "(^|_)sql(_|$)|^statements?$"))

; These hold SQL only in a :database-tool.
(word-list :query-field "query" "queries")

(word-list :content-field "content" "contents" "text" "new_string" "file_text")

(word-list :path-field
  (regex "^(paths?|files?|dir|directory|folder|attachments)$")
  (regex "^(file|dir|directory|folder|notebook|script|target|relative|absolute)_?(path|name|file)s?$")
  (in :local-field :source-field :destination-field))

(word-list :local-field (regex "^local_?(path|file)s?$"))

(word-list :source-field (regex "^(source|src|input|old)(_?(path|file)s?)?$"))

(word-list :destination-field
  (regex "^(destination|dest|output|new)(_?(path|file|dir))?$|^(out|save)_(path|file|dir)$"))

; With one of these, or in an :elsewhere-tool, a path is usually one on that service.
(word-list :elsewhere-field "owner" "repo" "repository" "bucket" "project_id" "url" "host" "container" "pod" "method")

; The tool's name. That of its server counts only for these two.
(word-list :database-tool
  (and (regex "sql|postgres|maria|duckdb|supabase|neon|snowflake|big_?query|clickhouse|(^|_)(db|database|d1|pg)(_|$)|(^|_)query$")
       (not (regex "search|docs"))))

(word-list :elsewhere-tool "projects")

(word-list :deleting-tool (regex "(^|_)(delete|remove|rm|unlink|trash)(_|$)"))

(word-list :moving-tool (regex "(^|_)(move|rename|mv)(_|$)"))

(word-list :writing-tool (regex "(^|_)(write|edit|create|append|save|patch|replace|update|insert|download)(_|$)"))

(word-list :listing-tool (regex "(^|_)(list|ls|glob|tree|stat|info|exists|worktree)(_|$)"))

(word-list :sending-tool (regex "(^|_)(upload|send|attach|share|publish)(_|$)|^(artifact|projects|brief)$"))
