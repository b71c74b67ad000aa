// Three-valued logic. The values are ordered, so "and" is the least and "or" the greatest.

export const NO = 0;
export const MAYBE = 1;
export const YES = 2;
export type Truth = typeof NO | typeof MAYBE | typeof YES;

export const truth = (holds: boolean): Truth => (holds ? YES : NO);
export const not = (a: Truth): Truth => (YES - a) as Truth;
export const and = (a: Truth, b: Truth): Truth => (a < b ? a : b);
export const or = (a: Truth, b: Truth): Truth => (a > b ? a : b);

export function some<T>(items: readonly T[], test: (item: T) => Truth): Truth {
  let result: Truth = NO;
  for (let at = 0; at < items.length && result !== YES; at++) result = or(result, test(items[at] as T));
  return result;
}

export function every<T>(items: readonly T[], test: (item: T) => Truth): Truth {
  let result: Truth = YES;
  for (let at = 0; at < items.length && result !== NO; at++) result = and(result, test(items[at] as T));
  return result;
}
