import type { Hop } from '../../core/layers';

/** Adverts go on this code, and all that is for the sink. */
export const COMMON_CODE = 0;

export type Content =
  | { readonly type: 'advert'; readonly clusterCode: number }
  | { readonly type: 'join' }
  | { readonly type: 'schedule'; readonly members: readonly number[] }
  /** Packets for a head to send on, or for the addressee itself. */
  | { readonly type: 'to-head' | 'fused'; readonly hops: readonly Hop[] };

/** The body of a frame of LEACH. */
export class LeachBody {
  /** For the accounts: the addressee speaks LEACH, and now holds the packets. */
  wasTaken = false;

  constructor(readonly content: Content) {}

  get hops(): readonly Hop[] {
    return 'hops' in this.content ? this.content.hops : [];
  }
}
