import type { Owner } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import type { Random } from '../../../kernel/random';
import type { DropReason } from '../../../observe/drop-reasons';
import { param, type Values } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import type { Packet } from '../../core/packet';

/** Seconds before a packet is tried again, drawn at random so that hidden senders drift apart. */
const RETRY_DELAY = { least: 0.01, most: 0.1 } as const;

const MAX_HOP_LIMIT = 4095;

export const holdParams = {
  holdCount: param.number({
    label: 'Packets held',
    help: 'How many packets may wait for a route or a new try.',
    quantity: 'count',
    default: '32',
    min: '1',
    max: '10000',
    advanced: true,
  }),
  holdTime: param.number({
    label: 'Hold for',
    help: 'How long a packet waits for a route.',
    quantity: 'time',
    default: '60 s',
    min: '0 s',
    advanced: true,
  }),
  hopLimit: param.number({
    label: 'Hop limit',
    help: 'A packet is dropped after this many hops.',
    quantity: 'count',
    default: '255',
    min: '1',
    max: String(MAX_HOP_LIMIT),
    advanced: true,
  }),
};

/** The same for the copies that a lost ACK makes, but not for a packet that passes a mote again. */
export const hopKey = ({ id, hops }: Packet): number => id * (MAX_HOP_LIMIT + 1) + hops;

interface Holder {
  readonly mote: Mote;
  readonly owner: Owner;
  readonly random: Random;
}

/** The packets that a router holds until it has a route, or until their next try. */
export class HoldQueue<Entry extends { readonly packet: Packet }> {
  private readonly held: { readonly entry: Entry; readonly until: number }[] = [];
  private readonly timer: Timer;

  /** `dispatch` returns false if the packet has to go on waiting. */
  constructor(
    private readonly holder: Holder,
    private readonly limits: Values<typeof holdParams>,
    private readonly dispatch: (entry: Entry) => boolean,
  ) {
    this.timer = holder.mote.timer(holder.owner, () => this.retry());
  }

  /** Follow it with `retrySoon` or `awaitRoute`. */
  add(entry: Entry, reasonIfFull: DropReason): void {
    const { mote } = this.holder;
    if (this.held.length >= this.limits.holdCount) mote.drop(entry.packet, reasonIfFull);
    else this.held.push({ entry, until: mote.kernel.now + this.limits.holdTime });
  }

  retrySoon(): void {
    const { timer, holder } = this;
    if (this.held.length === 0 || (timer.running && timer.due <= holder.mote.kernel.now + RETRY_DELAY.most)) return;
    timer.start(holder.random.uniform(RETRY_DELAY.least, RETRY_DELAY.most));
  }

  /** Looks again only when the oldest packet has waited its longest. */
  awaitRoute(): void {
    const oldest = this.held[0];
    if (oldest && !this.timer.running)
      this.timer.start(Math.max(RETRY_DELAY.least, oldest.until - this.holder.mote.kernel.now));
  }

  dropAll(reason: DropReason): void {
    for (const { entry } of this.held.splice(0)) this.holder.mote.drop(entry.packet, reason);
  }

  private retry(): void {
    const { mote } = this.holder;
    for (const each of this.held.splice(0)) {
      if (this.dispatch(each.entry)) continue;
      if (each.until > mote.kernel.now) this.held.push(each);
      else mote.drop(each.entry.packet, 'no-route');
    }
    this.awaitRoute();
  }
}
