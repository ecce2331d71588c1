import { capitalised } from '../../../lib/observe/counted';
import { captureObstacle } from '../../../lib/results/answer';
import { CAPTURE_FILE, FIELD_FILE, REPORT_FILE, type RunFigures, type RunRecord } from '../../../lib/results/record';
import { formatButton, saveAs } from '../charts/save';
import { reasonOf } from '../http/api';
import { button, h, render, setText } from '../ui/dom';
import { fetchFile } from '../http/files';
import { panel } from '../ui/parts';

interface Offer {
  readonly title: string;
  /** Its name at the host. */
  readonly file: string;
  readonly note?: string;
  readonly isRefused?: boolean;
}

function offersOf(record: RunRecord, figures: RunFigures): Record<string, Offer[]> {
  const { charts, findings, hasFrames, result } = figures;
  const hasMotes = Boolean(result.metrics['nodes.count']);
  const obstacle = captureObstacle(record);
  const capture: Offer = {
    title: 'Capture',
    file: CAPTURE_FILE,
    note: obstacle ? `${capitalised(obstacle)}.` : 'Every radio frame, for Wireshark. The run is repeated to make it.',
    isRefused: obstacle !== undefined,
  };
  return {
    'The whole run': [
      { title: 'Report', file: REPORT_FILE, note: 'One page with the tables, the figures and the settings.' },
      ...(hasFrames ? [capture] : []),
    ],
    Tables: [
      { title: 'Metrics', file: 'metrics.csv' },
      ...(hasMotes ? [{ title: 'Motes', file: 'motes.csv' }] : []),
      ...(charts.length > 0 ? [{ title: 'Histories', file: 'series.csv' }] : []),
      ...(findings.length > 0 ? [{ title: 'Findings', file: 'findings.csv' }] : []),
    ],
    Figures: [
      { title: 'Field', file: FIELD_FILE, note: 'The map at the end of the run. Each history has its own buttons.' },
    ],
  };
}

/** The files of a run that has ended. The host makes each when it is asked for. */
export class Downloads {
  readonly element: HTMLElement;

  private readonly offers = h('div', 'wsn-columns');
  private readonly text = h('span');
  private readonly bar = h('progress');
  private readonly cancel = button('Cancel', () => this.report());
  private readonly state = Object.assign(h('div', 'wsn-making', this.text, this.bar, this.cancel), { role: 'status' });
  /** Stands for the download that is being waited for. */
  private wanted: object | undefined;

  constructor() {
    this.element = Object.assign(panel('Downloads', 'wsn-downloads', this.state, this.offers), { tabIndex: -1 });
    this.report();
  }

  show(record: RunRecord): void {
    const { figures, summary } = record;
    this.element.hidden = !figures;
    render(this.offers, [summary.id, summary.ending], () => {
      if (!this.wanted) this.report();
      if (!figures || summary.ending === null)
        return [
          h('p', 'wsn-muted', 'The report, the tables, the figures and the capture come when the run has ended.'),
        ];
      return Object.entries(offersOf(record, figures))
        .filter(([, offers]) => offers.length > 0)
        .map(([title, offers]) => h('div', '', h('h5', '', title), ...offers.map((offer) => this.line(record, offer))));
    });
  }

  private line(record: RunRecord, offer: Offer): HTMLElement {
    const { title, file, note, isRefused = false } = offer;
    const extension = file.split('.')[1]!;
    const buttons = [extension, ...(extension === 'svg' ? ['png'] : [])].map((format) => {
      const save = formatButton(title, format, () => void this.save(record, offer, format));
      return Object.assign(save, { disabled: isRefused });
    });
    return h('div', 'wsn-offer', h('span', '', title), ...buttons, ...(note ? [h('small', '', note)] : []));
  }

  private async save({ summary }: RunRecord, { title, file }: Offer, format: string): Promise<void> {
    const wanted = {};
    this.report(`Making ${title.toLowerCase()}…`, wanted);
    try {
      const content = await fetchFile(`wsn/results/${summary.id}/files/${file}`, (done) => {
        if (this.wanted !== wanted) return false;
        if (done === null) this.bar.removeAttribute('value');
        else this.bar.value = done;
        return true;
      });
      if (!content) return;
      await saveAs(`${summary.title} seed ${summary.seed} ${title}`, format, content);
      this.report();
    } catch (failure) {
      if (this.wanted === wanted) this.report(`${title}: ${reasonOf(failure)}`);
    }
  }

  /** A text without a download is a refusal. */
  private report(text = '', wanted?: object): void {
    this.wanted = wanted;
    setText(this.text, text);
    this.state.hidden = text === '';
    this.state.classList.toggle('wsn-refused', !wanted);
    this.bar.hidden = this.cancel.hidden = !wanted;
  }
}
