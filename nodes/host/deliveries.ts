import { setImmediate, setTimeout } from 'node:timers/promises';
import { SLICE_MS } from '../../lib/kernel/breathe';
import { Fifo } from '../../lib/kernel/fifo';
import type { Outlets } from '../../lib/run/outside/outlets';
import type { Emission } from '../../lib/scenario/simulation';

const RETRY_MS = 10;

/** Tells a simulation how many more of its msgs have been delivered, and which ordinary node holds up the rest. */
export type Acknowledge = (count: number, busy: string | undefined) => void;

export interface Delivery {
  readonly emission: Emission;
  /** The size of its msg. */
  readonly bytes: number;
  readonly acknowledge: Acknowledge;
}

/** Hands the msgs that have come from a simulation's thread to ordinary nodes, in order and as fast as they take them. */
export class Deliveries {
  private readonly queue = new Fifo<Delivery>();
  private isHeld = true;
  private isWorking = false;
  private isBlocked = false;

  constructor(
    private readonly outlets: Outlets,
    private readonly failed: (error: unknown) => void,
  ) {}

  add(delivery: Delivery): void {
    const { emission, acknowledge } = delivery;
    if (this.isBlocked && !this.isHeld && this.outlets.isUrgent(emission)) {
      void this.outlets.deliver(emission);
      return acknowledge(1, this.outlets.busy());
    }
    this.queue.push(delivery);
    this.wake();
  }

  /** Nothing is delivered during a deploy. */
  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
    this.wake();
  }

  /** It begins once the msgs that have come together are all in the queue. */
  private wake(): void {
    if (this.isWorking) return;
    this.isWorking = true;
    queueMicrotask(() => void this.work().catch(this.failed));
  }

  private async work(): Promise<void> {
    try {
      let sliceEnd = performance.now() + SLICE_MS;
      while (!this.isHeld && this.queue.length > 0) {
        const waiting = this.deliverNext() ?? (performance.now() > sliceEnd ? setImmediate() : undefined);
        if (!waiting) continue;
        await waiting;
        sliceEnd = performance.now() + SLICE_MS;
      }
    } finally {
      this.isWorking = false;
    }
  }

  /** Gives a promise if the next msg must wait for it. */
  private deliverNext(): Promise<void> | undefined {
    const { emission, bytes, acknowledge } = this.queue.first!;
    const busy = this.outlets.busy();
    this.isBlocked = busy !== undefined;
    if (this.isBlocked) {
      acknowledge(0, busy);
      return setTimeout(RETRY_MS);
    }
    this.queue.shift();
    const answered = this.outlets.deliver(emission, bytes);
    if (answered) return answered.then(() => acknowledge(1, undefined));
    acknowledge(1, undefined);
    return undefined;
  }
}
