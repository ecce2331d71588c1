import type { Owner } from '../../../kernel/errors';
import { Fifo } from '../../../kernel/fifo';
import type { Kernel } from '../../../kernel/kernel';
import { connect } from '../../../kernel/ports';
import type { CapturedFrame } from '../../../scenario/inputs';
import { frameBytes } from './frame-bytes';
import type { Transmission } from '../../core/transmission';
import { IEEE_80211 } from '../../link/wifi/dcf';
import type { Medium } from '../../phy/medium/medium';

export const BEST_LINK_QUALITY = 255;

export interface HeardFrame extends CapturedFrame {
  /** From 0 to 255. */
  readonly linkQuality: number;
}

/** Decides which frames a tap gets. */
export interface TapFilter {
  /** The number of the one channel that it listens on, if not all. */
  readonly channel?: number;
  /** Asked when a frame has ended. Undefined means that it was lost. By default every frame has the best quality. */
  linkQuality?(transmission: Transmission): number | undefined;
}

/** Hands on whole frames in the order of their start, so a short one waits for a long one that began before it. */
export class Tap {
  private readonly begun = new Fifo<Transmission>();
  private readonly qualities = new Map<Transmission, number | undefined>();
  private closed = false;
  private hasWarned = false;

  constructor(
    private readonly take: (frame: HeardFrame) => void,
    private readonly warn: (text: string) => void,
  ) {}

  attach(medium: Medium, kernel: Kernel, owner: Owner, filter: TapFilter = {}): void {
    const onAir = new Set<Transmission>();
    connect(kernel, medium.began, owner, ({ transmission }) => {
      const { number } = transmission.channel;
      if (this.closed || number !== (filter.channel ?? number)) return;
      onAir.add(transmission);
      this.begun.push(transmission);
    });
    connect(kernel, medium.ended, owner, ({ transmission }) => {
      if (this.closed || !onAir.delete(transmission)) return;
      this.qualities.set(transmission, filter.linkQuality ? filter.linkQuality(transmission) : BEST_LINK_QUALITY);
      while (this.begun.first && this.qualities.has(this.begun.first)) this.handOn(this.begun.shift()!);
    });
  }

  /** Frames that are still on the air are left out. */
  close(): void {
    this.closed = true;
    for (const transmission of this.begun.drain()) this.handOn(transmission);
  }

  private handOn(transmission: Transmission): void {
    const linkQuality = this.qualities.get(transmission);
    this.qualities.delete(transmission);
    if (transmission.mode.standard === IEEE_80211) {
      if (!this.hasWarned) this.warn('802.11 frames are left out: a capture holds only IEEE 802.15.4');
      this.hasWarned = true;
    } else if (linkQuality !== undefined && !transmission.cutShort)
      this.take({ time: transmission.start, bytes: frameBytes(transmission.frame), linkQuality });
  }
}
