// Lets git read saved packs in place, for commits that the repository has since pruned.

import { existsSync, renameSync, writeFileSync } from "node:fs";
import { attempt } from "../../../base/memo.ts";
import { native } from "../../io/disk.ts";
import { runGit } from "../../machine/git-process.ts";
import { type Store, withDraft } from "./index.ts";
import { loadObject } from "./objects.ts";

/** A folder of objects, as git means it, that has these packs. Pruning soon removes them again. */
export function indexedPacks(store: Store, root: string, packs: readonly string[]): string {
  for (const hash of packs) {
    const stem = `${store.folder}/pack/pack-${hash}`;
    const bytes = existsSync(`${stem}.idx`) && existsSync(`${stem}.pack`) ? undefined : loadObject(store, hash);
    if (!bytes) continue;
    attempt(() => {
      const write = (draft: string): void => writeFileSync(draft, bytes, { flag: "wx", mode: 0o600 });
      withDraft(`${stem}.pack`, write, (draft) => renameSync(draft, `${stem}.pack`));
      runGit(store.env, root, ["index-pack", native(`${stem}.pack`)]);
    });
  }
  return native(store.folder);
}
