// Holds the reader of makefiles against GNU make.

import { testWith } from "../support/isolate.ts";
import { expectForeseen, expectRefused, type Layout } from "./support.ts";

const test = testWith("make");

/** A name, the Makefile, the markers that `make test` leaves, and the rest of the layout. */
type Row = [name: string, makefile: string, ran: string, rest?: Partial<Layout>];

const layoutOf = ([, Makefile, , rest]: Row): Layout => ({
  command: "make test",
  ...rest,
  files: { Makefile, ...rest?.files },
});
const OWN = "\ttouch $@.ran\n";
const LINUX = "ifeq ($(shell uname),Linux)";

const FORESEEN: Row[] = [
  ["include", "include a.mk\n", "test", { files: { "a.mk": `test:\n${OWN}` } }],
  [
    "includes by a glob and a variable",
    "D = mk\n-include $(D)/*.mk gone.mk\ntest: a b\n",
    "a b",
    { files: { "mk/a.mk": `a:\n${OWN}`, "mk/b.mk": `b:\n${OWN}` } },
  ],
  [
    "an include beside its includer",
    "include mk/a.mk\n",
    "test",
    { files: { "mk/a.mk": "include $(dir $(lastword $(MAKEFILE_LIST)))b.mk\n", "mk/b.mk": `test:\n${OWN}` } },
  ],
  [
    "an include that the line rewrites",
    "include a.mk\n",
    "new",
    { files: { "a.mk": "test:\n" }, command: "echo 'test: ; touch new.ran' > a.mk && make test" },
  ],
  ["a condition that expands to blanks", `test: $(if $(A) $(B),a,b)\na b:\n${OWN}`, "a"],
  ["blanks in and", `test: $(and $(A) $(B),a)\na:\n${OWN}`, "a"],
  ["a pattern's := beside its other variables", "te%: A = a\nte%: B := $(A)b\ntest:\n\ttouch $(B).ran\n", "b"],
  ["a pattern's ?=, which a later line beats", "te%: A ?= a\nA = b\ntest:\n\ttouch $(A).ran\n", "b"],
  ["GNUmakefile first", `test:\n${OWN}`, "gnu", { files: { GNUmakefile: "test:\n\ttouch gnu.ran\n" } }],
  ["a pattern rule", "test-%:\n\ttouch $*.ran\n", "unit", { command: "make test-unit" }],
  [
    "a chain of pattern rules",
    `test: d/a.z\n%.z: %.y1\n${OWN}%.y1: %.x\n\ttouch $(<D)/$(*F).ran\n`,
    "d/a d/a.z",
    { files: { "d/a.x": "" } },
  ],
  ["a rule for any name", `%: common-% ;\ncommon-test:\n${OWN}`, "common-test"],
  [
    "a static pattern rule",
    "test: a.x b.x\na.x b.x: %.x: %.in\n\ttouch $*-$<.ran\n",
    "a-a.in b-b.in",
    { files: { "a.in": "", "b.in": "" } },
  ],
  ["a suffix rule", `.SUFFIXES: .in .x\ntest: a.x\n.in.x:\n${OWN}`, "a.x", { files: { "a.in": "" } }],
  ["a built-in rule", "COMPILE.c = touch built.ran; true\ntest: a.o\n", "built", { files: { "a.c": "" } }],
  ["VPATH", "VPATH = src\ntest: a.x\n%.x: %.in\n\ttouch $<.ran\n", "src/a.in", { files: { "src/a.in": "" } }],
  [".DEFAULT", `test: a\n.DEFAULT:\n${OWN}`, "a"],
  [
    "computed prerequisites",
    `P = a b\ntest: $(addprefix x-,$(P)) $(P:%=y-%) | z\nx-a x-b y-a y-b z:\n${OWN}`,
    "x-a x-b y-a y-b z",
  ],
  ["a second expansion", `.SECONDEXPANSION:\ntest_needs = a\ntest: $$($$@_needs)\na:\n${OWN}`, "a"],
  [".RECIPEPREFIX", ".RECIPEPREFIX = >\ntest:\n> touch a.ran\n", "a"],
  ["double colons", "test::\n\ttouch a.ran\ntest::\n\ttouch b.ran\n", "a b"],
  ["a recipe that replaces another", "test:\n\tgit reset --hard\ntest:\n\ttouch b.ran\n", "b"],
  [
    "conditions",
    "A = 1\nifeq ($(A), 2)\nN = a\nelse ifneq '$(A)' \"1\"\nN = b\nelse ifndef B\nN = c\nendif\ntest:\n\ttouch $(N).ran\n",
    "c",
  ],
  [
    "a condition on a command",
    `${LINUX}\nN = a\nelse\nN = b\nendif\nQ = $(if $(V),,@)\ntest:\n\t$(Q)touch $(N).ran\n`,
    "a",
  ],
  ["a condition on the environment", "test:\nifdef CI\n\ttouch a.ran\nendif\n", "a", { env: { CI: "1" } }],
  [
    "a condition on the goals",
    "test:\nifneq ($(filter lint,$(MAKECMDGOALS)),)\n\ttouch a.ran\nendif\nlint:\n",
    "a",
    { command: "make test lint" },
  ],
  [
    "a canned recipe",
    "define run\n@touch $(1).ran\n-cd d && \\\n  touch $2.ran\nendef\ntest:\n\t$(call run,a,b)\n",
    "a d/b",
    { files: { "d/f": "" } },
  ],
  [
    "rules from eval",
    "define rule\ntest: $1\n$1:\n\ttouch $$@.ran\nendef\n$(foreach n,a b,$(eval $(call rule,$n)))\n",
    "a b",
  ],
  ["eval in a recipe", "test:\n\t$(eval N := a)\n\ttouch $(N).ran\n", "a"],
  ["a target's own variables", "N = a\ntest: N := $(N)b\ntest: u v1\nv%: N = c\nu v1:\n\ttouch $(N).ran\n", "ab c"],
  ["exports", "export A = a\nB = b\nexport B\ntest: export C = c\ntest:\n\ttouch $$A$$B$$C.ran\n", "abc"],
  [
    "text functions",
    "L = d/b.x a.y a.y\ntest:\n\ttouch $(addsuffix .ran,$(sort $(notdir $(basename $(L)))) $(words $(L)) $(subst .,_,$(word 2,$(L))) $(join p,q) $(patsubst d/%.x,%%,$(filter-out %.y,$(L))) $(or $(E),$(and a,z)))\n",
    "a b 3 a_y pq b% z",
  ],
  [
    "a wildcard",
    "test:\n\ttouch $(patsubst %.py,%.ran,$(wildcard src/*.py))\n",
    "src/a",
    { files: { "src/a.py": "", "src/.b.py": "" } },
  ],
  ["a command while reading", "A := $(shell touch a.ran)\nB != touch b.ran\ntest:\n", "a b"],
  ["a command's output as code", "test:\n\techo $(shell cat more)\n", "a", { files: { more: "; touch a.ran\n" } }],
  [
    "one shell",
    ".ONESHELL:\nSHELL = /bin/bash\n.SHELLFLAGS = -ec\ntest:\n\tcd d\n\ttouch a.ran\n",
    "d/a",
    { files: { "d/f": "" } },
  ],
  ["make in a folder", "test:\n\t$(MAKE) -C d check\n", "d/check", { files: { "d/Makefile": `check:\n${OWN}` } }],
  [
    "a variable passed down",
    "test:\n\t$(MAKE) -C d check\n",
    "d/b",
    { command: "make test NAME=b", files: { "d/Makefile": "NAME = a\ncheck:\n\ttouch $(NAME).ran\n" } },
  ],
  ["a target that calls itself", "test:\nifndef DEBUG\n\t$(MAKE) test DEBUG=1\nelse\n\ttouch a.ran\nendif\n", "a"],
];

