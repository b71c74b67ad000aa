// What the user can do about a call that is blocked or prompted.

import { attempt } from "../../base/memo.ts";
import { redact } from "../../base/secrets/redact.ts";
import { oneLine, printable } from "../../base/text/printable.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import { type GrantProposal, proposeGrant, type Wishes } from "../../grants/allow.ts";
import { grantsIn } from "../../grants/file.ts";
import { offersFor, oneOffIn } from "../../grants/offer.ts";
import { hostMayAsk, isProtected } from "../../hosts/claude-code/host-rules.ts";
import { whyAskIsLost } from "../../hosts/claude-code/lost-ask.ts";
import { barToPass } from "../../hosts/passes.ts";
import type { Recalled } from "../../hosts/rebuild-call.ts";
import type { Verdict } from "../../judge/model/verdict.ts";
import { readText } from "../../system/io/text-files.ts";
import type { CliContext } from "../common/subcommand.ts";
import { shortPath } from "../common/trace.ts";
import { callId, type GrantSubject, lineFor, verb } from "./subject.ts";

/** Why the host would prompt for another tool whatever may-i says, if it would. */
function hostObjection({ event, call }: Recalled, verdict: Verdict): string | undefined {
  if (call.isShell || call.client) return undefined;
  if (isProtected(event, call)) return "Claude Code protects that path, and may-i never answers such a prompt";
  if (hostMayAsk(event, call, verdict))
    return "an ask rule in Claude Code's settings covers it, and may-i leaves those be";
  return undefined;
}

export function proposalFor(scenario: Recalled, wishes?: Wishes): GrantProposal {
  const proposal = proposeGrant(scenario, wishes);
  const reason = proposal.kind === "refused" ? undefined : hostObjection(scenario, proposal.verdict);
  return reason ? { kind: "refused", verdict: proposal.verdict, reason } : proposal;
}

export function objectionToPass(scenario: Recalled, { entry }: GrantSubject, verdict: Verdict): string | undefined {
  const bar = barToPass(scenario.event.engine, scenario.call, verdict);
  const isRefused =
    [verdict, entry?.verdict].some((each) => each?.decision === "deny") ||
    whyAskIsLost(scenario.event, scenario.call, verdict) !== undefined;
  return bar ?? (isRefused ? undefined : hostObjection(scenario, verdict));
}

/** The line that does this for the call, if there is one. A call in the log that cannot be typed back goes by its id. */
export function typed(context: CliContext, words: string, subject: GrantSubject): string | undefined {
  const { entry, tool, command } = subject;
  const isRecallable = entry && !entry.redacted && !entry.clipped;
  const line = lineFor(context, words, subject);
  if (line || entry) return line ?? (isRecallable ? verb(context, `${words} --call ${callId(entry)}`) : undefined);
  // It was just typed, so only its length or its line breaks can be in the way.
  const isPrintable = tool === "Bash" && redact(command) === command && printable(command) === command;
  return isPrintable ? verb(context, `${words} -- ${context.slash ? command : quoteIfNeeded(command)}`) : undefined;
}

/** The line for a grant that covers the call, and is likely to match the next one like it. */
function lastingGrant(scenario: Recalled, subject: GrantSubject, proposal: GrantProposal, context: CliContext) {
  const offer = offersFor(scenario).at(-1);
  const line = offer && lineFor(context, offer.words, { tool: subject.tool, command: offer.command });
  if (line || proposal.kind !== "grant") return line;
  return oneOffIn(proposal.draft) && proposal.draft.lifts.length === 0 ? undefined : typed(context, "allow", subject);
}

function lastingChange({ decision, source, guard, rule }: Verdict, context: CliContext): string | undefined {
  if (decision !== "deny" || !rule) return undefined;
  if (guard) return verb(context, `guard ${guard} ask`);
  const grants = source === "grant" ? attempt(() => grantsIn(readText(rule.file))) : undefined;
  const name = grants?.findLast(({ line }) => line <= rule.line)?.name;
  if (name === undefined) return `change the rule at ${shortPath(rule.file, context.env)}:${rule.line}`;
  return verb(context, `revoke ${oneLine(context.slash ? name : quoteIfNeeded(name), 200)}`);
}

export interface Remedies {
  /** The lines to type. */
  readonly once?: string;
  readonly always?: string;
}

export function remediesFor(
  scenario: Recalled,
  subject: GrantSubject,
  proposal: GrantProposal,
  context: CliContext,
): Remedies {
  const { kind, verdict } = proposal;
  if (kind === "needless" || objectionToPass(scenario, subject, verdict)) return {};
  const always = lastingChange(verdict, context) ?? lastingGrant(scenario, subject, proposal, context);
  return { once: typed(context, "allow --once", subject), always };
}

export const remedyLines = ({ once, always }: Remedies, { paint }: CliContext): string[] => [
  ...(always ? [`From now on:        ${paint("cyan", always)}`] : []),
  ...(once ? [`To permit it once:  ${paint("cyan", once)}`] : []),
];
