// Where in the line a piece of code stands: its input, its output, and what encloses it.

import type { AndOr, CommandNode, CompoundList, Function as FunctionNode, ParsedScript, Pipeline } from "unbash";
import type { Budget } from "../../base/limits.ts";
import {
  ANY,
  CREDENTIAL,
  derivedFrom,
  isListed,
  mayBeAnyText,
  NAME,
  NUMBER,
  SECRET_VARIABLE,
  TOKEN,
} from "../../base/text/holes.ts";
import type { Action, Call, Cause, Knowledge, Span, UnreadCode, Word } from "./actions.ts";
import type { Arm, FileHistory, Read } from "./history.ts";
import type { DiskOverlay } from "./overlay.ts";
import type { Failure, Flow, State } from "./state.ts";

/** A part of the syntax tree that can be run. */
export type ShellNode = CommandNode | Pipeline | AndOr | CompoundList;

/** The interpreter's entry points. Lower folders call back through them, so that imports flow one way. */
export interface Interpreter {
  run(scope: Scope, states: readonly State[], node: ShellNode): Flow;
  runIfReached(scope: Scope, states: readonly State[], fallback: readonly State[], node: ShellNode): Flow;
  runScript(scope: Scope, states: readonly State[], script: ParsedScript): Flow;
  runText(scope: Scope, state: State, text: string, file?: string): Flow;
  callProgram(scope: Scope, state: State, words: readonly Word[], inShell: boolean): Flow;
}

/** What all parts of one command line share. */
export interface LineContext {
  readonly interpreter: Interpreter;
  readonly knowledge: Knowledge;
  readonly disk: DiskOverlay;
  readonly history: FileHistory;
  readonly budget: Budget;
  /** For each function that is defined: how to judge its body, until it is called. */
  readonly uncalled: Map<FunctionNode, (() => void) | undefined>;
  /** The `bashSource` in which each function was last defined. */
  readonly definedIn: Map<FunctionNode, string | undefined>;
  mayHaveEdited: boolean;
  /** Some shell of the line prints each command as it runs it. */
  traced?: boolean;
  /** How many commands have been put in the background, and how many programs waited for. */
  forks: number;
  waits: number;
  /** How many calls may have staged or stashed work. */
  stagings: number;
  mayHaveSaved: boolean;
  /** Something may have taken changes out of the index since they were last all staged. */
  mayHaveUnstaged?: boolean;
  /** Something has read a folder that is too large to search for secrets. */
  readUnsearched?: boolean;
}

/** What a substitution gives if a program in it fails. */
export interface Mishap {
  readonly value: string;
  readonly failure: Failure;
  /** The substitution's own status says so. */
  readonly isNoticed: boolean;
}

/** One run of a command, with a choice of which substitutions go wrong. Both maps go by a substitution's offset and text. */
export interface Attempt {
  readonly chosen: ReadonlyMap<string, Mishap>;
  /** The ways in which the others might have. */
  readonly possible: Map<string, readonly Mishap[]>;
  /** The last substitution has failed, and with it a command that only assigns. */
  hasFailed: boolean;
}

export interface Loop {
  readonly breaks: State[];
  readonly continues: State[];
  /** What a `for` loop has bound in this round. */
  item?: Word;
}

export interface RunningTask {
  /** Its runner, folder and name. */
  readonly id: string;
  /** The arguments and variables with which it has been entered, by its first call and all inside that. */
  readonly entries: Set<string>;
}

export interface Scope {
  readonly line: LineContext;
  readonly actions: Action[];
  /** Whether offsets in the tree being walked are offsets into the command. */
  readonly located: boolean;
  readonly span: Span | undefined;
  readonly stdin: string;
  readonly piped: boolean;
  /** Output goes to a pipe, a substitution or a file. */
  readonly capturing: boolean;
  readonly remote: boolean;
  /** `set -e` has no force here. */
  readonly tested: boolean;
  /** Whether a shell that starts here has `-e`: from its options, or if the `#!` line of its script says so. */
  readonly errexit?: "given" | "first-line";
  /** The file that this code is from, as it was named, if the shell is surely Bash. */
  readonly bashSource?: string;
  /** Runs beside the function that it is in. */
  readonly forked: boolean;
  readonly background?: boolean;
  /** Runs once for each of several things, in a loop or under a program such as xargs. */
  readonly repeats?: boolean;
  readonly arms?: readonly Arm[];
  /** The reads that are still going on to supply its input. */
  readonly feeding?: readonly Read[];
  /** A program whose failure would leave its input or its words empty, and would not keep it from running. */
  readonly fedBy?: string;
  readonly nesting: number;
  readonly wrappers: number;
  readonly loops: readonly Loop[];
  readonly calling: readonly FunctionNode[];
  /** The tasks that enclose it. */
  readonly tasks?: readonly RunningTask[];
  /** Those of the state in which the present command runs. */
  readonly failure?: Failure;
  readonly absent?: readonly string[];
  readonly unfilled?: State["unfilled"];
  readonly attempt?: Attempt;
  /** Output becomes the value of a substitution, so it matters that a program may print nothing. */
  readonly substituting?: boolean;
  readonly returns: State[] | undefined;
  /** States in which this shell may end early, or a trap may fire. */
  readonly exits: State[];
  readonly interruptions: Set<State>;
}

