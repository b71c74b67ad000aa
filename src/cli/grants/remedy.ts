// What the user can do about a call that is blocked or prompted.

import { attempt } from "../../base/memo.ts";
import { oneLine } from "../../base/text/printable.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import { type GrantProposal, proposeGrant, type Wishes } from "../../grants/allow.ts";
import { grantsIn } from "../../grants/file.ts";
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

/** The line that does this for the call. One in the log that cannot be typed back goes by its id. */
export function typed(context: CliContext, words: string, subject: GrantSubject): string {
  const { entry } = subject;
  const isRecallable = entry && !entry.redacted && !entry.clipped;
  return (
    lineFor(context, words, subject) ??
    verb(context, isRecallable ? `${words} --call ${callId(entry)}` : `${words} THE-WHOLE-COMMAND`)
  );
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
  const always = kind === "grant" ? typed(context, "allow", subject) : lastingChange(verdict, context);
  return { once: typed(context, "allow --once", subject), always };
}

export const remedyLines = ({ once, always }: Remedies, { paint }: CliContext): string[] => [
  ...(once ? [`To permit it once:  ${paint("cyan", once)}`] : []),
  ...(always ? [`From now on:        ${paint("cyan", always)}`] : []),
];
