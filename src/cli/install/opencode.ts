// `may-i install opencode`: a file in OpenCode's folder of plugins that loads may-i's.

import { attempt } from "../../base/memo.ts";
import { INSTALLED } from "../../system/install/installation.ts";
import { configFolder, type Environment } from "../../system/io/locations.ts";
import { readText } from "../../system/io/text-files.ts";
import { valueAt } from "./json-edit.ts";
import { MARK, ownFile, releasesFolder, replaceableFile } from "./launcher.ts";
import type { InstallTarget } from "./target.ts";

function openCodeFolder(env: Environment): string {
  const folder = configFolder(env);
  if (!folder) throw new Error("there is no home to install in: set HOME");
  return folder.replace(/may-i$/, "opencode");
}

export const openCodeLoader = (env: Environment): string => `${openCodeFolder(env)}/plugins/may-i.js`;

/** The settings file that names may-i as a plugin, and how it names it, if one does. */
export function openCodeEntry(env: Environment): { file: string; entry: string } | undefined {
  const entries = ["opencode.json", "opencode.jsonc"].flatMap((name) => {
    const file = `${openCodeFolder(env)}/${name}`;
    return [attempt(() => valueAt(readText(file).text, ["plugin"])) ?? []]
      .flat(2)
      .map((entry) => ({ file, entry: `${entry}` }));
  });
  return entries.find(({ entry }) => entry === INSTALLED || /(^|\/)may-i($|[/@])/.test(entry));
}

/** It chooses among releases as the shell's launcher does. */
const findNewest = (releases: string): string => `import { existsSync, readdirSync, statSync } from "node:fs";

const releases = ${JSON.stringify(releases)};
const built = (folder) => statSync(folder + "/dist/main.cjs", { throwIfNoEntry: false })?.mtimeMs;
const [copy] = readdirSync(releases, { withFileTypes: true })
  .flatMap((entry) => (entry.isDirectory() ? releases + "/" + entry.name : []))
  .filter((folder) => built(folder) !== undefined && !existsSync(folder + "/.orphaned_at"))
  .sort((a, b) => built(b) - built(a));`;

function loaderText(): string {
  const releases = releasesFolder();
  return `// ${MARK} It loads the installed copy of may-i.
import { pathToFileURL } from "node:url";
${releases ? findNewest(releases) : `\nconst copy = ${JSON.stringify(INSTALLED)};`}

export default (await import(pathToFileURL(copy + "/dist/opencode.js").href)).default;
`;
}

export const openCodeTarget: InstallTarget = {
  summary: "A plugin in ~/.config/opencode/plugins",
  install({ env }) {
    const named = openCodeEntry(env);
    if (named) return { edits: [], notes: [`${named.file} already names may-i as a plugin.`] };
    const edits = [{ old: replaceableFile(openCodeLoader(env)), text: loaderText() }];
    return { edits, notes: ["It takes effect when OpenCode next starts."] };
  },
  uninstall({ env }) {
    const [old, named] = [ownFile(openCodeLoader(env)), openCodeEntry(env)];
    const notes = named ? [`${named.file} still names may-i as a plugin: remove it there.`] : [];
    return { edits: old ? [{ old, text: undefined }] : [], notes };
  },
};
