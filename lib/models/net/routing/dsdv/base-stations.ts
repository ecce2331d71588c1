import { ElementError } from '../../../../kernel/errors';
import type { Mote } from '../../../core/mote';
import { radiosOf } from './dsdv-router';

/** A mote with both a radio and a wired link. */
export function isBaseStation(mote: Mote): boolean {
  const radios = radiosOf(mote).length;
  return radios > 0 && radios < mote.interfaces.length;
}

const clusterOf = ({ hierarchicalAddress }: Mote): string | undefined => hierarchicalAddress?.replace(/\.\d+$/, '');

/** The base station that a mote's node names, or else the first in its cluster. */
export function findBaseStation(mote: Mote, stations: readonly Mote[]): Mote | undefined {
  if (stations.includes(mote)) return mote;
  const { baseStation, owner } = mote.kind;
  if (baseStation === undefined) return stations.find((station) => clusterOf(station) === clusterOf(mote));
  const named = stations.find(({ address }) => address === baseStation);
  if (named) return named;
  throw new ElementError(
    owner,
    `baseStation: mote ${baseStation} is not a base station, which needs a wired link and a radio under DSDV`,
  );
}
