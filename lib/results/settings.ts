import { createHash } from 'node:crypto';
import { clipped } from '../observe/clipped';
import { withSettings } from '../scenario/adjust';
import { CanvasWords } from '../scenario/canvas-words';
import type { Catalogue, ElementType } from '../scenario/element';
import { keyByKey } from '../scenario/json-keys';
import { isBlank, readParams, readValues, type ParamReading } from '../scenario/read-params';
import type { ElementSpec, Scenario } from '../scenario/scenario';
import { HOSTING_SETTINGS, simElement } from '../scenario/settings';
import { parseQuantity } from '../scenario/units';
import { valueText } from '../scenario/value-text';
import type { NodeRecord, Setting } from './record';

const MAX_CHARACTERS = 160;
/** These have no bearing on the results. */
const UNLISTED_TYPES = new Set(['wsn-sweep', 'wsn-control']);
const UNLISTED_OF_SIM = new Set(HOSTING_SETTINGS);

function keyOf(value: unknown): string {
  const text = JSON.stringify(value ?? null);
  return text.length > MAX_CHARACTERS ? createHash('sha256').update(text).digest('base64') : text;
}

const typeIn = ({ elements }: Catalogue, spec: ElementSpec): ElementType | undefined =>
  elements.find(({ type }) => type === spec.type);

function textOf(reading: ParamReading, raw: unknown, labelOf: (id: string) => string): string {
  if (reading.param.kind !== 'config') return valueText(reading, raw);
  return reading.value === '' ? 'the defaults' : labelOf(String(reading.value));
}

function hasDefault({ param, value }: ParamReading, raw: unknown): boolean {
  if (param.kind === 'number')
    return raw === param.default || isBlank(raw) || value === parseQuantity(param.quantity, param.default);
  return 'default' in param ? value === param.default : isBlank(raw) || (Array.isArray(value) && value.length === 0);
}

function settingsOf(spec: ElementSpec, type: ElementType, labelOf: (id: string) => string): Setting[] {
  const isListed = ({ name, inUse }: ParamReading): boolean =>
    inUse && name !== 'sim' && !(spec.type === 'wsn-sim' && UNLISTED_OF_SIM.has(name));
  return keyByKey(readParams(type, spec.params))
    .filter(isListed)
    .map((reading) => {
      const { name, param, value, problem } = reading;
      const text = problem === undefined ? textOf(reading, spec.params[name], labelOf) : keyOf(spec.params[name]);
      // A copy of a tab has other ids, so a configuration node is known by its name.
      const key = keyOf(param.kind === 'config' || problem !== undefined ? text : value);
      // The key of a setting has no default.
      const isDefault = problem === undefined && !name.includes('.') && hasDefault(reading, spec.params[name]);
      return {
        name,
        label: param.label,
        text: clipped(text, MAX_CHARACTERS),
        key,
        isDefault,
        isAdvanced: param.advanced === true,
      };
    });
}

/** A reset may have given the run another seed than the flow has, and a recording another duration. */
export function asItRan(scenario: Scenario, seed: number, duration: number | null): Scenario {
  const given = readValues(simElement, scenario.settings.params).duration ?? null;
  return withSettings(scenario, { seed, duration: duration === given ? undefined : duration });
}

/** The nodes that decide the results, each with its settings in effect and its wires. Each is read when asked for. */
export function* nodesOf(scenario: Scenario, catalogue: Catalogue): Generator<NodeRecord> {
  const words = new CanvasWords(scenario, catalogue);
  const labels = new Map<string, string>();
  const labelOf = (id: string): string => labels.get(id) ?? labels.set(id, words.labelOf(id)).get(id)!;
  const specs = new Map(scenario.elements.map((spec) => [spec.id, spec]));
  for (const spec of [scenario.settings, ...scenario.elements]) {
    const type = typeIn(catalogue, spec);
    if (!type || UNLISTED_TYPES.has(spec.type)) continue;
    const targets = spec.outputs.map(({ elements }) => elements.flatMap((id) => specs.get(id) ?? []));
    const wires: Setting = {
      name: 'wires',
      label: 'Wired to',
      text:
        clipped(targets.flatMap((each) => each.map(({ id }) => labelOf(id))).join(', '), MAX_CHARACTERS) || 'nothing',
      // The label of a node changes with its settings, which is no change of the wires to it.
      key: keyOf(targets.flatMap((each, output) => each.map((to) => `${output} ${to.name || to.type}`).toSorted())),
      isDefault: true,
      isAdvanced: true,
    };
    const settings = [...settingsOf(spec, type, labelOf), ...(type.isConfig ? [] : [wires])];
    yield { id: spec.id, type: spec.type, label: labelOf(spec.id), name: spec.name, settings };
  }
}
