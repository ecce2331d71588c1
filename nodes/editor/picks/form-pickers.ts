import { hasPicks, pickedFields, type PickedField } from '../../../lib/picks';
import type { Placed } from '../../../lib/picks/saved-flow';
import type { ElementDeclaration } from '../../../lib/scenario/element';
import type { RawValues } from '../../../lib/scenario/params';
import { readParams } from '../../../lib/scenario/read-params';
import { fieldsOf } from '../../palette/fields';
import { SweepFormPanel } from '../sweeps/form-panel';
import { placeInEditor } from './editor-flow';
import { Picker } from './picker';
import { forgetScriptNames, SCRIPT_NAMES } from './script-names';

/** A configuration node may have been edited on top of a form, and the metrics of scripts come from the server. */
const REREAD_AFTER = ['editor:save', SCRIPT_NAMES];

/** The fields of an open form that are picked from lists. */
export class FormPickers {
  private readonly pickers = new Map<HTMLInputElement, Picker>();
  private readonly sweep: SweepFormPanel | undefined;
  private placed: { readonly key: string; readonly value: Placed | undefined } | undefined;

  private constructor(
    private readonly declaration: ElementDeclaration,
    private readonly root: HTMLElement,
    private readonly node: RawValues,
    private readonly values: () => RawValues,
  ) {
    if (declaration.type === 'wsn-sweep') this.sweep = new SweepFormPanel(root);
    forgetScriptNames();
    for (const event of REREAD_AFTER) RED.events.on(event, this.reread);
  }

  static of(
    declaration: ElementDeclaration,
    root: JQuery,
    node: RawValues,
    values: () => RawValues,
  ): FormPickers | undefined {
    return hasPicks(declaration) ? new FormPickers(declaration, root[0]!, node, values) : undefined;
  }

  update(): void {
    const values = this.values();
    const placed = this.placeWith(values);
    const faulty = readParams(this.declaration, values).filter(({ problem }) => problem !== undefined);
    const shown = new Set<Picker>();
    for (const field of placed ? pickedFields(placed, values) : []) {
      const picker = this.pickerOf(field);
      picker.show(field.offer, field.cell !== undefined || !faulty.some(({ name }) => name === field.name));
      shown.add(picker);
    }
    for (const [input, picker] of this.pickers) {
      if (!input.isConnected) this.pickers.delete(input);
      else if (!shown.has(picker)) picker.show(undefined, false);
    }
    this.sweep?.update(placed, values);
  }

  close(): void {
    for (const event of REREAD_AFTER) RED.events.off(event, this.reread);
  }

  private readonly reread = (): void => {
    this.placed = undefined;
    if (this.root.isConnected) this.update();
  };

  /** The whole flow is read again only for a value that may move the node or its motes. */
  private placeWith(values: RawValues): Placed | undefined {
    const plain = fieldsOf(this.declaration).filter(({ param }) => !param.pick && param.kind !== 'rows');
    const key = JSON.stringify(plain.map(({ name }) => values[name]));
    if (this.placed?.key !== key) this.placed = { key, value: placeInEditor(this.node, values) };
    return this.placed.value;
  }

  private pickerOf({ name, cell }: PickedField): Picker {
    const row = this.root.querySelector(`[data-field="${name}"]`)!;
    const input = cell
      ? row.querySelectorAll<HTMLInputElement>(`[data-column="${cell.column}"]`)[cell.row]!
      : row.querySelector<HTMLInputElement>('input[id]')!;
    const known = this.pickers.get(input);
    if (known) return known;
    const picker: Picker = new Picker(input, () => this.mendAfter(picker));
    if (cell) picker.element.closest('.wsn-cells')!.parentElement!.append(picker.remark);
    else row.append(picker.remark);
    this.pickers.set(input, picker);
    return picker;
  }

  /** A new node, command or parameter takes with it the later fields that it has made wrong. */
  private mendAfter(changed: Picker): void {
    const scope = changed.element.closest('.wsn-cells') ?? this.root;
    const later = [...this.pickers.values()].filter(
      ({ element, offer }) =>
        (element.closest('.wsn-cells') ?? this.root) === scope &&
        Boolean(changed.element.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING) &&
        offer?.problem === undefined,
    );
    for (const picker of later) {
      this.update();
      if (picker.offer?.problem !== undefined) picker.input.value = picker.offer.fallback ?? '';
    }
  }
}
