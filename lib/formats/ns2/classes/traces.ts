import type { Network } from '../../../models/core/network';
import { expect, outputChannel } from '../session/bindings';
import { general } from '../../text/printf';
import { readInteger, realText } from '../numbers/conversions';
import type { NsModule, Session } from '../session/session';
import type { Channel } from '../tcl';
import { linkKey, Topology, type NsLink } from '../topology/topology';
import { NamTrace, type NamLayout } from '../trace/nam-trace';
import { NsTrace } from '../trace/ns-trace';

type Format = 'ns' | 'nam';
type Watcher = Pick<NsTrace, 'packet' | 'linkState'>;

/** Which link is traced to which channel. */
export class Tracing {
  /** The colour of each flow id. */
  readonly colours = new Map<number, string>();
  readonly all: Partial<Record<Format, Channel>> = {};
  /** The size that `namtrace-all-wireless` gave. */
  field: NamLayout['field'];
  private readonly watchers = new Map<number, Watcher[]>();
  private isListening = false;

  constructor(private readonly ns: Session) {}

  /** As in ns-2, `trace-all` covers only the links made after it. */
  adopt(link: NsLink): void {
    this.watchers.delete(linkKey(link.from.id, link.to.id));
    for (const format of ['ns', 'nam'] as const) {
      const channel = this.all[format];
      if (channel) this.watch(link, this.writer(format, channel));
    }
  }

  writer(format: Format, channel: Channel): NsTrace | NamTrace {
    const { nodes } = this.ns.shared(Topology);
    return new (format === 'ns' ? NsTrace : NamTrace)(
      (text) => channel.write(text),
      (id) => nodes[id]?.address,
    );
  }

  watch({ from, to }: NsLink, watcher: Watcher): void {
    const key = linkKey(from.id, to.id);
    this.watchers.set(key, [...(this.watchers.get(key) ?? []), watcher]);
    if (this.ns.hasBegun) this.ns.withNetwork((network) => this.listen(network));
  }

  /** A line for nam, at the present time. */
  animate(mark: string, rest: string): void {
    this.all.nam?.write(`${mark} -t ${general(this.ns.now, mark === 'm' ? 17 : 15)} ${rest}\n`);
  }

  listen({ trace }: Network): void {
    const { watchers } = this;
    if (this.isListening || watchers.size === 0) return;
    this.isListening = true;
    trace.links.listen((event) => {
      for (const watcher of watchers.get(linkKey(event.from, event.to)) ?? []) watcher.packet(event);
    });
    trace.linkStates.listen((event) => {
      for (const watcher of watchers.get(linkKey(event.from, event.to)) ?? []) watcher.linkState(event);
    });
  }
}

function writeNamHeader(ns: Session, channel: Channel, network: Network): void {
  const topology = ns.shared(Topology);
  const linked = topology.linkedNodes();
  new NamTrace(
    (text) => channel.write(text),
    (id) => topology.nodes[id]?.address,
  ).header({
    colours: ns.shared(Tracing).colours,
    field: ns.shared(Tracing).field,
    isHierarchical: topology.nodes.some(({ address }) => address),
    nodes: topology.nodes
      .filter((node) => !node.radio || linked.has(node))
      .map(({ id, shape, colour, radio, place }) => ({ address: id, shape, colour, place: radio && place })),
    links: topology.pairs().map((first) => {
      const link = topology.withReverse(first).find(({ orientation }) => orientation) ?? first;
      const { bandwidth, delay } = link.endIn(network).line!;
      const { from, to, colour, orientation } = link;
      return { from: from.id, to: to.id, bandwidth, delay, colour, orientation };
    }),
    queues: [...topology.links.values()].flatMap(({ from, to, queueAngle: angle }) =>
      angle === undefined ? [] : [{ from: from.id, to: to.id, angle }],
    ),
  });
}

export const traces: NsModule = {
  simulator(ns) {
    const tracing = ns.shared(Tracing);
    const topology = ns.shared(Topology);
    const { all } = tracing;
    let annotations = 0;
    function open(name: string): Channel {
      const channel = outputChannel(ns, name);
      if (channel.path !== '/dev/null')
        ns.leaveOut(`the trace file ${channel.path || name}; "motewire run --trace FILE" writes one for a flow`);
      return channel;
    }
    function traceAll(format: Format, name: string): void {
      if (topology.links.size > 0) ns.warn('as in ns-2, the links made before this line are not traced');
      all[format] = open(name);
    }
    function traceQueue(format: Format, [from, to, name]: readonly string[]): void {
      const channel = name ? open(name) : all[format];
      if (channel) tracing.watch(topology.link(from!, to!), tracing.writer(format, channel));
    }
    return {
      'trace-all': (_, args) => traceAll('ns', expect(args, 'trace-all channel')[0]),
      'namtrace-all': (_, args) => traceAll('nam', expect(args, 'namtrace-all channel')[0]),
      'trace-queue': (_, args) => traceQueue('ns', expect(args, 'trace-queue from to ?channel?')),
      'namtrace-queue': (_, args) => traceQueue('nam', expect(args, 'namtrace-queue from to ?channel?')),
      'get-ns-traceall': () => all.ns?.name,
      'get-nam-traceall': () => all.nam?.name,
      'puts-ns-traceall': (_, args) => all.ns?.write(`${args.join(' ')}\n`),
      'puts-nam-traceall': (_, args) => all.nam?.write(`${args.join(' ')}\n`),
      'flush-trace': () => ns.interp.flush(),
      color(_, args) {
        const [id, name] = expect(args, 'color flow name');
        tracing.colours.set(readInteger(id), name);
      },
      'trace-annotate'(_, args) {
        const [text] = expect(args, 'trace-annotate text');
        all.ns?.write(`v ${realText(ns.now)} eval {set sim_annotation {${text}}}\n`);
        tracing.animate('v', `-e sim_annotation ${general(ns.now, 15)} ${++annotations} ${text}`);
      },
      'set-animation-rate': (_, args) =>
        tracing.animate('v', `-e set_rate_ext ${expect(args, 'set-animation-rate step')[0]} 1`),
    };
  },
  start(ns, network) {
    const tracing = ns.shared(Tracing);
    if (tracing.all.nam && ns.hasRun) writeNamHeader(ns, tracing.all.nam, network);
    tracing.listen(network);
  },
};
