// `may-i undo --diff`: what each file would gain and lose. A file that the policy keeps from being read is only named.

import { attempt } from "../../base/memo.ts";
import { redact } from "../../base/secrets/redact.ts";
import { stops } from "../../judge/model/verdict.ts";
import type { Engine } from "../../system/engine.ts";
import { readContent } from "../../system/undo/files.ts";
import { type FileAction, savedContent } from "../../system/undo/restore/files.ts";
import type { UndoPlan } from "../../system/undo/restore/index.ts";
import { unifiedDiff } from "../common/diff.ts";
import type { CliContext } from "../common/subcommand.ts";
import { pathIn } from "./render.ts";

const MAX_BYTES = 512 * 1024;

export interface FileDiff {
  readonly file: string;
  /** Absent where `hidden` says why. */
  readonly diff?: string;
  readonly hidden?: "secret" | "binary" | "large";
}

function diffOf(
  plan: UndoPlan,
  { name: file, change, now }: FileAction,
  engine: Engine,
  context: CliContext,
): FileDiff {
  const verdict = engine.judge({
    tool: "Read",
    input: { file_path: file },
    files: [{ path: file, access: "read" }],
    cwd: plan.call.project,
  });
  if (stops(verdict) || file.includes("/.git/")) return { file, hidden: "secret" };
  const current =
    now.kind === "link" ? Buffer.from(now.target) : now.kind === "file" && attempt(() => readContent(file));
  const versions = [current, savedContent(plan.sources, file, change.before)].map((bytes) => bytes || Buffer.alloc(0));
  if (now.kind === "skipped" || versions.some(({ length }) => length > MAX_BYTES)) return { file, hidden: "large" };
  if (versions.some((bytes) => bytes.includes(0))) return { file, hidden: "binary" };
  const [from = "", to = ""] = versions.map((bytes) => redact(bytes.toString()));
  const name = pathIn(plan.call, file, context);
  return { file, diff: unifiedDiff([now.kind === "missing" ? "/dev/null" : name, name], from, to, context.paint) };
}

/** From each file as it is now to the file as the undo would leave it. */
export const diffsOf = (plan: UndoPlan, engine: Engine, context: CliContext): FileDiff[] =>
  plan.files
    .filter(({ kind, result }) => kind === "file" && (result === "restored" || result === "changed-since"))
    .map((file) => diffOf(plan, file, engine, context));
