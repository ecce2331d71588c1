import { formatValue } from '../scenario/units';

export const MAX_UPLOAD_BYTES = 100e6;
export const MAX_IMPORT_FILES = 50;
export const MAX_IMPORT_MB = 4;

export interface ListedFile {
  readonly name: string;
  /** As a node names it. */
  readonly path: string;
  readonly size: number;
}

/** The files that the editor's picker offers. */
export interface FileListing {
  readonly uploaded: readonly ListedFile[];
  readonly examples: readonly ListedFile[];
}

export function formatSize(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  if (bytes >= 1e9) return formatValue(bytes / 1e9, 'GB', 3);
  return bytes < 1e6 ? formatValue(bytes / 1e3, 'kB', 3) : formatValue(bytes / 1e6, 'MB', 3);
}

export const tooLarge = (name: string, limit = MAX_UPLOAD_BYTES): string =>
  `${name} is larger than the ${formatSize(limit)} that can be uploaded. Copy it to the server, and type its path.`;
