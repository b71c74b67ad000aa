// Reads JSON with comments and trailing commas, as Bun, Deno, Turborepo and Nx do.

import { find, findUnescaped } from "../../tokens.ts";
import { parseTaskJson } from "../plan.ts";

/** Drops comments and trailing commas. */
function toJson(text: string): string {
  const parts: string[] = [];
  for (let at = 0, end = 0; at < text.length; at = end) {
    const char = text[at] ?? "";
    if (text.startsWith("//", at)) end = find(text, "\n", at);
    else if (text.startsWith("/*", at)) end = find(text, "*/", at + 2) + 2;
    else {
      end = (char === '"' ? findUnescaped(text, '"', at + 1) : at) + 1;
      if ((char === "}" || char === "]") && parts.at(-1) === ",") parts.pop();
      if (char.trim()) parts.push(text.slice(at, end));
    }
  }
  return parts.join("");
}

/** The data, or undefined if the text does not parse. */
export const parseJsonc = (text: string): unknown => parseTaskJson(text) ?? parseTaskJson(toJson(text));
