// The disk as the line leaves it: the world, plus all that earlier parts may have written.
// Nothing is ever taken back, since any write may have failed or been skipped.

import { type Budget, LimitError } from "../../base/limits.ts";
import { baseName, below, clean, join, parentOf, realPath } from "../../base/paths.ts";
import {
  ANY,
  derivedFrom,
  FILE_HOLES,
  fromOutside,
  isKnown,
  mayBeAnyPath,
  replaceFileHoles,
} from "../../base/text/holes.ts";
import { wildcard } from "../../base/text/wildcard.ts";
import type { Entry, World } from "../../base/world.ts";
import { lineage, PathSet } from "./path-set.ts";

const MAX_VERSIONS = 8;
const MAX_PLACES = 16;
const CHARACTERS_PER_STEP = 256;
const FREE_STEPS = 32;

interface Redirection {
  readonly path: string;
  readonly to: string;
  /** A copy leads elsewhere only through links that were copied with it. */
  readonly copy: boolean;
}

export class DiskOverlay {
  /** Grows with every change, so that a loop knows when to go round again. */
  version = 0;
  /** Some program has changed files that it does not name. */
  treeChanged = false;
  /** The names of the git tags that the line may make. */
  readonly tags = new Set<string>();
  /** The git settings that the line may have made, in order, each as `key=value`. */
  readonly gitSettings: string[] = [];
  private readonly world: World;
  private readonly budget: Budget;
  /** Where paths lead in the world. */
  private readonly reached = new Map<string, string>();
  private readonly texts = new Map<string, string[]>();
  private readonly opened = new Set<string>();
  private readonly folders = new Set<string>();
  /** By their `path`. */
  private readonly redirections = new Map<string, Redirection[]>();
  private readonly copies = new PathSet();
  private readonly originals = new PathSet();
  private readonly trees = new PathSet();
  private readonly moveTargets = new PathSet();
  private readonly followed = new PathSet();
  private readonly followedNames = new Set<string>();
  /** The paths in `texts`, `opened`, `folders` and `redirections`, by their folder. */
  private readonly made = new Map<string, Set<string>>();
  private readonly holes: string[] = [];
  private pipes = 0;

  constructor(world: World, budget: Budget) {
    this.world = world;
    this.budget = budget;
  }

  /** Ordinary looks are part of what an action costs, so guards can still make them once the budget is gone. */
  private charge(steps: number): void {
    if (steps > FREE_STEPS) this.budget.spend(steps);
  }

  /** Every place that the path may lead to. */
  resolve(path: string, followLast = true): string[] {
    const known = followLast ? this.reached.get(path) : undefined;
    if (known !== undefined && this.redirections.size === 0) return [known];
    const names = path.split("/");
    // Each folder on the way is looked up by its whole path.
    const walk = (names.length * path.length) / CHARACTERS_PER_STEP;
    this.charge(walk);
    const first = known ?? realPath(this.world, path, followLast);
    if (followLast) this.reached.set(path, first);
    const found = [first];
    if (this.redirections.size === 0) return found;
    this.charge(names.length * (1 + walk));
    let places = ["/"];
    for (const [index, name] of names.entries()) {
      const follow = followLast || index < names.length - 1;
      places = places.flatMap((place) =>
        this.step(realPath(this.world, join(place, name), follow), name, place, follow),
      );
      places = [...new Set(places)];
      if (places.length > MAX_PLACES) return [...found, `/${ANY}`];
    }
    return [...new Set([...found, ...places])];
  }

  private step(real: string, name: string, folder: string, follow: boolean): string[] {
    const places = new Set([real]);
    if (!follow) return [real];
    // The link that the line makes may replace one that is there now.
    const queue = [real, clean(join(folder, name))];
    for (const place of queue) {
      for (const { path, to, copy } of this.redirectionsOf(place)) {
        const rest = below(path, place);
        const named = rest ? join(to, rest) : to;
        const led = realPath(this.world, named);
        if (!copy || led !== clean(named)) places.add(led);
        if (queue.length > MAX_PLACES) return [real, `/${ANY}`];
        for (const next of [clean(named), led]) if (!queue.includes(next)) queue.push(next);
      }
    }
    return [...places];
  }

