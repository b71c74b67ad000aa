// Remembers which places a path is in. Several guards ask that of every file, and most commands name the same few files.
//
// An answer lasts as long as its world, which is one view of one project. It is reused only for a place that goes by the
// path alone, and is charged again in full, so no verdict depends on what was judged before.

import type { Truth } from "../../base/truth.ts";
import type { World } from "../../base/world.ts";
import type { Pattern } from "../../policy/model.ts";
import type { Table } from "../../policy/table.ts";
import type { MatchState, PathExtent } from "../model/context.ts";

interface Answers {
  /** Worked out when a path first comes again. */
  isReusable?: boolean;
  readonly byPath: Map<string, { readonly truth: Truth; readonly steps: number }>;
}

/** For one place. A search of a large folder asks about each file once. */
const MAX_PATHS = 4096;

const worlds = new WeakMap<World, Map<Pattern, Answers>>();

/** Whether matching a path looks at nothing else in the state, such as how much below it is meant, and leaves nothing there. */
function goesByPath(pattern: Pattern | undefined, table: Table): boolean {
  if (typeof pattern !== "object") return true;
  switch (pattern.t) {
    case "any":
    case "set":
    case "regex":
      return true;
    case "glob":
      return !!pattern.native;
    case "and":
    case "or":
      return pattern.items.every((item) => goesByPath(item, table));
    case "not":
    case "path":
      return goesByPath(pattern.item, table);
    case "in":
      // That test notes when git gives no answer.
      return pattern.places.every((place) => place !== "ignored" && goesByPath(table.place(place), table));
    default:
      return false;
  }
}

function answersFor(world: World, place: Pattern): Answers {
  const places = worlds.get(world) ?? new Map<Pattern, Answers>();
  let answers = places.get(place);
  if (!answers) {
    answers = { isReusable: undefined, byPath: new Map() };
    worlds.set(world, places.set(place, answers));
  }
  return answers;
}

/** What `match` gives for a built-in place. */
export function remembered(
  place: Pattern,
  target: PathExtent,
  state: MatchState,
  match: (place: Pattern, target: PathExtent, state: MatchState) => Truth,
): Truth {
  const { world, policy, budget, newCheckouts } = state.context;
  if (target.alias || target.remote || newCheckouts) return match(place, target, state);
  const answers = answersFor(world, place);
  const known = answers.byPath.get(target.path);
  if (known) answers.isReusable ??= goesByPath(place, policy.builtIn);
  if (known && answers.isReusable) {
    budget.spend(known.steps);
    return known.truth;
  }
  const { spent } = budget;
  const truth = match(place, target, state);
  if (answers.byPath.size < MAX_PATHS) answers.byPath.set(target.path, { truth, steps: budget.spent - spent });
  return truth;
}
