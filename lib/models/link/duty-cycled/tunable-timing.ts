import type { RawValues } from '../../../scenario/params';
import { isBlank } from '../../../scenario/read-params';
import { formatTime } from '../../../scenario/units';
import { versionOf } from '../../../scenario/versions';
import type { Radio } from '../../core/radio';
import { AssumedTiming, LONG_FRAME_BYTES } from '../mac/assumed-timing';
import type { TunableConfig } from './tunable-params';

/** A listener that wakes just after a beacon has begun must last until the end of the next. */
const BEACONS_PER_LISTEN = 2;

export interface FittedConfig extends TunableConfig {
  /** Seconds for which a mote stays awake after a beacon. */
  readonly dataWait: number;
  /** Beacons in a train. */
  readonly beacons: number;
}

export const sleepIntervalOf = ({ listenInterval, dutyCycle }: TunableConfig): number =>
  (listenInterval * (1 - dutyCycle)) / dutyCycle;

const listenTimeFor = (radio: Radio, beaconSize: number): number =>
  radio.switchingTime('sleep', 'rx') + BEACONS_PER_LISTEN * radio.airTime(beaconSize);

function beaconsToSpanSleep(config: TunableConfig, radio: Radio): number {
  const airTime = new AssumedTiming(radio, config).airTime(config.beaconSize);
  return Math.ceil((sleepIntervalOf(config) * config.beaconFraction) / airTime - 1e-9);
}

/**
 * The defaults suit 250 kb/s. Where a listener would miss the beacons, they shrink if their size was left blank; if
 * that is not enough, a blank listening time grows. A node of version 1 does so only if no beacon could be heard at all.
 */
export function fitTunableToRadio(config: TunableConfig, radio: Radio, given: RawValues): FittedConfig {
  let { beaconSize, listenInterval } = config;
  const needed = versionOf(given) === 1 ? radio.airTime(beaconSize) : listenTimeFor(radio, beaconSize);
  const isAllSet = !isBlank(given['beaconSize']) && !isBlank(given['listenInterval']);
  if (config.dutyCycle === 1 || needed <= listenInterval || isAllSet)
    return { ...config, dataWait: sleepIntervalOf(config), beacons: beaconsToSpanSleep(config, radio) };
  if (isBlank(given['beaconSize']))
    while (beaconSize > 1 && listenTimeFor(radio, beaconSize) > listenInterval) beaconSize--;
  if (isBlank(given['listenInterval'])) listenInterval = Math.max(listenInterval, listenTimeFor(radio, beaconSize));
  const fitted = { ...config, beaconSize, listenInterval };
  const dataWait = Math.max(sleepIntervalOf(fitted), radio.airTime(LONG_FRAME_BYTES + config.overhead));
  const beacons = beaconsToSpanSleep(fitted, radio);
  // Further beacons serve a listener that fell asleep during the first.
  return { ...fitted, dataWait, beacons: beacons > 0 ? beacons + BEACONS_PER_LISTEN : 0 };
}

export function tunableTimingFault(config: FittedConfig, radio: Radio, dataSize: number): string | undefined {
  const { listenInterval, beaconSize, beaconFraction, dataWait } = config;
  if (listenTimeFor(radio, beaconSize) > listenInterval)
    return `a beacon takes ${formatTime(radio.airTime(beaconSize))} on this radio, and motes listen for ${formatTime(listenInterval)}, which must hold two; raise listenInterval or lower beaconSize`;
  const sleep = sleepIntervalOf(config);
  if (beaconFraction < 1)
    return `a train of beacons lasts ${formatTime(beaconFraction * sleep)}, and motes sleep for ${formatTime(sleep)}; raise beaconFraction to 100 %`;
  if (radio.airTime(dataSize) > dataWait)
    return `a data frame takes ${formatTime(radio.airTime(dataSize))} on this radio, and motes wait ${formatTime(dataWait)} for it after a beacon; raise listenInterval, or make the packets smaller`;
  return undefined;
}
