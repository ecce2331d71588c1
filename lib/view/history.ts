import type { Network } from '../models/core/network';
import { bitRateOf } from '../models/core/throughput-meter';
import type { PacketEvent, SampleEvent } from '../observe/trace';
import { FlowThroughput } from './flow-throughput';
import type { Chart } from './protocol';

const MAX_POINTS = 400;
const FIRST_STEP = 0.01;
/** Rates and means are taken over this share of the points, or single packets would make spikes. */
const SMOOTHING = 1 / 20;
const MAX_FLOW_SERIES = 12;
/** A sample visits every mote, so packets bring one about only after this much other work. */
const EVENTS_PER_MOTE = 3;

/** A series over any length of time in bounded memory: when it is full, every other point goes. */
class DecimatedSeries<Point extends { readonly time: number }> {
  points: Point[] = [];
  private step = 0;

  constructor(private readonly leastStep: number) {}

  wants(time: number): boolean {
    const last = this.points.at(-1);
    return !last || time - last.time >= Math.max(this.leastStep, this.step) * 0.999;
  }

  add(point: Point): void {
    if (this.points.push(point) < MAX_POINTS) return;
    this.step = (2 * (point.time - this.points[0]!.time)) / MAX_POINTS;
    let kept = -Infinity;
    this.points = this.points.filter(({ time }) => time - kept >= this.step * 0.999 && (kept = time) === time);
  }
}

interface Totals {
  readonly time: number;
  readonly sent: number;
  readonly delivered: number;
  readonly delaySum: number;
  readonly energy: number;
  readonly alive: number;
  /** The bits of each flow, counted only while watched. `watch` tells the periods of watching apart. */
  readonly bits: readonly (number | undefined)[];
  readonly watch: number;
}

/** The data of the charts. It samples when trace events and polls come by, so it adds no event to the run. */
export class History {
  private readonly totals = new DecimatedSeries<Totals>(FIRST_STEP);
  private readonly probes = new Map<
    string,
    { readonly latest: SampleEvent; readonly series: DecimatedSeries<SampleEvent> }
  >();
  private readonly flows: (FlowThroughput | undefined)[] = [];
  private watch = 0;
  private sampledAtEvent = -Infinity;

  constructor(private readonly network: Network) {}

  resume(): void {
    this.watch++;
    this.sampleIfDue();
  }

  notePacket({ type, packet, mote, time }: PacketEvent): void {
    if (type === 'delivered') (this.flows[packet.flow.index] ??= new FlowThroughput()).add(packet, mote, time);
    const { kernel, motes } = this.network;
    if (kernel.events - this.sampledAtEvent >= EVENTS_PER_MOTE * motes.length) this.sampleIfDue();
  }

  noteSample(sample: SampleEvent): void {
    const series = this.probes.get(sample.id)?.series ?? new DecimatedSeries<SampleEvent>(0);
    if (series.wants(sample.time)) series.add(sample);
    this.probes.set(sample.id, { latest: sample, series });
  }

  sampleIfDue(): void {
    const { now, events } = this.network.kernel;
    if (!this.totals.wants(now)) return;
    this.totals.add(this.present());
    this.sampledAtEvent = events;
  }

  charts(): Chart[] {
    const ofProbes = [...this.probes].map(([id, { latest, series }]): Chart => {
      const points = [...series.points.filter(({ time }) => time < latest.time), latest];
      return {
        id,
        title: latest.name,
        unit: latest.unit,
        times: points.map(({ time }) => time),
        series: [{ name: latest.name, values: points.map(({ value }) => value) }],
      };
    });
    return this.network.motes.length > 0 ? [...ofProbes, ...this.networkCharts()] : ofProbes;
  }

  private networkCharts(): Chart[] {
    const present = this.present();
    const points = [...this.totals.points.filter(({ time }) => time < present.time), present];
    const times = points.map(({ time }) => time);
    const window = (present.time - times[0]!) * SMOOTHING;
    let from = 0;
    const earlier = points.map((point, index) => {
      while (
        from < index &&
        (points[from]!.watch !== point.watch || (from + 1 < index && point.time - times[from + 1]! >= window))
      )
        from++;
      return points[from]!;
    });
    type Read = (point: Totals, before: Totals) => number;
    const valuesOf = (read: Read): (number | null)[] =>
      points
        .map((point, index) => read(point, earlier[index]!))
        .map((value) => (Number.isFinite(value) ? value : null));
    const chart = (id: string, title: string, unit: string, read: Read): Chart => ({
      id,
      title,
      unit,
      times,
      series: [{ name: title, values: valuesOf(read) }],
    });
    const busiest = this.network.flows
      .filter(({ index }) => present.bits[index])
      .toSorted((a, b) => present.bits[b.index]! - present.bits[a.index]!);
    const flows = busiest
      .slice(0, MAX_FLOW_SERIES)
      .toSorted((a, b) => a.index - b.index)
      .map(({ name, index }) => ({
        name,
        flow: index,
        values: valuesOf((point, before) =>
          bitRateOf((point.bits[index] ?? 0) - (before.bits[index] ?? 0), point.time - before.time),
        ),
      }));
    return [
      { id: 'throughput', title: 'Throughput', unit: 'b/s', times, series: flows },
      chart('delivery', 'Delivery ratio', '%', ({ delivered, sent }) => (100 * delivered) / sent),
      chart(
        'delay',
        'Delay',
        's',
        (point, before) => (point.delaySum - before.delaySum) / (point.delivered - before.delivered),
      ),
      chart('energy', 'Energy consumed', 'J', ({ energy }) => energy),
      chart('alive', 'Living motes', '', ({ alive }) => alive),
    ];
  }

  private present(): Totals {
    const { kernel, ledger, motes, deaths } = this.network;
    const { sent, delivered, delay } = ledger;
    return {
      time: kernel.now,
      sent,
      delivered,
      delaySum: delay.sum,
      energy: motes.reduce((sum, { energy }) => sum + energy.consumed, 0),
      alive: motes.length - deaths,
      bits: this.flows.map((flow) => flow?.bitsAt(kernel.now)),
      watch: this.watch,
    };
  }
}
