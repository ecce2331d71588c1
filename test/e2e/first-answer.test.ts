import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { Editor, launchBrowser } from '../support/browser';
import { tab } from '../support/flows';
import { getJson } from '../support/installed';
import { startNodeRed } from '../support/node-red';
import { motewire, scratchFile } from '../support/system';

describe('docs/first-network.md, followed from an empty tab', function () {
  this.timeout(120_000);
  let browser, red, editor: Editor, view;

  before(async function () {
    [browser, red] = await Promise.all([launchBrowser(this), startNodeRed()]);
    await red.deploy([tab()]);
    editor = await Editor.open(browser, red.url, { width: 1440, height: 900 });
    view = editor.page.locator('#wsn-view');
  });
  after(() => Promise.all([browser?.close(), red?.stop()]));
  afterEach(() => assert.deepEqual(editor.errors, []));

  const press = (name) => view.locator('.wsn-top, .wsn-notices').getByRole('button', { name }).click();
  async function set(node, name, value) {
    await editor.openForm(node);
    if (name === 'count') await editor.field(name).fill(value);
    else await editor.field(name).selectOption(value);
    await editor.closeForm();
  }
  async function runToTheEnd() {
    await press('Deploy');
    await view.locator('.wsn-end', { hasText: 'of 1:00:00' }).waitFor();
    await view.locator('.wsn-pace', { hasText: /running|late/ }).waitFor();
    await press('Run to the end');
    await view.getByText(/Finished after/).waitFor({ timeout: 60_000 });
  }
  let mac;

  it("gives a downloaded result, which is the command line's", async () => {
    // Node-RED's own warnings at its start.
    red.forget();
    const sensors = await editor.drag('wsn-node', 320, 100);
    await set(sensors, 'count', '30');
    await editor.wire(await editor.drag('wsn-generator', 110, 60), 0, sensors);
    await editor.wire(await editor.drag('wsn-battery', 110, 160), 0, sensors);
    const sink = await editor.drag('wsn-node', 320, 220);
    await set(sink, 'role', 'sink');
    const routing = await editor.drag('wsn-routing', 560, 100);
    mac = await editor.drag('wsn-mac', 560, 220);
    await editor.wire(sensors, 0, routing);
    await editor.wire(sink, 0, routing);
    await editor.wire(routing, 0, mac);
    await editor.wire(mac, 0, await editor.drag('wsn-channel', 760, 320));
    await editor.deploy();

    await view.locator('.wsn-pace', { hasText: /running|late/ }).waitFor();
    // The run is endless, so the button leads to the duration.
    await press('Run to the end');
    await editor.page.keyboard.type('1 h');
    await editor.page.keyboard.press('Enter');
    await runToTheEnd();
    assert.match(
      await view.locator('.wsn-answer').innerText(),
      /delivered.*run out after about [\d.]+\sdays.*listening/s,
    );

    assert.match(await view.locator('.wsn-savings').innerText(), /To last a year.*never sleeps.*T-MAC/);

    const [file] = await Promise.all([editor.page.waitForEvent('download'), view.getByLabel('Metrics as CSV').click()]);
    const downloaded = parse(readFileSync(await file.path()), { from: 2 }).map(([name, value]) => [
      name,
      value ? Number(value) : null,
    ]);
    const { stdout } = motewire(['run', scratchFile('flow.json', await getJson(`${red.url}/flows`)), '--json']);
    const [{ seed, simulatedTime, metrics }] = JSON.parse(stdout).runs;
    assert.deepEqual(Object.fromEntries(downloaded), { seed, simulatedTime, ...metrics });
    // A busy machine may make the run late while it is in real time.
    assert.deepEqual(
      red.log().filter(({ text }) => !text.includes('behind the wall clock')),
      [],
    );
  });

  it('compares that run with one under another MAC', async () => {
    await set(mac, 'protocol', 'tmac');
    await runToTheEnd();
    await view.getByLabel('Compare with').selectOption({ index: 1 });
    await view.locator('tr', { hasText: /Protocol.*CSMA.*T-MAC/ }).waitFor();
  });
});
