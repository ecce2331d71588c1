import { BROADCAST_PAN, decodeFrame, encodeFrame, FrameError, type DecodedFrame } from '../../../codecs/ieee802154';
import { BROADCAST_ADDRESS, type Delivery, type Done, type Station } from './dialect';

function unlessMalformed<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof FrameError) return undefined;
    throw error;
  }
}

export const readFrame = (bytes: Uint8Array): DecodedFrame | undefined => unlessMalformed(() => decodeFrame(bytes));

/** For the framings that carry whole 802.15.4 frames. */
export class RadioFrames {
  private sequence = 0;

  constructor(private readonly station: Station) {}

  take({ type, secured, source, destination, wantsAck, payload }: DecodedFrame, done: Done = () => {}): void {
    const { station } = this;
    // A real radio passes on the ACKs that it hears.
    if (type === 'ack') return;
    if (type !== 'data' || secured) return station.ignore('only data frames without security are carried');
    const content = { to: destination?.address, bytes: Buffer.from(payload), done };
    if (station.device === 'host') {
      const extendedSource = typeof source?.address === 'bigint';
      station.submit({ ...content, acks: wantsAck, pan: destination?.pan, extendedSource });
    } else if (destination && destination.pan !== station.panConfig.pan && destination.pan !== BROADCAST_PAN) {
      station.ignore("its PAN id is not that of the mote's wsn-mac");
    } else station.submit(content);
  }

  /** With its FCS. Undefined if it would be too long. */
  encode({ source, destination, pan, bytes }: Delivery): Buffer | undefined {
    return unlessMalformed(() =>
      encodeFrame({
        type: 'data',
        sequence: this.sequence++,
        wantsAck: this.station.device === 'radio' && BigInt(destination) !== BigInt(BROADCAST_ADDRESS),
        source: { pan: this.station.panConfig.pan, address: source },
        destination: { pan, address: destination },
        payload: bytes,
      }),
    );
  }
}
