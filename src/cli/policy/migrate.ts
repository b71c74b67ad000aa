// `may-i migrate`: rewrites a version 1 policy, and the files that it loads, in the canonical syntax.

import { resolve } from "node:path";
import { migrateTexts } from "../../policy/migrate/index.ts";
import { type Subcommand, UsageError } from "../common/subcommand.ts";
import { assertSound, policyFiles, userConfig } from "./policy-files.ts";
import { REVIEW_DETAILS, REVIEW_OPTIONS, REVIEW_USAGE, review } from "./review.ts";

export const migrateCommand: Subcommand = {
  usage: `[FILE] ${REVIEW_USAGE}`,
  summary: "Convert a version 1 policy, keeping its decisions and comments",
  options: REVIEW_OPTIONS,
  details: REVIEW_DETAILS,
  run(args, context) {
    const [given, extra] = args.operands;
    if (extra !== undefined) throw new UsageError("migrate takes one file, and follows its loads");
    const policy = policyFiles(given === undefined ? userConfig(context) : resolve(context.cwd, given), context);
    const { files, loaded, outdated } = policy;
    const idle = "Nothing to migrate: no version 1 form was found.";
    if (outdated.length === 0) return review({ changes: [], idle }, args, context);

    assertSound(policy.nodes);
    const texts = migrateTexts(files, loaded);
    const changes = files.map((old, index) => ({ old, text: texts[index] as string }));
    return review({ changes, idle, hideBackups: files.length > 1 }, args, context);
  },
};
