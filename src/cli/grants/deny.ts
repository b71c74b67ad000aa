// `may-i deny`: writes a rule that refuses a command.

import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import { hasWildcards } from "../../base/text/wildcard.ts";
import { Refusal } from "../../grants/clauses.ts";
import { proposeDenial } from "../../grants/deny.ts";
import { type GrantScope, grantsIn, withoutGrants } from "../../grants/file.ts";
import { recaller } from "../../hosts/rebuild-call.ts";
import { editGrants } from "../../system/policy/grants.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { shortPath } from "../common/trace.ts";
import { pruned } from "./expiry.ts";
import { appended, breach, checksBrokenBy, grantLines, isStored, LISP_DETAILS, reachOf, resultFor } from "./store.ts";
import {
  type GrantSubject,
  scopeOf,
  subjectOf,
  TOOL_DETAILS,
  titleOf,
  verb,
  wildcardsIn,
  withLastScopes,
} from "./subject.ts";

const USUAL_REASON = "The user has ruled this out";

function write(subject: GrantSubject, scope: GrantScope, reason: string, context: CliContext) {
  return editGrants(context, (stored, save) => {
    const old = pruned(stored);
    const draft = proposeDenial(recaller(context.env, context.config)(subject), scope, reason);
    const covers = draft.clauses.map((clause) => oneLine(clause.covers, 400));
    const example = draft.clauses[0]?.example;
    if (isStored(old, draft)) return { covers, example, replaced: [] };

    // An earlier grant for the same thing would now fail its own check, so it goes.
    const broken = checksBrokenBy({ ...old, text: appended(old, draft).text }, draft, subject, context);
    const outside = broken.find(({ grant }) => grant === undefined);
    if (outside) throw breach(outside, context);
    const names = new Set(broken.map(({ grant }) => grant));
    const replaced = grantsIn(old).filter(({ name }) => names.has(name));
    const { text, added } = appended({ ...old, text: withoutGrants(old, replaced) }, draft, "deny ");
    save(text);
    return { covers, example, replaced, added };
  });
}

export const denyCommand: Subcommand = {
  usage: "[--project] [--session] [--reason TEXT] [--tool NAME] [--lisp] [COMMAND]",
  summary: "Refuse a command from now on, or the last one that was blocked or prompted",
  options: ["project", "session", "reason=", "tool=", "lisp"],
  details: {
    "--project": "Only in this project",
    "--session": "Only in this session",
    "--reason TEXT": "What the agent is told",
    ...TOOL_DETAILS,
    ...LISP_DETAILS,
  },
  takesCommand: true,
  async run(given, context) {
    const { env, json, paint, print } = context;
    const args = withLastScopes(given);
    if (args.has("once")) throw new UsageError("deny has no --once: say no at the prompt");
    const named = await subjectOf(args, context);
    // A denial covers whatever else follows in any case.
    const { command, prefix = command, extendsWord } = wildcardsIn(named);
    const subject = { ...named, command: extendsWord ? command : prefix };
    const scope = scopeOf(args, subject);
    const reason = oneLine(redact(args.values("reason").at(-1) ?? USUAL_REASON), 300);
    const { covers, example, replaced, added } = await write(subject, scope, reason, context).catch((error) => {
      throw error instanceof Refusal ? new Error(`\`${titleOf(subject)}\` was not denied: ${error.message}`) : error;
    });
    // A pattern is no command, so one that it stands for is judged.
    const isPattern = subject.tool === "Bash" && hasWildcards(subject.command);
    const { verdict, line } = resultFor({ ...subject, command: (isPattern && example) || subject.command }, context);
    const lines = added
      ? [
          paint("red", `Denied ${reachOf(scope, context)}, from the next call:`),
          ...covers.map((text) => `  ${text}`),
          ...grantLines(added.text, args, context),
          ...replaced.map(({ name }) => `It replaces the grant "${oneLine(name, 100)}".`),
          line,
          `Saved in ${shortPath(added.file, env)}. To undo: ${paint("cyan", verb(context, "revoke"))}`,
        ]
      : [`\`${titleOf(subject)}\` is already denied. Nothing was changed.`];
    const result = { outcome: added ? "denied" : "needless", grant: added, replaced: replaced.map(({ text }) => text) };
    print(json ? JSON.stringify({ ...result, covers, verdict }) : lines.join("\n"));
    return verdict.decision === "deny" ? 0 : 1;
  },
};
