import { extname } from 'node:path';
import { castaliaIniKind } from './castalia-ini';
import { flowKind } from './flow';
import type { FileKind } from './kind';
import { ns2ScriptKind } from './ns2-script';

export const fileKinds: readonly FileKind[] = [flowKind, ns2ScriptKind, castaliaIniKind];

export const describeKinds = (kinds: readonly FileKind[]): string =>
  kinds.map(({ noun, extension }) => `${noun} (${extension})`).join(' or ');

/** A file with any other ending is taken for a flow. */
export function kindOf(file: string): FileKind {
  const ending = extname(file).toLowerCase();
  return fileKinds.find(({ extension }) => extension === ending) ?? flowKind;
}
