import { InputError, onBehalfOf } from '../../../kernel/errors';
import type { Shape } from '../../../observe/shapes';
import {
  createVariant,
  defineElement,
  type ElementContext,
  type Gauge,
  type Status,
  type Variant,
} from '../../../scenario/element';
import { param, variantChoice, type Values } from '../../../scenario/params';
import { LinkTemplate, MoteGroup } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { flatten } from '../../world/obstacles/geometry';
import { errorParams, createErrorModel } from './error-model';
import { WiredInterface, TransitByLinkType, type SimplexLink } from './wired-interface';
import { dropTail, type QueueFactory } from './queue';
import { red } from './red';
import { sfq } from './sfq';

const queues = [dropTail, sfq, red] as const satisfies Variant<QueueFactory>[];

const BACK = { advanced: true, blank: 'as forward', when: { duplex: ['true'] } } as const;
const COST = { quantity: 'number', min: '1e-6', max: '1e9' } as const;

const params = {
  bandwidth: param.number({
    label: 'Bandwidth',
    help: 'Bit rate of each direction.',
    quantity: 'bitRate',
    default: '1 Mb/s',
    min: '1 b/s',
  }),
  delay: param.number({
    label: 'Delay',
    help: 'Propagation delay from one end to the other. The time to send is added to it.',
    quantity: 'time',
    default: '10 ms',
    min: '0 s',
  }),
  duplex: param.flag({
    label: 'Duplex',
    help: 'A simplex link carries packets only in the direction of the wire.',
    default: true,
    advanced: true,
  }),
  queue: variantChoice(queues, { label: 'Queue', help: 'Each direction has its own.' }),
  limitBack: param.optionalNumber({
    label: 'Queue limit, back',
    help: 'Queue limit against the direction of the wire.',
    quantity: 'count',
    min: '0',
    max: '1e7',
    ...BACK,
    when: { ...BACK.when, queue: [dropTail.name, red.name] },
    unit: 'packets',
  }),
  ...errorParams,
  cost: param.number({
    label: 'Cost',
    help: 'What routing counts for this link.',
    ...COST,
    default: '1',
    advanced: true,
  }),
  costBack: param.optionalNumber({ label: 'Cost, back', help: 'The cost of the other direction.', ...COST, ...BACK }),
  hopLimit: param.number({
    label: 'Hop limit',
    help: 'A packet is dropped on reaching this many hops.',
    quantity: 'count',
    default: '32',
    min: '1',
    advanced: true,
  }),
};

/** One link between two motes; one for each, where a population meets one mote or as many. */
function pairsOf(context: ElementContext): [Mote, Mote][] {
  const [near, ...moreNear] = context.upstream(MoteGroup);
  const [far] = context.downstream(0, MoteGroup);
  if (!near || moreNear.length > 0) throw new InputError('wire output 1 of exactly one wsn-node into it');
  if (near === far) throw new InputError('both its ends are the same wsn-node; wire it to another');
  const [from, to] = [near.motes, far!.motes];
  const count = Math.max(from.length, to.length);
  if (![1, count].includes(Math.min(from.length, to.length))) {
    throw new InputError(
      `it cannot pair ${from.length} motes with ${to.length}: one end must have one mote, or both as many`,
    );
  }
  return Array.from({ length: count }, (_, index) => [from[index % from.length]!, to[index % to.length]!]);
}

function createEnds(values: Values<typeof params>, context: ElementContext): WiredInterface[] {
  const { bandwidth, delay, hopLimit } = values;
  const createQueue = createVariant(queues, values.queue, values, context);
  const inTransit = context.simulation.shared(TransitByLinkType).inTransit(context.owner, values);
  function createSimplexLink(from: Mote, to: Mote, isBack: boolean): SimplexLink {
    const back = isBack ? values : undefined;
    const queue = createQueue({
      now: () => context.kernel.now,
      bandwidth,
      delay,
      random: () => from.random(`queue to ${to.address}`),
    });
    queue.limit = back?.limitBack ?? queue.limit;
    const errorRate = back?.errorRateBack ?? values.errorRate;
    const errors = createErrorModel(errorRate, values, () => from.random(`errors to ${to.address}`));
    return { bandwidth, delay, cost: back?.costBack ?? values.cost, hopLimit, queue, ...errors };
  }
  return pairsOf(context).flatMap(([from, to]) => {
    const near = new WiredInterface(from, context.owner, createSimplexLink(from, to, false), inTransit);
    const reverse = values.duplex ? createSimplexLink(to, from, true) : undefined;
    const far = new WiredInterface(to, context.owner, reverse, inTransit);
    [near.peer, far.peer] = [far, near];
    return [near, far];
  });
}

