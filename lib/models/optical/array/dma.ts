/** The channel of the streams whose source is P1, P2 and so on. */
const PORT_CHANNELS = ['DMA1_1', 'DMA1_3', 'DMA1_5', 'DMA1_6', 'DMA2_2', 'DMA2_3'];
const LED_CHANNEL = 'DMA2_2';
const DETECTOR_CHANNEL = 'DMA2_1';

export type End = number | 'front end';

interface Stream {
  readonly from: End;
  readonly to: End;
  readonly channels: readonly string[];
}

function channelsOf(from: End, to: End): string[] {
  if (from === 'front end') return [DETECTOR_CHANNEL];
  // The LED's stream displaces the messages of P5, which move to the source port's channel.
  return [PORT_CHANNELS[from - 1]!, ...(to === 'front end' ? [LED_CHANNEL] : [])];
}

/** The DMA streams of one module. Each channel has one owner. */
export class Dma {
  paused = false;
  private streams: readonly Stream[] = [];

  get count(): number {
    return this.streams.length;
  }

  /** Returns false if a channel that it needs is taken. */
  add(from: End, to: End): boolean {
    const channels = channelsOf(from, to);
    if (this.streams.some((stream) => stream.channels.some((channel) => channels.includes(channel)))) return false;
    this.streams = [...this.streams, { from, to, channels }];
    return true;
  }

  clear(): void {
    this.streams = [];
    this.paused = false;
  }

  destinationOf(source: End): End | undefined {
    return this.streams.find(({ from }) => from === source)?.to;
  }

  uses(port: number): boolean {
    return this.streams.some(({ from, to }) => from === port || to === port);
  }
}