  /** Those of the path, and of the folders above it. */
  private redirectionsOf(path: string): Redirection[] {
    if (this.redirections.size === 0) return [];
    const found = lineage(path).flatMap((folder) => this.redirections.get(folder) ?? []);
    if (found.length > 0) this.budget.spend(8 * found.length);
    return found;
  }

  private make(path: string): void {
    const folder = parentOf(path);
    this.made.set(folder, (this.made.get(folder) ?? new Set<string>()).add(path));
  }

  /** Every text that the file may have by now; none if it cannot be read. */
  contents(path: string, depth = 0): string[] {
    const stored = this.isPipe(path) ? undefined : this.world.read(path);
    const texts = [...(stored === undefined ? [] : [fromOutside(stored)]), ...(this.texts.get(path) ?? [])];
    for (const { path: copied, to, copy } of this.redirectionsOf(path)) {
      const rest = copy ? below(copied, path) : undefined;
      if (rest === undefined) continue;
      texts.push(...(depth < 4 ? this.contents(rest ? join(to, rest) : to, depth + 1) : [ANY]));
    }
    return this.inTree(path) ? [...texts, ANY] : texts;
  }

  /** `contents`, for a file that is taken as code. */
  code(path: string): string[] {
    this.follow(path);
    return this.contents(path).map((text) => this.fill(text));
  }

  private follow(path: string): void {
    this.followed.add(path);
    this.followedNames.add(baseName(path).toLowerCase());
  }

  /** Text that stands for the file, which is read only if that text turns out to be code. */
  placeholder(path: string): string {
    const written = this.texts.get(path);
    if (written && derivedFrom(...written) !== ANY) return derivedFrom(...written);
    if (written?.length === 1 && this.isPipe(path)) return written[0] as string;
    if (this.holes.length < FILE_HOLES.length && !this.holes.includes(path)) this.holes.push(path);
    return FILE_HOLES[this.holes.indexOf(path)] ?? ANY;
  }

  /** Reads the files that placeholders stand for. */
  fill(text: string, depth = 0): string {
    if (isKnown(text)) return text;
    return replaceFileHoles(text, (index) => {
      const path = this.holes[index];
      if (path === undefined || depth > 2) return ANY;
      this.follow(path);
      const texts = this.contents(path).map((version) => this.fill(version, depth + 1));
      return texts.length === 1 && !this.treeChanged ? (texts[0] as string) : [...texts, ANY].join("\n");
    });
  }

  /** Returns true if this changes code that was already followed, and may still be running. */
  write(path: string, text: string, append: boolean): boolean {
    const known = this.texts.get(path) ?? [];
    const starts = append ? [this.original(path), ...known] : [""];
    const all = [...new Set([...known, ...starts.map((start) => start + text)])];
    const texts = all.length > MAX_VERSIONS || known.includes(ANY) ? [...new Set([ANY, derivedFrom(...all)])] : all;
    if (texts.length === known.length && texts.every((version) => known.includes(version))) return false;
    this.texts.set(path, texts);
    this.make(path);
    this.version++;
    return this.followed.has(path);
  }

  private original(path: string): string {
    if (!this.world.type(path)) return "";
    // Most appends go to logs, which are not worth reading.
    return /\.(log|txt|md|jsonl?)$/.test(path) ? ANY : fromOutside(this.storedText(path) ?? ANY);
  }

  /** The file's text in the world: undefined if it cannot be read, and unknown if it is too large for a script. */
  storedText(path: string): string | undefined {
    try {
      return this.world.read(path);
    } catch (error) {
      if (error instanceof LimitError) return ANY;
      throw error;
    }
  }

