import { param, type Values } from '../../../scenario/params';
import type { Radio } from '../../core/radio';

/** The data frame for which a duty-cycled MAC's waits allow on a slow radio: the largest of IEEE 802.15.4. */
export const LONG_FRAME_BYTES = 127;

const OWN = { blank: "the radio's own", advanced: true } as const;

/** What a MAC takes its radio to be. Nothing checks these against the radio. */
export const timingParams = {
  assumedBitRate: param.optionalNumber({
    label: 'Assumed bit rate',
    help: 'By which the MAC works out how long a frame takes.',
    quantity: 'bitRate',
    min: '1 b/s',
    max: '1 Gb/s',
    ...OWN,
  }),
  assumedPhyOverhead: param.optionalNumber({
    label: 'Assumed physical header',
    help: 'What the MAC adds to a frame in working out how long it takes.',
    quantity: 'size',
    min: '0 B',
    max: '65535 B',
    ...OWN,
  }),
  senseDelay: param.optionalNumber({
    label: 'Sensing delay',
    help: 'The wait before asking again a radio that could not yet tell whether the channel is clear.',
    quantity: 'time',
    min: '1 us',
    max: '1 s',
    ...OWN,
  }),
};

export const wakeTimeParam = param.optionalNumber({
  label: 'Assumed waking time',
  help: 'The time that the MAC allows its radio to get from sleep to sending.',
  quantity: 'time',
  min: '0 s',
  max: '1 s',
  ...OWN,
});

export interface TimingConfig extends Partial<Values<typeof timingParams>> {
  readonly assumedBitsPerSymbol?: number | undefined;
  readonly turnTime?: number | undefined;
  readonly wakeTime?: number | undefined;
}

/** The times, in seconds, that a MAC reckons with. They are its radio's own, unless it is set to assume others. */
export class AssumedTiming {
  constructor(
    private readonly radio: Radio,
    private readonly config: TimingConfig,
  ) {}

  get symbol(): number {
    const { symbolTime, mode } = this.radio;
    return (this.config.assumedBitsPerSymbol ?? Math.round(symbolTime * mode.bitRate)) / this.bitRate;
  }

  /** The wait before a CCA that was not valid is tried again. */
  get ccaRetryDelay(): number {
    return this.config.senseDelay ?? this.radio.ccaTime;
  }

  get turnaround(): number {
    return this.config.turnTime ?? this.radio.switchingTime('rx', 'tx');
  }

  get wakeTime(): number {
    return this.config.wakeTime ?? this.radio.switchingTime('sleep', 'tx');
  }

  airTime(bytes: number): number {
    const { assumedPhyOverhead } = this.config;
    const { radio } = this;
    const headerBits =
      assumedPhyOverhead === undefined ? radio.airTime(0) * radio.mode.bitRate : 8 * assumedPhyOverhead;
    return (8 * bytes + headerBits) / this.bitRate;
  }

  private get bitRate(): number {
    return this.config.assumedBitRate ?? this.radio.mode.bitRate;
  }
}
