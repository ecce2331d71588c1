import type { DropReason } from '../../../observe/drop-reasons';
import type { RadioState } from '../../core/radio';
import type { Signal } from '../medium/endpoint';

/** Follows one radio, for the live view. It must change nothing. */
export interface RadioObserver {
  onState(state: RadioState): void;
  /** A demodulator has locked on to a frame. */
  onLock(signal: Signal): void;
  /** The receiver has a frame, or has lost it. A frame that the address filter refuses is not decoded, and has no fate. */
  onFate(signal: Signal, loss: DropReason | undefined): void;
}
