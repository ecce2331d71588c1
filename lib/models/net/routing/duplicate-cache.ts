/** Remembers the last few keys, to detect duplicate packets. */
export class DuplicateCache {
  private readonly keys: number[] = [];
  private next = 0;

  constructor(private readonly capacity: number) {}

  /** Returns false if the key is already there. */
  add(key: number): boolean {
    if (this.keys.includes(key)) return false;
    this.keys[this.next] = key;
    this.next = (this.next + 1) % this.capacity;
    return true;
  }
}
