import type { TcpAgent } from '../../../models/net/transport/tcp';
import type { Session } from '../session/session';
import { TclError, type Channel } from '../tcl';
import type { NsAgent } from './agent';

const real = (value: number): string => value.toFixed(3).padEnd(6);

/** The variables are listed in the order in which an ACK changes them. */
const VARIABLES: Readonly<Record<string, (tcp: TcpAgent) => string>> = {
  dupacks_: (tcp) => String(tcp.dupAcks),
  ack_: (tcp) => String(tcp.highestAck),
  backoff_: (tcp) => String(tcp.rttEstimator.backoff),
  rtt_: (tcp) => real(tcp.rtt),
  srtt_: (tcp) => real((tcp.rttEstimator.srtt >> 3) * tcp.tick),
  rttvar_: (tcp) => real((tcp.rttEstimator.rttvar * tcp.tick) / 4),
  ssthresh_: (tcp) => String(tcp.ssthresh),
  cwnd_: (tcp) => real(tcp.cwnd),
  maxseq_: (tcp) => String(tcp.highestSent),
  t_seqno_: (tcp) => String(tcp.nextSequence),
};

/** `$tcp trace cwnd_`: a line for each change. All but `cwnd_` are looked at after each ACK and each change of it. */
export class TcpTrace {
  channel: Channel | undefined;
  private readonly written = new Map<string, string>();

  constructor(
    private readonly ns: Session,
    private readonly agent: NsAgent<TcpAgent>,
  ) {}

  add(variable: string): void {
    const { ns, written } = this;
    if (!Object.hasOwn(VARIABLES, variable))
      throw new TclError(`${variable} cannot be traced`, `Supported variables: ${Object.keys(VARIABLES).join(', ')}`);
    ns.leaveOut(`the trace of ${variable}; a probe node can chart a window`);
    // The agent may yet have to be attached.
    if (written.size === 0) ns.at(ns.now, () => ns.withNetwork(() => this.watch()));
    written.set(variable, '0');
  }

  private watch(): void {
    const { model } = this.agent;
    if (!model.mote) return;
    model.cwndChanges.listen(() => this.writeChanges());
    model.mote.agents[model.port] = {
      receive: (packet): void => {
        model.receive(packet);
        this.writeChanges();
      },
    };
    this.writeChanges();
  }

  private writeChanges(): void {
    const { model, node, port } = this.agent;
    for (const [name, read] of Object.entries(VARIABLES)) {
      const last = this.written.get(name);
      if (last === undefined) continue;
      const text = read(model);
      if (Number(text) === Number(last)) continue;
      this.written.set(name, text);
      const ends = [node?.id, port, model.peer?.address, model.peer?.port].map((value) =>
        String(value ?? -1).padEnd(2),
      );
      this.channel?.write(`${this.ns.now.toFixed(5).padEnd(8)} ${ends.join(' ')} ${name} ${text}\n`);
    }
  }
}
