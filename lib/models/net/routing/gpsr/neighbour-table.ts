import type { Point } from '../../../world/obstacles/geometry';
import type { NextHop } from '../base-router';

export interface Neighbour extends NextHop {
  /** As it last said. */
  readonly position: Point;
  heardAt: number;
  /** Packets in a row that it did not acknowledge. */
  failures: number;
}

/** The motes that were heard lately, and where they were. */
export class NeighbourTable {
  private readonly byAddress = new Map<number, Neighbour>();

  constructor(private readonly timeout: number) {}

  at(now: number): Neighbour[] {
    return [...this.byAddress.values()].filter(({ heardAt }) => now - heardAt <= this.timeout);
  }

  update({ to, via }: NextHop, position: Point, now: number): void {
    this.byAddress.set(to, { to, via, position, heardAt: now, failures: 0 });
  }

  noteAck(address: number, now: number): void {
    const neighbour = this.byAddress.get(address);
    if (!neighbour) return;
    neighbour.failures = 0;
    neighbour.heardAt = now;
  }

  /** Returns its failures in a row, or 0 if it is not in the table. */
  noteFailure(address: number): number {
    const neighbour = this.byAddress.get(address);
    return neighbour ? ++neighbour.failures : 0;
  }

  forget(address: number): void {
    this.byAddress.delete(address);
  }

  forgetSilent(now: number): void {
    for (const { to, heardAt } of this.byAddress.values()) if (now - heardAt > this.timeout) this.forget(to);
  }

  clear(): void {
    this.byAddress.clear();
  }
}
