import assert from 'node:assert/strict';
import { readings, refused, type Settings } from './read';

const LOG = [
  { time: 0, node: '7', value: 20.5 },
  { time: 90, node: '8', value: -1 },
];

describe('readReadings', () => {
  const spellings: [name: string, file: string, settings?: Settings][] = [
    ['unsorted rows', 'time,node,value\n100,8,-1\n10,7,20.5'],
    ['the column that the kind names', 'ts,id,Humidity,Temp (°C)\n0,7,40,20.5\n90,8,41,-1'],
    [
      'a date and a time under two headings',
      'Datum;Uhrzeit;Knoten;Wert\n31.01.2024;23:59:00;7;20,5\n01.02.2024;00:00:30;8;-1',
    ],
    [
      'a date and a time under one heading',
      'timestamp mote temp\n2024-01-31 23:59:00 7 20.5\n2024-02-01 00:00:30 8 -1',
    ],
    ['AM and PM between spaces', 'date time mote temp\n1/31/2024 11:59:00 PM 7 20.5\n2/1/2024 12:00:30 AM 8 -1'],
    [
      'a counter headed epoch',
      'date time epoch moteid temperature\n2020-05-01 10:00:00 1 7 20.5\n2020-05-01 10:01:30 2 8 -1',
    ],
    ['numbered columns', '1700000000000 7 1 3,1 20,5\n1700000090000 8 1 3 -1', { columns: 'time=1,node=2,value=5' }],
    [
      'a time set to the date column',
      '2020-05-01 10:00:00 1 7 20.5\n2020-05-01 10:01:30 2 8 -1',
      { columns: 'time=1,node=4,value=5' },
    ],
    [
      'a time set to the clock column',
      '2020-05-01 23:59:00 1 7 20.5\n2020-05-02 00:00:30 2 8 -1',
      { columns: 'time=2,node=4,value=5' },
    ],
    ['a name column that holds the quantity', 'name,time,host,value\ntemp,0,7,20.5\ntemp,90,8,-1'],
    ['t beside T', 't,id,T\n0,7,20.5\n90,8,-1'],
    ['a row of units', 'time,node,value\nmin,,°C\n0,7,20.5\n1.5,8,-1'],
    ['ids that pandas made floats', ',time,node,value\n0,0,7.0,20.5\n1,90,8.0,-1'],
  ];
  for (const [name, file, settings] of spellings) {
    it(`reads ${name}`, async () => assert.deepEqual(await readings(file, settings), { rows: LOG, warnings: [] }));
  }

  it('reads a bare list of values', async () => {
    const rows = [20.5, 21].map((value) => ({ time: undefined, node: undefined, value }));
    assert.deepEqual((await readings('20.5\n21')).rows, rows);
    assert.deepEqual((await readings('temperature\n20,5\n21,0')).rows, rows);
    assert.deepEqual((await readings('20,5\n21,0', { decimal: 'comma' })).rows, rows);
  });

  it('says how it read columns that have no header', async () => {
    const { rows, warnings } = await readings('0 7 20.5\n90 8 -1');
    assert.deepEqual(rows, LOG);
    assert.match(warnings.join(), /read as time=1,node=2,value=3/);
  });

  it("takes a spreadsheet's errors for missing values, not comments", async () => {
    const { rows, warnings } = await readings('time,node,value\n0,7,20.5\n#REF!,7,1\n60,7,#DIV/0!\n90,8,-1');
    assert.deepEqual(rows, LOG);
    assert.match(warnings.join(), /skipped 2 rows with a missing value/);
  });

  it('points to a column that may name the motes', async () => {
    assert.match((await readings('time,who,value\n0,hall,1\n0,attic,2')).warnings.join(), /set columns to node=2/);
  });

  it('keeps one quantity of a file that has a row for each', async () => {
    const { rows, warnings } = await readings('time,node,type,value\n0,7,temp,20.5\n0,7,humidity,40\n90,8,temp,-1');
    assert.deepEqual(rows, LOG);
    assert.match(warnings.join(), /^skipped 1 row where column 3 \("type"\) is not temperature/);
  });

  it('skips a short row between spaces, rather than read the next column', async () => {
    assert.deepEqual(await readings('time  node  temp  volts\n0  7  20.5  3\n30  7        3\n60  7\n90  8  -1  3'), {
      rows: LOG,
      warnings: ['unused-data: skipped 2 rows with a missing value, the first at line 3 (log.csv)'],
    });
  });

  it('keeps a row between single spaces that lacks only another column', async () => {
    assert.deepEqual((await readings('time node temp light volts\n0 7 20.5  3\n90 8 -1 100 3')).rows, LOG);
  });

  it('sorts a long file, and keeps equal times in the order of the file', async () => {
    const lines = Array.from({ length: 10_000 }, (_, row) => `${9 - (row % 10)},${row}`);
    const { rows } = await readings(`time,value\n${lines.join('\n')}`);
    // Time t is on rows 9 - t, 19 - t and so on: a thousand of them.
    assert.ok(
      rows.every(
        ({ time = NaN, value }, at) => time === Math.floor(at / 1000) && value === 9 - time + 10 * (at % 1000),
      ),
    );
    assert.equal(rows.length, 10_000);
  });

  it('lets timers run while it reads a long file', async () => {
    const file = `time,value\n${'1,2\n'.repeat(100_000)}`;
    let ticks = 0;
    const timer = setInterval(() => ticks++, 1);
    await readings(file).finally(() => clearInterval(timer));
    assert.ok(ticks >= 5, `${ticks} ticks`);
  });

  const faults: [name: string, file: string, message: RegExp][] = [
    ['many unnamed columns', '1700000000000 7 1 3,1 20,5', /line 1: .* 5 columns .* Set columns/],
    ['lines that may be one number or two', '21,5\n20,9\n21,1', /set decimal to comma/],
    ['a row counter among unknown headings', 'at,entry,field\n10:00,1,20\n10:01,2,21', /Set columns/],
    [
      'two candidates for the value',
      'time,temp (C),temp (F)\n0,1,2',
      /column 2 \("temp \(C\)"\) or column 3 .* value=2/,
    ],
    [
      'a mixture without the wanted kind',
      'time,type,value\n0,light,1\n0,humidity,2',
      /mixes "light", "humidity". Set kind/,
    ],
    ['a value that is not finite', 'time,value\n0,1\n1,1e999\n2,3', /line 3: "1e999"/],
  ];
  for (const [name, file, message] of faults) it(`refuses ${name}`, () => refused(readings(file), message));
});
