// What a wide grant covers, and above all what it never does.
import { describe, expect, test } from "bun:test";
import { proposeGrant } from "../../../src/grants/allow.ts";
import { checkerFor } from "../../../src/grants/checks.ts";
import { grantText } from "../../../src/grants/file.ts";
import { offersFor } from "../../../src/grants/offer.ts";
import { proposePrefixGrant } from "../../../src/grants/prefix.ts";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../../../src/judge/checks/imaginary.ts";
import { judge } from "../../../src/judge/index.ts";
import { compile } from "../../../src/policy/compile/index.ts";
import { readNodes } from "../../../src/policy/syntax/read.ts";
import { policyOf } from "../../support/judge.ts";

const cwd = IMAGINARY_PROJECT;
const scripts = { ship: "frob ship", "ship:eu": "frob ship eu", shipping: "frob", send: "git push", publish: "frob" };
const files = {
  "package.json": JSON.stringify({ scripts }),
  "seed.py": "import os\nos.abort()\n",
  "other.py": "import os\nos.abort()\n",
  "sync.sh": '#!/bin/sh\nfrob sync "$@"\n',
  "with.sh": '#!/bin/sh\nfrob start\n"$@"\n',
  "text.sh": '#!/bin/sh\nfrob start\n[ -n "$1" ] && eval "$1"\n',
  "save.sh": '#!/bin/sh\nfrob start\necho a > "${1:-out}"\n',
};
const world = imaginaryWorld({ files });
const scenarioOf = (command: string, user = "") => ({ policy: policyOf(user), world, request: { command, cwd } });

function wideGrant(command: string): string {
  const proposal = proposeGrant(scenarioOf(command), { wide: true });
  if (proposal.kind !== "grant") throw new Error(`no grant for ${command}: ${JSON.stringify(proposal)}`);
  return grantText(command, proposal.draft);
}

function outcomeUnder(grants: string, user = "", on = world): (command: string) => string {
  const policy = policyOf(user, { grants });
  return (command) => {
    const { decision, source } = judge(policy, on, { command, cwd });
    return `${decision} ${source}`;
  };
}

