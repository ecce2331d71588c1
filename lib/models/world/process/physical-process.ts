import type { OutputSheet } from '../../../observe/outputs';
import { param, type NumberParam } from '../../../scenario/params';
import { COORDINATE } from '../placement/placement';
import type { Mote } from '../../core/mote';

export interface Source {
  readonly x: number;
  readonly y: number;
  readonly value: number;
}

/** A physical quantity over the plane: what a variant of `wsn-process` provides, and offers to generators. */
export abstract class PhysicalProcess {
  /** Where the quantity comes from just now. Must not change the run. */
  abstract sources(): readonly Source[];
  abstract valueAt(mote: Mote): number;
  start(): void {}
  outputs(_sheet: OutputSheet): void {}
}

/** Each source gives value / (falloff × distance + 1) ^ exponent. */
export function superposed(sources: readonly Source[], { position }: Mote, falloff: number, exponent: number): number {
  let sum = 0;
  for (const { x, y, value } of sources)
    sum += value / (falloff * Math.hypot(x - position.x, y - position.y) + 1) ** exponent;
  return sum;
}

export const valueParam = (label: string, help: string, initial: string): NumberParam =>
  param.number({ label, help, quantity: 'number', default: initial, min: '-1e15', max: '1e15' });

export const coordinateParam = (label: string, help: string, initial: string): NumberParam =>
  param.number({ label, help, ...COORDINATE, default: initial });
