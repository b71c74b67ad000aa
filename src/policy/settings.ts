// The settings that a policy may hold beside its rules.

export interface Audit {
  readonly threshold: "off" | "deny" | "ask" | "all";
  /** Absolute, or starting with `~/`. */
  readonly file?: string;
  readonly keepDays: number;
}

export const DEFAULT_AUDIT: Audit = { threshold: "all", keepDays: 30 };

/** The limits on what undo saves. A call's time is that spent copying. */
export interface UndoSettings {
  readonly off?: boolean;
  readonly maxFileMb: number;
  readonly maxCallMb: number;
  readonly maxCallMs: number;
  readonly maxFiles: number;
  readonly maxTotalMb: number;
  readonly keepDays: number;
  readonly minFreeMb: number;
}

export const DEFAULT_UNDO: UndoSettings = {
  maxFileMb: 32,
  maxCallMb: 128,
  maxCallMs: 1000,
  maxFiles: 5000,
  maxTotalMb: 1024,
  keepDays: 14,
  minFreeMb: 1024,
};

export interface EnabledExtra {
  readonly name: string;
  /** The only project in which it is on. */
  readonly project?: string;
}

export interface Settings {
  readonly guards?: Readonly<Record<string, Level>>;
  /** The packs and extras that are off; "*" stands for all. */
  readonly defaultsOff?: readonly string[];
  readonly extras?: readonly EnabledExtra[];
  readonly unmatched?: { readonly decision: "ask" | "deny"; readonly file: string; readonly line: number };
  /** Nobody is there to answer, so every ask is a denial. */
  readonly unattended?: true;
  readonly safeVariables?: readonly string[];
  readonly protectedBranches?: readonly string[];
  readonly audit?: Audit;
  readonly undo?: UndoSettings;
  readonly destinations?: readonly Destination[];
  readonly secondOpinion?: { readonly command: readonly string[]; readonly file: string; readonly line: number };
  readonly notifiers?: readonly Notifier[];
  /** Some rule asks how often a program has run. */
  readonly countsRuns?: boolean;
}

export type Level = "deny" | "ask" | "off";

export interface Notifier {
  /** The mildest decision that starts it. Unmatched calls count only for "all". */
  readonly on: "deny" | "ask" | "all";
  readonly command: readonly string[];
}

/** A server that is sent decisions. */
export interface Destination {
  readonly kind: "otlp" | "webhook";
  readonly on: Notifier["on"];
  readonly url: string;
  readonly headers: readonly (readonly [name: string, value: string])[];
}
