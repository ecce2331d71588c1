import assert from 'node:assert/strict';
import fc from 'fast-check';
import { doubted, positions, readings, readsOrRefuses, refused, type Settings } from './read';
import { zip } from './workbooks';

// On WGS 84 at 47°, a degree of longitude is 76,056 m and one of latitude 111,171 m.
const DEGREES = [
  [8, 47],
  [8.0004, 47],
  [8, 47.0003],
];
const METRES = ['1: 0.0 0.0', '2: 30.4 0.0', '3: 0.0 33.4'];

const places = async (file: string | Uint8Array, settings?: Settings) =>
  (await positions(file, settings)).rows.map(({ id, x, y }) => `${id}: ${x.toFixed(1)} ${y.toFixed(1)}`);
const table = (header: string, row: (lon: string, lat: string) => string) =>
  header + DEGREES.map(([lon, lat], at) => `${at + 1},${row(lon!.toFixed(6), lat!.toFixed(6))}`).join('\n');

const point = (coordinates: unknown, properties = {}, more = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Point', coordinates },
  ...more,
});
const collection = (features: unknown[], more = {}) => JSON.stringify({ type: 'FeatureCollection', features, ...more });
const GEOJSON = collection(DEGREES.map((place, at) => point(place, { id: at + 1 })));
const placemarks = DEGREES.map(
  (place, at) =>
    `<Placemark id="x${at}"><name>${at + 1}</name><Point><coordinates>${place.join()},0</coordinates></Point></Placemark>`,
);
const KML = `<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder>${placemarks.join('\n')}</Folder></Document></kml>`;

