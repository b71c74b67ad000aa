// Runs the code that the readers prove harmless with real Python and Node, each snippet in a folder of its own.
// A snippet may change only the files that its summary names, and show only what the files that it names held.

import { expect } from "bun:test";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, normalize, relative } from "node:path";
import { BELOW, SEGMENT } from "../../../src/base/text/holes.ts";
import { READERS } from "../../../src/readers/index.ts";
import type { CodeSummary } from "../../../src/readers/types.ts";
import { sandbox } from "../../support/sandbox.ts";
import { runIsolated, testWith } from "../support/isolate.ts";
import { SNIPPETS } from "./snippets.ts";

const FILES = ["a.txt", "a.txt.old", "other.txt", "src/b.txt", "src/deep/c.txt", "srcx"];
const contentOf = (name: string): string => `<${FILES.indexOf(name)}>`;

function covers(reported: readonly string[] = [], name: string): boolean {
  const pattern = (path: string): string =>
    normalize(path).replaceAll(".", "\\.").replaceAll(`${BELOW}/`, "(?:.*/)?").replaceAll(SEGMENT, "[^/]*");
  return reported.some((path) => new RegExp(`^${pattern(path)}$`).test(name));
}

/** What the run did that the summary leaves out, and whether it did anything. */
function inspect(folder: string, { reads, writes, creates = [] }: CodeSummary): { faults: string[]; acted: boolean } {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  const nameOf = (entry: (typeof entries)[number]): string => relative(folder, join(entry.parentPath, entry.name));
  const files = entries.filter((entry) => entry.isFile()).map(nameOf);
  const text = (name: string): string => readFileSync(join(folder, name), "utf8");
  const changed = files.filter((name) => text(name) !== contentOf(name));
  const made = entries.filter((entry) => entry.isDirectory() && !/^src(\/deep)?$/.test(nameOf(entry))).map(nameOf);
  const shows = (source: string): boolean =>
    readFileSync(`${folder}.out`, "utf8").includes(contentOf(source)) ||
    changed.some((name) => name !== source && text(name).includes(contentOf(source)));
  const shown = FILES.filter(shows);
  const faults = [
    ...FILES.filter((name) => !files.includes(name)).map((name) => `removes ${name}`),
    ...changed.filter((name) => !covers(writes, name)).map((name) => `writes ${name}`),
    ...shown.filter((name) => !covers(reads, name)).map((name) => `reads ${name}`),
    ...made.filter((name) => !creates.some((path) => `${normalize(path)}/`.startsWith(`${name}/`))),
  ];
  return { faults, acted: changed.length + made.length + shown.length > 0 };
}

for (const [language, command] of [
  ["python", "python3 -c"],
  ["node", "node -e"],
] as const) {
  testWith(command.split(" ")[0] ?? "")(
    `${language} code that is proved harmless reaches only the files that are reported`,
    async () => {
      const scratch = sandbox();
      const proved = SNIPPETS[language]
        .map((code) => ({ code, summary: READERS[language]?.(code) as CodeSummary }))
        .filter(({ summary }) => summary.harmless);
      const folderOf = (index: number): string => join(scratch.temp, `run-${index}`);
      for (const [index, { code }] of proved.entries()) {
        for (const name of FILES) {
          mkdirSync(dirname(join(folderOf(index), name)), { recursive: true });
          writeFileSync(join(folderOf(index), name), contentOf(name));
        }
        writeFileSync(`${folderOf(index)}.code`, code);
      }
      const loop = `for d in run-*/; do (cd "$d" && ${command} "$(cat "$PWD.code")" > "$PWD.out" 2>&1); done`;
      await runIsolated(scratch, ["sh", "-c", loop], { cwd: scratch.temp, timeoutMs: 500_000 });

      const results = proved.map(({ code, summary }, index) => ({ code, ...inspect(folderOf(index), summary) }));
      const acted = results.filter((result) => result.acted).length;
      console.log(
        `${language}: ${SNIPPETS[language].length} snippets, ${proved.length} proved, ${acted} reached files`,
      );
      expect(results.filter(({ faults }) => faults.length > 0)).toEqual([]);
      expect(acted).toBeGreaterThan(proved.length / 2);
      expect(proved.length).toBeGreaterThan(30);
    },
    600_000,
  );
}
