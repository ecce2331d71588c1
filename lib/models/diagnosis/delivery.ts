import type { FindingCode, FindingWarning } from '../../observe/findings';
import type { Diagnosis } from '../../scenario/element';
import type { Mote } from '../core/mote';
import { MoteFigures } from '../core/mote-figures';
import type { PacketCounts } from '../core/packet-counts';
import { Network } from '../core/network';
import { wasTold, type Cause } from './cause';
import { causeOfLosses } from './loss-causes';
import { Paths } from './paths';
import { bottleneckOf, causeInScenario } from './scenario-causes';
import { fallsShort, isBelow, sumOf, tallyOf, type Tally } from './shortfall';
import { namesOf, percent } from './words';

/** Seconds that a network gets to form, before a run that is still going on is judged by its counts. */
export const START_UP = 120;
/**
 * The share of all packets below which a network fails. Motes that move are meant to pass out of range, so theirs is
 * lower. The last is the share of the others' ratio below which one mote fares far worse.
 */
const LEAST = { fixed: 1 / 2, moving: 1 / 5, ofOthers: 1 / 3 } as const;
/** When the whole network fails, a cause is told if it accounts for this share of the missing packets. */
const TELLING_SHARE = 0.25;
/** Causes that are degrees of one thing, and have one remedy. */
const KIN: Partial<Record<FindingCode, FindingCode>> = { 'weak-links': 'out-of-range', collisions: 'overload' };

interface Case {
  readonly mote: Mote;
  readonly cause: Cause;
  readonly missing: number;
}

/** The motes that suffer from one cause. */
interface Group {
  readonly motes: readonly Mote[];
  readonly cause: Cause;
  readonly missing: number;
}

/** As in the results, a warm-up is left out. */
const packetsOf = (mote: Mote): PacketCounts => MoteFigures.measured(mote).packets;
const tally = (mote: Mote): Tally => tallyOf(packetsOf(mote));
const missingIn = (cases: readonly { missing: number }[]): number => cases.reduce((sum, each) => sum + each.missing, 0);
const worstOf = <T extends { missing: number }>(cases: readonly T[]): T =>
  cases.reduce((worst, each) => (each.missing > worst.missing ? each : worst));

function caseOf(mote: Mote, cause: Cause): Case {
  const { sent, delivered } = packetsOf(mote);
  return { mote, cause, missing: sent - delivered };
}

function groupBy(cases: readonly Case[], keyOf: (code: FindingCode) => FindingCode): Case[][] {
  const groups = new Map<FindingCode, Case[]>();
  for (const each of cases) {
    const key = keyOf(each.cause.code);
    if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  }
  return [...groups.values()];
}

/** One group for each cause, the gravest first. Its worst mote serves as the example. */
function groupByCause(cases: readonly Case[]): Group[] {
  return groupBy(cases, (code) => KIN[code] ?? code)
    .map((kin) => {
      const byCode = groupBy(kin, (code) => code).map((same) => ({ same, missing: missingIn(same) }));
      const { cause } = worstOf(worstOf(byCode).same);
      return { motes: kin.map(({ mote }) => mote), cause, missing: missingIn(kin) };
    })
    .toSorted((a, b) => b.missing - a.missing);
}

function arrivals(motes: readonly Mote[]): string {
  const total = (count: 'sent' | 'delivered'): number => motes.reduce((sum, mote) => sum + packetsOf(mote)[count], 0);
  return `${total('delivered')} of ${total('sent')} packets`;
}

function aboutNetwork({ motes, cause }: Group, sources: readonly Mote[]): FindingWarning {
  const affected = motes.length < sources.length ? `. This affects ${namesOf(motes)}` : '';
  return { owner: cause.owner, code: cause.code, text: `${arrivals(sources)} arrived: ${cause.explain()}${affected}` };
}

function aboutMotes({ motes, cause }: Group, rest: Tally): FindingWarning {
  const isUnreached = motes.every((mote) => packetsOf(mote).delivered === 0);
  const others = rest.due > 0 ? `, and the rest ${percent(rest.delivered / rest.due)}` : '';
  return {
    owner: motes[0]!.kind.owner,
    code: isUnreached ? 'unreached-motes' : 'starved-motes',
    text: `${namesOf(motes)} delivered ${arrivals(motes)}${others}: ${cause.explain()}`,
  };
}

/** Says why, if most packets do not arrive; or else names the motes that fare far worse than the rest. */
export const diagnoseDelivery: Diagnosis = (simulation, hasEnded) => {
  const { motes, placesVersion } = simulation.shared(Network);
  const least = placesVersion > 0 ? LEAST.moving : LEAST.fixed;
  const sources = motes.filter((mote) => packetsOf(mote).sent > 0);
  const all = sumOf(sources.map(tally));
  const paths = simulation.shared(Paths);
  const mayCount = hasEnded || simulation.kernel.now >= simulation.warmUp + START_UP;
  const isAllLost = hasEnded && all.delivered === 0 && sources.some((mote) => packetsOf(mote).dropped > 0);
  const isFailing = isAllLost || (mayCount && fallsShort(all, least));

  function isStarved(own: Tally): boolean {
    if (isFailing) return isBelow(own, least);
    const rest = { due: all.due - own.due, delivered: all.delivered - own.delivered };
    return mayCount && rest.due > 0 && fallsShort(own, LEAST.ofOthers, rest.delivered / rest.due, sources.length);
  }

  function examine(mote: Mote): Case[] {
    const own = tally(mote);
    if (isStarved(own))
      return [caseOf(mote, causeInScenario(mote, paths) ?? causeOfLosses(mote, bottleneckOf(mote, paths)))];
    const isSuspect = own.delivered === 0 && (own.due > 0 || (hasEnded && all.delivered === 0));
    const cause = isSuspect ? causeInScenario(mote, paths) : undefined;
    return cause?.isCertain ? [caseOf(mote, cause)] : [];
  }

  const cases = sources.flatMap(examine);
  const groups = groupByCause(cases);
  if (isFailing || all.delivered === 0) {
    const telling = TELLING_SHARE * missingIn(groups);
    return groups
      .filter(({ cause, missing }, index) => index === 0 || (missing >= telling && cause.code !== 'low-delivery'))
      .filter(({ cause }) => !wasTold(cause, simulation))
      .map((group) => aboutNetwork(group, sources));
  }
  const starved = sumOf(cases.map(({ mote }) => tally(mote)));
  const rest = { due: all.due - starved.due, delivered: all.delivered - starved.delivered };
  return groups.filter(({ cause }) => !wasTold(cause, simulation)).map((group) => aboutMotes(group, rest));
};
