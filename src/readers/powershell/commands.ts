// Splits PowerShell into commands and their words, including those inside brackets and strings.

import { ANY } from "../../base/text/holes.ts";
import { find, matchAt } from "../tokens.ts";

const MAX_DEPTH = 20;
const MAX_VALUE = 1024;

export interface PowerShellWord {
  readonly text: string;
  /** A bare word, which may be a command's name or a parameter. */
  readonly bare: boolean;
  /** The environment variables whose values are part of it. */
  readonly holds?: readonly string[];
}

export interface PowerShellCommand {
  readonly words: PowerShellWord[];
  /** The command whose output it is given. */
  readonly input?: PowerShellCommand;
  /** Its output is not assigned, piped on or used as a value. */
  isShown?: boolean;
}

const PLACES: [string, string][] = [
  ["$home", "~"],
  ["$env:userprofile", "~"],
  ["$env:home", "~"],
  ["$pwd", "."],
  ["$env:systemdrive", "C:"],
  ["$env:systemroot", "C:\\Windows"],
  ["$env:windir", "C:\\Windows"],
  ["$true", "$true"],
  ["$false", "$false"],
  ["$null", "$null"],
];
/** Other ways to write `$env:NAME`. */
const LOOK_UP =
  /^(?:\[(?:system\.)?environment\]::getenvironmentvariable\(\s*["'](\w+)|\((?:get-item|gi|get-childitem|gci) +env:\\?(\w+)\))/i;
const VARIABLE = /\$(?:\{[\w:]*\}|\w+(?::\w+)?)/y;

/** Returns every command in the text. One inside brackets comes before the command that holds it. */
export function commandsOf(source: string): PowerShellCommand[] {
  // PowerShell takes typographic dashes and quotes for plain ones.
  const code = source
    .replace(/[\u2013-\u2015]/g, "-")
    .replace(/[\u2018-\u201B]/g, "'")
    .replace(/[\u201C-\u201E]/g, '"');
  const commands: PowerShellCommand[] = [];
  const variables = new Map(PLACES);
  /** The environment variables that each variable of the code holds, and those met in the present word. */
  const copies = new Map<string, readonly string[]>();
  let held: string[] = [];
  let at = 0;

  const take = (pattern: RegExp): string => {
    const text = matchAt(pattern, code, at);
    at += text.length;
    return text;
  };
  const keyOf = (name: string): string => name.toLowerCase().replace(/[{}\s=]/g, "");

  /** A variable, a subexpression or an escape, if one starts here. */
  function expansion(depth: number, inString = false): string | undefined {
    if (take(/\$\(/y)) return block(depth + 1, "value");
    const variable = take(VARIABLE);
    const key = keyOf(variable);
    // A property, as in `$env:KEY.Length`, is not the value. In a string it is plain text after the value.
    if (variable && (inString || !matchAt(/\.[A-Za-z]/y, code, at)))
      held.push(...(key.startsWith("$env:") ? [key.slice(5).toUpperCase()] : (copies.get(key) ?? [])));
    return variable ? (variables.get(key) ?? ANY) : take(/`[\s\S]/y)[1];
  }

  function word(depth: number, isShown: boolean): PowerShellWord {
    const outer = held;
    held = [];
    const looked = LOOK_UP.exec(code.slice(at, at + 200))
      ?.slice(1)
      .find(Boolean);
    const isConverted = code[at] === "[";
    const read = textOf(depth, isShown);
    const holds = held;
    held = outer;
    if (looked && !matchAt(/\.(?!value\b)/iy, code, at)) return { ...read, holds: [looked.toUpperCase()] };
    return holds.length > 0 && !isConverted ? { ...read, holds } : read;
  }

  function textOf(depth: number, isShown: boolean): PowerShellWord {
    const bare = !matchAt(/["'$@({[]/y, code, at);
    let text = "";
    for (;;) {
      const hereString = take(/@["']\r?\n/y);
      if (hereString) {
        const end = find(code, `\n${hereString[1]}@`, at - 1);
        text += code.slice(at, end);
        at = end + 3;
      } else if (take(/'/y)) {
        text += take(/[^']*/y);
        if (take(/'/y) && code[at] === "'") text += "'";
      } else if (take(/"/y)) {
        while (at < code.length && !take(/"/y)) text += expansion(depth, true) ?? code[at++];
      } else if (take(/\{/y)) return { text: text + block(depth + 1, isShown ? "shown" : "unused"), bare: false };
      else if (take(/@?\(|@\{/y)) return { text: text + block(depth + 1, "value"), bare: false };
      else {
        const piece = matchAt(/`\r?\n/y, code, at) ? "" : (expansion(depth) ?? take(/[^\s;|&,(){}"'`$>]+|[$`]/y));
        if (!piece) return { text, bare };
        text += piece;
      }
    }
  }

  /** Reads statements up to a closing bracket. Returns their value, if it is one plain word. */
  function block(depth: number, output: "shown" | "value" | "unused"): string {
    if (depth > MAX_DEPTH) return ANY;
    let command: PowerShellCommand = { words: [] };
    let assigned = "";
    let value = ANY;
    const finish = (piped: boolean): void => {
      const [first, ...rest] = command.words;
      if (!first) return;
      const joins = first.bare && /^join-path$/i.test(first.text);
      // A method's switches follow its path, as in `Delete('a', $true)`.
      value = !first.bare && rest.every(({ text }) => /^\$(?:true|false)$/.test(text)) ? first.text : ANY;
      if (joins)
        value = rest
          .filter(({ text }) => text[0] !== "-")
          .map(({ text }) => text)
          .join("\\");
      if (assigned) variables.set(assigned, value.length > MAX_VALUE ? ANY : value);
      const holds = rest.length === 0 ? (first.holds ?? []) : [];
      if (assigned) copies.set(assigned, holds);
      else if (output === "value" && !piped) held.push(...holds);
      command.isShown = output === "shown" && !assigned && !piped;
      commands.push(command);
      command = { words: [], ...(piped && { input: command }) };
      if (!piped) assigned = "";
    };
    while (at < code.length) {
      if (take(/[^\S\n]+|,|`\r?\n|[\d*]?>&\d/y) || take(/#.*/y)) continue;
      if (take(/[)}]/y)) {
        if (depth > 0) break;
      } else if (take(/<#/y)) at = find(code, "#>", at) + 2;
      else if (take(/[;\n]|&&|\|\|/y)) finish(false);
      else if (take(/\|/y)) finish(true);
      else if (take(/[\d*]?>>?/y)) command.words.push({ text: ">", bare: true });
      else if (take(/&/y)) command.words.push({ text: "&", bare: true });
      else {
        const target = command.words.length === 0 ? take(/\$[\w:]+ *=/y) : "";
        if (target) assigned = keyOf(target);
        // In `foreach ($file in Get-ChildItem)`, a command starts after the `in`.
        else if (command.words.length > 0 || !take(/\$\w+\s+in\s/iy))
          command.words.push(word(depth, output === "shown" && !assigned && !command.input));
      }
    }
    finish(false);
    return value;
  }

  block(0, "shown");
  return commands;
}
