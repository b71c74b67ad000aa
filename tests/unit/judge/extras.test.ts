// Extras: who may switch one on, what outranks it, and the Compose files that `containers` accepts.
import { describe, expect, test } from "bun:test";
import { EDITS, judgeWith, PLAN, tableOf } from "../../support/judge.ts";

const PUSH = '(defaults :on "push")';
const facts = [EDITS];
const APPROVED = { decision: "allow", source: "default", activity: "edit" };
const UNMATCHED = { decision: "ask", source: "unmatched" };

test("an extra is off until it is named, and the verdict names those that would approve the whole line", () => {
  const judge = judgeWith();
  expect(judge("git push && gh pr create --fill", { facts })).toMatchObject({
    ...UNMATCHED,
    needsExtras: ["forge", "push"],
  });
  expect(judge("git push && frobnicate", { facts }).needsExtras).toBeUndefined();
  expect(judgeWith(PUSH)("git push && gh pr create --fill", { facts }).needsExtras).toEqual(["forge"]);
  expect(judgeWith(PUSH)("git status && git push", { facts })).toMatchObject({ ...APPROVED, extra: "push" });
});

test.each([[[]], [[PLAN]], [[":claude-code/permission-mode=dontAsk"]]])("none applies with the facts %j", (given) => {
  const verdict = judgeWith('(defaults :on "web")')("curl https://example.com", { facts: given });
  expect(verdict).toMatchObject(UNMATCHED);
  expect(verdict.needsExtras).toBeUndefined();
});

test.each([
  ["a rule's ask", `${PUSH} (rule "git" (effect :ask))`, {}, { decision: "ask", source: "user" }],
  ["a project's deny", PUSH, { project: '(rule "git" (effect :deny))' }, { decision: "deny", source: "project" }],
  ["the user's protected branches", `${PUSH} (protected-branches "feat*")`, {}, UNMATCHED],
  ["the program's pack being off", `${PUSH} (defaults :off "git")`, {}, UNMATCHED],
  ["an untrusted project's :on", "", { project: PUSH }, UNMATCHED],
  ["an untrusted project's :off", PUSH, { project: '(defaults :off "push")' }, UNMATCHED],
  ["a trusted project's :on", "", { project: PUSH, trusted: true }, APPROVED],
  ["(unmatched :deny)", `${PUSH} (unmatched :deny)`, {}, APPROVED],
  ["a grant for another project", "", { grants: '(grant "a" (extra "push" (fact? [:project "/srv/a"])))' }, UNMATCHED],
])("git push under %s", (_, user, others, expected) => {
  expect(judgeWith(user, others)("git push", { facts })).toMatchObject(expected);
});

test.each([
  ["user", '(defaults :on "psuh")', 'did you mean "push"?'],
  ["user", "(defaults :on)", "needs more than this"],
  ["project", '(grant "a" (extra "push"))', "belongs in grants.lisp"],
  ["project", '(define-extra "a" "b" (rule "a" (effect :allow)))', "belongs in the built-in policy"],
  ["project", '(rule "a" (bound? (lines-of "/etc/hosts")))', "belongs in the built-in policy"],
  ["grants", '(grant "a" (extra "push" (fact? [:session "s"])))', "only to a project"],
] as const)("in a %s policy, %s is an error", (owner, text, message) => {
  expect(() => tableOf(text, owner)).toThrow(message);
});

describe("docker compose up", () => {
  const judge = judgeWith('(defaults :on "containers")');
  const up = (files: Record<string, string>, command = "docker compose up -d") => judge(command, { facts, files });
  const service = (lines: string) => `services:\n  app:\n    image: shop\n    ${lines}\n`;

  test.each([
    "ports: ['3000:3000']\n    environment: { A: '${A:-1}' }\n    env_file: .env",
    "build: { context: ., dockerfile: docs/Dockerfile }",
    "volumes: ['./src:/app:ro', /app/node_modules, 'data:/data']\nvolumes:\n  data:",
    "volumes: [{ type: bind, source: ./docs, target: /docs }]",
  ])("is approved with %j", (lines) => {
    expect(up({ "compose.yaml": service(lines) })).toMatchObject({ ...APPROVED, extra: "containers" });
  });

  test.each([
    "privileged: true",
    "cap_add: [SYS_ADMIN]",
    "pid: host",
    "network_mode: host",
    "devices: [/dev/sda]",
    "volumes: ['/run/engine.sock:/engine.sock']",
    "volumes: ['~/Documents:/a']",
    "volumes: ['../Documents:/a']",
    "volumes: ['./documents:/a']",
    "volumes: ['${DATA}:/a']",
    "volumes: [{ type: bind, source: /, target: /host }]",
    "volumes: [{ type: bind, source: documents, target: /a }]",
    "volumes: ['data:/a']\nvolumes:\n  data: { driver_opts: { o: bind, device: /etc } }",
    "networks: [outside]\nnetworks:\n  outside: { name: host }",
    "<<: { privileged: true }",
    "build: ../Documents",
    "build: documents",
    "env_file: ../.aws/credentials",
    "extends: { file: other.yaml, service: a }",
    "init: true\ninclude: [other.yaml]",
    "init: true\n---\nservices: { app: { privileged: true } }",
    "ports: [",
  ])("is unmatched with %j", (lines) => {
    expect(up({ "compose.yaml": service(lines) })).toMatchObject(UNMATCHED);
  });

  test("every file that Compose would load counts", () => {
    const plain = { "compose.yaml": service("init: true") };
    const privileged = service("privileged: true");
    expect(up({ ...plain, "compose.override.yml": privileged })).toMatchObject(UNMATCHED);
    expect(up({ ...plain, ".env": "COMPOSE_FILE=other.yaml\n" })).toMatchObject(UNMATCHED);
    expect(up({ ...plain, "b.yml": privileged }, "docker compose -f compose.yaml -f b.yml up")).toMatchObject(
      UNMATCHED,
    );
    expect(up(plain, "docker compose -f compose.yaml -f missing.yml up")).toMatchObject(UNMATCHED);
    expect(up(plain, `echo '${privileged}' >> compose.yaml; docker compose up`)).toMatchObject(UNMATCHED);
  });
});
