// Every bound on input and work. Past one, the answer is an ask that names it.

export const LIMITS = {
  "command size": 4 * 1024 * 1024,
  "script size": 1024 * 1024,
  "policy size": 4 * 1024 * 1024,
  nesting: 100,
  "wrapper depth": 32,
  "brace expansion": 10_000,
  "glob expansion": 10_000,
  "folder search": 20_000,
  work: 1_500_000,
} as const;

export type Limit = keyof typeof LIMITS;

export const pastLimit = (limit: Limit): string =>
  `over the ${limit} limit of ${String(LIMITS[limit]).replace(/\B(?=(\d{3})+$)/g, ",")}`;

export class LimitError extends Error {
  readonly limit: Limit;

  constructor(limit: Limit) {
    super(pastLimit(limit));
    this.limit = limit;
  }
}

/** Counts work in steps, so that a verdict never depends on the clock. */
export class Budget {
  private left: number = LIMITS.work;

  /** The steps that have been spent so far. */
  get spent(): number {
    return LIMITS.work - this.left;
  }

  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) throw new LimitError("work");
  }
}