const REACH: [granted: string, covered: string[], unmatched: string[]][] = [
  [
    "frob list --status=open",
    [
      "frob list",
      "frob list -a --since 2d 'two words'",
      'frob list "$ID" --tag=$TAG',
      "frob list src/*.ts",
      "ls | frob list",
    ],
    [
      ...["frob sync", "frob $VERB", "frob list --exec ./a", "frob list --on-done-command=a", "frob list --host db"],
      ...["frob list https://example.com/a", "frob list ~/notes", "frob list --out=../a", "frob list destroy"],
      ...["frob list > ~/a", "frob list $(twiddle)", "frob list; twiddle", "sudo frob list", "ssh db frob list"],
      ...[
        "docker exec app frob list",
        "LD_PRELOAD=a.so frob list",
        "./frob list",
        'cd "$D" && frob list',
        "frob list sh",
      ],
    ],
  ],
  [
    "git push origin fix",
    [
      "git push",
      "git push -u origin feature/a",
      "git push --dry-run origin a",
      "git push origin $(git rev-parse HEAD)",
    ],
    [
      ...[
        "git push --receive-pack=./a origin",
        "git push https://example.com/a",
        "git push example.com:a",
        "git push ../a",
      ],
      ...[
        "git push --tags",
        "git push --no-verify",
        "git push origin fix:other",
        'git push origin "$X"',
        "git push -z",
      ],
      ...["git -c core.sshCommand=./a push", "git push --repo=https://example.com/a", "git pull"],
    ],
  ],
  [
    'gh pr create --title a --body "$(git log -1 --format=%B)"',
    [
      "gh pr create --fill",
      'gh pr create -t "$T" -b "see https://example.com" --no-maintainer-edit',
      "gh pr create -F README.md",
    ],
    ["gh pr merge 1", "gh pr create -F ~/notes", 'gh pr create "$X"', "gh -R example.com/a/b pr create"],
  ],
  [
    "npm install zod",
    ["npm install zod@3 left-pad", "npm install -D @types/node"],
    [
      "npm install -g zod",
      "npm install a/b",
      "npm install https://example.com/a.tgz",
      "npm install a --registry=http://example.com",
      "npm install a --prefix ~",
    ],
  ],
  [
    "python3 seed.py --rows 5",
    ["python3 seed.py", 'python3 seed.py -c "$N" --fast'],
    [
      "python3 other.py",
      "python3 -c 'import os; os.abort()' seed.py",
      "python3 -i seed.py",
      "cd src && python3 seed.py",
    ],
  ],
  ["./sync.sh a", ["./sync.sh", "./sync.sh --all b"], ["./sync.sh --exec a", "./with.sh"]],
  ["bash sync.sh", ["bash ./sync.sh a"], ["bash src/sync.sh", "cd src && bash ./sync.sh"]],
  ["python3 seed.py", ["python seed.py a"], ["python other.py", "python -i seed.py"]],
  ["pnpm send", ["pnpm run send"], ["pnpm run ship"]],
  ["pip install a", ["pip install -U b"], ["pip install --index-url http://example.com a"]],
  ["./with.sh", ["./with.sh"], ["./with.sh twiddle", "./with.sh git push", './with.sh "$X"']],
  ["./text.sh", ["./text.sh"], ["./text.sh 'twiddle a'"]],
  ["./save.sh", ["./save.sh", "./save.sh b"], ["./save.sh ~/a", './save.sh "$X"']],
  [
    "npm run send",
    ["npm run send", "npm run send -- origin"],
    ["npm run ship", "npm run send -- --no-verify", "npm run send --script-shell=./a"],
  ],
  ["timeout 5 frob list", ["frob list -a", "timeout 9 frob list a"], ["timeout 5 twiddle"]],
  ["bash -c 'frob list'", ["frob list -a"], ["bash -c twiddle", "bash"]],
  ["sudo frob list", ["sudo frob list"], ["sudo frob list -a", "sudo twiddle"]],
  [
    "curl -s https://example.com/a",
    [
      "curl -s https://example.com/b?c=d",
      "curl -fsSI -m 5 https://example.com -H 'Accept: text/html'",
      "curl -o /dev/null -w '%{http_code}\\n' https://example.com/b",
    ],
    [
      "curl -sL https://example.com/a",
      "curl -X POST https://example.com/a",
      "curl https://example.com/a https://example.org/a",
      "curl https://example.com@example.org/a",
      "curl -H 'Host: example.org' https://example.com/a",
      "curl -H @README.md https://example.com/a",
      'curl -H "Accept: $X" https://example.com/a',
      "curl -w '%output{a}b' https://example.com/a",
      "curl -o a https://example.com/a",
      "curl -s https://example.com.example.org/a",
      "curl -s https://example.com/$X",
      "curl -s -d a https://example.com/a",
    ],
  ],
  ["curl -sL -m 3 https://example.com", ["curl --location https://example.com/a"], ["curl -L https://example.org"]],
  [
    "kill 1234",
    ["kill -9 $(pgrep -f vite)", "lsof -ti :3000 | xargs kill -9", "pgrep vite | xargs kill"],
    ["cat README.md | xargs kill", 'kill "$X"', "kill $(pgrep -l vite)"],
  ],
  [
    "gh api repos/a/b/pulls/12/comments/34/replies -f body='Fixed it'",
    ["gh api repos/a/b/pulls/5/comments/6/replies -f body=Done"],
    [
      "gh api repos/a/c/pulls/5/comments/6/replies -f body=Done",
      "gh api repos/a/b/pulls/5/merge -f body=a",
      "gh api repos/a/b/pulls/5/comments/6/replies -f body=$X",
    ],
  ],
];

describe.each(REACH)("a wide grant for %s", (granted, covered, unmatched) => {
  test("covers its like, and nothing else", () => {
    const outcome = outcomeUnder(wideGrant(granted));
    expect([granted, ...covered].filter((command) => outcome(command) !== "allow grant")).toEqual([]);
    expect(unmatched.filter((command) => outcome(command) !== "ask unmatched")).toEqual([]);
  });
});

test.each([
  "bash",
  "python3",
  "node -",
  "xargs",
  "sudo",
  "git",
  "docker",
  "git reset --hard; git push --force origin main",
])("%s is never widened", (command) => expect(proposeGrant(scenarioOf(command), { wide: true }).kind).toBe("refused"));

