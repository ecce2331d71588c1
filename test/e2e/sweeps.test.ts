import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Open } from 'unzipper-esm';
import { SweepStore } from '../../lib/sweep/sweep-store';
import { Editor, launchBrowser } from '../support/browser';
import { config, node, tab } from '../support/flows';
import { startNodeRed } from '../support/node-red';

declare const RED: any;

describe('sweeps and picks in the editor', function () {
  this.timeout(120_000);
  let browser, red, editor: Editor;

  /** The MAC, the radio and the simulation have no names. */
  const flow = [
    tab(),
    config('wsn-sim', 'settings', { z: 'tab', version: 2, duration: '1 min', autostart: false }),
    config('wsn-radio', 'chip', { z: 'tab' }),
    node('wsn-generator', 'heat', { interval: '5 s' }, ['motes']),
    node(
      'wsn-node',
      'motes',
      { name: 'sensors', count: '3', placement: 'uniform', width: '20 m', height: '20 m', sim: 'settings' },
      ['link'],
    ),
    node('wsn-node', 'sink', { role: 'sink' }, ['link']),
    node('wsn-mac', 'link', { name: '', protocol: 'tmac', radio: 'chip' }, ['channel']),
    node('wsn-channel', 'channel'),
    node('wsn-sweep', 'study', {}, [], []),
    node('wsn-timeline', 'plan', {}, []),
    node('wsn-probe', 'meter', {}, []),
  ].map((each, index) => (each.wires ? { ...each, x: 200, y: 50 * index } : each));

  const pick = (label: string, option: string) =>
    editor.form.getByRole('combobox', { name: label, exact: true }).last().selectOption({ label: option });
  const addRow = () => editor.form.locator('.red-ui-editableList-addButton').first().click();

  before(async function () {
    browser = await launchBrowser(this);
    red = await startNodeRed();
    await red.deploy(flow);
    editor = await Editor.open(browser, red.url);
  });
  afterEach(() => assert.deepEqual(editor.errors, []));
  after(() => Promise.all([browser?.close(), red?.stop()]));

  it('a sweep is picked, run, read, downloaded, and still there after a deploy', async () => {
    const { page, form } = editor;
    await editor.openForm('study');
    await addRow();
    await pick('Node', 'T-MAC');
    await pick('Parameter', 'Protocol');
    for (const label of ['T-MAC', 'S-MAC']) await form.getByRole('checkbox', { name: label, exact: true }).check();
    await addRow();
    await pick('Node', 'sensors');
    await pick('Parameter', 'Report every');
    const values = form.locator('[data-column="values"]').last();
    await values.fill('5 m');
    await form.getByText('"5 m" is not a time').waitFor();
    await values.fill('5 s, 10 s');
    await editor.field('runs').fill('2');
    await pick('Metrics', 'Mean delay');
    await pick('Baseline', 'S-MAC');
    await form.getByText('2 × 2 = 4 points, with 2 runs at each: 8 runs').waitFor();
    await form.getByText('More settings').click();
    await form.locator('.red-ui-editableList-addButton').last().click();
    await form.locator('[data-column="name"]').fill('MAC protocol');
    await form.locator('[data-column="text"]').fill('Link layer');
    await editor.closeForm();
    const { vary, metrics } = await editor.saved('study');
    assert.deepEqual(vary, [
      { parameter: 'link.protocol', values: 'tmac,smac' },
      { parameter: 'sensors.reportInterval', values: '5 s, 10 s' },
    ]);
    assert.equal(metrics, 'delay.mean');
    await editor.deploy();

    await editor.openForm('study');
    await form.getByRole('button', { name: 'Progress and report' }).click();
    await form.waitFor({ state: 'detached' });
    const sweeps = page.locator('.wsn-sweeps');
    await sweeps.getByRole('button', { name: 'Start' }).click();
    await sweeps.locator('img[src]').first().waitFor({ timeout: 90_000 });
    assert.deepEqual(await sweeps.locator('table').first().locator('th').allInnerTexts(), [
      'Link layer',
      'Sensors report every (s)',
      'Mean delay (ms)',
    ]);
    await sweeps.getByRole('row', { name: /T-MAC, 5 s.*S-MAC, 5 s.*Mean delay/ }).waitFor();
    const [file] = await Promise.all([page.waitForEvent('download'), sweeps.getByLabel('Every run as CSV').click()]);
    assert.equal(
      readFileSync(await file.path(), 'utf8')
        .trim()
        .split('\n').length,
      1 + 8,
    );
    const [pdf] = await Promise.all([page.waitForEvent('download'), sweeps.getByLabel('Mean delay as PDF').click()]);
    assert.match(readFileSync(await pdf.path(), 'latin1'), /^%PDF-.*%%EOF/s);
    const [tex] = await Promise.all([page.waitForEvent('download'), sweeps.getByLabel(/^Figures .* as TEX/).click()]);
    const [zip] = await Promise.all([page.waitForEvent('download'), sweeps.getByLabel('All files as ZIP').click()]);
    const packed = (await Open.file(await zip.path())).files.map(({ path }) => path);
    const included = readFileSync(await tex.path(), 'utf8').match(/plots\/.*\.pdf/g)!;
    for (const name of ['figures.tex', 'table.tex', ...included]) assert.ok(packed.includes(name), name);

    await page.keyboard.press('Escape');
    await editor.openForm('study');
    await editor.field('runs').fill('3');
    await editor.closeForm();
    await editor.deploy();
    await (await editor.showLiveView()).getByRole('button', { name: 'Sweeps' }).click();
    await sweeps.getByText('The flow has changed since').waitFor();
    const [report] = await Promise.all([page.waitForEvent('popup'), sweeps.getByText('Open the report').click()]);
    await report.getByText('Parameters that differ between the points').waitFor();
    await report.close();
    assert.ok(await sweeps.getByRole('button', { name: 'Run again' }).isEnabled());
  });

  it('a record without further tables, PDFs or Markdown is shown, and offers only what it has', async () => {
    const store = new SweepStore(join(red.userDir, 'motewire/sweeps'), 'study');
    const table = { caption: 'An earlier table.', heads: ['Delay (ms)'], rows: [['12 ± 3']], isText: [false] };
    const progress = { done: 2, total: 2, failed: 0, resumed: 0, secondsLeft: null };
    const files = ['report.html', 'runs.csv', 'table.tex'];
    const outcome = {
      isComplete: true,
      progress,
      notes: [],
      findings: [],
      failures: [],
      table,
      points: 1,
      plots: [],
      files,
    };
    store.write(await store.newId(), { setUp: '', folder: null, outcome });
    await (await editor.showLiveView()).getByRole('button', { name: 'Sweeps' }).click();
    const sweeps = editor.page.locator('.wsn-sweeps');
    await sweeps.getByText('12 ± 3').waitFor();
    assert.deepEqual(await sweeps.locator('.wsn-files button').allInnerTexts(), ['ZIP', 'HTML', 'CSV', 'TEX']);
  });

  it('a timeline and a probe are picked', async () => {
    await editor.openForm('plan');
    await addRow();
    await pick('Node', 'sensors');
    await pick('Command', 'Sleep');
    await editor.form.getByRole('textbox', { name: 'Mote' }).fill('9');
    await editor.form.getByText('has the address 9; they have 1 to 3').waitFor();
    await pick('Pick: Mote', 'Mote 2');
    await editor.form.getByRole('textbox', { name: 'Duration' }).fill('10 s');
    await editor.closeForm();
    assert.deepEqual((await editor.saved('plan')).entries, [
      { at: '', target: 'sensors', command: 'sleep', data: 'mote=2 duration=10 s' },
    ]);

    await editor.openForm('meter');
    await pick('Metric', 'Energy consumed');
    await pick('Mote', 'Mote 3');
    await editor.closeForm();
    const { metric, mote } = await editor.saved('meter');
    assert.deepEqual([metric, mote], ['energy.consumed', '3']);
  });

  it('picks survive a new name, its undoing, and a copy of the tab', async () => {
    const { page } = editor;
    const picked = async () => [
      (await editor.saved('study')).vary[1].parameter,
      (await editor.saved('plan')).entries[0].target,
    ];
    await editor.openForm('sensors');
    await editor.field('name').fill('field');
    await editor.closeForm();
    assert.deepEqual(await picked(), ['field.reportInterval', 'field']);
    await page.evaluate(() => RED.history.pop());
    assert.deepEqual(await picked(), ['sensors.reportInterval', 'sensors']);

    await page.evaluate(() => void RED.view.importNodes(RED.nodes.createCompleteNodeSet(), { generateIds: true }));
    const all: any[] = await page.evaluate(() => RED.nodes.createCompleteNodeSet());
    const copyOf = (type) => all.find((each) => each.type === type && each.z !== 'tab');
    assert.deepEqual(
      copyOf('wsn-sweep').vary.map(({ parameter }) => parameter),
      [`${copyOf('wsn-mac').id}.protocol`, 'sensors.reportInterval'],
    );
    assert.equal((await editor.saved('study')).vary[0].parameter, 'link.protocol');
  });
});
