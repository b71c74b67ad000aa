// The part of JavaScript that only computes, prints, and reads and writes named files.
// It rests on what can be reached: the runtime's objects are never values, and no property name is computed.

import { isKnown } from "../../base/text/holes.ts";
import { oneOf, TEMPLATE, type Tokens } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";
import { isFsFunction, NodeFiles } from "./files.ts";
import { mayEndValue } from "./tokenise.ts";

/** Lower-case globals of Node, Bun and Deno, where `-e` makes one of each built-in module; and risky keywords. */
const isReserved = oneOf(`global globalThis self window process console require module exports eval fetch navigator
  performance crypto localStorage sessionStorage caches location postMessage onmessage onerror addEventListener
  removeEventListener dispatchEvent reportError alert confirm prompt close gc structuredClone queueMicrotask setTimeout
  setInterval setImmediate assert async_hooks buffer child_process cluster constants dgram diagnostics_channel dns
  domain events ffi fs http http2 https inspector jsc net os perf_hooks punycode querystring quic readline repl sea
  sqlite stream string_decoder sys test timers tls trace_events tty undici util v8 vm wasi worker_threads ws zlib
  this with class import export super debugger yield using enum namespace declare as satisfies`);
const isPureGlobal = oneOf(`String Number Boolean BigInt Map Set Date RegExp Math JSON NaN Infinity URL
  URLSearchParams parseInt parseFloat isNaN isFinite encodeURIComponent decodeURIComponent encodeURI decodeURI atob
  btoa`);
const isPureCall = oneOf(`console.log console.error console.warn console.info console.table console.dir Object.keys
  Object.values Object.entries Object.fromEntries Object.hasOwn Array.isArray Array.from Buffer.from Buffer.concat
  Buffer.byteLength process.exit process.cwd process.stdout.write process.stderr.write`);
const isOpenFact = oneOf("argv version versions platform arch");
const isMethod = oneOf(`parse stringify map filter reduce forEach find findLast findIndex some every includes indexOf
  lastIndexOf slice splice concat join sort toSorted reverse flat flatMap push pop shift unshift at keys values entries
  get set has add split trim trimStart trimEnd replace replaceAll match matchAll test exec startsWith endsWith padStart
  padEnd repeat substring substr charAt charCodeAt toLowerCase toUpperCase localeCompare toString toFixed toISOString
  toLocaleString getTime now min max round floor ceil abs pow sqrt log hasOwnProperty isInteger isFile isDirectory
  search codePointAt toPrecision delete fill findLastIndex`);
const isKeywordBeforeParenthesis = oneOf("if for while switch catch function async await of");
const isPathFunction = oneOf("join resolve relative basename dirname extname");

/** Properties that lead to `Function`, a prototype or a caller's values. */
const escapes = (name: string): boolean => /^(?:__|(?:constructor|prototype|caller|callee|arguments)$)/.test(name);
const isPlainKey = (key: string | undefined): boolean =>
  key !== undefined && isKnown(key) && !key.includes("\\") && !escapes(key);

