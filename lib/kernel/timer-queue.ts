import { Batch, Ladder } from './ladder';
import { wholeWithRoom, withRoom } from './typed-arrays';
import { TimeHeap } from './time-heap';

export const NOT_QUEUED = -1;

/** A bucket with more entries is spread over a rung of its own. */
const MOST_TO_SORT = 48;
/** Buckets are opened until there are this many entries to sort. */
const FEWEST_TO_SORT = 24;
/** A heap that grows past this is spread too. */
const MOST_IN_HEAP = 256;
const FEWEST_TO_SWEEP = 1024;

export interface Queued {
  /** Its number in the queue, by which it can be removed from the middle. */
  slot: number;
}

/**
 * A ladder queue (Tang, Goh and Thng, 2005) of entries by time and order. Only the nearest are sorted, in a small heap;
 * the rest wait in the buckets of a ladder. Both hold slot numbers, so removing an entry just empties its slot.
 */
export class TimerQueue<Entry extends Queued> {
  /** By slot: its time, then its order. */
  keys: Float64Array = new Float64Array(32);

  private readonly entries: (Entry | undefined)[] = [];
  private freeSlots: Int32Array = new Int32Array(16);
  private freeCount = 0;
  /** Slots that were emptied, and still wait. */
  private removed = 0;
  private readonly heap = new TimeHeap(this);
  private heapLimit = MOST_IN_HEAP;
  private readonly ladder = new Ladder();
  /** Scratch: entries between the ladder and the heap. */
  private readonly loose = new Batch();

  get firstTime(): number {
    const { heap } = this;
    heap.settle();
    if ((heap.size === 0 || this.entries[heap.slots[0]!] === undefined) && !this.findFirst()) return Infinity;
    return heap.times[0]!;
  }

  /** Only after `firstTime` has shown that there is one. */
  get firstOrder(): number {
    return this.keys[2 * this.heap.slots[0]! + 1]!;
  }

  /** Only after `firstTime` has shown that there is one. */
  takeFirst(): Entry {
    const slot = this.heap.takeFirst();
    const entry = this.entries[slot]!;
    this.entries[slot] = undefined;
    this.freeSlots[this.freeCount++] = slot;
    entry.slot = NOT_QUEUED;
    return entry;
  }

  /** All that wait, in no order. */
  all(): Entry[] {
    return this.entries.filter((entry) => entry !== undefined);
  }

  timeOf({ slot }: Entry): number {
    return this.keys[2 * slot]!;
  }

  /** Of two equal times, the lower order comes first. */
  add(entry: Entry, time: number, order: number): void {
    const { heap, ladder } = this;
    const slot = this.freeCount > 0 ? this.freeSlots[--this.freeCount]! : this.newSlot();
    entry.slot = slot;
    this.entries[slot] = entry;
    this.keys[2 * slot] = time;
    this.keys[2 * slot + 1] = order;
    if (ladder.depth > 0 && ladder.add(slot, time)) return;
    heap.add(slot, time);
    if (heap.size > this.heapLimit) this.spill();
  }

  remove(entry: Entry): void {
    this.entries[entry.slot] = undefined;
    entry.slot = NOT_QUEUED;
    if (++this.removed > FEWEST_TO_SWEEP && 2 * this.removed > this.entries.length) this.sweep();
  }

  private newSlot(): number {
    const slot = this.entries.push(undefined) - 1;
    if (slot === this.freeSlots.length) {
      this.keys = withRoom(this.keys, 2 * slot);
      this.freeSlots = wholeWithRoom(this.freeSlots, slot);
    }
    return slot;
  }

  /** Frees the slot if its entry was removed. */
  private reclaim(slot: number): boolean {
    if (this.entries[slot] !== undefined) return false;
    this.freeSlots[this.freeCount++] = slot;
    this.removed--;
    return true;
  }

  /** Brings an entry to the top of the heap, if there is any. */
  private findFirst(): boolean {
    const { heap, ladder, loose } = this;
    while (heap.size > 0 && this.reclaim(heap.slots[0]!)) {
      heap.takeFirst();
      heap.settle();
    }
    while (heap.size === 0 && ladder.depth > 0) {
      while (loose.end < 2 * FEWEST_TO_SORT && ladder.depth > 0) {
        const from = loose.end;
        ladder.open(loose);
        if (loose.end - from > 2 * MOST_TO_SORT) ladder.spread(loose, from);
      }
      this.sortLoose();
    }
    return heap.size > 0;
  }

  private sortLoose(): void {
    const { heap, loose } = this;
    const { cells, end } = loose;
    for (let index = 0; index < end; index += 2) {
      const slot = cells[index + 1]! | 0;
      if (!this.reclaim(slot)) heap.add(slot, cells[index]!);
    }
    loose.end = 0;
    // Equal times cannot be spread, so trying again has to wait.
    this.heapLimit = Math.max(MOST_IN_HEAP, 2 * heap.size);
  }

  private spill(): void {
    const { heap, loose } = this;
    heap.settle();
    for (let place = 0; place < heap.size; place++) loose.add(heap.slots[place]!, heap.times[place]!);
    heap.size = 0;
    if (loose.end > 2 * MOST_TO_SORT) this.ladder.spread(loose, 0);
    this.sortLoose();
  }

  /** Keeps timers that are moved again and again, far ahead, from filling the memory. */
  private sweep(): void {
    const { ladder, loose } = this;
    this.spill();
    ladder.openAll(loose);
    const { cells, end } = loose;
    loose.end = 0;
    for (let index = 0; index < end; index += 2)
      if (!this.reclaim(cells[index + 1]! | 0)) loose.add(cells[index + 1]! | 0, cells[index]!);
    this.spill();
  }
}