  /** Names the pipe of a process substitution. */
  pipe(text: string): string {
    const path = `/dev/fd/${63 + this.pipes++}`;
    this.texts.set(path, [text]);
    this.make(path);
    return path;
  }

  isPipe = (path: string): boolean => path.startsWith("/dev/fd/") && this.texts.has(path);

  link(path: string, to: string, copy: boolean): boolean {
    const known = this.redirections.get(path) ?? [];
    this.charge(known.length >> 4);
    if (known.some((other) => other.to === to)) return false;
    this.redirections.set(path, [...known, { path, to, copy }]);
    if (copy) this.copies.add(path);
    if (copy) this.originals.add(to);
    this.make(path);
    this.version++;
    return this.followed.hasWithin(path);
  }

  /** Notes that anything at all may now be below the folder. Returns true if followed code may be among the names written. */
  overwriteTree(folder: string, only?: readonly string[]): boolean {
    if (this.trees.add(folder)) this.version++;
    const isWritten = (name: string): boolean => only?.some((pattern) => wildcard(pattern.toLowerCase())(name)) ?? true;
    return this.followed.hasWithin(folder) && [...this.followedNames].some(isWritten);
  }

  changeTree(): void {
    if (!this.treeChanged) this.version++;
    this.treeChanged = true;
  }

  /** Notes a file that is there before anything is written to it. */
  open(path: string): void {
    if (mayBeAnyPath(path)) this.changeTree();
    else if (!this.opened.has(path)) this.version++;
    this.opened.add(path);
    this.make(path);
  }

  makeFolder(path: string): void {
    this.folders.add(path);
    this.make(path);
  }

  /** Records where a move lands. In `mv a b; rm b`, b looks missing but holds the only copy of a, so no default may approve the delete. */
  recordMoveTarget(path: string): void {
    if (this.moveTargets.add(path)) this.version++;
  }

  inTree = (path: string): boolean => this.trees.around(path).some((tree) => !!below(tree, path));

  /** Whether the folder may hold names that `list` does not give. */
  isOpen = (folder: string): boolean => this.inTree(join(folder, "x")) || this.redirectionsOf(folder).length > 0;

  wasWritten = (path: string): boolean => this.texts.has(path) || this.wasReplaced(path);

  /** Whether a copy, a link or a write to a whole folder may have put something there. */
  wasReplaced = (path: string): boolean => this.inTree(path) || this.redirectionsOf(path).length > 0;

  /** The texts that the line may have put in the file. */
  writtenTo = (path: string): readonly string[] | undefined => this.texts.get(path);

  wasOpened = (path: string): boolean => this.opened.has(path);

  /** Whether the line has written text of its own to the file. */
  hasNewText = (path: string): boolean => this.texts.get(path)?.some((text) => text.trim() !== "") ?? false;

  /** Whether the line has made a folder there, or filled one. */
  hasMadeFolder = (path: string): boolean => this.folders.has(path) || this.trees.hasWithin(path) || this.inTree(path);

  hasMoveTargets = (path: string): boolean =>
    this.moveTargets.hasWithin(path) || this.moveTargets.around(path).length > 0;

  /** Whether the line has put a copy of something below the folder. */
  hasCopies = (folder: string): boolean => this.copies.hasWithin(folder);

  /** Whether the line has put the file, or a folder above it, in another place. */
  wasCopied = (path: string): boolean => this.originals.around(path).length > 0;

  mayBeFolder = (path: string): boolean => this.folders.has(path) || this.isOpen(path);

  list(folder: string): readonly Entry[] {
    const entries = this.world.list(folder);
    if (this.version === 0 && this.folders.size === 0) return entries;
    const made = [...(this.made.get(folder) ?? [])]
      .filter((path) => !this.world.type(path))
      .map(
        (path): Entry => ({
          name: baseName(path),
          type: this.texts.has(path) || this.opened.has(path) ? "file" : "directory",
        }),
      );
    return [...entries, ...made];
  }
}
