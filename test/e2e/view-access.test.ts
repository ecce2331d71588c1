import assert from 'node:assert/strict';
import { Editor, launchBrowser } from '../support/browser';
import { startNodeRed } from '../support/node-red';
import { waitFor } from '../support/system';
import { row } from './view-flow';

const PERMISSIONS = { writer: '*', reader: 'read', stranger: 'flows.read' };
const READS = ['wsn/runs', 'wsn/runs/sim/view', 'wsn/runs/sim/packets/0'];
const WRITES = { 'wsn/runs/sim/command': { command: 'pause' }, 'wsn/nodes/near/command': { command: 'wake' } };

describe('the live view behind a login and another httpAdminRoot', function () {
  this.timeout(90_000);
  let red, root;

  const call = (user, path, body?) =>
    fetch(`${root}${path}`, {
      headers: { 'content-type': 'application/json', ...(user && { authorization: `Bearer ${user}-token` }) },
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
    });
  const statuses = (user) =>
    Promise.all(
      [
        ...READS.map((path) => call(user, path)),
        ...Object.entries(WRITES).map(([path, body]) => call(user, path, body)),
      ].map(async (response) => (await response).status),
    );

  before(async () => {
    const users = Object.entries(PERMISSIONS).map(([username, permissions]) => ({ username, permissions }));
    const tokens = users.map(({ username, permissions }) => ({
      token: `${username}-token`,
      user: username,
      scope: permissions,
    }));
    red = await startNodeRed({
      settings: { httpAdminRoot: '/admin/', adminAuth: { type: 'credentials', users, tokens } },
    });
    root = `${red.url}/admin/`;
    await red.deploy(row());
    const progress = async () => (await (await call('writer', READS[1])).json()).progress;
    await waitFor('the run', async () => (await progress()).state === 'paused');
    await red.send('control', { command: 'step', duration: 5 });
    await waitFor('the step', async () => (await progress()).time === 5);
  });
  after(() => red?.stop());

  it('asks for the read or the write permission on every route', async () => {
    assert.deepEqual(await statuses('writer'), [200, 200, 200, 200, 200]);
    assert.deepEqual(await statuses('reader'), [200, 200, 200, 401, 401]);
    assert.deepEqual(await statuses('stranger'), [401, 401, 401, 401, 401]);
    assert.deepEqual(await statuses(undefined), [401, 401, 401, 401, 401]);
    assert.equal((await fetch(`${red.url}/wsn/runs`)).status, 404);
  });

  it('lets a writer steer, and a reader only watch', async function () {
    const browser = await launchBrowser(this);
    try {
      for (const user of ['writer', 'reader']) {
        const editor = await Editor.open(browser, `${root}?access_token=${user}-token`);
        const view = await editor.showLiveView();
        const step = view.getByRole('button', { name: 'Step' });
        if (user === 'writer') await step.click();
        await view.getByText('0:06.000').waitFor();
        await view.locator('.wsn-moving').click();
        await view.getByText('Mote 1').waitFor();
        for (const control of [step, view.getByRole('button', { name: 'Kill' })])
          assert.equal(await control.isEnabled(), user === 'writer');
        assert.deepEqual(
          editor.errors.filter((error) => error.includes('wsn')),
          [],
        );
        await editor.close();
      }
    } finally {
      await browser.close();
    }
  });
});
