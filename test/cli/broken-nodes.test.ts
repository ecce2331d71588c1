import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { config, node, tab } from '../support/flows';
import { runProgram } from '../support/programs';
import { pair, source } from '../support/radio-pair';
import { textIn } from '../support/sweeps';
import { motewire, ROOT, scratchFile } from '../support/system';

/** A reading of 25 reaches the function at 1, 2 and 3 s. */
function flowWith(properties, ...more) {
  const convert = node('function', 'convert', { func: 'return msg;', outputs: 1, ...properties }, ['debug']);
  const flow = pair({ a: { reporting: 'continuous', stagger: false } }, source({ interval: 1 }), convert, ...more);
  flow[1].wires[1] = ['convert'];
  return scratchFile('flow.json', [tab(), ...flow]);
}

const COMMANDS = { run: ['run'], check: ['check'], sweep: ['sweep', '--runs', '1', '--jobs', '1', '--out', 'out'] };

const start = (file, command = 'run', ...args) =>
  motewire([...COMMANDS[command], file, '--until', '3.5', '--json', ...args], { cwd: dirname(file) });

function assertRefused(file, command, message: RegExp) {
  const { status, stdout, stderr } = start(file, command);
  assert.match(stderr, message);
  assert.doesNotMatch(stderr, /^\s+at /m);
  assert.deepEqual([status, stdout], [2, '']);
}

const needs = (module) => ({ libs: [{ var: 'units', module }] });

function install(file, name, code) {
  const folder = join(dirname(file), 'node_modules', name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'index.js'), code);
  return file;
}

describe('a flow that cannot start is refused, with the node and the cause', () => {
  for (const command of Object.keys(COMMANDS)) {
    it(`by ${command}, if a function needs a module that is not installed`, () =>
      assertRefused(flowWith(needs('@example/units')), command, /convert \(function\): .*npm module @example\/units/));

    it(`by ${command}, if a function has a syntax error`, () =>
      assertRefused(flowWith({ func: '\nreturn msg +;' }), command, /convert \(function\): .*SyntaxError.*line 2/));

    it(`by ${command}, if a configuration node is named as its id`, () =>
      assertRefused(flowWith({}, config('wsn-sim', 'sim', { name: 'sim' })), command, /Circular .* name of sim is/));
  }

  it('if On Start throws, or On Stop has a syntax error', () => {
    assertRefused(flowWith({ initialize: 'throw new Error("no key");' }), 'run', /convert \(function\): .*no key/);
    assertRefused(flowWith({ finalize: 'if (' }), 'check', /convert \(function\): .*SyntaxError/);
  });

  it('if a module throws as it loads', () => {
    const file = install(flowWith(needs('units')), 'units', 'throw new Error("no licence");');
    assertRefused(file, 'run', /convert \(function\): .*no licence/);
  });

  it('if the function lies in a subflow', () => {
    const subflow = { id: 's', type: 'subflow', name: 's', in: [{ wires: [{ id: 'inner' }] }], out: [] };
    const inner = node('function', 'inner', { z: 's', func: 'return (' });
    const file = flowWith({}, subflow, inner, node('subflow:s', 'use'), node('link in', 'in', {}, ['use', 'a']));
    assertRefused(file, 'run', /inner \(function\): .*SyntaxError/);
  });
});

describe('a function on the command line', () => {
  it('imports installed and built-in modules', () => {
    const libs = [...needs('@example/units').libs, { var: 'os', module: 'node:os' }];
    const file = flowWith({ libs, func: 'return { payload: units.toFahrenheit(msg.payload) + os.EOL };' });
    install(file, '@example/units', 'exports.toFahrenheit = (celsius) => celsius * 1.8 + 32;');
    const { status, stderr } = start(file, 'run', '--messages', 'm.jsonl', '--strict');
    assert.deepEqual([status, stderr], [0, '']);
    assert.equal(textIn(dirname(file), 'm.jsonl'), '{"node":"debug","payload":"77\\n"}\n'.repeat(3));
  });

  it('that is broken, but not wired to the simulation, is a finding; on a disabled tab it is nothing', () => {
    const off = [tab('off', { disabled: true }), node('function', 'unused', { z: 'off', ...needs('absent') })];
    const { status, stdout } = start(flowWith({}, node('function', 'other', needs('absent')), ...off));
    const found = JSON.parse(stdout).runs[0].findings.map(({ code, node: name }) => [code, name]);
    assert.deepEqual([status, found], [0, [['missing-nodes', 'other']]]);
  });

  it('that throws on msgs is a finding of each run, told once, unless a catch node takes the errors', () => {
    const throws = { func: 'throw new Error("no unit");' };
    const { status, stdout, stderr } = start(flowWith(throws), 'run', '--runs', '2', '--strict');
    assert.deepEqual([status, stderr.match(/no unit/g)?.length], [3, 1]);
    for (const { findings } of JSON.parse(stdout).runs) {
      assert.equal(findings[0].node, 'convert');
      assert.match(findings[0].message, /failed 3 times, the first with Error: no unit/);
    }
    assert.equal(JSON.parse(start(flowWith(throws), 'sweep').stdout).findings[0].node, 'convert');
    assert.equal(start(flowWith(throws, node('catch', 'errors', {}, [])), 'run', '--strict').status, 0);
  });

  for (const command of ['run', 'sweep'])
    it(`prints to stderr under ${command} --json`, () => {
      const prints = { func: 'console.log("body");', initialize: 'console.log(new Error("start").stack);' };
      const { status, stdout, stderr } = start(flowWith({ ...prints, finalize: 'console.log("stop");' }), command);
      assert.deepEqual([status, typeof JSON.parse(stdout)], [0, 'object']);
      assert.match(stderr, /start[^]*body/);
    });

  it('is not run by check', () => {
    const { status, stderr } = start(flowWith({ initialize: 'console.log("ran"); throw new Error();' }), 'check');
    assert.deepEqual([status, stderr], [0, '']);
  });
});

describe('the command', () => {
  it('ends with status 1 if nothing is left that could finish its work', () => {
    const preload = scratchFile('stall.js', "require('node:fs/promises').readFile = () => new Promise(() => {});");
    const args = ['--require', preload, join(ROOT, 'bin/motewire.js'), 'run', flowWith({})];
    const { status, stderr } = runProgram(process.execPath, args);
    assert.match(stderr, /the work was left unfinished/);
    assert.equal(status, 1);
  });
});

describe('a function whose On Start never ends', () => {
  it('is a finding', () => {
    const { status, stdout } = start(flowWith({ initialize: 'return new Promise(() => {});' }), 'run', '--strict');
    const [{ code, node: name }] = JSON.parse(stdout).runs[0].findings;
    assert.deepEqual([status, code, name], [3, 'missing-nodes', 'convert']);
  });
});
