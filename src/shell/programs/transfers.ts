// Copying, moving and linking: where each source lands, and what that place then is.

import { absolute, baseName, below, isWithin, join, parentOf, repositoryOf } from "../../base/paths.ts";
import { ANY, isInert, isKnown, isSeveral, mayBeAnyPath, SECRET } from "../../base/text/holes.ts";
import type { Effect, FileAccess, Word } from "../state/actions.ts";
import { access, contentOf, locate, remember, reportRewrite } from "../state/files.ts";
import { checkArrival, checkUnfilled, isReplacedBy, noteMove } from "../state/overwrites.ts";
import type { CallSite } from "../state/scope.ts";

/** One source of a copy, move or link. */
interface Source {
  readonly text: string;
  /** The paths that it may lead to. */
  readonly paths: readonly string[];
  readonly isTree: boolean;
  readonly content: string;
}

/** Follows `copies`, `moves` or `links`. */
export function transfer(site: CallSite, effect: Effect): void {
  const ends = endsOf(effect);
  if (!ends || ends.destination.text === "") return;
  const { options } = effect;
  const several = !!options.into || ends.sources.length > 1;
  for (const { text } of ends.sources) {
    if (text === "") continue;
    const name = options["slash-means-contents"] && text.endsWith("/") ? "." : baseName(text);
    const landings = landingsOf(site, name, ends.destination, several, !!options.exactly);
    const replaced = landings.filter((landing) => replaces(site, effect, text, landing));
    const source = take(site, effect, text, landings[0]);
    if (effect.verb === "moves") followMove(site, source, landings);
    if (!options.keeps) noteArrival(site, effect, source, landings);
    for (const landing of landings) land(site, effect, source, landing, replaced.includes(landing));
    if (effect.verb !== "links" && !options.keeps)
      for (const path of source.paths) site.scope.line.history.kept.add(path);
  }
}

/** Undefined if the words name no destination, so that the program only complains. */
function endsOf({ verb, words, options }: Effect): { sources: readonly Word[]; destination: Word } | undefined {
  const [into, last] = [options.into?.at(-1), words.at(-1)];
  if (into) return { sources: words, destination: into };
  if (words.length !== 1) return last && { sources: words.slice(0, -1), destination: last };
  // An unknown word may hold both ends, and with one word `ln` links into the working directory.
  if (last?.many) return { sources: words, destination: { text: ANY } };
  return verb === "links" ? { sources: words, destination: { text: "." } } : undefined;
}

/** Records what is done to the source. */
function take(site: CallSite, { verb, options }: Effect, text: string, landing: string | undefined): Source {
  const { scope, cwd } = site;
  const { disk } = scope.line;
  const paths = locate(disk, cwd, text, scope.remote, false).map(({ path }) => path);
  const isTree =
    !options.symbolic && (verb === "moves" || !!options.recursive) && paths.some((path) => mayBeFolder(site, path));
  const onto = landing === undefined ? undefined : locate(disk, cwd, landing, scope.remote)[0];
  const kind = options.symbolic ? "list" : "read";
  const files = access(scope, cwd, text, verb === "moves" ? "move" : kind, { recursive: isTree, onto });
  return { text, paths, isTree, content: contentOf(scope, files) };
}

/** Records the write, and what the place holds or leads to from then on. */
function land(site: CallSite, { verb, options }: Effect, source: Source, landing: string, replace: boolean): void {
  const { scope, cwd } = site;
  const { disk, knowledge } = scope.line;
  const { symbolic, relative } = options;
  const files = access(scope, cwd, landing, "write", {
    recursive: source.isTree,
    exclusive: !!options.keeps,
    replace,
  });
  if (!replace && !symbolic) checkUnfilled(scope, files, source.paths);
  if (source.isTree && verb === "copies" && !options.keeps) replaceWithin(site, source, files);
  if (source.content === SECRET) remember(scope, files, SECRET);
  else if (files.some((file) => mayBeAnyPath(file.path) || file.only || file.contents)) remember(scope, files, ANY);

  for (const { path } of scope.remote ? [] : locate(disk, cwd, landing, false, false)) {
    if (verb === "moves") disk.recordMoveTarget(path);
    if (!isKnown(source.text) && !symbolic) remember(scope, files, ANY);
    for (const to of symbolic ? [absolute(relative ? cwd : parentOf(path), source.text)] : source.paths) {
      const isNew = !symbolic && knowledge.world.type(to) === undefined && !disk.wasWritten(to);
      if (isNew && !source.isTree) remember(scope, files, ANY);
      if (disk.link(path, to, verb !== "links")) reportRewrite(scope, path);
    }
  }
}

