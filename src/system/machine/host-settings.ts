// Claude Code's own settings files.

import { existsSync, readdirSync, statSync } from "node:fs";
import { type Fields, fieldsOf, isFields } from "../../base/json.ts";
import { attempt } from "../../base/memo.ts";
import { decode } from "../../base/text/encoding.ts";
import { native } from "../io/disk.ts";
import { type Environment, homeOf } from "../io/locations.ts";
import { isMissing, readBounded } from "../io/read.ts";

const MANAGED = ["/etc/claude-code", "/Library/Application Support/ClaudeCode", "/c/Program Files/ClaudeCode"];

/** Far more than any real file, so that padding hides nothing that the host would read. */
const MAX_BYTES = 64 * 1024 * 1024;

export interface SettingsFile {
  readonly file: string;
  /** Undefined if the file cannot be read or understood. */
  readonly settings: Fields | undefined;
}

export function hostFolder(env: Environment): string | undefined {
  const home = homeOf(env);
  return env.CLAUDE_CONFIG_DIR || (home && `${home}/.claude`);
}

/** Empty if there is no such file. */
export function readSettings(file: string): SettingsFile[] {
  try {
    // Most are missing, and every call looks: an exception would cost more.
    if (!statSync(native(file), { throwIfNoEntry: false })) return [];
    const { text } = decode(readBounded(native(file), MAX_BYTES));
    const settings: unknown = text.trim() ? JSON.parse(text) : {};
    return [{ file, settings: isFields(settings) ? settings : undefined }];
  } catch (error) {
    return isMissing(error) ? [] : [{ file, settings: undefined }];
  }
}

const pairIn = (folder: string): string[] => [`${folder}/settings.json`, `${folder}/settings.local.json`];

function managedIn(folder: string): string[] {
  if (!existsSync(native(folder))) return [];
  const dropIns = attempt(() => readdirSync(native(`${folder}/managed-settings.d`)).sort()) ?? [];
  const names = dropIns.filter((name) => name.endsWith(".json")).map((name) => `managed-settings.d/${name}`);
  return ["managed-settings.json", ...names].map((name) => `${folder}/${name}`);
}

function managedSettings(env: Environment): SettingsFile[] {
  const own = hostFolder(env);
  return [...(own ? [`${own}/remote-settings.json`] : []), ...MANAGED.flatMap(managedIn)].flatMap(readSettings);
}

function personalSettings(env: Environment): SettingsFile[] {
  const own = hostFolder(env);
  return own ? pairIn(own).flatMap(readSettings) : [];
}

/** Those of the user and of their administrator, weakest first. */
export const userSettings = (env: Environment): SettingsFile[] => [...personalSettings(env), ...managedSettings(env)];

/** Those in the folders' `.claude`. A repository can ship the local ones too. */
export const projectSettings = (folders: readonly (string | undefined)[]): SettingsFile[] =>
  [...new Set(folders)].flatMap((folder) => (folder ? pairIn(`${folder}/.claude`).flatMap(readSettings) : []));

/** All that exist and may apply in these folders, weakest first. */
export function settingsFiles(env: Environment, folders: readonly string[]): SettingsFile[] {
  const all = [
    ...personalSettings(env),
    ...projectSettings([...folders, env.CLAUDE_PROJECT_DIR]),
    ...managedSettings(env),
  ];
  return all.filter(({ file }, index) => all.findIndex((other) => other.file === file) === index);
}

/** The value that the strongest of the files gives a variable. The host takes any JSON as text. */
export function variableIn(files: readonly SettingsFile[], name: string): string | undefined {
  const entries = files.flatMap(({ settings }) => Object.entries(fieldsOf(settings?.env)));
  const found = entries.findLast(([key]) => (process.platform === "win32" ? key.toUpperCase() : key) === name);
  return found && attempt(() => String(found[1]));
}

/** The entries of `permissions.additionalDirectories`, as they are written. */
export const directoriesIn = (files: readonly SettingsFile[]): string[] =>
  files
    .flatMap(({ settings }) => fieldsOf(settings?.permissions).additionalDirectories)
    .filter((entry): entry is string => typeof entry === "string" && entry !== "");
