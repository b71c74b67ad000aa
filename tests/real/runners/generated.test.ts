// Random makefiles and justfiles against the real runners: whatever ran was foreseen, or the line is not approved.
// RUNNER_LAYOUTS=500 RUNNER_SEED=7 is the long mode.

import { expect } from "bun:test";
import { testWith } from "../support/isolate.ts";
import { expectSound, type Layout } from "./support.ts";

const COUNT = Number(process.env.RUNNER_LAYOUTS ?? 12);
const SEED = Number(process.env.RUNNER_SEED ?? 1);

type Pick = <T>(...options: T[]) => T;

function picker(seed: number): Pick {
  let state = seed;
  return (...options) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return options[Math.floor((state / 2 ** 32) * options.length)] as (typeof options)[number];
  };
}

const times = (count: number, make: () => string): string => Array.from({ length: count }, make).join("");

function makeLayout(pick: Pick): Layout {
  const name = (): string => pick("A", "B", "C");
  const word = (): string => pick("p", "q", "r");
  // A variable refers only to later ones, since make refuses a cycle.
  const value = (own = ""): string => {
    const other = `$(${pick(...["A", "B", "C", "D"].filter((one) => one > own))})`;
    return pick(
      ...[word(), `${word()} ${word()}`, other, other, `$(subst p,q,${other})`, `$(if ${other},${word()},${word()})`],
      ...[
        `$(firstword ${other} r)`,
        `$(filter-out p,${other})`,
        `$(foreach w,${other},x$w)`,
        `${other.slice(0, -1)}:p=r)`,
      ],
    );
  };
  const assignment = (own = name()): string =>
    `${pick("", "", "", "export ", "override ")}${own} ${pick("=", ":=", "?=", "+=")} ${value(own)}\n`;
  const condition = (): string =>
    pick(
      `ifdef ${name()}`,
      `ifneq ($(${name()}),${word()})`,
      "ifeq ($(shell uname),Linux)",
      "ifeq ($(shell uname),Darwin)",
    );
  const recipe = (): string => `\t${pick("", "@", "-")}touch $(addsuffix .ran,$@ $(addprefix $@-,${value()} $*))\n`;
  const rule = (): string =>
    pick(
      `test: ${pick(word(), value(), `| ${word()}`)}\n`,
      `${pick("test", word())}:\n${recipe()}`,
      `${word()}:\n${condition()}\n${recipe()}else\n${recipe()}endif\n`,
      `${pick("test", word(), "x%")}: ${assignment()}`,
      `$(eval test: x${word()})\n`,
    );
  const statement = (depth: number): string => {
    const inner = (): string => times(2, () => statement(depth - 1));
    if (depth === 0 || pick(true, true, false)) return pick(assignment, rule)();
    return `${condition()}\n${inner()}${pick("", "else\n", `else ${condition()}\n`)}${inner()}endif\n`;
  };
  const body = (): string => times(4, () => statement(2));
  const Makefile = `p q r:\nx%:\n${recipe()}test: p\n${recipe()}${body()}include more.mk\n${body()}`;
  return { files: { Makefile, "more.mk": body() }, command: "make test", env: pick({}, { A: "q" }, { D: "p" }) };
}

function justLayout(pick: Pick): Layout {
  const value = (names: string[], depth = 2): string => {
    if (depth === 0) return pick("'p'", '"q"', "env('D', 'r')", "os()", "`echo p`", ...names, ...names);
    const inner = (): string => value(names, depth - 1);
    return pick(
      inner,
      () => `(${inner()} + ${inner()})`,
      () => `replace(${inner()}, 'p', 'q')`,
      () => `(if ${inner()} ${pick("==", "!=", "=~")} ${inner()} { ${inner()} } else { ${inner()} })`,
    )();
  };
  const recipe = (name: string, later: string[]): string => {
    const names = ["a", "b", "n"];
    const need = (): string => pick("", ...later.flatMap((one) => [` ${one}`, ` (${one} ${value(names, 1)})`]));
    const attribute = pick("", "", "[no-cd]\n", "[working-directory: 'd']\n", "[unix]\n", "[script('sh')]\n");
    const opening = attribute.includes("script") ? "" : pick("", "  #!/bin/sh\n");
    const [before, after] = [need(), need()];
    const lines = `  ${pick("true", "cd .", "mkdir -p e; cd e")}\n  touch ${name}-{{ ${value(names)} }}.ran\n`;
    return `${attribute}${name} n=(${value(["a"], 1)}):${before}${after && ` &&${after}`}\n${opening}${lines}`;
  };
  const variables = (): string => `set unstable\na := ${value([])}\n${pick("", "export ")}b := ${value(["a"])}\n`;
  const files = {
    justfile: `${variables()}import 'd/more.just'\nmod m 'd'\n${recipe("test", ["u", "v", "m::w"])}${recipe("u", ["v"])}`,
    "d/more.just": recipe("v", ["m::w"]),
    "d/mod.just": variables() + recipe("w", []),
    "d/d/file": "",
  };
  return { files, command: "just test", cwd: pick(".", "d"), env: pick({}, { D: "p" }) };
}

for (const [runner, generate] of Object.entries({ make: makeLayout, just: justLayout })) {
  testWith(runner)(
    `${COUNT} layouts for ${runner}, from seed ${SEED}`,
    async () => {
      const pick = picker(SEED);
      let compared = 0;
      for (let count = 0; count < COUNT; count++) {
        const { approved, ran } = await expectSound(generate(pick));
        if (approved && ran.length > 0) compared++;
      }
      // Refusing everything would be sound too.
      expect(compared).toBeGreaterThan(COUNT / 2);
      if (process.env.RUNNER_LAYOUTS) console.log(`${runner}: ${compared} of ${COUNT} ran and were approved`);
    },
    COUNT * 10_000,
  );
}
