import { groupBy } from '../kernel/group-by';
import { capitalised } from '../observe/counted';
import { prefixFor } from '../scenario/units';
import {
  hasFailed,
  isAbsent,
  isIterationAxis,
  labelOn,
  type Axis,
  type Coordinate,
  type Experiment,
  type ExperimentPoint,
  type SampledRun,
} from './experiment';
import { Labels } from './labels';
import { settingTitle, type NodeSettings, type Setting } from './parameters';
import { titleText } from '../scenario/node-titles';

/** An axis with its coordinate at each point. */
interface Column {
  readonly title: string;
  readonly unit: string;
  readonly values: readonly Coordinate[];
  readonly isFlow?: boolean | undefined;
}

const tidy = (value: number): number => Number(value.toPrecision(12));

/** Numbers are given in the unit that they were typed in, or else with the prefix that suits them. */
function columnOf(axis: Axis, values: readonly Coordinate[]): Column {
  const title = axis.title ?? axis.name;
  if (!values.every((value) => typeof value === 'number'))
    return { title, unit: axis.unit, values: values.map((value) => labelOn(axis, value)), isFlow: axis.isFlow };
  const [size, prefix] = prefixFor(
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
    axis.unit,
  );
  const { unit, scale } = axis.writtenIn ?? { unit: prefix + axis.unit, scale: size };
  return { title, unit, values: values.map((value) => (scale === 1 ? value : tidy(value / scale))) };
}

/** Whether each value of the one goes with just one of the other. */
function goTogether(a: readonly unknown[], b: readonly unknown[]): boolean {
  const { size } = new Set(a.map((value, index) => JSON.stringify([value, b[index]])));
  return size === new Set(a).size && size === new Set(b).size;
}

/** The one setting that an iteration variable gives its values to, if it can be told. Several nodes may have it. */
function settingOf({ points }: Experiment, values: readonly string[]): Column | undefined {
  const at = ({ parameters }: ExperimentPoint, node: NodeSettings, { name }: Setting): Setting | undefined =>
    parameters?.find((each) => each.name === node.name)?.values.find((each) => each.name === name);
  const other = points[values.findIndex((value) => value !== values[0])]!;
  const found = (points[0]?.parameters ?? []).flatMap((node) =>
    node.values.flatMap((setting) => {
      if (at(other, node, setting)?.text === setting.text) return [];
      const all = points.map((point) => at(point, node, setting));
      const follows =
        all.every((each) => each !== undefined) &&
        goTogether(
          all.map(({ text }) => text),
          values,
        );
      return follows ? [{ node, setting, all }] : [];
    }),
  );
  const [first] = found;
  if (!first || found.some(({ setting }) => setting.name !== first.setting.name)) return undefined;
  const { node, setting, all } = first;
  const owner = found.length > 1 ? { ...node, title: { name: node.kind, detail: '' } } : node;
  const isNumber = all.every(({ number }) => number !== undefined);
  return columnOf(
    { name: settingTitle(owner, setting), unit: isNumber ? setting.unit : '' },
    all.map(({ number, text }) => (isNumber ? number! : text)),
  );
}

/** `packetRate` becomes `Packet rate`, and `5dBm` a number with its unit. */
function variableColumn(name: string, values: readonly string[]): Column {
  const words = name
    .replace(/_+/g, ' ')
    .replace(/([a-z])([A-Z])(?![A-Z])/g, (_, a: string, b: string) => `${a} ${b.toLowerCase()}`);
  const title = /^\d+$/.test(name) ? `Iteration ${Number(name) + 1}` : capitalised(words);
  const parts = values.map((value) => /^(-?\d+(?:\.\d+)?) ?([a-z%/]*)$/i.exec(value));
  const unit = parts[0]?.[2] ?? '';
  const isNumber = parts.every((each) => each?.[2] === unit);
  return isNumber ? { title, unit, values: parts.map((each) => Number(each![1])) } : { title, unit: '', values };
}

