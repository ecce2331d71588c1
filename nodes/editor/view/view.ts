import type { JourneyAccount, MoteDetail, RunListing, Snapshot, ViewQuery } from '../../../lib/view/protocol';
import { isRacing } from '../../../lib/scenario/run-controls';
import { postCommand, reasonOf } from '../http/api';
import { Charts } from './charts';
import { Controls } from './controls';
import { h, render } from '../ui/dom';
import { Feed, type FeedListener } from './feed';
import { FieldMap } from './map/field-map';
import { MotePanel } from './mote-panel';
import { LIVE_PARTS, Navigation } from './navigation';
import type { Page } from './page';
import { pagesOf } from './pages';
import { Packets } from './packets';
import { activeTab } from './tabs';
import { Theme } from '../ui/theme';

/** From this size on, all parts are shown side by side. */
const WIDE = { width: 900, height: 520 } as const;
const REFUSAL_MS = 6000;

const mayControl = (): boolean => RED.user.hasPermission('wsn.write');

/** The live view: one element, which lays itself out for the room it is given. */
export class View implements FeedListener {
  readonly element = Object.assign(h('div'), { id: 'wsn-view' });
  readonly feed = new Feed(this);
  readonly controls: Controls;
  readonly navigation: Navigation;

  private readonly theme = new Theme(this.element);
  private readonly charts = new Charts(this.theme);
  private readonly map: FieldMap;
  private readonly mote: MotePanel;
  private readonly packets: Packets;
  private readonly pages: readonly Page[];
  private readonly errors = Object.assign(h('div', 'wsn-errors'), { role: 'alert' });
  private readonly findings = h('div', 'wsn-findings');
  private wasUnderWay = false;
  private runId: string | undefined;
  private epoch = '';
  private refusal = { text: '', until: 0 };

  constructor() {
    const { feed, theme, element } = this;
    const order = ({ population, address }: MoteDetail, message: object): void =>
      this.send('nodes', population.id, { ...message, mote: String(address) });
    const steer = (message: object): void => this.send('runs', feed.runId!, message);
    this.controls = new Controls(steer, (id) => feed.choose(id), mayControl);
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
    const pages = pagesOf({
      theme,
      hurry: () => feed.hurry(),
      steer,
      mayControl,
      showPacket: (packet) => {
        this.navigation.turnTo('packets');
        this.packets.pick(packet);
      },
      showMote: (address) => {
        this.navigation.turnTo('map');
        this.map.select(address);
      },
    });
    this.pages = Object.values(pages);
    this.navigation = new Navigation(pages, () => {
      element.dataset['part'] = this.navigation.current;
      element.classList.toggle('wsn-on-page', this.navigation.page !== undefined);
      feed.hurry();
    });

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
      h('div', 'wsn-top', toolbar, this.navigation.element, clock, totals, extras),
      progress,
      this.errors,
      this.findings,
      h('div', 'wsn-body', this.map.element, this.charts.element, this.packets.element),
      empty,
      h('div', 'wsn-pages', ...this.pages.map((page) => page.element)),
    );
    this.navigation.turnTo('map');
    this.followTheEditor();
  }

  query(): ViewQuery {
    const { page, current } = this.navigation;
    if (page) return { parts: [], ...page.query?.() };
    const parts = LIVE_PARTS.filter((part) => part === current || this.element.classList.contains('wsn-wide'));
    return { parts, layers: this.map.layers, mote: this.map.selected, onlyLost: this.packets.onlyLost };
  }

  wantedJourney(): number | undefined {
    return this.packets.wanted;
  }

  showRuns(runs: readonly RunListing[], chosen: string | undefined): void {
    this.controls.showRuns(runs, chosen);
    this.element.classList.toggle('wsn-idle', chosen === undefined);
    if (chosen === undefined) this.showErrors([]);
    const run = runs.find(({ id }) => id === chosen);
    this.navigation.offerFor(run);
    if (chosen === this.runId) return;
    this.runId = chosen;
    this.wasUnderWay = false;
    for (const page of this.pages) page.choose?.(run);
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
    for (const page of this.pages) page.show?.(snapshot);
    if (progress.state === 'finished' && this.wasUnderWay && !this.navigation.page) this.navigation.turnTo('results');
    this.wasUnderWay = progress.state !== 'finished';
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
      for (const page of this.pages) page.redraw?.();
    };
    let wasVisible = false;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = element;
      const isVisible = width > 0 && height > 0 && !document.hidden;
      element.classList.toggle('wsn-wide', width >= WIDE.width && height >= WIDE.height);
      if (isVisible && !wasVisible) restyle();
      wasVisible = isVisible;
      feed.setVisible(isVisible);
      this.navigation.setVisible(isVisible);
    };
    new ResizeObserver(measure).observe(element);
    document.addEventListener('visibilitychange', measure);
    new MutationObserver(restyle).observe(document.documentElement, { attributeFilter: ['class'] });
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', restyle);
    RED.events.on('workspace:change', () => feed.follow(activeTab()));
    RED.events.on('deploy', () => feed.relist());
  }
}
