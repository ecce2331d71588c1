import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Simulation } from '../../scenario/simulation';
import { TextFile } from '../disk/text-file';
import { OmnetRecorder } from './recorder';
import { summaryRow, type CoverStatistics } from './statistics';

/** Writes NAME.sca and NAME.vec for one run. If either exists, the name gets a number. */
export function writeResultPair(
  path: string,
  simulation: Simulation,
  claim: (path: string) => void,
): { close(): void } {
  const stem = path.replace(/\.(sca|vec)$/i, '');
  let name = stem;
  for (let number = 2; existsSync(`${name}.sca`) || existsSync(`${name}.vec`); number++) name = `${stem}-${number}`;
  for (const extension of ['sca', 'vec']) claim(`${name}.${extension}`);
  let files: { readonly scalars: TextFile; readonly vectors: TextFile } | undefined;
  // Opened by the first sample, so that a check, or a deploy that never runs, leaves no files.
  const recorder = new OmnetRecorder(simulation, (text) => {
    files ??= { scalars: new TextFile(`${name}.sca`, 'live'), vectors: new TextFile(`${name}.vec`, 'live') };
    files.scalars.open();
    files.vectors.write(text);
  });
  return {
    close() {
      files?.scalars.write(recorder.scalars(0));
      files?.scalars.commit();
      files?.vectors.commit();
    },
  };
}

export const isOmnetResult = (name: string): boolean => /^(results\.sca|results-\d+\.vec|cover-sets\.dat)$/.test(name);

/**
 * Writes runs into an existing folder, one after another: all into results.sca, each one's samples into results-RUN.vec, and
 * the summary row of their cover sets into cover-sets.dat.
 */
export class OmnetFolder {
  /** They are all committed at the end. */
  private readonly files: TextFile[] = [];
  private readonly scalars: TextFile;
  private readonly covers: CoverStatistics[] = [];
  private recorder: OmnetRecorder | undefined;
  private vectors: TextFile | undefined;
  private runs = 0;

  constructor(private readonly folder: string) {
    this.scalars = this.add('results.sca');
  }

  /** Call it before the first event of each run. The run before it is over by then. */
  watch(simulation: Simulation): void {
    this.finishRun();
    this.scalars.open();
    this.recorder = new OmnetRecorder(simulation, (text) =>
      (this.vectors ??= this.add(`results-${this.runs}.vec`)).write(text),
    );
  }

  commit(): void {
    this.finishRun();
    if (this.covers.length > 0) this.add('cover-sets.dat').write(`${summaryRow(this.covers)}\n`);
    for (const file of this.files) file.commit();
  }

  abandon(): void {
    for (const file of this.files) file.abandon();
  }

  private add(name: string): TextFile {
    this.files.push(new TextFile(join(this.folder, name)));
    return this.files.at(-1)!;
  }

  private finishRun(): void {
    if (!this.recorder) return;
    this.scalars.write(this.recorder.scalars(this.runs++));
    const { coverStatistics } = this.recorder;
    if (coverStatistics) this.covers.push(coverStatistics);
    this.vectors?.close();
    this.recorder = this.vectors = undefined;
  }
}
