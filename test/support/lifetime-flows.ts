import { Random } from '../../lib/kernel/random';
import { node } from './flows';

const MACS: Record<string, (pick: <T>(...values: T[]) => T) => object> = {
  listening: () => ({ protocol: 'csma' }),
  sleeping: () => ({ protocol: 'csma', sleeps: true }),
  beacon: (pick) => ({ protocol: 'beacon', beaconOrder: pick(6, 8, 10, 12, 14), frameOrder: pick(2, 3, 4) }),
  ban: () => ({ protocol: 'ban' }),
  tmac: () => ({ protocol: 'tmac' }),
  smac: () => ({ protocol: 'smac' }),
  tunable: (pick) => ({ protocol: 'tunable', dutyCycle: pick('2 %', '10 %') }),
  leach: (pick) => ({ protocol: 'leach', clusters: 2, round: pick(20, 100) }),
};
export const LIFETIME_MACS = Object.keys(MACS);

/** A small network on batteries of so many joules, whose other settings are drawn from the seed. */
export function lifetimeFlow(mac: string, seed: number, capacity: number): any[] {
  const random = new Random(seed, 0, mac);
  const pick = <T>(...values: T[]): T => values[Math.floor(random.uniform(0, values.length))]!;
  const mayForward = ['listening', 'tmac', 'smac', 'tunable'].includes(mac);
  const routing = mayForward ? pick('one-hop', 'tree', 'tree', 'aodv', 'static') : 'one-hop';
  const interval = pick(10, 60, 600, 3600);
  const battery = pick<object>(
    {},
    {},
    { selfDischarge: '30 %', selfDischargeIn: pick('1 d', '10 d') },
    { model: 'kinetic' },
    { harvest: 'solar', power: capacity / pick(1e4, 1e5, 1e6), clouds: pick('0 %', '60 %'), startHour: pick(0, '9 h') },
  );
  return [
    node('wsn-generator', 'readings', { interval }, ['sensors']),
    node('wsn-battery', 'battery', { capacity, ...battery }, ['sensors']),
    node(
      'wsn-node',
      'sensors',
      {
        address: 1,
        count: mac === 'leach' ? 12 : pick(1, 4, 9),
        placement: 'jittered-grid',
        spacing: routing === 'one-hop' ? 8 : 25,
        reportInterval: interval,
        destination: routing === 'aodv' || routing === 'static' ? 0 : 'sink',
        startSpread: pick(0, 0, 100),
        clockDrift: pick(0, '30 ppm'),
      },
      ['routing'],
    ),
    node('wsn-node', 'sink', { role: 'sink', address: 0, placement: 'centre' }, ['routing']),
    node('wsn-routing', 'routing', { protocol: routing }, ['mac']),
    node('wsn-mac', 'mac', { ...MACS[mac]!(pick), radio: 'radio' }, ['air']),
    node('wsn-channel', 'air', { model: pick('disk', 'shadowing') }),
    { id: 'radio', type: 'wsn-radio', name: '', sleepDraw: pick('3 uW', '3 uW', '1.4 mW') },
  ];
}
