import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkAskedMetrics, missingMetrics } from '../../lib/sweep/asked-metrics';
import { excessOf, parsePrecision } from '../../lib/sweep/precision';
import { assertNear, edited, tab } from '../support/flows';
import { row } from '../support/scripts';
import { rowsIn, textIn } from '../support/sweeps';
import { motewire, scratchFolder } from '../support/system';

const names = { counters: ['heads'], measures: [{ name: 'wait', unit: 's' }] };
const runsOf = (...values: number[]): any[] =>
  values.map((value, seed) => ({
    seed,
    metrics: { 'script.wait': value },
    scripts: [{ ...names, node: 'a', code: '' }],
  }));

describe("a sweep of a script's metrics", () => {
  it('refuses before its first run what the code rules out', () => {
    const check = (plan, isComplete = true) =>
      checkAskedMetrics({ metrics: [], ...plan }, {
        points: [{ scripts: [] }, { scripts: [{ ...names, isComplete }] }],
      } as any);
    check({ metrics: ['script.heads', 'script.wait.max', 'delay.mean'] });
    check({ metrics: ['script.haeds'] }, false);
    assert.throws(
      () => check({ metrics: ['script.haeds'] }),
      /"script.haeds"; the scripts have script.heads, script.wait,/,
    );
    assert.throws(() => check({ precision: parsePrecision('script.wiat=5%') }), /no metric "script.wiat"/);
    assert.throws(
      () => check({ precision: parsePrecision('script.wait=1 J') }),
      /is in s, so its precision cannot be in J/,
    );
    assert.match(missingMetrics({ metrics: ['script.haeds'] }, runsOf(1))[0]!, /None of the runs has "script.haeds"/);
  });

  it('judges a precision in the unit of the measure, and only where the script is', () => {
    // Two values 2 ms apart have a standard error of 1 ms, and t(0.975, 1) is 12.706.
    const points = [runsOf(0.01, 0.012), [{ seed: 0, metrics: {} }]];
    for (const width of ['2 ms', '0.002'])
      assertNear(excessOf(parsePrecision(`script.wait=${width}`), points, []), 6.353, 1e-3);
    assert.equal(excessOf(parsePrecision('script.absent=5%'), points, []), 0);
  });

  it('varies a setting of a script in a file, resumes, and notices a change to the file', function () {
    this.timeout(60_000);
    const folder = scratchFolder();
    const [file, flow, out] = ['own.js', 'flow.json', 'out'].map((name) => join(folder, name)) as [
      string,
      string,
      string,
    ];
    const code =
      'if (mote.settings.share > 1) oops();\nif (mote.settings.share) mote.count("he" + "ads", mote.settings.share);';
    writeFileSync(file, code);
    writeFileSync(
      flow,
      JSON.stringify([tab(), ...edited(row(), { app: { file: 'own.js', settings: '{"share": 0}' } })]),
    );
    const sweep = (values) =>
      motewire([
        'sweep',
        flow,
        '--vary',
        `app.share=${values}`,
        '--runs',
        '1',
        '--until',
        '1',
        '--jobs',
        '1',
        '--out',
        out,
      ]);
    assert.equal(sweep('0.25').status, 0);

    const { stderr, stdout } = sweep('0,0.25,2');
    assert.match(stderr, /1 of them from before/);
    assert.match(stdout, /^share .* Heads$/m);
    const rows = rowsIn(out);
    assert.deepEqual(
      rows.map((each) => each['script.heads']),
      ['0', '0.5', ''],
    );
    assert.match(rows[2].error, /own\.js, line 1: oops is not defined/);
    assert.match(textIn(out, 'plots/script.heads.svg'), />share</);

    writeFileSync(file, `${code}\n`);
    assert.match(sweep('0.25').stderr, /from before own\.js changed/);
  });
});
