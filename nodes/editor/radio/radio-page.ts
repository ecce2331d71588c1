import type { JourneyAccount, RunListing, Snapshot, ViewQuery } from '../../../lib/view/protocol';
import type { FrameDetail, FrameSearch, RadioPart, RadioQuery } from '../../../lib/view/radio/protocol';
import { button, h, render, setText } from '../ui/dom';
import type { Page, PageHost } from '../ui/page';
import { frameCard, journeyOf } from './frame-card';
import { legendOf } from './legend';
import { MoteChoice } from './mote-choice';
import { Restart } from './restart';
import { Rows } from './rows';
import { Toolbar } from './toolbar';
import { Viewport } from './viewport';
import { coverageText } from './words';

/** A journey is shown whole if it takes no longer than this many of its frames. */
const LONGEST_WHOLE_JOURNEY = 100;
const GESTURE_POLL_MS = 150;
const HINT =
  'Click a frame to read what became of it, and to follow its packet. Turn the wheel to zoom, and drag to move.';

/** A search that has not been answered yet. */
interface Search {
  readonly query: FrameSearch;
  found?(frame: FrameDetail): void;
  failed(): void;
}

/** The radio timeline: what the radios of some motes did, and what became of each frame. */
export class RadioPage implements Page {
  readonly label = 'Radio';
  readonly element: HTMLElement;

  private readonly viewport = new Viewport();
  private readonly rows: Rows;
  private readonly toolbar: Toolbar;
  private readonly choice: MoteChoice;
  private readonly restart: Restart;
  private readonly notice = Object.assign(h('p', 'wsn-radio-notice'), { role: 'status' });
  private readonly empty = h('p', 'wsn-radio-empty');
  private readonly card = Object.assign(h('section', 'wsn-radio-frame'), { ariaLive: 'polite' });
  private readonly legend = h('div', 'wsn-radio-legend');
  private readonly coverage = h('span');
  private readonly again: HTMLButtonElement;
  private asked: RadioQuery | undefined;
  private part: RadioPart | undefined;
  private picked: FrameDetail | undefined;
  private search: Search | undefined;
  private hasRun = false;
  private isPollDue = false;
  private epoch = '';
  private now = 0;
  private isAtFullSpeed = false;

  constructor(private readonly host: PageHost) {
    const { viewport } = this;
    this.restart = new Restart((message) => host.steer(message));
    this.choice = new MoteChoice((notice) => this.changed(notice));
    this.rows = new Rows(host.theme, viewport, {
      moved: () => this.moved(),
      pick: (id) => this.pick(id),
      showMote: (address) => host.showMote(address),
      addNeighbours: (address) => this.choice.look(address),
      remove: (address) => this.choice.remove(address),
    });
    this.toolbar = new Toolbar(
      {
        jump: (by, onlyCollisions) => this.jump(by, onlyCollisions),
        zoom: (factor) => this.zoom(factor),
        showAll: () => this.showAll(),
        toggleFollowing: () => {
          if (viewport.isFollowing) viewport.hold();
          else viewport.follow();
          this.changed();
        },
        openJourney: () => this.openJourney(),
      },
      this.rows.canvas,
    );
    this.again = button('Record from the start', () => {
      this.restart.begin();
      this.changed();
    });
    this.again.title = 'Resets the run and starts it. A run at full speed goes in real time instead.';
    this.rows.element.append(this.empty, this.notice);
    this.element = h(
      'div',
      'wsn-radio',
      h('div', 'wsn-radio-tools', ...this.toolbar.groups),
      this.rows.element,
      this.choice.element,
      h('aside', '', this.card, this.legend),
      h('footer', '', this.coverage, this.again),
    );
  }

  setOpen(isOpen: boolean): void {
    if (isOpen) this.refresh();
    else this.restart.cancel();
  }

  choose(run: RunListing | undefined): void {
    this.hasRun = run !== undefined;
    this.choice.forget();
    this.restart.cancel();
    this.viewport.reset();
    this.clear();
  }

  query(): ViewQuery {
    const { span, to, width, isFollowing } = this.viewport;
    // Half a screen more on each side is at hand for a drag.
    const stretch = isFollowing ? { span, pixels: width } : { span: 2 * span, end: to + span / 2, pixels: 2 * width };
    const frame = this.search?.query ?? (this.picked && { by: 'id', id: this.picked.id });
    return { radio: (this.asked = { ...stretch, ...this.choice.query, frame }) };
  }

  show(snapshot: Snapshot): void {
    const { asked, viewport } = this;
    this.asked = undefined;
    if (snapshot.epoch !== this.epoch) this.clear();
    this.epoch = snapshot.epoch;
    this.now = snapshot.progress.time;
    this.isAtFullSpeed = snapshot.progress.factor === null;
    if (snapshot.map) this.choice.select(snapshot.mote?.address);
    this.restart.follow(snapshot);
    if (!asked) return;
    const part = (this.part = snapshot.radio ?? this.part);
    if (part) {
      viewport.latest = part.recorded.at(-1)?.[1] ?? this.now;
      this.choice.show(part, asked);
      this.takeFrame(part.frame, asked);
      const frames = part.rows.map(({ marks }) => marks.reduce((sum, mark) => sum + mark[3], 0));
      if (asked.span === viewport.span)
        viewport.suit(Math.max(0, ...frames), viewport.latest - (part.recorded.at(-1)?.[0] ?? this.now));
    }
    this.refresh();
  }

