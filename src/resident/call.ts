// The file in which a launcher and the resident exchange one call; see `ask_resident` in bin/may-i.
//
// The launcher writes a line with its process id, and then these, each ended by a NUL: its folder, the output of
// `export -p`, each argument, and the event. The resident adds lines:
//
//   began TIME    before it does anything that a repeat must know of
//   out TEXT      a line of standard output
//   exit STATUS   the reply is whole. Without this line, the launcher starts a fresh process

import type { HookResult } from "../hosts/hook-call.ts";

export interface ResidentCall {
  readonly pid: number;
  readonly folder: string;
  readonly env: Record<string, string>;
  readonly args: readonly string[];
  readonly input: Buffer;
}

const ESCAPES: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

const unescaped = (code: string): string =>
  /^[0-7]/.test(code) ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code);

const DECLARATION = /(?:export|declare -x) ([^\s='"]+)(=?)/y;
const PIECE = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\$'((?:[^'\\]|\\.)*)'|\\(.)|([\w/.,:@%+=-]+)/sy;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function unquoted([, single, double, dollar, escaped, bare]: RegExpExecArray): string {
  if (double !== undefined) return double.replace(/\\([$`"\\])/g, "$1");
  if (dollar !== undefined) return dollar.replace(/\\([0-7]{1,3}|.)/gs, (_, code) => unescaped(code));
  return single ?? escaped ?? bare ?? "";
}

/** The variables in the output of `export -p` from dash, bash or busybox. Throws on anything else. */
export function parseExports(output: Buffer): Record<string, string> {
  // Byte by byte, since bash may spell the bytes of one character as several escapes.
  const text = output.toString("latin1");
  // bash 3.2 puts this byte before some control characters, where later shells mean the byte itself.
  if (text.includes("\x01\x01") || text.includes("\x01\x7f")) throw new Error("a variable is quoted in an unknown way");
  const entries: [string, string][] = [];
  for (let at = 0; at < text.length; at++) {
    const [declaration, name, equals] = matchAt(DECLARATION, text, at) ?? [];
    if (!declaration || !name) throw new Error("this shell lists its variables in an unknown way");
    at += declaration.length;
    let value = "";
    while (text[at] !== "\n") {
      const piece = matchAt(PIECE, text, at);
      if (!piece) throw new Error("this shell quotes its variables in an unknown way");
      value += unquoted(piece);
      at += piece[0].length;
    }
    if (equals) entries.push([name, /[\x80-\xff]/.test(value) ? Buffer.from(value, "latin1").toString() : value]);
  }
  return Object.fromEntries(entries);
}

/** Throws unless it is a whole call. */
export function parseCall(bytes: Buffer): ResidentCall {
  const fields: Buffer[] = [];
  const first = bytes.indexOf("\n");
  for (let at = first + 1; at < bytes.length; ) {
    const end = bytes.indexOf(0, at);
    if (end < 0) throw new Error("the call is cut short");
    fields.push(bytes.subarray(at, end));
    at = end + 1;
  }
  const [folder, exports, ...args] = fields;
  const input = args.pop();
  const pid = Number(bytes.toString("latin1", 0, first));
  if (!pid || !folder || !exports || !input) throw new Error("the call is cut short");
  return { pid, folder: folder.toString(), env: parseExports(exports), args: args.map(String), input };
}

export const beganLine = (time: number): string => `began ${time}\n`;

export function replyLines({ stdout, status }: HookResult): string {
  const lines = stdout === "" ? [] : stdout.replace(/\n$/, "").split("\n");
  return `${lines.map((line) => `out ${line}\n`).join("")}exit ${status}\n`;
}
