import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { dateCell, workbook } from '../formats/tables/workbooks';
import { pair, source } from '../support/radio-pair';
import { IDEAL } from '../support/sensing';
import { motewire, scratchFolder } from '../support/system';

describe('tables on the command line', function () {
  this.timeout(90_000);
  const cwd = scratchFolder();
  const stamp = (minute: number) => dateCell(`2025-03-03T10:0${minute}:00Z`);
  const points = [8, 8.0001].map((lon) => `<Placemark><Point><coordinates>${lon},47</coordinates></Point></Placemark>`);
  before(() => {
    const rows = [
      ['time', 'room', 'Temp (°C)', 'rssi'],
      [stamp(0), 'hall', 21, -70],
      [stamp(1), 'shed', 9, -80],
      [stamp(2), 'hall', null, -70],
      [stamp(3), 'hall', 22, -70],
    ];
    writeFileSync(join(cwd, 'log.xlsx'), workbook({ Log: rows }));
    writeFileSync(
      join(cwd, 'site.kml'),
      `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${points.join('')}</Document></kml>`,
    );
    const flow = pair(
      { a: { reporting: 'continuous', positions: 'site.kml' }, ...IDEAL },
      source({ file: 'log.xlsx', kind: 'temperature' }),
    );
    writeFileSync(join(cwd, 'flow.json'), JSON.stringify(flow));
  });

  it('check --json says how each was understood', () => {
    const { elements, findings } = JSON.parse(motewire(['check', 'flow.json', '--json'], { cwd }).stdout);
    const { file: _file, notes, ...table } = elements.find(({ id }) => id === 'source').table;
    assert.deepEqual(table, {
      format: 'sheet "Log" of a workbook',
      columns: [
        { number: 1, heading: 'time', role: 'time', unit: 'date and time' },
        { number: 2, heading: 'room', role: 'node', unit: '' },
        { number: 3, heading: 'Temp (°C)', role: 'value', unit: '°C' },
        { number: 4, heading: 'rssi', role: null, unit: '' },
      ],
      rowsRead: 3,
      rowsSkipped: 1,
      span: { from: '2025-03-03 10:00:00', to: '2025-03-03 10:03:00', seconds: 180 },
      motes: [
        { name: 'hall', address: 1, readings: 2 },
        { name: 'shed', address: 2, readings: 1 },
      ],
      firstRows: {
        headings: ['time (s)', 'node', 'value'],
        rows: [
          [0, 'hall', 21],
          [60, 'shed', 9],
          [180, 'hall', 22],
        ],
      },
    });
    assert.deepEqual(findings, [{ code: 'unused-data', node: 'source', message: notes[0].text }]);
  });

  it('check says so in words', () => {
    const { stdout } = motewire(['check', 'flow.json'], { cwd });
    for (const line of [
      /Rows +3 read, 1 skipped/,
      /"shed" has address 2/,
      /3 "Temp \(°C\)" is value \(°C\)/,
      /> +60 +shed +9/,
      /1 "lon" is lon \(degrees\)/,
    ])
      assert.match(stdout, line);
  });

  it('a sweep carries a workbook and a map to its threads', () => {
    const { status, stderr } = motewire(
      ['sweep', 'flow.json', '--runs', '2', '--until', '200', '--jobs', '1', '--out', 'out'],
      { cwd },
    );
    assert.equal(status, 0, stderr);
    const runs: any[] = parse(readFileSync(join(cwd, 'out/runs.csv')), { columns: true });
    const delivered = Object.keys(runs[0]).find((heading) => heading.startsWith('readings.delivered'))!;
    assert.deepEqual(
      runs.map((run) => run[delivered]),
      ['3', '3'],
    );
  });
});
