import type { DropReason } from '../../observe/drop-reasons';
import type { Frame } from './frame';

/** A band of the spectrum, in Hz. */
export interface Channel {
  /** What captures and devices call it. */
  readonly number: number;
  /** The centre of the band. */
  readonly frequency: number;
  /** 0 for a bare carrier, which overlaps no other carrier. */
  readonly bandwidth: number;
}

/** Channel page 0 of IEEE 802.15.4, by number: 0 at 868 MHz, 1 to 10 at 915 MHz, and 11 to 26 at 2.4 GHz. */
export const IEEE_802154_CHANNELS: readonly Channel[] = Array.from({ length: 27 }, (_, number) => {
  if (number === 0) return { number, frequency: 868.3e6, bandwidth: 0.6e6 };
  const frequency = number <= 10 ? 906e6 + 2e6 * (number - 1) : 2405e6 + 5e6 * (number - 11);
  return { number, frequency, bandwidth: 2e6 };
});

/** The share of a signal's power that falls into the band to which a radio is tuned. Spectra are taken to be flat. */
export function overlap(sent: Channel, tuned: Channel): number {
  const offset = Math.abs(sent.frequency - tuned.frequency);
  if (2 * offset > sent.bandwidth + tuned.bandwidth) return 0;
  if (sent.bandwidth === 0 || tuned.bandwidth === 0) return 1;
  const common = Math.min((sent.bandwidth + tuned.bandwidth) / 2 - offset, sent.bandwidth, tuned.bandwidth);
  return common / sent.bandwidth;
}

export type Modulation = 'oqpsk' | 'psk' | 'fsk' | 'dbpsk' | 'dqpsk' | 'ideal';

/** How bits are put on the air. A radio demodulates only the modes that it listens for; all others are interference. */
export interface Mode {
  /** Whose preamble begins the frame, such as `802.15.4` or `802.11`. */
  readonly standard: string;
  readonly modulation: Modulation;
  readonly bitRate: number;
  /** Another bit rate that the PHY header announces, as in 802.11. Any receiver of the mode follows it. */
  readonly announcedRate?: number;
  /** 0 unless the MAC divides the channel by codes. */
  readonly spreadingCode: number;
  /** The spreading factor. The receiver gains so much, which the sender's amplifier saves. 1 if left out. */
  readonly processingGain?: number;
}

/** `psk` is an older error curve for the same chips as `oqpsk`, so the two understand each other. */
const waveformOf = ({ modulation }: Mode): Modulation => (modulation === 'oqpsk' ? 'psk' : modulation);

export function isSameMode(a: Mode, b: Mode): boolean {
  if (a === b) return true;
  return (
    a.bitRate === b.bitRate &&
    a.spreadingCode === b.spreadingCode &&
    a.standard === b.standard &&
    waveformOf(a) === waveformOf(b)
  );
}

/** One frame on the air. Times are simulated seconds. */
export interface Transmission {
  readonly frame: Frame;
  /** The address of the mote that sends it. */
  readonly sender: number;
  /** Counts the sender's transmissions. */
  readonly serial: number;
  readonly start: number;
  /** It comes sooner if the transmission is cut short. */
  end: number;
  /** Output power in mW. */
  readonly power: number;
  readonly channel: Channel;
  readonly mode: Mode;
  /** The sender died or fell asleep before the end. */
  cutShort: boolean;
  /** Why the addressee did not get it. This is for the accounts; a protocol must not act on it. */
  loss: DropReason | undefined;
}

/** A frame as one radio received it. */
export interface Reception {
  readonly frame: Frame;
  readonly transmission: Transmission;
  /** Received power in mW. */
  readonly power: number;
  /** The same in dBm. */
  readonly rssi: number;
  /** The signal over the noise floor, in dB. */
  readonly snr: number;
  /** When the frame began, by the receiving mote's own clock. */
  readonly timestamp: number;
}
