import type { NetworkInterface } from '../../../core/layers';
import type { NextHop } from '../base-router';

const CAPACITY = 16;
/** A rival must be this much cheaper, in transmissions, to replace the parent. */
const SWITCH_MARGIN = 0.5;
const NONE = -1;

const ADDRESS = 0;
/** Expected transmissions from it to a sink, as it last said. */
const COST = 1;
/** Expected transmissions from here to it. */
const LINK_COST = 2;
/** Packets in a row that it did not acknowledge. */
const FAILURES = 3;
const HEARD_AT = 4;
/** A place in `interfaces`. */
const VIA = 5;
const WIDTH = 6;

const BLANK: readonly number[] = Array.from({ length: CAPACITY * WIDTH }, () => 0);

/** The best few neighbours that have a route to a sink. Every beacon heard reads them all, so they are rows of one array. */
export class NeighbourTable {
  /** Stays until the next `choose`, even if that neighbour is forgotten. */
  parent: NextHop | undefined = undefined;

  private readonly cells = BLANK.slice();
  private end = 0;
  private parentRow = NONE;
  /** Most motes have one interface, and then `interfaces` need not be fetched. */
  private lastVia: NetworkInterface | undefined = undefined;
  private lastViaPlace = NONE;
  private interfaces: NetworkInterface[] = [];

  /** Adds or refreshes a neighbour. When the table is full the dearest goes, unless it is the parent. */
  learn(address: number, via: NetworkInterface, cost: number, linkCost: number, now: number): void {
    let row = this.rowOf(address);
    if (row === NONE) {
      if (this.end === CAPACITY * WIDTH && !this.evictDearerThan(cost + linkCost)) return;
      row = this.end;
      this.end += WIDTH;
    }
    const { cells } = this;
    const place = this.placeOf(via);
    if (row === this.parentRow && place !== cells[row + VIA]) this.parent = { to: address, via };
    cells[row + ADDRESS] = address;
    cells[row + COST] = cost;
    cells[row + LINK_COST] = linkCost;
    cells[row + FAILURES] = 0;
    cells[row + HEARD_AT] = now;
    cells[row + VIA] = place;
  }

  noteAck(address: number, now: number): void {
    const row = this.rowOf(address);
    if (row === NONE) return;
    this.cells[row + FAILURES] = 0;
    this.cells[row + HEARD_AT] = now;
  }

  /** Returns its failures in a row; 0 for a stranger. */
  noteFailure(address: number): number {
    const row = this.rowOf(address);
    return row === NONE ? 0 : ++this.cells[row + FAILURES]!;
  }

  forget(address: number): void {
    const row = this.rowOf(address);
    if (row !== NONE) this.remove(row);
  }

  forgetSilent(seconds: number, now: number): void {
    for (let row = this.end - WIDTH; row >= 0; row -= WIDTH)
      if (now - this.cells[row + HEARD_AT]! > seconds) this.remove(row);
  }

  clear(): void {
    this.end = 0;
    this.parentRow = NONE;
    this.parent = undefined;
  }

  /**
   * Picks the parent, and returns the cost by way of it; or Infinity, changing nothing, if that would pass the ceiling.
   * A new parent must be nearer a sink than this mote is, so that it cannot be a descendant.
   */
  choose(ownCost: number, ceiling: number): number {
    const { cells, end, parentRow } = this;
    let best = NONE;
    let least = Infinity;
    for (let row = 0; row < end; row += WIDTH) {
      if (row !== parentRow && cells[row + COST]! >= ownCost) continue;
      const price = row === parentRow ? this.priceOf(row) - SWITCH_MARGIN : this.priceOf(row);
      if (price >= least) continue;
      best = row;
      least = price;
    }
    if (best === NONE) return Infinity;
    const cost = cells[best + COST]! + cells[best + LINK_COST]!;
    if (cost > ceiling) return Infinity;
    if (best !== parentRow) this.adopt(best);
    return cost;
  }

  private adopt(row: number): void {
    this.parentRow = row;
    this.parent = { to: this.cells[row + ADDRESS]! | 0, via: this.interfaces[this.cells[row + VIA]!]! };
  }

  private placeOf(via: NetworkInterface): number {
    if (via === this.lastVia) return this.lastViaPlace;
    if (!this.interfaces.includes(via)) this.interfaces.push(via);
    this.lastVia = via;
    return (this.lastViaPlace = this.interfaces.indexOf(via));
  }

  private priceOf(row: number): number {
    const { cells } = this;
    return cells[row + COST]! + cells[row + LINK_COST]! + cells[row + FAILURES]!;
  }

  private rowOf(address: number): number {
    for (let row = 0; row < this.end; row += WIDTH) if (this.cells[row + ADDRESS] === address) return row;
    return NONE;
  }

  /** False if there is none. */
  private evictDearerThan(price: number): boolean {
    let dearest = NONE;
    let most = price;
    for (let row = 0; row < this.end; row += WIDTH) {
      if (row === this.parentRow || this.priceOf(row) <= most) continue;
      dearest = row;
      most = this.priceOf(row);
    }
    if (dearest !== NONE) this.remove(dearest);
    return dearest !== NONE;
  }

  /** Keeps the order of the rest, which decides ties. */
  private remove(row: number): void {
    const { cells } = this;
    this.end -= WIDTH;
    for (let cell = row; cell < this.end; cell++) cells[cell] = cells[cell + WIDTH]!;
    if (this.parentRow === row) this.parentRow = NONE;
    else if (this.parentRow > row) this.parentRow -= WIDTH;
  }
}
