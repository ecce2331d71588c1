import { listed } from '../../../scenario/table-text';
import {
  isKnownHeading,
  namesDerived,
  namesDevice,
  namesQuantity,
  namesSpot,
  quantityIn,
  stemOf,
  wordsOf,
} from '../cells/headings';
import { isNumeral } from '../cells/numerals';
import { listOf, type Roles } from '../sheet/roles';
import { labelOf, type Sheet } from '../sheet/sheet';
import { numberIn } from './time-columns';

/** What tells two columns apart, if they hold the same reading in different units. */
const SCALE = /^(?:c|f|k|celsius|fahrenheit|kelvin|degc|degf|hpa|pa|mbar|inhg)$/;

/** The column of values or, if `mayBeWide` and the table has a column for each mote, all of those. */
export function findValueColumns(sheet: Sheet, roles: Roles, quantity: string, mayBeWide: boolean): number[] {
  const numeric = roles.free().filter((index) => roles.mostly(index, isNumeral));
  const chosen = roles.set('value') ?? choose(sheet, roles, numeric, quantity, mayBeWide);
  const [value] = chosen;
  if (value === undefined) {
    const fault =
      'found no column of values. Set columns, such as time=1,value=2, or separator if the cells were split wrongly.';
    throw sheet.diagnostics.error(fault, sheet.header?.number);
  }
  for (const index of chosen) roles.take(index);
  const [wanted, found] = [quantityIn(quantity), quantityIn(roles.heading(value))];
  // A harvest is given as power or as irradiance.
  const isOther = wanted && found && wanted !== found && !(wanted === 'power' && found === 'irradiance');
  if (isOther && !roles.isSet('value') && !namesQuantity(roles.heading(value), quantity)) {
    sheet.diagnostics.doubt(
      `no heading says ${quantity}, so the values come from ${labelOf(sheet, value)}; set columns to value=${value + 1} to confirm that`,
    );
  }
  return chosen;
}

