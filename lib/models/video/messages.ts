import type { FieldOfView } from './field-of-view';

export type CameraPayload =
  | { readonly kind: 'position'; readonly view: FieldOfView; readonly isActive: boolean }
  /** `reliesOn` lists the cover set that watches in the sender's place. */
  | { readonly kind: 'activity'; readonly isActive: boolean; readonly reliesOn: readonly number[] }
  | { readonly kind: 'dead' | 'alert' };

/** The body of a packet from one camera to those around it. */
export class CameraMessage {
  constructor(readonly payload: CameraPayload) {}

  /** A byte for the kind and one for the state; four for each of x, y, heading, depth and angle; two for an address. */
  get size(): number {
    const { payload } = this;
    if (payload.kind === 'position') return 22;
    return payload.kind === 'activity' ? 2 + 2 * payload.reliesOn.length : 1;
  }
}
