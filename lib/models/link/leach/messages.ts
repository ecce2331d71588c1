import type { Hop } from '../../core/layers';

/** Adverts go on this code, and all that is for the sink. */
export const COMMON_CODE = 0;

export interface Advert {
  readonly type: 'advert';
  readonly clusterCode: number;
  /** Over several hops: what the head's way to the sink costs. */
  readonly cost: number | undefined;
}

export type Content =
  | Advert
  /** Over several hops, `solicit` asks for a head, and `ack` answers a frame of fused packets. */
  | { readonly type: 'join' | 'solicit' | 'ack' }
  | { readonly type: 'schedule'; readonly members: readonly number[] }
  /** A fused packet for a head or for the sink; or else one packet for a neighbour. */
  | { readonly type: 'to-head' | 'fused' | 'direct'; readonly hop: Hop };

/** The body of a frame of LEACH. */
export class LeachBody {
  /** For the accounts: the addressee speaks LEACH, and now holds the packet. */
  wasTaken = false;

  constructor(readonly content: Content) {}

  get hop(): Hop | undefined {
    return 'hop' in this.content ? this.content.hop : undefined;
  }
}
