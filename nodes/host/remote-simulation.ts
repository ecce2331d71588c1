import { deserialize } from 'node:v8';
import { endText } from '../../lib/isolation/end-text';
import type {
  FromSimulation,
  Request,
  SimulationJob,
  ToSimulation,
  Wiring,
} from '../../lib/isolation/simulation-protocol';
import { SupervisedThread, type ThreadSite } from '../../lib/isolation/supervised-thread';
import { sourceNameOf } from '../../lib/models/script/source';
import type { End } from '../../lib/isolation/supervisor-protocol';
import { ElementError, InputError } from '../../lib/kernel/errors';
import { notRunning } from '../../lib/run/runner';
import { MAX_BYTES_AT_ONCE, MAX_MSGS_AT_ONCE } from '../../lib/run/intake';
import { readValues } from '../../lib/scenario/read-params';
import { ownerOf, type ElementSpec, type Scenario } from '../../lib/scenario/scenario';
import { simElement } from '../../lib/scenario/settings';
import type { Acknowledge, Delivery } from './deliveries';

export type Report = Exclude<FromSimulation, { kind: 'reply' | 'emission' }>;

export interface SimulationListener {
  report(report: Report): void;
  emit(delivery: Delivery): void;
  /** The thread has ended, and the run with it. */
  ended(fault: ElementError): void;
}

interface Pending {
  readonly bytes: number;
  resolve(json: Uint8Array | undefined): void;
  reject(error: InputError): void;
}

/** A bad value is left for the run to refuse, with the others. */
function memoryLimitOf({ settings }: Scenario): number | undefined {
  try {
    return readValues({ params: { memoryLimit: simElement.params.memoryLimit } }, settings.params).memoryLimit;
  } catch {
    return undefined;
  }
}

function remedyFor({ type, params }: ElementSpec): string {
  if (type === 'wsn-script') return 'look for a list, a map or a text that the script lets grow without end';
  if (params['file'] || params['positions']) return 'use a smaller file';
  return 'use fewer motes or less traffic';
}

/** Node-RED's end of the thread that runs one simulation. */
export class RemoteSimulation {
  private readonly thread: SupervisedThread<ToSimulation, FromSimulation>;
  private readonly pending = new Map<number, Pending>();
  private pendingBytes = 0;
  private serial = 0;
  /** Deliveries that the thread has not been told of. */
  private delivered: { count: number; busy: string | undefined } | undefined;

  constructor(
    site: ThreadSite,
    private readonly job: SimulationJob,
    private readonly listener: SimulationListener,
  ) {
    this.thread = new SupervisedThread(site, {
      job,
      memoryLimit: memoryLimitOf(job.scenario),
      receive: (message) => this.receive(message),
      ended: (end) => this.ended(end),
    });
  }

  /** It rejects with an InputError if the simulation refuses the request, or ends first. */
  ask(request: Request): Promise<Uint8Array | undefined> {
    const bytes = 'msg' in request ? request.msg.length : 0;
    return new Promise((resolve, reject) => {
      if (request.kind === 'input' && (this.pending.size >= MAX_MSGS_AT_ONCE || this.pendingBytes >= MAX_BYTES_AT_ONCE))
        throw new InputError(
          `the msg was not taken: ${MAX_MSGS_AT_ONCE} msgs or ${MAX_BYTES_AT_ONCE / 1e6} MB are already waiting for the simulation`,
        );
      this.pending.set(++this.serial, { bytes, resolve, reject });
      this.pendingBytes += bytes;
      this.thread.post({ kind: 'request', serial: this.serial, request });
    });
  }

  suspend(): void {
    this.thread.post({ kind: 'suspend' });
    this.thread.keepAlive(false);
  }

  resume(wiring: Wiring): void {
    this.thread.post({ kind: 'resume', wiring });
    this.thread.keepAlive(true);
  }

  close(): void {
    this.thread.flush();
    this.thread.close();
    this.refusePending(new InputError('the msg was not taken: a deploy has ended the simulation'));
  }

  private receive(message: FromSimulation): void {
    if (message.kind === 'emission') {
      const { bytes } = message;
      return this.listener.emit({ emission: deserialize(bytes), bytes: bytes.length, acknowledge: this.acknowledge });
    }
    if (message.kind !== 'reply') return this.listener.report(message);
    const pending = this.pending.get(message.serial)!;
    this.pending.delete(message.serial);
    this.pendingBytes -= pending.bytes;
    if (message.refusal === undefined) pending.resolve(message.json);
    else pending.reject(new InputError(message.refusal));
  }

  /** The deliveries of one slice are told in one message, and at once, since the clock may be waiting. */
  private readonly acknowledge: Acknowledge = (count, busy) => {
    if (!this.delivered) queueMicrotask(() => this.tellOfDeliveries());
    this.delivered = { count: count + (this.delivered?.count ?? 0), busy };
  };

  private tellOfDeliveries(): void {
    this.thread.post({ kind: 'delivered', ...this.delivered! });
    this.thread.flush();
    this.delivered = undefined;
  }

  private ended(end: End): void {
    const { settings, elements } = this.job.scenario;
    const { element, expectedBy, isExpected } = end.usage;
    const spec = elements[end.cause === 'budget' && isExpected ? expectedBy : element] ?? settings;
    this.listener.ended(
      new ElementError(ownerOf(spec), endText(end, this.thread.limit, remedyFor(spec), sourceNameOf(spec))),
    );
    this.refusePending(notRunning('failed'));
  }

  private refusePending(error: InputError): void {
    for (const pending of this.pending.values()) pending.reject(error);
    this.pending.clear();
  }
}
