import type { SweepListing } from '../../../lib/sweep/sweep-record';
import type { RunListing } from '../../../lib/view/protocol';
import { editor, packNodesOn } from '../flow/editor-nodes';
import { getOptional, reasonOf } from '../http/api';
import { Poller } from '../http/poller';
import { icon } from '../ui/parts';
import { h, setText } from '../ui/dom';
import type { Page, PageHost } from '../ui/page';
import { SweepSection } from './sweep-section';

const POLL_MS = { running: 500, idle: 1500 } as const;

/** In a subflow, a running node's id is that of the instance, a dash and its own. */
function isSweep(id: string): boolean {
  const ends = id.split('-').map((_, index, parts) => parts.slice(index).join('-'));
  return ends.some((each) => editor.nodes.node(each)?.type === 'wsn-sweep');
}

/** The sweeps of the simulation on view: their progress, and their reports. */
export class SweepsPage implements Page {
  readonly label = 'Sweeps';
  readonly element = h('div', 'wsn-sweeps');

  private readonly list = h('div', 'wsn-stack');
  private readonly banner = Object.assign(h('p', 'wsn-banner'), { role: 'status', hidden: true });
  private readonly nothing = Object.assign(
    h(
      'div',
      'wsn-nothing',
      icon('th'),
      h('b', '', 'No sweep is deployed'),
      'Press Deploy, and start the sweep here or with the button on its node.',
    ),
    { hidden: true },
  );
  private sections = new Map<string, SweepSection>();
  private run: RunListing | undefined;
  private readonly poller = new Poller(() => this.poll());

  constructor(private readonly host: PageHost) {
    this.element.append(h('div', 'wsn-sheet', h('div', 'wsn-stack', this.banner, this.list, this.nothing)));
  }

  isOffered(run: RunListing | undefined): boolean {
    const isDrawn = (tab: string): boolean => packNodesOn(tab).some(({ type }) => type === 'wsn-sweep');
    return run !== undefined && (run.tabs.some(isDrawn) || run.nodes.some(isSweep));
  }

  setOpen(isOpen: boolean): void {
    this.poller.setActive(isOpen);
  }

  choose(run: RunListing | undefined): void {
    this.run = run;
    this.showListings([]);
    this.poller.hurry();
  }

  private async poll(): Promise<number> {
    if (!this.run) return POLL_MS.idle;
    let listings: SweepListing[] = [];
    try {
      listings = (await getOptional<SweepListing[]>(`wsn/runs/${encodeURIComponent(this.run.id)}/sweeps`)) ?? [];
      if (this.poller.isHurried) return 0;
      this.showListings(listings);
      this.nothing.hidden = listings.length > 0;
      const isBehind = listings.length > 0 && editor.nodes.dirty();
      this.tell(isBehind ? 'A sweep leaves out changes that are not deployed.' : '');
    } catch (failure) {
      if (this.poller.isHurried) return 0;
      this.tell(reasonOf(failure));
      for (const section of this.sections.values()) section.showUnknown();
    }
    return POLL_MS[listings.some(({ running }) => running) ? 'running' : 'idle'];
  }

  private tell(text: string): void {
    setText(this.banner, text);
    this.banner.hidden = text === '';
  }

  private showListings(listings: readonly SweepListing[]): void {
    const before = this.sections;
    this.sections = new Map(
      listings.map(({ id }) => [id, before.get(id) ?? new SweepSection(id, this.host, () => this.poller.hurry())]),
    );
    for (const [id, section] of before) if (!this.sections.has(id)) section.close();
    if ([...before.keys()].join() !== [...this.sections.keys()].join())
      this.list.replaceChildren(...[...this.sections.values()].map(({ element }) => element));
    for (const listing of listings) this.sections.get(listing.id)!.show(listing);
  }
}
