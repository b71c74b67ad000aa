// `may-i eval`: judges a command, or a stream of them, and runs nothing.

import * as v from "valibot";
import { FACT } from "../../base/facts.ts";
import { LIMITS, pastLimit } from "../../base/limits.ts";
import { attempt } from "../../base/memo.ts";
import { absolute, fromWindows } from "../../base/paths.ts";
import { unlessUnattended } from "../../hosts/unattended.ts";
import type { Verdict } from "../../judge/model/verdict.ts";
import { inputLines } from "../common/input.ts";
import { noticesOf } from "../common/notices.ts";
import { commandOf, REQUEST_DETAILS, REQUEST_OPTIONS, sceneOf } from "../common/requests.ts";
import { type Arguments, type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { renderTrace } from "../common/trace.ts";

const Line = v.object(
  {
    command: v.string('"command" must be a string'),
    cwd: v.nullish(v.string('"cwd" must be a string')),
    facts: v.nullish(
      v.array(
        v.pipe(v.string('"facts" must hold strings'), v.regex(FACT, "a fact is :key or :key=value")),
        '"facts" must be a list',
      ),
    ),
  },
  'expected an object with a "command"',
);

function parseLine(text: string | undefined): v.InferOutput<typeof Line> {
  if (text === undefined) throw new Error(`it is ${pastLimit("command size")}`);
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    throw new Error("it is not JSON");
  }
  return v.parse(Line, json);
}

const MAX_REMEMBERED = 10_000;
const MAX_REMEMBERED_LENGTH = 4000;

/** Inlining makes V8 spend more time on optimising the judge, which has no few hot functions, than thousands of lines win back. */
function tuneRuntime(): void {
  if (typeof Bun === "undefined") attempt(() => require("node:v8").setFlagsFromString("--no-turbo-inlining"));
}

/** Every line gets an answer, a blank one too, so that no verdict is ever paired with another command. */
async function batch(args: Arguments, context: CliContext): Promise<number> {
  if (args.operands.length > 0 || context.slash) throw new UsageError("--batch reads its commands from stdin");
  const { engine, cwd, facts } = sceneOf(args, context);
  tuneRuntime();
  let number = 0;
  function answer(text: string | undefined): Verdict {
    try {
      const line = parseLine(text);
      const verdict = engine.judge({
        command: line.command,
        cwd: absolute(fromWindows(cwd), line.cwd || "."),
        facts: line.facts ? [...facts, ...line.facts] : facts,
      });
      return unlessUnattended(verdict, engine);
    } catch (error) {
      const reason = `Line ${number} cannot be judged: ${(error as Error).message}`;
      return unlessUnattended({ decision: "ask", source: "error", reason, trace: [] }, engine);
    }
  }
  // Agents repeat themselves, and until the engine looks again a line has one answer.
  const answers = new Map<string | undefined, string>();
  function answerText(text: string | undefined): string {
    number++;
    const known = answers.get(text);
    if (known) return known;
    const verdict = answer(text);
    const json = JSON.stringify(verdict);
    const isSmall = json.length + (text?.length ?? 0) < MAX_REMEMBERED_LENGTH;
    if (isSmall && verdict.source !== "error" && answers.size < MAX_REMEMBERED) answers.set(text, json);
    return json;
  }
  // JSON may take six characters to spell one.
  for await (const { lines, isCaughtUp } of inputLines(6 * LIMITS["command size"])) {
    context.print(lines.map(answerText).join("\n"));
    // The writer may now act on these answers, and change the disk before it asks again.
    if (!isCaughtUp) continue;
    engine.forget();
    answers.clear();
  }
  return 0;
}

export const evalCommand: Subcommand = {
  usage: "[--mode MODE] [--fact FACT]… [--cwd DIR] COMMAND | --batch",
  summary: "Judge a command without running it, and show why",
  options: [...REQUEST_OPTIONS, "batch"],
  details: { ...REQUEST_DETAILS, "--batch": 'Read {"command","cwd"} lines, and print a JSON verdict for each' },
  takesCommand: true,
  async run(args, context) {
    if (args.has("batch")) return batch(args, context);
    const { engine, cwd, facts } = sceneOf(args, context);
    const command = await commandOf(args, context);
    const verdict = unlessUnattended(engine.judge({ command, cwd, facts }), engine);
    if (context.json) context.print(JSON.stringify(verdict));
    else context.print([renderTrace(command, verdict, context), ...noticesOf(engine, context)].join("\n"));
    return 0;
  },
};
