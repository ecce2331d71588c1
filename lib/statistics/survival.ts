import { studentFactor } from './mean';

const Z_95 = 1.959963984540054;
/** A product of fractions that is one half may miss it by its rounding. */
const ROUNDING = 1e-9;

export interface Lifetime {
  readonly time: number;
  /** The run ended at that time, and the death had not come. */
  readonly isCensored: boolean;
}

/** The share that survives from a time on. It has no interval where it is 0. */
export interface SurvivalStep {
  readonly time: number;
  readonly atRisk: number;
  readonly deaths: number;
  readonly share: number;
  readonly low: number | undefined;
  readonly high: number | undefined;
}

/** Null stands for a time that lies beyond what was observed. */
export interface Median {
  readonly time: number | null;
  readonly low: number | null;
  readonly high: number | null;
}

export interface RestrictedMean {
  readonly mean: number;
  readonly ci95: number | null;
  /** The mean is that of the lifetimes cut off at this time. Null if none is censored, and it is the ordinary mean. */
  readonly upTo: number | null;
}

/**
 * The Kaplan-Meier estimate, with a step for each time of death. The 95 % intervals are from Greenwood's variance on
 * the scale of log(-log), which keeps them within 0 and 1. One who is censored at a time of death was still at risk.
 */
export function kaplanMeier(lifetimes: readonly Lifetime[]): SurvivalStep[] {
  const sorted = lifetimes.toSorted((a, b) => a.time - b.time);
  const steps: SurvivalStep[] = [];
  let [share, greenwood] = [1, 0];
  for (let at = 0; at < sorted.length;) {
    const { time } = sorted[at]!;
    const atRisk = sorted.length - at;
    let deaths = 0;
    for (; sorted[at]?.time === time; at++) if (!sorted[at]!.isCensored) deaths++;
    if (deaths === 0) continue;
    share *= 1 - deaths / atRisk;
    greenwood += deaths / (atRisk * (atRisk - deaths));
    const power = Math.exp((Z_95 * Math.sqrt(greenwood)) / -Math.log(share));
    const [low, high] = share > 0 ? [share ** power, share ** (1 / power)] : [];
    steps.push({ time, atRisk, deaths, share, low, high });
  }
  return steps;
}

/**
 * Where the curve and its two bounds pass one half, after Brookmeyer and Crowley. A curve that rests at one half has
 * its median in the middle of that stretch, as a sample of even size has.
 */
export function medianOf(steps: readonly SurvivalStep[]): Median {
  function crossing(valueOf: (step: SurvivalStep) => number | undefined): number | null {
    const at = steps.findIndex((step) => (valueOf(step) ?? 1) <= 0.5 + ROUNDING);
    if (at < 0) return null;
    const [step, next = step] = [steps[at]!, steps[at + 1]];
    return valueOf(step)! >= 0.5 - ROUNDING ? (step.time + next.time) / 2 : step.time;
  }
  return {
    time: crossing(({ share }) => share),
    low: crossing(({ low }) => low ?? 0),
    high: crossing(({ high }) => high),
  };
}

/**
 * The area under the Kaplan-Meier curve, up to the longest time observed. Its variance is Greenwood's, times n/(n - 1),
 * and the interval Student's. So for runs of one length it is the ordinary interval of the times as they were observed.
 */
export function restrictedMeanOf(lifetimes: readonly Lifetime[]): RestrictedMean {
  const steps = kaplanMeier(lifetimes);
  const end = lifetimes.reduce((most, { time }) => Math.max(most, time), 0);
  let [area, variance, until] = [0, 0, end];
  for (const { time, share, atRisk, deaths } of steps.toReversed()) {
    area += share * (until - time);
    until = time;
    if (atRisk > deaths) variance += (area ** 2 * deaths) / (atRisk * (atRisk - deaths));
  }
  const count = lifetimes.length;
  return {
    mean: until + area,
    ci95: count > 1 && steps.length > 0 ? studentFactor(count) * Math.sqrt((variance * count) / (count - 1)) : null,
    upTo: lifetimes.some(({ isCensored }) => isCensored) ? end : null,
  };
}
