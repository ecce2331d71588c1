import type { Owner } from '../../kernel/errors';
import type { OutputSheet } from '../../observe/outputs';
import type { Frame } from './frame';
import type { Mote } from './mote';
import type { Channel, Mode, Reception, Transmission } from './transmission';

/** Seconds that a frame or an interrupt takes from a radio with timed transitions to its MAC. */
export const RADIO_LATENCY = 10e-6;

/** The states that a MAC can ask for. */
export type RadioTarget = 'sleep' | 'rx' | 'tx';
/** A radio is `off` while its mote is asleep or dead, and deaf while `switching`. */
export type RadioState = RadioTarget | 'switching' | 'off';

/** A `timed` radio takes the chip's time and energy to change state, and averages its RSSI. An `instant` one does neither. */
export type Switching = 'timed' | 'instant';

/** A CCA is `not-valid` until the radio has listened on its channel for a whole CCA time. */
export type CcaResult = 'idle' | 'busy' | 'not-valid';

/** What one frame is sent with, in place of the radio's settings. */
export interface TransmitOptions {
  /** Output power in dBm. */
  readonly power?: number | undefined;
  /** A number is a channel of IEEE 802.15.4. */
  readonly channel?: Channel | number | undefined;
  readonly mode?: Mode | undefined;
  /** The least seconds from now to the start of the frame, unless the radio is transmitting already. */
  readonly turnaround?: number | undefined;
  /** With instant switching, the frame begins within the call and not later in this instant. Use it only from a timer. */
  readonly atOnce?: boolean | undefined;
  /** The metres that the frame is paid for, on a radio whose draw goes by the distance to the addressee. */
  readonly paidDistance?: number | 'broadcast' | undefined;
}

/** What a radio tells its MAC. A radio spares the work for each optional member that is left out. */
export interface RadioListener {
  /** The element that is blamed if it throws. */
  readonly owner: Owner;
  onReceive(reception: Reception): void;
  onTransmitEnd(transmission: Transmission): void;
  /** A signal over the CCA threshold has ended, and gave no frame. */
  onReceiveError?(): void;
  /** A signal has just begun that keeps the channel busy until this time. */
  onChannelBusy?(until: number): void;
  /** The carrier-sense interrupt: the RSSI has risen over the CCA threshold. */
  onCarrierSense?(): void;
}

/** A half-duplex radio, as a MAC sees it. Times are in seconds. */
export interface Radio {
  readonly mote: Mote;
  readonly state: RadioState;
  /** It is sending, or switching to send. */
  readonly isTransmitting: boolean;
  /** It is in RX, or switching to it. */
  readonly isListening: boolean;
  /** The channel that it is tuned to. */
  readonly channel: Channel;
  /** The mode of its settings. */
  readonly mode: Mode;
  readonly symbolTime: number;
  /** The time over which the RSSI is averaged. */
  readonly ccaTime: number;
  /** The most bytes that a frame may have. */
  readonly maxFrame: number;
  /** Metres to which its frames typically carry. */
  readonly range: number;
  /** The highest output, in dBm, whose draw is known. */
  readonly maxPower: number;
  /** It passes up frames for other motes too. */
  promiscuous: boolean;

  attach(listener: RadioListener, switching: Switching): void;
  /** It is in RX at once. */
  switchOn(): void;
  /** Cuts short a frame on the air, of which the listener is not told. Returns the frames that it had not finished. */
  switchOff(): Frame[];
  /** These two take effect after the frames that wait to be sent. */
  listen(): void;
  sleep(): void;
  /** While this is on, the radio sleeps wherever it would listen, and senses nothing. It still wakes to send. */
  keepAsleep(isOn: boolean): void;
  /** Switches to TX, sends all the frames in its buffer, and returns to RX. False if it is off or the buffer is full. */
  transmit(frame: Frame, options?: TransmitOptions): boolean;
  /** It takes no time. A frame being received is lost. */
  tune(channel: Channel | number): void;
  /** Sets the modes that it demodulates. A frame being received in another one is lost. */
  listenFor(modes: readonly Mode[]): void;

  /** The power in its band in dBm, noise included; undefined while a CCA is not valid. */
  rssi(): number | undefined;
  /** Clear channel assessment by energy detection: compares the RSSI with the threshold. */
  cca(): CcaResult;
  /** Whether it has listened for this long, and the signals never summed to the CCA threshold. */
  wasClearFor(duration: number): boolean;
  /** Carrier sense by preamble: when the audible frames in this mode will be over; 0 if there are none. */
  busyUntil(mode: Mode): number;

  /** With the preamble. */
  airTime(frameBytes: number, mode?: Mode): number;
  /** What the chip takes, even if the MAC has it switch in an instant. */
  switchingTime(from: RadioTarget, to: RadioTarget): number;
  /** The chance that a typical frame of this power, in mW, survives the noise. */
  linkQuality(power: number): number;
  /** The quality of the link to a mote, with no fading; 0 if that has no radio on this medium. */
  qualityOfLinkTo(address: number): number;
  /** The watts that it draws while it sends to that mote. */
  drawFor(address: number, mode: Mode): number;
  /** The watts that it and a like radio draw together, while it sends to that mote. */
  linkDraw(address: number, mode: Mode): number;
  /** The metres to which a frame of this power, in dBm, typically carries. */
  reachAt(power: number): number;
  /** The least power in dBm whose frames typically carry this far; Infinity if none does. */
  powerFor(metres: number): number;
  /** The addresses of the motes that hear it well. */
  neighbours(): number[];
  /** Radios with the same one can disturb each other. */
  readonly medium: object;
  outputs(sheet: OutputSheet): void;
}

/** What the ideal link takes from the first-order radio. */
export interface IdealRadio {
  /** Joules for each bit that is sent over so many metres. */
  readonly sending: (metres: number) => number;
  /** Joules for each bit received. */
  readonly receiving: number;
  readonly broadcastRange: number;
  /** In dBm: the power of a frame that is sent for the broadcast distance. */
  readonly outputPower: number;
  /** In mW: the level at which a frame arrives at the distance that it was sent for. */
  readonly sensitivity: number;
}
