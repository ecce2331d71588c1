// Checks what a MAC gives to its radio, since a MAC may be a user's JavaScript.
import { refuse } from '../../core/refuse';
import { IEEE_802154_CHANNELS, type Channel, type Mode } from '../../core/transmission';
import { ERROR_MODELS } from '../reception/error-models';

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
  if (!(typeof dBm === 'number' && dBm >= -200 && dBm <= 60)) refuse('the power', 'from -200 to 60 dBm', dBm);
}
