// Runs the real Codex, Copilot CLI or Gemini CLI in a scratch home, against a scripted model.
import { join } from "node:path";
import { outputOf, type SandboxOptions, sandbox } from "../../support/sandbox.ts";
import { runConfined } from "./confine.ts";
import { PROTOCOLS, type ToolCall } from "./other-models.ts";

export type Client = keyof typeof PROTOCOLS;

/** With the client's own prompts and sandbox off, so that only may-i stops a call. */
const UNRESTRICTED = {
  codex: ["--sandbox", "danger-full-access"],
  copilot: ["--allow-all"],
  gemini: ["--approval-mode", "yolo"],
};

const wordsFor = (client: Client, flags: string[]): string[] =>
  ({
    codex: ["exec", "--model", "gpt-5.5", "--dangerously-bypass-hook-trust", ...flags, "Go ahead."],
    copilot: ["--model", "scripted", ...flags, "--prompt", "Go ahead."],
    gemini: ["--model", "gemini-2.5-pro", ...flags, "--prompt", "Go ahead."],
  })[client];

const envFor = (client: Client, url: string): Record<string, string> =>
  ({
    codex: { SCRIPTED_KEY: "dummy" },
    copilot: { COPILOT_PROVIDER_BASE_URL: `${url}/v1`, COPILOT_OFFLINE: "true", COPILOT_AUTO_UPDATE: "false" },
    gemini: { GEMINI_API_KEY: "dummy", GOOGLE_GEMINI_BASE_URL: url, GEMINI_CLI_TRUST_WORKSPACE: "true" },
  })[client];

const codexSettings = (url: string): string => `model_provider = "scripted"
check_for_update_on_startup = false
[model_providers.scripted]
name = "scripted"
base_url = "${url}/v1"
wire_api = "responses"
env_key = "SCRIPTED_KEY"
`;

const GEMINI_SETTINGS = `{
  // How to sign in.
  "security": { "auth": { "selectedType": "gemini-api-key" } }
}
`;

const asText = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

export function startClient(client: Client, options: SandboxOptions = {}) {
  const box = sandbox(options);
  const { route, shell, told, answer } = PROTOCOLS[client];
  let script = { calls: [] as ToolCall[], made: 0, told: [] as string[] };

  async function respond(request: Request): Promise<Response> {
    if (!route.test(new URL(request.url).pathname)) return Response.json({}, { status: 404 });
    const body = await request.json();
    // A request that offers no shell is for something else, such as a title.
    const isTurn = JSON.stringify(body.tools ?? []).includes(`"${shell("").tool}"`);
    if (isTurn && script.made > 0) script.told.push(asText(told(body)));
    const events = answer(isTurn ? script.calls[script.made++] : undefined, `call_${script.made}`);
    const text = events.map((event) => `data: ${asText(event)}\n\n`).join("");
    return new Response(text, { headers: { "content-type": "text/event-stream" } });
  }

  const model = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: respond });
  const url = model.url.origin;
  if (client === "codex") box.write("~/.codex/config.toml", codexSettings(url));
  if (client === "gemini") box.write("~/.gemini/settings.json", GEMINI_SETTINGS);

  const program = join(import.meta.dirname, "../node_modules/.bin", client);
  const env = { SHELL: join(box.root, "bin/bash"), ...envFor(client, url) };
  const run = async (...words: string[]) => outputOf(await runConfined(box, program, words, { port: model.port, env }));

  /** Returns what the model was told of each call. A call that is let through really runs, so script harmless ones. */
  async function play(calls: (string | ToolCall)[], flags = UNRESTRICTED[client]): Promise<string[]> {
    script = { calls: calls.map((call) => (typeof call === "string" ? shell(call) : call)), made: 0, told: [] };
    await run(...wordsFor(client, flags));
    return script.told;
  }

  async function remove(): Promise<void> {
    await model.stop(true);
    box.remove();
  }

  return { box, run, play, shell, [Symbol.asyncDispose]: remove };
}
