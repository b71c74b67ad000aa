// Finds PowerShell: on PATH, or where .ci/run puts it.
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { locate } from "../../support/path.ts";

export function powershell(): string {
  const fetched = join(import.meta.dirname, "../node_modules/.powershell/powershell/pwsh");
  const program = existsSync(fetched) ? fetched : locate("pwsh");
  if (!program) throw new Error("PowerShell is not installed: put pwsh on PATH, or let .ci/run fetch it.");
  return realpathSync(program);
}

/** It would otherwise report its use, and look for updates. */
export const POWERSHELL_ENV = { POWERSHELL_TELEMETRY_OPTOUT: "1", POWERSHELL_UPDATECHECK: "Off" };
