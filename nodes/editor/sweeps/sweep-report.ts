import { zipOf } from '../../../lib/codecs/zip';
import { capitalised, counted } from '../../../lib/observe/counted';
import type { Table } from '../../../lib/report/table';
import type { SweepOutcome } from '../../../lib/sweep/sweep-record';
import { formatButton, saveAs } from '../charts/save';
import { reasonOf } from '../http/api';
import { fetchFile, svgAddress } from '../http/files';
import { panel, whenText } from '../ui/parts';
import { button, h, setText } from '../ui/dom';

/** A figure that was made for more than one column of a paper gets a row of its own. */
const WIDEST_COLUMN_PX = 380;
const REPORT = 'report.html';
const FILES: Readonly<Record<string, string>> = {
  [REPORT]: 'Report',
  'summary.csv': 'Means and intervals',
  'differences.csv': 'Differences from the baseline',
  'delays.csv': 'Percentiles of delay',
  'runs.csv': 'Every run',
  'findings.csv': 'Findings',
  'figures.tex': 'Figures with their captions for LaTeX; the ZIP file has the PDFs where it looks for them',
};
/** A blob has the editor's origin, and anyone who can write to the folder can change the file. So it may run nothing. */
const NO_SCRIPTS = `<!doctype html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; form-action 'none'">`;
/** The report's links to the files beside it lead nowhere from a blob. This page offers those files. */
const NO_LINKS = '<style>.files { display: none }</style>';

function tableOf({ heads, rows, isText, caption }: Table, allRows: number): HTMLElement[] {
  function line(tag: 'th' | 'td', cells: readonly string[]): HTMLElement {
    const made = cells.map((cell, column) => h(tag, isText[column] ? 'wsn-left' : '', cell));
    // In the sidebar each row becomes a list, whose lines are named by this.
    for (const [column, cell] of made.entries()) cell.dataset['head'] = heads[column];
    return h('tr', '', ...made);
  }
  const table = h(
    'table',
    '',
    h('thead', '', line('th', heads)),
    h('tbody', '', ...rows.map((row) => line('td', row))),
  );
  const rest =
    allRows > rows.length ? ` These are the first ${rows.length} of ${allRows} rows; the report has them all.` : '';
  return [h('p', 'wsn-lead', caption + rest), Object.assign(h('div', 'wsn-across', table), { tabIndex: 0 })];
}

function summaryOf(at: number, folder: string | null, { isComplete, progress }: SweepOutcome): string {
  const { done, total, failed, resumed } = progress;
  const runs = isComplete ? counted(done, 'run') : `Cancelled after ${done} of ${counted(total, 'run')}`;
  const parts = [runs, ...(failed > 0 ? [`${failed} failed`] : []), ...(resumed > 0 ? [`${resumed} from before`] : [])];
  return `${parts.join(', ')}. Started ${whenText(at)}.${folder === null ? '' : ` The files are in ${folder}.`}`;
}

/** The report of one start of a sweep, with its files. */
export class SweepReport {
  readonly element = h('div', 'wsn-stack');

  private readonly refusal = Object.assign(h('p', 'wsn-banner wsn-refused'), { role: 'alert', hidden: true });
  private url = '';
  private title = '';

  clear(): void {
    this.url = '';
    this.refusal.hidden = true;
    this.element.replaceChildren();
  }

