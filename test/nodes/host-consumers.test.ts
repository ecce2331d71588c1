import assert from 'node:assert/strict';
import { WINDOW } from '../../lib/isolation/simulation-protocol';
import { freePort } from '../support/brokers';
import { config, edited, node } from '../support/flows';
import { waitFor } from '../support/system';
import { controls, debug, func, ticker, useNodeRed } from './host-bench';

const TICKS = 5000;

describe('ordinary nodes after a simulation', () => {
  const red = useNodeRed();
  const run = controls({ duration: `${TICKS} s`, autostart: true });
  const limiter = (rate) =>
    node('delay', 'slow', { pauseType: 'rate', rate, nbRateUnits: '1', rateUnits: 'second', outputs: 1 }, ['count']);
  /** Speaks only when it has had every tick, in order. */
  const counter = [
    func(
      'count',
      `const n = (context.get('n') ?? 0) + 1; if (msg.wsn.time === n) context.set('n', n); if (n === ${TICKS}) return { payload: n, topic: 'wsn/sim/' }`,
      'all',
    ),
    debug('all'),
  ];
  const held = () => red.progress(({ waitingFor }) => waitingFor === 'slow');

  for (const first of ['out', 'pass']) {
    it(`shows how many msgs a debug node was spared (wired to ${first})`, async () => {
      await red.deploy([...run, ticker(first), func('pass', 'return msg', 'out'), debug('out')]);
      await red.seen('results');
      const skipped = () => Number(/^debug throttled, (\d+) skipped/.exec(red.statuses('ticker').at(-1).text)?.[1]);
      await waitFor('shown and skipped to add up', () => skipped() + red.messages('out').length === TICKS);
      assert.notEqual(red.statuses('ticker').at(-1).fill, 'yellow');
    });
  }

  it('never skips results, even rewritten and sent to a throttled debug node', async () => {
    await red.deploy([
      ...edited(run, { control: { wires: [[], ['rewrite']] } }),
      ticker('out'),
      func('rewrite', 'return { payload: "the end" }', 'out'),
      debug('out'),
    ]);
    await waitFor('the results', () => red.payloads('out').includes('the end'));
    assert.ok(red.messages('out').length < TICKS);
  });

  it('waits for a rate limit, says so, and loses nothing', async () => {
    await red.deploy([...run, ticker('slow'), limiter('1'), ...counter]);
    assert.ok((await held()).time < 1100);
    await waitFor('every tick', async () => {
      await red.send('slow', { flush: 500 });
      return red.messages('all').length > 0;
    });
  });

  it('goes on when a delay node is told to forget its queue', async () => {
    await red.deploy([...run, ticker('slow'), limiter('1')]);
    await held();
    await red.send('slow', { reset: true });
    await red.progress(({ time }) => time > 2000);
  });

  it('waits for an awaiting function, also one that finishes during a deploy', async () => {
    const gate = 'new Promise((open) => flow.set("open", open))';
    const flow = [
      ...run,
      ticker('slow'),
      func('slow', `if (!flow.get("gate")) flow.set("gate", ${gate}); await flow.get("gate"); return msg`, 'count'),
      { ...func('opener', ''), finalize: 'flow.get("open")()' },
      ...counter,
    ];
    await red.deploy(flow);
    const { time } = await held();
    assert.ok(time > 1000 && time <= 1001 + WINDOW, `${time}`);
    await red.deploy(
      flow.filter(({ id }) => id !== 'opener'),
      'nodes',
    );
    assert.deepEqual(await red.seen('all'), [TICKS]);
  });

  it('is not stalled for good by nodes that never finish their msgs', async () => {
    await red.deploy([
      ...run,
      ticker('publish', 'join', 'broken', 'forgetful'),
      config('mqtt-broker', 'broker', { broker: '127.0.0.1', port: await freePort() }),
      node('mqtt out', 'publish', { broker: 'broker' }),
      node('join', 'join', { mode: 'custom', build: 'array', count: String(TICKS) }, ['out']),
      func('broken', 'return ('),
      func('forgetful', 'if (msg.never) node.done()'),
      debug('out'),
    ]);
    await red.seen('results');
    assert.equal((await red.seen('out'))[0].length, TICKS);
  });
});
