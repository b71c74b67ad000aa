// What the shell remembers at one point of one path through the line, and how paths merge.
// A state is immutable, so branches share what they do not change. The disk is not part of it: overlay.ts keeps
// one for the whole line, to which every path only adds.
//
// Invariant: merging never loses a path. Past a bound, states are replaced by fewer whose holes cover them all.
//
// Example: after `if a; then n=1; else n=2; fi` there are two states. After twenty such branches there are a few,
// in which `n` is some number.

import type { Function as FunctionNode } from "unbash";
import { LimitError } from "../../base/limits.ts";
import { concatenated } from "../../base/lists.ts";
import { ANY, derivedFrom, either, NUMBER } from "../../base/text/holes.ts";
import type { Branch, SavedChanges, SavedWork, Word } from "./actions.ts";
import { PersistentMap } from "./persistent-map.ts";

export interface Variable {
  /** A plain variable has one element, an unset one none. */
  readonly items: readonly Word[];
  readonly exported: boolean;
  /** The line never made an array of it, though its value is not known. */
  readonly isScalar?: boolean;
  /** Assignments to it fail. */
  readonly frozen?: boolean;
}

export interface State {
  readonly variables: PersistentMap<Variable>;
  /** What `local` has hidden, to be restored on return. */
  readonly hidden: ReadonlyMap<string, Variable | undefined>;
  readonly functions: PersistentMap<FunctionNode>;
  /** `$0`, `$1` and so on. */
  readonly args: readonly Word[];
  readonly cwd: string;
  readonly folders: readonly string[];
  readonly branch?: Branch;
  readonly saved?: SavedWork;
  readonly traps: readonly string[];
  /** The letters of `set` that matter here: a, e and f, and PIPEFAIL. */
  readonly options: string;
  /** The environment was emptied. */
  readonly bare: boolean;
  /** What was printed, while something captures it. */
  readonly output: string;
  /** Set on a path that is taken only if some program fails and prints nothing. */
  readonly failure?: Failure;
  /** Paths at which a test on this path has found no file. */
  readonly absent?: readonly string[];
  /** What may be empty on this path, because the program that was to fill it has failed. */
  readonly unfilled?: readonly Unfilled[];
}

export interface Unfilled {
  /** A "file" is the one at the path. A "variable" was to hold what the program made of that file. */
  readonly kind: "file" | "variable";
  readonly path: string;
  readonly program: string;
}

/** Each failure is an object of its own, so a subshell can tell a new one from the one that it started with. */
export interface Failure {
  readonly program: string;
  /** The substitutions that have gone wrong on this path. A loop keeps paths apart that differ in them. */
  readonly places?: readonly string[];
}

/** The states after a command, by its exit status. */
export interface Flow {
  readonly ok: readonly State[];
  readonly failed: readonly State[];
}

/** How a command ends: in a process of its own, which hands back only text, or in the current shell. */
export type Outcome =
  { readonly kind: "output"; readonly text: string } | { readonly kind: "flow"; readonly flow: Flow };

const MAX_STATES = 16;
const MAX_STATES_AFTER_FAILURE = 32;
const MAX_UNFILLED = 64;
const NOTHING: ReadonlyMap<string, never> = new Map<string, never>();
const UNBOUND = new PersistentMap<never>();

export const UNKNOWN_WORDS: Word = { text: ANY, many: true };
/** It has no letter of its own. */
export const PIPEFAIL = "|";
export const STOPPED: Flow = { ok: [], failed: [] };

export const startState = (cwd: string, args: readonly Word[] = [{ text: ANY }, UNKNOWN_WORDS]): State => ({
  variables: UNBOUND,
  hidden: NOTHING,
  functions: UNBOUND,
  args,
  cwd,
  folders: [],
  traps: [],
  options: "",
  bare: false,
  output: "",
});

export const succeeds = (state: State): Flow => ({ ok: [state], failed: [] });

export function mayFail(...states: State[]): Flow {
  return { ok: states, failed: states };
}

export const ends = ({ ok, failed }: Flow): readonly State[] => (ok === failed ? ok : merge(ok, failed));

export const mapFlow = (flow: Flow, change: (state: State) => State): Flow =>
  flow.ok === flow.failed
    ? mayFail(...flow.ok.map(change))
    : { ok: flow.ok.map(change), failed: flow.failed.map(change) };

