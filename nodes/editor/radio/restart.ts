import type { Snapshot } from '../../../lib/view/protocol';

/**
 * Runs the simulation again from time 0, at a pace that can be watched. Commands may overtake each other, so each is
 * sent when a poll shows that the one before it has been obeyed.
 */
export class Restart {
  private step: 'asked' | 'slowing' | 'resetting' | undefined;
  private oldEpoch = '';

  constructor(private readonly steer: (message: object) => void) {}

  begin(): void {
    this.step = 'asked';
  }

  cancel(): void {
    this.step = undefined;
  }

  follow({ epoch, progress: { state, factor } }: Snapshot): void {
    if (!this.step || state === 'building') return;
    if (this.step === 'resetting') {
      if (epoch === this.oldEpoch) return;
      this.step = undefined;
      if (state === 'paused') this.steer({ command: 'start' });
    } else if (factor !== null) {
      this.step = 'resetting';
      this.oldEpoch = epoch;
      this.steer({ command: 'reset' });
    } else if (this.step === 'asked') {
      this.step = 'slowing';
      this.steer({ command: 'speed', factor: 1 });
    }
  }
}
