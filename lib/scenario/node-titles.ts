import { groupBy } from '../kernel/group-by';
import type { ElementDeclaration } from './element';
import { canvasLabel, paletteLabel } from './labels';
import { readParams, type ParamReading } from './read-params';
import type { ElementSpec } from './scenario';
import { valueText } from './value-text';

export interface NodeTitle {
  /** As on the canvas, without the count of motes. */
  readonly name: string;
  /** What tells it from the others of that name, such as `wired to sink`. Empty if there are none. */
  readonly detail: string;
}

export const titleText = ({ name, detail }: NodeTitle): string => (detail === '' ? name : `${name} (${detail})`);

const areDistinct = (texts: readonly string[]): boolean => new Set(texts).size === texts.length;

/** A title for each node, by id, of which no two are equal. A setting that `varies` is no part of one. */
export function nodeTitles(
  specs: readonly ElementSpec[],
  typeOf: (spec: ElementSpec) => ElementDeclaration,
  varies: (spec: ElementSpec, name: string) => boolean = () => false,
): Map<string, NodeTitle> {
  function nameOf(spec: ElementSpec): string {
    if (spec.name !== '') return spec.name;
    const type = typeOf(spec);
    return varies(spec, type.labelledBy ?? '') ? paletteLabel(type) : canvasLabel(type, { ...spec.params, count: '1' });
  }
  const names = new Map(specs.map((spec) => [spec.id, nameOf(spec)]));

  function neighboursOf(spec: ElementSpec): string {
    const isConfig = typeOf(spec).isConfig === true;
    const ids = isConfig
      ? specs.filter(({ params }) => Object.values(params).includes(spec.id)).map(({ id }) => id)
      : (spec.outputs[0]?.elements ?? []);
    if (ids.length === 0) return isConfig ? 'not used' : 'not wired';
    const listed = ids.slice(0, 2).map((id) => names.get(id));
    return `${isConfig ? 'of' : 'wired to'} ${listed.join(' and ')}`;
  }

  /** The first of their types, their wires and their settings that tells them all apart; or else their numbers. */
  function detailsOf(group: readonly ElementSpec[]): string[] {
    if (group.length === 1) return [''];
    const readings = group.map((spec) =>
      readParams(typeOf(spec), spec.params).filter(
        ({ name, param, inUse }) => inUse && !/config|rows/.test(param.kind) && !varies(spec, name),
      ),
    );
    const setting = ({ name }: ParamReading): string[] =>
      group.map((spec, index) => {
        const reading = readings[index]!.find((each) => each.name === name);
        return reading ? `${reading.param.label}: ${valueText(reading, spec.params[name]).slice(0, 24)}` : '';
      });
    const ways = [
      group.map((spec) => paletteLabel(typeOf(spec))),
      group.map(neighboursOf),
      ...readings[0]!.map(setting),
    ];
    return ways.find(areDistinct) ?? group.map((_, index) => `${index + 1} of ${group.length}`);
  }

  const groups = groupBy(specs, ({ id }) => names.get(id)!);
  return new Map(
    [...groups].flatMap(([name, group]) =>
      detailsOf(group).map((detail, index) => [group[index]!.id, { name, detail }] as const),
    ),
  );
}
