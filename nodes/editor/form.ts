import type { ElementDeclaration } from '../../lib/scenario/element';
import type { RawValues } from '../../lib/scenario/params';
import { isBlank, readParams, type ParamReading } from '../../lib/scenario/read-params';
import { tableFileParam } from '../../lib/scenario/table-params';
import { fieldsOf, inputId, placeholderOf, type Field } from '../palette/fields';
import { CodeEditor } from './code-editor';
import { arrangeRows } from './row-order';
import { FormPickers } from './picks/form-pickers';
import { RowsEditor } from './rows-editor';
import { TablePreviewPanel } from './table-preview';

/** Node-RED puts the variable's value in its place at deploy, so only the runtime can judge it. */
const isVariable = (raw: unknown): boolean => typeof raw === 'string' && /^\$\{[^}]+\}$/.test(raw);

/** The open edit dialog of one node. It shows only the settings in use, each with its hint or its fault. */
export class Form {
  private readonly fields: readonly Field[];
  private readonly root: JQuery;
  private readonly lists = new Map<string, RowsEditor>();
  private readonly editors = new Map<string, CodeEditor>();
  /** Boxes that were never set, and so show the default of the chosen variant and the node's version. */
  private readonly unsetFlags = new Set<string>();
  private readonly pickers: FormPickers | undefined;
  private readonly opened: RawValues;
  private readonly tableFile: string | undefined;
  private readonly preview: TablePreviewPanel | undefined;
  private isRefreshDue = false;

  constructor(
    private readonly declaration: ElementDeclaration,
    readonly node: Record<string, unknown>,
  ) {
    this.fields = fieldsOf(declaration);
    this.root = this.input('name').closest('.wsn-form');
    for (const field of this.fields) this.fill(field);
    this.opened = this.values;
    this.tableFile = tableFileParam(declaration.params);
    if (this.tableFile) this.preview = new TablePreviewPanel(this.root.find(`[data-field="${this.tableFile}"]`), node);
    this.pickers = FormPickers.of(declaration, this.root, node, () => this.values);
    this.root.on('input change', () => this.refreshSoon());
    this.refresh();
    this.root.find('details').prop('open', this.hasRareSetting());
  }

  get values(): RawValues {
    const valueOf = ({ name, param }: Field): unknown =>
      this.lists.get(name)?.rows ??
      this.editors.get(name)?.code ??
      (this.unsetFlags.has(name) ? '' : undefined) ??
      (param.kind === 'flag' ? this.input(name).is(':checked') : this.input(name).val());
    return Object.fromEntries(this.fields.map((field) => [field.name, valueOf(field)]));
  }

  /**
   * Node-RED saves the plain fields itself, finding them by id. Untouched ones lose their id first: a default that
   * was only shown, or a number turned to text, would otherwise mark the node as changed.
   */
  save(): void {
    const { values } = this;
    const faulty = readParams(this.declaration, this.node).filter(({ problem }) => problem !== undefined);
    for (const { name, param } of this.fields) {
      const isUntouched = JSON.stringify(values[name]) === JSON.stringify(this.opened[name]);
      const needsRepair = faulty.some((reading) => reading.name === name) && !isVariable(this.node[name]);
      if (isUntouched && !needsRepair) this.input(name).removeAttr('id');
      else if (this.lists.has(name) || this.editors.has(name) || param.kind === 'flag') this.node[name] = values[name];
    }
    if (JSON.stringify(values) !== JSON.stringify(this.opened)) this.blankHiddenFields(values);
  }

  /** Hidden fields keep their values. By the blanks beside them, the run knows that those are no mistake. */
  private blankHiddenFields(values: RawValues): void {
    const shown = readParams(this.declaration, values).flatMap(({ name, inUse }) => (inUse ? [name] : []));
    for (const { name, param } of this.fields) if ('quantity' in param && !shown.includes(name)) this.node[name] ??= '';
  }

  resize(): void {
    for (const editor of this.editors.values()) editor.resize();
  }

  close(): void {
    this.pickers?.close();
    for (const editor of this.editors.values()) editor.close();
    this.preview?.close();
  }

