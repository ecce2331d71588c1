/* The radio timeline's part of a poll. Times are simulated seconds. */

export const MAX_ROWS = 32;
export const MAX_PIXELS = 4000;

/** The states of a radio. It is `off` while its mote sleeps or has not started. */
export const STATES = { unrecorded: 0, dead: 1, off: 2, sleep: 3, switching: 4, rx: 5, tx: 6 } as const;

/** What a frame is to one radio. A later kind is drawn over an earlier one. */
export const MARKS = {
  /** It locked on to a frame for another mote, or would have. */
  overheard: 0,
  received: 1,
  sent: 2,
  /** A frame for it or for all, which it lost by another cause than a collision. */
  missed: 3,
  /** These two were sent, and did not reach their addressee. */
  sentAndMissed: 4,
  sentAndCollided: 5,
  collided: 6,
} as const;

export type StateCode = (typeof STATES)[keyof typeof STATES];
export type MarkKind = (typeof MARKS)[keyof typeof MARKS];

/** Finds a frame of the rows that are asked for. */
export type FrameSearch =
  | { readonly by: 'id'; readonly id: number }
  /** The first of its frames that was lost, or else its first. */
  | { readonly by: 'packet'; readonly packet: number }
  /** From the frame `id`, or else from `time`. */
  | {
      readonly by: 'next' | 'previous';
      readonly id?: number | undefined;
      readonly time: number;
      readonly onlyCollisions: boolean;
    };

export interface RadioQuery {
  /** Addresses, in the order of the rows. Without them the simulation chooses. */
  readonly motes?: readonly number[] | undefined;
  /** The stretch of time to send. Without an `end` it is the last that was recorded. */
  readonly span: number;
  readonly end?: number | undefined;
  /** The width at which it is drawn. What would be narrower than a pixel or two is merged. */
  readonly pixels: number;
  readonly frame?: FrameSearch | undefined;
  /** Looks for motes: by a list of addresses, ranges and names, or as the neighbours of an address. */
  readonly find?: string | number | undefined;
}

/** It lasts until the next begins. Where short states are merged, it is `rx` with the share of the time that the radio was on. */
export type StateSpan = readonly [start: number, state: StateCode, share?: number];

/** One frame, or a crowd of them that is too dense to part. */
export type Mark =
  | readonly [start: number, end: number, kind: MarkKind, count: number]
  | readonly [start: number, end: number, kind: MarkKind, count: 1, frame: FrameLabel];

export interface FrameLabel {
  readonly id: number;
  readonly type: string;
  readonly from: number;
  /** Negative for a broadcast. */
  readonly to: number;
  /** Without the preamble. */
  readonly bytes: number;
}

/** One radio. A mote that has several has a row for each. */
export interface RadioRow {
  readonly address: number;
  readonly population: string;
  /** The name of its MAC, if the mote has more than one. */
  readonly mac?: string | undefined;
  readonly states: readonly StateSpan[];
  readonly marks: readonly Mark[];
}

/** What became of a frame at one mote. The text calls each mote `mote ADDRESS`, as a journey does. */
export interface FrameFate {
  readonly mote: number;
  readonly tone: 'plain' | 'good' | 'bad';
  readonly text: string;
}

export interface FrameDetail extends FrameLabel {
  readonly start: number;
  readonly end: number;
  readonly isOver: boolean;
  /** Output power in dBm, unless the channel has no levels. */
  readonly power: number | null;
  /** What it carries or answers, unless that is nothing. A protocol's own packet has no number. */
  readonly packet: { readonly number: number | null; readonly kind: string; readonly hasJourney: boolean } | null;
  /** At its addressee, and then at the motes of the rows. */
  readonly fates: readonly FrameFate[];
}

/** By address. */
export type MoteNames = Readonly<Record<number, string>>;

export interface RadioPart {
  readonly from: number;
  readonly to: number;
  /** The stretches of time that are on record, in order. */
  readonly recorded: readonly (readonly [from: number, to: number])[];
  readonly rows: readonly RadioRow[];
  /** Of the motes of the rows, of their marks and of the frame. */
  readonly names: MoteNames;
  /** The populations that have radios; none in a wired or optical network. */
  readonly populations: readonly string[];
  /** The answers to `frame` and `find`. */
  readonly frame?: FrameDetail | undefined;
  readonly found?: { readonly motes: readonly number[]; readonly problem?: string } | undefined;
}
