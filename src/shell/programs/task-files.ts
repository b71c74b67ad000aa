// Answers a task runner's questions from the disk overlay and the shell's variables.

import { ANY, fromOutside, isKnown, SECRET, SECRET_VARIABLE, showHoles } from "../../base/text/holes.ts";
import type { Entry, EntryType, Parsers } from "../../base/world.ts";
import type { TaskContext, TaskStep } from "../../readers/types.ts";
import { type Cursor, report } from "../state/scope.ts";
import { readCode } from "./scripts.ts";
import { isShellCommand } from "./shebang.ts";

const MAX_COMBINATIONS = 16;

export class TaskFiles implements TaskContext {
  readonly home: string | undefined;
  readonly parsers: Parsers;
  readonly output: (step: TaskStep) => string;
  private readonly cursor: Cursor;
  /** The texts that each file read so far may have, and which of them the runner is being given. */
  private readonly versions = new Map<string, { readonly texts: readonly (string | undefined)[]; chosen: number }>();
  private readonly secrecy = new Map<string, boolean>();

  constructor(cursor: Cursor, output: (step: TaskStep) => string) {
    this.cursor = cursor;
    this.output = output;
    this.home = cursor.scope.line.knowledge.world.home;
    this.parsers = cursor.scope.line.knowledge.world.parsers;
  }

  /** Calls `read` once for each combination of the texts of the files that it asks for. */
  underEachVersion<T>(read: () => T): T[] {
    const results = [read()];
    while (this.chooseNext()) {
      if (results.length === MAX_COMBINATIONS) {
        report(this.cursor.scope, "unknown-code", "earlier parts of the line rewrite the task files in too many ways");
        break;
      }
      results.push(read());
    }
    return results;
  }

  /** Counts on like an odometer. Returns false once it has gone all the way round. */
  private chooseNext(): boolean {
    for (const file of this.versions.values()) {
      file.chosen = (file.chosen + 1) % file.texts.length;
      if (file.chosen > 0) return true;
    }
    return false;
  }

  read(path: string): string | undefined {
    const file = this.versions.get(path) ?? { texts: this.textsOf(path), chosen: 0 };
    this.versions.set(path, file);
    return file.texts[file.chosen];
  }

  private textsOf(path: string): (string | undefined)[] {
    const { scope } = this.cursor;
    const type = this.type(path);
    if (isKnown(path) && (type === undefined || type === "directory")) return [undefined];
    const texts = readCode(scope, "/", path).map(({ text }) => text);
    if (texts.length === 0) report(scope, "unread", `${showHoles(path)} may hold tasks`);
    if (!texts.every(isKnown)) report(scope, "unknown-code", `an earlier part of the line rewrites ${path}`);
    const known = texts.filter(isKnown);
    scope.line.budget.spend(8 + (known.join("").length >> 6));
    return known.length > 0 ? known : [undefined];
  }

  list(folder: string): readonly Entry[] {
    const { scope } = this.cursor;
    const { disk, budget } = scope.line;
    const places = isKnown(folder) ? disk.resolve(folder) : [];
    if (places.length !== 1 || places.some(disk.isOpen))
      report(scope, "unread", `what ${showHoles(folder)} holds is not known beforehand`);
    const entries = places.filter(isKnown).flatMap((place) => disk.list(place));
    budget.spend(4 + (entries.length >> 2));
    return entries;
  }

  type(path: string): EntryType | undefined {
    const { disk, knowledge } = this.cursor.scope.line;
    if (!isKnown(path)) return undefined;
    for (const place of disk.resolve(path)) {
      const type = isKnown(place) ? knowledge.world.type(place) : undefined;
      if (type) return type;
      if (disk.wasWritten(place)) return "file";
      if (disk.mayBeFolder(place)) return "directory";
    }
    return undefined;
  }

  realPath(path: string): string {
    const [place = ANY, other] = isKnown(path) ? this.cursor.scope.line.disk.resolve(path) : [];
    return other === undefined ? place : ANY;
  }

  conceal(path: string, name: string, value: string): string {
    const { knowledge } = this.cursor.scope.line;
    const isSecret = this.secrecy.get(path) ?? knowledge.isSecret({ path: this.realPath(path), alias: path });
    this.secrecy.set(path, isSecret);
    if (!isSecret || value === "") return value;
    if (knowledge.variable(name, false) === SECRET_VARIABLE) return SECRET_VARIABLE;
    return /^(?:\d{1,5}|true|false)$/.test(value) ? value : SECRET;
  }

  env(name: string): string | undefined {
    const { state, scope } = this.cursor;
    const { knowledge } = scope.line;
    const set = state.variables.get(name);
    if (set?.exported) return set.items.some((word) => word.many) ? ANY : set.items[0]?.text;
    if (name === "PWD") return state.cwd;
    if (state.bare) return undefined;
    const value = knowledge.world.env(name);
    if (value === undefined) return undefined;
    return knowledge.variable(name, false) === SECRET_VARIABLE ? SECRET_VARIABLE : fromOutside(value);
  }

  isShell(command: string): boolean {
    return isShellCommand(this.cursor.scope, command);
  }
}
