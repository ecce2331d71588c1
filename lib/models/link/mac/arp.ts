import { NO_HEADERS } from '../../core/headers';
import type { Hop, NetworkInterface } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { BROADCAST } from '../../core/packet';

const ARP_BYTES = 28;
const MAX_REQUESTS = 3;

export class ArpMessage {
  constructor(
    readonly operation: 'request' | 'reply',
    readonly target: number,
  ) {}
}

export interface ArpPorts {
  enqueue(hop: Hop): void;
  /** A newer packet has taken this one's place. */
  displace(hop: Hop): void;
  /** The neighbour does not answer. */
  fail(hop: Hop): void;
}

/** ARP as in ns-2. It has no timer: each packet for an unknown neighbour asks again. Entries never expire. */
export class Arp {
  private readonly known = new Set<number>();
  private readonly asked = new Map<number, { readonly held: Hop; readonly requests: number }>();

  constructor(
    private readonly mote: Mote,
    private readonly via: NetworkInterface,
    private readonly ports: ArpPorts,
  ) {}

  get isWaiting(): boolean {
    return this.asked.size > 0;
  }

  send(hop: Hop): void {
    const { to } = hop;
    if (to === BROADCAST || hop.packet.link || this.known.has(to)) return this.ports.enqueue(hop);
    const earlier = this.asked.get(to);
    if (earlier?.requests === MAX_REQUESTS) {
      this.asked.delete(to);
      this.ports.fail(earlier.held);
      return this.ports.fail(hop);
    }
    this.asked.set(to, { held: hop, requests: (earlier?.requests ?? 0) + 1 });
    if (earlier) this.ports.displace(earlier.held);
    this.tell(BROADCAST, new ArpMessage('request', to));
  }

  receive({ operation, target }: ArpMessage, from: number): void {
    this.known.add(from);
    const waiting = this.asked.get(from);
    if (waiting) {
      this.asked.delete(from);
      this.ports.enqueue(waiting.held);
    }
    if (operation === 'request' && target === this.mote.address) this.tell(from, new ArpMessage('reply', from));
  }

  /** Gives up all that is held and known. */
  drain(): Hop[] {
    const hops = Array.from(this.asked.values(), ({ held }) => held);
    this.asked.clear();
    this.known.clear();
    return hops;
  }

  private tell(to: number, body: ArpMessage): void {
    const { mote, via } = this;
    const packet = mote.network.ledger.control(mote.address, { kind: 'ARP', destination: to, size: ARP_BYTES, body });
    this.ports.enqueue({ packet, to, via, headers: NO_HEADERS });
  }
}
