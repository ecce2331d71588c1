import { font } from './font';
import type { Point, TextMark } from './marks';

/** In points. It is still 8 when a figure of 85 mm is shrunk into a column of 80. */
export const FONT_SIZE = 8.5;
export const SMALLEST_FONT_SIZE = 8;
export const LINE_HEIGHT = 10;
/** From the top of a line to its baseline, and from its middle. */
export const ASCENT = 7.7;
export const HALF_DIGIT = 3;

/** Of a character that the font lacks. Those of East Asia and emoji are about this wide in any font. */
const UNKNOWN_EMS = 1.25;

/** One line, with accents joined to their letters, and without what XML cannot hold. */
export const tidied = (text: string): string =>
  text
    .normalize('NFC')
    .replace(/[\s\p{Cc}\p{Cs}\ufffe\uffff]+/gu, ' ')
    .trim();

export function widthOf(text: string, size = FONT_SIZE): number {
  const { widths } = font();
  let ems = 0;
  for (const character of text) ems += widths.get(character.codePointAt(0)!) ?? UNKNOWN_EMS;
  return ems * size;
}

export const widestOf = (lines: readonly string[]): number =>
  lines.reduce((most, line) => Math.max(most, widthOf(line)), 0);

export const lackingFromFont = (text: string): string[] =>
  Array.from(text).filter((character) => !font().widths.has(character.codePointAt(0)!));

/** As many of the first characters as fit, and at least one. */
function startWithin(text: string, width: number): string {
  let [start, used] = ['', 0];
  for (const character of text) {
    used += widthOf(character);
    if (used > width + 1e-6 && start !== '') break;
    start += character;
  }
  return start;
}

const reversed = (text: string): string => Array.from(text).toReversed().join('');

/**
 * Breaks text into lines: at a space, or else after a sign such as a hyphen, or else anywhere. What does not fit goes
 * from the start of the last line, since labels often differ only in their ends.
 */
export function wrapped(text: string, width: number, mostLines: number): string[] {
  const lines: string[] = [];
  let rest = tidied(text);
  while (rest !== '') {
    const start = startWithin(rest, width);
    if (start === rest) return [...lines, rest];
    if (lines.length === mostLines - 1)
      return [...lines, `…${reversed(startWithin(reversed(rest), width - widthOf('…')))}`];
    const space = rest.lastIndexOf(' ', start.length);
    const end = space > 0 ? space : (/^.+[-_./,=]/.exec(start)?.[0] ?? start).length;
    lines.push(rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return lines;
}

/** Lines one under another, from the top of the first. */
export const paragraph = (lines: readonly string[], [x, top]: Point, anchor: TextMark['anchor']): TextMark[] =>
  lines.map((text, index) => ({ text, at: [x, top + ASCENT + index * LINE_HEIGHT], anchor }));
