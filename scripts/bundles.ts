// Bundles the entry points.

import { join } from "node:path";
import type { BunPlugin } from "bun";
import { ROOT } from "./built-in.ts";

export interface Bundle {
  readonly entry: string;
  /** Its name in dist/. */
  readonly file: string;
  /** Takes its packages' builds for browsers. `yaml`'s build for Node prints to stdout if a variable says so. */
  readonly portable?: true;
  /** Its text is one function, which src/system/install/bundles.ts calls. */
  readonly wrapped?: true;
  /** Leaves out the modules in DEFERRED, and loads each when one of its functions is first called. */
  readonly defers?: true;
}

/**
 * Large modules that few calls need, by the name of the bundle that each gets. A hook pays at every start for all the
 * code in its own bundle, used or not. They must keep no state and throw no error that a caller tells by its class.
 */
const DEFERRED = {
  "read-node": "src/readers/node/index.ts",
  "read-perl": "src/readers/scripting/perl.ts",
  "read-powershell": "src/readers/powershell/index.ts",
  "read-python": "src/readers/python/index.ts",
  "read-ruby": "src/readers/scripting/ruby.ts",
  "read-sql": "src/readers/queries/sql.ts",
  "read-tasks": "src/readers/tasks/index.ts",
};

export const BUNDLES: readonly Bundle[] = [
  { entry: "src/full.ts", file: "full.cjs", wrapped: true },
  { entry: "src/hook.ts", file: "hook.cjs", wrapped: true, defers: true },
  ...Object.entries(DEFERRED).map(([name, entry]): Bundle => ({ entry, file: `${name}.cjs`, wrapped: true })),
  { entry: "src/compiler.ts", file: "compiler.cjs", wrapped: true },
  { entry: "src/parsers.ts", file: "parsers.cjs", wrapped: true, portable: true },
  { entry: "src/resident/index.ts", file: "resident.cjs", wrapped: true },
  { entry: "src/main.ts", file: "main.cjs" },
  { entry: "src/library.ts", file: "library.js" },
  { entry: "src/hosts/opencode/index.ts", file: "opencode.js" },
];

const isCommonJs = ({ file }: Bundle): boolean => file.endsWith(".cjs");

/** ASCII is the quickest text to load, and the loader reads bundles as such. */
const toAscii = (code: string): string =>
  code.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** A module with the same functions, each of which calls its namesake in the bundle. */
async function standIn(name: string, path: string): Promise<string> {
  const functions = Object.entries(await import(path)).filter(([, value]) => typeof value === "function");
  return [
    `import { loadDeferred } from ${JSON.stringify(join(ROOT, "src/system/install/on-demand.ts"))};`,
    ...functions.map(([own]) => `export const ${own} = (...args) => loadDeferred("${name}").${own}(...args);`),
  ].join("\n");
}

const deferring: BunPlugin = {
  name: "deferred modules",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const [name] = Object.entries(DEFERRED).find(([, entry]) => join(ROOT, entry) === path) ?? [];
      return name ? { contents: await standIn(name, path), loader: "js" } : undefined;
    });
  },
};

/** The code, without its first line. Throws an Error that lists what is wrong. */
export async function bundle(which: Bundle): Promise<string> {
  const { success, outputs, logs } = await Bun.build({
    entrypoints: [join(ROOT, which.entry)],
    target: which.portable ? "browser" : "node",
    format: isCommonJs(which) ? "cjs" : "esm",
    // Names are kept, for stack traces and for people who read what they install.
    minify: { whitespace: true, syntax: true },
    // Only unbundled source uses these. The bundler would write in the folder that it ran in.
    define: { "import.meta.dirname": '""', "import.meta.require": "undefined" },
    plugins: which.defers ? [deferring] : [],
    throw: false,
  });
  const code = success ? await outputs[0]?.text() : undefined;
  if (code !== undefined) return which.wrapped ? toAscii(code) : code;
  const lines = logs.map(({ position, message }) => `${position?.file}:${position?.line}: ${message}`);
  throw new Error([`${which.file} was not built:`, ...lines].join("\n  "));
}

/** Tells a bundle which build it belongs to and where it lies; see src/system/install/installation.ts. */
function firstLine(which: Bundle, id: string): string {
  if (isCommonJs(which)) return `"use strict";var BUILD={id:"${id}",folder:__dirname},loadModule=require;\n`;
  const folder = 'toBuildPath(new URL(".",import.meta.url)).slice(0,-1)';
  const imports =
    'import{fileURLToPath as toBuildPath}from"node:url";import{createRequire as toLoader}from"node:module";';
  return `${imports}var BUILD={id:"${id}",folder:${folder}},loadModule=toLoader(import.meta.url);\n`;
}

export function fileText(which: Bundle, id: string, code: string): string {
  const text = firstLine(which, id) + code;
  return which.wrapped ? `(function(module,require,__dirname){${text}})\n` : text;
}
