import assert from 'node:assert/strict';
import fc from 'fast-check';
import { byMote, doubted, readings, readsOrRefuses, refused } from './read';

const at = (seconds: number) => new Date(Date.UTC(2025, 2, 3, 10, 0, seconds)).toISOString();
const ns = (seconds: number) => `${1_741_000_000 + seconds}000000000`;
const ROOMS = { motes: { kitchen: '21@0 21.5@60', cellar: '9@0 9.5@60' }, findings: [] };
const POINTS = [
  ['kitchen', 0, 21],
  ['kitchen', 60, 21.5],
  ['cellar', 0, 9],
  ['cellar', 60, 9.5],
] as const;

const history = (...rows: [entity: string, state: string | number, seconds: number][]) =>
  ['entity_id,state,last_changed', ...rows.map(([entity, state, seconds]) => `${entity},${state},${at(seconds)}`)].join(
    '\n',
  );

/** One table of annotated CSV. Each row is its time, its value and its further cells. */
const annotated = (headings: string, rows: (readonly [number, string | number, string])[]) =>
  [
    `#group,false,false,true,true,false,false${',true'.repeat(headings.split(',').length)}`,
    `#datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double${',string'.repeat(headings.split(',').length)}`,
    '#default,_result,,,,,,,,',
    `,result,table,_start,_stop,_time,_value,${headings}`,
    ...rows.map(
      ([seconds, value, rest], table) => `,,${table >> 1},${at(-3600)},${at(3600)},${at(seconds)},${value},${rest}`,
    ),
    '\r\n',
  ].join('\r\n');
const influx = (
  headings: string,
  rest: (room: string) => string,
  points: readonly (typeof POINTS)[number][] = POINTS,
) =>
  annotated(
    headings,
    points.map(([room, seconds, value]) => [seconds, value, rest(room)] as const),
  );
const LINE_PROTOCOL = `# DDL\nCREATE DATABASE home WITH NAME autogen\n# DML\n${POINTS.map(([room, seconds, value]) => `climate,device=${room},site=a\\ b temperature=${value},note="a, b",humidity=55i ${ns(seconds)}`).join('\n')}`;

describe("Home Assistant's history", () => {
  const [kitchen, cellar] = ['sensor.kitchen_temperature', 'sensor.cellar_temperature'];

  it('gives a mote for each entity, and counts the states that are no readings', async () => {
    const file = history(
      [kitchen, 21, 0],
      [kitchen, 'unavailable', 70],
      [kitchen, 21.5, 120],
      [cellar, 9, 0],
      [cellar, 9.5, 180],
      [cellar, 'unknown', 200],
    );
    assert.deepEqual(await byMote(file), {
      motes: { [kitchen]: '21@0 21.5@120', [cellar]: '9@0 9.5@180' },
      findings: [],
    });
    assert.match(
      (await readings(file)).warnings.join(),
      /1 row where the value is unavailable.*1 row where the value is unknown/,
    );
  });

  it('leaves out switches, other quantities and the attributes of a thermostat', async () => {
    const others = history(
      ['light.hall', 'on', 0],
      ['light.hall', 'off', 5],
      ['sensor.kitchen_humidity', 55, 0],
      ['sensor.cellar_temperature_battery', 90, 0],
      [kitchen, 21, 0],
      [cellar, 9, 60],
    );
    const file = `${others.replace('last_changed', 'last_changed,current_temperature,hvac_action')}\nclimate.hall,heat,${at(0)},19.5,idle`;
    assert.deepEqual(await byMote(file), { motes: { [kitchen]: '21@0', [cellar]: '9@60' }, findings: [] });
    assert.deepEqual((await byMote(file, { columns: 'value=current_temperature' })).motes, { all: '19.5@0' });
  });

  it('tells of a sensor whose name says no quantity', () =>
    doubted(
      (settings) => readings(history([kitchen, 21, 0], ['sensor.attic', 27, 0]), settings),
      /^unused-data: left out "sensor.attic"/,
      { columns: 'kind=1' },
      { columns: 'kind=none' },
    ));

  it('reads all sensors if none says a quantity, and refuses a mixture without the wanted one', async () => {
    assert.deepEqual(await byMote(history(['sensor.a', 1, 0], ['sensor.b', 2, 0])), {
      motes: { 'sensor.a': '1@0', 'sensor.b': '2@0' },
      findings: [],
    });
    await refused(readings(history(['sensor.a_humidity', 1, 0], ['sensor.a_power', 2, 0])), /mixes .* Set kind/);
  });
});

