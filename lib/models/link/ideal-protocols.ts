import { createVariant, type Element, type ElementContext, type Variant } from '../../scenario/element';
import type { RawValues } from '../../scenario/params';
import { changedParams } from '../../scenario/setting-findings';
import { typeOf } from '../../scenario/validate';
import { InterfaceTemplate } from '../core/layers';
import type { IdealRadio } from '../core/radio';
import { ideal } from './ideal/ideal';
import type { IdealProtocol } from './ideal/ideal-medium';
import { directRounds } from './rounds/direct';
import { heedRounds } from './rounds/heed';
import { leachRounds } from './rounds/leach';
import { pegasisRounds } from './rounds/pegasis';
import { sepRounds } from './rounds/sep';

/** The protocols of `wsn-mac` that have no radio on a channel, only its energy. */
export const idealProtocols = [
  ideal,
  leachRounds,
  sepRounds,
  heedRounds,
  pegasisRounds,
  directRounds,
] as const satisfies Variant<IdealProtocol>[];

export const isIdeal = (protocol: string): boolean => idealProtocols.some(({ name }) => name === protocol);

/** A channel may stay wired for the sake of other protocols, but what was set on it must not seem to count. */
function warnOfChannel(context: ElementContext): void {
  const [channel] = context.takers(0, 'frames');
  if (!channel) return;
  const changed = changedParams(typeOf(context.simulation.catalogue, channel), channel.params).filter(
    (name) => name !== 'model',
  );
  if (changed.length > 0)
    context.warn(
      `its protocol loses nothing and uses no channel, so the channel's settings (${changed.join(', ')}) are ignored; remove the channel, or choose another protocol`,
      'ignored-setting',
    );
}

export function idealElement(
  values: RawValues & { readonly protocol: string },
  radio: IdealRadio,
  context: ElementContext,
): Element<{}> {
  const medium = createVariant<IdealProtocol>(idealProtocols, values.protocol, values, context)(radio);
  return {
    offers: [new InterfaceTemplate((mote) => medium.attach(mote))],
    start: () => warnOfChannel(context),
    shapes: (request) => medium.shapes(request),
    status: () => (medium.links.length > 0 ? medium.status() : { level: 'idle', text: 'no motes are wired to it' }),
  };
}
