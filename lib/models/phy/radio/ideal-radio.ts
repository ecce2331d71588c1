import { InputError } from '../../../kernel/errors';
import type { ElementContext } from '../../../scenario/element';
import type { Parameterised, Params, Values } from '../../../scenario/params';
import { readValues } from '../../../scenario/read-params';
import { toMilliwatts } from '../../core/decibels';
import type { IdealRadio } from '../../core/radio';
import { energyPerBit, firstOrderRadio, type FirstOrderConfig } from './first-order';
import { radioElement } from './radio-element';

/** The figures of the 2002 paper, which a MAC that names no radio gets whatever its own version. */
const PAPER = { version: 2 };

function idealRadioOf(config: FirstOrderConfig): IdealRadio {
  const { txDraw, rxDraw, bitRate, broadcastRange, outputPower, sensitivity } = config;
  return {
    sending: txDraw === undefined ? energyPerBit(config) : () => txDraw / bitRate,
    receiving: rxDraw / bitRate,
    broadcastRange,
    outputPower,
    sensitivity: toMilliwatts(sensitivity),
  };
}

/** Gives the values of one `wsn-radio`, as its type or one of its presets declares them. */
type RadioReader = <P extends Params>(declaration: Parameterised & { params: P }) => Values<P>;

export function idealRadioFrom(read: RadioReader | undefined): IdealRadio {
  if (!read) return idealRadioOf(readValues(firstOrderRadio, PAPER));
  const { preset } = read(radioElement);
  if (preset === firstOrderRadio.name) return idealRadioOf(read(firstOrderRadio));
  throw new InputError(
    `radio: the ideal link and the round models need the preset first-order, not ${preset}; choose that, or no radio`,
  );
}

export const readIdealRadio = (context: ElementContext, id: string): IdealRadio =>
  idealRadioFrom(id === '' ? undefined : (declaration) => context.config(declaration, id));
