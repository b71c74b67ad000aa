// Works out, as far as it can, the text of an expression in Python, JavaScript, Ruby or Perl. Never a basis for approval.

import { ANY, NAME } from "../../base/text/holes.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import { oneOf, TEMPLATE, type Tokens } from "../tokens.ts";

const MAX_DEPTH = 12;
const MAX_TERMS = 200;
const MAX_WORK = 4_000_000;

const joinsPaths = oneOf(`Path PurePath PosixPath Pathname new join joinpath resolve catfile catdir expanduser
  expand_path abspath absolute realpath normpath normalize str String to_s toString as_posix glob file`);
const isHome = oneOf("home homedir");
const isWorkingDirectory = oneOf("cwd getcwd pwd getwd");
const makesTemp = oneOf("mkdtemp mkdtempSync mktmpdir tempdir");
const isTemp = oneOf("tmpdir gettempdir");
const isEnvironment = oneOf("environ env getenv ENV $ENV");
const endsExpression = oneOf(", ; ) ] } = : or and if unless for do end || &&");
const opensGroup = oneOf(`( [ { ${TEMPLATE}`);

export class Values {
  /** For each use of a variable, where the value that it was last given starts. */
  private readonly origins = new Map<number, number>();
  private work = 0;

  /** `plus` is the operator that joins two texts. */
  constructor(
    readonly tokens: Tokens,
    private readonly plus: string = "+",
  ) {
    const latest = new Map<string, number>();
    for (const [at, { kind, text, parent }] of tokens.list.entries()) {
      const before = tokens.word(at - 1);
      if (kind !== "name" || (before === "." && plus !== ".")) continue;
      if (tokens.word(at + 1) === "=" && tokens.word(parent) !== "(") latest.set(text, at + 2);
      else if (before === "for" || before === "as" || /^(?:of|in|=>|\+=|\.=)$/.test(tokens.word(at + 1))) {
        latest.delete(text);
      } else if (latest.has(text)) this.origins.set(at, latest.get(text) ?? 0);
    }
  }

  /** Where each argument starts, for the function named at `at`. Parentheses are optional. */
  arguments(at: number): number[] {
    const { tokens } = this;
    if (tokens.word(at + 1) === "(") return tokens.items(at + 1);
    const starts: number[] = [];
    let next = at + 1;
    for (let terms = 0; terms < MAX_TERMS && tokens.list[next]; terms++, next = tokens.end(next) + 1) {
      const afterComma = tokens.word(next - 1) === ",";
      if (tokens.word(next) !== "," && (endsExpression(tokens.word(next)) || (this.breaks(next) && !afterComma))) break;
      if (terms === 0 || afterComma) starts.push(next);
    }
    return starts;
  }

  /** The expression that starts at `from`, with a hole for each computed stretch. */
  text(from: number | undefined, depth = 0): string {
    if (from === undefined || depth > MAX_DEPTH) return ANY;
    const { tokens } = this;
    let text = "";
    for (let at = from, terms = 0; terms < MAX_TERMS; terms++) {
      const [value, next] = this.term(at, depth);
      this.work += value.length + 16;
      if (this.work > MAX_WORK) return ANY;
      text += value;
      const word = tokens.word(next);
      if (!word || endsExpression(word) || this.breaks(next)) return text;
      if (word === "%") return text.replace(/%[sdr]/g, ANY);
      if (word === "/") text += "/";
      else if (word !== this.plus && word !== "+" && word !== "<string>" && word !== TEMPLATE) return ANY;
      at = word === "<string>" || word === TEMPLATE ? next : next + 1;
    }
    return text + ANY;
  }

