import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { byMote, positions, readings, readsOrRefuses, refused } from './read';
import { dateCell, workbook, workbookParts, zip } from './workbooks';

const PLACES = [
  ['id', 'x', 'y'],
  [1, 0, 0],
  [2, 30.5, 20],
];
const log = (value: number) => [
  ['time', 'temperature'],
  [0, value],
  [60, value + 1],
];

describe('workbooks', () => {
  it('give readings with date cells and shared strings', async () => {
    assert.deepEqual(await byMote(readFileSync(join(__dirname, 'fixtures/readings.xlsx'))), {
      motes: { 1: '21@0 21.5@60', 2: '9@0 9.5@60' },
      findings: [],
    });
  });

  it('give a date and a time of day from two cells, under a title', async () => {
    const rows = [
      ['Cellar "B"'],
      [],
      [null, 'Date', 'Time', 'Temperature'],
      [null, dateCell('2025-03-03Z'), { days: 23.5 / 24 }, 9],
      [null, dateCell('2025-03-05Z'), { days: 0.5 / 24 }, 10],
    ];
    assert.deepEqual(await byMote(workbook({ Log: rows })), { motes: { all: '9@0 10@90000' }, findings: [] });
  });

  it('give a text table that was pasted into one column', async () => {
    const { motes } = await byMote(workbook({ Log: [['time;temperature'], ['0;1,5'], ['60;2,5']] }));
    assert.deepEqual(motes, { all: '1.5@0 2.5@60' });
  });

  it('give each reader the sheet that holds its table', async () => {
    const file = workbook({ Notes: [['Measured in March'], ['Motes', 2]], Site: PLACES, Log: log(20), Empty: [] });
    assert.deepEqual(await byMote(file), { motes: { all: '20@0 21@60' }, findings: [] });
    const { rows, warnings } = await positions(file);
    assert.deepEqual([rows[1], warnings], [{ id: '2', x: 30.5, y: 20, z: 0 }, []]);
  });

  it('tell of a second sheet that would do, until sheet is set', async () => {
    const file = workbook({ March: log(20), April: log(30) });
    assert.match(
      (await byMote(file)).findings.join(),
      /^unused-data: only the sheet "March" was read, and not "April"; set sheet/,
    );
    for (const sheet of ['april', '2'])
      assert.deepEqual(await byMote(file, { sheet }), { motes: { all: '30@0 31@60' }, findings: [] });
    await refused(readings(file, { sheet: 'May' }), /"May" is not among the sheets: "March", "April"/);
  });

  it('pass over a sheet that is a chart', async () => {
    const parts = workbookParts({ Chart: [], Log: log(20) });
    const relations = parts['xl/_rels/workbook.xml.rels']!.replace('/worksheet"', '/chartsheet"');
    assert.deepEqual((await byMote(zip({ ...parts, 'xl/_rels/workbook.xml.rels': relations }))).motes, {
      all: '20@0 21@60',
    });
  });

  it('name the sheet and the row of a fault', () =>
    refused(
      readings(workbook({ Log: [...log(20), [120, 'warm'], [180, 3]] })),
      /^log.csv, sheet "Log", row 4: "warm"/,
    ));

  it('are refused if they unpack to too much, whatever size they state', async function () {
    this.timeout(60_000);
    const bomb = zip({ ...workbookParts({ Log: log(20) }), 'xl/filler.bin': Buffer.alloc(201e6) }, 0);
    await refused(readings(bomb), /unpacks to more than 200 MB/);
    await refused(readings(zip(workbookParts({ Log: log(20) }), 4e9)), /unpacks to more than 200 MB/);
  });

  it('are refused if a far cell would have all before it filled in', async () => {
    for (const row of ['<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', '<row r="9999999999"></row>'])
      await refused(readings(workbook({ Log: row })), /more than 20 million cells/);
  });

  it('are refused at once if a part is mostly padding, which would take minutes to parse', async () => {
    await refused(readings(zip(workbookParts({ Log: log(20) }), 40e6)), /not of its stated size/);
    await refused(readings(workbook({ Log: ' '.repeat(2e6) })), /1 MB of text in one place/);
  });

  it('are told from other archives and from .xls', async () => {
    await refused(readings(zip({ 'log.csv': '1' })), /zip archive, and not an .xlsx workbook/);
    await refused(readings(Buffer.from('d0cf11e0a1b11ae1', 'hex')), /old .xls workbook/);
  });

  it('give back any times that were saved as date cells', async () => {
    const steps = fc.array(fc.integer({ min: 1, max: 9e6 }), { minLength: 1, maxLength: 6 });
    const property = fc.asyncProperty(fc.integer({ min: 1e9, max: 2e9 }), steps, async (start, hundredths) => {
      const offsets = [0, ...hundredths.map((_, at) => hundredths.slice(0, at + 1).reduce((sum, step) => sum + step))];
      const rows = offsets.map((offset) => [dateCell(new Date(start * 1000 + offset * 10).toISOString()), 1]);
      const read = await readings(workbook({ Log: [['time', 'value'], ...rows] }));
      assert.deepEqual(
        read.rows.map(({ time }) => time),
        offsets.map((offset) => offset / 100),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('give a table or an InputError, however they are damaged', async function () {
    this.timeout(120_000);
    const parts = workbookParts({ Log: [...log(20), [dateCell('2025-03-03Z'), 1]], Site: PLACES });
    const whole = zip(parts);
    const damaged = fc.oneof(
      fc.nat(whole.length).map((length) => whole.subarray(0, length)),
      fc.tuple(fc.nat(whole.length - 1), fc.nat(255)).map(([at, byte]) => whole.with(at, byte)),
      fc
        .tuple(
          fc.constantFrom(...Object.keys(parts)),
          fc.nat(300),
          fc.nat(9),
          fc.constantFrom('', '<', '"', '9e99', '-1', '&'),
        )
        .map(([path, at, cut, text]) =>
          zip({ ...parts, [path]: parts[path]!.slice(0, at) + text + parts[path]!.slice(at + cut) }),
        ),
    );
    await fc.assert(fc.asyncProperty(damaged, readsOrRefuses), {
      seed: 1,
      numRuns: Number(process.env.FUZZ_RUNS ?? 100),
    });
  });
});
