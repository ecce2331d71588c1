import { FCS_BYTES } from '../../../codecs/ieee802154';
import {
  decodeActiveMessage,
  decodeRadioPacket,
  DISPATCH,
  encodeActiveMessage,
  encodeRadioPacket,
  encodeTinyos,
  MAX_MESSAGE_PAYLOAD,
  PRINTF_TYPE,
  TinyosDecoder,
  type TinyosFrame,
} from '../../../codecs/tinyos';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Delivery, Dialect, DialectFactory, Station } from './dialect';
import { RadioFrames, readFrame } from './radio-frames';

const SYMBOL_TIME = 16e-6;
const BYTE = { quantity: 'count', min: '0', max: '255', when: { dispatch: ['activeMessage'] } } as const;

const tinyosParams = {
  dispatch: param.choice({
    label: 'Write as',
    help: 'What the device is sent. Both kinds are read.',
    choices: { activeMessage: 'Active messages', ieee802154: '802.15.4 frames' },
    default: 'activeMessage',
  }),
  messageType: param.number({
    label: 'Message type',
    help: 'Of the active messages written.',
    ...BYTE,
    default: '6',
    advanced: true,
  }),
  group: param.number({
    label: 'Group',
    help: 'Of the active messages written.',
    ...BYTE,
    default: '0x22',
    advanced: true,
  }),
};

class TinyosDialect implements Dialect<TinyosFrame> {
  readonly decoder = new TinyosDecoder();
  private readonly frames: RadioFrames;

  constructor(
    private readonly station: Station,
    private readonly config: Values<typeof tinyosParams>,
  ) {
    this.frames = new RadioFrames(station);
  }

  take(frame: TinyosFrame): void {
    const { station } = this;
    if (frame.type === 'ack') return station.confirm(frame.sequence, true);
    if (frame.sequence !== undefined) station.answer(encodeTinyos({ type: 'ack', sequence: frame.sequence }));
    if (frame.dispatch === DISPATCH.activeMessage) this.takeMessage(frame.body);
    else if (frame.dispatch === DISPATCH.ieee802154) this.takeRadioPacket(frame.body);
    else station.ignore('its dispatch byte is neither 0 nor 2');
  }

  /** As in TinyOS itself, only what goes to a mote asks for an ACK. */
  encode(delivery: Delivery): Buffer | undefined {
    const { dispatch } = this.config;
    const body = dispatch === 'activeMessage' ? this.messageBody(delivery) : this.radioBody(delivery);
    if (!body) return undefined;
    const sequence = this.station.device === 'radio' ? this.station.expectAnswer() : undefined;
    return encodeTinyos({ type: 'packet', sequence, dispatch: DISPATCH[dispatch], body });
  }

  private takeMessage(body: Buffer): void {
    const message = decodeActiveMessage(body);
    if (!message) this.station.ignore('the length in an active message is wrong');
    else if (message.type === PRINTF_TYPE) this.station.ignore('it is printf text');
    else this.station.submit({ to: message.destination, bytes: message.payload });
  }

  private takeRadioPacket(body: Buffer): void {
    const packet = decodeRadioPacket(body);
    // The mote has checked the FCS and left it out.
    const frame = packet && readFrame(Buffer.concat([packet.frame, Buffer.alloc(FCS_BYTES)]));
    if (frame && packet.metadata?.crcOk !== false) this.frames.take(frame);
    else this.station.ignore('it holds a damaged 802.15.4 frame');
  }

  private messageBody({ source, destination, bytes }: Delivery): Buffer | undefined {
    const { mote, device } = this.station;
    const { group, messageType: type } = this.config;
    const short = (address: number | bigint): number =>
      typeof address === 'number' ? address : mote.network.resolve(address);
    const [from, to] = [
      short(source),
      device === 'host' || typeof destination === 'number' ? short(destination) : Infinity,
    ];
    if (Math.max(from, to) > 0xffff || bytes.length > MAX_MESSAGE_PAYLOAD) return undefined;
    return encodeActiveMessage({ source: from, destination: to, group, type, payload: bytes });
  }

  private radioBody(delivery: Delivery): Buffer | undefined {
    const frame = this.frames.encode(delivery)?.subarray(0, -FCS_BYTES);
    if (!frame) return undefined;
    if (this.station.device === 'radio') return encodeRadioPacket({ frame, metadata: undefined });
    const metadata = {
      linkQuality: Math.round(255 * delivery.quality),
      rssi: Math.max(-128, delivery.rssi),
      crcOk: true,
      headerLength: frame.length - delivery.bytes.length,
      channel: this.station.panConfig.channel,
      timestamp: Math.floor(this.station.mote.kernel.now / SYMBOL_TIME),
    };
    return encodeRadioPacket({ frame, metadata });
  }
}

export const tinyos = defineVariant({
  name: 'tinyos',
  label: 'TinyOS serial',
  help: 'The serial protocol of TinyOS 2, as BaseStation and the host tools speak it.',
  params: tinyosParams,
  create:
    (config): DialectFactory =>
    (station) =>
      new TinyosDialect(station, config),
});
