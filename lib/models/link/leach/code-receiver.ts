import { toMilliwatts } from '../../phy/bit-errors';
import type { Transmission } from '../../phy/frame';
import { Receiver } from '../../phy/receiver';
import { codeOf, COMMON_CODE } from './messages';

const MAX_CODES_AT_ONCE = 10;

/** Spread-spectrum reception: frames on one code destroy each other, and other codes matter only in a crowd. */
export class CodeReceiver extends Receiver {
  private code = COMMON_CODE;
  private readonly sensitivity = toMilliwatts(this.radio.spec.sensitivity);
  /** The audible frames now on the air. */
  private readonly arriving: Transmission[] = [];
  private held: Transmission | undefined;

  tune(code: number): void {
    if (code !== this.code) this.lose('other-network');
    this.code = code;
  }

  /** When the frames now heard on this code will be over; 0 if there are none. */
  busyUntil(code: number): number {
    return this.arriving.reduce((last, { frame, due }) => (codeOf(frame) === code ? Math.max(last, due) : last), 0);
  }

  interrupt(): void {
    this.lose(this.deafness());
  }

  quality(signal: number): number {
    return signal < this.sensitivity ? 0 : 1;
  }

  protected begin(transmission: Transmission, signal: number): void {
    if (signal < this.sensitivity) return;
    const { arriving, code } = this;
    const isListening = this.radio.state === 'listening';
    const isOnCode = codeOf(transmission.frame) === code;
    const clashes = isListening && isOnCode && this.busyUntil(code) > 0;
    arriving.push(transmission);
    if (!isListening) return this.note(transmission, this.deafness());
    if (clashes || this.isCrowded) {
      this.lose('collision');
      this.note(transmission, 'collision');
    } else if (isOnCode) this.held = transmission;
    else this.note(transmission, 'other-network');
  }

  protected end(transmission: Transmission): boolean {
    const place = this.arriving.indexOf(transmission);
    if (place >= 0) this.arriving.splice(place, 1);
    if (this.held !== transmission) return false;
    this.held = undefined;
    return this.wants(transmission.frame);
  }

  private get isCrowded(): boolean {
    const { arriving } = this;
    if (arriving.length <= MAX_CODES_AT_ONCE) return false;
    return new Set(arriving.map(({ frame }) => codeOf(frame))).size > MAX_CODES_AT_ONCE;
  }

  private lose(reason: Transmission['loss']): void {
    if (this.held) this.note(this.held, reason);
    this.held = undefined;
  }
}
