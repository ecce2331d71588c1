import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { Editor, launchBrowser } from '../support/browser';
import { assertNear, edited, simulate } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { motewire, readExample, scratchFile, waitFor } from '../support/system';
import { MARKUP, row } from './view-flow';

declare const RED: any, getComputedStyle: any;

describe('the live view in the editor', function () {
  this.timeout(90_000);
  const flow = [...row(), ...readExample('optical-relay')];
  let browser, red, editor: Editor, page, view;

  before(async function () {
    [browser, red] = await Promise.all([launchBrowser(this), startNodeRed()]);
    await red.deploy(flow);
    editor = await Editor.open(browser, red.url, { width: 1400, height: 800 });
    page = editor.page;
    page.setDefaultTimeout(15_000);
    view = await editor.showLiveView({ large: true });
  });
  after(() => Promise.all([browser?.close(), red?.stop()]));
  afterEach(() => assert.deepEqual(editor.errors.splice(0), []));

  const press = (name) => view.getByRole('button', { name, exact: true }).click();
  const choose = (name, label) => view.getByLabel(name, { exact: true }).selectOption({ label });
  const shows = (selector, hasText) => view.locator(selector, { hasText }).first().waitFor();
  const fact = (name) => view.locator('.wsn-row', { hasText: name }).locator('b').innerText();
  const total = async (name) => Number(await view.locator(`.wsn-total-${name} b`).innerText());
  const chart = (title) => view.locator('.wsn-chart', { has: page.getByRole('heading', { name: title }) });
  const ask = async (query = {}): Promise<any> =>
    (await fetch(`${red.url}/wsn/runs/sim/view?query=${encodeURIComponent(JSON.stringify(query))}`)).json();
  const restart = async () => {
    const { epoch } = await ask();
    await press('Reset');
    await waitFor('a new run', () => ask().then((now) => now.epoch !== epoch && now.progress.state === 'paused'));
    await shows('.wsn-time', '0:00.000');
  };
  const step = async (length, clock) => {
    await choose('Length of a step', length);
    await press('Step');
    await shows('.wsn-time', clock);
    await shows('.wsn-pace', /paused|finished/);
  };
  const middle = async () => {
    const { x, y, width, height } = await view.locator('.wsn-moving').boundingBox();
    return [x + width / 2, y + height / 2] as const;
  };
  const drag = async ([x, y], across, down) => {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + across, y + down, { steps: 3 });
    await page.mouse.up();
  };
  const pixelsPerMetre = () =>
    view.locator('.wsn-scale').evaluate(async (bar) => {
      for (const _ of [1, 2])
        await new Promise((resolve) => bar.ownerDocument.defaultView.requestAnimationFrame(resolve));
      return parseFloat(bar.style.width) / parseFloat(bar.textContent);
    });
  /** How many pixels of a canvas have one of the view's colours. */
  const painted = (canvas, colour) =>
    view.locator(`.wsn-${canvas}`).evaluate((element, name) => {
      const hex = element.ownerDocument.defaultView.getComputedStyle(element).getPropertyValue(`--wsn-${name}`);
      const rgb = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
      const { data } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        if (data[at + 3] > 100 && rgb.every((part, index) => Math.abs(data[at + index] - part) < 4)) count++;
      return count;
    }, colour);
  const appears = (canvas, colour) => waitFor(`${colour} on the map`, () => painted(canvas, colour));
  const vanishes = (canvas, colour) => waitFor(`no ${colour} on the map`, async () => !(await painted(canvas, colour)));
  const saved = async (title, format) => {
    const [download] = await Promise.all([page.waitForEvent('download'), chart(title).getByText(format).click()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  };

  it('steps, starts, pauses and runs to the results of an unwatched run', async () => {
    await step('10 s', '0:10.000');
    assert.equal(await view.getByRole('progressbar').getAttribute('aria-valuenow'), '17');
    await press('Start');
    await shows('.wsn-pace', /on time|late/);
    await appears('moving', 'series-0');
    await appears('moving', 'series-1');
    await press('Pause');
    await shows('.wsn-pace', 'paused');
    assert.equal(await view.locator('.wsn-time').innerText(), `0:${(await ask()).progress.time.toFixed(3)}`);
    await choose('Speed', 'Full');
    await press('Start');
    await shows('.wsn-results', 'Finished after');
    await press('Map');

    const { metrics } = await simulate(row(), 60);
    assert.deepEqual((await waitFor('results', () => red.messages('results')[0])).payload.metrics, metrics);
    assert.deepEqual(
      await Promise.all(['sent', 'delivered', 'lost', 'pending', 'alive'].map(total)),
      ['packets.sent', 'packets.delivered', 'packets.dropped', 'packets.pending', 'nodes.alive'].map(
        (name) => metrics[name],
      ),
    );
    await chart('Energy consumed')
      .getByText(`${Number(metrics['energy.consumed'].toPrecision(4))} J`)
      .waitFor();
  });

  it('exports charts, and keeps names as text', async () => {
    const { metrics } = red.messages('results')[0].payload;
    const energy = await saved('Energy consumed', 'CSV');
    assert.equal(energy.name, 'energy-consumed.csv');
    assertNear(Number(parse(energy.bytes).at(-1)![1]), metrics['energy.consumed']);
    const probe = parse((await saved(`=${MARKUP}`, 'CSV')).bytes);
    assert.deepEqual(probe[0], ['time (s)', `'=${MARKUP}`]);
    assert.deepEqual(
      probe.slice(1, 4).map(([time]) => time),
      ['10', '20', '30'],
    );
    const { bytes } = await saved('Throughput', 'PNG');
    assert.deepEqual([bytes.toString('latin1', 1, 4), bytes.readUInt32BE(16)], ['PNG', 1920]);
    await shows('.wsn-key', MARKUP);
    await shows('.wsn-curve-keys', MARKUP);
    assert.equal(await view.locator('img').count(), 0);
  });

  it('tells a journey as --explain does, and holds the list under the pointer', async () => {
    await press('Reset');
    await shows('.wsn-time', '0:00.000');
    await step('10 s', '0:10.000');
    const relayed = view.locator('.wsn-packet', { hasText: '2 hops' }).first();
    const packet = await relayed.locator('.wsn-number').innerText();
    await relayed.click();
    await shows('.wsn-verdict', 'after 2 hops');
    const explained = motewire(['run', scratchFile('row.json', row()), '--explain', packet])
      .stdout.trim()
      .split('\n');
    // The editor puts the motes' names where the command line has their addresses.
    const byAddress = (text) =>
      text
        .replace(/(?<!\()far/g, 'mote 2')
        .replaceAll(MARKUP, 'mote 1')
        .replace(/(?<!to a )sink/, 'mote 0');
    assert.deepEqual(
      (await view.locator('.wsn-heading, .wsn-journey li span').allInnerTexts()).map(byAddress),
      explained.slice(0, -1).map((line) => line.replace(/^\s*[\d.]+ s {2}/, '')),
    );
    assert.equal(byAddress(await view.locator('.wsn-verdict').innerText()), explained.at(-1));
    await appears('moving', 'head');

    const numbers = () => view.locator('.wsn-number').allInnerTexts();
    const before = await numbers();
    await red.send('control', { command: 'step', duration: 5 });
    await shows('.wsn-time', '0:15.000');
    assert.deepEqual(await numbers(), before);
    await press('Close the journey');
    await page.mouse.move(...(await middle()));
    await waitFor('the list to go on', async () => (await numbers()).length === (await total('sent')));
    await vanishes('moving', 'head');
  });

  it('shows a mote, and puts it to sleep, wakes and kills it', async () => {
    await restart();
    await step('10 s', '0:10.000');
    await page.mouse.click(...(await middle()));
    await shows('.wsn-mote h3', `Mote 1 · ${MARKUP}`);
    const { counts, energy } = (await simulate(row(), 10)).network.get(1);
    assert.equal(await fact('Frames sent'), String(counts.frames));
    assertNear(parseFloat(await fact('Charge left')), energy.remaining, 0.001);
    assertNear(parseFloat(await fact(/^receive/)), 1000 * energy.consumedIn('receive'), 0.1);
    assert.equal(await fact('Radio range'), '25 m');
    assert.match(await fact('Route to'), /^via 0/);
    assert.deepEqual(await view.locator('.wsn-neighbours button').allInnerTexts(), ['0', '2']);
    assert.equal(await view.locator('img').count(), 0);

    await press('Sleep');
    await shows('.wsn-mote .wsn-badge', 'asleep');
    await step('1 s', '0:11.000');
    await appears('moving', 'bad');
    await step('1 s', '0:12.000');
    await view.getByLabel('Lost only').check();
    await waitFor(
      'only lost packets',
      async () => (await view.locator('.wsn-packet').count()) === (await total('lost')),
    );
    await view.locator('.wsn-packet').first().click();
    await shows('.wsn-verdict', /Lost at far.*<img src=x> was asleep/);
    await view.getByLabel('Lost only').uncheck();
    await press('Wake');
    await shows('.wsn-mote .wsn-badge', 'awake');
    await press('Kill');
    await shows('.wsn-mote .wsn-badge', 'dead');
    assert.equal(await total('alive'), 2);
    await vanishes('still', 'good');
  });

  it('zooms, pans, fits, switches layers and drags the selected mote', async () => {
    await restart();
    await shows('.wsn-mote .wsn-badge', 'awake');
    const fitted = await pixelsPerMetre();
    await press('Zoom in');
    assertNear(await pixelsPerMetre(), 1.5 * fitted, 0.01);
    await press('Zoom out');
    assertNear(await pixelsPerMetre(), fitted, 0.01);
    const [x, y] = await middle();
    await page.mouse.move(x, y);
    await page.mouse.wheel(0, 400);
    await waitFor('the wheel to zoom out', async () => (await pixelsPerMetre()) < fitted / 2);
    await drag([x, y - 100], 0, 60);
    await page.mouse.move(x, y + 60);
    assert.equal(await view.locator('.wsn-moving').getAttribute('title'), `Mote 1 · ${MARKUP}`);
    await press('Fit');
    assertNear(await pixelsPerMetre(), fitted, 0.01);

    const withoutRanges = await painted('still', 'faint');
    await view.getByLabel('Radio range').check();
    await waitFor('the ranges', async () => (await painted('still', 'faint')) > withoutRanges + 500);
    await view.getByLabel('Radio range').uncheck();
    await waitFor('no ranges', async () => (await painted('still', 'faint')) < withoutRanges + 100);

    await drag([x, y], 0, -5 * fitted);
    const { position } = await waitFor('the move', () => ask({ mote: 1 }).then(({ mote }) => mote.position.y && mote));
    assertNear(position.x, 0, 0.2);
    assertNear(position.y, 5, 0.2);
    await press('Close the mote');
    await view.locator('.wsn-mote').waitFor({ state: 'hidden' });
  });

  it('draws shapes that no view code knows of', async () => {
    const shapes = [
      { layer: MARKUP, tone: 'lit', kind: 'polygons', polygons: [[0, 0, 3, 0, 3, 3]] },
      { layer: MARKUP, tone: 'warning', kind: 'circles', points: [-5, 0, 2] },
    ];
    await page.route('**/wsn/runs/sim/view*', async (route) => {
      const json = await (await route.fetch()).json();
      await route.fulfill({ json: { ...json, map: { ...json.map, shapes, layers: { [MARKUP]: true } } } });
    });
    await appears('still', 'lit');
    await appears('still', 'warning');
    await shows('.wsn-layers label', MARKUP);
    await page.unrouteAll({ behavior: 'wait' });
  });

  it('closes on Escape, follows the tab, and works in the sidebar', async () => {
    await page.keyboard.press('Escape');
    await page.locator('.wsn-view-home #wsn-view').waitFor();
    await page.evaluate(() => RED.workspaces.show('or-tab'));
    await appears('still', 'lit');
    assert.equal(await view.getByLabel('Simulation').inputValue(), 'or-sim');
    await choose('Simulation', 'tab');
    await vanishes('still', 'lit');
    await red.send('control', { command: 'step', duration: 5 });
    await shows('.wsn-time', '0:05.000');
    await press('Legend and layers');
    await shows('.wsn-key', 'sink');
    await press('Charts');
    await chart('Living motes').locator('b', { hasText: '3' }).waitFor();
    await press('Packets');
    await shows('.wsn-packet', `${MARKUP} → sink`);
    await press('Map');
  });

  it('follows a dark theme', async () => {
    const light = await view.locator('.wsn-map').evaluate((map) => getComputedStyle(map).backgroundColor);
    await page.addStyleTag({ content: 'html.night { --red-ui-primary-text-color: #eee; }' });
    await page.evaluate('document.documentElement.classList.add("night")');
    await page.locator('#wsn-view.wsn-dark').waitFor();
    assert.notEqual(await view.locator('.wsn-map').evaluate((map) => getComputedStyle(map).backgroundColor), light);
    await appears('still', 'sink');
  });

  it('asks one thing at a time, and nothing while it is hidden', async () => {
    let [open, most, count] = [0, 0, 0];
    await page.route('**/wsn/runs**/**', async (route) => {
      most = Math.max(most, ++open);
      const response = await route.fetch();
      open--;
      count++;
      await route.fulfill({ response });
    });
    for (const part of ['Charts', 'Packets', 'Map']) await press(part);
    await waitFor('some polls', () => count > 5);
    assert.equal(most, 1);
    await editor.showSidebar('debug');
    // Only time can show that nothing happens: a visible view would poll five times in it.
    await page.waitForTimeout(500);
    const before = count;
    await page.waitForTimeout(700);
    assert.equal(count, before);
    await editor.showSidebar('motewire');
    await waitFor('polls to resume', () => count > before);
    await page.unrouteAll({ behavior: 'wait' });
  });

  it('survives deploys: a fault, no simulation, and a sound flow again', async () => {
    await red.deploy(edited(row(), { [MARKUP]: { count: 'many' } }));
    await shows('.wsn-errors', `${MARKUP}: Count`);
    await red.deploy([]);
    await shows('.wsn-empty', 'This tab is not running');
    await red.deploy(row());
    await appears('still', 'sink');
    await view.locator('.wsn-errors p').waitFor({ state: 'detached' });
  });
});
