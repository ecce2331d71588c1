import type { NetworkInterface } from '../../models/core/layers';
import type { Mote } from '../../models/core/mote';
import type { MoteNames } from './protocol';

/** The names that the timeline takes from the rest of the view. */
export interface Naming {
  nameOf(mote: Mote): string;
  populationOf(mote: Mote): string;
  interfaceName(mote: Mote, via: NetworkInterface): string;
  called(name: string): Mote[];
  namesIn(addresses: readonly number[], texts?: readonly string[]): MoteNames;
}
