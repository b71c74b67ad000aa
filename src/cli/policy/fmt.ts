// `may-i fmt`: rewrites policy files in the standard layout.

import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { LIMITS, pastLimit } from "../../base/limits.ts";
import { below } from "../../base/paths.ts";
import { decode, encode } from "../../base/text/encoding.ts";
import { printable } from "../../base/text/printable.ts";
import { format } from "../../policy/format/index.ts";
import { describeProblem } from "../../policy/syntax/describe.ts";
import { PolicyError } from "../../policy/syntax/nodes.ts";
import { terminalHint } from "../../system/install/terminal.ts";
import { applyChanges, readText } from "../../system/io/text-files.ts";
import { hasInput, inputBytes } from "../common/input.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { policyFiles, userConfig } from "./policy-files.ts";

export const fmtCommand: Subcommand = {
  usage: "[--check] [FILE|DIR… | -]",
  summary: "Format policy files, or piped text; by default your config and what it loads",
  options: ["check"],
  details: { "--check": "Write nothing, and exit 1 if a file would change" },
  async run(args, context) {
    const { operands } = args;
    const check = args.has("check");
    if (operands.includes("-")) {
      if (operands.length > 1) throw new UsageError("fmt takes either - or files");
      if (context.slash)
        throw new UsageError(`fmt - reads stdin, so run it in a terminal.${terminalHint(context.env, true)}`);
      return formatPiped(await inputBytes(LIMITS["policy size"]), check, context);
    }
    if (operands.length > 0)
      return formatFiles(
        operands.flatMap((operand) => lispFiles(resolve(context.cwd, operand))),
        check,
        context,
      );
    const piped = context.slash || !(await hasInput()) ? undefined : await inputBytes(LIMITS["policy size"]);
    if (piped?.length) return formatPiped(piped, check, context);
    return formatFiles(
      policyFiles(userConfig(context), context).files.map(({ file }) => file),
      check,
      context,
    );
  },
};

/** Prints the formatted text in the encoding that it came in, and touches no file. Returns the exit status. */
function formatPiped(bytes: Buffer, check: boolean, { json, print }: CliContext): number {
  if (bytes.length > LIMITS["policy size"]) throw new UsageError(`the input is ${pastLimit("policy size")}`);
  const { text: old, encoding } = decode(bytes);
  const text = format({ file: "<stdin>", text: old });
  const changed = text === old ? [] : ["<stdin>"];
  if (json) print(JSON.stringify({ written: false, changed, errors: [], text }));
  else if (!check) process.stdout.write(encode(text, encoding));
  else if (text !== old) print("Not formatted: <stdin>");
  return check && text !== old ? 1 : 0;
}

/** Returns the exit status. */
function formatFiles(files: readonly string[], check: boolean, context: CliContext): number {
  const changed: string[] = [];
  const errors: string[] = [];
  for (const file of new Set(files)) {
    try {
      const old = readText(file);
      if (!old.exists) throw new Error("no such file");
      const text = format(old);
      if (text === old.text) continue;
      if (!check) applyChanges([{ old, text }]);
      changed.push(file);
    } catch (error) {
      const { message } = error as Error;
      errors.push(error instanceof PolicyError ? describeProblem(error.problem) : printable(`${file}: ${message}`));
    }
  }

  const shown = (file: string): string => below(context.cwd, file) || file;
  const lines = changed.map((file) => printable(`${check ? "Not formatted:" : "Formatted"} ${shown(file)}`));
  if (context.json) context.print(JSON.stringify({ written: !check && changed.length > 0, changed, errors }));
  else for (const line of [...lines, ...errors]) context.print(line);
  return errors.length > 0 || (check && changed.length > 0) ? 1 : 0;
}

/** Links to folders are not followed, so the walk ends. */
function lispFiles(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      if (!entry.isDirectory()) return entry.name.endsWith(".lisp") ? join(path, entry.name) : [];
      return entry.name === ".git" || entry.name === "node_modules" ? [] : lispFiles(join(path, entry.name));
    });
}
