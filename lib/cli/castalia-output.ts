import { resultHeading, resultText } from '../formats/castalia/result-text';
import type { Simulation } from '../scenario/simulation';

/** Prints each run as it ends, so that a long series of runs holds none in memory. */
export class CastaliaOutput {
  private simulation: Simulation | undefined;
  private hasBegun = false;

  constructor(
    private readonly title: string,
    private readonly runs: number,
  ) {}

  watch(simulation: Simulation): void {
    this.simulation = simulation;
  }

  print(repetition: number, label = this.title): void {
    if (!this.simulation) return;
    if (!this.hasBegun) process.stdout.write(resultHeading(this.title, this.runs, new Date()));
    this.hasBegun = true;
    process.stdout.write(resultText(this.simulation, repetition, label));
    this.simulation = undefined;
  }
}
