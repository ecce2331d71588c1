import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InputError, runScenario } from '../../lib';
import { readMovement } from '../../lib/formats/movement';
import { Network } from '../../lib/models/core/network';
import { node, scenarioOf } from '../support/flows';
import { scratchFile } from '../support/system';

const RUNS = { seed: 1, numRuns: Number(process.env['FUZZ_RUNS'] ?? 40) };

/** Where the motes are at a time, and what the mobility has found. They start at 7, 7. */
async function at(time: number, mobility, motes = {}) {
  const flow = [
    node('wsn-mobility', 'mobility', mobility, ['motes']),
    node('wsn-node', 'motes', { placement: 'point', east: 7, north: 7, count: 2, ...motes }),
  ];
  let network!: Network;
  const onBuilt = (simulation) => (network = simulation.shared(Network));
  const { findings } = await runScenario(scenarioOf(flow), { until: time, onBuilt, onWarning() {} });
  return {
    places: network.motes.map(({ position: { x, y } }) => [x, y].map((value) => Number(value.toFixed(6)))),
    found: findings.filter((each) => each.node === 'mobility').map(({ code, message }) => `${code}: ${message}`),
  };
}

const inFile = (text) => ({ model: 'file', file: scratchFile('movement', text) });
const pasted = (journeys, more = {}) => ({ model: 'timetable', journeys, ...more });

async function pathOf(mobility, times: number[]) {
  const path: string[] = [];
  for (const time of times) path.push((await at(time, mobility)).places[0]!.join());
  return path;
}

describe('an ns-2 movement file with negative places', () => {
  it('is followed: 200 m at 10 m/s from 10 s', async () => {
    const text = '$node_(0) set X_ -100.0\n$node_(0) set Y_ -20.0\n$ns_ at 10.0 "$node_(0) setdest 100.0 -20.0 10.0"\n';
    assert.deepEqual(await pathOf(inFile(text), [10, 20, 30, 40]), ['-100,-20', '0,-20', '100,-20', '100,-20']);
  });

  it('may be in the style of SUMO, with a line for each car and second', async () => {
    const text = `$node_(0) set X_ 5.1\n$node_(0) set Y_ -1.6\n$node_(0) set Z_ 0
      $ns_ at 0.0 "$node_(0) setdest 5.1 -1.6 0.00"\n$ns_ at 1.0 "$node_(0) setdest 7.1 -1.6 2.00"
      $node_(1) set X_ 90.0\n$node_(1) set Y_ 1.6\n$ns_ at 1.0 "$node_(1) setdest 90.0 1.6 0.00"
      $ns_ at 2.0 "$node_(0) setdest 11.1 -1.6 4.00"\n$ns_ at 2.0 "$node_(1) setdest 87.0 1.6 3.00"`;
    assert.equal((await at(4, inFile(text))).places.join(' '), '11.1,-1.6 87,1.6');
  });

  it('is refused if a field is set, or a place is out of all bounds', async () => {
    await assert.rejects(at(1, { ...inFile('$node_(0) set X_ -1'), width: 50 }), /x = -1 m is outside .* 0 to 50 m/);
    await assert.rejects(at(1, inFile('$node_(0) set Y_ -1e12')), /line 1: y = -1000000000000 m is outside/);
  });
});

