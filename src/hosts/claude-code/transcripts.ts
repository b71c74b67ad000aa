// Finds Claude Code's transcripts, and streams the Bash calls out of them.

import { closeSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { type Environment, homeOf } from "../../system/io/locations.ts";
import { openToRead } from "../../system/log/journal.ts";
import { linesForward, parseLine } from "../../system/log/lines.ts";

export interface Transcript {
  readonly path: string;
  readonly size: number;
}

export interface PastCall {
  readonly command: string;
  readonly cwd?: string;
  /** Where the session began. */
  readonly start?: string;
  /** The permission mode that was last recorded. */
  readonly mode?: string;
  /** In milliseconds since 1970. */
  readonly time?: number;
}

export function transcriptsFolder(env: Environment): string | undefined {
  const home = homeOf(env);
  const folder = env.CLAUDE_CONFIG_DIR || (home && join(home, ".claude"));
  return folder && join(folder, "projects");
}

/** The file itself, or the `.jsonl` files under a folder. Throws if the path cannot be read. */
export function findTranscripts(given: string): Transcript[] {
  const path = realpathSync(given);
  const stats = statSync(path);
  if (!stats.isDirectory()) return [{ path, size: stats.size }];
  // Links are not followed, so there is no loop. Sessions come before the folders that hold their subagents.
  const entries = readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  const files = entries.filter((entry) => entry.isFile() && entry.name.endsWith(".jsonl"));
  return [...files, ...entries.filter((entry) => entry.isDirectory())].flatMap(({ name }) => {
    try {
      return findTranscripts(join(path, name));
    } catch {
      return [];
    }
  });
}

const maybe = v.fallback(v.optional(v.string()), undefined);
const LINE = v.object({
  sessionId: maybe,
  cwd: maybe,
  timestamp: maybe,
  permissionMode: maybe,
  message: v.fallback(v.object({ content: v.array(v.unknown()) }), { content: [] }),
});
const LEAVES_PLAN = v.object({ type: v.literal("tool_use"), name: v.literal("ExitPlanMode") });
const BASH_CALL = v.object({
  type: v.literal("tool_use"),
  name: v.literal("Bash"),
  id: v.optional(v.string()),
  input: v.object({ command: v.string() }),
});

/** Most bytes are tool output, and such lines are only checked for being whole. */
const matters = (line: Buffer): boolean => line.includes('"tool_use"') || line.includes('"permissionMode"');

const looksWhole = (line: Buffer): boolean => line[0] === 0x7b && line.subarray(-2).includes("}");

export class TranscriptReader {
  bytes = 0;
  /** Lines that are not JSON objects. */
  skipped = 0;
  unreadable = 0;
  /** A resumed or forked session repeats its history in a new file. */
  private readonly seen = new Set<string>();
  /** By session, since a subagent's transcript records no mode of its own. */
  private readonly modes = new Map<string, string>();

  constructor(private readonly onProgress: () => void = () => {}) {}

  *calls({ path }: Transcript): Generator<PastCall> {
    const opened = openToRead(path);
    if (!opened) {
      this.unreadable++;
      return;
    }
    try {
      yield* this.callsIn(path, opened.fd);
    } finally {
      closeSync(opened.fd);
    }
  }

  private *callsIn(path: string, fd: number): Generator<PastCall> {
    const before = this.bytes;
    let start: string | undefined;
    for (const { bytes, end } of linesForward(fd)) {
      this.bytes = before + end;
      this.onProgress();
      if (start !== undefined && !matters(bytes) && looksWhole(bytes)) continue;
      // This also drops a byte order mark.
      const text = bytes.toString().trim();
      if (text === "") continue;
      const { success, output: line } = v.safeParse(LINE, parseLine(text));
      if (!success) {
        this.skipped++;
        continue;
      }
      start ??= line.cwd;
      const session = line.sessionId ?? path;
      if (line.permissionMode) this.modes.set(session, line.permissionMode);
      for (const block of line.message.content) {
        // The mode that follows a plan is not recorded until the user's next message.
        if (v.is(LEAVES_PLAN, block)) this.modes.set(session, "default");
        if (!v.is(BASH_CALL, block) || this.isRepeat(block.id)) continue;
        const time = Date.parse(line.timestamp ?? "") || undefined;
        yield { command: block.input.command, cwd: line.cwd, start, mode: this.modes.get(session), time };
      }
    }
  }

  private isRepeat(id: string | undefined): boolean {
    return id !== undefined && this.seen.size === this.seen.add(id).size;
  }
}
