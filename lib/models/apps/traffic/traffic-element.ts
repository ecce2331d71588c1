import { breathe } from '../../../kernel/breathe';
import { InputError } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import { createVariant, defineElement, type ElementContext } from '../../../scenario/element';
import { param, variantChoice } from '../../../scenario/params';
import { PartTemplate } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { PingAgent } from '../../net/transport/ping';
import { LossMonitor } from '../../net/transport/udp';
import { conversationParams, openConversation, type Conversation } from './conversation';
import { pairingParams, pairUp } from './pairing';
import { patterns } from './patterns';
import { Readout } from './readout';

const REPORTS = 1;

/** Turns round trips and gaps into msgs. */
function watch({ sender, receiver }: Conversation, { echoes }: Readout, context: ElementContext): void {
  const [source, destination] = [sender.mote!.address, receiver.mote!.address];
  const report = (kind: string, payload: number, more: object): void =>
    context.emit(REPORTS, () => ({
      topic: `wsn/${source}/${kind}`,
      payload,
      wsn: { time: context.kernel.now, source, destination, ...more },
    }));
  if (receiver instanceof LossMonitor) {
    context.connect(receiver.gaps, (missing) =>
      report('loss', missing, { lost: receiver.lost, received: receiver.packets }),
    );
  }
  if (sender instanceof PingAgent) {
    context.connect(sender.replies, ({ roundTrip }) => {
      echoes.count++;
      echoes.bytes += sender.packetSize;
      echoes.latest = roundTrip;
      report('rtt', roundTrip, { unit: 's' });
    });
  }
}

export const trafficElement = defineElement({
  type: 'wsn-traffic',
  summary: 'Makes each mote it is wired to send test traffic to another, over UDP or TCP.',
  params: {
    ...pairingParams,
    model: variantChoice(patterns, { label: 'Traffic', help: 'When messages are sent.' }),
    autostart: param.flag({
      label: 'Start by itself',
      help: 'Otherwise it waits for a command.',
      default: true,
      advanced: true,
    }),
    start: param.number({
      label: 'Start at',
      help: 'In simulated time.',
      quantity: 'time',
      default: '0 s',
      min: '0 s',
      when: { autostart: ['true'] },
    }),
    stop: param.optionalNumber({
      label: 'Stop at',
      help: 'In simulated time.',
      quantity: 'time',
      blank: 'never',
      min: '0 s',
    }),
    ...conversationParams,
  },
  variants: { selector: 'model', list: patterns },
  input: { label: 'commands', accepts: ['messages'] },
  outputs: [
    { label: 'to a node', carries: 'part' },
    { label: 'round trips, losses', carries: 'messages' },
  ],
  commands: {
    start: { help: 'Starts sending, unless it already is.', params: {} },
    stop: { help: 'Stops. What is under way still arrives.', params: {} },
    toggle: { help: 'Starts or stops. The button on the node does this.', params: {} },
    send: {
      help: 'Sends one message now, such as one ping.',
      params: {
        size: param.optionalNumber({
          label: 'Size',
          help: 'A ping always has its own.',
          quantity: 'size',
          blank: 'one packet',
          min: '1 B',
          max: '1 MB',
        }),
      },
    },
  },
  create(values, context) {
    const { owner } = context;
    if (values.autostart && values.stop !== undefined && values.stop < values.start)
      throw new InputError(`stop: ${values.stop} s is before the start, at ${values.start} s`);
    const pattern = createVariant(patterns, values.model, values, context);
    const transport = values.transport === 'auto' ? pattern.transport : values.transport;
    const senders: Mote[] = [];
    const readout = new Readout();
    /** Sources with a start of their own, which counts from the element's. */
    const latecomers = new Map<Conversation, { readonly timer: Timer; readonly wait: number }>();
    const endings: { readonly timer: Timer; readonly wait: number }[] = [];
    let isRunning = false;

    function setRunning(shouldRun: boolean): void {
      if (shouldRun === isRunning) return;
      isRunning = shouldRun;
      for (const conversation of readout.conversations) {
        if (!shouldRun) conversation.source.stop();
        else if (!latecomers.has(conversation)) conversation.source.start(owner);
      }
      for (const { timer, wait } of [...latecomers.values(), ...endings]) {
        if (shouldRun) timer.start(wait);
        else timer.cancel();
      }
    }

    return {
      offers: [new PartTemplate((mote) => void senders.push(mote))],
      async start() {
        if (senders.length === 0) return;
        const pairs = await pairUp(senders, values, context);
        const name = context.spec.name || `${values.model} ${senders[0]!.kind.name} → ${values.destination}`;
        for (const { from, to, start, stop, plan } of pairs) {
          const flow = values.pairs === 'destination' ? name : `${from.address} → ${to.address}`;
          const conversation = openConversation(from, to, { owner, ...values, pattern, name: flow, ...plan });
          const { source } = conversation;
          if (start > 0) latecomers.set(conversation, { timer: context.timer(() => source.start(owner)), wait: start });
          if (stop !== undefined) endings.push({ timer: context.timer(() => source.stop()), wait: stop });
          readout.conversations.push(conversation);
          watch(conversation, readout, context);
          await breathe();
        }
        if (values.autostart) context.timer(() => setRunning(true)).startAt(values.start);
        if (values.stop !== undefined) context.timer(() => setRunning(false)).startAt(values.stop);
      },
      commands: {
        start: () => setRunning(true),
        stop: () => setRunning(false),
        toggle: () => setRunning(!isRunning),
        send({ size = pattern.packetSize ?? values.segmentSize }) {
          for (const { sender } of readout.conversations) if (sender.mote!.state === 'awake') sender.sendMessage(size);
        },
      },
      gauges: readout.gauges(transport !== 'udp' && transport !== 'ping', transport === 'ping'),
      status: () => readout.status(isRunning),
    };
  },
});
