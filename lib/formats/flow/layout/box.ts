import type { Size } from './node-size';

/** A node as the layout sees it. */
export interface Box extends Size {
  readonly id: string;
  readonly type: string;
  /** How far it reaches to the right of its left edge, with its status or its button. */
  readonly reach: number;
  /** Whether a button sticks out on its left. */
  readonly hasButton: boolean;
  /** The boxes that it is wired to, and those that are wired to it. */
  readonly targets: Box[];
  readonly sources: Box[];
  /** Further links between the same two motes, such as the way back of a simplex link. They go under this one. */
  readonly parallel: Box[];
  /** Where a single mote stands on the map. */
  readonly position: { readonly east: number; readonly north: number } | undefined;
}

/** The left edge of a box, and the height of its middle. */
export interface Spot {
  readonly left: number;
  readonly y: number;
}

/** Where some boxes should go. Those that come first have the better claim. */
export type Drawing = Map<Box, Spot>;

/** The room that a mote or a link takes with its status and its wires. */
export const COLUMN = 170;
export const ROW = 70;
/** How far a part stands above its mote, or above the next part. */
export const PART_ROW = 60;

export const isMote = ({ type }: Box): boolean => type === 'wsn-node';
export const isLink = ({ type }: Box): boolean => type === 'wsn-link';
export const neighboursOf = ({ targets, sources }: Box): Box[] => [...targets, ...sources];
export const isInStack = ({ type }: Box): boolean => /^wsn-(routing|mac|channel)$/.test(type);
/** Traffic, batteries and the like. */
export const partsOf = ({ sources }: Box): Box[] =>
  sources.filter((source) => !isMote(source) && !isLink(source) && !isInStack(source));
/** From the left edge of a box to that of the next one in a row, at the least. */
export const stepAfter = (box: Box): number =>
  10 * Math.ceil(Math.max(box.reach + (isMote(box) ? 0 : 10), box.width + (isMote(box) ? 50 : 30)) / 10);
/** The width of a column that holds these boxes. */
export const columnFor = (boxes: readonly Box[]): number =>
  boxes.reduce((width, { reach, width: own }) => Math.max(width, reach + 20, own + 60), 0);
