// The OpenCode plugin. It can refuse a call and answer a prompt, but only OpenCode's settings can raise one.

import { stops } from "../../judge/model/verdict.ts";
import { type Engine, openEngine } from "../../system/engine.ts";
import type { Judged } from "../../system/log/record.ts";
import { logPrompt } from "../../system/log/write.ts";
import { closeSessionCalls } from "../../system/undo/index.ts";
import { clientFacts, type HostCall } from "../calls.ts";
import { decideCall, finishCall } from "../decide.ts";
import { explain, explainLostAsk } from "../messages.ts";
import { barToPass } from "../passes.ts";
import { isUnattended } from "../unattended.ts";
import type { CallId, Config, Hooks, PluginInput, Prompt } from "./api.ts";
import { openCodeUseOf } from "./call.ts";
import { promptByDefault, singledOut, wasAutomatic } from "./permissions.ts";

/** A shell call between its verdict and its end. */
interface Pending {
  readonly call: HostCall;
  readonly judged: Judged;
  readonly engine: Engine;
  /** When the person was prompted, and when an answer came. */
  prompt?: { readonly id: string; readonly asked: number; answered?: number };
}

const keyOf = ({ sessionID, callID }: CallId): string => `${sessionID} ${callID}`;

const CLIENT = "opencode";

function refusal({ call, judged, engine }: Pending, cause: string): Error {
  const { verdict } = judged;
  const reason = `${verdict.reason.replace(/\.$/, "")}. That needs the user's approval, but ${cause}, so it did not run`;
  const refused: Judged = { ...judged, verdict: { ...verdict, decision: "deny", reason } };
  return new Error(explainLostAsk(process.env, refused, !barToPass(engine, call, verdict)));
}

async function server({ directory, client }: PluginInput): Promise<Hooks> {
  const { env } = process;
  const agents = new Map<string, string | undefined>();
  const pending = new Map<string, Pending>();
  let config: Config = {};

  const engineFor = (session: string | undefined): Engine =>
    openEngine({ env, cwd: directory, project: directory, session, client: CLIENT });

  function judge(name: string, input: Record<string, unknown>, { sessionID: session, callID: id }: CallId): Pending {
    const agentType = agents.get(session ?? "");
    const use = openCodeUseOf(name, input, directory);
    const request = { ...use.request, facts: clientFacts(CLIENT, agentType) };
    const call = { ...use, client: CLIENT, session, id, agentType, request };
    const engine = engineFor(session);
    return { call, judged: decideCall(env, engine, call).judged, engine };
  }

  async function answer({ id, sessionID, permission, patterns = [], metadata, tool }: Prompt): Promise<void> {
    const call = pending.get(keyOf({ sessionID, callID: tool?.callID }));
    const path = { id: sessionID, permissionID: id };
    const respond = async (response: "once" | "reject"): Promise<void> =>
      void (await client.postSessionIdPermissionsPermissionId({ path, body: { response } }));
    // Its other prompts, such as for a folder outside the project, are OpenCode's own business while someone is there.
    if (!call || permission !== "bash")
      return isUnattended(call?.engine ?? engineFor(sessionID)) ? respond("reject") : undefined;
    const { judged, engine } = call;
    // Another plugin may have rewritten the command since it was judged.
    const isAllowed = judged.verdict.decision === "allow" && metadata?.command === judged.command;
    if (isAllowed && !patterns.some(singledOut(config, judged.agentType))) return respond("once");
    call.prompt = { id, asked: performance.now() };
    logPrompt(env, engine.settings.audit, judged);
    if (isUnattended(engine)) return respond("reject");
    if (stops(judged.verdict))
      await client.tui.showToast({ body: { title: "may-i", message: explain(judged), variant: "warning" } });
  }

  return {
    async config(given) {
      config = given;
      promptByDefault(config);
    },

    async "chat.params"({ sessionID, message }) {
      agents.set(sessionID, message.agent);
    },

    async "tool.execute.before"(input, { args }) {
      const call = judge(input.tool, args, input);
      const { verdict } = call.judged;
      if (verdict.decision === "deny") throw new Error(explain(call.judged, env));
      if (input.tool === "bash") pending.set(keyOf(input), call);
      else if (stops(verdict)) throw refusal(call, "may-i cannot prompt for this tool in OpenCode");
    },

    async event({ event }) {
      // If the answer is lost, the prompt stays with the person.
      if (event.type === "permission.asked") await answer(event.properties).catch(() => {});
      for (const [key, { judged, prompt }] of pending) {
        if (event.type === "permission.replied" && prompt?.id === event.properties.requestID)
          prompt.answered = performance.now();
        // A refused call never ends.
        if (event.type === "session.idle" && judged.session === event.properties.sessionID) pending.delete(key);
      }
      if (event.type === "session.idle") closeSessionCalls(env, event.properties.sessionID);
    },

    /** This comes after any prompt and just before the command starts, so it is where a silent ask is caught. */
    async "shell.env"(input) {
      const call = pending.get(keyOf(input));
      if (!call || !stops(call.judged.verdict)) return;
      const { prompt } = call;
      if (!prompt) throw refusal(call, 'OpenCode did not prompt (its settings or an earlier "always" allow it)');
      if (wasAutomatic((prompt.answered ?? performance.now()) - prompt.asked))
        throw refusal(call, "OpenCode answered its own prompt");
    },

    async "tool.execute.after"(input) {
      const call = pending.get(keyOf(input));
      pending.delete(keyOf(input));
      if (call) finishCall(env, call.engine, { ...call.call, isShell: true });
    },
  };
}

export default { id: "may-i", server };
