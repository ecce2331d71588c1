import type { LossDetail } from '../../observe/trace';
import { distance, type Position } from '../core/position';
import { toDbm } from './bit-errors';
import type { Audience, Transmission } from './frame';
import type { Receiver } from './receiver';

const MAX_RIVALS = 4;

/** Works out why a frame was lost from the transmissions around it. It is fed only while someone watches. */
export class LossWitness {
  private recent: Transmission[] = [];
  private pruneAt = 64;

  constructor(
    private readonly hasLevels: boolean,
    private readonly medium: { listenersIn(audience: Audience): Receiver[] },
  ) {}

  note(transmission: Transmission): void {
    if (this.recent.push(transmission) < this.pruneAt) return;
    const earliest = this.recent.find(({ end }) => end === Infinity)!.start;
    this.recent = this.recent.filter(({ end }) => end > earliest);
    this.pruneAt = 64 + 2 * this.recent.length;
  }

  explain(lost: Transmission, addresseeAt: Position): LossDetail {
    const { frame, audience, sender, cutShort } = lost;
    const metres = distance(sender.mote.position, addresseeAt);
    const receiver = this.medium.listenersIn(audience).find(({ radio }) => radio.mote.address === frame.to);
    if (!receiver) return { metres, cutShort, rivals: [] };
    const signalOf = ({ audience: { seats, signals } }: Transmission): number =>
      signals[seats.indexOf(receiver.seat)] ?? 0;
    const overlapping =
      lost.loss === 'collision'
        ? this.recent.filter((other) => other !== lost && other.start < lost.end && other.end > lost.start)
        : [];
    const rivals = overlapping
      .map((other) => ({ mote: other.frame.from, signal: signalOf(other) }))
      .filter(({ signal }) => signal > 0)
      .toSorted((a, b) => b.signal - a.signal)
      .filter(({ mote }, index, all) => all.findIndex((other) => other.mote === mote) === index)
      .slice(0, MAX_RIVALS);
    if (!this.hasLevels) return { metres, cutShort, rivals: rivals.map(({ mote }) => ({ mote })) };
    const { noiseFloor: noise, sensitivity } = receiver.radio.spec;
    return {
      metres,
      cutShort,
      signal: toDbm(signalOf(lost)),
      noise,
      sensitivity,
      rivals: rivals.map(({ mote, signal }) => ({ mote, level: toDbm(signal) })),
    };
  }
}