  showJourney({ packet, radios, steps }: JourneyAccount): void {
    if (packet === this.picked?.packet?.number) return;
    const [first, last] = [steps[0]!.time, steps.at(-1)!.time];
    this.choice.include(radios);
    this.picked = undefined;
    this.look({
      query: { by: 'packet', packet },
      found: ({ start, end }) => {
        const isShort = last - first <= LONGEST_WHOLE_JOURNEY * (end - start);
        if (isShort) this.viewport.centreOn(first, Math.max(last, end), 0.25);
        else this.viewport.centreOn(start, end, 4);
      },
      failed: () => this.changed(`No frame of packet ${packet} is on record for these motes.`),
    });
  }

  redraw(): void {
    this.refresh();
  }

  private clear(): void {
    this.part = this.picked = this.search = undefined;
    this.viewport.latest = 0;
    this.viewport.follow();
    setText(this.notice, '');
    this.refresh();
  }

  /** After something that the user did. */
  private changed(notice = ''): void {
    setText(this.notice, notice);
    this.refresh();
    this.host.hurry();
  }

  /** A drag is drawn at once from what is at hand, and asks for more a few times a second. */
  private moved(): void {
    setText(this.notice, '');
    this.refresh();
    if (this.isPollDue) return;
    this.isPollDue = true;
    setTimeout(() => {
      this.isPollDue = false;
      this.host.hurry();
    }, GESTURE_POLL_MS);
  }

  private look(search: Search): void {
    this.search = search;
    this.changed();
  }

  private takeFrame(frame: FrameDetail | undefined, asked: RadioQuery): void {
    const { search } = this;
    if (!search) return void (this.picked &&= frame);
    if (search.query !== asked.frame) return;
    this.search = undefined;
    if (!frame) return search.failed();
    this.picked = frame;
    search.found?.(frame);
    this.changed();
  }

  /** A second click on a frame opens its packet's journey. */
  private pick(id: number | undefined): void {
    if (id === undefined) {
      this.picked = undefined;
      return this.changed();
    }
    if (id === this.picked?.id) return this.openJourney();
    this.viewport.hold();
    this.look({ query: { by: 'id', id }, failed: () => this.changed('That frame is no longer on record.') });
  }

  private openJourney(): void {
    const packet = journeyOf(this.picked);
    if (packet !== undefined) this.host.showPacket(packet);
  }

  private get pickedOnView(): FrameDetail | undefined {
    const { picked, viewport } = this;
    return picked && picked.end >= viewport.from && picked.start <= viewport.to ? picked : undefined;
  }

  private jump(by: 'next' | 'previous', onlyCollisions: boolean, mayTurnBack = this.viewport.isFollowing): void {
    const { viewport } = this;
    const what = onlyCollisions ? 'collision' : 'frame';
    const which = viewport.isFollowing ? '' : by === 'next' ? 'later ' : 'earlier ';
    this.look({
      query: { by, id: this.pickedOnView?.id, time: by === 'next' ? viewport.from : viewport.to, onlyCollisions },
      found: ({ start, end }) => viewport.reveal(start, end),
      // At the end of the record there is no next, and the user means the latest.
      failed: () =>
        by === 'next' && mayTurnBack
          ? this.jump('previous', onlyCollisions)
          : this.changed(`No ${which}${what} is on record for these motes.`),
    });
  }

  private zoom(factor: number): void {
    const frame = this.pickedOnView;
    this.viewport.zoom(factor, frame && (frame.start + frame.end) / 2);
    this.changed();
  }

  private showAll(): void {
    const [first] = this.part?.recorded ?? [];
    if (first) this.viewport.centreOn(first[0], this.viewport.latest, 0);
    this.changed();
  }

  private get emptyText(): string {
    const { part } = this;
    if (!this.hasRun) return 'Deploy a flow with motes to see what their radios do.';
    if (!part) return '';
    if (part.rows.length === 0)
      return part.populations.length === 0
        ? 'No mote of this simulation has a radio. Wire a node to a MAC, and that to a channel.'
        : 'Add motes by their addresses or names.';
    if (part.recorded.length > 0) return '';
    return this.now === 0
      ? 'Start the run, or step it, to see what the radios do.'
      : 'The view was closed while this time passed. Record from the start, with the button below, to see it.';
  }

  private refresh(): void {
    const { part, picked, host } = this;
    const { names = {}, recorded = [], populations } = part ?? {};
    const hasGaps = recorded.length > 1 || (recorded.at(-1)?.[1] ?? 0) < this.now;
    this.element.classList.toggle('wsn-radio-none', !this.hasRun || populations?.length === 0);
    this.element.classList.toggle('wsn-radio-picked', picked !== undefined);
    this.toolbar.show(this.viewport);
    this.rows.show(part, this.now, picked?.id);
    setText(this.empty, this.emptyText);
    setText(this.coverage, coverageText(recorded, this.isAtFullSpeed && hasGaps));
    this.again.classList.toggle('wsn-primary', recorded.length === 0);
    this.again.hidden = !host.mayControl() || this.now === 0;
    const actions = { close: () => this.pick(undefined), showPacket: () => this.openJourney() };
    render(this.card, picked ?? null, () => (picked ? frameCard(picked, names, actions) : [h('p', 'wsn-hint', HINT)]));
    render(this.legend, host.theme.version, () => legendOf(host.theme));
  }
}
