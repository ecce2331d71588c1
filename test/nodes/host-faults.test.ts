import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { edited, node } from '../support/flows';
import { ROOT, scratchFolder } from '../support/system';
import { controls, debug, pair, ticker, useNodeRed } from './host-bench';

/** The pack, with one more element, which throws at 2 s. */
function packWithFaultyModel() {
  const userDir = scratchFolder();
  const nodesDir = scratchFolder();
  const built = (path) => `require(${JSON.stringify(join(ROOT, 'dist', path))})`;
  writeFileSync(join(nodesDir, 'faulty.html'), '');
  const [models, entry] = ['models.cjs', 'thread.cjs'].map((name) => join(scratchFolder(), name));
  writeFileSync(
    models,
    `const { catalogue } = ${built('lib/models/catalogue')};
    const { Port } = ${built('lib/kernel/ports')};
    const fail = () => { throw new TypeError('the model broke'); };
    const faulty = { type: 'wsn-faulty', summary: '', params: {}, outputs: [], commands: {}, create(_values, context) {
      const port = new Port();
      context.connect(port, fail);
      const elsewhere = { id: 'control', label: 'control' };
      if (context.spec.name === 'timer') context.timer(fail).start(2);
      if (context.spec.name === 'port') context.kernel.timer(elsewhere, () => port.next(0)).start(2);
      return { receive: fail };
    } };
    module.exports = { ...catalogue, elements: [...catalogue.elements, faulty] };`,
  );
  const extended = `require(${JSON.stringify(models)})`;
  writeFileSync(entry, `${built('lib/cli/supervised-thread')}.work(${extended});`);
  writeFileSync(
    join(nodesDir, 'faulty.js'),
    `module.exports = (RED) => ${built('nodes/register')}.register(RED, ${extended}, ${JSON.stringify(entry)});`,
  );
  return { userDir, settings: { nodesDir } };
}

describe('faults in Node-RED', () => {
  const red = useNodeRed(async () => packWithFaultyModel());
  const sound = [
    ...controls({ duration: '5 s', autostart: true }),
    ...pair(),
    node('catch', 'catch', {}, ['caught']),
    debug('caught'),
  ];
  async function caught() {
    await red.seen('caught');
    const [{ error }] = red.messages('caught');
    return `${error.source.id}: ${error.message}`;
  }

  const cases: Record<string, [any[], RegExp]> = {
    'a bad value': [edited(sound, { mote: { count: 'many' } }), /^mote: count: .*many/],
    'a bad value in wsn-sim': [edited(sound, { sim: { seed: 'x' } }), /^control: simulation: seed/],
    'a bad value in wsn-radio': [edited(sound, { radio: { preset: 'x' } }), /^mac: CC2420.*: preset/],
    'a missing wsn-sim': [edited(sound, { control: { sim: 'gone' } }), /^control: sim: .* missing/],
    'a wrong wire': [edited(sound, { value: { wires: [['channel']] } }), /^value: .*cannot be wired to channel/],
    'a wire loop': [edited(sound, { sink: { wires: [['mac'], ['sink'], []] } }), /^sink: .*loop/],
    'a missing file': [edited(sound, { mote: { positions: 'absent.csv' } }), /^mote: .*absent\.csv/],
    'a throw in a timer': [[...sound, node('wsn-faulty', 'timer')], /^timer: the model broke/],
    'a throw behind a port': [[...sound, node('wsn-faulty', 'port')], /^port: the model broke/],
  };
  for (const [what, [flow, expected]] of Object.entries(cases)) {
    it(`pins ${what} on its node, and recovers on the next deploy`, async () => {
      await red.deploy(flow);
      const error = await caught();
      assert.match(error, expected);
      assert.equal((await red.status(error.split(':')[0], /: |broke|wire|absent/)).fill, 'red');
      await red.deploy(sound, 'nodes');
      assert.equal((await red.seen('results'))[0].simulatedTime, 5);
    });
  }

  it('reports a failure as progress, with its time', async () => {
    await red.deploy([...sound, ticker('out'), debug('out'), node('wsn-faulty', 'timer')]);
    assert.equal((await red.progress(({ state }) => state === 'failed')).time, 2);
  });

  it('stops the run when a model throws on a msg', async () => {
    await red.deploy([...edited(sound, { sim: { autostart: false } }), node('wsn-faulty', 'input')]);
    await red.send('input', { payload: 1 });
    assert.equal(await caught(), 'input: the model broke');
  });

  it('refuses a bad msg, and runs on', async () => {
    await red.deploy(edited(sound, { sim: { autostart: false } }));
    await red.command('fly', {}, 'mote');
    assert.match(await caught(), /^mote: .*"fly" is not a command/);
    assert.equal(await red.step(1), 1);
  });
});
