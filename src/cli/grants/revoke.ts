// `may-i revoke`: takes back the last grant, denial or pass, or a named one.

import { statSync } from "node:fs";
import { oneLine, printable } from "../../base/text/printable.ts";
import { grantsIn, withoutGrants } from "../../grants/file.ts";
import { didYouMean } from "../../policy/syntax/problem.ts";
import { editGrants } from "../../system/policy/grants.ts";
import { pendingPasses, spendPass } from "../../system/state/passes.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { grantLines } from "./store.ts";
import { verb } from "./subject.ts";

/** The one with that name, or else the only one whose name starts so. */
function named<T extends { name: string }>(all: readonly T[], name: string, context: CliContext): T {
  const exact = all.findLast((each) => each.name === name);
  const [first, ...more] = exact ? [exact] : all.filter((each) => each.name.startsWith(name));
  if (first && more.length === 0) return first;
  const wanted = oneLine(name, 100);
  if (first) {
    const names = [first, ...more].slice(0, 10).map((each) => `\n  ${oneLine(each.name, 100)}`);
    throw new UsageError(`several grants start with "${wanted}":${names.join("")}`);
  }
  const names = all.map((each) => each.name);
  throw new UsageError(
    `there is no grant "${wanted}": ${didYouMean(name, names) ?? `${verb(context, "status")} lists them`}`,
  );
}

export const revokeCommand: Subcommand = {
  usage: "[NAME]",
  summary: "Take back the last grant, or the one with this name",
  takesCommand: true,
  async run({ operands }, context) {
    const { env, json, print } = context;
    const name = operands.join(" ");
    const revoked = await editGrants(context, (old, save) => {
      const grants = grantsIn(old).map((grant) => ({ name: grant.name, grant }));
      const passes = pendingPasses(env).map((pass) => ({ name: pass.label, pass }));
      const changed = old.exists ? statSync(old.file).mtimeMs : 0;
      const isNewer = ({ pass }: (typeof passes)[number]): boolean => pass.issued > changed;
      const all = [...passes.filter((each) => !isNewer(each)), ...grants, ...passes.filter(isNewer)];
      const chosen = operands.length > 0 ? named(all, name, context) : all.at(-1);
      if (!chosen) return undefined;
      if ("grant" in chosen) save(withoutGrants(old, [chosen.grant]));
      else if (!spendPass(chosen.pass)) throw new Error("that pass has just been used");
      return { name: chosen.name, text: "grant" in chosen ? chosen.grant.text : undefined };
    });
    if (json) print(JSON.stringify({ revoked: revoked ?? null }));
    else if (!revoked) print("There is no grant to revoke.");
    else if (revoked.text === undefined) print(`Revoked the pass for \`${oneLine(revoked.name, 100)}\`.`);
    else {
      const text = grantLines(printable(revoked.text.replaceAll("\r\n", "\n")), context).slice(0, -1);
      print([`Revoked "${oneLine(revoked.name, 100)}", from the next call:`, ...text].join("\n"));
    }
    return 0;
  },
};
