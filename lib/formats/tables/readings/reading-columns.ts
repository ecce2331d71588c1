import {
  isKnownHeading,
  isQuantity,
  namesPlace,
  namesQuantity,
  namesRowNumber,
  namesUnit,
  quantityIn,
  stemOf,
  wordsOf,
} from '../cells/headings';
import { distinctCells } from '../cells/limits';
import { bareDigits, isNumeral, isWhole } from '../cells/numerals';
import { EXPORTS, type ExportLayout } from '../sheet/exports';
import { type ColumnsSetting, listOf, Roles } from '../sheet/roles';
import { isValue } from '../sheet/row-layout';
import { labelOf, type Sheet } from '../sheet/sheet';
import { findTimeColumns, isDayAndMonth, mayHoldTimes, type TimeColumns } from './time-columns';
import { guessByContent } from './unnamed-columns';
import { findValueColumns, isFirstOfNumbered } from './value-columns';

export interface ReadingColumns extends TimeColumns {
  /** The columns that together name the mote. */
  readonly node: readonly number[];
  /** Several, if the table has a column for each mote. */
  readonly value: readonly number[];
  /** Says what each row measures, in a file that mixes quantities. */
  readonly kind: number | undefined;
  /** `node` lists an export's tags, of which only some may be needed to tell its motes apart. */
  readonly hasTags?: boolean;
  /** A column with no role that repeats a few numbers, as one of channels would. */
  readonly channel?: number | undefined;
}

/** Columns of text that are about a reading, and not about its source. */
const REMARK =
  /^(?:status|state|notes?|comments?|remarks?|quality|flags?|qc|units?|event|alarm|day|weekday|description)$/;
/** Which input of a logger a row is from. */
const INPUT = /^(?:channel|chan|ch|kanal|probe|port|input|logger|board|sn|imei)(?:id|no|nr|number)?$/;
/** The last word of a heading such as `feed_id` or `sensor_fk`. */
const KEY = /^(?:id|fk|serial)$/;
/** Cells that tell a state or the weather. */
const STATE =
  /^(?:on|off|true|false|yes|no|ok|open|closed|high|low|normal|error|sunny|clear|(?:partly )?cloudy|clouds|overcast|rainy?|snow|fog)$/i;
/** A UUID, or a like key that a database makes up. It is longer than a radio's address. */
const LONG_KEY = /^(?=.*\d)(?:[\da-f]{8}-[\da-f-]{27}|[\da-z]{20,32})$/i;
/** With more rows than this, nobody has a mote for each. */
const MOST_SURVEYED = 100;

export async function findReadingColumns(
  sheet: Sheet,
  setting: ColumnsSetting,
  quantity: string,
): Promise<ReadingColumns> {
  const roles = new Roles(sheet, setting);
  const found = sheet.exportOf
    ? await columnsOfExport(sheet, roles, EXPORTS[sheet.exportOf], quantity)
    : await columnsOfAnyTable(sheet, roles, quantity);
  if (found.value.length > 1 && found.node.length > 0) {
    throw sheet.diagnostics.error(
      `columns: each of several value columns is a mote, but ${labelOf(sheet, found.node[0]!)} names motes too. Give one value, or node=none.`,
    );
  }
  return found;
}

