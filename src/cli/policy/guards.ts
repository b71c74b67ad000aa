// `may-i guards`: lists the built-in guards, with what each is set to.

import { levelOf } from "../../judge/model/settings.ts";
import type { Guard } from "../../policy/model.ts";
import type { Level } from "../../policy/settings.ts";
import { openEngine } from "../../system/engine.ts";
import { unknown } from "../common/arguments.ts";
import { noticesOf } from "../common/notices.ts";
import { COLOURS, type Paint } from "../common/paint.ts";
import type { Subcommand } from "../common/subcommand.ts";

interface Listed extends Pick<Guard, "name" | "summary" | "advice"> {
  readonly level: Level;
  /** The level when nothing sets it. */
  readonly default: Level;
  readonly switches: readonly string[];
  readonly sealed: boolean;
}

function render(guard: Listed, width: number, isFull: boolean, paint: Paint): string[] {
  const { name, level, summary, advice, switches, sealed } = guard;
  const changed = level === guard.default ? "" : paint("cyan", `  (${guard.default} by default)`);
  const remarks = [
    advice.text,
    switches.length > 0 && `Switched on by ${switches.join(" or ")}`,
    sealed && "No grant lifts it",
  ];
  return [
    `${paint(level === "off" ? "dim" : COLOURS[level], level.padEnd(4))}  ${paint("bold", name.padEnd(width))}  ${summary}${changed}`,
    ...(isFull ? remarks.filter(Boolean).map((remark) => `      ${remark}`) : []),
  ];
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
      const { summary, advice, switches = [], sealed = false } = guard;
      const level = levelOf(engine.policy, engine.world, guard);
      return { name, level, default: guard.level, summary, advice, switches, sealed };
    });
    const width = Math.max(...guards.map(({ name }) => name.length));
    const lines = guards.flatMap((guard) => render(guard, width, operands.length > 0, paint));
    const hint = paint("dim", 'Set one in your policy with (guard "NAME" :deny), :ask or :off.');
    print(json ? JSON.stringify({ guards }) : [...lines, "", hint, ...noticesOf(engine, context)].join("\n"));
    return 0;
  },
};
