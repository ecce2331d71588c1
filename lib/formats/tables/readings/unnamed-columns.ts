import { quote } from '../cells/diagnostics';
import { isNumeral, isWhole } from '../cells/numerals';
import type { Roles } from '../sheet/roles';
import type { Sheet } from '../sheet/sheet';
import { isUnixTime, numberIn } from './time-columns';

/** Without headings, only `[time] [node] value` in this order is clear enough. */
export function guessByContent(
  sheet: Sheet,
  roles: Roles,
  knownTime: number | undefined,
  knownNode: number | undefined,
): { time: number | undefined; node: number | undefined; value: number } {
  const isText = (index: number): boolean => !roles.mostly(index, isNumeral);
  const numeric = (): number[] => roles.free().filter((index) => !isText(index));
  const takeFirstIf = (test: (cells: string[]) => boolean): number | undefined => {
    const [first, ...others] = numeric();
    return first !== undefined && others.length > 0 && test(roles.sampleOf(first)) ? roles.take(first) : undefined;
  };
  const time = roles.isSet('time')
    ? knownTime
    : (knownTime ?? takeFirstIf((cells) => cells.every(isUnixTime) || rises(cells)));
  const [text, ...moreText] = roles.free().filter(isText);
  const numbered = (): number | undefined =>
    time === undefined
      ? undefined
      : takeFirstIf((cells) => cells.every(isWhole) && !(sheet.header && isCounter(cells)));
  const node = roles.isSet('node') ? knownNode : (knownNode ?? roles.take(text) ?? numbered());

  const [value, ...moreValues] = numeric();
  const [example] = sheet.layout.typical;
  if (value === undefined || moreValues.length > 0 || moreText.length > 0) {
    const oneNumber = sheet.separator === 'comma' && isNumeral(example?.text ?? '');
    throw sheet.diagnostics.error(
      `${sheet.header ? 'the headings do not say' : 'no header says'} which of the ${sheet.layout.width} columns of ${quote(example?.text ?? '')} is which. ` +
        (oneNumber
          ? 'Set columns, such as time=1,value=2 or, if each line is one number, set decimal to comma.'
          : 'Set columns to their numbers, such as time=1,node=2,value=3, or time=1,value=2-3 for a column for each mote.'),
      example?.number,
    );
  }
  const isGuess = (role: 'time' | 'node', index: number | undefined): boolean =>
    index !== undefined && !roles.isSet(role) && !isText(index) && !roles.mostly(index, isUnixTime);
  if (isGuess('time', time) || isGuess('node', node)) {
    const reading = Object.entries({ time, node, value }).flatMap(([role, index]) =>
      index === undefined ? [] : `${role}=${index + 1}`,
    );
    sheet.diagnostics.doubt(
      `no header names the columns, so they were read as ${reading.join(',')}; set columns to confirm or change that`,
    );
  }
  return { time, node, value };
}

function isCounter(cells: readonly string[]): boolean {
  return rises(cells) && new Set(cells).size === cells.length;
}

function rises(cells: readonly string[]): boolean {
  const values = cells.map(numberIn);
  return new Set(values).size > 1 && values.every((value, row) => value >= (values[row - 1] ?? value));
}
