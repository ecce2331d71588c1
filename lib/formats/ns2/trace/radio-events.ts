import { Mac } from '../../../models/link/mac/mac';
import type { Mote } from '../../../models/core/mote';
import type { Network } from '../../../models/core/network';
import { BROADCAST } from '../../../models/core/packet';
import { IEEE_80211 } from '../../../models/link/wifi/dcf';
import { isIpHeader, DEFAULT_TTL } from '../../../models/net/routing/ad-hoc/ip-packet';
import { HalfDuplexRadio } from '../../../models/phy/radio/radio';
import type { MacEvent, PacketEvent, RoutingEvent, TracedPacket, TravelEvent } from '../../../observe/trace';
import { packAddress, PREAMBLE_BYTES } from './fields';

/** Drops above the MAC are traced whatever these say. */
export type TraceLayers = Readonly<Record<'AGT' | 'RTR' | 'MAC', boolean>>;

/** A mote with a radio, as traces know it. */
export interface TracedRadio {
  readonly mote: Mote;
  readonly radio: HalfDuplexRadio;
  /** ns-2 counts its MACs, so wired nodes make this differ from the node's id. */
  readonly macAddress: number;
  readonly layers: TraceLayers;
}

export interface MacHeader {
  readonly micros: number;
  readonly to: number;
  readonly from: number;
  readonly etherType: '0' | '800' | '806';
}

/** One wireless line, in any format. */
export interface RadioLine {
  readonly event: 's' | 'r' | 'f' | 'D';
  readonly at: TracedRadio;
  readonly layer: 'AGT' | 'RTR' | 'MAC' | 'IFQ';
  readonly reason: string;
  readonly kind: string;
  readonly size: number;
  readonly mac: MacHeader;
  /** Undefined in an RTS, a CTS or an ACK. */
  readonly packet: TracedPacket | undefined;
  readonly ttl: number;
  readonly hops: number;
  readonly nextHop: number | undefined;
}

export interface RadioFormat {
  packet(line: RadioLine): void;
  travel(event: TravelEvent, mote: Mote): void;
  energy(mote: Mote): void;
}

const NO_HEADER: MacHeader = { micros: 0, to: 0, from: 0, etherType: '0' };
/** What a data frame of 802.11 reserves for its ACK, at the usual basic rate. */
const ACK_MICROS = 314;
const MAC_REASONS: Readonly<Record<NonNullable<MacEvent['cause']>, string>> = {
  collision: 'COL',
  duplicate: 'DUP',
  retries: 'RET',
  busy: 'BSY',
  state: 'STA',
  'queue-full': '---',
  unresolved: 'ARP',
};

/** The number that wireless lines show for a mote. */
export function packedAddressOf(network: Network, address: number): number {
  const dotted = network.find(address)?.hierarchicalAddress;
  return dotted === undefined ? address : packAddress(dotted);
}

/** Applications send these, and so does Mobile IP. */
const isFromAgent = ({ id, kind }: TracedPacket): boolean => id >= 0 || kind === 'udp';

interface AgentLine {
  readonly at: TracedRadio;
  readonly packet: TracedPacket;
  readonly fields: Partial<RadioLine>;
}

/** Turns the events of routing and the MACs into ns-2's lines. */
class RadioWatcher {
  /** A packet keeps the MAC header that it came with. A reply that is passed on is a new packet, and takes the last. */
  private readonly cameWith = new WeakMap<TracedPacket, MacHeader>();
  private lastHeard = NO_HEADER;
  /** The lines of packets that have come to their last mote, and that its routing has yet to hand over. */
  private readonly forAgent = new WeakMap<TracedPacket, AgentLine>();
  private lastForAgent: AgentLine | undefined;

  constructor(
    private readonly radios: ReadonlyMap<number, TracedRadio>,
    private readonly formats: readonly RadioFormat[],
  ) {}

  routing(event: RoutingEvent): void {
    const { type, packet, headerSize, nextHop } = event;
    const at = this.radios.get(event.mote);
    if (!at) return;
    if (type === 'receive') return this.arrival(at, event);
    if (type === 'send' && packet.id < 0 && isFromAgent(packet)) this.above(at, 's', 'AGT', packet, {});
    if (type !== 'drop' && !at.layers.RTR) return;
    const mac = this.cameWith.get(packet) ?? (type === 'forward' ? this.lastHeard : NO_HEADER);
    const hop = { size: packet.size + headerSize, ttl: event.ttl ?? DEFAULT_TTL, nextHop, mac };
    // ns-2 takes a packet for the node's own by comparing its address with the node's id.
    const isOwn = type === 'send' && packedAddressOf(at.mote.network, event.mote) === event.mote;
    if (type !== 'drop') return this.above(at, isOwn ? 's' : 'f', 'RTR', packet, hop);
    const reason = event.reason ?? '---';
    const way =
      nextHop === undefined
        ? { nextHop: packet.hops > 0 ? event.mote : undefined }
        : { mac: this.dataHeader(at, event.mote, nextHop) };
    this.above(at, 'D', 'RTR', packet, { ...hop, ...way, reason });
  }

