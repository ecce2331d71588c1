import type { MapPlane } from '../../../scenario/tables';
import { RADIANS } from '../../../scenario/units';
import type { Column } from '../cells/column';
import { quote, type Diagnostics } from '../cells/diagnostics';
import { rangeOf } from '../cells/slices';

// WGS 84
const EQUATORIAL_RADIUS = 6_378_137;
const ECCENTRICITY_SQUARED = 6.694_379_990_14e-3;

/** A column of coordinates, with its numbers as they are written. */
export interface Axis {
  readonly column: Column;
  readonly values: Float64Array;
}

export interface Projected {
  readonly east: Float64Array;
  readonly north: Float64Array;
  readonly plane: MapPlane;
}

/** Metres east and north of the motes' south-west corner, on a plane with the scale of their middle latitude. */
export async function project(lon: Axis, lat: Axis, diagnostics: Diagnostics): Promise<Projected> {
  checkRange(lon, 360, 'longitude', diagnostics);
  checkRange(lat, 90, 'latitude', diagnostics);
  // Measured from the first mote, so that a site across the 180th meridian stays in one piece.
  const reference = lon.values[0] ?? 0;
  const east = lon.values.map((degrees) => degrees - reference - 360 * Math.round((degrees - reference) / 360));
  const { min: west } = await rangeOf(east);
  const { min: south, max: north } = await rangeOf(lat.values);

  const middle = ((south + north) / 2) * RADIANS;
  const flattened = 1 - ECCENTRICITY_SQUARED * Math.sin(middle) ** 2;
  const perDegreeEast = (RADIANS * EQUATORIAL_RADIUS * Math.cos(middle)) / Math.sqrt(flattened);
  const perDegreeNorth = (RADIANS * EQUATORIAL_RADIUS * (1 - ECCENTRICITY_SQUARED)) / flattened ** 1.5;
  return {
    east: east.map((degrees) => (degrees - west) * perDegreeEast),
    north: lat.values.map((degrees) => (degrees - south) * perDegreeNorth),
    plane: { longitude: reference + west, latitude: south, perDegreeEast, perDegreeNorth },
  };
}

function checkRange({ column, values }: Axis, limit: number, name: string, diagnostics: Diagnostics): void {
  const row = values.findIndex((degrees) => Math.abs(degrees) > limit);
  if (row < 0) return;
  throw diagnostics.error(
    `${quote(column.cells.at(row))} in ${column.label} is not a ${name} in degrees. ` +
      'Correct it or, if the file is in metres, head the columns x and y.',
    column.lines[row],
  );
}
