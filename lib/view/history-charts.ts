import type { Mote } from '../models/core/mote';
import { MoteFigures } from '../models/core/mote-figures';
import { Network } from '../models/core/network';
import { bitRateOf } from '../models/core/throughput-meter';
import { SERIES } from '../models/video/camera-network';
import { countText } from '../observe/counted';
import type { SampleEvent } from '../observe/trace';
import type { Simulation } from '../scenario/simulation';
import { Populations, type MoteGroup } from './populations';
import { COLOUR_COUNT, type Chart, type ChartFigure } from './protocol';
import type { ThinnedSeries } from './thinned-series';
import { durationText } from './time-axis';

/** Rates and means are taken over this many steps, or single packets would make spikes. */
const WINDOW_STEPS = 16;
const MAX_FLOW_SERIES = 12;
/** The series that a metric sums up, with the words that follow its value. */
const SUMMARIES = new Map<string, readonly [metric: string, label: string]>([
  [SERIES.coverage.id, ['video.coverage', 'of the initial coverage']],
  [SERIES.activeNodes.id, ['video.activeNodes', 'of the cameras']],
  [SERIES.stealthTime.id, ['video.stealthTime', 'mean']],
  [SERIES.meanStealthTime.id, ['video.stealthTime', 'mean']],
]);

/** The running totals of the whole network. */
export interface PacketTotals {
  readonly time: number;
  readonly delivered: number;
  readonly dropped: number;
  readonly delaySum: number;
  readonly broadcasts: number;
  /** By the flows' indexes. */
  readonly bits: readonly (number | undefined)[];
}

/** Here and in `Living`, each list has a sum for each of the groups, or one for all motes if there are no groups. */
export interface MoteTotals {
  readonly time: number;
  readonly delivered: readonly number[];
  readonly dropped: readonly number[];
  readonly consumed: readonly number[];
}

export interface Living {
  readonly time: number;
  readonly alive: readonly number[];
}

/** What the history holds. Each list of points ends with the present. */
export interface Course {
  readonly step: number;
  readonly packets: readonly PacketTotals[];
  readonly motes: readonly MoteTotals[];
  readonly living: readonly Living[];
  readonly measuredBits: readonly (number | undefined)[];
  readonly groups: readonly MoteGroup[];
}

type Point = { readonly time: number };

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const sumOver = (motes: readonly Mote[], of: (figures: MoteFigures) => number): number =>
  motes.reduce((total, mote) => total + of(MoteFigures.measured(mote)), 0);
const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);
const timesOf = (points: readonly Point[]): number[] => points.map(({ time }) => time);
/** Packets that are still on their way count neither way. */
const deliveredShare = (delivered: number, dropped: number): number => (100 * delivered) / (delivered + dropped);

/** A metric just as the results have it. */
function figureOf(simulation: Simulation, name: string, label: string): ChartFigure {
  const metric = simulation.catalogue.metrics.find((each) => each.name === name)!;
  const leavesOutWarmUp = simulation.warmUp > 0 && metric.afterWarmUp !== undefined;
  return {
    metric: name,
    value: simulation.measure(metric),
    label: leavesOutWarmUp ? `${label} after the warm-up` : label,
  };
}

function curveOf<Each extends Point>(
  about: Omit<Chart, 'times' | 'series'>,
  points: readonly Each[],
  read: (point: Each, index: number) => number,
): Chart {
  const values = points.map((point, index) => orNull(read(point, index)));
  return { ...about, times: timesOf(points), series: [{ name: about.title, values }] };
}

