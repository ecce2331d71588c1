import assert from 'node:assert/strict';
import { runScenario } from '../lib/run/run';
import { parseQuantity } from '../lib/scenario/units';
import { inspectCanvas } from './support/canvas';
import { scenarioOf } from './support/flows';
import { exampleNames, readExample } from './support/system';

/** They wait for the outside world, so they are endless. */
const BRIDGES = ['mqtt-bridge', 'mqtt-query', 'serial-gateway'];
const BRIDGE_SECONDS = 3600;
const LOOKS = 100;
/** A debug node takes this many msgs before it is throttled. */
const DEBUG_BURST = 200;

/** The statuses that each node shows in the course of a whole run, and the nodes that are ever yellow. */
async function watch(flow: any[], until: number) {
  const statuses = new Map<string, string[]>();
  const yellow = new Set<string>();
  const sent = new Map<string, number>();
  const feedsDebug = (id, output) =>
    flow
      .find((node) => node.id === id)
      .wires[output].some((target) => flow.find((node) => node.id === target).type === 'debug');
  let look = () => {};
  const { findings } = await runScenario(scenarioOf(flow), {
    until,
    onMessage({ id, output }) {
      if (feedsDebug(id, output)) sent.set(id, (sent.get(id) ?? 0) + 1);
    },
    onBuilt(simulation) {
      look = () => {
        for (const id of simulation.members.keys()) {
          const { level, text } = simulation.statusOf(id);
          const skipped = (sent.get(id) ?? 0) - DEBUG_BURST;
          statuses.set(id, [
            ...(statuses.get(id) ?? []),
            skipped > 0 ? `debug throttled, ${skipped} skipped; ${text}` : text,
          ]);
          if (level === 'warning') yellow.add(simulation.specs.get(id)!.name);
        }
      };
      // More often at first, while routes form.
      for (let count = 1; count < LOOKS; count++) simulation.kernel.readAt(until * (count / LOOKS) ** 3, look);
    },
  });
  look();
  return { statuses, yellow: [...yellow].toSorted(), findings };
}

/** Where deaths, losses or a blockage are what an example shows. Its comment says so. */
const YELLOW = {
  'ad-hoc-fifty': ['pairs'],
  'compare-clustering': ['battery', 'sensors'],
  'hidden-terminal': ['without RTS'],
  'leach-against-direct': ['LEACH battery', 'LEACH motes', 'direct battery', 'direct motes'],
  'leach-textbook': ['battery', 'sensors'],
  'mobile-ip-handover': ['stream'],
  'optical-fog': ['500 m'],
  'optical-relay': ['long A'],
  'relay-chain': ['WaspMote relay'],
  'script-leach-mac': ['battery', 'sensors'],
  'script-leach': ['battery', 'sensors'],
  'script-routing': ['sensors'],
  'self-repair': ['sensors'],
  'solar-field': ['battery', 'sensors'],
  'tmac-against-smac': ['S-MAC motes', 'T-MAC motes', 'battery'],
  'two-motes-passing': ['traffic'],
  'video-intrusion': ['battery', 'camera', 'cameras'],
  'wired-fair-queue': ['blue'],
  'wired-ring': ['cbr', 'link12'],
};

describe('on the canvas, the example', () => {
  for (const name of exampleNames()) {
    it(`${name} fits the window with all its statuses, has an end, and is yellow only as it says`, async () => {
      const flow = readExample(name);
      const { duration } = flow.find(({ type }) => type === 'wsn-sim');
      assert.equal(!duration, BRIDGES.includes(name));
      const { statuses, yellow, findings } = await watch(
        flow,
        duration ? parseQuantity('time', duration) : BRIDGE_SECONDS,
      );
      const { overlaps, outside } = inspectCanvas(flow, ({ id }) => statuses.get(id) ?? []);
      assert.deepEqual([...overlaps, ...outside, ...findings], []);
      assert.deepEqual(yellow, YELLOW[name] ?? []);
      const { info } = flow.find(({ type }) => type === 'comment');
      assert.match(info, /What to look at[^]+Things to try/);
      assert.equal(info.includes('yellow'), yellow.length > 0);
    });
  }
});
