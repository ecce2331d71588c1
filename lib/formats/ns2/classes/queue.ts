import { RedQueue } from '../../../models/link/wired/red';
import type { RawValues } from '../../../scenario/params';
import {
  bindFields,
  bindFixed,
  bindReadings,
  COUNT,
  expect,
  FLAG,
  outputChannel,
  POSITIVE,
  REAL,
  SIZE,
  type Reader,
} from '../session/bindings';
import { general } from '../../text/printf';
import type { NsModule, Session } from '../session/session';
import { TclError, type Channel, type TclObject } from '../tcl';
import { NsQueue } from '../topology/topology';
import { Tracing } from './traces';

interface Discipline {
  /** Each with its default. */
  readonly variables: Readonly<Record<string, readonly [string | number, Reader]>>;
  readonly fixed?: Readonly<Record<string, string>>;
  params(value: (variable: string) => number, limit: number): RawValues;
}

const unless = <T>(usual: T, value: T): T | undefined => (value === usual ? undefined : value);

const DISCIPLINES: Readonly<Record<string, Discipline>> = {
  DropTail: {
    variables: { drop_front_: ['false', FLAG], queue_in_bytes_: ['false', FLAG], mean_pktsize_: [500, SIZE] },
    params: (value, limit) => ({
      queue: 'drop-tail',
      limit,
      dropFront: value('drop_front_') ? true : undefined,
      meanSize: value('queue_in_bytes_') ? value('mean_pktsize_') : undefined,
    }),
  },
  SFQ: {
    variables: { maxqueue_: [40, SIZE], buckets_: [16, SIZE] },
    params: (value) => ({ queue: 'sfq', capacity: value('maxqueue_'), buckets: value('buckets_') }),
  },
  RED: {
    variables: {
      thresh_: [0, REAL],
      maxthresh_: [0, REAL],
      linterm_: [10, POSITIVE],
      q_weight_: [-1, REAL],
      mean_pktsize_: [500, SIZE],
      gentle_: ['true', FLAG],
      queue_in_bytes_: ['true', FLAG],
      bytes_: ['true', FLAG],
      wait_: ['true', FLAG],
    },
    fixed: { setbit_: 'false', adaptive_: '0', drop_tail_: 'true', drop_front_: 'false', drop_rand_: 'false' },
    params: (value, limit) => ({
      queue: 'red',
      limit,
      minThreshold: unless(0, value('thresh_')),
      maxThreshold: unless(0, value('maxthresh_')),
      maxChance: unless(0.1, 1 / value('linterm_')),
      weight: value('q_weight_') > 0 ? value('q_weight_') : undefined,
      meanPacketSize: unless(500, value('mean_pktsize_')),
      gentle: value('gentle_') !== 0,
      queueInBytes: value('queue_in_bytes_') !== 0,
      dropBySize: value('bytes_') !== 0,
      spaceDrops: value('wait_') !== 0,
    }),
  },
};

class ScriptQueue extends NsQueue {
  channel: Channel | undefined;
  private readonly values: Record<string, number> = {};

  constructor(
    private readonly ns: Session,
    object: TclObject,
    private readonly discipline: Discipline,
  ) {
    super();
    for (const [name, [, read]] of Object.entries(discipline.variables))
      bindFields(object, this.values, { [name]: [name, read] }, () => {
        if (ns.hasRun) ns.warn(`${name} has no effect once the run has begun`, 'ignored-setting');
      });
    bindFixed(ns, object, discipline.fixed ?? {});
    bindFields(object, this satisfies NsQueue, { limit_: ['limit', COUNT] }, () => {
      const { link } = this;
      if (link && object.isA('Queue/SFQ'))
        ns.warn('as in ns-2, a queue limit has no effect on SFQ; it has maxqueue_', 'ignored-setting');
      if (!link || !ns.hasRun) return;
      ns.leaveOut('the change of a queue limit during the run');
      ns.withNetwork((network) => void (link.endIn(network).line!.queue.limit = this.limit));
    });
  }

  params(): RawValues {
    return this.discipline.params((name) => this.values[name]!, this.limit);
  }

  get red(): RedQueue | undefined {
    const { network } = this.ns;
    const queue = network && this.link?.endIn(network).line?.queue;
    return queue instanceof RedQueue ? queue : undefined;
  }

  /** `$queue trace curq_`, or `ave_`: a line whenever an arrival finds it changed. */
  trace(variable: string): void {
    const { ns, link } = this;
    if (!link || !['curq_', 'ave_'].includes(variable))
      throw new TclError(`${variable} cannot be traced`, "Supported, on a link's queue: curq_, ave_");
    ns.leaveOut(`the trace of ${variable}; a probe node can chart a link's queue`);
    let last = '';
    const packet = (): void => {
      const text = general(variable === 'ave_' ? this.red!.average : this.red!.lastQueueSize, 6);
      if (text !== last) this.channel?.write(`${variable === 'ave_' ? 'a' : 'Q'} ${general(ns.now, 6)} ${text}\n`);
      last = text;
    };
    ns.shared(Tracing).watch(link, { packet, linkState() {} });
  }
}

export const queues: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    objects.defineClass('Queue', { defaults: { limit_: 50 } });
    for (const [name, discipline] of Object.entries(DISCIPLINES)) {
      const defaults = Object.entries(discipline.variables).map(([variable, [value]]) => [variable, value]);
      objects.defineClass<ScriptQueue>(`Queue/${name}`, {
        defaults: { ...Object.fromEntries(defaults), ...discipline.fixed },
        construct(object) {
          const queue = new ScriptQueue(ns, object, discipline);
          if (name === 'RED')
            bindReadings(ns, object, {
              ave_: () => queue.red?.average ?? 0,
              curq_: () => queue.red?.lastQueueSize ?? 0,
            });
          return queue;
        },
        methods:
          name === 'RED'
            ? {
                attach: ({ native }, args) =>
                  void (native.channel = outputChannel(ns, expect(args, 'attach channel')[0])),
                trace: ({ native }, args) => native.trace(expect(args, 'trace variable')[0]),
              }
            : {},
      });
    }
  },
};
