// The wide rule for a request that only fetches a page: any page at that site, with the options that change little.

import { isKnown } from "../base/text/holes.ts";
import type { JudgeContext } from "../judge/model/context.ts";
import { escapeRegex, regex } from "../policy/syntax/write.ts";
import type { Call } from "../shell/state/actions.ts";
import { type Clause, listedIn, shellText } from "./clauses.ts";

/** Regexes for an option and for its value, if it takes one. */
type Option = readonly string[];

const SITE = /^https?:\/\/[\w.-]+(:\d+)?(?=\/|$)/;

const optionsIn = (list: string, { policy }: JudgeContext): Option[] =>
  listedIn(policy.builtIn, list).map((entry) => entry.split(/ (.*)/s, 2).map((part) => `^(${part})$`));

/** The words that are none of these options or their values. */
function without(options: readonly Option[], texts: readonly string[]): string[] {
  const rest: string[] = [];
  for (let at = 0; at < texts.length; ) {
    const option = options.find((own) => own.every((part, next) => new RegExp(part).test(texts[at + next] ?? "")));
    if (!option) rest.push(texts[at] as string);
    at += option?.length ?? 1;
  }
  return rest;
}

/** Undefined unless the call is a curl with one URL, and only options that policy/core/grants.lisp lists. */
export function siteClause(call: Call, context: JudgeContext): Clause | undefined {
  const texts = call.words.slice(1).map(({ text }) => text);
  if (call.name !== "curl" || call.identity !== "program" || call.piped || !texts.every(isKnown)) return undefined;
  const plain = optionsIn("request-option", context);
  const options = without(plain, texts).length > 1 ? [...plain, ...optionsIn("redirect-option", context)] : plain;
  const [url = "", ...others] = without(options, texts);
  const site = SITE.exec(url)?.[0];
  if (!site || others.length > 0) return undefined;
  const free = `(* ${options.map((option) => `(? ${option.map(regex).join(" ")})`).join(" ")})`;
  const page = regex(`^${escapeRegex(site)}(/[^\\s{}\\[\\]\\x00]*)?$`);
  const label = shellText([call.name, ...texts]);
  return {
    kind: "rule",
    subject: call.name,
    tests: [`(words ${free} ${page} ${free})`, "(not (piped?))"],
    label,
    covers: `\`${label}\` for any page at that site`,
    example: label,
  };
}
