import type { ElementContext } from '../../../scenario/element';
import { linkAddressOf } from '../../link/mac/addresses';
import { packetBytes } from '../capture/frame-bytes';
import type { Mac } from '../../link/mac/mac';
import type { Mote } from '../../core/mote';
import { BROADCAST, type Packet } from '../../core/packet';
import type { Reception } from '../../core/transmission';
import { BROADCAST_ADDRESS, type Delivery } from './dialect';

interface LastHop {
  readonly reception: Reception;
  readonly mac: Mac;
}

function deliveryOf(packet: Packet, mote: Mote, usual: Mac, lastHop: LastHop | undefined): Delivery {
  const { pan, addressing } = (lastHop?.mac ?? usual).group.panConfig;
  const extended = addressing === 'extended';
  // After several hops the frame's own addresses are those of the last forwarder.
  const onAir = packet.hops === 1 ? lastHop?.reception.frame.addresses : undefined;
  const own = packet.destination === BROADCAST ? BROADCAST_ADDRESS : linkAddressOf(mote, extended);
  const sender = mote.network.find(packet.source);
  return {
    packet,
    bytes: packetBytes(packet),
    source: onAir?.source ?? (sender ? linkAddressOf(sender, extended) : BROADCAST_ADDRESS),
    destination: onAir?.destination ?? own,
    pan: onAir?.destinationPan ?? pan,
    rssi: lastHop ? Math.round(lastHop.reception.rssi) : 0,
    quality: lastHop?.mac.linkQuality(lastHop.reception.power) ?? 1,
  };
}

/** Gives each packet that ends at the mote, with what its radio knows of the frame that brought it. */
export function watchDeliveries(
  mote: Mote,
  macs: readonly Mac[],
  context: ElementContext,
  deliver: (delivery: Delivery) => void,
): void {
  const packets: Packet[] = [];
  const lastHops = new Map<number, LastHop>();
  // The stack hears of a frame before this does, so the two are matched later in the instant.
  const timer = context.timer(() => {
    for (const packet of packets.splice(0)) deliver(deliveryOf(packet, mote, macs[0]!, lastHops.get(packet.id)));
    lastHops.clear();
  });
  mote.addApplication({
    owner: context.owner,
    receive(packet) {
      if (packets.push(packet) === 1) timer.start(0);
    },
  });
  for (const mac of macs) {
    context.connect(mac.receptions, (reception) => {
      const { hop } = reception.frame;
      if (hop && packets.length > 0) lastHops.set(hop.packet.id, { reception, mac });
    });
  }
}