  private input(name: string): JQuery {
    return $(`#${inputId(this.declaration, name)}`);
  }

  private hasRareSetting(): boolean {
    const folded = readParams(this.declaration, this.node).filter(({ param, inUse }) => param.advanced && inUse);
    // Most nodes name a simulation, which is no reason to unfold their other rare settings.
    if (folded.length === 0) return !isBlank(this.node['sim']);
    return folded.some(
      ({ name, param }) => !isBlank(this.node[name]) && this.node[name] !== ('default' in param ? param.default : ''),
    );
  }

  /** A node saved before a parameter existed shows that parameter's default. */
  private fill({ name, param, varies }: Field): void {
    const saved = this.node[name];
    if (param.kind === 'flag')
      this.input(name).prop(
        'checked',
        readParams({ params: { flag: { ...param, when: {} } } }, { flag: saved })[0]!.value === true,
      );
    if (param.kind === 'flag' && varies && isBlank(saved)) {
      this.unsetFlags.add(name);
      this.input(name).on('click', () => void this.unsetFlags.delete(name));
    }
    if (param.kind === 'choice' && isBlank(saved)) this.input(name).val(varies ? '' : param.default);
    // A value that the list lacks stays visible, with its fault, until another is picked.
    if (param.kind === 'choice' && typeof saved === 'string' && this.input(name).val() === null)
      this.input(name).append(new Option(saved, saved)).val(saved);
    if (param.kind === 'text' && param.code) {
      const { selector, templates } = param.code;
      this.editors.set(name, new CodeEditor(this.input(`${name}-editor`), this.input(selector), templates, saved));
    }
    if (param.kind === 'rows')
      this.lists.set(name, new RowsEditor(this.input(`${name}-rows`), param, saved, () => this.refresh()));
  }

  /** Node-RED reports a change of every field as it opens the dialog, and one refresh serves them all. */
  private refreshSoon(): void {
    if (this.isRefreshDue) return;
    this.isRefreshDue = true;
    queueMicrotask(() => {
      this.isRefreshDue = false;
      this.refresh();
    });
  }

  private refresh(): void {
    const known = Object.entries(this.values).filter(([, raw]) => !isVariable(raw));
    const readings = readParams(this.declaration, Object.fromEntries(known));
    for (const { name } of this.fields.filter((field) => field.name !== 'sim' && field.name !== 'version')) {
      const reading = readings.find((each) => each.name === name);
      const row = this.root.find(`[data-field="${name}"]`).toggle(reading?.inUse ?? false);
      if (reading) this.describe(row, reading);
    }
    this.pickers?.update();
    arrangeRows(this.root, readings);
    this.refreshPreview(readings);
  }

  /** A value that is at fault, or that is a variable, is read as its default, so that it does not hide the table. */
  private refreshPreview(readings: readonly ParamReading[]): void {
    const file = readings.find(({ name }) => name === this.tableFile);
    if (!file?.inUse || file.value === '') return this.preview?.update(undefined);
    const faulty = new Set(readings.filter(({ problem }) => problem !== undefined).map(({ name }) => name));
    const usable = Object.entries(this.values).map(([name, raw]) => [
      name,
      faulty.has(name) || isVariable(raw) ? '' : raw,
    ]);
    this.preview?.update(Object.fromEntries(usable));
  }

  private describe(row: JQuery, { name, param, value, problem, doubt }: ParamReading): void {
    const { variants } = this.declaration;
    const variant = name === variants?.selector ? variants.list.find((each) => each.name === value) : undefined;
    this.input(name).toggleClass('input-error', problem !== undefined);
    if (this.unsetFlags.has(name)) this.input(name).prop('checked', value === true);
    row.children('label').text(param.label);
    row
      .children('.wsn-hint')
      .text(problem ?? doubt ?? variant?.help ?? param.help)
      .toggleClass('wsn-problem', (problem ?? doubt) !== undefined);
    if (param.kind === 'choice') row.find('option[value=""]').text(`Default: ${param.choices[param.default]}`);
    else if (param.kind !== 'config') this.input(name).attr('placeholder', placeholderOf(param));
  }
}