  show(url: string, title: string, at: number, folder: string | null, outcome: SweepOutcome): void {
    this.clear();
    [this.url, this.title] = [url, title];
    const { notes, findings, failures, plots, files, progress, table, points, furtherTables = [] } = outcome;
    const open = button('Open the report', () => void this.open(), 'wsn-primary');
    const found = findings.map(({ node, message, extent }) =>
      h('p', '', h('b', '', `${node}: `), message, h('small', '', `In ${extent}.`)),
    );
    const failed = failures.map((text) => h('p', '', capitalised(text)));
    if (progress.failed > failures.length) failed.push(h('p', 'wsn-muted', 'The file of every run has each error.'));
    const offers = files
      .filter((file) => file in FILES)
      .map((file) => h('div', 'wsn-offer', h('span', '', FILES[file]!), this.saveButton(FILES[file]!, file)));
    for (const { name, title: what } of [{ name: 'table', title: 'Results' }, ...furtherTables]) {
      const buttons = this.saveButtons(`${what} table`, name, ['tex', 'md'], files);
      if (buttons.length > 0)
        offers.push(h('div', 'wsn-offer', h('span', '', `${what}: table for LaTeX or Markdown`), ...buttons));
    }
    const saveAll = formatButton('All files', 'zip', () => void this.saveAll(files));
    offers.unshift(h('div', 'wsn-offer', h('span', '', 'All figures, tables and data'), saveAll));
    this.element.append(
      h('div', 'wsn-banner', h('span', '', summaryOf(at, folder, outcome)), open),
      this.refusal,
      ...(failed.length > 0 ? [panel('Failed runs', 'wsn-noted wsn-failure', ...failed)] : []),
      panel('Results', 'wsn-table-of-points', ...tableOf(table, points), ...notes.map((note) => h('small', '', note))),
      ...(plots.length > 0
        ? [panel('Plots', '', h('div', 'wsn-figures', ...plots.map((plot) => this.figureOf(plot, files))))]
        : []),
      ...furtherTables.map((each) => panel(each.title, 'wsn-table-of-points', ...tableOf(each, each.allRows))),
      ...(found.length > 0 ? [panel('Findings', 'wsn-noted', ...found)] : []),
      panel('Downloads', '', h('div', 'wsn-files', ...offers)),
    );
  }

  /** Undefined if it could not be had, which is then said, or if another report is on view by now. */
  private async fetch(file: string): Promise<Blob | undefined> {
    const { url } = this;
    try {
      return await fetchFile(`${url}/file?name=${encodeURIComponent(file)}`, () => url === this.url);
    } catch (failure) {
      if (url === this.url) this.refuse(reasonOf(failure));
      return undefined;
    }
  }

  private refuse(text: string): void {
    setText(this.refusal, text);
    this.refusal.hidden = false;
    this.refusal.scrollIntoView({ block: 'nearest' });
  }

  /** The window is opened within the click, since a browser blocks one that is opened later. */
  private async open(): Promise<void> {
    const tab = window.open();
    if (!tab) return this.refuse('The browser did not open a new tab. Download the report instead.');
    tab.opener = null;
    const report = await this.fetch(REPORT);
    if (!report) return tab.close();
    // The address is never revoked, so that the tab can be reloaded.
    tab.location.href = URL.createObjectURL(new Blob([NO_SCRIPTS, NO_LINKS, report], { type: 'text/html' }));
  }

  private saveButton(what: string, file: string, format = file.split('.').at(-1)!): HTMLElement {
    const save = async (): Promise<void> => {
      const content = await this.fetch(file);
      if (content) await saveAs(`${this.title} ${file.replace(/^.*\/|\.\w+$/g, '')}`, format, content);
    };
    return formatButton(what, format, () => void save());
  }

  /** The files keep their names and folders, which `figures.tex` and the report's links rely on. */
  private async saveAll(files: readonly string[]): Promise<void> {
    const { url, title } = this;
    const contents = new Map<string, Uint8Array<ArrayBuffer>>();
    for (const file of files) {
      const content = url === this.url ? await this.fetch(file) : undefined;
      if (!content) return;
      contents.set(file, new Uint8Array(await content.arrayBuffer()));
    }
    await saveAs(title, 'zip', new Blob(zipOf(contents)));
  }

  /** An earlier release wrote fewer formats, and PDFs need an optional package. */
  private saveButtons(what: string, stem: string, formats: readonly string[], files: readonly string[]): HTMLElement[] {
    return formats
      .map((format) => `${stem}.${format}`)
      .filter((file) => files.includes(file))
      .map((file) => this.saveButton(what, file));
  }

  private figureOf({ file, caption }: SweepOutcome['plots'][0], files: readonly string[]): HTMLElement {
    const image = Object.assign(h('img'), { alt: caption });
    void this.fetch(file).then(async (content) => content && (image.src = await svgAddress(content)));
    const [what = ''] = caption.split('. ');
    const buttons = [
      ...this.saveButtons(what, file.replace(/\.svg$/, ''), ['svg', 'pdf', 'csv'], files),
      this.saveButton(what, file, 'png'),
    ];
    const figure = h('figure', '', image, h('figcaption', 'wsn-offer', h('span', '', caption), ...buttons));
    image.addEventListener('load', () =>
      figure.classList.toggle('wsn-spanning', image.naturalWidth > WIDEST_COLUMN_PX),
    );
    return figure;
  }
}
