/** InfluxDB's line protocol, which `influx_inspect export` writes: `climate,device=hall temperature=21.5 1741000000000000000`. */

import { quote } from '../cells/diagnostics';
import { checkRoom } from '../cells/limits';
import { isComment, lineOf, linesOf, type TableText } from '../cells/lines';

const WORD = '(?:[^\\s,=\\\\]|\\\\.)+';
const FIELD = `(${WORD})=("(?:[^"\\\\]|\\\\.)*"|[^\\s,"]+)`;
const POINT = new RegExp(
  `^(?<name>${WORD})(?<tags>(?:,${WORD}=${WORD})*) (?<fields>${FIELD}(?:,${FIELD})*) (?<time>-?\\d+)\\s*$`,
);
const MOST_FIELDS = 1000;

const isPoint = (line: string): boolean =>
  line.trim() !== '' && !isComment(line) && !line.startsWith('CREATE DATABASE ');

/** `start` is the start of a file. */
export function isLineProtocol(start: string): boolean {
  return POINT.test(start.split('\n').find(isPoint) ?? '');
}

/** Writes the points as InfluxDB 1 writes CSV, each on the line that it was on. */
export function fromLineProtocol(source: TableText): TableText {
  checkRoom(4 * source.text.length, source.diagnostics);
  const fields = new Map<string, number>();
  const lines: string[] = [''];
  for (const { number, text } of linesOf(source)) {
    if (!isPoint(text)) continue;
    const point = POINT.exec(text)?.groups;
    if (!point)
      throw source.diagnostics.error(
        `${quote(text)} is not a point of the line protocol with a time. Correct it.`,
        number,
      );
    const cells = [point['name']!, point['tags']!.slice(1), point['time']!];
    for (const [, key = '', value = ''] of point['fields']!.matchAll(new RegExp(FIELD, 'g'))) {
      if (!fields.has(key)) fields.set(key, 3 + fields.size);
      if (fields.size > MOST_FIELDS)
        throw source.diagnostics.error(`the file has more than ${MOST_FIELDS} fields. Export fewer.`, number);
      // Integers end in i or u. Text is no reading, and would be taken for a tag.
      cells[fields.get(key)!] = /^[-+.\d]/.test(value) ? value.replace(/[iu]$/, '') : '';
    }
    lines[number] = lineOf(Array.from(cells, (cell) => cell ?? ''));
  }
  lines[0] = lineOf(['name', 'tags', 'time', ...[...fields.keys()].map((key) => key.replace(/\\(.)/g, '$1'))]);
  return { ...source, text: lines.join('\n'), format: 'line protocol', separator: 'tab', hasHeader: true };
}
