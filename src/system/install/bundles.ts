// Loads a bundle from dist/. Compiling is most of what the hook costs, so the runtime's result can be kept.

import { readFileSync, statSync } from "node:fs";
import type { Script } from "node:vm";
import { attempt } from "../../base/memo.ts";
import type { Environment } from "../io/locations.ts";
import {
  type CacheSlot,
  cacheFile,
  digestOfFile,
  readCache,
  withBuildClaim,
  writeCache,
  writePrivate,
} from "./cache.ts";
import { BUILD_ID, DIST } from "./installation.ts";

/** The runtime's own `require`, which the bundler does not follow. */
declare const loadModule: (path: string) => unknown;

/** What a bundle's text evaluates to; see scripts/bundles.ts. */
type Body = (module: { exports: unknown }, require: unknown, folder: string) => void;

export interface CompiledBundle {
  readonly body: Body;
  /** Present if the cache lacks it. `warmUp` runs the code that is worth keeping. Gives whether it was kept. */
  readonly keep?: (warmUp: () => void) => Promise<boolean>;
}

const sourceOf = (file: string): string => readFileSync(file).toString("latin1");

/** Not through `require`: Bun would transpile the bundle, and keep the result where no guard protects it. */
export function scriptOf(filename: string, cachedData?: Buffer): Script {
  const vm = loadModule("node:vm") as typeof import("node:vm");
  return new vm.Script(sourceOf(filename), { filename, cachedData });
}

/** Runs a bundle, and returns what its entry exports. */
export function exportsOf<Exports>(body: Body): Exports {
  const module = { exports: {} as Exports };
  body(module, loadModule, DIST);
  return module.exports;
}

export function compileCached(env: Environment, file: string): CompiledBundle {
  const isBun = typeof Bun !== "undefined";
  const { size, mtimeMs } = statSync(file);
  const runtime = isBun ? `bun ${Bun.revision}` : `node ${process.version}`;
  const slot: CacheSlot = {
    name: `code ${file} on ${runtime} ${process.arch}`,
    stamp: `${BUILD_ID} ${size} ${mtimeMs}`,
  };
  const { body, keep } = (isBun ? onBun : onNode)(env, file, slot);
  return { body, keep: keep && ((warmUp) => withBuildClaim(env, slot, () => keep(warmUp))) };
}

/** V8's result holds the functions that have run by the time it is kept. */
function onNode(env: Environment, file: string, slot: CacheSlot): CompiledBundle {
  const cached = readCache(env, slot);
  const script = scriptOf(file, cached);
  if (cached && !script.cachedDataRejected) return { body: script.runInThisContext() };
  return {
    body: script.runInThisContext(),
    async keep(warmUp) {
      withoutMachineCode(warmUp);
      return writeCache(env, slot, () => script.createCachedData());
    },
  };
}

/** V8 would note which functions grew hot, and turn them into machine code on every start. */
function withoutMachineCode(action: () => void): void {
  const v8 = loadModule("node:v8") as typeof import("node:v8");
  const tag = v8.cachedDataVersionTag();
  v8.setFlagsFromString("--no-sparkplug");
  attempt(action);
  // A cache is only accepted under the flags that it was made with.
  if (v8.cachedDataVersionTag() !== tag) v8.setFlagsFromString("--sparkplug");
}

const digestOf = (files: readonly string[]): Buffer =>
  Buffer.from(files.map((file) => digestOfFile(file, (piece) => Bun.hash(piece))).join(" "));

/** Bun takes bytecode only from a file beside a module that its bundler made. The slot holds the digest of both. */
function onBun(env: Environment, file: string, slot: CacheSlot): CompiledBundle {
  const module = `${cacheFile(env, slot)}.cjs`;
  const bytecode = `${module}.jsc`;
  const isSound = (): boolean => !!readCache(env, slot)?.equals(digestOf([module, bytecode]));
  const body = attempt(() => isSound() && (loadModule(module) as Body));
  if (typeof body === "function") return { body };

  async function keep(): Promise<boolean> {
    const contents = `module.exports=${sourceOf(file)}`;
    const { outputs } = await Bun.build({
      entrypoints: [file],
      target: "bun",
      format: "cjs",
      bytecode: true,
      minify: { whitespace: true },
      // The working directory's configuration must have no say in what is built.
      plugins: [
        {
          name: "given text",
          setup(build) {
            build.onResolve({ filter: /^/ }, () => ({ path: "hook", namespace: "given" }));
            build.onLoad({ filter: /^/, namespace: "given" }, () => ({ contents, loader: "js" }));
          },
        },
      ],
    });
    const bytesOf = async (kind: string): Promise<Uint8Array> =>
      new Uint8Array((await outputs.find((output) => output.kind === kind)?.arrayBuffer()) ?? new ArrayBuffer(0));
    const parts = [await bytesOf("entry-point"), await bytesOf("bytecode")] as const;
    const isWritten = writePrivate(module, () => parts[0]) && writePrivate(bytecode, () => parts[1]);
    return isWritten && writeCache(env, slot, () => digestOf([module, bytecode]));
  }
  return { body: scriptOf(file).runInThisContext(), keep };
}
