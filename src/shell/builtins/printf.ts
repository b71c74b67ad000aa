// What `echo` and `printf` print.

import { ANY, derivedFrom, fromOutside, isKnown, NUMBER } from "../../base/text/holes.ts";
import type { Word } from "../state/actions.ts";
import { derivedFromAll, joinWords } from "../state/scope.ts";

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\\": "\\" };
const LONGEST = 1 << 20;

/** Undefined if it has an escape that shells read differently. */
const decode = (text: string): string | undefined =>
  /\\[^ntr\\]/.test(text.replaceAll("\\\\", "")) ? undefined : text.replace(/\\(.)/g, (_, char) => ESCAPES[char] ?? "");

/** The text as Bash decodes it, with characters given by number. Other shells may differ. */
function decodeNumbers(text: string, octal: RegExp): string | undefined {
  const spelt = text.replace(
    new RegExp(`\\\\\\\\|\\\\(x[\\da-fA-F]{1,2}|u[\\da-fA-F]{1,4}|${octal.source})`, "g"),
    (all, code?: string) => {
      if (code === undefined) return all;
      const char = String.fromCharCode(
        /^\d/.test(code) ? Number.parseInt(code, 8) & 0xff : Number.parseInt(code.slice(1), 16),
      );
      // A percent sign that is given by number starts no format.
      return (char === "%" ? ANY : fromOutside(char)).replace("\\", "\\\\");
    },
  );
  return decode(spelt);
}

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
    : (decoded ?? decodeNumbers(text, /0[0-7]{0,3}/) ?? text) + end + derivedFromAll(args);
}

/** `mayBeDash` says that the shell may be one whose printf takes `\x72` as it stands. */
export function printf([format, ...args]: readonly Word[], mayBeDash: boolean): string {
  const known = format && isKnown(format.text) ? format.text : undefined;
  const exact = known === undefined ? undefined : decode(known);
  const template = exact ?? (known === undefined ? undefined : decodeNumbers(known, /[0-7]{1,3}/));
  if (template === undefined || args.some((word) => word.many) || /%[^sdb]/.test(template.replaceAll("%%", ""))) {
    return derivedFromAll(format ? [format, ...args] : []);
  }
  let text = "";
  let next = 0;
  do {
    text += template.replace(/%([sdb%])/g, (_, kind) => {
      if (kind === "%") return "%";
      const value = args[next++]?.text ?? "";
      if (kind === "b")
        return value.includes("\\") ? `${decodeNumbers(value, /0?[0-7]{1,3}/) ?? ""}${derivedFrom(value)}` : value;
      return kind === "s" || /^[1-9]\d{0,14}$/.test(value) ? value : NUMBER;
    });
    if (text.length > LONGEST) return derivedFromAll(args);
  } while (next > 0 && next < args.length);
  const isAgreed =
    exact !== undefined || (/^[ -~\n\t]*$/.test(template) && !(mayBeDash ? /\\[xu]/ : /\\u/).test(known ?? ""));
  return isAgreed ? text : text + derivedFromAll(args);
}
