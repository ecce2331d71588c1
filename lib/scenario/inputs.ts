import type { Owner } from '../kernel/errors';
import type { Simulation } from './simulation';
import type { PositionOptions, PositionsTable, ReadingOptions, ReadingsTable } from './tables';

/** One source of an ns-2 connection file. Sizes are in bytes, times in seconds, and the rate in b/s. */
export interface ConnectionRow {
  /** The line that starts it. */
  readonly line: number;
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly stop: number | undefined;
  readonly model: 'cbr' | 'ftp';
  readonly transport: 'udp' | 'tahoe' | 'reno' | 'newreno';
  readonly packetSize: number;
  readonly rate: number;
  readonly jitter: boolean;
  readonly maxMessages: number;
  readonly segmentSize: number;
  readonly window: number;
}

/** A port of a module in an array. Both count from 1. */
export interface Joint {
  readonly module: number;
  readonly port: number;
}

/** One row of a topology header: the part number, and what each of the ports P1 to P6 is joined to. */
export interface ModuleRow {
  readonly part: string;
  readonly joints: readonly (Joint | undefined)[];
}

/** One line of a movement file. With a speed it is a journey; without, a jump on the axes given. */
export interface MovementStep {
  readonly line: number;
  readonly node: number;
  /** Undefined for a starting place. */
  readonly time: number | undefined;
  readonly place: Partial<Record<'x' | 'y' | 'z', number>>;
  readonly speed: number | undefined;
}

export interface Movement {
  readonly format: 'ns2' | 'cooja';
  /** In the order of the file. */
  readonly steps: readonly MovementStep[];
  /** The field that its heading names, if any. */
  readonly width: number | undefined;
  readonly height: number | undefined;
}

/** One radio frame, from its frame control to its FCS. */
export interface CapturedFrame {
  /** Of its start, in seconds. */
  readonly time: number;
  readonly bytes: Uint8Array;
}

/** Where a capture goes. `write` neither throws nor waits for a reader. */
export interface CaptureWriter {
  /** Frames that could not be written. */
  readonly lost: number;
  /** Why nothing is being written just now. */
  readonly trouble: string | undefined;
  write(frame: CapturedFrame): void;
  close(): void;
}

export type RadioMode = 'rx' | 'tx' | 'sleep';

/** Seconds, and the watts drawn meanwhile. */
export interface Transition {
  readonly delay: number;
  readonly power: number;
}

/** By the state entered, then by the state left. */
export type Transitions = Readonly<Record<RadioMode, Readonly<Record<RadioMode, Transition>>>>;

export interface SleepLevel {
  readonly name: string;
  readonly power: number;
  /** To the next lighter level, and to the next deeper. */
  readonly up: Transition;
  readonly down: Transition;
}

/** Watts drawn at each output level in dBm. */
export type TxLevels = readonly (readonly [dBm: number, watts: number])[];

/** A radio parameter file, in b/s, Hz, dBm and watts. Each list keeps the file's order and has at least one entry. */
export interface RadioTable {
  readonly modes: readonly {
    readonly name: string;
    readonly bitRate: number;
    readonly modulation: 'psk' | 'fsk' | 'dbpsk' | 'dqpsk' | 'ideal';
    readonly bitsPerSymbol: number;
    readonly noiseBandwidth: number;
    readonly noiseFloor: number;
    readonly sensitivity: number;
    readonly rxDraw: number;
  }[];
  readonly txLevels: TxLevels;
  readonly transitions: Transitions;
  readonly sleepLevels: readonly SleepLevel[];
}

/** Loss in dB, by sender and then by listener. */
export type PathLossMap = ReadonlyMap<number, ReadonlyMap<number, number>>;

/** A draw picks one entry evenly: a number of dB is the result, and a list is drawn from in turn. */
export type FadeDistribution = readonly (number | FadeDistribution)[];

/** How the fade of a link changes over time. Times in seconds. */
export interface FadingTable {
  /** The levels in dB by which `next` is listed. */
  readonly lowest: number;
  readonly step: number;
  /** After this long a fade owes nothing to the last one. */
  readonly coherenceTime: number;
  readonly fresh: FadeDistribution;
  /** Longest first: the fade after `time`, for each present level. */
  readonly correlations: readonly { readonly time: number; readonly next: readonly FadeDistribution[] }[];
}

/** Keeps a run from writing over its own input. Each throws an InputError if the file is taken. */
export interface FileClaims {
  addInput(path: string): void;
  addOutput(path: string, writer: Owner): void;
  /** Calls back once it is known whether the work has failed: a script may still fail after its run has ended. */
  whenDone(settle: (hasFailed: boolean) => void): void;
}

/** The files a scenario names. Models ask here, so they know neither file formats nor the disk. */
export interface Inputs {
  positions(file: string, options: PositionOptions): Promise<PositionsTable>;
  readings(file: string, options: ReadingOptions): Promise<ReadingsTable>;
  movement(file: string, encoding: string): Promise<Movement>;
  /** From the file, or from `text` if there is one; `name` then only labels its faults. */
  topology(name: string, text?: string): Promise<readonly ModuleRow[]>;
  /** These three read `text` unless it is empty; `name` then only labels its faults. */
  radioTable(name: string, text: string): Promise<RadioTable>;
  pathLossMap(name: string, text: string): Promise<PathLossMap>;
  fadingTable(name: string, text: string): Promise<FadingTable>;
  connections(file: string): Promise<readonly ConnectionRow[]>;
  /** In order of time, with the earliest frame at 0. */
  capture(file: string): Promise<readonly CapturedFrame[]>;
  /** A text file as it is, such as the code of a script. */
  text(file: string): Promise<string>;
  /** The exports of an installed package, or of a JavaScript file. */
  module(name: string): unknown;
  /** Records a run in a .sca and a .vec file, which `close` completes. */
  resultWriter(file: string, simulation: Simulation, writer: Owner): { close(): void };
  captureWriter(file: string, warn: (text: string) => void, writer: Owner): CaptureWriter;
  /** For files that do not pass through the methods above, such as a recording. */
  readonly claims?: FileClaims;
}
