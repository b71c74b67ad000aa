// The entry of dist/compiler.cjs, which src/system/install/on-demand.ts loads when a policy file has changed.

export { BUILD_ID } from "./system/install/installation.ts";
export { compilePolicy } from "./system/policy/compile.ts";
