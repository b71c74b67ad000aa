// Writes the parts of the manual that follow from policy/. The same policy always gives the same bytes.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../src/system/io/atomic-write.ts";
import { compileBuiltIn, ROOT } from "./built-in.ts";
import { tracePicture } from "./docs/picture.ts";
import { programsPage } from "./docs/programs.ts";

function update(name: string, text: string): void {
  const file = join(ROOT, "docs", name);
  if (!existsSync(file) || readFileSync(file, "utf8") !== text) writeAtomically(file, text);
}

const builtIn = compileBuiltIn();
update("programs.md", programsPage(builtIn));
update("trace.svg", tracePicture(builtIn.table));
