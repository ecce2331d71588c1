import type { Timer } from '../../../kernel/kernel';
import type { Random } from '../../../kernel/random';
import { COMMON_CODE, type Advert } from './messages';
import type { Uplink } from './steady-state';

/** A head advertises again when its way has become cheaper than this share of what it last told. */
const WORTH_TELLING = 0.9;
/** Steps between a mote's requests for a head. The wait grows, since a mote that is cut off asks in vain. */
const SOLICIT_STEPS = 4;
const SOLICIT_GROWTH = 1.08;

/** What the search needs of its MAC. */
export interface Searcher {
  readonly random: Random;
  /** The seconds over which messages are spread at random. */
  readonly step: number;
  timer(action: () => void): Timer;
  hopCost(to: number): number;
  advertise(): void;
  solicit(): void;
  /** Makes it a head that was not elected. */
  volunteer(): void;
}

/** How a mote begins a round. */
export interface Start {
  readonly isHead: boolean;
  /** It has been a head in this cycle. */
  readonly hasServed: boolean;
  /** The best sink in its reach. */
  readonly sink: number | undefined;
}

/**
 * Multi-hop LEACH's search for the cheapest way to a sink, in the time for adverts. A head advertises once it has a way.
 * A mote with none asks for a head, and a neighbour that has one becomes a head for it. Costs only fall, so no loop forms.
 */
export class RouteSearch {
  /** The best way so far. */
  route: (Uplink & { readonly cost: number }) | undefined;

  private isRunning = false;
  private isHead = false;
  private hasServed = false;
  private advertisedCost = Infinity;
  private solicitWait = 0;
  private readonly timers: Record<'advertise' | 'solicit' | 'volunteer', Timer>;

  /** With `prefersSink`, a head that reaches a sink sends there, even if another head would be cheaper. */
  constructor(
    private readonly mac: Searcher,
    private readonly prefersSink: boolean,
  ) {
    this.timers = {
      advertise: mac.timer(() => this.advertise()),
      solicit: mac.timer(() => this.solicit()),
      volunteer: mac.timer(() => this.volunteer()),
    };
  }

  begin({ isHead, hasServed, sink }: Start): void {
    this.isRunning = true;
    this.isHead = isHead;
    this.hasServed = hasServed;
    this.advertisedCost = Infinity;
    this.route = sink === undefined ? undefined : { to: sink, code: COMMON_CODE, cost: this.mac.hopCost(sink) };
    this.solicitWait = SOLICIT_STEPS;
    if (!this.route) this.solicitLater();
    else if (isHead) this.advertiseSoon();
  }

  end(): void {
    this.isRunning = false;
    for (const timer of Object.values(this.timers)) timer.cancel();
  }

  hearAdvert(head: number, { clusterCode, cost: onward }: Advert): void {
    if (!this.isRunning || onward === undefined) return;
    // This head may serve whoever asked. If not, they ask again.
    this.timers.volunteer.cancel();
    this.timers.solicit.cancel();
    const cost = onward + this.mac.hopCost(head);
    const { route } = this;
    if (route && (cost >= route.cost || (this.prefersSink && route.code === COMMON_CODE))) return;
    this.route = { to: head, code: clusterCode, cost };
    if (this.isHead && cost < WORTH_TELLING * this.advertisedCost) this.advertiseSoon();
  }

  hearSolicitation(): void {
    if (!this.isRunning) return;
    if (!this.route) return this.solicitLater();
    if (this.isHead) return this.advertiseSoon();
    // Elected heads answer first, and then the motes that have not yet had their turn.
    if (!this.timers.volunteer.running) this.startAfter(this.timers.volunteer, this.hasServed ? 2 : 1, 1);
  }

  private startAfter(timer: Timer, steps: number, spread: number): void {
    timer.start(this.mac.step * (steps + this.mac.random.uniform(0, spread)));
  }

  private advertiseSoon(): void {
    if (!this.timers.advertise.running) this.startAfter(this.timers.advertise, 0, 1);
  }

  /** A neighbour's request puts off its own, so that few of them ask. */
  private solicitLater(): void {
    this.startAfter(this.timers.solicit, this.solicitWait, this.solicitWait);
  }

  private advertise(): void {
    this.advertisedCost = this.route!.cost;
    this.mac.advertise();
  }

  private solicit(): void {
    this.mac.solicit();
    this.solicitWait *= SOLICIT_GROWTH;
    this.solicitLater();
  }

  private volunteer(): void {
    this.isHead = true;
    this.mac.volunteer();
    this.advertise();
  }
}
