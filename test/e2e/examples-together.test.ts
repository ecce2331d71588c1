import assert from 'node:assert/strict';
import { parseQuantity } from '../../lib/scenario/units';
import { startAedes } from '../support/brokers';
import { Editor, launchBrowser } from '../support/browser';
import { simulate } from '../support/flows';
import { linkedUserDir, startNodeRed } from '../support/node-red';
import { SERIAL_PACK, serialPair } from '../support/serial';
import { exampleNames, metricsOf, readExample, scratchFile, waitFor } from '../support/system';

declare const RED: any;

/** One each with a radio, a broker, nodes that name each other, and ordinary nodes in the loop. */
const TWICE = ['first-network', 'mqtt-bridge', 'wired-ring', 'function-in-the-loop'];
/** Each runs at its own pace for this long. */
const WALL_SECONDS = 3;

function durationOf(flow: any[]): number {
  const { factor = 1 } = flow.find(({ type }) => type === 'wsn-sim');
  return WALL_SECONDS * parseQuantity('number', String(factor));
}

async function metricsAlone(name: string) {
  const flow = readExample(name);
  const until = durationOf(flow);
  // Only the command runs function nodes.
  return flow.some(({ type }) => type === 'function')
    ? metricsOf([scratchFile('flow.json', flow), '--until', String(until)])
    : (await simulate(flow, until, { isLong: true })).metrics;
}

describe('all the examples in one Node-RED', function () {
  this.timeout(400_000);
  let browser, broker, cable, red;

  before(async function () {
    browser = await launchBrowser(this);
    cable = await serialPair(this);
    broker = await startAedes();
    red = await startNodeRed({ userDir: linkedUserDir(SERIAL_PACK) });
  });
  after(async () => {
    await Promise.all([browser?.close(), red?.stop()]);
    await Promise.all([broker?.stop(), cable?.remove()]);
  });

  it('are imported, some of them twice, and each gives the results that it gives alone', async () => {
    const editor = await Editor.open(browser, red.url, { width: 1440 });
    const names = [...exampleNames(), ...TWICE];
    // Pasted into the dialog at one go, which is much quicker than one by one.
    await editor.page.evaluate(() => RED.actions.invoke('core:show-import-dialog'));
    await editor.page.locator('#red-ui-clipboard-dialog-import-text').evaluate(
      (field: HTMLTextAreaElement, text) => {
        field.value = text;
        field.dispatchEvent(new Event('keyup'));
      },
      JSON.stringify(exampleNames().flatMap(readExample)),
    );
    await editor.page.click('#red-ui-clipboard-dialog-ok');
    for (const name of TWICE) await editor.importExample(name, { isCopy: true });

    const flow: any[] = await editor.page.evaluate(() => RED.nodes.createCompleteNodeSet());
    const tabs = flow.filter(({ type }) => type === 'tab').slice(-names.length);
    const tabOf = new Map(flow.map(({ id, z }) => [id, z]));
    const nodesOf = (index: number) => flow.filter(({ z }) => z === tabs[index].id);
    for (const [index, name] of names.entries()) {
      assert.equal(nodesOf(index).length, readExample(name).filter(({ z }) => z).length, name);
      const named = nodesOf(index).flatMap(({ id: _id, z: _z, ...rest }) => Object.values(rest).flat(2));
      assert.deepEqual(
        named.filter((id) => tabOf.has(id) && tabOf.get(id) !== tabs[index].id),
        [],
        name,
      );
    }

    // The bridges get this test's broker and serial line, each run an early end, and its results a name of their own.
    const changes = names.flatMap((_, index) =>
      nodesOf(index).map(({ id, type, name }) => ({
        id,
        ...(type === 'mqtt-broker' && { port: broker.port }),
        ...(type === 'serial-port' && { serialport: cable.device }),
        ...(type === 'wsn-sim' && { duration: `${durationOf(nodesOf(index))} s` }),
        ...(name === 'results' && { name: `results ${index}` }),
      })),
    );
    await editor.page.evaluate((all) => all.forEach((each) => Object.assign(RED.nodes.node(each.id), each)), changes);
    await editor.page.click('#red-ui-header-button-deploy');
    await editor.page.waitForFunction(() => !RED.nodes.dirty(), null, { timeout: 120_000 });
    await editor.openForm(nodesOf(names.length - 1).find(({ name }) => name === 'sensors').id);
    await editor.closeForm('cancel');

    for (const [index, name] of names.entries()) {
      if (!nodesOf(index).some(({ type }) => type === 'wsn-control')) continue;
      const { payload } = await waitFor(`the results of ${name}`, () => red.messages(`results ${index}`)[0], 180_000);
      assert.deepEqual(payload.metrics, await metricsAlone(name), name);
    }
    const ERROR_LEVEL = 20;
    assert.deepEqual([red.log().filter(({ level }) => level <= ERROR_LEVEL), editor.errors], [[], []]);
  });
});
