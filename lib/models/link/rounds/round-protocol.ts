import { param } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import type { RoundLink } from './round-link';

/** What one mote does in a round. It fuses what it was sent with its own packet, and a head does so even if alone. */
export interface Turn {
  readonly link: RoundLink;
  readonly role: 'head' | 'member' | 'leader';
  /** Undefined for the sink. */
  readonly to: RoundLink | undefined;
}

export interface Field {
  /** The motes that are not sinks, dead ones included. */
  readonly all: readonly RoundLink[];
  /** Those that are awake, or all if none is. */
  readonly sinks: readonly Mote[];
}

/** All in which the round models differ. */
export interface RoundProtocol {
  readonly name: string;
  /** What the map's legend calls the line from a member. With none, nothing is drawn. */
  readonly lineKey?: string;
  /** A turn for each mote that is awake, after the turns of all that send to it. Rounds count from 0. */
  plan(awake: readonly RoundLink[], round: number, field: Field): Turn[];
}

export interface RoundConfig {
  readonly round: number;
  readonly fusion: number;
}

export const roundParam = param.number({
  label: 'Round',
  help: 'Packets for a sink wait for the end of their round. In the papers each mote has one report in a round.',
  quantity: 'time',
  default: '1 s',
  min: '1 ms',
  max: '1 y',
});

export const fusionParam = param.number({
  label: 'Fusion energy',
  help: 'For each bit of each packet that a mote fuses, its own included. It is booked as processor energy.',
  quantity: 'energy',
  default: '5 nJ',
  min: '0 J',
  max: '1 J',
});

export const headShareParam = param.number({
  label: 'Share of heads',
  help: 'The mean share of the motes that are heads in a round (p).',
  quantity: 'ratio',
  default: '5 %',
  min: '0.01 %',
  max: '100 %',
});

export const CLUSTER_LINES = 'to its head';
