/** A queue whose `shift` stays cheap at any length, which an array's does not. */
export class Fifo<T> implements Iterable<T> {
  length = 0;

  /** A ring with a power of two of places. */
  private ring: (T | undefined)[] = [undefined];
  private head = 0;

  get first(): T | undefined {
    return this.ring[this.head];
  }

  push(item: T): void {
    if (this.length === this.ring.length) this.grow();
    this.ring[(this.head + this.length++) & (this.ring.length - 1)] = item;
  }

  shift(): T | undefined {
    if (this.length === 0) return undefined;
    const item = this.ring[this.head];
    this.ring[this.head] = undefined;
    this.head = (this.head + 1) & (this.ring.length - 1);
    this.length--;
    return item;
  }

  /** Takes back the newest item. */
  pop(): T | undefined {
    if (this.length === 0) return undefined;
    const place = (this.head + --this.length) & (this.ring.length - 1);
    const item = this.ring[place];
    this.ring[place] = undefined;
    return item;
  }

  /** Empties the queue and returns what it held. */
  drain(): T[] {
    const held: T[] = [];
    while (this.length > 0) held.push(this.shift()!);
    return held;
  }

  private grow(): void {
    const { ring, head } = this;
    this.ring = [...ring.slice(head), ...ring.slice(0, head), ...ring.map(() => undefined)];
    this.head = 0;
  }

  *[Symbol.iterator](): Iterator<T> {
    for (let index = 0; index < this.length; index++) yield this.ring[(this.head + index) & (this.ring.length - 1)]!;
  }
}
