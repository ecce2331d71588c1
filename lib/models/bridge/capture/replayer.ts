import type { DecodedFrame } from '../../../codecs/ieee802154';
import type { ElementContext } from '../../../scenario/element';
import { NO_HEADERS } from '../../core/headers';
import { Network } from '../../core/network';
import { Datagram, NOBODY, type Packet } from '../../core/packet';
import type { Frame } from '../../phy/frame';
import type { Medium } from '../../phy/medium';
import type { Radio } from '../../phy/radio';
import { readFrame } from './messages';

/** Puts recorded frames on the air as they are, with no carrier sense and no retries. */
export class Replayer {
  private readonly network: Network;
  /** The sequence number of the last data frame, if a simulated mote is to acknowledge it. */
  private answered: number | undefined;

  constructor(
    private readonly medium: Medium,
    private readonly radio: Radio,
    private readonly context: ElementContext,
  ) {
    this.network = context.simulation.shared(Network);
  }

  send(bytes: Uint8Array): void {
    const read = readFrame(bytes);
    const decoded = typeof read !== 'string' && read.fcsOk ? read : undefined;
    // The recorded ACK would collide with the mote's own.
    if (decoded?.type === 'ack' && decoded.sequence === this.answered) return;
    const frame = (decoded && this.dataFrame(decoded, bytes)) ?? this.noise(bytes);
    this.answered = frame.wantsAck ? frame.sequence : undefined;
    const transmission = this.medium.begin(this.radio, frame);
    const finish = (): void => {
      this.medium.end(transmission);
      const { ledger } = this.network;
      if (!frame.hop) return;
      if (transmission.loss && frame.to >= 0) ledger.drop(frame.hop.packet, frame.from, transmission.loss);
      else ledger.release(frame.hop.packet, frame.from);
    };
    this.context.timer(finish).start(this.radio.airTime(bytes.length));
  }

  /** A frame that no simulated mote takes. It still occupies the air. */
  private noise(recorded: Uint8Array): Frame {
    const ends = { from: NOBODY, to: NOBODY, addresses: undefined, hop: undefined };
    return { ...ends, type: 'replayed', size: recorded.length, sequence: 0, wantsAck: false, recorded };
  }

  private dataFrame(decoded: DecodedFrame, recorded: Uint8Array): Frame | undefined {
    const { type, secured, source, destination, sequence, wantsAck, payload } = decoded;
    const via = this.medium.radios[0]?.mote.interfaces[0];
    if (type !== 'data' || secured || !source || !destination || !via) return undefined;
    const to = this.network.resolve(destination.address);
    if (to === NOBODY) return undefined;
    const from = typeof source.address === 'number' ? source.address : this.network.resolve(source.address);
    return {
      type,
      from,
      to,
      size: recorded.length,
      sequence,
      wantsAck: wantsAck && to >= 0,
      addresses: {
        source: source.address,
        sourcePan: source.pan,
        destination: destination.address,
        destinationPan: destination.pan,
      },
      hop: { packet: this.open(from, to, payload), to, via, headers: NO_HEADERS },
      recorded,
    };
  }

  private open(source: number, destination: number, payload: Uint8Array): Packet {
    const flow = this.network.flow(this.context.spec.name || 'replay');
    const body = new Datagram(payload, Buffer.from(payload));
    return this.network.ledger.open(source, { flow, kind: 'data', destination, size: payload.length, body });
  }
}
