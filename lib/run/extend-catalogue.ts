import { InputError } from '../kernel/errors';
import { catalogue, type BuiltInElement } from '../models/catalogue';
import type { Catalogue, ElementType, Variant } from '../scenario/element';
import { withVariants } from '../scenario/extend';
import type { VariantOf, WithVariants } from '../scenario/given-values';

const TYPES = { macs: 'wsn-mac', routings: 'wsn-routing', lossModels: 'wsn-channel' } as const;

/** A variant that makes what the built-in variants of a node type make. */
type VariantFor<Type> = Variant<
  VariantOf<Extract<BuiltInElement, { type: Type }>> extends { create(...args: never[]): infer Made } ? Made : never
>;

export type Extensions = { readonly [Kind in keyof typeof TYPES]?: readonly VariantFor<(typeof TYPES)[Kind]>[] };

type Added<Given extends Extensions, Type> = {
  [Kind in keyof typeof TYPES & keyof Given]: (typeof TYPES)[Kind] extends Type
    ? Given[Kind] extends readonly (infer Each)[]
      ? Each
      : never
    : never;
}[keyof typeof TYPES & keyof Given];

export type Extended<E extends ElementType, Given extends Extensions> = E extends unknown
  ? WithVariants<E, Added<Given, E['type']>>
  : never;

/** A copy of a catalogue, by default the built-in one, with further MACs, routing protocols and loss models. */
export function extendCatalogue<Given extends Extensions, E extends ElementType = BuiltInElement>(
  extensions: Given,
  base?: Catalogue<E>,
): Catalogue<Extended<E, Given>>;
export function extendCatalogue(extensions: Extensions, base: Catalogue = catalogue): Catalogue {
  const types = new Map(Object.entries(TYPES));
  return Object.entries(extensions).reduce((extended, [kind, variants]) => {
    const type = types.get(kind);
    if (!type) throw new InputError(`extendCatalogue: it takes ${[...types.keys()].join(', ')}, and no ${kind}`);
    if (variants === undefined) return extended;
    if (!Array.isArray(variants)) throw new InputError(`extendCatalogue: ${kind} must be an array`);
    return withVariants(extended, type, variants);
  }, base);
}
