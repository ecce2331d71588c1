import { InputError } from '../../../kernel/errors';
import { TcpAgent } from '../../net/transport/tcp';
import { UdpAgent } from '../../net/transport/udp';
import { TimedSource, TrafficSource } from './source';

/** A bulk transfer, as fast as its TCP agent will take it. */
export class FtpSource extends TrafficSource {
  /** What each start sends, in bytes. Negative for no end. */
  fileSize = -1;

  start(): void {
    // `stop` leaves the limit one short of what has been sent.
    this.tcp.dataEnd = Math.max(this.tcp.dataEnd, this.tcp.highestSent + 1);
    this.send(this.fileSize);
  }

  stop(): void {
    this.tcp.advanceTo(0);
  }

  send(bytes: number): void {
    this.tcp.sendMessage(bytes);
  }

  /** Sets the number of packets to send in all. */
  produce(packets: number): void {
    this.tcp.advanceTo(packets);
  }

  produceMore(packets: number): void {
    this.tcp.advanceBy(packets);
  }

  private get tcp(): TcpAgent {
    if (this.agent instanceof TcpAgent) return this.agent;
    throw new InputError('an FTP source must be attached to a TCP agent');
  }
}

/** One packet of its agent's size after each exponential wait. */
export class TelnetSource extends TimedSource {
  /** The mean wait, in seconds. */
  interval = 1;

  protected override firstInterval(): number {
    return this.nextInterval();
  }

  protected nextInterval(): number {
    if (!(this.interval > 0)) throw new InputError('the interval of a Telnet source must be above 0');
    const { agent } = this;
    if (agent instanceof TcpAgent || agent instanceof UdpAgent) this.packetSize = agent.packetSize;
    return -this.interval * Math.log(this.random.uniform());
  }
}

/** Sends an echo request at once, and then at a steady interval. */
export class PingSource extends TimedSource {
  interval = 1;

  protected nextInterval(): number {
    return this.jittered(this.interval);
  }
}
