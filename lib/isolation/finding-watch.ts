import type { FindingWarning, Warning } from '../observe/findings';
import type { Runner } from '../run/runner';

const LOOK_EVERY_MS = 2000;
/** Each look is followed by a wait this many times as long as it took. */
const LOOK_DELAY_FACTOR = 50;

/** A finding is logged again as its numbers firm up: after a minute, and then at ever longer intervals. */
const LOG_AGAIN = { afterMs: 60_000, factor: 10 } as const;

const kindOf = ({ owner, code }: Warning): string => `${code} ${owner.id}`;

/** Keeps the findings of a run up to date while it goes on, and passes its warnings on. */
export class FindingWatch {
  private diagnosed: FindingWarning[] = [];
  private nextLook = 0;
  /** What was last logged for each code and node, and when. */
  private readonly logged = new Map<string, { text: string; at: number; waitMs: number }>();

  constructor(
    private readonly runner: Runner,
    private readonly log: (warning: Warning) => void,
  ) {
    runner.warnings.subscribe((warning) => {
      if (this.logged.get(kindOf(warning))?.text !== warning.text) log(warning);
    });
    runner.reports.subscribe(({ state }) => {
      if (state === 'building') this.logged.clear();
      if (state !== 'running') this.nextLook = 0;
    });
  }

  current(): FindingWarning[] {
    const { runner } = this;
    const startedAt = performance.now();
    if (startedAt >= this.nextLook) {
      this.diagnosed = runner.isLive ? runner.simulation!.diagnose(false) : [];
      this.nextLook = startedAt + Math.max(LOOK_EVERY_MS, LOOK_DELAY_FACTOR * (performance.now() - startedAt));
      // A status shows only the first words, and such a run is long in ending, if it ever does.
      if (runner.isPaced || runner.progress().duration === null) this.logDue(startedAt);
    }
    return [...runner.findings, ...this.diagnosed];
  }

  private logDue(now: number): void {
    for (const finding of this.diagnosed) {
      const last = this.logged.get(kindOf(finding));
      if (last && (last.text === finding.text || now < last.at + last.waitMs)) continue;
      const waitMs = last ? LOG_AGAIN.factor * last.waitMs : LOG_AGAIN.afterMs;
      this.logged.set(kindOf(finding), { text: finding.text, at: now, waitMs });
      this.log(finding);
    }
  }
}
