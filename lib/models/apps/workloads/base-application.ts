import type { Owner } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import type { OutputSheet } from '../../../observe/outputs';
import type { Flow } from '../../../observe/trace';
import type { ElementContext } from '../../../scenario/element';
import { param, type NumberParam } from '../../../scenario/params';
import type { Application } from '../../core/layers';
import type { Mote } from '../../core/mote';
import type { Packet } from '../../core/packet';
import type { Reading } from '../sensing/readings';
import { Report, Reporter } from '../sensing/reporter';

const RESULTS = 1;

/** What all the motes of one `wsn-app` share. */
export interface AppHost {
  readonly context: ElementContext;
  readonly flow: Flow;
  /** Only packets with this tag are taken. */
  readonly tag: string;
  readonly overhead: number;
  readonly counts: { sent: number; received: number };
}

/** What a variant of `wsn-app` provides. */
export type AppFactory = (mote: Mote, host: AppHost) => Application;

/** The body of an application's packet. Its readings also leave by the receiving node's own output. */
export class AppData extends Report {
  constructor(
    readonly tag: string,
    readonly content: unknown,
    readings: readonly Reading[],
  ) {
    super(readings);
  }
}

export const sizeParam = (initial: string, help = 'Size of the data in one packet.'): NumberParam =>
  param.number({ label: 'Packet size', help, quantity: 'size', default: initial, min: '0 B', max: '65535 B' });

export const intervalParam = (label: string, help: string, initial: string): NumberParam =>
  param.number({ label, help, quantity: 'time', default: initial, min: '1 us' });

export const thresholdParam = (help: string, initial: string): NumberParam =>
  param.number({ label: 'Threshold', help, quantity: 'number', default: initial });

/** What the variants of `wsn-app` share: tagged packets, counts, sensing and result msgs. */
export abstract class BaseApplication<Config> implements Application {
  readonly owner: Owner;

  constructor(
    readonly mote: Mote,
    protected readonly host: AppHost,
    protected readonly config: Config,
  ) {
    this.owner = host.context.owner;
  }

  abstract start(): void;

  abstract outputs(sheet: OutputSheet): void;

  protected abstract handle(content: unknown, packet: Packet): void;

  receive(packet: Packet): void {
    if (!(packet.body instanceof AppData) || packet.body.tag !== this.host.tag) return;
    this.host.counts.received++;
    this.handle(packet.body.content, packet);
  }

  protected timer(action: () => void): Timer {
    return this.mote.timer(this.owner, action);
  }

  /** The next gap between periodic transmissions, with the mote's report jitter. */
  protected jittered(interval: number): number {
    return Reporter.of(this.mote).jittered(interval);
  }

  protected send(destination: number, size: number, content: unknown, readings: readonly Reading[] = []): void {
    const { flow, tag, overhead, counts } = this.host;
    counts.sent++;
    const body = new AppData(tag, content, readings);
    this.mote.send({ flow, kind: 'data', destination, size: size + overhead, body });
  }

  /** Reads the mote's first generator. */
  protected sense(): Reading | undefined {
    const reporter = Reporter.of(this.mote);
    if (reporter.sensors.length === 0)
      this.host.context.warn(
        `it has nothing to sense with: wire a wsn-generator to ${this.mote.kind.name}`,
        'no-traffic',
      );
    return reporter.request();
  }

  protected publish(kind: string, payload: number, source: number): void {
    const { address, kernel } = this.mote;
    this.host.context.emit(RESULTS, () => ({
      topic: `wsn/${source}/${kind}`,
      payload,
      wsn: { time: kernel.now, source, destination: address, kind },
    }));
  }
}
