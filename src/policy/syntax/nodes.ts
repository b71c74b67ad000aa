// Policy text as a tree, and the error that points into it.

export interface Source {
  readonly file: string;
  readonly text: string;
}

interface Located {
  readonly source: Source;
  /** Offsets into `source.text`, half-open. A rewritten node keeps those of the node it came from. */
  readonly start: number;
  readonly end: number;
}

/** A symbol, `:keyword`, `#binding`, number, `*` or `.`. */
export interface Atom extends Located {
  readonly type: "atom";
  readonly text: string;
}

export interface Text extends Located {
  readonly type: "string";
  /** With escapes decoded. */
  readonly text: string;
}

/** `(…)` is a list and `[…]` a vector. */
export interface Group extends Located {
  readonly type: "list" | "vector";
  readonly items: readonly Node[];
}

export type Node = Atom | Text | Group;

/** A fault or warning as plain data. Lines and columns count from 1. */
export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
  /** The source line and a caret under the place. */
  readonly excerpt: string;
  readonly hint?: string;
}

export class PolicyError extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem.message);
    this.problem = problem;
  }
}

/** The atom that opens a list: "rule" for `(rule …)`. */
export function headOf(node: Node | undefined): string | undefined {
  const first = node?.type === "list" ? node.items[0] : undefined;
  return first?.type === "atom" ? first.text : undefined;
}
