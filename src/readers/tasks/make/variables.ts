// Make's variables. After a condition that cannot be decided, a variable has several possible definitions.

import { ANY } from "../../../base/text/holes.ts";
import type { TaskContext } from "../../types.ts";
import { type Choices, distinct } from "../choices.ts";
import type { TaskPlan } from "../plan.ts";
import { DEFAULT_VARIABLES } from "./built-in.ts";
import { escapeDollars, mayBeSame, stemOf } from "./text.ts";

export interface Definition {
  readonly text: string;
  /** Whether it is expanded at each use. */
  readonly lazy: boolean;
  readonly origin: "default" | "environment" | "file" | "command line" | "override";
  /** Undefined leaves it to a bare `export`. */
  readonly exported?: boolean;
  /** For a target's own variable: it adds to the value outside the target. */
  readonly appends?: boolean;
  /** Prerequisites do not inherit it. */
  readonly private?: boolean;
  /** It stands for more definitions than are kept. */
  readonly lost?: boolean;
}

/** Undefined stands for not being defined. */
type Possible = readonly (Definition | undefined)[];
export type VariableTable = ReadonlyMap<string, Possible>;

const MAX_DEFINITIONS = 16;
const UNDEFINED: Possible = [undefined];
const LOST: Definition = { text: ANY, lazy: false, origin: "file", lost: true };

/** The key of a target's or pattern's own variable. A name has no space. */
const keyOf = (name: string, owner?: string): string => (owner === undefined ? name : `${name} ${owner}`);

const lazyText = ({ text, lazy }: Definition): string => (lazy ? text : escapeDollars(text));

export class MakeVariables {
  exportsAll = false;
  private table = new Map<string, Possible>();
  /** The targets and patterns that have variables of their own. */
  private readonly owners = new Set<string>();

  constructor(
    private readonly context: TaskContext,
    private readonly choices: Choices,
    private readonly plan: TaskPlan,
  ) {}

  private possible(key: string): Possible {
    const known = this.table.get(key);
    if (known || key.includes(" ")) return known ?? UNDEFINED;
    const inherited = /^(?:SHELL|MAKEFLAGS|MFLAGS|MAKELEVEL)$/.test(key) ? undefined : this.context.env(key);
    if (inherited !== undefined) return [{ text: inherited, lazy: true, origin: "environment", exported: true }];
    if (!Object.hasOwn(DEFAULT_VARIABLES, key)) return UNDEFINED;
    return [{ text: DEFAULT_VARIABLES[key] ?? "", lazy: true, origin: "default" }];
  }

  /** One of the definitions that the name has globally, or for this owner alone. */
  own(name: string, owner?: string): Definition | undefined {
    return this.choices.pick(this.possible(keyOf(name, owner)));
  }

  /** Replaces the definition by what `change` makes of each that it may have. */
  update(name: string, owner: string | undefined, change: (old?: Definition) => Definition | undefined): void {
    if (owner !== undefined) this.owners.add(owner);
    const changed = this.choices.each(() => change(this.own(name, owner)));
    this.table.set(keyOf(name, owner), bounded(changed));
  }

  /** The owners whose variables apply to the target, the one that wins first. */
  ownersOf(target: string): string[] {
    this.plan.afford(this.owners.size);
    const patterns = [...this.owners].filter((owner) => owner.includes("%") && stemOf(owner, target));
    const named = [...this.owners].filter((owner) => mayBeSame(owner, target));
    this.plan.require(
      named.every((owner) => owner === target),
      "variables belong to a target whose name is not known",
    );
    return [...named, ...patterns.reverse().sort((a, b) => b.length - a.length)];
  }

  /** The definition in force. `owners` are those of the target, `inherited` those of the targets that need it. */
  lookUp(name: string, owners: readonly string[], inherited: readonly string[]): Definition | undefined {
    const global = this.own(name);
    let found = global;
    const all = [...owners, ...inherited];
    for (let at = all.length - 1; at >= 0; at--) {
      const own = this.own(name, all[at]);
      if (!own || (own.private && at >= owners.length)) continue;
      if (global?.origin === "command line" && own.origin !== "override") continue;
      const text = own.appends && found?.text ? `${lazyText(found)} ${own.text}` : own.text;
      found = {
        ...own,
        text,
        exported: own.exported ?? global?.exported,
        lost: own.lost || (own.appends && found?.lost),
      };
    }
    return found;
  }

  /** The names that commands may be given. */
  exportable(): string[] {
    this.plan.afford(this.table.size >> 2);
    const isExported = (possible: Possible): boolean => this.exportsAll || possible.some((one) => one?.exported);
    const keys = [...this.table].flatMap(([key, possible]) => {
      const [name = "", owner] = key.split(" ");
      return isExported(possible) || (owner !== undefined && isExported(this.possible(name))) ? [name] : [];
    });
    return [...new Set(keys)].filter((name) => /^[A-Za-z_]\w*$/.test(name));
  }

  snapshot(): VariableTable {
    this.plan.afford(this.table.size >> 2);
    return new Map(this.table);
  }

  /** Gives each variable all the definitions that it has in any of the tables. */
  restore(tables: readonly VariableTable[]): void {
    this.table = new Map();
    const merged = new Map<string, Possible>();
    for (const key of new Set(tables.flatMap((table) => [...table.keys()]))) {
      const lists = [...new Set(tables.map((table) => table.get(key) ?? this.possible(key)))];
      merged.set(key, lists.length === 1 ? (lists[0] as Possible) : bounded(distinct(lists.flat())));
    }
    this.table = merged;
  }
}

const bounded = (possible: Possible): Possible =>
  possible.length <= MAX_DEFINITIONS && !possible.some((one) => one?.lost)
    ? possible
    : [{ ...LOST, exported: possible.some((one) => one?.exported) || undefined }];