export function joinFlows(flows: readonly Flow[]): Flow {
  if (flows.length === 1) return flows[0] as Flow;
  return { ok: merge(...flows.map((flow) => flow.ok)), failed: merge(...flows.map((flow) => flow.failed)) };
}

/**
 * The flow of a command that fills these anew. They may be empty if it fails and `program` is to blame, or if `fedBy` has
 * failed before it in a pipeline, which its own status hides unless pipefail is set.
 */
export function withUnfilled(
  flow: Flow,
  kind: Unfilled["kind"],
  paths: readonly string[],
  program?: string,
  fedBy?: string,
): Flow {
  if (!program && !fedBy && !flow.ok.some(({ unfilled }) => unfilled)) return flow;
  const mark = (state: State, cause: string | undefined): State => {
    const others = state.unfilled?.filter((item) => item.kind !== kind || !paths.includes(item.path)) ?? [];
    const added = cause ? paths.map((path) => ({ kind, path, program: cause })) : [];
    const unfilled = [...others, ...added].slice(-MAX_UNFILLED);
    return { ...state, unfilled: unfilled.length > 0 ? unfilled : undefined };
  };
  return {
    ok: flow.ok.map((state) => mark(state, state.options.includes(PIPEFAIL) ? undefined : fedBy)),
    failed: flow.failed.map((state) => mark(state, program ?? fedBy)),
  };
}

export function withVariable(state: State, name: string, variable: Variable | undefined): State {
  return { ...state, variables: state.variables.with(name, variable) };
}

const sameList = <T>(a: readonly T[], b: readonly T[], same: (x: T, y: T) => boolean = Object.is): boolean =>
  a === b || (a.length === b.length && a.every((item, index) => same(item, b[index] as T)));

const sameWords = (a: readonly Word[], b: readonly Word[]): boolean =>
  sameList(a, b, (x, y) => x.text === y.text && x.many === y.many);

const sameVariable = (a: Variable | undefined, b: Variable | undefined): boolean =>
  a === b ||
  (!!a &&
    !!b &&
    a.exported === b.exported &&
    a.frozen === b.frozen &&
    a.isScalar === b.isScalar &&
    sameWords(a.items, b.items));

function sameMap<T>(a: ReadonlyMap<string, T>, b: ReadonlyMap<string, T>, same: (x: T, y?: T) => boolean): boolean {
  if (a === b) return true;
  if (a.size !== b.size) return false;
  for (const [key, value] of a) if (!b.has(key) || !same(value, b.get(key))) return false;
  return true;
}

const sameChanges = (a: readonly SavedChanges[], b: readonly SavedChanges[]): boolean =>
  sameList(a, b, (x, y) => x.kind === y.kind && x.below === y.below);

const sameSaved = ({ saved: a }: State, { saved: b }: State): boolean =>
  a === b ||
  (!!a &&
    !!b &&
    a.cwd === b.cwd &&
    a.committedAt === b.committedAt &&
    sameChanges(a.staged, b.staged) &&
    sameChanges(a.kept, b.kept));

const sameBranch = (a: State, b: State): boolean =>
  a.branch?.name === b.branch?.name && a.branch?.cwd === b.branch?.cwd;

/** Whether the two differ in values at most, which holes can cover. */
const sameShape = (a: State, b: State): boolean =>
  a.options === b.options &&
  a.bare === b.bare &&
  sameList(a.traps, b.traps) &&
  a.functions.equals(b.functions, Object.is) &&
  sameMap(a.hidden, b.hidden, sameVariable);

export const sameState = (a: State, b: State): boolean =>
  a === b ||
  (a.cwd === b.cwd &&
    a.output === b.output &&
    sameWords(a.args, b.args) &&
    sameList(a.folders, b.folders) &&
    sameBranch(a, b) &&
    sameSaved(a, b) &&
    sameShape(a, b) &&
    a.variables.equals(b.variables, sameVariable));

export const isOrdinary = (state: State): boolean => !state.failure;

/** The distinct states, the ordinary ones first. Those after a failure never make an ordinary one less exact. */
export function merge(...groups: (readonly State[])[]): readonly State[] {
  const all = concatenated(groups);
  if (all.length <= 1) return all;
  if (all.every(isOrdinary)) return distinct(all, MAX_STATES);
  const ordinary = distinct(all.filter(isOrdinary), MAX_STATES);
  const others = all.filter((state) => state.failure && !ordinary.some((known) => sameState(known, state)));
  return [...ordinary, ...distinct(others, MAX_STATES_AFTER_FAILURE)];
}

