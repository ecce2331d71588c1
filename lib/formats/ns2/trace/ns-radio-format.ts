import type { Mote } from '../../../models/core/mote';
import type { Position } from '../../../models/core/position';
import type { TracedPacket, TravelEvent } from '../../../observe/trace';
import { ROUTING_PORT, type Write } from './fields';
import { arpFields, protocolFields, type Style } from './protocol-fields';
import { packedAddressOf, type RadioFormat, type RadioLine, type TracedRadio } from './radio-events';

/** The fewest hops between two nodes, as ns-2's `God` knows them. */
interface HopCounts {
  between(one: number, other: number): number;
}

/** Mobile IP broadcasts to this address. */
const ALL_LEVELS = 2 ** 31 - 1;
const NO_NEXT_HOP = -2;

const hex = (value: number): string => (value >>> 0).toString(16);
const metres = (...values: number[]): string => values.map((value) => value.toFixed(2)).join(', ');

/** The meter books idling and receiving together; the two draws and the time not spent sending tell them apart. */
function energyFields({ mote: { energy, diedAt, kernel }, radio: { spec } }: TracedRadio): string {
  if (!energy.hasBattery) return '';
  const [sending, listening] = [energy.consumedIn('transmit'), energy.consumedIn('receive')];
  const seconds = (diedAt ?? kernel.now) - (sending && sending / spec.txDraw);
  const idleSeconds = (spec.rxDraw * seconds - listening) / (spec.rxDraw - spec.idleDraw);
  const idle = Number.isFinite(idleSeconds) ? Math.max(0, Math.min(listening, spec.idleDraw * idleSeconds)) : 0;
  const [ei, es, et, er] = [idle, energy.consumedIn('sleep'), sending, listening - idle].map((joules) =>
    joules.toFixed(3),
  );
  return `[energy ${energy.remaining.toFixed(6)} ei ${ei} es ${es} et ${et} er ${er}] `;
}

/** Both of ns-2's formats have the same lines for movement and energy. */
abstract class NsRadioFormat implements RadioFormat {
  constructor(
    protected readonly write: Write,
    private readonly hopCounts?: HopCounts,
  ) {}

  abstract packet(line: RadioLine): void;

  travel({ time, from, target, speed }: TravelEvent, { network, address }: Mote): void {
    const way = `(${metres(from.x, from.y, from.z)}), (${metres(target.x, target.y)}), ${metres(speed)}`;
    this.write(`M ${time.toFixed(5)} ${packedAddressOf(network, address)} ${way}\n`);
  }

  energy({ kernel, network, address, energy }: Mote): void {
    this.write(
      `N -t ${kernel.now.toFixed(6)} -n ${packedAddressOf(network, address)} -e ${energy.remaining.toFixed(6)}\n`,
    );
  }

  /** The source and the destination, each with its port. */
  protected ends(
    { network }: Mote,
    { source, destination, connection, kind, id }: TracedPacket,
    mark: string,
  ): string[] {
    const isAdvert = destination < 0 && id < 0 && kind === 'udp';
    return [
      `${packedAddressOf(network, source)}${mark}${connection?.sourcePort ?? ROUTING_PORT}`,
      `${isAdvert ? ALL_LEVELS : packedAddressOf(network, destination)}${mark}${connection?.destinationPort ?? ROUTING_PORT}`,
    ];
  }

  protected tail(packet: TracedPacket, hops: number, style: Style): string {
    return protocolFields(packet, hops, this.hopCounts?.between(packet.source, packet.destination) ?? 0, style);
  }
}

export class OldRadioFormat extends NsRadioFormat {
  packet(line: RadioLine): void {
    const { event, at, layer, reason, kind, size, mac, packet } = line;
    const { kernel, address } = at.mote;
    const head = `${event} ${kernel.now.toFixed(9)} _${address}_ ${layer} ${reason.padStart(4)} ${packet?.serial ?? 0} ${kind} ${size}`;
    const link = `[${hex(mac.micros)} ${hex(mac.to)} ${hex(mac.from)} ${mac.etherType}]`;
    this.write(
      `${head} ${link} ${energyFields(at)}${packet ? (arpFields(line, 'old') ?? this.ip(line, packet)) : ''}\n`,
    );
  }

  private ip({ at: { mote }, ttl, hops, nextHop = 0 }: RadioLine, packet: TracedPacket): string {
    const [source, destination] = this.ends(mote, packet, ':');
    const next = nextHop > 0 ? packedAddressOf(mote.network, nextHop) : 0;
    return `------- [${source} ${destination} ${ttl} ${next}] ${this.tail(packet, hops, 'old')}`;
  }
}

const placeFields = ({ x, y, z }: Position): string => `-Nx ${x.toFixed(2)} -Ny ${y.toFixed(2)} -Nz ${z.toFixed(2)}`;

/** The format that `use-newtrace` selects. */
export class NewRadioFormat extends NsRadioFormat {
  packet(line: RadioLine): void {
    const { event, at, layer, reason, kind, mac, packet, nextHop = NO_NEXT_HOP } = line;
    const { kernel, address, network, position, energy } = at.mote;
    const next = nextHop < 0 && kind === 'AODV' ? NO_NEXT_HOP : packedAddressOf(network, nextHop);
    const joules = energy.hasBattery ? energy.remaining : -1;
    const head = `${event === 'D' ? 'd' : event} -t ${kernel.now.toFixed(9)} -Hs ${address} -Hd ${next}`;
    const node = `-Ni ${address} ${placeFields(position)} -Ne ${joules.toFixed(6)} -Nl ${layer} -Nw ${reason}`;
    const link = `-Ma ${hex(mac.micros)} -Md ${hex(mac.to)} -Ms ${hex(mac.from)} -Mt ${mac.etherType}`;
    this.write(`${head} ${node} ${link} ${packet ? (arpFields(line, 'new') ?? this.ip(line, packet)) : ''}\n`);
  }

  private ip({ at, kind, size, ttl, hops }: RadioLine, packet: TracedPacket): string {
    const [source, destination] = this.ends(at.mote, packet, '.');
    const flow = packet.connection?.flowId ?? 0;
    return `-Is ${source} -Id ${destination} -It ${kind} -Il ${size} -If ${flow} -Ii ${packet.serial} -Iv ${ttl} ${this.tail(packet, hops, 'new')}`;
  }
}
