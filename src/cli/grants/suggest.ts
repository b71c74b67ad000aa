// `may-i suggest`: proposes grants and extras for the prompts that the user keeps approving. It changes nothing.

import { oneLine } from "../../base/text/printable.ts";
import { verdictOn } from "../../grants/parts.ts";
import { recaller } from "../../hosts/rebuild-call.ts";
import type { LogEntry } from "../../system/log/record.ts";
import { FILTERS, FILTERS_DETAILS, FILTERS_USAGE, select } from "../activity/selection.ts";
import { type ExtraSaving, ExtraSavings, savingLines } from "../common/extra-savings.ts";
import { counted } from "../common/figures.ts";
import type { CliContext, Subcommand } from "../common/subcommand.ts";
import { loggedSubject, verb } from "./subject.ts";
import { DEPTH, repeatsIn, suggestionsFrom } from "./suggestions.ts";

const TOP = 10;

/** Of the prompts that the user approved, by how they would be judged now. */
function extrasFrom(entries: Iterable<LogEntry>, { env, config }: CliContext): ExtraSaving[] {
  const recall = recaller(env, config);
  const savings = new ExtraSavings();
  for (const { entry, approved } of repeatsIn(entries, DEPTH.thorough, (each) => !!each.approved))
    savings.add(verdictOn(recall(loggedSubject(entry))), approved);
  return savings.ranked();
}

export const suggestCommand: Subcommand = {
  usage: FILTERS_USAGE,
  summary: "Propose grants for the prompts that you keep approving",
  options: FILTERS,
  details: FILTERS_DETAILS,
  run(args, context) {
    const { json, paint, print } = context;
    const suggestions = suggestionsFrom(select(args, context).newestFirst(), context);
    const extras = extrasFrom(select(args, context).newestFirst(), context);
    const lines = suggestions.slice(0, TOP).flatMap(({ allow, approved, declined, covers }) => {
      const refusals = declined > 0 ? `; you declined ${counted(declined, "such prompt")}` : "";
      const reach = `covers ${oneLine(covers.join("; "), 300)}${refusals}`;
      return [`${String(approved).padStart(5)}  ${paint("cyan", allow)}`, `       ${paint("dim", reach)}`];
    });
    if (json) print(JSON.stringify({ suggestions, extras }));
    else if (lines.length + extras.length === 0)
      print("Nothing to suggest: no prompt that a grant could save has been approved twice.");
    else {
      const ending = `Nothing was changed. Type a line to apply it; ${verb(context, "revoke")} takes it back.`;
      const grants = lines.length > 0 ? [paint("bold", "Prompts that each grant would have saved"), ...lines] : [];
      print([...grants, ...savingLines(extras, paint), "", ending].join("\n").trimStart());
    }
    return 0;
  },
};