/** The charts whose points are means over the time just before them. */
function meansOf(simulation: Simulation, { step, packets, measuredBits }: Course): [throughput: Chart, delay: Chart] {
  const window = WINDOW_STEPS * step;
  const earlier = packets.map(({ time }) => packets[Math.floor(time / step) - WINDOW_STEPS] ?? packets[0]!);
  const curve = `Mean over the last ${durationText(window)}`;
  const measuredTime = simulation.kernel.now - simulation.warmUp;
  const { bits } = packets.at(-1)!;
  const colours = simulation.shared(Populations).flowColours();
  const flows = simulation.shared(Network).flows.filter(({ index }) => bits[index] !== undefined);
  const series = flows
    .toSorted((a, b) => bits[b.index]! - bits[a.index]!)
    .slice(0, MAX_FLOW_SERIES)
    .toSorted((a, b) => Number(colours[a.index]) - Number(colours[b.index]) || a.index - b.index)
    .map(({ name, index }) => ({
      name,
      colour: colours[index]!,
      figure: measuredTime > 0 ? measuredBits[index]! / measuredTime : null,
      // Before one window has passed, a rate would show either the first packet as a spike, or a rise that never was.
      values: packets.map((point, at) =>
        point.time < window
          ? null
          : bitRateOf((point.bits[index] ?? 0) - (earlier[at]!.bits[index] ?? 0), point.time - earlier[at]!.time),
      ),
    }));
  return [
    {
      id: 'throughput',
      title: 'Throughput',
      unit: 'b/s',
      figure: figureOf(simulation, 'throughput.mean', 'mean'),
      curve: flows.length > series.length ? `${curve}, of the ${series.length} busiest flows` : curve,
      times: timesOf(packets),
      series,
    },
    curveOf(
      { id: 'delay', title: 'Delay', unit: 's', figure: figureOf(simulation, 'delay.mean', 'mean'), curve },
      packets,
      ({ delaySum, delivered }, at) => (delaySum - earlier[at]!.delaySum) / (delivered - earlier[at]!.delivered),
    ),
  ];
}

interface Breakdown<Each> {
  readonly title: string;
  readonly curve?: string;
  readonly has: (group: MoteGroup, index: number) => boolean;
  readonly read: (point: Each, index: number) => number;
  readonly figure: (group: MoteGroup, index: number) => number;
}

/** A chart of the whole network, and after it the same for each population, if a legible number of them take part. */
function withPopulations<Each extends Point>(
  whole: Chart,
  groups: readonly MoteGroup[],
  points: readonly Each[],
  { has, read, figure, ...texts }: Breakdown<Each>,
): Chart[] {
  const chosen = [...groups.entries()].filter(([index, group]) => has(group, index));
  if (chosen.length < 2 || chosen.length > COLOUR_COUNT) return [whole];
  const free = [...Array(COLOUR_COUNT).keys()].filter((each) => !chosen.some(([, { colour }]) => colour === each));
  const series = chosen.map(([index, group]) => ({
    name: group.name,
    colour: group.colour ?? free.shift()!,
    figure: orNull(figure(group, index)),
    values: points.map((point) => orNull(read(point, index))),
  }));
  return [
    whole,
    { ...whole, ...texts, id: `${whole.id}-by-population`, details: whole.id, times: timesOf(points), series },
  ];
}

function deliveryOf(simulation: Simulation, { packets, motes, groups }: Course): Chart[] {
  const { ledger } = simulation.shared(Network);
  const figure = figureOf(simulation, 'delivery.ratio', 'of packets sent');
  const { pending } = simulation.warmUp > 0 ? ledger.afterWarmUp : ledger;
  const whole = curveOf(
    {
      id: 'delivery',
      title: 'Delivery ratio',
      unit: '%',
      figure: pending > 0 ? { ...figure, label: `${figure.label}; ${countText(pending)} pending` } : figure,
      curve: 'So far, without pending packets',
    },
    packets,
    ({ delivered, dropped }) => deliveredShare(delivered, dropped),
  );
  return withPopulations(whole, groups, motes, {
    title: 'Delivery by population',
    has: (group) => group.motes.some(({ statistics }) => statistics.sent > 0),
    read: ({ delivered, dropped }, index) => deliveredShare(delivered[index]!, dropped[index]!),
    figure: (group) =>
      simulation.isWarmingUp
        ? NaN
        : (100 * sumOver(group.motes, (own) => own.packets.delivered)) /
          sumOver(group.motes, (own) => own.packets.sent),
  });
}

