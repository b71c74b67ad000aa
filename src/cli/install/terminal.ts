// `may-i install terminal`: puts `may-i` in ~/.local/bin, for people who have only the plugin.

import { dirname, resolve } from "node:path";
import { terminalLauncher } from "../../system/install/terminal.ts";
import type { Environment } from "../../system/io/locations.ts";
import { launcherScript, ownFile, replaceableFile } from "./launcher.ts";
import type { InstallTarget } from "./target.ts";

const ADD_TO_PATH = `~/.local/bin is not on PATH. Add this to your shell's profile: export PATH="$HOME/.local/bin:$PATH"`;

function fileOf(env: Environment): string {
  const file = terminalLauncher(env);
  if (!file) throw new Error("there is no home to install in: set HOME");
  return file;
}

export const terminalTarget: InstallTarget = {
  summary: "A may-i command in ~/.local/bin, which follows updates of the plugin",
  install({ env }) {
    const file = fileOf(env);
    const isOnPath = (env.PATH ?? "").split(":").some((folder) => resolve("/", folder) === resolve(dirname(file)));
    return {
      edits: [{ old: replaceableFile(file), text: launcherScript(), isProgram: true }],
      notes: isOnPath ? [] : [ADD_TO_PATH],
    };
  },
  uninstall({ env }) {
    const old = ownFile(fileOf(env));
    return old
      ? { edits: [{ old, text: undefined }] }
      : { edits: [], notes: [`${fileOf(env)} is not from may-i install.`] };
  },
};