describe("Cooja's table", () => {
  const HEADING = '#node time(s) x y\n';
  const ONE = '0 0.0 0 10\n0 15.0 20 10\n0 35.0 20 -5\n0 100.0 20 -5\n';
  const TWO = '0 0.0 5 5\n1 0.0 40 40\n0 1.0 15 5\n1 1.0 40 25\n0 2.0 25 5\n1 2.0 40 10\n';
  const WHOLE = TWO.replaceAll('.0', '');

  for (const [how, given] of Object.entries({
    'as a file': (text) => inFile(HEADING + text),
    'as a file with no heading': inFile,
    'as a file whose heading is no comment': (text) => inFile(HEADING.slice(1) + text),
    pasted: (text) => pasted(HEADING + text),
    'pasted with a heading that is no comment': (text) => pasted(HEADING.slice(1) + text),
    'pasted with no heading': pasted,
  })) {
    it(`${how} makes motes jump, and starts again at its last row`, async () => {
      const path = ['0,10', '20,10', '20,10', '20,-5', '0,10', '20,10'];
      assert.deepEqual(await pathOf(given(ONE), [10, 20, 30, 40, 110, 220]), path);
      // With the addresses 0 to 2, each row would also be a time and an address.
      for (const motes of [{ address: 1 }, { address: 0, count: 3 }])
        for (const time of [1.5, 3.5]) {
          const { places, found } = await at(time, given(TWO), motes);
          assert.deepEqual([places.slice(0, 2).join(' '), found], ['15,5 40,25', []]);
        }
    });
  }

  it('in whole numbers that fit both orders is a doubt, which the setting resolves', async () => {
    const motes = { address: 0, count: 3 };
    assert.match((await at(1.5, pasted(WHOLE), motes)).found.join(), /^table-doubt: .*set order to cooja/);
    for (const [order, places] of [
      ['cooja', '15,5 40,25 7,7'],
      ['time-first', '40,40 40,25 40,10'],
    ]) {
      const outcome = await at(1.5, pasted(WHOLE, { order }), motes);
      assert.deepEqual([outcome.places.join(' '), outcome.found], [places, []]);
    }
  });

  it('for one mote, or grouped by mote, is never read swapped without a word', async () => {
    for (const [text, motes] of [
      ['0 0 5 5\n0 1 15 5\n0 2 25 5', { address: 0, count: 3 }],
      ['0 1 15 5\n0 2 25 5', { address: 1, count: 3 }],
      ['0 0 5 5\n0 1 15 5\n0 2 25 5\n1 0 4 4\n1 1 3 3\n1 2 2 2', { address: 0, count: 3 }],
      ['1 0 5 5\n2 0 4 4\n1 1 15 5\n2 1 3 3', { address: 0, count: 3 }],
    ] as const)
      assert.match((await at(1.5, pasted(text), motes)).found.join(), /^table-doubt: .*set order to cooja/, text);
    assert.deepEqual(await pathOf(pasted(ONE.replaceAll('.0', '')), [10, 20, 40]), ['0,10', '20,10', '20,-5']);
  });

  it('is not suspected of journeys that place all motes, or that move them now and then', async () => {
    for (const text of ['0 1 5 5\n0 2 4 4', '0 1 5 5\n0 2 4 4\n10 1 3 3\n10 2 2 2'])
      assert.deepEqual(await at(5, pasted(text), { address: 1 }), {
        places: [
          [5, 5],
          [4, 4],
        ],
        found: [],
      });
  });

  it('that cannot be told from a wrong address is refused, with the setting', async () => {
    await assert.rejects(at(1, pasted('0 15 20 10')), /address 15\. If this is Cooja's .*set order to cooja/);
  });

  it('counts from firstAddress, and names rows that move no mote or go back in time', async () => {
    const { places, found } = await at(1.5, { ...inFile(TWO), firstAddress: 2 });
    assert.equal(places.join(' '), '7,7 15,5');
    assert.match(found.join(), /^unused-data: no mote is moved by 3 of 6 rows.*line 2: node 1 would be the mote 3/);
    assert.match((await at(1, inFile('0 5 1 1\n1 2 1 1'))).found.join(), /^table-doubt: .*line 2 goes back to 2 s/);
    await assert.rejects(at(1, inFile('9 0 1 1')), /line 1: node 9 would be the mote 10/);
  });

  it('with only the time 0 just places the motes', async () => {
    assert.equal((await at(9, inFile('0 0 1 2\n1 0 3 4'))).places.join(' '), '1,2 3,4');
  });

  for (const row of ['0 1 2', '0 1 2 3 4', '0.5 1 2 3', '0 -1 2 3', '0 1 far 3', '$node_(0) set X_ 1'])
    it(`is refused for the row ${row}`, () =>
      assert.rejects(at(1, inFile(`0 0 1 1\n${row}`)), /line 2: .* is not a row of Cooja's table/));

  it('is not assumed of a file whose heading puts the time first', () =>
    assert.rejects(at(1, inFile('# time node x y\n0 1 5 5')), /line 2: the heading puts the time first/));

  const coordinate = fc.integer({ min: -500, max: 500 });
  const place = fc.tuple(coordinate, coordinate);

  it('puts each mote at its latest row, as a file and pasted', () => {
    const instants = fc.array(fc.tuple(place, place), { minLength: 2, maxLength: 6 });
    const property = fc.asyncProperty(instants, fc.nat(30), fc.boolean(), async (all, second, isFile) => {
      const text = all.flatMap((both, time) => both.map(([x, y], mote) => `${mote} ${time}.0 ${x} ${y}`)).join('\r\n');
      const { places } = await at(second + 0.5, isFile ? inFile(text) : pasted(text));
      assert.deepEqual(places, all[second % (all.length - 1)]);
    });
    return fc.assert(property, RUNS);
  });

  it('is never taken for journeys that are sound with the time first', () => {
    const rows = fc.array(fc.tuple(fc.nat(3), fc.nat(2), place), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(rows, async (all) => {
      const expected = [0, 1, 2].map(
        (mote) => all.toSorted(([a], [b]) => a - b).findLast(([, address]) => address === mote)?.[2] ?? [7, 7],
      );
      const text = all.map((row) => row.flat().join(' ')).join('\n');
      assert.deepEqual((await at(9, pasted(text), { address: 0, count: 3 })).places, expected);
    });
    return fc.assert(property, RUNS);
  });

  it('when damaged is read, or refused with its line', () => {
    const junk = fc.constantFrom('', ' ', '\n', '#', '-', '.', '1e999', 'NaN', '9', '0x1', '\t', ',', '\0', 'é', '$');
    const edits = fc.array(fc.tuple(fc.nat(90), fc.nat(3), junk), { minLength: 1, maxLength: 4 });
    const refused = (error) => assert.ok(error instanceof InputError && /line \d/.test(error.message), error);
    const property = fc.asyncProperty(edits, async (all) => {
      const text = all.reduce(
        (sofar, [from, length, put]) => sofar.slice(0, from) + put + sofar.slice(from + length),
        HEADING + TWO,
      );
      const finite = ({ places }) => assert.ok(places.flat().every(Number.isFinite));
      await at(3, pasted(text)).then(finite, refused);
      await readMovement(Buffer.from(text), 'file', 'utf-8').then(
        ({ steps }) => assert.ok(steps.every(({ time, place: { x, y } }) => [time, x, y].every(Number.isFinite))),
        refused,
      );
    });
    return fc.assert(property, RUNS);
  });
});
