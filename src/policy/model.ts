// A compiled policy. It is plain JSON, so that it can be stored and decoded piece by piece.
//
// Policy text goes through `syntax/` (text to nodes), `compile/` (nodes to this model) and `table.ts` (the model as lines
// that are decoded on demand). `format/`, `migrate/` and `import/` write policy text.
//
// Invariant: the model is plain JSON, so the built-in policy is compiled at build time and a user's can be cached.
//
// Example: `(flag "force")` is `{ t: "flag", names: ["force"] }`.

import type { Decision } from "../base/decision.ts";
import type { Level } from "./settings.ts";
import type { Verb } from "./verbs.ts";

export interface RegexPattern {
  readonly t: "regex";
  readonly source: string;
  readonly flags: string;
  /** Built in, so known not to hang on short text. */
  readonly native?: true;
  /** Every match holds one of these; see base/regex/needles.ts. */
  readonly needles?: readonly string[];
}

export interface GlobPattern {
  readonly t: "glob";
  /** The leading part without wildcards. It starts with `/`, `~` or `.`, the project. */
  readonly folder: string;
  /** For the rest of the path. Absent means the folder itself, and "" means it and all below. */
  readonly rest?: string;
  /** Text that every match holds, in lower case. */
  readonly needle?: string;
  readonly native?: true;
}

export type Pattern =
  | string
  | RegexPattern
  | GlobPattern
  | { readonly t: "any" }
  | { readonly t: "set"; readonly texts: readonly string[] }
  | { readonly t: "in"; readonly places: readonly string[] }
  | { readonly t: "or" | "and"; readonly items: readonly Pattern[] }
  | { readonly t: "not" | "path" | "holds" | "unsaved"; readonly item: Pattern }
  | { readonly t: "bind"; readonly key: string; readonly item: Pattern };

export type Quantifier = "?" | "*" | "+";
export type Item = Pattern | { readonly t: "repeat"; readonly times: Quantifier; readonly items: readonly Item[] };

/** Where an effect or a test gets its words. */
export type WordSource =
  | string
  | { readonly t: "binding"; readonly name: string }
  | { readonly t: "hole"; readonly text: string }
  | { readonly t: "capture" | "captures"; readonly regex: RegexPattern; readonly from: WordSource }
  | { readonly t: "matching"; readonly pattern: Pattern; readonly from: WordSource }
  | { readonly t: SourceFunction; readonly items: readonly WordSource[] };

/** The sources that look at the machine. Only the built-in policy has them. */
export const MACHINE_SOURCES = {
  "git-settings": [0, 0],
  "git-setting": [1, 1],
  "git-ref": [1, 1],
  "git-branch": [0, 0],
  "lines-of": [1, 1],
  "yaml-of": [1, 1],
  variable: [1, 1],
  "new-entries": [0, 0],
  "process-folder": [1, 1],
  "process-command": [1, 1],
  "port-processes": [1, 1],
} as const;

export type MachineSource = keyof typeof MACHINE_SOURCES;

/** With the least and the most arguments that each takes. */
export const SOURCE_FUNCTIONS = {
  ...MACHINE_SOURCES,
  or: [1, 99],
  all: [1, 99],
  text: [1, 99],
  joined: [1, 1],
  first: [1, 1],
  last: [1, 1],
  "but-first": [1, 1],
  "but-last": [1, 1],
  "folder-of": [1, 1],
  entries: [1, 1],
  "name-of": [1, 1],
  "path-of": [1, 1],
  under: [1, 2],
  found: [1, 1],
  operands: [0, 0],
  input: [0, 0],
  "input-words": [0, 0],
  "input-lines": [0, 0],
  "git-alias": [1, 1],
  exported: [1, 1],
  repository: [0, 0],
  temp: [0, 0],
  "unique-name": [0, 0],
} as const;

export type SourceFunction = keyof typeof SOURCE_FUNCTIONS;

export type Form =
  | { readonly t: "effect"; readonly decision: Decision; readonly reason?: string }
  | {
      readonly t: "approve";
      readonly activity: "read" | "work" | "edit";
      readonly line: number;
      readonly file?: string;
    }
  | { readonly t: "and" | "or"; readonly items: readonly Form[] }
  | { readonly t: "not" | "surely"; readonly item: Form }
  | { readonly t: "cond"; readonly branches: readonly (readonly [Form, Form])[]; readonly otherwise?: Form }
  | { readonly t: "positional"; readonly items: readonly Item[]; readonly exact?: true; readonly next?: Form }
  | { readonly t: "words"; readonly items: readonly Item[] }
  | { readonly t: "flag" | "only-flags" | "access" | "scope"; readonly names: readonly string[] }
  | { readonly t: "parameter"; readonly names: readonly string[]; readonly pattern: Pattern }
  | { readonly t: "may-i"; readonly binding?: string; readonly parameter?: readonly string[] }
  | { readonly t: "fact" | "input"; readonly key: string; readonly pattern?: Pattern }
  | { readonly t: "bound"; readonly from: WordSource }
  | {
      readonly t: "every" | "some" | "matches";
      readonly from: WordSource;
      readonly pattern: Pattern;
      readonly joins?: true;
    }
  | { readonly t: SubjectTest; readonly pattern: Pattern }
  | { readonly t: "among"; readonly from: WordSource; readonly within: WordSource }
  | { readonly t: "piped" }
  | { readonly t: "loses"; readonly names: readonly string[]; readonly from?: WordSource }
  | { readonly t: "over-rate"; readonly count: number; readonly seconds: number };

