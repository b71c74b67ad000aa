// How each of the user's `(notify …)` programs last failed.

import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Notifier } from "../../policy/settings.ts";
import type { Environment } from "../../system/io/locations.ts";
import { lastFailure } from "../../system/state/notifier-failures.ts";
import { localTime } from "../common/figures.ts";
import { type Diagnosis, ok, warning } from "./finding.ts";

export const notifierFindings = (env: Environment, notifiers: readonly Notifier[]): Diagnosis[] =>
  notifiers.map(({ command }) => {
    const name = oneLine(redact(command.join(" ")), 80);
    const failure = lastFailure(env, command);
    if (!failure) return ok("notify", `${name} has not failed`);
    const { time, status, message, hasWorkedSince } = failure;
    const cause = message.trim() ? `: ${oneLine(redact(message.trim()), 400)}` : "";
    const account = `failed at ${localTime(time).slice(0, 16)} with status ${status}${cause}`;
    return hasWorkedSince
      ? ok("notify", `${name} works again. It last ${account}`)
      : warning(
          "notify",
          `${name} ${account}`,
          "Repair it, or remove its (notify …) line. This clears when it next works",
        );
  });
