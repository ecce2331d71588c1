import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Editor, launchBrowser } from '../support/browser';
import { iniFolder, PAIR } from '../support/castalia';
import { dropFile } from '../support/drop';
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
    return `${response.status} ${(await response.json()).error}`;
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
    await assert.rejects(new Importer({ seconds: 0.2, megabytes: 128 }).import({ files }), /took more than 0.2 s/);
  });

  describe('by the dialog', () => {
    let browser, editor: Editor, dialog;
    before(async function () {
      browser = await launchBrowser(this);
    });
    after(() => browser?.close());
    beforeEach(async () => {
      editor = await Editor.open(browser, red.url);
      await editor.page.click('#red-ui-header-button-sidemenu');
      await editor.page.getByText('Import ns-2 or Castalia').click();
      dialog = editor.page.locator('dialog.wsn-import');
    });
    afterEach(() => editor?.close());

    it('shows the fault in a pasted script, and opens a picked one as a flow', async () => {
      const accept = dialog.getByRole('button', { name: 'Import', exact: true });
      assert.equal(await accept.isDisabled(), true);
      await dialog.getByText('Or paste the text').click();
      await dialog.locator('textarea').fill('new Simulator\nnew <b>Thing</b>');
      await dialog.getByText('line 2: unknown class "<b>Thing</b>"').waitFor();
      await dialog.getByLabel('Remove pasted').click();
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

    it('takes the files of an ini file one after another, names those that it lacks, and lists its sections', async () => {
      const folder = iniFolder(`${PAIR}[Config slow]\n[Config fast]\nSN.node[*].Application.packet_rate = 7`);
      const add = (...paths) => dialog.locator('input[type=file]').setInputFiles(paths);
      await add(join(folder, 'omnetpp.ini'), scratchFile('other.tcl', 'set ns [new Simulator]'));
      await dialog.getByLabel('omnetpp.ini is the main file').check();
      await dialog.getByText('choose these too: common.ini').waitFor();
      await add(join(folder, 'parts/common.ini'));
      await dialog.getByText('choose these too: radio.txt').waitFor();
      await dropFile(dialog, 'radio.txt', readFileSync(join(folder, 'parts/radio.txt'), 'utf8'));
      await dialog.getByText(/It becomes a new tab with: 2 motes/).waitFor();
      await dialog.getByRole('checkbox', { name: 'fast' }).check();
      await dialog.getByRole('button', { name: 'Import', exact: true }).click();
      await dialog.waitFor({ state: 'detached' });
      await (await editor.onCanvas('app')).waitFor();
      assert.equal((await editor.saved('app')).rate, '7');
      for (const name of ['app', 'nodes 0-1', 'mac', 'channel'])
        assert.equal((await editor.marks(name)).valid, true, name);
    });
  });
});
