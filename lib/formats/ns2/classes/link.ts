import { isDeepStrictEqual } from 'node:util';
import type { RawValues } from '../../../scenario/params';
import { BANDWIDTH, bindFields, expect, nativeOf, POSITIVE, TIME } from '../session/bindings';
import { rateText, timeText, type ScenarioBuilder } from '../session/scenario-builder';
import type { NsModule, Session } from '../session/session';
import { TclError, type TclObject } from '../tcl';
import { linkKey, NsLink, NsQueue, Topology } from '../topology/topology';
import { Tracing } from './traces';

function connect(ns: Session, [near, far, bandwidth, delay, queueType]: readonly string[]): void {
  ns.beforeRun('making a link');
  const { objects } = ns.interp;
  const topology = ns.shared(Topology);
  const [from, to] = [topology.node(near!), topology.node(far!)];
  if (from === to) return ns.warn(`a link from node ${from.id} to itself has no effect`, 'ignored-setting');
  const queueObject = objects.create(`Queue/${queueType}`);
  const queue = nativeOf(ns, queueObject.name, 'Queue', NsQueue);
  const link = new NsLink(from, to, BANDWIDTH(bandwidth!, 'the bandwidth'), TIME(delay!, 'the delay'), queue);
  queue.link = link;
  const wire = objects.create('DelayLink');
  bindFields(wire, link, { bandwidth_: ['bandwidth', BANDWIDTH], delay_: ['delay', TIME] }, (name) => {
    if (!ns.hasRun) return;
    ns.leaveOut(`the change of ${name} during the run`);
    const key = name === 'delay_' ? 'delay' : 'bandwidth';
    ns.withNetwork((network) => void (link.endIn(network).line![key] = link[key]));
  });
  link.object = objects.create('SimpleLink');
  link.object.native = link;
  link.object.set('queue_', queueObject);
  link.object.set('link_', wire);
  topology.links.set(linkKey(from.id, to.id), link);
  ns.shared(Tracing).adopt(link);
}

function setCost(ns: Session, link: NsLink, text: string): void {
  link.cost = POSITIVE(text, 'a cost');
  if (ns.hasRun) ns.warn('a cost that is set during the run has no effect', 'ignored-setting');
}

function decorate(ns: Session, link: NsLink, operation: string, value: string): void {
  const place = `-s ${link.from.id} -d ${link.to.id}`;
  const tracing = ns.shared(Tracing);
  if (operation === 'orient') link.orientation = value;
  else if (operation === 'queuePos') link.queueAngle = value;
  else if (operation === 'color') {
    if (ns.hasRun) tracing.animate('l', `${place} -S COLOR -c ${value} -o ${link.colour}`);
    link.colour = value;
  } else if (operation === 'label') {
    tracing.animate('l', `${place} -S DLABEL -l "${value}" -L "${link.label}"`);
    link.label = value;
  } else if (operation === 'label-color') tracing.animate('l', `${place} -S DCOLOR -e "${value}" -E ""`);
  else if (operation === 'label-at') tracing.animate('l', `${place} -S DIRECTION -p "${value}" -P ""`);
  else
    throw new TclError(
      `a link has no operation "${operation}"`,
      'Supported: orient, queuePos, color, label, label-color, label-at',
    );
}

function paramsOf({ bandwidth, delay, queue, cost, errors }: NsLink): RawValues {
  return {
    bandwidth: rateText(bandwidth),
    delay: timeText(delay),
    ...queue.params(),
    cost: cost === 1 ? undefined : cost,
    ...errors,
  };
}

