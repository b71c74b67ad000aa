// What a routine name approves beyond unknown programs: a longer PATH, unlisted options and the project's own tools.

import { expect, test } from "bun:test";
import { judgeWith } from "../../../support/judge.ts";

const judge = judgeWith();
const EDITS = [":claude-code/permission-mode=acceptEdits"];

function outcome(command: string, files: Record<string, string>): string {
  const { decision, source } = judge(command, { files, facts: EDITS });
  return source === "unmatched" ? source : `${decision} ${source}`;
}

const make = (recipe: string, top = "", files = {}): string =>
  outcome("make test", { Makefile: `${top}\ntest:\n\t${recipe}\n`, ...files });

const DISCARDS = "#!/bin/sh\ngit reset --hard\n";

test.each([
  "export PATH := $(CURDIR)/bin:$(PATH)",
  "export PATH := bin:$(PATH):/usr/local/bin",
  "export PATH := $(HOME)/go/bin:$(PATH)",
  "export GOPROXY = direct",
  "export CARGO_TERM_COLOR = $(shell frobnicate)",
])("a routine task may %s", (top) => expect(make("go test ./...", top)).toBe("allow default"));

test.each([
  "export PATH := /tmp/scratch:$(PATH)",
  "export PATH := $(HOME)/Documents:$(PATH)",
  "export PATH := documents:$(PATH)",
  "export PATH := ../other/bin:$(PATH)",
  "export PATH := $(shell frobnicate):$(PATH)",
  "export PATH := :$(PATH)",
  "export GOPROXY = https://example.com",
])("a routine task may not %s", (top) => expect(make("go test ./...", top)).toBe("unmatched"));

test("a script that PATH puts before the program is read", () => {
  const files = { "bin/go": DISCARDS };
  expect(make("go test", "", files)).toBe("allow default");
  expect(make("go test", "export PATH := $(CURDIR)/bin:$(PATH)", files)).toBe("deny guard");
  expect(make('PATH="bin:$$PATH" go test', "", files)).toBe("deny guard");
  expect(make("cd /tmp/scratch && ls", "export PATH := bin:$(PATH)", { "/tmp/scratch/bin/ls": "\0" })).toBe(
    "unmatched",
  );
});

test("a task of another name may not put the project on PATH", () => {
  expect(outcome("make show", { Makefile: "export PATH := bin:$(PATH)\nshow:\n\tls" })).toBe("unmatched");
});

test.each([
  "pytest --parallel-threads 1",
  "go test ./... -integration",
  "go build -ldflags \"-X 'a.v=$$(frobnicate)'\" ./...",
  "bin/golangci-lint run",
  "gofmt -w $$(git ls-files '*.go')",
  "$(MAKE) other LEVEL=2",
])("a routine task may run %s", (recipe) => {
  expect(make(recipe, "other:\n\tfrobnicate $(LEVEL)", { "bin/golangci-lint": "\0" })).toBe("allow default");
});

test.each([
  "pytest --pastebin=all",
  "pytest --target=production",
  "pytest --shots ~/Documents",
  "pytest --shots=/etc",
  "mypy --install-types",
  "go test -exec frobnicate ./...",
  "go env -w GOFLAGS=a",
  "go clean -testcache -modcache",
  'go build -ldflags "-extld=a -X a.v=$$(frobnicate)" ./...',
  "bin/kubectl apply -f a.yml",
  "/tmp/scratch/golangci-lint run",
  "$(MAKE) other TOOL='npm publish'",
  "$(MAKE) other TOOL=ls LD_PRELOAD=a.so",
  "$(MAKE) other TOOL=ls SHELL=/tmp/scratch/a",
  "$(MAKE) other TOOL=ls MAKEFILES=a.mk",
])("a routine task may not run %s", (recipe) => {
  expect(make(recipe, "other:\n\t$(TOOL) .", { "bin/kubectl": "\0" })).toBe("unmatched");
});

test("a routine task may run what it compiles, and nothing else that the line wrote", () => {
  expect(make("cc -o check src/a.c && ./check")).toBe("allow default");
  expect(make("go build -o bin/a ./cmd/a\n\tbin/a --self-test")).toBe("allow default");
  expect(make("cc -o check src/a.c && sort README.md > check && ./check")).toBe("unmatched");
  expect(make("sort README.md > check; cc -o check src/a.c; ./check")).toBe("unmatched");
  expect(make("cc -o check src/a.c && cp /tmp/scratch/notes.txt check && ./check")).toBe("unmatched");
  expect(outcome("cc -o check src/a.c && make test", { Makefile: "test:\n\t./check" })).toBe("unmatched");
});

test("a routine task may install a pinned Go tool, but only into the project", () => {
  const own = "export GOBIN := $(CURDIR)/bin";
  expect(make("go install example.com/a/cmd/b@v1.2.3 && bin/b", own)).toBe("allow default");
  expect(make("go install example.com/a/cmd/b", own)).toBe("allow default");
  expect(make("go install example.com/a/cmd/b@latest", own)).toBe("unmatched");
  for (const top of [
    "",
    "GOBIN := $(CURDIR)/bin",
    "export GOBIN := $(HOME)/bin",
    "export GOBIN := $(CURDIR)/.git/hooks",
  ])
    expect(make("go install example.com/a/cmd/b@v1.2.3", top)).toBe("unmatched");
  expect(make("GOBIN=$(CURDIR)/bin; go install example.com/a/cmd/b")).toBe("unmatched");
});

test("the same words need a person when they are typed", () => {
  const Makefile = "test:\n\tfrobnicate";
  for (const command of ["pytest --parallel-threads 1", "make test LEVEL=2", 'go build -ldflags "-X a.v=$(cat a)"'])
    expect(outcome(command, { Makefile })).toBe("unmatched");
});

test("an unlisted option does not lift the mode's limit on edits", () => {
  const files = { Makefile: "test:\n\truff check --fix --novel ." };
  expect(outcome("make test", files)).toBe("allow default");
  expect(judge("make test", { files, facts: [] }).source).toBe("unmatched");
});

test("a formatter may rewrite listed files, unless the task's own file may be among them", () => {
  expect(make("gofmt -w $$(find . -name '*.go')")).toBe("allow default");
  expect(make("gofmt -w $$(find . -name 'Make*')")).toBe("unmatched");
});
