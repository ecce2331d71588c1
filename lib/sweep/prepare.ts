import { InputError } from '../kernel/errors';
import { ITERATION_AXIS, type Axis } from '../report/experiment';
import { ParameterLister } from '../report/parameters';
import { formatValue } from '../scenario/units';
import { AxisReader } from './axes';
import { withScratch, type OrdinaryNodeHost } from './execute';
import { flowsOf, inFlow } from './flow-list';
import { checkSize, gridOf } from './grid';
import { digestOf, type Point } from './job';
import { FlowPreparer, type FlowFacts } from './prepare-flow';
import type { PreparedSweep, PrepareRequest } from './prepared';
import { shareChanges, type FlowShare } from './share-changes';

const FLOW_AXIS: Axis = { name: 'flow', title: 'Flow', unit: '', isFlow: true };

/** What makes a comparison of these flows less fair than it looks. */
function cautionsAbout(flows: readonly FlowFacts[], request: PrepareRequest): string[] {
  const listed = (text: (flow: FlowFacts) => string): string =>
    flows.map((flow) => `${text(flow)} in ${flow.name}`).join(', ');
  const differ = (value: (flow: FlowFacts) => unknown): boolean => new Set(flows.map(value)).size > 1;
  const durationsOf = ({ durations }: FlowFacts): string =>
    durations.map((each) => formatValue(each, 's', 12)).join(' or ');
  const timed = flows.filter(({ durations }) => durations.length > 0);
  const contents = flows.map(({ digest, surroundings, points }) =>
    digestOf([digest, surroundings, points.map(({ point, inputs }) => [point, Object.values(inputs)])]),
  );
  return [
    ...(request.seed === undefined && differ(({ seed }) => seed)
      ? [
          `The flows name different seeds: ${listed(({ seed }) => String(seed))}. All were run on those of ${flows[0]!.name}.`,
        ]
      : []),
    ...(new Set(timed.map(durationsOf)).size > 1
      ? [
          `The flows run for different times, so their totals cannot be compared: ${timed.map((flow) => `${durationsOf(flow)} in ${flow.name}`).join(', ')}.`,
        ]
      : []),
    ...flows.flatMap(({ name }, index) => {
      const first = contents.indexOf(contents[index]!);
      return first < index ? `${name} is the same simulation as ${flows[first]!.name}.` : [];
    }),
  ];
}

/** Puts the points of all flows on the same axes. A point is blank on an axis that its flow lacks. */
function joined(
  flows: readonly FlowFacts[],
  shares: readonly FlowShare[],
  request: PrepareRequest,
  reader: AxisReader,
): PreparedSweep {
  const isSeveral = flows.length > 1;
  const hasOwn = flows.some(({ points }) => points[0]!.point.own);
  const names = request.vary.map(({ name }) => name);
  const placeOf = (flow: string, { own, values }: Point, at: PreparedSweep['points'][0]['at']): typeof at => [
    ...(isSeveral ? [flow] : []),
    ...(hasOwn ? [own?.label ?? ''] : []),
    ...names.map((name) => at[values.findIndex(([each]) => each === name)] ?? ''),
  ];
  const ofEach = (texts: (flow: FlowFacts) => readonly string[]): string[] =>
    flows.flatMap((flow) => texts(flow).map((text) => (isSeveral ? `${flow.name}: ${text}` : text)));
  const cautions = [...shares.flatMap((share) => share.cautions), ...cautionsAbout(flows, request)];
  const repeats = flows.flatMap(({ repeat }) => repeat ?? []);
  return {
    flows: flows.map(({ name, subject, digest, surroundings }) => ({ name, subject, digest, surroundings })),
    axes: [
      ...(isSeveral ? [FLOW_AXIS] : []),
      ...(hasOwn ? [ITERATION_AXIS] : []),
      ...names.map((name) => reader.axisOf(name)),
    ],
    points: flows.flatMap(({ name, points, findings }, flow) =>
      points.map((each) => ({ ...each, flow, findings, at: placeOf(name, each.point, each.at) })),
    ),
    files: [...new Set(flows.flatMap(({ files }) => files))],
    seed: request.seed ?? flows[0]!.seed,
    repeat: repeats.length > 0 ? Math.max(...repeats) : undefined,
    cautions: [...ofEach((flow) => flow.cautions), ...cautions],
    warnings: [...ofEach((flow) => flow.warnings), ...cautions],
  };
}

/** Checks every point of every flow, and gathers the files that its runs will read. */
export function prepare(request: PrepareRequest, nodeHost: OrdinaryNodeHost): Promise<PreparedSweep> {
  return withScratch(async (scratch) => {
    const tools = { request, scratch, nodeHost, axes: new AxisReader(), lister: new ParameterLister() };
    const listed = await flowsOf(request, nodeHost);
    const isSeveral = listed.length > 1;
    if (isSeveral && request.vary.some(({ name }) => name === FLOW_AXIS.name))
      throw new InputError('"flow" is the column that tells the files apart; give the argument another name');
    const shares = await shareChanges(listed, request.vary, (flow) =>
      inFlow(flow, true, () => new FlowPreparer(flow, tools).firstLoaded()),
    );
    const grids = shares.map(({ vary }) => gridOf(vary));
    checkSize(grids.flat().length);
    const flows: FlowFacts[] = [];
    for (const [index, share] of shares.entries())
      flows.push(await inFlow(share, isSeveral, () => new FlowPreparer(share, tools).prepare(grids[index]!)));
    checkSize(flows.flatMap(({ points }) => points).length);
    return joined(flows, shares, request, tools.axes);
  });
}