/** Two directions make one duplex `wsn-link` if they differ in no more than it can express. */
function describePair(builder: ScenarioBuilder, link: NsLink, back: NsLink | undefined): void {
  function add(directions: readonly NsLink[], params: RawValues): void {
    const [from, to] = [builder.elementOf(directions[0]!.from)!, builder.elementOf(directions[0]!.to)!];
    const element = builder.add('wsn-link', `${from.name}-${to.name}`, params, directions);
    builder.wire(from, element);
    builder.wire(element, to);
  }
  const forward = paramsOf(link);
  const backward = back && paramsOf(back);
  const either = link.errors ?? back?.errors;
  const comparable = (params: RawValues): RawValues => ({ ...either, ...params, limit: 0, cost: 0, errorRate: 0 });
  if (back && backward && isDeepStrictEqual(comparable(forward), comparable(backward))) {
    const limitBack = backward['limit'] === forward['limit'] ? undefined : back.queue.limit;
    const costBack = back.cost === link.cost ? undefined : back.cost;
    const errors = either && {
      ...either,
      errorRate: link.errors?.errorRate ?? 0,
      errorRateBack: back.errors?.errorRate ?? 0,
    };
    return add([link, back], { ...forward, limitBack, costBack, ...errors });
  }
  for (const each of back ? [link, back] : [link]) add([each], { ...paramsOf(each), duplex: false });
}

export const links: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    const linkOf = ({ name }: TclObject): NsLink => nativeOf(ns, name, 'Link', NsLink);
    objects.defineClass('DelayLink');
    objects.defineClass('Link', {
      methods: {
        queue: (object) => object.get('queue_'),
        link: (object) => object.get('link_'),
        src: (object) => linkOf(object).from.object,
        dst: (object) => linkOf(object).to.object,
        bw: (object) => linkOf(object).bandwidth,
        delay: (object) => linkOf(object).delay,
        qsize: (object) => linkOf(object).queue.limit,
        cost: (object, args) => setCost(ns, linkOf(object), expect(args, 'cost value')[0]),
        'cost?': (object) => linkOf(object).cost,
      },
    });
    objects.defineClass('SimpleLink', { superclass: 'Link' });
  },
  simulator(ns) {
    const topology = ns.shared(Topology);
    function setOnWire(variable: string, args: string[], usage: string): void {
      const [from, to, value, kind] = expect(args, usage);
      const link = topology.link(from, to);
      for (const { object } of kind === 'duplex' ? topology.withReverse(link) : [link])
        ns.interp.objects.get(object.get('link_')!).set(variable, value);
    }
    return {
      'simplex-link': (_, args) => connect(ns, expect(args, 'simplex-link from to bandwidth delay queue ?arg...?')),
      'duplex-link'(_, args) {
        const [from, to, ...rest] = expect(args, 'duplex-link node node bandwidth delay queue ?arg...?');
        connect(ns, [from, to, ...rest]);
        connect(ns, [to, from, ...rest]);
      },
      'simplex-link-op'(_, args) {
        const [from, to, operation, value] = expect(args, 'simplex-link-op from to operation value');
        decorate(ns, topology.link(from, to), operation, value);
      },
      'duplex-link-op'(_, args) {
        const [from, to, operation, value] = expect(args, 'duplex-link-op node node operation value');
        const link = topology.link(from, to);
        for (const each of operation === 'orient' ? [link] : topology.withReverse(link))
          decorate(ns, each, operation, value);
      },
      link(_, args) {
        const [from, to] = expect(args, 'link from to');
        return topology.link(from, to).object;
      },
      'queue-limit'(_, args) {
        const [from, to, limit] = expect(args, 'queue-limit from to packets');
        ns.interp.objects.get(topology.link(from, to).object.get('queue_')!).set('limit_', limit);
      },
      cost(_, args) {
        const [from, to, cost] = expect(args, 'cost from to value');
        setCost(ns, topology.link(from, to), cost);
      },
      bandwidth: (_, args) => setOnWire('bandwidth_', args, 'bandwidth from to value ?duplex?'),
      delay: (_, args) => setOnWire('delay_', args, 'delay from to value ?duplex?'),
    };
  },
  describe(ns, builder) {
    const topology = ns.shared(Topology);
    for (const link of topology.pairs()) describePair(builder, link, topology.reverseOf(link));
  },
};
