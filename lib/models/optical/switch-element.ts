import { DelayLine } from '../../kernel/delay-line';
import { InputError } from '../../kernel/errors';
import type { Shape, ShapeRequest } from '../../observe/shapes';
import { defineElement, type Element, type ElementContext, type Message, type Status } from '../../scenario/element';
import { param, type Values } from '../../scenario/params';
import { quoted, readValues } from '../../scenario/read-params';
import { Decoder, frameText, framingParams } from './framing';
import { packetFeed, type PacketFeed } from './packet-feed';
import { delayParam, Forwarder, STREAM_INPUT } from './repeater';
import { StreamSelector, selectorParams } from './selector';
import { opticalShapes } from './shapes';
import { dropItem, incomingLines, StreamOutput, type Item, type Line } from './stream';

const DATA = 0;
const LIGHT = 1;
const CONSOLE = 2;
const MAX_STREAMS = 64;
/** The firmware pauses before it prints a message. */
const PRINT_PAUSE = 0.4;

const params = {
  ...selectorParams,
  order: param.text({
    label: 'Stream order',
    help: 'Names of the nodes wired in, with commas between. The first is stream 1. Left blank, they go by their settings, or in version 1 by name.',
    default: '',
    blank: 'automatic',
    names: 'nodes',
    pick: 'feeding-nodes',
  }),
  ...framingParams,
  longTexts: param.flag({
    label: 'Read long texts',
    help: 'Reads on past the message length until the text ends. The firmware cuts it there.',
    default: true,
    advanced: true,
  }),
  samplePhase: param.number({
    label: 'Sample point',
    help: 'How far into each bit it is read.',
    quantity: 'ratio',
    default: '50 %',
    min: '0 %',
    max: '99 %',
    advanced: true,
  }),
  delay: { ...delayParam, advanced: true },
};

const streamParam = param.optionalNumber({
  label: 'Stream',
  help: 'Counted from 1.',
  quantity: 'count',
  blank: 'the next',
  min: '1',
  max: String(MAX_STREAMS),
});
const commands = { select: { help: 'Makes a stream the active one.', params: { stream: streamParam } } };

function inOrder(lines: readonly Line[], order: string): Line[] {
  const named = order
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean)
    .flatMap((name) => {
      const found = lines.filter(({ from }) => from.name === name || from.id === name);
      if (found.length === 0) throw new InputError(`order: no node named ${quoted(name)} is wired into it`);
      return found;
    });
  return [...new Set([...named, ...lines])];
}

class Switch implements Element<typeof commands> {
  readonly diagnose: PacketFeed['diagnose'];
  readonly offers: readonly object[];
  readonly commands = { select: ({ stream }: { stream: number | undefined }): void => this.selectByHand(stream) };

  private readonly selector: StreamSelector;
  private readonly decoder: Decoder;
  private readonly forwarder: Forwarder;
  private readonly printer: DelayLine<string>;
  /** The stream of each topic, for msgs that name none. */
  private readonly topics = new Map<unknown, number>();
  private lines: readonly Line[] = [];
  private started = false;
  private hasSeenItems = false;
  private lit = false;
  private statusLine = '';
  private lastText: string | undefined;

  constructor(
    private readonly config: Values<typeof params>,
    private readonly context: ElementContext,
  ) {
    const [data, light] = [new StreamOutput(context, DATA), new StreamOutput(context, LIGHT)];
    this.selector = new StreamSelector(config, context, () => this.follow());
    this.forwarder = new Forwarder(
      context,
      config.delay,
      (level) => light.shine(level),
      (item) => data.pass(item),
    );
    this.printer = new DelayLine(context.kernel, context.owner, (text) => this.print(text));
    this.decoder = new Decoder(config, context, {
      level: () => this.selector.level,
      byteStored: () => this.printStatus(),
      frameDone: (frame) => data.pass({ message: this.decoded(frame) }),
    });
    const feed = packetFeed(context, (item) =>
      this.take(this.streamOfTopic('hop' in item && item.hop.packet.source), item),
    );
    this.offers = [data, light, feed.template];
    this.diagnose = feed.diagnose;
  }

  link(): void {
    const { context, selector } = this;
    this.lines = inOrder(incomingLines(context), this.config.order);
    selector.grow(this.lines.length || 2);
    for (const [stream, line] of this.lines.entries()) {
      // Reading the level later in the same instant skips a pulse of no length, which no receiver could see.
      const onLightChange = context.timer(() => {
        if (line.light.on !== selector.levels[stream]) selector.notice(stream, line.light.on);
      });
      context.connect(line.changes, ({ on }) => {
        if (this.started) return onLightChange.start(0);
        selector.levels[stream] = on;
        this.follow();
      });
      context.connect(line.items, (item) => this.take(stream, item));
      selector.levels[stream] = line.light.on;
    }
    this.follow();
  }

