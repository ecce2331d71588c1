import type { FindingWarning, Warning } from '../observe/findings';
import type { Runner } from '../run/runner';

const LOOK_EVERY_MS = 2000;
/** Each look is followed by a wait this many times as long as it took. */
const LOOK_DELAY_FACTOR = 50;

const kindOf = ({ owner, code }: Warning): string => `${code} ${owner.id}`;

/** Keeps the findings of a run up to date while it goes on, and passes its warnings on. */
export class FindingWatch {
  private diagnosed: FindingWarning[] = [];
  private nextLook = 0;
  /** The text last logged for each code and node. */
  private readonly logged = new Map<string, string>();

  constructor(
    private readonly runner: Runner,
    private readonly log: (warning: Warning) => void,
  ) {
    runner.warnings.subscribe((warning) => {
      if (this.logged.get(kindOf(warning)) !== warning.text) log(warning);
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
      if (runner.isPaced || runner.progress().duration === null) this.logNew();
    }
    return [...runner.findings, ...this.diagnosed];
  }

  private logNew(): void {
    for (const finding of this.diagnosed.filter((each) => !this.logged.has(kindOf(each)))) {
      this.logged.set(kindOf(finding), finding.text);
      this.log(finding);
    }
  }
}
