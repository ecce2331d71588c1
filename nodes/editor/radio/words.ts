import { capitalised } from '../../../lib/observe/counted';
import { formatValue } from '../../../lib/scenario/units';
import {
  MARKS,
  STATES,
  type FrameLabel,
  type MarkKind,
  type MoteNames,
  type RadioPart,
  type StateCode,
} from '../../../lib/view/radio/protocol';
import { nameAt } from '../ui/mentions';
import { clockText } from '../ui/text';

export const STATE_WORDS: Readonly<Record<StateCode, string>> = {
  [STATES.rx]: 'Listen',
  [STATES.sleep]: 'Sleep',
  [STATES.switching]: 'Switching',
  [STATES.tx]: 'Transmit',
  [STATES.off]: 'Mote off',
  [STATES.dead]: 'Dead',
  [STATES.unrecorded]: 'Not recorded',
};

export const MARK_WORDS: Readonly<Record<MarkKind, string>> = {
  [MARKS.sent]: 'Transmit',
  [MARKS.received]: 'Receive',
  [MARKS.collided]: 'Collision',
  [MARKS.sentAndCollided]: 'Sent, collided',
  [MARKS.missed]: 'Lost otherwise',
  [MARKS.sentAndMissed]: 'Sent, lost',
  [MARKS.overheard]: 'Overheard',
};

const TYPE_WORDS: Readonly<Record<string, string>> = {
  ack: 'ACK',
  rts: 'RTS',
  cts: 'CTS',
  'gts-request': 'GTS request',
  'to-head': 'Data to the head',
  fused: 'Fused data',
};

/** A script's MAC may have any type of frame. */
export const typeText = (type: string): string =>
  Object.hasOwn(TYPE_WORDS, type) ? TYPE_WORDS[type]! : capitalised(type);

export const routeText = ({ from, to }: FrameLabel, names: MoteNames): string =>
  `${nameAt(from, names)} → ${nameAt(to, names)}`;

export const airtimeText = (seconds: number): string => formatValue(seconds, 's', 4);

export function coverageText(recorded: RadioPart['recorded'], isAtFullSpeed: boolean): string {
  if (recorded.length === 0) return 'Nothing is on record.';
  const stretches = recorded.map(([from, to]) => `${clockText(from, 1)} to ${clockText(to, 1)}`);
  const why = isAtFullSpeed ? ' At full speed only samples are recorded.' : '';
  if (stretches.length <= 2) return `On record: ${stretches.join(', and ')}.${why}`;
  return `On record: ${clockText(recorded[0]![0], 1)} to ${clockText(recorded.at(-1)![1], 1)}, with ${recorded.length - 1} gaps.${why}`;
}
