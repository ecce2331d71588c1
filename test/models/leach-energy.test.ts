import assert from 'node:assert/strict';
import { RoundPlan } from '../../lib/models/link/leach/plan';
import { assertNear, atVersion, atVersion2, config, edited, node, simulate, timeline } from '../support/flows';
import { deathsOf, framesOf } from '../support/leach';
import { pair, source } from '../support/radio-pair';
import { placed, runPlainly } from '../support/rounds';
import { readExample } from '../support/system';

const NJ = 1e-9;
const RECEIVE = 50 * NJ;
/** Joules for a bit on the air: the electronics, and a sixth of what the amplifier would need without spreading. */
const sending = (amplifier: number) => (50 + amplifier / 6) * NJ;
const SIGNAL = 'x'.repeat(500);

/** Mote 1 is 150 m from the sink, and motes 2 and 3 are 30 m and 40 m from mote 1. Each has one packet. */
const trio = [
  ...[
    [0, 0],
    [30, 0],
    [0, -40],
  ].map(([east, north], index) =>
    node('wsn-node', `m${index + 1}`, { address: index + 1, placement: 'point', east, north }, ['mac']),
  ),
  node('wsn-node', 'sink', { role: 'sink', address: 0, placement: 'point', north: 150 }, ['mac']),
  node('wsn-mac', 'mac', { protocol: 'leach', clusters: 1, spreading: 6, round: 10, fusion: '5 nJ', radio: 'radio' }, [
    'air',
  ]),
  config('wsn-radio', 'radio', { preset: 'first-order', nearAmplifier: '10 pJ', farAmplifier: '0.0013 pJ' }),
  node('wsn-channel', 'air', { model: 'two-ray' }),
  timeline(...['m1', 'm2', 'm3'].map((mote) => [0.001, mote, '', SIGNAL])),
];

async function roundHeadedByMote1(flow: any[]) {
  for (let seed = 1; seed < 100; seed++) {
    const run = await simulate(flow, 9.9, { seed });
    const heads = framesOf(run, 'advert').map(({ from }) => from);
    if (heads.join() === '1') return run;
  }
  throw new Error('mote 1 is never the only head');
}

describe("the energy of LEACH's round", () => {
  // In bits: a header of 25 B, and 4 B unspread, 4 B or 8 B spread six times, or 500 B spread six times.
  const [ADVERT, JOIN, SCHEDULE, DATA] = [232, 392, 584, 24_200];
  // The amplifier needs 130 nJ for the broadcast distance of 100 m, 658.125 nJ for 150 m, 9 nJ for 30 m and 16 nJ for 40 m.
  const BROADCAST = sending(130);
  const member = (amplifier: number) => ({
    transmit: JOIN * BROADCAST + DATA * sending(amplifier),
    receive: (ADVERT + SCHEDULE) * RECEIVE,
    processor: 0,
  });
  const BY_HAND = [
    {
      transmit: (ADVERT + SCHEDULE) * BROADCAST + DATA * sending(658.125),
      receive: 2 * (JOIN + DATA) * RECEIVE,
      processor: 3 * 4000 * 5 * NJ,
    },
    member(9),
    member(16),
  ];

  for (const version of [1, 2]) {
    it(`is, state by state, what was worked out by hand for a head and two members, in version ${version}`, async () => {
      const { network, metrics } = await roundHeadedByMote1(atVersion(trio, version));
      for (const [index, states] of BY_HAND.entries())
        for (const [state, joules] of Object.entries(states))
          assertNear(network.get(index + 1).energy.consumedIn(state), joules);
      assertNear(DATA * sending(658.125), 3.86e-3, 0.005e-3);
      assertNear(network.get(1).energy.consumed, 6.4421e-3, 1e-7);
      assert.deepEqual([metrics['packets.delivered'], metrics['hops.max']], [3, 2]);
    });
  }

  it('has fusion in it by default only from version 2 on', async () => {
    for (const [version, joules] of [
      [1, 0],
      [2, 3 * 4000 * 5 * NJ],
    ]) {
      const { network } = await roundHeadedByMote1(atVersion(edited(trio, { mac: { fusion: '' } }), version));
      assertNear(network.get(1).energy.consumedIn('processor'), joules);
    }
  });

  const field = (mac = {}, a = {}, ...more) =>
    atVersion2(
      pair(
        {
          a: { count: 100, placement: 'grid', spacing: 10, reporting: 'continuous', reportSize: 500, ...a },
          mac: { protocol: 'leach', ...mac },
          radio: { preset: 'first-order' },
          air: { model: 'two-ray' },
        },
        source({ interval: 2 }),
        ...more,
      ),
    );

  it('has nothing in it for frames on other codes, or for other motes', async () => {
    const run = await simulate(field({ round: 10 }), 9.9);
    const headOf = new Map(framesOf(run, 'join').map(({ from, to }) => [from, to]));
    assert.ok(new Set(headOf.values()).size > 2);
    for (const { address, energy } of run.network.motes) {
      const isWanted = ({ type, from, to }) =>
        type === 'advert' ? from !== address : type === 'schedule' ? from === headOf.get(address) : to === address;
      const bytes = run.frames.filter(isWanted).reduce((sum, { size }) => sum + size, 0);
      assertNear(energy.consumedIn('receive'), 8 * bytes * RECEIVE, 1e-12);
    }
  });

  it("pays for each report in a frame of its own, but under Mannasim's profile for all that wait in one", async () => {
    const burst = timeline(...[0.001, 0.002, 0.003].map((time) => [time, 'm2', '', SIGNAL]));
    for (const [profile, frames] of Object.entries({ original: 3, mannasim: 1 })) {
      const run = await roundHeadedByMote1(edited([...trio.slice(0, -1), burst], { mac: { profile } }));
      assert.deepEqual([framesOf(run, 'to-head').length, run.metrics['packets.delivered']], [frames, 3]);
    }
  });

  it('is doubted when reports are larger than the signal', async () => {
    const { warnings } = await simulate(field({}, { count: 9, reportSize: 600 }), 10);
    assert.match(warnings.join(), /larger than the 500 B that a slot carries.*raise signalSize/);
  });

  it('is doubted when one turn as head empties a battery', async () => {
    const battery = node('wsn-battery', 'battery', { capacity: 0.1 }, ['a']);
    const { warnings } = await simulate(field({ round: 100 }, {}, battery), 20);
    assert.match(warnings.join(), /head died after spending 100 mJ of its 100 mJ in one round of 100 s.*shorten/);
  });

  it('lasts 10 s for each joule of a battery, but no more than 100 s and no less than its clusters need', () => {
    const settings = { profile: 'original', motes: 100, clusters: 5, round: undefined, signalSize: 500 } as const;
    const lengthFor = (battery) => new RoundPlan({ ...settings, battery }, (bytes) => (8 * bytes) / 1e6).length;
    // Set-up takes 1.05 s, and two frames with the ten free slots 1.5 s.
    assert.deepEqual([0.01, 0.5, 2, 1e4, Infinity].map(lengthFor), [3, 5, 20, 100, 100]);
  });
});

