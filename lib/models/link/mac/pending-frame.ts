import type { Frame } from '../../core/frame';

/** The frame that a MAC is trying to send, and how its attempts have gone. */
export class PendingFrame {
  transmissions = 0;
  /** Attempts that ended without a transmission. */
  accessFailures = 0;

  constructor(readonly frame: Frame) {}

  get attempts(): number {
    return this.transmissions + this.accessFailures;
  }

  get isData(): boolean {
    return this.frame.type === 'data';
  }

  get failure(): 'no-ack' | 'channel-busy' {
    return this.transmissions > 0 ? 'no-ack' : 'channel-busy';
  }
}
