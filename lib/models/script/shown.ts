// The packets and frames that a script is handed. They hold nothing by which it could change the real ones.
import { Report } from '../apps/sensing/reporter';
import { AppData } from '../apps/workloads/base-application';
import { packetIn, type Frame } from '../core/frame';
import { ANY_SINK, BROADCAST, Datagram, type Packet } from '../core/packet';
import type * as api from './api';
import { copyOf } from './copy';

export const showNeighbour = (address: number): api.Neighbour => (address === BROADCAST ? 'broadcast' : address);

function dataIn(body: object): unknown {
  if (body instanceof Datagram) return body.payload;
  if (body instanceof AppData) return body.content;
  return body instanceof Report ? body.readings : undefined;
}

export class ShownPacket implements api.Packet {
  /** Copied only if read, which routing seldom does. It is each packet's own property, so that a copy or a msg has it. */
  static readonly #DATA: PropertyDescriptor = {
    enumerable: true,
    get(this: ShownPacket): unknown {
      return (this.#data ??= copyOf(dataIn(this.#body)));
    },
  };

  readonly id: number;
  readonly source: number;
  readonly destination: api.Destination;
  readonly size: number;
  readonly hops: number;
  readonly sentAt: number;
  readonly parts: number;
  declare readonly data: unknown;
  readonly #body: object;
  #data: unknown;

  constructor({ id, source, destination, size, hops, createdAt, parts, body }: Packet) {
    this.id = id;
    this.source = source;
    this.destination = destination === ANY_SINK ? 'sink' : showNeighbour(destination);
    this.size = size;
    this.hops = hops;
    this.sentAt = createdAt;
    this.parts = parts?.count ?? 1;
    this.#body = body;
    Object.defineProperty(this, 'data', ShownPacket.#DATA);
  }
}

/** Except for a beacon, a script's own type is kept out of the frame's, where another MAC would expect its own fields. */
export class ScriptBody {
  constructor(
    readonly type: string,
    readonly data: unknown,
  ) {}
}

/** A bare frame's sender waits to hear how this very frame fared, so a script cannot take its packet. */
export function applicationPacketIn(frame: Frame): Packet | undefined {
  const packet = packetIn(frame);
  return packet && packet.id >= 0 && !packet.link ? packet : undefined;
}

export class ShownFrame implements api.Frame {
  readonly type: string;
  readonly from: number;
  readonly to: api.Neighbour;
  readonly size: number;
  readonly sequence: number;
  readonly wantsAck: boolean;
  readonly data: unknown;
  readonly #frame: Frame;

  constructor(frame: Frame) {
    const own = frame.body instanceof ScriptBody ? frame.body : undefined;
    this.type = own?.type ?? frame.type;
    this.from = frame.from;
    this.to = showNeighbour(frame.to);
    this.size = frame.size;
    this.sequence = frame.sequence;
    this.wantsAck = frame.wantsAck;
    this.data = copyOf(own?.data);
    this.#frame = frame;
  }

  static shows(shown: unknown, frame: Frame | undefined): boolean {
    return shown instanceof ShownFrame && shown.#frame === frame;
  }

  get packet(): api.Packet | undefined {
    const packet = applicationPacketIn(this.#frame);
    return packet && new ShownPacket(packet);
  }
}
