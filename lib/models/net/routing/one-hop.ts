import type { Owner } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Arrival } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { ANY_SINK, type Packet } from '../../core/packet';
import type { RoutingProtocol } from './base-router';
import { DirectRouter } from './direct';
import { headerParams, sizeCheck, type SizeCheck } from './header-params';

const params = {
  ...headerParams('10 B'),
  findsSink: param.flag({
    label: 'Find the sink',
    help: "Off, a packet for the sink is broadcast and nobody takes it, as under Castalia's BypassRouting.",
    default: true,
    advanced: true,
  }),
};

export class OneHopRouter extends DirectRouter {
  constructor(
    mote: Mote,
    owner: Owner,
    readonly config: Values<typeof params>,
    private readonly fits: SizeCheck,
  ) {
    super(mote, owner, config.overhead);
  }

  override send(packet: Packet): void {
    if (!this.fits(packet)) this.mote.drop(packet, 'too-large');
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
  create(config, { owner, warn }): RoutingProtocol {
    const fits = sizeCheck(config, warn);
    return { createRouter: (mote) => new OneHopRouter(mote, owner, config, fits) };
  },
});
