import { isDeepStrictEqual } from 'node:util';
import { PingAgent } from '../../../models/net/transport/ping';
import { NewRenoAgent, RenoAgent } from '../../../models/net/transport/reno';
import { TcpAgent } from '../../../models/net/transport/tcp';
import { DelayedAckSink, TcpSink } from '../../../models/net/transport/tcp-sink';
import { UdpAgent } from '../../../models/net/transport/udp';
import type { RawValues } from '../../../scenario/params';
import type { NsAgent } from './agent';
import { Tracing } from './traces';
import { timeText, type ScenarioBuilder, type BuiltElement } from '../session/scenario-builder';
import { CommandLog, type LoggedCommand } from '../session/command-log';
import type { Session } from '../session/session';
import type { TclObject } from '../tcl';

/** What becomes one `wsn-traffic`: a source on its agent, or a ping agent. */
export interface Sender {
  readonly object: TclObject;
  readonly agent: NsAgent | undefined;
  params(): RawValues;
}

const MAX_SEND_BYTES = 1e6;
const TCP_SETTINGS = {
  initialWindow: 'windowInit_',
  maxCwnd: 'maxcwnd_',
  tick: 'tcpTick_',
  firstTimeout: 'rtxcur_init_',
  minTimeout: 'minrto_',
  maxTimeout: 'maxrto_',
} as const;

function transportOf({ model, peer }: NsAgent): RawValues {
  if (model instanceof UdpAgent) return { transport: 'udp', segmentSize: model.packetSize };
  if (!(model instanceof TcpAgent)) return {};
  return {
    transport: model instanceof NewRenoAgent ? 'newreno' : model instanceof RenoAgent ? 'reno' : 'tahoe',
    segmentSize: model.packetSize,
    window: Math.max(1, Math.floor(model.window)),
    ackDelay: peer?.model instanceof DelayedAckSink ? timeText(peer.model.interval) : undefined,
  };
}

/** What a pair of agents does that those of a `wsn-traffic` do not. */
function differences(agent: NsAgent, peer: NsAgent): string[] {
  const [near, far] = [agent.model, peer.model];
  const found: string[] = [];
  if (!(near instanceof UdpAgent) && peer.peer !== agent) found.push('its answers go to another agent');
  if (near instanceof PingAgent && (!(far instanceof PingAgent) || far.packetSize !== near.packetSize))
    found.push('its peer does not answer with packets of the same size');
  if (!(near instanceof TcpAgent)) return found;
  const usual = new TcpAgent();
  if (!(far instanceof TcpSink)) found.push('its peer is no TCP sink');
  else if (far.packetSize !== new TcpSink().packetSize) found.push('the size of its ACKs');
  const changed = Object.entries(TCP_SETTINGS).filter(([key]) => Reflect.get(near, key) !== Reflect.get(usual, key));
  return [...found, ...changed.map(([, variable]) => `its ${variable}`)];
}

const isPopulation = ({ params }: BuiltElement): boolean => params['placement'] === 'listed';

/** The times of a source that is started once, and stopped once at most. */
function spanOf(entries: readonly LoggedCommand[]): RawValues | undefined {
  const [start, stop] = entries;
  if (!/^start( stop)?$/.test(entries.map(({ command }) => command).join(' '))) return undefined;
  return { start: `${start!.time} s`, stop: stop ? `${stop.time} s` : '' };
}

type Group = RawValues[];

/** The pairs of the one `wsn-traffic` that serves all of a population's sources with these settings. */
function joinGroup(
  builder: ScenarioBuilder,
  groups: Map<string, Group>,
  settings: RawValues,
  from: BuiltElement,
): Group {
  const key = JSON.stringify([settings, from.id]);
  let pairList = groups.get(key);
  if (pairList) return pairList;
  groups.set(key, (pairList = []));
  builder.wire(builder.add('wsn-traffic', String(settings['model']), { pairs: 'listed', pairList, ...settings }), from);
  return pairList;
}

/** The traffic of an import, for the flow. A sender keeps the settings with which it was first used. */
export class ImportedTraffic {
  private readonly senders = new Map<Sender, RawValues | undefined>();

