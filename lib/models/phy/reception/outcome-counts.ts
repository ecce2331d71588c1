import type { OutputSheet } from '../../../observe/outputs';

/** What became of each signal at one radio: Castalia's `RX pkt breakdown`. */
export class OutcomeCounts {
  notListening = 0;
  tooWeak = 0;
  otherMode = 0;

  private received = 0;
  private receivedDespiteInterference = 0;
  private lostToNoise = 0;
  private lostToInterference = 0;

  addFrame(survived: boolean, wasInterfered: boolean): void {
    if (survived && wasInterfered) this.receivedDespiteInterference++;
    else if (survived) this.received++;
    else if (wasInterfered) this.lostToInterference++;
    else this.lostToNoise++;
  }

  outputs(sheet: OutputSheet): void {
    const counts = {
      'Failed, non RX state': this.notListening,
      'Failed, below sensitivity': this.tooWeak,
      'Failed, wrong modulation': this.otherMode,
      'Received with NO interference': this.received,
      'Received despite interference': this.receivedDespiteInterference,
      'Failed with NO interference': this.lostToNoise,
      'Failed with interference': this.lostToInterference,
    };
    for (const [label, count] of Object.entries(counts))
      if (count > 0) sheet.value('radio', 'RX pkt breakdown', label, count);
  }
}