export const SUBJECT_TESTS = ["anywhere", "program", "here", "target", "onto", "value", "searches"] as const;
export type SubjectTest = (typeof SUBJECT_TESTS)[number];

export type RuleKind = "rule" | "path" | "tool" | "env" | "task" | "finding";

/** What a wide grant is about. judge/rules/wide.ts says how far it reaches. */
export interface Wide {
  /** The words after the program: its subcommands, or the way to a script. */
  readonly head: readonly string[];
  /** Options and words that it covers only because they are listed. With = at its end, an option may have any value. */
  readonly with: readonly string[];
}

export interface Rule {
  readonly subject: Pattern;
  /** The body forms and then the fallback. */
  readonly body: Form;
  /** Options that the rule says take a value. */
  readonly parameters?: readonly string[];
  readonly file: string;
  readonly line: number;
  readonly guard?: string;
  /** Its guard is off unless something switches it on. */
  readonly dormant?: true;
  /** It allows no call inside a wrapper, script or task, and settles only files in the project. */
  readonly confined?: true;
  readonly wide?: Wide;
  readonly pack?: string;
  readonly grant?: string;
  /** The guards whose ask this grant lifts. */
  readonly lifts?: readonly string[];
}

export interface Guard {
  readonly name: string;
  readonly level: Level;
  /** What it is switched on to, if it is off. */
  readonly on: Exclude<Level, "off">;
  readonly summary: string;
  readonly advice: { readonly text: string };
  /** A command that follows the advice, for the list of guards. It is never offered for a call. */
  readonly example?: string;
  /** The call is safe with `to`, or with nothing, in place of one of these options. */
  readonly swap?: { readonly from: readonly string[]; readonly to?: string };
  /** Environment variables that switch it on: NAME for 1 or true, or NAME=value. */
  readonly switches?: readonly string[];
  /** No grant lifts it. */
  readonly sealed?: true;
}

/** What an extra approves: the calls that its grammar does, or the actions for which its body answers. */
export interface ExtraApproval {
  readonly extra: string;
  readonly subject: Pattern;
  readonly grammar?: Grammar;
  readonly body?: Form;
  readonly file: string;
  readonly line: number;
}

export interface Style {
  readonly long: string;
  readonly short: string;
  /** What may stand between an option and its value; " " is the next word. */
  readonly separators: readonly string[];
  readonly clusters: boolean;
  /** The first word is a cluster even without a dash. */
  readonly bundle: boolean;
  /** A parameter without a value is an error. */
  readonly strict?: boolean;
}

export const GNU: Style = { long: "--", short: "-", separators: [" ", "="], clusters: true, bundle: false };

export interface Slot {
  readonly name?: string;
  readonly pattern: Pattern;
  readonly times?: Quantifier;
  /** The slot is skipped when one of these options is given. */
  readonly unless?: readonly string[];
}

export interface EffectDeclaration {
  readonly verb: Verb;
  readonly kind?: string;
  readonly from?: WordSource;
  readonly switches?: Readonly<Record<string, Form | true>>;
  readonly values?: Readonly<Record<string, WordSource>>;
  readonly when?: Form;
}

/** How the words of a program, or of one of its subcommands, are split, and what they mean. */
export interface Grammar {
  /** The subcommand's name. Absent for the program itself and for `otherwise`. */
  name?: Pattern;
  style?: Style;
  /** How many operands options may follow; unlimited if absent, and -1 if there are no options. */
  optionsUntil?: number;
  /** Options may follow an operand on one platform, and are operands there on another. */
  orderVaries?: true;
  markers?: string[];
  /** In the notation of options.ts. */
  options?: string;
  terminators?: Record<string, Pattern>;
  anyOptions?: true;
  skip?: Pattern;
  /** Further ways to ask the program for its help or version. */
  help?: Pattern;
  slots?: Slot[];
  rest?: string;
  effects?: EffectDeclaration[];
  approvals?: Form[];
  subcommands?: Grammar[];
}

export interface Parser extends Grammar {
  file: string;
  line: number;
  pack?: string;
}

/** What a call does that needs a person, for the reason that is given when it is not approved. */
export interface Description {
  /** The names that each leading operand may have. One that ends in `*` is a prefix. */
  readonly path: readonly (readonly string[])[];
  readonly when?: Form;
  /** `{}` stands for the words of `from`, or else for the remaining operands. */
  readonly text: string;
  readonly from?: WordSource;
}

/** What the built-in policy defines, for checking the names that others use. */
export interface Index {
  readonly guards: readonly string[];
  readonly packs: Readonly<Record<string, string>>;
  readonly places: readonly string[];
  /** The summary of each. */
  readonly extras: Readonly<Record<string, string>>;
}

export const NATIVE_PLACES = [
  "project",
  "project-root",
  "worktree-root",
  "above-project",
  "added-folder",
  "temp",
  "temp-root",
  "home",
  "above-home",
  "self",
  "above-self",
  "remote",
  "unknown",
  "missing",
  "folder",
  "ignored",
  "credential-text",
  "secret-text",
  "file-text",
  "known-program",
  "last-job",
] as const;

export type NativePlace = (typeof NATIVE_PLACES)[number];
