// `may-i suggest`: proposes grants for the prompts that the user keeps approving. It changes nothing.

import { oneLine } from "../../base/text/printable.ts";
import { FILTERS, FILTERS_DETAILS, FILTERS_USAGE, select } from "../activity/selection.ts";
import { counted } from "../common/figures.ts";
import type { Subcommand } from "../common/subcommand.ts";
import { verb } from "./subject.ts";
import { suggestionsFrom } from "./suggestions.ts";

const TOP = 10;

export const suggestCommand: Subcommand = {
  usage: FILTERS_USAGE,
  summary: "Propose grants for the prompts that you keep approving",
  options: FILTERS,
  details: FILTERS_DETAILS,
  run(args, context) {
    const { json, paint, print } = context;
    const suggestions = suggestionsFrom(select(args, context).newestFirst(), context);
    const lines = suggestions.slice(0, TOP).flatMap(({ allow, approved, declined, covers }) => {
      const refusals = declined > 0 ? `; you declined ${counted(declined, "such prompt")}` : "";
      const reach = `covers ${oneLine(covers.join("; "), 300)}${refusals}`;
      return [`${String(approved).padStart(5)}  ${paint("cyan", allow)}`, `       ${paint("dim", reach)}`];
    });
    if (json) print(JSON.stringify({ suggestions }));
    else if (lines.length === 0)
      print("Nothing to suggest: no prompt that a grant could save has been approved twice.");
    else {
      const ending = `Nothing was changed. Type a line to apply it; ${verb(context, "revoke")} takes it back.`;
      print([paint("bold", "Prompts that each grant would have saved"), ...lines, "", ending].join("\n"));
    }
    return 0;
  },
};
