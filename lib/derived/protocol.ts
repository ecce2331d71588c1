/** The node types whose forms show what follows from their settings. */
export const DERIVED_TYPES = [
  'wsn-node',
  'wsn-mac',
  'wsn-radio',
  'wsn-channel',
  'wsn-battery',
  'wsn-generator',
  'wsn-traffic',
  'wsn-link',
  'wsn-gateway',
  'wsn-mote-relay',
  'wsn-camera',
  'wsn-beam',
  'wsn-optical-source',
] as const;

export interface DerivedValue {
  readonly label: string;
  /** The value with its unit. */
  readonly text: string;
  /** What it holds for, in words that follow on. */
  readonly detail?: string | undefined;
}

/** What follows from a node's settings. */
export interface Derived {
  readonly values: readonly DerivedValue[];
  /** Reasons to expect a poor run. */
  readonly doubts: readonly string[];
  /** What was assumed, and why a value is missing. */
  readonly notes: readonly string[];
}
