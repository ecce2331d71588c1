import { toRoundedDbm } from '../../models/core/decibels';
import { BROADCAST } from '../../models/core/packet';
import type { Transmission } from '../../models/core/transmission';
import type { OnAir } from '../../models/phy/medium/endpoint';
import type { Medium } from '../../models/phy/medium/medium';
import type { DropReason } from '../../observe/drop-reasons';
import type { Journey } from '../../observe/journey-account';
import type { LossDetail } from '../../observe/trace';
import { MARKS, type FrameLabel, type MarkKind } from './protocol';
import type { Track } from './track';

/** A frame at one recorded radio that locked on to it, could have, or was its addressee. */
export class Arrival {
  loss: DropReason | undefined = undefined;
  detail: LossDetail | undefined = undefined;
  /** When the radio gave it up by turning to something else. */
  leftAt = Infinity;

  constructor(
    readonly track: Track,
    /** In mW. */
    readonly power: number,
  ) {}
}

/** What is kept of a transmission. It holds on to no part of the simulation but the packet's journey. */
export class RecordedFrame {
  readonly type: string;
  readonly from: number;
  readonly to: number;
  readonly bytes: number;
  readonly start: number;
  /** Output power in dBm, unless the channel has no levels. */
  readonly power: number | undefined;
  /** The packet that it carries or answers: its number, which is -1 for a protocol's own, and its kind. */
  readonly packet: number | undefined;
  readonly packetKind: string | undefined;
  readonly arrivals: Arrival[] = [];
  /** Unless the sender's radio is not recorded. */
  sender: Track | undefined = undefined;
  journey: Journey | undefined = undefined;
  end: number;
  /** Its fate is known. */
  isOver = false;
  /** These three are at its addressee. The level is in mW. */
  loss: DropReason | undefined = undefined;
  detail: LossDetail | undefined = undefined;
  level = 0;

  constructor(
    readonly id: number,
    { frame, start, end, power }: Transmission,
    medium: Medium,
  ) {
    this.type = frame.type;
    this.from = frame.from;
    this.to = frame.to;
    this.bytes = frame.size;
    this.start = start;
    this.end = end;
    this.power = medium.model.ignoresPower ? undefined : toRoundedDbm(power);
    this.packet = frame.hop?.packet.id;
    this.packetKind = frame.hop?.packet.kind;
  }

  get label(): FrameLabel {
    const { id, type, from, to, bytes } = this;
    return { id, type, from, to, bytes };
  }

  get kindAtSender(): MarkKind {
    if (!this.loss) return MARKS.sent;
    return this.loss === 'collision' ? MARKS.sentAndCollided : MARKS.sentAndMissed;
  }

  isFor({ address }: Track): boolean {
    return this.to === address || this.to === BROADCAST;
  }

  kindOf({ track, loss }: Arrival): MarkKind {
    if (!this.isFor(track)) return MARKS.overheard;
    if (!loss) return MARKS.received;
    return loss === 'collision' ? MARKS.collided : MARKS.missed;
  }

  /** Call it as the frame leaves the air. */
  conclude(onAir: OnAir, { tracer }: Medium): void {
    const { end, cutShort, loss } = onAir.transmission;
    this.isOver = true;
    this.end = end;
    if (this.to !== BROADCAST || cutShort) this.loss = loss;
    if (this.loss) this.detail = tracer.explain(onAir, this.to, loss);
    else this.level = onAir.signals.find(({ listener }) => listener.address === this.to)?.power ?? 0;
    for (const arrival of this.arrivals) {
      const { address } = arrival.track;
      // The receiver does not know that the sender stopped, or that the MAC has refused the frame.
      if (cutShort || (address === this.to && !arrival.loss)) arrival.loss = loss;
      if (!arrival.loss || !this.isFor(arrival.track)) continue;
      arrival.detail =
        address === this.to && arrival.loss === loss ? this.detail : tracer.explain(onAir, address, arrival.loss);
    }
  }
}
