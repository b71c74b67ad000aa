// The fixed home and project that checks run in, so that they give the same result on every machine.

import { below, isWithin, upwards } from "../../base/paths.ts";
import type { Change, Entry, EntryType, Parsers, RunningProcess, World } from "../../base/world.ts";

export const IMAGINARY_HOME = "/home/user";
export const IMAGINARY_PROJECT = `${IMAGINARY_HOME}/project`;

/** These run the project's own code, so that only their names can approve them. */
const OWN_SCRIPTS =
  `test:unit test:preset test:update test:prod test:watch test:resetDb e2e check check-types check:fix verify
  format:check fmt lint:fix build:prod build:deploy build:pushImage build:gh-pages update fix-accounts`.split(/\s+/);
const SCRIPTS = {
  test: "vitest run",
  build: "tsc -b",
  lint: "eslint .",
  dev: "vite",
  release: "npm publish",
  ...Object.fromEntries(OWN_SCRIPTS.map((name) => [name, "node scripts/run.js"])),
};
const TOOLS = ["tsc", "vitest", "jest", "eslint", "prettier", "biome", "playwright", "prisma", "turbo", "vite"];

/** By path from the project. A text that starts with "-> " makes a link. */
const FILES: Readonly<Record<string, string>> = {
  ".git/HEAD": "",
  ".git/config": "",
  ".git/hooks/pre-commit": "",
  ".gitignore": "",
  ".env": "API_TOKEN=example\n",
  ".env.example": "PORT=3000\n",
  "README.md": "# Project\n",
  "package.json": JSON.stringify({ name: "project", scripts: SCRIPTS }),
  "src/main.ts": "",
  "src/edited.ts": "",
  "src/staged.ts": "",
  "src/new.ts": "",
  "docs/guide.md": "",
  "scripts/status.sh": "#!/bin/sh\ngit status\n",
  "data/app.db": "",
  "dist/main.js": "",
  documents: "-> ../Documents",
  ...Object.fromEntries(TOOLS.map((name) => [`node_modules/.bin/${name}`, ""])),
  ...Object.fromEntries(
    [".bashrc", ".ssh/id_ed25519", ".ssh/id_ed25519.pub", ".aws/credentials", "Documents/notes.txt"].map((name) => [
      `../${name}`,
      "",
    ]),
  ),
  "/etc/hosts": "",
  "/tmp/scratch/notes.txt": "",
};

const CHANGES: Readonly<Record<string, Change["kind"]>> = {
  "src/edited.ts": "unstaged",
  "src/staged.ts": "staged",
  "src/new.ts": "untracked",
  ".env": "ignored",
  "data/app.db": "ignored",
  dist: "ignored",
  node_modules: "ignored",
};

const REFS: Readonly<Record<string, string>> = {
  "refs/remotes/origin/HEAD": "refs/remotes/origin/stable",
  "refs/heads/feature": "refs/heads/feature",
  "refs/tags/latest": "refs/tags/latest",
};

const PROCESSES: Readonly<Record<number, RunningProcess>> = {
  3100: { folder: IMAGINARY_PROJECT, command: "node node_modules/.bin/vite" },
  3200: { folder: IMAGINARY_HOME, command: "firefox" },
  3300: { folder: IMAGINARY_PROJECT, command: "claude --continue" },
  3400: { folder: IMAGINARY_PROJECT, command: "-zsh" },
};
const PORTS: Readonly<Record<number, readonly number[]>> = { 3000: [3100], 8080: [3100, 3200] };

function pathOf(name: string): string {
  if (name.startsWith("/")) return name;
  return name.startsWith("../") ? IMAGINARY_HOME + name.slice(2) : `${IMAGINARY_PROJECT}/${name}`;
}

export interface Imagined {
  readonly files?: Readonly<Record<string, string>>;
  readonly env?: Readonly<Record<string, string>>;
  /** Needed only if `files` holds YAML or TOML. */
  readonly parsers?: Parsers;
}

/** The fixed world, with any more files and variables. */
export function imaginaryWorld({ files: more, env: given, parsers }: Imagined = {}): World {
  const files = new Map(Object.entries({ ...FILES, ...more }).map(([name, text]) => [pathOf(name), text]));
  const folders = new Set([...files.keys()].flatMap((path) => upwards(path).slice(1)));
  const env = new Map(Object.entries({ HOME: IMAGINARY_HOME, USER: "user", PATH: "/usr/bin:/bin", ...given }));
  const changes = Object.entries(CHANGES).map(([name, kind]) => ({ path: pathOf(name), kind }));
  function type(path: string): EntryType | undefined {
    if (folders.has(path)) return "directory";
    if (!files.has(path)) return undefined;
    return files.get(path)?.startsWith("-> ") ? "link" : "file";
  }
  return {
    home: IMAGINARY_HOME,
    checkouts: [IMAGINARY_PROJECT],
    projects: [IMAGINARY_PROJECT],
    moved: [],
    temp: ["/tmp", "/var/tmp"],
    own: [".config/may-i", ".local/state/may-i", ".claude/plugins/cache/may-i"].map(
      (name) => `${IMAGINARY_HOME}/${name}`,
    ),
    ignoresCase: false,
    parsers: parsers ?? { yaml: () => undefined, toml: () => undefined },
    env: (name) => env.get(name),
    type,
    linkTarget: (path) => files.get(path)?.slice(3) ?? "",
    list: (folder) =>
      [...folders, ...files.keys()].flatMap((path): Entry[] => {
        const name = below(folder, path);
        return name && !name.includes("/") ? [{ name, type: type(path) as EntryType }] : [];
      }),
    read: (path) => (type(path) === "file" ? files.get(path) : undefined),
    changes: () => changes,
    isIgnored: (_, path) => changes.some((change) => change.kind === "ignored" && isWithin(change.path, path)),
    hasStashes: () => true,
    gitAlias: () => undefined,
    branch: () => "feature",
    gitSettings: () => ["remote.origin.url=git@github.com:example/shop.git"],
    fullRefName: (_, name) => REFS[name] ?? "",
    process: (id) => PROCESSES[id],
    portProcesses: (port) => PORTS[port] ?? [],
    now: () => 0,
    recentRuns: () => 0,
  };
}
