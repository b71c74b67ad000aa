// What `echo` and `printf` print.

import { isKnown, NUMBER } from "../../base/text/holes.ts";
import type { Word } from "../state/actions.ts";
import { derivedFromAll, joinWords } from "../state/scope.ts";

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\\": "\\" };
const LONGEST = 1 << 20;

/** Undefined if it has an escape that shells read differently. */
const decode = (text: string): string | undefined =>
  /\\[^ntr\\]/.test(text.replaceAll("\\\\", "")) ? undefined : text.replace(/\\(.)/g, (_, char) => ESCAPES[char] ?? "");

export function echo(args: readonly Word[]): string {
  const count = args.findIndex((word) => !/^-[neE]+$/.test(word.text));
  const options = args
    .slice(0, count < 0 ? args.length : count)
    .map((word) => word.text)
    .join("");
  const text = joinWords(count < 0 ? [] : args.slice(count), " ");
  const end = options.includes("n") ? "" : "\n";
  if (!text.includes("\\")) return text + end;
  const decoded = decode(text);
  // Without -e, zsh and dash decode escapes and bash does not.
  return /e[^E]*$/.test(options) && decoded !== undefined
    ? decoded + end
    : (decoded ?? text) + end + derivedFromAll(args);
}

export function printf([format, ...args]: readonly Word[]): string {
  const template = format && isKnown(format.text) ? decode(format.text) : undefined;
  if (template === undefined || args.some((word) => word.many) || /%[^sd]/.test(template.replaceAll("%%", ""))) {
    return derivedFromAll(format ? [format, ...args] : []);
  }
  let text = "";
  let next = 0;
  do {
    text += template.replace(/%([sd%])/g, (_, kind) => {
      if (kind === "%") return "%";
      const value = args[next++]?.text ?? "";
      return kind === "s" || /^[1-9]\d{0,14}$/.test(value) ? value : NUMBER;
    });
    if (text.length > LONGEST) return derivedFromAll(args);
  } while (next > 0 && next < args.length);
  return text;
}
