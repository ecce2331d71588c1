import type { Gauge, GaugeDeclaration, Status } from '../../../scenario/element';
import { formatValue } from '../../../scenario/units';
import { TcpAgent } from '../../net/transport/tcp';
import { TcpSink } from '../../net/transport/tcp-sink';
import { LossMonitor } from '../../net/transport/udp';
import type { TrafficFlow } from './flow';

type Cases = NonNullable<GaugeDeclaration['cases']>;
const UDP: Cases = [{ transport: ['udp'] }, { transport: ['auto'], model: ['cbr', 'exponential', 'pareto'] }];
const TCP: Cases = [{ transport: ['tahoe', 'reno', 'newreno'] }, { transport: ['auto'], model: ['ftp', 'telnet'] }];

export const TRAFFIC_GAUGES: Readonly<Record<string, GaugeDeclaration>> = {
  throughput: { label: 'Throughput' },
  sent: { label: 'Packets sent' },
  received: { label: 'Packets received' },
  lost: { label: 'Packets lost', cases: UDP },
  resent: { label: 'Packets resent', cases: TCP },
  cwnd: { label: 'Congestion window', cases: TCP },
  ssthresh: { label: 'Slow-start threshold', cases: TCP },
  rtt: { label: 'Round-trip time', cases: [...TCP, { model: ['ping'] }] },
};

/** The statistics of one `wsn-traffic`, over all its flows. */
export class TrafficStatistics {
  readonly flows: TrafficFlow[] = [];
  readonly echoes = { count: 0, latest: null as number | null };

  get sent(): number {
    return this.total(({ sender }) => sender.packetsSent);
  }

  get received(): number {
    return this.echoes.count + this.packetsAtSinks;
  }

  /** Counts lost packets, or retransmissions under TCP. */
  get lost(): number {
    return this.total(({ sender, receiver }) =>
      sender instanceof TcpAgent ? sender.counts.resent : sender.packetsLost + receiver.packetsLost,
    );
  }

  private get bits(): number {
    return this.total(({ sender, receiver }) =>
      (sender.throughput ?? receiver.throughput)!.bitsAt(sender.mote!.kernel.now),
    );
  }

  gauges(isTcp: boolean, isPing: boolean): Record<string, Gauge> {
    const packets = (read: () => number | null): Gauge => ({ unit: 'packets', read });
    const common = {
      throughput: { unit: 'b/s', isRate: true, read: () => this.bits },
      sent: packets(() => this.sent),
      received: packets(() => this.received),
    };
    if (isPing) return { ...common, rtt: { unit: 's', read: () => this.echoes.latest } };
    if (!isTcp) return { ...common, lost: packets(() => this.lost) };
    return {
      ...common,
      resent: packets(() => this.lost),
      cwnd: packets(() => this.meanOfTcp('cwnd')),
      ssthresh: packets(() => this.meanOfTcp('ssthresh')),
      rtt: { unit: 's', read: () => this.meanOfTcp('rtt') || null },
    };
  }

  status(isRunning: boolean): Status {
    if (this.flows.length === 0) return { level: 'idle', text: 'not wired to a node' };
    const { sent, received, lost, echoes } = this;
    const cwnd = this.meanOfTcp('cwnd');
    const parts = [`${sent} sent`, `${received} received`];
    if (lost > 0) parts.push(`${lost} ${cwnd === null ? 'lost' : 'resent'}`);
    if (cwnd !== null) parts.push(`cwnd ${cwnd.toFixed(1)}`);
    if (echoes.latest !== null) parts.push(formatValue(echoes.latest, 's'));
    return { level: !isRunning ? 'idle' : lost > 0 && cwnd === null ? 'warning' : 'ok', text: parts.join(', ') };
  }

  private total(of: (trafficFlow: TrafficFlow) => number): number {
    return this.flows.reduce((sum, each) => sum + of(each), 0);
  }

  private get packetsAtSinks(): number {
    return this.total(({ receiver }) =>
      receiver instanceof LossMonitor || receiver instanceof TcpSink ? receiver.packets : 0,
    );
  }

  private meanOfTcp(what: 'cwnd' | 'ssthresh' | 'rtt'): number | null {
    const count = this.total(({ sender }) => Number(sender instanceof TcpAgent));
    return count > 0 ? this.total(({ sender }) => (sender instanceof TcpAgent ? sender[what] : 0)) / count : null;
  }
}
