// Whether a command line starts a job with `&`.

import { parse } from "unbash";

const hasBackground = (node: unknown): boolean =>
  typeof node === "object" &&
  node !== null &&
  ((node as { background?: unknown }).background === true || Object.values(node).some(hasBackground));

/** Only the line's own text counts, not the scripts that it runs. */
export const startsBackgroundJob = (command: string): boolean => command.includes("&") && hasBackground(parse(command));
