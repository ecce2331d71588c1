import type { RunRecord } from '../../../lib/results/record';
import { h } from '../ui/dom';
import type { Theme } from '../ui/theme';
import { Charts } from '../charts/charts';
import { Downloads } from './downloads';
import { MoteList, type MoteSource } from './mote-list';
import { Overview } from './overview';
import { panel } from '../ui/parts';
import { Reference } from './reference';

/** The results of one run, from the answer down to the settings. */
export class RunView {
  readonly element: HTMLElement;
  readonly downloads = new Downloads();

  private readonly motes = new MoteList();
  private readonly overview = new Overview((address) => this.motes.find(address));
  private readonly reference = new Reference();
  private readonly charts: Charts;
  private readonly histories: HTMLElement;

  constructor(theme: Theme) {
    this.charts = new Charts(theme);
    this.histories = panel('Over time', 'wsn-histories', this.charts.element);
    const { overview, histories, motes, downloads, reference } = this;
    this.element = h(
      'div',
      'wsn-stack',
      overview.element,
      histories,
      motes.element,
      downloads.element,
      reference.element,
    );
  }

  /** It settles when the table of motes has come too. */
  async show(record: RunRecord, motes: MoteSource): Promise<void> {
    const { charts = [], result } = record.figures ?? {};
    this.overview.show(record);
    this.histories.hidden = charts.length === 0;
    this.charts.show(charts);
    this.downloads.show(record);
    this.reference.show(record);
    this.motes.element.hidden = !result?.metrics['nodes.count'];
    if (!this.motes.element.hidden) await this.motes.show(motes);
  }

  redraw(): void {
    this.charts.redraw();
  }
}
