// Lists, for code that runs at every step of a judgement.

/** `lists.flat()`, which V8 does several times slower than this, as it does `flatMap`. */
export function concatenated<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}
