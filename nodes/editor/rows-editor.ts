import type { RawValues, RowsParam } from '../../lib/scenario/params';
import { isRecord } from '../../lib/scenario/read-params';
import { placeholderOf } from '../palette/fields';

/** A flow may hold the list as JSON text. */
function savedRows(saved: unknown): RawValues[] {
  try {
    const rows: unknown = typeof saved === 'string' ? JSON.parse(saved) : saved;
    return Array.isArray(rows) ? rows.filter(isRecord) : [];
  } catch {
    return [];
  }
}

/** A list parameter as an editable table. */
export class RowsEditor {
  constructor(
    private readonly list: JQuery,
    { columns }: RowsParam,
    saved: unknown,
    onChange: () => void,
  ) {
    const cells = (cell: (name: string) => JQuery): JQuery =>
      $('<div class="wsn-cells">').append(Object.keys(columns).map(cell));
    list.editableList({
      header: cells((name) => $('<span>').text(columns[name]!.label).attr('title', columns[name]!.help)).addClass(
        'wsn-headings',
      ),
      sortable: true,
      removable: true,
      removeItem: onChange,
      addItem(item: JQuery, _index: number, row: unknown): void {
        const input = (name: string): JQuery => {
          const value = isRecord(row) ? row[name] : undefined;
          return $('<input type="text" spellcheck="false">')
            .attr({
              'data-column': name,
              'aria-label': columns[name]!.label,
              placeholder: placeholderOf(columns[name]!),
            })
            .val(typeof value === 'string' || typeof value === 'number' ? value : '');
        };
        item.append(cells(input));
      },
    });
    for (const row of savedRows(saved)) list.editableList('addItem', row);
  }

  get rows(): RawValues[] {
    return [...this.list.find('.wsn-cells')].map((row) =>
      Object.fromEntries([...row.querySelectorAll('input')].map((input) => [input.dataset['column']!, input.value])),
    );
  }
}
