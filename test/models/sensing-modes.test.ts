import assert from 'node:assert/strict';
import { assertNear, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { fed, reportsOf, sensing, valuesAt } from '../support/sensing';
import { readExample } from '../support/system';

describe('the sensing and reporting modes', () => {
  // In 1.005 s: samples at 0.3, 0.6 and 0.9 s, or 100 of them; a programmed report at 0.705 s.
  const SAMPLES = { programmed: [3, 2], continuous: [100, 70], 'event-driven': [100, 70], 'on-request': [0, 0] };
  for (const [mode, [all, byReport]] of Object.entries(SAMPLES)) {
    const sent = { programmed: byReport, continuous: all, 'event-driven': all, 'on-request': 0 };
    for (const [reporting, expected] of Object.entries(sent)) {
      it(`${mode} sensing with ${reporting} reporting sends ${expected} unasked, and answers a request`, async () => {
        const orders = timeline([1.005, 'a', 'stop'], [2, 'b', 'request']);
        const generator = { sensing: mode, interval: 0.3, threshold: 25 };
        const run = await sensing({ reporting, reportInterval: 0.705 }, generator, 4, orders);
        const requests = run.messages('b', 1).map(({ wsn }) => wsn.request);
        assert.deepEqual(requests, [...Array.from({ length: expected! }), '1']);
        assert.equal(run.metrics['readings.sensed'], all! + 1);
      });
    }
  }

  it('on-demand sensing with no request takes no sample, message or energy', async () => {
    const { metrics } = await sensing({}, { sensing: 'on-request' }, 100);
    for (const name of ['readings.sensed', 'packets.sent', 'energy.sensing', 'energy.processor'])
      assert.equal(metrics[name], 0, name);
  });

  it('a mean set to the threshold from 1.005 s to 1.105 s gives 10 messages, the first at 1.01 s', async () => {
    const generator = { model: 'temperature', deviation: 0, threshold: 30, sensing: 'event-driven' };
    const orders = timeline([1.005, 'source', 'set', 'mean=30'], [1.105, 'a', 'stop']);
    const reports = reportsOf(await sensing({ reporting: 'event-driven' }, generator, 2, orders));
    assert.deepEqual([reports.length, reports[0].time, reports[0].readings[0].value], [10, 1.01, 30]);
  });

  it('a threshold one deviation over the mean sends 15.87 % of the samples', async () => {
    const generator = { model: 'temperature', threshold: 30, interval: 1 };
    const { metrics } = await sensing({ reporting: 'event-driven' }, generator, 4000);
    assertNear(metrics['packets.sent'] / 4000, 0.1587, 4 * Math.sqrt((0.1587 * 0.8413) / 4000));
  });

  it('set moves the threshold of the motes named', async () => {
    const orders = timeline([1, 'source', 'set', 'mote=2 threshold=20']);
    const run = await sensing({ count: 2, reporting: 'event-driven' }, { threshold: 30 }, 6, orders);
    assert.deepEqual(
      run.messages('b', 1).map(({ wsn }) => [wsn.source, wsn.event]),
      [[2, true]],
    );
  });

  it('tells of event-driven reporting with no threshold, and refuses an interval of 0', async () => {
    assert.match((await sensing({ reporting: 'event-driven' }, {}, 1)).warnings.join(), /set its event threshold/);
    await assert.rejects(sensing({}, { interval: 0 }, 1), /interval: "0" is not .* 1 ms or more/);
    await assert.rejects(sensing({ reportInterval: 0 }, {}, 1), /reportInterval: "0" is not .* 1 ms or more/);
  });

  it('start and stop switch sensing, and waking does not undo a stop', async () => {
    const orders = timeline([2, 'a', 'start'], [13, 'a', 'stop'], [14, 'a', 'sleep', 'duration=1']);
    const run = await sensing({ reporting: 'continuous', autostart: false }, {}, 40, orders);
    assert.deepEqual(
      reportsOf(run).map(({ time }) => time),
      [7, 12],
    );
  });

  it('the fire alarm example is silent but for the motes in the fire', async () => {
    const { messages } = await simulate(readExample('fire-alarm'), 300);
    const alarms = messages('fire-alarm-sink', 1)
      .map(({ wsn }) => wsn)
      .toSorted((a, b) => a.source - b.source);
    assert.deepEqual(
      alarms.map((wsn) => [wsn.source, Math.floor(wsn.sensedAt)]),
      [
        [1, 60],
        [1, 80],
        [2, 70],
        [6, 70],
        [7, 70],
      ],
    );
  });
});

describe('reports', () => {
  const urgent = (properties) =>
    node('wsn-generator', 'urgent', { model: 'constant', value: 99, kind: 'smoke', priority: 2, ...properties }, ['a']);

  it('the higher priority leaves first, in a report of its own', async () => {
    const run = await sensing({}, {}, 21, urgent({ interval: 18 }));
    assert.deepEqual(
      reportsOf(run).map(({ readings }) => readings.map(({ value }) => value)),
      [[99], [25, 25, 25]],
    );
  });

  it('an urgent report passes those in the queue, and takes the last place of a full one', async () => {
    const orders = timeline(...[1, 2, 3].map((value) => [1, 'source', '', String(value)]), [1, 'urgent', '', '99']);
    const withQueue = async (queue) => {
      const flow = pair(
        { a: { reporting: 'continuous' }, mac: { queue } },
        source({ model: 'messages' }),
        urgent({ model: 'messages' }),
        orders,
      );
      return valuesAt(await simulate(flow, 2));
    };
    // The first is already being sent.
    assert.deepEqual(await withQueue(10), [1, 99, 2, 3]);
    assert.deepEqual(await withQueue(3), [1, 99, 2]);
  });

  it('their size can follow their content, and they can be split', async () => {
    const run = await sensing({ reportSize: 4, readingSize: 8, readingsPerReport: 2 }, {}, 21);
    assert.deepEqual(
      reportsOf(run).map(({ size }) => size),
      [20, 12],
    );
  });

  it('readings are rounded to a resolution', async () => {
    const orders = timeline(...fed(0.31, 21.26, -0.04));
    const run = await sensing({ reporting: 'continuous' }, { model: 'messages', roundTo: 0.1 }, 4, orders);
    assert.deepEqual(valuesAt(run), [0.3, 21.3, 0]);
  });
});

describe('processing', () => {
  const processed = (values, ...parts) =>
    sensing(
      {},
      { model: 'messages' },
      21,
      timeline(...fed(...values)),
      ...parts.map((part, index) => node('wsn-processing', `p${index}`, part, ['a'])),
    );

  // A step of 200 instructions costs 0.6 µJ: one to take each reading, and one to process it.
  for (const [operation, values, steps] of [
    ['concatenate', [20, 20, 35], 3],
    ['mean', [25], 6],
    ['min', [20], 6],
    ['max', [35], 6],
    ['count', [3], 6],
    ['change', [20, 35], 6],
  ] as const) {
    it(`${operation} of 20, 20 and 35 gives ${values.join(', ')} for ${steps} steps`, async () => {
      const run = await processed([20, 20, 35], { operation });
      assert.deepEqual(valuesAt(run), values);
      assertNear(run.metrics['energy.processor'], steps * 0.6e-6);
    });
  }

  it('a slow creep is reported once it adds up', async () => {
    assert.deepEqual(valuesAt(await processed([0, 1, 2, 3, 4, 0], { operation: 'change', deadband: 2 })), [0, 3, 0]);
  });

  it('min and max together give both, and another quantity is left alone', async () => {
    const both = await processed([2, 1, 3], { operation: 'min' }, { operation: 'max' });
    assert.deepEqual(
      both.messages('b', 1).map(({ payload, wsn }) => [wsn.aggregate, payload, wsn.count, wsn.sensedAt]),
      [
        ['min', 1, 3, 2],
        ['max', 3, 3, 3],
      ],
    );
    assert.deepEqual(valuesAt(await processed([2, 1], { operation: 'mean', kind: 'light' })), [2, 1]);
  });
});

describe('interference', () => {
  const spoilt = (settings, until = 4) =>
    sensing({ reporting: 'continuous' }, { interval: 1, interference: true, ...settings }, until + 0.5);
  const marked = async (settings) =>
    (await spoilt(settings)).messages('b', 1).map(({ payload, wsn }) => [payload, wsn.interference?.join()]);

  it('bias, drift and a stuck value act between their times, and are marked', async () => {
    const span = { faultStart: 2, faultEnd: 4 };
    const clean = [25, undefined];
    assert.deepEqual(await marked({ faultBias: 1, faultDrift: 0.5, ...span }), [
      clean,
      [26, 'bias'],
      [26.5, 'bias,drift'],
      clean,
    ]);
    assert.deepEqual(await marked({ stuckAt: 0, ...span }), [clean, [0, 'stuck'], [0, 'stuck'], clean]);
  });

  it('noise has its deviation, and dropouts their share, though they are paid for', async () => {
    const run = await spoilt({ faultNoise: 2, dropoutChance: '25 %' }, 2000);
    const values = valuesAt(run);
    assertNear(values.length, 1500, 4 * Math.sqrt(2000 * 0.25 * 0.75));
    assertNear(
      Math.sqrt(values.reduce((sum, value) => sum + (value - 25) ** 2, 0) / values.length),
      2,
      8 / Math.sqrt(3000),
    );
    assertNear(run.metrics['energy.sensing'], 2000 * 150e-6);
  });

  it('spikes leave the clean values as they were', async () => {
    const clean = valuesAt(await spoilt({ model: 'temperature', interference: false }, 1000));
    const spiky = (await spoilt({ model: 'temperature', spikeChance: '10 %', spikeSize: 50 }, 1000)).messages('b', 1);
    assert.deepEqual(
      spiky.map(({ payload }) => payload),
      clean.map((value, index) => value + (spiky[index].wsn.interference ? 50 : 0)),
    );
    assertNear(spiky.filter(({ wsn }) => wsn.interference).length, 100, 4 * Math.sqrt(90));
  });

  it('an end before the start is refused', async () => {
    await assert.rejects(spoilt({ faultStart: 5, faultEnd: 2 }), /must end after it begins/);
  });
});

describe('the self-test', () => {
  const tested = async (generator, ...before) => {
    const battery = node('wsn-battery', 'battery', { capacity: '10 J' }, ['a']);
    const run = await sensing({}, generator, 2, battery, timeline(...before, [0, 'a', 'self-test']));
    return { run, ...run.messages('a', 2).at(-1) };
  };

  it('costs one sample and one step, and sends nothing', async () => {
    const {
      run,
      topic,
      payload: { energy, ...rest },
    } = await tested({ model: 'temperature' });
    assert.deepEqual([topic, run.metrics['packets.sent']], ['wsn/1/self-test', 0]);
    assert.deepEqual(rest, { ok: true, sensor: 'on', processor: 'on', transceiver: 'on', faults: [] });
    assertNear(energy, 10 - 150.6e-6);
  });

  it('finds a sensor more than 6 deviations off, a silent one and a mote that is off', async () => {
    const faultsOf = async (generator, ...before) => (await tested(generator, ...before)).payload.faults.join();
    const stuck = (stuckAt) => ({ model: 'temperature', interference: true, stuckAt });
    assert.equal(await faultsOf(stuck(55)), '');
    assert.match(await faultsOf(stuck(56)), /temperature sensor reads 56/);
    assert.match(await faultsOf({ interference: true, dropoutChance: '100 %' }), /gives no value/);
    assert.equal(await faultsOf({}, [0, 'a', 'sleep']), 'the mote is asleep');
  });
});