  start(): void {
    this.started = true;
    this.forwarder.start();
    // With no light wired in, the timeout runs from the first msg.
    if (this.lines.length > 0) this.selector.start();
  }

  receive(message: Message): void {
    const { stream } = readValues(commands.select, message);
    this.take(stream === undefined ? this.streamOfTopic(message.topic) : stream - 1, { message });
  }

  status(): Status {
    const { active, level } = this.selector;
    const name = this.lines[active]?.from.name;
    const receiving =
      this.decoder.bytesStored > 0 ? `, byte ${this.decoder.bytesStored}` : this.lastText ? `: ${this.lastText}` : '';
    return {
      level: level || this.hasSeenItems ? 'ok' : 'idle',
      text: `stream ${active + 1}${name ? ` (${name})` : ''}${receiving}`,
    };
  }

  shapes(request: ShapeRequest): Shape[] {
    return opticalShapes(this.context, request, this.lit ? 'good' : 'warning', `: ${this.status().text}`);
  }

  describe(): string[] {
    return this.lines.map(({ from }, stream) => `stream ${stream + 1} comes from ${from.name || from.id}`);
  }

  /** It only warns, because msgs may add streams during the run. */
  checkCommand(_name: string, { stream }: { readonly stream?: unknown }): void {
    const { length } = this.lines;
    if (length > 0 && typeof stream === 'number' && stream > length)
      this.context.warn(`a timeline selects stream ${stream}, but only ${length} are wired into it`, 'not-wired');
  }

  private selectByHand(stream: number | undefined): void {
    const { active, levels } = this.selector;
    if (stream !== undefined && stream > levels.length) throw new InputError(`it has only ${levels.length} streams`);
    this.selector.select(stream === undefined ? (active + 1) % levels.length : stream - 1);
  }

  private streamOfTopic(topic: unknown): number {
    const stream = this.topics.get(topic) ?? this.lines.length + this.topics.size;
    if (stream >= MAX_STREAMS)
      throw new InputError(`each new msg.topic is a stream, and ${MAX_STREAMS} is the most; set msg.stream instead`);
    this.topics.set(topic, stream);
    return stream;
  }

  private take(stream: number, item: Item): void {
    const { selector } = this;
    if (!this.hasSeenItems && this.lines.length === 0) selector.start();
    this.hasSeenItems = true;
    selector.grow(stream + 1);
    selector.notice(stream, selector.levels[stream]!);
    if (stream === selector.active) this.forwarder.item(item);
    else dropItem(this.context, item, 'standby');
  }

  /** The LED, the decoder and the console all follow the active stream. */
  private follow(): void {
    if (this.lit !== this.selector.level) this.forwarder.light((this.lit = !this.lit));
    if (!this.started) return;
    if (this.lines.length > 0) this.decoder.onLightChange();
    this.printStatus();
  }

  private decoded(frame: Buffer): Message {
    const payload = frameText(frame);
    this.lastText = payload;
    this.printStatus();
    this.printer.push(`\n\rMessage Received: ${payload} \n\r`, PRINT_PAUSE);
    return {
      topic: 'wsn/optical/text',
      payload,
      wsn: { time: this.context.kernel.now, stream: this.selector.active + 1, bytes: [...frame] },
    };
  }

  private printStatus(): void {
    const { active, levels } = this.selector;
    const states = levels.map((level, stream) => `Status ${stream + 1}: ${Number(level)}`).join(' ');
    const line = `Active data stream is ${active + 1}. ${states} Character: ${this.decoder.bytesStored} \r`;
    if (line !== this.statusLine) this.print((this.statusLine = line));
  }

  private print(payload: string): void {
    const wsn = { time: this.context.kernel.now, stream: this.selector.active + 1 };
    this.context.emit(CONSOLE, () => ({ topic: 'wsn/optical/console', payload, wsn }));
  }
}

export const switchElement = defineElement({
  type: 'wsn-switch',
  label: 'failover switch',
  summary:
    'Follows one of several streams, goes to the next when that one falls silent, and decodes the text in its light.',
  params,
  input: STREAM_INPUT,
  outputs: [
    { label: 'text, msgs and packets', carries: 'stream' },
    { label: 'light', carries: 'stream' },
    { label: 'console', carries: 'messages' },
  ],
  commands,
  passesMessages: true,
  create: (config, context) => new Switch(config, context),
});
