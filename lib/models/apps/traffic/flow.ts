import { InputError, type Owner } from '../../../kernel/errors';
import { param, type Values } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import { ThroughputMeter } from '../../core/throughput-meter';
import type { Agent } from '../../net/transport/agent';
import { PingAgent } from '../../net/transport/ping';
import { NewRenoAgent, RenoAgent } from '../../net/transport/reno';
import { TcpAgent } from '../../net/transport/tcp';
import { DelayedAckSink, TcpSink } from '../../net/transport/tcp-sink';
import { LossMonitor, UdpAgent } from '../../net/transport/udp';
import { Reporter } from '../sensing/reporter';
import type { Pattern } from './patterns';
import { FtpSource } from './applications';
import { TimedSource, type TrafficSource } from './source';

const TCP_AGENTS = { tahoe: TcpAgent, reno: RenoAgent, newreno: NewRenoAgent };
/** With the headers of TCP, IP and a source route of seven hops, it fills a frame of 802.15.4. */
const SMALL_SEGMENT = 16;
const NOT_PING = { model: ['cbr', 'exponential', 'pareto', 'ftp', 'telnet'] };
const TCP_ONLY = {
  advanced: true,
  ignoredWhen: [{ transport: ['auto'], model: ['cbr', 'exponential', 'pareto'] }],
  when: { ...NOT_PING, transport: ['auto', ...Object.keys(TCP_AGENTS)] },
};

export const flowParams = {
  transport: param.choice({
    label: 'Transport',
    help: 'The usual one is TCP Tahoe for FTP and Telnet, and UDP for the rest.',
    choices: { auto: 'The usual', udp: 'UDP', tahoe: 'TCP Tahoe', reno: 'TCP Reno', newreno: 'TCP NewReno' },
    default: 'auto',
    when: NOT_PING,
    advanced: true,
  }),
  segmentSize: param.number({
    label: 'Segment size',
    help: 'UDP cuts longer messages to this size. TCP always sends this much, and 40 B of header. From version 2, TCP sends 16 B if this is blank and too large for the MAC.',
    quantity: 'size',
    default: '1000 B',
    min: '1 B',
    max: '1 MB',
    advanced: true,
    when: NOT_PING,
  }),
  window: param.number({
    label: 'TCP window',
    help: 'The most segments that may be unacknowledged.',
    quantity: 'count',
    default: '20',
    min: '1',
    max: '1e6',
    ...TCP_ONLY,
    unit: 'segments',
  }),
  ackDelay: param.optionalNumber({
    label: 'Delay ACKs by',
    help: "The receiver waits this long for a second segment to acknowledge. ns-2's DelAck sink takes 100 ms.",
    quantity: 'time',
    blank: 'no delay',
    min: '0 s',
    ...TCP_ONLY,
  }),
  flowId: param.number({
    label: 'Flow id',
    help: 'Marks its packets in traces.',
    quantity: 'count',
    default: '0',
    min: '0',
    advanced: true,
  }),
  colour: param.text({
    label: 'Colour',
    help: 'Colour of its packets in the live view.',
    default: '',
    blank: 'automatic',
    suggestions: ['blue', 'red', 'green', 'orange', 'purple'],
    format: { pattern: '[a-zA-Z]{1,30}|#[0-9a-fA-F]{6}', description: 'a colour such as blue or #1f77b4' },
    advanced: true,
  }),
};

export interface FlowSettings extends Values<typeof flowParams> {
  readonly pattern: Pattern;
  /** The name of the flow in the view. */
  readonly name: string;
  readonly owner: Owner;
  /** Whether TCP may send smaller segments, where frames cannot carry `segmentSize`. */
  readonly fitsSegments: boolean;
}

/** A source and the two agents that carry its traffic. */
export interface TrafficFlow {
  readonly source: TrafficSource;
  readonly sender: Agent;
  readonly receiver: Agent;
}

const hasRadio = ({ interfaces }: Mote): boolean => interfaces.some((via) => via.maxFrame !== undefined);

function tcpSegmentSize(ends: readonly Mote[], { segmentSize, fitsSegments }: FlowSettings): number {
  const isTooLarge = ({ interfaces }: Mote): boolean =>
    interfaces.some(({ maxFrame = Infinity }) => maxFrame < segmentSize);
  return fitsSegments && ends.some(isTooLarge) ? SMALL_SEGMENT : segmentSize;
}

function createAgents(ends: readonly Mote[], settings: FlowSettings): [Agent, Agent] {
  const { pattern, transport, segmentSize, window, ackDelay } = settings;
  const chosen = transport === 'auto' ? pattern.transport : transport;
  if (chosen === 'ping') {
    const size = { packetSize: pattern.packetSize };
    return [Object.assign(new PingAgent(), size), Object.assign(new PingAgent(), size)];
  }
  if (chosen === 'udp') return [Object.assign(new UdpAgent(), { packetSize: segmentSize }), new LossMonitor()];
  return [
    Object.assign(new TCP_AGENTS[chosen](), { packetSize: tcpSegmentSize(ends, settings), window }),
    ackDelay === undefined ? new TcpSink() : Object.assign(new DelayedAckSink(), { interval: ackDelay }),
  ];
}

/** Attaches and connects the agents. The source is not started. */
export function createFlow(from: Mote, to: Mote, settings: FlowSettings): TrafficFlow {
  const [sender, receiver] = createAgents([from, to], settings);
  const source = settings.pattern.createSource();
  if (source instanceof FtpSource && !(sender instanceof TcpAgent))
    throw new InputError('transport: FTP sends as fast as it is let, so it needs TCP');
  const colour = settings.colour || undefined;
  sender.attach(from, settings.owner);
  receiver.attach(to, settings.owner);
  sender.connect(receiver);
  sender.flowId = receiver.flowId = settings.flowId;
  sender.flow = from.network.flow(settings.name, colour);
  if (!(receiver instanceof LossMonitor)) receiver.flow = from.network.flow(`${settings.name}, replies`, colour);
  // Of a ping, it is the answers that count.
  (sender instanceof PingAgent ? sender : receiver).throughput = new ThroughputMeter();
  source.agent = sender;
  // On a wire, packets that are sent at one instant queue, and do not collide.
  if (source instanceof TimedSource && hasRadio(from)) source.jitter = Reporter.of(from).config.reportJitter;
  return { source, sender, receiver };
}
