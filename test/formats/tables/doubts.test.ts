import assert from 'node:assert/strict';
import fc from 'fast-check';
import { byMote, doubted, lines, positions, readings, refused, type Settings } from './read';

/** The values count from 11, in the order of the rows. */
const log = (heading: string, cells: string) =>
  `${heading},temperature\n${cells
    .split(' ')
    .map((cell, row) => `${cell},${11 + row}`)
    .join('\n')}`;
const pad = (number: number) => String(number).padStart(2, '0');

describe('times that look like something else', () => {
  const cases: [heading: string, cells: string, read: string, doubt?: RegExp, ...answers: Settings[]][] = [
    ['time', '0930 0945 1000 1015 1030', '11@0 12@900 13@1800 14@2700 15@3600'],
    [
      'time',
      '930 945 1000 1015',
      '11@0 12@900 13@1800 14@2700',
      /as HHMM; set timeFormat to hhmm/,
      { timeFormat: 'hhmm' },
      { timeFormat: 's' },
    ],
    ['time', '2200 2300 0 100', '11@0 12@3600 13@7200 14@10800', /as HHMM/, { timeFormat: 'hhmm' }],
    ['time', '1000 1015 1030', '11@0 12@15 13@30', /may be HHMM/, { timeFormat: 'hhmm' }, { timeFormat: 's' }],
    ['time (hhmm)', '1000 1015', '11@0 12@900'],
    ['time', '095930 100000 100030', '11@0 12@30 13@60'],
    ['time', '0 100 200 300', '11@0 12@100 13@200 14@300'],
    ['time (s)', '930 945 1000', '11@0 12@15 13@70'],
    ['time', '2025013122 2025013123 2025020100 2025020101', '11@0 12@3600 13@7200 14@10800'],
    [
      'time',
      '2025013110 2025013111',
      '11@0 12@3600',
      /as YYYYMMDDHH; set/,
      { timeFormat: 'yyyymmdd' },
      { timeFormat: 's' },
    ],
    ['time', '2025013122.0 2025013123.0 2.0250201E+09', '11@0 12@3600 13@7200'],
    ['time', '20250131235959500 20250201000000250', '11@0 12@0.75'],
    ['time', '2501312350 2501312355 2502010000', '11@0 12@300 13@600', /as YYMMDDHHMM/, { timeFormat: 'yymmdd' }],
    ['time', '1701011200 1701011210 1701011220', '11@0 12@10 13@20'],
    ['date', '30012025 31012025 1022025', '11@0 12@86400 13@172800', /as DDMMYYYY/, { timeFormat: 'day-first' }],
    ['date', '25/01/31 25/02/01', '11@0 12@86400', undefined, { timeFormat: 'yymmdd' }],
    ['date,time', '2025-01-31,2345 2025-02-01,0 2025-02-01,15', '11@0 12@900 13@1800'],
    ['date,hour', '20250131,23 20250201,0', '11@0 12@3600'],
    ['year,month,day,hour,minute', '2024,12,31,23,30 2025,1,1,0,5', '11@0 12@2100'],
    ['year,doy,hhmm', '2024,366,2330 2025,1,5', '11@0 12@2100'],
    ['day,time', '1,23:00 3,01:00', '11@0 12@93600'],
    ['date,seconds', '2025-01-31,10 2025-02-01,90000', '11@0 12@89990'],
    [
      'date,seconds',
      '2025-01-31,10 2025-02-01,70',
      '11@0 12@60',
      /date=none/,
      { columns: 'date=none' },
      { columns: 'date=1' },
    ],
    ['time (ticks)', '0 5', '11@0 12@5', /"ticks" is not a known unit of time/, { timeFormat: 'ms' }],
    [
      'time',
      '45719.4166666667 45719.4173611111 45719.4180555556 45719.41875',
      '11@0 12@60 13@120 14@180',
      /day numbers/,
    ],
    ['time', '45292.04166667 45292.5', '11@0 12@39600', /day numbers/, { timeFormat: 'days' }],
    ['time', '00:10:00 00:05:00 00:00:00 23:55:00 23:50:00', '15@0 14@300 13@600 12@900 11@1200'],
    [
      'time',
      '08:00 12:00 16:00 08:00 12:00',
      '11@0 14@0 12@14400 15@14400 13@28800',
      /steps back at line 5/,
      { rowOrder: 'oldest-first' },
      { rowOrder: 'by-time' },
    ],
    [
      'millis',
      '1000 11000 21000 31000 1000 11000 21000',
      '11@0 12@10 13@20 14@30 15@40 16@50 17@60',
      /starts again at line 6/,
      { rowOrder: 'oldest-first' },
      { rowOrder: 'by-time' },
    ],
    ['millis', '4294950000 4294960000 2704 12704', '11@0 12@10 13@20 14@30', /starts again at line 4/],
    ['millis', '1000 2000 1000', '11@0 12@1 13@2', /starts again at line 4/],
    ['time', '0 10 20 0 10', '11@0 12@10 13@20 14@30 15@40', /starts again at line 5/],
    ['time', '0 10 30 20 40 50', '11@0 12@10 14@20 13@30 15@40 16@50'],
    [
      'time',
      ['02:00', '02:30', '02:00', '02:30', '03:00'].map((clock) => `2024-10-27T${clock}`).join(' '),
      '11@0 13@0 12@1800 14@1800 15@3600',
      /steps back at line 4/,
      { rowOrder: 'oldest-first' },
    ],
  ];
  for (const [heading, cells, read, doubt, ...answers] of cases) {
    it(`reads ${heading}: ${cells}${doubt ? ', with a doubt' : ''}`, async () => {
      const { motes, findings } = await byMote(log(heading, cells), doubt ? {} : answers[0]);
      assert.equal(motes.all, read);
      if (doubt) await doubted((settings) => readings(log(heading, cells), settings), doubt, ...answers);
      else assert.deepEqual(findings, []);
    });
  }

  it('follows rows that are said to be in order over any step back', async () => {
    const follow = async (cells: string, rowOrder: Settings['rowOrder']) =>
      (await byMote(log('time', cells), { rowOrder })).motes.all;
    assert.equal(await follow('08:00 16:00 08:00', 'oldest-first'), '11@0 12@28800 13@86400');
    assert.equal(await follow('10 0 20 10', 'newest-first'), '14@0 13@10 12@20 11@30');
  });

  it('refuses a mistyped time among digits', () =>
    refused(
      readings(log('time', `${lines(30, (row) => pad(row >> 1) + pad(30 * (row % 2))).replaceAll('\n', ' ')} 1575`)),
      /line 32: "1575" .* HHMM/,
    ));

  it('gives the true times of any steady log, or a doubt, however its clock is written', async () => {
    const digits = (from: number, to: number) => (iso: string) => iso.replace(/\D/g, '').slice(from, to);
    const spellings = [
      digits(8, 12),
      digits(8, 14),
      digits(0, 12),
      digits(2, 14),
      (iso: string) => iso.slice(11, 19),
      (iso: string) => String(Number(digits(8, 12)(iso))),
    ];
    const logs = fc.tuple(
      fc.constantFrom(...spellings),
      fc.nat(500_000),
      fc.constantFrom(5, 10, 15, 20, 30, 45),
      fc.integer({ min: 30, max: 90 }),
      fc.boolean(),
    );
    const property = fc.asyncProperty(logs, async ([spell, start, minutes, count, isNewestFirst]) => {
      const rows = Array.from(
        { length: count },
        (_, row) => `${spell(new Date(Date.UTC(2025, 0, 1, 0, start + row * minutes)).toISOString())},${row}`,
      );
      const read = await readings(`time,value\n${(isNewestFirst ? rows.toReversed() : rows).join('\n')}`);
      assert.ok(read.rows.every(({ time, value }) => time === 60 * minutes * value));
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('takes no steady count of seconds from 0, and no Unix time, for a clock', async () => {
    const logs = fc.tuple(
      fc.oneof(fc.constant(0), fc.integer({ min: 1e9, max: 1.85e9 })),
      fc.integer({ min: 1, max: 3600 }),
      fc.integer({ min: 2, max: 40 }),
    );
    const property = fc.asyncProperty(logs, async ([start, step, count]) => {
      const { rows, warnings } = await readings(`time,value\n${lines(count, (row) => `${start + row * step},${row}`)}`);
      assert.deepEqual([rows.every(({ time, value }) => time === step * value), warnings], [true, []]);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("keeps each mote's order over any restarts of its counter", async () => {
    const property = fc.asyncProperty(
      fc.array(fc.integer({ min: 4, max: 30 }), { minLength: 2, maxLength: 4 }),
      async (runs) => {
        const millis = runs.flatMap((length) => Array.from({ length }, (_, row) => 500 + 2000 * row));
        const { rows, warnings } = await readings(
          `millis,node,value\n${millis.map((time, row) => `${time},1,${row}\n${500 + 2000 * row},2,${row}`).join('\n')}`,
        );
        assert.ok(rows.every(({ time, value }) => time === 2 * value));
        assert.match(warnings.join(), new RegExp(`starts again at line ${2 * runs[0]! + 2} `));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });
});

describe('a change late in a file', () => {
  const counts = async (file: string) => {
    const { motes, findings } = await byMote(file);
    return [Object.entries<string>(motes).map(([name, read]) => `${name}: ${read.split(' ').length}`), findings];
  };

  it('is seen if it is a new date', async () => {
    const seconds = (row: number) => 36_000 + 120 * row;
    const { rows, warnings } = await readings(
      `date,seconds,temperature\n${lines(450, (row) => `2025-03-0${row < 420 ? 3 : 4},${seconds(row) % 86_400},${row < 420 ? 20 : 10}`)}`,
    );
    assert.deepEqual(
      [rows.map(({ time, value }) => [time, value]), warnings],
      [rows.map((_, row) => [120 * row, row < 420 ? 20 : 10]), []],
    );
  });

  it('is seen if it is a second sensor, wherever that starts', async () => {
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 1500 }), async (first) => {
      const rows = `${lines(first, (row) => `${10 * row},kitchen,21`)}\n${lines(30, (row) => `${10 * row},cellar,9`)}`;
      assert.deepEqual(await counts(`time,room,temperature\n${rows}`), [[`kitchen: ${first}`, 'cellar: 30'], []]);
      assert.match(
        (await readings(`time,where,temperature\n${rows}`)).warnings.join(),
        /table-doubt: column 2 \("where"\) may name motes/,
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 8, examples: [[420]] });
  });

  it('is seen if a column starts to have values', async () => {
    assert.deepEqual(await counts(`time,mote1,mote2\n${lines(600, (row) => `${row},1,${row < 590 ? '' : 2}`)}`), [
      ['mote1: 600', 'mote2: 10'],
      [],
    ]);
    assert.equal(
      (await positions(`x,y,z\n${lines(600, (row) => `${row},1,${row < 590 ? '' : 2}`)}`)).rows.at(-1)?.z,
      2,
    );
  });

  it('is followed if it is a header with the columns in another order', async () => {
    for (const first of [2, 500]) {
      const { rows, warnings } = await readings(
        `time,humidity,temperature\n${lines(first, (row) => `${row},55,21`)}\ntime,temperature,humidity\n900,21,55`,
      );
      assert.deepEqual([rows.length, rows.at(-1)?.value, warnings], [first + 1, 21, []]);
    }
  });

  it('is told of if it is another separator', async () => {
    const { warnings } = await readings(`time,temperature\n${lines(500, (row) => `${row},21`)}\n500;21\n501;21`);
    assert.match(warnings.join(), /^unused-data: skipped 2 rows with numbers below the table, the first at line 502/);
  });
});

describe('the motes of a table', () => {
  const THREE = ['11@0 12@60', '21@0 22@60', '31@0 32@60'];
  const wide = (headings: string) => `time,${headings}\n0,11,21,31\n60,12,22,32`;

  for (const headings of [
    'temperature,temperature 2,temperature 3',
    'mote1,mote2,mote3',
    '1,2,3',
    'Temp hall (°C),Temp attic (°C),Temp shed (°C)',
    'temp,temp,temp',
    'value1,value2,value3',
    'T1,T2,T3',
  ]) {
    it(`are the columns ${headings}`, async () => {
      const { motes, findings } = await byMote(wide(headings));
      assert.deepEqual([Object.values(motes), findings], [THREE, []]);
    });
  }

  it('are columns with any names, with a doubt', async () => {
    assert.deepEqual(Object.values((await byMote(wide('hall,attic,shed'))).motes), THREE);
    const answers = ['value=2-4', 'value=hall+attic', 'value=2,4', 'value=shed'].map((columns) => ({ columns }));
    await doubted(
      (settings) => readings(wide('hall,attic,shed'), settings),
      /each of 3 columns .* value=2-4/,
      ...answers,
    );
  });

  it('are not figures about one sensor, or other quantities', async () => {
    assert.deepEqual(await byMote(wide('temp_min,temp,temp_max')), { motes: { all: THREE[1] }, findings: [] });
    await doubted((settings) => readings(wide('temperature,sensor2,sensor3'), settings), /^unused-data: .* value=2-4/, {
      columns: 'value=2-4',
    });
    await refused(readings(wide('rssi,co2,battery')), /the value may be in/);
    await doubted(
      (settings) => readings(wide('temperature,soil temperature,humidity'), settings),
      /^unused-data: column 3 .* value=2 .* value=2-3/,
      { columns: 'value=2' },
    );
  });

  it('cannot be both columns and rows', () =>
    refused(readings(wide('a,b,c'), { columns: 'node=2,value=3-4' }), /node=none/));

  it("are not a database's row ids", async () => {
    const dump = (count: number, id: (row: number) => number) =>
      `id,timestamp,temperature\n${lines(count, (row) => `${id(row)},${1_741_000_000 + 60 * row},${11 + row}`)}`;
    assert.deepEqual((await byMote(dump(3, (row) => row + 1))).motes, { all: '11@0 12@60 13@120' });
    await doubted(
      (settings) =>
        readings(
          dump(6, (row) => row + 1),
          settings,
        ),
      /set columns to node=none/,
      { columns: 'node=none' },
      { columns: 'node=1' },
    );
    const { motes, findings } = await byMote(dump(900, (row) => 5000 - 3 * row));
    assert.deepEqual([Object.keys(motes), findings], [['all'], []]);
    assert.equal(Object.keys((await byMote(dump(900, (row) => row % 899))).motes).length, 899);
    assert.deepEqual(Object.keys((await byMote('id,time,name,value\n1,0,a,1\n2,5,b,1\n3,9,a,1')).motes), ['a', 'b']);
  });

  it('are the ids of readings that were all taken at once', async () =>
    assert.deepEqual(await byMote('id,time,value\n1,0,5\n2,0,6\n3,0,7'), {
      motes: { 1: '5@0', 2: '6@0', 3: '7@0' },
      findings: [],
    }));

  it('are in doubt if a further column tells readings of one time apart', () =>
    doubted(
      (settings) => readings('time,node,bus,temperature\n0,1,1,5\n0,1,2,6\n9,1,1,5\n9,1,2,6', settings),
      /node=2\+3/,
      { columns: 'node=2+3' },
      { columns: 'node=2' },
    ));
});

describe('other doubts', () => {
  const cases: [file: string | Buffer, read: typeof readings | typeof positions, message: RegExp, answer: Settings][] =
    [
      ['0 7 20.5\n90 8 -1', readings, /read as time=1,node=2,value=3/, { columns: 'time=1,node=2,value=3' }],
      ['when,value\n0,1\n5,2', readings, /no column of times/, { columns: 'time=none' }],
      ['time,channel,value\n0,1,5\n3,2,9', readings, /may name motes/, { columns: 'node=2' }],
      ['1,47.37,8.54\n2,47.38,8.55', positions, /may be degrees/, { columns: 'id=1,lat=2,lon=3' }],
      ['time,humidity\n0,1', readings, /no heading says temperature/, { columns: 'value=2' }],
      ['time,type,value\n0,humidity,1', readings, /says "humidity" and not temperature/, { kind: 'humidity' }],
      ['time,type,value\n0,a,1\n5,b,2', readings, /all were read/, { columns: 'kind=none' }],
      ['time;value\n0;1.250', readings, /read as 1.250/, { decimal: 'point' }],
      ['date,value\n13/01/24,1\n14/01/24,2', readings, /year .* to come last/, { timeFormat: 'day-first' }],
      [
        Buffer.from('id,x,y\nK\xfcche,1,2', 'latin1'),
        positions,
        /"Küche" may be misspelled/,
        { encoding: 'windows-1252' },
      ],
      ['a,b\n1,2', positions, /taken in order/, { columns: 'x=1,y=2' }],
      ['1 1 1\n2 2 2\n2 3 3', positions, /read as x, not as ids/, { columns: 'x=1,y=2,z=3' }],
    ];
  for (const [file, read, message, answer] of cases)
    it(`end with ${JSON.stringify(answer)}: ${message.source}`, () =>
      doubted((settings) => read(file, settings), new RegExp(`^table-doubt: .*${message.source}`), answer));
});
