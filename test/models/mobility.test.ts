import assert from 'node:assert/strict';
import { LiveView } from '../../lib/view/live-view';
import { connect } from '../../lib/kernel/ports';
import { Trace } from '../../lib/observe/trace';
import { assertNear, node, simulate, timeline } from '../support/flows';
import { TESTER } from '../support/ns2-radio';
import { readExample, scratchFile } from '../support/system';

const moving = (mobility, motes = {}) => [
  node('wsn-mobility', 'mobility', mobility, ['motes']),
  node('wsn-node', 'motes', { placement: 'point', east: 10, north: 20, ...motes }),
];

async function placesAt(flow, times: number[], address = 1) {
  const places: number[][] = [];
  for (const time of times) {
    const { x, y } = (await simulate(flow, time)).network.get(address).position;
    places.push([x, y].map((value) => Number(value.toFixed(6))));
  }
  return places;
}

describe('wsn-mobility', () => {
  it('follows timed waypoints in the order of their times, and names a faulty line', async () => {
    const timed = (journeys) => moving({ model: 'timetable', journeys });
    assert.deepEqual(await placesAt(timed('20 1 0 0\n2 1 40 60 5'), [7, 15, 21]), [
      [25, 40],
      [40, 60],
      [0, 0],
    ]);
    await assert.rejects(simulate(timed('1 1 0 0\n1 9 0 0 1'), 1), /line 2: none of its motes has the address 9/);
    await assert.rejects(simulate(timed('1 1 0 0 fast'), 1), /line 1: "1 1 0 0 fast" is not a time/);
  });

  it('goes along a line, pauses and comes back', async () => {
    const flow = moving({ model: 'line', east: 30, north: 40, speed: '18 km/h', pause: 2, start: 1 });
    assert.deepEqual(await placesAt(flow, [1, 6, 12, 18, 24, 30]), [
      [10, 20],
      [25, 40],
      [40, 60],
      [25, 40],
      [10, 20],
      [25, 40],
    ]);
  });

  it('visits waypoints and stays at the last', async () => {
    const waypoints = [
      { x: 20, y: 20, speed: 1, pause: 5 },
      { x: 20, y: 0, speed: 2 },
    ];
    assert.deepEqual(await placesAt(moving({ model: 'waypoints', waypoints }), [5, 14, 20, 99]), [
      [15, 20],
      [20, 20],
      [20, 10],
      [20, 0],
    ]);
  });

  it('draws legs of 0.5214 sides on average in a square, within the speeds', async () => {
    const legs: any[] = [];
    const onBuilt = (built) => connect(built.kernel, built.shared(Trace).travels, TESTER, (leg) => legs.push(leg));
    await simulate(moving({ width: 100, height: 100, minSpeed: 1, maxSpeed: 3 }), 100_000, { onBuilt });
    const lengths = legs.map(({ from, target }) => Math.hypot(from.x - target.x, from.y - target.y));
    assertNear(lengths.reduce((sum, each) => sum + each) / legs.length, 52.14, (4 * 24.8) / Math.sqrt(legs.length));
    assert.ok(
      legs.every(
        ({ speed, target: { x, y } }) => speed >= 1 && speed <= 3 && Math.min(x, y) >= 0 && Math.max(x, y) <= 100,
      ),
    );
  });

  it('moves on command at a speed', async () => {
    const flow = [moving({})[1], timeline([1, 'motes', 'move', 'x=30 speed=2'])];
    assert.deepEqual(await placesAt(flow, [6, 50]), [
      [20, 20],
      [30, 20],
    ]);
  });

  it('follows a file in UTF-16, whose lines need not be in order', async () => {
    const text =
      '\uFEFF$ns_ at 7 "$node_(1) setdest 1 1 0"\r\n$node_(1) set X_ 5 ;# é\r\n$god_ set-dist 0 1 1\r\n$ns_ at 2.0 "$node_(1) setdest 5 120 10"\r\n';
    const file = scratchFile('moves.tcl', Buffer.from(text, 'utf16le'));
    assert.deepEqual(await placesAt(moving({ model: 'file', file }, { count: 2 }), [0, 3, 50], 2), [
      [5, 20],
      [5, 30],
      [5, 70],
    ]);
  });

  for (const [line, message] of [
    ['$node_(2) set X_ 1', /line 3: node 2 would be the mote 3/],
    ['$ns_ at 1 "$node_(0) setdest 50 301 1"', /line 3: y = 301 m is outside the field, which runs from 0 to 300 m/],
    ['$node_(0) set X_ -1', /line 3: x = -1 m is outside/],
    ['$ns_ at 1 "$node_(0) setdest 5 5 fast"', /line 3: the speed "fast" is not a number/],
    ['source more.tcl', /line 3: "source more.tcl" is not a line such as/],
  ] as const) {
    it(`refuses ${line}`, async () => {
      const file = scratchFile('moves.tcl', `# max x: 100.00, max y: 300.00\n\n${line}\n`);
      await assert.rejects(simulate(moving({ model: 'file', file }, { count: 2 }), 1), message);
    });
  }

  it('is followed by the live map while under way, and costs no layouts after', async () => {
    const { simulation } = await simulate(moving({ model: 'line', east: 10, repeat: false }), 0);
    const view = new LiveView(() => undefined);
    view.attach(simulation);
    let cursor;
    const shown = [1, 4, 4, 12, 20].map((time) => {
      simulation.kernel.run(time);
      const snapshot = view.snapshot({ parts: ['map'], cursor }, { state: 'running', time } as any, []);
      cursor = snapshot.cursor;
      return snapshot.map!.layout?.x[0];
    });
    view.release();
    assert.deepEqual(shown, [11, 14, undefined, 20, undefined]);
  });

  it('refuses a field with no extent, and a second mobility', async () => {
    await assert.rejects(simulate(moving({}), 1), /single point/);
    await assert.rejects(
      simulate([...moving({}), node('wsn-mobility', 'other', {}, ['motes'])], 1),
      /two wsn-mobility/,
    );
  });

  it('lets the two motes of the example talk from 28 s to 52 s', async () => {
    // 70 m apart sideways, they are within 250 m while within 240 m lengthways: (800 -+ 240) / 20.
    const { packets } = await simulate(readExample('two-motes-passing'), 80);
    const times = packets.filter(({ type }) => type === 'delivered').map(({ time }) => time);
    assertNear(times[0], 28, 0.55);
    assertNear(times.at(-1), 52, 0.3);
  });
});
