import type { Owner } from '../../kernel/errors';
import type { DropReason } from '../../observe/drop-reasons';
import type { FindingCode } from '../../observe/findings';
import type { Simulation } from '../../scenario/simulation';
import type { Mote } from '../core/mote';
import type { Link } from './links';

/** From this share of a mote's frames, their collisions or repeats explain what else goes wrong. */
export const SIGNIFICANT_SHARE = 0.2;

/** What is known of one mote's missing packets. */
export interface Losses {
  readonly source: Mote;
  /** Where they are usually lost, and why. `waiting` packets are still in a queue. */
  readonly place: Mote;
  readonly reason: DropReason | 'waiting';
  /** The worst link on the best path. */
  readonly bottleneck: Link | undefined;
  /** The link over which `place` now sends toward the destination, if that is known. */
  readonly nextLink: Link | undefined;
}

/** Why one mote's packets do not arrive. */
export interface Cause {
  readonly code: FindingCode;
  /** The node whose settings are to be changed. */
  readonly owner: Owner;
  /** It follows from the scenario alone, so no packets need be counted to be sure of it. */
  readonly isCertain?: boolean;
  /** Codes under which a node may have told of it already. */
  readonly toldAs?: readonly FindingCode[];
  /** The cause in numbers, and after a semicolon what to change. Only one mote's is shown, so it is made late. */
  explain(): string;
}

export function wasTold({ code, toldAs }: Cause, { told }: Simulation): boolean {
  return told.some((finding) => (toldAs ?? [code]).includes(finding.code));
}
