// UserPromptSubmit: notes that a turn begins, so that a bare `/may-i allow` can tell how old its call is.

import { attempt } from "../../../base/memo.ts";
import { hookRunOf } from "../../../system/io/hook-run.ts";
import { noteTurn } from "../../../system/state/turns.ts";
import { optionalText } from "../../payload.ts";
import type { HookEvent } from "../event.ts";

export function userPromptSubmit({ env, payload, session }: HookEvent): undefined {
  // `/may-i why` and then `/may-i allow` are about the same call.
  const isOurs = /^\s*\/may-i(:may-i)?(\s|$)/.test(optionalText(payload, "prompt") ?? "");
  // The host does not wait for this hook, so the turn's first call may be judged before it ends.
  const began = new Date(hookRunOf(env)?.began ?? Date.now());
  if (session && !isOurs) attempt(() => noteTurn(env, session, began));
}
