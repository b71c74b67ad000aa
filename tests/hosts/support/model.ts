// A Messages API on 127.0.0.1 that makes the tool calls a test has scripted, one a turn, and records what it is told.
import type { Server } from "bun";

/** A shell command, or a call to any tool. `calls` are made by the subagent that this call starts. */
export type ScriptedCall = string | { tool: string; input?: Record<string, unknown>; calls?: ScriptedCall[] };

export interface Call {
  id: string;
  tool: string;
  input: Record<string, unknown>;
  sent: boolean;
  /** The tool's result, once the client has reported it. */
  result?: { text: string; isError: boolean };
  /** The result and whatever else came with it, such as a hook's context. */
  told?: string;
}

export interface Transcript {
  /** Every scripted call in order, a subagent's after the call that starts it. */
  calls: Call[];
  /** For each turn of the model, the text that was new to it. */
  turns: string[];
}

interface Block {
  type: string;
  text?: string;
  content?: Content;
  tool_use_id?: string;
  is_error?: boolean;
}
type Content = string | Block[];
type Answer = { type: "text"; text: string } | { type: "tool_use"; id: string; name: string; input: unknown };

interface MessagesRequest {
  model: string;
  stream?: boolean;
  tools?: unknown[];
  messages: { role: string; content: Content }[];
}

export class Model {
  /** The reply to a request that offers no tools, given its text. */
  answerWithoutTools = (_text: string) => "Test";
  readonly #server: Server<undefined>;
  readonly #shellTool: string;
  #transcript: Transcript = { calls: [], turns: [] };
  #mainCalls: Call[] = [];
  #subagentCalls = new Map<string, Call[]>();

  /** `shellTool` is the client's name for the tool that takes a `command`. */
  constructor(shellTool = "Bash") {
    this.#shellTool = shellTool;
    this.#server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: (request) => this.#serve(request) });
  }

  get port(): number {
    return Number(this.#server.port);
  }

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  /** Replaces the script. The transcript fills in as the client talks. */
  script(calls: ScriptedCall[]): Transcript {
    this.#transcript = { calls: [], turns: [] };
    this.#subagentCalls.clear();
    this.#mainCalls = calls.map((call) => this.#register(call));
    return this.#transcript;
  }

  stop(): Promise<void> {
    return this.#server.stop(true);
  }

  #register(scripted: ScriptedCall): Call {
    const { tool, input, calls } =
      typeof scripted === "string"
        ? { tool: this.#shellTool, input: { command: scripted }, calls: undefined }
        : scripted;
    const call: Call = { id: uniqueId("toolu"), tool, input: input ?? {}, sent: false };
    this.#transcript.calls.push(call);
    if (calls) {
      // Nothing in a request says which agent made it, so each subagent gets a prompt to know it by.
      const prompt = `Carry out ${uniqueId("errand")}.`;
      call.input = { description: "Scripted errand", subagent_type: "general-purpose", ...input, prompt };
      this.#subagentCalls.set(
        prompt,
        calls.map((inner) => this.#register(inner)),
      );
    }
    return call;
  }

  async #serve(request: Request): Promise<Response> {
    const { pathname } = new URL(request.url, this.url);
    if (pathname.endsWith("/messages/count_tokens")) return Response.json({ input_tokens: 1 });
    if (!pathname.endsWith("/messages")) return Response.json({}, { status: 404 });
    const body = (await request.json()) as MessagesRequest;
    // Without tools it is housekeeping, such as naming the conversation.
    const answer: Answer = body.tools?.length
      ? this.#takeTurn(body)
      : { type: "text", text: this.answerWithoutTools(body.messages.map(({ content }) => textOf(content)).join("\n")) };
    return respond(body, answer);
  }

  #takeTurn({ messages }: MessagesRequest): Answer {
    const lastOwn = messages.findLastIndex(({ role }) => role === "assistant");
    const news = messages.slice(lastOwn + 1).flatMap(({ content }) => blocksOf(content));
    this.#transcript.turns.push(textOf(news));
    for (const block of news) {
      const call = this.#transcript.calls.find(({ id }) => id === block.tool_use_id);
      if (!call) continue;
      call.result = { text: textOf(block.content), isError: block.is_error === true };
      call.told = textOf(news);
    }

    const opening = textOf(messages[0]?.content);
    const subagent = [...this.#subagentCalls].find(([prompt]) => opening.includes(prompt));
    const next = (subagent?.[1] ?? this.#mainCalls).find(({ sent }) => !sent);
    if (!next) return { type: "text", text: "Finished." };
    next.sent = true;
    return { type: "tool_use", id: next.id, name: next.tool, input: next.input };
  }
}

const uniqueId = (prefix: string) => `${prefix}_${crypto.randomUUID().replaceAll("-", "")}`;

function blocksOf(content: Content = []): Block[] {
  return typeof content === "string" ? [{ type: "text", text: content }] : content;
}

function textOf(content?: Content): string {
  return blocksOf(content)
    .map((block) => block.text ?? textOf(block.content))
    .join("\n");
}

function respond({ model, stream }: MessagesRequest, answer: Answer): Response {
  const usage = { input_tokens: 1, output_tokens: 1 };
  const head = { id: uniqueId("msg"), type: "message", role: "assistant", model, usage };
  const ending = { stop_reason: answer.type === "text" ? "end_turn" : "tool_use", stop_sequence: null };
  if (!stream) return Response.json({ ...head, ...ending, content: [answer] });

  const [empty, delta] =
    answer.type === "text"
      ? [{ text: "" }, { type: "text_delta", text: answer.text }]
      : [{ input: {} }, { type: "input_json_delta", partial_json: JSON.stringify(answer.input) }];
  const events = [
    { type: "message_start", message: { ...head, content: [] } },
    { type: "content_block_start", index: 0, content_block: { ...answer, ...empty } },
    { type: "content_block_delta", index: 0, delta },
    { type: "content_block_stop", index: 0 },
    { type: "message_delta", delta: ending, usage },
    { type: "message_stop" },
  ];
  const text = events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join("");
  return new Response(text, { headers: { "content-type": "text/event-stream" } });
}
