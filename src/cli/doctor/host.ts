// Whether Claude Code will call may-i, going by its settings.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Fields, fieldsOf } from "../../base/json.ts";
import { upwards } from "../../base/paths.ts";
import type { Environment } from "../../system/io/locations.ts";
import { hostFolder, readSettings, type SettingsFile, settingsFiles } from "../../system/machine/host-settings.ts";
import { type Diagnosis, ok, problem, warning } from "./finding.ts";

const isOurs = (plugin: string): boolean => plugin.startsWith("may-i@");

/** The copy of may-i that Claude Code runs, if it has one. */
export function installedPlugin(env: Environment): string | undefined {
  const folder = hostFolder(env);
  const stored = (name: string): Fields => fieldsOf(folder && readSettings(`${folder}/plugins/${name}`)[0]?.settings);
  const plugins = Object.entries(fieldsOf(stored("installed_plugins.json").plugins));
  const [name, installs] = plugins.find(([plugin]) => isOurs(plugin)) ?? [];
  if (!name) return undefined;
  // A plugin from a folder runs in place.
  const source = fieldsOf(fieldsOf(stored("known_marketplaces.json")[name.slice("may-i@".length)]).source);
  const inPlace = source.source === "directory" && existsSync(`${source.path}/bin/may-i`);
  const path = inPlace ? source.path : fieldsOf([installs].flat()[0]).installPath;
  return typeof path === "string" ? path : undefined;
}

function pluginFinding(files: readonly SettingsFile[]): Diagnosis {
  const choices = new Map<string, { file: string; on: boolean }>();
  for (const { file, settings } of files) {
    for (const [name, on] of Object.entries(fieldsOf(settings?.enabledPlugins)))
      if (isOurs(name)) choices.set(name, { file, on: Boolean(on) });
  }
  const [name, choice] = [...choices].find(([, { on }]) => on) ?? [...choices][0] ?? [];
  if (choice?.on) return ok("plugin", `${name} is enabled in ${choice.file}`);
  if (choice) return problem("plugin", `${name} is disabled in ${choice.file}`, `Run: claude plugin enable ${name}`);
  const fix = "Add this repository with `claude plugin marketplace add`, then run: claude plugin install may-i@may-i";
  return problem("plugin", "Claude Code's settings do not enable may-i", fix);
}

function commandsIn(hooks: unknown): string[] {
  const groups = Object.values(fieldsOf(hooks)).flat();
  return groups
    .flatMap((group) => fieldsOf(group).hooks)
    .map((hook) => [fieldsOf(hook).command, fieldsOf(hook).args].flat().join(" "));
}

function hookFindings(files: readonly SettingsFile[], isEnabled: boolean): Diagnosis[] {
  const findings: Diagnosis[] = [];
  const last = files.findLast(({ settings }) => settings?.disableAllHooks !== undefined);
  if (last?.settings?.disableAllHooks)
    findings.push(problem("hooks", `disableAllHooks is set in ${last.file}`, "Remove it: may-i is never asked"));
  for (const { file, settings } of files) {
    if (!settings) findings.push(warning("hooks", `${file} cannot be read as JSON`, "Repair or remove it"));
    if (isEnabled && commandsIn(settings?.hooks).some((command) => /(^|[\s/"'])may-i($|[\s"'])/.test(command)))
      findings.push(warning("hooks", `${file} runs may-i as a hook too`, "Remove that hook: calls are judged twice"));
  }
  return findings.length > 0 ? findings : [ok("hooks", "No setting switches them off or repeats them")];
}

function commandFindings(env: Environment, cwd: string): Diagnosis[] {
  const folders = [...upwards(cwd).map((folder) => resolve(folder, ".claude")), hostFolder(env) ?? []].flat();
  const shadows = [...new Set(folders)]
    .flatMap((folder) => [`${folder}/commands/may-i.md`, `${folder}/skills/may-i/SKILL.md`])
    .filter((file) => existsSync(file));
  if (shadows.length === 0) return [ok("command", "Nothing shadows /may-i")];
  return shadows.map((file) => warning("command", `${file} shadows /may-i`, "Rename it, or type /may-i:may-i"));
}

export function hostFindings(env: Environment, project: string | undefined, cwd: string): Diagnosis[] {
  // The settings of the repository's other checkouts do not apply here.
  const files = settingsFiles(env, [project ?? cwd, cwd]);
  const plugin = pluginFinding(files);
  return [plugin, ...hookFindings(files, plugin.status === "ok"), ...commandFindings(env, cwd)];
}
