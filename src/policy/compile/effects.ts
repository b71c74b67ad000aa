// The effects that a parser may declare.

import type { EffectDeclaration, Form, WordSource } from "../model.ts";
import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { fail } from "../syntax/problem.ts";
import { VERBS, type Verb } from "../verbs.ts";
import { type CompileContext, choice, isKeyword, keyOf, textOf } from "./context.ts";
import { compileForm } from "./forms.ts";
import { compileSource } from "./patterns.ts";

const WITHOUT_WORDS = ["downloads", "prints-nothing", "prints-files", "prints-lines", "traces", "changes-tree", "tidy"];

export function compileEffect(context: CompileContext, node: Node, when: Form | undefined): EffectDeclaration {
  const verb = headOf(node) as Verb;
  const items = itemsOf(node).slice(1);
  const named = verb === "code" || verb === "runs-task" || verb === "fact";
  const first = named ? (items.shift() ?? fail(node, `${verb} needs a name`)) : undefined;
  const kind = first && (verb === "fact" ? keyOf(first) : textOf(first, "a name"));
  const sources: WordSource[] = [];
  while (items[0] && !isKeyword(items[0])) sources.push(compileSource(context, items.shift() as Node));
  if (sources.length > 0 && WITHOUT_WORDS.includes(verb)) fail(node, `${verb} takes no words`);
  if (sources.length === 0 && !WITHOUT_WORDS.includes(verb) && verb !== "sends") {
    fail(node, `${verb} needs words`, `write (${verb}${named ? " NAME" : ""} #binding)`);
  }

  const known = VERBS[verb].split(" ").filter(Boolean);
  const switches: Record<string, Form | true> = {};
  const values: Record<string, WordSource> = {};
  for (let key = items.shift(); key; key = items.shift()) {
    if (known.length === 0) fail(key, `${verb} takes no options`);
    const name = choice(
      key,
      known.map((option) => option.replace("=", "")),
    );
    const value = isKeyword(items[0]) ? undefined : items.shift();
    if (known.includes(name)) switches[name] = value ? compileForm(context, value) : true;
    else values[name] = compileSource(context, value ?? fail(key, `:${name} needs words`));
  }
  return {
    verb,
    ...(kind && { kind }),
    ...(sources.length > 0 && { from: sources.length === 1 ? sources[0] : { t: "all", items: sources } }),
    ...(Object.keys(switches).length > 0 && { switches }),
    ...(Object.keys(values).length > 0 && { values }),
    ...(when && { when }),
  };
}
