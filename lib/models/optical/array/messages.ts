export const MESSAGE_BYTES = 10;

export type LedMode = 'digital ascii' | 'digital binary' | 'analog binary';

/** What `set` and `com` change. */
export interface Settings {
  readonly zeroLevel: number;
  readonly oneLevel: number;
  readonly digital: boolean;
  readonly ledMode: LedMode;
  readonly shortCommands: boolean;
}

export type Question = 'ping' | 'sample' | 'status';
export type Control = 'stop' | 'pause' | 'resume';

/** What one module asks of another. Times are in seconds. */
export type Request =
  | { readonly code: 'on' | 'off' | 'toggle' | 'stop-pwm' | 'stop-read' | 'reset' | Control }
  | { readonly code: Question; readonly poll: number }
  | { readonly code: 'answer'; readonly poll: number; readonly text: string }
  | { readonly code: 'pulse'; readonly width: number }
  | { readonly code: 'pwm'; readonly period: number; readonly width: number }
  | { readonly code: 'set'; readonly settings: Partial<Settings> }
  | { readonly code: 'read'; readonly period: number }
  | { readonly code: 'read-value' | 'write-value'; readonly value: number }
  | { readonly code: 'link' | 'unlink'; readonly transmitters: readonly number[] }
  | { readonly code: 'stream'; readonly from: number; readonly to: number | undefined }
  | { readonly code: 'module-stream'; readonly start: number; readonly end: number };

export interface ArrayMessage {
  readonly source: number;
  readonly targets: readonly number[];
  readonly request: Request;
  /** For a broadcast or a multicast: the children of each module in its tree. */
  readonly branches?: ReadonlyMap<number, readonly number[]>;
}
