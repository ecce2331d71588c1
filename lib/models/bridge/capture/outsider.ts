import { BROADCAST_PAN } from '../../../codecs/ieee802154';
import type { ElementContext } from '../../../scenario/element';
import { Mote } from '../../core/mote';
import { Network } from '../../core/network';
import { NOBODY } from '../../core/packet';
import { distance, type Position } from '../../core/position';
import type { Transmission } from '../../phy/frame';
import { Medium } from '../../phy/medium';
import { Radio } from '../../phy/radio';
import { radioSpec } from '../../phy/radio-element';
import { BEST_LINK_QUALITY, type Ear } from './tap';

/** No frame is ever addressed to it. */
const OUTSIDER = NOBODY + 1;
const NO_POWER = {
  startDelay: 0,
  startSpread: 0,
  clockDrift: 0,
  baselinePower: 0,
  sleepPower: 0,
  sensingPower: 0,
  processingPower: 0,
  instructionsPerSecond: 1,
};

export interface Site extends Position {
  readonly channel: number;
  readonly radio: string;
}

/** A radio under a medium's laws that is in neither the medium nor the network, so no route or account knows it. */
export async function outsiderRadio(
  medium: Medium,
  { x, y, z, channel, radio }: Site,
  context: ElementContext,
): Promise<Radio> {
  const { owner, simulation, spec } = context;
  const kind = { ...NO_POWER, owner, name: spec.name, role: 'router' } as const;
  const mote = new Mote(simulation.shared(Network), kind, { address: OUTSIDER }, { x, y, z });
  const tuned = { ...(await radioSpec(context, radio)), channel, pan: BROADCAST_PAN, addressing: 'short' as const };
  return new Radio(mote, tuned, new Medium(medium.model, context), owner);
}

/** Hears what this radio would: path loss, collisions and bit errors all apply. */
export function earOf(radio: Radio, context: ElementContext): Ear {
  const { receiver, mote, spec, medium } = radio;
  const signals = new Map<Transmission, number>();
  let received = false;
  radio.promiscuous = true;
  radio.listen();
  context.connect(radio.received, () => (received = true));
  return {
    begin(transmission) {
      const { sender } = transmission;
      if (sender.spec.channel !== spec.channel) return false;
      const signal = medium.model.signal(sender, radio, distance(sender.mote.position, mote.position));
      if (signal === 0) return false;
      signals.set(transmission, signal);
      receiver.signalBegins(transmission, [signal], 0);
      return true;
    },
    end(transmission) {
      const signal = signals.get(transmission)!;
      signals.delete(transmission);
      received = false;
      receiver.signalEnds(transmission, [signal], 0);
      return received ? Math.round(BEST_LINK_QUALITY * receiver.quality(signal)) : undefined;
    },
  };
}
