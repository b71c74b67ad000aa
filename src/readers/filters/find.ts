// Reads the expression of `find` for the names that its actions can reach.

/** Wildcard patterns for a file's name. Undefined means that nothing narrows it. */
type Names = readonly string[] | undefined;

const ACTIONS = /^-(f?print[0f]?|f?ls|delete|exec(dir)?|ok(dir)?)$/;
const RUNS = /^-(exec|ok)/;
/** These leave nearly every file in. */
const BROAD = /^-(x?type|m(ax|in)depth|depth|xdev|mount|follow|prune|true|print0?|noleaf|daystart|nowarn|regextype)$/;
const BARE =
  /^-(empty|readable|writable|executable|nouser|nogroup|false|true|prune|depth|xdev|mount|follow|noleaf|daystart|nowarn|quit|print0?|ls|delete)$/;

const union = (a: Names, b: Names): Names => a && b && [...a, ...b];

const eitherCase = (pattern: string): string =>
  pattern.includes("[")
    ? "?*"
    : pattern.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);

/** Returns patterns for the names that reach an action of the expression, or nothing if any name may. */
export function namesFound(words: readonly string[]): Names {
  let next = Math.max(
    0,
    words.findIndex((word) => /^(-[a-z]{2,}|[(!])$/.test(word)),
  );
  const reached: Names[] = [];

  // Each takes the names that can get this far, and gives those that can pass it.
  function alternatives(before: Names, depth: number): Names {
    let names = sequence(before, depth);
    while (/^(-o|-or|,)$/.test(words[next] ?? "")) {
      next++;
      names = union(names, sequence(before, depth));
    }
    return names;
  }

  function sequence(before: Names, depth: number): Names {
    let names = before;
    while (next < words.length && !/^(-o|-or|,|\))$/.test(words[next] ?? "")) names = primary(names, depth);
    return names;
  }

  function primary(before: Names, depth: number): Names {
    const word = words[next++] ?? "";
    if (depth > 50) return undefined;
    if (word === "!" || word === "-not") {
      primary(before, depth + 1);
      return before ?? ["?*"];
    }
    if (word === "(") {
      const names = alternatives(before, depth + 1);
      next++;
      return names;
    }
    if (word === "-a" || word === "-and" || !word.startsWith("-")) return before;
    if (ACTIONS.test(word)) reached.push(before);
    if (RUNS.test(word)) {
      while (next < words.length && words[next] !== ";" && !(words[next] === "+" && words[next - 1] === "{}")) next++;
    }
    const value = BARE.test(word) ? "" : (words[next++] ?? "");
    if (word === "-fprintf") next++;
    if (ACTIONS.test(word) || BROAD.test(word) || /^\*+$/.test(value)) return before;
    if (word === "-name" || word === "-iname") return [word === "-name" ? value : eitherCase(value)];
    return before ?? ["?*"];
  }

  const passed = alternatives(undefined, 0);
  if (next < words.length) return undefined;
  return reached.length > 0 ? reached.reduce(union) : passed;
}
