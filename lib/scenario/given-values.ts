// The values that code may give to an element, as types derived from the element's declaration.
import type { ElementType } from './element';
import type {
  ChoiceParam,
  ConfigParam,
  FlagParam,
  Params,
  RawValues,
  RowsParam,
  VariantDeclaration,
  Variants,
} from './params';

/** A configuration node, as the value of a parameter. */
export interface NodeReference {
  readonly id: string;
  readonly type: string;
}

/** A number is in its quantity's own unit; a text may name another, as `20 ms` does. */
type GivenValue<P> =
  P extends ChoiceParam<infer Name>
    ? Name
    : P extends FlagParam
      ? boolean
      : P extends ConfigParam
        ? NodeReference
        : P extends RowsParam<infer Columns>
          ? readonly GivenParams<Columns>[]
          : number | string;

export type GivenParams<P extends Params> = string extends keyof P
  ? RawValues
  : { readonly [Name in keyof P]?: GivenValue<P[Name]> };

export type VariantOf<E extends ElementType> = NonNullable<E['variants']>['list'][number];
type SelectorOf<E extends ElementType> = NonNullable<E['variants']>['selector'];

/** The parameters of a variant may be given only together with its name. */
type GivenVariant<Selector extends string, V> = V extends VariantDeclaration
  ? { readonly [Name in Selector]: V['name'] } & GivenParams<V['params']>
  : never;

export type GivenValues<E extends ElementType> =
  string extends SelectorOf<E>
    ? GivenParams<E['params']>
    : Omit<GivenParams<E['params']>, SelectorOf<E>> &
        (GivenVariant<SelectorOf<E>, VariantOf<E>> | { readonly [Name in SelectorOf<E>]?: undefined });

export type WithVariants<E extends ElementType, Added> = [Added] extends [never]
  ? E
  : ElementType<
      E['params'],
      E['commands'],
      E['type'],
      Variants<SelectorOf<E>, VariantOf<E> | Extract<Added, VariantDeclaration>>
    >;
