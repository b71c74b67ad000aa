// A map that is never changed, whose copies share most of their entries, so that setting one name stays cheap.

const EMPTY: ReadonlyMap<string, never> = new Map<string, never>();

export class PersistentMap<T> implements Iterable<[string, T]> {
  readonly size: number;
  private readonly shared: ReadonlyMap<string, T>;
  /** The latest changes. Undefined removes a name. */
  private readonly recent: ReadonlyMap<string, T | undefined>;

  constructor(
    shared: ReadonlyMap<string, T> = EMPTY,
    recent: ReadonlyMap<string, T | undefined> = EMPTY,
    size: number = shared.size,
  ) {
    this.shared = shared;
    this.recent = recent;
    this.size = size;
  }

  get(name: string): T | undefined {
    return this.recent.has(name) ? this.recent.get(name) : this.shared.get(name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** A copy in which the name has this value, or none. */
  with(name: string, value: T | undefined): PersistentMap<T> {
    const size = this.size - Number(this.has(name)) + Number(value !== undefined);
    const recent = new Map(this.recent).set(name, value);
    if (value === undefined && !this.shared.has(name)) recent.delete(name);
    if (recent.size ** 2 <= 2 * size + 64) return new PersistentMap(this.shared, recent, size);
    return new PersistentMap(folded(this.shared, recent));
  }

  equals(other: PersistentMap<T>, same: (a: T | undefined, b: T | undefined) => boolean): boolean {
    if (this === other) return true;
    if (this.size !== other.size) return false;
    const agree = (names: ReadonlyMap<string, unknown>): boolean => {
      for (const name of names.keys()) if (!same(this.get(name), other.get(name))) return false;
      return true;
    };
    return agree(this.recent) && agree(other.recent) && (this.shared === other.shared || agree(this.shared));
  }

  [Symbol.iterator](): Iterator<[string, T]> {
    return folded(this.shared, this.recent).entries();
  }
}

function folded<T>(shared: ReadonlyMap<string, T>, recent: ReadonlyMap<string, T | undefined>): Map<string, T> {
  const all = new Map(shared);
  for (const [name, value] of recent) {
    if (value === undefined) all.delete(name);
    else all.set(name, value);
  }
  return all;
}
