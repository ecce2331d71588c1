import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { config, edited, node, tab } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { readExample, scratchFile, scratchFolder, waitFor } from '../support/system';
import { controls, debug, pair, useNodeRed } from './host-bench';

const BEAT_MS = 500;

/** Someone's house, on a tab of its own. */
const house = [
  tab('house'),
  node('inject', 'clock', { z: 'house', repeat: BEAT_MS / 1000, props: [{ p: 'payload' }], payloadType: 'date' }, [
    'beat',
  ]),
  debug('beat', { z: 'house' }),
];

/** A copy of the first example on a tab of its own, with ids that begin with the prefix. */
const network = (prefix, changes) =>
  JSON.parse(JSON.stringify(edited(readExample('first-network'), changes)).replaceAll('"fn-', `"${prefix}-`));

const scripted = (code, settings = {}) => [
  ...controls({ autostart: true, duration: '1000 s', ...settings }),
  node('wsn-script', 'script', { layer: 'application', code }, ['mote'], [], []),
  ...pair(),
];

/** 47 MB of readings. */
function largeTable() {
  const rows = Array.from({ length: 3e6 }, (_, row) => `${row},${1 + (row % 36)},${20 + (row % 97) / 100}\n`);
  return scratchFile('large.csv', `time,node,temperature\n${rows.join('')}`);
}

const errorsIn = (red) => red.log().filter(({ level }) => level === 20);
const shownInRed = (red, id) => red.statuses(id).findLast(({ fill }) => fill === 'red');

describe('a simulation that would take Node-RED down', function () {
  this.timeout(240_000);

  /** Each gives its flow, and the errors that it must end in. */
  const crashes: Record<string, () => { flow: any[]; count?: number; node: RegExp; text: RegExp }> = {
    'four tabs of 20,000 motes': () => ({
      flow: ['a', 'b', 'c', 'd'].flatMap((prefix) => network(prefix, { sensors: { count: 20_000 } })),
      count: 3,
      node: /^[a-d]-sensors$/,
      // 16 kB a mote, rounded up. The sink may not have been counted yet.
      text: /out of memory: it needs 32[01] MB, and other simulations hold .* that all may use; .* wsnMemoryBudget/,
    }),
    'a table that is too large for its limit': () => ({
      flow: network('fn', { temperature: { file: largeTable() }, sim: { memoryLimit: '30 MB' } }),
      node: /^fn-temperature$/,
      text: /large\.csv: reading it needs about \d+ MB of memory.*Memory limit in the simulation node/,
    }),
    'a script that keeps arrays without end': () => ({
      flow: scripted('const kept = []; mote.every(0.001, () => kept.push(new Array(1e5).fill(0.5)));'),
      node: /^script$/,
      text: /out of memory: it needs more than \d+ MB; look for a list/,
    }),
    'a script that keeps Buffers, which lie outside the heap': () => ({
      flow: scripted('const kept = []; mote.every(0.001, () => kept.push(Buffer.alloc(1e7, 1)));'),
      node: /^script$/,
      text: /out of memory/,
    }),
    'a script whose one call makes V8 abort': () => ({
      flow: scripted('mote.after(1, () => "x".repeat(2 ** 28).split(""));'),
      node: /^script$/,
      text: /out of memory/,
    }),
    'a script that is stuck in a regular expression': () => ({
      flow: scripted('mote.after(1, () => {\n/(a+)+b/.test("a".repeat(60));\n});'),
      node: /^script$/,
      text: /^line \d: the script was stopped after 5 s in one call/,
    }),
  };

  for (const [what, make] of Object.entries(crashes)) {
    it(`ends in an error on the node, at every start: ${what}`, async () => {
      const { flow, count = 1, node: blamed, text } = make();
      const options = { execArgv: ['--max-old-space-size=512'], env: { NODE_OPTIONS: '--max-old-space-size=512' } };
      let red = await startNodeRed(options);
      async function survives() {
        const errors = await waitFor('the errors', () => errorsIn(red).length >= count && errorsIn(red), 100_000);
        for (const error of errors.slice(0, count)) {
          assert.match(error.id, blamed);
          assert.match(error.text, text);
          await waitFor('a red status', () => shownInRed(red, error.id));
        }
        const seen = red.messages('beat').length;
        await waitFor('two more beats', () => red.messages('beat').length >= seen + 2);
        const times = red.messages('beat').map(({ payload }) => payload);
        const longest = Math.max(...times.slice(1).map((time, index) => time - times[index]));
        assert.ok(longest < 2 * BEAT_MS, `a beat was missed: ${longest} ms passed between two`);
      }
      try {
        await red.deploy([...house, ...flow]);
        await survives();
        await red.stop();
        red = await startNodeRed({ ...options, userDir: red.userDir });
        await survives();
      } finally {
        await red.stop();
      }
    });
  }
});

