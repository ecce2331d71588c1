import assert from 'node:assert/strict';
import { take } from 'rxjs';
import { catalogue, createRun, runScenario } from '../../lib';
import { idealProtocols, isIdeal } from '../../lib/models/link/ideal-protocols';
import { EXAMPLES } from '../support/installed';
import { loadExample, row, secondsOf } from './support';

/** Remembers what each object that an event leads to held when it was first emitted. */
class Snapshots {
  private readonly seen = new Map<object, { path: string; contents: unknown[] }>();
  private readonly changed = new Set<string>();

  note(value: any, path: string) {
    if (typeof value !== 'object' || value === null) return;
    if (this.seen.has(value)) return this.compare(value);
    this.seen.set(value, { path, contents: contentsOf(value) });
    if (ArrayBuffer.isView(value)) return;
    for (const [key, each] of entriesOf(value)) this.note(each, `${path}.${/^\d+$/.test(key) ? 'n' : key}`);
  }

  changes() {
    for (const value of this.seen.keys()) this.compare(value);
    return [...this.changed].slice(0, 10);
  }

  private compare(value: object) {
    const { path, contents } = this.seen.get(value)!;
    const now = contentsOf(value);
    if (now.length !== contents.length || now.some((each, index) => !Object.is(each, contents[index])))
      this.changed.add(`${path} (${value.constructor.name})`);
  }
}

const entriesOf = (value): [string, unknown][] =>
  Object.entries(value instanceof Map ? [...value].flat() : value instanceof Set ? [...value] : value);
const contentsOf = (value): unknown[] =>
  ArrayBuffer.isView(value) ? [Buffer.from(value as Uint8Array).toString('latin1')] : entriesOf(value).flat();

async function assertNothingChanges(loaded, until: number) {
  const run = createRun(loaded, { until, metricsInterval: until / 7 });
  const snapshots = new Snapshots();
  const { trace, metrics, messages, warnings } = run;
  for (const [name, stream] of Object.entries<any>({ ...trace, metrics, messages, warnings }))
    stream.subscribe((event) => snapshots.note(event, name));
  const result = await run.start();
  assert.deepEqual(snapshots.changes(), []);
  assert.deepEqual(result, await runScenario(loaded, { until }), 'subscribing changed the run');
}

const variantsOf = (type) => catalogue.elements.find((each) => each.type === type)!.variants!.list;

describe('no event changes once it is emitted, and no subscriber changes the run', () => {
  for (const name of EXAMPLES)
    it(`in ${name}`, async () => assertNothingChanges(await loadExample(name), secondsOf(name)));

  for (const { name } of variantsOf('wsn-routing').filter((each) => !/distance|link-state|session/.test(each.name))) {
    it(`with ${name} routing among moving motes`, async () => {
      const overrides = { 'routing.protocol': name };
      await assertNothingChanges(await loadExample('ad-hoc-fifty', overrides), 40);
    });
  }

  for (const name of ['distance-vector', 'link-state', 'session']) {
    it(`with ${name} routing on wires`, async () => {
      const overrides = { 'routing.protocol': name };
      await assertNothingChanges(await loadExample('wired-ring', overrides), 10);
    });
  }

  for (const { name } of variantsOf('wsn-mac').filter((each) => each.name !== 'leach' && !isIdeal(each.name))) {
    it(`with the MAC ${name}`, async () => {
      const overrides = { 'mac.protocol': name, 'sensors.count': 9 };
      await assertNothingChanges(await loadExample('first-network', overrides), 130);
    });
  }

  for (const { name } of idealProtocols) {
    it(`with the MAC ${name}`, async () => {
      const overrides = { 'mac.protocol': name, 'sensors.count': 9 };
      await assertNothingChanges(await loadExample('leach-textbook', overrides), 20);
    });
  }

  it('for a subscriber that has left', async () => {
    const run = createRun(row());
    let first;
    run.trace.links.pipe(take(1)).subscribe((event) => (first = event));
    await run.start();
    assert.equal(first.packet.hops, 0);
    assert.ok(!JSON.stringify(first).includes('copies'));
  });
});
