import { jStat } from 'jstat';
import type { PacketCounts } from '../core/packet-counts';

/** Seconds that a network gets to form, before a run that is still going on is judged by its counts. */
export const START_UP = 120;
/** The chance that a sound run gets a finding of this kind. */
const SIGNIFICANCE = 0.01;
/** No more than this is expected of anyone, since losses come in bursts and a few in a row prove nothing. */
const BEST_RATIO = 0.9;

/** Packets whose fate can be judged, and those of them that arrived. */
export interface DeliveryCounts {
  readonly due: number;
  readonly delivered: number;
}

/** A mote's latest packet may well be on its way. Any more are a backlog, and count as missing. */
export const dueAndDelivered = ({ sent, delivered, pending }: PacketCounts): DeliveryCounts => ({
  due: sent - Math.min(pending, 1),
  delivered,
});

export function sumOf(list: readonly DeliveryCounts[]): DeliveryCounts {
  const sum = { due: 0, delivered: 0 };
  for (const { due, delivered } of list) {
    sum.due += due;
    sum.delivered += delivered;
  }
  return sum;
}

export const isBelow = ({ due, delivered }: DeliveryCounts, ratio: number): boolean => delivered < due * ratio;

/**
 * Whether less than this share of the expected packets arrived, and chance cannot account for that: a one-sided binomial test,
 * with Bonferroni's correction for the number of motes that are tested.
 */
export function fallsShort(counts: DeliveryCounts, share: number, expectedRatio = 1, tests = 1): boolean {
  if (!isBelow(counts, share * expectedRatio)) return false;
  const { due, delivered } = counts;
  const chance = jStat.ibeta(1 - Math.min(expectedRatio, BEST_RATIO), due - delivered, delivered + 1);
  return chance < SIGNIFICANCE / tests;
}
