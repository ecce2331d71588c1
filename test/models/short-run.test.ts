import assert from 'node:assert/strict';
import { edited, node, simulate } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { readExample } from '../support/system';

async function tooShort(flow, until, seed = 1): Promise<string[]> {
  const { findings } = (await simulate(flow, until, { seed })).result;
  return findings.filter(({ code }) => code === 'run-too-short').map(({ message }) => message);
}

const wired = (traffic, link) => [
  node('wsn-traffic', 'traffic', { destination: 'b', packetSize: 100, interval: 1, ...traffic }, ['a']),
  node('wsn-node', 'a', { address: 0 }, ['link']),
  node('wsn-link', 'link', link, ['b']),
  node('wsn-node', 'b', { address: 1 }),
];

describe('a run that is too short', () => {
  const hourly = pair({ a: { reportInterval: '1 h', stagger: false } }, source({ interval: 600 }));

  it('ends before the first report is due', async () => {
    assert.deepEqual(await tooShort(hourly, 1800), [
      'the run ended before the first packets were due: it lasted 30 min, and those of a (wsn-node) take up to 70 min; set the duration to 3 h or more',
    ]);
    assert.deepEqual(await tooShort(hourly, 3 * 3600), []);
    assert.match(
      (await tooShort(wired({ start: 60 }, {}), 30))[0]!,
      /those of traffic \(wsn-traffic\) take up to 60 s/,
    );
  });

  it('is not blamed for sensors that are stopped, or that wait for an event', async () => {
    assert.deepEqual(await tooShort(edited(hourly, { a: { autostart: false } }), 1800), []);
    assert.deepEqual(await tooShort(edited(hourly, { a: { reporting: 'event-driven' } }), 1800), []);
  });

  it('leaves many packets on their way', async () => {
    // Of the packets of 0, 1 ... 19 s, those from 15 s on need longer than is left.
    const flow = wired({ start: 0 }, { delay: 5 });
    assert.match((await tooShort(flow, 19.5))[0]!, /^5 of 20 packets were still on their way at the end/);
    assert.deepEqual(await tooShort(flow, 200), []);
  });

  it('is not blamed for a queue that overflows', async () => {
    assert.deepEqual(await tooShort(wired({ interval: 0.1 }, { bandwidth: '800 b/s', limit: 50 }), 7), []);
  });

  it('has too few packets for a ratio that is left to chance', async () => {
    const lossy = wired({ start: 0 }, { errorRate: 0.5 });
    assert.match((await tooShort(lossy, 9.5))[0]!, /^delivery\.ratio rests on only 10 packets/);
    assert.deepEqual(await tooShort(lossy, 100), []);
    assert.deepEqual(await tooShort(wired({ start: 0 }, {}), 9.5), []);
  });

  it('is not a run of no time, which only checks the scenario', async () => {
    assert.deepEqual(await tooShort(edited(readExample('first-network'), { sim: { warmUp: 60 } }), 0), []);
  });
});