  mac({ type, mote, frame, from, to, size, duration, packet, header, headerSize, cause }: MacEvent): void {
    const at = this.radios.get(mote);
    const layer = cause === 'queue-full' || cause === 'unresolved' ? 'IFQ' : 'MAC';
    if (!at || (layer === 'MAC' && !at.layers.MAC)) return;
    // ns-2 does not trace a CTS that a busy medium keeps from being sent.
    if (type === 'drop' && frame === 'cts' && from === mote) return;
    const carried = frame === 'data' ? packet : undefined;
    const isWifi = at.radio.mode.standard === IEEE_80211;
    const isBare = carried && (type === 'receive' || layer === 'IFQ' || cause === 'retries');
    const isArp = carried?.kind === 'ARP';
    this.emit({
      event: type === 'send' ? 's' : type === 'receive' ? 'r' : 'D',
      at,
      layer,
      reason: cause ? MAC_REASONS[cause] : '---',
      kind: carried?.kind ?? frame.toUpperCase(),
      size: isBare ? carried.size + headerSize : size + (isWifi ? PREAMBLE_BYTES : 0),
      mac: {
        micros: layer === 'IFQ' && carried?.hops === 0 ? 0 : Math.round(duration * 1e6),
        to: this.macAddressOf(to),
        from: isWifi && (frame === 'cts' || frame === 'ack') ? 0 : this.macAddressOf(from),
        etherType: isArp ? '806' : carried ? '800' : '0',
      },
      packet: carried,
      ttl: isIpHeader(header) ? header.ttl : DEFAULT_TTL,
      hops: (carried?.hops ?? 0) + (mote === from ? 0 : 1),
      nextHop: carried && !isArp ? to : undefined,
    });
  }

  /** As in ns-2, an `r AGT` line means that the agent got the packet. Here no agent gets a second copy, so that has none. */
  delivery({ type, mote, packet }: PacketEvent): void {
    if (type !== 'delivered') return;
    // Routing may hand over a new object, as when it takes a header off.
    const line = this.forAgent.get(packet) ?? this.lastForAgent;
    if (line?.packet.id === packet.id && line.at.mote.address === mote)
      this.above(line.at, 'r', 'AGT', line.packet, line.fields);
  }

  private arrival(at: TracedRadio, { packet, from, header, headerSize, ttl = DEFAULT_TTL }: RoutingEvent): void {
    const { address, isSink } = at.mote;
    if (from === undefined) {
      this.above(at, 's', 'AGT', packet, {});
      return this.above(at, 'r', 'RTR', packet, {});
    }
    const { destination } = packet;
    const ip = isIpHeader(header) ? header : undefined;
    const to = destination === BROADCAST || ip?.destination === BROADCAST ? BROADCAST : address;
    const mac = this.radios.has(from) ? this.dataHeader(at, from, to) : NO_HEADER;
    this.cameWith.set(packet, (this.lastHeard = mac));
    const hop = { size: packet.size + headerSize, ttl, nextHop: to, mac };
    const endsHere =
      isFromAgent(packet) && (destination === address || destination === BROADCAST || (destination < 0 && isSink));
    // Only DSR sees the packets that end here, and it takes its header off.
    if (!endsHere || ip?.path) this.above(at, 'r', 'RTR', packet, hop);
    if (!endsHere) return;
    const fields = ip?.path ? { ...hop, size: packet.size } : hop;
    if (packet.id < 0) this.above(at, 'r', 'AGT', packet, fields);
    else this.forAgent.set(packet, (this.lastForAgent = { at, packet, fields }));
  }

  private above(
    at: TracedRadio,
    event: RadioLine['event'],
    layer: 'AGT' | 'RTR',
    packet: TracedPacket,
    { reason = '---', size = packet.size, mac = NO_HEADER, ttl = DEFAULT_TTL, nextHop }: Partial<RadioLine>,
  ): void {
    if (event === 'D' || at.layers[layer])
      this.emit({ event, at, layer, reason, kind: packet.kind, size, mac, packet, ttl, hops: packet.hops, nextHop });
  }

  private dataHeader({ radio }: TracedRadio, from: number, to: number): MacHeader {
    const micros = radio.mode.standard === IEEE_80211 && to !== BROADCAST ? ACK_MICROS : 0;
    return { micros, to: this.macAddressOf(to), from: this.macAddressOf(from), etherType: '800' };
  }

  private macAddressOf(address: number): number {
    return this.radios.get(address)?.macAddress ?? BROADCAST;
  }

  private emit(line: RadioLine): void {
    for (const format of this.formats) format.packet(line);
  }
}

export function radioOf({ interfaces }: Mote): HalfDuplexRadio | undefined {
  const radio = interfaces.find((via) => via instanceof Mac)?.radio;
  return radio instanceof HalfDuplexRadio ? radio : undefined;
}

/** Writes the wireless lines of a run. False if no mote has a radio. */
export function watchRadios(
  network: Network,
  formats: readonly RadioFormat[],
  layersOf: (mote: Mote) => TraceLayers,
): boolean {
  const motes = network.motes.filter(radioOf).toSorted((a, b) => a.address - b.address);
  if (motes.length === 0) return false;
  const isAllRadio = motes.length === network.motes.length;
  const radios = motes.map((mote, index) => {
    return { mote, radio: radioOf(mote)!, macAddress: isAllRadio ? mote.address : index, layers: layersOf(mote) };
  });
  const watcher = new RadioWatcher(new Map(radios.map((each) => [each.mote.address, each])), formats);
  const { trace } = network;
  trace.routing.listen((event) => watcher.routing(event));
  trace.packets.listen((event) => watcher.delivery(event));
  trace.macs.listen((event) => watcher.mac(event));
  trace.travels.listen((event) => formats.forEach((format) => format.travel(event, network.get(event.mote))));

  function noteEnergy(mote: Mote): void {
    if (mote.energy.hasBattery) for (const format of formats) format.energy(mote);
  }
  trace.motes.listen(({ mote, state }) => {
    if (state === 'dead') noteEnergy(network.get(mote));
  });
  for (const medium of new Set(radios.filter(({ mote }) => mote.energy.hasBattery).map(({ radio }) => radio.medium))) {
    medium.began.listen(({ signals }) => {
      for (const { listener } of signals) if (radioOf(listener.mote)?.state === 'rx') noteEnergy(listener.mote);
    });
  }
  return true;
}
