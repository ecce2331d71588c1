import { param, type Values } from '../../../scenario/params';
import type { RadioDriver } from '../../phy/radio-driver';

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

export interface Timing {
  readonly senseDelay: number;
  air(bytes: number): number;
}

export function timingOf(config: Values<typeof timingParams>, { radio: { spec }, sense }: RadioDriver): Timing {
  const rate = config.assumedBitRate ?? spec.bitRate;
  const headerBits =
    config.assumedPhyOverhead === undefined ? spec.preamble * spec.bitRate : 8 * config.assumedPhyOverhead;
  return { senseDelay: config.senseDelay ?? sense.window, air: (bytes) => (8 * bytes + headerBits) / rate };
}
