// Builds dist/. Whatever is broken is reported and skipped, the rest is written, and the exit status is then 1.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describeProblem } from "../src/policy/syntax/describe.ts";
import { withDirectory } from "../src/policy/table.ts";
import { writeAtomically } from "../src/system/io/atomic-write.ts";
import { compileBuiltIn, ROOT } from "./built-in.ts";
import { BUNDLES, bundle, fileText } from "./bundles.ts";
import { declarations } from "./declarations.ts";
import { notices } from "./notices.ts";

function report(message: string): undefined {
  console.error(message);
  process.exitCode = 1;
}

/** A hook may be running from dist/ at this moment. */
function write(name: string, text: string): void {
  const file = join(ROOT, "dist", name);
  if (!existsSync(file) || readFileSync(file, "utf8") !== text) writeAtomically(file, text);
}

const wanted = BUNDLES.filter(({ entry }) => existsSync(join(ROOT, entry)));
const bundling = Promise.all(wanted.map((which) => bundle(which).catch((error) => report(error.message))));
const { text, checks, errors } = compileBuiltIn();
for (const error of errors) report(describeProblem(error));
const codes = await bundling;
const id = createHash("sha256")
  .update([text, ...codes].join("\0"))
  .digest("hex")
  .slice(0, 20);

mkdirSync(join(ROOT, "dist"), { recursive: true });
write("policy.table", withDirectory(text));
write("checks.json", `{"v":1,"checks":[\n${checks.map((check) => JSON.stringify(check)).join(",\n")}\n]}\n`);
write("NOTICES.txt", notices());
write("library.d.ts", declarations());
for (const [index, which] of wanted.entries()) {
  const code = codes[index];
  if (code !== undefined) write(which.file, fileText(which, id, code));
}

const docs = join(ROOT, "scripts/docs.ts");
if (existsSync(docs) && spawnSync(process.execPath, [docs], { cwd: ROOT, stdio: "inherit" }).status !== 0)
  report("The docs were not built.");
