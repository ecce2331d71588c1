/** Lengths are points, of which an inch has 72. The origin is at the top left, and y runs down. */
export type Point = readonly [x: number, y: number];

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Paint {
  readonly fill?: string | undefined;
  readonly fillOpacity?: number | undefined;
  readonly stroke?: string | undefined;
  readonly lineWidth?: number | undefined;
  /** The lengths of dashes and gaps. Empty for a solid line. */
  readonly dash?: readonly number[] | undefined;
}

export interface PathMark extends Paint {
  /** In SVG's notation. */
  readonly path: string;
}

export interface TextMark {
  readonly text: string;
  /** On the baseline. */
  readonly at: Point;
  readonly anchor: 'start' | 'middle' | 'end';
  /** It reads from the bottom up. */
  readonly isTurned?: boolean;
  /** By default `FONT_SIZE`. */
  readonly size?: number;
}

export interface ClippedMarks {
  readonly clip: Box;
  readonly marks: readonly Mark[];
}

export type Mark = PathMark | TextMark | ClippedMarks;

/** A figure that is laid out, so that its SVG and its PDF cannot differ. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly marks: readonly Mark[];
}

export const POINTS_PER_METRE = 72 / 0.0254;
export const INK = '#000000';
export const PAPER = '#ffffff';
/** Clear of the drawing's edge by this much, a stroke or an accent is whole. */
export const MARGIN = 1.5;

export const rounded = (length: number): number => Math.round(length * 100) / 100;

export const polyline = (points: readonly Point[]): string =>
  `M${points.map(([x, y]) => `${rounded(x)} ${rounded(y)}`).join('L')}`;

export const polygon = (points: readonly Point[]): string => `${polyline(points)}Z`;

export const segment = (x1: number, y1: number, x2: number, y2: number): string =>
  `M${rounded(x1)} ${rounded(y1)}L${rounded(x2)} ${rounded(y2)}`;

export const rectangle = ({ left, top, width, height }: Box): string =>
  `M${rounded(left)} ${rounded(top)}h${rounded(width)}v${rounded(height)}h${rounded(-width)}Z`;

export function circle([x, y]: Point, radius: number): string {
  const r = rounded(radius);
  return `M${rounded(x - r)} ${rounded(y)}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0Z`;
}

export const textsOf = (marks: readonly Mark[]): TextMark[] =>
  marks.flatMap((mark) => ('marks' in mark ? textsOf(mark.marks) : 'text' in mark ? [mark] : []));
