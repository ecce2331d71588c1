import { InputError, type Owner } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import type { Random } from '../../../kernel/random';
import type { Agent } from '../../net/transport/agent';
import { jittered } from '../sensing/jitter';

/** An application that feeds an agent. Like an agent, it may be set up before there is a simulation. */
export abstract class TrafficSource {
  agent: Agent | undefined;

  /** `owner` is blamed for faults in its timers. */
  abstract start(owner: Owner): void;
  abstract stop(): void;
}

/** A source that sends a message, waits, and sends the next. A mote that is not awake lets its turns pass. */
export abstract class TimedSource extends TrafficSource {
  packetSize = 210;
  maxMessages = 2 ** 28;
  messages = 0;
  /** The share by which a steady source makes each gap longer or shorter, at random. */
  jitter = 0;

  private timer: Timer | undefined;
  private stream: Random | undefined;

  /** The packet type that traces show. */
  protected readonly kind: string | undefined;

  start(owner: Owner): void {
    const mote = this.agent?.mote;
    if (!mote) throw new InputError('a traffic source was started before it was attached to an agent on a node');
    this.timer ??= mote.kernel.timer(owner, () => this.sendNext());
    const wait = this.firstInterval();
    if (wait === undefined) this.sendNext();
    else this.timer.start(wait);
  }

  stop(): void {
    this.timer?.cancel();
  }

  protected get random(): Random {
    return (this.stream ??= this.agent!.random('traffic'));
  }

  /** Returns the wait before the first message, or undefined to send it within `start` itself. */
  protected firstInterval(): number | undefined {
    return undefined;
  }

  protected abstract nextInterval(): number;

  protected jittered(gap: number): number {
    return this.jitter > 0 ? jittered(gap, this.jitter, this.random) : gap;
  }

  private sendNext(): void {
    const agent = this.agent!;
    if (!agent.mote || agent.mote.isGone) return;
    if (agent.mote.state === 'awake') agent.sendMessage(this.packetSize, this.kind);
    const wait = this.nextInterval();
    if (++this.messages < this.maxMessages && wait < Infinity) this.timer!.start(wait);
  }
}

export class CbrSource extends TimedSource {
  rate = 448_000;
  /** Adds up to half a gap to each gap, or takes it away. */
  jitters = false;

  protected override readonly kind = 'cbr';

  protected nextInterval(): number {
    const gap = (8 * this.packetSize) / this.rate;
    return this.jitters ? gap + gap * this.random.uniform(-0.5, 0.5) : this.jittered(gap);
  }
}
