import { MAX_FRAME_BYTES } from '../../../codecs/ieee802154';

/** The constants of IEEE 802.15.4, in symbols. */
export const SYMBOLS = { unitBackoffPeriod: 20, cca: 8, turnaround: 12, sifs: 12, lifs: 40 } as const;
/** aMaxSIFSFrameSize. */
export const MAX_SIFS_FRAME_BYTES = 18;

/** The points in which simulators depart from the standard. Sizes are in bytes. */
export interface Profile {
  /** The header and checksum of a data frame; undefined for those of the standard. */
  readonly overhead: number | undefined;
  readonly maxFrame: number;
  readonly ackSize: number;
  readonly interFrameSpacing: boolean;
  /** After a channel access failure it contends again, without end. */
  readonly retriesAccessFailure: boolean;
  /** A channel access failure uses one attempt, and does not end the frame. */
  readonly busyUsesAttempt: boolean;
  /** A frame is passed up only after its ACK and the inter-frame space. */
  readonly deliversAfterAck: boolean;
  /** An association request whose backoff outlasts the CAP is still sent. */
  readonly lateAssociation: boolean;
}

const standard: Profile = {
  overhead: undefined,
  maxFrame: MAX_FRAME_BYTES,
  ackSize: 5,
  interFrameSpacing: true,
  retriesAccessFailure: false,
  busyUsesAttempt: false,
  deliversAfterAck: false,
  lateAssociation: false,
};

export const PROFILES = {
  standard,
  ns2: { ...standard, overhead: 7, retriesAccessFailure: true, deliversAfterAck: true },
  castalia: {
    ...standard,
    overhead: 14,
    maxFrame: 142,
    ackSize: 6,
    interFrameSpacing: false,
    busyUsesAttempt: true,
    lateAssociation: true,
  },
} as const satisfies Record<string, Profile>;
