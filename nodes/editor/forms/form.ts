import type { ElementDeclaration } from '../../../lib/scenario/element';
import type { RawValues } from '../../../lib/scenario/params';
import { isBlank, isRecord, isVariable, readParams, type ParamReading } from '../../../lib/scenario/read-params';
import { fieldsOf, inputId, placeholderOf, type Field } from '../../palette/fields';
import { CodeEditor } from './code-editor';
import { FormPickers } from '../picks/form-pickers';
import { button, h } from '../ui/dom';
import { Folds } from './folds';
import { addHintButtons, showHint } from './hints';
import { showUnit } from './unit-suffix';
import { RowsEditor } from './rows-editor';
import { DerivedPanel } from './derived-panel';
import { FileField } from './file-field';
import { JsonField } from './json-field';

/** The open edit dialog of one node. It shows only the settings in use, each with its unit and its fault. */
export class Form {
  private readonly fields: readonly Field[];
  private readonly root: JQuery;
  private readonly lists = new Map<string, RowsEditor>();
  private readonly editors = new Map<string, CodeEditor>();
  /** Boxes that were never set, and so show the default of the chosen variant and the node's version. */
  private readonly unsetFlags = new Set<string>();
  private readonly pickers: FormPickers | undefined;
  private readonly opened: RawValues;
  private readonly files = new Map<string, FileField>();
  private readonly jsonFields = new Map<string, JsonField>();
  private readonly folds: Folds;
  private readonly derived: DerivedPanel | undefined;
  private isRefreshDue = false;

  constructor(
    private readonly declaration: ElementDeclaration,
    readonly node: Record<string, unknown>,
  ) {
    this.fields = fieldsOf(declaration);
    this.root = this.input('name').closest('.wsn-form');
    for (const field of this.fields) this.fill(field);
    this.opened = this.values;
    this.pickers = FormPickers.of(declaration, this.root, node, () => this.values);
    this.folds = new Folds(this.root, declaration);
    this.derived = DerivedPanel.of(this.root, node);
    addHintButtons(this.root);
    this.root.on('input change', () => this.refreshSoon());
    this.refresh();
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
    for (const file of this.files.values()) file.close();
    this.derived?.close();
  }

  private input(name: string): JQuery {
    return $(`#${inputId(this.declaration, name)}`);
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
      this.showFailure(this.editors.get(name)!);
    }
    if (param.kind === 'text' && param.json)
      this.jsonFields.set(
        name,
        new JsonField(this.root.find<HTMLTextAreaElement>(`[data-field="${name}"] textarea`)[0]!),
      );
    if (param.kind === 'text' && (param.reads || param.writes))
      this.files.set(name, new FileField(this.input(name), param, this.node));
    if (param.kind === 'rows')
      this.lists.set(name, new RowsEditor(this.input(`${name}-rows`), param, saved, () => this.refresh()));
  }

  /** The error that the node shows on the canvas. One in the form's own code leads to its line. */
  private showFailure(editor: CodeEditor): void {
    const { status } = this.node;
    const text = isRecord(status) && status['fill'] === 'red' ? String(status['text']) : '';
    if (!/^(?:[^:]*, |Package: [^:]*, )?line \d+: /.test(text)) return;
    const line = Number(/^line (\d+)/.exec(text)?.[1]);
    function go(): void {
      editor.selectLine(line);
      editor.focus();
    }
    const buttons = line > 0 ? [button(`Go to line ${line}`, go, 'red-ui-button red-ui-button-small')] : [];
    const notice = h('div', 'wsn-failed', `The run stopped at ${text.replace(/^Package: /, '')}`, ...buttons);
    if (line > 0) this.root.find('.wsn-code').before(notice);
    else this.root.find(`[data-field="${isBlank(this.node['package']) ? 'file' : 'package'}"]`).append(notice);
    if (line > 0) editor.selectLineOnceShown(line);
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
    const { values } = this;
    const known = Object.entries(values).filter(([, raw]) => !isVariable(raw));
    const readings = readParams(this.declaration, Object.fromEntries(known));
    for (const { name } of this.fields.filter((field) => field.name !== 'sim' && field.name !== 'version')) {
      const reading = readings.find((each) => each.name === name);
      const row = this.root.find(`[data-field="${name}"]`).toggle(reading?.inUse ?? false);
      if (reading) this.describe(row, reading);
    }
    this.pickers?.update();
    this.folds.arrange(readings, values);
    for (const [name, file] of this.files)
      file.update(
        readings.find((each) => each.name === name),
        readings,
        values,
      );
    this.derived?.update(readings, values);
  }

  private describe(row: JQuery, reading: ParamReading): void {
    const { name, param, value, problem } = reading;
    const { variants } = this.declaration;
    const variant = name === variants?.selector ? variants.list.find((each) => each.name === value) : undefined;
    this.input(name).toggleClass('input-error', problem !== undefined);
    if (this.unsetFlags.has(name)) this.input(name).prop('checked', value === true);
    this.jsonFields.get(name)?.update(problem !== undefined);
    row.children('label').text(param.label);
    showHint(row, this.input(name), reading, variant?.help);
    if (param.kind === 'choice') row.find('option[value=""]').text(`Default: ${param.choices[param.default]}`);
    // With none chosen, Node-RED shows "Add new…" or "none", as if the node could not run without one.
    else if (param.kind === 'config') row.find('option[value="_ADD_"]').text('Default; press + for your own');
    else this.input(name).attr('placeholder', placeholderOf(param));
    if ('quantity' in param) showUnit(this.input(name), reading);
  }
}