  constructor(private readonly ns: Session) {}

  add(sender: Sender): void {
    if (this.ns.options.isImport && !this.senders.has(sender)) this.senders.set(sender, undefined);
  }

  note(sender: Sender, command: string, bytes?: number): void {
    if (!this.ns.options.isImport) return;
    if (!this.senders.get(sender)) this.senders.set(sender, this.settingsOf(sender));
    this.ns.shared(CommandLog).note(sender, command, bytes);
  }

  describeImport(builder: ScenarioBuilder): void {
    const used = new Set<NsAgent>();
    const groups = new Map<string, Group>();
    for (const [sender, first] of this.senders) {
      const { agent, object } = sender;
      const name = builder.variableOf(object);
      const leaveOut = (what: string): void =>
        this.ns.leaveOut(`${name ?? object.class.name}: ${what}`, object.createdAt);
      const { node, peer } = agent ?? {};
      if (!agent || !node || !peer?.node || peer.node === node) {
        leaveOut('its agent is not connected to one on another node');
        continue;
      }
      const settings = first ?? this.settingsOf(sender);
      if (settings['model'] !== 'ping' && !settings['transport']) {
        leaveOut(`traffic over an ${agent.object.class.name}`);
        continue;
      }
      if (!isDeepStrictEqual(settings, this.settingsOf(sender))) leaveOut('the changes of its settings during the run');
      if (used.has(agent)) leaveOut('sharing an agent with another source');
      used.add(agent);
      differences(agent, peer).forEach(leaveOut);
      const log = this.ns.shared(CommandLog);
      if (log.of(peer).length > 0) leaveOut('detaching its peer');

      const [from, to] = [builder.elementOf(node)!, builder.elementOf(peer.node)!];
      const entries = log.of(sender);
      const pair = { from: node.id, to: peer.node.id };
      const span = isPopulation(from) && log.of(agent).length === 0 ? spanOf(entries) : undefined;
      if (span) {
        joinGroup(builder, groups, settings, from).push({ ...pair, ...span });
        continue;
      }
      // To a wsn-traffic, "sink" is a role.
      const destination =
        to.name === 'sink' || isPopulation(to) || /^\d/.test(to.name) ? String(peer.node.id) : to.name;
      const wanted = name ?? `${String(settings['model'])} ${from.name}`;
      const ends = isPopulation(from) ? { pairs: 'listed', pairList: [pair] } : { destination };
      const element = builder.add('wsn-traffic', wanted, { ...ends, ...settings, autostart: false });
      builder.wire(element, from);
      const files = entries.filter(({ argument }) => argument !== undefined);
      const isOneFile = files.length === 1 && entries.every(({ command }) => command !== 'start');
      for (const entry of [...entries, ...log.of(agent)]) {
        const { command, argument } = entry;
        if (argument === undefined) builder.command(entry, element, command === 'detach' ? 'stop' : command);
        else if (argument < 0 || (isOneFile && argument > 0)) {
          if (argument > 0) element.params['fileSize'] = argument;
          builder.command(entry, element, 'start');
        } else if (canSend(entry, files)) builder.command(entry, element, 'send', `size=${argument}`);
        else this.ns.leaveOut(`this ${command.toLowerCase()} of ${argument} bytes`, entry.where);
      }
    }
  }

  private settingsOf(sender: Sender): RawValues {
    const agent = sender.agent!;
    const { flowId } = agent.model;
    const colour = /^([a-z]{1,30}(?=\d*$)|#[\da-f]{6}$)/i.exec(this.ns.shared(Tracing).colours.get(flowId) ?? '')?.[0];
    return { ...sender.params(), ...transportOf(agent), flowId: Math.max(0, flowId), colour: colour?.toLowerCase() };
  }
}

/** `produce` sets a total, which is an amount to send only the first time. */
const canSend = (entry: LoggedCommand, all: readonly LoggedCommand[]): boolean =>
  entry.argument! > 0 && entry.argument! <= MAX_SEND_BYTES && (entry.command !== 'produce' || entry === all[0]);
