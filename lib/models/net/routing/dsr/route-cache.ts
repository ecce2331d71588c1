export type Path = readonly number[];

const PRIMARY_CACHE_SIZE = 30;
const SECONDARY_CACHE_SIZE = 64;

function sharedLength(a: Path, b: Path): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** A ring of paths: a new one replaces the oldest. */
class PathRing {
  readonly paths: Path[] = [];
  private next = 0;

  constructor(private readonly capacity: number) {}

  add(path: Path): void {
    const { paths } = this;
    for (let index = 0; index < paths.length; index++) {
      const shared = sharedLength(path, paths[index]!);
      if (shared === path.length) return;
      if (shared === paths[index]!.length) {
        paths[index] = path;
        return;
      }
    }
    paths[this.next] = path;
    this.next = (this.next + 1) % this.capacity;
  }
}

/**
 * DSR's route cache. As in ns-2, overheard paths go to a secondary cache, so they cannot evict those that it asked for.
 */
export class RouteCache {
  private readonly primary = new PathRing(PRIMARY_CACHE_SIZE);
  private readonly secondary = new PathRing(SECONDARY_CACHE_SIZE);

  add(path: Path, isPrimary: boolean): void {
    if (path.length > 1) (isPrimary ? this.primary : this.secondary).add(path);
  }

  /** Returns the shortest path to the destination. */
  find(destination: number): Path | undefined {
    let best: Path | undefined;
    let hops = Infinity;
    for (const { paths } of [this.primary, this.secondary]) {
      for (const path of paths) {
        const index = path.indexOf(destination);
        if (index > 0 && index < hops) [best, hops] = [path, index];
      }
    }
    return best?.slice(0, hops + 1);
  }

  /** Cuts every path short at a broken link. */
  removeLink(from: number, to: number): void {
    for (const { paths } of [this.primary, this.secondary]) {
      for (const [place, path] of paths.entries()) {
        const index = path.indexOf(from);
        if (index >= 0 && path[index + 1] === to) paths[place] = path.slice(0, index + 1);
      }
    }
  }

  destinations(): Set<number> {
    return new Set([...this.primary.paths, ...this.secondary.paths].flatMap((path) => path.slice(1)));
  }
}
