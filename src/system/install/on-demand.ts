// Loads the code that few calls need, the first time that one does.
//
// Start-up is most of what a call costs, so some entries have bundles of their own in dist/. Other code names them
// only as types, which the bundler drops, and gets their exports from the functions below:
//
//   loadParsers().yaml("a: b")    // reads dist/parsers.cjs once, and gives { a: "b" }
//
// The pure core cannot call these, so there the build does it: see DEFERRED in scripts/bundles.ts.
//
// Each bundle has its own copy of whatever it imports, so no class or state is shared with its caller.

import { memoised, once } from "../../base/memo.ts";
import { exportsOf, scriptOf } from "./bundles.ts";
import { BUILD_ID, DIST } from "./installation.ts";

const UPDATED = "may-i was updated while it was running: restart the host";

/** The exports of src/NAME.ts: from its bundle, or from the file itself where the source runs unbundled. */
function load<Exports>(name: string): Exports {
  if (BUILD_ID === undefined) return import.meta.require(`../../${name}.ts`);
  return exportsOf(scriptOf(`${DIST}/${name}.cjs`).runInThisContext());
}

/** The command line, and the hook events that it answers. */
export const loadFull = once(() => load<typeof import("../../full.ts")>("full"));

/** The policy compiler, for when a policy file has changed. */
export const loadCompiler = once(() => {
  const compiler = load<typeof import("../../compiler.ts")>("compiler");
  // A host that keeps running can outlive an update, and would be given tables that it may misread.
  if (compiler.BUILD_ID !== BUILD_ID) throw new Error(UPDATED);
  return compiler;
});

/** The resident, and the code that starts one. */
export const loadResident = once(() => load<typeof import("../../resident/index.ts")>("resident"));

/** YAML and TOML, for task files. */
export const loadParsers = once(() => load<typeof import("../../parsers.ts")>("parsers"));

/**
 * A module that the build left out of the hook's bundle.
 * @public Only the stand-ins that scripts/bundles.ts writes call this.
 */
export const loadDeferred = memoised((name): unknown => {
  const body = scriptOf(`${DIST}/${name}.cjs`).runInThisContext();
  // A resident can outlive an update too.
  if (!String(body).includes(`"${BUILD_ID}"`)) throw new Error(UPDATED);
  return exportsOf(body);
});
