// The installed copy of may-i, and the built-in policy that its build compiled.

import { openSync, readSync } from "node:fs";
import { finderOver, Table } from "../../policy/table.ts";

/** Set on the first line of each bundle. */
declare const BUILD: { readonly id: string; readonly folder: string } | undefined;

/** Changes whenever the code or the built-in policy does. Source that is run unbundled has none. */
export const BUILD_ID = typeof BUILD === "undefined" ? undefined : BUILD.id;

export const DIST = typeof BUILD === "undefined" ? `${import.meta.dirname}/../../../dist` : BUILD.folder;

/** The plugin's root. */
export const INSTALLED = DIST.replace(/[\\/]dist[\\/]?$/, "");

let table: Table | undefined;

/** The file stays open, so that an update cannot put another build's entries where this one's were. */
function openTable(): Table {
  const file = openSync(`${DIST}/policy.table`, "r");
  return new Table(
    finderOver((start, length) => {
      const bytes = Buffer.allocUnsafe(length);
      if (readSync(file, bytes, 0, length, start) < length) throw new Error("the built-in policy is cut short");
      return bytes.toString("latin1");
    }),
  );
}

export function builtInTable(): Table {
  table ??= openTable();
  return table;
}
