import { extname } from 'node:path';
import { traceSimulation } from '../formats/ns2/trace/simulation-trace';
import { TextFile } from '../formats/disk/text-file';
import type { Simulation } from '../scenario/simulation';

/** The file of `--trace`: in nam's format if its name ends in `.nam`, and otherwise in ns-2's. */
export class TraceFile {
  readonly file: TextFile;

  constructor(
    private readonly path: string,
    private readonly warn: (text: string) => void,
  ) {
    this.file = new TextFile(path);
  }

  watch(simulation: Simulation): void {
    this.file.open();
    const format = extname(this.path).toLowerCase() === '.nam' ? 'nam' : 'ns';
    if (!traceSimulation(simulation, format, (text) => this.file.write(text)))
      this.warn('--trace records wired links and radios, and this simulation has neither');
  }
}