const REFUSED: Row[] = [
  ["a pattern's += after its :=", "te%: A := a\nte%: A += $(B)\nB = b\ntest:\n\ttouch $(A:=.ran)\n", "a b"],
  ["an include that make writes", "-include a.mk\na.mk:\n\tprintf 'test: ; touch a.%s' ran > $@\n", "a"],
  [
    "an include that a command names",
    "include $(shell echo b.mk | tr b a)\n",
    "test",
    { files: { "a.mk": `test:\n${OWN}` } },
  ],
  ["rules that a command prints", "$(eval $(shell echo 'test: ; touch b.ran' | tr b a))\n", "a"],
  ["a recipe that a command prints", "test:\n\t$(shell echo touch b.ran | tr b a)\n", "a"],
  [
    "code that an earlier recipe writes",
    "test: u\n\t$(shell cat more)\nu:\n\techo touch a.ran > more\n",
    "a",
    { files: { more: "true\n" } },
  ],
  ["another language", "SHELL = node\n.SHELLFLAGS = -e\ntest:\n\tfs.writeFileSync('a.ran', '')\n", "a"],
  ["MAKEFILES", "test:\n", "a", { env: { MAKEFILES: "a.mk" }, files: { "a.mk": `test: a\na:\n${OWN}` } }],
];

for (const row of FORESEEN) test(`foresees ${row[0]}`, () => expectForeseen(layoutOf(row), row[2].split(" ")));
for (const row of REFUSED) test(`does not approve ${row[0]}`, () => expectRefused(layoutOf(row), row[2].split(" ")));
