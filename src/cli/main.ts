// The command line on a terminal or in a pipe: output, errors and exit statuses.
//
// This file builds a `CliContext`, and dispatch.ts finds the subcommand and parses its options. The slash command
// builds a context of its own and shares the rest.
//
// The invariant: a subcommand reports through `context.print` and returns its exit status, so the same code serves
// both. A mistake of the user's is thrown as a `UsageError`, and shown without a stack.
//
// Example: `may-i check --json` runs `checkCommand` with `json` set in its context.

import { isatty } from "node:tty";
import type { Environment } from "../system/io/locations.ts";
import { errorCode } from "../system/io/read.ts";
import { writeOutput } from "../system/io/streams.ts";
import { paintFor } from "./common/paint.ts";
import { UsageError } from "./common/subcommand.ts";
import { describeError, runArguments } from "./dispatch.ts";

/** What a shell reports for a program whose reader has gone. */
const BROKEN_PIPE = 141;

/** Returns the exit status: 1 for a failure, 2 for a mistake in the arguments. */
export async function main(args: string[], env: Environment): Promise<number> {
  try {
    return await runArguments(args, {
      env,
      cwd: process.cwd(),
      json: false,
      slash: false,
      paint: paintFor(env, isatty(1)),
      print: (text) => writeOutput(`${text}\n`),
    });
  } catch (error) {
    if (errorCode(error) === "EPIPE") return BROKEN_PIPE;
    process.stderr.write(`may-i: ${describeError(error)}\n`);
    return error instanceof UsageError ? 2 : 1;
  }
}
