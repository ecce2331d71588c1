import { isUtf8 } from 'node:buffer';
import { encodeJsonLine, JsonLinesDecoder, type JsonObject } from '../../../codecs/json-lines';
import { defineVariant } from '../../../scenario/element';
import type { LinkAddress } from '../../core/packet';
import { Report } from '../../apps/sensing/reporter';
import { parseLinkAddress, type Delivery, type Dialect, type DialectFactory, type Station } from './dialect';

const isScalar = (value: unknown): value is number | string => typeof value === 'number' || typeof value === 'string';

const addressField = (address: LinkAddress): number | string =>
  typeof address === 'number' ? address : address.toString(16).toUpperCase().padStart(16, '0');

function dataIn({ hex, text }: JsonObject): Buffer | undefined {
  if (typeof hex === 'string') return /^([\da-f]{2})*$/i.test(hex) ? Buffer.from(hex, 'hex') : undefined;
  return typeof text === 'string' ? Buffer.from(text) : undefined;
}

function dataFields({ bytes, packet: { body } }: Delivery): JsonObject {
  const hex = bytes.toString('hex');
  if (body instanceof Report)
    return { hex, readings: body.readings.map(({ kind, value, time, origin }) => ({ kind, value, time, origin })) };
  return isUtf8(bytes) ? { hex, text: bytes.toString() } : { hex };
}

function takeData(station: Station, line: JsonObject): void {
  const { to: given, id, ack } = line;
  const to = given === 'sink' ? 'sink' : isScalar(given) ? parseLinkAddress(String(given)) : undefined;
  const bytes = dataIn(line);
  const report = (reason: string | undefined): void => {
    if (station.device === 'host' && isScalar(id))
      station.answer(encodeJsonLine({ type: 'status', id, ok: reason === undefined, reason }));
  };
  if (bytes && (to !== undefined || given === undefined))
    return station.submit({ to, bytes, acks: typeof ack === 'boolean' ? ack : undefined, done: report });
  const fault = bytes
    ? '"to" must be a 16-bit number, 16 hexadecimal digits, "sink" or "broadcast"'
    : 'it needs "text", or "hex" with two digits for each byte';
  station.ignore(fault);
  report(fault);
}

function jsonDialect(station: Station): Dialect<JsonObject> {
  const isRadio = station.device === 'radio';
  const dataType = isRadio ? 'rx' : 'tx';
  return {
    decoder: new JsonLinesDecoder(),
    takesObjects: true,
    take(line) {
      const { type = dataType, id, ok } = line;
      if (type === dataType) takeData(station, line);
      else if (isRadio && type === 'status' && typeof id === 'number') station.confirm(id, ok === true);
      else station.ignore(`its "type" must be ${isRadio ? '"rx", or "status" with an "id"' : '"tx"'}`);
    },
    encode(delivery) {
      const head = isRadio ? { type: 'tx', id: station.expectAnswer() } : { type: 'rx', rssi: delivery.rssi };
      const [from, to] = [delivery.source, delivery.destination].map(addressField);
      return encodeJsonLine({ ...head, from, to, ...dataFields(delivery) });
    },
  };
}

export const jsonLines = defineVariant({
  name: 'json',
  label: 'JSON lines',
  help: 'One JSON object a line, such as {"to":3,"text":"hello"}.',
  params: {},
  create: (): DialectFactory => jsonDialect,
});
