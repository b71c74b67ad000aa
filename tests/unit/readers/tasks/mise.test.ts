// What a task of mise runs, and when more may run than is shown.

import { table } from "./table.ts";

table("mise", [
  [
    "[tools]\ngo = '1'\n[tasks]\na = 'x'\n[tasks.t]\ndepends = ['a']\nrun = [\n'y', # c\n\"z\"]",
    "t -v",
    ["x", "y", "z -v"],
  ],
  ["[env]\nA = 'b'\n[tasks.\"t:u\"]\nalias = 't'\ndir = 'd'\nrun = '''\nx'''", "t", ["d: export A=b\nx"]],
  ["tasks.a = 'x'\ntasks.t.run = [{ task = 'a' }, 'y']", "t", ["x", "y"]],
  ["[tasks.t]\nfile = 'a.sh'", "t", ["bash /home/user/project/a.sh"], { files: { "a.sh": "x" } }],
  ["[tasks.t]\nfile = 'gone.sh'", "t", "partial"],
  ["[tasks]\nt = 'x'", "t", ["y"], { files: { "mise.local.toml": "tasks.t = 'y'" } }],
  ["[tasks]\nt = 'x'", "t", "partial", { files: { "mise.local.toml": "[tasks" } }],
  ["[tasks]\nt = 'x'", "t", "partial", { env: { MISE_OVERRIDE_CONFIG_FILENAMES: "other.toml" } }],
  ["", "t", "partial", { files: { "mise-tasks/t": "#!/usr/bin/env python3\nx" } }],
  ["[task_config]\nincludes = ['git::https://example.com/a']\n[tasks]\nt = 'x'", "t", "partial"],
  ["[settings]\nunix_default_inline_shell_args = 'a'\n[tasks]\nt = 'x'", "t", "partial"],
  ["[env]\n_.path = '/tmp'\n[tasks]\nt = 'x'", "t", "partial"],
  ["[env]\nA = \"{{ exec(command='y') }}\"\n[tasks]\nt = 'x'", "t", "partial"],
  ["[tasks]\na = 'x'", "t", "absent"],
  ["tools.go = { version = '1.2', postinstall = 'y' }\ntasks.t = 'x'", "t", ["y", "x"]],
  [
    "tools.go = { version = '1.2', postinstall = 'y' }\ntasks.t = 'x'",
    "t",
    ["x"],
    { files: { "../.local/share/mise/installs/go/1.2/go": "" } },
  ],
  ["[tasks.t]\ndepends = ['in-a-file']", "t", "partial"],
  ["[tasks.t]\nrun = 'x {{ vars.a }}'", "t", "partial"],
  ["[tasks.t]\nshell = 'node -e'\nrun = 'x'", "t", "partial"],
  ["[env]\n_.source = 'a.sh'\n[tasks]\nt = 'x'", "t", "partial"],
  ["[hooks]\nenter = 'y'\n[tasks]\nt = 'x'", "t", "partial"],
  ["[tasks", "t", "partial"],
]);
