import type { Signal } from '../medium/endpoint';
import type { ReceptionModel } from './reception-model';

/** So many codes at once do no harm, or as many as the spreading factor if that is more. */
const CODES_AT_ONCE = 10;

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
    const { processingGain = 1 } = wanted.signal.transmission.mode;
    const collides = sharesCode || new Set(codes).size > Math.max(CODES_AT_ONCE, processingGain);
    if (collides && frame) receiver.abandon(frame);
    return !collides && candidate !== undefined;
  },
};
