import type { Owner } from '../../../kernel/errors';
import { Fifo } from '../../../kernel/fifo';
import type { Timer } from '../../../kernel/kernel';
import type { Port } from '../../../kernel/ports';
import type { Random } from '../../../kernel/random';
import type { ElementContext } from '../../../scenario/element';
import type { Values } from '../../../scenario/params';
import type { Application } from '../../core/layers';
import type { Mote } from '../../core/mote';
import type { Packet } from '../../core/packet';
import { jittered } from './jitter';
import { Processors } from './processors';
import { ReadingCounts, type ReadingTags, type Reading, type Sample } from './readings';
import type { reportingParams } from './reporting-params';

const SENSING_TIME = 0.01;
/** The instructions that Mannasim charges for one step: buffering, checking for an event, or answering. */
export const INSTRUCTIONS_PER_STEP = 200;
export const REPORT_BYTES = 32;
const HEAD_REPORT_BYTES = 64;
const NO_READINGS: readonly Reading[] = [];

/** A request's id, and the address that asked. */
export interface RequestOrigin {
  readonly id: string;
  readonly sink: number;
}

/** The body of a packet of readings. */
export class Report {
  constructor(
    readonly readings: readonly Reading[],
    /** When its sender began to gather them. */
    readonly openedAt?: number,
    readonly answers?: RequestOrigin,
  ) {}
}

/** A sensor that an application can ask for a value. */
export interface Sensor {
  readonly kind: string;
  /** Undefined if it has no value. */
  read(): Sample | undefined;
  /** Whether a sound sensor could give this value. */
  isPlausible(value: number): boolean;
}

export type SensingEvent =
  | { readonly type: 'sample'; readonly reading: Reading }
  | { readonly type: 'report' | 'collect'; readonly peer: number }
  | { readonly type: 'event' | 'request' | 'relay' };

const priorityOf = ({ priority = 0 }: Reading): number => priority;

/** The sensing application of a mote. It spends the energy for readings, buffers them and reports them. */
export class Reporter implements Application {
  readonly owner: Owner;
  readonly processors: Processors;
  /** Whether a generator feeds it without being asked. */
  samplesOnItsOwn = false;
  /** Whether a scripted application runs here, which may take the readings over. */
  hasScript = false;
  /** Applications that see each reading. One that returns true takes it over, and it is not reported. */
  readonly interceptors: ((reading: Reading) => boolean)[] = [];
  /** The mote has one sensor for each generator. */
  readonly sensors: Sensor[] = [];
  /** False between the commands stop and start. */
  isRunning: boolean;
  /** An observer creates this port when it needs the events. */
  events: Port<SensingEvent> | undefined;

  private readonly buffer = new Fifo<Reading>();
  private readonly samplers: Application[] = [];
  private readonly counts: ReadingCounts;
  private readonly timer: Timer;
  private phases: Random | undefined;
  private openedAt = 0;
  /** How many readings were buffered when the report that now waits out its jitter fell due. */
  private dueReadings = 0;
  private nextDue = 0;

  constructor(
    private readonly mote: Mote,
    readonly config: Values<typeof reportingParams>,
    /** Where its reports go just now. */
    readonly destination: () => number,
    context: ElementContext,
  ) {
    this.owner = context.owner;
    this.processors = new Processors(mote);
    this.isRunning = config.autostart;
    this.counts = context.simulation.shared(ReadingCounts);
    this.timer = mote.timer(context.owner, () => this.report());
  }

  static of(mote: Mote): Reporter {
    return mote.findApplication(Reporter)!;
  }

  /** The buffered readings that the mote took itself. */
  get ownReadings(): Reading[] {
    return [...this.buffer].filter(({ origin }) => origin === undefined);
  }

  start(): void {
    this.dueReadings = 0;
    const hasInput = this.samplesOnItsOwn || this.mote.kind.role === 'cluster-head';
    if (this.isRunning && hasInput && this.config.reporting === 'programmed') {
      this.timer.start(this.staggered(this.config.reportInterval));
    }
  }

  stop(state: 'asleep' | 'dead'): void {
    if (state === 'dead') this.buffer.drain();
  }

  /** Adds what takes a sensor's samples. The commands start and stop reach it too. */
  addSampler(sampler: Application): void {
    this.samplers.push(sampler);
    this.mote.addApplication(sampler);
  }

  /** Starts or stops sensing and reporting. The radio stays as it is. */
  setRunning(isRunning: boolean): void {
    if (isRunning === this.isRunning) return;
    this.isRunning = isRunning;
    if (!isRunning) {
      this.timer.cancel();
      for (const sampler of this.samplers) sampler.stop?.('asleep');
    } else if (this.mote.state === 'awake') {
      this.start();
      for (const sampler of this.samplers) sampler.start?.();
    }
  }

  /** The wait before a sensor's first sample. It is staggered only where a sample may be a transmission. */
  firstSampleAfter(interval: number): number {
    return this.sendsAtOnce ? this.staggered(interval) : interval;
  }

  /** Draws how late a sensor's next sample is. It too is late only where it may be a transmission. */
  sampleJitter(interval: number): number {
    return this.sendsAtOnce ? this.lateness(interval) : 0;
  }

  /** The next gap of another periodic sender on this mote. */
  jittered(interval: number): number {
    const { reportJitter } = this.config;
    return reportJitter > 0 ? jittered(interval, reportJitter, this.random) : interval;
  }

