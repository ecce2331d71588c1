import assert from 'node:assert/strict';
import { byMote, doubted, lines, positions, readings, refused, type Settings } from './read';

/** The values count from 11, in the order of the rows. */
const log = (heading: string, cells: string[]) =>
  `${heading},temperature\n${lines(cells.length, (row) => `${cells[row]},${11 + row}`)}`;

describe('hours in other spellings', () => {
  for (const [heading, ...cells] of [
    ['time', '2025-01-31 22', '2025-01-31 23', '2025-02-01 00'],
    ['time', '20250131T22', '20250131T23', '20250201T00'],
    ['time', '20250131:2210', '20250131:2310', '20250201:0010'],
    ['MESS_DATUM', '2025013122', '2025013123', '2025020100'],
    ['YYYYMMDD,HH', '20250131,23', '20250131,24', '20250201,1'],
    ['date,month,time', '20250131,1,22:00', '20250131,1,23:00', '20250201,2,00:00'],
    ['date,hr', '2025-01-31,22', '2025-01-31,23', '2025-02-01,0'],
    ['time (mm:ss)', '00:30', '60:30', '120:30'],
  ] as const)
    it(`are read as ${cells[0]} under ${heading}`, async () =>
      assert.deepEqual(await byMote(log(heading, cells)), { motes: { all: '11@0 12@3600 13@7200' }, findings: [] }));

  for (const [heading, ...cells] of [
    ['hour', '930', '945', '1000', '1015'],
    ['time', '9.30', '9.45', '10.00', '10.15'],
  ] as const)
    it(`are read as ${cells[0]} under ${heading}, with a doubt`, async () => {
      const file = log(heading, cells);
      assert.equal((await byMote(file)).motes.all, '11@0 12@900 13@1800 14@2700');
      await doubted((settings) => readings(file, settings), /read as HH/, { timeFormat: 'hhmm' }, { timeFormat: 's' });
    });

  it('are not seen in a value with a decimal comma after a date', async () =>
    assert.equal((await byMote('2025-01-30 21,5\n2025-01-31 22,5')).motes.all, '21.5@0 22.5@86400'));
});

describe('a table that may be read in two ways is a doubt, which the setting ends', () => {
  const late = (heading: string, early: string, later: string) =>
    `time,temperature,${heading}\n${lines(900, (row) => `${10 * row},20,${row < 800 ? early : later}`)}`;
  const days = `date,time,temperature\n${lines(30, (row) => `2025-01-${10 + Math.floor(row / 24)},${row % 24},20`)}`;
  const cases: [name: string, file: string, doubt: RegExp, ...answers: Settings[]][] = [
    [
      'whole hours from 0',
      log('time', lines(24, (row) => `${100 * row}`).split('\n')),
      /may be HHMM/,
      { timeFormat: 'hhmm' },
    ],
    ['early hours', log('time', ['412', '447', '503', '551']), /may be HHMM/, { timeFormat: 's' }],
    ['hours beside a date', days, /seconds after midnight.*such as h/, { timeFormat: 'h' }, { timeFormat: 's' }],
    [
      'a reset every other row',
      log('time', ['0', '10', '0', '10', '0', '10']),
      /starts again/,
      { rowOrder: 'oldest-first' },
    ],
    ['a date with no year', log('date,time', ['Jan 31,23:00', 'Feb 1,01:00']), /no year/, { columns: 'date=none' }],
    ['a month and a day', log('month,day,time', ['1,31,23:00', '2,1,01:00']), /no year/, { columns: 'date=none' }],
    [
      'columns with no heading',
      'time,temperature,,\n0,11,21,31\n60,12,22,32',
      /column 3, column 4 are not used/,
      { columns: 'value=2-4' },
    ],
    ['a second board', late('board', '1', '2'), /"board"\) may name motes/, { columns: 'node=3' }],
    ['a foreign key', late('sensor_fk', '1', '2'), /"sensor_fk"\) may name motes/, { columns: 'node=none' }],
    ['a change of unit', late('unit', 'C', 'F'), /mixes "C", "F"/, { kind: 'C' }, { columns: 'kind=none' }],
    [
      'a column for another place',
      'time,temperature,outside\n0,21,9\n60,22,8',
      /"outside"\) is not used/,
      { columns: 'value=2-3' },
    ],
    ['a second value', 'time,value,value_b\n0,21,9\n60,22,8', /"value_b"\) is not used/, { columns: 'value=2' }],
    [
      'rooms beside a battery',
      'time,kitchen,garage,battery\n0,21,9,3\n60,22,8,3',
      /each of 2 columns/,
      { columns: 'value=2-3' },
    ],
  ];
  for (const [name, file, doubt, ...answers] of cases)
    it(`with ${name}`, () => doubted((settings) => readings(file, settings), doubt, ...answers));

  it('but a column that starts late needs a heading', () => {
    const file = `time;temperature\n${lines(900, (row) => `${row};20${row < 800 ? '' : ';9'}`)}`;
    return doubted(() => readings(file), /column 3 starts at line 802/);
  });
});

