import { InputError } from '../../../kernel/errors';
import { Random } from '../../../kernel/random';
import { createVariant, type ElementContext } from '../../../scenario/element';
import type { ConnectionRow } from '../../../scenario/inputs';
import { param, type Values } from '../../../scenario/params';
import { versionOf } from '../../../scenario/versions';
import type { Mote } from '../../core/mote';
import { Network } from '../../core/network';
import type { FlowSettings } from './flow';
import { pairWithDestination } from './destinations';
import { patterns } from './patterns';

export const pairingParams = {
  pairs: param.choice({
    label: 'Who sends',
    help: 'Random pairs are drawn among the motes it is wired to. A connection file also sets the traffic of each.',
    choices: {
      destination: 'Every mote, to one place',
      random: 'Random pairs',
      listed: 'Listed pairs',
      file: 'As in an ns-2 connection file',
    },
    default: 'destination',
  }),
  destination: param.text({
    label: 'To',
    help: 'The name of a node, an address, or sink (the nearest).',
    default: 'sink',
    suggestions: ['sink'],
    names: 'node',
    pick: 'node-or-mote',
    when: { pairs: ['destination'] },
  }),
  maxPairs: param.number({
    label: 'Pairs, at most',
    help: 'As in cbrgen, each mote in turn sends to the next with a chance of a half, and half of those to the one after it too.',
    quantity: 'count',
    default: '10',
    min: '1',
    when: { pairs: ['random'] },
  }),
  startWithin: param.number({
    label: 'Start within',
    help: 'Each pair begins at a random moment, up to this long after the start.',
    quantity: 'time',
    default: '180 s',
    min: '0 s',
    when: { pairs: ['random'] },
  }),
  pairList: param.rows({
    label: 'Pairs',
    help: 'Their times count from the start.',
    columns: {
      from: param.number({
        label: 'From',
        help: 'An address.',
        quantity: 'count',
        default: '0',
        min: '0',
        pick: 'mote',
      }),
      to: param.number({ label: 'To', help: 'An address.', quantity: 'count', default: '1', min: '0', pick: 'mote' }),
      start: param.number({ label: 'Start', help: 'When it begins.', quantity: 'time', default: '0 s', min: '0 s' }),
      stop: param.optionalNumber({
        label: 'Stop',
        help: 'When it ends.',
        quantity: 'time',
        blank: 'never',
        min: '0 s',
      }),
    },
    when: { pairs: ['listed'] },
  }),
  connections: param.text({
    label: 'Connection file',
    help: 'A file as cbrgen writes it. Its node numbers are addresses, and its times count from the start.',
    default: '',
    file: true,
    when: { pairs: ['file'] },
    reads: 'connections',
  }),
};

export interface Pair {
  readonly from: Mote;
  readonly to: Mote;
  /** Seconds after the element's start. */
  readonly start: number;
  readonly stop?: number | undefined;
  /** What replaces the element's own settings. */
  readonly settings?: Partial<FlowSettings>;
}

/** How many nodes have drawn pairs among motes that begin with each one. */
class PairDraws {
  readonly counts = new Map<Mote, number>();
}

function streamOf(first: Mote, { spec, simulation }: ElementContext): string {
  if (versionOf(spec.params) === 1) return `pairs ${spec.name}`;
  const { counts } = simulation.shared(PairDraws);
  counts.set(first, (counts.get(first) ?? 0) + 1);
  return `random pairs ${counts.get(first)}`;
}

function drawPairs(motes: readonly Mote[], values: Values<typeof pairingParams>, context: ElementContext): Pair[] {
  if (motes.length < 2) throw new InputError('pairs: random pairs need at least two motes');
  const random = new Random(context.seed, motes[0]!.address, streamOf(motes[0]!, context));
  const pairs = motes.flatMap((from, index) => {
    const draw = random.uniform();
    const steps = [1, 2].filter((step) => draw < 0.5 / step && step < motes.length);
    return steps.map((step) => {
      return { from, to: motes[(index + step) % motes.length]!, start: random.uniform(0, values.startWithin) };
    });
  });
  if (pairs.length === 0) context.warn('this seed draws no pair among so few motes', 'no-traffic');
  return pairs.slice(0, values.maxPairs);
}

type ListedPair = Pick<ConnectionRow, 'from' | 'to' | 'start' | 'stop'>;

function listedPair(row: ListedPair, senders: ReadonlySet<Mote>, context: ElementContext): Pair {
  const network = context.simulation.shared(Network);
  const { start, stop } = row;
  const [from, to] = [network.get(row.from), network.get(row.to)];
  if (!senders.has(from)) throw new InputError(`mote ${row.from} sends, but this node is not wired to it`);
  if (stop !== undefined && stop < start) throw new InputError(`it stops at ${stop} s, before its start at ${start} s`);
  return { from, to, start, stop };
}

function pairOf(row: ConnectionRow, senders: ReadonlySet<Mote>, context: ElementContext): Pair {
  const { model, transport, segmentSize, window, packetSize, rate, jitter, maxMessages } = row;
  const pair = listedPair(row, senders, context);
  if (model === 'ftp' && transport === 'udp') throw new InputError('FTP needs a TCP agent');
  const pattern = createVariant(patterns, model, { packetSize, rate, jitter, maxMessages }, context);
  return { ...pair, settings: { pattern, transport, segmentSize, window, fitsSegments: false } };
}

function withErrorPlace(place: string, read: () => Pair): Pair {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

/** Lists the senders with their destinations and start times. */
export async function pairUp(
  senders: readonly Mote[],
  values: Values<typeof pairingParams>,
  context: ElementContext,
): Promise<Pair[]> {
  if (values.pairs === 'destination') {
    const pairs = pairWithDestination(senders, values.destination, context.simulation.shared(Network));
    return pairs.map(([from, to]) => ({ from, to, start: 0 }));
  }
  const sorted = senders.toSorted((a, b) => a.address - b.address);
  if (values.pairs === 'random') return drawPairs(sorted, values, context);
  const wired = new Set(senders);
  if (values.pairs === 'listed') {
    if (values.pairList.length === 0) throw new InputError('pairList: add at least one pair');
    return values.pairList.map((row, index) =>
      withErrorPlace(`pairList, row ${index + 1}`, () => listedPair(row, wired, context)),
    );
  }
  if (values.connections === '') throw new InputError('connections: name a connection file');
  return (await context.inputs.connections(values.connections)).map((row) =>
    withErrorPlace(`${values.connections}, line ${row.line}`, () => pairOf(row, wired, context)),
  );
}