/** Too many are replaced by fewer that cover them. */
function distinct(all: readonly State[], most: number): State[] {
  let states: State[] = [];
  for (const state of all) {
    const at = states.findIndex((known) => sameState(known, state));
    const known = states[at];
    if (!known) states.push(state);
    else if ((known.absent && known.absent !== state.absent) || (state.unfilled && state.unfilled !== known.unfilled))
      states[at] = { ...known, absent: absentInAll([known, state]), unfilled: unfilledInAny([known, state]) };
    if (states.length <= most) continue;
    states = generalise(states, either, (a, b) => a.cwd === b.cwd);
    if (states.length > most / 2) states = generalise(states, forget, () => true);
    if (states.length > most) throw new LimitError("work");
  }
  return states;
}

function absentInAll(states: readonly State[]): readonly string[] | undefined {
  const paths = states[0]?.absent?.filter((path) => states.every((state) => state.absent?.includes(path)));
  return paths?.length ? paths : undefined;
}

/** Whatever may be empty in one of the states. */
export function unfilledInAny(states: readonly State[]): readonly Unfilled[] | undefined {
  const all = new Map(states.flatMap(({ unfilled = [] }) => unfilled.map((item) => [item.kind + item.path, item])));
  return all.size > 0 ? [...all.values()] : undefined;
}

/** Forgets whatever differs between the states, so that a loop settles. */
export const widen = (states: readonly State[]): State[] =>
  generalise(states, forget, (a, b) => sameList(a.failure?.places ?? [], b.failure?.places ?? []));

const forget: Cover = (texts) => (either(texts) === NUMBER ? NUMBER : derivedFrom(...texts));

type Cover = (texts: readonly string[]) => string;

function generalise(states: readonly State[], cover: Cover, belong: (a: State, b: State) => boolean): State[] {
  const groups: State[][] = [];
  for (const state of states) {
    const group = groups.find(
      ([first]) => first && isOrdinary(first) === isOrdinary(state) && belong(first, state) && sameShape(first, state),
    );
    if (group) group.push(state);
    else groups.push([state]);
  }
  return groups.map((group) => generaliseGroup(group, cover));
}

const holdsOneWord = ({ isScalar, items }: Variable): boolean => !!isScalar || (items.length === 1 && !items[0]?.many);

function generaliseGroup(states: readonly State[], cover: Cover): State {
  const first = states[0] as State;
  const variables = new Map<string, Variable>();
  for (const name of new Set(states.flatMap((state) => Array.from(state.variables, ([key]) => key)))) {
    const values = states.map((state) => state.variables.get(name));
    const items = generaliseWords(
      values.map((value) => value?.items ?? [UNKNOWN_WORDS]),
      cover,
    );
    const exported = values.some((value) => value?.exported);
    const isScalar = (items[0]?.many && values.every((value) => !value || holdsOneWord(value))) || undefined;
    variables.set(name, { items, exported, isScalar, frozen: values.some((value) => value?.frozen) || undefined });
  }
  const outputs = states.map((state) => state.output);
  return {
    ...first,
    absent: absentInAll(states),
    unfilled: unfilledInAny(states),
    variables: new PersistentMap(variables),
    args: generaliseWords(
      states.map((state) => state.args),
      cover,
    ),
    cwd: states.every((state) => state.cwd === first.cwd) ? first.cwd : `/${ANY}`,
    folders: states.every((state) => sameList(state.folders, first.folders)) ? first.folders : [`/${ANY}`],
    saved: states.every((state) => sameSaved(state, first)) ? first.saved : undefined,
    branch: states.every((state) => sameBranch(state, first)) ? first.branch : { name: ANY, cwd: `/${ANY}` },
    output: outputs.every((output) => output === first.output) ? first.output : derivedFrom(...outputs),
  };
}

function generaliseWords(lists: readonly (readonly Word[])[], cover: Cover): readonly Word[] {
  const first = lists[0] as readonly Word[];
  if (lists.every((list) => sameWords(list, first))) return first;
  const texts = lists.flat().map((word) => word.text);
  const plain = lists.every((list) => list.length === 1 && !list[0]?.many);
  return [plain ? { text: cover(texts) } : { text: derivedFrom(...texts), many: true }];
}
