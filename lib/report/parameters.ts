import { createHash } from 'node:crypto';
import { groupBy } from '../kernel/group-by';
import type { Catalogue } from '../scenario/element';
import { keyByKey } from '../scenario/json-keys';
import { paletteLabel } from '../scenario/labels';
import { nodeTitles, titleText, type NodeTitle } from '../scenario/node-titles';
import type { Param } from '../scenario/params';
import { isRecord, readParams, type ParamReading } from '../scenario/read-params';
import { isGeneratedId, nodeNameIn, type Scenario } from '../scenario/scenario';
import { QUANTITIES } from '../scenario/units';
import { typeOf } from '../scenario/validate';
import { valueText } from '../scenario/value-text';
import { HOSTING_SETTINGS } from '../scenario/settings';

export interface Setting {
  readonly name: string;
  readonly label: string;
  /** What to call it away from its node, if that is not made from both: the key of a setting that only one node has. */
  readonly title?: string | undefined;
  /** The value as the form shows it. */
  readonly text: string;
  /** The value in `unit`, if it is a number. */
  readonly number: number | undefined;
  readonly unit: string;
}

export interface NodeSettings {
  /** As `--set` takes it, and as findings give it. */
  readonly name: string;
  readonly title: NodeTitle;
  /** The label of its type in the palette. */
  readonly kind: string;
  readonly values: readonly Setting[];
}

const MAX_CHARACTERS = 200;
/** These have no bearing on the results, and the seeds are listed apart. */
const UNLISTED_SETTINGS = new Set(['seed', ...HOSTING_SETTINGS]);

export const unitOf = ({ param }: ParamReading): string => ('quantity' in param ? QUANTITIES[param.quantity].unit : '');

/** The elements that decide the results, each with its parameters in effect. */
export function effectiveParameters(
  { settings, elements }: Scenario,
  catalogue: Catalogue,
): { spec: Scenario['settings']; readings: ParamReading[] }[] {
  return [settings, ...elements.filter(({ type }) => type !== 'wsn-sweep')].map((spec) => ({
    spec,
    readings: readParams(typeOf(catalogue, spec), spec.params).filter(
      ({ name, inUse }) => inUse && name !== 'sim' && !(spec === settings && UNLISTED_SETTINGS.has(name)),
    ),
  }));
}

function settingOf(reading: ParamReading, given: unknown): Setting {
  const { name, param, value } = reading;
  const whole = valueText(reading, given);
  // The digest tells apart long texts that begin alike.
  const text =
    whole.length > MAX_CHARACTERS
      ? `${whole.slice(0, MAX_CHARACTERS)}… (SHA-256 ${createHash('sha256').update(whole).digest('hex').slice(0, 8)}…)`
      : whole;
  return {
    name,
    label: param.label,
    text,
    number: typeof value === 'number' ? value : undefined,
    unit: unitOf(reading),
  };
}

/** A node without a name is picked by its id, which would tell the reader nothing. */
function withTitles(param: Param, value: unknown, titles: ReadonlyMap<string, NodeTitle>): unknown {
  if (param.kind === 'rows' && Array.isArray(value))
    return value
      .filter(isRecord)
      .map((row) =>
        Object.fromEntries(
          Object.entries(param.columns).map(([name, column]) => [name, withTitles(column, row[name], titles)]),
        ),
      );
  if (param.kind !== 'text' || !param.names || typeof value !== 'string') return value;
  return value.replace(/[^,\s]+/g, (id) => (isGeneratedId(id) && titles.has(id) ? titleText(titles.get(id)!) : id));
}

const isSet = ({ param, value }: ParamReading): boolean =>
  param.kind !== 'config' && value !== undefined && value !== '' && !(Array.isArray(value) && value.length === 0);

export function listParameters(scenario: Scenario, catalogue: Catalogue): NodeSettings[] {
  const titles = nodeTitles(
    [scenario.settings, ...scenario.elements],
    (spec) => typeOf(catalogue, spec),
    ({ overridden }, name) => overridden?.includes(name) === true,
  );
  const nodes = effectiveParameters(scenario, catalogue);
  const keys = groupBy(
    nodes.flatMap(({ readings }) => keyByKey(readings).filter((reading) => !readings.includes(reading))),
    ({ name }) => name,
  );
  return nodes.map(({ spec, readings }) => ({
    name: nodeNameIn(scenario, spec.id),
    title: titles.get(spec.id)!,
    kind: paletteLabel(typeOf(catalogue, spec)),
    values: keyByKey(readings.filter(isSet)).map((reading) => ({
      ...settingOf({ ...reading, value: withTitles(reading.param, reading.value, titles) }, spec.params[reading.name]),
      ...(keys.get(reading.name)?.length === 1 && { title: reading.param.label }),
    })),
  }));
}

/** Lists the parameters of many points. Those of a node that are the same at several are held once. */
export class ParameterLister {
  private readonly known = new Map<string, NodeSettings>();

  list(scenario: Scenario, catalogue: Catalogue): NodeSettings[] {
    return listParameters(scenario, catalogue).map((node) => {
      const key = JSON.stringify(node);
      if (!this.known.has(key)) this.known.set(key, node);
      return this.known.get(key)!;
    });
  }
}

const wordsOf = (text: string): string[] => text.toLowerCase().split(/\s+/);

/** A parameter of a node in words: `MAC protocol`, `Battery capacity`, `Number of sensors`. */
export function settingTitle(
  { title, kind }: Pick<NodeSettings, 'title' | 'kind'>,
  { name, label, title: ownTitle }: Pick<Setting, 'name' | 'label' | 'title'>,
): string {
  if (ownTitle !== undefined) return ownTitle;
  const node = title.name === 'sim' || title.name.toLowerCase() === kind.toLowerCase() ? kind : title.name;
  const [ofNode, ofLabel] = [wordsOf(node), wordsOf(label)];
  // An abbreviation, such as that of `PAN id`, keeps its capitals.
  const own = label.replace(/^[A-Z](?![A-Z\d-])/, (letter) => letter.toLowerCase());
  let words = `${node} ${own}`;
  if (name === 'count' && node.endsWith('s')) words = `Number of ${node}`;
  else if (ofNode.every((word) => ofLabel.includes(word))) words = label;
  else if (ofNode.at(-1) === ofLabel[0]) words = [node, ...own.split(' ').slice(1)].join(' ');
  const sentence = words.replace(/^[a-z](?=[a-z]+\b)/, (letter) => letter.toUpperCase());
  return title.detail === '' ? sentence : `${sentence}, ${title.detail}`;
}
