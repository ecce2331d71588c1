import { Random } from '../../lib/kernel/random';
import { idealProtocols, isIdeal } from '../../lib/models/link/ideal-protocols';
import type { Finding, FindingCode } from '../../lib/observe/findings';
import { runScenario } from '../../lib/run/run';
import { config, node, scenarioOf, tab } from './flows';

export const RADIOS = ['cc2420', 'cc1000', 'xbee', 'ban', 'wavelan', 'ns2-wpan', 'first-order'];
export const MACS = ['csma', 'beacon', 'ban', 'dcf', 'tunable', 'tmac', 'smac', 'leach', 'bypass'];
/** `none` wires the motes straight to the MAC. The other protocols are for wired links only. */
export const ROUTINGS = ['none', 'one-hop', 'tree', 'static', 'rings', 'aodv', 'dsdv', 'dsr', 'gpsr'];

const REPORTS = 15;

/** Sensors in a grid that report to sinks, with whatever a user might get wrong. */
export function drawNetwork(seed: number) {
  const random = new Random(seed, 0, 'drawn network');
  const pick = <T>(...choices: T[]): T => choices[random.below(choices.length)]!;
  const rarely = <T>(odd: T, usual: T): T => (random.uniform() < 0.06 ? odd : usual);
  const mac = pick(...MACS);
  const routing = mac === 'leach' ? pick('none', 'one-hop') : pick(...ROUTINGS);
  return {
    seed,
    version: pick(1, 2),
    radio: pick(...RADIOS),
    mac,
    routing,
    sleeps: pick(false, true),
    dutyCycle: pick('100 %', '50 %', '10 %', '5 %'),
    channel: pick('shadowing', 'shadowing', 'disk', 'two-ray'),
    count: pick(1, 4, 6, 9, 16),
    spacing: rarely(400, pick(2, 4, 8, 8, 20, 45)),
    sinks: rarely(0, pick(1, 1, 2)),
    // The protocols of ad hoc networks need an address.
    destination: pick('sink', '100'),
    interval: rarely(0.01, pick(5, 20, 20)),
    size: rarely(300, pick(16, 32, 80)),
    hasGenerator: rarely(false, true),
    hasWeakBattery: rarely(true, false),
    sinkChannel: rarely(20, 12),
    hasShortTimes: rarely(true, false),
    offsetBeacons: pick(true, true, false),
    jitters: false,
  };
}

/** The same faults on the ideal link or a round model, which take one radio only. */
export function drawIdealNetwork(seed: number): DrawnNetwork {
  const { name } = idealProtocols[seed % idealProtocols.length]!;
  return { ...drawNetwork(seed), mac: name, radio: 'first-order' };
}

export type DrawnNetwork = ReturnType<typeof drawNetwork> & { hasLongTimes?: boolean };

const SHORT_TIMES = {
  tmac: { waitTimeout: '50 us' },
  smac: { waitTimeout: '50 us' },
  tunable: { listenInterval: '10 ms', beaconSize: '2000 B' },
  beacon: { frameOrder: 0, slotSymbols: 8 },
  ban: { randomSlots: 1, slotLength: '500 us', periodSlots: 256 },
};
const LONG_TIMES = {
  tmac: { listenTimeout: '100 ms' },
  smac: { listenTimeout: '500 ms' },
  tunable: { listenInterval: '200 ms', beaconFraction: '150 %' },
  ban: { slotLength: '50 ms' },
};

