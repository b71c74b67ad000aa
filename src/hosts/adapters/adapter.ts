// What an adapter says about its host, and the hook that is built from that.

import type { Decision } from "../../base/decision.ts";
import type { Fields } from "../../base/json.ts";
import { stops, type Verdict } from "../../judge/model/verdict.ts";
import { type Engine, openEngine } from "../../system/engine.ts";
import { fileNameFor } from "../../system/install/cache.ts";
import type { Environment } from "../../system/io/locations.ts";
import { writeStarter } from "../../system/policy/starter.ts";
import { closeSessionCalls } from "../../system/undo/index.ts";
import { clientFacts, type HostCall, type ToolUse } from "../calls.ts";
import { decideCall, finishCall } from "../decide.ts";
import type { HookAnswer, HookCall } from "../hook-call.ts";
import { explain, explainLostAsk } from "../messages.ts";
import { barToPass } from "../passes.ts";
import { failureText, folderOf, optionalText } from "../payload.ts";
import { isUnattendedBy } from "../unattended.ts";

export type Moment = "before call" | "after call" | "end of turn";

export interface Adapter {
  /** As in the fact `:client/codex`. */
  readonly client: string;
  /** For people. */
  readonly title: string;
  /** What the host does as it is told, besides a denial. Otherwise an ask becomes a denial, and an allow silence. */
  readonly obeys: readonly ("ask" | "allow")[];
  recognises(payload: Fields, env: Environment): boolean;
  /** Undefined for an event that may-i has no use for. */
  momentOf(payload: Fields): Moment | undefined;
  /** The folder in which the host was started. */
  startOf(env: Environment): string | undefined;
  /** The environment without what a project has put in it. */
  restore?(env: Environment): Environment;
  /** Throws if the call lacks a field that matters. */
  useOf(payload: Fields, cwd: string): ToolUse;
  reply(decision: Decision, reason: string): object;
}

/** These mostly plan and talk. */
const isMinor = ({ tool, request }: HostCall): boolean =>
  "tool" in request && !request.files && !/^(mcp|Web)/.test(tool);

function callOf({ client, useOf }: Adapter, payload: Fields, session: string | undefined): HostCall {
  const { request, ...use } = useOf(payload, folderOf(payload));
  // Where the host gives no id, the call itself is all that the events before and after it have in common.
  const id = optionalText(payload, "tool_use_id") ?? fileNameFor(JSON.stringify([use.tool, use.command, request.cwd]));
  return { ...use, client, session, id, request: { ...request, facts: clientFacts(client) } };
}

function beforeCall(adapter: Adapter, env: Environment, engine: Engine, call: HostCall): object | undefined {
  const { title, obeys, reply } = adapter;
  const inPlaceOfAsk = (ask: Verdict): Verdict | undefined => {
    const reason = `${ask.reason.replace(/\.$/, "")}. That needs the user's approval, but may-i cannot prompt in ${title}`;
    return obeys.includes("ask") ? undefined : { ...ask, decision: "deny", reason };
  };
  const { judged, isPassed, lostAsk } = decideCall(env, engine, call, { inPlaceOfAsk, isMinor: isMinor(call) });
  const { verdict } = judged;
  if (lostAsk) return reply("deny", explainLostAsk(env, judged, !barToPass(engine, call, lostAsk)));
  if (stops(verdict)) return reply(verdict.decision, explain(judged, env));
  const approves = isPassed || (verdict.decision === "allow" && "command" in call.request);
  return approves && obeys.includes("allow") ? reply("allow", "Approved by may-i") : undefined;
}

function answerAt(moment: Moment, adapter: Adapter, payload: Fields, hook: HookCall): HookAnswer {
  const { config } = hook;
  const env = adapter.restore?.(hook.env) ?? hook.env;
  const session = optionalText(payload, "session_id");
  if (moment === "end of turn") {
    // A call that was declined never ends.
    closeSessionCalls(env, session);
    return {};
  }
  const cwd = folderOf(payload);
  const engine = openEngine({
    env,
    cwd,
    config,
    session,
    project: adapter.startOf(env) || cwd,
    client: adapter.client,
  });
  const call = callOf(adapter, payload, session);
  const isShell = "command" in call.request;
  if (moment === "after call") {
    finishCall(env, engine, { ...call, isShell });
    return {};
  }
  const reply = beforeCall(adapter, env, engine, call);
  if (!engine.policy.user && !config) writeStarter(env);
  return { reply, isWorthCaching: isShell };
}

/** Never throws. A call that cannot be judged is put to the user, or else refused. */
export function answerThrough(adapter: Adapter, payload: Fields, hook: HookCall): HookAnswer {
  const moment = adapter.momentOf(payload);
  try {
    return moment ? answerAt(moment, adapter, payload, hook) : {};
  } catch (error) {
    if (moment !== "before call") return {};
    const decision = adapter.obeys.includes("ask") && !isUnattendedBy(hook.env) ? "ask" : "deny";
    return { reply: adapter.reply(decision, `may-i could not judge this call: ${failureText(error)}`) };
  }
}

const MOMENTS: ReadonlyMap<unknown, Moment> = new Map([
  ["PreToolUse", "before call"],
  ["PostToolUse", "after call"],
  ["PostToolUseFailure", "after call"],
  ["Stop", "end of turn"],
]);

/** For a host that names its events as Claude Code does. */
export const usualMoment = (payload: Fields): Moment | undefined => MOMENTS.get(payload.hook_event_name);
