import assert from 'node:assert/strict';
import { Network } from '../../lib/models/core/network';
import { config, node, simulate } from '../support/flows';

const flowWith = (protocol, routing, collisions) => [
  node('wsn-generator', 'sensor', { interval: '0.5 s' }, ['motes']),
  node('wsn-node', 'motes', { count: 60, reporting: 'continuous' }, ['routing']),
  node('wsn-node', 'sink', { role: 'sink' }, ['routing']),
  node('wsn-routing', 'routing', { protocol: routing }, ['mac']),
  node('wsn-mac', 'mac', { protocol, radio: 'radio' }, ['air']),
  config('wsn-radio', 'radio', { collisions }),
  node('wsn-channel', 'air', { model: 'shadowing' }),
];

const radiosOf = (simulation) => simulation.shared(Network).motes.map(({ interfaces }) => interfaces[0].radio);

async function observe(flow, prepare) {
  const { metrics, frames, simulation } = await simulate(flow, 10, {
    onBuilt: (built) => radiosOf(built).forEach(prepare),
  });
  const counts = radiosOf(simulation).map((radio) => {
    const own = {};
    radio.outputs({ value: (_module, _name, label, value) => (own[label] = value) });
    return own;
  });
  const [{ medium, receiver }] = radiosOf(simulation);
  const isShort = medium.bystanders.excusesFor(receiver.seat, { to: 1000 }) !== 0;
  return { isShort, seen: { metrics, counts, frames: frames.map(({ start, from, loss }) => [start, from, loss]) } };
}

describe('the short way of a signal', () => {
  for (const settings of [
    ['tmac', 'rings', 'additive'],
    ['tmac', 'rings', 'simple'],
    ['csma', 'tree', 'additive'],
    ['csma', 'tree', 'channel'],
  ]) {
    it(`gives what the receivers give, with ${settings.join(', ')}`, async () => {
      const short = await observe(flowWith(...settings), () => {});
      // A receiver whose carrier is watched sees every signal itself.
      const long = await observe(flowWith(...settings), ({ receiver }) => receiver.carrier.subscribe());
      assert.deepEqual([short.isShort, long.isShort], [true, false]);
      assert.ok(
        long.seen.frames.some(([, , loss]) => loss === 'collision') ||
          long.seen.counts.some((own) => own['Failed with interference'] > 0),
      );
      assert.deepEqual(short.seen, long.seen);
    });
  }

  it('ends for a filtering radio when it turns promiscuous in the middle of a run', async () => {
    const overheard: number[] = [];
    const onBuilt = (simulation) => {
      const [radio] = radiosOf(simulation);
      radio.received.subscribe(({ frame }) => radio.isAddressed(frame) || overheard.push(simulation.kernel.now));
      simulation.kernel.timer({ id: 'test', label: 'test' }, () => (radio.promiscuous = true)).startAt(5);
    };
    await simulate(flowWith('csma', 'tree', 'additive'), 10, { onBuilt });
    assert.equal(Math.floor(overheard[0]!), 5);
  });
});
