import { InputError } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import type { ElementContext, Status } from '../../../scenario/element';
import { payloadBytes } from '../../../scenario/payload';
import type { PanConfig } from '../../link/mac/addresses';
import { Mac } from '../../link/mac/mac';
import type { Mote } from '../../core/mote';
import { NOBODY, type LinkAddress } from '../../core/packet';
import { GatewayCounts, type Counts } from './counts';
import { watchDeliveries } from './deliveries';
import type { Delivery, Dialect, DialectFactory, Station, Submission } from './dialect';
import { Feeder } from './feeder';
import { SerialLine } from './serial-line';

const BYTES_OUTPUT = 1;
/** More in one msg would hold Node-RED up, and no queue here could take it. */
const MAX_CHUNK_BYTES = 65_536;
const QUIET_AFTER = 0.05;
const ANSWER_WITHIN = 2;
const MAX_ID = 255;

export interface GatewaySettings {
  readonly device: Station['device'];
  readonly delivery: 'frames' | 'routed';
  readonly destination: LinkAddress | 'sink';
  readonly remote: LinkAddress;
  readonly queue: number;
  readonly baud: number;
}

/** Joins one mote to the byte stream of a device. */
export class Gateway implements Station {
  readonly device: Station['device'];
  readonly panConfig: PanConfig;

  private readonly counts: Counts;
  private readonly dialect: Dialect;
  private readonly feeder: Feeder;
  private readonly line: SerialLine;
  private readonly quiet: Timer;
  /** By id: the time limit of each frame that a real radio has yet to answer. */
  private readonly unanswered = new Map<number, Timer>();
  private lastId = 0;

  constructor(
    readonly mote: Mote,
    private readonly settings: GatewaySettings,
    createDialect: DialectFactory,
    private readonly context: ElementContext,
  ) {
    const macs = mote.interfaces.filter((each) => each instanceof Mac);
    if (!macs[0])
      throw new InputError(
        'its mote has no radio: wire output 1 of that node to a wsn-routing or a wsn-mac that uses a channel',
      );
    mote.isGateway = true;
    this.device = settings.device;
    this.panConfig = macs[0].group.panConfig;
    this.counts = context.simulation.shared(GatewayCounts).open();
    this.feeder = new Feeder(mote, settings, this.counts, context);
    this.line = new SerialLine(context, settings.baud, (bytes) => this.emit(bytes));
    this.dialect = createDialect(this);
    this.quiet = context.timer(() => this.decode(() => this.dialect.decoder.settle?.() ?? []));
    watchDeliveries(mote, macs, context, (delivery) => this.deliver(delivery));
  }

  read(payload: unknown): void {
    const { decoder, takesObjects } = this.dialect;
    if (!takesObjects && typeof payload !== 'string' && !(payload instanceof Uint8Array)) {
      this.counts.ignored++;
      throw new InputError('msg.payload must be a Buffer of bytes from the device');
    }
    const bytes = payloadBytes(payload);
    if (bytes.length > MAX_CHUNK_BYTES) {
      this.counts.noise += bytes.length;
      throw new InputError(`msg.payload has ${bytes.length} bytes; a gateway takes at most ${MAX_CHUNK_BYTES} at once`);
    }
    this.decode(() => decoder.push(bytes));
    if (decoder.settle && decoder.held > 0) this.quiet.start(QUIET_AFTER);
  }

  status(): Status {
    const { in: taken, out, noise, ignored, dropped, failed } = this.counts;
    const queued = this.feeder.queued + this.line.queued;
    const troubles = Object.entries({ dropped, failed, 'B noise': noise, ignored }).filter(([, count]) => count > 0);
    const parts = [`${taken} in`, `${out} out`, ...troubles.map(([name, count]) => `${count} ${name}`)];
    if (queued > 0) parts.push(`${queued} queued`);
    return { level: troubles.length > 0 ? 'warning' : queued > 0 ? 'busy' : 'ok', text: parts.join(', ') };
  }

  /** What a real radio has heard is often addressed to that radio itself, which says nothing of where it goes next. */
  submit(submission: Submission): void {
    const { mote, settings } = this;
    const { to = settings.destination } = submission;
    const endsAtRadio =
      this.device === 'radio' && to !== 'sink' && [NOBODY, mote.address].includes(mote.network.resolve(to));
    this.feeder.add({ ...submission, to: endsAtRadio ? settings.destination : to });
  }

  answer(bytes: Buffer): void {
    this.write(() => bytes);
  }

  ignore(reason: string): void {
    this.counts.ignored++;
    this.warn(`a frame from the device was ignored: ${reason}`);
  }

  expectAnswer(): number {
    const id = (this.lastId = (this.lastId % MAX_ID) + 1);
    this.confirm(id, false);
    const limit = this.context.timer(() => {
      this.warn('the radio does not answer; check the line, the framing and the baud rate');
      this.confirm(id, false);
    });
    limit.start(ANSWER_WITHIN);
    this.unanswered.set(id, limit);
    return id;
  }

  confirm(id: number, succeeded: boolean): void {
    this.unanswered.get(id)?.cancel();
    if (this.unanswered.delete(id) && !succeeded) this.counts.failed++;
  }

  warn(text: string): void {
    this.context.warn(text);
  }

  private decode(frames: () => unknown[]): void {
    const { decoder } = this.dialect;
    const before = decoder.noise;
    for (const frame of frames()) this.dialect.take(frame);
    if (decoder.noise === before) return;
    this.counts.noise += decoder.noise - before;
    this.warn(
      'noise on the line was dropped; if it goes on, check the framing, the baud rate, and that msgs hold Buffers',
    );
  }

  private deliver(delivery: Delivery): void {
    const destination = this.device === 'radio' ? this.settings.remote : delivery.destination;
    this.write(() => {
      const bytes = this.dialect.encode({ ...delivery, destination });
      if (bytes) this.counts.out++;
      else this.drop('a packet for the device was dropped: the framing cannot hold its size or its addresses');
      return bytes;
    });
  }

  private write(encode: () => Buffer | undefined): void {
    if (!this.line.write(encode))
      this.drop('the line to the device is too slow; frames that find its queue full are dropped');
  }

  private drop(warning: string): void {
    this.counts.dropped++;
    this.warn(warning);
  }

  private emit(payload: Buffer): void {
    const { address, kernel } = this.mote;
    const wsn = { time: kernel.now, source: address, kind: 'serial' };
    this.context.emit(BYTES_OUTPUT, () => ({ topic: `wsn/${address}/serial`, payload, wsn }));
  }
}
