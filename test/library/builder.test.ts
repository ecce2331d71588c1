import assert from 'node:assert/strict';
import { catalogue, createRun, extendCatalogue, loadFlow, runScenario, ScenarioBuilder } from '../../lib';
import { BaseRouter, defineVariant, param, type Packet, type RoutingProtocol } from '../../lib/models';
import { edited, node, tab } from '../support/flows';
import { readExample, scratchFile } from '../support/system';
import { all } from './support';

describe('ScenarioBuilder', () => {
  it('gives the run of the same nodes in a flow', async () => {
    const builder = new ScenarioBuilder({ duration: '5 min' });
    const channel = builder.add('wsn-channel', 'air');
    const routing = builder.add('wsn-routing', 'routing');
    const sensors = builder.add('wsn-node', 'sensors', { count: 9 });
    builder.add('wsn-node', 'sink', { role: 'sink' }).to(routing).to(builder.add('wsn-mac', 'mac')).to(channel);
    builder.add('wsn-generator', 'heat').to(sensors).to(routing);
    const built = builder.build();
    assert.ok([built.scenario.settings, ...built.scenario.elements].every(({ params }) => params['version'] === 2));

    const flow = [
      node('wsn-generator', 'heat', {}, ['sensors']),
      node('wsn-node', 'sensors', { count: 9 }, ['routing']),
      node('wsn-node', 'sink', { role: 'sink' }, ['routing']),
      node('wsn-routing', 'routing', {}, ['mac']),
      node('wsn-mac', 'mac', {}, ['air']),
      node('wsn-channel', 'air'),
    ].map((each) => ({ ...each, version: 2 }));
    const result = await runScenario(built);
    assert.ok(result.metrics['packets.delivered']! > 0);
    assert.deepEqual(
      result,
      await runScenario(await loadFlow(scratchFile('flow.json', [tab(), ...flow])), { until: 300 }),
    );
  });

  it('gives the errors of a flow for bad values and wires', () => {
    const builder = new ScenarioBuilder();
    builder.add('wsn-node', 'sensors', { count: -1 }).to(builder.add('wsn-channel', 'air'));
    assert.throws(() => builder.build(), /sensors \(wsn-node\): count: "-1" is not a whole number from 1 to/);
    assert.throws(() => builder.build(), /output 1 \(network\) cannot be wired to air \(wsn-channel\)/);
  });

  it('refuses from JavaScript what the compiler would, and names that are taken', () => {
    const builder: any = new ScenarioBuilder();
    const sensors = builder.add('wsn-node', 'sensors');
    assert.throws(() => builder.add('wsn-nod', 'a'), /there is no node type wsn-nod to add; there are wsn-node, /);
    assert.throws(() => builder.add('wsn-node', 'a', { cont: 1 }), /a \(wsn-node\): there is no parameter "cont"/);
    assert.throws(() => builder.add('wsn-node', { count: 1 }), /a wsn-node needs a name/);
    assert.throws(() => builder.add('wsn-mac', 'sensors'), /the node name "sensors" is taken/);
    assert.throws(() => sensors.toMessages(3), /sensors \(wsn-node\): it has no output 3/);
    for (const target of [undefined, 'mac', new ScenarioBuilder().add('wsn-mac', 'mac')])
      assert.throws(() => sensors.to(target), /only to a node that the same builder has added/);
  });
});

describe('extendCatalogue', () => {
  class SilentRouter extends BaseRouter {
    readonly routeToSink = undefined;
    protected route(packet: Packet) {
      this.forward(packet, undefined);
    }
  }
  const silent = defineVariant({
    name: 'silent',
    label: 'Silent',
    help: 'Finds no route.',
    params: { header: param.number({ label: 'Header', help: '', quantity: 'size', default: '8 B', max: '99 B' }) },
    create: ({ header }, { owner }): RoutingProtocol => ({
      createRouter: (mote) => new SilentRouter(mote, owner, header),
    }),
  });
  const mine = extendCatalogue({ routings: [silent] });
  const flowWith = (changes) => scratchFile('flow.json', edited(readExample('first-network'), changes));

  async function headerIn(loaded, options = {}) {
    const run = createRun(loaded, { until: 70, ...options });
    const [events] = await Promise.all([all(run.trace.routing), run.start()]);
    return events.find(({ type }) => type === 'drop')!.headerSize;
  }

  it('adds a variant with its parameters, for a loader, for overrides and for a run', async () => {
    const file = flowWith({ routing: { protocol: 'silent', header: '21 B' } });
    assert.equal(await headerIn(await loadFlow(file, { catalogue: mine })), 21);
    assert.equal(await headerIn((await loadFlow(file)).scenario, { catalogue: mine }), 21);
    const overrides = { 'routing.protocol': 'silent', 'routing.header': 22 };
    assert.equal(await headerIn(await loadFlow(flowWith({}), { catalogue: mine, overrides })), 22);
    const tooLarge = await loadFlow(file, { catalogue: mine, overrides: { 'routing.header': 100 } });
    await assert.rejects(runScenario(tooLarge), /routing \(wsn-routing\): header: "100" is not/);
  });

  it('leaves the built-in catalogue as it is', async () => {
    const loaded = await loadFlow(flowWith({ routing: { protocol: 'silent' } }));
    await assert.rejects(runScenario(loaded), /protocol: "silent" is not one of tree, /);
  });

  it('adds MACs and loss models in the same way', async () => {
    const renamed = (type, name): any => {
      const { list } = catalogue.elements.find((each) => each.type === type)!.variants!;
      return { ...list.find((each) => each.name === name), name: `my-${name}` };
    };
    const extended = extendCatalogue(
      { macs: [renamed('wsn-mac', 'csma')], lossModels: [renamed('wsn-channel', 'shadowing')] },
      mine,
    );
    const file = flowWith({ mac: { protocol: 'my-csma' }, channel: { model: 'my-shadowing' } });
    assert.deepEqual(
      await runScenario(await loadFlow(file, { catalogue: extended }), { until: 70 }),
      await runScenario(await loadFlow(flowWith({})), { until: 70 }),
    );
  });

  it('refuses a name that is taken, and what is no variant', () => {
    const refused = (extensions, message, base?) => assert.throws(() => extendCatalogue(extensions, base), message);
    refused(
      { routings: [{ ...silent, name: 'aodv' }] },
      /wsn-routing: the protocol name "aodv" is taken; there are tree/,
    );
    refused({ routings: [silent, silent] }, /"silent" is taken/);
    refused({ routings: [silent] }, /"silent" is taken/, mine);
    refused({ macs: [{ ...silent, params: { radio: silent.params.header } }] }, /parameter name "radio" is taken/);
    const withHeader = (changes) => ({
      routings: [{ ...silent, params: { header: { ...silent.params.header, ...changes } } }],
    });
    refused(withHeader({ quantity: 'bytes' }), /protocol "silent": header: its quantity must be one of number, /);
    refused(withHeader({ default: '100 B' }), /protocol "silent": "100 B" is not a whole number of bytes/);
    refused({ lossModels: [undefined] }, /wsn-channel: a model needs a name, params and create/);
    refused({ routing: [silent] }, /it takes macs, routings, lossModels, and no routing/);
    refused({ routings: silent }, /routings must be an array/);
  });
});
