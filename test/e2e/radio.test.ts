import assert from 'node:assert/strict';
import { Editor, launchBrowser } from '../support/browser';
import { edited } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { readExample, waitFor } from '../support/system';
import { MARKUP } from './view-flow';

describe('the radio timeline in the editor', function () {
  this.timeout(90_000);
  let browser, red, editor: Editor, page, view;

  before(async function () {
    [browser, red] = await Promise.all([launchBrowser(this), startNodeRed()]);
    const sim = { clock: 'full-speed', duration: '20 s' };
    await red.deploy(edited(readExample('hidden-terminal'), { sim, D: { name: MARKUP } }));
    await waitFor('the unwatched run to end', () => red.messages('results')[0]);
    editor = await Editor.open(browser, red.url, { width: 1400, height: 800 });
    page = editor.page;
    page.setDefaultTimeout(15_000);
    view = await editor.showLiveView({ large: true });
  });
  after(() => Promise.all([browser?.close(), red?.stop()]));
  afterEach(() => assert.deepEqual(editor.errors.splice(0), []));

  const press = (name) => view.getByRole('button', { name, exact: true }).click();
  const shows = (selector, hasText) => view.locator(selector, { hasText }).first().waitFor();
  const hasRows = (...names) =>
    waitFor(`the rows ${names.join()}`, async () => {
      return (await view.locator('.wsn-radio-name').allInnerTexts()).join() === names.join();
    });
  const canvas = () => view.locator('.wsn-radio-canvas');
  /** The first pixel that has the colour of a collision, below the signs at the top of the second row. */
  const collisionPixel = () =>
    canvas().evaluate((element) => {
      const hex = element.ownerDocument.defaultView.getComputedStyle(element).getPropertyValue('--wsn-radio-collision');
      const rgb = [1, 3, 5].map((at) => parseInt(hex.trim().slice(at, at + 2), 16));
      const y = Math.round((element.height / 6) * 1.25);
      const { data } = element.getContext('2d').getImageData(0, y, element.width, 1);
      for (let x = 0; x < element.width; x++) if (rgb.every((value, at) => data[4 * x + at] === value)) return { x, y };
      return undefined;
    });

  it('records an unwatched run anew, finds a collision, and goes to its journey and back', async () => {
    await press('Radio');
    await hasRows('A', 'sink AB', 'B', 'C', 'sink CD', MARKUP);
    await shows('.wsn-radio-empty', 'The view was closed while this time passed');
    await press('Record from the start');
    await shows('.wsn-radio footer', /On record: 0:00.0 to 0:0[1-9]/);
    await press('Pause');

    await press('Show all that is on record');
    await press('Next collision');
    // Both senders begin at time 0. A frame takes 192 µs, and 8 µs for each of 1034 bytes.
    await shows('.wsn-radio-frame', /Data, [AB] → sink AB.*8.464 ms.*1034 B.*At sink AB, lost: collision with [AB]/);
    const { x, y } = await waitFor('the collision', collisionPixel);
    await canvas().hover({ position: { x: x + 1, y } });
    await shows('.wsn-radio-tip', 'Collision, 1034 B');

    await view.getByRole('button', { name: /^Journey of packet/ }).click();
    await shows('.wsn-journey li', /frame from [AB] to sink AB lost: collision with [AB]/);
    await view
      .locator('.wsn-packet', { hasText: `${MARKUP} → sink CD` })
      .filter({ hasText: 'delivered' })
      .first()
      .click();
    await shows('.wsn-verdict', 'Delivered to sink CD');
    await press('Show on the radio timeline');
    await shows('.wsn-radio-frame h3', `RTS, ${MARKUP} → sink CD`);
  });

  it('zooms, moves and chooses its rows by keys, wheel and buttons', async () => {
    await press('Show all that is on record');
    await press('Close the frame');
    await canvas().press('f');
    await shows('.wsn-radio-frame', '0:00.00');
    const span = () => view.locator('.wsn-radio-span').innerText();
    const before = await span();
    await canvas().hover();
    await page.mouse.wheel(0, -400);
    await waitFor('the wheel to zoom', async () => (await span()) !== before);
    await canvas().press('l');
    assert.equal(await view.getByLabel('Follow the clock').getAttribute('aria-pressed'), 'true');

    await press('Remove all rows');
    await view.getByPlaceholder('Add motes').fill('5, attic');
    await press('Add');
    await shows('.wsn-radio-notice', 'No mote has the address or name "attic".');
    await press('Add the neighbours of sink CD');
    await hasRows('sink CD', 'C', MARKUP);
    await press('Remove C');
    await hasRows('sink CD', MARKUP);
    await press('sink CD');
    await shows('.wsn-mote', 'sink CD');
    await press('Radio');
    await press('Add the mote that is selected on the map, and its neighbours');
    await hasRows('sink CD', MARKUP, 'C');
  });
});
