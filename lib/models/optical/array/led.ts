import { Port } from '../../../kernel/ports';
import type { Timer } from '../../../kernel/kernel';
import type { ElementContext } from '../../../scenario/element';
import type { Settings } from './messages';

/** The state that a byte of a stream asks for, if any. */
export function levelOfByte(byte: number, { ledMode, zeroLevel, oneLevel }: Settings): boolean | undefined {
  if (ledMode === 'analog binary') return byte >= oneLevel || (byte <= zeroLevel ? false : undefined);
  const digit = ledMode === 'digital ascii' ? byte - '0'.charCodeAt(0) : byte;
  return digit === 0 || digit === 1 ? digit === 1 : undefined;
}

/** A transmitter's emitter. A PWM signal costs events only if something listens to `edges`. */
export class Led {
  readonly edges = new Port<boolean>();
  on = false;
  private pwm: { readonly period: number; readonly width: number; readonly since: number; cycle: number } | undefined;
  private readonly timer: Timer;

  constructor(private readonly context: ElementContext) {
    this.timer = context.timer(() => this.expire());
  }

  /** Ends a pulse or a PWM signal. */
  set(on: boolean): void {
    this.pwm = undefined;
    this.timer.cancel();
    this.shine(on);
  }

  /** Unlike `on`, it also follows a PWM signal that nothing listens to. */
  get isLit(): boolean {
    const { pwm } = this;
    return pwm ? (this.context.kernel.now - pwm.since) % pwm.period < pwm.width : this.on;
  }

  toggle(): void {
    this.set(!this.isLit);
  }

  pulse(width: number): void {
    this.set(width > 0);
    this.timer.start(width);
  }

  startPwm(period: number, width: number): void {
    this.set(width > 0);
    this.pwm = { period, width, since: this.context.kernel.now, cycle: 0 };
    if (width > 0 && width < period && this.edges.observed) this.step(true);
  }

  /** Call before listening to `edges`, so that a PWM signal that nothing has listened to gives its edges from now on. */
  resumePwm(): void {
    const { pwm } = this;
    if (!pwm || this.timer.running || pwm.width <= 0 || pwm.width >= pwm.period) return;
    const on = this.isLit;
    pwm.cycle = Math.floor((this.context.kernel.now - pwm.since) / pwm.period);
    this.step(on);
  }

  stopPwm(): void {
    if (this.pwm) this.set(false);
  }

  private expire(): void {
    if (!this.pwm) this.shine(false);
    else if (this.edges.observed) this.step(!this.on);
  }

  private step(on: boolean): void {
    const pwm = this.pwm!;
    if (!on) pwm.cycle++;
    const due = pwm.since + pwm.cycle * pwm.period + (on ? pwm.width : 0);
    this.timer.startAt(Math.max(this.context.kernel.now, due));
    this.shine(on);
  }

  private shine(on: boolean): void {
    if (on !== this.on) this.edges.next((this.on = on));
  }
}
