import KDBush from 'kdbush';
import { nodeElement } from '../models/apps/node/node-element';
import { Network } from '../models/core/network';
import { distance, type Position } from '../models/core/position';
import { mobilityElement } from '../models/world/mobility/mobility-element';
import { boxAround } from '../models/world/obstacles/geometry';
import { place } from '../models/world/placement/placement';
import { counted } from '../observe/counted';
import { isBlank, readParams } from '../scenario/read-params';
import type { ElementSpec } from '../scenario/scenario';
import { simElement } from '../scenario/settings';
import { usesIdealLink } from './ideal-link';
import { rangeOf, showRange } from './radio';
import { channelBelow, macBelow, sampleMote } from './sample-mote';
import { showReports } from './sensing';
import { carries, wiredTo, type Subject } from './subject';
import { metres, short } from './text';

/** Up to so many motes are deployed as in a run. More would keep the form waiting. */
const MOST_DEPLOYED = 3000;
/** The motes whose neighbours are looked at: fewer in a large field, where each may have very many. */
const [MOST_SAMPLED, MOST_PAIRS] = [200, 3e6];

interface Field {
  readonly own: readonly Position[];
  /** The motes on the same channel, with the node's own. */
  readonly all: readonly Position[];
  readonly sinks: readonly Position[];
}

async function fieldOf(subject: Subject): Promise<Field> {
  const own = subject.read(nodeElement);
  const seed = Number(readParams(simElement, subject.settings.params).find(({ name }) => name === 'seed')!.value);
  const nodes = subject.elements.filter(({ type }) => type === nodeElement.type);
  const total = nodes.reduce((sum, each) => sum + subject.read(nodeElement, each).count, 0);
  if (total > MOST_DEPLOYED && own.positions === '' && own.placement !== 'listed') {
    // Where a single mote or one in the middle stands may depend on all the others.
    const count = own.count > 1 && own.placement !== 'centre' ? own.count : 0;
    const places = Array.from({ length: count }, (_, index) => place(own, index, seed, index + 1));
    return { own: places, all: places, sinks: [] };
  }
  const { motes } = (
    await subject.build(
      nodes.map((each) => wiredTo(each)),
      seed,
    )
  ).shared(Network);
  const channelOf = (node: ElementSpec): ElementSpec | undefined => {
    const mac = macBelow(subject, node);
    return mac && (usesIdealLink(subject, mac) ? mac : channelBelow(subject, mac));
  };
  const channel = channelOf(subject.spec);
  const peers = new Set(nodes.filter((each) => channel && channelOf(each) === channel).map(({ id }) => id)).add(
    subject.spec.id,
  );
  const heard = motes.filter(({ kind }) => peers.has(kind.owner.id));
  return {
    own: heard.filter(({ kind }) => kind.owner.id === subject.spec.id).map(({ position }) => position),
    all: heard.map(({ position }) => position),
    sinks: heard.filter(({ isSink }) => isSink).map(({ position }) => position),
  };
}

const hasMobility = ({ elements }: Subject): boolean => elements.some(({ type }) => type === mobilityElement.type);

/** Otherwise motes that start out of range may still be reached: they move, have wires, or have measured links. */
const dependsOnPlaces = (subject: Subject): boolean =>
  !hasMobility(subject) &&
  !subject.elements.some(
    (each) => carries(each, 'link') || !isBlank(each.params['lossMap']) || !isBlank(each.params['lossMapText']),
  );

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]!;

function showSpacing(subject: Subject, { own, all }: Field, range: number | undefined): void {
  const index = new KDBush(all.length);
  for (const { x, y } of all) index.add(x, y);
  index.finish();
  /** The distances to the motes within a radius, with the 0 to the mote itself. */
  const around = (from: Position, radius: number): number[] =>
    index
      .within(from.x, from.y, radius)
      .map((each) => distance(from, all[each]!))
      .filter((length) => length <= radius);
  function toNearest(from: Position): number {
    for (let radius = 1; ; radius *= 2) {
      const found = around(from, radius);
      if (found.length > 1) return Float64Array.from(found).toSorted()[1]!;
    }
  }
  const stride = Math.ceil(own.length / Math.min(MOST_SAMPLED, MOST_PAIRS / all.length));
  const sampled = own.filter((_, at) => at % stride === 0);
  const spacing = median(sampled.map(toNearest));
  const inRange = range === undefined ? undefined : median(sampled.map((from) => around(from, range).length - 1));
  const neighbours = inRange === undefined ? '' : `, with ${counted(inRange, 'mote')} in range`;
  subject.show('Nearest mote', metres(spacing), `away${own.length > 1 ? ', typically' : ''}${neighbours}`);
  if (range !== undefined && spacing > range && dependsOnPlaces(subject))
    subject.doubt('The nearest mote is out of range. Put the motes closer, or give the radio more range.');
}

function showWayToSink(subject: Subject, { own, sinks }: Field, range: number): void {
  const toSink = (from: Position): number =>
    sinks.reduce((least, sink) => Math.min(least, distance(from, sink)), Infinity);
  const farthest = own.reduce((most, from) => Math.max(most, toSink(from)), 0);
  const hops =
    farthest > range && range > 0 ? `, which typically takes ${Math.ceil(farthest / range)} hops or more` : '';
  subject.show('Sink', `${own.length > 1 ? 'up to ' : ''}${metres(farthest)}`, `away${hops}`);
  if (
    farthest > range &&
    dependsOnPlaces(subject) &&
    !subject.targetsOf(subject.spec).some((each) => carries(each, 'routed'))
  )
    subject.doubt('The sink is out of range of some motes, and no routing is wired to relay their packets.');
}

export async function deriveMotes(subject: Subject): Promise<void> {
  const { role } = subject.read(nodeElement);
  showReports(subject, subject.spec);
  const field = await fieldOf(subject);
  if (field.own.length > 1) {
    const { left, right, bottom, top } = boxAround(field.own);
    subject.show(
      'Field',
      `${short(right - left)} × ${short(top - bottom, 'm')}`,
      `with ${counted(field.own.length, 'mote')}`,
    );
  }
  const mac = macBelow(subject, subject.spec);
  const isIdeal = mac !== undefined && usesIdealLink(subject, mac);
  const sample = mac && !isIdeal ? await sampleMote(subject, { mac }) : undefined;
  const range = sample && rangeOf(sample);
  if (sample) showRange(subject, sample);
  if (field.own.length > 0 && field.all.length > 1) showSpacing(subject, field, range);
  // LEACH finds its own way, in one hop or several.
  if (range !== undefined && role !== 'sink' && field.sinks.length > 0 && !sample?.mote.interfaces[0]!.routesItself)
    showWayToSink(subject, field, range);
  if (isIdeal && role !== 'sink' && field.sinks.length > 0) showWayToSink(subject, field, Infinity);
  if (hasMobility(subject) && field.all.length > 1) subject.note('The distances are those before any movement.');
  if (
    subject.targetsOf(subject.spec).length === 0 &&
    subject.sourcesOf(subject.spec).every((each) => !carries(each, 'link'))
  )
    subject.note('Wire it to routing or a MAC to see the range.');
}
