import { ENERGY_STATES, type EnergyState } from '../models/core/energy-consumer';
import { capitalised } from '../observe/counted';
import { DROP_REASONS, dropReasons } from '../observe/drop-reasons';
import type { MoteEnergy, RunFigures } from './record';
import { figureText, valueIn } from './text';

const ENERGY_USES: Readonly<Record<EnergyState, string>> = {
  transmit: 'transmitting',
  receive: 'listening and receiving',
  sleep: 'sleeping',
  processor: 'processing',
  sensing: 'sensing',
};

/** A part of a whole, such as the packets lost for one cause. */
export interface Share {
  readonly label: string;
  readonly text: string;
  /** From 0 to 1. */
  readonly share: number;
}

function sharesOf(parts: readonly (readonly [label: string, amount: number])[], unit: string): Share[] {
  const total = parts.reduce((sum, [, amount]) => sum + amount, 0);
  return parts
    .filter(([, amount]) => amount > 0)
    .toSorted((a, b) => b[1] - a[1])
    .map(([label, amount]) => ({ label: capitalised(label), text: figureText(amount, unit), share: amount / total }));
}

export const lossesOf = (figures: RunFigures): Share[] =>
  sharesOf(
    dropReasons.map((reason) => [DROP_REASONS[reason], valueIn(figures, `drops.${reason}`) ?? 0]),
    '',
  );

export const energyOfAll = (figures: RunFigures): Share[] =>
  sharesOf(
    ENERGY_STATES.map((state) => [ENERGY_USES[state], valueIn(figures, `energy.${state}`) ?? 0]),
    'J',
  );

/** Self-discharge is known only for the whole run, so after a warm-up it is no part of the same whole. */
export const energyOfMote = ({ byState, selfDischarge }: MoteEnergy, warmUp: number): Share[] =>
  sharesOf(
    [
      ...ENERGY_STATES.map((state) => [ENERGY_USES[state], byState[state] ?? 0] as const),
      ['self-discharge', warmUp > 0 ? 0 : selfDischarge],
    ],
    'J',
  );
