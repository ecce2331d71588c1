import assert from 'node:assert/strict';
import { GRID } from '../../lib/formats/flow/layout/node-size';
import { catalogue } from '../../lib/models/catalogue';
import { Editor, launchBrowser } from '../support/browser';
import { boxOf } from '../support/canvas';
import { config, node, tab, timeline } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { exampleNames, readExample, waitFor } from '../support/system';

declare const RED: any;

describe('the editor', function () {
  this.timeout(90_000);
  let browser, red, editor: Editor;

  before(async function () {
    browser = await launchBrowser(this);
    red = await startNodeRed();
  });
  after(() => Promise.all([browser?.close(), red?.stop()]));

  async function open(flow) {
    await editor?.close();
    await red.deploy(flow);
    red.forget();
    editor = await Editor.open(browser, red.url);
  }
  const row = (name) => editor.form.locator(`[data-field="${name}"]`);
  const unfold = (title) => editor.form.locator('summary', { hasText: title }).click();
  const isMarked = (name) => editor.field(name).evaluate((input) => input.classList.contains('input-error'));

  it('imports the first example, edits a form, deploys and shows readings', async () => {
    await open([]);
    await editor.importExample('first-network');
    await editor.openForm('temperature');
    await editor.field('mean').fill('71.5');
    await editor.field('deviation').fill('0');
    await editor.closeForm();
    await editor.showSidebar('debug');
    await editor.deploy();

    const reading = editor.page.locator('.red-ui-debug-msg', { hasText: /wsn\/\d+\/temperature/ }).first();
    assert.equal(await reading.locator('.red-ui-debug-msg-payload').innerText(), '71.5');
    await waitFor('a relayed reading', () => red.messages('readings').some(({ wsn }) => wsn.hops > 1));
    assert.deepEqual(editor.errors, []);
  });

  it('pauses and resumes by the button of the control node', async () => {
    await open(readExample('first-network'));
    const control = await editor.onCanvas('control');
    for (const status of [/×10|late/, /^paused at/]) {
      await control.getByText(status).waitFor();
      await control.locator('.red-ui-flow-node-button-button').click({ position: { x: 5, y: 8 } });
    }
    await control.getByText(/×10|late/).waitFor();
    assert.deepEqual(editor.errors, []);
  });

  describe('the examples', () => {
    before(() => open([]));

    // examples-canvas.test.ts checks the fit, with the boxes that it expects the editor to draw.
    for (const name of exampleNames()) {
      it(`${name} is valid, and is drawn as large as expected`, async () => {
        const flow = readExample(name).filter(({ type }) => !/^(serial|global-config)/.test(type));
        const nodes: any[] = await editor.page.evaluate(async (imported) => {
          const { id: z } = imported.find(({ type }) => type === 'tab');
          RED.nodes.import(imported);
          RED.workspaces.show(z);
          RED.view.redraw(true, true);
          return RED.nodes.filterNodes({ z }).map((each) => {
            RED.editor.validateNode(each);
            const { id, type, x, y, w, h, valid } = each;
            return { id, type, valid, left: x - w / 2, right: x + w / 2, top: y - h / 2, bottom: y + h / 2 };
          });
        }, flow);
        const faults = nodes.flatMap(({ id, type, valid, ...drawn }) => {
          const expected = boxOf(flow.find((each) => each.id === id));
          // Fonts differ a little, and a width goes up in steps of one grid square.
          const isAsExpected = Object.keys(expected).every(
            (side) => Math.abs(drawn[side] - expected[side]) <= GRID / 2,
          );
          return [
            ...(valid ? [] : [`${id} is not valid`]),
            ...(isAsExpected || type === 'comment' ? [] : [`${id} is ${JSON.stringify(drawn)}`]),
          ];
        });
        assert.equal(nodes.length, flow.filter(({ x }) => x !== undefined).length);
        assert.deepEqual([...faults, ...editor.errors], []);
      });
    }
  });

  describe('forms', () => {
    const MARKUP = '<img src=x>';
    const bare = catalogue.elements.map(({ type, isConfig }) =>
      isConfig ? config(type, `${type}-id`, { name: type }) : node(type, type),
    );
    const flow = [
      ...bare,
      node('wsn-node', 'motes', { count: 4, spacing: '${SPACING}' }),
      node('wsn-mac', 'wifi', { protocol: 'dcf' }),
      node('wsn-mac', 'outdated', { protocol: 'pigeon' }),
      node('wsn-mac', 'markup', { name: MARKUP, protocol: MARKUP, radio: 'markup-radio' }),
      config('wsn-radio', 'markup-radio', { name: MARKUP }),
      timeline([5, MARKUP, 'kill', 'mote=1']),
    ].map((each, index) => (each.z ? { ...each, x: 150 + 200 * (index % 2), y: 60 + 40 * index } : each));

    before(() => open([tab(), ...flow]));
    afterEach(() => assert.deepEqual(editor.errors, []));

    for (const saved of bare) {
      it(`${saved.type} opens with defaults and help, and closes unchanged`, async () => {
        const before = await editor.saved(saved.id);
        await editor.openForm(saved.id);
        assert.equal(await editor.form.locator('.wsn-problem:not(:empty), .input-error').count(), 0);
        for (const list of await editor.form.locator('.wsn-choice select:visible').all())
          assert.notEqual(await list.locator('option:checked').textContent(), '');
        await editor.form.locator('.red-ui-tray-footer .fa-book').click();
        const { summary } = catalogue.elements.find(({ type }) => type === saved.type)!;
        await editor.page
          .locator('.red-ui-help:visible', { hasText: summary.replaceAll('`', '') })
          .first()
          .waitFor();
        await editor.closeForm();
        assert.deepEqual(await editor.marks(saved.id), { changed: false, valid: true });
        assert.deepEqual(await editor.saved(saved.id), before);
      });
    }

    it('shows the default of a property that the saved node lacks, and saves a change to it', async () => {
      await editor.openForm('wsn-mac');
      assert.equal(await editor.field('protocol').inputValue(), 'csma');
      assert.equal(await editor.field('retries').getAttribute('placeholder'), '3');
      const acknowledge = editor.form.getByLabel('Acknowledge');
      assert.equal(await acknowledge.isChecked(), true);
      await acknowledge.uncheck();
      await editor.closeForm();
      assert.deepEqual(await editor.marks('wsn-mac'), { changed: true, valid: true });
      await editor.openForm('wsn-mac');
      assert.equal(await acknowledge.isChecked(), false);
      await editor.closeForm('cancel');
    });

    const unfolded = () =>
      editor.form
        .locator('.wsn-form > [data-field]:visible')
        .evaluateAll((rows) => rows.map((each) => each.dataset.field));

    it('orders and folds the settings as the chosen protocol does', async () => {
      await editor.openForm('wifi');
      assert.deepEqual(await unfolded(), ['protocol', 'rtsThreshold', 'radio']);
      await editor.field('protocol').selectOption('tmac');
      assert.deepEqual(await unfolded(), ['protocol', 'frameTime', 'listenTimeout', 'rtsCts', 'radio']);
      await editor.field('protocol').selectOption('leach');
      assert.deepEqual(await unfolded(), ['protocol', 'clusters', 'round', 'multiHop', 'radio']);
      await editor.closeForm('cancel');
    });

    it('shows a file below the settings that it replaces, and keeps the focus while it is typed', async () => {
      await editor.openForm('motes');
      // There is no such file, and its preview would be a failed request.
      await editor.page.route('**/wsn/table', () => {});
      const rows = await unfolded();
      assert.deepEqual([rows[1], rows.at(-1)], ['count', 'positions']);
      await editor.field('positions').pressSequentially('a.csv');
      assert.equal(await editor.field('positions').inputValue(), 'a.csv');
      assert.deepEqual((await unfolded()).slice(-2), ['positions', 'columns']);
      await editor.closeForm('cancel');
    });

    it('ticks a box as the chosen protocol has it by default, and saves that it was cleared', async () => {
      await editor.openForm('wifi');
      await unfold('Queue');
      assert.equal(await editor.field('arp').isChecked(), true);
      await editor.field('protocol').selectOption('csma');
      assert.equal(await editor.field('arp').isChecked(), false);
      await editor.field('protocol').selectOption('dcf');
      await editor.field('arp').uncheck();
      await editor.closeForm();
      const { arp, dutyCycle } = await editor.saved('wifi');
      assert.deepEqual([arp, dutyCycle], [false, '']);
      assert.deepEqual(await editor.marks('wifi'), { changed: true, valid: true });
    });

    it('marks a bad value only while its setting is in use', async () => {
      await editor.openForm('wsn-channel');
      await editor.field('model').selectOption('disk');
      await editor.field('range').fill('far');
      assert.match(await row('range').locator('.wsn-problem').innerText(), /"far"/);
      assert.equal(await isMarked('range'), true);
      await editor.closeForm();
      assert.equal((await editor.marks('wsn-channel')).valid, false);

      await editor.openForm('wsn-channel');
      await editor.field('model').selectOption('shadowing');
      assert.equal(await row('range').isVisible(), false);
      await editor.closeForm();
      assert.equal((await editor.marks('wsn-channel')).valid, true);
    });

    it('leaves numbers and environment variables as they were saved', async () => {
      await editor.openForm('motes');
      assert.equal(await editor.form.locator('.wsn-problem:not(:empty), .input-error').count(), 0);
      await editor.closeForm();
      assert.deepEqual(await editor.marks('motes'), { changed: false, valid: true });
    });

    it('shows an unknown choice with its fault until another is picked', async () => {
      await editor.openForm('outdated');
      assert.match(await row('protocol').locator('.wsn-problem').innerText(), /"pigeon" is not one of/);
      await editor.field('protocol').selectOption('csma');
      assert.equal(await isMarked('protocol'), false);
      await editor.closeForm();
      assert.equal((await editor.marks('outdated')).valid, true);
    });

    it('adds and removes the rows of a timeline', async () => {
      await editor.openForm('timeline');
      await editor.form.locator('.red-ui-editableList-addButton').click();
      await editor.form.locator('[data-column="at"]').nth(1).fill('soon');
      assert.match(await row('entries').locator('.wsn-hint.wsn-problem').innerText(), /row 2/);
      await editor.form.locator('[data-column="at"]').nth(1).fill('2 min');
      await editor.form.locator('[data-column="command"]').nth(1).fill('wake');
      await editor.form.locator('.red-ui-editableList-item-remove').first().click();
      await editor.closeForm();
      const { entries } = await editor.saved('timeline');
      assert.deepEqual(entries, [{ at: '2 min', target: '', command: 'wake', data: '' }]);
      assert.deepEqual(await editor.marks('timeline'), { changed: true, valid: true });
    });

    it('fits a table that a choice brings up into the open dialog', async () => {
      await editor.openForm('wsn-mobility');
      await editor.field('model').selectOption('waypoints');
      await editor.form.locator('.red-ui-editableList-addButton').click();
      assert.equal(await editor.form.locator('.wsn-form').evaluate((form) => form.scrollWidth - form.clientWidth), 0);
      await editor.closeForm('cancel');
    });

    it('saves a new node with version 2, and leaves the version of an edited or imported one', async () => {
      const old = [node('wsn-channel', 'first', { version: 1, x: 700 }), node('wsn-channel', 'none', { x: 900 })];
      await editor.page.evaluate((nodes) => void RED.view.importNodes(nodes, { touchImport: true }), old);
      const versions: unknown[] = [];
      for (const id of ['first', 'none', await editor.drag('wsn-channel', 700, 300)]) {
        await editor.openForm(id);
        await editor.field('model').selectOption('disk');
        await editor.closeForm();
        versions.push((await editor.saved(id)).version);
      }
      assert.deepEqual(versions, [1, undefined, 2]);
    });

    it('moves a saved node to version 2, and shows the defaults that go with it', async () => {
      const old = [node('wsn-node', 'older', { version: 1, x: 900, y: 400 })];
      await editor.page.evaluate((nodes) => void RED.view.importNodes(nodes, { touchImport: true }), old);
      await editor.openForm('older');
      await unfold('More settings');
      assert.equal(await editor.field('clockDrift').getAttribute('placeholder'), '0');
      await editor.field('version').selectOption('2');
      assert.equal(await editor.field('clockDrift').getAttribute('placeholder'), '10 ppm');
      await editor.closeForm();
      assert.equal(Number((await editor.saved('older')).version), 2);
    });

    it('gives a splitter from the palette its two outputs', async () => {
      const splitter = await editor.onCanvas(await editor.drag('wsn-splitter', 700, 200));
      await splitter.waitFor();
      assert.equal(await splitter.locator('.red-ui-flow-port-output').count(), 2);
    });

    it('keeps markup in names and values as text', async () => {
      await (await editor.onCanvas('markup')).locator('.red-ui-flow-node-label', { hasText: MARKUP }).waitFor();
      await editor.openForm('markup');
      assert.equal(await editor.field('radio').locator('option:checked').textContent(), MARKUP);
      assert.ok((await row('protocol').locator('.wsn-problem').innerText()).includes(MARKUP));
      assert.equal(await editor.page.locator('img[src="x"]').count(), 0);
      await editor.closeForm('cancel');
    });
  });
});
