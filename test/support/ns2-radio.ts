import { connect } from '../../lib/kernel/ports';
import { Network } from '../../lib/models/core/network';
import { CbrSource } from '../../lib/models/apps/traffic/source';
import { LossMonitor, UdpAgent } from '../../lib/models/net/transport/udp';
import { Trace } from '../../lib/observe/trace';
import { config, node, simulate } from './flows';

export const TESTER = { id: 'test', label: 'test' };

/** ns-2's 802.15.4 with a range of 15 m. */
export const WPAN = {
  mac: { protocol: 'csma', profile: 'ns2', queue: 50, queueOrder: 'priority', arp: true, linkDelay: '25 us' },
  radio: { preset: 'ns2-wpan', sensitivity: -30.6825, ccaThreshold: -30.6825 },
};

/** Motes 0, 1, ... at these places, each an x or [x, y], on 802.11 over two-ray ground. */
export const field = (places: any[], { mac = {}, radio = {}, air = {} } = {}) => [
  ...places.map((place, address) => {
    const [east, north = 0] = [place].flat();
    return node('wsn-node', `n${address}`, { address, role: 'router', placement: 'point', east, north }, ['mac']);
  }),
  node('wsn-mac', 'mac', { protocol: 'dcf', radio: 'radio', ...mac }, ['air']),
  config('wsn-radio', 'radio', { preset: 'wavelan', ...radio }),
  node('wsn-channel', 'air', { model: 'two-ray', ...air }),
];

export function startCbr(simulation, { from, to, size = 532, gap, start = 0, stop = Infinity, jitters = false }) {
  const network = simulation.shared(Network);
  const [udp, sink] = [new UdpAgent(), new LossMonitor()];
  udp.attach(network.get(from), TESTER);
  sink.attach(network.get(to), TESTER);
  udp.connect(sink);
  const source = Object.assign(new CbrSource(), { agent: udp, packetSize: size, rate: (8 * size) / gap, jitters });
  simulation.kernel.timer(TESTER, () => source.start(TESTER)).startAt(start);
  if (stop < Infinity) simulation.kernel.timer(TESTER, () => source.stop()).startAt(stop);
}

/** Runs a flow with CBR streams, and gathers the events of the MACs too. */
export async function runCbr(flow, streams: any[], until, { seed = 1, onBuilt = (_simulation) => {} } = {}) {
  const macs: any[] = [];
  const run = await simulate(flow, until, {
    seed,
    onBuilt(simulation) {
      connect(simulation.kernel, simulation.shared(Trace).macs, TESTER, (event) => macs.push(event));
      for (const stream of streams) startCbr(simulation, stream);
      onBuilt(simulation);
    },
  });
  return { ...run, macs };
}
