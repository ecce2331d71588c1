import type { JourneyAccount, MoteDetail, RunListing, Snapshot, ViewQuery } from '../../../lib/view/protocol';
import { isRacing } from '../../../lib/scenario/run-controls';
import { postCommand, reasonOf } from '../http/api';
import { Charts } from './charts';
import { Controls } from './controls';
import { button, h, render } from '../ui/dom';
import { Feed, type FeedListener } from './feed';
import { FieldMap } from './map/field-map';
import { MotePanel } from './mote-panel';
import { Packets } from './packets';
import { activeTab } from './tabs';
import { Theme } from '../ui/theme';

const PARTS = ['map', 'charts', 'packets'] as const;
type Part = (typeof PARTS)[number];

/** From this size on, all parts are shown side by side. */
const WIDE = { width: 900, height: 520 } as const;
const REFUSAL_MS = 6000;

const mayControl = (): boolean => RED.user.hasPermission('wsn.write');

/** The live view: one element, which lays itself out for the room it is given. */
export class View implements FeedListener {
  readonly element = Object.assign(h('div'), { id: 'wsn-view' });
  readonly feed = new Feed(this);
  readonly controls: Controls;

  private readonly theme = new Theme(this.element);
  private readonly charts = new Charts(this.theme);
  private readonly map: FieldMap;
  private readonly mote: MotePanel;
  private readonly packets: Packets;
  private readonly tabs = new Map<Part, HTMLElement>();
  private readonly errors = Object.assign(h('div', 'wsn-errors'), { role: 'alert' });
  private readonly findings = h('div', 'wsn-findings');
  private part: Part = 'map';
  private runId: string | undefined;
  private epoch = '';
  private refusal = { text: '', until: 0 };

  constructor() {
    const { feed, theme, element } = this;
    const order = ({ population, address }: MoteDetail, message: object): void =>
      this.send('nodes', population.id, { ...message, mote: String(address) });
    this.controls = new Controls(
      (message) => this.send('runs', feed.runId!, message),
      (id) => feed.choose(id),
      mayControl,
    );
    this.map = new FieldMap(theme, {
      changed: () => feed.hurry(),
      mayMove: mayControl,
      move: (mote, [x, y]) => order(mote, { command: 'move', x: Number(x.toFixed(3)), y: Number(y.toFixed(3)) }),
    });
    this.mote = new MotePanel(theme, {
      command: (mote, command) => order(mote, { command }),
      select: (address) => this.map.select(address),
      mayControl,
    });
    this.packets = new Packets(
      theme,
      () => feed.hurry(),
      (journey) => this.map.showJourney(journey),
    );
    for (const part of PARTS)
      this.tabs.set(
        part,
        button(part[0]!.toUpperCase() + part.slice(1), () => this.turnTo(part)),
      );

    const { toolbar, extras, clock, totals, progress } = this.controls;
    const empty = h(
      'div',
      'wsn-empty',
      h('i', 'fa fa-share-alt'),
      h('b', '', 'No simulation is deployed'),
      'Import a Motewire example from the menu, and press Deploy.',
    );
    this.map.element.append(this.mote.element);
    element.append(
      h('div', 'wsn-top', toolbar, h('nav', '', ...this.tabs.values()), clock, totals, extras),
      progress,
      this.errors,
      this.findings,
      h('div', 'wsn-body', this.map.element, this.charts.element, this.packets.element),
      empty,
    );
    this.turnTo('map');
    this.followTheEditor();
  }

  query(): ViewQuery {
    const parts = this.element.classList.contains('wsn-wide') ? PARTS : [this.part];
    return { parts, layers: this.map.layers, mote: this.map.selected, onlyLost: this.packets.onlyLost };
  }

  wantedJourney(): number | undefined {
    return this.packets.wanted;
  }

  showRuns(runs: readonly RunListing[], chosen: string | undefined): void {
    this.controls.showRuns(runs, chosen);
    this.element.classList.toggle('wsn-idle', chosen === undefined);
    if (chosen === undefined) this.showErrors([]);
    if (chosen === this.runId) return;
    this.runId = chosen;
    this.map.selected = undefined;
    this.map.fit();
    this.clear();
  }

  show(snapshot: Snapshot): void {
    const { epoch, flows = [], map, charts, packets, errors, findings = [], pollAfterMs, totals, progress } = snapshot;
    if (epoch !== this.epoch) this.clear();
    this.epoch = epoch;
    this.theme.flows = flows;
    const mote = snapshot.mote?.address === this.map.selected ? snapshot.mote : undefined;
    if (totals) this.element.classList.toggle('wsn-no-motes', totals.motes === 0);
    this.controls.show(snapshot);
    this.showErrors(errors);
    render(this.findings, findings, () => findings.map(({ node, message }) => h('p', '', `${node}: ${message}`)));
    this.mote.show(mote);
    if (map) this.map.show(map, mote, pollAfterMs, isRacing(progress));
    if (charts) this.charts.show(charts);
    if (packets) this.packets.show(packets);
  }

  showJourney(packet: number, journey: JourneyAccount | undefined): void {
    this.packets.showJourney(packet, journey);
  }

  showFailure(text: string): void {
    this.showErrors([text]);
  }

  private showErrors(ofRun: readonly string[]): void {
    const texts = performance.now() < this.refusal.until ? [this.refusal.text, ...ofRun] : ofRun;
    render(this.errors, texts, () => texts.map((text) => h('p', '', text)));
  }

  private clear(): void {
    this.map.clear();
    this.mote.show(undefined);
    this.charts.show([]);
    this.packets.clear();
  }

  private turnTo(part: Part): void {
    this.part = this.element.dataset['part'] = part;
    for (const [each, tab] of this.tabs) tab.ariaPressed = String(each === part);
    this.feed.hurry();
  }

  /** A refusal is shown in the view itself, because the large view covers the editor's notifications. */
  private send(to: 'nodes' | 'runs', id: string, message: object): void {
    this.refusal.until = 0;
    void postCommand(to, id, message)
      .catch(
        (failure: unknown) => void (this.refusal = { text: reasonOf(failure), until: performance.now() + REFUSAL_MS }),
      )
      .then(() => this.feed.hurry());
  }

  private followTheEditor(): void {
    const { element, feed } = this;
    const restyle = (): void => {
      this.theme.refresh();
      this.map.redraw();
      this.charts.redraw();
    };
    let wasVisible = false;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = element;
      const isVisible = width > 0 && height > 0 && !document.hidden;
      element.classList.toggle('wsn-wide', width >= WIDE.width && height >= WIDE.height);
      if (isVisible && !wasVisible) restyle();
      wasVisible = isVisible;
      feed.setVisible(isVisible);
    };
    new ResizeObserver(measure).observe(element);
    document.addEventListener('visibilitychange', measure);
    new MutationObserver(restyle).observe(document.documentElement, { attributeFilter: ['class'] });
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', restyle);
    RED.events.on('workspace:change', () => feed.follow(activeTab()));
    RED.events.on('deploy', () => feed.relist());
  }
}
