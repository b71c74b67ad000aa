// The forms in which Codex, Copilot and Gemini talk to a model. Each answer is a list of server-sent events.

/** A text `input` is a freeform call, as for `apply_patch`. */
export interface ToolCall {
  tool: string;
  input: Record<string, unknown> | string;
}

export interface Protocol {
  route: RegExp;
  shell(command: string, folder?: string): ToolCall;
  /** What the model has been told of its last call. */
  told(request): unknown;
  /** Makes the call, or without one ends the turn. */
  answer(call: ToolCall | undefined, id: string): unknown[];
}

const codex: Protocol = {
  route: /\/responses$/,
  shell: (cmd, workdir) => ({ tool: "exec_command", input: { cmd, workdir } }),
  told: ({ input }) => input.findLast((item) => item.type?.endsWith("_call_output"))?.output,
  answer(call, call_id) {
    let item: object = { type: "message", role: "assistant", content: [{ type: "output_text", text: "Done." }] };
    if (typeof call?.input === "string")
      item = { type: "custom_tool_call", call_id, name: call.tool, input: call.input };
    else if (call) item = { type: "function_call", call_id, name: call.tool, arguments: JSON.stringify(call.input) };
    const response = { id: "response" };
    return [
      { type: "response.created", response },
      { type: "response.output_item.done", item },
      { type: "response.completed", response },
    ];
  },
};

const copilot: Protocol = {
  route: /\/chat\/completions$/,
  shell: (command, folder) => ({
    tool: "bash",
    input: { command: folder ? `cd ${folder} && ${command}` : command, description: "Scripted" },
  }),
  told: ({ messages }) => messages.findLast(({ role }) => role === "tool")?.content,
  answer(call, id) {
    const body =
      typeof call?.input === "string"
        ? { type: "custom", custom: { name: call.tool, input: call.input } }
        : { type: "function", function: { name: call?.tool, arguments: JSON.stringify(call?.input) } };
    const delta = { role: "assistant", ...(call ? { tool_calls: [{ index: 0, id, ...body }] } : { content: "Done." }) };
    const choices = [{ index: 0, delta, finish_reason: call ? "tool_calls" : "stop" }];
    return [{ id: "chunk", object: "chat.completion.chunk", created: 1, model: "scripted", choices }, "[DONE]"];
  },
};

const gemini: Protocol = {
  route: /:streamGenerateContent$/,
  shell: (command, dir_path) => ({ tool: "run_shell_command", input: { command, dir_path } }),
  told: ({ contents }) =>
    contents.flatMap(({ parts }) => parts).findLast((part) => part.functionResponse)?.functionResponse.response,
  answer(call) {
    const part = call ? { functionCall: { name: call.tool, args: call.input } } : { text: "Done." };
    return [{ candidates: [{ content: { role: "model", parts: [part] }, finishReason: "STOP" }] }];
  },
};

export const PROTOCOLS = { codex, copilot, gemini };
