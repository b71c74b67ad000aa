// The task runners, by the name that policies use for them.
//
// A runner reads the files that the real program would, and turns a task into the Bash texts that it runs, with those
// of the tasks that it depends on. It asks for files through the context that it is given, and runs nothing.
//
// Invariant: a result says whether it is complete. What a runner cannot follow makes it partial, never shorter.
//
// Example: for `npm test`, npm gives the scripts `pretest`, `test` and `posttest`.

import type { TaskRunner } from "../types.ts";
import { composer } from "./composer.ts";
import { devbox } from "./devbox.ts";
import { deno } from "./js/deno.ts";
import { nx, turbo } from "./js/monorepos.ts";
import { npm } from "./js/npm.ts";
import { just } from "./just/index.ts";
import { makeRunner } from "./make/index.ts";
import { mise } from "./mise/index.ts";
import { mix } from "./mix.ts";
import { nox } from "./python/nox.ts";
import { hatch, pdm, pipenv, pixi, poe, rye, taskipy } from "./python/scripts.ts";
import { tox } from "./python/tox.ts";
import { rake } from "./rake/index.ts";
import { task } from "./task/index.ts";

export const TASK_RUNNERS: Record<string, TaskRunner> = {
  npm,
  deno,
  composer,
  make: makeRunner,
  just,
  mise,
  task,
  turbo,
  nx,
  pdm,
  hatch,
  pipenv,
  poe,
  taskipy,
  pixi,
  rye,
  tox,
  nox,
  devbox,
  rake,
  mix,
};

/** Undefined if its tasks are not read. */
export const runnerNamed = (name: string): TaskRunner | undefined => TASK_RUNNERS[name];
