import type { LinkEvent } from '../../../observe/trace';
import { addMethods, bindFields, expect, INTEGER, nativeOf, outputChannel, POSITIVE, REAL } from '../session/bindings';
import { realText } from '../numbers/conversions';
import type { NsModule, Session } from '../session/session';
import { formatDouble, TclError, type Channel, type TclObject } from '../tcl';
import { NsLink, Topology } from '../topology/topology';
import { Tracing } from './traces';

const COUNTERS = ['parrivals', 'pdepartures', 'pdrops', 'barrivals', 'bdepartures', 'bdrops'] as const;

class QueueMonitor {
  readonly counts = {
    parrivals: 0,
    pdepartures: 0,
    pdrops: 0,
    barrivals: 0,
    bdepartures: 0,
    bdrops: 0,
    pkts: 0,
    size: 0,
  };
  /** The queue's length, integrated over time. */
  readonly integrals = { bytes: { sum: 0 }, packets: { sum: 0 } };
  channel: Channel | undefined;
  interval = 0.1;
  private readonly queued = new Set<number>();
  private changedAt = 0;
  private sampledAt = 0;

  packet({ type, time, packet: { serial, size } }: LinkEvent): void {
    const { counts, queued } = this;
    // What is lost on the wire has left the queue before.
    if (type !== 'enqueue' && !queued.delete(serial)) return;
    if (type === 'enqueue') queued.add(serial);
    this.integrate(time);
    const name = type === 'enqueue' ? 'arrivals' : type === 'dequeue' ? 'departures' : 'drops';
    counts[`p${name}`]++;
    counts[`b${name}`] += size;
    counts.pkts = queued.size;
    counts.size += type === 'enqueue' ? size : -size;
  }

  linkState(): void {}

  /** The mean bytes and packets since the last sample, and then the counters. */
  sample({ now, interp }: Session): string {
    this.integrate(now);
    const span = now - this.sampledAt;
    const integrals = Object.values(this.integrals);
    const means = integrals.map(({ sum }) => (span === 0 ? '0' : formatDouble(sum / span, interp.precision)));
    for (const integral of integrals) integral.sum = 0;
    this.sampledAt = now;
    return [...means, ...COUNTERS.map((name) => this.counts[name])].join(' ');
  }

  private integrate(time: number): void {
    this.integrals.bytes.sum += (time - this.changedAt) * this.counts.size;
    this.integrals.packets.sum += (time - this.changedAt) * this.counts.pkts;
    this.changedAt = time;
  }
}

/** `monitor-queue`, and the sampling that a link does with its monitor. */
export const queueMonitors: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    function integrator(integral: { sum: number }): TclObject {
      const object = objects.create('Integrator');
      bindFields(object, integral, { sum_: ['sum', REAL] });
      return object;
    }
    objects.defineClass('Integrator');
    objects.defineClass<QueueMonitor>('QueueMonitor', {
      construct(object) {
        const monitor = new QueueMonitor();
        for (const name of [...COUNTERS, 'pkts', 'size'] as const)
          bindFields(object, monitor.counts, { [`${name}_`]: [name, INTEGER] });
        return monitor;
      },
      methods: {
        'get-bytes-integrator': ({ native }) => integrator(native.integrals.bytes),
        'get-pkts-integrator': ({ native }) => integrator(native.integrals.packets),
        reset: ({ native }) => COUNTERS.forEach((name) => (native.counts[name] = 0)),
      },
    });

    function monitorOf(link: TclObject): QueueMonitor {
      const name = link.get('qMonitor_');
      if (name === undefined) throw new TclError('this link has no monitor; call "$ns monitor-queue" first');
      return nativeOf(ns, name, 'QueueMonitor', QueueMonitor);
    }
    function sampleRegularly(object: TclObject): void {
      const monitor = monitorOf(object);
      const { from, to } = nativeOf(ns, object.name, 'Link', NsLink);
      const sample = monitor.sample(ns);
      monitor.channel?.write(`${realText(ns.now)} ${from.id} ${to.id} ${sample}\n`);
      ns.at(ns.now + monitor.interval, () => sampleRegularly(object));
    }
    addMethods(ns, 'Link', {
      'queue-sample-timeout': sampleRegularly,
      'sample-queue-size': (object) => monitorOf(object).sample(ns),
    });
  },
  simulator: (ns) => ({
    'monitor-queue'(_, args) {
      const [from, to, channel, interval] = expect(args, 'monitor-queue from to channel ?interval?');
      const link = ns.shared(Topology).link(from, to);
      const object = ns.interp.objects.create('QueueMonitor');
      const monitor = nativeOf(ns, object.name, 'QueueMonitor', QueueMonitor);
      if (channel !== '' && channel !== '0') monitor.channel = outputChannel(ns, channel);
      if (interval !== '') monitor.interval = POSITIVE(interval, 'the interval');
      link.object.set('qMonitor_', object);
      ns.shared(Tracing).watch(link, monitor);
      ns.leaveOut("the queue monitor; a probe node can chart a link's queue");
      return object;
    },
  }),
};
