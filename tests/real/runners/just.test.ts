// Holds the reader of justfiles against just.

import { testWith } from "../support/isolate.ts";
import { expectForeseen, expectRefused, type Layout } from "./support.ts";

const test = testWith("just");

/** A name, the justfile, the markers that `just test` leaves, and the rest of the layout. */
type Row = [name: string, justfile: string, ran: string, rest?: Partial<Layout>];

const layoutOf = ([, justfile, , rest]: Row): Layout => ({
  command: "just test",
  ...rest,
  files: { justfile, ...rest?.files },
});
const A = "test:\n  touch a.ran\n";
const FOLDER = { files: { "d/f": "" } };

const FORESEEN: Row[] = [
  [
    "nested imports",
    "import 'd/a.just'\nimport? 'gone.just'\n",
    "a",
    { files: { "d/a.just": "import 'b.just'\n", "d/b.just": A } },
  ],
  [
    "a recipe that overrides an import's",
    `set allow-duplicate-recipes\nimport 'a.just'\n${A}`,
    "a",
    { files: { "a.just": "test:\n  git reset --hard\n" } },
  ],
  ["a module's default recipe", "mod test\n", "test/a", { files: { "test/mod.just": A } }],
  ["a module's recipe by its path", "mod m 'd/x.just'\n", "d/a", { command: "just m::test", files: { "d/x.just": A } }],
  [
    "a module's recipe as a second word",
    "mod test\n",
    "b",
    { command: "just test lint", files: { "test.just": `${A}lint:\n  touch b.ran\n` } },
  ],
  ["a dependency in a module", "mod m\nalias test := m::test\n", "m/a", { files: { "m/Justfile": A } }],
  ["a module's variables", `mod m\n${A}`, "a b", { files: { "m.just": "v := `touch b.ran`\n" } }],
  ["a name in another case", A, "d/b", { cwd: "d", files: { "d/JustFile": "test:\n  touch b.ran\n" } }],
  ["a fallback", A, "a", { cwd: "d", files: { "d/justfile": "set fallback\nu:\n" } }],
  [
    "dependencies with arguments",
    "v := 'b'\ntest: (u 'a' + v) && (u v 'c')\nu n m=(n + 'x'):\n  touch {{n}}.ran {{m}}.ran\n",
    "ab abx b c",
  ],
  ["a #! line with options", "test:\n  #!/usr/bin/env -S bash -euo pipefail\n  cd d\n  touch a.ran\n", "d/a", FOLDER],
  [
    "a script recipe",
    "set unstable\n[script]\ntest: u\n  cd d\n  touch a.ran\n[script('bash', '-e')]\nu:\n  cd d\n  touch b.ran\n",
    "d/a d/b",
    FOLDER,
  ],
  [
    "working folders",
    "set working-directory := 'd'\ntest: u v\n  touch a.ran\n[working-directory: 'e']\nu:\n  touch b.ran\n[no-cd]\nv:\n  touch c.ran\n",
    "d/a d/e/b c",
    { files: { "d/e/f": "" } },
  ],
  ["positional arguments", "set positional-arguments\ntest a='b':\n  touch \"$1.ran\"\n", "b"],
  ["exports", "export A := 'a'\n[env('C', 'c')]\ntest $B='b':\n  touch $A$B$C.ran\n", "abc"],
  [
    "a dotenv file",
    "set dotenv-filename := 'settings'\ntest:\n  touch {{env('A')}}$A.ran\n",
    "aa",
    { files: { settings: "A=a\n" } },
  ],
  [
    "conditions",
    "v := if env('CI', '') != '' { 'a' } else if os() == 'linux' { 'b' } else { 'c' }\ntest:\n  touch {{v}}.ran\n",
    "b",
  ],
  [
    "functions",
    "test:\n  touch {{ quote(justfile_directory() / 'd' / file_stem('x/A.y') + replace(lowercase('B-'), '-', '.ran')) }}\n",
    "d/Ab",
    FOLDER,
  ],
  [
    "commands in expressions",
    "v := shell('touch $1.ran', 'a')\nw := ```\n  touch b.ran\n```\ntest:\n  touch {{`echo c`}}.ran\n",
    "a b c",
  ],
  [
    "strings with a prefix",
    "set unstable\nv := 'a'\ntest:\n  touch {{ x'${NOPE:-b}' }}.ran {{w}}.ran\nw := f'{{v}}c'\n",
    "b ac",
  ],
  ["a comment that is ignored", "set ignore-comments\ntest:\n  # c \\\n  @touch \\\n    a.ran\n", "a"],
  [
    "a recipe that calls itself",
    "test k='all':\n  #!/bin/sh\n  case {{k}} in all) just test unit; just test e2e;; *) touch {{k}}.ran;; esac\n",
    "unit e2e",
  ],
];

const REFUSED: Row[] = [
  ["another language", "test:\n  #!/usr/bin/env node\n  require('fs').writeFileSync('a.ran', '')\n", "a"],
  ["another shell", "set shell := ['node', '-e']\ntest:\n  fs.writeFileSync('a.ran', '')\n", "a"],
  ["a command that a command prints", "test:\n  {{ `echo touch b.ran | tr b a` }}\n", "a"],
  [
    "a dotenv file that loads code",
    "set dotenv-load\ntest:\n  node -e 1\n",
    "a",
    { files: { ".env": "NODE_OPTIONS=--require=./a.js\n", "a.js": "require('fs').writeFileSync('a.ran', '')" } },
  ],
  ["JUST_JUSTFILE", "test:\n", "a", { env: { JUST_JUSTFILE: "a.just" }, files: { "a.just": A } }],
];

for (const row of FORESEEN) test(`foresees ${row[0]}`, () => expectForeseen(layoutOf(row), row[2].split(" ")));
for (const row of REFUSED) test(`does not approve ${row[0]}`, () => expectRefused(layoutOf(row), row[2].split(" ")));
