// What a make goal runs, and when more may run than is shown. tests/real/runners holds the same against make itself.

import { ANY } from "../../../../src/base/text/holes.ts";
import { table } from "./table.ts";

const UNDECIDED = "ifeq ($(shell u),a)";

table("make", [
  [".PHONY: a t\nt: a main.go\n\t@x $@ $$HOME\n\n# c\n\t-y \\\n\tz\na: ; w", "", ["w", "x t $HOME", "y \\\nz"]],
  ["t:\n\tcd a && x $(CURDIR)", "t", ["cd a && x /home/user/project"]],
  ["t: a.c\n\tx\nb.c a.c&:\n\ty", "t", ["y", "x"]],
  [".DEFAULT_GOAL := b\na:\n\tx\nb: b\n\ty", "", ["y"]],
  [".ONESHELL:\nt:\n\tcd a\n\tx", "t", ["cd a\nx"]],
  ["t:\n\tx", "u", "absent"],

  // Variables
  ["A = $(B) 1\nB := x\nB += y\nC ?= 2\nt:\n\t$(A) ${C}$(ARGS)", "t", ["x y 1 2"]],
  ["A ?= 1\nt:\n\tx $(A)", "t", ["x 2"], { env: { A: "2" } }],
  ["A = 1\nt:\n\tx $(A)", "t", ["export A=1\nx 1"], { env: { A: "2" } }],
  ["A = 1\nt:\n\tx $(A)", "t A=2", ["export A=2\nexport MAKEOVERRIDES='A=2'\nx 2"]],
  ["export A = b\nLD_FLAGS = c\nt:\n\tx", "t", ["export A=b\nx"]],
  ["PATH := bin\nt:\n\tx", "t", ["export PATH=bin\nx"]],
  ["A = x\nt: A += y\nt: u\nu:\n\t$(A)", "t", ["x y"]],
  ["V := $(shell git describe)\nt:\n\tx $(V)", "t", ["git describe", `x ${ANY}`]],
  ["V != date\nt:\n\tx", "t", ["date", "x"]],
  ["V = $(shell date)\nt:\n\tx", "t", ["x"]],

  // A condition that cannot be decided takes each branch.
  ["t:\nifdef A\n\tx\nelse\n\ty\nendif", "t", ["y"]],
  [`t:\n${UNDECIDED}\n\tx\nelse\n\ty\nendif`, "t", ["u", "x", "y"]],
  [`${UNDECIDED}\nA = x\nelse\nA = y\nendif\nt:\n\t$(A) $(A)`, "t", ["u", "x x", "y y"]],
  [`A = x\n${UNDECIDED}\nA += y\nendif\nt:\n\t$(A)`, "t", ["u", "x y", "x"]],
  [`t:\n\tx\n${UNDECIDED}\nv:\nendif\n\ty`, "t", ["u", "x", "y"]],
  [`t:\n\tx\n${UNDECIDED}\nt:\n\ty\nendif`, "t", ["u", "x", "y"]],
  [`${UNDECIDED}\na:\n\tx\nendif\nb:\n\ty`, "", ["u", "x", "y"]],
  ["t:\n\t$(if $(shell u),x,y)", "t", ["u", "x", "y"]],
  ["t: $(shell u)-a\nb-a:\n\tx\nb-c:\n\ty", "t", ["u", "x"]],

  // Other files
  ["include a.mk\nt: u", "t", ["x"], { files: { "a.mk": "u:\n\tx" } }],
  ["-include a.mk\nt:\n\tx", "t", ["x"]],
  ["%:\n\t@:\nt:\n\tx", "t", [":", "x"]],
  ["t: a.o\n\tx", "t", ["cc    -c -o a.o a.c", "x"], { files: { "a.c": "" } }],

  ["include a.mk\nt:\n\tx", "t", "partial"],
  ["-include $(shell u)\nt:\n\tx", "t", "partial"],
  ["-include a.mk\nt:\n\tx\na.mk:\n\ty", "t", "partial"],
  ["t:\n\tx\nGNUmakefile: a\n\ty", "t", "partial"],
  ["include GNUmakefile\nt:\n\tx", "t", "partial"],
  ["t: a.c\n\tx", "t", "partial", { files: { "a.y": "" } }],
  ["$(shell x)\nt:", "t", "partial"],
  ["$(eval $(shell x))\nt:", "t", "partial"],
  ["SHELL := python3\nt:\n\tx", "t", "partial"],
  ["MAKEFLAGS += -e\nt:\n\tx", "t", "partial"],
  ["t:\n\tx", "t", "partial", { env: { MAKEFILES: "a.mk" } }],
  ["load a.so\nt:\n\tx", "t", "partial"],
  ["t:\n\t$(file >a,b)", "t", "partial"],
  ["ifdef A\nt:\n\tx", "t", "partial"],
  ["A = $(A)$(A)\nt:\n\t$(A)", "t", "partial"],
  [`${[1, 2, 3, 4, 5].map((n) => `${UNDECIDED}\nA += ${n}\nendif\n`).join("")}t:\n\tx $(A)`, "t", "partial"],
  ["t:\n\tx", "t -f other", "partial"],
]);
