import { InputError, messageOf } from '../kernel/errors';
import type { Catalogue, ElementType, Variant } from './element';
import type { Params } from './params';
import { isRecord, quoted, readValues } from './read-params';
import { QUANTITIES } from './units';
import { typeOf } from './validate';

/** A saved node has these beside its parameters. */
const NODE_PROPERTIES = ['id', 'type', 'name', 'version', 'sim', 'wires', 'x', 'y', 'z', 'g', 'd', 'l', 'info'];

/** A fault in a declaration would otherwise show only in a run, as if the user's value were wrong. */
function checkParams(params: Params, element: ElementType): void {
  for (const [name, declared] of Object.entries(params)) {
    if (Object.hasOwn(element.params, name) || NODE_PROPERTIES.includes(name))
      throw new InputError(`the parameter name ${quoted(name)} is taken by the node`);
    if (!declared?.kind) throw new InputError(`${name}: declare it with param.number, param.choice or the like`);
    if ('quantity' in declared && !Object.hasOwn(QUANTITIES, declared.quantity))
      throw new InputError(`${name}: its quantity must be one of ${Object.keys(QUANTITIES).join(', ')}`);
  }
  readValues({ params }, {});
}

function withVariant(element: ElementType, variant: Variant<unknown>): ElementType {
  const { type, params, variants } = element;
  const choice = variants && params[variants.selector];
  if (!variants || choice?.kind !== 'choice') throw new InputError(`${type} has no variants to add to`);
  const { selector, list } = variants;
  if (!variant?.name || !isRecord(variant.params) || typeof variant.create !== 'function')
    throw new InputError(`${type}: a ${selector} needs a name, params and create, as defineVariant takes them`);
  const { name, label } = variant;
  const names = list.map((each) => each.name);
  if (names.includes(name))
    throw new InputError(`${type}: the ${selector} name ${quoted(name)} is taken; there are ${names.join(', ')}`);
  try {
    checkParams(variant.params, element);
  } catch (error) {
    throw new InputError(`${type}: ${selector} ${quoted(name)}: ${messageOf(error)}`);
  }
  return {
    ...element,
    params: { ...params, [selector]: { ...choice, choices: { ...choice.choices, [name]: label } } },
    variants: { selector, list: [...list, variant] },
  };
}

/** A copy of a catalogue in which one element type has further variants. */
export function withVariants(catalogue: Catalogue, type: string, added: readonly Variant<unknown>[]): Catalogue {
  const original = typeOf(catalogue, { type });
  const extended = added.reduce(withVariant, original);
  return { ...catalogue, elements: catalogue.elements.map((element) => (element === original ? extended : element)) };
}

/** A copy of a catalogue with the element types that only the other one has. */
export function withMissingTypes(catalogue: Catalogue, other: Catalogue): Catalogue {
  const missing = other.elements.filter(({ type }) => !catalogue.elements.some((element) => element.type === type));
  return { ...catalogue, elements: [...catalogue.elements, ...missing] };
}
