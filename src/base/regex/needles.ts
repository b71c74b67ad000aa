// Finds texts of which every match holds one. Looking for those is far cheaper than compiling the regex.

import { parseRegex, type Regex, type Tree } from "./parse.ts";

const MAX_NEEDLES = 48;

/** In lower case, and only good for text in printable ASCII. Undefined if there are none that are worth a search. */
export function needlesOf(regex: Regex): string[] | undefined {
  // The digits of an octal escape would pass for plain characters.
  if (regex.source.includes("\\0")) return undefined;
  const found = within(parseRegex(regex));
  const fewest = [...new Set(found)].filter(
    (text, _, all) => !all.some((part) => part !== text && text.includes(part)),
  );
  return found && fewest.length <= MAX_NEEDLES && !fewest.includes("/") ? fewest : undefined;
}

/** Whether the text is sure not to match a regex that has these needles. */
export function lacksAll(needles: readonly string[], text: string): boolean {
  const lower = text.toLowerCase();
  return !needles.some((needle) => lower.includes(needle)) && !/[^ -~]/.test(text);
}

const literalOf = (tree: Tree): string | undefined =>
  tree.type === "char"
    ? /^(?:([\w /~@%=:,;<>#&!"'-])|\\([./+*?^$|(){}[\]-]))$/.exec(tree.source)?.findLast(Boolean)
    : undefined;

const shortest = (texts: readonly string[]): number => Math.min(...texts.map(({ length }) => length));

function within(tree: Tree): string[] | undefined {
  if (tree.type === "look") return undefined;
  if (tree.type === "repeat") return tree.min > 0 ? within(tree.body) : undefined;
  if (tree.type === "choice") {
    const lists = tree.items.map(within);
    return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  }
  let best: string[] | undefined;
  let run = "";
  for (const item of tree.type === "sequence" ? tree.items : [tree]) {
    const literal = literalOf(item);
    run = literal === undefined ? "" : run + literal.toLowerCase();
    const texts = run ? [run] : item.type === "char" ? undefined : within(item);
    if (texts && (!best || shortest(texts) >= shortest(best))) best = texts;
  }
  return best;
}
