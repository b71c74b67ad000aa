// Reads stdin as it arrives.

import { fstatSync } from "node:fs";
import { attempt } from "../../base/memo.ts";

export interface Lines {
  /** One that is too long is undefined. */
  readonly lines: readonly (string | undefined)[];
  /** Nothing more has arrived so far. */
  readonly isCaughtUp: boolean;
}

/** The lines that each piece of input completes. */
export async function* inputLines(longest: number): AsyncGenerator<Lines> {
  let held: string | undefined = "";
  const extended = (text: string): string | undefined =>
    held === undefined || held.length + text.length > longest ? undefined : held + text;
  for await (const piece of process.stdin.setEncoding("utf8") as AsyncIterable<string>) {
    const [first = "", ...rest] = piece.split("\n");
    const line = extended(first);
    held = rest.pop() ?? line;
    if (piece.length > first.length) yield { lines: [line, ...rest], isCaughtUp: held === "" };
  }
  if (held !== "") yield { lines: [held], isCaughtUp: true };
}

/** Stops reading once it has more than `most` characters. */
export async function inputText(most: number): Promise<string> {
  let text = "";
  for await (const piece of process.stdin.setEncoding("utf8") as AsyncIterable<string>) {
    text += piece;
    if (text.length > most) break;
  }
  return text;
}

/** How long a socket may stay silent before it is taken for no input. */
const SOCKET_WAIT_MS = 200;

/** Whether stdin is a file or a pipe. Programs that start others hand them a socket, and may never write or close it. */
export async function hasInput(): Promise<boolean> {
  const stats = attempt(() => fstatSync(0));
  if (!stats?.isSocket()) return !!stats && (stats.isFile() || stats.isFIFO());
  const isReadable = await new Promise<boolean>((done) => {
    process.stdin.once("readable", () => done(true)).once("end", () => done(false));
    setTimeout(done, SOCKET_WAIT_MS, false).unref();
  });
  if (!isReadable) process.stdin.destroy();
  return isReadable;
}

/** Stops reading once it has more than `most` bytes. */
export async function inputBytes(most: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of process.stdin as AsyncIterable<Buffer>) {
    pieces.push(piece);
    size += piece.length;
    if (size > most) break;
  }
  return Buffer.concat(pieces);
}
