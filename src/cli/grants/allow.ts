// `may-i allow`: writes the narrowest useful grant for a command, or passes it once.

import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Draft, GrantProposal, Wishes } from "../../grants/allow.ts";
import { isApproved, verdictOn } from "../../grants/parts.ts";
import { proposePrefixGrant } from "../../grants/prefix.ts";
import { exactCall } from "../../hosts/passes.ts";
import { type Recalled, recaller } from "../../hosts/rebuild-call.ts";
import { editGrants } from "../../system/policy/grants.ts";
import { issuePass, PASS_MINUTES } from "../../system/state/passes.ts";
import { counted } from "../common/figures.ts";
import { type Arguments, type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { deciderOf, shortPath } from "../common/trace.ts";
import { objectionToPass, proposalFor, remediesFor, remedyLines } from "./remedy.ts";
import { type Added, appended, breach, checksBrokenBy, grantLines, isStored, reachOf, resultFor } from "./store.ts";
import {
  type GrantSubject,
  here,
  SCOPES,
  scopeOf,
  subjectOf,
  TOOL_DETAILS,
  titleOf,
  verb,
  wildcardsIn,
  withLastScopes,
} from "./subject.ts";
import { DEPTH, repeatsIn, savedBy, subjectsOf } from "./suggestions.ts";
import {
  doubtAbout,
  EARLIER_TURN,
  type GrantOutcome,
  isFromEarlierTurn,
  needless,
  refused,
  unconfirmed,
} from "./unchanged.ts";

const MAX_LISTED = 5;

function passOnce(subject: GrantSubject, context: CliContext): GrantOutcome {
  const { env, config, paint } = context;
  const scenario = recaller(env, config)(subject);
  const verdict = verdictOn(scenario);
  const objection = objectionToPass(scenario, subject, verdict);
  if (objection) return refused(subject, objection, [], context);
  if (isApproved(scenario, verdict)) return needless(subject, verdict, context);
  if (isFromEarlierTurn(subject, context)) return unconfirmed(subject, EARLIER_TURN, "allow --once", context);
  const exact = exactCall(scenario.event.engine, scenario.call);
  // From a terminal, the next try may well be a new run of the host.
  const call = subject.client ? { ...exact, session: undefined } : exact;
  issuePass(env, call);
  const where = `${call.session ? "this session, in " : ""}${shortPath(call.cwd, env)}`;
  return {
    json: { outcome: "passed", minutes: PASS_MINUTES },
    lines: [
      `${paint("green", "Allowed once:")} ${titleOf(subject, 400)}`,
      `Exactly this passes one time within ${PASS_MINUTES} minutes, in ${where}.`,
      verdict.source !== "unmatched" &&
        `It would have been stopped by ${deciderOf(verdict, env)}: ${oneLine(redact(verdict.reason), 300)}`,
      `To undo: ${paint("cyan", verb(context, "revoke"))}`,
    ],
  };
}

/** What else in the log it would have allowed. `recall` has the policy as it was without the grant. */
function alsoAllowed(draft: Draft, subject: GrantSubject, recall: ReturnType<typeof recaller>, context: CliContext) {
  const subjects = subjectsOf(draft);
  const repeats = repeatsIn(
    here(context).log.newestFirst(),
    DEPTH.quick,
    ({ command }, names) => command !== subject.command && [...subjects].some((name) => names.has(name)),
  );
  const without = (described: GrantSubject): Recalled => {
    const scenario = recall({
      ...described,
      session: described.session === subject.session ? subject.session : undefined,
    });
    return { ...scenario, policy: { ...scenario.policy, grants: recall(subject).policy.grants } };
  };
  return savedBy(draft, repeats, without).map(({ entry, count }) => ({ command: titleOf(entry, 100), count }));
}

interface Order extends Wishes {
  /** The subject's command stands for itself and anything after it. */
  readonly isPrefix: boolean;
  /** The verb and its options, to be typed again. */
  readonly words: string;
}

interface Attempt {
  readonly proposal: GrantProposal;
  readonly doubt?: string;
  readonly added?: Added;
}

async function grant(
  subject: GrantSubject,
  { isPrefix, words, ...wishes }: Order,
  context: CliContext,
): Promise<GrantOutcome> {
  const { env, config, paint } = context;
  const recall = recaller(env, config);
  // The policy is first read under the lock, so that a grant that another process has just made is seen.
  const { proposal, doubt, added } = await editGrants(context, (old, save): Attempt => {
    const proposal = isPrefix ? proposePrefixGrant(recall(subject), wishes) : proposalFor(recall(subject), wishes);
    if (proposal.kind !== "grant" || (isPrefix && isStored(old, proposal.draft))) return { proposal };
    const doubt = doubtAbout(proposal.draft, subject, context);
    if (doubt) return { proposal, doubt };
    const { text, added } = appended(old, proposal.draft);
    const [broken] = checksBrokenBy({ file: old.file, text }, proposal.draft, subject, context);
    if (broken) return { proposal: { ...proposal, kind: "refused", reason: breach(broken, context).message } };
    save(text);
    return { proposal, added };
  });
  if (proposal.kind === "refused") {
    const remedies = isPrefix ? {} : remediesFor(recall(subject), subject, proposal, context);
    return refused(subject, proposal.reason, remedyLines(remedies, context), context);
  }
  if (doubt) return unconfirmed(subject, doubt, words, context);
  if (proposal.kind === "needless" || !added) return needless(subject, proposal.verdict, context);

  const { clauses, lifts, overrides } = proposal.draft;
  const covers = clauses.map((clause) => oneLine(clause.covers, 400));
  const others = alsoAllowed(proposal.draft, subject, recall, context);
  const result = resultFor(subject, context);
  const wider = !isPrefix && clauses.find(({ everyday, label }) => everyday && everyday !== label)?.everyday;
  const calls = others.reduce((sum, { count }) => sum + count, 0);
  const reach = clauses.every(({ facts }) => facts?.length) && !wishes.session ? "" : ` ${reachOf(wishes, context)}`;
  return {
    json: { outcome: "granted", grant: added, covers, lifts, alsoAllows: others, verdict: result.verdict },
    lines: [
      paint("green", `Allowed${reach}, from the next call:`),
      ...covers.map((text) => `  ${text}`),
      isPrefix && "Other options are not covered, since one may run code or write elsewhere. Guards still apply.",
      ...lifts.map((name) => paint("yellow", `The guard ${name} no longer asks about this.`)),
      ...overrides.map((ruling) => paint("yellow", `It overrides the ask of ${deciderOf(ruling, env)}.`)),
      ...grantLines(added.text, context),
      result.line,
      calls > 0 && `It would also have allowed ${counted(calls, "call")} in the log:`,
      ...others.slice(0, MAX_LISTED).map(({ command, count }) => `  ${count}× ${command}`),
      others.length > MAX_LISTED && `  and ${others.length - MAX_LISTED} more`,
      wider && `For other names too: ${paint("cyan", verb(context, `allow ${wider}`))}`,
      `Saved in ${shortPath(added.file, env)}:${added.line}. To undo: ${paint("cyan", verb(context, "revoke"))}`,
    ],
  };
}

/** A pass is for exact text, in which a star is the shell's own. */
function passAsTyped(named: GrantSubject, context: CliContext): GrantOutcome {
  return passOnce(named.tool === "Bash" ? { ...named, command: wildcardsIn(named).command } : named, context);
}

function grantAsTyped(named: GrantSubject, args: Arguments, context: CliContext): Promise<GrantOutcome> {
  const { command, prefix } = wildcardsIn(named);
  const options = [...SCOPES, "any-operands"].filter(args.has).map((name) => `--${name}`);
  const order = {
    ...scopeOf(args, named),
    anyOperands: args.has("any-operands"),
    isPrefix: prefix !== undefined,
    words: ["allow", ...options].join(" "),
  };
  return grant({ ...named, command: prefix ?? command }, order, context);
}

export const allowCommand: Subcommand = {
  usage: "[--project] [--session] [--once] [--any-operands] [--tool NAME] [--call ID | COMMAND]",
  summary: "Allow a command from now on, or the last one that was blocked or prompted",
  options: [...SCOPES, "any-operands", "tool=", "call="],
  details: {
    "--project": "Only in this project",
    "--session": "Only in this session",
    "--once": "Only this exact command, one time; the only way past a deny",
    "--any-operands": "Also with any plain names after it",
    "--call ID": "A call in the log, by the id that why or allow gave",
    ...TOOL_DETAILS,
  },
  takesCommand: true,
  async run(given, context) {
    const args = withLastScopes(given);
    if (args.has("once") && args.has("any-operands"))
      throw new UsageError("--once passes one exact command, not any operands");
    const named = await subjectOf(args, context);
    const { json, lines } = args.has("once") ? passAsTyped(named, context) : await grantAsTyped(named, args, context);
    context.print(context.json ? JSON.stringify(json) : lines.filter((line) => typeof line === "string").join("\n"));
    return json.outcome === "refused" || json.outcome === "unconfirmed" ? 1 : 0;
  },
};
