import { PcapDecoder, PcapError } from '../../../codecs/pcap';
import { InputError } from '../../../kernel/errors';
import { counted } from '../../../observe/counted';
import { defineElement, type Element, type ElementContext, type Message, type Status } from '../../../scenario/element';
import type { CapturedFrame, CaptureWriter } from '../../../scenario/inputs';
import type { Values } from '../../../scenario/params';
import { formatValue } from '../../../scenario/units';
import { Network } from '../../core/network';
import { idealLinkOf } from '../../link/ideal/ideal-link';
import { Medium } from '../../phy/medium/medium';
import { faultOf, frameMessage, readFrame } from './messages';
import { Replayer } from './replayer';
import { snifferParams } from './sniffer-params';
import { PlacedSniffer, SnifferRadio, type SnifferSite } from './sniffer-radio';
import { Tap } from './tap';

const CHANNEL = 0;
const FRAMES = 1;
/** A pcap file does not record it. */
const UNKNOWN_LINK_QUALITY = 0;

type Config = Values<typeof snifferParams>;

const siteOf = ({ east, north, up, channel, radio }: Config): SnifferSite => ({
  x: east,
  y: north,
  z: up,
  channel,
  radio,
});

function mediumOf(context: ElementContext): Medium {
  const [medium, ...others] = context.downstream(CHANNEL, Medium);
  if (!medium || others.length > 0) throw new InputError('wire output 1 to one wsn-channel');
  return medium;
}

function listener(config: Config, context: ElementContext): Element {
  let writer: CaptureWriter | undefined;
  let own: SnifferRadio | undefined;
  let count = 0;
  const tap = new Tap(
    (heard) => {
      const isFirst = count++ === 0;
      writer?.write(heard);
      context.emit(FRAMES, () => frameMessage(config.format, heard, isFirst));
    },
    (text) => context.warn(text),
  );
  return {
    async link() {
      const medium = mediumOf(context);
      if (config.mode === 'place') own = await SnifferRadio.create(siteOf(config), context);
      const filter = own ? new PlacedSniffer(own.radio, context.owner) : { channel: config.channel };
      tap.attach(medium, context.kernel, context.owner, filter);
      if (config.file !== '')
        writer = context.inputs.captureWriter(config.file, (text) => context.warn(text), context.owner);
    },
    start() {
      own?.start();
      const channels = new Set(mediumOf(context).moteRadios.map(({ settings }) => settings.channel.number));
      if (channels.size === 0 && context.simulation.shared(Network).motes.some(idealLinkOf))
        context.warn(
          'the ideal link and the round models put no frames on a channel, so it hears nothing; choose another protocol for the MAC',
          'conflicting-settings',
        );
      if (channels.size > 0 && !channels.has(config.channel))
        context.warn(
          `it listens on channel ${config.channel}, but the motes use ${[...channels].join(', ')}`,
          'conflicting-settings',
        );
    },
    close() {
      tap.close();
      writer?.close();
    },
    receive() {
      throw new InputError('it takes msgs only to decode or replay a capture');
    },
    status(): Status {
      const notes = [writer?.lost ? `${writer.lost} not written` : '', writer?.trouble].filter(Boolean);
      const text = [counted(count, 'frame'), ...notes].join(', ');
      return { level: writer?.lost ? 'warning' : count > 0 ? 'ok' : 'idle', text };
    },
  };
}

async function player(config: Config, context: ElementContext): Promise<Element> {
  const frames = config.source === '' ? [] : await context.inputs.capture(config.source);
  const decoder = new PcapDecoder({ needsHeader: false });
  const counts = { played: 0, damaged: 0 };
  let own: SnifferRadio | undefined;
  let replayer: Replayer | undefined;

  function play(frame: CapturedFrame): void {
    const isFirst = counts.played++ === 0;
    const fault = faultOf(readFrame(frame.bytes));
    if (fault && counts.damaged++ === 0) context.warn(`frame ${counts.played} is damaged: ${fault}`);
    replayer?.send(frame.bytes);
    context.emit(FRAMES, () => frameMessage(config.format, { ...frame, linkQuality: UNKNOWN_LINK_QUALITY }, isFirst));
  }

  function receive({ payload }: Message): void {
    if (config.source !== '') throw new InputError('it takes msgs only while no capture file is set');
    if (!(payload instanceof Uint8Array)) throw new InputError('msg.payload must be a Buffer of pcap bytes');
    try {
      for (const { seconds, fraction, bytes } of decoder.push(payload)) play({ time: seconds + fraction, bytes });
    } catch (error) {
      throw error instanceof PcapError ? new InputError(`cannot read msg.payload: ${error.message}`) : error;
    }
  }

  const timer = context.timer(() => {
    play(frames[counts.played]!);
    awaitNext();
  });

  function awaitNext(): void {
    const next = frames[counts.played];
    if (next) timer.startAt(Math.max(next.time, context.kernel.now));
  }

  const span = formatValue(frames.at(-1)?.time ?? 0, 's');
  return {
    async link() {
      if (config.mode !== 'replay') return;
      mediumOf(context);
      own = await SnifferRadio.create(siteOf(config), context);
      replayer = new Replayer(own, context);
    },
    start() {
      own?.start();
      awaitNext();
    },
    close() {
      if (context.kernel.now > 0 && counts.played < frames.length)
        context.warn(
          `the run ended after ${counts.played} of ${counted(frames.length, 'frame')}; the capture lasts ${span}`,
          'run-too-short',
        );
    },
    receive,
    status(): Status {
      const { played, damaged } = counts;
      const text = `${played}${frames.length > 0 ? ` of ${frames.length}` : ''} frames`;
      if (damaged > 0) return { level: 'warning', text: `${text}, ${damaged} damaged` };
      return { level: played > 0 ? 'ok' : 'idle', text };
    },
    describe: () => (config.source === '' ? [] : [`${counted(frames.length, 'frame')} over ${span}`]),
  };
}

export const snifferElement = defineElement({
  type: 'wsn-sniffer',
  label: 'sniffer',
  summary: 'Captures the frames on a channel as text or pcap, or decodes or replays a capture.',
  params: snifferParams,
  input: { label: 'pcap bytes', accepts: ['messages'] },
  outputs: [
    { label: 'to a channel', carries: 'frames' },
    { label: 'frames', carries: 'messages' },
  ],
  commands: {},
  create: (config, context) => (config.mode === 'all' || config.mode === 'place' ? listener : player)(config, context),
});
