// Where Codex, Copilot and Gemini keep their hooks and plugins.

import { readdirSync, statSync } from "node:fs";
import { type Fields, fieldsOf } from "../../base/json.ts";
import { attempt } from "../../base/memo.ts";
import { loadParsers } from "../../system/install/on-demand.ts";
import { type Environment, homeOf } from "../../system/io/locations.ts";
import { readText } from "../../system/io/text-files.ts";
import { valueAt } from "./json-edit.ts";

export interface HookHost {
  /** Its program, and its name as a target. */
  readonly name: "codex" | "copilot" | "gemini";
  readonly title: string;
  /** Undefined without a home. */
  folder(env: Environment): string | undefined;
  /** The file in that folder that takes hooks, nested as Claude Code's are. */
  readonly file: string;
  readonly allowsComments?: true;
  /** The file is may-i's alone, and goes with its last hook. */
  readonly isOwnFile?: true;
  /** The event before a call, and that hook's settings. */
  readonly before: readonly [event: string, settings: Fields];
  /** The events after a call and after a turn. */
  readonly after: readonly string[];
  /** The folder of may-i's plugin, if that is enabled. */
  plugin?(folder: string): string | undefined;
  /** The command that removes that plugin. */
  readonly removePlugin?: string;
  /** What the user must still do. */
  readonly next: string;
}

function inHome(env: Environment, name: string): string | undefined {
  const home = homeOf(env);
  return home && `${home}/${name}`;
}

/** The marketplace from which may-i is enabled, among settings by `PLUGIN@MARKETPLACE`. */
const marketplaceIn = (plugins: unknown, isOn: (setting: unknown) => boolean): string | undefined =>
  Object.entries(fieldsOf(plugins))
    .find(([name, setting]) => name.startsWith("may-i@") && isOn(setting))?.[0]
    .slice("may-i@".length);

/** Empty if it cannot be read. */
export const codexConfig = (folder: string): Fields =>
  fieldsOf(
    attempt(() => {
      const { text } = readText(`${folder}/config.toml`);
      return text && loadParsers().toml(text);
    }),
  );

/** What a JSON file with comments holds. Empty if it cannot be read. */
export const settingsIn = (file: string): Fields => fieldsOf(attempt(() => valueAt(readText(file).text, [])));

export const CODEX: HookHost = {
  name: "codex",
  title: "Codex",
  folder: (env) => env.CODEX_HOME || inHome(env, ".codex"),
  file: "hooks.json",
  before: ["PreToolUse", { timeout: 20, onFailure: "block" }],
  after: ["PostToolUse", "Stop"],
  plugin(folder) {
    const marketplace = marketplaceIn(codexConfig(folder).plugins, (setting) => fieldsOf(setting).enabled !== false);
    if (!marketplace) return undefined;
    const releases = `${folder}/plugins/cache/${marketplace}/may-i`;
    const copies = (attempt(() => readdirSync(releases)) ?? []).map((name) => `${releases}/${name}`);
    return copies.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)[0] ?? releases;
  },
  removePlugin: "codex plugin remove may-i@may-i",
  next: "Start codex and trust may-i's hooks when it asks. Until then they do nothing, and codex exec does not ask.",
};

export const COPILOT: HookHost = {
  name: "copilot",
  title: "Copilot CLI",
  folder: (env) => env.COPILOT_HOME || inHome(env, ".copilot"),
  file: "hooks/may-i.json",
  isOwnFile: true,
  // A call runs if its hook times out.
  before: ["PreToolUse", { timeout: 60 }],
  after: ["PostToolUse", "PostToolUseFailure", "Stop"],
  plugin(folder) {
    const settings = settingsIn(`${folder}/settings.json`);
    const marketplace = marketplaceIn(settings.enabledPlugins, Boolean);
    if (!marketplace) return undefined;
    // A plugin from a folder runs in place.
    const { source, path } = fieldsOf(fieldsOf(fieldsOf(settings.extraKnownMarketplaces)[marketplace]).source);
    return source === "directory" ? String(path) : `${folder}/installed-plugins/${marketplace}/may-i`;
  },
  removePlugin: "copilot plugin uninstall may-i@may-i",
  next: "It takes effect when Copilot CLI next starts.",
};

export const GEMINI: HookHost = {
  name: "gemini",
  title: "Gemini CLI",
  folder: (env) => (env.GEMINI_CLI_HOME ? `${env.GEMINI_CLI_HOME}/.gemini` : inHome(env, ".gemini")),
  file: "settings.json",
  allowsComments: true,
  // In milliseconds. A call runs if its hook times out.
  before: ["BeforeTool", { name: "may-i", timeout: 60_000 }],
  after: ["AfterTool", "AfterAgent"],
  next: "It takes effect when Gemini CLI next starts.",
};
