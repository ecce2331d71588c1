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
import { fallsShort, isBelow, START_UP, sumOf, dueAndDelivered, type DeliveryCounts } from './shortfall';
import { namesOf, percent } from './words';

/**
 * The share of all packets below which a network fails. Motes that move are meant to pass out of range, so theirs is
 * lower. The last is the share of the others' ratio below which one mote fares far worse.
 */
const LEAST = { fixed: 1 / 2, moving: 1 / 5, ofOthers: 1 / 3 } as const;
/** When the whole network fails, a cause is told if it accounts for this share of the missing packets. */
const SHARE_TO_REPORT = 0.25;
const MOST_EXAMINED = 1000;
/** Causes that are degrees of one thing, and have one remedy. */
const RELATED: Partial<Record<FindingCode, FindingCode>> = { 'weak-links': 'out-of-range', collisions: 'overload' };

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
const countsOf = (mote: Mote): DeliveryCounts => dueAndDelivered(packetsOf(mote));
const missingIn = (cases: readonly { missing: number }[]): number => cases.reduce((sum, each) => sum + each.missing, 0);
const worstOf = <T extends { missing: number }>(cases: readonly T[]): T =>
  cases.reduce((worst, each) => (each.missing > worst.missing ? each : worst));

function caseOf(mote: Mote, cause: Cause): Case {
  const { sent, delivered } = packetsOf(mote);
  return { mote, cause, missing: sent - delivered };
}

/** Of very many motes only a sample is examined, and each of the others is taken to be like the last of the sample. */
function examine(motes: readonly Mote[], causeOf: (mote: Mote) => Cause | undefined): Case[] {
  const stride = Math.ceil(motes.length / MOST_EXAMINED);
  let cause: Cause | undefined;
  return motes.flatMap((mote, index) => {
    if (index % stride === 0) cause = causeOf(mote);
    return cause ? [caseOf(mote, cause)] : [];
  });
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
  return groupBy(cases, (code) => RELATED[code] ?? code)
    .map((related) => {
      const byCode = groupBy(related, (code) => code).map((same) => ({ same, missing: missingIn(same) }));
      const { cause } = worstOf(worstOf(byCode).same);
      return { motes: related.map(({ mote }) => mote), cause, missing: missingIn(related) };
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

function aboutMotes({ motes, cause }: Group, rest: DeliveryCounts): FindingWarning {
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
  const all = sumOf(sources.map(countsOf));
  const paths = simulation.shared(Paths);
  paths.refresh(hasEnded);
  const mayCount = hasEnded || simulation.kernel.now >= simulation.warmUp + START_UP;
  const isAllLost = hasEnded && all.delivered === 0 && sources.some((mote) => packetsOf(mote).dropped > 0);
  const isFailing = isAllLost || (mayCount && fallsShort(all, least));

  function isStarved(own: DeliveryCounts): boolean {
    if (isFailing) return isBelow(own, least);
    const rest = { due: all.due - own.due, delivered: all.delivered - own.delivered };
    return mayCount && rest.due > 0 && fallsShort(own, LEAST.ofOthers, rest.delivered / rest.due, sources.length);
  }

  function isSuspect(mote: Mote): boolean {
    const own = countsOf(mote);
    return isStarved(own) || (own.delivered === 0 && (own.due > 0 || (hasEnded && all.delivered === 0)));
  }

  function causeOf(mote: Mote): Cause | undefined {
    const cause = causeInScenario(mote, paths);
    if (isStarved(countsOf(mote))) return cause ?? causeOfLosses(mote, bottleneckOf(mote, paths));
    return cause?.isCertain ? cause : undefined;
  }

  const cases = examine(sources.filter(isSuspect), causeOf);
  const groups = groupByCause(cases);
  if (isFailing || all.delivered === 0) {
    const enough = SHARE_TO_REPORT * missingIn(groups);
    return groups
      .filter(({ cause, missing }, index) => index === 0 || (missing >= enough && cause.code !== 'low-delivery'))
      .filter(({ cause }) => !wasTold(cause, simulation))
      .map((group) => aboutNetwork(group, sources));
  }
  const starved = sumOf(cases.map(({ mote }) => countsOf(mote)));
  const rest = { due: all.due - starved.due, delivered: all.delivered - starved.delivered };
  return groups.filter(({ cause }) => !wasTold(cause, simulation)).map((group) => aboutMotes(group, rest));
};
