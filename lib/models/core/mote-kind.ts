import type { Owner } from '../../kernel/errors';

export type Role = 'sensor' | 'sink' | 'router' | 'cluster-head';

/** What the motes of one population have in common. Powers are in watts. */
export interface MoteKind {
  readonly owner: Owner;
  readonly name: string;
  readonly role: Role;
  /** Seconds until it is switched on, and the most that is added to that at random. */
  readonly startDelay: number;
  readonly startSpread: number;
  /** Standard deviation of its clock's relative error. */
  readonly clockDrift: number;
  readonly baselinePower: number;
  readonly sleepPower: number;
  readonly sensingPower: number;
  readonly processingPower: number;
  readonly instructionsPerSecond: number;
  /** The address of their base station, if the user chose one. */
  readonly baseStation?: number | undefined;
}

export interface MoteIdentity {
  readonly address: number;
  /** Its name in the positions file, if it came from one. */
  readonly label?: string | undefined;
  readonly extendedAddress?: bigint | undefined;
  readonly hierarchicalAddress?: string | undefined;
}
