// Colour for terminals.

import type { Ruling } from "../../judge/model/verdict.ts";
import type { Environment } from "../../system/io/locations.ts";

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, cyan: 36 } as const;

export type Colour = keyof typeof CODES;
export type Paint = (colour: Colour, text: string) => string;

export const plain: Paint = (_, text) => text;
const coloured: Paint = (colour, text) => (text ? `\x1b[${CODES[colour]}m${text}\x1b[0m` : "");

export function paintFor(env: Environment, isTerminal: boolean): Paint {
  if (env.NO_COLOR) return plain;
  if (env.FORCE_COLOR) return env.FORCE_COLOR === "0" ? plain : coloured;
  return isTerminal && env.TERM !== "dumb" ? coloured : plain;
}

export type Label = "allow" | "unmatched" | "ask" | "deny";

export const labelOf = ({ decision, source }: Pick<Ruling, "decision" | "source">): Label =>
  decision === "ask" && source === "unmatched" ? "unmatched" : decision;

export const COLOURS: Record<Label, Colour> = { allow: "green", unmatched: "blue", ask: "yellow", deny: "red" };
