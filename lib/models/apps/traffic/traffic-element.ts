import { breathe } from '../../../kernel/breathe';
import { InputError } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import { createVariant, defineElement, type ElementContext } from '../../../scenario/element';
import { param, variantChoice } from '../../../scenario/params';
import { isBlank } from '../../../scenario/read-params';
import { versionOf } from '../../../scenario/versions';
import { PartTemplate } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { PingAgent } from '../../net/transport/ping';
import { TcpAgent } from '../../net/transport/tcp';
import { LossMonitor } from '../../net/transport/udp';
import { flowParams, createFlow, type TrafficFlow } from './flow';
import { pairingParams, pairUp } from './pairing';
import { patterns } from './patterns';
import { TRAFFIC_GAUGES, TrafficStatistics } from './statistics';

const REPORTS = 1;

/** Turns round trips and gaps into msgs. */
function emitResults({ sender, receiver }: TrafficFlow, { echoes }: TrafficStatistics, context: ElementContext): void {
  const [source, destination] = [sender.mote!.address, receiver.mote!.address];
  const report = (kind: string, payload: number, more: object): void =>
    context.emit(REPORTS, () => ({
      topic: `wsn/${source}/${kind}`,
      payload,
      wsn: { time: context.kernel.now, source, destination, ...more },
    }));
  if (receiver instanceof LossMonitor) {
    let lost = 0;
    context.connect(receiver.gaps, (gap) => {
      // A packet that was only overtaken leaves a gap too.
      const missing = Math.min(gap, sender.packetsLost - lost);
      lost += missing;
      if (missing > 0) report('loss', missing, { lost, received: receiver.packets });
    });
  }
  if (sender instanceof PingAgent) {
    context.connect(sender.replies, ({ roundTrip }) => {
      echoes.count++;
      echoes.latest = roundTrip;
      report('rtt', roundTrip, { unit: 's' });
    });
  }
}

export const trafficElement = defineElement({
  type: 'wsn-traffic',
  label: 'traffic',
  labelledBy: 'model',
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
      help: 'Simulated time at which sending starts.',
      quantity: 'time',
      default: '0 s',
      min: '0 s',
      when: { autostart: ['true'] },
      advanced: true,
    }),
    stop: param.optionalNumber({
      label: 'Stop at',
      help: 'Simulated time at which sending stops.',
      quantity: 'time',
      blank: 'never',
      min: '0 s',
      advanced: true,
    }),
    ...flowParams,
  },
  gauges: TRAFFIC_GAUGES,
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
    const fitsSegments = versionOf(context.spec.params) > 1 && isBlank(context.spec.params['segmentSize']);
    const senders: Mote[] = [];
    const statistics = new TrafficStatistics();
    /** Sources with a start of their own, which counts from the element's. */
    const delayedStarts = new Map<TrafficFlow, { readonly timer: Timer; readonly wait: number }>();
    const earlyStops: { readonly timer: Timer; readonly wait: number }[] = [];
    let isRunning = false;

    function setRunning(shouldRun: boolean): void {
      if (shouldRun === isRunning) return;
      isRunning = shouldRun;
      for (const trafficFlow of statistics.flows) {
        if (!shouldRun) trafficFlow.source.stop();
        else if (!delayedStarts.has(trafficFlow)) trafficFlow.source.start(owner);
      }
      for (const { timer, wait } of [...delayedStarts.values(), ...earlyStops]) {
        if (shouldRun) timer.start(wait);
        else timer.cancel();
      }
    }

    return {
      offers: [new PartTemplate((mote) => void senders.push(mote))],
      async start() {
        if (senders.length === 0) return;
        const pairs = await pairUp(senders, values, context);
        const named = pairs[0]?.to.kind;
        const destination = named?.owner.id === values.destination ? named.name : values.destination;
        const name = context.spec.name || `${values.model} ${senders[0]!.kind.name} → ${destination}`;
        for (const { from, to, start, stop, settings } of pairs) {
          const flow = values.pairs === 'destination' ? name : `${from.address} → ${to.address}`;
          const trafficFlow = createFlow(from, to, {
            owner,
            ...values,
            pattern,
            fitsSegments,
            name: flow,
            ...settings,
          });
          const { source } = trafficFlow;
          if (start > 0)
            delayedStarts.set(trafficFlow, { timer: context.timer(() => source.start(owner)), wait: start });
          if (stop !== undefined) earlyStops.push({ timer: context.timer(() => source.stop()), wait: stop });
          statistics.flows.push(trafficFlow);
          emitResults(trafficFlow, statistics, context);
          await breathe();
        }
        if (values.autostart) context.timer(() => setRunning(true)).startAt(values.start);
        if (values.stop !== undefined) context.timer(() => setRunning(false)).startAt(values.stop);
      },
      commands: {
        start: () => setRunning(true),
        stop: () => setRunning(false),
        toggle: () => setRunning(!isRunning),
        send({ size = pattern.packetSize }) {
          for (const { sender } of statistics.flows) {
            const segment = sender instanceof TcpAgent ? sender.packetSize : values.segmentSize;
            if (sender.mote!.state === 'awake') sender.sendMessage(size ?? segment);
          }
        },
      },
      gauges: statistics.gauges(transport !== 'udp' && transport !== 'ping', transport === 'ping'),
      status: () => statistics.status(isRunning),
    };
  },
});
