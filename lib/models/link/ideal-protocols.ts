import { createVariant, type Element, type ElementContext, type Variant } from '../../scenario/element';
import type { RawValues } from '../../scenario/params';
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

export function idealElement(
  values: RawValues & { readonly protocol: string },
  radio: IdealRadio,
  context: ElementContext,
): Element<{}> {
  const medium = createVariant<IdealProtocol>(idealProtocols, values.protocol, values, context)(radio);
  return {
    offers: [new InterfaceTemplate((mote) => medium.attach(mote))],
    shapes: (request) => medium.shapes(request),
    status: () => (medium.links.length > 0 ? medium.status() : { level: 'idle', text: 'no motes are wired to it' }),
  };
}