const placesOf = ({ scope, cwd }: CallSite, landings: readonly string[]): string[] =>
  landings
    .flatMap((landing) => locate(scope.line.disk, cwd, landing, false, false))
    .flatMap(({ path, recursive }) => (recursive ? [] : path));

/** Notes where the only copy of the source now lies, so that a later delete of that place is seen to reach it. */
function followMove(site: CallSite, { paths, text }: Source, landings: readonly string[]): void {
  const { scope } = site;
  if (!scope.remote && !scope.failure && !isSeveral(text)) noteMove(scope, paths, placesOf(site, landings));
}

/** Whether a file at the landing would be lost. */
function replaces({ scope, cwd }: CallSite, { verb, options }: Effect, source: string, landing: string): boolean {
  if (options.keeps || scope.remote) return false;
  const { disk, history } = scope.line;
  const sources = locate(disk, cwd, source, false, false);
  return locate(disk, cwd, landing, false, false).some(({ path, recursive }) => {
    if ((recursive && !isKnown(source)) || history.kept.has(path) || scope.absent?.includes(path)) return false;
    return verb === "links" || sources.some((from) => from.path !== path && isReplacedBy(scope, path, from.path));
  });
}

/** A folder that is copied onto another replaces the files that both hold. Only changed ones are worth an action. */
function replaceWithin({ scope }: CallSite, source: Source, landings: readonly FileAccess[]): void {
  const {
    knowledge: { world },
    budget,
    history,
  } = scope.line;
  for (const { path: folder, remote } of landings) {
    const repository = !remote && world.type(folder) === "directory" && repositoryOf(world, folder);
    const changes = (repository && world.changes(repository)) || [];
    const pending = changes
      .filter(({ kind }) => kind !== "ignored")
      .map(({ path }) => (isWithin(path, folder) ? folder : path));
    for (const path of pending) {
      budget.spend(1);
      const rest = below(folder, path);
      if (rest === undefined || history.kept.has(path) || history.kept.has(folder)) continue;
      if (!source.paths.some((from) => from !== folder && world.type(rest ? join(from, rest) : from))) continue;
      if (world.type(path) !== "directory") access(scope, "/", path, "write", { replace: true });
      else for (const { name } of world.list(path)) pending.push(join(path, name));
    }
  }
}

/** Notes where a file lands, so that it is seen if that destroys one which the line has moved there. */
function noteArrival({ scope, cwd }: CallSite, { verb }: Effect, source: Source, landings: readonly string[]): void {
  const { disk, knowledge, history } = scope.line;
  // What the line has only just written is not the only copy of anything.
  if (scope.remote || scope.failure || source.paths.every(disk.hasNewText)) return;
  // The first place is the one in the world; the others follow what the line has moved there.
  const places = (text = ""): string[] =>
    locate(disk, cwd, text, false)
      .slice(0, 1)
      .map(({ path }) => path);
  const isFolder = (path: string): boolean => knowledge.world.type(path) === "directory" || disk.hasMadeFolder(path);
  const landing = places(landings.at(-1)).some(isFolder) ? landings[0] : landings.at(-1);
  const isOneName = (text: string): boolean => isKnown(text) || (history.mayRepeatNames && isInert(text));
  if (landing === undefined || !isOneName(landing)) return;
  for (const path of places(landing).filter((place) => isOneName(place) && !isFolder(place))) {
    if (source.isTree && isKnown(source.text) && source.paths.some(isFolder)) disk.makeFolder(path);
    else checkArrival(scope, path, source.text, verb === "moves");
  }
}

function mayBeFolder({ scope }: CallSite, path: string): boolean {
  const { disk, knowledge } = scope.line;
  return (
    scope.remote ||
    disk.resolve(path).some((real) => knowledge.world.type(real) === "directory" || disk.mayBeFolder(real))
  );
}

/** The destination itself, the source's name inside it, or both where the line may have made the folder. */
function landingsOf(site: CallSite, name: string, destination: Word, several: boolean, exactly: boolean): string[] {
  const { text } = destination;
  const { disk, knowledge } = site.scope.line;
  if (exactly) return [text];
  const inside = join(text, name === ".." ? "." : name);
  const places = locate(disk, site.cwd, text, site.scope.remote).map((target) => target.path);
  // A name from a listing is located at the folder that was listed, and may itself be a file.
  const isFolder = !isSeveral(baseName(text)) && places.every((path) => knowledge.world.type(path) === "directory");
  if (several || text.endsWith("/") || isFolder) return [inside];
  return places.some((path) => !isKnown(path) || mayBeFolder(site, path)) ? [inside, text] : [text];
}
