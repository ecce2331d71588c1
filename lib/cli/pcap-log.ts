import { openCapture } from '../formats/captures/open';
import { CaptureFile } from '../formats/captures/file-writer';
import { InputError } from '../kernel/errors';
import { Tap } from '../models/bridge/capture/tap';
import { Medium } from '../models/phy/medium/medium';
import { counted } from '../observe/counted';
import type { CaptureWriter } from '../scenario/inputs';
import type { Simulation } from '../scenario/simulation';

/** `--pcap`: every radio frame of a run, on any channel. */
export class PcapLog {
  private readonly writer: CaptureWriter;
  private readonly tap = new Tap(
    (frame) => this.writer.write(frame),
    (text) => this.warn(`--pcap: ${text}`),
  );

  constructor(
    path: string,
    private readonly warn: (text: string) => void,
  ) {
    this.writer = openCapture(path, 'replace', warn);
  }

  watch({ kernel, members }: Simulation): void {
    const offers = [...members.values()].flatMap(({ element }) => element.offers ?? []);
    const media = offers.filter((offer) => offer instanceof Medium);
    if (media.length === 0) this.warn('--pcap: the flow has no wsn-channel, so the capture is empty');
    for (const medium of media) this.tap.attach(medium, kernel, { id: '--pcap', label: '--pcap' });
  }

  close(): void {
    this.tap.close();
    this.writer.close();
    if (this.writer instanceof CaptureFile && this.writer.lost > 0)
      throw new InputError(`--pcap: ${counted(this.writer.lost, 'frame')} could not be written`);
  }
}
