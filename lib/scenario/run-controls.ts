import type { Observable } from 'rxjs';
import type { Finding } from '../observe/findings';
import type { ScriptRecord } from './script-metrics';

export type RunState = 'building' | 'paused' | 'running' | 'finished' | 'failed';

/** How far behind the wall clock events ran, in seconds. */
export interface Lateness {
  readonly now: number;
  readonly median: number;
  readonly p99: number;
  readonly max: number;
}

export interface Progress {
  readonly state: RunState;
  /** Null while the run is being built. */
  readonly seed: number | null;
  /** The recording that it replays, if any. */
  readonly replay: string | null;
  readonly time: number;
  /** Null for an endless run. */
  readonly duration: number | null;
  readonly events: number;
  /** Simulated seconds per wall second: the set factor, or null at full speed. */
  readonly factor: number | null;
  /** Simulated seconds per wall second, as measured just now. */
  readonly speed: number;
  /** Null at full speed. */
  readonly lateness: Lateness | null;
  /** The consumer that the clock is waiting for, if any. */
  readonly waitingFor: string | null;
}

export interface RunResult {
  readonly seed: number;
  readonly simulatedTime: number;
  readonly events: number;
  /** Msgs that came from outside at a time the wall clock chose. Unless it is 0, only a recording repeats the run. */
  readonly outsideInputs: number;
  readonly metrics: Readonly<Record<string, number | null>>;
  /** The scripts that ran, with the counters and measures behind the metrics named `script.NAME`. */
  readonly scripts?: readonly ScriptRecord[];
  /** What to know before trusting the metrics. */
  readonly findings: readonly Finding[];
}

/** The run as its own elements may see and steer it. */
export interface RunControls {
  /** On every change of state, and about once a wall second while running. */
  readonly reports: Observable<Progress>;
  readonly results: Observable<RunResult>;
  progress(): Progress;
  start(): void;
  pause(): void;
  /** Runs on for this much simulated time, or through the next instant at which something happens, and pauses. */
  step(duration?: number): void;
  /** Ends the run now, with results. */
  stop(): void;
  /** Back to time 0, optionally with another seed. */
  reset(seed?: number): void;
  /** Real time at this factor; full speed without one. */
  setSpeed(factor?: number): void;
}

/** Seconds of lateness that a person or a device would notice. */
export const NOTICEABLY_LATE = 0.1;

export const isRacing = ({ state, factor }: Progress): boolean => state === 'running' && factor === null;
