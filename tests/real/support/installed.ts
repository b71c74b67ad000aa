// Finds the real programs that install.sh provides. A test that lacks one fails in CI, and is skipped elsewhere.
import { test } from "bun:test";
import { dirname, join } from "node:path";
import { BUN, NODE } from "../../support/path.ts";

export const PROGRAMS_FOLDER = process.env.MAY_I_TEST_PROGRAMS ?? "/opt/may-i-test-programs";

/** Where the sandbox shows the Node and the Bun that run the tests. */
export const RUNTIMES = { folder: "/runtimes", files: { node: NODE, bun: BUN } };

const FOLDERS = [
  join(PROGRAMS_FOLDER, "npm/node_modules/.bin"),
  join(PROGRAMS_FOLDER, "conda/bin"),
  ...["/usr/bin", "/bin", "/usr/sbin", "/sbin", dirname(NODE)],
];

/** The PATH inside the sandbox. */
export const REAL_PATH = [RUNTIMES.folder, ...new Set(FOLDERS)].join(":");

/** The file that a name runs inside the sandbox, if there is one. */
export function findProgram(name: string): string | undefined {
  if (name === "node" || name === "bun") return RUNTIMES.files[name];
  return Bun.which(name, { PATH: FOLDERS.join(":") }) ?? undefined;
}

/** A stand-in for `test` that reports what is missing and runs nothing. */
export function testLacking(missing: string[]): (name: string, body: () => unknown, timeout?: number) => void {
  const cause = `needs ${missing.join(", ")}: run tests/real/install.sh`;
  return (name) => {
    if (!process.env.CI) return test.skip(`${name} (${cause})`, () => {});
    test(name, () => {
      throw new Error(`This test ${cause}`);
    });
  };
}
