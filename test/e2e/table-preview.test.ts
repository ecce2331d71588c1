import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Editor, launchBrowser } from '../support/browser';
import { config, edited, node, tab } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { ROOT, scratchFile } from '../support/system';

const ROOMS = 'time,node,temperature\n0,kitchen,21\n0,<img src=x>,9\n60,kitchen,22\n60,<img src=x>,10\n';
const FLOW = [
  tab(),
  config('wsn-sim', 'sim', { duration: '1 s' }),
  node('wsn-generator', 'source', { sim: 'sim', y: 60 }, ['motes']),
  node('wsn-battery', 'battery', { y: 120 }, ['motes']),
  node('wsn-node', 'motes', { count: '2', address: '5', x: 300 }, [], [], []),
];

describe('the preview of a table', function () {
  this.timeout(90_000);

  describe('by its route', () => {
    let red;
    before(async () => {
      const users = [
        { username: 'writer', permissions: '*' },
        { username: 'reader', permissions: 'read' },
      ];
      const tokens = users.map(({ username, permissions }) => ({
        token: username,
        user: username,
        scope: permissions,
      }));
      red = await startNodeRed({ settings: { adminAuth: { type: 'credentials', users, tokens } } });
      writeFileSync(join(red.userDir, 'rooms.csv'), ROOMS);
    });
    after(() => red?.stop());

    async function post(body: object, user = 'writer') {
      const headers = { 'content-type': 'application/json', authorization: `Bearer ${user}` };
      const response = await fetch(`${red.url}/wsn/table`, { method: 'POST', headers, body: JSON.stringify(body) });
      return { status: response.status, ...(response.status !== 401 && (await response.json())) };
    }
    const asking = (changes = {}) => ({
      id: 'source',
      flow: edited(FLOW, { source: { file: 'rooms.csv' }, ...changes }),
    });

    it('needs the write permission', async () => assert.deepEqual(await post(asking(), 'reader'), { status: 401 }));

    it('gives each name the address that it will have', async () => {
      const { table, hasAddresses } = await post(asking());
      assert.deepEqual([hasAddresses, table.motes.map(({ address }) => address)], [true, [5, 6]]);
    });

    it('still shows the table if another node has a fault', async () => {
      const { table, hasAddresses } = await post(asking({ motes: { positions: 'absent.csv' } }));
      assert.deepEqual([hasAddresses, table.rowsRead], [false, 4]);
    });

    it('refuses what is no node with a table', async () => {
      assert.equal((await post({ id: 'source', flow: [7] })).status, 400);
      assert.match((await post({ id: 'other', flow: FLOW })).error, /no such node/);
      assert.match((await post({ id: 'mac', flow: [node('wsn-mac', 'mac')] })).error, /reads no table/);
    });
  });

  describe('in its thread', () => {
    const importer = (limits) => new (require(join(ROOT, 'dist/nodes/host/importer.js')).Importer)(limits);
    const request = (positions) => ({ id: 'a', flow: [node('wsn-node', 'a', { positions })], folders: [ROOT] });

    it('refuses a file that would not fit in its memory, where trying would end the whole process', async () => {
      const files = {
        'line.geojson': `{"type":"LineString","coordinates":[${'[8.1,4.1],'.repeat(2e6)}[0,0]]}`,
        'long.csv': `x (€),y\n${'1,2\n'.repeat(15e6)}`,
      };
      for (const [name, text] of Object.entries(files)) {
        const preview = importer({ seconds: 80, megabytes: 96 }).preview(request(scratchFile(name, text)));
        await assert.rejects(preview, /reading it needs about \d+ MB of memory/);
      }
    });

    it('ends when it takes too long', () =>
      assert.rejects(
        importer({ seconds: 0.001, megabytes: 96 }).preview(request('a.csv')),
        /preview took more than 0.001 s; `motewire check`/,
      ));

    it('gives way to a later one', async () => {
      const thread = importer({ seconds: 80, megabytes: 256 });
      const [earlier, later] = ['x,y\n1,2', 'x,y\n1,2\n3,4'].map((text) =>
        thread.preview(request(scratchFile('a.csv', text))),
      );
      await assert.rejects(earlier, /a later preview/);
      assert.equal((await later).table.rowsRead, 2);
    });
  });

  describe('in the form', () => {
    let red, browser, editor: Editor;
    before(async function () {
      browser = await launchBrowser(this);
      red = await startNodeRed();
      await red.deploy(FLOW);
      editor = await Editor.open(browser, red.url);
    });
    afterEach(() => editor?.closeForm('cancel'));
    after(async () => {
      await browser?.close();
      await red?.stop();
    });
    const panel = () => editor.form.locator('.wsn-table');
    const shows = (text: string | RegExp) => panel().getByText(text).first().waitFor({ timeout: 60_000 });

    it('shows columns, addresses and first rows of a file that is not deployed, as text', async () => {
      await editor.openForm('source');
      assert.equal(await panel().isVisible(), false);
      await editor.field('file').fill(scratchFile('rooms.csv', ROOMS));
      await shows('"kitchen" has address 5 (2 readings); "<img src=x>" has address 6 (2 readings)');
      await shows('1 "time" is time (s); 2 "node" is node; 3 "temperature" is value');
      assert.deepEqual(await panel().locator('tr').nth(2).locator('td').allTextContents(), ['0', '<img src=x>', '9']);
      assert.equal(await panel().locator('img').count(), 0);
      await editor.field('columns').fill('value=<b>');
      await shows('value=<b> is not among the headings');
    });

    it('shows a doubt until the setting that it names is given', async () => {
      await editor.openForm('motes');
      await editor.field('positions').fill(scratchFile('plan.csv', 'id,x (px),y (px)\n1,0,0\n2,30,0\n'));
      await shows('"px" is not a known unit of length');
      await editor.form.getByText('Reading the file', { exact: true }).click();
      await editor.field('lengthUnit').fill('5 cm');
      await shows('2 "x (px)" is x (0.05 m)');
      assert.equal(await panel().locator('.wsn-doubt').count(), 0);
    });

    it("shows a battery's harvest file, and reads it again when asked", async () => {
      const file = scratchFile('sun.csv', 'time,power\n0,1\n');
      await editor.openForm('battery');
      await editor.field('harvest').selectOption('file');
      await editor.field('file').fill(file);
      await shows('1 read, 0 skipped');
      writeFileSync(file, 'time,power\n0,1\n60,2\n');
      await panel().getByRole('button', { name: 'Read again' }).click();
      await shows('2 read, 0 skipped');
    });
  });
});
