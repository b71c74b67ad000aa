// Compiles one policy from its files. The hook loads this only when a policy has changed.

import { LIMITS, pastLimit } from "../../base/limits.ts";
import { below, parentOf } from "../../base/paths.ts";
import { decode } from "../../base/text/encoding.ts";
import { type Assembled, assemble } from "../../policy/compile/assemble.ts";
import type { Check } from "../../policy/compile/checks.ts";
import { compile } from "../../policy/compile/index.ts";
import { PolicyError, type Problem, type Source } from "../../policy/syntax/nodes.ts";
import { problemAt } from "../../policy/syntax/problem.ts";
import { tableText } from "../../policy/table.ts";
import { builtInTable } from "../install/installation.ts";
import type { Disk } from "../io/disk.ts";
import { filesLoaded, type PolicySummary, type Root, readPolicy } from "./files.ts";

/** How many broken forms are cut out before the rest is given up. */
const MAX_REPAIRS = 20;

export interface CompiledPolicy extends PolicySummary {
  /** The root first. */
  readonly sources: readonly Source[];
  readonly checks: readonly Check[];
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** All that the result depends on: the bytes of each of `files`, and what each `load` found. */
  readonly bytes: readonly Uint8Array[];
  readonly loads: readonly (readonly [pattern: string, from: string, found: readonly string[]])[];
}

/** Text to use in place of a file's own, by its absolute path. */
export type Substitutes = Readonly<Record<string, string>>;

/** The text with empty lines for the top-level form around the line, going by the brackets that start a line. */
function withoutFormAt(text: string, line: number): string {
  const lines = text.split(/\r\n?|\n/);
  const start = lines.findLastIndex((each, index) => index < line && each[0] === "(");
  const end = lines.findIndex((each, index) => index >= line && each[0] === "(");
  return lines.fill("", Math.max(0, start), end < 0 ? lines.length : end).join("\n");
}

function hashOf(root: Root, sources: readonly Source[]): string {
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  const named = sources.map(({ file, text }) => [below(parentOf(root.file), file) ?? file, text]);
  return `sha256:${createHash("sha256").update(JSON.stringify(named)).digest("hex")}`;
}

/** Never throws. Whatever is broken is left out and reported, so that the other rules can still deny. */
export function compilePolicy(disk: Disk, root: Root, substitutes: Substitutes = {}): CompiledPolicy {
  const opened = new Map<string, { readonly source: Source; readonly bytes: Uint8Array; repaired: Source }>();
  const given = new Map(Object.entries(substitutes).map(([file, text]) => [disk.real(file), Buffer.from(text)]));
  const loads: CompiledPolicy["loads"][number][] = [];
  const problems: Problem[] = [];
  let size = 0;

  function open(file: string): Source {
    const real = disk.real(file);
    const known = opened.get(real);
    if (known) return known.repaired;
    const bytes = given.get(real) ?? readPolicy(disk, root, file);
    size += bytes.length;
    if (size > LIMITS["policy size"]) throw new Error(`${file} takes the policy ${pastLimit("policy size")}`);
    const source = { file, text: decode(bytes).text };
    opened.set(real, { source, bytes, repaired: source });
    return source;
  }

  function load(pattern: string, from: Source): Source[] {
    const found = filesLoaded(disk, root, pattern, from.file);
    loads.push([pattern, from.file, found]);
    return found.map(open);
  }

  function assembleWhatIsSound(): Assembled | undefined {
    for (let repairs = 0; repairs <= MAX_REPAIRS; repairs++) {
      try {
        return assemble(open(root.file), load, root.second ? [open(root.second)] : []);
      } catch (error) {
        if (!(error instanceof PolicyError)) throw error;
        const { file, line } = error.problem;
        // After a lost bracket or quote, a file's later faults are seldom real.
        if (!problems.some((problem) => problem.file === file)) problems.push(error.problem);
        const entry = opened.get(disk.real(file));
        if (entry) entry.repaired = { file, text: withoutFormAt(entry.repaired.text, line) };
      }
    }
    return undefined;
  }

  let result: Pick<CompiledPolicy, "text" | "outdated" | "checks" | "warnings">;
  try {
    const { nodes = [], outdated = [] } = assembleWhatIsSound() ?? {};
    const { entries, checks, errors, warnings } = compile(nodes, root.owner, builtInTable());
    result = { text: tableText(entries), outdated, checks, warnings };
    for (const error of errors) problems.push(error);
  } catch (error) {
    const top = { source: { file: root.file, text: "" }, start: 0, end: 0 };
    problems.push({ ...problemAt(top, (error as Error).message.replace(root.file, "this file")), excerpt: "" });
    result = { text: "", outdated: [], checks: [], warnings: [] };
  }
  const sources = [...opened.values()].map(({ source }) => source);
  const bytes = [...opened.values()].map((entry) => entry.bytes);
  const files = sources.map(({ file }) => file);
  return { ...result, files, sources, bytes, loads, problems, hash: hashOf(root, sources) };
}
