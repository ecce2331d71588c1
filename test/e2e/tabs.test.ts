import assert from 'node:assert/strict';
import { Editor, launchBrowser } from '../support/browser';
import { edited } from '../support/flows';
import { getJson } from '../support/installed';
import { startNodeRed } from '../support/node-red';
import { scratchFolder, waitFor } from '../support/system';
import { row } from './view-flow';

declare const RED: any;

describe('a tab and its simulation in the editor', function () {
  this.timeout(90_000);
  let browser, red, editor: Editor, page, view;

  before(async function () {
    const settings = { runtimeState: { enabled: true, ui: true } };
    [browser, red] = await Promise.all([launchBrowser(this), startNodeRed({ settings })]);
    // As release 0.1.0 saved it: of version 1, with a global wsn-sim.
    await red.deploy(row());
    editor = await Editor.open(browser, red.url, { width: 1400, height: 800 });
    page = editor.page;
    view = page.locator('#wsn-view');
  });
  after(() => Promise.all([browser?.close(), red?.stop()]));

  const act = (action) => page.evaluate((name) => RED.actions.invoke(`core:${name}`), action);
  const shows = (selector, hasText) => view.locator(selector, { hasText }).first().waitFor();
  const sims = async () =>
    (await page.evaluate(() => RED.nodes.createCompleteNodeSet())).filter(({ type }) => type === 'wsn-sim');
  const runs = (): Promise<any[]> => getJson(`${red.url}/wsn/runs`);
  const progressOf = async ({ id }) => (await getJson(`${red.url}/wsn/runs/${id}/view`)).progress;

  it('opens the view by itself, with the seed, the duration and the speed', async () => {
    await shows('.wsn-pace', 'paused');
    const values = ['Seed', 'Duration', 'Speed'].map((name) => view.getByLabel(name, { exact: true }).inputValue());
    assert.deepEqual(await Promise.all(values), ['1', '60', '1']);
  });

  it('gives a network that is pasted on another tab a simulation of its own, which undo takes away', async () => {
    for (const action of ['select-all-nodes', 'copy-selection-to-internal-clipboard', 'add-flow']) await act(action);
    await act('paste-from-internal-clipboard');
    await page.mouse.click(600, 500);
    const [original, copy] = await sims();
    assert.deepEqual(copy, { ...original, id: copy.id, z: await page.evaluate(() => RED.workspaces.active()) });
    await shows('.wsn-empty', 'This tab is not running');
    await act('undo');
    assert.equal((await sims()).length, 1);
    await act('redo');
    await view.getByRole('button', { name: 'Deploy' }).click();
    await shows('.wsn-pace', 'paused');
    assert.deepEqual(
      (await runs()).map(({ sim, tabs }) => [sim, tabs.length]),
      [
        ['sim', 1],
        [copy.id, 1],
      ],
    );
  });

  it('changes the seed and the duration of that tab alone, in the view and in the control node', async () => {
    await view.getByLabel('Seed', { exact: true }).fill('7');
    await view.getByLabel('Duration', { exact: true }).fill('soon');
    await page.keyboard.press('Enter');
    assert.equal((await sims())[1].duration, 60);
    await view.getByLabel('Duration', { exact: true }).fill('2 min');
    await page.keyboard.press('Enter');
    const control = await page.evaluate(
      () => RED.nodes.filterNodes({ z: RED.workspaces.active(), type: 'wsn-control' })[0].id,
    );
    await editor.openForm(control);
    assert.equal(await editor.form.getByLabel('Duration').inputValue(), '2 min');
    await editor.form.getByLabel('Speed factor').fill('5');
    await editor.closeForm();
    await view.getByRole('button', { name: 'Deploy' }).click();
    await shows('.wsn-end', 'of 2:00');
    await shows('.wsn-pace', 'paused');
    // The other tab's run is built anew too, and has no seed until then.
    const built = await waitFor('both runs', async () => {
      const all = await Promise.all((await runs()).map(progressOf));
      return all.every(({ state }) => state === 'paused') && all;
    });
    const settings = built.map(({ seed, duration, factor }) => [seed, duration, factor]);
    assert.deepEqual(settings, [
      [1, 60, 1],
      [7, 120, 5],
    ]);
    await view.getByRole('button', { name: 'Run to the end' }).click();
    await shows('.wsn-pace', 'finished');
    assert.deepEqual(editor.errors, []);
  });

  it('says when a run is a replay, when the flows are stopped, and when the server is down', async () => {
    const file = `${scratchFolder()}/run.jsonl`;
    await page.evaluate(() => RED.workspaces.show('tab'));
    await red.deploy(edited(row(), { sim: { record: file, clock: 'full-speed', autostart: true } }));
    await waitFor('the recording', () => red.messages('results').some(({ payload }) => payload.simulatedTime === 60));
    await red.deploy(edited(row(), { sim: { replay: file, autostart: true } }));
    await shows('.wsn-notes', /Replay.*run\.jsonl/);
    await shows('.wsn-pace', /replaying|late/);

    const body = JSON.stringify({ state: 'stop' });
    await fetch(`${red.url}/flows/state`, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    await shows('.wsn-pace', 'flows stopped');
    assert.equal((await progressOf({ id: 'sim' })).state, 'paused');
    await red.stop();
    await shows('.wsn-pace', 'no connection');
    assert.ok(await view.getByRole('button', { name: 'Start' }).isDisabled());
  });
});