async function columnsOfAnyTable(sheet: Sheet, roles: Roles, quantity: string): Promise<ReadingColumns> {
  const { date, time, yearless } = findTimeColumns(roles);
  if (yearless !== undefined) {
    sheet.diagnostics.doubt(
      `the date in ${labelOf(sheet, yearless)} has no year, so it was not used; add the year or, if the rows are in order ` +
        'and no day is missing, set rowOrder to oldest-first and columns to date=none',
    );
  }
  const isTimed = date.length + time.length > 0;
  for (const index of roles.free()) if (namesRowNumber(roles.heading(index))) roles.take(index);
  // A column headed "sensor" or "name" may list quantities, not motes.
  const listsQuantities = (index: number): boolean => roles.mostly(index, isQuantity);
  const isWide = (roles.set('value')?.length ?? 0) > 1;
  const timesVary = [...date, ...time].some((index) => roles.profile(index).varies);
  const node =
    roles.set('node') ??
    (isWide
      ? []
      : listOf(
          await findNode(
            sheet,
            roles,
            timesVary,
            (index) => !listsQuantities(index) && !isFirstOfNumbered(roles, index),
          ),
        ));
  const ownKind =
    roles.find('kind', (index) => !roles.mostly(index, isNumeral)) ??
    (roles.isSet('kind') ? undefined : roles.take(roles.free().find(listsQuantities)));
  const headed = roles.headings.some((heading) => isKnownHeading(heading) || namesQuantity(heading, quantity));
  if (!headed && !roles.isSet('value')) {
    const guess = guessByContent(sheet, roles, time[0] ?? date[0], node[0]);
    return {
      date,
      time: isTimed ? time : listOf(guess.time),
      node: node.length > 0 ? node : listOf(guess.node),
      value: [guess.value],
      kind: ownKind,
    };
  }

  const value = findValueColumns(sheet, roles, quantity, node.length === 0);
  const kind = ownKind ?? (roles.isSet('kind') ? undefined : impliedKind(roles, node, value, quantity));
  const unknown = roles
    .free()
    .filter((index) => !quantityIn(roles.heading(index)) && !REMARK.test(stemOf(roles.heading(index))));
  const varying = unknown.filter((index) => roles.profile(index).varies);
  const mayBeTime = varying.find((index) => mayHoldTimes(roles, index));
  if (!isTimed && !roles.isSet('time') && mayBeTime !== undefined) {
    sheet.diagnostics.doubt(
      `found no column of times; set columns to time=${mayBeTime + 1} if ${labelOf(sheet, mayBeTime)} is one, or to time=none`,
    );
  }
  if (roles.isSet('node') || value.length > 1) return { date, time, node, value, kind };
  const kinds = roles.headed('kind');
  const tellsMotesApart = node.some((index) => roles.profile(index).varies);
  const mayBeName = (index: number): boolean => {
    const heading = roles.heading(index);
    if (roles.isSet('date') && roles.mostly(index, isDayAndMonth)) return false;
    if (INPUT.test(stemOf(heading))) return !isRadioChannel(roles, index);
    if (tellsMotesApart) return false;
    if (KEY.test(wordsOf(heading).at(-1) ?? '') && roles.profile(index).hasFewValues) return true;
    return !roles.mostly(index, (cell) => isValue(cell) || STATE.test(cell));
  };
  const names = varying.find((index) => mayBeName(index) && !kinds.includes(index) && !listsQuantities(index));
  if (names !== undefined) {
    const numbers = node.map((index) => index + 1);
    sheet.diagnostics.doubt(
      `${labelOf(sheet, names)} may name motes, but its rows were not told apart; ` +
        `set columns to node=${[...(tellsMotesApart ? numbers : []), names + 1].join('+')} if it does, or to node=${numbers.join('+') || 'none'}`,
    );
    return { date, time, node, value, kind };
  }
  const isLabel = (index: number): boolean => roles.mostly(index, (cell) => isWhole(cell) || !isValue(cell));
  return {
    date,
    time,
    node,
    value,
    kind,
    channel: varying.find((index) => roles.profile(index).hasFewValues && isLabel(index)),
  };
}

/** IEEE 802.15.4 has the channels 11 to 26, while a logger counts its inputs from 0 or 1. */
function isRadioChannel(roles: Roles, index: number): boolean {
  return (
    stemOf(roles.heading(index)).startsWith('ch') &&
    roles.sampleOf(index).every((cell) => Number(cell) >= 11 && Number(cell) <= 26)
  );
}

/** Quantities may also be told apart by names such as `hall/temperature` and `hall/humidity`, or by a column of units. */
function impliedKind(
  roles: Roles,
  node: readonly number[],
  value: readonly number[],
  quantity: string,
): number | undefined {
  const namesSeveral = (index: number): boolean => {
    const quantities = new Set(roles.sampleOf(index).map(quantityIn));
    return quantities.size > 1 && !quantities.has(undefined) && quantities.has(quantityIn(quantity));
  };
  const named = namesQuantity(roles.heading(value[0]!), quantity) ? undefined : node.find(namesSeveral);
  return (
    named ?? roles.take(roles.free().find((index) => namesUnit(roles.heading(index)) && roles.profile(index).varies))
  );
}

