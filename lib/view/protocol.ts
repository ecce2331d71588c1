import type { JourneyAccount as Account, JourneySummary } from '../observe/journey-account';
import type { Shape } from '../observe/shapes';
import type { Progress } from '../scenario/run-controls';
import type { MoteNames, RadioPart, RadioQuery } from './radio/protocol';

/*
 * What the editor's live view and the host say to each other. Paths are relative to httpAdminRoot.
 *
 *   GET  wsn/runs                          RunListing[]
 *   GET  wsn/runs/:id/view?query=JSON      ViewQuery -> Snapshot; polling it is what keeps the recording on
 *   GET  wsn/runs/:id/packets/:number      JourneyAccount, or 404 once it is forgotten
 *   POST wsn/runs/:id/command              { command, ...arguments }, as wsn-control takes them
 *   POST wsn/nodes/:id/command             the same for one node, such as { command: 'move', mote, x, y }
 */

export type { JourneySummary, MoteNames, Shape };

export interface ListedPacket extends JourneySummary {
  /** Of its source, and of its destination if that is one mote. */
  readonly names: MoteNames;
}

export interface JourneyAccount extends Account {
  /** Of the motes that it mentions. */
  readonly names: MoteNames;
  /** The motes that it passed which have radios, in order. */
  readonly radios: readonly number[];
}

/** The topic on which the editor hears that a run has finished, with its RunListing. */
export const FINISHED_TOPIC = 'wsn/finished';

export interface RunListing {
  /** Stays the same over deploys and resets. */
  readonly id: string;
  /** The name of its wsn-sim, if it has one. */
  readonly name: string;
  /** The id of its wsn-sim, if it has one. */
  readonly sim: string | null;
  readonly nodes: readonly string[];
  readonly tabs: readonly string[];
}

export interface ViewQuery {
  /** The cursor of the last snapshot, so that only what is new is sent. */
  readonly cursor?: string;
  /** What is on the screen; the rest is not worked out. */
  readonly parts?: readonly ('map' | 'charts' | 'packets')[];
  /** The layers that the user has turned on or off. */
  readonly layers?: Readonly<Record<string, boolean>>;
  /** The address of the selected mote. */
  readonly mote?: number;
  readonly onlyLost?: boolean;
  /** Given while the radio timeline is on the screen. */
  readonly radio?: RadioQuery;
}

export interface Population {
  /** The id of its wsn-node, which takes the commands for its motes. */
  readonly id: string;
  readonly name: string;
  readonly role: string;
}

export interface DrawnPopulation extends Population {
  readonly count: number;
  /** Without one it has the colour of its role. */
  readonly colour?: number;
  /** A wsn-mobility moves its motes. */
  readonly isMobile: boolean;
}

/** Where the user has put a mote. `index` is its place in the lists of the layout. */
export interface DraggedMote {
  readonly index: number;
  readonly x: number;
  readonly y: number;
}

/** The lists run in step, and so do those of MoteStates. */
export interface Layout {
  readonly populations: readonly DrawnPopulation[];
  readonly addresses: readonly number[];
  /** Indexes into `populations`. */
  readonly population: readonly number[];
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** By index, the names that a positions file gives its motes. Left out for a large network. */
  readonly labels?: Readonly<Record<number, string>>;
  readonly dragged?: readonly DraggedMote[];
}

export const STATE_CODES = { awake: 0, asleep: 1, dead: 2 } as const;
export const MAINS_POWER = 255;

/** Base64, one byte for each mote. */
export interface MoteStates {
  /** Each byte is one of STATE_CODES. */
  readonly state: string;
  /** Each byte is a percentage, or MAINS_POWER. */
  readonly charge: string;
  /** Packets queued, up to 255. */
  readonly queue: string;
}

/** A packet crossing one link. */
export interface LinkHop {
  readonly start: number;
  readonly time: number;
  readonly from: number;
  /** Negative for a broadcast. */
  readonly to: number;
  /** Null for a protocol's own packet, such as a beacon. */
  readonly packet: number | null;
  /** Hops that the packet had made before this one. */
  readonly hops: number;
  /** An index into `Snapshot.flows`, or -1 for a protocol's own packet. */
  readonly flow: number;
  readonly lost: boolean;
}

