// Reads package.json: its scripts, its name and its workspaces.

import type { TaskRunner } from "../types.ts";
import { ABSENT, chosenIn, field, isTable, listOf, parseTaskJson, TaskPlan, UNPARSED, withArguments } from "./plan.ts";

export const npm: TaskRunner = {
  files: ["package.json"],
  settings: {
    files: [".npmrc", ".yarnrc", ".yarnrc.yml", "pnpm-workspace.yaml"],
    risky: /script[-_]?shell|node[-_]?options/i,
  },
  read({ text, name, args }) {
    const manifest = parseTaskJson(text);
    if (!isTable(manifest)) return UNPARSED;
    const scripts = field(manifest, "scripts");
    const chosen = chosenIn(scripts, name);
    const plan = new TaskPlan();
    for (const key of chosen) {
      const main = field(scripts, key);
      plan.add(field(scripts, `pre${key}`) ?? "");
      plan.add(typeof main === "string" ? withArguments(main, args) : main);
      plan.add(field(scripts, `post${key}`) ?? "");
    }
    return chosen.length > 0 ? plan.result : ABSENT;
  },
};

export function packageName(text: string): string | undefined {
  const name = field(parseTaskJson(text), "name");
  return typeof name === "string" ? name : undefined;
}

/** The globs of the workspace's packages, as written: a leading `!` excludes. */
export function workspacePatterns(packageJsonText: string, pnpmWorkspace: unknown): string[] {
  const workspaces = field(parseTaskJson(packageJsonText), "workspaces");
  const patterns = [
    ...listOf(field(workspaces, "packages") ?? workspaces),
    ...listOf(field(pnpmWorkspace, "packages")),
  ];
  return [...new Set(patterns.filter((pattern) => typeof pattern === "string"))];
}
