import { gridSlack, type Timer } from '../../kernel/kernel';
import type { ElementContext } from '../../scenario/element';
import { param, type Values } from '../../scenario/params';

export const selectorParams = {
  timeout: param.number({
    label: 'Timeout',
    help: 'It leaves a stream that has been dark, or has brought no msg, for this long (STREAM_TIMEOUT).',
    quantity: 'time',
    default: '1 s',
    min: '1 us',
  }),
  onlyToLive: param.flag({
    label: 'Only to a live one',
    help: 'The firmware goes to the next stream without looking at it.',
    default: false,
  }),
  failBack: param.flag({
    label: 'Fail back',
    help: 'Returns to an earlier stream as soon as it is alive again. The firmware stays.',
    default: false,
  }),
};

/** Chooses the active one of several streams, counted from 0. A msg counts as a flash of light. */
export class StreamSelector {
  active = 0;
  readonly levels: boolean[] = [];

  private readonly lastLit: number[] = [];
  private readonly timer: Timer;
  /** The timeout found no live stream to go to. */
  private hasNoLiveStream = false;

  constructor(
    private readonly config: Values<typeof selectorParams>,
    private readonly context: ElementContext,
    private readonly changed: () => void,
  ) {
    this.timer = context.timer(() => this.expire());
  }

  get level(): boolean {
    return this.levels[this.active] === true;
  }

  start(): void {
    this.select(this.active);
  }

  grow(count: number): void {
    while (this.levels.length < count) {
      this.levels.push(false);
      this.lastLit.push(-Infinity);
    }
  }

  /** Call on each edge, and with the present level on each msg. */
  notice(stream: number, level: boolean): void {
    this.levels[stream] = level;
    this.lastLit[stream] = this.context.kernel.now;
    if (stream === this.active || this.hasNoLiveStream || (this.config.failBack && stream < this.active))
      this.select(stream);
    else this.changed();
  }

  select(stream: number): void {
    this.active = stream;
    this.hasNoLiveStream = false;
    if (this.level) this.timer.cancel();
    else this.timer.start(this.config.timeout);
    this.changed();
  }

  private expire(): void {
    const { levels, lastLit, config, context } = this;
    const isLive = (stream: number): boolean =>
      levels[stream]! || context.kernel.now - lastLit[stream]! < config.timeout - 2 * gridSlack(context.kernel.now);
    const others = levels.map((_, step) => (this.active + 1 + step) % levels.length);
    const next = others.find((stream) => !config.onlyToLive || isLive(stream));
    if (next === undefined) this.hasNoLiveStream = true;
    else this.select(next);
  }
}
