// The dashboard's HTTP server: loopback only, behind a random token, and closed to other sites' pages.

import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { LIMITS } from "../../base/limits.ts";
import { UsageError } from "../common/subcommand.ts";
import { inertJson } from "../report/data.ts";
import type { Page } from "../report/page.ts";

const HOST = "127.0.0.1";
/** The guard `self-protection` knows the address by this. */
const PREFIX = "may-i-dashboard";
/** JSON may take six characters to spell one. */
const MAX_BODY = 6 * LIMITS["command size"];
const WRONG_ADDRESS =
  "This address is incomplete, or worked only once. `/may-i dashboard`, or `may-i dashboard` in a terminal, gives a new one.";

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** Answers the JSON that the page posted. The signal aborts if the page stops waiting. */
export type Query = (input: unknown, signal: AbortSignal) => unknown;

export interface Site {
  readonly page: Page;
  readonly queries: Readonly<Record<string, Query>>;
  /** The server ends once no page has been open for this many milliseconds. */
  readonly idle?: number;
}

export interface Serving {
  readonly url: string;
  readonly ended: Promise<void>;
  /** A new address that leads to `url` once, for where others may read it later: arguments, or a transcript. */
  oneTimeUrl(): string;
}

const newSecret = (): string => randomBytes(16).toString("hex");

function isSame(given: string, secret: string): boolean {
  const bytes = Buffer.from(given);
  return bytes.length === secret.length && timingSafeEqual(bytes, Buffer.from(secret));
}

function send(response: ServerResponse, status: number, body: string, headers: Record<string, string> = {}): void {
  response.writeHead(status, { ...HEADERS, "Content-Type": "text/plain; charset=utf-8", ...headers }).end(body);
}

/** Another site's page sends its own Origin, or, having pointed its name at this machine, its own Host. */
function isFromOwnPage({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const isOwnHost = [HOST, "localhost"].some((name) => host === `${name}:${socket.localPort}`);
  return isOwnHost && (origin === undefined || origin === `http://${host}`);
}

async function inputOf(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= MAX_BODY) chunks.push(chunk);
  }
  if (size > MAX_BODY) throw new UsageError("the request is too long");
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new UsageError("the request is not JSON");
  }
}

async function answer(query: Query, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const gone = new AbortController();
  response.on("close", () => gone.abort());
  try {
    const result = await query(await inputOf(request), gone.signal);
    send(response, 200, inertJson(result), { "Content-Type": "application/json" });
  } catch (error) {
    send(response, error instanceof UsageError ? 400 : 500, error instanceof Error ? error.message : String(error));
  }
}

/** Calls `end` after `idle` milliseconds without a request. `track` is told of each. */
function idleTimer(idle: number | undefined, end: () => void): { track(response: ServerResponse): void } {
  let open = 0;
  const start = () => (idle === undefined ? undefined : setTimeout(end, idle));
  let timer = start();
  return {
    track(response) {
      clearTimeout(timer);
      open++;
      response.on("close", () => {
        if (--open === 0) timer = start();
      });
    },
  };
}

/** Resolves once it is listening, on a port that the system chose. */
export async function serveDashboard({ page, queries, idle }: Site): Promise<Serving> {
  // Loaded here, because no other subcommand needs it.
  const server = (require("node:http") as typeof import("node:http")).createServer();
  await new Promise<void>((resolve, reject) => server.on("error", reject).listen(0, HOST, resolve));
  const token = newSecret();
  const tickets = new Set<string>();
  const ended = new Promise<void>((resolve) => server.on("close", resolve));
  const visits = idleTimer(idle, () => server.close());

  server.on("request", (request, response) => {
    const [, prefix, secret = "", name = ""] = (request.url ?? "").split("?")[0]?.split("/") ?? [];
    if (!isFromOwnPage(request)) return send(response, 403, "This answers only its own page.");
    const ticket = prefix === PREFIX ? [...tickets].find((own) => isSame(secret, own)) : undefined;
    if (ticket && tickets.delete(ticket)) return send(response, 303, "", { Location: `/${PREFIX}/${token}/` });
    if (prefix !== PREFIX || !isSame(secret, token)) return send(response, 403, WRONG_ADDRESS);
    visits.track(response);
    if (request.method === "GET" && name === "") {
      const policy = `${page.policy}; frame-ancestors 'none'`;
      return send(response, 200, page.html, {
        "Content-Type": "text/html; charset=utf-8",
        "Content-Security-Policy": policy,
      });
    }
    const query = request.method === "POST" && Object.hasOwn(queries, name) ? queries[name] : undefined;
    return query ? void answer(query, request, response) : send(response, 404, "There is no such page.");
  });

  const start = `http://${HOST}:${(server.address() as AddressInfo).port}/${PREFIX}`;
  function oneTimeUrl(): string {
    const ticket = newSecret();
    tickets.add(ticket);
    return `${start}/${ticket}/`;
  }
  return { url: `${start}/${token}/`, ended, oneTimeUrl };
}