/** An axis for each iteration variable. */
function iterationColumns(experiment: Experiment, labels: readonly Coordinate[]): Column[] {
  const pieces = labels.map((label) => String(label).split(/,(\w+)=/));
  const names = pieces[0]!.filter((_, index) => index % 2 === 1);
  if (names.length === 0 || pieces.some(({ length }) => length !== pieces[0]!.length))
    return [{ title: 'Point', unit: '', values: labels }];
  const all = names.map((_, index) => pieces.map((each) => each[2 * index + 2]!));
  return all.map((values, index) => {
    const isAlone = new Set(values).size > 1 && all.every((other) => other === values || !goTogether(other, values));
    return (isAlone && settingOf(experiment, values)) || variableColumn(names[index]!, values);
  });
}

/** A flow may also be called by its file. */
const namesOf = ({ isFlow }: Axis, value: Coordinate): string[] =>
  ['', ...(isFlow ? ['.json', '.tcl', '.ini'] : [])].map((ending) => `${value}${ending}`);

/** `names` has, for each value, what else it may be called. Values that would get the same words are still told apart. */
function labelled(column: Column, names: readonly string[][], axisName: string, labels: Labels): Column {
  const { title, values } = column;
  const texts = values.map((value, row) =>
    typeof value === 'number' ? value : (labels.of(value, ...(names[row] ?? [])) ?? value),
  );
  const meanings = groupBy(values.keys(), (row) => texts[row]!);
  const shared = new Set(
    [...meanings].flatMap(([text, rows]) => (rows.some((row) => values[row] !== values[rows[0]!]) ? [text] : [])),
  );
  return {
    ...column,
    title: labels.of(title, axisName) ?? title,
    values: texts.map((text, row) => (shared.has(text) && text !== values[row] ? `${text} (${values[row]})` : text)),
  };
}

/** The columns of one axis. They are worked out from the points that have it, and are blank at the others. */
function columnsOf(experiment: Experiment, axis: Axis, index: number, labels: Labels): Column[] {
  const points = experiment.points.filter(({ at }) => !isAbsent(experiment.axes, at[index]!));
  const values = points.map(({ at }) => at[index]!);
  const columns = isIterationAxis(axis)
    ? iterationColumns({ ...experiment, points }, values).map((column) => labelled(column, [], column.title, labels))
    : [
        labelled(
          columnOf(axis, values),
          values.map((value) => namesOf(axis, value)),
          axis.name,
          labels,
        ),
      ];
  const rows = new Map(points.map((point, row) => [point, row]));
  return columns.map((column) => ({
    ...column,
    values: experiment.points.map((point) => (rows.has(point) ? column.values[rows.get(point)!]! : '')),
  }));
}

/** The experiment for people: axes, their values and the nodes of findings in words. Files for programs keep the names. */
export function inWords(experiment: Experiment, labels = new Labels(experiment.labels)): Experiment {
  const { axes, points, sample, parameters } = experiment;
  const columns = axes.flatMap((axis, index) => columnsOf(experiment, axis, index, labels));
  const placeOf = (index: number): Coordinate[] => columns.map(({ values }) => values[index]!);
  // Another flow has nodes that the first lacks. Of those with one name, the first decides.
  const nodes = new Set([...parameters, ...points.flatMap((point) => point.parameters ?? [])]);
  const titles = new Map([...nodes].toReversed().map(({ name, title }) => [name, titleText(title)]));
  const placed = (run: SampledRun): SampledRun => {
    const index = points.findIndex(({ at }) => at.every((value, axis) => value === run.at[axis]));
    return { ...run, at: placeOf(Math.max(0, index)) };
  };
  return {
    ...experiment,
    axes: columns.map(({ title, unit, isFlow }) => ({ name: title, title, unit, ...(isFlow && { isFlow }) })),
    points: points.map((point, index) => ({
      ...point,
      at: placeOf(index),
      runs: point.runs.map((run) =>
        hasFailed(run)
          ? run
          : { ...run, findings: run.findings.map((each) => ({ ...each, node: titles.get(each.node) ?? each.node })) },
      ),
    })),
    sample: sample && placed(sample),
    otherFields: experiment.otherFields?.map(placed),
  };
}
