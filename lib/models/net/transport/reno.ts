import { DUPACK_THRESHOLD, TcpAgent } from './tcp';

/** Adds fast recovery: a loss halves the window, and each further duplicate ACK lets one more packet out. */
export class RenoAgent extends TcpAgent {
  protected inFastRecovery = false;

  protected override onNewAck(sequence: number): void {
    this.inFastRecovery = false;
    super.onNewAck(sequence);
  }

  protected override onDupAck(count: number): void {
    if (count > DUPACK_THRESHOLD && this.inFastRecovery) this.windowInflation++;
    else super.onDupAck(count);
  }

  protected override fastRetransmit(half: number): void {
    this.inFastRecovery = true;
    this.cwnd = half;
    this.output(this.highestAck + 1);
    this.windowInflation = DUPACK_THRESHOLD;
  }

  protected override sendAfterAck(): void {
    if (this.dupAcks === 0 || this.dupAcks >= DUPACK_THRESHOLD) this.sendWhileWindowAllows();
  }

  protected override onTimeout(): void {
    this.inFastRecovery = false;
    this.dupAcks = 0;
    super.onTimeout();
  }
}

const MAX_RECOVERY_BURST = 2;

/** Stays in recovery until all that was outstanding is acknowledged, and so mends several losses in one window. */
export class NewRenoAgent extends RenoAgent {
  private hadPartialAck = false;

  protected override onNewAck(sequence: number): void {
    if (this.inFastRecovery && sequence < this.recover) return this.onPartialAck(sequence);
    this.hadPartialAck = false;
    super.onNewAck(sequence);
  }

  protected override sendAfterAck(): void {
    if (this.dupAcks >= DUPACK_THRESHOLD) this.sendWhileWindowAllows(MAX_RECOVERY_BURST);
    else super.sendAfterAck();
  }

  private onPartialAck(sequence: number): void {
    if (!this.hadPartialAck) this.restartRetransmitTimer();
    this.hadPartialAck = true;
    const newlyAcked = sequence - this.highestAck;
    if (this.windowInflation > newlyAcked) this.windowInflation -= newlyAcked - 1;
    else {
      this.cwnd = Math.max(1, this.cwnd - (newlyAcked - this.windowInflation));
      this.windowInflation = 1;
    }
    this.acknowledge(sequence);
    this.output(sequence + 1);
  }
}
