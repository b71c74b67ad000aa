// Whether each other host on this machine will call may-i, and is answered in the form that it reads.

import { existsSync } from "node:fs";
import { type Fields, fieldsOf } from "../../base/json.ts";
import { attempt } from "../../base/memo.ts";
import { quote } from "../../base/text/quote.ts";
import { isInTerminal } from "../../system/install/terminal.ts";
import { type Environment, homeOf } from "../../system/io/locations.ts";
import { readText } from "../../system/io/text-files.ts";
import { locateProgram, trustedPath } from "../../system/machine/programs.ts";
import { hooksIn, isOwnHook } from "../install/hooks.ts";
import { CODEX, COPILOT, codexConfig, GEMINI, type HookHost, settingsIn } from "../install/hosts.ts";
import { openCodeEntry, openCodeLoader } from "../install/opencode.ts";
import { type Diagnosis, ok, problem, warning } from "./finding.ts";
import { KNOWN_BAD, tryHook, usualDenial } from "./probe.ts";

interface Examination {
  readonly host: HookHost;
  /** Besides its event's name and its folder, how the host describes the command to deny. */
  readonly payload: Fields;
  readonly env?: Environment;
  denies(reply: Fields): boolean;
  /** What in its settings keeps it from running a sound hook. `hook` starts the key that Codex knows that by. */
  obstacle(folder: string, hook: string): Pick<Diagnosis, "message" | "fix"> | undefined;
}

const CALL = { tool_name: "Bash", tool_input: { command: KNOWN_BAD } };

const switchedOff = (setting: string, file: string) => ({
  message: `${setting} in ${file} switches may-i off`,
  fix: "Remove that setting",
});

const EXAMINATIONS: readonly Examination[] = [
  {
    host: CODEX,
    payload: { ...CALL, turn_id: "doctor" },
    denies: usualDenial,
    obstacle(folder, hook) {
      const { features, hooks } = codexConfig(folder);
      if (fieldsOf(features).hooks === false) return switchedOff("features.hooks", `${folder}/config.toml`);
      const states = Object.entries(fieldsOf(fieldsOf(hooks).state));
      const state = fieldsOf(states.find(([key]) => key.includes(hook))?.[1]);
      if (state.enabled === false) return switchedOff("hooks.state", `${folder}/config.toml`);
      return state.trusted_hash ? undefined : { message: "Codex has not been told to trust may-i", fix: CODEX.next };
    },
  },
  {
    host: COPILOT,
    payload: { ...CALL, timestamp: "" },
    env: { COPILOT_CLI: "1" },
    denies: usualDenial,
    obstacle(folder) {
      const file = `${folder}/settings.json`;
      return settingsIn(file).disableAllHooks ? switchedOff("disableAllHooks", file) : undefined;
    },
  },
  {
    host: GEMINI,
    payload: { ...CALL, tool_name: "run_shell_command" },
    denies: (reply) => reply.decision === "deny",
    obstacle(folder) {
      const file = `${folder}/settings.json`;
      const { enabled, disabled } = fieldsOf(settingsIn(file).hooksConfig);
      return enabled === false || [disabled].flat().includes("may-i") ? switchedOff("hooksConfig", file) : undefined;
    },
  },
];

interface Place {
  readonly env: Environment;
  readonly cwd: string;
  isPresent(program: string): boolean;
}

const unguarded = (name: "opencode" | HookHost["name"], title: string): Diagnosis =>
  warning(name, `${title} is installed, but does not use may-i`, `Run: may-i install ${name}`);

/** The hooks before a call that a file holds. */
const hooksBefore = ({ before: [event] }: HookHost, file: string) =>
  (attempt(() => hooksIn(readText(file).text)) ?? []).filter((each) => each.event === event);

