import assert from 'node:assert/strict';
import { runScenario } from '../../lib/run/run';
import { graphOfSaved } from '../../lib/formats/flow/flow-file';
import { simulationsIn } from '../../lib/formats/flow/simulations';
import { connect } from '../../lib/kernel/ports';
import { catalogue as builtIn } from '../../lib/models/catalogue';
import { Network } from '../../lib/models/core/network';
import { Trace } from '../../lib/observe/trace';

/** A node whose name is its id. Each further argument lists the targets of one output. */
export const node = (type: string, id: string, properties = {}, ...wires: string[][]): any => ({
  id,
  type,
  name: id,
  z: 'tab',
  x: 100,
  y: 100,
  ...properties,
  wires,
});

/** It has no name, because Node-RED takes a property equal to a config node's id for a reference to itself. */
export const config = (type: string, id: string, properties = {}): any => ({ id, type, name: '', ...properties });
export const tab = (id = 'tab', properties = {}): any => ({ id, type: 'tab', label: id, ...properties });

/** Rows of [at, target, command, data]. */
export const timeline = (...rows: any[][]) =>
  node('wsn-timeline', 'timeline', {
    entries: rows.map(([at, target, command, data]) => ({ at, target, command, data })),
  });

/** A copy of a flow with some properties of named nodes changed: `{ sensors: { count: 5 } }`. */
export const edited = (flow: any[], changes: object) =>
  flow.map((each) => ({ ...each, ...changes[each.name || each.id] }));

export const atVersion = (flow: any[], version: number) =>
  flow.map((each) => (each.type.startsWith('wsn-') ? { ...each, version } : each));
export const atVersion2 = (flow: any[]) => atVersion(flow, 2);

export const scenarioOf = (flow: any[], catalogue = builtIn) =>
  simulationsIn(graphOfSaved(flow), catalogue)[0]!.scenario;

/** Runs a flow at full speed and gathers all that can be observed. A long run leaves out its packets and frames. */
export async function simulate(
  flow: any[],
  until: number,
  { seed = 1, catalogue = builtIn, isLong = false, onBuilt = (_simulation) => {} } = {},
) {
  const seen = { emissions: [] as any[], warnings: [] as string[], packets: [] as any[], frames: [] as any[] };
  let simulation: any;
  const result = await runScenario(scenarioOf(flow, catalogue), {
    until,
    seed,
    catalogue,
    onMessage: (emission) => seen.emissions.push(emission),
    onWarning: ({ owner, text }) => seen.warnings.push(`${owner.id}: ${text}`),
    onBuilt(built) {
      simulation = built;
      const observer = { id: 'test', label: 'test' };
      if (isLong) return onBuilt(built);
      connect(built.kernel, built.shared(Trace).packets, observer, (event) => seen.packets.push(event));
      connect(built.kernel, built.shared(Trace).frames, observer, (event) => seen.frames.push(event));
      onBuilt(built);
    },
  });
  return {
    ...seen,
    result,
    simulation,
    metrics: result.metrics as any,
    network: simulation.shared(Network),
    /** The msgs from one output of a node; that output must be wired to an ordinary node. */
    messages: (id, output = 0) =>
      seen.emissions.filter((each) => each.id === id && each.output === output).map(({ message }) => message),
  };
}

/** Of the packet events of a run: each packet that was sent was delivered or lost, and only once. */
export function assertEachEndsOnce(events: any[]) {
  const ids = (...types) =>
    events
      .filter(({ type }) => types.includes(type))
      .map(({ packet }) => packet.id)
      .toSorted((a, b) => a - b);
  assert.deepEqual(ids('delivered', 'lost'), ids('sent'));
}

export function assertNear(actual: number, expected: number, tolerance = Math.abs(expected) * 1e-9) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

export const meanOf = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
