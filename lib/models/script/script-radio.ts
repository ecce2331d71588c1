import { quoted } from '../../scenario/read-params';
import type { FrameOptions, RadioControl } from '../core/layers';
import type { Mote } from '../core/mote';
import { refuse } from '../core/refuse';
import { SYMBOLS } from '../link/ieee802154/profiles';
import { checkedChannel, checkPower } from '../phy/radio/arguments';
import type * as api from './api';
import type { Instance } from './instance';
import { amount, byteCount, seconds } from './values';

export const FRAME_OPTIONS = ['power', 'channel'];

export const radiosOf = ({ interfaces }: Mote): RadioControl[] =>
  interfaces.flatMap(({ controlFromAbove }) => controlFromAbove ?? []);

function channelNumber(given: number): number {
  if (typeof given !== 'number') refuse('the channel', 'a whole number from 0 to 26', given);
  return checkedChannel(given).number;
}

/** Checks a frame's own power and channel. Undefined if it has neither. */
export function frameOptions({ power, channel }: api.TransmitOptions, instance: Instance): FrameOptions | undefined {
  if (power === undefined && channel === undefined) return undefined;
  if (channel !== undefined) channelNumber(channel);
  if (power !== undefined) {
    checkPower(power);
    for (const { maxPower } of radiosOf(instance.mote))
      if (power > maxPower + 1e-6)
        instance.warnOnce(
          `it sends with more than the radio's highest power, ${maxPower} dBm, and pays only for that: send with less, or choose a stronger radio`,
          'model-limit',
        );
  }
  return { power, channel };
}

/** A MAC script of release 0.1.0 could pass any option, so a misspelt one is told and not refused. */
export function warnOfUnknown(options: object | undefined, known: readonly string[], instance: Instance): void {
  for (const name in options)
    if (!known.includes(name))
      return instance.warnOnce(
        `it sends with the option ${quoted(name)}, which has no effect; there are ${known.join(', ')}`,
        'ignored-setting',
      );
}

/** What differs between a MAC, which works its radio, and the layers above, which ask the MAC. */
export type RadioSwitch = Pick<api.Radio, 'state' | 'sleep' | 'listen'>;

function switchFromAbove(radios: readonly RadioControl[], instance: Instance): RadioSwitch {
  const setAsleep = (isAsleep: boolean): void => {
    if (instance.mayAct()) for (const radio of radios) radio.setAsleep(isAsleep);
  };
  return {
    get state(): api.Radio['state'] {
      return radios[0]!.state;
    },
    sleep: () => setAsleep(true),
    listen: () => setAsleep(false),
  };
}

/** Several radios sleep and are tuned together, and the first one answers for all. */
export function scriptRadio(
  radios: readonly RadioControl[],
  instance: Instance,
  radioSwitch = switchFromAbove(radios, instance),
): api.Radio {
  const [radio] = radios;
  if (!radio) throw new Error('this mote has no radio: wire it to a MAC');
  return {
    get state(): api.Radio['state'] {
      return radioSwitch.state;
    },
    get channel(): number {
      return radio.channel;
    },
    get range(): number {
      return radio.range;
    },
    tune(given): void {
      for (const each of radios) each.tune(channelNumber(given));
    },
    isClear: (duration = SYMBOLS.cca * radio.symbolTime) => radio.wasClearFor(seconds('the duration', duration)),
    rssi: () => radio.rssi(),
    airTime: (size) => radio.airTime(byteCount('the size', size)),
    powerFor: (distance) => radio.powerFor(amount('the distance', 'metres', distance)),
    sleep: () => radioSwitch.sleep(),
    listen: () => radioSwitch.listen(),
  };
}
