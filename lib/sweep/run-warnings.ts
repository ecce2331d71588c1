import type { FindingCode } from '../observe/findings';
import { OuterFindings, type WarnAbout } from '../run/outer-findings';

const MAX_WARNINGS = 50;

/** What one run of a sweep has to say. */
export class RunWarnings {
  readonly findings = new OuterFindings();
  private readonly codes = new Map<string, FindingCode | undefined>();

  /** For what arises around the run, which its result does not list yet. */
  readonly warn: WarnAbout = (text, code, node) => {
    this.findings.add(text, code, node);
    this.note(text, code);
  };

  note(text: string, code: FindingCode | undefined): void {
    if (this.codes.size < MAX_WARNINGS) this.codes.set(text, code);
  }

  notices(): string[] {
    return [...this.codes].flatMap(([text, code]) => (code ? [] : text));
  }

  /** For a run that failed, and so has no result to carry its findings. */
  all(): string[] {
    return [...this.codes].map(([text, code]) => (code ? `${text} [${code}]` : text));
  }

  clear(): void {
    this.findings.clear();
    this.codes.clear();
  }
}
