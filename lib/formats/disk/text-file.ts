import { OutputFile } from './output-file';

const FLUSH_AT_CHARACTERS = 65_536;

/** A file that is written in many small pieces. */
export class TextFile extends OutputFile {
  private pending = '';

  override write(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_AT_CHARACTERS) this.flush();
  }

  override close(): void {
    this.flush();
    super.close();
  }

  override abandon(isWorthless = false): string | undefined {
    try {
      // The reader of a pipe gets the last lines before a failure too.
      if (this.isDirect) this.flush();
    } catch {
      // The failure that led here is the one to report.
    }
    return super.abandon(isWorthless);
  }

  private flush(): void {
    const text = this.pending;
    this.pending = '';
    if (text !== '') super.write(text);
  }
}
