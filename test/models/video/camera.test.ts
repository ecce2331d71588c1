import assert from 'node:assert/strict';
import { Camera } from '../../../lib/models/video/camera';
import { assertNear, edited, node, simulate, timeline } from '../../support/flows';
import { readExample } from '../../support/system';
import { COVERAGE_SIM, coverageFlow, fixtureFlow, videoMeans } from '../../support/video';

const COVERED = [0, 5, 7, 8];
const cameraOf = ({ network }, address = 0) => network.get(address).findApplication(Camera)!;
const sent = ({ packets }, kind) => packets.filter(({ type, packet }) => type === 'sent' && packet.kind === kind);
const battery = (capacity, mote) => node('wsn-battery', 'battery', { capacity }, [mote]);
const wall = (outlines) => node('wsn-obstacle', 'wall', { placement: 'listed', outlines });
/** An intruder that all but stands still at this place, from `at` on. */
const standing = (at, x, y, settings = {}) => [
  node('wsn-intruder', 'intruder', { intrusions: 0, speed: 0.001, endsWhenSeen: false, ...settings }, ['out']),
  timeline([at, 'intruder', 'appear', `x=${x} y=${y}`]),
];

describe('wsn-camera', function () {
  this.timeout(60_000);

  it('builds its sets from the positions that it hears, and from no others', async () => {
    const flow = fixtureFlow([0, 1, 2, 3, 4, 6], { strategy: 'alternate-gbc', stopWhen: 'built' });
    const run = await simulate(flow, 100);
    const { sets, count } = cameraOf(run).neighbours;
    assert.deepEqual(
      sets.map(({ members }) => members.map(({ address }) => address).join()),
      ['1,2,3', '1,3,4'],
    );
    assert.deepEqual([count, sent(run, 'position').length, run.result.simulatedTime], [5, 6, 10]);
    // Camera 1 is 5.66 m away, and in both sets.
    for (const change of [{ air: { range: 5.5 } }, { camera0: { neighbourRadius: 5.5 } }])
      assert.deepEqual(cameraOf(await simulate(edited(flow, change), 100)).neighbours.sets, []);
    const capped = await simulate(edited(flow, { camera0: { setLimit: 1 } }), 100);
    assert.match(capped.warnings.join(), /more than 1 cover sets/);
  });

  it('alone, takes 100 frames 2.9137 s apart from 100 J, says so, and dies', async () => {
    const run = await simulate([...fixtureFlow([0]), battery(100, 'mote0'), ...standing(0, 10, 0)], 1000);
    const times = run.messages('camera0', 1).map(({ wsn }) => wsn.time);
    assert.equal(times.length, 100);
    assertNear((times.at(-1) - times[0]) / 99, 2.9137, 5e-5);
    assert.deepEqual([sent(run, 'dead').length, run.metrics['nodes.dead'], run.metrics['energy.sensing']], [1, 1, 100]);
    assert.deepEqual(
      [run.result.simulatedTime, run.metrics['video.lifetime']],
      [10 * Math.ceil((times.at(-1) + 1) / 10), times.at(-1)],
    );
  });

  it('sleeps while a set is active, and wakes on the dead message of a member', async () => {
    const flow = [...fixtureFlow(COVERED), battery(10, 'mote7')];
    const early = await simulate(flow, 20);
    assert.deepEqual([cameraOf(early).state, early.metrics['video.activeNodes']], ['inactive', 75]);
    assertNear(early.metrics['video.coverage'], 100, 0.1);
    assertNear(cameraOf(early).scheduler.rate, 0.71, 0.005);
    const late = await simulate(flow, 40);
    assert.equal(cameraOf(late).state, 'active');
    assertNear(cameraOf(late).scheduler.rate, 0.34, 0.005);
    assertNear(sent(late, 'activity').at(-1).time, sent(late, 'dead')[0].time, 0.01);
  });

  it('notices a silent death only with the heartbeat', async () => {
    for (const [heartbeat, state] of [
      [false, 'inactive'],
      [true, 'active'],
    ]) {
      const run = await simulate([...fixtureFlow(COVERED, { heartbeat }), timeline([15, 'mote7', 'kill'])], 45);
      assert.equal(cameraOf(run).state, state);
    }
  });

  it('finds its set when it starts late, and loses it when a member moves away', async () => {
    const flow = edited(fixtureFlow(COVERED), { mote0: { startDelay: 20 } });
    assert.equal(cameraOf(await simulate(flow, 40)).state, 'inactive');
    const moved = await simulate([...flow, timeline([40, 'mote7', 'move', 'y=-30'])], 55);
    assert.deepEqual([cameraOf(moved).state, cameraOf(moved).neighbours.sets], ['active', []]);
  });

  it('never sleeps on a sleeper for longer than a message takes', async () => {
    for (const scheduling of ['rounds', 'protective']) {
      const { network } = await simulate(
        coverageFlow(125, { strategy: 'alternate-gbc', stopWhen: 'never', scheduling }),
        30,
      );
      const sleepers = network.motes
        .map((mote) => mote.findApplication(Camera))
        .filter(({ state }) => state === 'inactive');
      const isActive = ({ address }) => cameraOf({ network }, address).state === 'active';
      assert.ok(sleepers.length > 10);
      assert.ok(sleepers.every(({ neighbours }) => neighbours.sets.some(({ members }) => members.every(isActive))));
    }
  });

  it('rises on a detection, alerts its neighbours, and rests after the period', async () => {
    // Of these two only camera 0 sees (3, 0), and the intruder is gone once seen.
    const flowFor = (criticality) => [
      ...fixtureFlow([0, 3], { criticality, criticalityLevel: 0.9, minCaptureRate: 1 }),
      ...standing(10, 3, 0, { endsWhenSeen: true }),
    ];
    const levels = async (criticality, until) => {
      const run = await simulate(flowFor(criticality), until);
      return [cameraOf(run).scheduler.level, cameraOf(run, 3).scheduler.level, sent(run, 'alert').length];
    };
    assert.deepEqual(await levels('dynamic', 9), [0.1, 0.1, 0]);
    assert.deepEqual(await levels('dynamic', 14.9), [0.9, 0.9, 1]);
    assert.deepEqual(await levels('reinforced', 14.9), [0.9, 0.6, 1]);
    assert.deepEqual(await levels('dynamic', 16.1), [0.1, 0.1, 1]);
    assert.deepEqual(await levels('static', 14.9), [0.9, 0.9, 0]);
  });

  it('under reinforcement leaves the deaf period between alerts, which add up at a neighbour', async () => {
    const settings = { criticality: 'reinforced', criticalityLevel: 0.9, minCaptureRate: 4 };
    const run = await simulate([...fixtureFlow([0, 3], settings), ...standing(10, 3, 0)], 19.9);
    const times = sent(run, 'alert').map(({ time }) => time);
    assert.equal(times.length, 5);
    assert.ok(times.slice(1).every((time, at) => time - times[at] >= 2 - 1e-9));
    assert.equal(cameraOf(run, 3).scheduler.level, 0.8);
  });

  it("obeys a relay's camera commands, and the relay leaves camera messages alone", async () => {
    const typed = async (line) => {
      const relay = node('wsn-mote-relay', 'relay', {}, ['mote0'], ['out']);
      const onBuilt = (simulation) => simulation.input('relay', { payload: line });
      const run = await simulate([...fixtureFlow([0, 3]), relay], 20, { onBuilt });
      assert.deepEqual(sent(run, 'data'), []);
      return [Number(cameraOf(run).scheduler.rate.toFixed(2)), run.messages('relay', 1).at(-1).payload];
    };
    assert.deepEqual(await typed('/@CL8#CO3#'), [3.8, 'Set cover sets to 3']);
    assert.deepEqual(await typed('/@CL9#'), [0.34, 'Kept the criticality in tenths: 9 is not from 1 to 8']);
    assert.deepEqual(await typed('/@CM6#CT30#'), [0.71, 'Set alert period in s to 30']);
    assert.deepEqual(await typed('/@F500#Q50#'), [2, 'Skipped the command "Q50"']);
    assert.deepEqual(await typed('/@F500#CB#'), [0.34, 'Criticality scheduling on']);
  });

  it('takes the commands set and alert', async () => {
    const commands = timeline([1, 'camera0', 'set', 'criticalityLevel=0.8'], [2, 'camera0', 'alert']);
    assertNear(
      cameraOf(await simulate([...fixtureFlow([0], { criticality: 'dynamic' }), commands], 3)).scheduler.rate,
      1.5,
    );
  });

  it('refuses two cameras on a mote, and cameras that disagree on the statistics', async () => {
    await assert.rejects(simulate([...fixtureFlow([0]), node('wsn-camera', 'more', {}, ['mote0'])], 1), /one camera/);
    await assert.rejects(
      simulate(edited(fixtureFlow([0, 1]), { camera1: { stopWhen: 'never' } }), 1),
      /stopWhen: it holds for all/,
    );
  });

  it('trades stealth time for lifetime in video-intrusion, with dynamic criticality between the static ends', async () => {
    const means = (camera) =>
      videoMeans(edited(readExample('video-intrusion'), { camera: { heartbeat: false, ...camera } }), 2, 900);
    const high = await means({ criticality: 'static' });
    const dynamic = await means({});
    const low = await means({ criticality: 'static', criticalityLevel: 0.1 });
    for (const name of ['stealthTime', 'lifetime'])
      assert.ok(
        high[name] < dynamic[name] && dynamic[name] < low[name],
        `${name}: ${[high, dynamic, low].map((each) => each[name]).join()}`,
      );
  });
});

