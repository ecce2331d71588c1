import { encodeFrame, type DecodedFrame } from '../../../codecs/ieee802154';
import { encodeSlip, SlipDecoder } from '../../../codecs/slip';
import { defineVariant } from '../../../scenario/element';
import { BROADCAST_ADDRESS, type Dialect, type DialectFactory, type Station } from './dialect';
import { RadioFrames, readFrame } from './radio-frames';

function soundFrame(bytes: Buffer): DecodedFrame | undefined {
  const frame = readFrame(bytes);
  return frame?.fcsOk ? frame : undefined;
}

function slipDialect(station: Station): Dialect<DecodedFrame> {
  const frames = new RadioFrames(station);
  return {
    decoder: new SlipDecoder(soundFrame),
    take(frame) {
      const { sequence, wantsAck, destination } = frame;
      const awaitsAck = station.device === 'host' && wantsAck && destination?.address !== BROADCAST_ADDRESS;
      frames.take(frame, (failure) => {
        if (awaitsAck && !failure)
          station.answer(encodeSlip(encodeFrame({ type: 'ack', sequence, payload: Buffer.alloc(0) })));
      });
    },
    encode(delivery) {
      const frame = frames.encode(delivery);
      return frame && encodeSlip(frame);
    },
  };
}

export const slip = defineVariant({
  name: 'slip',
  label: 'SLIP',
  help: 'Whole 802.15.4 frames with their FCS, one in each SLIP packet.',
  params: {},
  create: (): DialectFactory => slipDialect,
});
