// `may-i replay`: judges the Bash calls in Claude Code's transcripts, and runs none of them.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { printable } from "../../base/text/printable.ts";
import { hostFacts } from "../../hosts/claude-code/call.ts";
import {
  findTranscripts,
  type PastCall,
  type Transcript,
  TranscriptReader,
  transcriptsFolder,
} from "../../hosts/claude-code/transcripts.ts";
import type { Verdict } from "../../judge/model/verdict.ts";
import { PolicyError } from "../../policy/syntax/nodes.ts";
import { type Engine, openEngine } from "../../system/engine.ts";
import { presentLayers } from "../../system/policy/gather.ts";
import { loadPolicies } from "../../system/policy/load-all.ts";
import { counted, skippedLines } from "../common/figures.ts";
import { modeOf } from "../common/requests.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { ReplayFindings, summaryLines } from "./replay-findings.ts";
import { timeOption } from "./selection.ts";

const PROGRESS_INTERVAL = 100;
/** After so many calls the engine forgets the paths that it has seen, which bounds its memory. */
const MAX_REMEMBERED = 2000;

function transcriptsIn(paths: readonly string[], { cwd }: CliContext): Transcript[] {
  const found = paths.flatMap((path) => {
    try {
      return findTranscripts(resolve(cwd, path));
    } catch {
      throw new UsageError(`Cannot read ${printable(path)}.`);
    }
  });
  return [...new Map(found.map((transcript) => [transcript.path, transcript])).values()];
}

/** Judges each call in the project where its session began. */
function judgeWith(config: string | undefined, { env, cwd: here }: CliContext): (call: PastCall) => Verdict {
  // A broken policy would turn every verdict into an error. A project's broken one only spoils that project's.
  const { user, grants } = loadPolicies({ env, cwd: here, config });
  const [problem] = presentLayers({ user, grants }).flatMap(({ problems }) => problems);
  if (problem) throw new PolicyError(problem);

  let project: string | undefined;
  let engine: Engine | undefined;
  let judged = 0;
  return ({ command, cwd = here, start = cwd, mode }) => {
    if (!engine || start !== project) engine = openEngine({ env, cwd: here, config, project: start });
    else if (++judged % MAX_REMEMBERED === 0) engine.forget();
    project = start;
    return engine.judge({ command, cwd, facts: hostFacts(mode) });
  };
}

/** V8 would let garbage grow to several times the live data. bin/may-i does the like for Bun. */
function keepHeapSmall(): void {
  if (!process.versions.bun) require("node:v8").setFlagsFromString("--heap-growing-percent=50");
}

/** A line on the terminal that keeps rewriting itself. */
function progress({ slash }: CliContext, text: () => string): { show(): void; clear(): void } {
  const isShown = !slash && process.stderr.isTTY;
  const write = (line: string): unknown => isShown && process.stderr.write(`\r\x1b[K${line}`);
  let last = 0;
  function show(): void {
    if (!isShown || Date.now() - last < PROGRESS_INTERVAL) return;
    last = Date.now();
    write(text());
  }
  return { show, clear: () => write("") };
}

export const replayCommand: Subcommand = {
  usage: "[--against FILE] [--mode MODE] [--since T] [PATH…]",
  summary: "Judge the commands in your past Claude Code sessions, running nothing",
  options: ["against=", "mode=", "since="],
  details: {
    "--against FILE": "Show the verdicts that this policy would change",
    "--mode MODE": "Judge in this permission mode, not the recorded one",
    "--since T": "From an age such as 7d, or a date such as 2026-03-01",
  },

  run(args, context) {
    const { env, cwd, config, json, paint, print } = context;
    const mode = modeOf(args);
    const since = timeOption(args, "since") ?? 0;
    const against = args.values("against").at(-1);
    const judge = judgeWith(config, context);
    const judgeOther = against === undefined ? undefined : judgeWith(resolve(cwd, against), context);

    const usual = transcriptsFolder(env);
    const found = usual && existsSync(usual) ? [usual] : [];
    const paths = args.operands.length > 0 ? args.operands : found;
    const transcripts = transcriptsIn(paths, context);
    const size = transcripts.reduce((sum, transcript) => sum + transcript.size, 0);

    keepHeapSmall();
    const findings = new ReplayFindings();
    const share = (): number => Math.min(100, Math.floor((100 * reader.bytes) / size));
    const meter = progress(context, () => `Replaying… ${share()}%, ${counted(findings.calls, "command")}`);
    const reader: TranscriptReader = new TranscriptReader(meter.show);
    for (const transcript of transcripts) {
      for (const recorded of reader.calls(transcript)) {
        const call = { ...recorded, mode: mode ?? recorded.mode };
        if ((call.time ?? 0) >= since) findings.add(call.command, judge(call), judgeOther?.(call));
      }
    }
    meter.clear();

    const summary = findings.summary((command) => judge({ command }), judgeOther !== undefined);
    const { skipped, unreadable } = reader;
    if (json) {
      print(JSON.stringify({ transcripts: transcripts.length, ...summary, skipped, unreadable }));
      return 0;
    }
    const heading = `${counted(summary.calls, "command")} in ${counted(transcripts.length, "transcript")}`;
    const where = printable(args.operands.join(", ") || (usual ?? "~/.claude/projects"));
    const lines =
      summary.calls > 0
        ? [`${paint("bold", heading)}. Nothing was run.`, ...summaryLines(summary, paint)]
        : [`Found no Bash calls in ${where}.`];
    lines.push(...skippedLines(skipped, paint));
    if (unreadable > 0) lines.push(paint("dim", `Could not open ${counted(unreadable, "file")}.`));
    print(lines.join("\n"));
    return 0;
  },
};
