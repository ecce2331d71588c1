import { withRoom } from './typed-arrays';

const BUCKETS = 64;
/** The cells of a chunk: where the bucket's chunk before it ends, one unused, and 15 entries. */
const CHUNK = 32;

/** Slot numbers with their times, in no order. */
export class Batch {
  /** A time, then its slot. */
  cells: Float64Array = new Float64Array(64);
  end = 0;

  add(slot: number, time: number): void {
    if (this.end === this.cells.length) this.cells = withRoom(this.cells, this.end);
    this.cells[this.end++] = time;
    this.cells[this.end++] = slot;
  }
}

/** A span of time, cut into equal buckets. The first and the last also take what lies beyond them. */
class Rung {
  start = -Infinity;
  bucketsPerSecond = Infinity;
  /** The buckets before it have been opened. */
  next = 0;
  /** Where each bucket's last chunk ends; 0 for an empty one. */
  readonly ends = new Int32Array(BUCKETS);

  bucketOf(time: number): number {
    const place = (time - this.start) * this.bucketsPerSecond;
    return place >= BUCKETS ? BUCKETS - 1 : place > 0 ? place | 0 : 0;
  }
}

/** Sorts times roughly, at a cost that hardly grows with their number. Each rung spreads out a bucket of the one above. */
export class Ladder {
  depth = 0;

  /** From the farthest. Those past `depth` are spare. */
  private readonly rungs: Rung[] = [];
  /** A bucket is a chain of chunks in these. */
  private cells: Float64Array = new Float64Array(0);
  private used = 0;
  private readonly freeChunks: number[] = [];

  /** False if the bucket for this time has been opened. */
  add(slot: number, time: number): boolean {
    for (let level = 0; level < this.depth; level++) {
      const rung = this.rungs[level]!;
      const bucket = rung.bucketOf(time);
      if (bucket < rung.next) continue;
      this.put(rung, bucket, slot, time);
      return true;
    }
    return false;
  }

  /** Empties the earliest bucket into the batch. */
  open(batch: Batch): void {
    const rung = this.rungs[this.depth - 1]!;
    while (rung.next < BUCKETS - 1 && rung.ends[rung.next] === 0) rung.next++;
    this.empty(rung, rung.next++, batch);
    if (rung.next === BUCKETS) this.depth--;
  }

  /** Empties every bucket into the batch. */
  openAll(batch: Batch): void {
    while (this.depth > 0) this.open(batch);
  }

  /** Moves the rest of a batch, whose times are earlier than all on the ladder, to a new rung; unless they are all the same. */
  spread(batch: Batch, from: number): void {
    const { cells, end } = batch;
    let earliest = Infinity;
    let latest = -Infinity;
    for (let index = from; index < end; index += 2) {
      const time = cells[index]!;
      if (time < earliest) earliest = time;
      if (time > latest && time < Infinity) latest = time;
    }
    if (latest <= earliest) return;
    const rung = (this.rungs[this.depth++] ??= new Rung());
    rung.start = earliest;
    rung.bucketsPerSecond = (BUCKETS - 1) / (latest - earliest);
    rung.next = 0;
    for (let index = from; index < end; index += 2)
      this.put(rung, rung.bucketOf(cells[index]!), cells[index + 1]! | 0, cells[index]!);
    batch.end = from;
  }

  private put({ ends }: Rung, bucket: number, slot: number, time: number): void {
    let end = ends[bucket]!;
    if (end % CHUNK === 0) end = this.chunkAfter(end);
    this.cells[end] = time;
    this.cells[end + 1] = slot;
    ends[bucket] = end + 2;
  }

  /** Returns where its first entry goes. */
  private chunkAfter(end: number): number {
    const start = this.freeChunks.pop() ?? (this.used += CHUNK) - CHUNK;
    if (this.used > this.cells.length) this.cells = withRoom(this.cells, this.used);
    this.cells[start] = end;
    return start + 2;
  }

  private empty({ ends }: Rung, bucket: number, batch: Batch): void {
    const { cells } = this;
    for (let end = ends[bucket]!; end > 0;) {
      const start = (end - 1) & -CHUNK;
      for (let index = start + 2; index < end; index += 2) batch.add(cells[index + 1]! | 0, cells[index]!);
      this.freeChunks.push(start);
      end = cells[start]! | 0;
    }
    ends[bucket] = 0;
  }
}