describe('a table of 47 MB', () => {
  it('is replayed beside a heap of 512 MB', async function () {
    this.timeout(240_000);
    const red = await startNodeRed({ execArgv: ['--max-old-space-size=512'] });
    try {
      await red.deploy(
        network('fn', { temperature: { file: largeTable() }, sim: { clock: 'full-speed', duration: '71.5 s' } }),
      );
      const [{ payload }] = await waitFor(
        'the results',
        () => red.messages('results')[0] && red.messages('results'),
        200_000,
      );
      // It has a row for each second from 0 on.
      assert.equal(payload.metrics['readings.sensed'], 72);
    } finally {
      await red.stop();
    }
  });
});

describe('the thread of a simulation', function () {
  this.timeout(120_000);
  const red = useNodeRed(async () => ({ settings: { wsnMemoryBudget: '200 MB' } }));
  const greedy = 'const kept = []; app.on("message", () => mote.every(0.001, () => kept.push(Buffer.alloc(1e6, 1))));';
  // It logs in the very call that is stuck, so that no command can come between the two.
  const stuck = 'mote.after(1, () => { mote.after(1, () => { mote.log("going"); /(a+)+b/.test("a".repeat(60)); }); });';
  const view = async () => (await fetch(`${red.url}/wsn/runs/sim/view`)).json() as any;

  it('refuses more motes than the budget holds before it makes them', async () => {
    await red.deploy(network('fn', { sensors: { count: 100_000 } }));
    const [{ id, text }] = await waitFor('the error', () => errorsIn(red).length > 0 && errorsIn(red));
    assert.equal(id, 'fn-sensors');
    assert.match(text, /^100000 motes need about 1600 MB, and the simulation may use 200 MB; .*wsnMemoryBudget/);
  });

  it('tells its control node and the view of running out of memory, and starts again on a command', async () => {
    await red.deploy(scripted(greedy, { autostart: false }));
    await red.send('script', { payload: 1 });
    await red.command('start');
    await red.progress(({ state }) => state === 'failed');
    const { progress, errors } = await view();
    assert.equal(progress.state, 'failed');
    assert.match(errors[0], /^script: out of memory: it needs more than 200 MB/);
    await red.command('start');
    assert.equal((await red.seen('results'))[0].simulatedTime, 1000);
  });

  it('leaves another simulation running as it was', async () => {
    const other = [
      tab('other'),
      config('wsn-sim', 'other-sim', { clock: 'full-speed', autostart: false }),
      node('wsn-control', 'other-control', { z: 'other', sim: 'other-sim' }, ['other-progress'], []),
      debug('other-progress', { z: 'other' }),
    ];
    await red.deploy([...other, ...scripted(greedy, { autostart: false })]);
    assert.equal(await red.step(2, 'other-control', 'other-progress'), 2);
    await red.send('script', { payload: 1 });
    await red.command('start');
    await red.progress(({ state }) => state === 'failed');
    assert.match(errorsIn(red)[0].text, /^out of memory/);
    assert.equal(await red.step(2, 'other-control', 'other-progress'), 4);
  });

  it('is ended by a deploy while it is stuck', async () => {
    await red.deploy(scripted(stuck));
    await waitFor('the script to get there', () => red.log().some(({ text }) => /going/.test(text)));
    await red.deploy(scripted('', { duration: '3 s' }));
    assert.equal((await red.seen('results'))[0].simulatedTime, 3);
  });

  it('takes a reset that came while it was stuck', async () => {
    await red.deploy(
      scripted(stuck.replace('mote.after(1, () => {', 'app.on("message", () => {'), { autostart: false }),
    );
    await red.send('script', { payload: 1 });
    await red.command('start');
    await waitFor('the script to get there', () => red.log().some(({ text }) => /going/.test(text)));
    await red.command('reset', { seed: 7 });
    await waitFor('the failure', () => errorsIn(red).length > 0, 60_000);
    await red.command('start');
    assert.equal((await red.seen('results'))[0].seed, 7);
  });

  it('waits for a node that has a few large msgs in hand', async () => {
    const flow = scripted('const text = "x".repeat(1e6); mote.every(1, () => mote.output(text));');
    const limiter = { pauseType: 'rate', rate: '1', nbRateUnits: '1', rateUnits: 'minute', outputs: 1 };
    await red.deploy([
      ...edited(flow, { script: { wires: [['mote'], ['slow'], []] } }),
      node('delay', 'slow', limiter, []),
    ]);
    assert.ok((await red.progress(({ waitingFor }) => waitingFor === 'slow')).time < 15);
  });

  it('keeps a sweep that runs out of memory from Node-RED too', async () => {
    const code = 'const kept = []; mote.every(0.001, () => kept.push(Buffer.alloc(1e7, 1)));';
    const sweep = node('wsn-sweep', 'sweep', { sim: 'sim', runs: 2, jobs: 1 }, [], []);
    await red.deploy([...scripted(code, { autostart: false }), sweep]);
    await red.command('start', {}, 'sweep');
    assert.equal((await red.status('sweep', /^out of memory/)).fill, 'red');
  });

  it('sends no msg and no warning that is too large for Node-RED', async () => {
    const code =
      'mote.after(1, () => { mote.output("x".repeat(6e7)); mote.output("small"); mote.log("y".repeat(1e6)); });';
    await red.deploy([
      ...edited(scripted(code, { duration: '2 s' }), { script: { wires: [['mote'], ['out'], []] } }),
      debug('out'),
    ]);
    await red.seen('results');
    assert.deepEqual(red.payloads('out'), ['small']);
    const texts = red.log().flatMap(({ id, text }) => (id === 'script' ? [text] : []));
    assert.ok(texts.includes('msgs of over 50 MB are not sent; send less at a time'));
    assert.ok(texts.every(({ length }) => length <= 10_001));
  });

  it('hands on a msg that holds what no other thread can have', async () => {
    await red.deploy([
      tab(),
      node('function', 'ask', { func: 'return { payload: Buffer.from([7]), reply: () => "answered" }', outputs: 1 }, [
        'relay',
      ]),
      node('wsn-relay', 'relay', {}, ['answer']),
      node(
        'function',
        'answer',
        { func: 'return { payload: [msg.reply(), Buffer.isBuffer(msg.payload)] }', outputs: 1 },
        ['out'],
      ),
      debug('out'),
    ]);
    await red.send('ask', {});
    assert.deepEqual(await red.seen('out'), [['answered', true]]);
  });
});

describe('the end of Node-RED', () => {
  it('ends its simulations, which close their recordings first', async () => {
    const recording = join(scratchFolder(), 'run.jsonl');
    const red = await startNodeRed();
    await red.deploy(controls({ clock: 'real-time', autostart: true, record: recording }));
    await waitFor('the run to begin', () => red.messages('progress').length > 0);
    process.kill(red.pid, 'SIGKILL');
    await waitFor('the end of the recording', () => /^\{"end":/m.test(readFileSync(recording, 'utf8')));
  });
});
