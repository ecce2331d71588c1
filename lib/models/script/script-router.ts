import { connect } from '../../kernel/ports';
import type { OutputSheet } from '../../observe/outputs';
import { routingFields, type Headers } from '../core/headers';
import type { Arrival, FrameOptions, NetworkInterface, Outcome, Route } from '../core/layers';
import type { Mote } from '../core/mote';
import { ANY_SINK, BROADCAST, type Packet } from '../core/packet';
import { toDbm } from '../core/decibels';
import { BaseRouter } from '../net/routing/base-router';
import type * as api from './api';
import { copyOf } from './copy';
import { HeldPackets, isAtHopLimit, type Held } from './held-packets';
import { Instance, type Script } from './instance';
import { FRAME_OPTIONS, frameOptions } from './script-radio';
import { ShownPacket, showNeighbour } from './shown';
import { byteCount, datagramOf, moteAt, neighbour, optionsIn } from './values';

/** Marks what comes from a script's routing: the header of a data packet, or all of a control packet. */
class ScriptHeader {
  constructor(readonly data: unknown) {}
}

function headerIn(headers: Headers): ScriptHeader | undefined {
  const fields = routingFields(headers);
  return fields instanceof ScriptHeader ? fields : undefined;
}

function linkOf({ from, signal, via }: Arrival, header: ScriptHeader | undefined): api.Link {
  return { from, rssi: toDbm(signal), quality: via.linkQuality(signal), header: copyOf(header?.data) };
}

export class ScriptRouter extends BaseRouter {
  routeToSink: Route | undefined;

  private readonly instance: Instance;
  private readonly packets: HeldPackets;
  private readonly routing: api.Routing;

  constructor(script: Script, mote: Mote) {
    super(mote, script.context.owner, 0);
    this.instance = new Instance(script, mote, ['send', 'receive', 'control', 'failed', 'feedback', 'overhear']);
    this.packets = new HeldPackets(this.instance, 'routing');
    this.routing = this.createRouting();
  }

  override start(): void {
    this.instance.start(this.routing);
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.instance.stop(state);
    this.packets.stop(state);
  }

  outputs(sheet: OutputSheet): void {
    this.instance.outputs(sheet);
  }

  override send(packet: Packet): void {
    if (packet.link) super.send(packet);
    else this.route(packet);
  }

  override receive(arrival: Arrival): void {
    const { packet } = arrival;
    const header = headerIn(arrival.headers);
    if (packet.id < 0) {
      if (header) this.instance.fire('control', copyOf(header.data), linkOf(arrival, undefined));
    } else if (!header && this.isForMe(packet)) this.delivered.next(packet);
    else this.packets.offer('receive', packet, 'discarded', linkOf(arrival, header));
  }

  override conclude({ hop, failure }: Outcome): void {
    const { packet, to } = hop;
    if (to !== BROADCAST) this.instance.fire('feedback', to, !failure);
    if (!failure) return;
    if (packet.id < 0 || packet.link) this.mote.drop(packet, failure);
    else this.packets.offer('failed', packet, failure, { to: showNeighbour(to), reason: failure });
  }

  protected route(packet: Packet): void {
    this.packets.offer('send', packet, 'discarded');
  }

  private isForMe(packet: Packet): boolean {
    return packet.destination === BROADCAST || this.mote.isDestinationOf(packet);
  }

  private interfacesTo(to: number): NetworkInterface[] {
    const { interfaces, network } = this.mote;
    return to === BROADCAST ? interfaces : interfaces.filter((via) => via.reaches(network.get(to))).slice(0, 1);
  }

  private pass(held: Held, to: number, headers: Headers, options: FrameOptions | undefined): void {
    const { packet } = held;
    const { ledger } = this.mote.network;
    const isSpent = isAtHopLimit(packet);
    const ways = isSpent ? [] : this.interfacesTo(to);
    held.isKept = false;
    held.isPassedOn ||= ways.length > 0;
    held.reason = isSpent ? 'hop-limit' : 'no-route';
    if (to === BROADCAST) ledger.noteLoss(packet, this.mote.address, 'no-route');
    ledger.fork(packet, ways.length + 1);
    for (const via of ways) this.transmit({ packet, to, via, headers, options }, undefined);
  }

  private optionsOf(given: api.TransmitOptions | undefined): FrameOptions | undefined {
    return given === undefined ? undefined : frameOptions(optionsIn(given, FRAME_OPTIONS), this.instance);
  }

  private overhear(arrival: Arrival): void {
    const { packet, headers } = arrival;
    if (packet.id >= 0) this.instance.fire('overhear', new ShownPacket(packet), linkOf(arrival, headerIn(headers)));
  }

  private takeBack(address: number): api.Packet[] {
    const hops = this.mote.interfaces.flatMap((via) => via.takeBack?.(address) ?? []);
    return hops.flatMap(({ packet }) => {
      if (packet.id >= 0 && !packet.link) return this.packets.add(packet);
      this.mote.drop(packet, 'no-route');
      return [];
    });
  }

  private createRouting(): api.Routing {
    const { mote, instance, packets } = this;
    const { network, address } = mote;
    return {
      on: (event, handler) => {
        instance.on(event, handler);
        if (event !== 'overhear') return;
        for (const via of mote.interfaces)
          connect(mote.kernel, via.overheard, this.owner, (each) => this.overhear(each));
      },
      isForMe: ({ destination: to }) => to === address || to === 'broadcast' || (to === 'sink' && mote.isSink),
      forward: (shown, to, header: unknown, headerSize = 0, options) => {
        const held = packets.use(shown);
        if (!held) return;
        const headers = [{ size: byteCount('the header size', headerSize), fields: new ScriptHeader(copyOf(header)) }];
        this.pass(held, neighbour(to, network), headers, this.optionsOf(options));
      },
      deliver: (shown) => {
        const held = packets.use(shown);
        if (!held) return;
        if (!this.isForMe(held.packet))
          throw new Error(`that packet is for ${shown.destination}: ask routing.isForMe(packet) first`);
        held.isPassedOn = true;
        // A broadcast may still be waiting to be forwarded.
        held.isKept &&= held.packet.destination === BROADCAST;
        network.ledger.fork(held.packet, 2);
        this.delivered.next(held.packet);
      },
      drop: packets.drop,
      keep: packets.keep,
      fuse: packets.fuse,
      takeBack: (to) => (instance.mayAct() ? this.takeBack(moteAt('the neighbour', to, network).address) : []),
      sendControl: (given, data: unknown, size, givenOptions) => {
        if (!instance.mayAct()) return;
        const to = neighbour(given, network);
        const body = datagramOf(data, size);
        const options = this.optionsOf(givenOptions);
        const packet = network.ledger.control(address, {
          kind: 'control',
          destination: to,
          size: body.bytes.length,
          body,
        });
        const header = new ScriptHeader(body.payload);
        for (const via of this.interfacesTo(to))
          this.transmit({ packet, to, via, headers: [{ size: 0, fields: header }], options }, undefined);
      },
      showRoute: (nextHop) => {
        this.routeToSink =
          nextHop === undefined ? undefined : { destination: ANY_SINK, nextHop: network.get(nextHop).address };
      },
    };
  }
}
