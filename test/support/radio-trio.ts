import { Network } from '../../lib/models/core/network';
import { config, node, simulate, timeline } from './flows';
import { RADIO_FILE } from './radio-files';

export const us = (seconds) => Math.round(seconds * 1e6);
const OWNER = { id: 'test', label: 'test' };

/** Motes 0, 1 and 2, of which 0 hears 1 and 2 with these losses. 86 bytes of data are 8 ms on the air. */
export function trio({ radio = {}, air = {}, losses = [60, 60] } = {}, ...sends: [number, number][]) {
  const lossMapText = losses.map((loss, index) => `${index + 1}>0:${loss}`).join('\n');
  return [
    ...[0, 1, 2].map((address) =>
      node('wsn-node', `m${address}`, { address, placement: 'point', east: 5000 * address, destination: '0' }, ['mac']),
    ),
    node('wsn-mac', 'mac', { protocol: 'bypass', transitions: true, overhead: 8, radio: 'radio' }, ['air']),
    config('wsn-radio', 'radio', { preset: 'file', fileText: RADIO_FILE, collisions: 'additive', ...radio }),
    node('wsn-channel', 'air', { lossMapText, ...air }),
    timeline(...sends.map(([at, mote]) => [at, `m${mote}`, '', 'x'.repeat(86)])),
  ];
}

/** Runs a flow, and calls each action at its time with the MAC of mote 0. */
export async function drive(flow, until, ...actions: [number, (mac) => void][]) {
  let built;
  const onBuilt = (simulation) => {
    built = simulation;
    for (const [at, act] of actions) simulation.kernel.timer(OWNER, () => act(macOf(0))).startAt(at);
  };
  const macOf = (address) => built.shared(Network).get(address).interfaces[0];
  const run = await simulate(flow, until, { onBuilt });
  const outputs = {};
  macOf(0).outputs({ value: (_module, name, label, value) => (outputs[label || name] = value) });
  return { ...run, outputs, macOf };
}

/** What the neighbour cache holds for a mote's first radio: who hears it, and how strongly. */
export function linksFrom({ interfaces: [{ radio }] }: any) {
  const power = radio.receiver.settings.outputPower;
  const { listeners, gains } = radio.medium.cache.neighboursOf(radio.receiver, power);
  return listeners.map(({ mote }, index) => ({ to: mote.address, dBm: 10 * Math.log10(power * gains[index]) }));
}
