// The OpenCode plugin. It can refuse a call and answer a prompt, but only OpenCode's settings can raise one.

import { stops } from "../../judge/model/verdict.ts";
import { afterVerdict } from "../../system/after-verdict.ts";
import { openEngine } from "../../system/engine.ts";
import type { Judged } from "../../system/log/record.ts";
import { logPrompt, logRan } from "../../system/log/write.ts";
import { beginCall, closeEarlierCalls, endCall } from "../../system/undo/index.ts";
import { explain } from "../messages.ts";
import type { CallId, Config, Hooks, PluginInput, Prompt } from "./api.ts";
import { openCodeCallOf } from "./call.ts";
import { promptByDefault, singledOut, wasAutomatic } from "./permissions.ts";

/** A shell call between its verdict and its end. */
interface Pending {
  readonly judged: Judged;
  readonly audit: Parameters<typeof logRan>[1];
  /** Has undo note what the call changed. */
  end(): void;
  /** When the person was prompted, and when an answer came. */
  prompt?: { readonly id: string; readonly asked: number; answered?: number };
}

const keyOf = ({ sessionID, callID }: CallId): string => `${sessionID} ${callID}`;

const refusal = (judged: Judged, cause: string): Error =>
  new Error(
    `${explain(judged)}\nThis needs the user's approval, but ${cause}, so it did not run. ` +
      "Do not work around this with another command, script or tool: tell the user.",
  );

async function server({ directory, client }: PluginInput): Promise<Hooks> {
  const { env } = process;
  const agents = new Map<string, string | undefined>();
  const pending = new Map<string, Pending>();
  let config: Config = {};

  function judge(name: string, input: Record<string, unknown>, { sessionID: session, callID: id }: CallId): Pending {
    const started = performance.now();
    const agentType = agents.get(session ?? "");
    const { request, ...call } = openCodeCallOf(name, input, directory, agentType);
    const engine = openEngine({ env, cwd: directory, project: directory, session, withoutAddedFolders: true });
    const verdict = engine.judge(request);
    const ms = performance.now() - started;
    const judged = { ...call, session, id, agentType, cwd: request.cwd, project: engine.project, verdict, ms };
    afterVerdict(env, engine.settings, judged);
    // Calls may run side by side, so each counts as an agent of its own.
    if ("command" in request) beginCall(env, engine, { session, agent: id, id, request, verdict });
    return { judged, audit: engine.settings.audit, end: () => endCall(env, engine, { session, agent: id, id }) };
  }

  async function answer({ id, sessionID, permission, patterns = [], metadata, tool }: Prompt): Promise<void> {
    const call = pending.get(keyOf({ sessionID, callID: tool?.callID }));
    // Its other prompts, such as for a folder outside the project, are OpenCode's own business.
    if (!call || permission !== "bash") return;
    const { judged, audit } = call;
    // Another plugin may have rewritten the command since it was judged.
    const isAllowed = judged.verdict.decision === "allow" && metadata?.command === judged.command;
    if (isAllowed && !patterns.some(singledOut(config, judged.agentType))) {
      const path = { id: sessionID, permissionID: id };
      await client.postSessionIdPermissionsPermissionId({ path, body: { response: "once" } });
      return;
    }
    call.prompt = { id, asked: performance.now() };
    logPrompt(env, audit, judged);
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
      if (verdict.decision === "deny") throw new Error(explain(call.judged, "`may-i why`"));
      if (input.tool === "bash") pending.set(keyOf(input), call);
      else if (stops(verdict)) throw refusal(call.judged, "may-i cannot prompt for this tool in OpenCode");
    },

    async event({ event }) {
      // If the answer is lost, the prompt stays with the person.
      if (event.type === "permission.asked") await answer(event.properties).catch(() => {});
      for (const [key, { judged, prompt }] of pending) {
        if (event.type === "permission.replied" && prompt?.id === event.properties.requestID)
          prompt.answered = performance.now();
        // A refused call never ends.
        if (event.type === "session.idle" && judged.session === event.properties.sessionID) {
          pending.delete(key);
          closeEarlierCalls(env, { session: judged.session, agent: judged.id });
        }
      }
    },

    /** This comes after any prompt and just before the command starts, so it is where a silent ask is caught. */
    async "shell.env"(input) {
      const { judged, prompt } = pending.get(keyOf(input)) ?? {};
      if (!judged || !stops(judged.verdict)) return;
      if (!prompt) throw refusal(judged, 'OpenCode did not prompt (its settings or an earlier "always" allow it)');
      if (wasAutomatic((prompt.answered ?? performance.now()) - prompt.asked))
        throw refusal(judged, "OpenCode answered its own prompt");
    },

    async "tool.execute.after"(input) {
      const call = pending.get(keyOf(input));
      pending.delete(keyOf(input));
      call?.end();
      if (call?.prompt && input.callID) logRan(env, call.audit, { session: input.sessionID, id: input.callID });
    },
  };
}

export default { id: "may-i", server };
