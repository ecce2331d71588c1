import type { Owner } from '../kernel/errors';
import type { FindingWarning, Warning } from '../observe/findings';
import type { MoteQuery } from '../results/record';
import type { Status } from '../scenario/element';
import type { Progress } from '../scenario/run-controls';
import type { Scenario } from '../scenario/scenario';
import type { Emission } from '../scenario/simulation';
import type { NodeMessage, ViewQuery } from '../view/protocol';

/* What Node-RED and the thread of one simulation say to each other. Each side hears the other in order. */

/** The msgs that may be on their way to ordinary nodes before the clock waits. */
export const WINDOW = 64;

export const outletKey = ({ id, output }: Pick<Emission, 'id' | 'output'>): string => `${output} ${id}`;

/** What a deploy can change while the run goes on. */
export interface Wiring {
  /** The outputs that are wired to ordinary nodes, each by its `outletKey`. */
  readonly outside: readonly string[];
  /** Those of them whose answers the clock waits for, and those that overtake other msgs. */
  readonly awaited: readonly string[];
  readonly urgent: readonly string[];
  /** The label of its tab. */
  readonly title: string;
  /** Where each node lies on the canvas. */
  readonly places: ReadonlyMap<string, readonly [x: number, y: number]>;
}

export interface SimulationJob {
  readonly kind: 'simulation';
  /** That of its RunListing. */
  readonly id: string;
  readonly scenario: Scenario;
  readonly folders: readonly string[];
  /** The folders that the record of each run is offered to, in turn. */
  readonly stores: readonly string[];
  readonly wiring: Wiring;
  /** Someone has the live view open, so the run is recorded from time 0. */
  readonly isWatched: boolean;
}

/** For the results page: a RunRecord, or a MotePage. */
export type ResultsRequest = { readonly kind: 'results' } | { readonly kind: 'motes'; readonly query: MoteQuery };

/** Msgs travel as bytes, which keeps a Buffer a Buffer. */
export type Request =
  | ResultsRequest
  | { readonly kind: 'input'; readonly id: string; readonly msg: Uint8Array; readonly isAnswer: boolean }
  | { readonly kind: 'steer'; readonly msg: Uint8Array }
  | { readonly kind: 'view'; readonly query: ViewQuery; readonly messages: readonly NodeMessage[] }
  | { readonly kind: 'journey'; readonly packet: number };

export type ToSimulation =
  | { readonly kind: 'request'; readonly serial: number; readonly request: Request }
  | { readonly kind: 'suspend' }
  | { readonly kind: 'resume'; readonly wiring: Wiring }
  /** `count` more msgs have been delivered and answered. `busy` names an ordinary node that holds up the rest. */
  | { readonly kind: 'delivered'; readonly count: number; readonly busy: string | undefined };

/** An ElementError would lose its class on the way. */
export interface Fault {
  readonly owner: Owner;
  readonly reason: string;
}

export type FromSimulation =
  /** The answer to a view, a journey or results is JSON, as the bytes that go to the editor. */
  | {
      readonly kind: 'reply';
      readonly serial: number;
      readonly json?: Uint8Array | undefined;
      readonly refusal?: string;
    }
  | { readonly kind: 'emission'; readonly bytes: Uint8Array }
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'warning'; readonly warning: Warning }
  | { readonly kind: 'failure'; readonly faults: readonly Fault[] }
  | {
      readonly kind: 'statuses';
      readonly statuses: ReadonlyMap<string, Status>;
      readonly findings: readonly FindingWarning[];
    };
