import type { Mote } from '../core/mote';

interface Candidate {
  readonly mote: Mote;
  readonly watts: number;
}

export interface FirstEmpty {
  readonly time: number;
  /** Undefined if no battery runs out. */
  readonly mote?: Mote;
}

/**
 * Which of these motes' batteries will be empty first, and when, if each draws a steady load from now on.
 *
 * Carrying a battery through years of harvest is much work. So among batteries that differ only in their charge, just
 * two are tried: the one with the greatest load, and the one whose charge would last least long by itself.
 */
export function firstEmpty(motes: readonly Mote[], loadAt: (index: number) => number): FirstEmpty {
  const lasts = ({ mote, watts }: Candidate): number => mote.energy.remaining / watts;
  const worst = new Map<object | undefined, { heaviest: Candidate; shortest: Candidate }>();
  for (const [index, mote] of motes.entries()) {
    const candidate = { mote, watts: loadAt(index) };
    const group = worst.get(mote.energy.batteryType);
    if (!group) worst.set(mote.energy.batteryType, { heaviest: candidate, shortest: candidate });
    else {
      if (candidate.watts > group.heaviest.watts) group.heaviest = candidate;
      if (lasts(candidate) < lasts(group.shortest)) group.shortest = candidate;
    }
  }
  let first: FirstEmpty = { time: Infinity };
  for (const { heaviest, shortest } of worst.values())
    for (const { mote, watts } of new Set([shortest, heaviest])) {
      const time = mote.energy.emptyAtLoad(watts, first.time);
      if (time < first.time) first = { time, mote };
    }
  return first;
}