const isOnBattery = ({ motes }: MoteGroup): boolean => motes[0]!.energy.hasBattery;

function energyOf(simulation: Simulation, { motes, groups }: Course): Chart[] {
  // As on wires.
  if (sum(motes.at(-1)!.consumed) === 0) return [];
  const whole = curveOf(
    {
      id: 'energy',
      title: 'Energy consumed',
      unit: 'J',
      figure: figureOf(simulation, 'energy.consumed', 'by all motes'),
      curve: 'Total so far',
    },
    motes,
    ({ consumed }) => sum(consumed),
  );
  // A mote on mains power that always listens would dwarf those whose energy matters.
  const hasBatteries = groups.some(isOnBattery);
  return withPopulations(whole, groups, motes, {
    title: 'Energy by population',
    curve: 'So far, for a mean mote of each',
    has: (group, index) =>
      hasBatteries ? isOnBattery(group) : group.kind.role !== 'sink' && motes.at(-1)!.consumed[index]! > 0,
    read: ({ consumed }, index) => consumed[index]! / groups[index]!.motes.length,
    figure: (group) =>
      simulation.isWarmingUp ? NaN : sumOver(group.motes, (own) => own.total('consumed')) / group.motes.length,
  });
}

function livingOf(simulation: Simulation, { living, groups }: Course): Chart[] {
  const { length } = simulation.shared(Network).motes;
  const figure = figureOf(simulation, 'nodes.alive', `of ${countText(length)} motes`);
  const whole = curveOf(
    { id: 'alive', title: 'Living motes', unit: '', figure, curve: 'Awake or asleep', isStepped: true },
    living,
    ({ alive }) => sum(alive),
  );
  const hasDeaths = ({ motes }: MoteGroup, index: number): boolean =>
    living.some(({ alive }) => alive[index]! < motes.length);
  return withPopulations(whole, groups, living, {
    title: 'Living motes by population',
    has: (group, index) => isOnBattery(group) || hasDeaths(group, index),
    read: ({ alive }, index) => alive[index]!,
    figure: (_group, index) => living.at(-1)!.alive[index]!,
  });
}

function broadcastsOf(simulation: Simulation, { packets }: Course): Chart[] {
  if (simulation.shared(Network).ledger.broadcastsSent === 0) return [];
  const figure = figureOf(simulation, 'broadcasts.received', 'receptions');
  const about = { id: 'broadcasts', title: 'Broadcasts', unit: '', figure, curve: 'Total so far' };
  return [curveOf(about, packets, ({ broadcasts }) => broadcasts)];
}

export function networkCharts(simulation: Simulation, course: Course): Chart[] {
  const [throughput, delay] = meansOf(simulation, course);
  const { warmUp } = simulation;
  return [
    throughput,
    ...deliveryOf(simulation, course),
    delay,
    ...broadcastsOf(simulation, course),
    ...energyOf(simulation, course),
    ...livingOf(simulation, course),
  ].map((chart) => (warmUp > 0 ? { ...chart, warmUp } : chart));
}

export function probeChart(simulation: Simulation, { points, isThinned }: ThinnedSeries<SampleEvent>): Chart {
  const { id, name, unit, time, value, interval } = points.at(-1)!;
  const each = interval === undefined ? 'As measured' : `Mean over the last ${durationText(interval)}`;
  const summary = SUMMARIES.get(id);
  const figure = summary ? figureOf(simulation, ...summary) : { value, label: `latest, at ${durationText(time)}` };
  const curve = isThinned ? `${each}; thinned to ${points.length} points` : each;
  return curveOf({ id, title: name, unit, figure, curve }, points, (point) => point.value);
}
