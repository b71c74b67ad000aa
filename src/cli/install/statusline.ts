// `may-i install statusline`: makes may-i's line Claude Code's status line, unless the user has one.

import { fieldsOf } from "../../base/json.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import { configFolder, type Environment } from "../../system/io/locations.ts";
import { readText } from "../../system/io/text-files.ts";
import { hostFolder } from "../../system/machine/host-settings.ts";
import { settingsText, valueAt, withoutValue, withValue } from "./json-edit.ts";
import { launcherScript, ownFile, replaceableFile } from "./launcher.ts";
import type { InstallTarget } from "./target.ts";

const KEY = ["statusLine"];

/** The host runs the launcher without asking, so it lies where `self-protection` guards it. */
function look(env: Environment) {
  const [own, host] = [configFolder(env), hostFolder(env)];
  if (!own || !host) throw new Error("there is no home to install in: set HOME");
  const launcher = `${own}/statusline.sh`;
  const settings = readText(`${host}/settings.json`);
  const text = settingsText(settings);
  const present = valueAt(text, KEY);
  const command = `/bin/sh ${quoteIfNeeded(launcher)} statusline`;
  return { launcher, settings, text, present, command, isOurs: fieldsOf(present).command === command };
}

export const statusLineTarget: InstallTarget = {
  summary: "The session's counts in Claude Code's status line",
  install({ env }) {
    const { launcher, settings, text, present, command, isOurs } = look(env);
    const script = { old: replaceableFile(launcher), text: launcherScript(), isProgram: true } as const;
    if (isOurs) return { edits: [script] };
    if (present === undefined || present === null) {
      const without = present === null ? withoutValue(text, KEY) : text;
      return { edits: [script, { old: settings, text: withValue(without, KEY, { type: "command", command }) }] };
    }
    const notes = [
      "You have a status line already, so it was left alone. To add may-i's line to it, have it pass its input to:",
      `  ${command}`,
    ];
    return { edits: [script], notes };
  },
  uninstall({ env }) {
    const { launcher, settings, text, present, isOurs } = look(env);
    const old = ownFile(launcher);
    return {
      edits: [
        ...(isOurs ? [{ old: settings, text: withoutValue(text, KEY) }] : []),
        ...(old ? [{ old, text: undefined }] : []),
      ],
      notes: present && !isOurs && old?.exists ? [`If your own status line calls ${launcher}, take that out.`] : [],
    };
  },
};
