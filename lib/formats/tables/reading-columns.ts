import { isKnownHeading, isQuantity, namesAnyQuantity, namesQuantity, stemOf } from './headings';
import { isNumeral, isWhole, plainNumeral } from './numerals';
import { quote } from './diagnostics';
import { type ColumnsSetting, Roles } from './roles';
import { isValue } from './row-layout';
import { labelOf, type Sheet } from './sheet';
import { type TimestampKind, timestampKind } from './timestamps';

export interface ReadingColumns {
  /** A date column is used only beside a `time` column that holds the time of day. */
  readonly date: number | undefined;
  readonly time: number | undefined;
  readonly node: number | undefined;
  readonly value: number;
  /** Says what each row measures, in a file that mixes quantities. */
  readonly kind: number | undefined;
}

export function findReadingColumns(sheet: Sheet, setting: ColumnsSetting, quantity: string): ReadingColumns {
  const roles = new Roles(sheet, setting);
  const { date, time } = findTime(roles);
  // A column headed "sensor" or "name" may list quantities, not motes.
  const listsQuantities = (index: number): boolean => roles.mostly(index, isQuantity);
  const node = roles.find('node', (index) => !listsQuantities(index));
  const kind =
    roles.find('kind', (index) => !roles.mostly(index, isNumeral)) ??
    (roles.isSet('kind') ? undefined : roles.take(roles.free().find(listsQuantities)));
  const headed = roles.headings.some((heading) => isKnownHeading(heading) || namesQuantity(heading, quantity));
  if (!headed && !roles.isSet('value')) return { date, kind, ...guessByContent(sheet, roles, time, node) };

  const value = findValue(sheet, roles, quantity);
  const [unused] = roles.free();
  if (time === undefined && !roles.isSet('time') && unused !== undefined) {
    sheet.diagnostics.warn(`found no column of times. If there is one, set columns, such as time=${unused + 1}.`);
  }
  const names = roles.free().find((index) => !roles.mostly(index, isValue) && new Set(roles.sampleOf(index)).size > 1);
  if (node === undefined && !roles.isSet('node') && names !== undefined) {
    sheet.diagnostics.warn(
      `found no column of motes. If ${labelOf(sheet, names)} names them, set columns to node=${names + 1}.`,
    );
  }
  return { date, time, node, value, kind };
}

function findTime(roles: Roles): Pick<ReadingColumns, 'date' | 'time'> {
  const holds = (index: number, kind: TimestampKind): boolean =>
    roles.mostly(index, (cell) => timestampKind(cell) === kind);
  const spelled = (kind: TimestampKind): number[] =>
    roles.free().filter((index) => holds(index, kind) && !roles.mostly(index, isNumeral));
  const nearest = (candidates: number[], to: number): number | undefined =>
    roles.take(candidates.toSorted((a, b) => Math.abs(a - to) - Math.abs(b - to))[0]);

  const stamps = [...spelled('date and clock'), ...spelled('clock')];
  // Spelled-out times outrank a counter that is headed "epoch".
  const time =
    roles.find('time', (index) => stamps.length === 0 || stamps.includes(index)) ??
    (roles.isSet('time')
      ? undefined
      : (roles.takeOnly('time', spelled('date and clock')) ?? roles.takeOnly('time', spelled('clock'))));
  if (time === undefined) {
    if (roles.isSet('time')) return { date: undefined, time };
    return { date: undefined, time: roles.find('date') ?? roles.takeOnly('time', spelled('date')) };
  }
  if (holds(time, 'date')) {
    const clock = nearest(spelled('clock'), time);
    return clock === undefined ? { date: undefined, time } : { date: time, time: clock };
  }
  if (roles.isSet('date')) return { date: roles.find('date'), time };
  if (holds(time, 'clock'))
    return { date: roles.find('date', (index) => holds(index, 'date')) ?? nearest(spelled('date'), time), time };
  const standsAlone =
    holds(time, 'date and clock') || roles.mostly(time, isUnixTime) || /elapsed/i.test(roles.headings[time] ?? '');
  // A count such as 1345 may start again each day. With its date it is refused, where alone it would fold days into one.
  const varies = (index: number): boolean => new Set(roles.sampleOf(index)).size > 1;
  return { date: standsAlone ? undefined : roles.find('date', varies), time };
}

function findValue(sheet: Sheet, roles: Roles, quantity: string): number {
  const heading = (index: number): string => roles.headings[index] ?? '';
  const numeric = roles.free().filter((index) => roles.mostly(index, isNumeral));
  const named = roles.headings.flatMap((text, index) =>
    namesQuantity(text, quantity) && (numeric.includes(index) || roles.sampleOf(index).length === 0) ? [index] : [],
  );
  const exact = named.filter((index) => stemOf(heading(index)) === stemOf(quantity));
  const value = roles.isSet('value')
    ? roles.find('value')
    : (roles.takeOnly('value', exact.length > 0 ? exact : named) ??
      roles.find('value') ??
      roles.takeOnly('value', numeric.length > 0 ? numeric : roles.free()));
  if (value === undefined) {
    const fault =
      'found no column of values. Set columns, such as time=1,value=2, or separator if the cells were split wrongly.';
    throw sheet.diagnostics.error(fault, sheet.header?.number);
  }
  const isOther = namesAnyQuantity(quantity) && namesAnyQuantity(heading(value)) && !named.includes(value);
  if (isOther && !roles.isSet('value')) {
    sheet.diagnostics.warn(`no heading says ${quantity}, so the values come from ${labelOf(sheet, value)}.`);
  }
  return value;
}

/** Without headings, only `[time] [node] value` in this order is clear enough. */
function guessByContent(
  sheet: Sheet,
  roles: Roles,
  knownTime: number | undefined,
  knownNode: number | undefined,
): Pick<ReadingColumns, 'time' | 'node' | 'value'> {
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
      `no header says which of the ${sheet.layout.width} columns of ${quote(example?.text ?? '')} is which. ` +
        (oneNumber
          ? 'Set columns, such as time=1,value=2 or, if each line is one number, set decimal to comma.'
          : 'Set columns to their numbers, such as time=1,node=2,value=3.'),
      example?.number,
    );
  }
  const isGuess = (role: 'time' | 'node', index: number | undefined): boolean =>
    index !== undefined && !roles.isSet(role) && !isText(index) && !roles.mostly(index, isUnixTime);
  if (isGuess('time', time) || isGuess('node', node)) {
    const reading = Object.entries({ time, node, value }).flatMap(([role, index]) =>
      index === undefined ? [] : `${role}=${index + 1}`,
    );
    sheet.diagnostics.warn(
      `no header names the columns, so they were read as ${reading.join(',')}. Set columns to confirm or change that.`,
    );
  }
  return { time, node, value };
}

function numberIn(cell: string): number {
  return Number(plainNumeral(cell, 'point') ?? plainNumeral(cell, 'comma'));
}

function isUnixTime(cell: string): boolean {
  return numberIn(cell) >= 1e8;
}

function isCounter(cells: readonly string[]): boolean {
  return rises(cells) && new Set(cells).size === cells.length;
}

function rises(cells: readonly string[]): boolean {
  const values = cells.map(numberIn);
  return new Set(values).size > 1 && values.every((value, row) => value >= (values[row - 1] ?? value));
}
