import { InputError } from '../kernel/errors';
import type { Axis, Coordinate } from '../report/experiment';
import { settingTitle, unitOf, type NodeSettings } from '../report/parameters';
import type { Loaded } from '../run/kinds/kind';
import { readingOfKey, targetOf } from '../scenario/overrides';
import { readParams } from '../scenario/read-params';
import { nodeNameIn } from '../scenario/scenario';
import { parseQuantity, unitIn } from '../scenario/units';
import { typeOf } from '../scenario/validate';
import { versionOf } from '../scenario/versions';
import { isArgument, overridesAt } from './execute';
import type { Point, SweepTarget } from './job';

const FLAG_LABELS = { true: 'Yes', false: 'No' };

/** Reads the varied values as their parameters do, and so learns each axis's title, unit and labels. */
export class AxisReader {
  /** The varied names that have an effect at some point. */
  readonly inUse = new Set<string>();

  private readonly axes = new Map<string, Axis>();

  axisOf(name: string): Axis {
    return this.axes.get(name) ?? { name, unit: '' };
  }

  coordinateOf(
    subject: SweepTarget,
    [name, value]: Point['values'][0],
    loaded: Loaded | undefined,
    parameters: readonly NodeSettings[] = [],
  ): Coordinate {
    const asWritten = /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value;
    if (isArgument(subject, name)) this.inUse.add(name);
    if (!loaded || isArgument(subject, name)) return asWritten;
    const override = overridesAt(subject, { values: [[name, value]] })[0]!;
    const target = targetOf(loaded.scenario, override, loaded.catalogue);
    const { spec, param } = target;
    if (spec === loaded.scenario.settings && param === 'seed')
      throw new InputError(`${name} cannot be varied: every point gets the same seeds`);
    const type = typeOf(loaded.catalogue, spec);
    const readings = readParams(type, spec.params);
    if (readings.some((each) => each.name === param && each.inUse)) this.inUse.add(name);
    // It is read apart from the rest, because where it is out of use it would stand at its default.
    const declared = [
      readings.find((each) => each.name === param)?.param,
      ...(type.variants?.list ?? []).map(({ params }) => params[param]),
    ].find(Boolean);
    if (!declared) return asWritten;
    const node = parameters.find((each) => each.name === nodeNameIn(loaded.scenario, spec.id));
    const ofKey = readingOfKey(type, spec.params, target);
    if (ofKey) {
      const listed = node?.values.find((each) => each.name === ofKey.name);
      const title = node && listed ? settingTitle(node, listed) : ofKey.param.label;
      this.axes.set(name, { name, title, unit: '', labels: ofKey.param.kind === 'flag' ? FLAG_LABELS : undefined });
      return typeof ofKey.value === 'number' ? ofKey.value : String(ofKey.value);
    }
    const before = this.axes.get(name);
    const axis = { name, title: node && settingTitle(node, { name: param, label: declared.label }), unit: '' };
    const labels = declared.kind === 'choice' ? declared.choices : declared.kind === 'flag' ? FLAG_LABELS : undefined;
    this.axes.set(name, { ...axis, labels });
    if (!('quantity' in declared)) return declared.kind === 'choice' ? value : asWritten;
    const voltage = readings.find((each) => each.name === 'voltage' && param !== 'voltage');
    const params = {
      ...(voltage && { voltage: { ...voltage.param, when: {}, needs: undefined } }),
      [param]: { ...declared, when: {}, needs: undefined },
    };
    const reading = readParams(
      { params },
      { version: versionOf(spec.params), voltage: voltage?.value, [param]: value },
    ).at(-1)!;
    const unit = unitIn(value).replace(/^u/, 'µ');
    const scale = parseQuantity(declared.quantity, `1 ${unit}`, Number(voltage?.value));
    const isShared =
      unit !== '' && scale > 0 && (!before || (before.writtenIn?.unit === unit && before.writtenIn.scale === scale));
    this.axes.set(name, { ...axis, unit: unitOf(reading), writtenIn: isShared ? { unit, scale } : undefined });
    return typeof reading.value === 'number' && reading.problem === undefined ? reading.value : value;
  }
}
