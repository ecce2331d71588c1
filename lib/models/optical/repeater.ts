import { DelayLine } from '../../kernel/delay-line';
import { defineElement, type Element, type ElementContext } from '../../scenario/element';
import { param } from '../../scenario/params';
import { Network } from '../core/network';
import { packetFeed } from './packet-feed';
import { opticalShapes } from './shapes';
import { BRIGHT, DARK, connectInput, StreamOutput, type Item, type Light } from './stream';

export const delayParam = param.number({
  label: 'Delay',
  help: 'Time from an edge, msg or packet coming in to its going out. The firmware reads its receiver once a millisecond.',
  quantity: 'time',
  default: '1 ms',
  min: '0 s',
  max: '1 h',
});

export const STREAM_INPUT = { label: 'light, msgs or packets', accepts: ['stream', 'messages', 'packets'] } as const;

/** Hands on light and items after a fixed delay. Until `start`, light passes at once, so the run begins settled. */
export class Forwarder {
  private readonly line: DelayLine<Light | Item>;
  private started = false;

  constructor(
    context: ElementContext,
    private readonly delay: number,
    private readonly shine: (light: Light) => void,
    pass: (item: Item) => void,
  ) {
    this.line = new DelayLine(context.kernel, context.owner, (value) => ('on' in value ? shine(value) : pass(value)));
  }

  start(): void {
    this.started = true;
  }

  light(on: boolean): void {
    if (this.started) this.line.push(on ? BRIGHT : DARK, this.delay);
    else this.shine(on ? BRIGHT : DARK);
  }

  item(item: Item): void {
    this.line.push(item, this.delay);
  }
}

/** A relay is a splitter with one path, which has no need to number its msgs. */
function createRepeater(context: ElementContext, delay: number, numbersPaths: boolean): Element<{}> {
  const outputs = Array.from(
    { length: Math.max(1, context.spec.outputs.length) },
    (_, index) => new StreamOutput(context, index),
  );
  const counts = { edges: 0, items: 0 };
  let on = false;

  function pass(item: Item): void {
    if ('hop' in item) context.simulation.shared(Network).ledger.fork(item.hop.packet, outputs.length);
    for (const [index, output] of outputs.entries()) {
      output.pass(numbersPaths && 'message' in item ? { message: { ...item.message, stream: index + 1 } } : item);
    }
  }
  const forwarder = new Forwarder(context, delay, (light) => outputs.forEach((output) => output.shine(light)), pass);
  function onLight(lit: number): void {
    if (on === lit > 0) return;
    counts.edges++;
    forwarder.light((on = !on));
  }

  function take(item: Item): void {
    counts.items++;
    forwarder.item(item);
  }

  const feed = packetFeed(context, take);

  return {
    offers: [...outputs, feed.template],
    diagnose: feed.diagnose,
    link: () => connectInput(context, onLight, take),
    start() {
      counts.edges = 0;
      forwarder.start();
    },
    receive: (message) => take({ message }),
    shapes: (request) => opticalShapes(context, request, 'plain'),
    status() {
      if (counts.items > 0) return { level: 'ok', text: `${counts.items} passed` };
      return { level: on ? 'ok' : 'idle', text: `${on ? 'lit' : 'dark'}, ${counts.edges} edges` };
    },
  };
}

export const relayElement = defineElement({
  type: 'wsn-relay',
  label: 'optical relay',
  summary: 'Repeats the light it sees, and any msg or packet, without decoding anything.',
  params: { delay: delayParam },
  input: STREAM_INPUT,
  outputs: [{ label: 'stream', carries: 'stream' }],
  commands: {},
  passesMessages: true,
  create: ({ delay }, context) => createRepeater(context, delay, false),
});

export const splitterElement = defineElement({
  type: 'wsn-splitter',
  label: 'beam splitter',
  summary: 'Copies the light it sees, and any msg or packet, onto several paths.',
  params: {
    outputs: param.number({
      label: 'Paths',
      help: 'How many outputs the node has.',
      quantity: 'count',
      default: '2',
      min: '1',
      max: '64',
    }),
    delay: delayParam,
  },
  input: STREAM_INPUT,
  outputs: [{ label: 'path', carries: 'stream', repeats: true }],
  commands: {},
  passesMessages: true,
  create: ({ delay }, context) => createRepeater(context, delay, true),
});
