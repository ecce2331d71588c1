import type { Field, Option, Picker } from './offer';
import { parameter, splitParameter, values } from './variations';

/** The field as seen from the simulation that has best use for this parameter: the sweep's own, or one that it includes. */
function whereVaried(field: Field, text: string): Field {
  const { compared = [] } = field;
  if (compared.length === 0) return field;
  const having = [field, ...compared.map(({ flow }) => ({ ...field, flow }))].filter(({ flow }) =>
    flow.find(splitParameter(text)[0]),
  );
  const offers = having.map((each) => parameter({ ...each, text }));
  const sound = offers.findIndex(({ problem, doubt }) => problem === undefined && doubt === undefined);
  return having[sound] ?? having[offers.findIndex(({ problem }) => problem === undefined)] ?? having[0] ?? field;
}

/** As `parameter`, with the nodes that only the other simulations have under the titles of those. */
export const comparedParameter: Picker = (field) => {
  const { compared = [], text } = field;
  const offer = parameter(whereVaried(field, text));
  if (compared.length === 0) return offer;
  const [nodes, ...rest] = offer.controls;
  const options = new Map<string, Option>();
  for (const { flow, title } of [{ flow: field.flow, title: undefined }, ...compared])
    for (const option of parameter({ ...field, flow, text: flow.find(nodes!.value) ? text : '' }).controls[0]!.options)
      if (option.value !== '' && !options.has(option.value)) options.set(option.value, { ...option, group: title });
  const unlisted = nodes!.options.filter(({ value }) => !options.has(value));
  return { ...offer, controls: [{ ...nodes!, options: [...unlisted, ...options.values()] }, ...rest] };
};

export const comparedValues: Picker = (field) => values(whereVaried(field, field.beside.parameter ?? ''));
