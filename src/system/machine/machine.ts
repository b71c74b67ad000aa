// The machine as it is at one moment: its disk, its git, and its home, temp folders and projects.
//
// Every question is asked lazily and at most once, so a command that names no file costs no system call, and all parts
// of a verdict see the same machine. Looking changes nothing and runs none of a repository's programs.
// world.ts narrows a Machine to the World that the judge sees from one project.
//
// For `git reset --hard` the judge asks what would be lost, and only then does `git status` run.

import { attempt, memoised, once } from "../../base/memo.ts";
import { isWithin, repositoryOf } from "../../base/paths.ts";
import { type Disk, openDisk } from "../io/disk.ts";
import { type Environment, homeOf } from "../io/locations.ts";
import { type Git, openGit } from "./git.ts";
import { checkoutsOf } from "./repository.ts";

export interface Machine {
  readonly env: Environment;
  readonly disk: Disk;
  readonly git: Git;
  readonly home: string | undefined;
  /** The same, or without HOME the account's own. */
  readonly anyHome: string;
  temp(): readonly string[];
  /** Whether a resolved folder is narrow enough: it is not home, above home, or a temp folder itself. */
  mayBeProject(folder: string): boolean;
  /** The repository around a resolved folder, else the folder itself, unless that is too wide to be a project. */
  projectAround(folder: string): string | undefined;
  /** The project, then its other checkouts. */
  checkouts(project: string): readonly string[];
}

/** A view of the machine. It remembers all that it sees, so open another to see changes. */
export function openMachine(env: Environment): Machine {
  const disk = openDisk();
  const named = homeOf(env);
  const home = named && disk.real(named);
  // Without HOME the account still has a home, which must not pass for a project.
  const anyHome = home ?? disk.real(attempt(() => require("node:os").userInfo().homedir) ?? "/");
  const isNarrow = (folder: string): boolean => !isWithin(folder, anyHome, true);

  const temp = once(() => {
    const folders = [env.TMPDIR ?? "", "/tmp", "/var/tmp"].filter((folder) => /^(\/|[A-Za-z]:[\\/])/.test(folder));
    return [...new Set(folders.map((folder) => disk.real(folder)))].filter(isNarrow);
  });
  const mayBeProject = (folder: string | undefined): boolean =>
    folder !== undefined && isNarrow(folder) && !temp().includes(folder);

  return {
    env,
    disk,
    git: openGit(env, disk),
    home,
    anyHome,
    temp,
    mayBeProject,
    projectAround: memoised((folder) => [repositoryOf(disk, folder), folder].find(mayBeProject)),
    checkouts: memoised((project) => checkoutsOf(disk, project).filter(mayBeProject)),
  };
}
