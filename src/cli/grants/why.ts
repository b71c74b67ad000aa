// `may-i why`: explains the last block or prompt as it was decided then, or any command as it is decided now.

import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import { recaller } from "../../hosts/rebuild-call.ts";
import { unlessUnattended } from "../../hosts/unattended.ts";
import { faults, type Verdict } from "../../judge/model/verdict.ts";
import { decisionRecord, type LogEntry } from "../../system/log/record.ts";
import { localTime } from "../common/figures.ts";
import { noticesOf } from "../common/notices.ts";
import { COLOURS, labelOf } from "../common/paint.ts";
import { MODE_DETAILS, modeOf } from "../common/requests.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { deciderOf } from "../common/trace.ts";
import { proposalFor, remediesFor, remedyLines } from "./remedy.ts";
import {
  CLIENT_DETAILS,
  here,
  lastHeldUp,
  loggedSubject,
  nothingHeldUp,
  TOOL_DETAILS,
  titleOf,
  typedSubject,
  verb,
} from "./subject.ts";

const MAX_PARTS = 4;
const NOW = { allow: "Allowed", unmatched: "Unmatched", ask: "Asks first", deny: "Denied" };

function past({ verdict, prompted, approved, time, agentType, agent }: LogEntry): string {
  const asked = prompted || verdict.source !== "unmatched" ? "Prompted" : "Unmatched";
  const answered = approved ? "Prompted and approved" : asked;
  const what = verdict.decision === "deny" ? "Blocked" : answered;
  const local = localTime(time);
  const when = local.startsWith(localTime(Date.now()).slice(0, 10))
    ? `at ${local.slice(11, 16)}`
    : `on ${local.slice(0, 16)}`;
  return `${what} ${when}${agent ? `, for the subagent ${oneLine(agentType ?? agent, 40)}` : ""}`;
}

function rowsOf(verdict: Verdict, title: string, { env }: CliContext): [string, string][] {
  const { part, reason, advice, source } = verdict;
  const isRepeated = part === title || faults(verdict.trace).some((step) => step.text === part && step.kind === "code");
  const others = faults(verdict.trace).filter((step) => step.text !== part && step.reason !== reason);
  const decider = source === "unmatched" ? "none, so the host's own permissions decide" : deciderOf(verdict, env);
  const rows: [string, string | false | undefined][] = [
    ["Part", !isRepeated && part],
    ["Why", reason],
    ["Rule", decider],
    ["Safer", advice?.text],
    ["", advice?.command],
    ...others
      .slice(0, MAX_PARTS)
      .map((step): [string, string] => [
        "Also",
        step.reason.includes(step.text) ? step.reason : `${step.text}: ${step.reason}`,
      ]),
  ];
  return rows.flatMap(([name, text]) => (text ? [[name, oneLine(text, 500)]] : []));
}

export const whyCommand: Subcommand = {
  usage: "[--tool NAME] [--mode MODE] [--client HOST] [COMMAND]",
  summary: "Explain the last block or prompt, or any command, and how to permit it",
  options: ["tool=", "mode=", "client="],
  details: { ...TOOL_DETAILS, ...MODE_DETAILS, ...CLIENT_DETAILS },
  takesCommand: true,
  async run(args, context) {
    const { env, config, json, paint, print } = context;
    const { engine, log } = here(context);
    const mode = modeOf(args);
    const named = await typedSubject(args, context, engine);
    if (mode && !named) throw new UsageError("--mode needs a command: the last call is shown as it was decided");
    const given = named && mode ? { ...named, mode } : named;
    const entry = given ? undefined : lastHeldUp(context, log);
    const subject = given ?? (entry && loggedSubject(entry));
    if (!subject) {
      print(json ? "null" : `${nothingHeldUp(context, engine)} ${verb(context, "why COMMAND")} explains any command.`);
      return 0;
    }

    const scenario = recaller(env, config)(subject);
    const proposal = proposalFor(scenario);
    // The log's record is the verdict with its secrets taken out.
    const { verdict, command } =
      entry ?? decisionRecord({ ...subject, verdict: unlessUnattended(proposal.verdict, engine), ms: 0 });
    const remedies = remediesFor(scenario, subject, proposal, context);
    if (json) {
      print(JSON.stringify({ tool: subject.tool, command, time: entry?.time, ...verdict, permit: remedies }));
      return 0;
    }

    const title = titleOf({ tool: subject.tool, command }, 400);
    const label = labelOf(verdict);
    const isLeft = label === "allow" && proposal.kind !== "needless";
    const heading = entry ? past(entry) : NOW[isLeft ? "unmatched" : label];
    const isLifted = entry && proposal.kind === "needless" && !entry.redacted && !entry.clipped;
    const closing = [
      ...(entry && label === "allow"
        ? ["may-i had no objection: the prompt came from the host's own rules or mode."]
        : []),
      ...(isLifted && label !== "allow" ? [`It is allowed now, by ${deciderOf(proposal.verdict, env)}.`] : []),
      ...remedyLines(remedies, context),
      ...(proposal.kind === "refused" && !remedies.always
        ? [`No grant can help: ${oneLine(redact(proposal.reason), 400)}.`]
        : []),
    ];
    const lines = [
      `${paint("bold", paint(COLOURS[label], `${heading}:`))} ${title}`,
      ...rowsOf(verdict, title, context).map(([name, text]) => `  ${paint("dim", name.padEnd(6))} ${text}`),
      ...(closing.length > 0 ? ["", ...closing] : []),
      ...noticesOf(engine, context),
    ];
    print(lines.join("\n"));
    return 0;
  },
};
