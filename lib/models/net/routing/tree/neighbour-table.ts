import type { NetworkInterface } from '../../../core/layers';
import type { NextHop } from '../base-router';

const CAPACITY = 16;
/** Another neighbour must be this much cheaper, in transmissions, to replace the parent. */
const PARENT_SWITCH_THRESHOLD = 0.5;

interface Neighbour {
  readonly to: number;
  via: NetworkInterface;
  /** Expected transmissions (ETX) from it to a sink, as it last said. */
  cost: number;
  /** Expected transmissions from here to it. */
  linkCost: number;
  /** Packets in a row that it did not acknowledge. */
  failures: number;
  heardAt: number;
}

const metricOf = ({ cost, linkCost, failures }: Neighbour): number => cost + linkCost + failures;

/** The best few neighbours that have a route to a sink. */
export class NeighbourTable {
  /** They are kept in the order first heard, which decides ties. */
  private neighbours: Neighbour[] = [];
  private chosen: Neighbour | undefined;

  /** The parent stays until the next `chooseParent`, even if that neighbour is forgotten. */
  get parent(): NextHop | undefined {
    return this.chosen && { to: this.chosen.to, via: this.chosen.via };
  }

  /** Adds or refreshes a neighbour. When the table is full the costliest goes, unless it is the parent. */
  update(address: number, via: NetworkInterface, cost: number, linkCost: number, now: number): void {
    const heard = { via, cost, linkCost, failures: 0, heardAt: now };
    const known = this.find(address);
    if (known) return void Object.assign(known, heard);
    if (this.neighbours.length === CAPACITY) this.evictCostlierThan(cost + linkCost);
    if (this.neighbours.length < CAPACITY) this.neighbours.push({ to: address, ...heard });
  }

  noteAck(address: number, now: number): void {
    const neighbour = this.find(address);
    if (!neighbour) return;
    neighbour.failures = 0;
    neighbour.heardAt = now;
  }

  /** Returns its failures in a row, or 0 if it is not in the table. */
  noteFailure(address: number): number {
    const neighbour = this.find(address);
    return neighbour ? ++neighbour.failures : 0;
  }

  forget(address: number): void {
    this.neighbours = this.neighbours.filter(({ to }) => to !== address);
  }

  forgetSilent(seconds: number, now: number): void {
    this.neighbours = this.neighbours.filter(({ heardAt }) => now - heardAt <= seconds);
  }

  clear(): void {
    this.neighbours = [];
    this.chosen = undefined;
  }

  /**
   * Picks the parent, and returns the cost by way of it; or Infinity, changing nothing, if that would pass the ceiling.
   * A new parent must be nearer a sink than this mote is, so that it cannot be a descendant.
   */
  chooseParent(ownCost: number, maxCost: number): number {
    let best: Neighbour | undefined;
    let least = Infinity;
    for (const neighbour of this.neighbours) {
      const isParent = neighbour === this.chosen;
      const metric = metricOf(neighbour) - (isParent ? PARENT_SWITCH_THRESHOLD : 0);
      if (metric >= least || (!isParent && neighbour.cost >= ownCost)) continue;
      best = neighbour;
      least = metric;
    }
    if (!best || best.cost + best.linkCost > maxCost) return Infinity;
    this.chosen = best;
    return best.cost + best.linkCost;
  }

  private find(address: number): Neighbour | undefined {
    return this.neighbours.find(({ to }) => to === address);
  }

  private evictCostlierThan(metric: number): void {
    let costliest: Neighbour | undefined;
    for (const neighbour of this.neighbours)
      if (neighbour !== this.chosen && metricOf(neighbour) > (costliest ? metricOf(costliest) : metric))
        costliest = neighbour;
    if (costliest) this.forget(costliest.to);
  }
}
