import { InputError } from '../../kernel/errors';

/** Words the errors and gathers the warnings of one file. */
export class Diagnostics {
  private readonly notes: string[] = [];
  private readonly skips = new Map<string, { count: number; firstLine: number }>();

  constructor(private readonly file: string) {}

  error(message: string, line?: number): InputError {
    return new InputError(`${this.file}${line === undefined ? '' : `, line ${line}`}: ${message}`);
  }

  warn(message: string): void {
    this.notes.push(message);
  }

  /** Counts a row that is passed over. `reason` completes "skipped 3 rows ...". */
  skip(reason: string, line: number): void {
    const tally = this.skips.get(reason);
    if (tally) tally.count++;
    else this.skips.set(reason, { count: 1, firstLine: line });
  }

  warnings(): string[] {
    const skips = [...this.skips].map(([reason, { count, firstLine }]) =>
      count === 1
        ? `skipped 1 row ${reason} (line ${firstLine}).`
        : `skipped ${count} rows ${reason} (the first on line ${firstLine}).`,
    );
    return [...this.notes, ...skips].map((message) => `${this.file}: ${message}`);
  }
}

/** A value as a message shows it. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
