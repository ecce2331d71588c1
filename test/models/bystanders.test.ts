import assert from 'node:assert/strict';
import { Network } from '../../lib/models/network/network';
import { config, node, simulate } from '../support/flows';

const flowWith = (collisions) => [
  node('wsn-generator', 'sensor', { interval: '0.5 s' }, ['motes']),
  node('wsn-node', 'motes', { count: 60, reporting: 'continuous' }, ['rings']),
  node('wsn-node', 'sink', { role: 'sink' }, ['rings']),
  node('wsn-routing', 'rings', { protocol: 'rings' }, ['mac']),
  node('wsn-mac', 'mac', { protocol: 'tmac', radio: 'radio' }, ['air']),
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
  const isShort = medium.bystanders.includes(receiver.seat, { to: -1 });
  return { isShort, seen: { metrics, counts, frames: frames.map(({ start, from, loss }) => [start, from, loss]) } };
}

describe('the short way of a signal', () => {
  for (const collisions of ['additive', 'simple']) {
    it(`gives what the receivers give, with ${collisions} collisions`, async () => {
      const short = await observe(flowWith(collisions), () => {});
      // A receiver whose carrier is watched sees every signal itself.
      const long = await observe(flowWith(collisions), ({ receiver }) => receiver.carrier.subscribe());
      assert.deepEqual([short.isShort, long.isShort], [true, false]);
      assert.ok(long.seen.counts.some((own) => own['Failed with interference'] > 0));
      assert.deepEqual(short.seen, long.seen);
    });
  }
});
