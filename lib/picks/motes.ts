import { messageOf } from '../kernel/errors';
import { addressRanges, noMoteAt, selectMotes } from '../models/core/addressing';
import { metricLabel } from '../models/core/metric-labels';
import { parseQuantity } from '../scenario/units';
import { blankOption, control, typed, type Field, type Option, type Picker } from './offer';
import type { PlannedMote } from './surroundings';

/** In a longer list a mote is harder to find than to type. */
const MAX_LISTED = 300;

const WORDS: Readonly<Record<string, string>> = {
  sink: 'The nearest sink',
  head: 'The nearest cluster head',
  broadcast: 'All neighbours (broadcast)',
};

function moteOptions({ flow }: Field, motes: readonly PlannedMote[] | undefined): Option[] {
  if (!motes || motes.length > MAX_LISTED) return [];
  return motes.map(({ address, node }) => ({
    value: String(address),
    label: `Mote ${address}`,
    group: flow.titleOf(node),
  }));
}

/** Text that is no number at all is the concern of the parameter's own check. */
function whyMissing({ flow: { motes }, text }: Field): string | undefined {
  const address = parseQuantity('count', text);
  if (!motes || Number.isNaN(address) || motes.some((each) => each.address === address)) return undefined;
  return noMoteAt(address, motes);
}

/** One mote of the simulation. */
export const mote: Picker = (field) => {
  const { flow, param, text, beside } = field;
  const metric = flow.declarations.metrics.find(({ name }) => name === beside.metric);
  if (metric && !metric.perMote) {
    const reason = `${metricLabel(metric.name)} is only measured for the whole network`;
    const controls = [control('list', param.label, text, blankOption(param))];
    return text === '' ? { controls, note: reason } : { controls, problem: reason };
  }
  const options = moteOptions(field, flow.motes);
  const problem = whyMissing(field);
  if (options.length > 0)
    return { controls: [control('list', param.label, text, [...blankOption(param), ...options])], problem };
  const note = flow.motes?.length ? `the addresses are ${addressRanges(flow.motes)}` : undefined;
  return { controls: [typed(field)], problem, note };
};

/** Those of a `wsn-node` itself, or of the ones that a part is wired to. */
function motesOf({ flow, subject }: Field): PlannedMote[] | undefined {
  if (!subject) return undefined;
  const isPart = subject.type !== 'wsn-node';
  if (isPart && !flow.hasAllWires) return undefined;
  const nodes = isPart ? flow.wiredFrom(subject, 0) : [subject];
  if (nodes.length === 0 || nodes.some(({ type }) => type !== 'wsn-node')) return undefined;
  return flow.motes?.filter(({ node }) => nodes.includes(node));
}

/** A list such as `1-5,9`. */
export const ownMotes: Picker = (field) => {
  const { text, param } = field;
  const motes = motesOf(field);
  const options = moteOptions(field, motes);
  const controls = [typed(field, options.length > 0 ? [...blankOption(param), ...options] : [])];
  try {
    if (motes && /^[\d\s,-]+$/.test(text)) selectMotes(motes, text);
    return { controls };
  } catch (error) {
    return { controls, problem: messageOf(error) };
  }
};

export const destination: Picker = (field) => {
  const { param, flow } = field;
  const words = (param.kind === 'text' && param.suggestions) || [];
  const options = [
    ...words.map((value) => ({ value, label: WORDS[value] ?? value })),
    ...moteOptions(field, flow.motes),
  ];
  return { controls: [typed(field, options)], problem: whyMissing(field) };
};
