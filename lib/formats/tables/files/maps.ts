/** The points of a GeoJSON or KML file, as a table of positions. */

import type * as ToGeoJson from '@tmcw/togeojson';
import type * as XmlDom from '@xmldom/xmldom';
import { messageOf } from '../../../kernel/errors';
import { isRecord } from '../../../scenario/read-params';
import { Diagnostics, quote } from '../cells/diagnostics';
import { columnsHeaded, isKnownHeading } from '../cells/headings';
import { checkMoteCount, checkRoom } from '../cells/limits';
import { lineOf, type TableText } from '../cells/lines';
import { eachRow } from '../cells/slices';

const MOST_PROPERTIES = 100;
/** Generous estimates of the bytes that a parsed file takes. */
const HEAP_PER_CHARACTER = { json: 12, kml: 30 };
/** Systems whose coordinates are degrees: WGS 84, ETRS89, NAD83 and GDA. */
const GEOGRAPHIC = /(?:CRS84|:4326|:4979|:4258|:4269|:4283|:7844)$/;
/** UTM, and the grids of Britain, Switzerland, France and the Netherlands. Others, such as many in the USA, may be in feet. */
const METRIC = /:(?:32[67]\d\d|258[23]\d|269[01]\d|27700|2056|21781|2154|28992)$/;
const LON_LAT = ['lon', 'lat'];
/** Its metres are true only at the equator. */
const WEB_MERCATOR = /:(?:3857|900913|3395)$/;

const toGeoJson = (): typeof ToGeoJson => require('@tmcw/togeojson');
const xmlDom = (): typeof XmlDom => require('@xmldom/xmldom');

export async function fromGeoJson(text: string, name: string): Promise<TableText> {
  const diagnostics = new Diagnostics(name, 'feature');
  checkRoom(HEAP_PER_CHARACTER.json * text.length, diagnostics);
  let map: unknown;
  try {
    map = JSON.parse(text);
  } catch (error) {
    throw diagnostics.error(`this is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')}). Correct it.`);
  }
  const root = isRecord(map) ? map : { type: 'FeatureCollection', features: map };
  const features =
    root['type'] === 'FeatureCollection' ? root['features'] : [root['type'] === 'Feature' ? root : { geometry: root }];
  const all: unknown[] = Array.isArray(features) ? features : [];
  return pointsAsTable(all, 'GeoJSON', headingsOfAxes(root['crs'], all[0], diagnostics), diagnostics);
}

export async function fromKml(text: string, name: string): Promise<TableText> {
  const diagnostics = new Diagnostics(name, 'placemark');
  checkRoom(HEAP_PER_CHARACTER.kml * text.length, diagnostics);
  let features: unknown[];
  try {
    const { DOMParser, onErrorStopParsing } = xmlDom();
    features = toGeoJson().kml(
      new DOMParser({ onError: onErrorStopParsing }).parseFromString(withoutPrefix(text.trim()), 'text/xml'),
    ).features;
  } catch (error) {
    throw diagnostics.error(`this is not valid KML (${messageOf(error).split('\n')[0]}). Correct it.`);
  }
  return pointsAsTable(features, 'KML', LON_LAT, diagnostics);
}

/** The library finds `Placemark`, but not `kml:Placemark`. */
function withoutPrefix(kml: string): string {
  const prefix = /<(\w+:)kml[\s>]/.exec(kml)?.[1];
  return prefix ? kml.replaceAll(`<${prefix}`, '<').replaceAll(`</${prefix}`, '</') : kml;
}

