import type { RadioState } from '../../models/core/radio';
import type { RadioMac } from '../../models/diagnosis/links';
import type { Signal } from '../../models/phy/medium/endpoint';
import type { RadioObserver } from '../../models/phy/reception/radio-observer';
import type { DropReason } from '../../observe/drop-reasons';
import { STATES, type StateCode } from './protocol';

export interface TrackListener {
  noteState(): void;
  noteLock(track: Track, signal: Signal): void;
  noteFate(track: Track, signal: Signal, loss: DropReason | undefined): void;
}

/** How many items at the start of a sorted list pass a test. */
export function countLeading<T>(sorted: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(sorted[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The states of one radio over time. */
export class Track implements RadioObserver {
  /** They run in step: each state lasts from its time to the next. */
  readonly times: number[] = [];
  readonly states: StateCode[] = [];
  readonly address: number;

  constructor(
    readonly mac: RadioMac,
    private readonly listener: TrackListener,
  ) {
    this.address = mac.mote.address;
  }

  get isRecording(): boolean {
    return this.mac.radio.receiver.observer === this;
  }

  start(): void {
    const { radio } = this.mac;
    radio.receiver.observer = this;
    this.add(this.codeOf(radio.state));
  }

  stop(): void {
    this.mac.radio.receiver.observer = undefined;
    this.add(STATES.unrecorded);
  }

  onState(state: RadioState): void {
    this.add(this.codeOf(state));
    this.listener.noteState();
  }

  onLock(signal: Signal): void {
    this.listener.noteLock(this, signal);
  }

  onFate(signal: Signal, loss: DropReason | undefined): void {
    this.listener.noteFate(this, signal, loss);
  }

  /** The index of the state at this time; -1 before the first. */
  indexAt(time: number): number {
    return countLeading(this.times, (start) => start <= time) - 1;
  }

  forgetBefore(time: number): void {
    const index = this.indexAt(time);
    if (index < 0) return;
    this.times.splice(0, index);
    this.states.splice(0, index);
    this.times[0] = time;
  }

  private codeOf(state: RadioState): StateCode {
    return this.mac.mote.state === 'dead' ? STATES.dead : STATES[state];
  }

  /** A state that lasted no time is left out. */
  private add(state: StateCode): void {
    const { times, states } = this;
    const { now } = this.mac.mote.kernel;
    if (times.at(-1) === now) {
      times.pop();
      states.pop();
    }
    if (state === (states.at(-1) ?? STATES.unrecorded)) return;
    times.push(now);
    states.push(state);
  }
}
