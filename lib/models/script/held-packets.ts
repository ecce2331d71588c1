import type { DropReason } from '../../observe/drop-reasons';
import type { Packet } from '../core/packet';
import { refuse } from '../core/refuse';
import type * as api from './api';
import type { Instance } from './instance';
import { ShownPacket } from './shown';
import { byteCount, datagramOf, dropReason } from './values';

const MAX_HOPS = 255;
const MAX_HELD = 10_000;

/** A layer's own copy of a packet. Each use forks it, so no use of it by the script can upset the ledger. */
export interface Held {
  readonly packet: Packet;
  isKept: boolean;
  isPassedOn: boolean;
  /** Why it is lost, if it ends without being passed on. */
  reason: DropReason;
}

/** Fusing begins a new count of hops, so a loop shows only in the parts. */
export function isAtHopLimit({ hops, parts }: Packet): boolean {
  return hops + (parts?.mostHops ?? 0) >= MAX_HOPS;
}

/** The packets that a script has in hand on one mote. One that it does not keep ends when the script returns. */
export class HeldPackets {
  private readonly held = new Map<api.Packet, Held>();
  /** Those that may end when the script returns. */
  private readonly touched: api.Packet[] = [];

  constructor(
    private readonly instance: Instance,
    /** The script's name for its layer. */
    private readonly layer: string,
  ) {
    instance.onReturn = () => this.settle();
  }

  /** Gives a packet to the handler of an event. */
  offer(event: string, packet: Packet, reason: DropReason, detail?: object): void {
    const { instance } = this;
    if (!instance.handles(event)) return instance.mote.drop(packet, reason);
    if (this.held.size >= MAX_HELD) return instance.mote.drop(packet, 'queue-full');
    const shown = new ShownPacket(packet);
    this.held.set(shown, { packet, isKept: false, isPassedOn: false, reason });
    this.touched.push(shown);
    instance.fire(event, shown, detail);
  }

  /** For a packet that the script has asked for. It is kept. */
  add(packet: Packet): api.Packet {
    const shown = new ShownPacket(packet);
    this.held.set(shown, { packet, isKept: true, isPassedOn: false, reason: 'discarded' });
    if (this.held.size > MAX_HELD) throw new Error(`a mote can hold at most ${MAX_HELD} packets`);
    return shown;
  }

  /** Undefined if the mote cannot act. */
  use(shown: api.Packet): Held | undefined {
    if (!this.instance.mayAct()) return undefined;
    const held = this.find(shown);
    this.touched.push(shown);
    return held;
  }

  readonly keep = (shown: api.Packet): void => {
    const held = this.use(shown);
    if (held) held.isKept = true;
  };

  readonly drop = (shown: api.Packet, given?: DropReason): void => {
    const { mote } = this.instance;
    const reason = dropReason(given);
    const held = this.use(shown);
    if (!held) return;
    this.held.delete(shown);
    // A repeat must not hide why the first copy was lost.
    if (reason === 'duplicate') mote.release(held.packet);
    else mote.drop(held.packet, reason);
  };

  readonly fuse = (list: readonly api.Packet[], size: number, data?: unknown): api.Packet => {
    const { mote } = this.instance;
    if (!Array.isArray(list) || list.length === 0) refuse('the packets to fuse', 'a list of one or more', list);
    if (!this.instance.mayAct()) return list[0]!;
    const body = datagramOf(data, byteCount('the size', size));
    const packets = Array.from(list, (shown) => this.find(shown).packet);
    if (new Set(list).size < list.length) throw new Error('a packet is twice among those to fuse');
    const { destination } = list[0]!;
    if (destination === 'broadcast') throw new Error('a broadcast cannot be fused');
    const other = list.find((shown) => shown.destination !== destination);
    if (other) throw new Error(`packets for ${destination} and for ${other.destination} cannot be fused into one`);
    for (const shown of list) this.held.delete(shown);
    return this.add(mote.network.ledger.fuse(mote.address, packets, { size, body }));
  };

  /** They outlast the mote's sleep. */
  stop(state: 'asleep' | 'dead'): void {
    if (state !== 'dead') return;
    for (const { packet } of this.held.values()) this.instance.mote.drop(packet, state);
    this.held.clear();
  }

  private find(shown: api.Packet): Held {
    const held = this.held.get(shown);
    if (held) return held;
    if (!(shown instanceof ShownPacket)) refuse('the packet', 'one that this layer was given', shown);
    const advice = this.layer === 'mac' ? 'get one by mac.take' : `to use one later, call ${this.layer}.keep(packet)`;
    throw new Error(`this mote does not hold that packet: ${advice}`);
  }

  private settle(): void {
    const { touched } = this;
    if (touched.length === 0) return;
    const { mote } = this.instance;
    for (const shown of touched.splice(0)) {
      const held = this.held.get(shown);
      if (!held || held.isKept) continue;
      this.held.delete(shown);
      if (held.isPassedOn) mote.release(held.packet);
      else mote.drop(held.packet, held.reason);
    }
  }
}