export function flowOf(drawn: DrawnNetwork): any[] {
  const { version, mac, routing, sinks, interval } = drawn;
  const times = (drawn.hasShortTimes && SHORT_TIMES[mac]) || (drawn.hasLongTimes && LONG_TIMES[mac]);
  const { sleeps, dutyCycle, offsetBeacons } = drawn;
  const own = {
    csma: { sleeps },
    bypass: { sleeps },
    tunable: { dutyCycle },
    beacon: { offsetBeacons },
    ban: { offsetBeacons },
    leach: { clusters: 1, signalSize: 50, round: 20 },
  };
  const stack = (prefix: string, channel: number) => [
    node('wsn-mac', `${prefix}mac`, { protocol: mac, radio: 'radio', channel, ...own[mac], ...times }, ['channel']),
    ...(routing === 'none' ? [] : [node('wsn-routing', `${prefix}routing`, { protocol: routing }, [`${prefix}mac`])]),
  ];
  const top = routing === 'none' ? 'mac' : 'routing';
  // The ideal link joins only the motes of one MAC node.
  const sinkStack = isIdeal(mac) ? '' : 'sinks-';
  const sensors = {
    count: drawn.count,
    address: 1,
    placement: 'grid',
    spacing: drawn.spacing,
    destination: sinks === 0 ? 'sink' : drawn.destination,
    reportInterval: interval,
    reportSize: drawn.size,
    ...(drawn.jitters && { reportJitter: '50 %' }),
  };
  const sink = (index: number) => {
    const place = { placement: 'point', east: (index - 0.5) * drawn.spacing, north: -0.5 * drawn.spacing };
    return node('wsn-node', `sink${index}`, { role: 'sink', address: 100 + index, ...place }, [sinkStack + top]);
  };
  const nodes = [
    config('wsn-radio', 'radio', { preset: drawn.radio }),
    node('wsn-node', 'sensors', sensors, [top]),
    ...Array.from({ length: sinks }, (_, index) => sink(index)),
    ...stack('', 12),
    ...(sinks > 0 && sinkStack ? stack(sinkStack, drawn.sinkChannel) : []),
    node('wsn-channel', 'channel', { model: drawn.channel }),
    ...(drawn.hasGenerator ? [node('wsn-generator', 'generator', { interval: interval / 2 }, ['sensors'])] : []),
    ...(drawn.hasWeakBattery ? [node('wsn-battery', 'battery', { capacity: '20 mJ' }, ['sensors'])] : []),
  ];
  return [tab(), ...nodes.map((each) => ({ ...each, version }))];
}

export async function runDrawn(drawn: DrawnNetwork) {
  const until = Math.max(20, REPORTS * drawn.interval);
  const { metrics, findings } = await runScenario(scenarioOf(flowOf(drawn)), {
    until,
    seed: drawn.seed,
    onWarning() {},
  });
  return { ratio: metrics['delivery.ratio'] ?? 0, findings, metrics };
}

const closer = ({ spacing }: DrawnNetwork) => ({ spacing: spacing / 4 });
const lessTraffic = ({ interval }: DrawnNetwork) => ({ interval: Math.max(5, 4 * interval), jitters: true });

/** What each code tells its reader to change. The last resort has no remedy, so it never counts as the cause. */
export const REMEDIES: Partial<Record<FindingCode, (drawn: DrawnNetwork, finding: Finding) => Partial<DrawnNetwork>>> =
  {
    'no-sink': () => ({ sinks: 1 }),
    'no-traffic': () => ({ hasGenerator: true }),
    'packet-too-large': (_, { message }) => (message.includes("routing's own") ? { routing: 'static' } : { size: 16 }),
    'sleeping-motes': () => ({ sleeps: false }),
    'mac-timing': ({ hasShortTimes }) => (hasShortTimes ? { hasShortTimes: false } : { hasLongTimes: true }),
    'beacon-collision': () => ({ offsetBeacons: true }),
    'conflicting-settings': (_, { message }) =>
      message.includes('rings') ? { destination: 'sink' } : { sinkChannel: 12 },
    'dead-motes': () => ({ hasWeakBattery: false }),
    'no-route': (drawn, { message }) => (message.includes('broadcastRange') ? closer(drawn) : { routing: 'static' }),
    'no-coordinator': (drawn) => (drawn.sinks === 0 ? { sinks: 1 } : closer(drawn)),
    'out-of-range': closer,
    'weak-links': closer,
    collisions: (drawn) => (drawn.mac === 'bypass' && drawn.jitters ? { mac: 'csma' } : lessTraffic(drawn)),
    overload: lessTraffic,
  };
