import { BROADCAST_PAN } from '../../../codecs/ieee802154';
import { encodeXbee, MAX_XBEE_DATA, xbeeDecoder, type ApiMode } from '../../../codecs/xbee';
import { RECEIVE_OPTION, SEND_OPTION, SEND_STATUS, type XbeeFrame } from '../../../codecs/xbee-frames';
import type { DropReason } from '../../../observe/drop-reasons';
import { defineVariant, type Variant } from '../../../scenario/element';
import { BROADCAST_ADDRESS, type Dialect, type DialectFactory, type Station } from './dialect';
import { XbeeSettings } from './xbee-settings';

const MAX_REAL_XBEE_DATA = 100;

function statusFor(failure: DropReason | undefined): number {
  if (failure === undefined) return SEND_STATUS.success;
  if (failure === 'no-ack' || failure === 'no-route') return SEND_STATUS.noAck;
  return failure === 'channel-busy' ? SEND_STATUS.channelBusy : SEND_STATUS.purged;
}

function towardHost(station: Station, mode: ApiMode): Dialect<XbeeFrame> {
  const settings = new XbeeSettings(station, mode);
  const answer = (frame: XbeeFrame & { id: number }): void => {
    if (frame.id !== 0) station.answer(encodeXbee(frame, mode));
  };
  return {
    decoder: xbeeDecoder(mode),
    take(frame) {
      if (frame.type === 'command') {
        const { id, name, value } = frame;
        return answer({ type: 'reply', id, name, ...settings.execute(name, value) });
      }
      if (frame.type !== 'send')
        return station.ignore('a host program sends only TX requests and AT commands; is the device a radio?');
      station.submit({
        to: frame.destination,
        bytes: frame.data,
        acks: frame.options & SEND_OPTION.noAck ? false : settings.acks,
        pan: frame.options & SEND_OPTION.broadcastPan ? BROADCAST_PAN : undefined,
        extendedSource: settings.extendedSource,
        done: (failure) => answer({ type: 'status', id: frame.id, status: statusFor(failure) }),
      });
    },
    encode({ source, destination, pan, rssi, bytes }) {
      if (bytes.length > MAX_XBEE_DATA) return undefined;
      const options =
        (destination === BROADCAST_ADDRESS ? RECEIVE_OPTION.broadcast : 0) |
        (pan === BROADCAST_PAN ? RECEIVE_OPTION.broadcastPan : 0);
      return encodeXbee({ type: 'received', source, rssi, options, data: bytes }, mode);
    },
  };
}

function towardRadio(station: Station, mode: ApiMode): Dialect<XbeeFrame> {
  return {
    decoder: xbeeDecoder(mode),
    take(frame) {
      if (frame.type === 'received') station.submit({ to: undefined, bytes: frame.data });
      else if (frame.type === 'status') station.confirm(frame.id, frame.status === SEND_STATUS.success);
      else if (frame.type === 'other' || frame.type === 'reply') station.ignore('it is no RX frame or TX status');
      else station.ignore('a radio sends no TX requests or AT commands; is the device a host program?');
    },
    encode({ destination, bytes }) {
      if (bytes.length > MAX_REAL_XBEE_DATA) return undefined;
      return encodeXbee({ type: 'send', id: station.expectAnswer(), destination, options: 0, data: bytes }, mode);
    },
  };
}

export function xbee<Mode extends ApiMode>(mode: Mode): Variant<DialectFactory, {}, `xbee-${Mode}`> {
  return defineVariant({
    name: `xbee-${mode}`,
    label: `XBee API mode ${mode}`,
    help: `The API frames of an XBee series 1, ${mode === 2 ? 'with' : 'without'} escapes (AP=${mode}).`,
    params: {},
    create: (): DialectFactory => (station) => (station.device === 'host' ? towardHost : towardRadio)(station, mode),
  });
}
