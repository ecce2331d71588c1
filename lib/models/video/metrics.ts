import type { Metric } from '../../scenario/element';
import { asTotal, fromTally } from '../../scenario/metric-kinds';
import { CameraNetwork } from './camera-network';

type Value = number | null;

const metric = (name: string, unit: string, help: string, read: (cameraNetwork: CameraNetwork) => Value): Metric => ({
  name: `video.${name}`,
  unit,
  help,
  read(simulation) {
    const cameraNetwork = simulation.shared(CameraNetwork);
    return cameraNetwork.cameras.length > 0 ? read(cameraNetwork) : null;
  },
});

const ofTally = (
  name: string,
  unit: string,
  help: string,
  tally: 'stealth' | 'pointsSeen',
  figure: 'mean' | 'max',
): Metric => ({
  name: `video.${name}`,
  unit,
  help,
  ...fromTally((simulation) => simulation.shared(CameraNetwork)[tally], figure),
});

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const mean = (values: readonly number[]): Value => (values.length > 0 ? sum(values) / values.length : null);

function ends(values: readonly number[]): [least: Value, most: Value] {
  const sorted = values.toSorted((a, b) => a - b);
  return [sorted[0] ?? null, sorted.at(-1) ?? null];
}

function deviation(values: readonly number[]): Value {
  const centre = mean(values)!;
  return values.length > 1 ? Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1)) : null;
}

/** One value for each camera that has a cover set. */
export const setCounts = ({ cameras }: CameraNetwork): number[] =>
  cameras.map(({ neighbours }) => neighbours.sets.length).filter((count) => count > 0);
export const setCoverages = ({ cameras }: CameraNetwork): number[] =>
  cameras.flatMap(({ neighbours }) => neighbours.meanCoverage ?? []);

// prettier-ignore
export const videoMetrics: readonly Metric[] = [
  metric('initialCoverage', '%', 'Of the field, with every camera active.', ({ initialCoverage }) => initialCoverage),
  metric('nodesWithCover', '%', 'Cameras that have a cover set.', (cameraNetwork) => cameraNetwork.percentOf(({ neighbours }) => neighbours.sets.length > 0)),
  metric('coverSetCoverage', '%', "The share of such a camera's view that one of its sets covers: the mean of the cameras' means.", (cameraNetwork) => mean(setCoverages(cameraNetwork))),
  metric('coverSetCoverageMin', '%', "The least of the cameras' means.", (cameraNetwork) => ends(setCoverages(cameraNetwork))[0]),
  metric('coverSetCoverageMax', '%', "The greatest of the cameras' means.", (cameraNetwork) => ends(setCoverages(cameraNetwork))[1]),
  metric('coverSetCoverageDeviation', '%', "The sample standard deviation of the cameras' means.", (cameraNetwork) => deviation(setCoverages(cameraNetwork))),
  metric('coverSets', '', 'The mean number of sets of such a camera.', (cameraNetwork) => mean(setCounts(cameraNetwork))),
  metric('coverSetsMin', '', 'The fewest sets of such a camera.', (cameraNetwork) => ends(setCounts(cameraNetwork))[0]),
  metric('coverSetsMax', '', 'The most sets of such a camera.', (cameraNetwork) => ends(setCounts(cameraNetwork))[1]),
  metric('activeNodes', '%', 'Cameras that are capturing.', ({ activeNodes }) => activeNodes),
  metric('coverage', '%', 'What those see, of the initial coverage.', ({ coverage }) => coverage),
  metric('lifetime', 's', 'When a death first left less than half of the initial coverage.', ({ lifetime }) => lifetime),
  asTotal(metric('frames', '', 'Frames captured.', ({ cameras }) => sum(cameras.map(({ frames }) => frames)))),
  ofTally('stealthTime', 's', "From an intruder's appearance to its first sighting: the mean over those seen.", 'stealth', 'mean'),
  ofTally('stealthTimeMax', 's', 'The longest such time.', 'stealth', 'max'),
  asTotal(metric('intrusionsSeen', '', 'Intrusions that a camera saw.', ({ stealth }) => stealth.count)),
  asTotal(metric('intrusionsUnseen', '', 'Intrusions that ended unseen.', ({ intruders }) => sum(intruders.map(({ unseen }) => unseen)))),
  asTotal(metric('sightings', '', 'Frames with an intruder in them.', ({ pointsSeen }) => pointsSeen.count)),
  ofTally('pointsSeen', '', "The mean number of an intruder's points in such a frame; a rectangle has eight.", 'pointsSeen', 'mean'),
];