  take(kind: string, value: number, tags?: ReadingTags): void {
    const { reporting } = this.config;
    const reading = this.record(kind, value, tags);
    let isIntercepted = false;
    for (const interceptor of this.interceptors) isIntercepted = interceptor(reading) || isIntercepted;
    if (isIntercepted) return;
    if (reporting === 'event-driven' && !reading.event) return;
    if (!this.processors.admits(reading)) return;
    if (reporting === 'event-driven') this.events?.next({ type: 'event' });
    this.addToBuffer(reading);
    if (this.sendsAtOnce) this.flush();
  }

  /** Takes other motes' readings, as a cluster head. They wait only for a programmed report. */
  collect(readings: readonly Reading[]): void {
    const admitted = readings.filter((reading) => this.processors.admits(reading));
    if (this.config.reporting === 'programmed') for (const reading of admitted) this.addToBuffer(reading);
    else this.send(this.processors.summarise(admitted), this.destination());
  }

  /** Takes one reading on request. It costs energy, but is not reported. */
  request(sensor = this.sensors[0]): Reading | undefined {
    const sample = sensor?.read();
    return sample && this.record(sensor!.kind, sample.value, sample.tags);
  }

  dropOwnReadings(): void {
    for (const reading of this.buffer.drain()) if (reading.origin !== undefined) this.buffer.push(reading);
  }

  spendSensingEnergy(): void {
    this.mote.energy.spend('sensing', this.mote.kind.sensingPower * SENSING_TIME);
  }

  /** The bytes of a report with this many readings. */
  sizeOf(readings: number): number {
    const { reportSize, readingSize } = this.config;
    const usual = this.mote.kind.role === 'cluster-head' ? HEAD_REPORT_BYTES : REPORT_BYTES;
    return (reportSize ?? usual) + readingSize * readings;
  }

  /** One report for each priority, the highest first. */
  send(
    readings: readonly Reading[],
    destination: number,
    answers?: RequestOrigin,
    openedAt = this.mote.kernel.now,
  ): void {
    const { mote, config } = this;
    const { readingsPerReport = Infinity } = config;
    const flow = mote.network.flow(mote.kind.name);
    for (const group of byPriority(readings)) {
      for (let first = 0; first < group.length; first += readingsPerReport) {
        const part = group.slice(first, first + readingsPerReport);
        const size = this.sizeOf(part.length);
        const body = new Report(part, openedAt, answers);
        this.events?.next({ type: 'report', peer: destination });
        mote.send({ flow, kind: 'report', destination, size, body, priority: priorityOf(part[0]!) });
      }
    }
  }

  private addToBuffer(reading: Reading): void {
    const { buffer } = this;
    if (buffer.length === 0) this.openedAt = this.mote.kernel.now;
    if (buffer.length === this.config.bufferSize) this.counts.count('overwritten', buffer.shift()!);
    buffer.push(reading);
  }

  private record(kind: string, value: number, tags: ReadingTags | undefined): Reading {
    const { mote } = this;
    this.counts.sensed.add(value);
    mote.compute(INSTRUCTIONS_PER_STEP);
    this.spendSensingEnergy();
    const plain = { kind, value, time: mote.kernel.now, position: mote.position };
    const reading = tags ? { ...plain, ...tags } : plain;
    this.events?.next({ type: 'sample', reading });
    return reading;
  }

  private get sendsAtOnce(): boolean {
    return this.config.reporting === 'continuous' || this.config.reporting === 'event-driven';
  }

  private get random(): Random {
    return (this.phases ??= this.mote.random('stagger'));
  }

  private staggered(interval: number): number {
    return this.config.stagger ? this.random.uniform(0, interval) : interval;
  }

  private lateness(interval: number): number {
    const { reportJitter } = this.config;
    return reportJitter > 0 ? this.random.uniform(0, reportJitter * interval) : 0;
  }

  /** A late report takes only what was buffered when it fell due. It would otherwise leave the next one empty. */
  private report(): void {
    const { config, mote, timer, buffer, openedAt } = this;
    if (this.dueReadings > 0) {
      const due = Array.from({ length: Math.min(this.dueReadings, buffer.length) }, () => buffer.shift()!);
      this.dueReadings = 0;
      this.openedAt = buffer.first?.time ?? openedAt;
      timer.startAt(Math.max(this.nextDue, mote.kernel.now));
      if (due.length > 0) this.send(this.processors.summarise(due), this.destination(), undefined, openedAt);
    } else if (config.reportJitter > 0 && buffer.length > 0) {
      this.dueReadings = buffer.length;
      this.nextDue = mote.kernel.now + config.reportInterval * mote.clock.stretch;
      timer.start(this.lateness(config.reportInterval));
    } else {
      timer.start(config.reportInterval);
      this.flush();
    }
  }

  private flush(): void {
    if (this.buffer.length > 0)
      this.send(this.processors.summarise(this.buffer.drain()), this.destination(), undefined, this.openedAt);
  }
}

/** The readings that end their journey with this packet. */
export function readingsDelivered(packet: Packet, mote: Mote): readonly Reading[] {
  const { body, fate } = packet;
  return fate && body instanceof Report && !isPassingThrough(packet, mote) ? body.readings : NO_READINGS;
}

/** Whether this is a report that a cluster head takes only to pass it on. */
export function isPassingThrough({ kind, fate, body }: Packet, mote: Mote): boolean {
  return mote.kind.role === 'cluster-head' && kind === 'report' && fate !== undefined && body instanceof Report;
}

function byPriority(readings: readonly Reading[]): (readonly Reading[])[] {
  if (readings.every(({ priority }) => priority === undefined)) return [readings];
  const priorities = [...new Set(readings.map(priorityOf))].toSorted((a, b) => b - a);
  return priorities.map((priority) => readings.filter((reading) => priorityOf(reading) === priority));
}
