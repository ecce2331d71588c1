import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { catalogue } from '../../lib/models/catalogue';
import { portOf, portsOf } from '../../lib/scenario/element';
import { edited, node, simulate } from '../support/flows';
import { readExample, ROOT, waitFor } from '../support/system';
import { controls, debug, pair, useNodeRed } from './host-bench';

/** An example's models, with no ordinary node, and with a debug node on each output that can take one. */
function formsOf(example: string) {
  // Cameras would otherwise end the run once they have their cover sets.
  const flow = edited(readExample(example), { camera: { stopWhen: 'never' } });
  const models = flow.filter(({ type }) => /^wsn-(?!sim$|control$|sweep$)/.test(type));
  const ids = new Set(models.map(({ id }) => id));
  const debugs: string[] = [];
  const wiresOf = (model, isWatched: boolean) =>
    model.wires.map((targets, output) => {
      const type = catalogue.elements.find((each) => each.type === model.type)!;
      const carriesMessages = /^(messages|stream)$/.test(portOf(portsOf(type, model), output)!.carries);
      const added = isWatched && carriesMessages ? [`${model.id} ${output}`] : [];
      debugs.push(...added);
      return [...targets.filter((id) => ids.has(id)), ...added];
    });
  const form = (isWatched: boolean) => [
    ...controls(),
    ...models.map((model) =>
      model.wires ? { ...model, z: 'tab', sim: 'sim', wires: wiresOf(model, isWatched) } : model,
    ),
    ...debugs.map((id) => debug(id)),
  ];
  return { bare: form(false), watched: form(true) };
}

describe('an ordinary node that a partial deploy wires to a running simulation', () => {
  const red = useNodeRed();

  for (const type of ['nodes', 'flows']) {
    it(`gets a sink's readings from then on, and none once it is unwired (modified ${type})`, async () => {
      await red.deploy([...controls(), ...pair()]);
      await red.step(2.5);
      await red.deploy([...controls(), ...pair('out'), debug('out')], type);
      assert.equal(await red.step(2), 4.5);
      await red.deploy([...controls(), ...pair(), debug('out')], type);
      assert.equal(await red.step(2), 6.5);
      await red.deploy([...controls(), ...pair('out'), debug('out')], type);
      assert.equal(await red.step(1), 7.5);
      assert.deepEqual(
        red.messages('out').map(({ wsn }) => wsn.sensedAt),
        [3, 4, 7],
      );
    });
  }

  it('gets them through link nodes', async () => {
    const links = (...targets) => [
      ...controls(),
      ...pair('from'),
      node('link out', 'from', { mode: 'link', links: ['to'] }),
      node('link in', 'to', { links: ['from'] }, targets),
      debug('out'),
    ];
    await red.deploy(links());
    await red.step(2.5);
    await red.deploy(links('out'), 'nodes');
    assert.equal(await red.step(2), 4.5);
    assert.deepEqual(red.payloads('out'), [7, 7]);
  });

  it("gets the edges of an array's PWM signal that began earlier, which cost no events once it is unwired", async () => {
    const bare = [
      ...controls(),
      node('wsn-array', 'array', { shape: 'line' }, ['terminal'], [], []),
      debug('terminal'),
      debug('out'),
    ];
    const watched = edited(bare, { array: { wires: [['terminal'], ['out'], []] } });
    const eventsSoFar = () => red.payloads('progress').at(-1).events;
    async function edgesAfterOneSecond(first) {
      await red.deploy(first);
      for (const line of ['', 'pwm me 60000 15000']) {
        await red.command('type', { line }, 'array');
        await red.step(0.5);
      }
      await red.deploy(watched, 'nodes');
      red.forget();
      assert.equal(await red.step(0.6), 1.6);
      return red.messages('out').map(({ payload, wsn }) => [payload, wsn.time]);
    }
    const expected = await edgesAfterOneSecond(watched);
    assert.equal(expected.length, 20);
    assert.deepEqual(await edgesAfterOneSecond(bare), expected);
    await red.deploy(bare, 'nodes');
    await red.step(1);
    const before = eventsSoFar();
    await red.step(10);
    assert.deepEqual([eventsSoFar(), red.messages('out').length], [before, 20]);
  });

  for (const example of readdirSync(join(ROOT, 'examples')).map((file) => file.replace('.json', ''))) {
    it(`gets the msgs that it would get had it been there from the start: ${example}`, async () => {
      const [WIRED_AT, END, COMPARED] = [0.25, 12, 20];
      const { bare, watched } = formsOf(example);
      const emitted = async (until) => (await simulate(watched, until)).emissions.filter(({ id }) => id !== 'control');
      const later = (await emitted(END)).slice((await emitted(WIRED_AT)).length);
      await red.deploy(bare);
      await red.progress(({ state }) => state === 'paused');
      await red.step(WIRED_AT);
      await red.deploy(watched, 'nodes');
      assert.equal(await red.step(END - WIRED_AT), END);
      for (const { id: name } of watched.filter(({ id, type }) => type === 'debug' && id.includes(' '))) {
        const outline = (messages) => messages.slice(0, COMPARED).map(({ topic, wsn }) => [topic, wsn?.time]);
        const expected = outline(
          later.filter(({ id, output }) => `${id} ${output}` === name).map(({ message }) => message),
        );
        await waitFor(`the msgs at ${name}`, () => red.messages(name).length >= expected.length);
        assert.deepEqual(outline(red.messages(name)), expected, name);
      }
    });
  }
});
