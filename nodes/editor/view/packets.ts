import type { JourneyAccount, JourneySummary } from '../../../lib/view/protocol';
import { counted } from '../../../lib/observe/counted';
import { formatValue } from '../../../lib/scenario/units';
import { button, checkbox, h, iconButton, render, swatch } from '../ui/dom';
import { clockText } from './text';
import type { Theme } from '../ui/theme';

function outcomeOf({ outcome, reason, delay, hops }: JourneySummary): string {
  if (delay !== null) return `${counted(hops, 'hop')}, ${formatValue(delay, 's', 2)}`;
  return outcome === 'lost' ? (reason ?? outcome) : outcome;
}

function journeyNodes({ heading, steps, verdict, outcome, sentAt }: JourneyAccount): Node[] {
  const items = steps.map(({ time, text, tone }, index) =>
    h(
      'li',
      `wsn-${tone}`,
      h('time', '', index === 0 ? clockText(time) : `+${formatValue(time - sentAt, 's', 3)}`),
      h('span', '', text),
    ),
  );
  return [h('p', 'wsn-heading', heading), h('p', `wsn-verdict wsn-${outcome}`, verdict), h('ol', '', ...items)];
}

/** The recent packets, and the journey of the one that was picked. */
export class Packets {
  readonly element: HTMLElement;
  onlyLost = false;
  /** The picked packet, while its journey is unknown or unfinished. */
  wanted: number | undefined;

  private readonly list = h('div', 'wsn-list wsn-scroll');
  private readonly held = h('span', 'wsn-badge', 'held');
  private readonly story = h('div', 'wsn-scroll');
  private readonly journey: HTMLElement;
  private readonly rows = new Map<number, HTMLElement>();
  private latest: readonly JourneySummary[] = [];
  private picked: number | undefined;

  constructor(
    private readonly theme: Theme,
    private readonly changed: () => void,
    private readonly highlight: (journey: JourneyAccount | undefined) => void,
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
      h('section', 'wsn-recent', h('header', '', h('h3', '', 'Recent packets'), this.held, filter), this.list),
      this.journey,
    );
    this.journey.hidden = this.held.hidden = true;
    for (const event of ['pointerleave', 'focusout'])
      this.list.addEventListener(event, () => setTimeout(() => this.show(this.latest)));
  }

  clear(): void {
    this.latest = [];
    this.fill();
    this.pick(undefined);
  }

  /** The rows stay in their places while the pointer or the keyboard is on them. */
  show(packets: readonly JourneySummary[]): void {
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
        ? journeyNodes(journey)
        : [h('p', 'wsn-heading', `Packet ${packet} is no longer remembered. Pause or slow the run, and pick another.`)],
    );
    this.highlight(journey);
  }

  pick(packet: number | undefined): void {
    this.picked = this.wanted = packet;
    this.journey.hidden = packet === undefined;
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
    render(this.list, [numbers, this.onlyLost], () =>
      numbers.length > 0
        ? numbers.map((number) => rows.get(number)!)
        : [h('p', 'wsn-hint', `No packet has been ${this.onlyLost ? 'lost' : 'sent'} while the view was open.`)],
    );
  }

  private fillRow(summary: JourneySummary): void {
    const { theme } = this;
    const { packet, flow, source, destination, sentAt, outcome } = summary;
    const row = this.rows.get(packet);
    if (!row) return;
    row.title = flow;
    render(row, [outcomeOf(summary), theme.version], () => [
      h('span', 'wsn-number', swatch(theme.flow(theme.flows.findIndex(({ name }) => name === flow))), String(packet)),
      h('time', '', clockText(sentAt, 1)),
      h('span', '', `${source} → ${destination}`),
      h('span', `wsn-outcome wsn-${outcome}`, outcomeOf(summary)),
    ]);
  }
}
