import type { Signal } from '../medium/endpoint';
import type { ReceptionModel } from './reception-model';

const MAX_CODES_AT_ONCE = 10;

const codeOf = ({ transmission }: Signal): number => transmission.mode.spreadingCode;

/** Spread-spectrum reception, as in LEACH: frames on one code destroy each other, and other codes matter only in a crowd. */
export const cdmaReception: ReceptionModel = {
  lockOn(receiver, signal, candidate) {
    const isAudible = (each: Signal): boolean => receiver.inBand(each) >= receiver.settings.sensitivity;
    const [frame] = receiver.locked;
    const wanted = frame ?? candidate;
    if (!wanted || !isAudible(signal)) return false;
    const codes = receiver.signals.filter(isAudible).map(codeOf);
    const sharesCode = codes.filter((code) => code === codeOf(wanted.signal)).length > 1;
    const collides = sharesCode || new Set(codes).size > MAX_CODES_AT_ONCE;
    if (collides && frame) receiver.abandon(frame);
    return !collides && candidate !== undefined;
  },
};
