// Decisions that wait to be sent to an `(otlp …)` or `(webhook …)` destination.
//
// A call only writes one small file, and starts a sender if none is running. Each destination has a folder in
// `export/`, with a file for each record and `state.json`. No URL is stored, since a webhook's is a secret.

import { lstatSync, mkdirSync, readdirSync, renameSync, unlinkSync, utimesSync, writeFileSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import type { Destination } from "../../policy/settings.ts";
import { fileNameFor } from "../install/cache.ts";
import { type Environment, stateFolder } from "../io/locations.ts";
import { readBounded } from "../io/read.ts";
import type { DecisionRecord } from "../log/record.ts";

/** A sender that has given no sign of life for this long is taken to be dead. */
const SILENCE_MS = 30_000;

/** How sending has gone. Times are in milliseconds since 1970. */
export interface SendingState {
  readonly v: 1;
  /** Nothing is sent before this. */
  readonly retryAt?: number;
  /** Failed tries since the last success. */
  readonly tries?: number;
  readonly failure?: { readonly time: number; readonly message: string };
  readonly sentAt?: number;
  /** Records that were refused, or waited too long. */
  readonly dropped?: number;
}

export class Queue {
  private readonly folder: string;

  constructor(state: string, { kind, url }: Destination) {
    this.folder = `${state}/export/${kind}-${fileNameFor(url)}`;
  }

  private write(name: string, value: unknown): void {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const draft = `${this.folder}/${name}.${process.pid}.tmp`;
    writeFileSync(draft, JSON.stringify(value), { mode: 0o600 });
    renameSync(draft, `${this.folder}/${name}`);
  }

  private read<T extends { readonly v: 1 }>(name: string): T | undefined {
    const value = attempt(() => JSON.parse(readBounded(`${this.folder}/${name}`, 1024 * 1024).toString()));
    return value?.v === 1 ? value : undefined;
  }

  /** Throws if it cannot. */
  add(record: DecisionRecord): void {
    this.write(`${Date.parse(record.time)}-${Math.random().toString(36).slice(2)}.json`, record);
  }

  /** Oldest first. Each starts with its time. */
  names(): string[] {
    return (attempt(() => readdirSync(this.folder)) ?? []).filter((name) => /^\d+-\w+\.json$/.test(name)).sort();
  }

  /** Undefined if it is damaged. */
  record(name: string): DecisionRecord | undefined {
    const record = this.read<DecisionRecord>(name);
    return typeof record?.command === "string" && typeof record.verdict?.reason === "string" ? record : undefined;
  }

  /** Throws if one stays, which would be sent again and again. */
  remove(names: readonly string[]): void {
    for (const name of names) unlinkSync(`${this.folder}/${name}`);
  }

  state(): SendingState {
    return this.read<SendingState>("state.json") ?? { v: 1 };
  }

  update(change: Omit<SendingState, "v">): void {
    this.write("state.json", { ...this.state(), ...change });
  }
}

/** Undefined without a state folder. */
export function queueOf(env: Environment, destination: Destination): Queue | undefined {
  const state = stateFolder(env);
  return state ? new Queue(state, destination) : undefined;
}

const claimFile = (env: Environment): string => `${stateFolder(env)}/export/sender`;

/** Whether this process may now send, or start a sender. Only one may at a time. */
export function claimSending(env: Environment): boolean {
  const file = claimFile(env);
  const claim = attempt(() => lstatSync(file, { throwIfNoEntry: false }));
  if (claim && Math.abs(Date.now() - claim.mtimeMs) < SILENCE_MS) return false;
  if (claim) releaseSending(env);
  return attempt(() => writeFileSync(file, "", { flag: "wx", mode: 0o600 }) ?? true) ?? false;
}

/** Shows that the sender is alive. False if its claim is gone, and it should end. */
export const renewSending = (env: Environment): boolean =>
  attempt(() => utimesSync(claimFile(env), new Date(), new Date()) ?? true) ?? false;

export const releaseSending = (env: Environment): void => void attempt(() => unlinkSync(claimFile(env)));
