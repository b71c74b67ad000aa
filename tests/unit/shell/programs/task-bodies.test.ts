// What a task's name may approve, and how tasks that call themselves and long scripts end.

import { expect, test } from "bun:test";
import { EDITS, judgeWith } from "../../../support/judge.ts";

const judge = judgeWith();

function outcome(command: string, files: Record<string, string>): string {
  const { decision, source } = judge(command, { files });
  return source === "unmatched" ? source : `${decision} ${source}`;
}

const make = (Makefile: string, files = {}): string => outcome("make test", { Makefile, ...files });

test("a routine name approves unknown programs in a body that was read", () => {
  expect(make("test:\n\tfrobnicate")).toBe("allow default");
  expect(make("V := $(shell git describe)\ntest:\n\tfrobnicate \"$(V)\" '$(V)'")).toBe("allow default");
});

test("it does not approve a body that was not read", () => {
  expect(make("include gone.mk\ntest:\n\tls")).toBe("unmatched");
  expect(make("other:\n\tls")).toBe("unmatched");
  expect(make("test:\n\t$(shell frobnicate)")).toBe("unmatched");
  expect(outcome("npm test", { "package.json": "{" })).toBe("unmatched");
  expect(outcome("frobnicate > a.mk; make test", { Makefile: "-include a.mk\ntest:" })).toBe("unmatched");
});

test("with no task file, the name is approved only where the runner can only fail", () => {
  const own = (command: string, more = {}): string => judge(command, { facts: [EDITS], ...more }).source;
  expect(own("make lint test")).toBe("default");
  expect(own("make test", { files: { "test.sh": "ls" } })).toBe("unmatched");
  expect(own("make test", { env: { MAKEFILES: "/tmp/a.mk" } })).toBe("unmatched");
  expect(own("just test", { env: { JUST_JUSTFILE: "/tmp/a" } })).toBe("unmatched");
  expect(own("mise run test", { env: { MISE_ENV: "ci" }, files: { "mise.ci.toml": "tasks.test = 'ls'" } })).toBe(
    "unmatched",
  );
  expect(own("git stash && make test")).toBe("unmatched");
  expect(own("cmake -B dist && make -C dist test")).toBe("unmatched");
  expect(judgeWith('(rule "frobnicate" (effect :allow))')("frobnicate && make test").source).toBe("unmatched");
});

test("the aliases of Mix, the commands of Rake and the scripts of Devbox are guarded", () => {
  const discard = "git reset --hard";
  const layouts: [string, Record<string, string>][] = [
    ["mix test", { "mix.exs": `def project, do: [aliases: [test: ["cmd ${discard}", "test"]]]` }],
    ["bundle exec rake test", { Rakefile: `task :test do\n  sh "${discard}"\nend` }],
    ["devbox run test", { "devbox.json": JSON.stringify({ shell: { scripts: { test: discard } } }) }],
    ["devbox run -- npm test", { "devbox.json": JSON.stringify({ shell: { init_hook: discard } }) }],
  ];
  for (const [command, files] of layouts) expect(outcome(command, files)).toBe("deny guard");
});

test("they are approved where they are ordinary", () => {
  const aliases = (list: string) => ({ "mix.exs": `def project, do: [aliases: [test: [${list}, "test"]]]` });
  expect(outcome("mix test", aliases('"ecto.create --quiet", "ecto.migrate --quiet"'))).toBe("allow default");
  expect(outcome("MIX_ENV=dev mix test", aliases('"ecto.migrate"'))).toBe("unmatched");
  expect(outcome("mix test", aliases('"hex.publish"'))).toBe("unmatched");
  expect(outcome("rake test", { Rakefile: 'Rake::TestTask.new\ntask(:release) { sh "gem push #{gem}" }' })).toBe(
    "allow default",
  );
  expect(outcome("rake test", { Rakefile: "task test: :release" })).toBe("unmatched");
  expect(outcome("devbox run test", { "devbox.json": '{"shell":{"scripts":{"test":"go test"}}}' })).toBe(
    "allow default",
  );
});

