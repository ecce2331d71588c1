import type { Owner } from '../../../../kernel/errors';
import type { Timer } from '../../../../kernel/kernel';
import type { Random } from '../../../../kernel/random';
import type { Arrival } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import type { NextHop } from '../base-router';
import { NeighbourTable } from './neighbour-table';

/** A triggered beacon goes out within this many seconds. */
const TRIGGER_DELAY = 0.5;
/** After losing its route a mote waits this long, so that its descendants stop offering theirs. */
const HOLD_DOWN = 1.5;
const MAX_SILENT_ROUNDS = 3.5;
const MAX_FAILURES = 4;
/** For this many seconds after finding the channel jammed, a mote puts missing ACKs down to that. */
const CONGESTION_TIMEOUT = 5;
const MIN_LINK_QUALITY = 0.2;
/** A change of cost triggers a beacon if it is at least this many transmissions and this share of the cost. */
const SIGNIFICANT = { change: 1.5, share: 0.3 } as const;

/** A cost of Infinity says "I have no route", and asks the neighbours for theirs. */
export class Beacon {
  constructor(
    readonly round: number,
    readonly cost: number,
  ) {}
}

export interface RoutingEnginePorts {
  readonly mote: Mote;
  readonly owner: Owner;
  readonly random: Random;
  sendBeacon(beacon: Beacon): void;
  routeFound(): void;
}

/**
 * Keeps one mote's place in the tree. Sinks begin a round each interval and every mote beacons once a round, so
 * silence means that a neighbour, or the way to every sink, is gone.
 */
export class RoutingEngine {
  /** The path's ETX: the expected transmissions to a sink. */
  cost = Infinity;

  private readonly mote: Mote;
  private readonly neighbours = new NeighbourTable();
  private readonly beaconTimer: Timer;
  private readonly roundTimer: Timer;
  private readonly solicitTimer: Timer;
  private readonly holdDown: Timer;
  private round = -1;
  private advertised = Infinity;
  /** The most that the cost may grow to in this round. It stops the count to infinity of motes that are cut off. */
  private maxCost = Infinity;
  private solicitInterval = 0;
  private congestedUntil = -Infinity;

  constructor(
    private readonly ports: RoutingEnginePorts,
    private readonly interval: number,
  ) {
    const { mote, owner } = ports;
    this.mote = mote;
    this.beaconTimer = mote.timer(owner, () => this.beacon());
    this.roundTimer = mote.timer(owner, () => (mote.isSink ? this.beginRound() : this.onRoundsMissed()));
    this.solicitTimer = mote.timer(owner, () => this.solicit());
    this.holdDown = mote.timer(owner, () => this.solicit());
  }

  get parent(): NextHop | undefined {
    return this.neighbours.parent;
  }

  start(): void {
    if (this.mote.isSink) {
      this.cost = 0;
      return this.beginRound();
    }
    // At time 0 the first round is on its way; a mote that wakes later has to ask.
    const booting = this.mote.kernel.now === 0;
    this.solicitInterval = booting ? this.interval : HOLD_DOWN;
    this.solicitTimer.start(booting ? this.interval * this.ports.random.uniform(0.1, 0.5) : 0);
  }

  stop(): void {
    this.forgetRoute();
    this.maxCost = Infinity;
  }

  receiveBeacon({ round, cost }: Beacon, { from, via, signal }: Arrival): void {
    const quality = via.linkQuality(signal);
    if (quality < MIN_LINK_QUALITY || this.holdDown.running) return;
    if (cost === Infinity) {
      this.forget(from);
      if (this.cost < Infinity) this.beaconWithin(TRIGGER_DELAY);
    } else if (!this.mote.isSink) {
      if (round > this.round || (round === this.round && !this.roundTimer.running && this.maxCost > 0))
        this.joinRound(round);
      this.neighbours.update(from, via, cost, 1 / quality, this.mote.kernel.now);
      this.chooseParent();
    }
  }

  /** Datapath validation, as in CTP: data from the parent or from a cheaper mote shows a loop or a stale cost. */
  checkSender(from: number, senderCost: number): void {
    if (from === this.parent?.to) this.forget(from);
    if (senderCost <= this.cost) this.beaconWithin(TRIGGER_DELAY);
  }

  noteAck(address: number): void {
    this.neighbours.noteAck(address, this.mote.kernel.now);
  }

  noteCongestion(): void {
    this.congestedUntil = this.mote.kernel.now + CONGESTION_TIMEOUT;
  }

  /** Under congestion the parent is kept: tearing the tree down would only add beacons to the jam. */
  noteMissedAck(address: number): void {
    if (this.mote.kernel.now < this.congestedUntil) return;
    const failures = this.neighbours.noteFailure(address);
    if (failures >= MAX_FAILURES) this.forget(address);
    else if (failures > 0) this.chooseParent();
  }

  private forget(address: number): void {
    this.neighbours.forget(address);
    this.chooseParent();
  }

  private chooseParent(): void {
    if (this.mote.isSink) return;
    const hadRoute = this.parent !== undefined;
    const cost = this.neighbours.chooseParent(this.cost, this.maxCost);
    if (cost === Infinity) {
      if (hadRoute) this.loseRoute();
      return;
    }
    this.cost = cost;
    this.maxCost = Math.min(this.maxCost, 2 * this.cost + 10);
    if (Math.abs(this.cost - this.advertised) >= Math.max(SIGNIFICANT.change, SIGNIFICANT.share * this.cost))
      this.beaconWithin(TRIGGER_DELAY);
    if (hadRoute) return;
    this.solicitTimer.cancel();
    this.ports.routeFound();
  }

  private forgetRoute(): void {
    this.cost = this.advertised = Infinity;
    this.neighbours.clear();
  }

  private loseRoute(): void {
    this.forgetRoute();
    this.beaconWithin(TRIGGER_DELAY / 5);
    this.solicitInterval = HOLD_DOWN;
    this.holdDown.start(HOLD_DOWN);
  }

  private solicit(): void {
    this.beaconWithin(TRIGGER_DELAY);
    this.solicitTimer.start(this.solicitInterval);
    this.solicitInterval = Math.min(2 * this.solicitInterval, this.interval);
  }

  /** Sinks number the rounds by the clock, so several agree without talking. */
  private beginRound(): void {
    this.round = Math.floor(this.mote.kernel.now / this.interval + 1e-6);
    this.roundTimer.startAt((this.round + 1) * this.interval);
    this.beaconWithin(TRIGGER_DELAY);
  }

  private joinRound(round: number): void {
    const timeout = MAX_SILENT_ROUNDS * this.interval;
    this.round = round;
    this.maxCost = Infinity;
    this.roundTimer.start(timeout);
    this.neighbours.forgetSilent(timeout, this.mote.kernel.now);
    this.beaconWithin(this.interval / 4);
  }

  private onRoundsMissed(): void {
    this.maxCost = 0;
    this.chooseParent();
  }

  private beaconWithin(seconds: number): void {
    const beacon = this.beaconTimer;
    if (!beacon.running || beacon.due > this.mote.kernel.now + seconds)
      beacon.start(this.ports.random.uniform(0, seconds));
  }

  private beacon(): void {
    this.advertised = this.cost;
    this.ports.sendBeacon(new Beacon(this.round, this.cost));
  }
}
