// `may-i revoke`: takes back the last grant, denial or pass, a named one, or all that allow.

import { statSync } from "node:fs";
import { oneLine, printable } from "../../base/text/printable.ts";
import { grantsIn, isDenial, type StoredGrant, withoutGrants } from "../../grants/file.ts";
import { didYouMean } from "../../policy/syntax/problem.ts";
import type { TextFile } from "../../system/io/text-files.ts";
import { editGrants } from "../../system/policy/grants.ts";
import { pendingPasses, spendPass } from "../../system/state/passes.ts";
import { counted } from "../common/figures.ts";
import { type Arguments, type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { pruned } from "./expiry.ts";
import { grantLines, LISP_DETAILS } from "./store.ts";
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

type Revocable =
  { name: string; grant: StoredGrant } | { name: string; pass: ReturnType<typeof pendingPasses>[number] };

/** Oldest first. */
function revocablesIn(file: TextFile, { env }: CliContext): Revocable[] {
  const grants = grantsIn(file).map((grant) => ({ name: grant.name, grant }));
  const passes = pendingPasses(env).map((pass) => ({ name: pass.label, pass }));
  const changed = file.exists ? statSync(file.file).mtimeMs : 0;
  const isNewer = ({ pass }: (typeof passes)[number]): boolean => pass.issued > changed;
  return [...passes.filter((each) => !isNewer(each)), ...grants, ...passes.filter(isNewer)];
}

/** `--all` leaves the denials, since taking those back would allow more. */
function chosenFrom(all: readonly Revocable[], args: Arguments, context: CliContext): Revocable[] {
  if (args.has("all")) return all.filter((each) => !("grant" in each && isDenial(each.grant)));
  return args.operands.length > 0 ? [named(all, args.operands.join(" "), context)] : all.slice(-1);
}

function linesFor(each: Revocable, args: Arguments, context: CliContext): string[] {
  const name = oneLine(each.name, 100);
  if ("pass" in each) return [`Revoked the pass for \`${name}\`.`];
  const text = printable(each.grant.text.replaceAll("\r\n", "\n"));
  return [`Revoked "${name}", from the next call.`, ...grantLines(text, args, context)];
}

export const revokeCommand: Subcommand = {
  usage: "[--lisp] [--all | NAME]",
  summary: "Take back the last grant, or the one with this name",
  options: ["all", "lisp"],
  details: { "--all": "Every grant, extra and pass. Denials stay", ...LISP_DETAILS },
  takesCommand: true,
  async run(args, context) {
    if (args.has("all") && args.operands.length > 0) throw new UsageError("give either --all or a name");
    const { chosen, kept } = await editGrants(context, (stored, save) => {
      const old = pruned(stored);
      const all = revocablesIn(old, context);
      const chosen = chosenFrom(all, args, context);
      const grants = chosen.flatMap((each) => ("grant" in each ? each.grant : []));
      if (grants.length > 0 || old !== stored) save(withoutGrants(old, grants));
      const used = chosen.filter((each) => "pass" in each && !spendPass(each.pass));
      if (used.length > 0 && !args.has("all")) throw new Error("that pass has just been used");
      return { chosen, kept: args.has("all") ? all.length - chosen.length : 0 };
    });
    const all = chosen.map((each) => ({ name: each.name, text: "grant" in each ? each.grant.text : undefined }));
    const lines = [
      ...(chosen.length > 0
        ? chosen.flatMap((each) => linesFor(each, args, context))
        : ["There is no grant to revoke."]),
      ...(kept > 0 ? [`Kept ${counted(kept, "denial")}: ${verb(context, "revoke NAME")} takes one back.`] : []),
    ];
    const result = { revoked: all.at(-1) ?? null, ...(args.has("all") && { all }) };
    context.print(context.json ? JSON.stringify(result) : lines.join("\n").trimEnd());
    return 0;
  },
};
