import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { latexText } from '../../lib/report/latex';
import { writeReport } from '../../lib/report/write';
import { launchBrowser } from '../support/browser';
import { assertNear, edited } from '../support/flows';
import { rowsIn, textIn } from '../support/sweeps';
import { examplePath, motewire, readExample, scratchFile, scratchFolder } from '../support/system';

describe('the tables of an experiment', () => {
  it('give the mean, the deviation and the Student-t interval, without the runs that failed', async () => {
    const folder = scratchFolder();
    const run = (seed, delay) => ({
      seed,
      simulatedTime: 1,
      events: 1,
      outsideInputs: 0,
      findings: [],
      metrics: { 'delay.mean': delay },
    });
    const runs = [run(1, 0.01), run(2, 0.02), run(3, 0.03), { seed: 4, error: 'broken' }];
    const axes = [{ name: 'radio.power', unit: 'dBm' }];
    await writeReport(folder, {
      title: 't',
      axes,
      points: [{ at: [-5], runs }],
      metrics: [],
      parameters: [],
      notes: [],
    });
    const [row] = rowsIn(folder, 'summary.csv');
    assert.deepEqual([row['radio.power [dBm]'], row.metric, row.unit, row.runs], ['-5', 'delay.mean', 's', '3']);
    assertNear(Number(row.deviation), 0.01);
    // t(0.975, 2) = 4.302653
    assertNear(Number(row.ci95), (4.302653 * 0.01) / Math.sqrt(3), 1e-8);
    // 20 ± 24.8 ms would reach below 0.
    assert.ok(textIn(folder, 'table.tex').includes('$-$5 & 20 (0 to 45) \\\\'));
    assert.equal(rowsIn(folder)[3].error, 'broken');
  });

  it('label the ticks of a plot with the values as they are, and leave no plot of an earlier command', async () => {
    const folder = scratchFolder();
    const points = [75, 125, 175].map((count) => ({
      at: [count],
      runs: [{ seed: 1, findings: [], metrics: { 'hops.max': 2, 'hops.mean': 1 } }],
    }));
    const experiment: any = { title: 't', axes: [{ name: 'a.b', unit: '' }], points, parameters: [], notes: [] };
    for (const metric of ['hops.max', 'hops.mean']) await writeReport(folder, { ...experiment, metrics: [metric] });
    assert.deepEqual(readdirSync(join(folder, 'plots')), ['hops.mean.csv', 'hops.mean.pdf', 'hops.mean.svg']);
    assert.match(textIn(folder, 'plots/hops.mean.svg'), />75<.*>125<.*>175</);
  });

  it('escape every character that LaTeX would act on', () => {
    assert.equal(
      latexText('[a]\\input{x} 5% $_#&\n\n~^'),
      '{[}a]\\textbackslash{}input\\{x\\} 5\\% \\$\\_\\#\\& \\textasciitilde{}\\textasciicircum{}',
    );
  });
});

describe('motewire run --out', function () {
  this.timeout(120_000);

  it('writes tables of the motes and series that agree with the run, and leaves the run as it was', () => {
    const out = scratchFolder();
    const args = ['run', examplePath('first-network'), '--until', '300', '--runs', '2', '--json'];
    const { stdout } = motewire([...args, '--out', out]);
    assert.equal(stdout, motewire(args).stdout);
    const { metrics } = JSON.parse(stdout).runs[0];
    const total = (column) => rowsIn(out, 'motes.csv').reduce((sum, row) => sum + Number(row[column]), 0);
    assert.equal(total('sent'), metrics['packets.sent']);
    assertNear(total('consumed [J]'), metrics['energy.consumed']);
    const last = rowsIn(out, 'series.csv').findLast(({ quantity }) => quantity === 'Energy consumed');
    assert.equal(last['time [s]'], '300');
    assertNear(Number(last.value), metrics['energy.consumed']);
    assert.deepEqual(
      rowsIn(out).map(({ seed }) => seed),
      ['1', '2'],
    );
  });

  it('keeps a name that is a formula or HTML as text, in a run and in a sweep', async function () {
    const name = '=2*3<img src=x onerror=alert(1)>&\\x';
    const key = '@<b>sky</b>';
    const changes = { sensors: { name }, temperature: { name: key } };
    const flow = scratchFile('<i>flow.json', edited(readExample('compare-macs'), changes));
    const [ran, swept] = [scratchFolder(), scratchFolder()];
    assert.equal(motewire(['run', flow, '--until', '60', '--out', ran]).status, 0);
    const vary = ['--vary', `${key}.mean=1,2`, '--vary', `${key}.kind=${name},plain`];
    const { status, stderr } = motewire(['sweep', flow, ...vary, '--until', '60', '--runs', '2', '--out', swept]);
    assert.equal(status, 0, stderr);
    assert.equal(rowsIn(ran, 'motes.csv')[1].node, `'${name}`);
    for (const file of ['runs.csv', 'summary.csv']) assert.equal(rowsIn(swept, file)[0][`'${key}.kind`], `'${name}`);
    assert.ok(
      textIn(swept, 'table.tex').includes(
        '=2{*}3\\textless{}img src=x onerror=alert(1)\\textgreater{}\\&\\textbackslash{}x',
      ),
    );

    const browser = await launchBrowser(this);
    try {
      const page = await browser.newPage();
      for (const folder of [ran, swept]) {
        await page.goto(pathToFileURL(join(folder, 'report.html')).href);
        assert.equal(await page.locator('img, i, script, [src], :not(.files) > [href], td b, svg b').count(), 0);
        assert.ok((await page.innerText('body')).includes(name));
        assert.equal(3 * (await page.locator('figure > svg').count()), readdirSync(join(folder, 'plots')).length);
      }
      for (const plot of ['field.svg', 'delay.mean.svg']) {
        await page.goto(pathToFileURL(join(swept, 'plots', plot)).href);
        assert.equal(await page.locator('parsererror, img').count(), 0);
        assert.ok((await page.locator('text').allTextContents()).some((text) => text.startsWith('=2*3<img')));
      }
    } finally {
      await browser.close();
    }
  });
});
