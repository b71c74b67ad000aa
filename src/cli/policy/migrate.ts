// `may-i migrate`: rewrites a version 1 policy, and the files that it loads, in the canonical syntax.

import { resolve } from "node:path";
import { migrateTexts } from "../../policy/migrate/index.ts";
import { readText } from "../../system/io/text-files.ts";
import { type Arguments, type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { assertSound, type PolicyFiles, policyFiles, userConfig } from "./policy-files.ts";
import { REVIEW_DETAILS, REVIEW_OPTIONS, REVIEW_USAGE, review } from "./review.ts";

export const migrateCommand: Subcommand = {
  usage: `[FILE] [-o FILE] ${REVIEW_USAGE}`,
  summary: "Convert a version 1 policy, keeping its decisions and comments",
  options: [...REVIEW_OPTIONS, "output="],
  short: { "-o": "--output" },
  details: {
    "-o, --output FILE": "Write the result there, or with - to stdout, and keep the original",
    ...REVIEW_DETAILS,
  },
  run(args, context) {
    const [given, extra] = args.operands;
    if (extra !== undefined) throw new UsageError("migrate takes one file, and follows its loads");
    const policy = policyFiles(given === undefined ? userConfig(context) : resolve(context.cwd, given), context);
    const { files, loaded, outdated } = policy;
    const idle = "Nothing to migrate: no version 1 form was found.";
    const output = args.values("output").at(-1);
    if (output !== undefined) return migrateTo(output, policy, args, context);
    if (outdated.length === 0) return review({ changes: [], idle }, args, context);

    assertSound(policy.nodes);
    const texts = migrateTexts(files, loaded);
    const changes = files.map((old, index) => ({ old, text: texts[index] as string }));
    return review({ changes, idle, hideBackups: files.length > 1 }, args, context);
  },
};

/** Writes the converted root file elsewhere. Returns the exit status. */
function migrateTo(
  output: string,
  policy: PolicyFiles,
  args: Arguments,
  context: CliContext,
): number | Promise<number> {
  const { files, loaded, nodes } = policy;
  assertSound(nodes);
  const texts = migrateTexts(files, loaded);
  const other = files.find((file, index) => index > 0 && texts[index] !== file.text);
  if (other) throw new UsageError(`-o writes one file, but ${other.file} would change too: migrate in place`);
  const text = texts[0] as string;
  if (output === "-") {
    context.print(context.json ? JSON.stringify({ text }) : text.replace(/\n$/, ""));
    return 0;
  }
  const old = readText(resolve(context.cwd, output));
  // A new file replaces nothing, so there is nothing to ask about.
  const has = (option: string): boolean => args.has(option) || (option === "yes" && !old.exists && !args.has("diff"));
  return review({ changes: [{ old, text }], idle: "That file already holds the result." }, { ...args, has }, context);
}