describe("InfluxDB's exports", () => {
  const TAGS = '_field,_measurement,device';
  const v1 = (header: string, row: (room: string, time: string, value: number) => string) =>
    [header, ...POINTS.map(([room, seconds, value]) => row(room, ns(seconds), value))].join('\n');
  const files: Record<string, string> = {
    'annotated CSV with another field':
      influx(TAGS, (room) => `humidity,climate,${room}`) + influx(TAGS, (room) => `temperature,climate,${room}`),
    'tables whose columns differ':
      annotated('_field,_measurement', [[0, 'ok', 'status,gateway']]) +
      influx(TAGS, (room) => `temperature,climate,${room}`, POINTS.slice(0, 2)) +
      influx('device,_measurement,_field', (room) => `${room},climate,temperature`, POINTS.slice(2)),
    'the quantity as the measurement':
      influx(TAGS, (room) => `value,temperature,${room}`) + influx(TAGS, (room) => `value,humidity,${room}`),
    'a field of text under the same measurement':
      influx(TAGS, (room) => `value,temperature,${room}`) +
      annotated(TAGS, [[0, 'Kitchen', 'name,temperature,kitchen']]),
    'several tags': influx(
      '_field,_measurement,floor,device,site',
      (room) => `temperature,climate,${room.length},${room},home`,
    ),
    'a pivoted table': v1(
      ',result,table,_time,_measurement,room,humidity,temperature',
      (room, time, value) => `,_result,0,${time},climate,${room},55,${value}`,
    ),
    'CSV of version 1 with tags': v1(
      'name,tags,time,mean',
      (room, time, value) => `temperature,"site=home,device=${room}",${time},${value}`,
    ),
    'CSV of version 1 with tags as columns': v1(
      'name,tags,time,humidity,room,temperature',
      (room, time, value) => `climate,,${time},55,${room},${value}`,
    ),
    "CSV of version 1's shell": v1(
      'name,time,location,temperature',
      (room, time, value) => `climate,${time},${room},${value}`,
    ),
    'line protocol': LINE_PROTOCOL,
  };
  for (const [name, file] of Object.entries(files))
    it(`give ${name}`, async () => assert.deepEqual(await byMote(file), ROOMS));

  it('name a mote by two tags where one does not tell the series apart', async () => {
    const rows = ['a,1', 'a,2', 'b,1'].map((tags, value) => [0, value, `temperature,climate,${tags}`] as const);
    assert.deepEqual((await byMote(annotated('_field,_measurement,site,probe', rows))).motes, {
      'a/1': '0@0',
      'a/2': '1@0',
      'b/1': '2@0',
    });
  });

  it('are refused if no field is the quantity', () =>
    refused(
      readings(influx(TAGS, (room) => `${room === 'cellar' ? 'co2' : 'humidity'},climate,${room}`)),
      /"_field"\) mixes "humidity", "co2". Set kind/,
    ));
});

describe("ThingSpeak's feeds", () => {
  const feed = (headings: string, zone: string, rest: (row: number) => string) =>
    [
      `created_at,entry_id,${headings}`,
      ...[0, 1, 2].map((row) => `2025-03-03 10:0${row}:00${zone},${101 + row},${rest(row)}`),
    ].join('\n');
  const READ = { motes: { all: '21@0 22@60 23@120' }, findings: [] };

  it('give their one field, whatever else they hold and in any zone', async () => {
    for (const zone of ['+00:00', ' UTC', ' IST'])
      assert.deepEqual(
        await byMote(
          feed(
            'field1,field2,latitude,longitude,elevation,status',
            zone,
            (row) => `${21 + row},,47.${row},8,400,ok${row}`,
          ),
        ),
        READ,
      );
  });

  it('ask which of two fields is meant', async () => {
    const file = feed('field1,field2', ' UTC', (row) => `${21 + row},55`);
    await refused(readings(file), /may be in column 3 \("field1"\) or column 4 \("field2"\). Set columns/);
    assert.deepEqual(await byMote(file, { columns: 'value=field1' }), READ);
  });
});

describe('exports of any content', () => {
  it('give back the series of the wanted quantity', async () => {
    const point = fc.tuple(
      fc.constantFrom('hall', 'attic', 'shed'),
      fc.constantFrom('temperature', 'humidity'),
      fc.integer({ min: -400, max: 400 }),
    );
    const property = fc.asyncProperty(fc.array(point, { maxLength: 30 }), fc.boolean(), async (drawn, isInflux) => {
      const points = [['hall', 'temperature', 1], ['attic', 'temperature', 2], ...drawn].map(
        ([room, field, tenths], row) => ({ room, field, time: 10 * row, value: Number(tenths) / 10 }),
      );
      const file = isInflux
        ? points
            .map(({ room, field, time, value }, row) =>
              row % 2
                ? annotated('_field,room', [[time, value, `${field},${room}`]])
                : annotated('room,_field', [[time, value, `${room},${field}`]]),
            )
            .join('')
        : history(
            ...points.map(({ room, field, time, value }): [string, number, number] => [
              `sensor.${room}_${field}`,
              value,
              time,
            ]),
          );
      const wanted = points.filter(({ field }) => field === 'temperature');
      assert.deepEqual(
        (await readings(file)).rows,
        wanted.map(({ room, time, value }) => ({ time, node: isInflux ? room : `sensor.${room}_temperature`, value })),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('give a table or an InputError, however they are damaged', async function () {
    this.timeout(120_000);
    const samples = [
      history(['sensor.a', 1, 0], ['sensor.b', 'unknown', 9]),
      influx('_field,room', (room) => `temperature,${room}`).repeat(2),
      LINE_PROTOCOL,
      'created_at,entry_id,field1\n0930,1,2\n0945,2,3',
      'year,month,day,hour,a,b\n2025,1,31,23,1,\n2025,2,1,0,,2',
    ];
    const edits = fc.array(
      fc.tuple(fc.nat(2000), fc.nat(20), fc.constantFrom('', ',', '\n', '"', ' ', '=', '\\', '1e300', '_time', '#')),
      { maxLength: 3 },
    );
    const files = fc
      .tuple(fc.constantFrom(...samples), edits)
      .map(([sample, changes]) =>
        changes.reduce(
          (file, [place, cut, text]) =>
            file.slice(0, place % (file.length + 1)) + text + file.slice((place % (file.length + 1)) + cut),
          sample,
        ),
      );
    await fc.assert(fc.asyncProperty(files, readsOrRefuses), {
      seed: 1,
      numRuns: Number(process.env.FUZZ_RUNS ?? 150),
    });
  });
});
