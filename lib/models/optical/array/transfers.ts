import type { Timer } from '../../../kernel/kernel';
import type { ElementContext } from '../../../scenario/element';
import type { Control } from './messages';
import type { Module } from './module';
import { Poll } from './poll';

/** A periodic timer that runs only while a tick would have an effect. */
class Ticker {
  private paused = false;
  private stopped = false;
  private readonly since: number;
  private readonly timer: Timer;

  constructor(
    private readonly context: ElementContext,
    private readonly period: number,
    private readonly matters: () => boolean,
    tick: () => void,
  ) {
    this.since = context.kernel.now;
    this.timer = context.timer(() => {
      if (matters()) tick();
      this.wake();
    });
    this.wake();
  }

  wake(): void {
    if (this.stopped || this.paused || this.timer.running || !this.matters()) return;
    const { now } = this.context.kernel;
    // The margin keeps the kernel's rounding from giving the same tick twice.
    const past = Math.floor((now - this.since + 2e-6) / this.period);
    this.timer.startAt(this.since + (past + 1) * this.period);
  }

  control(action: Control): void {
    this.stopped ||= action === 'stop';
    this.paused = action === 'pause';
    this.timer.cancel();
    this.wake();
  }
}

interface Job {
  readonly kind: 'read' | 'write';
  readonly targets: readonly number[];
  readonly port: number;
}

/** The `read` or `write` that was typed at a module, and the samples that it feeds to a reader. */
export class Transfers {
  job: Job | undefined;
  readonly poll: Poll;
  private ticker: Ticker | undefined;
  private feed: Ticker | undefined;
  private latestByte: number | undefined;

  constructor(private readonly module: Module) {
    this.poll = new Poll(module);
  }

  /** The receiver keeps the time, and sends each sample. */
  readOne(target: number, period: number, port: number): void {
    this.begin({ kind: 'read', targets: [target], port });
    this.module.send([target], { code: 'read', period });
  }

  /** The reader keeps the time, and skips a tick while the last row is still on its way. */
  readRows(targets: readonly number[], period: number, port: number): void {
    const modulePort = this.module.modulePort(port);
    this.begin({ kind: 'read', targets, port });
    this.ticker = new Ticker(
      this.module.array.context,
      period,
      () => modulePort.hasListener,
      () => {
        if (this.poll.isOpen || modulePort.isBusy) return;
        this.poll.ask('sample', targets, (answers) => modulePort.sendBytes(sampleRow(targets, new Map(answers))));
      },
    );
  }

  write(targets: readonly number[], period: number, port: number): void {
    this.begin({ kind: 'write', targets, port });
    this.ticker = new Ticker(
      this.module.array.context,
      period,
      () => this.latestByte !== undefined,
      () => {
        this.module.send(targets, { code: 'write-value', value: this.latestByte! });
        this.latestByte = undefined;
      },
    );
    this.module.array.wake();
  }

  writesFrom(port: number): boolean {
    return this.job?.kind === 'write' && this.job.port === port;
  }

  takeByte(byte: number): void {
    this.latestByte = byte;
    this.ticker?.wake();
  }

  feedTo(reader: Module, period: number): void {
    const { module } = this;
    const hasListener = (): boolean => {
      const port = reader.transfers.portReading(module.id);
      return port !== undefined && reader.modulePort(port).hasListener;
    };
    this.stopFeed();
    this.feed = new Ticker(module.array.context, period, hasListener, () =>
      module.send([reader.id], { code: 'read-value', value: module.sample() }),
    );
  }

  takeValue(source: number, value: number): void {
    const port = this.portReading(source);
    if (port !== undefined) this.module.modulePort(port).sendBytes(`${value}\n\r`);
  }

  stopFeed(): void {
    this.feed?.control('stop');
  }

  control(action: Control): void {
    this.feed?.control(action);
    this.controlJob(action);
  }

  controlJob(action: Control): void {
    this.ticker?.control(action);
    if (action !== 'stop') return;
    this.poll.cancel();
    this.job = this.ticker = this.latestByte = undefined;
  }

  /** Ends the job here, and at the receiver that feeds it. */
  end(): void {
    if (this.job?.kind === 'read' && !this.ticker) this.module.send(this.job.targets, { code: 'stop-read' });
    this.controlJob('stop');
  }

  wake(): void {
    this.ticker?.wake();
    this.feed?.wake();
  }

  private portReading(source: number): number | undefined {
    const { job } = this;
    return job?.kind === 'read' && !this.ticker && job.targets[0] === source ? job.port : undefined;
  }

  private begin(job: Job): void {
    this.end();
    this.job = job;
  }
}

/** A module that did not answer shows as 0, so the columns stay in place. */
export function sampleRow(targets: readonly number[], values: ReadonlyMap<number, string>): string {
  return `${targets.map((id) => `${values.get(id) ?? 0}\t`).join('')}\n\r`;
}
