import { placeOfEdited, placesIn, type Placed } from '../../../lib/picks/saved-flow';
import type { Declarations } from '../../../lib/picks/surroundings';
import type { ElementDeclaration, MetricFacts } from '../../../lib/scenario/element';
import type { RawValues } from '../../../lib/scenario/params';
import { savedFlow } from '../flow/editor-nodes';
import { scriptNames } from './script-names';

/** The build fills it in. */
declare const METRICS: readonly MetricFacts[];

const elements: ElementDeclaration[] = [];
const declarations: Declarations = { elements, metrics: METRICS, scriptNames };

export function declareForPicks(declaration: ElementDeclaration): void {
  elements.push(declaration);
}

export const declarationOf = (node: RawValues): ElementDeclaration | undefined =>
  elements.find(({ type }) => type === node['type']);

/** The simulation of each node, as a deploy would make it now. */
export const placesInEditor = (): Map<string, Placed> => placesIn(savedFlow(), declarations);

/** The same for one node, with the values of its open form. */
export const placeInEditor = ({ id, type, z }: RawValues, values: RawValues): Placed | undefined =>
  placeOfEdited(savedFlow(), { ...values, id, type, z }, declarations);
