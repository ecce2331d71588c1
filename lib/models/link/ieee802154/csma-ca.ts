import type { Timer } from '../../../kernel/kernel';
import type { Random } from '../../../kernel/random';
import type { CcaResult } from '../../core/radio';

export interface CsmaCaConfig {
  /** macMinBE, macMaxBE and macMaxCSMABackoffs. */
  readonly minBe: number;
  readonly maxBe: number;
  readonly maxBackoffs: number;
  readonly slotted: boolean;
}

/** What the algorithm needs of its MAC. Times are in seconds. */
export interface CsmaCaHost {
  readonly random: Random;
  readonly backoffPeriod: number;
  /** The time that a CCA adds to each backoff, where the radio does not measure all along. */
  readonly ccaTime: number;
  /** The wait before it asks again a radio whose CCA was not valid. */
  readonly ccaRetryDelay: number;
  timer(action: () => void): Timer;
  sinceBeacon(): number;
  cca(): CcaResult;
  /** False is a channel access failure. */
  done(isChannelIdle: boolean): void;
}

/** The CSMA-CA algorithm of IEEE 802.15.4, slotted and unslotted. */
export class CsmaCa {
  /** The standard's NB and CW: the backoffs so far, and the idle CCAs that are still needed. */
  private backoffs = 0;
  private contentionWindow = 0;
  private readonly timer: Timer;

  constructor(
    private readonly config: CsmaCaConfig,
    private readonly host: CsmaCaHost,
  ) {
    this.timer = host.timer(() => this.assessChannel());
  }

  /** The first backoff begins after this many seconds. */
  start(delay: number): void {
    this.backoffs = 0;
    this.backOff(delay);
  }

  cancel(): void {
    this.timer.cancel();
  }

  private backOff(delay: number): void {
    const { minBe, maxBe, slotted } = this.config;
    const { backoffPeriod, ccaTime, random } = this.host;
    const elapsed = slotted ? this.host.sinceBeacon() : 0;
    const toBoundary = Math.max(0, Math.ceil(elapsed / backoffPeriod) * backoffPeriod - elapsed);
    const periods = random.below(2 ** Math.min(minBe + this.backoffs, maxBe));
    this.contentionWindow = slotted ? 2 : 1;
    this.timer.start(delay + toBoundary + periods * backoffPeriod + ccaTime);
  }

  private assessChannel(): void {
    const { host } = this;
    const channel = host.cca();
    if (channel === 'not-valid') this.timer.start(host.ccaRetryDelay);
    else if (channel === 'busy' && ++this.backoffs <= this.config.maxBackoffs) this.backOff(0);
    else if (channel === 'idle' && --this.contentionWindow > 0) this.timer.start(host.backoffPeriod);
    else host.done(channel === 'idle');
  }
}
