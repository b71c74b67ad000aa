// A compiled policy as lines of `key<TAB>JSON`, each decoded only when it is asked for.

import type { Description, ExtraApproval, Guard, Index, Parser, Pattern, Rule, RuleKind } from "./model.ts";
import type { Settings } from "./settings.ts";

export type Entries = Map<string, unknown>;

const NONE: readonly never[] = [];

/** After this many searches, an index of all keys is cheaper. */
const SEARCHES = 64;

/** The width of the number that says how long a directory is. */
const SIZE_DIGITS = 8;

/** ASCII only, which is the quickest text to load. */
const toAscii = (json: string): string =>
  json.replace(/[\u007f-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);

const spell = (key: string): string => (/^[ !#-[\]-~]*$/.test(key) ? key : toAscii(JSON.stringify(key)));

export const tableText = (entries: Entries): string =>
  `${[...entries].map(([key, value]) => `\n${spell(key)}\t${toAscii(JSON.stringify(value))}`).join("")}\n`;

/** Puts first a line that says where each value lies after it, so that a reader needs only that and what it uses. */
export function withDirectory(text: string): string {
  const places = [...text.matchAll(/\n([^\t\n]*)\t(.*)/g)].map(
    ({ 1: key = "", 2: json = "", index }) => `\t${key}\t${index + key.length + 2} ${json.length}`,
  );
  const directory = `${places.join("")}\t`;
  return String(directory.length).padStart(SIZE_DIGITS, "0") + directory + text;
}

/** The JSON under a key as it is spelt. */
type Finder = (key: string) => string | undefined;

/** For text that has a directory, given a way to read a stretch of it. */
export function finderOver(read: (start: number, length: number) => string): Finder {
  const size = read(0, SIZE_DIGITS);
  if (!/^\d+$/.test(size)) throw new Error("the built-in policy is damaged");
  const directory = read(SIZE_DIGITS, Number(size));
  return (key) => {
    const at = directory.indexOf(`\t${key}\t`);
    if (at < 0) return undefined;
    const from = at + key.length + 2;
    const [start, length] = directory.slice(from, directory.indexOf("\t", from)).split(" ");
    return read(SIZE_DIGITS + directory.length + Number(start), Number(length));
  };
}

function finderIn(text: string): Finder {
  let searches = 0;
  let starts: Map<string, number> | undefined;
  return (key) => {
    if (++searches === SEARCHES)
      starts = new Map([...text.matchAll(/\n([^\t\n]*)\t/g)].map((match) => [match[1] ?? "", match.index]));
    const start = starts ? (starts.get(key) ?? -1) : text.indexOf(`\n${key}\t`);
    return start < 0 ? undefined : text.slice(start + key.length + 2, text.indexOf("\n", start + 1));
  };
}

export class Table {
  private readonly find: Finder | undefined;
  private readonly decoded: Entries;
  private readonly byName = { rule: new Map(), path: new Map(), parser: new Map(), place: new Map(), guard: new Map() };

  constructor(source: string | Finder | Entries = "") {
    if (typeof source !== "object") this.find = typeof source === "string" ? finderIn(source) : source;
    this.decoded = typeof source === "object" ? source : new Map();
  }

  private get<T>(key: string): T | undefined {
    const known = this.decoded.get(key);
    if (known !== undefined || !this.find) return (known ?? undefined) as T | undefined;
    const value = JSON.parse(this.find(spell(key)) ?? "null");
    this.decoded.set(key, value);
    return value ?? undefined;
  }

  /** Kept apart by kind, since joining kind and name anew for each look would cost more than the look. */
  private named<T>(kind: keyof Table["byName"], name: string): T | undefined {
    const known = this.byName[kind];
    let value = known.get(name);
    if (value === undefined) {
      value = this.get(`${kind}:${name}`) ?? null;
      known.set(name, value);
    }
    return (value ?? undefined) as T | undefined;
  }

  /** The rules of one kind. Some are kept apart, by the program that they name or, if built in, by a file's access. */
  rules(kind: RuleKind, key?: string): readonly Rule[] {
    return (
      (key === undefined ? this.get<Rule[]>(kind) : this.named<Rule[]>(kind === "path" ? kind : "rule", key)) ?? NONE
    );
  }

  parser(program: string): Parser | undefined {
    const found = this.named<Parser | string>("parser", program);
    return typeof found === "string" ? this.parser(found) : found;
  }

  /** What the extras approve of one kind: "path", "env", "finding", "call:" and a program, or "call" for any program. */
  extras(key: string): readonly ExtraApproval[] {
    return this.get<ExtraApproval[]>(`extras:${key}`) ?? NONE;
  }

  /** Parsers whose program is a pattern, each with the name that it is kept under. */
  get patternParsers(): readonly (readonly [Pattern, string])[] {
    return this.get<[Pattern, string][]>("parsers") ?? NONE;
  }

  descriptions(program: string): readonly Description[] {
    return this.get<Description[]>(`does:${program}`) ?? NONE;
  }

  /** The programs that rules name outright. */
  get programs(): readonly string[] {
    return this.get<string[]>("programs") ?? NONE;
  }

  place = (name: string): Pattern | undefined => this.named("place", name);
  guard = (name: string): Guard | undefined => this.named("guard", name);

  get settings(): Settings {
    return this.get("settings") ?? {};
  }

  get index(): Index {
    return this.get("index") ?? { guards: [], packs: {}, places: [], extras: {} };
  }
}