function choose(
  sheet: Sheet,
  roles: Roles,
  numeric: readonly number[],
  quantity: string,
  mayBeWide: boolean,
): number[] {
  const only = (candidates: readonly number[]): number[] => {
    const advice = mayBeWide && candidates.length > 1 ? `, or ${settingFor(candidates)} if each is a mote` : '';
    return listOf(roles.takeOnly('value', candidates, advice));
  };
  /** Such as `mote2`, `outside` or `value_b`, beside the columns that are read. */
  const furtherMotes = (read: readonly number[]): number[] =>
    numeric.filter(
      (index) => mayBeWide && !read.includes(index) && mayBeSameQuantity(roles.heading(index), roles.heading(read[0]!)),
    );
  const tellUnused = (chosen: number, others: readonly number[], all: readonly number[]): void => {
    if (others.length === 0) return;
    sheet.diagnostics.unused(
      `${listed(others, (index) => labelOf(sheet, index))} ${others.length > 1 ? 'are' : 'is'} not used; set columns to value=${chosen + 1} ` +
        `to confirm that${mayBeWide ? `, or to ${settingFor(all.toSorted((a, b) => a - b))} if each is a mote` : ''}`,
    );
  };
  const naming = (word: string): number[] => numeric.filter((index) => namesQuantity(roles.heading(index), word));
  const numbered = numeric.filter((index) => /^(?:value|val|reading|wert)\d*$/.test(stemOf(roles.heading(index))));
  const devices = numeric.filter((index) => namesDevice(roles.heading(index)) || isFirstOfNumbered(roles, index));
  const named = naming(quantity).length > 0 ? naming(quantity) : numbered.length > 1 ? numbered : [];

  if (named.length > 0) {
    const plain = named.filter((index) => !namesDerived(roles.heading(index)));
    const candidates = plain.length > 0 ? plain : named;
    const headings = candidates.map((index) => roles.heading(index));
    const labels = headings.map((heading) => labelIn(heading, quantity));
    const bare = candidates.filter((_, at) => labels[at] === '');
    const differ = new Set(labels).size === labels.length || new Set(headings).size === 1;
    // Beside a plain "temperature", a "soil temperature" is more likely another quantity than another mote.
    const areAlike = bare.length === 0 || labels.every((label) => /^\d*$/.test(label));
    const unnamed = furtherMotes(named);
    if (mayBeWide && plain.length > 0 && differ && areAlike && unnamed.length === 0) return candidates;
    const exact = candidates.filter((index) => stemOf(roles.heading(index)) === stemOf(quantity));
    const chosen = only([exact, bare, candidates].find(({ length }) => length > 0)!);
    const others = [...candidates.filter((index, at) => index !== chosen[0] && labels[at] !== ''), ...unnamed];
    tellUnused(chosen[0]!, others, [...candidates, ...unnamed]);
    return chosen;
  }

  // A column that names the quantity and is empty must not give way to one that holds another.
  const empty = roles.headings.findIndex(
    (heading, index) => namesQuantity(heading, quantity) && roles.profile(index).filled === 0,
  );
  const headed = empty >= 0 ? empty : roles.find('value');
  if (headed !== undefined) {
    const others = furtherMotes([headed]);
    tellUnused(headed, others, [headed, ...others]);
    return [headed];
  }
  if (mayBeWide && devices.length > 1) return devices;
  const mayNameMote = (index: number): boolean => {
    const heading = roles.heading(index);
    return (
      heading !== '' && !quantityIn(heading) && !isKnownHeading(heading) && !countsRows(roles.sampleOf(index), heading)
    );
  };
  const spots = numeric.filter((index) => mayNameMote(index) && namesSpot(roles.heading(index)));
  const motes = numeric.every(mayNameMote) ? numeric : spots;
  if (mayBeWide && motes.length > 1) {
    sheet.diagnostics.doubt(
      `each of ${motes.length} columns was taken for a mote: ${listed(motes, (index) => roles.heading(index))}; ` +
        `set columns to ${settingFor(motes)} to confirm that, or to one of them, such as value=${motes[0]! + 1}`,
    );
    return [...motes];
  }
  return only(numeric.length > 0 ? numeric : roles.free());
}

/** Beside `sensor2`, a `sensor` with decimals holds readings, and not names. */
export function isFirstOfNumbered(roles: Roles, index: number): boolean {
  const second = `${stemOf(roles.heading(index))}2`;
  return (
    /^\D+2$/.test(second) &&
    namesDevice(second) &&
    roles.headings.some((heading) => stemOf(heading) === second) &&
    roles.mostly(index, (cell) => isNumeral(cell) && !Number.isInteger(numberIn(cell)))
  );
}

function mayBeSameQuantity(heading: string, read: string): boolean {
  if (heading === '' || namesDevice(heading)) return true;
  if (quantityIn(heading) || namesDerived(heading)) return false;
  const [stem, start] = [stemOf(heading), stemOf(read)];
  return namesSpot(heading) || (stem.startsWith(start) && /^(?:[a-e]|in|out|ext|int)$/.test(stem.slice(start.length)));
}

/** What is left of a heading without the quantity and its unit: `2` of `Temp 2 (°C)`. */
function labelIn(heading: string, quantity: string): string {
  const words = wordsOf(heading).flatMap((word) => word.match(/\d+|\D+/g) ?? []);
  const own = wordsOf(quantity).flatMap((word) => word.match(/\d+|\D+/g) ?? []);
  return words.filter((word) => !SCALE.test(word) && !own.includes(word) && !namesQuantity(word, quantity)).join(' ');
}

function countsRows(cells: readonly string[], heading: string): boolean {
  return (
    /^(?:entry|count|counter|n|i)$/.test(stemOf(heading)) && cells.every((cell) => Number.isInteger(numberIn(cell)))
  );
}

function settingFor(columns: readonly number[]): string {
  const [first, last] = [columns[0]! + 1, columns.at(-1)! + 1];
  return `value=${last - first === columns.length - 1 ? `${first}-${last}` : columns.map((index) => index + 1).join('+')}`;
}
