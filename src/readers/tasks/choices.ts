// Runs a computation once for each way that its open questions may be answered.

import type { TaskPlan } from "./plan.ts";

const MAX_RUNS = 64;

interface Run {
  /** The answers so far, each with how many there are to choose from. Those not yet reached are replayed. */
  readonly trail: { answer: number; readonly count: number }[];
  next: number;
  readonly picked: Map<object, number>;
}

export class Choices {
  private run: Run = { trail: [], next: 0, picked: new Map() };
  private readonly plan: TaskPlan;

  constructor(plan: TaskPlan) {
    this.plan = plan;
  }

  /** The distinct results of `compute`, over every combination of the answers that it asks for. */
  each<T>(compute: () => T): T[] {
    const outer = this.run;
    const trail: Run["trail"] = [];
    const results: T[] = [];
    do {
      this.run = { trail, next: 0, picked: new Map() };
      results.push(compute());
      while (trail.length > 0 && !advance(trail.at(-1))) trail.pop();
    } while (trail.length > 0 && results.length < MAX_RUNS && this.plan.afford(0));
    this.plan.require(trail.length === 0, "a command depends on too many conditions");
    this.run = outer;
    return distinct(results);
  }

  /** One of the options. Asking again with the same list gives the same one. */
  pick<T>(options: readonly T[]): T {
    if (options.length <= 1) return options[0] as T;
    const { run } = this;
    let answer = run.picked.get(options);
    if (answer === undefined) {
      answer = run.trail[run.next++]?.answer ?? 0;
      if (run.next > run.trail.length) run.trail.push({ answer, count: options.length });
      run.picked.set(options, answer);
    }
    return options[answer] as T;
  }

  /** The truth if it is known, or else each in turn. */
  decide(truth: boolean | undefined): boolean {
    return truth ?? this.pick([true, false]);
  }

  /** Whether the computation under way has met an open question. */
  get isBranching(): boolean {
    return this.run.trail.length > 0;
  }
}

const advance = (choice: Run["trail"][number] | undefined): boolean => !!choice && ++choice.answer < choice.count;

/** Without those whose data repeats an earlier one's. */
export const distinct = <T>(values: T[]): T[] =>
  values.length < 2 ? values : [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
