import { openCapture } from '../formats/captures/open';
import { CaptureFile } from '../formats/captures/file-writer';
import { OutputFile, type OutputMode } from '../formats/disk/output-file';
import { InputError } from '../kernel/errors';
import { Tap } from '../models/bridge/capture/tap';
import { Network } from '../models/core/network';
import { idealLinkOf } from '../models/link/ideal/ideal-link';
import { Medium } from '../models/phy/medium/medium';
import { counted } from '../observe/counted';
import type { CaptureWriter } from '../scenario/inputs';
import type { Simulation } from '../scenario/simulation';

export function mediaOf({ members }: Simulation): Medium[] {
  return [...members.values()]
    .flatMap(({ element }) => element.offers ?? [])
    .filter((offer) => offer instanceof Medium);
}

/** Every radio frame of a run, on any channel. `label` begins its warnings and errors. */
export class PcapLog {
  private readonly file: OutputFile;
  private writer: CaptureWriter | undefined;
  private readonly tap = new Tap(
    (frame) => this.writer!.write(frame),
    (text) => this.warn(`${this.label}: ${text}`),
  );

  constructor(
    path: string,
    mode: OutputMode,
    private readonly warn: (text: string) => void,
    private readonly label = '--pcap',
  ) {
    this.file = new OutputFile(path, mode);
  }

  watch(simulation: Simulation): void {
    const { label } = this;
    this.writer = openCapture(this.file.path, this.file, this.warn);
    const media = mediaOf(simulation);
    if (simulation.shared(Network).motes.some(idealLinkOf))
      this.warn(
        `${label}: the ideal link and the round models put no frames on the air, so the capture has none of theirs`,
      );
    else if (media.length === 0) this.warn(`${label}: the flow has no wsn-channel, so the capture is empty`);
    for (const medium of media) this.tap.attach(medium, simulation.kernel, { id: label, label });
  }

  commit(): void {
    const writer = this.close();
    if (!(writer instanceof CaptureFile)) return;
    if (writer.lost > 0) throw new InputError(`${this.label}: ${counted(writer.lost, 'frame')} could not be written`);
    this.file.commit();
  }

  abandon(): void {
    this.close();
    const earlier = this.file.abandon();
    if (earlier) this.warn(`${this.label}: the run failed, so the earlier capture is kept as ${earlier}`);
  }

  private close(): CaptureWriter | undefined {
    const { writer } = this;
    if (writer) this.tap.close();
    writer?.close();
    this.writer = undefined;
    return writer;
  }
}
