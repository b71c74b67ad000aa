// Evaluates just's expressions straight from their tokens. A branch that is not taken is passed over unevaluated.

import { ANY, isKnown } from "../../../base/text/holes.ts";
import { Tokens } from "../../tokens.ts";
import type { Choices } from "../choices.ts";
import type { TaskPlan } from "../plan.ts";
import type { Expression } from "./module.ts";
import { BACKTICK, scanJustfile } from "./statements.ts";

/** What an expression's names and calls mean where it stands. */
export interface Meanings {
  readonly plan: TaskPlan;
  readonly choices: Choices;
  variable(name: string): string;
  call(name: string, args: readonly string[], source: string): string;
}

const MAX_DEPTH = 100;

export class ExpressionReader {
  /** The index of the next token. */
  at: number;
  private readonly tokens: Tokens;
  private readonly source: string;
  private isSkipping = false;
  private depth = 0;

  constructor(
    { tokens, at, source }: Expression,
    private readonly meanings: Meanings,
  ) {
    this.tokens = tokens;
    this.at = at;
    this.source = source;
  }

  get word(): string {
    return this.tokens.word(this.at);
  }

  /** Moves past the word if it comes next. */
  take(word: string): boolean {
    const isNext = this.word === word;
    if (isNext) this.at++;
    return isNext;
  }

  private expect(word: string): void {
    if (!this.take(word)) this.fail();
  }

  private fail(): string {
    this.meanings.plan.require(false, `an expression in ${this.source} is not understood`);
    this.at = this.tokens.list.length;
    return ANY;
  }

  /** Reads on, evaluating only if `isTaken`. */
  when(isTaken: boolean, read: () => string): string {
    const was = this.isSkipping;
    this.isSkipping ||= !isTaken;
    const text = read();
    this.isSkipping = was;
    return text;
  }

  private decide(truth: boolean | undefined): boolean {
    return !this.isSkipping && this.meanings.choices.decide(truth);
  }

  /** An expression that must take all the remaining tokens. */
  whole(): string {
    const text = this.expression();
    return this.at < this.tokens.list.length ? this.fail() : text;
  }

  expression(): string {
    if (++this.depth > MAX_DEPTH || !this.meanings.plan.afford(0)) return this.fail();
    const text = this.logical("||", () => this.logical("&&", () => this.joined()));
    this.depth--;
    return text;
  }

  private logical(operator: "||" | "&&", operand: () => string): string {
    let text = operand();
    while (this.take(operator)) {
      const isEmpty = this.decide(isKnown(text) ? text === "" : undefined);
      const goesOn = isEmpty === (operator === "||");
      const next = this.when(goesOn, operand);
      if (goesOn) text = next;
      else if (isEmpty) text = "";
    }
    return text;
  }

  private joined(): string {
    let text = "";
    for (let isFirst = true; ; isFirst = false) {
      if (!isFirst && this.word !== "/" && !this.take("+")) return text;
      while (this.take("/")) text += "/";
      const part = this.take("if") ? this.conditional() : this.value();
      text += this.meanings.plan.afford(part.length) ? part : this.fail();
    }
  }

  private conditional(): string {
    const holds = this.comparison();
    const block = (): string => {
      this.expect("{");
      const text = this.expression();
      this.expect("}");
      return text;
    };
    const first = this.when(holds, block);
    this.expect("else");
    const second = this.when(!holds, () => (this.word === "if" ? this.expression() : block()));
    return holds ? first : second;
  }

  private comparison(): boolean {
    const left = this.expression();
    const operator = this.word;
    if (/^[=!][=~]$/.test(operator)) this.at++;
    else this.fail();
    const right = this.expression();
    const isDecided = operator.endsWith("=") && isKnown(left + right);
    return this.decide(isDecided ? (left === right) === (operator === "==") : undefined);
  }

  /** A string, name, call, command in backticks, or expression in brackets. */
  value(): string {
    const { tokens, meanings } = this;
    const start = this.at++;
    const word = tokens.word(start);
    const literal = tokens.string(start);
    if (literal !== undefined) return literal;
    if (word === BACKTICK || word === "x'" || word === "f'") {
      const text = tokens.string(this.at++) ?? this.fail();
      if (this.isSkipping) return "";
      return word === "f'" ? interpolate(text, this.source, meanings) : meanings.call(word, [text], this.source);
    }
    if (word === "(") {
      const text = this.expression();
      this.expect(")");
      return text;
    }
    if (!tokens.isName(start)) return this.fail();
    if (!this.take("(")) return this.isSkipping ? "" : meanings.variable(word);
    if (word === "assert") {
      this.comparison();
      this.take(",");
    }
    const args: string[] = [];
    while (this.word !== ")" && this.word !== "") {
      args.push(this.expression());
      if (!this.take(",")) break;
    }
    this.expect(")");
    return this.isSkipping ? "" : meanings.call(word, args, this.source);
  }
}

/** The text with the value of each `{{…}}` put in. */
export function interpolate(line: string, source: string, meanings: Meanings): string {
  let text = "";
  let at = 0;
  for (let open = line.indexOf("{{"); open >= 0; open = line.indexOf("{{", at)) {
    text += line.slice(at, open);
    if (line.startsWith("{{{{", open)) {
      text += "{{";
      at = open + 4;
      continue;
    }
    const tokens = new Tokens();
    at = scanJustfile(line, open + 2, tokens) + 2;
    meanings.plan.require(tokens.sound && line.startsWith("}}", at - 2), `${source} does not parse`);
    text += new ExpressionReader({ tokens, at: 0, source }, meanings).whole();
  }
  return text + line.slice(at);
}