describe('coordinates', () => {
  it('are read as latitude and longitude if they have no header and look so', async () => {
    const file = table('', (lon, lat) => `${lat},${lon}`);
    assert.deepEqual(await places(file), METRES);
    await doubted(
      (settings) => positions(file, settings),
      /^table-doubt: .*id=1,lat=2,lon=3 .*id=1,x=2,y=3/,
      { columns: 'id=1,lat=2,lon=3' },
      { columns: 'id=1,x=2,y=3' },
    );
    assert.equal((await places(file, { columns: 'id=1,x=2,y=3' }))[0], '1: 47.0 8.0');
  });

  it('are read as longitude and latitude under x and y', async () => {
    const file = table('id,x,y\n', (lon, lat) => `${lon},${lat}`);
    assert.deepEqual(await places(file), METRES);
    await doubted(
      (settings) => positions(file, settings),
      /lat=3,lon=2/,
      { columns: 'id=1,lat=3,lon=2' },
      { lengthUnit: 1 },
    );
    assert.deepEqual((await positions(file.replace('x,y', 'x (deg),y (deg)'))).warnings, []);
  });

  it('stay metres, with a doubt, if they would be a whole region', () =>
    doubted(
      (settings) => positions('x,y\n8.54169,47.37689\n7.44744,46.94809', settings),
      /read as metres, but may be degrees/,
      { columns: 'x=1,y=2' },
    ));

  it('stay metres, with no word, on a body, on a desk and at random in a field', async () => {
    for (const rows of ['0.1234,0.4321\n0.2,1.5', '10.25,20.5\n10.5,20.75', '12.345678,80.123456\n71.5,3.25'])
      assert.deepEqual((await positions(`x,y\n${rows}`)).warnings, []);
  });

  it('give the distances of any site in degrees, with or without headings', async () => {
    const site = fc.tuple(
      fc.integer({ min: -60, max: 60 }),
      fc.integer({ min: 4, max: 170 }),
      fc.boolean(),
      fc.integer({ min: 1, max: 900 }),
    );
    const property = fc.asyncProperty(site, async ([lat, lon, isHeaded, step]) => {
      const rows = [lat, lat + step / 1e5].map((north) =>
        (isHeaded ? [lon, north] : [north, lon]).map((degrees) => degrees.toFixed(5)).join(),
      );
      const [, { x, y }] = (await positions((isHeaded ? 'x,y\n' : '') + rows.join('\n'))).rows as any;
      // A degree of latitude is between 110.5 and 111.7 km.
      assert.ok(x === 0 && y > 1.105 * step && y < 1.117 * step, `${x}, ${y}`);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  const units: [header: string, x: number, y: number][] = [
    ['x (yd),y (yd)', 27.432, 18.288],
    ['x (yd),y (yd)\n-,-', 27.432, 18.288],
    ['x_yd,y_yd', 27.432, 18.288],
    ['x [in],y [in]', 0.762, 0.508],
    ['x in m,y in m', 30, 20],
    ['x (ft),y', 9.144, 6.096],
    ['x (east),y (north)', 30, 20],
  ];
  for (const [header, x, y] of units) {
    it(`are converted under ${JSON.stringify(header)}`, async () =>
      assert.deepEqual(await positions(`${header}\n30,20`), { rows: [{ id: undefined, x, y, z: 0 }], warnings: [] }));
  }

  it('have a doubt about an unknown unit, which lengthUnit settles', async () => {
    for (const header of ['id,x (px),y (px)', 'id,x_px,y_px', 'id,x,y\n,px,px']) {
      const file = `${header}\n1,0,0\n2,30,20`;
      await doubted((settings) => positions(file, settings), /^table-doubt: "px" .* lengthUnit/, { lengthUnit: 0.05 });
      assert.equal((await places(file, { lengthUnit: 0.05 }))[1], '2: 1.5 1.0');
    }
  });
});

describe('maps', () => {
  for (const [name, file] of Object.entries({ GeoJSON: GEOJSON, KML, KMZ: zip({ 'doc.kml': KML }) })) {
    it(`give positions as ${name}`, async () => {
      assert.deepEqual(await places(file), METRES);
      assert.deepEqual((await positions(file)).warnings, []);
    });
  }

  it('take the id from a feature, from its name, or from the property that is set', async () => {
    const idsIn = async (properties: (at: number) => object, more: (at: number) => object, settings?: Settings) =>
      (
        await positions(collection([0, 1].map((at) => point([8, 47 + at], properties(at), more(at)))), settings)
      ).rows.map(({ id }) => id);
    const none = () => ({});
    assert.deepEqual(await idsIn(none, (at) => ({ id: 5 + at })), ['5', '6']);
    assert.deepEqual(await idsIn((at) => ({ id: null, name: `Hall\t"${at}"`, x: 3 }), none), ['Hall "0"', 'Hall "1"']);
    assert.deepEqual(await idsIn((at) => ({ name: `n${at}`, serial: 70 + at }), none, { columns: 'id=serial' }), [
      '70',
      '71',
    ]);
    assert.deepEqual(await idsIn(() => ({ name: 'Untitled' }), none), [undefined, undefined]);
  });

  it('keep heights, pass over outlines, and tell of a mote with no place', async () => {
    const outline = { type: 'Feature', geometry: { type: 'LineString', coordinates: DEGREES } };
    const { rows, warnings } = await positions(
      collection([outline, point([8, 47, 2.5]), { type: 'Feature', geometry: null }]),
    );
    assert.deepEqual(rows, [{ id: undefined, x: 0, y: 0, z: 2.5 }]);
    assert.match(
      warnings.join('\n'),
      /^skipped 1 row with a line .* feature 1 .*\nunused-data: skipped 1 row with no coordinates, at feature 3/,
    );
  });

  it('are in metres if they name a projection that keeps distances', async () => {
    const projected = (name: string) =>
      collection([point([465_000, 5_247_000], { id: 1 })], { crs: { properties: { name } } });
    assert.deepEqual(await places(projected('urn:ogc:def:crs:EPSG::32632')), ['1: 465000.0 5247000.0']);
    await refused(positions(projected('urn:ogc:def:crs:EPSG::3857')), /does not keep distances/);
  });

  it('are refused with the place and the cause', async () => {
    await refused(positions(collection([point([8, 47]), point([47, 98])])), /feature 2: "98" .* not a latitude/);
    await refused(positions('{"type": "FeatureCollection", '), /not valid JSON/);
    await refused(positions('{"motes": []}'), /found no points/);
    await refused(positions(KML.slice(0, -30)), /not valid KML/);
    await refused(readings(GEOJSON), /JSON, XML or HTML, not a table/);
  });

  it('give a table or an InputError, however they are damaged', async function () {
    this.timeout(120_000);
    const edit = fc.tuple(
      fc.constantFrom(GEOJSON, KML),
      fc.nat(400),
      fc.nat(12),
      fc.constantFrom('', '[', '"', 'null', '1e999', '<', '&x;', ' '),
    );
    const files = fc.oneof(
      edit.map(([file, at, cut, text]) => file.slice(0, at) + text + file.slice(at + cut)),
      fc
        .array(fc.tuple(fc.oneof(fc.jsonValue(), fc.array(fc.jsonValue())), fc.jsonValue()), { maxLength: 3 })
        .map((features) => collection(features.map(([place, properties]) => point(place, properties as object)))),
    );
    await fc.assert(fc.asyncProperty(files, readsOrRefuses), {
      seed: 1,
      numRuns: Number(process.env.FUZZ_RUNS ?? 200),
    });
  });
});
