// The task runners, by the name that policies use for them.

import type { TaskRunner } from "../types.ts";
import { composer } from "./composer.ts";
import { deno } from "./deno.ts";
import { just } from "./just/index.ts";
import { makeRunner } from "./make/index.ts";
import { mise } from "./mise/index.ts";
import { npm } from "./npm.ts";
import { task } from "./task/index.ts";

export const TASK_RUNNERS: Record<string, TaskRunner> = { npm, deno, composer, make: makeRunner, just, mise, task };