/** GeoJSON is in degrees by its standard, but GIS programs still write others with a `crs` member. */
function headingsOfAxes(crs: unknown, feature: unknown, diagnostics: Diagnostics): string[] {
  const system = isRecord(crs) && isRecord(crs['properties']) ? crs['properties']['name'] : undefined;
  if (typeof system !== 'string' || GEOGRAPHIC.test(system)) return LON_LAT;
  if (WEB_MERCATOR.test(system))
    throw diagnostics.error(`${quote(system)} does not keep distances. Export the points in WGS 84 (EPSG:4326).`);
  // Small coordinates are left to the test for degrees that any table gets.
  const [[x] = []] = pointsIn(isRecord(feature) && feature['geometry']);
  if (METRIC.test(system) || Math.abs(Number(x)) <= 180) return ['x', 'y'];
  return ['x', 'y'].map((axis) => `${axis} (unit of EPSG:${/\d*$/.exec(system.slice(-20))?.[0]})`);
}

interface Point {
  readonly coordinates: readonly unknown[];
  readonly properties: Record<string, unknown>;
}

/** The points of a geometry; none for a line or an area. */
function pointsIn(geometry: unknown, depth = 0): unknown[][] {
  if (!isRecord(geometry)) return [];
  const { type, coordinates, geometries } = geometry;
  if (Array.isArray(geometries) && depth < 8) return geometries.flatMap((part) => pointsIn(part, depth + 1));
  if (!Array.isArray(coordinates)) return [];
  if (type === 'MultiPoint') return coordinates.filter((point) => Array.isArray(point));
  return type === 'Point' ? [coordinates] : [];
}

const spell = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value).slice(0, 200) : '';

async function pointsAsTable(
  features: readonly unknown[],
  format: string,
  plane: readonly string[],
  diagnostics: Diagnostics,
): Promise<TableText> {
  // A feature with no point leaves an empty line, so that lines count as features do.
  const points: (Point | undefined)[] = [];
  await eachRow(features.length, (at) => {
    const feature = features[at];
    const { geometry, properties, id } = isRecord(feature) ? feature : {};
    const found = pointsIn(geometry);
    checkMoteCount(points.length + found.length, 'the map', diagnostics);
    // In KML, an id is made up by the program, and the name is the user's.
    const own = { ...(format === 'GeoJSON' && { id }), ...(isRecord(properties) && properties) };
    for (const coordinates of found) points.push({ coordinates, properties: found.length > 1 ? {} : own });
    if (found.length > 0) return;
    points.push(undefined);
    if (geometry) diagnostics.passOver('with a line or an area in place of a point', at + 1);
    else diagnostics.skip('with no coordinates', at + 1);
  });
  const present = points.filter((point) => point !== undefined);
  if (present.length === 0)
    throw diagnostics.error(`found no points in it as ${format}. Give each mote a Point, or save a table as CSV.`);

  const keys = usefulKeys(present);
  const hasHeights = present.some(({ coordinates }) => coordinates.length > 2);
  const axes = [...plane, ...(hasHeights ? ['z'] : [])];
  const lines = points.map((point) =>
    point
      ? lineOf([
          ...axes.map((_, at) => spell(point.coordinates[at])),
          ...keys.map((key) => spell(point.properties[key])),
        ])
      : '',
  );
  return {
    text: [lineOf([...axes, ...keys]), ...lines].join('\n'),
    format,
    separator: 'tab',
    hasHeader: true,
    diagnostics,
  };
}

/** Properties become further columns. Those that would be taken for a coordinate or for the id, and cannot be, are left out. */
function usefulKeys(points: readonly Point[]): string[] {
  const keys = [...new Set(points.flatMap(({ properties }) => Object.keys(properties)))].slice(0, MOST_PROPERTIES);
  return keys.filter((key) => {
    const values = new Set(points.map(({ properties }) => spell(properties[key])));
    if (columnsHeaded('node', [key]).length > 0) return !values.has('') && values.size === points.length;
    const isHeight = columnsHeaded('z', [key]).length > 0 && points.every(({ coordinates }) => coordinates.length < 3);
    return (isHeight || !isKnownHeading(key)) && key.length <= 80 && (values.size > 1 || !values.has(''));
  });
}
