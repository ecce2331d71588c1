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

export function isTooLarge({ size }: Packet, limits: { overhead: number; maxSize: number | undefined }): boolean {
  return size + limits.overhead > (limits.maxSize ?? Infinity);
}
