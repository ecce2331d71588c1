import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { Editor, launchBrowser } from '../support/browser';
import { edited } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { motewire, scratchFile, scratchFolder, waitFor } from '../support/system';
import { MARKUP, row } from './view-flow';

describe('the results page, behind a login and another httpAdminRoot', function () {
  this.timeout(120_000);
  const flow = edited(row(), { battery: { capacity: '100 kJ' } });
  let browser, red, editor: Editor, page, results;

  before(async function () {
    const adminAuth = {
      type: 'credentials',
      users: [{ username: 'owner', permissions: '*' }],
      tokens: [{ token: 'owner-token', user: 'owner', scope: '*' }],
    };
    [browser, red] = await Promise.all([
      launchBrowser(this),
      startNodeRed({ env: { TMPDIR: scratchFolder() }, settings: { httpAdminRoot: '/admin/', adminAuth } }),
    ]);
    await red.deploy(flow);
    editor = await Editor.open(browser, `${red.url}/admin/?access_token=owner-token`, { width: 1400, height: 800 });
    page = editor.page;
    results = (await editor.showLiveView()).locator('.wsn-results');
  });
  after(() => Promise.all([browser?.close(), red?.stop()]));
  afterEach(() =>
    assert.deepEqual(
      editor.errors.splice(0).filter((error) => /wsn|Error/.test(error)),
      [],
    ),
  );

  const press = (name, within = page.locator('#wsn-view')) => within.getByRole('button', { name, exact: true }).click();
  const part = (name) => results.getByRole('region', { name, exact: true });
  async function downloaded(name, within = results) {
    const [file] = await Promise.all([page.waitForEvent('download'), press(name, within)]);
    return readFileSync(await file.path());
  }

  it("goes from a paused run to the command line's figures, and to their downloads", async () => {
    await press('Results');
    await results.getByText('No results yet', { exact: true }).waitFor();
    await press('Step');
    await results.getByText('Results so far, after 1 s of 60 s').waitFor();
    await press('Run to the end', results);
    await results.getByText('Finished after 60 s').waitFor();

    const printed = motewire(['run', scratchFile('flow.json', flow)]).stdout;
    const shown = (card) => results.locator(`[data-card="${card}"] strong`).innerText();
    assert.ok(printed.includes(`Delivery ratio  ${await shown('delivery')}`));
    assert.ok(printed.includes(`Delay           ${await shown('delay.mean')} mean`));
    assert.ok(printed.includes(`the first would after ${await shown('lifetime')}`));
    assert.ok((await results.locator('.wsn-answer').innerText()).includes(`(${MARKUP})`));

    const [heads, ...motes] = parse(await downloaded('Motes as CSV'));
    assert.deepEqual([heads![0], motes.length], ['address', 3]);
    assert.equal((await downloaded('Field as PNG')).toString('latin1', 1, 4), 'PNG');
    assert.match(String(await downloaded('Save as SVG', results.locator('.wsn-chart').first())), /^<svg/);
    assert.equal((await downloaded('Capture as PCAP')).readUInt32LE(20), 195, 'the link type of IEEE 802.15.4');
  });

  it('sorts the motes, and leads from a row to the map', async () => {
    const first = () => part('Motes').locator('tbody th').first().innerText();
    await press('Hops', results);
    await waitFor('the nearest mote', async () => (await first()) === '1');
    await press('Hops', results);
    await waitFor('the farthest mote', async () => (await first()) === '2');
    await press('Mote 2', results);
    await page.locator('#wsn-view .wsn-mote').getByText('Mote 2').waitFor();
  });

  it('compares the run with one after a change, in the large view', async () => {
    await red.deploy(edited(flow, { far: { east: 60 }, sim: { autostart: true, clock: 'full-speed' } }));
    await press('Results');
    await press('Large view');
    await part('Losses').getByText('No route led to the destination').waitFor();
    await results.getByLabel('Compare with another run').selectOption({ index: 1 });
    const cells = (name, text) => part(name).getByRole('row', { name: text }).first().locator('td').allInnerTexts();
    await part('Settings that differ').waitFor();
    assert.deepEqual(await cells('Settings that differ', 'far'), ['20 m', '60 m']);
    assert.deepEqual((await cells('Figures', 'Delivery')).slice(0, 2), ['100 %', '50 %']);
  });
});
