import type { Runner } from '../run/runner';

const INTERRUPTED = 1;

/** Makes Ctrl-C end the run in good order, with its results so far and its files whole. A second one kills. */
export class Interruption {
  hasCome = false;
  private runner: Runner | undefined;

  constructor() {
    process.once('SIGINT', this.interrupt);
  }

  stops(runner: Runner): void {
    this.runner = runner;
  }

  dispose(): void {
    process.off('SIGINT', this.interrupt);
  }

  private readonly interrupt = (): void => {
    if (this.runner?.state !== 'running') process.exit(INTERRUPTED);
    this.hasCome = true;
    this.runner.stop();
    console.error(`\ninterrupted at ${this.runner.progress().time} s`);
    process.exitCode = INTERRUPTED;
  };
}
