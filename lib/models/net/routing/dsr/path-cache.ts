export type Path = readonly number[];

const OWN_PATHS = 30;
const OVERHEARD_PATHS = 64;

function sharedLength(a: Path, b: Path): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** A ring of paths: a new one replaces the oldest. */
class Shelf {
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

/** DSR's paths, each beginning at this mote. What it overheard cannot push out what it asked for. */
export class PathCache {
  private readonly own = new Shelf(OWN_PATHS);
  private readonly overheard = new Shelf(OVERHEARD_PATHS);

  add(path: Path, isOwn: boolean): void {
    if (path.length > 1) (isOwn ? this.own : this.overheard).add(path);
  }

  /** The shortest. */
  find(target: number): Path | undefined {
    let best: Path | undefined;
    let hops = Infinity;
    for (const { paths } of [this.own, this.overheard]) {
      for (const path of paths) {
        const index = path.indexOf(target);
        if (index > 0 && index < hops) [best, hops] = [path, index];
      }
    }
    return best?.slice(0, hops + 1);
  }

  /** Cuts every path short at a broken link. */
  cut(from: number, to: number): void {
    for (const { paths } of [this.own, this.overheard]) {
      for (const [place, path] of paths.entries()) {
        const index = path.indexOf(from);
        if (index >= 0 && path[index + 1] === to) paths[place] = path.slice(0, index + 1);
      }
    }
  }

  destinations(): Set<number> {
    return new Set([...this.own.paths, ...this.overheard.paths].flatMap((path) => path.slice(1)));
  }
}
