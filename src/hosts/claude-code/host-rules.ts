// Whether the host's own rules may be what raised a prompt. It does not say, so every doubt counts as a yes.

import { isFields } from "../../base/json.ts";
import { attempt } from "../../base/memo.ts";
import { absolute, baseName, below, clean, expandHome, realPath } from "../../base/paths.ts";
import { wildcard } from "../../base/text/wildcard.ts";
import type { ToolFile } from "../../judge/model/request.ts";
import type { Step, Verdict } from "../../judge/model/verdict.ts";
import { settingsFiles } from "../../system/machine/host-settings.ts";
import { SHELL_TOOLS, type ToolCall, WRITING_TOOLS } from "./call.ts";
import type { HookEvent } from "./event.ts";

const READERS = ["Read", "Grep", "Glob"];
const WRITERS = [...WRITING_TOOLS, "MultiEdit"];

/** The host's list grows, so every hidden name is taken to be on it, and these besides. */
const PROTECTED = /^(bunfig\.toml|prek\.toml|lefthook.*|(gradle|maven)-wrapper\.properties|pyrightconfig\.json)$/i;

const filesOf = ({ request }: ToolCall): readonly ToolFile[] => ("tool" in request && request.files) || [];

/** The path as it was written, and where it leads. */
function spellingsOf({ engine: { world }, cwd }: HookEvent, { path }: ToolFile): string[] {
  const whole = absolute(absolute("/", cwd), expandHome(path, world.home));
  return [clean(whole), realPath(world, whole)];
}

export function isProtected(event: HookEvent, call: ToolCall): boolean {
  const { project } = event.engine;
  return filesOf(call)
    .flatMap((file) => (file.access === "write" ? spellingsOf(event, file) : []))
    .some((path) => /(^|\/)\./.test((project && below(project, path)) || path) || PROTECTED.test(baseName(path)));
}

const textsOf = (steps: readonly Step[]): string[] =>
  steps.flatMap((step) => [step.text, step.name ?? "", ...textsOf(step.steps ?? [])]);

/** Whether each literal stretch of a rule occurs somewhere in the texts, as it must for the rule to match. */
function mentions(texts: readonly string[], stretches: readonly string[]): boolean {
  const plain = (text: string): string => text.replace(/["'\\]/g, "").toLowerCase();
  const all = plain(texts.join("\n"));
  return stretches.every((stretch) => all.includes(plain(stretch)));
}

function mayMatch(entry: string, event: HookEvent, call: ToolCall, verdict: Verdict): boolean {
  const [, tool = "", detail = ""] = /^\s*([^(\s]*)\s*(?:\((.*)\))?/s.exec(entry) ?? [];
  // `Tool(name:value)` tests a field of the input.
  const testsField = Object.hasOwn(call.input, detail.split(":", 1)[0]?.trim() ?? "");
  if (call.isShell && SHELL_TOOLS.includes(tool))
    return testsField || mentions([call.command, ...textsOf(verdict.trace)], detail.split(/:\*|[\s*]/));
  // The host holds the files that a command reads against these too.
  if (call.isShell && READERS.includes(tool)) return true;

  const files = filesOf(call);
  if (files.length > 0 && (READERS.includes(tool) || (WRITERS.includes(tool) && WRITERS.includes(call.tool)))) {
    const stretches = detail.split(/\[.*\]|\{.*\}|\(.*\)|[*?/~!.]/s);
    return testsField || files.some((file) => file.recursive || mentions(spellingsOf(event, file), stretches));
  }
  if (tool === "WebFetch" && call.tool === tool && detail.startsWith("domain:")) {
    const host = attempt(() => new URL(call.command).hostname);
    return !host || mentions([host, call.command], detail.slice("domain:".length).trim().split(/[*.]/));
  }
  return wildcard(tool)(call.tool) || call.tool.startsWith(`${tool}__`);
}

export function hostMayAsk(event: HookEvent, call: ToolCall, verdict: Verdict): boolean {
  return settingsFiles(event.env, [...event.engine.world.projects.toReversed(), event.cwd]).some(({ settings }) => {
    const permissions = settings && (settings.permissions ?? {});
    const entries = isFields(permissions) ? (permissions.ask ?? []) : undefined;
    return !Array.isArray(entries) || entries.some((entry) => mayMatch(String(entry), event, call, verdict));
  });
}
