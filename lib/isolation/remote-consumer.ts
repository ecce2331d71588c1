import { serialize } from 'node:v8';
import type { Consumer } from '../run/pump';
import type { Message } from '../scenario/element';
import { MAX_PAYLOAD_BYTES, sizeOfPlain } from '../scenario/payload';
import type { Emission } from '../scenario/simulation';
import { megabytes } from '../scenario/supervision';
import type { Batcher } from './batcher';
import { outletKey, WINDOW, type FromSimulation, type Wiring } from './simulation-protocol';

/** A larger msg travels alone, so that a window of them cannot fill Node-RED's heap. */
const LARGE_BYTES = 100_000;
/** Node-RED copies objects one by one, and takes a noticeable time over this many bytes of them. */
const SLOW_BYTES = 500_000;

/** Stands for the ordinary nodes in a simulation's thread. It sends them msgs, and holds the clock as they would. */
export class RemoteConsumer implements Consumer {
  /** The msgs that Node-RED knows for answers to the one that the clock waits for. */
  readonly answers = new WeakSet<Message>();

  private readonly warned = new Set<string>();
  private awaited = new Set<string>();
  private urgent = new Set<string>();
  private undelivered = 0;
  private busyNode: string | undefined;
  /** Each goes on once no more than `most` msgs are undelivered. */
  private waits: { readonly most: number; readonly resolve: () => void }[] = [];

  constructor(
    private readonly port: Batcher<FromSimulation>,
    private readonly warn: (emission: Emission, text: string) => void,
  ) {}

  rewire({ awaited, urgent }: Wiring): void {
    this.awaited = new Set(awaited);
    this.urgent = new Set(urgent);
  }

  deliver(emission: Emission): Promise<void> | undefined {
    const bytes = serialize(emission);
    if (bytes.length > MAX_PAYLOAD_BYTES + LARGE_BYTES) {
      this.warnOnce(emission, `msgs of over ${megabytes(MAX_PAYLOAD_BYTES)} are not sent; send less at a time`);
      return undefined;
    }
    if (bytes.length - sizeOfPlain(emission.message.payload) > SLOW_BYTES)
      this.warnOnce(
        emission,
        `msgs of over ${SLOW_BYTES / 1e3} kB of objects hold up Node-RED's other flows; send less at a time, or a Buffer`,
      );
    const isAwaited = this.awaited.has(outletKey(emission)) || bytes.length > LARGE_BYTES;
    this.port.add({ kind: 'emission', bytes });
    // Half a window is on its way while the other half is made.
    if (++this.undelivered % (WINDOW / 2) === 0 || isAwaited) this.port.flush();
    if (!isAwaited && this.undelivered < WINDOW) return undefined;
    return new Promise((resolve) => this.waits.push({ most: isAwaited ? 0 : WINDOW / 2, resolve }));
  }

  noteDelivered(count: number, busy: string | undefined): void {
    this.undelivered -= count;
    this.busyNode = busy;
    for (const { most, resolve } of this.waits) if (this.undelivered <= most) resolve();
    this.waits = this.waits.filter(({ most }) => this.undelivered > most);
  }

  isAnswer(message: Message): boolean {
    return this.answers.has(message);
  }

  busy(): string | undefined {
    return this.busyNode;
  }

  isUrgent(emission: Emission): boolean {
    return this.urgent.has(outletKey(emission));
  }

  private warnOnce(emission: Emission, text: string): void {
    const key = `${emission.id} ${text}`;
    if (!this.warned.has(key)) this.warn(emission, text);
    this.warned.add(key);
  }
}
