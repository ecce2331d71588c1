export interface FigureAxis {
  /** With the unit, such as `Energy left (J)`. */
  readonly title: string;
  readonly isLogarithmic?: boolean;
  /** Ends that are fixed, such as 0. The others follow from the data. */
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  /** It counts something, such as rounds, so no tick lies between whole numbers. */
  readonly isWhole?: boolean;
}

export interface FigurePoint {
  /** Text only under bars. */
  readonly x: number | string;
  /** Null leaves a gap. */
  readonly y: number | null;
  /** The ends of the 95 % interval, if there is one. */
  readonly low?: number | undefined;
  readonly high?: number | undefined;
}

export interface FigureSeries {
  /** Empty if it is the only one. */
  readonly label: string;
  readonly points: readonly FigurePoint[];
  /** If it is not that of the figure. */
  readonly kind?: Exclude<Figure['kind'], 'bars'>;
}

/** A figure as plain data, from which its SVG, its PDF and its CSV file are all made. */
export interface Figure {
  /** The name of its files, without the extension. It is safe as a file name, and `file-names.ts` lists it. */
  readonly name: string;
  readonly caption: string;
  /** Curves and steps show their intervals as bands, and the others as whiskers. Points are joined, and dots are not. */
  readonly kind: 'curve' | 'steps' | 'points' | 'dots' | 'bars';
  readonly x: FigureAxis;
  readonly y: FigureAxis;
  /** What the series differ in. */
  readonly legend?: string | undefined;
  readonly series: readonly FigureSeries[];
}

/** One column of a two-column paper, in metres. */
export const COLUMN_WIDTH = 0.085;
