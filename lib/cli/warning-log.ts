import type { FindingCode } from '../observe/findings';

const MAX_LINES = 200;

/** The exit status of `--strict` when a run has findings. */
export const HAS_FINDINGS = 3;

/** Prints each warning to stderr once. Of the findings of one code at one node, it prints only the first run's. */
export class WarningLog {
  private readonly printed = { notices: new Set<string>(), findings: new Set<string>() };
  private readonly firstRuns = new Map<string, number>();
  private run = 0;

  print(text: string, code?: FindingCode, node = ''): void {
    // Notices are counted apart, so that a flood of them hides no finding.
    const printed = this.printed[code ? 'findings' : 'notices'];
    if (printed.has(text) || printed.size >= MAX_LINES) return;
    if (code) {
      const key = `${code} ${node}`;
      if ((this.firstRuns.get(key) ?? this.run) !== this.run) return;
      this.firstRuns.set(key, this.run);
    }
    printed.add(text);
    console.error(`warning: ${text}${code ? ` [${code}]` : ''}`);
  }

  endRun(): void {
    this.run++;
  }
}
