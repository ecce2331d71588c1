import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { categories } from '../../nodes/palette/appearance';
import { Editor, launchBrowser } from '../support/browser';
import { dropFile } from '../support/drop';
import { atVersion2, config, node, tab } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { waitFor } from '../support/system';

const FLOW = atVersion2([
  tab(),
  config('wsn-sim', 'sim', { autostart: false }),
  config('wsn-radio', 'radio'),
  node('wsn-mobility', 'moves', { model: 'line', x: 120, y: 60 }, ['motes']),
  node('wsn-node', 'motes', { sim: 'sim', count: '4', startDelay: '5 s', x: 320 }, ['mac'], [], []),
  node('wsn-mac', 'mac', { radio: 'radio', x: 520 }, ['channel']),
  node('wsn-channel', 'channel', { x: 720 }),
]);

describe('forms in the editor', function () {
  this.timeout(90_000);

  describe('as a user fills them in', () => {
    let red, browser, editor: Editor;
    before(async function () {
      browser = await launchBrowser(this);
      red = await startNodeRed({ settings: { httpAdminRoot: '/admin' } });
      await red.deploy(FLOW);
      editor = await Editor.open(browser, `${red.url}/admin/`);
    });
    // The server refuses a preview when a later one takes its place, or when its file has been deleted.
    afterEach(() =>
      assert.deepEqual(
        editor.errors.filter((error) => !/ 409 .*wsn\/(table|file|derived)/.test(error)),
        [],
      ),
    );
    after(() => Promise.all([browser?.close(), red?.stop()]));
    const row = (name) => editor.form.locator(`[data-field="${name}"]`);
    const follows = (text) => editor.form.getByLabel('What follows').getByText(text).waitFor();
    const shows = (text) => editor.form.getByText(text).first().waitFor();

    it("has the palette's groups together and in order, with no label broken within a word", async () => {
      const { page } = editor;
      const groups = await page.locator('.red-ui-palette-header:visible').allInnerTexts();
      assert.deepEqual(groups.slice(-categories.length), categories);
      for (const entry of await page.locator('.red-ui-palette-node[data-palette-type^="wsn-"]').all()) {
        const words = (await entry.innerText()).trim().split(/\s+/);
        assert.deepEqual(words, (await entry.getAttribute('data-palette-label'))!.split(' '));
      }
    });

    it('shows units, what is set, and what follows from a value as it is typed', async () => {
      await editor.openForm('motes');
      const visible = (...names) => Promise.all(names.map((name) => row(name).isVisible()));
      assert.deepEqual(await visible('spacing', 'startDelay', 'sleepPower'), [true, true, false]);
      assert.equal(await row('spacing').locator('.wsn-hint').isVisible(), false);
      await editor.form.getByLabel('Explain all settings').press('Enter');
      await shows('Distance between neighbours.');
      await editor.field('placement').selectOption('grid');
      await editor.field('spacing').fill('30');
      assert.equal(await row('spacing').locator('.wsn-unit').innerText(), 'm');
      await follows('30 × 30 m');
      await editor.closeForm('cancel');
    });

    it('shows a MAC the range of the radio that was changed on top of its form', async () => {
      await editor.openForm('mac');
      await follows(/^46\.4 m$/);
      await row('radio').locator('.fa-pencil').click();
      await editor.page.locator('#node-config-input-outputPower').fill('-16 dBm');
      // 10^((95 - 16 - 55) / 24) m
      await follows(/^10 m$/);
      await editor.closeForm();
      await follows(/^10 m$/);
      await editor.closeForm('cancel');
    });

    it('uploads a file, picks it again after another of its name, and runs with it', async () => {
      await editor.openForm('motes');
      const choosing = editor.page.waitForEvent('filechooser');
      await editor.form.getByLabel('Upload a file').click();
      await (
        await choosing
      ).setFiles({ name: 'plan.csv', mimeType: 'text/csv', buffer: Buffer.from('x,y\n0,0\n9,0\n0,8\n') });
      await shows('3 read, 0 skipped');
      await follows('9 × 8 m');
      await dropFile(row('positions'), 'plan.csv', 'x,y\n0,0\n1,1\n');
      await shows('Stored as plan-2.csv');
      await editor.form.getByLabel('Pick an uploaded file').click();
      await editor.form.getByRole('button', { name: 'plan.csv', exact: true }).click();
      await editor.form.getByLabel('Pick an uploaded file').click();
      await editor.form.getByLabel('Delete plan-2.csv').click();
      await editor.form.getByText('Delete for good').click();
      await editor.form.getByRole('button', { name: 'plan-2.csv' }).waitFor({ state: 'detached' });
      await editor.closeForm();
      assert.equal((await editor.saved('motes')).positions, 'motewire/files/plan.csv');

      await editor.openForm('moves');
      await editor.field('model').selectOption('file');
      await dropFile(row('file'), 'moves.tcl', '$ns_ at 2 "$node_(1) setdest 40 9 1"\n');
      await shows('1, numbered 1');
      await editor.closeForm();
      await editor.deploy();
      await waitFor('the three motes', () => red.statuses('motes').some(({ text }) => text.startsWith('3 motes')));
      assert.deepEqual(readdirSync(join(red.userDir, 'motewire/files')), ['moves.tcl', 'plan.csv']);
    });
  });

  describe('by their routes', () => {
    let red;
    before(async () => {
      const users = Object.entries({ writer: '*', reader: 'read' }).map(([username, permissions]) => ({
        username,
        permissions,
      }));
      const tokens = users.map(({ username, permissions }) => ({
        token: username,
        user: username,
        scope: permissions,
      }));
      red = await startNodeRed({ settings: { adminAuth: { type: 'credentials', users, tokens } } });
    });
    after(() => red?.stop());
    const post = (path: string, body: any, user = 'writer', type = 'application/octet-stream') =>
      fetch(`${red.url}/wsn/${path}`, {
        method: 'POST',
        body,
        headers: { authorization: `Bearer ${user}`, 'content-type': type },
      });

    it('need the write permission', async () => {
      for (const path of ['files?name=a', 'files/delete', 'files/preview', 'files/place', 'derived', 'import/preview'])
        assert.equal((await post(path, '{}', 'reader')).status, 401, path);
    });

    it('take a file of many times what Node-RED takes as JSON, and refuse one over the limit in words', async () => {
      assert.equal((await post('files?name=long.pcap', Buffer.alloc(30e6))).status, 200);
      assert.equal(statSync(join(red.userDir, 'motewire/files/long.pcap')).size, 30e6);
      const refused = await post('files?name=huge.pcap', Buffer.alloc(104e6));
      assert.equal(refused.status, 413);
      assert.match(await refused.text(), /huge\.pcap is larger than the 100 MB/);
      assert.deepEqual(readdirSync(join(red.userDir, 'motewire/files')), ['long.pcap']);
    });

    it('refuse a body of the wrong form', async () => {
      for (const path of ['files?name=a', 'files/preview', 'derived', 'import/preview'])
        assert.equal((await post(path, '{}', 'writer', 'application/json')).status, 400, path);
    });
  });
});
