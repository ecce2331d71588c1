import type { FrameDetail, MoteNames } from '../../../lib/view/radio/protocol';
import { button, h, iconButton } from '../ui/dom';
import { mention, withNames } from '../ui/mentions';
import { clockText } from '../ui/text';
import { airtimeText, routeText, typeText } from './words';

export interface FrameActions {
  close(): void;
  showPacket(packet: number): void;
}

/** The packet whose journey a frame leads to, if there is one. */
export const journeyOf = (frame: FrameDetail | undefined): number | undefined =>
  frame?.packet?.hasJourney ? frame.packet.number! : undefined;

function packetNode(frame: FrameDetail, actions: FrameActions): HTMLElement {
  const { packet } = frame;
  const journey = journeyOf(frame);
  if (journey !== undefined)
    return button(`Journey of packet ${journey}`, () => actions.showPacket(journey), 'wsn-primary');
  if (!packet) return h('p', 'wsn-heading', 'It carries no packet.');
  return h(
    'p',
    'wsn-heading',
    packet.number === null
      ? `It is for a protocol's own packet (${packet.kind}), which has no journey.`
      : `It is for packet ${packet.number}, whose journey was not watched from its start.`,
  );
}

/** All that is known of one frame. */
export function frameCard(frame: FrameDetail, names: MoteNames, actions: FrameActions): Node[] {
  const { type, start, end, bytes, power, fates, isOver } = frame;
  const facts = [
    ['Start', clockText(start, 6)],
    ['Airtime', airtimeText(end - start)],
    ['Size', `${bytes} B`],
    ...(power === null ? [] : [['Power', `${Number(power.toFixed(1))} dBm`]]),
  ];
  const title = `${typeText(type)}, ${routeText(frame, names)}`;
  const items = fates.map(({ mote, tone, text }) =>
    h('p', `wsn-radio-fate wsn-${tone}`, 'At ', mention(mote, names), ', ', ...withNames(text, names)),
  );
  const without = isOver ? 'No mote of these rows heard it.' : 'Its end is not on record yet.';
  return [
    h(
      'header',
      '',
      Object.assign(h('h3', '', title), { title }),
      iconButton('times', 'Close the frame', () => actions.close()),
    ),
    h(
      'div',
      'wsn-scroll',
      h('dl', '', ...facts.map(([name, value]) => h('div', '', h('dt', '', name!), h('dd', '', value!)))),
      packetNode(frame, actions),
      ...(items.length > 0 ? items : [h('p', 'wsn-heading', without)]),
    ),
  ];
}
