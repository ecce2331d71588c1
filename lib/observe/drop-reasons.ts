/** Every way a packet can be lost. No model drops a packet for a reason outside this list. */
export const DROP_REASONS = {
  'queue-full': 'a queue had no room',
  'channel-busy': 'the MAC never found the channel clear',
  withheld: 'the MAC sends by chance, and every try came out against it',
  'no-ack': 'no acknowledgement came, after every retry',
  unresolved: 'ARP had no answer from the neighbour',
  collision: 'another transmission drowned the frame',
  'bit-errors': 'noise damaged the frame',
  'out-of-range': 'the signal was too weak at the receiver',
  'receiver-busy': 'the receiver was sending, or taken up with another frame',
  'other-network': 'the receiver has another channel, PAN id, modulation or bit rate',
  'link-down': 'a wired link was down',
  'no-route': 'no route led to the destination',
  'hop-limit': 'it made too many hops',
  'too-large': 'it does not fit in a frame',
  blocked: 'a beam was blocked or too weak',
  standby: 'a switch was following another stream',
  duplicate: 'the receiver took it for a repeat',
  discarded: 'a script or an operator dropped it, or did nothing with it',
  asleep: 'the sender or the receiver was asleep',
  dead: 'the sender or the receiver was dead',
} as const;

export type DropReason = keyof typeof DROP_REASONS;

export const dropReasons: readonly DropReason[] = Object.keys(DROP_REASONS).filter(
  (name): name is DropReason => name in DROP_REASONS,
);
