import type { SlotRange } from './frames';

export interface PlannedPoll extends SlotRange {
  readonly node: number;
}

/** The hub's book of who has which slots: for good by assignment, and for this period by polling. */
export class SlotPlan {
  /** Those not yet sent, in order. */
  readonly polls: PlannedPoll[] = [];
  /** The first slot of this period that nobody has. */
  nextFree = 0;

  private readonly assigned = new Map<number, SlotRange>();
  private readonly lastPolled = new Map<number, number>();
  private readonly requests = new Map<number, number>();

  constructor(
    private readonly slots: number,
    private firstUnassigned: number,
  ) {}

  get hasFreeSlot(): boolean {
    return this.nextFree < this.slots;
  }

  beginPeriod(): void {
    this.nextFree = this.firstUnassigned;
    this.polls.length = 0;
    this.lastPolled.clear();
    this.requests.clear();
  }

  /** The same slots if asked again; none if too few remain. */
  assign(node: number, slots: number): SlotRange | undefined {
    const first = this.firstUnassigned;
    if (slots > 0 && !this.assigned.has(node) && first + slots <= this.slots) {
      this.assigned.set(node, { first, end: first + slots });
      this.firstUnassigned += slots;
    }
    return this.assigned.get(node);
  }

  isLastSlotOf(node: number, slot: number): boolean {
    return this.assigned.get(node)?.end === slot + 1 || this.lastPolled.get(node) === slot;
  }

  /** The slot in which the node will be polled. */
  grantOne(node: number): number {
    if (this.polls.at(-1)?.node !== node) this.grant(node, 1);
    return this.polls.at(-1)!.first;
  }

  /** Gives the slot in which `divide` will answer. */
  request(node: number, frames: number): number {
    this.requests.set(node, frames);
    return this.nextFree;
  }

  /** Uses one slot to announce the shares of the rest, which are in proportion to the requests. */
  divide(): void {
    const rest = this.slots - ++this.nextFree;
    const total = [...this.requests.values()].reduce((sum, frames) => sum + frames, 0);
    for (const [node, frames] of this.requests) {
      const share = Math.floor((rest * frames) / total);
      if (share > 0) this.grant(node, share);
    }
    this.nextFree = this.slots;
  }

  private grant(node: number, slots: number): void {
    this.polls.push({ node, first: this.nextFree, end: this.nextFree + slots });
    this.nextFree += slots;
    this.lastPolled.set(node, this.nextFree - 1);
  }
}
