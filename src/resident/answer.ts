// Answers one call as a fresh process in the caller's place would, or leaves it to one.

import { readlinkSync, statSync } from "node:fs";
import { attempt, once } from "../base/memo.ts";
import { type HookCall, type HookResult, hookOptions } from "../hosts/hook-call.ts";
import { withHookRun } from "../system/io/hook-run.ts";
import { stateFolder } from "../system/io/locations.ts";
import { usersEnvironment } from "../system/machine/environment.ts";
import type { ResidentCall } from "./call.ts";

export interface Answerer {
  readonly state: string;
  answerHook(call: HookCall): Promise<HookResult>;
}

function identityOf(path: string): string | undefined {
  const stats = attempt(() => statSync(path));
  return stats && `${stats.dev} ${stats.ino}`;
}

/** Which files and network a process sees. Only Linux tells, and only there can it differ. */
function viewOf(pid: number | "self"): string {
  const namespaces = ["mnt", "net"].map((kind) => attempt(() => readlinkSync(`/proc/${pid}/ns/${kind}`)));
  return [...namespaces, identityOf(`/proc/${pid}/root`)].join();
}

const ownView = once(() => viewOf("self"));

/** A container may share the state folder. Its process ids are its own, so the caller must be seen to hold the call. */
function seesSameMachine(pid: number, callFile: string): boolean {
  if (process.platform !== "linux") return true;
  return identityOf(`/proc/${pid}/fd/6`) === identityOf(callFile) && viewOf(pid) === ownView();
}

/** Undefined, or an exception, leaves the call to a fresh process. */
export async function answerCall(
  { state, answerHook }: Answerer,
  { pid, folder, env: given, args, input }: ResidentCall,
  { file, began }: { readonly file: string; readonly began: number },
): Promise<HookResult | undefined> {
  const options = hookOptions(args, () => true);
  if (!options || !seesSameMachine(pid, file)) return undefined;
  // A host's adapter turns exceptions into replies, so the exception alone would not be noticed.
  let isDeclined = false;
  const decline = (): never => {
    isDeclined = true;
    throw new Error("this call needs a process of its own");
  };
  process.chdir(folder);
  try {
    const env = withHookRun(usersEnvironment(given, pid), { began, decline });
    if (stateFolder(env) !== state) return undefined;
    const readInput = (limit: number): Buffer | undefined => (input.length > limit ? undefined : input);
    const result = await answerHook({ ...options, env, readInput });
    return isDeclined ? undefined : result;
  } finally {
    process.chdir("/");
  }
}
