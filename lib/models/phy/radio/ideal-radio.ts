import { InputError } from '../../../kernel/errors';
import type { ElementContext } from '../../../scenario/element';
import { readValues } from '../../../scenario/read-params';
import { toMilliwatts } from '../../core/decibels';
import type { IdealRadio } from '../../core/radio';
import { energyPerBit, firstOrderRadio, type FirstOrderConfig } from './first-order';
import { radioElement } from './radio-element';

/** The figures of the 2002 paper, which a MAC that names no radio gets whatever its own version. */
const PAPER = { version: 2 };

export function idealRadioOf(config: FirstOrderConfig): IdealRadio {
  const { txDraw, rxDraw, bitRate, broadcastRange, outputPower, sensitivity } = config;
  return {
    sending: txDraw === undefined ? energyPerBit(config) : () => txDraw / bitRate,
    receiving: rxDraw / bitRate,
    broadcastRange,
    outputPower,
    sensitivity: toMilliwatts(sensitivity),
  };
}

export function readIdealRadio(context: ElementContext, id: string): IdealRadio {
  if (id === '') return idealRadioOf(readValues(firstOrderRadio, PAPER));
  const { preset } = context.config(radioElement, id);
  if (preset === firstOrderRadio.name) return idealRadioOf(context.config(firstOrderRadio, id));
  throw new InputError(
    `radio: the ideal link and the round models need the preset first-order, not ${preset}; choose that, or no radio`,
  );
}
