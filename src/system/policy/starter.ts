// The policy that a new user starts from. It is all comments, so it decides nothing.

import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import { configFolder, type Environment } from "../io/locations.ts";

const STARTER = `; Your may-i policy. The built-in defaults and guards work without it, and edits apply to the next command.
; "may-i help language" has the forms, "may-i eval COMMAND" tries a command, and "may-i check" runs the checks.

; Approve something that the defaults leave to a prompt:
; (rule "docker"
;   (when (positional "compose" "up") (effect :allow))
;   (check :allow "docker compose up -d"))

; Always ask, or refuse with a reason that the agent is told:
; (rule "git" (when (positional "push") (effect :ask "Pushes are reviewed first")))
; (rule "yarn" (effect :deny "Use pnpm here"))

; Keep files private, from the shell and from the file tools:
; (path (glob "~/Documents/**") (effect :deny "These are private"))
`;

/** Writes it if there is no policy in the usual place and no other is named. A read-only folder is no error. */
export function writeStarter(env: Environment): void {
  const folder = configFolder(env);
  if (!folder || env.MAYI_CONFIG || existsSync(`${folder}/config.lisp`)) return;
  attempt(() => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/config.lisp`, STARTER, { flag: "wx" });
  });
}
