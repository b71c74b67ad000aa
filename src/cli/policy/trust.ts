// `may-i trust`: shows the project's policy and the folders that its settings add, then pins them.

import { redact } from "../../base/secrets/redact.ts";
import { oneLine, printable } from "../../base/text/printable.ts";
import { runCheck } from "../../judge/checks/index.ts";
import { PROJECT_POLICY } from "../../system/io/locations.ts";
import { loadPolicies } from "../../system/policy/load-all.ts";
import { pinTrust } from "../../system/state/trust.ts";
import { counted } from "../common/figures.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { shortPath } from "../common/trace.ts";
import { here, verb } from "../grants/subject.ts";

/** What Claude Code shows whole, with room for the lines around it. */
const MAX_SHOWN = 8000;

function forget(context: CliContext): number {
  const { project, world } = here(context).engine;
  if (!project) throw new UsageError("trust works only inside a project");
  for (const checkout of world.checkouts) pinTrust(context.env, checkout, "");
  const message = `The policy of ${shortPath(project, context.env)} is not trusted now, so it only asks and denies.`;
  context.print(context.json ? JSON.stringify({ project, trusted: false }) : message);
  return 0;
}

const folderListing = (folders: readonly string[], { env, paint }: CliContext): string =>
  [
    paint("bold", "The project's settings add these folders, which count as part of it once trusted:"),
    ...folders.map((folder) => `${paint("dim", "│")} ${shortPath(folder, env)}`),
    "",
  ].join("\n");

export const trustCommand: Subcommand = {
  usage: "[--dry-run] [--yes] [--forget]",
  summary: `Show the project's ${PROJECT_POLICY}, and let it allow things until it changes`,
  options: ["dry-run", "yes", "forget"],
  details: {
    "--dry-run": "Only show it",
    "--yes": "Trust it even if it is too long to show in Claude Code",
    "--forget": "Withdraw the trust",
  },
  run(args, context) {
    const { env, cwd, config, json, slash, paint, print } = context;
    if (args.operands.length > 0)
      throw new UsageError("trust takes no operand: it is about the project that you are in");
    if (args.has("forget")) return forget(context);
    const { root, project, policy, folders } = loadPolicies({ env, cwd, config, trusting: true });
    if (!root) throw new UsageError("trust works only inside a project");
    if (!project && folders.length === 0)
      throw new Error(`there is nothing to trust: ${shortPath(root, env)} has no ${PROJECT_POLICY}`);
    const { problems = [], sources = [], files = [], checks = [], hash = "" } = project ?? {};
    // No excerpt, since the policy may load any file of the user's.
    const [problem] = problems;
    if (problem) {
      const fault = `${shortPath(problem.file, env)}:${problem.line}: ${oneLine(redact(problem.message), 200)}`;
      throw new Error(`the project's policy was not trusted, because it has an error: ${fault}`);
    }

    const listing = sources.map(({ file, text }) => {
      const lines = printable(redact(text.replace(/\r\n?/g, "\n")).trimEnd()).split("\n");
      return [paint("bold", shortPath(file, env)), ...lines.map((line) => `${paint("dim", "│")} ${line}`), ""].join(
        "\n",
      );
    });
    if (folders.length > 0) listing.push(folderListing(folders, context));
    const isTooLong = slash && !json && listing.join("\n").length > MAX_SHOWN;
    if (isTooLong && !args.has("yes")) {
      const names = [
        ...files.map((file) => shortPath(file, env)),
        ...(folders.length > 0 ? ["the project's settings"] : []),
      ];
      throw new UsageError(
        `the policy is too long to show here. Read ${oneLine(names.join(", "), 1000)}, then type /may-i trust --yes`,
      );
    }

    const { engine } = here(context);
    const wasTrusted = (!project || Boolean(engine.policy.trusted)) && engine.untrustedFolders().length === 0;
    const pins = !wasTrusted && !args.has("dry-run");
    if (pins) pinTrust(env, root, hash, folders);
    const failing = checks.filter((check) => !runCheck(policy, check).met).length;
    const undo = paint("cyan", verb(context, "trust --forget"));
    const done = `${paint("green", "Trusted.")} It may now allow things too, until any of it changes. To undo: ${undo}`;
    const lines = [
      ...(isTooLong ? [] : listing),
      ...(failing > 0 ? [`It fails ${counted(failing, "check")} of its own: see ${verb(context, "check")}.`] : []),
      pins ? done : wasTrusted ? "This is already trusted." : "This is not trusted, so it only asks and denies.",
    ];
    const result = { project: root, trusted: pins || wasTrusted, hash, files, folders };
    print(json ? JSON.stringify(result) : lines.join("\n"));
    return 0;
  },
};
