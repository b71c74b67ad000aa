// Turns an ask into a denial where Claude Code would not put it to the user.
//
// If its own safety check objects to a call, that objection takes the place of a hook's ask, and the permission mode
// then settles it: bypassPermissions runs the call, and auto mode hands it to the classifier. A denial holds.

import { attempt } from "../../base/memo.ts";
import { isKnown, mayBeAnyPath, showHoles } from "../../base/text/holes.ts";
import { oneLine } from "../../base/text/printable.ts";
import { NO } from "../../base/truth.ts";
import { fromHome } from "../../judge/actions/tool-input.ts";
import { frameOf } from "../../judge/index.ts";
import { isIn, isListedAs } from "../../judge/match/patterns.ts";
import type { JudgeContext, PathExtent } from "../../judge/model/context.ts";
import type { CommandRequest, Request } from "../../judge/model/request.ts";
import { stops, type Verdict } from "../../judge/model/verdict.ts";
import { knowledgeFrom } from "../../judge/programs/knowledge.ts";
import { startsBackgroundJob } from "../../shell/control/background.ts";
import { actionsOf } from "../../shell/index.ts";
import type { Action, Call } from "../../shell/state/actions.ts";
import { locate } from "../../shell/state/files.ts";
import type { ToolCall } from "./call.ts";
import type { HookEvent } from "./event.ts";

/** Plan mode uses the classifier too, and in older clients it bypasses if the session may. */
export const mayLoseAsks = (mode: unknown): boolean =>
  mode === "bypassPermissions" || mode === "auto" || mode === "plan";

const UNKNOWN = "may write a path that is not known beforehand";
const BACKGROUND = "starts a command in the background with &";

/** The host compares names as a disk that ignores case would, to which ſ is s. */
const folded = (path: string): string => path.normalize("NFKC");

/** What it does to the ask that `written`, which may lead to these targets, is taken to be written. */
function targetCause(written: string, targets: readonly PathExtent[], context: JudgeContext): string | undefined {
  if (targets.some(({ path }) => mayBeAnyPath(path))) return UNKNOWN;
  const subject = { context, cwd: "/", remote: false };
  const isProtected = (path: string): boolean => isIn("claude-code-protected", { path: folded(path) }, subject) !== NO;
  // The host looks at the name as well as at where it leads, and takes //a for a network path.
  const paths = targets.flatMap(({ path, alias }) => (alias ? [path, alias] : path));
  if (written.startsWith("//") || paths.some(isProtected)) return `names the protected path ${showHoles(written)}`;
  // A listing may hold anything, but a name such as mktemp's cannot spell a protected one.
  return !isKnown(written) && targets.some(({ recursive }) => recursive) ? UNKNOWN : undefined;
}

const pathCause = (written: string, cwd: string, context: JudgeContext, disk = context.disk): string | undefined =>
  targetCause(written, locate(disk, cwd, written, false), context);

function operandCauses({ name, words, profile, cwd, disk }: Call, context: JudgeContext): (string | undefined)[] {
  if (!isKnown(name) || !isListedAs("claude-code-writers", name, context)) return [];
  // Code, such as a script for sed, is no path.
  const code = profile?.effects.flatMap((effect) => (effect.verb === "code" ? effect.words : [])) ?? [];
  const operands = words.slice(1).filter(({ text }) => isKnown(text) && !code.some((word) => word.text === text));
  return operands.map(({ text }) => pathCause(text, cwd, context, disk));
}

/** The host sees only the call's own text, so scripts, tasks and other machines do not count. */
function causesIn(actions: readonly Action[], context: JudgeContext): (string | undefined)[] {
  return actions.flatMap((action) => {
    if (action.kind === "file") {
      const writes = !action.remote && action.access !== "read" && action.access !== "list";
      return writes ? targetCause(action.written, [action], context) : [];
    }
    if (action.kind !== "call" || action.remote) return [];
    const inner = action.runs.flatMap((run) => (run.stored ? [] : run.actions));
    return [...causesIn([...action.own, ...inner], context), ...operandCauses(action, context)];
  });
}

/** For text that may-i could not follow to its end, in which any word may be written to. */
function causesInText(command: string, cwd: string, context: JudgeContext): (string | undefined)[] {
  if (/(?<![&>|<])&(?![&>])/.test(command)) return [BACKGROUND];
  const words = new Set(command.replace(/["']/g, "").split(/[\s;&|<>()=,]+/));
  if (/[$`]/.test(command) || words.size > 1000) return [UNKNOWN];
  const spellings = [...words].flatMap((word) => [word.replaceAll("\\", ""), word.replaceAll("\\", "/")]);
  return spellings.filter(Boolean).map((word) => pathCause(fromHome(word, context), cwd, context));
}

function commandCauses({ command, cwd, shell }: CommandRequest, context: JudgeContext): (string | undefined)[] {
  if (shell) return causesInText(command, cwd, context);
  const actions = actionsOf(command, cwd, knowledgeFrom(context));
  const isCutShort = (action: Action): boolean =>
    action.kind === "finding" && (action.cause === "limit" || action.cause === "syntax");
  const causes = causesIn(actions, context);
  if (actions.some(isCutShort)) return [...causes, ...causesInText(command, cwd, context)];
  return startsBackgroundJob(command) ? [...causes, BACKGROUND] : causes;
}

function causeOf({ engine: { policy, world } }: HookEvent, request: Request): string | undefined {
  const { context } = frameOf(policy, world, request);
  const causes =
    "command" in request
      ? commandCauses(request, context)
      : (request.files ?? []).map(({ path, access }) =>
          access === "write" ? pathCause(fromHome(path, context), request.cwd, context) : undefined,
        );
  return causes.find((cause) => cause !== undefined) ?? "";
}

/** Why the host would drop the ask, if the verdict is one and it would. */
export function whyAskIsLost(event: HookEvent, { request }: ToolCall, verdict: Verdict): string | undefined {
  if (verdict.decision !== "ask" || !stops(verdict) || !mayLoseAsks(event.mode)) return undefined;
  return (attempt(() => causeOf(event, request)) ?? UNKNOWN) || undefined;
}

/** The denial that stands in for the ask. */
export function inPlaceOfAsk(verdict: Verdict, mode: string | undefined, cause: string): Verdict {
  const lost = `That needs the user's approval, but in ${mode} mode Claude Code does not prompt for a call that`;
  const split = "If the call has several parts, make each a call of its own, with literal paths and no &";
  const text = verdict.advice ? `${verdict.advice.text}. ${split}` : split;
  const reason = `${verdict.reason.replace(/\.$/, "")}. ${lost} ${oneLine(cause, 200)}`;
  return { ...verdict, decision: "deny", reason, advice: { text } };
}