describe('LEACH against direct sending', () => {
  // A quarter of the example's batteries and rounds keeps the test short.
  const small = { 'LEACH battery': { capacity: 0.5 }, 'direct battery': { capacity: 0.5 }, 'LEACH MAC': { round: 4 } };
  const firstDeaths = async (north: number, seed: number, until: number) => {
    const sinks = { 'LEACH sink': { north }, 'direct sink': { north } };
    const { network } = await simulate(edited(readExample('leach-against-direct'), { ...small, ...sinks }), until, {
      seed,
    });
    return ['LEACH motes', 'direct motes'].map((name) => deathsOf(network, name)[0] ?? Infinity);
  };

  for (const [north, seed, until] of [
    [175, 1, 110],
    [200, 2, 70],
    [240, 3, 40],
  ] as const) {
    it(`lasts longer to the first death with the sink at y = ${north} m`, async () => {
      const [leach, direct] = await firstDeaths(north, seed, until);
      assert.ok(leach! > direct!, `${leach} s against ${direct} s`);
    });
  }
});

describe('the cost of spreading', () => {
  /** Twelve motes, all as far from the sink. */
  async function doubtsAt(metres: number, mac = {}) {
    const places = Array.from({ length: 12 }, (_, index) =>
      [Math.cos(index), Math.sin(index)].map((each) => metres * each),
    );
    const { findings } = await runPlainly(placed(places, { mac: { protocol: 'leach', ...mac } }), 1);
    return findings.filter(({ code }) => code === 'doubtful-value').map(({ message }) => message);
  }

  it('is a finding where it alone makes direct sending the cheaper', async () => {
    // Two radios spend 100 nJ on each of 24,200 bits, or of 4,200. Over 100 m, 4,200 bits cost 180 nJ each.
    assert.match((await doubtsAt(100))[0]!, /6 times .* 2\.42 mJ .* 756 µJ.* spreading to 1, which makes that 420 µJ/);
  });

  it('is none with a sink so far that LEACH wins, or so near that it loses anyway, or if the factor was chosen', async () => {
    const runs = [await doubtsAt(150), await doubtsAt(50), await doubtsAt(100, { spreading: 6 })];
    assert.deepEqual(runs, [[], [], []]);
  });
});
