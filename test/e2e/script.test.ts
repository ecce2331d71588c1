import assert from 'node:assert/strict';
import { templates } from '../../lib/models/script/templates';
import { Editor, launchBrowser } from '../support/browser';
import { tab } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { row } from '../support/scripts';
import { waitFor } from '../support/system';

declare const monaco: any;

describe('a script in the editor', function () {
  this.timeout(90_000);
  let browser, red, editor: Editor;

  before(async function () {
    browser = await launchBrowser(this);
    red = await startNodeRed();
    await red.deploy([tab(), ...row().map((each, index) => ({ ...each, x: 200, y: 60 + 70 * index }))]);
    editor = await Editor.open(browser, red.url);
  });
  after(() => Promise.all([browser?.close(), red?.stop()]));
  afterEach(() => assert.deepEqual(editor.errors, []));

  const shown = () => editor.page.evaluate(() => monaco.editor.getEditors().at(-1).getValue());
  async function write(code) {
    await editor.form.locator('.wsn-code .view-lines').click();
    await editor.page.keyboard.press('ControlOrMeta+A');
    await editor.page.keyboard.insertText(code);
  }
  async function deploy(code) {
    await editor.openForm('app');
    await write(code);
    await editor.closeForm();
    await editor.deploy();
  }

  it('swaps templates only while the code is untouched, and completes from the API', async () => {
    await editor.openForm('app');
    assert.equal(await shown(), templates.application);
    await editor.field('layer').selectOption('mac');
    assert.equal(await shown(), templates.mac);
    await write('mac.radio');
    await editor.page.keyboard.type('.');
    await waitFor(
      'completion',
      async () => {
        await editor.page.keyboard.press('Control+Space');
        return editor.page.locator('.suggest-widget').getByText('isClear').first().isVisible();
      },
      40_000,
    );
    await editor.field('layer').selectOption('routing');
    assert.equal(await shown(), 'mac.radio.');
    await editor.closeForm('cancel');
  });

  it("deploys edited code, and shows its result, an error's line and an endless loop", async () => {
    const onCanvas = await editor.onCanvas('app');
    await deploy('mote.count("answers", 21); mote.output(6 * 7);');
    await onCanvas.getByText('42 answers').waitFor();
    await waitFor('the msg', () => red.messages('out').some(({ payload }) => payload === 42));
    await deploy('// one\n// two\nmissing();');
    await onCanvas.getByText(/line 3: missing is not defined/).waitFor();
    await editor.openForm('app');
    await editor.form.getByRole('button', { name: 'Go to line 3' }).click();
    assert.equal(await editor.page.evaluate(() => monaco.editor.getEditors().at(-1).getPosition().lineNumber), 3);
    await editor.closeForm('cancel');
    await deploy('\nwhile (true);');
    await onCanvas.getByText(/line 2: this seems to be an endless/).waitFor();
  });
});
