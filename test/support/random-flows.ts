import { Random } from '../../lib/kernel/random';
import { catalogue } from '../../lib/models/catalogue';
import { readParams } from '../../lib/scenario/read-params';
import { parseQuantity } from '../../lib/scenario/units';
import { config, node } from './flows';

export const RANDOM_RUN_SECONDS = 40;

/** Settings that name a file, a mote or a node, or that the shape of the flow decides. */
const LEFT_ALONE = new Set([
  'role',
  'address',
  'baseStation',
  'outputs',
  'layer',
  'mode',
  'mote',
  'mobileIp',
  'port',
  'lowest',
]);
const NEEDS_MORE = new Set(['file', 'listed', 'timetable', 'waypoints']);
const WIRED_ROUTING = ['static', 'distance-vector', 'link-state', 'session', 'tree'];

const declarationOf = (type) => catalogue.elements.find((element) => element.type === type)!;

/** Draws values from the declarations: near the default, or with `extreme` now and then at a bound. */
class Dice {
  private readonly random: Random;

  constructor(
    seed: number,
    private readonly extreme: boolean,
  ) {
    this.random = new Random(seed, 0, 'random flow');
  }

  chance = (share) => this.random.uniform(0, 1) < share;
  upTo = (most) => Math.floor(this.random.uniform(1, most + 1));
  pick = (list) => list[this.upTo(list.length) - 1];

  values(declaration, fixed = {}) {
    const raw = { ...fixed };
    const seen = new Set(Object.keys(fixed));
    // A choice brings further settings into use, so the list is read again after each.
    for (;;) {
      const next = readParams(declaration, raw).find(({ name, inUse }) => inUse && !seen.has(name));
      if (!next) return raw;
      const { name, param, value } = next;
      seen.add(name);
      const isChanged = name === declaration.variants?.selector || this.chance(0.25);
      if (isChanged && !LEFT_ALONE.has(name)) raw[name] = this.value(param, value);
    }
  }

  node = (type, id, fixed = {}, ...wires) => node(type, id, this.values(declarationOf(type), fixed), ...wires);

  private value(param, usual) {
    if (param.kind === 'flag') return this.chance(0.5);
    if (param.kind === 'choice') return this.pick(Object.keys(param.choices).filter((name) => !NEEDS_MORE.has(name)));
    if (!param.quantity) return undefined;
    const bound = (text, otherwise) => (text === undefined ? otherwise : parseQuantity(param.quantity, text));
    const [least, most] = [bound(param.min, -1e18), bound(param.max, 1e18)];
    if (this.extreme && this.chance(0.2)) return this.pick([least, most, Math.min(most, Math.max(least, 1))]);
    const isDecibels = param.quantity === 'level' || param.quantity === 'gain';
    const near = isDecibels
      ? (usual ?? 0) + this.random.uniform(-10, 10)
      : (usual || 1) * 4 ** this.random.uniform(-1.5, 1);
    const whole = param.quantity === 'count' || param.quantity === 'size';
    return Math.min(most, Math.max(least, whole ? Math.round(near) : near));
  }
}

function partsFor(dice: Dice, mote: string, isField: boolean) {
  const part = (type, fixed = {}) => dice.node(type, `${mote} ${type}`, fixed, [mote]);
  const model = dice.pick(['temperature', 'constant', 'sine', 'random-walk', 'process']);
  const parts = [
    part('wsn-generator', {
      model,
      interval: dice.pick([0.3, 1, 5]),
      ...(dice.chance(0.7) && { sensing: 'programmed' }),
    }),
  ];
  if (model === 'process') parts.push(dice.node('wsn-process', `${mote} field`, {}, [parts[0].id]));
  if (dice.chance(0.5))
    parts.push(part('wsn-battery', dice.chance(0.6) ? { capacity: dice.pick([0.05, 0.5, 2]) } : {}));
  if (dice.chance(0.5))
    parts.push(part('wsn-traffic', { pairs: isField ? dice.pick(['destination', 'random']) : 'destination' }));
  if (dice.chance(0.2)) parts.push(part('wsn-processing'));
  if (dice.chance(0.2)) parts.push(part('wsn-app'));
  if (isField && dice.chance(0.3)) parts.push(part('wsn-mobility'));
  const rare = catalogue.elements.filter(
    ({ type, outputs }) =>
      outputs[0]?.carries === 'part' && !/generator|battery|traffic|processing|app|mobility|gateway/.test(type),
  );
  if (dice.chance(0.25)) parts.push(part(dice.pick(rare).type));
  if (isField && parts.at(-1).type === 'wsn-camera')
    parts.push(dice.node('wsn-intruder', 'intruder'), dice.node('wsn-obstacle', 'obstacle'));
  return parts;
}

const mote = (dice: Dice, id, fixed, targets) =>
  dice.node('wsn-node', id, { count: 1, reportInterval: dice.pick([0.5, 2, 7]), ...fixed }, targets);

