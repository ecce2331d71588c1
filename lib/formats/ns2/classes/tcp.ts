import { NewRenoAgent, RenoAgent } from '../../../models/net/transport/reno';
import { TcpAgent } from '../../../models/net/transport/tcp';
import { DelayedAckSink, TcpSink } from '../../../models/net/transport/tcp-sink';
import {
  bindFields,
  bindFixed,
  bindReadings,
  COUNT,
  expect,
  INTEGER,
  outputChannel,
  POSITIVE,
  REAL,
  SIZE,
  TIME,
} from '../session/bindings';
import { general } from '../../text/printf';
import { readInteger } from '../numbers/conversions';
import type { NsModule, Session } from '../session/session';
import type { TclObject } from '../tcl';
import { NsAgent } from './agent';
import { TcpTrace } from './tcp-trace';

const FIXED = {
  syn_: 'true',
  useHeaders_: 'true',
  ecn_: '0',
  timestamps_: 'false',
  overhead_: '0',
  numdupacks_: '3',
  maxburst_: '0',
};

class NsTcp extends NsAgent<TcpAgent> {
  readonly trace: TcpTrace;

  constructor(ns: Session, object: TclObject, model: TcpAgent) {
    super(ns, object, model);
    this.trace = new TcpTrace(ns, this);
    bindFields(object, model, {
      window_: ['window', POSITIVE],
      packetSize_: ['packetSize', SIZE],
      windowInit_: ['initialWindow', POSITIVE],
      maxcwnd_: ['maxCwnd', COUNT],
      tcpTick_: ['tick', POSITIVE],
      rtxcur_init_: ['initialRto', POSITIVE],
      minrto_: ['minRto', REAL],
      maxrto_: ['maxRto', POSITIVE],
    });
    // `$ns run` resets these two.
    for (const [name, key] of [
      ['cwnd_', 'cwnd'],
      ['ssthresh_', 'ssthresh'],
    ] as const) {
      object.bind(name, {
        get: () => general(ns.hasRun ? model[key] : 0, 6),
        set(text) {
          if (!ns.hasRun) return ns.warn(`${name} has no effect before the run, as in ns-2`, 'ignored-setting');
          ns.leaveOut(`the change of ${name} during the run`);
          model[key] = POSITIVE(text, name);
        },
      });
    }
    const { rttEstimator, counts } = model;
    bindFixed(ns, object, FIXED);
    bindReadings(ns, object, {
      ack_: () => model.highestAck,
      t_seqno_: () => model.nextSequence,
      seqno_: () => model.dataEnd,
      maxseq_: () => model.highestSent,
      dupacks_: () => model.dupAcks,
      rtt_: () => rttEstimator.latest,
      srtt_: () => rttEstimator.srtt,
      rttvar_: () => rttEstimator.rttvar,
      backoff_: () => rttEstimator.backoff,
      ndatapack_: () => counts.packets,
      ndatabytes_: () => counts.bytes,
      nackpack_: () => counts.acks,
      nrexmit_: () => counts.timeouts,
      nrexmitpack_: () => counts.resent,
      nrexmitbytes_: () => counts.resentBytes,
      ncwndcuts_: () => counts.cuts,
    });
  }
}

export const tcp: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    function advance(args: string[], act: (packets: number) => void): void {
      const packets = readInteger(expect(args, 'advance packets')[0]);
      ns.leaveOut('data that the script hands straight to an agent');
      ns.withNetwork(() => act(packets));
    }
    objects.defineClass<NsTcp>('Agent/TCP', {
      defaults: {
        window_: 20,
        packetSize_: 1000,
        windowInit_: 2,
        maxcwnd_: 0,
        tcpTick_: 0.01,
        rtxcur_init_: 3,
        minrto_: 0.2,
        maxrto_: 60,
        ...FIXED,
      },
      construct(object) {
        const Model = object.isA('Agent/TCP/Newreno')
          ? NewRenoAgent
          : object.isA('Agent/TCP/Reno')
            ? RenoAgent
            : TcpAgent;
        return new NsTcp(ns, object, new Model());
      },
      methods: {
        advance: ({ native }, args) => advance(args, (packets) => native.model.advanceTo(packets)),
        advanceby: ({ native }, args) => advance(args, (packets) => native.model.advanceBy(packets)),
        attach: ({ native }, args) =>
          void (native.trace.channel = outputChannel(ns, expect(args, 'attach channel')[0])),
        trace: ({ native }, args) => native.trace.add(expect(args, 'trace variable')[0]),
        tracevar: ({ native }, args) => native.trace.add(expect(args, 'tracevar variable')[0]),
      },
    });
    objects.defineClass('Agent/TCP/Reno');
    objects.defineClass('Agent/TCP/Newreno');
    objects.defineClass('Agent/TCPSink', {
      defaults: { packetSize_: 40 },
      construct(object) {
        const model = object.isA('Agent/TCPSink/DelAck') ? new DelayedAckSink() : new TcpSink();
        bindFields(object, model, { packetSize_: ['packetSize', SIZE], bytes_: ['bytes', INTEGER] });
        if (model instanceof DelayedAckSink) bindFields(object, model, { interval_: ['interval', TIME] });
        return new NsAgent(ns, object, model);
      },
    });
    objects.defineClass('Agent/TCPSink/DelAck', { defaults: { interval_: '100ms' } });
  },
};