export interface Drop {
  readonly time: number;
  readonly mote: number;
  readonly packet: number;
  readonly reason: string;
}

export interface MapPart {
  /** Left out while it is as the cursor knows it. */
  readonly layout?: Layout;
  readonly motes: MoteStates;
  /** They are left out when the last ones sent are still current. */
  readonly shapes?: readonly Shape[];
  /** Every layer on offer, and whether it is on. Sent with `shapes`. */
  readonly layers?: Readonly<Record<string, boolean>>;
  /** The latest since the cursor, a few hundred at most. */
  readonly crossings: readonly LinkHop[];
  readonly drops: readonly Drop[];
}

/** The number of colours that the view has for populations and flows. */
export const COLOUR_COUNT = 8;
/** An index into those, or a CSS colour that the user chose. */
export type Colour = number | string;

/** The one number that sums a chart up. */
export interface ChartFigure {
  readonly value: number | null;
  /** What it is, in words that follow it, such as `mean after the warm-up`. */
  readonly label: string;
  /** The metric of the results that it equals, if there is one. */
  readonly metric?: string;
}

export interface Chart {
  /** Unique among the charts. */
  readonly id: string;
  readonly title: string;
  readonly unit: string;
  readonly figure?: ChartFigure;
  /** What a point of its curves is, such as `Mean over the last 16 s`. */
  readonly curve?: string;
  /** Each value holds until the next. */
  readonly isStepped?: boolean;
  /** The id of the chart that this one breaks down by population, and whose place it takes on the screen. */
  readonly details?: string;
  /** The time at which the warm-up ends, if there is one. */
  readonly warmUp?: number;
  readonly times: readonly number[];
  readonly series: readonly {
    readonly name: string;
    readonly colour?: Colour;
    /** The chart's figure for this series alone. */
    readonly figure?: number | null;
    readonly values: readonly (number | null)[];
  }[];
}

export interface MoteDetail {
  readonly address: number;
  readonly population: Population;
  readonly state: keyof typeof STATE_CODES;
  readonly position: { readonly x: number; readonly y: number; readonly z: number };
  /** Joules. `remaining` and `capacity` are null on mains power. */
  readonly energy: {
    readonly byState: Readonly<Record<string, number>>;
    readonly remaining: number | null;
    readonly capacity: number | null;
  };
  /** The value of each counter, by its label. */
  readonly counters: Readonly<Record<string, number>>;
  /** The range of each radio, in metres. */
  readonly ranges: readonly number[];
  readonly neighbours: readonly number[];
  /** `destination` is an address as text, or `sink`. */
  readonly routes: readonly { readonly destination: string; readonly nextHop: number; readonly cost: number | null }[];
}

/** An error or a finding, in the words of the canvas and the forms. */
export interface NodeMessage {
  readonly level: 'error' | 'finding';
  /** The id of the node to show: for one in a subflow, that of the instance. */
  readonly node: string;
  readonly label: string;
  readonly text: string;
}

export interface Snapshot {
  readonly cursor: string;
  /** Changes when the run starts anew: forget all that was shown. */
  readonly epoch: string;
  /** Waiting this long before the next poll keeps the view's share of the processor small. */
  readonly pollAfterMs: number;
  readonly progress: Progress;
  /** Why the run has failed. */
  readonly errors: readonly string[];
  /** Those errors, and the findings. */
  readonly messages: readonly NodeMessage[];
  /** The totals since the warm-up, as in the results. Like all below, absent while there is no simulation. */
  readonly totals?: {
    readonly sent: number;
    readonly delivered: number;
    readonly dropped: number;
    readonly pending: number;
    readonly warmUp: number;
    readonly alive: number;
    readonly motes: number;
  };
  readonly flows?: readonly { readonly name: string; readonly colour: Colour }[];
  readonly map?: MapPart;
  /** They cover the whole run. Left out when the last ones still serve. */
  readonly charts?: readonly Chart[];
  /** Newest first. */
  readonly packets?: readonly ListedPacket[];
  readonly mote?: MoteDetail;
  /** Left out while the last one still answers the same query. */
  readonly radio?: RadioPart;
}
