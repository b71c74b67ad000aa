// `may-i dashboard`: serves the report live, with the undo history, the policy in force and a box that judges a command.
//
// history.ts follows the log and keeps a short row for each decision. The page holds a request open until there are
// new rows, and asks for a whole decision only when its row is opened. server.ts admits only that page.
//
// The invariant: nothing that the page can ask changes anything, and the token is never written to disk.
//
// Example: a hook logs a prompt for `git push`; within a quarter of a second the page lists it as waiting, with the
// line `/may-i allow git push` to copy.

import { openEngine } from "../../system/engine.ts";
import { logFile } from "../../system/log/write.ts";
import { NO_BROWSER, OPEN_DETAILS, openInBrowser } from "../common/browser.ts";
import { counted } from "../common/figures.ts";
import { type Arguments, type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { type Started, startDetached } from "./detached.ts";
import { History } from "./history.ts";
import { dashboardPage } from "./page.ts";
import { queriesOver } from "./queries.ts";
import { serveDashboard } from "./server.ts";

const SLASH_IDLE_MINUTES = 15;
/** A timer cannot be set much further ahead. */
const MAX_IDLE_MINUTES = 30_000;

function idleMinutes(args: Arguments): number | undefined {
  const text = args.values("idle").at(-1);
  if (text === undefined) return undefined;
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0 && Number(text) <= MAX_IDLE_MINUTES) return Number(text);
  throw new UsageError(`--idle takes a number of minutes, above 0 and up to ${MAX_IDLE_MINUTES}`);
}

function announce(started: Started, minutes: number | undefined, isOneTime: boolean, context: CliContext): void {
  const { json, paint, print } = context;
  const caution = isOneTime
    ? "That address works once."
    : "Anyone on this machine who has that address can read your log.";
  const end = minutes
    ? `The dashboard ends ${counted(minutes, "minute")} after you close its page.`
    : "Ctrl-C ends the dashboard.";
  const lines = [
    `The dashboard is at ${paint("cyan", started.url)}`,
    `${caution} ${end}`,
    ...(started.opened === false ? [NO_BROWSER] : []),
  ];
  print(json ? JSON.stringify(started) : lines.join("\n"));
}

export const dashboardCommand: Subcommand = {
  usage: "[--open] [--idle MINUTES] [--one-time]",
  summary: "Watch your agents' calls live in a browser",
  options: ["open", "idle=", "one-time"],
  details: {
    ...OPEN_DETAILS,
    "--idle MINUTES": "End once its page has been closed for this long",
    "--one-time": "Print an address that works only once",
  },

  async run(args, context) {
    if (args.operands.length > 0) throw new UsageError("dashboard takes no operand");
    const { env, cwd, config, slash } = context;
    const minutes = idleMinutes(args);
    if (slash) {
      // The host keeps what is printed in the transcript, which an agent can read.
      const idle = minutes ?? SLASH_IDLE_MINUTES;
      announce(
        await startDetached([`--idle=${idle}`, "--one-time", ...(args.has("open") ? ["--open"] : [])], context),
        idle,
        true,
        context,
      );
      return 0;
    }
    const history = new History(env, logFile(env, openEngine({ env, cwd, config }).settings.audit));
    const queries = queriesOver(history, context);
    const { url, ended, oneTimeUrl } = await serveDashboard({
      page: dashboardPage(),
      queries,
      idle: minutes && minutes * 60_000,
    });
    const opened = args.has("open") ? openInBrowser(oneTimeUrl(), context) : undefined;
    announce(
      { url: args.has("one-time") ? oneTimeUrl() : url, pid: process.pid, opened },
      minutes,
      args.has("one-time"),
      context,
    );
    // The log is read while the browser starts. The page's first request would meet the same error, and show it.
    history.update().catch(() => {});
    await ended;
    return 0;
  },
};
