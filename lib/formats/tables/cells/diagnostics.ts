import { basename } from 'node:path';
import { InputError } from '../../../kernel/errors';
import { clipped } from '../../../observe/clipped';
import { counted } from '../../../observe/counted';
import type { FindingCode } from '../../../observe/findings';
import type { TableNote } from '../../../scenario/tables';

interface Skipped {
  count: number;
  readonly firstLine: number;
  readonly code: FindingCode | undefined;
}

/** Words the errors and gathers the notes of one table. */
export class Diagnostics {
  private readonly told: TableNote[] = [];
  private readonly skips = new Map<string, Skipped>();

  /** `lineName` is what the file's format calls a line of the table: a row of a sheet, a feature of a map. */
  constructor(
    readonly file: string,
    private readonly lineName = 'line',
    private readonly sheet?: string,
  ) {}

  /** Such as `line 7`. */
  at(line: number | undefined): string {
    return `${this.lineName} ${line}`;
  }

  error(message: string, line?: number): InputError {
    const place = [this.file, this.sheet !== undefined && `sheet ${quote(this.sheet)}`, line && this.at(line)];
    return new InputError(`${place.filter(Boolean).join(', ')}: ${message}`);
  }

  /** Tells how the table was read, where there was no choice to make. */
  note(text: string): void {
    this.told.push({ text });
  }

  /** Tells of a choice that may be wrong. The text names the setting that decides, and that setting silences it. */
  doubt(text: string): void {
    this.told.push({ text, code: 'table-doubt' });
  }

  unused(text: string): void {
    this.told.push({ text, code: 'unused-data' });
  }

  /** Counts a row of data that is lost. `reason` completes "skipped 3 rows ...". */
  skip(reason: string, line: number): void {
    this.count(reason, line, 'unused-data');
  }

  /** As `skip`, for a row that nobody would expect to be read. */
  passOver(reason: string, line: number): void {
    this.count(reason, line, undefined);
  }

  get rowsSkipped(): number {
    return [...this.skips.values()].reduce((sum, { count }) => sum + count, 0);
  }

  /** The file's name comes last, since the canvas shows only the start of a finding. */
  get notes(): TableNote[] {
    const skips = [...this.skips]
      .toSorted(([, a], [, b]) => a.firstLine - b.firstLine)
      .map(([reason, { count, firstLine, code }]) => ({
        text: `skipped ${counted(count, 'row')} ${reason}, ${count > 1 ? 'the first ' : ''}at ${this.at(firstLine)}`,
        ...(code && { code }),
      }));
    return [...this.told, ...skips].map((note) => ({ ...note, text: `${note.text} (${basename(this.file)})` }));
  }

  private count(reason: string, line: number, code: FindingCode | undefined): void {
    const skipped = this.skips.get(reason);
    if (skipped) skipped.count++;
    else this.skips.set(reason, { count: 1, firstLine: line, code });
  }
}

/** A value as a message shows it. */
export function quote(text: string): string {
  return JSON.stringify(shortened(text));
}

export function shortened(text: string): string {
  return clipped(text, 80);
}
