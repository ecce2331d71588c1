import type { RawValues } from '../../../scenario/params';
import { isBlank } from '../../../scenario/read-params';
import { formatTime, parseQuantity } from '../../../scenario/units';
import { versionOf } from '../../../scenario/versions';
import { RADIO_LATENCY, type Radio } from '../../core/radio';
import { LONG_FRAME_BYTES } from '../mac/assumed-timing';
import { tmacParams, type TmacConfig } from './tmac-params';

const DEFAULT_WAIT = parseQuantity('time', tmacParams.waitTimeout.default);
/** Each wait is this many times what it must at least be. */
const MARGIN = 1.5;

export interface FittedTmacConfig extends TmacConfig {
  /** A mote that has sent a CTS stays awake for the data, which on a slow radio often outlasts its listening. */
  readonly awaitsData?: boolean;
}

/** From giving a frame to the radio until the hearer's MAC has it. */
const timeOf = (radio: Radio, bytes: number): number =>
  radio.switchingTime('rx', 'tx') + radio.airTime(bytes) + RADIO_LATENCY;

/** From the end of a frame, by its sender's reckoning, to the end of the CTS or ACK. */
function answerTime({ rtsCts, ctsSize, ackSize }: TmacConfig, radio: Radio): number {
  return timeOf(radio, 0) - radio.airTime(0) + timeOf(radio, Math.max(rtsCts ? ctsSize : 0, ackSize));
}

/** How long a mote must listen. T-MAC stays awake once it senses a frame; S-MAC has to last through the data. */
function listenTime(config: TmacConfig, radio: Radio, dataSize: number): number {
  const { contentionPeriod, adaptive, rtsCts, rtsSize, ctsSize } = config;
  if (adaptive) return contentionPeriod + timeOf(radio, rtsSize);
  return contentionPeriod + (rtsCts ? timeOf(radio, rtsSize) + timeOf(radio, ctsSize) : 0) + timeOf(radio, dataSize);
}

/** The defaults suit 250 kb/s. Where no answer could arrive in the default time, the waits left blank follow the radio. */
export function fitTmacToRadio(config: TmacConfig, radio: Radio, given: RawValues): FittedTmacConfig {
  const answer = answerTime(config, radio);
  // A node of version 1 that works with a wait of its user's own keeps its other defaults.
  if (answer <= (versionOf(given) === 1 ? config.waitTimeout : DEFAULT_WAIT)) return config;
  if (!isBlank(given['waitTimeout']) && !isBlank(given['listenTimeout'])) return config;
  const fitted = (name: 'waitTimeout' | 'listenTimeout' | 'frameTime', least: number): number =>
    isBlank(given[name]) ? Math.max(config[name], least) : config[name];
  const listenTimeout = fitted('listenTimeout', MARGIN * listenTime(config, radio, LONG_FRAME_BYTES));
  const frameTime = fitted('frameTime', MARGIN * listenTimeout);
  return { ...config, waitTimeout: fitted('waitTimeout', MARGIN * answer), listenTimeout, frameTime, awaitsData: true };
}

export function tmacTimingFault(config: FittedTmacConfig, radio: Radio, dataSize: number): string | undefined {
  const { waitTimeout, listenTimeout } = config;
  const adaptive = config.adaptive || config.awaitsData === true;
  const answer = answerTime(config, radio);
  if (answer > waitTimeout)
    return `the MAC waits ${formatTime(waitTimeout)} for an answer that takes ${formatTime(answer)} on this radio; raise waitTimeout above that, or leave it blank`;
  const needed = listenTime({ ...config, adaptive }, radio, dataSize);
  if (needed <= listenTimeout) return undefined;
  const what = adaptive ? 'the contention and an RTS take' : 'the contention and one exchange take';
  return `motes listen for ${formatTime(listenTimeout)}, but ${what} up to ${formatTime(needed)} on this radio; raise listenTimeout above that`;
}
