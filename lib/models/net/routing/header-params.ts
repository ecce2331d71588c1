import type { Warn } from '../../../observe/findings';
import { param, type NumberParam, type OptionalNumberParam } from '../../../scenario/params';
import type { Packet } from '../../core/packet';

const SIZE = { quantity: 'size', min: '0 B', max: '65535 B', advanced: true } as const;

export function headerParams(overhead: string): { overhead: NumberParam; maxSize: OptionalNumberParam } {
  return {
    overhead: param.number({ label: 'Header', help: 'Added to every data packet.', ...SIZE, default: overhead }),
    maxSize: param.optionalNumber({
      label: 'Largest packet',
      help: 'With the header. A larger one is dropped.',
      ...SIZE,
      blank: 'no limit',
    }),
  };
}

export type SizeCheck = (packet: Packet) => boolean;

/** Gives a test of whether a packet fits, which tells of the first that does not. */
export function sizeCheck(limits: { overhead: number; maxSize: number | undefined }, warn: Warn): SizeCheck {
  const room = (limits.maxSize ?? Infinity) - limits.overhead;
  let hasTold = false;
  return ({ size }) => {
    if (size <= room) return true;
    if (!hasTold)
      warn(
        `routing takes ${Math.max(0, room)} B of data, so packets of ${size} B are dropped; make them smaller, or raise maxSize`,
        'packet-too-large',
      );
    hasTold = true;
    return false;
  };
}
