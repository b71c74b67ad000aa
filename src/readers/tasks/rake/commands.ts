// The commands and file changes that a statement of a Rakefile shows, as Bash texts.

import { quote } from "../../../base/text/quote.ts";
import { oneOf, type Token } from "../../tokens.ts";
import { type RubyLine, wordOf } from "./outline.ts";

/** `script` is missing where the statement acts, but not on literal words. */
export interface RubyAction {
  readonly method: string;
  readonly script?: string;
}

const words = (args: readonly string[]): string => args.map(quote).join(" ");
const command = (args: readonly string[]): string => (args.length === 1 ? (args[0] as string) : words(args));
const program = (name: string) => (args: readonly string[]) => `${name} -- ${words(args)}`;
const overwrite = ([path = ""]: readonly string[]): string => `echo "$text" > ${quote(path)}`;

type Translation = (args: readonly string[]) => string;

/** Methods of Kernel and FileUtils, which a Rakefile may call by their names alone. */
const BARE: readonly (readonly [names: RegExp, Translation?])[] = [
  [/^(sh|system|exec|spawn)$/, command],
  [/^ruby$/, (args) => `ruby ${command(args)}`],
  [/^(rm_rf?|rmtree|remove_(dir|entry|entry_secure))$/, program("rm -rf")],
  [/^(rm|rm_f|remove|remove_file|safe_unlink)$/, program("rm -f")],
  [/^(mv|move)$/, program("mv")],
  [/^(cp|cp_r|copy|copy_file|copy_entry)$/, program("cp -r")],
  [/^(ln|ln_sf?|safe_ln|symlink|install|chmod(_R)?|chown(_R)?|eval)$/],
];
const QUALIFIED: readonly (readonly [names: RegExp, Translation?])[] = [
  [/^File\.(delete|unlink)$/, program("rm -f")],
  [/^File\.rename$/, program("mv")],
  [/^(File|IO)\.(write|binwrite|truncate)$/, overwrite],
  [/^(IO\.popen|Open3\.|PTY\.|Process\.kill|Net\.|URI\.open|File\.(chmod|chown|symlink))/],
  [/\.(rmtree|unlink|delete_all|destroy_all|drop_table|drop_database|truncate_tables)$|^connection\.exec/],
];

const isModule = oneOf("Kernel Process FileUtils Rake RakeFileUtils FileUtilsExt self");
const endsArguments = oneOf(") } ; if unless or and do end && ||");

/** The literal strings that follow the method at `at`, and whether they are all its arguments. */
function argumentsAt(tokens: readonly Token[], at: number): { args: string[]; isWhole: boolean } {
  const args: string[] = [];
  for (let next = wordOf(tokens[at + 1]) === "(" ? at + 2 : at + 1; tokens[next]?.kind === "string"; next += 2) {
    const after = tokens[next + 1];
    const isLast = !after || endsArguments(wordOf(after));
    if (!isLast && wordOf(after) !== ",") break;
    args.push(tokens[next]?.text ?? "");
    if (isLast || /^verbose:$|^exception:$/.test(wordOf(tokens[next + 2]))) return { args, isWhole: true };
  }
  return { args, isWhole: false };
}

function actionAt(tokens: readonly Token[], at: number): RubyAction | undefined {
  const name = wordOf(tokens[at]);
  const receiver = wordOf(tokens[at - 1]) === "." ? wordOf(tokens[at - 2]) : undefined;
  const isBare = receiver === undefined || isModule(receiver);
  const method = isBare && receiver !== "Process" ? name : `${receiver}.${name}`;
  // A variable may have such a name too.
  const next = tokens[at + 1];
  if (receiver === undefined && (!next || /^[=.,)\]|}]$|^==$/.test(wordOf(next)))) return undefined;
  const { args, isWhole } = argumentsAt(tokens, at);
  if (/^File\.(open|new)$/.test(method)) {
    const writes = tokens
      .slice(at)
      .some(({ kind, text }) => kind === "string" && /^([wa][bt+]*|r[bt]?\+)(:|$)/.test(text));
    return writes ? { method, script: args.length > 0 ? overwrite(args) : undefined } : undefined;
  }
  const found = QUALIFIED.find(([names]) => names.test(method)) ?? BARE.find(([names]) => isBare && names.test(name));
  if (!found) return undefined;
  const [, translate] = found;
  const isLiteral = translate === overwrite ? args.length > 0 : isWhole;
  return { method, script: isLiteral ? translate?.(args) : undefined };
}

export function actionsIn({ text, tokens }: RubyLine): RubyAction[] {
  const actions = tokens.flatMap((token, at) => (token.kind === "name" && actionAt(tokens, at)) || []);
  const isInString = /#\{[^}]*(`|%x|\b(sh|system)\b)/.test(text);
  return isInString ? [...actions, { method: "a command inside a string" }] : actions;
}
