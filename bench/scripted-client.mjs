// A real Claude Code client whose model, on loopback, makes one Bash call whenever it is told to. Linux only.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { awaitResidents } from "./measure.mjs";
import { createScene, ROOT } from "./scene.mjs";

/** The process and all below it. */
function family(pid) {
  try {
    const lists = readdirSync(`/proc/${pid}/task`).map((id) =>
      readFileSync(`/proc/${pid}/task/${id}/children`, "utf8"),
    );
    return [Number(pid), ...lists.join(" ").split(" ").filter(Boolean).flatMap(family)];
  } catch {
    return [];
  }
}

/** Its own and that of the children it has reaped. */
function cpuMsOf(pid) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").replace(/.*\) /s, "").split(" ");
    return fields.slice(11, 15).reduce((sum, ticks) => sum + 10 * ticks, 0);
  } catch {
    return 0;
  }
}

function stream(response, block) {
  const isCall = block.type === "tool_use";
  const usage = { input_tokens: 1, output_tokens: 1 };
  const message = { id: `msg_${block.id}`, type: "message", role: "assistant", model: "scripted", content: [], usage };
  const delta = isCall
    ? { type: "input_json_delta", partial_json: JSON.stringify(block.input) }
    : { type: "text_delta", text: block.text };
  const events = [
    { type: "message_start", message },
    { type: "content_block_start", index: 0, content_block: { ...block, ...(isCall ? { input: {} } : { text: "" }) } },
    { type: "content_block_delta", index: 0, delta },
    { type: "content_block_stop", index: 0 },
    { type: "message_delta", delta: { stop_reason: isCall ? "tool_use" : "end_turn" }, usage },
    { type: "message_stop" },
  ];
  response.writeHead(200, { "content-type": "text/event-stream" });
  response.end(events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join(""));
}

/** Emits "turn" for each request that offers tools, which waits for an answer. */
async function openModel() {
  const server = createServer(async (request, response) => {
    const at = performance.now();
    if (request.url.split("?")[0] !== "/v1/messages") return response.writeHead(404).end("{}");
    const body = await json(request);
    if (body.tools?.length) server.emit("turn", { at, body, response });
    else stream(response, { type: "text", text: "ok" });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/** The client writes into a plugin's folder, so it gets a copy. */
function copyOf(plugin, destination) {
  const parts =
    plugin === ROOT ? [".claude-plugin", "bin", "commands", "dist", "hooks", "skills"] : readdirSync(plugin);
  for (const part of parts) cpSync(`${plugin}/${part}`, `${destination}/${part}`, { recursive: true });
  return destination;
}

/** Resolves once the client waits for the model's first move. */
export async function openClient(program, folder, runtime, { plugin, isResident }) {
  const scene = createScene(folder, runtime, { rules: 200 });
  const model = await openModel();
  const { CLAUDE_PROJECT_DIR, ...own } = scene.env;
  const env = {
    ...own,
    MAYI_RESIDENT: isResident ? "1" : "0",
    ANTHROPIC_API_KEY: "dummy",
    ANTHROPIC_BASE_URL: `http://127.0.0.1:${model.address().port}`,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1",
  };
  const args = ["-p", "go", "--permission-mode", "default", "--allowedTools", "Bash"];
  if (plugin) args.push("--plugin-dir", copyOf(plugin, `${folder}/plugin`));
  const child = spawn(program, args, {
    cwd: scene.project,
    env,
    detached: true,
    stdio: ["ignore", "ignore", "inherit"],
  });
  const ended = once(child, "exit").then(() => []);
  async function nextTurn() {
    const [turn] = await Promise.race([once(model, "turn"), ended]);
    if (!turn) throw new Error("a client ended early");
    return turn;
  }
  let turn = await nextTurn();
  const residents = isResident ? await awaitResidents(scene.home) : [];
  let count = 0;

  return {
    /** Of the client, its hooks and the resident. */
    cpuMs: () => [child, ...residents].flatMap(({ pid }) => family(pid)).reduce((sum, pid) => sum + cpuMsOf(pid), 0),
    /** The time from the model's request for the call to its receipt of the result. */
    async call(command) {
      const id = `toolu_${++count}`;
      const before = new Set(family(child.pid));
      const next = nextTurn();
      const sent = performance.now();
      stream(turn.response, { type: "tool_use", id, name: "Bash", input: { command } });
      turn = await next;
      const result = turn.body.messages.flatMap(({ content }) => content).find((block) => block.tool_use_id === id);
      if (!result || result.is_error) throw new Error(`${command} did not run: ${JSON.stringify(result?.content)}`);
      // A hook that the client does not wait for must not run on into another client's turn.
      for (let n = 0; n < 200 && family(child.pid).some((pid) => !before.has(pid)); n++) await sleep(5);
      return turn.at - sent;
    },
    close() {
      if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
      model.closeAllConnections();
      model.close();
    },
  };
}
