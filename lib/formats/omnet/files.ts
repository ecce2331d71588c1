import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Simulation } from '../../scenario/simulation';
import { TextFile } from '../disk/text-file';
import { OmnetRecorder } from './recorder';
import { summaryRow, type CoverStatistics } from './statistics';

/** Writes NAME.sca and NAME.vec for one run. If either exists, the name gets a number. */
export function writeResultPair(path: string, simulation: Simulation): { close(): void } {
  const stem = path.replace(/\.(sca|vec)$/i, '');
  let name = stem;
  for (let number = 2; existsSync(`${name}.sca`) || existsSync(`${name}.vec`); number++) name = `${stem}-${number}`;
  let files: { readonly scalars: TextFile; readonly vectors: TextFile } | undefined;
  // Opened by the first sample, so that a check, or a deploy that never runs, leaves no files.
  const recorder = new OmnetRecorder(simulation, (text) => {
    files ??= { scalars: new TextFile(`${name}.sca`), vectors: new TextFile(`${name}.vec`) };
    files.vectors.write(text);
  });
  return {
    close() {
      files?.scalars.write(recorder.scalars(0));
      files?.scalars.close();
      files?.vectors.close();
    },
  };
}

/**
 * Writes runs into an existing folder, one after another: all into results.sca, each one's samples into results-RUN.vec, and
 * the summary row of their cover sets into cover-sets.dat.
 */
export class OmnetFolder {
  private readonly scalars: TextFile;
  private readonly covers: CoverStatistics[] = [];
  private recorder: OmnetRecorder | undefined;
  private vectors: TextFile | undefined;
  private runs = 0;

  constructor(private readonly folder: string) {
    this.scalars = new TextFile(join(folder, 'results.sca'));
  }

  /** Call it before the first event of each run. The run before it is over by then. */
  watch(simulation: Simulation): void {
    this.finishRun();
    this.recorder = new OmnetRecorder(simulation, (text) =>
      (this.vectors ??= new TextFile(join(this.folder, `results-${this.runs}.vec`))).write(text),
    );
  }

  close(): void {
    this.finishRun();
    this.scalars.close();
    if (this.covers.length === 0) return;
    const summary = new TextFile(join(this.folder, 'cover-sets.dat'));
    summary.write(`${summaryRow(this.covers)}\n`);
    summary.close();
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
