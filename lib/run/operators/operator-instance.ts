import {
  isObservable,
  Subject,
  type Observable,
  type SchedulerAction,
  type SchedulerLike,
  type Subscription,
} from 'rxjs';
import { InputError, messageOf, type Owner } from '../../kernel/errors';
import { connect, Port } from '../../kernel/ports';
import { KernelScheduler } from '../../kernel/scheduler';
import type { Mote } from '../../models/core/mote';
import { Packet } from '../../models/core/packet';
import type { LayerMessage } from '../../models/core/stack';
import type { DropReason } from '../../observe/drop-reasons';
import { layerPacketOf, withChanges, type LayerPacket } from './layer-packet';

export interface OperatorContext {
  /** The mote's address. */
  readonly mote: number;
  /** Simulated time, in milliseconds. */
  readonly scheduler: SchedulerLike;
  /** A number from 0 to 1, from a stream that the run's seed and the mote decide. */
  readonly random: () => number;
}

export type PacketOperator = (packets: Observable<LayerPacket>, context: OperatorContext) => Observable<LayerPacket>;

/** A packet that has entered the operator. */
interface Entry {
  readonly packet: Packet;
  readonly shown: LayerPacket;
  readonly forward: (packet: Packet) => void;
  /** The calls and the timers that are at work on it. When none is left, the operator is done with it. */
  holds: number;
  state: 'held' | 'forwarded' | 'ended' | 'lost-with-mote';
}

/** A spread copies this key, so a changed packet still leads to its entry. */
const ENTRY = Symbol('entry');

const HOW_TO_HOLD = 'hold a packet only with a timer of its own on the given scheduler, as delay(ms, scheduler) does';

/**
 * One operator on one mote. RxJS does not tell when an operator discards a value, so a packet counts as held while a
 * timer that was started on its account is running, and as discarded if it has not come out by then.
 */
export class OperatorInstance {
  private readonly input = new Subject<LayerPacket>();
  private readonly entries = new Set<Entry>();
  private readonly subscription: Subscription;
  /** The packet whose entry or timer the operator is now handling. */
  private current: Entry | undefined;
  private entering: Entry | undefined;
  private timers = 0;
  private isClosed = false;
  private emittedAtClose = false;

  constructor(
    private readonly mote: Mote,
    private readonly owner: Owner,
    operator: PacketOperator,
    randomStream: string,
  ) {
    const random = mote.random(randomStream);
    const context = { mote: mote.address, scheduler: this.scheduler(), random: () => random.uniform(0, 1) };
    const output = operator(this.input.asObservable(), context);
    if (!isObservable(output)) throw new InputError('it must return an Observable, such as packets.pipe(filter(...))');
    this.subscription = output.subscribe({
      next: (packet) => this.attempt(() => this.leave(packet)),
      error: (error: unknown) => this.fail(error),
    });
    connect(mote.kernel, mote.stateChanges, owner, (state) => {
      if (state === 'dead') for (const entry of this.entries) this.end(entry, 'lost-with-mote', 'dead');
    });
  }

  /** Gives what comes out for this source. A mote's interfaces share one operator, so there may be several. */
  apply<T extends LayerMessage>(source: Observable<T>): Observable<T> {
    const output = new Port<T>();
    connect(this.mote.kernel, source, this.owner, (message) => {
      const given: LayerMessage = message;
      // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- this wire carries bare packets
      if (given instanceof Packet) return this.enter(given, undefined, (packet) => output.next(packet as T));
      this.enter(given.packet, 'to' in given ? given.to : given.from, (packet) =>
        output.next(packet === given.packet ? message : Object.assign({}, message, { packet })),
      );
    });
    return output;
  }

  /** After the run. Packets that are still held stay pending. Returns a warning, if it held some in another way. */
  close(): string | undefined {
    this.isClosed = true;
    this.input.complete();
    const isWaiting = !this.subscription.closed && this.timers === 0;
    this.subscription.unsubscribe();
    if (isWaiting || this.emittedAtClose) return `packets that it still held were counted as discarded: ${HOW_TO_HOLD}`;
    return undefined;
  }

  private enter(packet: Packet, neighbour: number | undefined, forward: Entry['forward']): void {
    const shown = layerPacketOf(packet, neighbour);
    const entry: Entry = { packet, shown, forward, holds: 0, state: 'held' };
    Object.freeze(Object.assign(shown, { [ENTRY]: entry }));
    this.entries.add(entry);
    const outer = this.entering;
    this.entering = entry;
    this.workOn(entry, () => this.input.next(shown));
    this.entering = outer;
  }

  private leave(result: LayerPacket & { readonly [ENTRY]?: Entry }): void {
    if (this.isClosed) return void (this.emittedAtClose = true);
    const { mote } = this;
    const entry = result?.[ENTRY];
    if (entry?.state === 'lost-with-mote') return;
    if (entry?.state === 'ended') throw new InputError(`it emitted a packet that it had let go of: ${HOW_TO_HOLD}`);
    if (!entry || !this.entries.has(entry))
      throw new InputError('it must emit the packets that it was given, or copies such as { ...packet, size: 20 }');
    const { ledger } = mote.network;
    const packet = withChanges(entry.packet, entry.shown, result, ledger);
    entry.state = 'forwarded';
    // The operator keeps its own copy, since it may emit the packet again.
    ledger.fork(packet, 2);
    if (mote.state === 'awake' || entry === this.entering) entry.forward(packet);
    else mote.drop(packet, mote.state);
  }

  private workOn(entry: Entry | undefined, work: () => void): void {
    const outer = this.current;
    this.current = entry;
    if (entry) entry.holds++;
    work();
    this.current = outer;
    this.release(entry);
  }

  private release(entry: Entry | undefined): void {
    if (entry && --entry.holds === 0 && !this.isClosed) this.end(entry, 'ended', 'discarded');
  }

  private end(entry: Entry, state: Entry['state'], reason: DropReason): void {
    if (!this.entries.delete(entry)) return;
    const wasForwarded = entry.state === 'forwarded';
    entry.state = state;
    if (wasForwarded) this.mote.release(entry.packet);
    else this.mote.drop(entry.packet, reason);
  }

  private scheduler(): SchedulerLike {
    const clock = new KernelScheduler(this.mote.kernel, this.owner);
    return {
      now: () => clock.now(),
      schedule: <T>(work: (this: SchedulerAction<T>, state: T) => void, delay?: number, state?: T): Subscription => {
        const entry = this.current;
        const run = (action: SchedulerAction<T>, given: T): void => this.workOn(entry, () => work.call(action, given));
        const action = clock.schedule<T>(
          function (given) {
            run(this, given);
          },
          delay,
          state,
        );
        this.timers++;
        if (entry) entry.holds++;
        action.add(() => {
          this.timers--;
          this.release(entry);
        });
        return action;
      },
    };
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(cause: unknown): void {
    const { kernel, address } = this.mote;
    kernel.fail(this.owner, new Error(`on mote ${address} at ${kernel.now} s: ${messageOf(cause)}`, { cause }));
  }
}
