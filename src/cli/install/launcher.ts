// The small files that start may-i from a fixed place, whichever release a plugin update has left.

import { lstatSync } from "node:fs";
import { quote } from "../../base/text/quote.ts";
import { INSTALLED } from "../../system/install/installation.ts";
import { readText, type TextFile } from "../../system/io/text-files.ts";

/** In a comment of each, so that no other file of the same name is replaced. */
export const MARK = "Written by `may-i install`, format 1.";

const isMarked = ({ text }: TextFile): boolean => text.slice(0, 200).includes("Written by `may-i install`");

/** The file, which may be absent. Undefined if it is someone else's. */
export function ownFile(file: string): TextFile | undefined {
  const entry = lstatSync(file, { throwIfNoEntry: false });
  if (!entry) return readText(file);
  const old = entry.size < 65_536 ? readText(file) : undefined;
  return old && isMarked(old) ? old : undefined;
}

/** Throws if the file is someone else's. */
export function replaceableFile(file: string): TextFile {
  const old = ownFile(file);
  if (!old) throw new Error(`${file} is not from may-i install, so it was left alone. Move it away and try again`);
  return old;
}

/** The folder that has one folder for each release, if this copy is in a host's cache of plugins. */
export const releasesFolder = (): string | undefined =>
  /^(.*\/plugins\/cache\/[^/]+\/may-i)\/[^/]+$/.exec(INSTALLED)?.[1];

/** Claude Code keeps a replaced release for a while, and marks it with `.orphaned_at`. */
const findNewest = (releases: string): string => `copy=
for each in ${quote(releases)}/*; do
  [ -f "$each/dist/main.cjs" ] && [ ! -e "$each/.orphaned_at" ] || continue
  if [ -z "$copy" ] || [ "$each/dist/main.cjs" -nt "$copy/dist/main.cjs" ]; then copy=$each; fi
done`;

export function launcherScript(): string {
  const releases = releasesFolder();
  return `#!/bin/sh
# ${MARK} It starts the installed copy of may-i.
${releases ? findNewest(releases) : `copy=${quote(INSTALLED)}`}
[ -n "$copy" ] && [ -f "$copy/bin/may-i" ] && exec /bin/sh "$copy/bin/may-i" "$@"
printf 'may-i is no longer in %s. Install it again.\\n' ${quote(releases ?? INSTALLED)} >&2
exit 127
`;
}
