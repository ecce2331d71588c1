import assert from 'node:assert/strict';
import { NEVER } from 'rxjs';
import { LiveView } from '../../lib/view/live-view';
import { diskInputs } from '../../lib/formats/inputs';
import { InputError } from '../../lib/kernel/errors';
import { catalogue } from '../../lib/models/catalogue';
import { ENERGY_STATES } from '../../lib/models/core/energy-consumer';
import { Network } from '../../lib/models/core/network';
import { buildSimulation } from '../../lib/scenario/build';
import { assertNear, scenarioOf } from './flows';
import { RANDOM_RUN_SECONDS } from './random-flows';

/** A run ends early after this many events, which is at the same place each time. */
const EVENTS = 20_000;
const EVENTS_PER_LOOK = 5000;
const SIGNS_OF_A_FAULT =
  /Cannot (read|convert|destructure)|is not (a function|iterable)|call stack|Invalid (typed )?array|a timer was set|\[object/;

/** Whether an error is a refusal of the user's input, and no fault in a model that was pinned on a node. */
export function isRefusal(error: any): boolean {
  if (error.faults) return error.faults.every(isRefusal);
  if (SIGNS_OF_A_FAULT.test(error.message)) return false;
  return error instanceof InputError && (error.cause instanceof Error ? isRefusal(error.cause) : true);
}

function assertFinite(value, path) {
  if (typeof value === 'number') assert.ok(Number.isFinite(value), `${path} is ${value}`);
  else if (value && typeof value === 'object')
    for (const [name, each] of Object.entries(value)) assertFinite(each, `${path}.${name}`);
}

function watch(simulation) {
  const view = new LiveView(() => [0, 0]);
  const { trace, motes } = simulation.shared(Network);
  const fates = new Set<any>();
  let latest = 0;
  const noteTime = ({ time }) => {
    assert.ok(time >= latest, `time ran back from ${latest} to ${time}`);
    latest = time;
  };
  view.renewLease();
  view.attach(simulation);
  trace.packets.listen((event) => {
    noteTime(event);
    const { fate } = event.packet;
    if (fate) fates.add(fate);
    if (fate && event.type !== 'lost') assert.ok(fate.copies > 0, `a copy was ${event.type} after the last had ended`);
  });
  function look() {
    const query = { parts: ['map', 'charts', 'packets'], mote: motes.at(-1)?.address } as const;
    assertFinite(view.snapshot(query, { state: 'paused', time: simulation.kernel.now } as any, []).map, 'map');
    for (const id of simulation.members.keys()) {
      const { level, text } = simulation.statusOf(id);
      assert.ok(level !== 'error' && !/NaN|undefined/.test(text), `${id} shows ${text}`);
    }
    simulation.result();
    for (const hasEnded of [false, true])
      for (const { text } of simulation.diagnose(hasEnded))
        assert.doesNotMatch(text, /NaN|undefined|Infinity|\[object/);
  }
  return { view, fates, look };
}

/** What a battery began with, by what has left it, what is in it, and what was harvested. */
const booked = ({ consumed, remaining, charge }) =>
  consumed + remaining + (charge?.spilled ?? 0) + (charge?.leaked ?? 0) - (charge?.harvested ?? 0);

async function play({ flow, commands }, isWatched: boolean) {
  const run: any = { reports: NEVER, results: NEVER, stop() {} };
  const options = { catalogue, inputs: diskInputs([]), run, seed: 1, warn() {} };
  const simulation = await buildSimulation(scenarioOf(flow), options);
  const { kernel } = simulation;
  const initial = simulation.shared(Network).motes.map(({ energy }) => booked(energy));
  const watcher = isWatched ? watch(simulation) : undefined;
  simulation.emitTo(() => {});
  function runTo(time, lastEvent) {
    while (kernel.events < lastEvent && !kernel.run(time, EVENTS_PER_LOOK) && !kernel.failure) watcher?.look();
    if (kernel.failure) throw kernel.failure;
  }
  try {
    for (const { at, id, message } of commands) {
      runTo(at, EVENTS);
      try {
        simulation.input(id, message);
      } catch (error) {
        if (!isRefusal(error)) throw error;
      }
    }
    runTo(RANDOM_RUN_SECONDS, EVENTS);
    watcher?.look();
    return { simulation, initial, result: simulation.result(), fates: watcher?.fates, runTo };
  } finally {
    watcher?.view.release();
  }
}

function assertBooks({ simulation, initial, result: { metrics }, fates }) {
  const sum = (names) => names.reduce((total, name) => total + metrics[name], 0);
  assertFinite(metrics, 'metrics');
  assert.equal(sum(Object.keys(metrics).filter((name) => name.startsWith('drops.'))), metrics['packets.dropped']);
  assert.ok(metrics['packets.pending'] >= 0, 'more packets ended than were sent');
  assert.ok(
    [...fates].every(({ copies }) => copies >= 0),
    'a copy was ended twice',
  );
  assertNear(sum(ENERGY_STATES.map((state) => `energy.${state}`)), metrics['energy.consumed']);
  for (const [index, { energy }] of simulation.shared(Network).motes.entries()) {
    const { consumed, remaining, capacity, charge } = energy;
    assert.ok(consumed >= 0 && remaining <= capacity * (1 + 1e-9), `${consumed} J used, ${remaining} J left`);
    if (!energy.hasBattery) continue;
    const income = initial[index] + (charge?.harvested ?? 0);
    // Death falls on the clock's grid, so a mote may draw for a nanosecond more than it has.
    assertNear(booked(energy), initial[index], 1e-6 * income + 1e-5);
  }
}

/** Once every mote is dead and the wires have emptied, nobody may hold a copy. False if they may not have. */
function assertNoneLeft({ simulation, fates, runTo }) {
  const { kernel, members } = simulation;
  for (const { spec } of members.values()) if (spec.type === 'wsn-node') simulation.input(spec.id, { command: 'kill' });
  const end = kernel.now + 200;
  const hasSlowWire = [...members.values()].some(
    ({ spec: { params } }) => params.delay > 10 || params.bandwidth < 1000,
  );
  runTo(end, kernel.events + EVENTS);
  if (kernel.nextTime !== Infinity && (kernel.now < end || hasSlowWire)) return false;
  assert.equal([...fates].filter(({ copies }) => copies !== 0).length, 0, 'copies were left or ended twice');
  assert.equal(simulation.shared(Network).ledger.pending, 0);
  return true;
}

/** Runs a flow twice, once watched. Returns its metrics, or the reason for which it was refused. */
export async function checkInvariants(sample): Promise<{ metrics?: any; cameToRest?: boolean; refusal?: string }> {
  try {
    const watched = await play(sample, true);
    assertBooks(watched);
    assert.deepEqual((await play(sample, false)).result, watched.result, 'watching changed the run');
    return { metrics: watched.result.metrics, cameToRest: assertNoneLeft(watched) };
  } catch (error: any) {
    if (!isRefusal(error)) throw error;
    return { refusal: error.message };
  }
}
