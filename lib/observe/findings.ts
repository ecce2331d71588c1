import type { Owner } from '../kernel/errors';

/** Every kind of finding, with what it means. Programs may rely on the codes, but not on the messages. */
export const FINDINGS = {
  'no-sink': 'Motes have data for a sink, and there is none that they are wired to.',
  'no-traffic': 'Nothing was sent, or a source has nothing to send.',
  'not-wired': 'A node lacks a wire that it needs, or has one that it makes no use of.',
  'shared-simulation': 'The networks of several tabs run as one simulation, which nobody chose.',
  'ignored-setting': 'A setting was given that the chosen model does not use.',
  'doubtful-value': 'A value is allowed, but is probably not what was meant.',
  'conflicting-settings': 'Settings that are each allowed do not work together.',
  'packet-too-large': 'Packets are larger than the MAC can carry.',
  'sleeping-motes': 'Motes sleep when they would have to listen.',
  'mac-timing': "The MAC's waits or slots are too short for the radio's frames.",
  'no-coordinator': 'Motes of a MAC with beacons hear no coordinator, or could not join one.',
  'beacon-collision': 'The beacons of several coordinators collide.',
  'out-of-range': 'Motes have no usable chain of radio links to their destination.',
  'weak-links': 'Frames are lost on links that are too weak.',
  'no-route': 'The routing protocol found no route, although the links exist.',
  collisions: 'Frames are lost to each other.',
  overload: 'More is offered than the network can carry.',
  'dead-motes': 'Packets are lost because motes have died.',
  'low-delivery': 'Almost nothing was delivered, for a cause that has no code of its own.',
  'unreached-motes': 'Some motes delivered nothing, while others did.',
  'starved-motes': 'Some motes fare far worse than the rest.',
  'run-too-short': 'The run was too short for a figure that it reports.',
  'identical-runs': 'All repetitions gave the same results, so their intervals mean nothing.',
  'not-repeatable': 'The same seed will not give this run again.',
  'table-doubt': 'A table can be read in more than one way, and one was chosen.',
  'unused-data': 'Rows or columns of an input file were not used.',
  'model-limit': 'The run met a limit of a model, so it differs from the real system.',
  'missing-nodes': 'Ordinary nodes of the flow did not run.',
} as const;

export type FindingCode = keyof typeof FINDINGS;

/** A fact about a scenario or a run that its user would want to know before trusting the result. */
export interface Finding {
  readonly code: FindingCode;
  /** The node as `--set` takes it: its name, or its id if it has no name of its own. */
  readonly node: string;
  /** The cause, in numbers, and what to change. */
  readonly message: string;
}

/** What a run tells its user. One with a code bears on the results, and is listed among their findings. */
export interface Warning {
  readonly owner: Owner;
  readonly text: string;
  readonly code?: FindingCode | undefined;
}

export interface FindingWarning extends Warning {
  readonly code: FindingCode;
}

/** With a code, the text is a finding. */
export type Warn = (text: string, code?: FindingCode) => void;

export const isFinding = (warning: Warning): warning is FindingWarning => warning.code !== undefined;
