import type { JourneyAccount, ListedPacket } from '../../../lib/view/protocol';
import { counted } from '../../../lib/observe/counted';
import type { DropReason } from '../../../lib/observe/drop-reasons';
import { formatValue } from '../../../lib/scenario/units';
import { button, checkbox, h, iconButton, render, swatch } from '../ui/dom';
import { mention, nameAt, withNames } from '../ui/mentions';
import { clockText } from '../ui/text';
import type { Theme } from '../ui/theme';

const OUTCOMES: Readonly<Record<ListedPacket['outcome'], string>> = {
  pending: 'on its way',
  delivered: 'delivered',
  lost: 'lost',
  broadcast: 'broadcast',
  unknown: 'not watched',
};

/** Those that are no address. */
const DESTINATIONS: Readonly<Record<string, string>> = { sink: 'sink', broadcast: 'all' };

/** The other reasons read well as they are. */
const REASONS: Readonly<Partial<Record<DropReason, string>>> = {
  'no-ack': 'no ACK',
  unresolved: 'no ARP reply',
  asleep: 'mote asleep',
  dead: 'mote dead',
};

function detailOf({ reason, delay, hops }: ListedPacket): string {
  if (delay !== null) return `${counted(hops, 'hop')}, ${formatValue(delay, 's', 2)}`;
  return reason ? (REASONS[reason] ?? reason.replaceAll('-', ' ')) : '';
}

function journeyNodes(journey: JourneyAccount, showOnTimeline: () => void): Node[] {
  const { packet, size, kind, flow, source, destination, steps, verdict, outcome, sentAt, names, radios } = journey;
  const anyMote = destination === 'sink' ? 'a sink' : 'all neighbours';
  const target = destination in DESTINATIONS ? anyMote : mention(Number(destination), names);
  const items = steps.map(({ time, text, tone }, index) =>
    h(
      'li',
      `wsn-${tone}`,
      h('time', '', index === 0 ? clockText(time) : `+${formatValue(time - sentAt, 's', 3)}`),
      h('span', '', ...withNames(text, names)),
    ),
  );
  return [
    h(
      'p',
      'wsn-heading',
      `Packet ${packet}: ${size} B of ${kind} (${flow}), from `,
      mention(source, names),
      ' to ',
      target,
    ),
    h('p', `wsn-verdict wsn-${outcome}`, ...withNames(verdict, names)),
    ...(radios.length > 0 ? [button('Show on the radio timeline', showOnTimeline, 'wsn-to-timeline')] : []),
    h('ol', '', ...items),
  ];
}

/** The recent packets, and the journey of the one that was picked. */
export class Packets {
  readonly element: HTMLElement;
  onlyLost = false;
  /** The picked packet, while its journey is unknown or unfinished. */
  wanted: number | undefined;

  private readonly list = h('div', 'wsn-list wsn-scroll');
  private readonly held = h('span', 'wsn-badge', 'held');
  private readonly advice = h('p', 'wsn-advice', 'Click a packet to follow its journey.');
  private readonly story = h('div', 'wsn-scroll');
  private readonly journey: HTMLElement;
  private readonly rows = new Map<number, HTMLElement>();
  private latest: readonly ListedPacket[] = [];
  private picked: number | undefined;

  constructor(
    private readonly theme: Theme,
    private readonly changed: () => void,
    private readonly highlight: (journey: JourneyAccount | undefined) => void,
    private readonly showOnTimeline: (journey: JourneyAccount) => void,
  ) {
    const filter = checkbox('Lost only', false, (isOn) => {
      this.onlyLost = isOn;
      this.list.scrollTop = 0;
      changed();
    });
    this.journey = h(
      'section',
      'wsn-journey',
      h(
        'header',
        '',
        h('h3', '', 'Journey'),
        iconButton('times', 'Close the journey', () => this.pick(undefined)),
      ),
      this.story,
    );
    this.element = h(
      'div',
      'wsn-packets',
      h(
        'section',
        'wsn-recent',
        h('header', '', h('h3', '', 'Recent packets'), this.held, filter),
        this.list,
        this.advice,
      ),
      this.journey,
    );
    this.held.title = 'The list holds still while the pointer or the keyboard is on it.';
    this.journey.hidden = this.held.hidden = this.advice.hidden = true;
    for (const event of ['pointerleave', 'focusout'])
      this.list.addEventListener(event, () => setTimeout(() => this.show(this.latest)));
  }

  clear(): void {
    this.latest = [];
    this.fill();
    this.pick(undefined);
  }

  /** The rows stay in their places while the pointer or the keyboard is on them. */
  show(packets: readonly ListedPacket[]): void {
    this.latest = packets;
    const isHeld = this.rows.size > 0 && this.list.matches(':hover, :has(:focus-visible)');
    this.held.hidden = !isHeld;
    if (isHeld) for (const summary of packets) this.fillRow(summary);
    else this.fill();
  }

  showJourney(packet: number, journey: JourneyAccount | undefined): void {
    if (packet !== this.picked) return;
    const isOpen = journey?.outcome === 'pending' || journey?.outcome === 'broadcast';
    if (!isOpen) this.wanted = undefined;
    // What was last known of a forgotten packet is better than nothing.
    if (!journey && this.story.childElementCount > 0) return;
    render(this.story, journey ?? 'forgotten', () =>
      journey
        ? journeyNodes(journey, () => this.showOnTimeline(journey))
        : [h('p', 'wsn-heading', `Packet ${packet} is no longer remembered. Pause or slow the run, and pick another.`)],
    );
    this.highlight(journey);
  }

  pick(packet: number | undefined): void {
    this.picked = this.wanted = packet;
    this.journey.hidden = packet === undefined;
    this.advice.hidden = packet !== undefined || this.rows.size === 0;
    render(this.story, undefined, () => []);
    for (const [number, row] of this.rows) row.ariaPressed = String(number === packet);
    this.highlight(undefined);
    if (packet !== undefined) this.changed();
  }

  private fill(): void {
    const { latest, rows } = this;
    const numbers = latest.map(({ packet }) => packet);
    for (const number of rows.keys()) if (!numbers.includes(number)) rows.delete(number);
    for (const summary of latest) {
      const { packet } = summary;
      if (!rows.has(packet))
        rows.set(
          packet,
          Object.assign(
            button('', () => this.pick(packet), 'wsn-packet'),
            { ariaPressed: String(packet === this.picked) },
          ),
        );
      this.fillRow(summary);
    }
    this.advice.hidden = this.picked !== undefined || numbers.length === 0;
    render(this.list, [numbers, this.onlyLost], () =>
      numbers.length > 0
        ? numbers.map((number) => rows.get(number)!)
        : [h('p', 'wsn-hint', `No packet has been ${this.onlyLost ? 'lost' : 'sent'} while the view was open.`)],
    );
  }

  private fillRow(summary: ListedPacket): void {
    const { theme } = this;
    const { packet, flow, source, destination, sentAt, outcome, names } = summary;
    const row = this.rows.get(packet);
    if (!row) return;
    const route = `${nameAt(source, names)} → ${DESTINATIONS[destination] ?? nameAt(Number(destination), names)}`;
    row.title = `${route} (${flow})`;
    render(row, [outcome, detailOf(summary), theme.version], () => [
      h('span', '', swatch(theme.flow(theme.flows.findIndex(({ name }) => name === flow))), route),
      h('span', `wsn-outcome wsn-${outcome}`, OUTCOMES[outcome]),
      h('small', '', 'Packet ', h('span', 'wsn-number', String(packet)), `, sent at ${clockText(sentAt, 1)}`),
      h('small', '', detailOf(summary)),
    ]);
  }
}
