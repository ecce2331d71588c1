import type { Transmission } from './frame';
import { Receiver } from './receiver';

/** Gets every frame that reaches it, however many overlap, even while sending. Only sleep and death stop it. */
export class LosslessReceiver extends Receiver {
  private offAt = -Infinity;

  interrupt(): void {
    if (this.isOff) this.offAt = this.kernel.now;
  }

  quality(): number {
    return 1;
  }

  protected begin(): void {
    this.interrupt();
  }

  protected end(transmission: Transmission): boolean {
    if (!this.isOff && this.offAt < transmission.start) return this.wants(transmission.frame);
    this.note(transmission, this.radio.state === 'dead' ? 'dead' : 'asleep');
    return false;
  }

  private get isOff(): boolean {
    return this.deafness() !== 'receiver-busy';
  }
}