function hookHostFindings({ host, payload, env: more, denies, obstacle }: Examination, place: Place): Diagnosis[] {
  const { name, title } = host;
  const folder = host.folder(place.env);
  if (!folder) return [];
  const plugin = host.plugin?.(folder);
  const own = hooksBefore(host, `${folder}/${host.file}`).find(({ hook }) => isOwnHook(hook));
  if (!plugin && !own) return place.isPresent(name) ? [unguarded(name, title)] : [];
  if (plugin && own)
    return [problem(name, `${title} has may-i as a plugin and as a hook`, `Run: may-i install ${name}`)];

  const file = plugin ? `${plugin}/hooks/${name}.json` : `${folder}/${host.file}`;
  const fix = plugin ? `Update may-i's plugin in ${title}` : `Run: may-i install ${name}`;
  const found = own ?? hooksBefore(host, file)[0];
  if (!found) return [problem(name, `${file} is missing or damaged`, fix)];
  const trial = { command: String(fieldsOf(found.hook).command), denies, runs: 1 };
  const env = { ...place.env, ...more, CLAUDE_PLUGIN_ROOT: plugin };
  const { answer } = tryHook({ ...trial, payload: { ...payload, hook_event_name: found.event } }, env, place.cwd);
  if (answer !== undefined)
    return [problem(name, `${file} did not deny \`${KNOWN_BAD}\`. It answered: ${answer}`, fix)];

  const [, , group, , index] = found.path;
  const fault = obstacle(folder, `${plugin ? `:hooks/${name}.json` : file}:pre_tool_use:${group}:${index}`);
  return [fault ? { ...fault, topic: name, status: "problem" } : ok(name, `${file} denies \`${KNOWN_BAD}\``)];
}

/** Loads the plugin and hands it the call, as OpenCode would. */
const OPENCODE_TRIAL = `import(require("url").pathToFileURL(process.env.MAYI_TRIAL_PLUGIN).href)
  .then((plugin) => plugin.default.server({ directory: process.cwd() }))
  .then((hooks) => hooks["tool.execute.before"]({ tool: "bash" }, { args: { command: ${JSON.stringify(KNOWN_BAD)} } }))
  .catch((error) => console.log(JSON.stringify({ error: error.message })))`;

function openCodeFindings({ env, isPresent }: Place): Diagnosis[] {
  const named = attempt(() => openCodeEntry(env));
  const loader = attempt(() => openCodeLoader(env));
  const hasLoader = loader !== undefined && existsSync(loader);
  if (!named && !hasLoader) return isPresent("opencode") ? [unguarded("opencode", "OpenCode")] : [];
  if (named && hasLoader)
    return [problem("opencode", `${named.file} and ${loader} both load may-i`, "Run: may-i uninstall opencode")];
  if (named && !named.entry.startsWith("/")) return [ok("opencode", `${named.file} names may-i, which was not tried`)];

  const file = named ? `${named.entry.replace(/\/dist\/opencode\.js$/, "")}/dist/opencode.js` : `${loader}`;
  // To Node, the loader is a module only if it is told so.
  const isOldNode = !process.versions.bun && Number.parseInt(process.versions.node, 10) < 23;
  const flag = isOldNode ? "--experimental-detect-module" : "";
  const command = `${quote(process.execPath)} ${flag} -e ${quote(OPENCODE_TRIAL)}`;
  const denies = (reply: Fields): boolean => String(reply.error).startsWith("may-i stopped");
  // Bun would obey a project's settings.
  const { answer } = tryHook({ command, payload: {}, denies, runs: 1 }, { ...env, MAYI_TRIAL_PLUGIN: file }, "/");
  if (answer === undefined) return [ok("opencode", `${file} denies \`${KNOWN_BAD}\``)];
  const fix = named ? `Correct the path in ${named.file}` : "Run: may-i install opencode";
  return [problem("opencode", `${file} did not deny \`${KNOWN_BAD}\`. It answered: ${answer}`, fix)];
}

/** One finding for each host that is on PATH or set up for may-i, and then one if the terminal lacks may-i. */
export function otherHostFindings(env: Environment, project: string, cwd: string): Diagnosis[] {
  const path = trustedPath(env, project);
  const place = { env, cwd, isPresent: (program: string) => !!locateProgram(program, homeOf(env), path) };
  const findings = [...EXAMINATIONS.flatMap((each) => hookHostFindings(each, place)), ...openCodeFindings(place)];
  if (findings.length === 0 || isInTerminal(env)) return findings;
  const message = "The terminal has no may-i, and other hosts have no /may-i";
  return [...findings, warning("terminal", message, "Run: may-i install terminal")];
}
