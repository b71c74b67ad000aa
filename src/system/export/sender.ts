// Sends what waits in the queues.

import { attempt } from "../../base/memo.ts";
import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Destination } from "../../policy/settings.ts";
import type { Environment } from "../io/locations.ts";
import { DAY } from "../log/journal.ts";
import { BODY_FORMATS } from "./bodies.ts";
import { claimSending, type Queue, queueOf, releaseSending, renewSending } from "./queue.ts";

const TIMEOUT_MS = 10_000;
const MAX_WAITING = 10_000;
const KEEP_MS = 7 * DAY;
/** A sender stays this long for more records, and for a retry at most this long. A later decision starts the next. */
const IDLE_MS = 2000;
const MAX_WAIT_MS = 60_000;
const MAX_BACKOFF_MS = 600_000;

type Answer =
  | { readonly kind: "taken" }
  | { readonly kind: "refused"; readonly message: string; readonly count?: number }
  | { readonly kind: "later"; readonly message: string; readonly afterMs?: number };

/** Retry-After is a number of seconds or a date. */
function delayIn(header: string | null): number | undefined {
  const ms = /^\s*\d+\s*$/.test(header ?? "") ? Number(header) * 1000 : Date.parse(header ?? "") - Date.now();
  return Number.isNaN(ms) ? undefined : Math.min(Math.max(ms, 1000), DAY);
}

function addressOf({ kind, url }: Destination): URL {
  const address = new URL(url);
  if (kind === "otlp" && address.pathname === "/") address.pathname = "/v1/logs";
  return address;
}

async function post(destination: Destination, body: object): Promise<Answer> {
  try {
    const response = await fetch(addressOf(destination), {
      method: "POST",
      headers: { "content-type": "application/json", ...Object.fromEntries(destination.headers) },
      body: JSON.stringify(body),
      // Another server must not get the records or the headers.
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const { status, headers } = response;
    const text = await response.text().catch(() => "");
    const { rejectedLogRecords = 0, errorMessage = "" } = attempt(() => JSON.parse(text).partialSuccess) ?? {};
    const count = Number(rejectedLogRecords);
    if (response.ok)
      return count > 0
        ? { kind: "refused", count, message: `it rejected ${count}: ${errorMessage}` }
        : { kind: "taken" };
    const message = `it answered ${status}${text.trim() && `: ${text}`}`;
    const mayPass = status === 408 || status === 429 || status >= 500;
    return mayPass
      ? { kind: "later", message, afterMs: delayIn(headers.get("retry-after")) }
      : { kind: "refused", message };
  } catch (error) {
    // The error's own message may quote the URL.
    const { name, code, cause } = error as Error & { code?: string; cause?: { code?: string } };
    return {
      kind: "later",
      message:
        name === "TimeoutError"
          ? "it did not answer in time"
          : `it could not be reached (${cause?.code ?? code ?? name})`,
    };
  }
}

/** Sends the oldest batch, if it is due. Returns when the queue next needs attention, or undefined if it is empty. */
async function sendBatch(destination: Destination, queue: Queue): Promise<number | undefined> {
  const all = queue.names();
  const { retryAt = 0, tries = 0, dropped = 0 } = queue.state();
  if (all.length === 0) return undefined;
  if (retryAt > Date.now()) return retryAt;
  const stale = all.filter(
    (name, at) => at < all.length - MAX_WAITING || Number.parseInt(name, 10) < Date.now() - KEEP_MS,
  );
  const { batch, body } = BODY_FORMATS[destination.kind];
  const names = stale.length > 0 ? stale : all.slice(0, batch);
  const records = stale.length > 0 ? [] : names.flatMap((name) => queue.record(name) ?? []);
  if (records.length === 0) {
    queue.remove(names);
    queue.update({ dropped: dropped + names.length });
    return 0;
  }

  const answer = await post(destination, body(records));
  const time = Date.now();
  const failure =
    answer.kind === "taken" ? undefined : { time, message: oneLine(redact(answer.message.slice(0, 2000)), 300) };
  if (answer.kind === "later") {
    const next = time + (answer.afterMs ?? Math.min(1000 * 2 ** tries, MAX_BACKOFF_MS));
    queue.update({ retryAt: next, tries: tries + 1, failure });
    return next;
  }
  queue.remove(names);
  const outcome =
    answer.kind === "taken" ? { sentAt: time } : { failure, dropped: dropped + (answer.count ?? records.length) };
  queue.update({ retryAt: 0, tries: 0, ...outcome });
  return 0;
}

/** Sends all that is due, and with `waits` also what falls due soon. The caller has claimed the right to send. */
export async function sendQueued(
  env: Environment,
  destinations: readonly Destination[],
  waits: boolean,
): Promise<void> {
  const queues = destinations.flatMap((destination) => {
    const queue = queueOf(env, destination);
    return queue ? { destination, queue } : [];
  });
  try {
    for (let busyAt = Date.now(); renewSending(env); ) {
      const times = await Promise.all(queues.map(({ destination, queue }) => sendBatch(destination, queue)));
      const wait = Math.min(...times.map((time) => time ?? Infinity)) - Date.now();
      if (wait < MAX_WAIT_MS) busyAt = Date.now();
      if (wait <= 0) continue;
      if (!waits || Date.now() - busyAt > IDLE_MS) break;
      await new Promise((resume) => setTimeout(resume, Math.min(wait, 250)));
    }
  } finally {
    releaseSending(env);
  }
  // A call that queued a record just now saw this sender's claim, and started no other.
  const isDue = ({ queue }: { queue: Queue }): boolean =>
    queue.names().length > 0 && (queue.state().retryAt ?? 0) <= Date.now();
  if (queues.some(isDue) && claimSending(env)) await sendQueued(env, destinations, waits);
}
