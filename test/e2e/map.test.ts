import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Editor, launchBrowser } from '../support/browser';
import { assertNear, config, node, tab } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { waitFor } from '../support/system';

declare const RED: any;

/** Five motes in a row, 10 m apart. The one in the middle of the map is the second of `middle`, in a subflow. */
const row = () => [
  tab(),
  config('wsn-sim', 'sim', { duration: 60, autostart: false }),
  node('wsn-node', 'west', { placement: 'point', east: -20, address: 1 }, []),
  node('wsn-node', 'east', { placement: 'point', east: 20, address: 2, role: 'sink' }, []),
  { id: 'part', type: 'subflow', name: 'part', in: [], out: [] },
  node(
    'wsn-node',
    'inner',
    { name: 'middle', z: 'part', placement: 'line', count: 3, spacing: 10, east: -10, address: 5 },
    [],
  ),
  node('subflow:part', 'one', {}),
  node('wsn-control', 'control', { sim: 'sim' }),
];

describe('the map in the editor', function () {
  this.timeout(90_000);
  let browser, red, editor: Editor, page, view;

  before(async function () {
    [browser, red] = await Promise.all([launchBrowser(this), startNodeRed()]);
    await red.deploy(row());
    editor = await Editor.open(browser, red.url, { width: 1400, height: 800 });
    ({ page } = editor);
    page.setDefaultTimeout(15_000);
    view = await editor.showLiveView({ large: true });
  });
  after(() => Promise.all([browser?.close(), red?.stop()]));

  const press = (name) => view.getByRole('button', { name, exact: true }).click();
  const ask = async (mote): Promise<any> =>
    (await fetch(`${red.url}/wsn/runs/sim/view?query=${encodeURIComponent(JSON.stringify({ mote }))}`)).json();

  it('holds still on a click, and saves a dragged mote as one change that outlasts a deploy', async () => {
    await view.locator('.wsn-key', { hasText: 'middle' }).waitFor();
    const canvas = view.locator('.wsn-moving');
    const box = await canvas.boundingBox();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    await page.mouse.click(x, y);
    await view.getByRole('heading', { name: 'Mote 6 · middle' }).waitFor();
    assert.deepEqual(await canvas.boundingBox(), box);
    await page.mouse.down();
    await page.mouse.move(x, y + 60, { steps: 3 });
    await page.mouse.up();
    await press('Save layout');
    await view.getByText('1 place saved in the flow').waitFor();
    const { mote, epoch } = await ask(6);
    assert.ok(mote.position.y < -1);
    assert.equal((await editor.saved('middle')).movedMotes, `2 ${mote.position.x} ${mote.position.y}`);

    await page.evaluate(() => RED.actions.invoke('core:undo'));
    assert.deepEqual(
      [(await editor.saved('middle')).movedMotes || '', await page.evaluate(() => RED.nodes.dirty())],
      ['', false],
    );
    await press('Save layout');
    await page.keyboard.press('Escape');
    await editor.deploy();
    const after = await waitFor('the new run', () => ask(6).then((now) => now.epoch !== epoch && now.mote));
    assertNear(after.position.y, mote.position.y);
    await view.locator('.wsn-layout-bar').waitFor({ state: 'hidden' });
  });

  it('saves a chart as an SVG file that says what it shows', async () => {
    await press('Step');
    await press('Charts');
    const card = view.locator('.wsn-chart', { hasText: 'Living motes' });
    const [download] = await Promise.all([page.waitForEvent('download'), card.getByText('SVG').click()]);
    assert.equal(download.suggestedFilename(), 'living-motes.svg');
    assert.match(readFileSync(await download.path(), 'utf8'), /^<svg xmlns.*>5 of 5 motes<.*>Simulated time</);
  });
});
