// Paths as text, and where they really lead.

import type { World } from "./world.ts";

const MAX_LINKS = 40;

export const baseName = (path: string): string => {
  const trimmed = path.endsWith("/") ? path.replace(/(?<=[^/])\/+$/, "") : path;
  return trimmed.slice(trimmed.lastIndexOf("/") + 1);
};

/** The parent of a clean absolute path. */
export const parentOf = (path: string): string => path.slice(0, path.lastIndexOf("/")) || "/";

export const join = (folder: string, name: string): string => (folder.endsWith("/") ? folder : `${folder}/`) + name;

/** Spells `C:\Users` as Git Bash does: `/c/Users`. */
export const fromWindows = (path: string): string =>
  path[1] === ":" && /^[A-Za-z]:([\\/]|$)/.test(path)
    ? `/${path[0]?.toLowerCase()}${path.slice(2).replaceAll("\\", "/")}`
    : path;

export function absolute(cwd: string, path: string): string {
  const spelt = fromWindows(path);
  return spelt.startsWith("/") ? spelt : join(cwd, spelt);
}

/** With the home directory in place of a leading `~`, if there is one. */
export const expandHome = (path: string, home: string | undefined): string =>
  path.replace(/^~(?=\/|$)/, () => home ?? "~");

/** Removes `.`, `..` and doubled slashes without looking at the disk. */
export function clean(path: string): string {
  if (!path.includes("/.") && !path.includes("//") && !path.endsWith("/")) return path;
  const kept: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") kept.pop();
    else if (name && name !== ".") kept.push(name);
  }
  return `/${kept.join("/")}`;
}

/** The part of `path` below `folder`: "" for the folder itself, undefined for a path elsewhere. */
export function below(folder: string, path: string, ignoreCase = false): string | undefined {
  if (folder === "/") return path.slice(1);
  if (path.length > folder.length && path[folder.length] !== "/") return undefined;
  const inside = ignoreCase ? path.toLowerCase().startsWith(folder.toLowerCase()) : path.startsWith(folder);
  return inside ? path.slice(folder.length + 1) : undefined;
}

export const isWithin = (folder: string, path: string, ignoreCase = false): boolean =>
  below(folder, path, ignoreCase) !== undefined;

/** The folder and each one above it, nearest first. */
export function upwards(folder: string): string[] {
  const folders = [folder];
  for (let at = folder; at !== "/"; folders.push(at)) at = parentOf(at);
  return folders;
}

type Links = Pick<World, "type" | "linkTarget">;

/** Resolves `..` and links as the kernel would. What does not exist is taken by its name. */
export function realPath(world: Links, path: string, followLast = true): string {
  const pending = path.split("/").reverse();
  let at = "";
  for (let links = 0, name = pending.pop(); name !== undefined; name = pending.pop()) {
    if (name === "" || name === ".") continue;
    const next = name === ".." ? at.slice(0, Math.max(0, at.lastIndexOf("/"))) : `${at}/${name}`;
    // Links under /proc lead somewhere else for the process that will run.
    const follows = name !== ".." && (followLast || pending.length > 0) && !at.startsWith("/proc");
    if (follows && links < MAX_LINKS && world.type(next) === "link") {
      const target = fromWindows(world.linkTarget(next));
      links++;
      if (target.startsWith("/")) at = "";
      pending.push(...target.split("/").reverse());
    } else at = next;
  }
  return at || "/";
}

export const repositoryOf = (world: Pick<World, "type">, folder: string): string | undefined =>
  upwards(folder).find((candidate) => world.type(join(candidate, ".git")) !== undefined);
