// Make's `ifeq`, `ifdef` and their kin. Where a test cannot be decided, every branch is read from the same state,
// and the states that they end in are merged.

import { isKnown } from "../../../base/text/holes.ts";
import type { Expander, MakeScope } from "./expand.ts";
import { functionArguments } from "./text.ts";

/** What a branch may change. */
export interface Branching<State> {
  save(): State;
  merge(states: readonly State[]): void;
}

interface Block<State> {
  /** Whether the lines of the present branch are read. */
  isActive: boolean;
  /** Whether it may be that no branch so far was taken. */
  isOpen: boolean;
  /** The state before the first branch that is not certain. */
  before?: State;
  readonly ends: State[];
}

export class Conditions<State> {
  private readonly blocks: Block<State>[] = [];

  constructor(
    private readonly expander: Expander,
    private readonly state: Branching<State>,
  ) {}

  get isActive(): boolean {
    return this.blocks.at(-1)?.isActive ?? true;
  }

  /** Whether make is sure to read the present line. */
  get isCertain(): boolean {
    return this.blocks.every((block) => block.before === undefined);
  }

  get depth(): number {
    return this.blocks.length;
  }

  /** Follows the line if it is a conditional directive. Returns whether it is. */
  read(line: string, scope: MakeScope): boolean {
    const [head, keyword = ""] = /^\s*(ifn?eq|ifn?def|else|endif)(?:\s+|$|(?=\())/.exec(line) ?? [];
    if (!head) return false;
    if (keyword.startsWith("if")) {
      const block = { isActive: false, isOpen: this.isActive, ends: [] };
      this.blocks.push(block);
      this.enter(block, line.trim(), scope);
      return true;
    }
    const block = this.blocks.at(-1);
    this.expander.plan.require(block !== undefined, `an ${keyword} has no if`);
    if (!block) return true;
    if (block.isActive && block.before) block.ends.push(this.state.save());
    if (keyword === "endif") {
      this.blocks.pop();
      if (block.before) this.state.merge(block.isOpen ? [...block.ends, block.before] : block.ends);
    } else {
      if (block.isActive && block.before) this.state.merge([block.before]);
      this.enter(block, line.slice(head.length).trim(), scope);
    }
    return true;
  }

  private enter(block: Block<State>, test: string, scope: MakeScope): void {
    const { choices } = this.expander;
    const truths = block.isOpen ? choices.each(() => test === "" || choices.decide(this.holds(test, scope))) : [];
    block.isActive = truths.includes(true);
    block.isOpen = truths.includes(false);
    if (block.isActive && block.isOpen) block.before ??= this.state.save();
  }

  private holds(test: string, scope: MakeScope): boolean | undefined {
    const [, negated, kind, rest = ""] = /^if(n?)(eq|def)\s*(.*)$/s.exec(test) ?? [];
    const truth = kind === "def" ? this.isDefined(rest, scope) : this.areEqual(rest, scope);
    return truth === undefined ? undefined : truth !== (negated === "n");
  }

  private isDefined(written: string, scope: MakeScope): boolean | undefined {
    const text = this.expander.definition(this.expander.expand(written, scope).trim(), scope)?.text ?? "";
    return isKnown(text) ? text !== "" : undefined;
  }

  private areEqual(written: string, scope: MakeScope): boolean | undefined {
    const sides = sidesOf(written)?.map((side) => this.expander.expand(side, scope));
    this.expander.plan.require(sides !== undefined, "a condition does not parse");
    return sides?.every(isKnown) ? sides[0] === sides[1] : undefined;
  }
}

/** The two sides of `(a,b)` or `"a" "b"`. */
function sidesOf(written: string): string[] | undefined {
  const quoted = /^("[^"]*"|'[^']*')\s*("[^"]*"|'[^']*')$/.exec(written);
  if (quoted) return quoted.slice(1).map((side) => side.slice(1, -1));
  if (!written.startsWith("(") || !written.endsWith(")")) return undefined;
  const [left = "", right] = functionArguments(written.slice(1, -1), "(", 2);
  return right === undefined ? undefined : [left.trimEnd(), right.trimStart()];
}
