/** The unit that a table's coordinates are in. */

import type { Column } from '../cells/column';
import { type Diagnostics, quote } from '../cells/diagnostics';
import { type Headed, stemOf, unitIn, unitOf } from '../cells/headings';
import { rangeOf } from '../cells/slices';
import type { Axis } from './projection';

const METRES_PER: readonly (readonly [RegExp, number])[] = [
  [/^(?:mm|millimet(?:er|re)s?)$/, 0.001],
  [/^(?:cm|centimet(?:er|re)s?)$/, 0.01],
  [/^(?:dm|decimet(?:er|re)s?)$/, 0.1],
  [/^(?:m|met(?:er|re|ro)s?|masl)$/, 1],
  [/^(?:km|kilomet(?:er|re)s?)$/, 1000],
  [/^(?:ft|foot|feet)$/, 0.3048],
  [/^(?:yds?|yards?)$/, 0.9144],
  [/^(?:mi|miles?)$/, 1609.344],
  [/^inch(?:es)?$/, 0.0254],
];
/** What stands in brackets after a coordinate's heading, and is no unit. */
const NO_UNIT = /^(?:|-|[xyz]|east(?:ing)?|north(?:ing)?|up|height|local|utm.*|asl|agl|amsl)$/i;
const DEGREES = /^(?:°|deg|degrees?|dd|wgs ?84|lat|latitude|lon|lng|longitude)$/i;

export const isInDegrees = (column: Headed): boolean => DEGREES.test(unitOf(column));

/** The unit that the column's heading gives, if it gives one. */
export const lengthUnitOf = (column: Headed): string => (NO_UNIT.test(unitOf(column)) ? '' : unitOf(column));

/** Undefined for a unit that is not known. No unit stands for metres. */
export function metresPer(unit: string): number | undefined {
  if (unit === '') return 1;
  if (/nautical|survey|^\d/i.test(unit)) return undefined;
  return unit.toLowerCase() === 'in' ? 0.0254 : unitIn(unit, METRES_PER);
}

export const isLengthUnit = (word: string): boolean => /^(?:px|pixels?)$/i.test(word) || metresPer(word) !== undefined;

/** The unit that a title or a comment such as `# positions in feet` gives, if it is not the metre. */
export function lengthUnitIn(remarks: readonly string[]): string | undefined {
  return remarks
    .flatMap((remark) => [...remark.matchAll(/(?:\bin |\bunits?\b[\s:=,;]*(?:are |is )?|[([])([a-z]+)\b/gi)])
    .map(([, word = '']) => word)
    .find((word) => isLengthUnit(word) && metresPer(word) !== 1 && !/^(?:in|yard|mile|foot)$/i.test(word));
}

/** Degrees as signed numbers, where the cells or the heading have a degree sign or a letter such as W. */
export async function withSigns(column: Column): Promise<Column> {
  const isHeadedBackwards = /^(?:°|deg(?:rees)?)? ?(?:w|s|west|south)$/i.test(unitOf(column));
  const signed = (cell: string): string => {
    const [, before = '', degrees, after = ''] = /^([NSEW]?) ?(-?[\d.,]+) ?°? ?([NSEW]?)$/.exec(cell) ?? [];
    if (degrees === undefined || (before && after)) return cell;
    const isBackwards = before || after ? /[SW]/.test(before + after) : isHeadedBackwards;
    return isBackwards && !degrees.startsWith('-') ? `-${degrees}` : degrees;
  };
  return { ...column, cells: await column.cells.map(signed) };
}

function mostDecimals({ cells }: Column): number {
  return Math.max(...cells.first(1000).map((cell) => /[.,](\d+)$/.exec(cell)?.[1]?.length ?? 0));
}

/**
 * Degrees give themselves away: as metres, the motes would lie in a small heap far from the origin, measured to a
 * fraction of a millimetre. It returns the longitude and the latitude if they are to be read so, and tells of the doubt.
 * `numbers` are those of the two columns; unless it is headed x or east, latitude comes first, as maps write it.
 */
export async function findDegrees(
  [first, second]: readonly [Axis, Axis],
  numbers: readonly [number, number],
  others: string,
  diagnostics: Diagnostics,
): Promise<[lon: Axis, lat: Axis] | undefined> {
  const ranges = [await rangeOf(first.values), await rangeOf(second.values)];
  const [firstSize = 0, secondSize = 0] = ranges.map(({ min, max }) => Math.max(-min, max));
  const distance = Math.max(firstSize, secondSize);
  const extent = Math.max(...ranges.map(({ min, max }) => max - min));
  const decimals = Math.max(mostDecimals(first.column), mostDecimals(second.column));
  if (distance > 180 || Math.min(firstSize, secondSize) > 90) return undefined;
  // Motes on a body or a desk are close to the origin, and so must be closer still to each other.
  if (distance < 3 && (extent === 0 || 200 * extent > distance)) return undefined;
  const isLikely = extent > 0 && decimals >= 3 && extent < (decimals > 3 ? 0.5 : 0.1);
  const mostExtent = decimals > 3 ? distance / 4 : decimals === 3 && distance > 15 ? 1 : 0.2;
  const isPossible = decimals >= 2 && extent < mostExtent && (extent > 0 || decimals > 3);
  if (!isLikely && !isPossible) return undefined;

  const isLatitudeFirst = firstSize <= 90 && (secondSize > 90 || !/^[xe]|x$/.test(stemOf(first.column.heading)));
  const [lat, lon] = isLatitudeFirst ? numbers : numbers.toReversed();
  const [asDegrees, asMetres] = [`${others}lat=${lat},lon=${lon}`, `${others}x=${numbers[0]},y=${numbers[1]}`];
  const example = `${quote(first.column.cells.at(0))}, ${quote(second.column.cells.at(0))}`;
  if (!isLikely) {
    diagnostics.doubt(
      `coordinates such as ${example} were read as metres, but may be degrees; set columns to ${asMetres} to confirm that, or to ${asDegrees}`,
    );
    return undefined;
  }
  diagnostics.doubt(
    `coordinates such as ${example} were read as ${isLatitudeFirst ? 'latitude and longitude' : 'longitude and latitude'}; ` +
      `set columns to ${asDegrees} to confirm that, or to ${asMetres} if they are metres`,
  );
  return isLatitudeFirst ? [second, first] : [first, second];
}
