// Checks what a MAC gives to its radio, since a MAC may be a user's JavaScript.
import { refuse } from '../../core/refuse';
import { IEEE_802154_CHANNELS, type Channel, type Mode } from '../../core/transmission';
import { ERROR_MODELS } from '../reception/error-models';
import { HIGHEST_POWER, LOWEST_POWER } from './reach';

export function checkedChannel(given: Channel | number): Channel {
  const channel = typeof given === 'number' ? IEEE_802154_CHANNELS[given] : given;
  if (channel && channel.frequency > 0 && channel.bandwidth >= 0) return channel;
  return refuse('the channel', 'a whole number from 0 to 26, or have a frequency and a bandwidth', given);
}

export function checkMode(mode: Mode): void {
  if (!(mode?.bitRate > 0 && mode.modulation in ERROR_MODELS))
    refuse('the mode', 'radio.mode, or a changed copy of it', mode);
}

export function checkPower(dBm: number): void {
  if (!(typeof dBm === 'number' && dBm >= LOWEST_POWER && dBm <= HIGHEST_POWER))
    refuse('the power', `from ${LOWEST_POWER} to ${HIGHEST_POWER} dBm`, dBm);
}