/** A changed copy. Listing the fields gives all copies one shape, so they are quicker than spreads to make and to read. */
export function scopeWith(from: Scope, changes: Partial<Scope>): Scope {
  const copy = {
    line: from.line,
    actions: from.actions,
    located: from.located,
    span: from.span,
    stdin: from.stdin,
    piped: from.piped,
    capturing: from.capturing,
    remote: from.remote,
    tested: from.tested,
    errexit: from.errexit,
    bashSource: from.bashSource,
    forked: from.forked,
    background: from.background,
    repeats: from.repeats,
    arms: from.arms,
    feeding: from.feeding,
    fedBy: from.fedBy,
    nesting: from.nesting,
    wrappers: from.wrappers,
    loops: from.loops,
    calling: from.calling,
    tasks: from.tasks,
    failure: from.failure,
    absent: from.absent,
    unfilled: from.unfilled,
    attempt: from.attempt,
    substituting: from.substituting,
    returns: from.returns,
    exits: from.exits,
    interruptions: from.interruptions,
  } satisfies Record<keyof Scope, unknown>;
  return Object.assign(copy, changes);
}

/** The state while one command's words are expanded, which may assign. */
export interface Cursor {
  readonly scope: Scope;
  state: State;
  /** The program of the command whose redirects are being opened. */
  program?: string;
  /** A glob has been matched against the disk. */
  globbed?: boolean;
}

/** A call while its effects are followed. */
export interface CallSite {
  readonly call: Call;
  /** Its actions are the call's own. */
  readonly scope: Scope;
  readonly state: State;
  readonly cwd: string;
  /** Whether it runs in the shell itself, where a builtin can change the state. */
  readonly inShell: boolean;
}

/** Unknown text that is computed from the words. */
export const derivedFromAll = (words: readonly Word[]): string => derivedFrom(...words.map(({ text }) => text));

/** The words as one text. One that stands for several may be none, and so takes its glue with it. */
export const joinWords = (words: readonly Word[], glue: string): string =>
  words
    .map(({ text, many }, index) =>
      many ? derivedFrom(text) : index > 0 && !words[index - 1]?.many ? glue + text : text,
    )
    .join("");

export function report(scope: Scope, cause: Cause, reason: string, path?: string, code?: UnreadCode): void {
  scope.actions.push({ kind: "finding", span: scope.span, cause, reason, path, code, ifFails: scope.failure?.program });
}

/** For a program or a piece of code that may change files which it does not name. */
export function noteUnknownChanges(line: LineContext): void {
  line.mayHaveEdited = true;
  line.history.mayHaveMadeFiles = true;
}

/** For values that a trace or an error message would show. */
export function reportShown(scope: Scope, words: readonly Word[]): void {
  if (words.some(({ text }) => text.includes(SECRET_VARIABLE)))
    report(scope, "secret-variable-printed", "prints a secret variable");
}

export const linesOf = (text: string): string[] => text.split("\n").filter(Boolean);

/** Whether the text is nothing but paths from a listing, one to a line. */
export const isListing = (text: string): boolean =>
  isListed(text) && !mayBeAnyText(text) && linesOf(text).every((line) => isListed(line));

/** Whether the text stands for any number of lines, each of which is a path from a listing, a hash, a name or a number. */
export const isList = (text: string): boolean =>
  isListing(text) || (/^.\n$/.test(text) && [NAME, TOKEN, NUMBER].includes(text.charAt(0)));

/** The input of commands that share it, any of which may have taken a part. */
export const shared = (stdin: string): string =>
  isList(stdin) || mayBeAnyText(stdin.slice(-1)) ? stdin : stdin + derivedFrom(stdin);

export function print(scope: Scope, state: State, text: string): State {
  if (!scope.capturing) {
    if (text.includes(CREDENTIAL)) report(scope, "secret-variable-printed", "prints a credential");
    if (text.includes(SECRET_VARIABLE)) report(scope, "secret-variable-printed", "prints a secret variable");
    return state;
  }
  if (text === "" || (text === ANY && state.output.endsWith(ANY))) return state;
  scope.line.budget.spend(text.length >> 6);
  // A listing stands for any number of lines already.
  if (isListing(text) && state.output.includes(text)) return state;
  return { ...state, output: state.output + text };
}
