// Writes the parts of the manual that follow from policy/. The same policy always gives the same bytes.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../src/system/io/atomic-write.ts";
import { compileBuiltIn, ROOT } from "./built-in.ts";
import { withGuardTables } from "./docs/guards.ts";
import { tracePicture } from "./docs/picture.ts";
import { programsPage } from "./docs/programs.ts";

function update(name: string, make: (before: string) => string): void {
  const file = join(ROOT, "docs", name);
  const before = existsSync(file) ? readFileSync(file, "utf8") : "";
  const after = make(before);
  if (after !== before) writeAtomically(file, after);
}

const builtIn = compileBuiltIn();
update("programs.md", () => programsPage(builtIn));
update("guards.md", (page) => withGuardTables(page, builtIn.table));
update("trace.svg", () => tracePicture(builtIn.table));
