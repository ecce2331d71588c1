import { RADIANS } from '../../scenario/units';
import { quote, type Diagnostics } from './diagnostics';
import type { Column } from './sheet';
import { eachInSlices, mapInSlices, rangeOf } from './slices';

// WGS 84
const EQUATORIAL_RADIUS = 6_378_137;
const ECCENTRICITY_SQUARED = 6.694_379_990_14e-3;

interface Degrees {
  readonly column: Column;
  readonly values: readonly number[];
}

/** Metres east and north of the motes' south-west corner, on a plane with the scale of their middle latitude. */
export async function project(lon: Degrees, lat: Degrees, diagnostics: Diagnostics): Promise<[number[], number[]]> {
  await checkRange(lon, 360, 'longitude', diagnostics);
  await checkRange(lat, 90, 'latitude', diagnostics);
  // Measured from the first mote, so that a site across the 180th meridian stays in one piece.
  const reference = lon.values[0] ?? 0;
  const east = await mapInSlices(lon.values, (degrees) => {
    const step = degrees - reference;
    return step - 360 * Math.round(step / 360);
  });
  const { min: west } = await rangeOf(east);
  const { min: south, max: north } = await rangeOf(lat.values);

  const middle = ((south + north) / 2) * RADIANS;
  const flattened = 1 - ECCENTRICITY_SQUARED * Math.sin(middle) ** 2;
  const perDegreeEast = (RADIANS * EQUATORIAL_RADIUS * Math.cos(middle)) / Math.sqrt(flattened);
  const perDegreeNorth = (RADIANS * EQUATORIAL_RADIUS * (1 - ECCENTRICITY_SQUARED)) / flattened ** 1.5;
  diagnostics.warn(
    'latitude and longitude were projected to metres east (x) and north (y) of ' +
      `latitude ${south}, longitude ${Number((reference + west).toFixed(7))}.`,
  );
  return [
    await mapInSlices(east, (degrees) => (degrees - west) * perDegreeEast),
    await mapInSlices(lat.values, (degrees) => (degrees - south) * perDegreeNorth),
  ];
}

async function checkRange(
  { column, values }: Degrees,
  limit: number,
  name: string,
  diagnostics: Diagnostics,
): Promise<void> {
  await eachInSlices(values, (degrees, row) => {
    if (Math.abs(degrees) <= limit) return;
    throw diagnostics.error(
      `${quote(column.cells[row] ?? '')} in ${column.label} is not a ${name} in degrees. ` +
        'Correct it or, if the file is in metres, head the columns x and y.',
      column.lines[row],
    );
  });
}