  /** The items of the list that starts at `from`, if it is one. */
  list(from: number | undefined): string[] | undefined {
    if (from === undefined || this.work > MAX_WORK) return undefined;
    const { tokens } = this;
    const at = tokens.word(from + 1) === "." ? from : (this.origins.get(from) ?? from);
    if (tokens.word(at) !== "[" && tokens.word(at) !== "(") return undefined;
    this.work += tokens.end(at) - at;
    const items = tokens.items(at);
    if (tokens.word(at) === "(" && items.length < 2) return undefined;
    const words = items.map((item) => this.text(item));
    return tokens.word(tokens.end(at) + 1) === "+" ? [...words, ANY] : words;
  }

  /** The items of every argument, whether it is a list or a single text. */
  flat(starts: readonly number[]): string[] {
    return starts.flatMap((start) => this.list(start) ?? [this.text(start)]);
  }

  /** The Bash line for a command given as one text or as a list of words. */
  command(from: number | undefined): string {
    return this.list(from)?.map(quoteIfNeeded).join(" ") || this.text(from);
  }

  /** The value whose method is named at `at`. */
  receiver(at: number): string {
    const { tokens } = this;
    let start = at - 2;
    for (let terms = 0; terms < 20; terms++) {
      start = Math.min(start, tokens.list[start]?.partner ?? start);
      if (tokens.word(start - 1) === ".") start -= 2;
      else if (tokens.word(start) === "(" && !this.breaks(start) && tokens.isName(start - 1)) start--;
      else break;
    }
    return this.term(start, 0, at - 1)[0];
  }

  private breaks(at: number): boolean {
    const token = this.tokens.list[at];
    return token?.startsLine === true && !/^[([]$/.test(this.tokens.word(token.parent));
  }

  /** One operand with its calls and attributes, and the index after it. */
  private term(from: number, depth: number, limit: number = Infinity): [string, number] {
    const { tokens } = this;
    const first = tokens.word(from);
    const origin = this.origins.get(from);
    let value = tokens.string(from) ?? (origin === undefined ? undefined : this.text(origin, depth + 1));
    if (first === "(" || first === TEMPLATE) value = this.text(from + 1, depth + 1);
    let name = tokens.isName(from) ? first : "";
    let inEnvironment = isEnvironment(name);
    let at = tokens.end(from) + 1;
    for (let terms = 0; at < limit && terms < 20 && this.work++ < MAX_WORK; terms++) {
      const word = tokens.word(at);
      if (word === "." && this.plus !== "." && tokens.isName(at + 1)) {
        name = tokens.word(at + 1);
        if (inEnvironment && name === "HOME") value = "~";
        else if (isHome(name)) value = "~";
        else if (isWorkingDirectory(name)) value = ".";
        else if (value !== undefined && !joinsPaths(name)) value = name === "parent" ? `${value}/..` : ANY;
        inEnvironment ||= isEnvironment(name);
        at += 2;
      } else if (opensGroup(word) && word !== TEMPLATE && !this.breaks(at)) {
        const key = tokens.list[at + 1]?.text;
        if (inEnvironment) value = key === "HOME" || key === "USERPROFILE" ? "~" : ANY;
        else value = word === "(" ? this.call(name, value, at, depth) : ANY;
        name = "";
        at = tokens.end(at) + 1;
      } else break;
    }
    return [value ?? ANY, at];
  }

  private call(name: string, receiver: string | undefined, open: number, depth: number): string {
    if (isHome(name)) return "~";
    if (isWorkingDirectory(name)) return ".";
    if (isTemp(name)) return "/tmp";
    this.work += this.tokens.end(open) - open;
    const items = this.tokens.items(open);
    if (makesTemp(name)) return items.length === 0 ? `/tmp/${NAME}` : ANY;
    if (!joinsPaths(name)) return ANY;
    // With a receiver, `join` is a method of texts and lists; a module that was required has no known value.
    if (name === "join" && receiver !== undefined && (receiver !== ANY || items.length < 2)) return ANY;
    const parts = items.map((item) => this.text(item, depth + 1));
    if (receiver !== undefined && (name === "joinpath" || name === "glob" || items.length === 0))
      parts.unshift(receiver);
    return parts.join("/") || ".";
  }
}
