// The notation for a program's options: `-n,--lines=#count -q --color[=]`. docs/packs.md describes it.

export interface OptionSpec {
  /** Every spelling, without its dashes. */
  readonly names: readonly string[];
  /** One for each value that it takes: the binding, or "". */
  readonly values: readonly string[];
  /**
   * "attached" is a value that may be left out, and "varies" one that only some builds take from the next word.
   * "rest" and "until" take several words.
   */
  readonly takes?: "attached" | "varies" | "rest" | "until";
  /** The binding that counts its occurrences. */
  readonly counter?: string;
  /** It is understood, but never approved. */
  readonly risky: boolean;
}

const NOTATION = /^(!?)(-#|[^=[#\s]+)(?:\[=(?:#([\w-]+))?\]|=([*;?])(?:#([\w-]+))?|((?:=(?:#[\w-]+)?)+)|#([\w-]+))?$/;

const TAKES: Readonly<Record<string, OptionSpec["takes"]>> = { "*": "rest", ";": "until", "?": "varies" };

export const withoutDashes = (name: string): string => name.replace(/^--?(?=[^-])/, "");

export const isOptionNotation = (token: string): boolean => NOTATION.test(token);

function specOf(token: string): OptionSpec {
  const [, risky, spellings = "", attached, mark, binding, plain, counter] = NOTATION.exec(token) ?? [];
  const names = spellings.split(",").map((name) => withoutDashes(name).replace(/\*$/, ""));
  const base = { names, risky: risky === "!", counter };
  if (mark) return { ...base, values: [binding ?? ""], takes: TAKES[mark] };
  if (token.endsWith("]")) return { ...base, values: [attached ?? ""], takes: "attached" };
  return { ...base, values: (plain?.split("=") ?? []).slice(1).map((value) => value.slice(1)) };
}

/** Finds options in the notation without taking all of it apart, since a call uses few. */
export class Options {
  private readonly notation: string;
  private readonly found = new Map<string, OptionSpec | undefined>();

  constructor(notation: string) {
    this.notation = ` ${notation} `;
  }

  /** The last declaration wins, so that a subcommand can override a fragment. */
  get(spelling: string): OptionSpec | undefined {
    if (this.found.has(spelling)) return this.found.get(spelling);
    const { notation } = this;
    let spec: OptionSpec | undefined;
    const plain = spelling === "-#" || !/[\s,=[#!]/.test(spelling);
    for (
      let at = plain ? notation.lastIndexOf(spelling) : 0;
      at > 0 && !spec;
      at = notation.lastIndexOf(spelling, at - 1)
    ) {
      const after = notation[at + spelling.length] ?? "";
      if (!" ,!".includes(notation[at - 1] ?? "") || !" ,=[#".includes(after) || (after === "#" && spelling === "-"))
        continue;
      spec = specOf(notation.slice(notation.lastIndexOf(" ", at) + 1, notation.indexOf(" ", at)));
    }
    if (this.found.size < 1000) this.found.set(spelling, spec);
    return spec;
  }

  /** The longest spelling that ends in `*` and starts the word. */
  prefixOf(word: string): readonly [string, OptionSpec] | undefined {
    if (!this.notation.includes("*")) return undefined;
    for (let length = Math.min(word.length, 40); length > 1; length--) {
      const spec = this.notation.includes(`${word.slice(0, length)}*`) && this.get(`${word.slice(0, length)}*`);
      if (spec) return [word.slice(0, length), spec];
    }
    return undefined;
  }

  /** The options that `start` may be short for. */
  completions(start: string): OptionSpec[] {
    if (!this.notation.includes(start)) return [];
    const spellings = this.notation.split(/[\s,!]|[=[#]\S*/).filter((spelling) => spelling.startsWith(start));
    return spellings.flatMap((spelling) => this.get(spelling) ?? []);
  }
}
