// The file names that a proof works out, and what the code does with them.
//
// A variable stands for every text that any of its bindings gives it, wherever in the code they are. So the order in
// which statements run does not matter, and one binding that is not understood fails the proof.
//
// Example: in `p = "a"; p = "b"; open(p + ".txt", "w")`, both a.txt and b.txt count as written.

import type { CodeSummary } from "../types.ts";

/** Every text that an expression may have, or undefined if that is not known. */
export type Texts = readonly string[] | undefined;

const MAX_TEXTS = 100;
const MAX_LENGTH = 1000;
const MAX_ROUNDS = 10;
const MAX_WORK = 200_000;

export const climbs = (path: string): boolean => /(?:^|\/)\.\.(?:\/|$)/.test(path);

export const unite = (all: readonly Texts[]): Texts =>
  all.includes(undefined) ? undefined : [...new Set(all.flatMap((texts) => texts ?? []))];

/** Each way to take one text from every part. None may climb: a part that came out otherwise could then lead anywhere. */
export function combine(parts: readonly Texts[], join: (start: string, end: string) => string): Texts {
  let all = parts[0];
  for (const ends of parts.slice(1)) {
    if (!all || !ends || all.length * ends.length > MAX_TEXTS) return undefined;
    all = all.flatMap((start) => ends.map((end) => join(start, end)));
    if (all.some((text) => text.length > MAX_LENGTH || climbs(text))) return undefined;
  }
  return all;
}

/** The values of variables, found by going over their bindings until nothing is added. */
export class NameValues {
  private readonly known = new Map<string, Texts>();
  private work = 0;

  constructor(private readonly bindingsOf: (name: string) => Texts) {}

  /** Counts work. Returns false once there has been too much. */
  afford(steps: number): boolean {
    this.work += steps;
    return this.work < MAX_WORK;
  }

  /** What is known of the variable so far. Only for use inside `settle`. */
  get(name: string): Texts {
    if (!this.known.has(name)) this.known.set(name, []);
    return this.known.get(name);
  }

  /** The expression's texts, once all the variables behind it are known. */
  settle(evaluate: () => Texts): Texts {
    const before = this.known.size;
    evaluate();
    for (let round = 0, changed = this.known.size > before; changed; round++) {
      changed = false;
      for (const [name, old] of this.known) {
        const texts = old && round < MAX_ROUNDS ? unite([old, this.bindingsOf(name)]) : undefined;
        const next = texts && texts.length <= MAX_TEXTS ? texts : undefined;
        changed ||= next?.length !== old?.length;
        this.known.set(name, next);
      }
    }
    const texts = evaluate();
    return texts?.length && this.afford(texts.length) ? texts : undefined;
  }
}

type Use = "reads" | "writes" | "creates" | "lists" | "empties" | "loads";

/** What proved code does to files. */
export class FileUses {
  private readonly paths = new Map<Use, Set<string>>();
  /** It opens a file for writing before it has read it. */
  emptiesInput = false;

  /** Returns false for names that are not known, or that the shell's side would take for other files. */
  add(use: Use, texts: Texts): boolean {
    const isLook = use === "reads" || use === "lists" || use === "loads";
    // A descriptor that is opened anew for writing empties whatever file it leads to.
    const isOdd = (path: string): boolean =>
      /^~|^file:|\\/.test(path) || (!isLook && path.startsWith("/dev/")) || (use === "creates" && climbs(path));
    if (!texts || texts.some(isOdd)) return false;
    for (const path of texts)
      if (path !== "/dev/stdin") this.paths.set(use, (this.paths.get(use) ?? new Set<string>()).add(path));
    return true;
  }

  get summary(): CodeSummary {
    const lists = Object.fromEntries([...this.paths].map(([use, paths]) => [use, [...paths]]));
    return { harmless: true, ...lists, ...(this.emptiesInput && { emptiesInput: true }) };
  }
}
