import { blame, type Owner } from '../../kernel/errors';
import type { Kernel } from '../../kernel/kernel';
import { keepReads } from '../../kernel/prefetch';
import { SharedDelay } from '../../kernel/shared-delay';
import { toMilliwatts } from './bit-errors';
import { HANDOVER_DELAY } from './frame';
import type { SignalMeters } from './signal-meters';
import type { SignalSums } from './signal-sums';

/** The stronger a signal, the sooner the mean crosses the threshold: dB above it, and the share of the window. */
const RISES = [
  [9, 1 / 8],
  [6, 1 / 4],
  [3, 1 / 2],
  [1.25, 3 / 4],
  [-Infinity, 1],
] as const;

export interface CarrierClient {
  readonly owner: Owner;
  /** Soon after a signal has turned a clear channel busy, once `enableInterrupt` has been called. */
  senseCarrier(): void;
  /** For `senseCarrier`; see `keepReads`. */
  prefetchCarrier?(): number;
}

/** Raises the carrier-sense interrupts of all the radios on a medium. Those of one frame cost a few events in all. */
export class Interrupts {
  /** By seat. */
  readonly clients: (CarrierClient | undefined)[] = [];

  private readonly meters: SignalMeters;
  /** The seats that the latest frame will interrupt. */
  private readonly noticed: number[] = [];
  private noticedCount = 0;
  private readonly rises: { readonly ratio: number; readonly share: number; readonly delay: SharedDelay<number> }[];

  constructor(
    private readonly kernel: Kernel,
    owner: Owner,
    private readonly sums: SignalSums,
  ) {
    this.meters = sums.meters;
    this.rises = RISES.map(([dB, share]) => ({
      ratio: toMilliwatts(dB),
      share,
      delay: new SharedDelay(kernel, owner),
    }));
  }

  /** A signal begins, and has not yet joined the sum. */
  notice(seat: number, signal: number): void {
    const { meters, sums, rises } = this;
    const threshold = meters.thresholdOf(seat);
    if (signal <= threshold || !sums.isListening(seat) || !meters.isValid(seat)) return;
    const power = sums.powerAt(seat);
    if (meters.read(seat, power) > threshold) return;
    const excess = (meters.noiseOf(seat) + power + signal) / threshold;
    let rise = 0;
    while (excess <= rises[rise]!.ratio) rise++;
    const wait = meters.windowOf(seat) * rises[rise]!.share + HANDOVER_DELAY;
    meters.setCrossing(seat, this.kernel.timeAfter(wait));
    rises[rise]!.delay.add(this, seat, wait);
    this.noticed[this.noticedCount++] = seat;
  }

  /** Call after the last `notice` of a frame. */
  prefetchNoticed(): void {
    const { noticed, noticedCount: count, clients } = this;
    let sum = 0;
    for (let index = 0; index < count; index++) sum += +(clients[noticed[index]!]!.prefetchCarrier === undefined);
    for (let index = 0; index < count; index++) sum += clients[noticed[index]!]!.prefetchCarrier?.() ?? 0;
    keepReads(sum);
    this.noticedCount = 0;
  }

  /** The end of an interrupt's delay. A newer one replaces it. */
  take(seat: number): void {
    if (!this.meters.takeCrossing(seat) || this.sums.isOff(seat)) return;
    const client = this.clients[seat]!;
    try {
      client.senseCarrier();
    } catch (error) {
      throw blame(client.owner, error);
    }
  }
}
