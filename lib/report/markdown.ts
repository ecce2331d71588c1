import type { Table } from './table';

/** Nothing in it becomes markup, HTML, a formula or a link. */
export const markdownText = (text: string): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/[\\`*_~^[\]<>|&#$@]|:(?=\S)|(?<=www)\./gi, '\\$&');

/** A pipe table, as GitHub and Pandoc read it, under its caption. The columns are aligned in the source too. */
export function markdownTable({ heads, rows, isText, caption }: Table): string {
  const [top, ...body] = [heads, ...rows].map((row) => row.map(markdownText));
  const widths = top!.map((head, column) =>
    body.reduce((most, row) => Math.max(most, row[column]!.length), Math.max(3, head.length)),
  );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => (isText[column] ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!))).join(' | ')} |`;
  const rule = widths.map((width, column) => (isText[column] ? ':'.padEnd(width, '-') : ':'.padStart(width, '-')));
  return `${[markdownText(caption), '', line(top!), line(rule), ...body.map(line)].join('\n')}\n`;
}
