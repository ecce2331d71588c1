import { Network } from '../models/core/network';
import type { Packet } from '../models/core/packet';
import type { MoteEvent, SampleEvent } from '../observe/trace';
import type { Simulation } from '../scenario/simulation';
import { FlowThroughput } from './flow-throughput';
import { networkCharts, probeChart, type Living, type MoteTotals, type PacketTotals } from './history-charts';
import { Populations } from './populations';
import type { Chart } from './protocol';
import { Sampler } from './sampler';
import { MAX_POINTS, ThinnedSeries } from './thinned-series';

/** With more populations than this only the whole network is charted, so only its totals are kept. */
const MAX_POPULATIONS = 32;

/** The course of a whole run, for the charts. Call `simulation.shared(History)` before the first event. */
export class History {
  private readonly network: Network;
  private readonly populations: Populations;
  private readonly sampler: Sampler;
  private readonly groupCount: number;
  private readonly flows: (FlowThroughput | undefined)[] = [];
  private readonly probes = new Map<string, ThinnedSeries<SampleEvent>>();
  private readonly living = new ThinnedSeries<Living>();
  private packetTotals: PacketTotals[] = [];
  private moteTotals: MoteTotals[] = [];
  private deaths: number;

  constructor(private readonly simulation: Simulation) {
    const { trace, ledger, kernel, motes, deaths } = (this.network = simulation.shared(Network));
    this.populations = simulation.shared(Populations);
    const { length } = this.populations.all;
    this.groupCount = length <= MAX_POPULATIONS ? length : 1;
    this.deaths = deaths;
    this.sampler = new Sampler(this.network, MAX_POINTS, {
      read: () => void this.packetTotals.push(this.readPackets()),
      visit: () => void this.moteTotals.push(this.readMotes()),
      thin: (step) => this.thin(step),
    });
    trace.samples.listen((sample) => this.noteSample(sample));
    if (motes.length === 0) return;
    const alive = this.zeros();
    for (const mote of motes) if (mote.state !== 'dead') alive[this.groupOf(mote.address)]!++;
    this.living.add({ time: kernel.now, alive });
    trace.motes.listen((event) => this.noteState(event));
    ledger.onDelivered = (packet, mote) => this.noteDelivery(packet, mote);
    this.moteTotals.push(this.readMotes());
    this.sampler.start();
  }

  /** From time 0 to the present. It visits every mote. */
  charts(): Chart[] {
    const { simulation, network } = this;
    const ofProbes = [...this.probes.values()].map((series) => probeChart(simulation, series));
    if (network.motes.length === 0) return ofProbes;
    const { now } = network.kernel;
    const until = <Point extends { time: number }>(points: readonly Point[], present: Point): Point[] => [
      ...points.filter(({ time }) => time < now),
      present,
    ];
    const ofNetwork = networkCharts(simulation, {
      step: this.sampler.step,
      packets: until(this.packetTotals, this.readPackets()),
      motes: until(this.moteTotals, this.readMotes()),
      living: until(this.living.points, { ...this.living.points.at(-1)!, time: now }),
      measuredBits: this.flows.map((flow) => flow?.measuredBits),
      groups: this.groupCount > 1 ? this.populations.all : [],
    });
    return [...ofProbes, ...ofNetwork];
  }

  private thin(step: number): void {
    this.packetTotals = this.packetTotals.filter(({ time }) => time % step === 0);
    // Those of a large network lie far apart already, and stay.
    this.moteTotals = this.moteTotals.filter(
      ({ time }, at, all) => at === 0 || Math.floor(time / step) > Math.floor(all[at - 1]!.time / step),
    );
  }

  private readPackets(): PacketTotals {
    const { kernel, ledger } = this.network;
    return {
      time: kernel.now,
      delivered: ledger.delivered,
      dropped: ledger.dropped,
      delaySum: ledger.delay.sum,
      broadcasts: ledger.broadcastsReceived,
      bits: this.flows.map((flow) => flow?.bitsAt(kernel.now)),
    };
  }

  private readMotes(): MoteTotals {
    const [delivered, dropped, consumed] = [this.zeros(), this.zeros(), this.zeros()];
    for (const [index, { motes }] of this.populations.all.entries()) {
      const group = this.groupCount > 1 ? index : 0;
      for (const { statistics, energy } of motes) {
        delivered[group]! += statistics.delivered;
        dropped[group]! += statistics.dropped;
        consumed[group]! += energy.consumed;
      }
    }
    return { time: this.network.kernel.now, delivered, dropped, consumed };
  }

  private noteDelivery(packet: Packet, mote: number): void {
    const flow = (this.flows[packet.flow.index] ??= new FlowThroughput());
    flow.add(packet, mote, this.network.kernel.now);
    if (packet.createdAt >= this.simulation.warmUp) flow.measuredBits += 8 * packet.size;
  }

  /** Deaths and restarts are noted as they happen, so that each step of the chart is at its own time. */
  private noteState({ time, mote }: MoteEvent): void {
    const change = this.deaths - this.network.deaths;
    if (change === 0) return;
    this.deaths = this.network.deaths;
    const alive = [...this.living.points.at(-1)!.alive];
    alive[this.groupOf(mote)]! += change;
    this.living.add({ time, alive });
  }

  private noteSample(sample: SampleEvent): void {
    let series = this.probes.get(sample.id);
    if (!series) this.probes.set(sample.id, (series = new ThinnedSeries()));
    series.add(sample);
  }

  private groupOf(address: number): number {
    return this.groupCount > 1 ? this.populations.indexOf(this.network.get(address)) : 0;
  }

  private zeros(): number[] {
    return Array<number>(this.groupCount).fill(0);
  }
}
