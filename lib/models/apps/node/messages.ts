import type { Flow } from '../../../observe/trace';
import type { Message } from '../../../scenario/element';
import { payloadBytes } from '../../../scenario/payload';
import type { Mote } from '../../core/mote';
import { Datagram, type Packet, type PacketContent } from '../../core/packet';
import { Report } from '../sensing/reporter';

export function contentOf({ payload, topic }: Message, flow: Flow, destination: number): PacketContent {
  const bytes = payloadBytes(payload);
  return { flow, kind: 'data', destination, size: bytes.length, body: new Datagram(bytes, payload, topic) };
}

/** Emits the msgs for a packet that has arrived: one for each reading, or one with the data that was sent. */
export function emitReceived(packet: Packet, receiver: Mote, emit: (build: () => Message) => void): void {
  const { id, source: sender, hops, createdAt, body } = packet;
  const time = receiver.kernel.now;
  const message = (source: number, kind: string, payload: unknown, extra: object): Message => ({
    topic: `wsn/${source}/${kind}`,
    payload,
    wsn: { time, source, destination: receiver.address, hops, delay: time - createdAt, packet: id, kind, ...extra },
  });
  if (body instanceof Datagram) emit(() => message(sender, 'data', body.payload, { topic: body.topic }));
  if (!(body instanceof Report)) return;
  for (const reading of body.readings) {
    emit(() => {
      const { kind, value, time: sensedAt, origin, ...rest } = reading;
      const way = { ...(origin !== undefined && { via: sender }), ...(body.answers && { request: body.answers.id }) };
      return message(origin ?? sender, kind, value, { sensedAt, ...rest, ...way });
    });
  }
}

export function eventMessage({ address, kernel }: Mote, kind: string, payload: unknown): Message {
  return { topic: `wsn/${address}/${kind}`, payload, wsn: { time: kernel.now, source: address, kind } };
}

export const stateMessage = (mote: Mote): Message => eventMessage(mote, 'state', mote.state);
