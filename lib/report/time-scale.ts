import { timeUnitFor } from '../view/time-axis';
import { resultsOf, type Experiment } from './experiment';

/** How the times of an experiment are shown: in rounds, or in a unit that suits them. */
export interface TimeScale {
  readonly isInRounds: boolean;
  /** Such as `rounds` or `min`. */
  readonly unit: string;
  /** For an axis. */
  readonly title: string;
  /** The seconds in one unit, at a point. */
  secondsAt(point: number): number;
  /** What a caption must say of it, if anything. */
  readonly note: string;
}

/** The length of a round at each point. One without rounds takes the length of the others, if they agree on it. */
function roundsOf({ points }: Experiment): number[] | undefined {
  const own = points.map((point) => new Set(resultsOf(point).flatMap(({ history }) => history?.round ?? [])));
  const all = [...new Set(own.flatMap((lengths) => [...lengths]))];
  if (all.length === 1) return points.map(() => all[0]!);
  const isClear = own.every(({ size }, point) => size === 1 || resultsOf(points[point]!).length === 0);
  return all.length > 0 && isClear ? own.map((lengths) => [...lengths][0] ?? all[0]!) : undefined;
}

/** The length of a round in seconds, if all points have the same. Only then can a difference be given in rounds. */
export function commonRoundOf(experiment: Experiment): number | undefined {
  const lengths = new Set(roundsOf(experiment));
  return lengths.size === 1 ? [...lengths][0] : undefined;
}

/** Gives the scale for times up to so many seconds. */
export function timeScalesOf(experiment: Experiment): (seconds: number) => TimeScale {
  const rounds = roundsOf(experiment);
  const note = new Set(rounds).size > 1 ? 'The length of a round differs between the points.' : '';
  return (longest) => {
    if (rounds) return { isInRounds: true, unit: 'rounds', title: 'Round', secondsAt: (point) => rounds[point]!, note };
    const { name, seconds } = timeUnitFor(longest);
    return { isInRounds: false, unit: name, title: `Time (${name})`, secondsAt: () => seconds, note };
  };
}
