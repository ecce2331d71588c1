import type { Owner } from '../../kernel/errors';
import { readValues } from '../../scenario/read-params';
import type { Simulation } from '../../scenario/simulation';
import { timelineElement } from '../bridge/control/timeline-element';
import type { Mote } from '../core/mote';
import type { MoteKind } from '../core/mote-kind';
import { MoteFigures } from '../core/mote-figures';
import { Network } from '../core/network';
import { firstEmpty, type FirstEmpty } from '../energy/first-empty';
import { LoadHistory, START_UP_SHARE, type Load } from '../energy/load-history';

/** How near an estimate must be to every time that the loads so far allow. It leaves a little of the promised 10 % for what no margin shows. */
const TOLERANCE = 0.08;
/** A mote that is switched off with no more than this share left, as a camera does itself, counts as empty. */
const NEARLY_EMPTY = 0.02;
/** A listener's radio has been on since the start-up or for this much of the time, in %, and it draws this share of its peak. */
const LISTENER = { dutyCycle: 90, ofPeak: 0.2 };
/** A mote that still listens after so many of its MAC's longest waits is not merely waiting to join. */
const WAITS_TO_JOIN = 30;
/** So many periods of a load are enough to measure it, however uneven it is within one. */
const PERIODS_TO_ADVISE = 50;

const OBSERVERS = new Set(['wsn-probe', 'wsn-control', 'wsn-sweep', 'wsn-sniffer']);

/** The longest wait of an element's timers. What it does at the end of one has not been seen often enough. */
export interface LongWait {
  readonly owner: Owner;
  readonly seconds: number;
}

/** `mote` is the one whose battery is empty first, or would be at the loads so far. */
export type LifetimeEstimate =
  /** Null if there is no battery, or none will run out. */
  | { readonly isKnown: true; readonly time: number | null; readonly mote?: Mote | undefined }
  | {
      readonly isKnown: false;
      readonly runFor: number;
      readonly mote?: Mote | undefined;
      readonly cause?: LongWait | { readonly earliest: number; readonly latest: number };
    };

/** Whether an element may put the listening radios to sleep. If a timeline names some motes, the others go on as they were. */
function controlsSleep(simulation: Simulation, { id }: Owner): boolean {
  const { type, params } = simulation.specs.get(id) ?? {};
  if (type !== timelineElement.type) return type === 'wsn-mac' || type === 'wsn-script';
  return readValues(timelineElement, params!).entries.some(
    ({ command, data }) => command === 'sleep' && !/\bmote ?=/.test(data),
  );
}

/**
 * The longest waits that the run has not yet covered: the one that bears on every mote, and the one that bears on
 * listeners, whose load hardly depends on the traffic.
 */
function uncoveredWaits(simulation: Simulation, before: number): Partial<Record<'any' | 'ofListeners', LongWait>> {
  const { now } = simulation.kernel;
  const typeOf = ({ id }: Owner): string => simulation.specs.get(id)?.type ?? '';
  const waits = [...simulation.shared(LoadHistory).longestWaits(before)]
    .map(([owner, seconds]) => ({ owner, seconds }))
    .filter(({ owner }) => !OBSERVERS.has(typeOf(owner)))
    .toSorted((a, b) => b.seconds - a.seconds);
  const isUncovered = ({ seconds }: LongWait): boolean => seconds > START_UP_SHARE * now;
  const any = waits.find(isUncovered);
  const ofListeners = waits.find((wait) =>
    typeOf(wait.owner) === 'wsn-mac'
      ? WAITS_TO_JOIN * wait.seconds > now
      : isUncovered(wait) && controlsSleep(simulation, wait.owner),
  );
  // Until its sink is on, a mote may listen only to find it.
  const lacksSink = simulation.shared(Network).sinks.some(({ state }) => state === 'asleep');
  return { any, ofListeners: ofListeners ?? (lacksSink ? any : undefined) };
}

function isListener(mote: Mote, { mean }: Load): boolean {
  const isOn =
    mote.dutyCycle.onSince <= START_UP_SHARE * mote.kernel.now ||
    (MoteFigures.ofWholeRun(mote).dutyCycle ?? 0) >= LISTENER.dutyCycle;
  return isOn && mean > LISTENER.ofPeak * mote.energy.peakLoad;
}

function emptiedAt({ energy, diedAt, restarts }: Mote): number {
  const ranOut = energy.isFlat || restarts > 0 || energy.remaining <= NEARLY_EMPTY * energy.capacity;
  return ranOut ? (diedAt ?? Infinity) : Infinity;
}

/** The most that any mote of each kind has drawn at once. */
function peakLoads(motes: readonly Mote[]): Map<MoteKind, number> {
  const peaks = new Map<MoteKind, number>();
  for (const { kind, energy } of motes) peaks.set(kind, Math.max(peaks.get(kind) ?? 0, energy.peakLoad));
  return peaks;
}

/**
 * When the first battery will be empty. Each mote's load is measured after the start-up, with a least and a greatest
 * value, and each battery is carried forward under those. It must not change the run.
 */
export function estimateLifetime(simulation: Simulation): LifetimeEstimate {
  const history = simulation.shared(LoadHistory);
  const { now } = simulation.kernel;
  const all = history.motes;
  const emptied = all.reduce<FirstEmpty>(
    (first, mote) => (emptiedAt(mote) < first.time ? { time: emptiedAt(mote), mote } : first),
    { time: Infinity },
  );
  if (emptied.mote) return { isKnown: true, ...emptied };
  const living = all.flatMap((mote, index) => (mote.state === 'dead' ? [] : [{ mote, index }]));
  if (living.length === 0) return { isKnown: true, time: null };
  if (now < history.readyAt) return { isKnown: false, runFor: PERIODS_TO_ADVISE * history.readyAt };

  const motes = living.map(({ mote }) => mote);
  const loads = living.map(({ mote, index }) => history.loadOf(mote, index));
  const { time, mote: first } = firstEmpty(motes, (index) => loads[index]!.mean);
  const waits = uncoveredWaits(simulation, (1 + TOLERANCE) * time);
  const doubts = motes.map((mote, index) => (isListener(mote, loads[index]!) ? waits.ofListeners : waits.any));
  const peaks = peakLoads(motes);
  const { time: earliest } = firstEmpty(motes, (index) => {
    const { kind, energy } = motes[index]!;
    // Of a kind of mote that has never drawn any power, nothing is known.
    const ceiling = (peaks.get(kind) || Infinity) + energy.spentAtOnce / (START_UP_SHARE * now);
    return doubts[index] ? ceiling : Math.min(ceiling, loads[index]!.most);
  });
  if (earliest === Infinity) return { isKnown: true, time: null };
  const { time: latest } = firstEmpty(motes, (index) => (doubts[index] ? 0 : loads[index]!.least));
  const spread = time === Infinity ? Infinity : Math.max(time / earliest - 1, 1 - time / latest);
  if (spread <= TOLERANCE) return { isKnown: true, time, mote: first };

  const wait = doubts.find(Boolean);
  if (wait) {
    const isOnce = simulation.specs.get(wait.owner.id)?.type === timelineElement.type;
    const runFor = wait.seconds * (isOnce ? 2 / START_UP_SHARE : PERIODS_TO_ADVISE);
    return { isKnown: false, runFor: Math.max(2 * now, runFor), cause: wait, mote: first };
  }
  // The margin of a random load shrinks with the root of the time.
  const factor = Math.min(20, 2 * (spread / TOLERANCE) ** 2);
  return { isKnown: false, runFor: Math.min(factor * now, latest), cause: { earliest, latest }, mote: first };
}
