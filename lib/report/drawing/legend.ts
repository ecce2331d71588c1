import { MARGIN, type Box, type Mark } from './marks';
import { LINE_HEIGHT, paragraph, widestOf, wrapped } from './text';

const MAX_ENTRIES = 32;
const MAX_LINES = 3;
const [SIGN_GAP, COLUMN_GAP, GAP_BELOW] = [3, 8, 3];
const SIGN_HEIGHT = 7;

export interface LegendEntry {
  readonly label: string;
  sign(box: Box): Mark[];
}

export interface Legend {
  readonly title?: string | undefined;
  readonly entries: readonly LegendEntry[];
  readonly signWidth: number;
}

const sum = (lengths: readonly number[]): number => lengths.reduce((total, length) => total + length, 0);

/** Lays a legend out at the top of a drawing, where it hides no data, in as few rows as its width allows. With no labels there is none. */
export function drawLegend(
  { title = '', entries, signWidth }: Legend,
  width: number,
): { marks: Mark[]; height: number } {
  if (entries.every(({ label }) => label === '')) return { marks: [], height: 0 };
  const room = width - 2 * MARGIN;
  const shown = entries.slice(0, MAX_ENTRIES);
  const labels = shown.map(({ label }) => wrapped(label, room - signWidth - SIGN_GAP, MAX_LINES));
  const widthsOf = (columns: number): number[] =>
    Array.from(
      { length: columns },
      (_, column) =>
        signWidth + SIGN_GAP + widestOf(labels.filter((__, index) => index % columns === column).flat()) + COLUMN_GAP,
    );
  let rows = 1;
  while (rows < shown.length && sum(widthsOf(Math.ceil(shown.length / rows))) - COLUMN_GAP > room) rows++;
  const widths = widthsOf(Math.ceil(shown.length / rows));

  const marks: Mark[] = [];
  let top = MARGIN;
  function centred(text: string): void {
    const lines = wrapped(text, room, MAX_LINES);
    marks.push(...paragraph(lines, [width / 2, top], 'middle'));
    top += lines.length * LINE_HEIGHT;
  }
  centred(title);
  for (let first = 0; first < shown.length; first += widths.length) {
    const row = labels.slice(first, first + widths.length);
    let left = (width - sum(widths) + COLUMN_GAP) / 2;
    for (const [column, lines] of row.entries()) {
      const box = { left, top: top + (LINE_HEIGHT - SIGN_HEIGHT) / 2, width: signWidth, height: SIGN_HEIGHT };
      marks.push(...shown[first + column]!.sign(box), ...paragraph(lines, [left + signWidth + SIGN_GAP, top], 'start'));
      left += widths[column]!;
    }
    top += Math.max(1, ...row.map(({ length }) => length)) * LINE_HEIGHT;
  }
  if (entries.length > shown.length) centred(`and ${entries.length - shown.length} more`);
  return { marks, height: top + GAP_BELOW };
}
