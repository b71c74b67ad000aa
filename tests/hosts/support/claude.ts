// Installs may-i in the real Claude Code client, in a scratch home, and plays scripted steps against it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { copyRepository } from "../../support/checkout.ts";
import { outputOf, type SandboxOptions, sandbox } from "../../support/sandbox.ts";
import { type Confinement, runConfined } from "./confine.ts";
import { type ClientEvent, Conversation, type PersonsAnswer } from "./conversation.ts";
import { type Call, Model, type ScriptedCall } from "./model.ts";

export interface Step {
  /** What the user types, which may be a slash command. */
  prompt?: string;
  mode?: "default" | "acceptEdits" | "plan" | "auto" | "dontAsk" | "bypassPermissions";
  /** What the model does. An approved command really runs, so script only harmless ones. */
  calls?: ScriptedCall[];
  /** What the person says to every prompt; "deny" unless told. */
  answer?: PersonsAnswer;
  /** Continues the previous step's conversation, or the one with this id. */
  resume?: true | string;
  /** The host's user settings, for this step only. */
  settings?: Record<string, unknown>;
  /** Replaces the user's policy from this step on. */
  config?: string;
  env?: Record<string, string | undefined>;
  /** More arguments for the client. */
  args?: string[];
}

export interface CallReport {
  tool: string;
  input: Record<string, unknown>;
  /** `ran` whatever its exit status; `failed` if the tool itself rejected the input. */
  outcome: "ran" | "refused" | "failed" | "not reached";
  /** Whether the person had to answer, and the reason they were given. */
  prompted: boolean;
  promptReason?: string;
  /** What the model was told in return. */
  told: string;
}

export interface StepReport {
  sessionId: string;
  calls: CallReport[];
  /** For each turn of the model, the text that was new to it. */
  turns: string[];
  /** The notices that the user saw, then the closing text. */
  shown: string;
  hooks: { event: string; outcome: string; stdout: string; stderr: string }[];
  events: ClientEvent[];
}

export type Claude = Awaited<ReturnType<typeof installInClaude>>;

export interface ClientOptions extends SandboxOptions {
  /** An earlier release that tests/hosts/package.json installs beside the current one. */
  version?: "2.1.116" | "2.1.138";
}

const clientFile = (version?: string): string =>
  join(
    import.meta.dirname,
    "../node_modules",
    version ? `claude-code-${version}` : "@anthropic-ai/claude-code",
    "bin/claude.exe",
  );

/** The client does not wait for these hooks, so when and whether it reports them varies. */
const UNAWAITED = ["UserPromptSubmit", "PostToolUse", "PostToolUseFailure"];
const SETTINGS = "~/.claude/settings.json";
const STREAMING = [
  ...["--print", "--verbose", "--include-hook-events", "--permission-prompt-tool", "stdio"],
  ...["--input-format", "stream-json", "--output-format", "stream-json"],
];

export async function installInClaude({ version, ...options }: ClientOptions = {}) {
  const program = clientFile(version);
  if (!existsSync(program)) throw new Error("The clients are not installed: run `npm install` in tests/hosts.");
  const box = sandbox({ resident: true, ...options });
  const model = new Model();
  const clientEnv = {
    SHELL: join(box.root, "bin/bash"),
    ANTHROPIC_API_KEY: "dummy",
    ANTHROPIC_BASE_URL: model.url,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1",
    // A subagent in the background would outlive the step.
    CLAUDE_CODE_DISABLE_BACKGROUND_TASKS: "1",
  };

  /** Runs the client with any arguments. */
  function client(args: string[], how: Partial<Confinement> = {}) {
    return runConfined(box, program, args, { ...how, port: model.port, env: { ...clientEnv, ...how.env } });
  }

  async function remove(): Promise<void> {
    await model.stop();
    box.remove();
  }

  // A plugin from a folder runs in place, so every test also covers a path with a space.
  const plugin = join(box.root, "the plugin");
  try {
    outputOf(await client(["plugin", "marketplace", "add", copyRepository(plugin)]));
    outputOf(await client(["plugin", "install", "may-i@may-i"]));
  } catch (error) {
    await remove();
    throw error;
  }
  const installed = JSON.parse(readFileSync(box.path(SETTINGS), "utf8"));
  let lastSession = "";

  async function play(step: Step): Promise<StepReport> {
    const { prompt = "Go ahead.", mode = "default", answer = "deny", resume } = step;
    // Otherwise plan mode consults a classifier, which the scripted model is not.
    box.write(SETTINGS, JSON.stringify({ ...installed, useAutoModeDuringPlan: false, ...step.settings }));
    if (step.config !== undefined) box.write("~/.config/may-i/config.lisp", step.config);
    const { calls, turns } = model.script(step.calls ?? []);

    const args = [...STREAMING, "--permission-mode", mode, ...(step.args ?? [])];
    if (resume) args.push("--resume", resume === true ? lastSession : resume);
    let conversation!: Conversation;
    const result = await client(args, {
      env: step.env,
      // The client does not offer this mode to root.
      unprivileged: mode === "bypassPermissions",
      attend: (process) => {
        conversation = new Conversation(process, prompt, answer);
      },
    });
    outputOf(result);

    const { events } = conversation;
    const ending = events.findLast(({ type }) => type === "result");
    const notices = events.filter(({ subtype }) => subtype === "informational").map(({ content }) => content);
    lastSession = ending?.session_id ?? "";
    return {
      sessionId: lastSession,
      calls: calls.map((call) => reportCall(call, conversation)),
      turns,
      shown: [...notices, ending?.result].join("\n"),
      hooks: events
        .filter(({ subtype, hook_event }) => subtype === "hook_response" && !UNAWAITED.includes(hook_event))
        .map(reportHook),
      events,
    };
  }

  /** Changes every hook of the plugin, which runs in place. */
  function editHooks(change: (hook: Record<string, unknown>, event: string) => Record<string, unknown>): void {
    const file = join(plugin, "hooks/hooks.json");
    const manifest = JSON.parse(readFileSync(file, "utf8"));
    for (const [event, groups] of Object.entries(manifest.hooks))
      for (const group of groups) group.hooks = group.hooks.map((hook) => change(hook, event));
    box.write(file, JSON.stringify(manifest));
  }

  return { box, model, program, plugin, editHooks, clientEnv, client, play, remove, [Symbol.asyncDispose]: remove };
}

function reportCall(call: Call, { events, prompts }: Conversation): CallReport {
  const { id, tool, input, told = "" } = call;
  const outcome = outcomeOf(call, events);
  return { tool, input, outcome, prompted: prompts.has(id), promptReason: prompts.get(id), told };
}

function outcomeOf({ id, sent, result }: Call, events: ClientEvent[]): CallReport["outcome"] {
  if (!sent) return "not reached";
  const denials = events.flatMap((event) => event.permission_denials ?? []);
  if (denials.some(({ tool_use_id }) => tool_use_id === id)) return "refused";
  return result && (!result.isError || result.text.startsWith("Exit code")) ? "ran" : "failed";
}

function reportHook({ hook_event = "", outcome = "", stdout = "", stderr = "" }: ClientEvent) {
  return { event: hook_event, outcome, stdout: stdout.trim(), stderr: stderr.trim() };
}