describe('an ordinary log has no finding', () => {
  for (const [name, file] of Object.entries({
    'seconds since midnight': log('time', ['43200', '43260', '43320']),
    'states and the weather': 'time,door,sky,temperature\n0,open,sunny,11\n60,closed,rain,12\n120,open,rain,13',
    'radio channels': 'time,channel,temperature\n0,11,11\n60,26,12\n120,11,13',
    'a heart rate': 'time,hr,temperature\n0,61,11\n60,62,12\n120,63,13',
  }))
    it(`with ${name}`, async () =>
      assert.deepEqual(await byMote(file), { motes: { all: '11@0 12@60 13@120' }, findings: [] }));
});

describe('a column is judged by its numbers too', () => {
  it('as readings under the heading sensor', async () =>
    assert.deepEqual((await byMote('time,sensor,sensor2\n0,11.5,21.5')).motes, {
      sensor: '11.5@0',
      sensor2: '21.5@0',
    }));

  it('as no time, if they go up and down', async () =>
    assert.deepEqual((await byMote('temperature,hops\n20,2\n21,1\n22,3\n23,1')).findings, []));
});

describe('names that tell the quantity pick the rows', () => {
  it('in a log of MQTT topics', async () => {
    const file = 'time,topic,value\n0,hall/temp,21\n0,hall/humidity,50\n0,shed/temp,9\n60,hall/temp,22';
    assert.deepEqual(await byMote(file), { motes: { 'hall/temp': '21@0 22@60', 'shed/temp': '9@0' }, findings: [] });
  });

  it("in Home Assistant's database", async () => {
    const file = `state_id,entity_id,state,last_updated_ts\n1,sensor.a_temperature,21,1741000000.5
      2,sensor.a_temperature,unknown,1741000060.5\n3,sensor.b_temperature,9,1741000070.5\n4,sensor.b_humidity,50,1741000070.5`;
    assert.deepEqual((await byMote(file)).motes, { 'sensor.a_temperature': '21@0', 'sensor.b_temperature': '9@70' });
  });
});

describe('positions', () => {
  const second = async (file: string, settings?: Settings) => {
    const { id, x, y } = (await positions(file, settings)).rows[1]!;
    return [id, ...[x, y].map((metres) => Number(metres.toFixed(1)))];
  };
  const geoJson = (system: string) =>
    JSON.stringify({
      type: 'MultiPoint',
      crs: { properties: { name: `EPSG:${system}` } },
      coordinates: [
        [500_000, 200_000],
        [500_100, 200_000],
      ],
    });

  it('take their unit from a column, or from the end of a heading', async () => {
    assert.deepEqual(await second('id,x,y,unit\n1,0,0,ft\n2,100,50,ft'), ['2', 30.5, 15.2]);
    assert.deepEqual(await second('id,x,y,unit\n1,0,0,°C\n2,100,50,lux'), ['2', 100, 50]);
    assert.deepEqual(await second('id,xcm,ycm\n1,0,0\n2,100,50'), ['2', 1, 0.5]);
    assert.deepEqual(await second('id,x_dm,y_dm\n1,0,0\n2,100,50'), ['2', 10, 5]);
    await refused(positions('id,x,y,unit\n1,0,0,ft\n2,100,50,m'), /mixes "ft", "m"/);
  });

  it('are in doubt under a title that names a unit, with a scale, and in a projection that may be in feet', async () => {
    for (const [file, doubt] of [
      ['# units: feet\nid,x,y\n1,0,0\n2,30,20', /says "feet"/],
      ['Positions in cm\nid,x,y\n1,0,0\n2,30,20', /says "cm"/],
      ['id,x (10 m),y (10 m)\n1,0,0\n2,30,20', /"10 m" is not a known unit/],
      [geoJson('2263'), /EPSG:2263/],
    ] as const)
      await doubted((settings) => positions(file, settings), doubt, { lengthUnit: 0.3048 });
    for (const file of ['Motes in yard B, in metres\nid,x,y\n1,0,0\n2,30,20', geoJson('32632')])
      assert.deepEqual((await positions(file)).warnings, []);
  });

  // At latitude 47, 0.0004 degrees east are 30.4 m, and 0.0003 degrees north 33.4 m.
  it('in degrees may name their hemisphere', async () => {
    for (const file of [
      'id,lat,lon\n1,47.0003 S,8.0004 W\n2,47.0000 S,8.0000 W',
      'id,lat,lon\n1,47.0000°,8.0000°\n2,47.0003°,8.0004°',
      'id,lat (°N),lon (°W)\n1,47.0000,8.0004\n2,47.0003,8.0000',
    ])
      assert.deepEqual(await second(file), ['2', 30.4, 33.4]);
  });

  it('in KML may have a prefix, and an address beside the name', async () => {
    const mark = (name: string, at: string) =>
      `<k:Placemark><k:name>${name}</k:name><k:address>${name} Road</k:address><k:Point><k:coordinates>${at}</k:coordinates></k:Point></k:Placemark>`;
    const file = `<k:kml xmlns:k="http://www.opengis.net/kml/2.2">${mark('a', '8,47')}${mark('b', '8.0004,47.0003')}</k:kml>`;
    assert.deepEqual(await second(file), ['b', 30.4, 33.4]);
  });
});
