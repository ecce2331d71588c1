import type { FindingCode } from '../observe/findings';

/** How to read a table. An empty string or `auto` leaves that choice to the reader. */
export interface TableOptions {
  /** Roles of columns, by number (from 1) or by heading: `time=1,node=2,value=7`, `x=east,y=north`. */
  readonly columns: string;
  /** Of a workbook, by name or number. */
  readonly sheet: string;
  readonly encoding: string;
  readonly separator: 'auto' | 'comma' | 'semicolon' | 'tab' | 'space' | 'bar';
  readonly decimal: 'auto' | 'point' | 'comma';
}

export interface PositionOptions extends TableOptions {
  /** The metres that a coordinate of 1 stands for. It outranks the headings. */
  readonly lengthUnit: number | undefined;
}

export type TimeUnit = 's' | 'ms' | 'us' | 'ns' | 'min' | 'h' | 'days';

export interface ReadingOptions extends TableOptions {
  /** The unit of a numeric time column, the meaning of its digits, or the order of a date such as 01/02/2024. */
  readonly timeFormat: 'auto' | TimeUnit | 'day-first' | 'month-first' | 'hhmm' | 'hhmmss' | 'yyyymmdd' | 'yymmdd';
  /** Whether the times or the order of the rows are to be trusted, where a time steps back. */
  readonly rowOrder: 'auto' | 'by-time' | 'oldest-first' | 'newest-first';
  /** What is measured, such as `temperature`: picks the value column when a heading says the same. */
  readonly kind: string;
}

/** One row of a positions file, in metres. */
export interface PositionRow {
  /** The file's own name for the mote, if it has such a column. */
  readonly id: string | undefined;
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** The plane that degrees were projected on: the longitude and latitude of its origin, and its metres per degree. */
export interface MapPlane {
  readonly longitude: number;
  readonly latitude: number;
  readonly perDegreeEast: number;
  readonly perDegreeNorth: number;
}

export interface PositionsTable {
  /** In the order of the file. */
  readonly rows: readonly PositionRow[];
  /** Undefined unless the file is in degrees. */
  readonly plane: MapPlane | undefined;
  readonly summary: TableSummary;
}

/** The readings of one mote, in order of time. */
export interface Series {
  /** Undefined if the file names no motes, and then this is its only series. */
  readonly name: string | undefined;
  /** Seconds after the file's earliest row; undefined if the file has no times. */
  readonly times: Float64Array | undefined;
  readonly values: Float64Array;
}

export interface ReadingsTable {
  /** In the order in which the file first names them. */
  readonly series: readonly Series[];
  readonly summary: TableSummary;
}

/** What the user should know about a table. With a code, it is a finding. */
export interface TableNote {
  readonly text: string;
  readonly code?: FindingCode;
}

export interface ColumnSummary {
  /** Counted from 1, as the `columns` setting does. */
  readonly number: number;
  readonly heading: string;
  /** Null for a column that is not used. */
  readonly role: string | null;
  readonly unit: string;
}

/** How a table was understood, as plain data for `motewire check` and the form. */
export interface TableSummary {
  readonly file: string;
  readonly format: string;
  readonly columns: readonly ColumnSummary[];
  readonly rowsRead: number;
  readonly rowsSkipped: number;
  /** The earliest and the latest time as the file writes them, and the seconds between them. */
  readonly span: { readonly from: string; readonly to: string; readonly seconds: number } | null;
  /** The motes that the file names. The address is null for a name that no mote has taken. */
  readonly motes: readonly { readonly name: string; readonly address: number | null; readonly readings?: number }[];
  /** The first rows as they were read, in seconds and metres. */
  readonly firstRows: { readonly headings: readonly string[]; readonly rows: readonly (string | number)[][] };
  readonly notes: readonly TableNote[];
}

export interface TablePreview {
  readonly table: TableSummary;
  /** False if the motes could not be placed, so that it is not known which name has which address. */
  readonly hasAddresses: boolean;
}

/** `07` in one place and `7` in another are the same mote, as are `Hall` and `hall`. */
export function moteKey(name: string): string {
  return /^0*(\d+)(?:\.0*)?$/.exec(name)?.[1] ?? name.toLowerCase();
}
