// Stop: one line for the user when the turn brought news. It never blocks, and never speaks to the agent.

import { attempt } from "../../base/memo.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { HookEvent, Reply } from "../../hosts/claude-code/event.ts";
import { DAY } from "../../system/log/journal.ts";
import { type Log, openLog } from "../../system/log/read.ts";
import type { LogEntry } from "../../system/log/record.ts";
import { lastTold, noteTold } from "../../system/state/announcements.ts";
import { suggestionsFrom } from "../grants/suggestions.ts";
import { lossNews } from "../undo/health.ts";

const APPROVALS = 3;
/** The newest approvals are looked at again, because the record that a call ran may come after the turn's end. */
const RECENT_APPROVALS = 5;

function blocks({ env, session }: HookEvent, entries: readonly LogEntry[]): string | undefined {
  const denied = entries.filter(({ verdict }) => verdict.decision === "deny");
  const topic = `blocks in ${session}`;
  const told = (denied.length > 0 && lastTold(env, topic)) || "";
  const [last, ...others] = denied.filter(({ time }) => time > told);
  if (!last) return undefined;
  noteTold(env, topic, last.time);
  const what = `\`${oneLine(last.verdict.part ?? last.command, 60)}\``;
  return `blocked ${others.length > 0 ? `${others.length + 1} calls, last ${what}` : what}. /may-i why explains.`;
}

function habit({ env, config, session }: HookEvent, entries: readonly LogEntry[], log: Log): string | undefined {
  const recent = entries.filter(({ approved }) => approved).slice(0, RECENT_APPROVALS);
  const topic = `approvals in ${session}`;
  if (!recent[0] || recent[0].time === lastTold(env, topic)) return undefined;
  noteTold(env, topic, recent[0].time);
  const { approved, allow } =
    suggestionsFrom(log.newestFirst(), { env, config, like: recent }).find(
      (each) => each.approved >= APPROVALS && !lastTold(env, each.allow),
    ) ?? {};
  if (!allow) return undefined;
  noteTold(env, allow, recent[0].time);
  return `you have approved the same prompt ${approved} times. To stop being asked: ${allow}`;
}

export function stop(event: HookEvent): Reply | undefined {
  const { env, engine, session } = event;
  if (!session) return undefined;
  // A failure here would be shown after every turn.
  const news = attempt(() => {
    const log = openLog(env, engine.settings.audit);
    const entries = [...log.newestFirst({ session, since: Date.now() - DAY })].filter((own) => own.session === session);
    return [blocks(event, entries), habit(event, entries, log)].filter(Boolean).join(" Also, ");
  });
  const all = [attempt(() => lossNews(env, session)), news].filter(Boolean).join(" Also, ");
  return all ? { systemMessage: `may-i: ${all}` } : undefined;
}