describe('wsn-intruder', () => {
  const watching = (settings = {}) => fixtureFlow([0], { criticality: 'none', minCaptureRate: 10, ...settings });

  it('crosses ten lines, and is seen for as long as it is in the triangle', async () => {
    const intruder = node('wsn-intruder', 'intruder', { path: 'scan' }, ['out']);
    const run = await simulate([...watching({ fieldWidth: 75, fieldHeight: 75 }), intruder], 200);
    const passes = run.messages('intruder');
    assert.deepEqual(
      passes.map(({ payload, wsn }) => [payload.x, payload.y, wsn.time]),
      Array.from({ length: 10 }, (_, line) => [0, 3.75 + 7.5 * line, 25 + 15 * line]),
    );
    // The first line enters at x = 3.75 / tan 18° = 11.54 m and leaves at 25 m: 2.69 s, from 2.31 s on.
    assertNear(passes[0].payload.sightings, 26.9, 1);
    assertNear(run.metrics['video.stealthTime'], 2.358, 0.05);
    assert.deepEqual([run.metrics['video.intrusionsSeen'], run.metrics['video.intrusionsUnseen']], [1, 9]);
  });

  it('as a rectangle, shows those of its eight points that are in view', async () => {
    for (const [x, points] of [
      [15, 8],
      [23, 5],
      [28, 3],
    ]) {
      const { metrics } = await simulate(
        [...watching({ fieldWidth: 75 }), ...standing(0, x, 0, { shape: 'rectangle' })],
        1,
      );
      assert.equal(metrics['video.pointsSeen'], points);
    }
  });

  it('is hidden behind an obstacle, which also lessens the coverage', async () => {
    const seenAt = async (x) =>
      (await simulate([...watching(), wall('12.5 -20, 12.5 20'), ...standing(0, x, 0)], 1)).metrics;
    const [before, behind] = [await seenAt(12), await seenAt(13)];
    assert.deepEqual([before['video.sightings'], behind['video.sightings']], [10, 0]);
    // The triangle is half of its box, and the wall leaves a quarter of it.
    assertNear(behind['video.initialCoverage'], 12.5, 0.2);
  });
});