function statusOf(ends: readonly WiredInterface[]): Status {
  if (ends.some(({ isUp }) => !isUp)) return { level: 'warning', text: 'down' };
  const total = (of: (end: WiredInterface) => number): number => ends.reduce((sum, end) => sum + of(end), 0);
  const queued = total((end) => end.queueLength);
  const text = `${total((end) => end.counts.departures)} sent, ${total((end) => end.counts.drops)} dropped`;
  return queued > 0 ? { level: 'busy', text: `${text}, ${queued} queued` } : { level: 'ok', text };
}

/** Each is summed over the links of a population. */
function gaugesOf(ends: () => readonly WiredInterface[]): Record<string, Gauge> {
  const directions = ['', '.back'].flatMap((suffix, side): [string, Gauge][] => {
    const total = (of: (end: WiredInterface) => number) => (): number =>
      ends().reduce((sum, end, index) => sum + (index % 2 === side ? of(end) : 0), 0);
    return [
      [`queue${suffix}`, { unit: 'packets', read: total((end) => end.queueLength) }],
      [`throughput${suffix}`, { unit: 'b/s', isRate: true, read: total((end) => end.bitsSent) }],
      [`drops${suffix}`, { unit: 'packets', read: total((end) => end.counts.drops) }],
    ];
  });
  return Object.fromEntries(directions);
}

function shapesOf(ends: readonly WiredInterface[]): Shape[] {
  return [true, false].map((isUp) => {
    const near = ends.filter((end, index) => index % 2 === 0 && end.isUp === isUp);
    const points = near.flatMap(({ mote, peer }) => flatten([mote.position, peer.mote.position]));
    return {
      layer: 'Wired links',
      ...(!isUp && near.length > 0 && { key: 'down' }),
      tone: isUp ? 'plain' : 'bad',
      kind: 'segments',
      points,
      width: 2.5,
      dashed: !isUp,
      arrows: !ends[1]?.line,
    };
  });
}

export const linkElement = defineElement({
  type: 'wsn-link',
  label: 'wired link',
  summary: 'A wired link between two nodes, with a bandwidth, a delay and a queue.',
  params,
  gauges: {
    queue: { label: 'Queue length' },
    throughput: { label: 'Throughput' },
    drops: { label: 'Packets dropped' },
    'queue.back': { label: 'Queue length, back' },
    'throughput.back': { label: 'Throughput, back' },
    'drops.back': { label: 'Packets dropped, back' },
  },
  variants: { selector: 'queue', list: queues },
  input: { label: 'from a node; commands', accepts: ['packets', 'messages'] },
  outputs: [{ label: 'to the other node', carries: 'link', targets: 'one', mayLoop: true }],
  commands: {
    down: { help: 'Breaks the link. What is queued or on the wire is lost.', params: {} },
    up: { help: 'Mends it.', params: {} },
    toggle: { help: 'Breaks a working link, and mends a broken one. The button on the node does this.', params: {} },
  },
  create(values, context) {
    let made: WiredInterface[] | undefined;
    const ends = (): WiredInterface[] => (made ??= onBehalfOf(context.owner, () => createEnds(values, context)));
    function setUp(isUp: boolean): void {
      const changed = ends().filter((end) => end.isUp !== isUp);
      for (const end of changed) end.setUp(isUp);
      for (const end of changed) end.changes.next(isUp);
    }
    return {
      offers: [new LinkTemplate(ends)],
      start: () => void ends(),
      commands: { down: () => setUp(false), up: () => setUp(true), toggle: () => setUp(!ends()[0]!.isUp) },
      gauges: gaugesOf(ends),
      shapes: (request) => (request.wants('Wired links') ? shapesOf(ends()) : []),
      status: () => statusOf(ends()),
    };
  },
});