test("a tool's postinstall needs no approval if it only installs tools by name", () => {
  const files = (command: string) => ({ "mise.toml": `tools.a = { postinstall = '${command}' }\ntasks.test = 'ls'` });
  for (const command of ["go install example.com/a/cmd/b@v1", "npm i -g a @b/c@2"])
    expect(outcome("mise run test", files(command))).toBe("allow default");
  for (const command of ["git push", "npm i -g a/b", "go install a@v1; git push"])
    expect(outcome("mise run test", files(command))).toBe("unmatched");
  const denied = judgeWith('(rule "go" (effect :deny))')("mise run test", { files: files("go install a@v1") });
  expect(denied).toMatchObject({ decision: "deny", source: "user" });
});

test("a rule for the runner still does", () => {
  const files = { Makefile: "include gone.mk\ntest:\n\tls" };
  expect(judgeWith('(rule "make" (effect :allow))')("make test", { files })).toMatchObject({
    decision: "allow",
    source: "user",
  });
});

test("pasted output needs a routine name, and a download is still code", () => {
  expect(outcome("make show", { Makefile: "show:\n\techo $(shell git describe)" })).toBe("unmatched");
  expect(judge("make test", { files: { Makefile: "test:\n\techo $(shell curl https://example.com)" } }).guard).toBe(
    "downloaded-code",
  );
});

test("the values of an included secret file stay out of the trace", () => {
  const files = {
    ".env": "API_TOKEN=hunter2\nHOST=db.internal\n",
    Makefile: "include .env\nexport\ntest:\n\tfrobnicate $(HOST)",
  };
  const verdict = judge("make test", { files });
  expect(JSON.stringify(verdict)).not.toMatch(/hunter2|db\.internal/);
  expect(verdict.decision).toBe("allow");
});

test("a task that calls itself is a cycle", () => {
  expect(make("test:\n\tmake test\n\tls")).toBe("allow default");
  expect(make("test:\nifdef A\n\tgit reset --hard\nelse\n\tA=1 make test\nendif")).toBe("deny guard");
  expect(outcome("npm test", { "package.json": '{"scripts": {"test": "npm test"}}' })).toBe("allow default");
  expect(make("test:\n\tA=$(A)x make test")).toBe("unmatched");
});

test.each([
  ["/usr/bin/env -S bash -euo pipefail", "allow default"],
  ["/opt/homebrew/bin/bash", "allow default"],
  ["/bin/busybox sh", "allow default"],
  ["/bin/bash --", "allow default"],
  ["/bin/bash --rcfile a -i", "unmatched"],
  ["/usr/bin/env -S BASH_ENV=a bash", "unmatched"],
  ["/tmp/scratch/bash", "unmatched"],
])("a script for #!%s is read as shell", (line, harmless) => {
  expect(outcome("./t", { t: `#!${line}\ngit reset --hard\n` })).toBe("deny guard");
  expect(outcome("./t", { t: `#!${line}\nls\n` })).toBe(harmless);
});

test("the guards see a script with no #! line, which the calling shell runs", () => {
  expect(outcome("./t", { t: "git reset --hard\n" })).toBe("deny guard");
  expect(outcome("./t", { t: "\0git reset --hard\n" })).toBe("unmatched");
});

test("a script may end inside many calls of a function", () => {
  const calls = Array.from({ length: 30 }, (_, n) => `name=${n}; f`).join("\n");
  expect(outcome("./t.sh", { "t.sh": `set -e\nf() { local name=a; ls; }\n${calls}` })).toBe("allow default");
});

test("a script may source one file on many paths", () => {
  const tests = [..."abcd"].map((name) => `if ls ${name}; then ${name}=1; fi`).join("\n");
  const files = { "t.sh": `${tests}\n. ./lib.sh\nif ls; then trap f EXIT; fi\nf`, "lib.sh": "f() { ls; }" };
  expect(outcome("./t.sh", files)).toBe("allow default");
});
