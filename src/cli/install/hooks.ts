// `may-i install` for a host that takes hooks from a JSON file: a launcher in its folder, and hooks that run it.

import { isDeepStrictEqual } from "node:util";
import { type Fields, fieldsOf } from "../../base/json.ts";
import { quote } from "../../base/text/quote.ts";
import type { Environment } from "../../system/io/locations.ts";
import { readText } from "../../system/io/text-files.ts";
import type { HookHost } from "./hosts.ts";
import { type JsonPath, settingsText, valueAt, withItem, withoutValue } from "./json-edit.ts";
import { launcherScript, ownFile, replaceableFile } from "./launcher.ts";
import type { InstallTarget, Plan } from "./target.ts";

const LAUNCHER = "may-i-hook.sh";

/** Only status 2, with text on stderr, makes every host refuse the call. After a turn it would start another. */
const OR_REFUSE = "{ echo 'may-i failed, so the call was refused. Run: may-i doctor' >&2; exit 2; }";

export const isOwnHook = (hook: unknown): boolean => String(fieldsOf(hook).command).includes(`/${LAUNCHER}`);

function wantedHooks({ before: [event, settings], after }: HookHost, folder: string): Map<string, Fields> {
  const line = (otherwise: string): string => `/bin/sh ${quote(`${folder}/${LAUNCHER}`)} hook || ${otherwise}`;
  return new Map([
    [event, { type: "command", command: line(OR_REFUSE), ...settings }],
    ...after.map((name) => [name, { type: "command", command: line("true") }] as const),
  ]);
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

interface PlacedHook {
  readonly event: string;
  readonly hook: unknown;
  readonly path: JsonPath;
}

/** Every hook in the settings. */
export const hooksIn = (text: string): PlacedHook[] =>
  Object.entries(fieldsOf(valueAt(text, ["hooks"]))).flatMap(([event, groups]) =>
    listOf(groups).flatMap((group, at) =>
      listOf(fieldsOf(group).hooks).map((hook, index) => ({ event, hook, path: ["hooks", event, at, "hooks", index] })),
    ),
  );

/** Takes out the hook, and with it the group, the event and the table of hooks that it alone filled. */
function withoutHook(text: string, path: JsonPath): string {
  const isAlone = (length: number): boolean => Object.keys(valueAt(text, path.slice(0, length)) as object).length === 1;
  if (!isAlone(4)) return withoutValue(text, path);
  if (!isAlone(2)) return withoutValue(text, path.slice(0, 3));
  return withoutValue(text, path.slice(0, isAlone(1) ? 1 : 2));
}

/** The settings with exactly these hooks of may-i's. One that is already right stays in place, and so stays trusted. */
function withOwnHooks(given: string, wanted: ReadonlyMap<string, Fields>): string {
  const missing = new Map(wanted);
  let text = given;
  for (const { event, hook, path } of hooksIn(given).reverse()) {
    if (isDeepStrictEqual(hook, missing.get(event))) missing.delete(event);
    else if (isOwnHook(hook)) text = withoutHook(text, path);
  }
  for (const [event, hook] of missing) text = withItem(text, ["hooks", event], { hooks: [hook] });
  return text;
}

function folderOf(host: HookHost, env: Environment): string {
  const folder = host.folder(env);
  if (!folder?.startsWith("/")) throw new Error(`${host.title}'s folder is not an absolute POSIX path: set HOME`);
  return folder;
}

function removal(host: HookHost, folder: string): Plan["edits"] {
  const old = readText(`${folder}/${host.file}`);
  const before = settingsText(old, host.allowsComments);
  const text = withOwnHooks(before, new Map());
  const isEmptied = host.isOwnFile && text.trim() === "{}";
  const launcher = ownFile(`${folder}/${LAUNCHER}`);
  return [
    ...(text === before ? [] : [{ old, text: isEmptied ? undefined : text }]),
    ...(launcher ? [{ old: launcher, text: undefined }] : []),
  ];
}

export const hookTarget = (host: HookHost): InstallTarget => ({
  summary: `Hooks in ~/.${host.name}/${host.file}`,
  install({ env }) {
    const folder = folderOf(host, env);
    // With both, each call would be judged twice.
    if (host.plugin?.(folder)) return { edits: removal(host, folder), notes: [`${host.title} has may-i as a plugin.`] };
    const old = readText(`${folder}/${host.file}`);
    const text = withOwnHooks(settingsText(old, host.allowsComments), wantedHooks(host, folder));
    const launcher = replaceableFile(`${folder}/${LAUNCHER}`);
    return {
      edits: [
        { old: launcher, text: launcherScript() },
        { old, text },
      ],
      notes: [host.next],
    };
  },
  uninstall({ env }) {
    const folder = folderOf(host, env);
    const notes = host.plugin?.(folder) ? [`${host.title} has may-i as a plugin. Run: ${host.removePlugin}`] : [];
    return { edits: removal(host, folder), notes };
  },
});
