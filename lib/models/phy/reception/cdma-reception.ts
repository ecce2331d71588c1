import type { Signal } from '../medium/endpoint';
import type { LockedFrame, ReceiverState, ReceptionModel } from './reception-model';

const MAX_CODES_AT_ONCE = 10;

const codeOf = ({ transmission }: Signal): number => transmission.mode.spreadingCode;

/** Spread-spectrum reception, as in LEACH: frames on one code destroy each other, and other codes matter only in a crowd. */
export class CdmaReception implements ReceptionModel {
  constructor(private readonly receiver: ReceiverState) {}

  lockOn(signal: Signal, candidate: LockedFrame | undefined): boolean {
    const { receiver } = this;
    const [frame] = receiver.locked;
    if ((!frame && !candidate) || !this.isAudible(signal)) return false;
    const codes = receiver.signals.filter((each) => this.isAudible(each)).map(codeOf);
    const ownCode = codeOf((frame ?? candidate!).signal);
    const collides = codes.filter((code) => code === ownCode).length > 1 || new Set(codes).size > MAX_CODES_AT_ONCE;
    if (collides && frame) receiver.abandon(frame);
    return !collides && candidate !== undefined;
  }

  private isAudible(signal: Signal): boolean {
    return this.receiver.inBand(signal) >= this.receiver.settings.sensitivity;
  }
}
