import type { Mote } from '../../models/core/mote';
import type { Network } from '../../models/core/network';
import { distance } from '../../models/core/position';
import { macsOf } from '../../models/diagnosis/links';
import type { Naming } from './naming';
import { MAX_ROWS, type RadioPart } from './protocol';

/** A network of up to this many motes is shown whole; of a larger one, fewer. */
const FIRST_ROWS = { whole: 12, part: 8 } as const;
const FIRST_SINKS = 2;

export const hasRadio = (mote: Mote): boolean => macsOf(mote).length > 0;

export const withRadios = (network: Network, addresses: readonly number[]): Mote[] =>
  addresses.flatMap((address) => network.find(address) ?? []).filter(hasRadio);

const byAddress = (a: Mote, b: Mote): number => a.address - b.address;

/** The nearest first. It keeps a short list, since sorting 100,000 motes would hold up the run. */
function nearestTo({ position }: Mote, motes: readonly Mote[], count: number): Mote[] {
  const nearest: { readonly mote: Mote; readonly metres: number }[] = [];
  for (const mote of motes) {
    const metres = distance(position, mote.position);
    if (nearest.length === count && metres >= nearest.at(-1)!.metres) continue;
    nearest.splice(nearest.findLastIndex((other) => other.metres <= metres) + 1, 0, { mote, metres });
    nearest.length = Math.min(nearest.length, count);
  }
  return nearest.map(({ mote }) => mote);
}

/** The first sinks, and then in turn the motes around each, where the traffic gathers. */
export function busiestMotes(motes: readonly Mote[], count: number): Mote[] {
  const sinks = motes.filter(({ isSink }) => isSink).slice(0, FIRST_SINKS);
  const centres = sinks.length > 0 ? sinks : motes.slice(0, 1);
  const around = centres.map((centre) => nearestTo(centre, motes, count));
  const inTurn = around[0]?.flatMap((_, rank) => around.map((nearest) => nearest[rank]!)) ?? [];
  return [...new Set([...centres, ...inTurn])].slice(0, count);
}

export const firstRows = (busiest: readonly Mote[]): Mote[] =>
  (busiest.length <= FIRST_ROWS.whole ? busiest : busiest.slice(0, FIRST_ROWS.part)).toSorted(byAddress);

function motesCalled({ motes }: Network, naming: Naming, term: string): Mote[] {
  const [, first, last = first] = /^(?:mote )?(\d+)(?:\s*-\s*(\d+))?$/i.exec(term) ?? [];
  if (first !== undefined) return motes.filter(({ address }) => address >= Number(first) && address <= Number(last));
  return naming.called(term);
}

function motesListed(network: Network, naming: Naming, list: string): { motes: Mote[]; problem?: string } {
  // A name may itself have a comma in it.
  const whole = motesCalled(network, naming, list.trim());
  if (whole.length > 0) return { motes: whole };
  const terms = [...new Set(list.split(',').map((term) => term.trim()))].filter(Boolean).slice(0, MAX_ROWS);
  const found = terms.map((term) => motesCalled(network, naming, term));
  const unknown = terms.find((_, index) => found[index]!.length === 0);
  const motes = [...new Set(found.flat())];
  return unknown === undefined ? { motes } : { motes, problem: `No mote has the address or name "${unknown}".` };
}

function withNeighbours(network: Network, naming: Naming, address: number): { motes: Mote[]; problem?: string } {
  const mote = network.find(address);
  if (!mote) return { motes: [], problem: `No mote has the address ${address}.` };
  const neighbours = [...new Set(macsOf(mote).flatMap((mac) => mac.neighbours()))].map((each) => network.get(each));
  const motes = [mote, ...nearestTo(mote, neighbours, MAX_ROWS)];
  return neighbours.length > 0 ? { motes } : { motes, problem: `No mote hears ${naming.nameOf(mote)} well.` };
}

/** It gives one more than fits, if there are as many, so that the page can say so. */
export function findMotes(network: Network, naming: Naming, wanted: string | number): NonNullable<RadioPart['found']> {
  const { motes, problem } =
    typeof wanted === 'number' ? withNeighbours(network, naming, wanted) : motesListed(network, naming, wanted);
  const usable = motes.filter(hasRadio).slice(0, MAX_ROWS + 1);
  const lacksRadio = usable.length === 0 && motes.length > 0;
  return {
    motes: usable.map(({ address }) => address),
    problem: lacksRadio ? `${naming.nameOf(motes[0]!)} has no radio.` : problem,
  };
}
