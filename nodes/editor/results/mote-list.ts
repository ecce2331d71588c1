import { countText } from '../../../lib/observe/counted';
import { MAIN_COLUMNS, titleOf, unitOf } from '../../../lib/report/mote-titles';
import type { Cell } from '../../../lib/report/sheet';
import { MOTES_PER_PAGE, type MotePage, type MoteQuery } from '../../../lib/results/record';
import { figureText } from '../../../lib/results/text';
import { isScriptMetric } from '../../../lib/scenario/script-metrics';
import { getJson, reasonOf } from '../http/api';
import { button, checkbox, h, iconButton, named, render, setText } from '../ui/dom';
import { icon, panel, table } from '../ui/parts';

const MAX_SHOWN_OF_SCRIPTS = 4;
const TEXT_COLUMNS = new Set(['node', 'role']);

function cellText(head: string, cell: Cell): string {
  return typeof cell === 'string' || head === 'address' ? String(cell) : figureText(cell, unitOf(head));
}

export interface MoteSource {
  /** The route that gives its pages. */
  readonly url: string;
  /** Shows a mote on the map, if the map is of this run. */
  readonly showOnMap: ((address: number) => void) | undefined;
}

/** The table of motes. The host sorts it, and sends one page at a time. */
export class MoteList {
  readonly element: HTMLElement;

  private readonly head = h('tr');
  private readonly body = h('tbody');
  private readonly status = Object.assign(h('span', 'wsn-muted'), { role: 'status' });
  private readonly search = named('Find a mote by its address', h('input'));
  private readonly back = iconButton('chevron-left', 'Previous page', () => this.turn(-1));
  private readonly next = iconButton('chevron-right', 'Next page', () => this.turn(1));
  private readonly detail = h('div', 'wsn-mote-detail');
  private source: MoteSource | undefined;
  private query: MoteQuery = { sort: 'address' };
  private page: MotePage | undefined;
  private marked: number | undefined;
  private showsAll = false;
  private requests = 0;

  constructor() {
    const { search } = this;
    Object.assign(search, { type: 'text', inputMode: 'numeric', placeholder: 'Find mote' });
    search.addEventListener('change', () => search.value.trim() !== '' && this.find(Number(search.value)));
    const all = checkbox('All columns', false, (isOn) => {
      this.showsAll = isOn;
      this.draw();
    });
    this.element = panel(
      'Motes',
      'wsn-mote-list',
      h('div', 'wsn-tools', search, all, h('span', 'wsn-pager', this.status, this.back, this.next)),
      h('div', 'wsn-across', h('table', '', h('thead', '', this.head), this.body)),
      this.detail,
    );
  }

  /** Call again when the run has moved on. */
  async show(source: MoteSource): Promise<void> {
    if (source.url !== this.source?.url) {
      this.query = { ...this.query, page: 0 };
      this.page = this.marked = undefined;
      this.draw();
    }
    this.source = source;
    await this.load();
  }

  find(address: number): void {
    this.marked = address;
    void this.load(address).then(() =>
      (this.body.querySelector('.wsn-marked') ?? this.status).scrollIntoView({ block: 'center' }),
    );
  }

  private turn(by: number): void {
    this.query = { ...this.query, page: (this.query.page ?? 0) + by };
    void this.load();
  }

  private sortBy(sort: string): void {
    this.query = { sort, descending: this.query.sort === sort && !this.query.descending };
    void this.load();
  }

  private async load(find?: number): Promise<void> {
    const request = ++this.requests;
    this.element.ariaBusy = 'true';
    try {
      const page = await getJson<MotePage | null>(this.source!.url, { query: JSON.stringify({ ...this.query, find }) });
      if (request !== this.requests) return;
      this.page = page ?? undefined;
      this.query = { ...this.query, page: page?.page };
      this.draw();
      if (find !== undefined && !this.markedRow) setText(this.status, 'No mote has that address');
    } catch (failure) {
      if (request === this.requests) setText(this.status, reasonOf(failure));
    } finally {
      if (request === this.requests) this.element.ariaBusy = 'false';
    }
  }

  private get markedRow(): readonly Cell[] | undefined {
    return this.page?.rows.find(([address]) => address === this.marked);
  }

  private draw(): void {
    const { heads = [], unused = [], rows = [], page = 0, motes = 0 } = this.page ?? {};
    const used = [...new Set([...Object.keys(MAIN_COLUMNS), ...heads])].filter(
      (head) => heads.includes(head) && !unused.includes(head),
    );
    const ofScripts = used.filter(isScriptMetric).slice(0, MAX_SHOWN_OF_SCRIPTS);
    const shown = used.filter((head) => this.showsAll || head in MAIN_COLUMNS || ofScripts.includes(head));
    const first = page * MOTES_PER_PAGE;
    const range = `${countText(first + 1)}–${countText(first + rows.length)} of ${countText(motes)}`;
    setText(this.status, motes > 0 ? range : '');
    this.back.disabled = page === 0;
    this.next.disabled = first + rows.length >= motes;
    render(this.head, shown, () => shown.map((head) => this.headOf(head)));
    for (const [index, head] of shown.entries()) {
      const direction = this.query.descending ? 'descending' : 'ascending';
      this.head.children[index]!.ariaSort = head === this.query.sort ? direction : null;
    }
    // The rows stay while their motes do, so that a run that goes on takes neither a click nor the focus away.
    render(this.body, [shown, rows.map(([address]) => address)], () =>
      rows.map(([address]) => this.rowOf(Number(address), shown)),
    );
    const textIn = (row: readonly Cell[], head: string): string => cellText(head, row[heads.indexOf(head)] ?? null);
    for (const [index, row] of rows.entries()) {
      const line = this.body.rows[index]!;
      line.classList.toggle('wsn-marked', row[0] === this.marked);
      line.title = this.source?.showOnMap ? 'Show this mote on the map' : 'Show all figures of this mote';
      for (const [column, head] of shown.entries()) if (column > 0) setText(line.cells[column]!, textIn(row, head));
    }
    const { markedRow } = this;
    const facts = markedRow ? used.map((head) => [titleOf(head), textIn(markedRow, head)]) : [];
    render(this.detail, facts, () => (markedRow ? [table('wsn-facts', [], facts)] : []));
  }

  private headOf(head: string): HTMLElement {
    const sort = button(titleOf(head), () => this.sortBy(head));
    sort.append(icon('caret-up'));
    return Object.assign(h('th', TEXT_COLUMNS.has(head) ? 'wsn-text' : '', sort), { scope: 'col' });
  }

  private rowOf(address: number, [, ...heads]: readonly string[]): HTMLElement {
    const link = Object.assign(h('button', 'wsn-link', String(address)), {
      type: 'button',
      ariaLabel: `Mote ${address}`,
    });
    const row = h(
      'tr',
      '',
      h('th', '', link),
      ...heads.map((head) => h('td', TEXT_COLUMNS.has(head) ? 'wsn-text' : '')),
    );
    row.addEventListener('click', () => {
      this.marked = address;
      this.draw();
      if (this.source?.showOnMap) this.source.showOnMap(address);
      else this.detail.scrollIntoView({ block: 'nearest' });
    });
    return row;
  }
}
