import { capitalised } from '../../../lib/observe/counted';
import type { RunListing } from '../../../lib/view/protocol';
import { button, h } from '../ui/dom';
import type { Page } from '../ui/page';

/** A wide view shows these side by side, and a narrow one each by itself. */
export const LIVE_PARTS = ['map', 'charts', 'packets'] as const;

/** The row of buttons that turns the view from one part or page to another. */
export class Navigation {
  readonly element = Object.assign(h('nav'), { ariaLabel: 'Pages' });
  current = 'map';

  private readonly buttons = new Map<string, HTMLElement>();
  private shown: Page | undefined;
  private isVisible = false;

  constructor(
    private readonly pages: Readonly<Record<string, Page>>,
    private readonly turned: () => void,
  ) {
    const labels = [
      ...LIVE_PARTS.map((part) => [part, capitalised(part)] as const),
      ...Object.entries(pages).map(([id, { label }]) => [id, label] as const),
    ];
    for (const [id, label] of labels)
      this.buttons.set(
        id,
        button(label, () => this.turnTo(id), `wsn-to-${id}`),
      );
    this.element.append(...this.buttons.values());
  }

  /** Undefined while the live parts are shown. */
  get page(): Page | undefined {
    return this.pages[this.current];
  }

  turnTo(id: string): void {
    if (!this.buttons.has(id)) return;
    this.current = id;
    for (const [each, tab] of this.buttons) tab.ariaPressed = String(each === id);
    for (const [each, { element }] of Object.entries(this.pages)) element.hidden = each !== id;
    this.turned();
    this.tellPages();
  }

  setVisible(isVisible: boolean): void {
    this.isVisible = isVisible;
    this.tellPages();
  }

  offerFor(run: RunListing | undefined): void {
    for (const [id, page] of Object.entries(this.pages)) this.buttons.get(id)!.hidden = page.isOffered?.(run) === false;
    if (this.buttons.get(this.current)!.hidden) this.turnTo('map');
  }

  private tellPages(): void {
    const [before, now] = [this.shown, this.isVisible ? this.page : undefined];
    if (before === now) return;
    this.shown = now;
    before?.setOpen?.(false);
    now?.setOpen?.(true);
  }
}
