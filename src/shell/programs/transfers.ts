// Copying, moving and linking: where each source lands, and what that place then is.

import { absolute, baseName, join, parentOf } from "../../base/paths.ts";
import { ANY, isKnown, mayBeAnyPath, SECRET } from "../../base/text/holes.ts";
import type { Effect, Word } from "../state/actions.ts";
import { access, contentOf, locate, remember, reportRewrite } from "../state/files.ts";
import type { CallSite } from "../state/scope.ts";

export function transfer(site: CallSite, { verb, words, options }: Effect): void {
  const { scope, cwd } = site;
  const { disk, knowledge } = scope.line;
  const into = options.into?.at(-1);
  const isSole = !into && words.length === 1;
  const sources = into || isSole ? words : words.slice(0, -1);
  // With one word, `ln` links into the working directory, and an unknown word may hold both ends.
  const destination = into ?? (isSole ? { text: words[0]?.many ? ANY : "." } : words.at(-1));
  if (!destination || (isSole && verb !== "links" && !words[0]?.many)) return;

  for (const source of sources) {
    const symbolic = verb === "links" && !!options.symbolic;
    const origins = locate(disk, cwd, source.text, scope.remote, false);
    const isTree =
      !symbolic && origins.some(({ path }) => mayBeFolder(site, path) && (verb === "moves" || options.recursive));
    const whole = !!options["slash-means-contents"] && source.text.endsWith("/");
    const landings = landingsOf(
      site,
      whole ? "." : baseName(source.text),
      destination,
      !!into || sources.length > 1,
      !!options.exactly,
    );
    const onto = landings[0] === undefined ? undefined : locate(disk, cwd, landings[0], scope.remote)[0];
    const kind = verb === "moves" ? "move" : symbolic ? "list" : "read";
    const content = contentOf(scope, access(scope, cwd, source.text, kind, { recursive: isTree, onto }));

    for (const landing of landings) {
      const files = access(scope, cwd, landing, "write", { recursive: isTree });
      if (content === SECRET || files.some((file) => mayBeAnyPath(file.path) || file.only || file.contents)) {
        remember(scope, files, content === SECRET ? SECRET : ANY);
      }
      for (const { path } of scope.remote ? [] : locate(disk, cwd, landing, false, false)) {
        if (verb === "moves") disk.recordMoveTarget(path);
        if (!isKnown(source.text) && !symbolic) remember(scope, files, ANY);
        const from = symbolic
          ? [absolute(options.relative ? cwd : parentOf(path), source.text)]
          : origins.map((origin) => origin.path);
        for (const to of from) {
          const isNew = !symbolic && knowledge.world.type(to) === undefined && !disk.wasWritten(to);
          if (isNew && !isTree) remember(scope, files, ANY);
          if (disk.link(path, to, verb !== "links")) reportRewrite(scope, path);
        }
      }
    }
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
  if (several || text.endsWith("/") || places.every((path) => knowledge.world.type(path) === "directory"))
    return [inside];
  return places.some((path) => !isKnown(path) || mayBeFolder(site, path)) ? [inside, text] : [text];
}
