import type { DecodedFrame } from '../../../codecs/ieee802154';
import type { ElementContext } from '../../../scenario/element';
import { NO_HEADERS } from '../../core/headers';
import type { NetworkInterface } from '../../core/layers';
import { Network } from '../../core/network';
import { Datagram, NOBODY, type Packet } from '../../core/packet';
import { createFrame, type Frame } from '../../core/frame';
import { readFrame } from './messages';
import type { SnifferRadio } from './sniffer-radio';

/** Puts recorded frames on the air as they are, with no carrier sense and no retries. */
export class Replayer {
  private readonly network: Network;
  /** The sequence number of the last data frame, if a simulated mote is to acknowledge it. */
  private answered: number | undefined;
  /** A hop needs an interface, and the sniffer has none, so it borrows a mote's. */
  private via: NetworkInterface | undefined;

  constructor(
    private readonly sniffer: SnifferRadio,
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
    // Recorded frames may overlap, so they go past the radio's state machine.
    const { radio, mode } = this.sniffer;
    const onAir = radio.radiate(frame, radio.channel, { mode });
    const { transmission } = onAir;
    const finish = (): void => {
      radio.medium.end(onAir);
      const { ledger } = this.network;
      if (!frame.hop) return;
      if (transmission.loss && frame.to >= 0) ledger.drop(frame.hop.packet, frame.from, transmission.loss);
      else ledger.release(frame.hop.packet, frame.from);
    };
    this.context.timer(finish).startAt(transmission.end);
  }

  /** A frame that no simulated mote takes. It still occupies the air. */
  private noise(recorded: Uint8Array): Frame {
    return createFrame({ type: 'replayed', from: NOBODY, to: NOBODY, size: recorded.length, recorded });
  }

  private dataFrame(decoded: DecodedFrame, recorded: Uint8Array): Frame | undefined {
    const { type, secured, source, destination, sequence, wantsAck, payload } = decoded;
    const via = (this.via ??= this.sniffer.radio.medium.moteRadios[0]?.mote.interfaces[0]);
    if (type !== 'data' || secured || !source || !destination || !via) return undefined;
    const to = this.network.resolve(destination.address);
    if (to === NOBODY) return undefined;
    const from = typeof source.address === 'number' ? source.address : this.network.resolve(source.address);
    return createFrame({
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
    });
  }

  private open(source: number, destination: number, payload: Uint8Array): Packet {
    const flow = this.network.flow(this.context.spec.name || 'replay');
    const body = new Datagram(payload, Buffer.from(payload));
    const content = { flow, kind: 'data', destination, size: payload.length, body };
    return this.network.ledger.open(source, content, this.network.find(source)?.statistics);
  }
}
