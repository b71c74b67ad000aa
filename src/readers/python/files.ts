// The calls by which proved Python reaches files. Each must name files that can be worked out beforehand.

import { isKnown, isSeveral } from "../../base/text/holes.ts";
import { FileUses, type Texts } from "../scripting/file-names.ts";
import { oneOf, type Tokens } from "../tokens.ts";
import type { PythonNames } from "./names.ts";
import type { PythonSyntax, Range } from "./syntax.ts";

const isTextOption = oneOf("encoding errors newline");
const fillsFile = oneOf("write writelines dump safe_dump print writerow writerows writeheader");
const takesContent = oneOf("read readlines load safe_load for list");

export const isFileMethod = oneOf("read_text read_bytes write_text write_bytes open mkdir iterdir glob rglob");
export const isFileFunction = oneOf("gzip.open os.makedirs os.mkdir os.listdir os.walk glob.glob");

interface Opening {
  /** The bracket of the call. */
  readonly open: number;
  readonly paths: readonly string[];
  /** The expression for the file, as written. */
  readonly source: string;
  readonly kind: "stream" | "whole" | "truncating";
}

export class PythonFiles {
  private readonly tokens: Tokens;
  private readonly uses = new FileUses();
  private readonly openings: Opening[] = [];

  constructor(
    private readonly syntax: PythonSyntax,
    private readonly names: PythonNames,
  ) {
    this.tokens = syntax.tokens;
  }

  /** Records a call of the built-in `open`, or of one that `isFileFunction` names. False if it is not understood. */
  callsFunction(name: string, open: number): boolean {
    const { tokens, syntax, names, uses } = this;
    if (tokens.word(open) !== "(") return false;
    const file = syntax.positional(open, 0);
    if (name.endsWith("open")) return this.opens(file, open, 1);
    // `dir_fd` and `root_dir` would make the name mean another place.
    if (!syntax.items(open).every(([from], index) => index === 0 || /^(?:exist_ok|recursive)$/.test(tokens.word(from))))
      return false;
    if (name.startsWith("os.m")) return this.changes("creates", names.of(file));
    const folders = tokens.end(open) === open + 1 ? ["."] : names.of(file);
    if (name !== "glob.glob") return uses.add("lists", folders);
    return uses.add("lists", folders && this.globRoots(folders));
  }

  /** The same for the method named at `at`. */
  callsMethod(at: number): boolean {
    const { tokens, syntax, names, uses } = this;
    const [method, open] = [tokens.word(at), at + 1];
    const file: Range = [syntax.operandBefore(at - 1), at - 1];
    if (tokens.word(open) !== "(") return false;
    if (method === "open") return this.opens(file, open, 0);
    const paths = names.of(file);
    if (method === "mkdir") return this.changes("creates", paths);
    if (method.startsWith("read_")) return this.note(file, open, paths, "whole") && uses.add("reads", paths);
    if (!method.startsWith("write_")) {
      const patterns = method === "iterdir" ? [] : names.of(syntax.positional(open, 0));
      return !!patterns && !patterns.some((pattern) => /^\/|\.\./.test(pattern)) && uses.add("lists", paths);
    }
    return this.changes("writes", paths) && (!this.writesBlank(open) || uses.add("empties", paths));
  }

  /** All that the calls do. */
  finish(): FileUses {
    for (const opening of this.openings) if (opening.kind === "truncating") this.checkFilled(opening);
    return this.uses;
  }

  private globRoots(patterns: readonly string[]): Texts {
    const roots = patterns.map((pattern) => pattern.replace(/[^/]*[*?[].*$/s, "") || ".");
    return patterns.some((pattern) => /[*?[].*\.\./s.test(pattern)) ? undefined : roots;
  }

  /** What a glob finds may be a link that leads anywhere, so it may only be read. */
  private changes(use: "writes" | "creates", paths: Texts): boolean {
    return !paths?.some(isSeveral) && this.uses.add(use, paths);
  }

  private opens(file: Range | undefined, open: number, modeIndex: number): boolean {
    const { tokens, syntax, uses } = this;
    let mode = "r";
    for (const [index, [from, to]] of syntax.items(open).slice(modeIndex).entries()) {
      const key = to === from + 3 && tokens.word(from + 1) === "=" ? tokens.word(from) : undefined;
      const value = tokens.string(to - 1);
      if (value === undefined || !isKnown(value)) return false;
      if (key === "mode" || (index === 0 && to === from + 1)) mode = value;
      else if (!isTextOption(key)) return false;
    }
    // "w+" looks like a way to edit, but empties the file before it is read.
    if (!file || !/^[rwax][bt+]{0,2}$/.test(mode) || /^w.?\+/.test(mode)) return false;
    const isStdin =
      file[1] === file[0] + 1 && tokens.word(file[0]) === "<number>" && tokens.list[file[0]]?.text === "0";
    const paths = isStdin ? ["/dev/stdin"] : this.names.of(file);
    if (mode[0] === "r" || mode[0] === "w") this.note(file, open, paths, mode[0] === "r" ? "stream" : "truncating");
    if (/[r+]/.test(mode) && !uses.add("reads", paths)) return false;
    return !/[wax+]/.test(mode) || this.changes("writes", paths);
  }

  private note([from, to]: Range, open: number, paths: Texts, kind: Opening["kind"]): true {
    const source = JSON.stringify(this.tokens.list.slice(from, to).map(({ text }) => text));
    if (paths) this.openings.push({ open, paths, source, kind });
    return true;
  }

  private writesBlank(open: number): boolean {
    return this.tokens.string(open + 1)?.trim() === "" && /^[,)]$/.test(this.tokens.word(open + 2));
  }

  /** Notes a file that is emptied and not filled, or emptied before it is read, as in `open(p, "w").write(open(p).read())`. */
  private checkFilled({ open, paths, source }: Opening): void {
    const { tokens, syntax, uses } = this;
    const isFill = (at: number): boolean =>
      fillsFile(tokens.word(at - 1)) &&
      syntax.isCall(at) &&
      (tokens.word(at - 1) !== "print" || tokens.items(at).some((item) => tokens.word(item) === "file"));
    const outer = syntax.parent(open);
    const fill = isFill(outer) ? outer : tokens.list.findIndex((_, at) => at > open && isFill(at));
    if (fill < 0 || (this.writesBlank(fill) && tokens.word(fill - 1) === "write")) uses.add("empties", paths);
    const isTaken = (from: number): boolean =>
      takesContent(tokens.word(syntax.parent(from) - 1)) ||
      tokens.word(from - 2) === "in" ||
      tokens.list.slice(from, open).some(({ kind, text }) => kind === "name" && takesContent(text));
    const reads = this.openings.filter((other) => other.kind !== "truncating" && other.source === source);
    const last = reads.findLast((other) => other.open < open);
    uses.emptiesInput ||=
      (last?.kind === "stream" && !isTaken(last.open)) ||
      reads.some((other) => other.open > open && other.open < tokens.end(fill));
  }
}
