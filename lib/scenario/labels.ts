import type { ElementDeclaration } from './element';
import type { RawValues } from './params';
import { readParams } from './read-params';

export const paletteLabel = ({ type, label }: ElementDeclaration): string => label ?? type.replace(/^wsn-/, '');

/** What is written on a node, such as `sensors ×36`. `node` has its name and its parameters. */
export function canvasLabel(declaration: ElementDeclaration, node: RawValues): string {
  const readings = readParams(declaration, node).filter(({ inUse }) => inUse);
  const { param, value } = readings.find(({ name }) => name === declaration.labelledBy) ?? {};
  const count = readings.find(({ name }) => name === 'count')?.value;
  const labels = declaration.valueLabels ?? (param?.kind === 'choice' ? param.choices : {});
  const kind =
    typeof value !== 'string' ? paletteLabel(declaration) : Object.hasOwn(labels, value) ? labels[value]! : value;
  const name = typeof node['name'] === 'string' ? node['name'] : '';
  return `${name || kind}${typeof count === 'number' && count > 1 ? ` ×${count}` : ''}`;
}
