// Runs random lines in real bash, and checks that the model foresaw all that they did. BASH_LINES=20000 is the long mode.
import { afterAll, expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import fc from "fast-check";
import { fragments, isKnown } from "../../../src/base/text/holes.ts";
import { imaginaryWorld } from "../../../src/judge/checks/imaginary.ts";
import { frameOf } from "../../../src/judge/index.ts";
import { knowledgeFrom } from "../../../src/judge/programs/knowledge.ts";
import { actionsOf } from "../../../src/shell/index.ts";
import type { Action, Word } from "../../../src/shell/state/actions.ts";
import { policyOf } from "../../support/judge.ts";
import { lines, singleQuoted } from "../../support/lines.ts";

const RUNS = Number(process.env.BASH_LINES ?? 300);
const SEED = Number(process.env.BASH_SEED ?? 1);

const root = fs.realpathSync(fs.mkdtempSync(`${tmpdir()}/may-i-bash-`));
const [bin, log, home] = [`${root}/bin`, `${root}/log`, `${root}/home`];
const FILES = { fa: "x y\nq\n", fb: "", "d1/fc": "", "d1/d2/fd": "", "d2/fe": "" };
afterAll(() => fs.rmSync(root, { recursive: true }));

fs.mkdirSync(bin);
for (const [stub, ending] of Object.entries({ p: "", q: "", no: "exit 1", out: "echo 'p yz'" })) {
  const script = `#!/bin/sh\nprintf '%s\\0' ${stub} "$@" '\u001e' >>'${log}'\n${ending}\n`;
  fs.writeFileSync(`${bin}/${stub}`, script, { mode: 0o755 });
}
fs.writeFileSync(`${bin}/mktemp`, "#!/bin/sh\nexit 1\n", { mode: 0o755 });
for (const [name, text] of Object.entries(FILES)) {
  fs.mkdirSync(`${home}/${name}`.replace(/\/\w+$/, ""), { recursive: true });
  fs.writeFileSync(`${home}/${name}`, text);
}
fs.symlinkSync("d1/d2", `${home}/link`);

const env = { PATH: bin, HOME: home, OUTER: "x q", LC_ALL: "C" };
const files = Object.fromEntries(
  Object.entries({ ...FILES, link: "-> d1/d2" }).map(([name, text]) => [`${home}/${name}`, text]),
);
const world = { ...imaginaryWorld({ files, env }), home, projects: [] };
const policy = policyOf();

function observe(line: string) {
  fs.writeFileSync(log, "");
  // Every process inherits descriptor 9, so cat also waits for those left in the background.
  const start = '/bin/bash --norc -c "$1" 9>&1 >/dev/null 2>&1 | /bin/cat';
  spawnSync("/bin/sh", ["-c", start, "sh", line], { cwd: home, env, stdio: "ignore", timeout: 30_000 });
  const written = ["", "/d1", "/d1/d2", "/d2"].flatMap((folder) =>
    fs.readdirSync(home + folder).flatMap((name) => (name.startsWith(".o_") ? `${home}${folder}/${name}` : [])),
  );
  for (const path of written) fs.rmSync(path);
  const records = fs.readFileSync(log, "utf8").split("\0\u001e\0").slice(0, -1);
  return { runs: records.map((record) => record.split("\0")), written };
}

const flatten = (actions: readonly Action[]): Action[] =>
  actions.flatMap((action) =>
    action.kind === "call"
      ? [action, ...flatten([...action.own, ...action.runs.flatMap((run) => run.actions)])]
      : [action],
  );

function fits(text: string, real: string): boolean {
  const [first = "", ...others] = fragments(text);
  const last = others.pop();
  if (last === undefined) return text === real;
  let at = real.startsWith(first) ? first.length : Infinity;
  for (const fragment of others) at = (real.indexOf(fragment, at) + 1 || Infinity) - 1 + fragment.length;
  return at <= real.length - last.length && real.endsWith(last);
}

function covers(words: readonly Word[], argv: readonly string[]): boolean {
  let reached = [0];
  for (const { text, many } of words) {
    const next = new Set(many ? reached : []);
    for (let at of reached) {
      while (at < argv.length && fits(text, argv[at] as string)) {
        next.add(++at);
        if (!many) break;
      }
    }
    reached = [...next];
  }
  return reached.includes(argv.length);
}

/** Throws unless all that bash does with the line was foreseen or marked unknown. Returns how often each was the case. */
function compare(line: string, tally = { exact: 0, partly: 0, marked: 0 }) {
  const { context } = frameOf(policy, world, { command: line, cwd: home });
  const actions = flatten(actionsOf(line, home, knowledgeFrom(context)));
  const calls = actions.flatMap((action) => (action.kind === "call" ? [action.words] : []));
  const writes = actions.flatMap((action) => (action.kind === "file" && action.access === "write" ? [action] : []));
  const isMarked =
    actions.some((action) => action.kind === "finding") || calls.some(([program]) => !isKnown(program?.text ?? ""));
  const count = (what: unknown, exactly: boolean, partly: boolean) => {
    if (!exactly && !partly && !isMarked) throw new Error(`not foreseen: ${JSON.stringify(what)}`);
    tally[exactly ? "exact" : partly ? "partly" : "marked"]++;
  };
  const { runs, written } = observe(line);
  for (const argv of runs) {
    const covering = calls.filter((words) => covers(words, argv));
    count(
      argv,
      covering.some((words) => words.every(({ text }) => isKnown(text))),
      covering.length > 0,
    );
  }
  for (const file of written) {
    const partly = writes.some(({ path, recursive }) => fits(path, file) || (recursive && file.startsWith(path)));
    count(
      file,
      writes.some(({ path }) => path === file),
      partly,
    );
  }
  return tally;
}

test(`all that bash does in ${RUNS} lines is foreseen or marked unknown`, () => {
  const tally = { exact: 0, partly: 0, marked: 0 };
  const property = fc.property(lines, (line) => void compare(line, tally));
  fc.assert(property, { seed: SEED, numRuns: RUNS, includeErrorInReport: true });
  if (process.env.BASH_LINES) console.log(tally);
  expect(tally.exact).toBeGreaterThan(RUNS);
}, 3_600_000);

const MAKES = [
  "a=$(mktemp -d)",
  "a=`mktemp`",
  "export a=$(mktemp -d)",
  "a=$(mktemp -d || true)",
  "a=$(mktemp -d)/x",
  "a=$(mktemp -d) b=$(echo x)",
  "a=$( (mktemp -d) 2>/dev/null )",
  "f() { mktemp -d; }; a=$(f)",
  "set -- $(mktemp -d); a=$1",
];
const CHECKS = [
  "; ",
  " && ",
  " || ",
  " || exit; ",
  '; : "${a:?}"; ',
  '; : "${a?}"; ',
  '; (: "${a:?}"); ',
  "; : ${a:=x}; ",
  ...['-n "$a"', "-n $a", '-z "$a"', '! -d "$a"', '"$a"', "$a", '"$a" = ""', '-n "$a" -o -z "$a"'].flatMap((test) => [
    `; [ ${test} ] && `,
    `; [ ${test} ] || `,
  ]),
  ...["-n $a", "! ! -z $a", "$a == /*", "$a != ?*", "-z $a || -d $a", "-z $a && ! -e $a"].flatMap((test) => [
    `; [[ ${test} ]] && `,
    `; [[ ${test} ]] || `,
  ]),
];
const USES = [
  'p "$a"/x $a',
  'case $a in /*) p one;; "") p two "$a";& *) p three "$a";; esac',
  'cd "$a" && p "$PWD" > .o_x',
  '{ cd d1; cd $a && p "$PWD"; }',
  'for b in "$a" $(mktemp)x; do p "$b"; done',
  'p "$(mktemp)" "$a$(mktemp -d)"',
  `trap 'p "$a"' EXIT`,
  'p "$a" > "$a"',
];

// The stub of mktemp always fails. No finding may excuse a miss here, since these lines could be approved.
test("all that bash does after a substitution has failed is foreseen exactly", () => {
  const parts = fc.tuple(...[["", "set -e; "], MAKES, CHECKS, USES].map((texts) => fc.constantFrom(...texts)));
  const property = fc.property(parts, ([option, ...rest]) => {
    const line = `${rest.join("")}; q "$a"`;
    const whole = option ? `/bin/bash -c ${singleQuoted(option + line)}` : line;
    expect(compare(whole), whole).toMatchObject({ partly: 0, marked: 0 });
  });
  fc.assert(property, { seed: SEED, numRuns: Math.ceil(RUNS / 3), includeErrorInReport: true });
}, 3_600_000);
