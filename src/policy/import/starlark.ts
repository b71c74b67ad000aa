// Reads the part of Starlark that rule files use: calls and assignments whose values are strings, lists and names.

import { lineOf } from "../syntax/problem.ts";
import { ImportError, NOT_UTF8, UNDECODED } from "./outcome.ts";

export type StarlarkValue = string | readonly StarlarkValue[];

/** `text` is the statement's start. An unread one computes something, as a loop or a function does. */
export type StarlarkStatement = { readonly line: number; readonly text: string } & (
  | {
      readonly kind: "call";
      readonly name: string;
      readonly positional: readonly StarlarkValue[];
      readonly named: ReadonlyMap<string, StarlarkValue>;
    }
  | { readonly kind: "unread" }
);

const TOKEN =
  /#.*|\\\n|[ \t]+|r?(?:"""(?:\\[\s\S]|[^\\])*?"""|'''(?:\\[\s\S]|[^\\])*?'''|"(?:\\[\s\S]|[^"\\\n])*"|'(?:\\[\s\S]|[^'\\\n])*')|\w+|[\s\S]/g;
const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  t: "\t",
  r: "\r",
  "\n": "",
  "\\": "\\",
  '"': '"',
  "'": "'",
};

class NotLiteral extends Error {}

/** Returns every statement but the assignments that it understood. Throws an ImportError if the text is not Starlark. */
export function readStarlark(source: string): StarlarkStatement[] {
  const names = new Map<string, StarlarkValue>();
  return statementsIn(source.replace(/\r\n?/g, "\n")).flatMap(({ tokens, line }): StarlarkStatement | [] => {
    const start = { line, text: tokens.slice(0, 12).join(" ") };
    try {
      const call = new Parser(tokens, names).statement();
      return call ? { ...start, kind: "call", ...call } : [];
    } catch (error) {
      if (!(error instanceof NotLiteral)) throw error;
      // It may have changed any list that it names.
      for (const token of tokens) names.delete(token);
      return { ...start, kind: "unread" };
    }
  });
}

/** A statement ends at a line end outside brackets. An indented block stays with the statement that opens it. */
function statementsIn(text: string): { tokens: string[]; line: number }[] {
  const source = { file: "", text };
  const statements: { tokens: string[]; line: number }[] = [];
  const open: number[] = [];
  const refuse = (start: number, what: string): never => {
    throw new ImportError(`line ${lineOf({ source, start })} has ${what}`);
  };
  let starts = true;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === "\n" || token === ";") starts ||= open.length === 0;
    if (/^([#\s;]|\\\n)/.test(token) && !/^[^\0-\x7f]/.test(token)) continue;
    if (UNDECODED.test(token) && token.length === 1) throw new ImportError(NOT_UTF8);
    if (/^([^ -~]|[`$?])$/.test(token)) {
      const code = token.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
      refuse(index, `a stray character (U+${code}); use straight quotes and ordinary spaces`);
    }
    if (token === '"' || token === "'") refuse(index, "a string that never ends");
    if ("([{".includes(token)) open.push(index);
    if (")]}".includes(token) && open.pop() === undefined) refuse(index, `a ${token} that closes nothing`);
    const last = statements.at(-1);
    const inBlock = /^(def|for|if|elif|else)$/.test(last?.tokens[0] ?? "") && text[index - 1] !== "\n";
    if (last && (!starts || inBlock)) last.tokens.push(token);
    else statements.push({ tokens: [token], line: lineOf({ source, start: index }) });
    starts = false;
  }
  if (open[0] !== undefined) refuse(open[0], "a bracket that is never closed");
  return statements;
}

function stringOf(token: string): string {
  const [, raw, , body = ""] = /^(r?)("""|'''|"|')(.*)\2$/s.exec(token) ?? [];
  if (raw) return body;
  return body.replace(/\\(x[\da-f]{2}|u[\da-f]{4}|[\s\S])/gi, (written, code: string) => {
    if (code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
    if (/[0-7abfvU]/.test(code)) throw new NotLiteral();
    return ESCAPES[code] ?? written;
  });
}

const MAX_DEPTH = 8;
const MAX_LENGTH = 100_000;

class Parser {
  private at = 0;
  private readonly tokens: readonly string[];
  private readonly names: Map<string, StarlarkValue>;

  constructor(tokens: readonly string[], names: Map<string, StarlarkValue>) {
    this.tokens = tokens;
    this.names = names;
  }

  /** Returns a call. An assignment is recorded, and a bare string is a comment. */
  statement(): { name: string; positional: StarlarkValue[]; named: Map<string, StarlarkValue> } | undefined {
    const [name = "", second] = this.tokens;
    if (second === undefined && /["']$/.test(name)) return undefined;
    this.at = 2;
    if (second === "=") {
      this.names.set(name, this.last(this.sum(0)));
      return undefined;
    }
    if (second !== "(") throw new NotLiteral();
    const call = { name, positional: [] as StarlarkValue[], named: new Map<string, StarlarkValue>() };
    this.items(")", () => {
      const key = this.tokens[this.at + 1] === "=" ? this.tokens[this.at] : undefined;
      if (key) this.at += 2;
      if (key) call.named.set(key, this.sum(0));
      else call.positional.push(this.sum(0));
    });
    return this.last(call);
  }

  private last<T>(result: T): T {
    if (this.at < this.tokens.length) throw new NotLiteral();
    return result;
  }

  private take(token: string): boolean {
    if (this.tokens[this.at] !== token) return false;
    this.at++;
    return true;
  }

  private items(closer: string, read: () => void): void {
    while (!this.take(closer)) {
      read();
      if (!this.take(",") && this.tokens[this.at] !== closer) throw new NotLiteral();
    }
  }

  private sum(depth: number): StarlarkValue {
    let total = this.value(depth);
    while (this.take("+")) {
      const next = this.value(depth);
      if (typeof total !== typeof next || total.length + next.length > MAX_LENGTH) throw new NotLiteral();
      total = typeof total === "string" ? total + next : total.concat(next);
    }
    return total;
  }

  private value(depth: number): StarlarkValue {
    const token = this.tokens[this.at++] ?? "";
    if (/["']$/.test(token)) return stringOf(token);
    if (token === "[" && depth < MAX_DEPTH) {
      const list: StarlarkValue[] = [];
      this.items("]", () => list.push(this.sum(depth + 1)));
      return list;
    }
    const known = this.names.get(token);
    if (known === undefined) throw new NotLiteral();
    return known;
  }
}
