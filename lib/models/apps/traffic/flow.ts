import { InputError, type Owner } from '../../../kernel/errors';
import { param, type Values } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import type { Agent } from '../../net/transport/agent';
import { PingAgent } from '../../net/transport/ping';
import { NewRenoAgent, RenoAgent } from '../../net/transport/reno';
import { TcpAgent } from '../../net/transport/tcp';
import { DelayedAckSink, TcpSink } from '../../net/transport/tcp-sink';
import { LossMonitor, UdpAgent } from '../../net/transport/udp';
import type { Pattern } from './patterns';
import { FtpSource } from './applications';
import type { TrafficSource } from './source';

const TCP_AGENTS = { tahoe: TcpAgent, reno: RenoAgent, newreno: NewRenoAgent };
const NOT_PING = { model: ['cbr', 'exponential', 'pareto', 'ftp', 'telnet'] };
const TCP_ONLY = { advanced: true, when: { ...NOT_PING, transport: ['auto', ...Object.keys(TCP_AGENTS)] } };

export const flowParams = {
  transport: param.choice({
    label: 'Transport',
    help: 'The usual one is TCP Tahoe for FTP and Telnet, and UDP for the rest.',
    choices: { auto: 'The usual', udp: 'UDP', tahoe: 'TCP Tahoe', reno: 'TCP Reno', newreno: 'TCP NewReno' },
    default: 'auto',
    when: NOT_PING,
  }),
  segmentSize: param.number({
    label: 'Segment size',
    help: 'UDP cuts longer messages to this size. TCP always sends this much, and 40 B of header.',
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
}

/** A source and the two agents that carry its traffic. */
export interface TrafficFlow {
  readonly source: TrafficSource;
  readonly sender: Agent;
  readonly receiver: Agent;
}

function createAgents({ pattern, transport, segmentSize, window, ackDelay }: FlowSettings): [Agent, Agent] {
  const chosen = transport === 'auto' ? pattern.transport : transport;
  if (chosen === 'ping') {
    const size = { packetSize: pattern.packetSize };
    return [Object.assign(new PingAgent(), size), Object.assign(new PingAgent(), size)];
  }
  if (chosen === 'udp') return [Object.assign(new UdpAgent(), { packetSize: segmentSize }), new LossMonitor()];
  return [
    Object.assign(new TCP_AGENTS[chosen](), { packetSize: segmentSize, window }),
    ackDelay === undefined ? new TcpSink() : Object.assign(new DelayedAckSink(), { interval: ackDelay }),
  ];
}

/** Attaches and connects the agents. The source is not started. */
export function createFlow(from: Mote, to: Mote, settings: FlowSettings): TrafficFlow {
  const [sender, receiver] = createAgents(settings);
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
  source.agent = sender;
  return { source, sender, receiver };
}