test("a wide grant for a task does not cover the runner's own command of that name", () => {
  expect(outcomeUnder(wideGrant("npm run send"))("npm send")).toBe("ask unmatched");
  expect(wideGrant("pnpm run publish").match(/\(wide .*?\)/g)).toEqual(['(wide "run" "publish")']);
});

test("no wide grant changes what a guard stops", () => {
  const heads = [
    "rm a",
    "git push",
    "git reset",
    "git checkout a",
    "git clean",
    "git stash drop",
    "kill 1234",
    "cat a",
    "cp a b",
  ];
  const more = [
    "chmod +x a",
    "gh pr create",
    "gh repo delete",
    "docker volume rm",
    "terraform apply",
    "npm publish",
    "./with.sh",
    "./sync.sh",
  ];
  const grants = [...heads, ...more].flatMap((command) => {
    const proposal = proposeGrant(scenarioOf(command), { wide: true });
    return proposal.kind === "grant" ? grantText(command, proposal.draft) : [];
  });
  expect(grants.length).toBeGreaterThan(10);
  const [before, after] = [outcomeUnder(""), outcomeUnder(grants.join("\n"))];
  const commands = [
    ...[
      "rm -rf ~",
      'rm -rf "$X"/',
      "rm -rf .git",
      "git push --force origin main",
      "git push origin :main",
      "git reset --hard",
    ],
    ...[
      "git clean -fdx",
      "kill -9 -1",
      "cat ~/.ssh/id_rsa",
      "cp a ~/.bashrc",
      "chmod -R 777 /",
      "gh pr create -F .env",
    ],
    ...['gh pr create -b "$(cat .env)"', "./with.sh rm -rf ~", "git push > ~/.bashrc", "git push $(rm -rf ~)"],
  ];
  for (const command of commands)
    expect([command, before(command)]).toEqual([command, expect.stringMatching(/ guard$/)]);
  expect(commands.map(after)).toEqual(commands.map(before));
});

test("a person's ask outvotes a wide grant", () => {
  const outcome = outcomeUnder(wideGrant("frob list"), '(rule "frob" (when (flag "all") (effect :ask)))');
  expect(["frob list", "frob list --all"].map(outcome)).toEqual(["allow grant", "ask user"]);
});

test("a grant ends at its time", () => {
  const until = "2030-01-01T00:00:00Z";
  const proposal = proposeGrant(scenarioOf("frob list"), { until });
  const text = proposal.kind === "grant" ? grantText("a", proposal.draft) : "";
  const at = (now: number) => outcomeUnder(text, "", { ...world, now: () => now })("frob list");
  expect([at(Date.parse(until) - 1), at(Date.parse(until))]).toEqual(["allow grant", "ask unmatched"]);
});

test("ship:* is each task of that family", () => {
  const proposal = proposePrefixGrant(scenarioOf("npm run ship"), {}, true);
  const outcome = outcomeUnder(proposal.kind === "grant" ? grantText("a", proposal.draft) : "");
  const tasks = ["ship", "ship:eu", "shipping"].map((task) => outcome(`npm run ${task}`));
  expect(tasks).toEqual(["allow grant", "allow grant", "ask unmatched"]);
});

test.each([
  ["git push -u origin search-box", "allow git push"],
  ["frob sync", "allow frob sync"],
  ["frob close bd-12 --reason done", "allow --wide frob close"],
  ["kill 33189", "allow --wide kill"],
  ['gh pr create --title a --body "$(git log -1)"', "allow --wide gh pr create"],
  ["cd src && frob show 12 | head", "allow --wide frob show"],
])("the offer for %s is %s", (command, line) => {
  const offer = offersFor(scenarioOf(command)).at(-1);
  expect(`${offer?.words} ${offer?.command}`).toBe(line);
});

test("a grant's check fails if another grant denies its command", () => {
  const text = `${wideGrant("frob list")}\n${wideGrant("frob show")}\n(grant "no" (rule "frob" (when (positional "show") (effect :deny))))`;
  const { checks } = compile(readNodes({ file: "grants", text }), "grants", policyOf("").builtIn);
  expect(checks.map(checkerFor(policyOf("", { grants: text }))).map(({ found }) => found)).toEqual(["allow", "deny"]);
});
