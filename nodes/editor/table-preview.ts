import type { RawValues } from '../../lib/scenario/params';
import { isRecord } from '../../lib/scenario/read-params';
import { tableFacts } from '../../lib/scenario/table-text';
import type { TablePreview, TableSummary } from '../../lib/scenario/tables';
import { postJson, reasonOf } from './http/api';
import { button, h } from './ui/dom';

/** How long typing must pause before the file is read again. */
const PAUSE_MS = 400;

/** The nodes that decide which motes there are, and which of them a node is wired to. */
function nodesForAddresses(): Record<string, unknown>[] {
  const flow = RED.nodes.createCompleteNodeSet().filter(isRecord);
  return flow.filter(({ type }) => /^(?:wsn-.*|junction|link in|link out|tab)$/.test(String(type)));
}

/** Shows, under a form's file field, how the server understands that table with the form's present values. */
export class TablePreviewPanel {
  private readonly panel = h('div', 'wsn-table');
  private asked = '';
  private requests = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    row: JQuery,
    private readonly node: Record<string, unknown>,
  ) {
    this.panel.hidden = true;
    this.panel.ariaLive = 'polite';
    row.append(this.panel);
  }

  /** `values` is undefined while no file is named. */
  update(values: RawValues | undefined): void {
    const key = JSON.stringify(values) ?? '';
    if (key === this.asked) return;
    this.asked = key;
    this.close();
    this.panel.hidden = !values;
    if (!values) return this.panel.replaceChildren();
    this.wait();
    this.timer = setTimeout(() => void this.ask(values), PAUSE_MS);
  }

  /** An answer that is still on its way is dropped. */
  close(): void {
    clearTimeout(this.timer);
    this.requests++;
  }

  private wait(): void {
    this.panel.ariaBusy = 'true';
    if (!this.panel.hasChildNodes()) this.panel.append(h('p', '', 'Reading the file…'));
  }

  private async ask(values: RawValues): Promise<void> {
    const request = ++this.requests;
    const { id, type, z } = this.node;
    const flow = nodesForAddresses();
    const own = { ...flow.find((each) => each['id'] === id), ...values, id, type };
    const others = flow.filter((each) => each['id'] !== id && each['id'] !== z);
    const content = await postJson<TablePreview>('wsn/table', { id, flow: [...others, own] }).then(
      describe,
      (failure: unknown) => [h('p', 'wsn-problem', reasonOf(failure))],
    );
    if (request !== this.requests) return;
    const again = (): void => {
      this.wait();
      void this.ask(values);
    };
    this.panel.ariaBusy = 'false';
    this.panel.replaceChildren(...content, button('Read again', again, 'red-ui-button red-ui-button-small'));
  }
}

function describe({ table, hasAddresses }: TablePreview): HTMLElement[] {
  const findings = table.notes
    .filter(({ code }) => code)
    .map(({ text }) => h('p', 'wsn-doubt', h('i', 'fa fa-warning'), ' ', text));
  const facts = tableFacts(table, hasAddresses).flatMap(([label, text]) => [h('dt', '', label), h('dd', '', text)]);
  return [...findings, h('dl', '', ...facts, h('dt', '', 'First rows'), h('dd', '', firstRows(table)))];
}

function firstRows({ firstRows: { headings, rows } }: TableSummary): HTMLElement {
  const row = (tag: 'th' | 'td', cells: readonly (string | number)[]): HTMLElement =>
    h('tr', '', ...cells.map((cell) => h(tag, '', String(cell))));
  return h('table', '', row('th', headings), ...rows.map((cells) => row('td', cells)));
}