/** What the program does to files, or undefined if it lies outside the subset. */
export function proveNode(tokens: Tokens): CodeSummary | undefined {
  if (!tokens.sound) return;
  const files = new NodeFiles(tokens);
  // A name that is only ever reached into was bound by something else, such as a preloaded file.
  const mayBeBound = new Set(
    tokens.list
      .filter((_, at) => tokens.isName(at) && tokens.word(at - 1) !== "." && tokens.word(at + 1) !== ".")
      .map(({ text }) => text),
  );
  const declared = new Set(
    tokens.list.filter((_, at) => /^(?:const|let|var|function)$/.test(tokens.word(at - 1))).map(({ text }) => text),
  );

  const endsStatement = (at: number): boolean =>
    ["", ";", "}"].includes(tokens.word(at)) || (tokens.isName(at) && tokens.list[at]?.startsLine === true);
  const isModule = (at: number, name: string): boolean => [name, `node:${name}`].includes(tokens.string(at) ?? "");

  /** The module is never a value, because `fs` would follow a function that was put in place of one of its own. */
  const callsPath = (dot: number): boolean =>
    tokens.word(dot) === "." && isPathFunction(tokens.word(dot + 1)) && tokens.word(dot + 2) === "(";

  /** The last token of `const fs = require("fs")`, `import { readFileSync } from "fs"` and the like. */
  function binds(at: number, module: string, isMember: (name: string) => boolean): number | undefined {
    const end = tokens.end(at + 1);
    const isPicked = (item: number): boolean => isMember(tokens.word(item)) && /^[,}]$/.test(tokens.word(item + 1));
    if (tokens.word(at + 1) === "{" ? !tokens.items(at + 1).every(isPicked) : tokens.word(at + 1) !== module) return;
    if (tokens.word(at) === "import")
      return tokens.word(end + 1) === "from" && isModule(end + 2, module) ? end + 2 : undefined;
    const requires = tokens.follows(end + 1, "=", "require", "(", "<string>", ")") && isModule(end + 4, module);
    return requires && (endsStatement(end + 6) || tokens.word(end + 6) === ",") ? end + 5 : undefined;
  }

  /** `process.stdin.on(…)` returns the stream, so it must be a statement of its own. */
  function listens(at: number): boolean {
    if (tokens.follows(at - 6, "for", "await", "(") && tokens.word(at - 1) === "of") return tokens.word(at + 3) === ")";
    const before = tokens.word(at - 1);
    const afterLine = tokens.list[at]?.startsLine && mayEndValue(tokens, at - 1) && !/^(?:of|await)$/.test(before);
    if (!afterLine && !["", ";", "{", "}"].includes(before)) return false;
    let next = at + 3;
    for (; tokens.word(next) === "." && tokens.word(next + 2) === "("; next = tokens.end(next + 2) + 1) {
      const method = tokens.word(next + 1);
      const isEvent = method === "on" && /^(?:data|end)$/.test(tokens.string(next + 3) ?? "");
      if (isEvent ? tokens.word(next + 4) !== "," : method !== "setEncoding" && method !== "resume") return false;
      streamMethods.add(next + 1);
    }
    return next > at + 3 && endsStatement(next);
  }
  const streamMethods = new Set<number>();

  /** Checks the bare name at `at`, and returns the last token that this accounts for. */
  function bareName(at: number): number | undefined {
    const name = tokens.word(at);
    const when = (holds: boolean, last: number = at): number | undefined => (holds ? last : undefined);
    // After a comma, as in `const fs = require("fs"), path = require("path")`.
    const start = /^(?:const|let|var|import)$/.test(name) ? at : at - 1;
    const isFirst = start === at || (tokens.word(start) === "," && tokens.list[at]?.parent === -1);
    const binding = isFirst
      ? (binds(start, "fs", isFsFunction) ?? (files.hasOwnPath ? undefined : binds(start, "path", isPathFunction)))
      : undefined;
    if (binding !== undefined) {
      for (const item of tokens.items(start + 1)) declared.add(tokens.word(item));
      return binding;
    }
    if (isFsFunction(name)) return when(files.calls(at));
    if (name === "fs") return when(tokens.word(at + 1) === "." && files.calls(at + 2), at + 2);
    if (name === "path" && !files.hasOwnPath) return when(callsPath(at + 1), at + 2);
    if (name === "require" && tokens.follows(at + 1, "(", "<string>", ")")) {
      if (isModule(at + 2, "fs")) return when(tokens.word(at + 4) === "." && files.calls(at + 5), at + 5);
      if (isModule(at + 2, "path")) return when(callsPath(at + 4), at + 5);
      return when(files.loads(tokens.string(at + 2) ?? ""));
    }
    if (tokens.follows(at, "process", ".", "stdin")) return when(listens(at), at + 2);
    if (name === "process" && tokens.word(at + 1) === "." && isOpenFact(tokens.word(at + 2))) return at + 2;
    for (let last = at + 2, path = name; last <= at + 4 && tokens.word(last - 1) === "."; last += 2) {
      path += `.${tokens.word(last)}`;
      if (isPureCall(path) && tokens.word(last + 1) === "(") return last;
    }
    if (isPureGlobal(name) || tokens.follows(at - 1, "new", "Error", "(")) return at;
    if (isReserved(name) || !mayBeBound.has(name) || !/^(?:[a-z]|_$|[A-Z]$|[A-Z]+_)/.test(name)) return;
    const isCalled = tokens.word(at + 1) === "(" && mayEndValue(tokens, at);
    return when(!isCalled || declared.has(name) || isKeywordBeforeParenthesis(name));
  }

  /** A bracket that opens a list, or an index that cannot name a property that escapes. */
  function isSafeBracket(at: number): boolean {
    const end = tokens.end(at);
    const parent = tokens.list[at]?.parent ?? -1;
    const before = tokens.word(at - 1);
    const isKey = tokens.word(parent) === "{" && (before === "{" || before === ",") && tokens.word(end + 1) === ":";
    const startsLoopList = tokens.word(at - 3) === "const" || tokens.word(at - 3) === "let";
    const opensList =
      (before === "of" && startsLoopList && tokens.follows(at - 5, "for", "(")) ||
      (before === "let" && tokens.word(at - 2) === "(" && tokens.word(at - 3) === "for");
    if (!isKey && (opensList || !(mayEndValue(tokens, at - 1) || before === "." || before === ">"))) return true;
    if (end === at + 2 && (tokens.word(at + 1) === "<number>" || isPlainKey(tokens.string(at + 1)))) return true;
    if (end === at + 6 && tokens.isName(at + 1) && tokens.follows(at + 2, ".", "length", "-", "<number>")) return true;
    // Any one property may be printed, as in `console.log(key, table[key])`.
    let start = at - 1;
    while (tokens.word(start - 1) === "." && tokens.isName(start)) start -= 2;
    const isItem =
      tokens.isName(start) && /^(?:[(,]|\$\{)$/.test(tokens.word(start - 1)) && /^[),]$/.test(tokens.word(end + 1));
    return (
      isItem &&
      (tokens.word(parent) === TEMPLATE || tokens.follows(parent - 3, "console", ".", "log", "(")) &&
      tokens.word(parent - 4) !== "."
    );
  }

  for (let at = 0; at < tokens.list.length; at++) {
    const word = tokens.word(at);
    const before = tokens.word(at - 1);
    const after = tokens.word(at + 1);
    const isKey = after === ":" && /^[{,]$/.test(before) && tokens.word(tokens.list[at]?.parent ?? -1) === "{";
    if (word === "[" && !isSafeBracket(at)) return;
    if (word === "<string>" && isKey && !isPlainKey(tokens.string(at))) return;
    if (!tokens.isName(at)) continue;
    if (escapes(word)) return;
    if (before === ".") {
      if (after === "(" && !isMethod(word) && !streamMethods.has(at)) return;
    } else if (!isKey) {
      const last = bareName(at);
      if (last === undefined) return;
      at = last;
    }
  }
  return files.summary;
}
