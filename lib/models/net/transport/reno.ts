import { DUPLICATES_FOR_LOSS, TcpAgent } from './tcp';

/** Adds fast recovery: a loss halves the window, and each further duplicate ACK lets one more packet out. */
export class RenoAgent extends TcpAgent {
  protected isRecovering = false;

  protected override onNewAck(sequence: number): void {
    this.isRecovering = false;
    super.onNewAck(sequence);
  }

  protected override onDuplicate(count: number): void {
    if (count > DUPLICATES_FOR_LOSS && this.isRecovering) this.extra++;
    else super.onDuplicate(count);
  }

  protected override fastRetransmit(half: number): void {
    this.isRecovering = true;
    this.cwnd = half;
    this.output(this.acked + 1);
    this.extra = DUPLICATES_FOR_LOSS;
  }

  protected override sendAfterAck(): void {
    if (this.duplicates === 0 || this.duplicates >= DUPLICATES_FOR_LOSS) this.sendAllowed();
  }

  protected override onTimeout(): void {
    this.isRecovering = false;
    this.duplicates = 0;
    super.onTimeout();
  }
}

const BURST_IN_RECOVERY = 2;

/** Stays in recovery until all that was outstanding is acknowledged, and so mends several losses in one window. */
export class NewRenoAgent extends RenoAgent {
  private hadPartialAck = false;

  protected override onNewAck(sequence: number): void {
    if (this.isRecovering && sequence < this.recover) return this.onPartialAck(sequence);
    this.hadPartialAck = false;
    super.onNewAck(sequence);
  }

  protected override sendAfterAck(): void {
    if (this.duplicates >= DUPLICATES_FOR_LOSS) this.sendAllowed(BURST_IN_RECOVERY);
    else super.sendAfterAck();
  }

  private onPartialAck(sequence: number): void {
    if (!this.hadPartialAck) this.restartTimer();
    this.hadPartialAck = true;
    const newly = sequence - this.acked;
    if (this.extra > newly) this.extra -= newly - 1;
    else {
      this.cwnd = Math.max(1, this.cwnd - (newly - this.extra));
      this.extra = 1;
    }
    this.acknowledge(sequence);
    this.output(sequence + 1);
  }
}
