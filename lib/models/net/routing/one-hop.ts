import type { Owner } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Arrival } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { ANY_SINK, type Packet } from '../../core/packet';
import type { RoutingProtocol } from './base-router';
import { DirectRouter } from './direct';
import { headerParams, isTooLarge } from './header-params';

const params = {
  ...headerParams('10 B'),
  findsSink: param.flag({
    label: 'Find the sink',
    help: "Off, a packet for the sink is broadcast and nobody takes it, as under Castalia's BypassRouting.",
    default: true,
    advanced: true,
  }),
};

class OneHopRouter extends DirectRouter {
  constructor(
    mote: Mote,
    owner: Owner,
    private readonly config: Values<typeof params>,
  ) {
    super(mote, owner, config.overhead);
  }

  override send(packet: Packet): void {
    if (isTooLarge(packet, this.config)) this.mote.drop(packet, 'too-large');
    else if (packet.destination === ANY_SINK && !this.config.findsSink) this.broadcast(packet);
    else super.send(packet);
  }

  override receive(arrival: Arrival): void {
    if (arrival.packet.destination === ANY_SINK && !this.config.findsSink) this.mote.drop(arrival.packet, 'no-route');
    else super.receive(arrival);
  }
}

export const oneHopRouting = defineVariant({
  name: 'one-hop',
  label: 'One hop',
  help: 'Adds a header and sends straight to the destination. Nothing is forwarded.',
  params,
  create: (config, { owner }): RoutingProtocol => ({ createRouter: (mote) => new OneHopRouter(mote, owner, config) }),
});
