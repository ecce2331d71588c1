import type { JourneyAccount, MoteDetail, RunListing, Snapshot, ViewQuery } from '../../../lib/view/protocol';
import { isRecord } from '../../../lib/scenario/read-params';
import { isRacing } from '../../../lib/scenario/run-controls';
import { postCommand, reasonOf } from '../http/api';
import { activeTab } from '../flow/editor-nodes';
import { Charts } from '../charts/charts';
import { Controls } from './controls';
import { h } from '../ui/dom';
import { Feed, type FeedListener } from './feed';
import { FieldMap } from './map/field-map';
import { MotePanel } from './mote-panel';
import { LIVE_PARTS, Navigation } from './navigation';
import { Notices } from './notices';
import type { Page, PagesOf } from '../ui/page';
import { Packets } from './packets';
import { Welcome } from './welcome';
import { Theme } from '../ui/theme';

/** From this size on, all parts are shown side by side. */
const WIDE = { width: 900, height: 520 } as const;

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
  private readonly notices: Notices;
  private readonly welcome: Welcome;
  private run: RunListing | undefined;
  private epoch = '';
  /** Whether the end of the run on view is still to be shown. */
  private awaitsEnd = false;
  private areFlowsStopped = false;

  /** `toFlow` makes way for the canvas, and shows a node there. */
  constructor(pagesOf: PagesOf, toFlow: (node?: string) => void) {
    const { feed, theme, element } = this;
    const order = ({ population, address }: MoteDetail, message: object): void =>
      void this.send('nodes', population.id, { ...message, mote: String(address) });
    const steer = (...messages: object[]): void => void this.send('runs', feed.runId!, ...messages);
    this.notices = new Notices(toFlow);
    this.welcome = new Welcome(toFlow, (text) => this.notices.showOnly(text));
    this.controls = new Controls(steer, (id) => feed.choose(id), mayControl);
    this.map = new FieldMap(theme, {
      changed: () => feed.hurry(),
      mayMove: mayControl,
      move: (mote, [x, y]) =>
        order(mote, { command: 'move', dragged: true, x: Number(x.toFixed(3)), y: Number(y.toFixed(3)) }),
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
      (journey) => {
        pages['radio']!.showJourney!(journey);
        this.navigation.turnTo('radio');
      },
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

    const { runs, steering, settings, extras, clock, totals, progress } = this.controls;
    const brand = h('span', 'wsn-brand', h('i', 'fa fa-share-alt'), 'Motewire');
    this.map.element.append(this.mote.element);
    element.append(
      h('div', 'wsn-top', brand, runs, extras, steering, settings.element, clock, this.navigation.element, totals),
      progress,
      this.notices.element,
      h('div', 'wsn-body', this.map.element, this.charts.element, this.packets.element),
      this.welcome.element,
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
    const run = runs.find(({ id }) => id === chosen);
    const isAnother = chosen !== this.run?.id;
    this.run = run;
    this.controls.showRuns(runs, run);
    this.navigation.offerFor(run);
    this.element.classList.toggle('wsn-idle', !run);
    if (!run) {
      this.notices.showOnly();
      this.welcome.show();
    }
    if (!isAnother) return;
    this.epoch = '';
    this.awaitsEnd = false;
    this.controls.clear();
    for (const page of this.pages) page.choose?.(run);
    this.map.selected = undefined;
    this.map.fit();
    this.clear();
  }

  show(snapshot: Snapshot): void {
    const { epoch, flows = [], map, charts, packets, pollAfterMs, totals, progress } = snapshot;
    if (epoch !== this.epoch) this.clear();
    // A short run may begin and end between two polls.
    this.awaitsEnd ||= progress.state !== 'finished' || (this.epoch !== '' && epoch !== this.epoch);
    this.epoch = epoch;
    this.theme.flows = flows;
    const mote = snapshot.mote?.address === this.map.selected ? snapshot.mote : undefined;
    if (totals) this.element.classList.toggle('wsn-no-motes', totals.motes === 0);
    this.controls.show(snapshot);
    this.notices.show(snapshot, this.run!);
    if (this.areFlowsStopped) this.controls.showHalt('flows stopped');
    this.element.classList.toggle('wsn-stale', this.areFlowsStopped);
    this.mote.show(mote);
    if (map) this.map.show(map, mote, pollAfterMs, isRacing(progress));
    if (charts) this.charts.show(charts);
    if (packets) this.packets.show(packets);
    for (const page of this.pages) page.show?.(snapshot);
    if (progress.state !== 'finished' || !this.awaitsEnd) return;
    this.awaitsEnd = false;
    if (!this.navigation.page) this.navigation.turnTo('results');
  }

  showJourney(packet: number, journey: JourneyAccount | undefined): void {
    this.packets.showJourney(packet, journey);
  }

  showFailure(text: string): void {
    this.notices.showOnly(text);
    this.controls.showHalt('no connection');
    this.element.classList.add('wsn-stale');
  }

  private clear(): void {
    this.map.clear();
    this.mote.show(undefined);
    this.charts.show([]);
    this.packets.clear();
  }

  private async send(to: 'nodes' | 'runs', id: string, ...messages: object[]): Promise<void> {
    this.notices.refuse('');
    try {
      for (const message of messages) await postCommand(to, id, message);
    } catch (failure) {
      this.notices.refuse(reasonOf(failure));
    }
    this.feed.hurry();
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
      element.classList.toggle('wsn-short', width < WIDE.width && height < WIDE.height);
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
    RED.events.on('runtime-state', (event: unknown) => {
      this.areFlowsStopped = isRecord(event) && event['state'] === 'stop' && !event['deploy'];
      feed.relist();
    });
  }
}