function radioFlow(dice: Dice) {
  const protocols = declarationOf('wsn-routing').variants!.list.map(({ name }) => name);
  const protocol = dice.pick(protocols.filter((name) => !WIRED_ROUTING.slice(1, 4).includes(name)));
  const next = dice.chance(0.8) ? 'routing' : 'mac';
  const field = { width: 30, height: 30, spacing: 10, placement: dice.pick(['uniform', 'grid', 'line']) };
  return [
    mote(dice, 'sink', { role: 'sink', ...field, placement: 'centre' }, [next]),
    mote(dice, 'motes', { count: 1 + dice.upTo(7), ...field }, [next]),
    ...(dice.chance(0.2) ? [mote(dice, 'heads', { role: 'cluster-head', count: 2, ...field }, [next])] : []),
    ...partsFor(dice, 'motes', true),
    ...(next === 'routing' ? [dice.node('wsn-routing', 'routing', { protocol }, ['mac'])] : []),
    dice.node('wsn-mac', 'mac', { radio: 'radio' }, ['channel']),
    config('wsn-radio', 'radio', dice.values(declarationOf('wsn-radio'))),
    dice.node('wsn-channel', 'channel'),
  ];
}

function wiredFlow(dice: Dice) {
  const names = ['sink', ...Array.from({ length: 1 + dice.upTo(3) }, (_, index) => `n${index}`)];
  const links = names.slice(1).map((name, index) => [name, dice.pick(names.slice(0, index + 1))]);
  if (dice.chance(0.5)) links.push(['sink', names.at(-1)]);
  const linksFrom = (name) => links.flatMap(([from], index) => (from === name ? [`link${index}`] : []));
  return [
    ...names.map((name) => mote(dice, name, name === 'sink' ? { role: 'sink' } : {}, [...linksFrom(name), 'routing'])),
    ...links.map(([, to], index) => dice.node('wsn-link', `link${index}`, {}, [to])),
    dice.node('wsn-routing', 'routing', { protocol: dice.pick(WIRED_ROUTING) }),
    ...partsFor(dice, 'n0', false),
    ...partsFor(dice, names.at(-1)!, false),
  ];
}

function opticalFlow(dice: Dice) {
  const carriesPackets = dice.chance(0.5);
  return [
    ...(carriesPackets
      ? [mote(dice, 'n0', {}, ['splitter']), ...partsFor(dice, 'n0', false), mote(dice, 'sink', { role: 'sink' }, [])]
      : [dice.node('wsn-optical-source', 'source', {}, ['splitter'])]),
    dice.node('wsn-splitter', 'splitter', {}, ['near'], ['far']),
    dice.node('wsn-beam', 'near', {}, ['switch']),
    dice.node('wsn-beam', 'far', {}, ['relay']),
    dice.node('wsn-relay', 'relay', {}, ['switch']),
    dice.node('wsn-switch', 'switch', {}, carriesPackets ? ['sink'] : [], carriesPackets ? [] : ['array']),
    ...(carriesPackets ? [] : [dice.node('wsn-array', 'array')]),
  ];
}

function commandsFor(dice: Dice, flow: any[]) {
  const targets = flow.filter(({ type }) => Object.keys(declarationOf(type).commands).length > 0);
  const commands = Array.from({ length: dice.upTo(10) }, () => {
    const { id, type, count } = dice.pick(targets);
    const [command, declaration] = dice.pick(Object.entries(declarationOf(type).commands));
    const which = count > 1 && dice.chance(0.7) ? { mote: String(dice.upTo(count)) } : {};
    const message = { command, payload: 'hello', ...dice.values(declaration, which) };
    return { at: dice.upTo(10 * RANDOM_RUN_SECONDS) / 10, id, message };
  });
  return commands.toSorted((a, b) => a.at - b.at);
}

/** A radio, wired or optical flow with every setting in its range, and commands to give it during the run. */
export function randomFlow(seed: number, extreme = false) {
  const dice = new Dice(seed, extreme);
  const flow = dice.pick([radioFlow, radioFlow, radioFlow, radioFlow, wiredFlow, wiredFlow, opticalFlow])(dice);
  return { flow, commands: commandsFor(dice, flow) };
}

/** A radio flow on a MAC that takes only the first-order radio, which few other draws give it. Some have a second sink. */
export function randomIdealFlow(seed: number, protocol: string) {
  const dice = new Dice(seed, seed % 5 === 0);
  const drawn = radioFlow(dice).filter(({ id }) => id !== 'mac' && id !== 'radio');
  const [sink] = drawn;
  const flow = [
    ...drawn,
    ...(dice.chance(0.4) ? [{ ...sink, id: 'other sink', name: 'other sink', placement: 'uniform' }] : []),
    dice.node('wsn-mac', 'mac', { protocol, radio: 'radio' }, ['channel']),
    config('wsn-radio', 'radio', dice.values(declarationOf('wsn-radio'), { preset: 'first-order' })),
  ];
  return { flow, commands: commandsFor(dice, flow) };
}
