import { basename, extname } from 'node:path';
import { InputError } from '../kernel/errors';
import { groupBy } from '../kernel/group-by';
import { clipped } from '../observe/clipped';
import { quoted } from '../scenario/read-params';
import { isAbsent, isIterationAxis, labelOn, type Axis, type Coordinate, type Experiment } from './experiment';

const LONGEST_LIST = 300;

export interface Grid {
  readonly axes: readonly Axis[];
  /** `typed` has the varied values as they were written, by the names of their axes. */
  readonly points: readonly {
    readonly at: readonly Coordinate[];
    readonly typed?: readonly (readonly [name: string, value: string])[];
  }[];
}

/** Something that is varied, with its value at each point. */
interface Factor {
  readonly name: string;
  readonly values: readonly Coordinate[];
  /** It tells flows apart: it is their axis, or one that some of them lack. */
  readonly isOfFlows: boolean;
  readonly isAt: (point: number, value: string) => boolean;
}

const bare = (text: Coordinate): string => String(text).replace(/\s+/g, '');

/** The points of an ini file have labels such as `General,rate=5,mac=TMAC`, and each variable in them is a factor. */
function iterationFactors(labels: readonly Coordinate[], isOfFlows: boolean): Factor[] {
  const variables = labels.map(
    (label) =>
      new Map([...String(label).matchAll(/,(\w+)=(.*?)(?=,\w+=|$)/g)].map(([, name, value]) => [name!, value!])),
  );
  return [...new Set(variables.flatMap((each) => [...each.keys()]))].map((name) => {
    const texts = variables.map((each) => each.get(name) ?? '');
    const values = texts.map((text) => (/^-?\d+(\.\d+)?[a-z%/ ]*$/i.test(text) ? Number.parseFloat(text) : text));
    const areNumbers = new Set(values).size === new Set(texts).size;
    return {
      name,
      values: areNumbers ? values : texts,
      isOfFlows,
      isAt: (point, value) => bare(texts[point]!).replaceAll('"', '') === bare(value),
    };
  });
}

function factorsOf({ axes, points }: Grid): Factor[] {
  return axes.flatMap((axis, index) => {
    const values = points.map(({ at }) => at[index]!);
    const isOfFlows = axis.isFlow === true || values.some((value) => isAbsent(axes, value));
    const iterations = isIterationAxis(axis) ? iterationFactors(values, isOfFlows) : [];
    function isAt(point: number, value: string): boolean {
      const own = values[point]!;
      const typed = points[point]!.typed?.find(([name]) => name === axis.name)?.[1] ?? own;
      const given = axis.isFlow ? [value, basename(value, extname(value))] : [value];
      const spellings = [own, `${own}${axis.unit}`, typed, labelOn(axis, own)].map(bare);
      return !isAbsent(axes, own) && given.some((each) => spellings.includes(bare(each)));
    }
    return iterations.length > 0 ? iterations : [{ name: axis.name, values, isOfFlows, isAt }];
  });
}

/** `NAME=VALUE`, or a value that only one factor has. */
function readChoice(text: string, factors: readonly Factor[]): readonly [Factor, string] {
  const has = ({ values, isAt }: Factor, value: string): boolean => values.some((_, point) => isAt(point, value));
  const valuesOf = ({ name, values }: Factor): string =>
    `${name} has ${[...new Set(values)].filter((value) => value !== '').join(', ')}`;
  const [name = '', value = ''] = text.split(/=(.*)/s).map((part) => part.trim());
  const named = text.includes('=') ? factors.find((factor) => factor.name === name) : undefined;
  if (named && has(named, value)) return [named, value];
  const owners = named ? [] : factors.filter((factor) => has(factor, text));
  if (owners.length === 1) return [owners[0]!, text];
  if (owners.length > 1)
    throw new InputError(
      `the baseline ${quoted(text)} is a value of ${owners.map((each) => each.name).join(' and of ')}; write it as ${owners[0]!.name}=${text}`,
    );
  const known = clipped((named ? [named] : factors).map(valuesOf).join('; '), LONGEST_LIST);
  throw new InputError(`the baseline ${quoted(text)} is no point of the sweep: ${known || 'nothing is varied'}`);
}

/**
 * For each point, the index of its baseline, which is its own if it is one, and null if it has none. A point and its
 * baseline differ only in what the choices name, so that like is compared with like. With no choice that is the first
 * factor which is not a number, or else the first, and the baseline has its first value.
 */
export function baselinesOf(grid: Grid, choices: readonly string[] = []): (number | null)[] {
  const factors = factorsOf(grid);
  const chosen = choices.map((text) => readChoice(text, factors));
  const varying = factors.filter(({ values }) => values.some((value) => value !== values[0]));
  const usual = varying.find(({ values }) => values.some((value) => typeof value === 'string')) ?? varying[0];
  const named = chosen.length > 0 ? chosen.map(([factor]) => factor) : [usual];
  const crossesFlows = named.some((factor) => factor?.isOfFlows);
  const held = factors.filter((factor) => !named.includes(factor) && !(crossesFlows && factor.isOfFlows));
  const baselines: (number | null)[] = [];
  const alike = groupBy(grid.points.keys(), (point) => JSON.stringify(held.map(({ values }) => values[point])));
  for (const group of alike.values()) {
    const baseline = group.find((point) => chosen.every(([{ isAt }, value]) => isAt(point, value)));
    for (const point of group) baselines[point] = baseline ?? null;
  }
  if (chosen.length > 0 && baselines.every((baseline) => baseline === null))
    throw new InputError(`the baseline is no point of the sweep: none has both ${choices.map(quoted).join(' and ')}`);
  return baselines;
}

export const baselinesIn = (experiment: Experiment): readonly (number | null)[] =>
  experiment.baselines ?? baselinesOf(experiment);

/** A point and its baseline, by their indexes. */
export interface Compared {
  readonly point: number;
  readonly baseline: number;
}

/** Each point that is compared with another, and that other. */
export const comparedPoints = (baselines: readonly (number | null)[]): Compared[] =>
  baselines.flatMap((baseline, point) => (baseline === null || baseline === point ? [] : [{ point, baseline }]));