describe('wsn-obstacle', () => {
  it('spoils a cover set only if sets mind obstacles', async () => {
    for (const [setsMindObstacles, sets] of [
      [false, 1],
      [true, 0],
    ]) {
      const run = await simulate([...fixtureFlow(COVERED, { setsMindObstacles }), wall('12 -20, 12 20')], 5);
      assert.equal(cameraOf(run).neighbours.sets.length, sets);
    }
  });

  it('at random, hides more of the field the more there are', async () => {
    const covered = async (count) =>
      (
        await simulate(
          [...coverageFlow(40), node('wsn-obstacle', 'rocks', { count, sim: COVERAGE_SIM, z: 'vidc-tab' })],
          0,
        )
      ).metrics['video.initialCoverage'];
    const [none, few, many] = [await covered(0), await covered(5), await covered(30)];
    assert.ok(none > few && few > many);
  });

  it('blocks a beam that passes through it, whatever the commands', async () => {
    const statusWith = async (outlines) => {
      const beam = node('wsn-beam', 'beam', { ends: '0 0, 0.2 0' });
      const { simulation } = await simulate(
        [...fixtureFlow([0]), beam, wall(outlines), timeline([1, 'beam', 'unblock'])],
        2,
      );
      return simulation.statusOf('beam').text;
    };
    assert.match(await statusWith('0.1 -1, 0.1 1'), /^blocked/);
    assert.match(await statusWith('0.3 -1, 0.3 1'), /^dark/);
  });

  it('names the line of a bad outline', async () => {
    await assert.rejects(
      simulate([...fixtureFlow([0]), wall('0 0, 1 1\n\n2 2, 3 x')], 1),
      /outlines, line 3: "x" is not a number/,
    );
  });
});
