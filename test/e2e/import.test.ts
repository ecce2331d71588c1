import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Editor, launchBrowser } from '../support/browser';
import { iniFolder, PAIR } from '../support/castalia';
import { startNodeRed } from '../support/node-red';
import { ROOT, scratchFile } from '../support/system';

describe('importing in the editor', function () {
  this.timeout(90_000);
  let red;
  before(async () => void (red = await startNodeRed()));
  after(() => red?.stop());

  async function post(text: string) {
    const body = JSON.stringify({ files: [{ name: 'x.tcl', text: `set ns [new Simulator]\n${text}` }] });
    const response = await fetch(`${red.url}/wsn/import`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    return `${response.status} ${((await response.json()) as any).error}`;
  }

  it('reads no file of the server, and refuses what is too large', async () => {
    assert.match(
      await post(`source ${scratchFile('there.tcl', '')}`),
      /^409 x\.tcl, line 2: .*not among the files given/,
    );
    assert.match(await post('#'.repeat(4_000_001)), /^413 /);
  });

  it('ends an import that runs on', async () => {
    const { Importer } = require(join(ROOT, 'dist/nodes/host/importer.js'));
    const files = new Map([['x.tcl', 'new Simulator; while 1 {}']]);
    await assert.rejects(new Importer({ seconds: 0.2, megabytes: 128 }).import(files), /took more than 0.2 s/);
  });

  describe('by the dialog', () => {
    let browser, editor: Editor, dialog;
    before(async function () {
      browser = await launchBrowser(this);
    });
    after(() => browser?.close());
    beforeEach(async () => {
      editor = await Editor.open(browser, red.url);
      await (await editor.showLiveView()).getByLabel('Import an ns-2 script').click();
      dialog = editor.page.locator('dialog.wsn-import');
    });
    afterEach(() => editor?.close());

    it('shows the fault in a pasted script, and opens a picked one as a flow', async () => {
      const accept = dialog.getByRole('button', { name: 'Import', exact: true });
      await dialog.locator('textarea').fill('new Simulator\nnew <b>Thing</b>');
      await accept.click();
      await dialog.getByText('line 2: unknown class "<b>Thing</b>"').waitFor();
      await dialog.locator('textarea').fill('');
      await dialog
        .locator('input[type=file]')
        .setInputFiles(join(ROOT, 'test/formats/ns2/fixtures/labs/ftp-and-cbr.tcl'));
      await accept.click();
      await dialog.waitFor({ state: 'detached' });
      await (await editor.onCanvas('n0-n2')).waitFor();
      assert.equal((await editor.saved('n0-n2')).bandwidth, '2 Mb/s');
      for (const name of ['n0', 'n0-n2', 'ftp', 'timeline']) assert.equal((await editor.marks(name)).valid, true, name);
    });

    it('opens a wireless script, picked with the file that it sources', async () => {
      const script = readFileSync(join(ROOT, 'test/formats/ns2/fixtures/radio-chain.tcl'), 'utf8');
      await dialog.locator('input[type=file]').setInputFiles([
        scratchFile(
          'chain.tcl',
          script.replace('$ns run', () => 'source moves.tcl\n$ns run'),
        ),
        scratchFile('moves.tcl', '$ns at 3 "$n(1) setdest 260 110 2"'),
      ]);
      await dialog.getByRole('button', { name: 'Import', exact: true }).click();
      await dialog.waitFor({ state: 'detached' });
      await (await editor.onCanvas('movement')).waitFor();
      assert.equal((await editor.saved('movement')).journeys, '3 1 260 110 2\n50 2 650 100 50');
      for (const name of ['n', 'AODV', '802.11', 'ftp', 'movement'])
        assert.equal((await editor.marks(name)).valid, true, name);
    });

    it('names the files that an ini file lacks, and opens the chosen section', async () => {
      const folder = iniFolder(`${PAIR}[Config fast]\nSN.node[*].Application.packet_rate = 7`);
      async function submit(...names) {
        await dialog.locator('input[type=file]').setInputFiles(names.map((name) => join(folder, name)));
        await dialog.getByRole('button', { name: 'Import', exact: true }).click();
      }
      await dialog.locator('input[type=text]').fill('fast');
      await submit('omnetpp.ini', 'parts/common.ini');
      await dialog.getByText('choose these too: radio.txt').waitFor();
      await submit('omnetpp.ini', 'parts/common.ini', 'parts/radio.txt');
      await dialog.waitFor({ state: 'detached' });
      await (await editor.onCanvas('app')).waitFor();
      assert.equal((await editor.saved('app')).rate, '7');
      for (const name of ['app', 'nodes 0-1', 'mac', 'channel'])
        assert.equal((await editor.marks(name)).valid, true, name);
    });
  });
});
