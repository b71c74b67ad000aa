// Grants that end: the time that `--for` gives, and clearing out those that are past it.

import { grantsIn, hasExpired, withoutGrants } from "../../grants/file.ts";
import type { Source } from "../../policy/syntax/nodes.ts";
import { type Arguments, UsageError } from "../common/subcommand.ts";

const SECONDS = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };
const MAX_SECONDS = 366 * SECONDS.d;

/** When a grant made now ends, as an ISO time. Undefined without `--for`. */
export function untilIn(args: Arguments): string | undefined {
  const text = args.values("for").at(-1);
  if (text === undefined) return undefined;
  const parts = /^(\d+[smhdw])+$/.test(text) ? [...text.matchAll(/(\d+)(\w)/g)] : [];
  const seconds = parts.reduce(
    (sum, [, count, unit]) => sum + Number(count) * SECONDS[unit as keyof typeof SECONDS],
    0,
  );
  if (seconds === 0 || seconds > MAX_SECONDS)
    throw new UsageError("--for takes a length of time up to a year, such as 30m, 2h, 1h30m or 7d");
  return new Date(Date.now() + 1000 * seconds).toISOString().replace(/\.\d+/, "");
}

/** The file without the grants that have ended. */
export function pruned<T extends Source>(source: T): T {
  const ended = grantsIn(source).filter((grant) => hasExpired(grant, Date.now()));
  return ended.length > 0 ? { ...source, text: withoutGrants(source, ended) } : source;
}
