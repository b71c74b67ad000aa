// What every subcommand is given. The terminal and the slash command each supply a context.

import type { Environment } from "../../system/io/locations.ts";
import type { Paint } from "./paint.ts";

export interface CliContext {
  readonly env: Environment;
  readonly cwd: string;
  /** `--config`. */
  readonly config?: string;
  readonly json: boolean;
  /** The host's session, when there is one. */
  readonly session?: string;
  /** That session's permission mode. */
  readonly mode?: string;
  /** Typed as `/may-i …`: there is no terminal and no stdin. */
  readonly slash: boolean;
  readonly paint: Paint;
  /** Prints the text and a newline. */
  print(text: string): void;
  /** As `/may-i …`, gives the result to the agent too, which costs a model turn. */
  tellAgent?(): void;
}

export interface Arguments {
  readonly operands: readonly string[];
  /** Whether the option was given. */
  has(option: string): boolean;
  /** The option's values, in order. */
  values(option: string): readonly string[];
}

export interface Subcommand {
  /** What follows the name in the usage line. */
  readonly usage: string;
  readonly summary: string;
  /** Long options without their dashes. One that ends in "=" takes a value. */
  readonly options?: readonly string[];
  /** The long spelling of each short option, as in `{ "-o": "--output" }`. */
  readonly short?: Readonly<Record<string, string>>;
  /** For `--help`: what each option does, by how it is written. */
  readonly details?: Readonly<Record<string, string>>;
  /** The operands are a command line, so options end at the first of them. */
  readonly takesCommand?: true;
  /** Returns the exit status. */
  run(args: Arguments, context: CliContext): number | Promise<number>;
}

/** A mistake of the user's, shown without a stack. */
export class UsageError extends Error {}
