import type { DropReason } from '../../observe/drop-reasons';
import type { OutputSheet } from '../../observe/outputs';
import { routingFields } from '../core/headers';
import type { Arrival, NetworkInterface, Outcome, Route } from '../core/layers';
import type { Mote } from '../core/mote';
import { ANY_SINK, BROADCAST, type Packet } from '../core/packet';
import { toDbm } from '../core/decibels';
import { BaseRouter } from '../net/routing/base-router';
import type * as api from './api';
import { Instance, type Script } from './instance';
import { byteCount, copyOf, datagramOf, dropReason, neighbour, showNeighbour, showPacket } from './values';

const MAX_HOPS = 255;
const MAX_HELD = 10_000;

/** Marks what comes from a script's routing: the header of a data packet, or all of a control packet. */
class ScriptHeader {
  constructor(readonly data: unknown) {}
}

/** The router's own copy of a packet. Each use forks it, so no use of it by the script can upset the ledger. */
interface Held {
  readonly packet: Packet;
  isKept: boolean;
  isPassedOn: boolean;
  /** Why it is lost, if it ends without being passed on. */
  reason: DropReason;
}

export class ScriptRouter extends BaseRouter {
  routeToSink: Route | undefined;

  private readonly instance: Instance;
  private readonly held = new Map<api.Packet, Held>();
  /** Those that may end when the script returns. */
  private readonly touched: api.Packet[] = [];
  private readonly routing: api.Routing;

  constructor(script: Script, mote: Mote) {
    super(mote, script.context.owner, 0);
    this.instance = new Instance(script, mote, ['send', 'receive', 'control', 'failed']);
    this.instance.onReturn = () => this.settle();
    this.routing = this.createRouting();
  }

  override start(): void {
    this.instance.start(this.routing);
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.instance.stop(state);
    if (state !== 'dead') return;
    for (const { packet } of this.held.values()) this.mote.drop(packet, state);
    this.held.clear();
  }

  outputs(sheet: OutputSheet): void {
    this.instance.outputs(sheet);
  }

  override send(packet: Packet): void {
    if (packet.link) super.send(packet);
    else this.route(packet);
  }

  override receive({ packet, from, signal, headers }: Arrival): void {
    const header = routingFields(headers);
    const isOurs = header instanceof ScriptHeader;
    const data = isOurs ? copyOf(header.data) : undefined;
    const link: api.Link = { from, rssi: toDbm(signal), header: packet.id < 0 ? undefined : data };
    if (packet.id < 0) {
      if (isOurs) this.instance.fire('control', data, link);
    } else if (!isOurs && this.isForMe(packet)) this.delivered.next(packet);
    else this.offer('receive', packet, 'discarded', link);
  }

  override conclude({ hop, failure }: Outcome): void {
    const { packet, to } = hop;
    if (!failure) return;
    if (packet.id < 0 || packet.link) this.mote.drop(packet, failure);
    else this.offer('failed', packet, failure, { to: showNeighbour(to), reason: failure });
  }

  protected route(packet: Packet): void {
    this.offer('send', packet, 'discarded');
  }

  private isForMe(packet: Packet): boolean {
    return packet.destination === BROADCAST || this.mote.isDestinationOf(packet);
  }

  private offer(event: string, packet: Packet, reason: DropReason, detail?: object): void {
    if (!this.instance.handles(event)) return this.mote.drop(packet, reason);
    if (this.held.size >= MAX_HELD) return this.mote.drop(packet, 'queue-full');
    const shown = showPacket(packet);
    this.held.set(shown, { packet, isKept: false, isPassedOn: false, reason });
    this.touched.push(shown);
    this.instance.fire(event, shown, detail);
  }

  private settle(): void {
    for (const shown of this.touched.splice(0)) {
      const held = this.held.get(shown);
      if (!held || held.isKept) continue;
      this.held.delete(shown);
      if (held.isPassedOn) this.mote.release(held.packet);
      else this.mote.drop(held.packet, held.reason);
    }
  }

  /** Undefined if the mote cannot act. */
  private take(shown: api.Packet): Held | undefined {
    if (!this.instance.mayAct()) return undefined;
    const held = this.held.get(shown);
    if (!held) throw new Error('this mote does not hold that packet: to use one later, call routing.keep(packet)');
    this.touched.push(shown);
    return held;
  }

  private interfacesTo(to: number): NetworkInterface[] {
    const { interfaces, network } = this.mote;
    return to === BROADCAST ? interfaces : interfaces.filter((via) => via.reaches(network.get(to))).slice(0, 1);
  }

  private pass(held: Held, to: number, header: ScriptHeader, headerSize: number): void {
    const { packet } = held;
    const { ledger } = this.mote.network;
    const ways = packet.hops < MAX_HOPS ? this.interfacesTo(to) : [];
    held.isKept = false;
    held.isPassedOn ||= ways.length > 0;
    held.reason = packet.hops < MAX_HOPS ? 'no-route' : 'hop-limit';
    if (to === BROADCAST) ledger.noteLoss(packet, this.mote.address, 'no-route');
    ledger.fork(packet, ways.length + 1);
    for (const via of ways)
      this.transmit({ packet, to, via, headers: [{ size: headerSize, fields: header }] }, undefined);
  }

  private createRouting(): api.Routing {
    const { mote, instance } = this;
    const { network, address } = mote;
    return {
      on: instance.on,
      isForMe: ({ destination: to }) => to === address || to === 'broadcast' || (to === 'sink' && mote.isSink),
      forward: (shown, to, header: unknown, headerSize = 0) => {
        const held = this.take(shown);
        if (held)
          this.pass(
            held,
            neighbour(to, network),
            new ScriptHeader(copyOf(header)),
            byteCount('the header size', headerSize),
          );
      },
      deliver: (shown) => {
        const held = this.take(shown);
        if (!held) return;
        if (!this.isForMe(held.packet))
          throw new Error(`that packet is for ${shown.destination}: ask routing.isForMe(packet) first`);
        held.isPassedOn = true;
        // A broadcast may still be waiting to be forwarded.
        held.isKept &&= held.packet.destination === BROADCAST;
        network.ledger.fork(held.packet, 2);
        this.delivered.next(held.packet);
      },
      drop: (shown, given) => {
        const reason = dropReason(given);
        const held = this.take(shown);
        if (!held) return;
        this.held.delete(shown);
        // A repeat must not hide why the first copy was lost.
        if (reason === 'duplicate') mote.release(held.packet);
        else mote.drop(held.packet, reason);
      },
      keep: (shown) => {
        const held = this.take(shown);
        if (held) held.isKept = true;
      },
      sendControl: (given, data: unknown, size) => {
        if (!instance.mayAct()) return;
        const to = neighbour(given, network);
        const body = datagramOf(data, size);
        const packet = network.ledger.control(address, {
          kind: 'control',
          destination: to,
          size: body.bytes.length,
          body,
        });
        const header = new ScriptHeader(body.payload);
        for (const via of this.interfacesTo(to))
          this.transmit({ packet, to, via, headers: [{ size: 0, fields: header }] }, undefined);
      },
      showRoute: (nextHop) => {
        this.routeToSink =
          nextHop === undefined ? undefined : { destination: ANY_SINK, nextHop: network.get(nextHop).address };
      },
    };
  }
}
