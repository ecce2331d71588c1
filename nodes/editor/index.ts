import { portsOf, type ElementDeclaration } from '../../lib/scenario/element';
import { canvasLabel, paletteLabel } from '../../lib/scenario/labels';
import type { RawValues } from '../../lib/scenario/params';
import { readParams } from '../../lib/scenario/read-params';
import { atVersion, NODE_VERSION } from '../../lib/scenario/versions';
import type { Appearance } from '../palette/appearance';
import { fieldsOf, type Field } from '../palette/fields';
import { separatePastedNodes } from './flow/pasted-nodes';
import { wrapStatuses } from './flow/wrap-statuses';
import { SimulationRows } from './forms/simulation-rows';
import type { EditorNode } from './flow/editor-nodes';
import { sendCommand } from './http/api';
import { Form } from './forms/form';
import { installImport } from './import/dialog';
import { pagesOf } from './pages';
import { declareForPicks } from './picks/editor-flow';
import { keepReferences } from './picks/keep-references';
import { offerSweepsPage } from './sweeps/offer-page';
import { installLiveView } from './view';

/** By node id. A configuration node's dialog can be open on top of another node's. */
const openForms = new Map<string, Form>();

/** Of the control node whose form is open. */
let simulationRows: SimulationRows | undefined;

function closeForm(id: string): void {
  openForms.get(id)?.close();
  openForms.delete(id);
}

/** Of a node fresh from the palette. Blank stands for the default. */
function firstValue({ name, param, varies }: Field): unknown {
  // Node-RED draws as many ports as this property says.
  if (name === 'outputs' && param.kind === 'number') return Number(atVersion(param, NODE_VERSION).default);
  if (param.kind === 'rows') return [];
  return (param.kind === 'choice' || param.kind === 'flag') && !varies ? param.default : '';
}

function propertyOf(declaration: ElementDeclaration, field: Field): object {
  const { name, param } = field;
  if (param.kind === 'config') return { value: '', type: param.type, required: false };
  return {
    value: firstValue(field),
    // Node-RED takes a returned text as the reason only from a function of two parameters.
    validate(this: EditorNode, value: unknown, _options: unknown): true | string {
      const values: RawValues = openForms.get(this.id)?.values ?? { ...this, [name]: value };
      return readParams(declaration, values).some((reading) => reading.name === name && reading.problem !== undefined)
        ? `${param.label} is not valid`
        : true;
    },
  };
}

/** What `RED.nodes.registerType` needs, made from an element's declaration. */
export function nodeDefinition(declaration: ElementDeclaration, appearance: Appearance): object {
  const { type, isConfig, input, outputs } = declaration;
  const { button } = appearance;
  declareForPicks(declaration);
  const properties = fieldsOf(declaration).map((field) => [field.name, propertyOf(declaration, field)] as const);
  return {
    category: isConfig ? 'config' : appearance.category,
    color: appearance.colour,
    icon: `${type}.svg`,
    paletteLabel: paletteLabel(declaration),
    // Node-RED gives these values only to new nodes, so one that is loaded or imported keeps its version or lacks one.
    defaults: { name: { value: '' }, ...Object.fromEntries(properties), version: { value: NODE_VERSION } },
    inputs: input ? 1 : 0,
    outputs: outputs.length,
    inputLabels(this: EditorNode): string | undefined {
      return portsOf(declaration, this).input?.label;
    },
    outputLabels(this: EditorNode, index: number): string | undefined {
      return portsOf(declaration, this).outputs[index]?.label;
    },
    label(this: EditorNode): string {
      return canvasLabel(declaration, this);
    },
    labelStyle(this: EditorNode): string {
      return this['name'] ? 'node_label_italic' : '';
    },
    button: button && {
      onclick(this: EditorNode): void {
        void sendCommand(this.id, { command: button });
        if (type === 'wsn-sweep') offerSweepsPage();
      },
    },
    oneditprepare(this: EditorNode): void {
      openForms.set(this.id, new Form(declaration, this));
      if (type === 'wsn-control') simulationRows = new SimulationRows(this);
    },
    oneditsave(this: EditorNode): void {
      const form = openForms.get(this.id);
      openForms.delete(this.id);
      if (type === 'wsn-control') simulationRows?.save();
      form?.save();
      form?.close();
    },
    oneditresize(this: EditorNode): void {
      openForms.get(this.id)?.resize();
    },
    oneditcancel(this: EditorNode): void {
      closeForm(this.id);
    },
    oneditdelete(this: EditorNode): void {
      closeForm(this.id);
    },
  };
}

/** Adds all to the editor that is no node. */
export function install(): void {
  installLiveView(pagesOf);
  installImport();
  separatePastedNodes();
  keepReferences();
  wrapStatuses();
}
