// The answers of `allow` that change nothing: it is needless, it is refused, or it waits for an explicit command.

import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Draft } from "../../grants/allow.ts";
import type { Verdict } from "../../judge/model/verdict.ts";
import { lastTurn } from "../../system/state/turns.ts";
import { localTime } from "../common/figures.ts";
import type { CliContext } from "../common/subcommand.ts";
import { deciderOf } from "../common/trace.ts";
import { typed } from "./remedy.ts";
import { type GrantSubject, sessionOf, titleOf, verb } from "./subject.ts";

type Kind = "granted" | "passed" | "needless" | "refused" | "unconfirmed";

/** What `--json` prints, and the lines for people. */
export interface GrantOutcome {
  readonly json: { readonly outcome: Kind } & Record<string, unknown>;
  readonly lines: readonly (string | false | undefined)[];
}

export function needless(subject: GrantSubject, verdict: Verdict, { env }: CliContext): GrantOutcome {
  const { mode } = subject;
  const when = verdict.source === "default" && verdict.activity === "edit" ? ` in ${mode} mode` : "";
  return {
    json: { outcome: "needless", reason: verdict.reason },
    lines: [
      `\`${titleOf(subject)}\` is already allowed${when} by ${deciderOf(verdict, env)}. Nothing was changed.`,
      subject.entry?.verdict.decision === "allow" && "That prompt came from the host's own rules or mode.",
    ],
  };
}

export function reportRefusal(
  subject: GrantSubject,
  why: string,
  more: readonly string[],
  { paint }: CliContext,
): GrantOutcome {
  const reason = oneLine(redact(why), 600);
  return {
    json: { outcome: "refused", reason },
    lines: [`${paint("red", "Not allowed:")} ${titleOf(subject)}`, `${reason.replace(/^(?!may-i)./, upper)}.`, ...more],
  };
}

const upper = (letter: string): string => letter.toUpperCase();

/** A bare `allow` changes nothing where the user may not know which call it means, or what it would give up. */
export function unconfirmed(subject: GrantSubject, why: string, words: string, context: CliContext): GrantOutcome {
  const confirm = typed(context, words, subject) ?? verb(context, `${words} --help`);
  const { time = "", verdict } = subject.entry ?? {};
  return {
    json: { outcome: "unconfirmed", reason: why, confirm },
    lines: [
      `${context.paint("yellow", "Nothing was changed.")} The last call that was blocked or prompted, at ${localTime(time).slice(0, 16)}:`,
      `  ${titleOf(subject, 400)}`,
      verdict && `  ${oneLine(verdict.reason, 300)}`,
      `${why}. If you mean that, type: ${context.paint("cyan", confirm)}`,
    ],
  };
}

export const EARLIER_TURN = "That was before your last message";

export function isFromEarlierTurn({ isImplied, entry }: GrantSubject, context: CliContext): boolean {
  // Only Claude Code tells of its turns.
  return !!isImplied && !!entry && !entry.client && entry.time < (lastTurn(context.env, sessionOf(context)) ?? "");
}

/** Why a bare `allow` does not write the grant, if it does not. */
export function doubtAbout({ lifts }: Draft, subject: GrantSubject, context: CliContext): string | undefined {
  if (subject.isImplied && lifts.length > 0) return `Allowing it would lift the guard ${lifts.join(" and ")} for it`;
  return isFromEarlierTurn(subject, context) ? EARLIER_TURN : undefined;
}
