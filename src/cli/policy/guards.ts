// `may-i guards`: lists the built-in guards, with what each is set to.

import { levelOf } from "../../judge/model/settings.ts";
import type { Guard } from "../../policy/model.ts";
import type { Level } from "../../policy/settings.ts";
import { openEngine } from "../../system/engine.ts";
import { unknown } from "../common/arguments.ts";
import { noticesOf } from "../common/notices.ts";
import { COLOURS, type Paint } from "../common/paint.ts";
import type { Subcommand } from "../common/subcommand.ts";
import { verb } from "../grants/subject.ts";

interface Listed extends Pick<Guard, "name" | "summary" | "advice"> {
  readonly level: Level;
  /** The level when nothing sets it. */
  readonly default: Level;
  readonly switches: readonly string[];
  readonly sealed: boolean;
}

const COLUMNS = 100;
const HEADINGS: readonly [Level, string][] = [
  ["deny", "Deny"],
  ["ask", "Ask first"],
  ["off", "Off"],
];

function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

function render(guard: Listed, width: number, isFull: boolean, paint: Paint): string[] {
  const { name, level, summary, advice, switches, sealed } = guard;
  const changed = level === guard.default ? "" : ` (${guard.default} by default)`;
  const remarks = [
    advice.text,
    switches.length > 0 && `Switched on by ${switches.join(" or ")}`,
    sealed && "No grant lifts it",
  ];
  return [summary + changed, ...(isFull ? remarks : [])]
    .flatMap((text) => (text ? wrapped(text, COLUMNS - width - 4) : []))
    .map((line, index) => `  ${index === 0 ? paint("bold", name.padEnd(width)) : " ".repeat(width)}  ${line}`);
}

export const guardsCommand: Subcommand = {
  usage: "[NAME…]",
  summary: "List the built-in guards and their settings",
  run({ operands }, context) {
    const { env, cwd, config, json, paint, print } = context;
    const engine = openEngine({ env, cwd, config });
    const { builtIn } = engine.policy;
    const guards = (operands.length > 0 ? operands : builtIn.index.guards).map((name): Listed => {
      const guard = builtIn.guard(name);
      if (!guard) throw unknown("guard", name, builtIn.index.guards, "`may-i guards` lists them");
      const { summary, example, switches = [], sealed = false } = guard;
      const advice = { ...guard.advice, command: example };
      const level = levelOf(engine.policy, engine.world, guard);
      return { name, level, default: guard.level, summary, advice, switches, sealed };
    });
    const width = Math.max(...guards.map(({ name }) => name.length));
    const lines = HEADINGS.flatMap(([level, heading]) => {
      const rows = guards
        .filter((guard) => guard.level === level)
        .flatMap((guard) => render(guard, width, operands.length > 0, paint));
      return rows.length > 0 ? [paint(level === "off" ? "dim" : COLOURS[level], heading), ...rows, ""] : [];
    });
    const hint = paint("dim", `To change one: ${verb(context, "guard NAME deny|ask|off")}`);
    print(json ? JSON.stringify({ guards }) : [...lines, hint, ...noticesOf(engine, context)].join("\n"));
    return 0;
  },
};
