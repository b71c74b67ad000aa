; What a call of an unfamiliar tool, such as an MCP server's, plainly does. Guards and rules may then ask or deny, but
; none of this approves anything. Names are matched in lower case, with _ between their words.

; The names of input fields that hold a shell command. Those below are for other kinds of field.
(word-list :command-field "command" "commands" "cmd" "command_line" "shell_command" "bash_command")

; This holds a command only in a :terminal-tool.
(word-list :typed-field "input")

; These may hold the other fields.
(word-list :wrapping-field "params" "parameters" "arguments" "args" "input")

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

; This holds a path only as a file: address.
(word-list :address-field "url" "uri")

(word-list :local-field (regex "^local_?(path|file)s?$"))

(word-list :source-field (regex "^(source|src)$|^(source|src|input|old)_?(path|file)s?$"))

(word-list :destination-field
  (regex "^(destination|dest|output|new)(_?(path|file|dir))?$|^(out|save)_(path|file|dir)$"))

; With one of these, or in an :elsewhere-tool, a path is usually one on that service.
(word-list :elsewhere-field "owner" "repo" "repository" "bucket" "project_id" "url" "host" "container" "pod" "method")

; The lists below match the tool's name. :database-tool and :elsewhere-tool match its server's name too.
(word-list :database-tool
  (and (regex "sql|postgres|maria|duckdb|supabase|neon|snowflake|big_?query|clickhouse|(^|_)(db|database|d1|pg)(_|$)|(^|_)query$")
       (not (regex "search|docs"))))

(word-list :elsewhere-tool "projects")

(word-list :terminal-tool (regex "(^|_)(process|terminal|shell)(_|$)"))

(word-list :remote-shell-tool (regex "(^|_)(ssh|pod|container|remote)(_|$)"))

; The name must say that a file is deleted or moved: a tool such as delete_symbol only edits one.
(word-list :deleting-tool
  (regex "(^|_)(delete|remove|rm|unlink|trash)_(files?|dir|directory|folder|paths?)$|^((fs|files?|dir|directory)_)?(delete|remove|rm|unlink|trash)$"))

(word-list :moving-tool
  (regex "(^|_)(move|rename|mv)_(files?|dir|directory|folder|paths?)$|^((fs|files?|dir|directory)_)?(move|rename|mv)$"))

(word-list :writing-tool
  (regex "(^|_)(write|edit|create|append|save|patch|replace|update|insert|download|delete|remove|rename)(_|$)"))

(word-list :listing-tool (regex "(^|_)(list|ls|glob|tree|stat|info|exists|worktree)(_|$)"))

(word-list :sending-tool (regex "(^|_)(upload|send|attach|share|publish)(_|$)|^(artifact|projects|brief)$"))
