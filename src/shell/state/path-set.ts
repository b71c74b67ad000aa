// Paths that can be searched by what lies above or below another, without going through them all.

/** The root, each folder on the way, and the path itself. */
export function lineage(path: string): string[] {
  const found = ["/"];
  for (let at = path.indexOf("/", 2); at > 0; at = path.indexOf("/", at + 1)) found.push(path.slice(0, at));
  if (path !== "/") found.push(path);
  return found;
}

export class PathSet {
  private readonly paths = new Set<string>();
  /** Each path, and each folder above one. */
  private readonly spanned = new Set<string>();

  /** Returns whether it is new. */
  add(path: string): boolean {
    if (this.paths.has(path)) return false;
    this.paths.add(path);
    for (const folder of lineage(path)) this.spanned.add(folder);
    return true;
  }

  has(path: string): boolean {
    return this.paths.has(path);
  }

  /** Whether it holds the folder, or something below it. */
  hasWithin(folder: string): boolean {
    return this.spanned.has(folder);
  }

  /** Those that are the path, or a folder above it. */
  around(path: string): string[] {
    return this.paths.size === 0 ? [] : lineage(path).filter((folder) => this.paths.has(folder));
  }
}
