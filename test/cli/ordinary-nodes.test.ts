import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { config, node, tab, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { examplePath, motewire, scratchFile, scratchFolder } from '../support/system';

const linesOf = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const func = (code, ...targets) => node('function', 'logic', { func: code, outputs: 1 }, targets);

function run(flow, ...args) {
  const messages = join(scratchFolder(), 'msgs.jsonl');
  const file = typeof flow === 'string' ? flow : scratchFile('flow.json', [tab(), ...flow]);
  const { status, stdout, stderr } = motewire(['run', file, '--json', '--messages', messages, ...args]);
  assert.equal(status, 0, stderr);
  return { runs: JSON.parse(stdout).runs, stderr, messages: linesOf(messages) };
}

describe('ordinary nodes on the command line', () => {
  it('take no simulated time, even when they await, and start each run with an empty context', () => {
    const code =
      'await new Promise((go) => setTimeout(go, 5)); context.set("n", (context.get("n") ?? 0) + 1); return { payload: `${msg.payload}${context.get("n")}` };';
    const flow = [
      { ...timeline([1, '', '', 'a'], [2.5, '', '', 'b']), wires: [['logic']] },
      func(code, 'junction'),
      node('junction', 'junction', {}, ['a']),
      ...pair({ mac: { protocol: 'bypass' } }),
    ];
    const { runs, messages } = run(flow, '--until', '5', '--runs', '2');
    // Two bytes and 17 of headers take 608 µs.
    const once = [
      ['a1', 1.000608],
      ['b2', 2.500608],
    ];
    assert.deepEqual(
      messages.map(({ payload, wsn }) => [payload, wsn.time]),
      [...once, ...once],
    );
    assert.equal(runs[0].outsideInputs, 0);
  });

  const asksOnce = { ...timeline([1, '', '', 'x']), wires: [['logic']] };
  const counts = (...nodes) => {
    const [{ metrics, outsideInputs }] = run([asksOnce, ...nodes, ...pair()], '--until', '5').runs;
    return { sent: metrics['packets.sent'], outsideInputs };
  };

  for (const target of ['a', 'logic']) {
    it(`count a msg from elsewhere as outside input, though it reaches ${target} while the clock waits`, () => {
      const code =
        'if (!msg.status) { node.status({ text: "busy" }); await new Promise((go) => setTimeout(go, 100)); } return { payload: "y" };';
      const watcher = node('status', 'watcher', { scope: ['logic'] }, ['fill']);
      const fill = node('template', 'fill', { field: 'payload', template: 'z' }, [target]);
      assert.deepEqual(counts(func(code, 'a'), watcher, fill), { sent: 2, outsideInputs: 1 });
    });
  }

  it('count no answer as outside input, though a split node gives it a new id', () => {
    const split = node('split', 'parts', { splt: ',', spltType: 'str', property: 'payload' }, ['a']);
    assert.deepEqual(counts(func('return { payload: "a,b,c" };', 'parts'), split), { sent: 3, outsideInputs: 0 });
  });

  it('pass every msg on to a debug node behind them', () => {
    const flow = pair(
      { a: { reporting: 'continuous', stagger: false } },
      source({ interval: 1 }),
      func('msg.payload *= 2; return msg;', 'debug'),
    );
    flow[1].wires[1] = ['logic'];
    assert.deepEqual(
      run(flow, '--until', '1500.5').messages.map(({ payload }) => payload),
      Array(1500).fill(50),
    );
  });

  it('are named when they keep the clock waiting, and when they follow the wall clock', () => {
    const script = { ...timeline([1, '', '', 'a'], [1, 'a', '', 'b']), wires: [['logic', 'later']] };
    const later = node('delay', 'later', { pauseType: 'delay', timeout: '1', timeoutUnits: 'hours' }, ['a']);
    const { stderr } = run([script, func('if (false) node.done();', 'a'), later, ...pair()], '--until', '2');
    assert.match(stderr, /logic \(function\): the simulated clock waited 1 s/);
    assert.match(stderr, /later \(delay\): the simulated clock does not wait/);
  });

  it('function-in-the-loop repeats exactly, in real time too, and its function saves energy', () => {
    const example = examplePath('function-in-the-loop');
    const fast = run(example, '--until', '300');
    const paced = run(example, '--until', '300', '--realtime', '--set', 'sim.factor=300');
    assert.deepEqual([paced.runs, paced.messages], [fast.runs, fast.messages]);
    assert.ok(fast.runs[0].metrics['energy.sleep'] > 0);
  });
});

describe('a recording', () => {
  const chance = func('return { payload: Buffer.alloc(1 + Math.floor(Math.random() * 90), 7) };', 'a');
  const clock = node('inject', 'tick', { repeat: '0.02', once: true, props: [] }, ['logic']);
  const flow = [
    clock,
    chance,
    config('wsn-sim', 'sim', { factor: 3 }),
    ...pair({ a: { sim: 'sim', reporting: 'continuous' } }, source({ interval: '50 ms' })),
  ];

  it('repeats a run with outside input exactly, at full speed, seed and duration included', () => {
    const file = join(scratchFolder(), 'run.jsonl');
    const live = run(flow, '--realtime', '--until', '3', '--seed', '9', '--record', file);
    const again = run(flow, '--replay', file);
    assert.ok(live.runs[0].outsideInputs > 3);
    assert.deepEqual([again.runs, again.messages, again.stderr], [live.runs, live.messages, '']);
    assert.match(run(flow, '--replay', file, '--set', 'mac.queue=1').stderr, /made with other settings/);
  });

  it('places the answers of a function among the events of their instant', () => {
    const file = join(scratchFolder(), 'run.jsonl');
    const example = examplePath('function-in-the-loop');
    assert.deepEqual(run(example, '--until', '200', '--record', file).runs, run(example, '--replay', file).runs);
  });

  const header = '{"format":"motewire-recording","version":1,"seed":4,"scenario":"0"}\n';
  const entry =
    '{"time":1,"events":0,"node":"old id","name":"a","outside":true,"msg":{"payload":{"type":"Buffer","data":[1,2]}}}\n';

  it('of version 1 opens, after a crash and after an import', () => {
    const { runs, messages } = run(
      pair(),
      '--until',
      '2',
      '--replay',
      scratchFile('v1.jsonl', `${header}${entry}{"time":1.5,"ev`),
    );
    assert.deepEqual([runs[0].seed, messages.map(({ payload }) => payload.data)], [4, [[1, 2]]]);
  });

  for (const [text, message] of [
    ['[]', /not a Motewire recording/],
    [header.replace('1,', '2,'), /newer release/],
    [`${header}oops\n${entry}`, /line 2: this is not an entry/],
    [header + entry.replace('"a"', '"z"'), /line 2: the flow has no single node "z"/],
  ] as const) {
    it(`is refused: ${message.source}`, () => {
      const { status, stderr } = motewire([
        'run',
        scratchFile('flow.json', pair()),
        '--replay',
        scratchFile('bad.jsonl', text),
      ]);
      assert.deepEqual([status, message.test(stderr)], [2, true], stderr);
    });
  }
});
