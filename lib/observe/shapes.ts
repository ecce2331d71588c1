/** What a shape means. The view picks the colours, to suit its theme. */
export type Tone = 'faint' | 'plain' | 'solid' | 'accent' | 'good' | 'lit' | 'warning' | 'bad';

interface Drawn {
  /** The name under which the view lists it and lets it be hidden, such as `Routes`. */
  readonly layer: string;
  readonly tone: Tone;
  /** What it stands for, in the legend under its layer. A layer with one kind of shape needs none. */
  readonly key?: string;
  /** For a marker or circles: the view draws this sign at each place, in one size and in front of the motes. */
  readonly sign?: 'head' | 'plus' | 'intruder' | 'none';
}

/**
 * Something an element wants drawn on the map. Coordinates are metres, in flat lists so that thousands stay small.
 * `segments` holds x1, y1, x2, y2 for each; `circles` x, y, radius; `polygons` x, y for each corner of each.
 * What follows a colon in the label of a marker is a note, which goes under the name.
 */
export type Shape = Drawn &
  (
    | {
        readonly kind: 'segments';
        readonly points: readonly number[];
        readonly arrows?: boolean;
        readonly dashed?: boolean;
        readonly width?: number;
      }
    | { readonly kind: 'circles'; readonly points: readonly number[] }
    | {
        readonly kind: 'polygons';
        readonly polygons: readonly (readonly number[])[];
        /** Filled as one area with no outline, so overlaps do not show. Their corners must all run the same way. */
        readonly merged?: boolean;
      }
    | { readonly kind: 'marker'; readonly x: number; readonly y: number; readonly label: string }
  );

export interface ShapeRequest {
  /** Whether a layer is on. Call it for each layer on offer, and skip the work for those that are not. */
  wants(layer: string, shownAtFirst?: boolean): boolean;
  /** A place on the map for an element that has none in the field, from where it lies on the canvas. */
  placeOf(id: string): readonly [x: number, y: number];
}
