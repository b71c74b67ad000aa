// `may-i report`: writes the log as one self-contained HTML file.

import { mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { printable } from "../../base/text/printable.ts";
import { builtInTable } from "../../system/install/installation.ts";
import { writeAtomically } from "../../system/io/atomic-write.ts";
import { stateFolder } from "../../system/io/locations.ts";
import { FILTERS, FILTERS_DETAILS, FILTERS_USAGE, select } from "../activity/selection.ts";
import { NO_BROWSER, OPEN_DETAILS, openInBrowser } from "../common/browser.ts";
import { counted } from "../common/figures.ts";
import { type Subcommand, UsageError } from "../common/subcommand.ts";
import { packEntries } from "./data.ts";
import { reportPage } from "./page.ts";

function save(file: string, page: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeAtomically(file, page, 0o600);
  } catch (error) {
    throw new UsageError(printable(`Cannot write the report: ${(error as Error).message}`));
  }
}

export const reportCommand: Subcommand = {
  usage: `[--open] [--output FILE] ${FILTERS_USAGE}`,
  summary: "Write the log as an HTML page",
  options: ["open", "output=", ...FILTERS],
  details: { ...OPEN_DETAILS, "--output FILE": "Write here, not in may-i's state folder", ...FILTERS_DETAILS },

  run(args, context) {
    const { env, cwd, json, print } = context;
    // Not in the project, where a history of every other project's commands could get committed.
    const file = resolve(cwd, args.values("output").at(-1) ?? `${stateFolder(env) ?? cwd}/report.html`);
    const selection = select(args, context);
    const packed = packEntries(selection.oldestFirst(), selection.log, builtInTable(), selection.judge);
    save(file, reportPage(packed));
    const url = pathToFileURL(file).href;
    const opened = args.has("open") ? openInBrowser(url, context) : undefined;
    if (json) print(JSON.stringify({ file, calls: packed.count, skipped: selection.log.skipped, opened }));
    else {
      if (packed.count === 0) print(selection.nothing);
      print(`Wrote ${counted(packed.count, "decision")} to ${url}`);
      if (opened === false) print(NO_BROWSER);
    }
    return 0;
  },
};
