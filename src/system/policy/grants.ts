// Changes grants.lisp, one process at a time. Readers need no lock, because the file is replaced whole.

import { readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { encode } from "../../base/text/encoding.ts";
import { writeAtomically } from "../io/atomic-write.ts";
import { native } from "../io/disk.ts";
import { grantsFile } from "../io/locations.ts";
import { withLock } from "../io/lock.ts";
import { errorCode } from "../io/read.ts";
import { readText, type TextFile } from "../io/text-files.ts";
import { configOf, type Whereabouts } from "./gather.ts";

/** Whether or not it exists. Undefined where no policy of the user's is loaded. */
export function grantsPath(where: Whereabouts): string | undefined {
  const config = configOf(where);
  return config && config !== "/dev/null" ? native(grantsFile(config)) : undefined;
}

/** Those that a killed writer left behind. */
function removeDrafts(file: string): void {
  const isDraft = (name: string): boolean => name.startsWith(`.${basename(file)}.`) && name.endsWith(".tmp");
  for (const name of readdirSync(dirname(file)).filter(isDraft)) rmSync(join(dirname(file), name), { force: true });
}

/** Runs `edit` under the lock, with the file as it then is and the means to replace it. */
export async function editGrants<T>(
  where: Whereabouts,
  edit: (old: TextFile, save: (text: string) => void) => T,
): Promise<T> {
  const file = grantsPath(where);
  if (!file) throw new Error("there is nowhere to keep grants: set HOME, or name your policy with --config");
  try {
    return await withLock(join(dirname(file), `.${basename(file)}.lock`), (confirm) => {
      const old = readText(file);
      return edit(old, (text) => {
        confirm();
        if (readText(file).text !== old.text)
          throw new Error(`${file} changed in the meantime, so nothing was written`);
        removeDrafts(file);
        writeAtomically(file, encode(text, old.encoding), 0o600);
      });
    });
  } catch (error) {
    const code = errorCode(error);
    throw code ? new Error(`nothing was written: ${file} cannot be changed (${code})`) : error;
  }
}
