import { wholeWithRoom, withRoom } from './typed-arrays';

/**
 * A binary heap of slot numbers, by time and then by the slot's order. Taking the first leaves its place open, because
 * an event most often schedules another, which then costs one sift and not two.
 */
export class TimeHeap {
  /** By place. Read them only after `settle`. */
  times: Float64Array = new Float64Array(16);
  slots: Int32Array = new Int32Array(16);
  size = 0;

  private rootIsOpen = false;

  constructor(private readonly ties: { readonly keys: Float64Array }) {}

  /** Fills the place of the one last taken. */
  settle(): void {
    if (!this.rootIsOpen) return;
    const { slots, times } = this;
    const end = --this.size;
    this.rootIsOpen = false;
    slots[0] = slots[end]!;
    times[0] = times[end]!;
    this.siftDown();
  }

  add(slot: number, time: number): void {
    const { rootIsOpen } = this;
    if (this.size === this.times.length) this.grow();
    const place = rootIsOpen ? 0 : this.size++;
    this.times[place] = time;
    this.slots[place] = slot;
    this.rootIsOpen = false;
    if (rootIsOpen) this.siftDown();
    else this.siftUp(place);
  }

  /** Only after `settle`. */
  takeFirst(): number {
    this.rootIsOpen = true;
    return this.slots[0]!;
  }

  private siftUp(from: number): void {
    const { times, slots } = this;
    const { keys } = this.ties;
    const slot = slots[from]!;
    const time = times[from]!;
    let place = from;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      const above = times[parent]!;
      const other = slots[parent]!;
      if (above < time || (above === time && keys[2 * other + 1]! < keys[2 * slot + 1]!)) break;
      times[place] = above;
      slots[place] = other;
      place = parent;
    }
    times[place] = time;
    slots[place] = slot;
  }

  private siftDown(): void {
    const { times, slots, size } = this;
    const { keys } = this.ties;
    const slot = slots[0]!;
    const time = times[0]!;
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size) {
        const left = times[child]!;
        const right = times[child + 1]!;
        // Which child is earlier is a toss-up, so a branch here would be mispredicted half the time.
        child += right === left ? +(keys[2 * slots[child + 1]! + 1]! < keys[2 * slots[child]! + 1]!) : +(right < left);
      }
      const below = times[child]!;
      const other = slots[child]!;
      if (time < below || (time === below && keys[2 * slot + 1]! < keys[2 * other + 1]!)) break;
      times[place] = below;
      slots[place] = other;
      place = child;
    }
    times[place] = time;
    slots[place] = slot;
  }

  private grow(): void {
    this.times = withRoom(this.times, this.size);
    this.slots = wholeWithRoom(this.slots, this.size);
  }
}
