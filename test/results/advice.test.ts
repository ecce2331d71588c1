import assert from 'node:assert/strict';
import { catalogue } from '../../lib/models/catalogue';
import { lifetimeAdvice, silenceAdvice } from '../../lib/results/advice';
import { readParams } from '../../lib/scenario/read-params';
import { edited, node } from '../support/flows';
import { recordOf, steadyPair } from './records';

const adviceFor = async (capacity, changes = {}) =>
  lifetimeAdvice(await recordOf(edited(steadyPair({ capacity }), changes), 1000)).join(' ');
const SLEEPS = { mac: { sleeps: true } };

describe('advice on a run', () => {
  it('asks 73 times less of a battery that lasts 5 days, by a radio that sleeps', async () => {
    // 60 mW for 5 days is 25,920 J.
    assert.match(await adviceFor('25920 J'), /^To last a year.* 73 times.*radio never sleeps.*T-MAC/);
  });

  it('sets no goal for a battery that lasts two years', async () => {
    assert.match(await adviceFor('3784 kJ'), /^It could last longer still\. Its radio never sleeps/);
  });

  for (const [label, changes] of Object.entries({
    'Draw, asleep': { ...SLEEPS, radio: { sleepDraw: '5 mW' } },
    'Output power': { ...SLEEPS, radio: { sleepDraw: '1 uW', txDraw: '5 W' } },
    'Baseline power': { a: { baselinePower: '200 mW' } },
    'Sensing power': { a: { sensingPower: '10 W' } },
  })) {
    it(`leads to “${label}” where that takes most, and names only settings that the forms have`, async () => {
      const advice = await adviceFor('100 kJ', changes);
      assert.ok(advice.includes(`“${label}”`), advice);
      const labels = catalogue.elements.flatMap((type) => readParams(type, {}).map(({ param }) => param.label));
      for (const [, quoted] of advice.matchAll(/“(.*?)”/g)) assert.ok(labels.includes(quoted!), quoted);
    });
  }

  it('tells bare motes what a network needs, and a working network on mains power nothing', async () => {
    assert.match(silenceAdvice(await recordOf([node('wsn-node', 'a', { count: 3 })], 100))[0]!, /data generator.*Sink/);
    const working = await recordOf(steadyPair(), 100);
    assert.deepEqual([...silenceAdvice(working), ...lifetimeAdvice(working)], []);
  });
});
