// `may-i export`: sends the decisions that wait for `(otlp …)` and `(webhook …)`, and tells how that has gone.

import { attempt } from "../../base/memo.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Destination } from "../../policy/settings.ts";
import { claimSending, queueOf } from "../../system/export/queue.ts";
import { sendQueued } from "../../system/export/sender.ts";
import type { Environment } from "../../system/io/locations.ts";
import { counted, localTime } from "../common/figures.ts";
import { type Subcommand, UsageError } from "../common/subcommand.ts";
import { type Diagnosis, ok, warning } from "../doctor/finding.ts";
import { here } from "../grants/subject.ts";

/** How sending to the destination has gone. Only its host is named, since a webhook's path is a secret. */
export function exportFinding(env: Environment, destination: Destination): Diagnosis {
  const queue = queueOf(env, destination);
  const name = `The ${destination.kind === "otlp" ? "collector" : "webhook"} at ${oneLine(attempt(() => new URL(destination.url).host) ?? "an invalid URL", 80)}`;
  const { failure, sentAt = 0, dropped = 0, retryAt = 0 } = queue?.state() ?? {};
  const waiting = queue?.names().length ?? 0;
  const counts = [
    waiting > 0 && `${counted(waiting, "decision")} waiting`,
    dropped > 0 && `${dropped} lost so far`,
  ].filter(Boolean);
  const tail = counts.length > 0 ? ` (${counts.join(", ")})` : "";
  const minute = (time: number): string => localTime(time).slice(0, 16);
  if (!failure) return ok("export", `${name} has not failed${tail}`);
  const account = `failed at ${minute(failure.time)}: ${oneLine(failure.message, 300)}${tail}`;
  if (sentAt > failure.time) return ok("export", `${name} works again. It last ${account}`);
  const next = retryAt > Date.now() ? `It is tried again after ${minute(retryAt)}` : "may-i export tries again";
  return warning("export", `${name} ${account}`, `Check the server, and the URL in your policy. ${next}`);
}

export const exportCommand: Subcommand = {
  usage: "",
  summary: "Send the decisions that wait for a collector or webhook",
  options: ["background"],
  details: { "--background": "As a hook starts it: keep sending until the queues are empty" },
  async run(args, context) {
    const { env, json, print } = context;
    if (args.operands.length > 0) throw new UsageError("export takes no operand");
    const { destinations = [] } = here(context).engine.settings;
    const isBackground = args.has("background");
    if (isBackground || claimSending(env)) await sendQueued(env, destinations, isBackground);
    const findings = destinations.map((destination) => exportFinding(env, destination));
    const none = 'Your policy has no (otlp "URL") or (webhook "URL"), so nothing is exported.';
    print(json ? JSON.stringify({ findings }) : findings.map(({ message }) => message).join("\n") || none);
    return findings.every(({ status }) => status === "ok") ? 0 : 1;
  },
};