async function findNode(
  sheet: Sheet,
  roles: Roles,
  timesVary: boolean,
  suits: (index: number) => boolean,
): Promise<number | undefined> {
  const [first] = roles.headed('node', suits);
  const isBareId = first !== undefined && /^(?:id|uid|no|nr|num|number)$/.test(stemOf(roles.heading(first)));
  const rowId = isBareId && timesVary && (await differsInEachRow(sheet, first)) ? roles.take(first) : undefined;
  const headed = roles.find('node', suits);
  const places = roles.free().filter((index) => namesPlace(roles.heading(index)) && roles.profile(index).varies);
  // One gateway or one measurement may stand over several rooms.
  const isConstant = headed === undefined || (!roles.profile(headed).varies && !roles.mostly(headed, isNumeral));
  const node =
    isConstant && places.length === 1 && roles.headings.some(isKnownHeading) ? roles.take(places[0]) : headed;
  if (rowId !== undefined && node === undefined && sheet.lines.length <= MOST_SURVEYED) {
    sheet.diagnostics.doubt(
      `${labelOf(sheet, rowId)} was taken to number the rows, not to name motes; set columns to node=none to confirm that, or to node=${rowId + 1}`,
    );
  }
  return node;
}

/** As the key of a database's table does. */
async function differsInEachRow({ columns }: Sheet, index: number): Promise<boolean> {
  const { cells, profile } = columns[index]!;
  const { sample, filled } = profile;
  if (filled < 3 || new Set(sample).size < sample.length) return false;
  if (!sample.map(bareDigits).every(isWhole)) return sample.every((cell) => LONG_KEY.test(cell));
  const numbers = new Float64Array(cells.length);
  await cells.each((cell, row) => (numbers[row] = Number(bareDigits(cell) || NaN)));
  return numbers.toSorted().every((number, row, sorted) => number !== sorted[row - 1]);
}

async function columnsOfExport(
  sheet: Sheet,
  roles: Roles,
  layout: ExportLayout,
  quantity: string,
): Promise<ReadingColumns> {
  const headedBy = (pattern: RegExp | undefined): number[] =>
    listOf(roles.take(roles.free().find((index) => pattern?.test(roles.heading(index)))));
  const time = roles.set('time') ?? headedBy(layout.time);
  const ownValue = roles.set('value') ?? headedBy(layout.value);
  for (const index of roles.free()) if (layout.other.test(roles.heading(index))) roles.take(index);
  const isTag = (index: number): boolean =>
    ownValue.length > 0 || !roles.mostly(index, isNumeral) || roles.headed('node').includes(index);
  const tags = layout.hasTags ? roles.free().filter(isTag) : [];
  for (const index of tags) roles.take(index);
  const value = ownValue.length > 0 ? ownValue : findValueColumns(sheet, roles, quantity, false);

  // A column that is headed with the quantity needs no rows picked.
  const kinds = namesQuantity(roles.heading(value[0]!), quantity) ? [] : layout.kinds;
  const candidates = kinds
    .map((heading) => roles.headings.indexOf(heading))
    .filter((index) => index >= 0 && roles.profile(index).filled > 0);
  const kind = roles.isSet('kind') ? roles.find('kind') : await columnNaming(sheet, candidates, quantity);
  const node = roles.set('node') ?? (value.length > 1 ? [] : tags);
  return { date: [], time, node, value, kind, hasTags: !roles.isSet('node') };
}

/** The first of the columns in which a cell names the quantity; failing that, the first that varies. */
async function columnNaming(
  sheet: Sheet,
  candidates: readonly number[],
  quantity: string,
): Promise<number | undefined> {
  for (const index of candidates) {
    const distinct = await distinctCells(
      { cells: sheet.columns[index]!.cells, label: labelOf(sheet, index) },
      sheet.diagnostics,
    );
    if ([...distinct].some((cell) => namesQuantity(cell, quantity))) return index;
  }
  return candidates.find((index) => sheet.columns[index]!.profile.varies) ?? candidates[0];
}
