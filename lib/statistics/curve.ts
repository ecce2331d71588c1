/** A quantity against time. A list of these is in order of time, and is never empty. */
export interface Sample {
  readonly time: number;
  readonly value: number;
}

/** Reads a curve at rising times. Steps hold their value until the next, and a line runs straight between samples. */
export function valuesAt(curve: readonly Sample[], times: readonly number[], isStepped: boolean): number[] {
  let at = 0;
  return times.map((time) => {
    while (at + 1 < curve.length && curve[at + 1]!.time <= time) at++;
    const [from, to] = [curve[at]!, curve[at + 1]];
    return isStepped || !to || time <= from.time ? from.value : between(from, to, time);
  });
}

const between = (from: Sample, to: Sample, time: number): number =>
  from.value + ((to.value - from.value) * (time - from.time)) / (to.time - from.time);

/** The time after which the value stays as it is. */
export const lastChangeOf = (curve: readonly Sample[]): number =>
  curve[curve.findLastIndex(({ value }) => value !== curve.at(-1)!.value) + 1]!.time;

export function spreadOf(curve: readonly Sample[]): number {
  const values = curve.map(({ value }) => value);
  return Math.max(...values) - Math.min(...values);
}

/** Douglas-Peucker: from the two ends, it takes in the sample furthest from the line so far, while one is too far. */
export function simplifiedLine(curve: readonly Sample[], most: number, tolerance: number): Sample[] {
  const kept = [...new Set([0, curve.length - 1])];
  while (kept.length < most) {
    let [worst, error, place] = [0, tolerance, 0];
    for (let part = 1; part < kept.length; part++) {
      const [first, last] = [kept[part - 1]!, kept[part]!];
      for (let at = first + 1; at < last; at++) {
        const off = Math.abs(curve[at]!.value - between(curve[first]!, curve[last]!, curve[at]!.time));
        if (off > error) [worst, error, place] = [at, off, part];
      }
    }
    if (place === 0) break;
    kept.splice(place, 0, worst);
  }
  return kept.map((at) => curve[at]!);
}

/**
 * Joins neighbouring steps at their mean over time. That keeps the area under the curve, so the mean of many such
 * curves leans neither way. The first change keeps its time, and the last its value too.
 */
export function simplifiedSteps(curve: readonly Sample[], most: number): readonly Sample[] {
  if (curve.length <= most) return curve;
  const startOf = (group: number): number => 1 + Math.floor((group * (curve.length - 2)) / (most - 2));
  const joined = Array.from({ length: most - 2 }, (_, group) => {
    const [first, next] = [startOf(group), startOf(group + 1)];
    let area = 0;
    for (let at = first; at < next; at++) area += curve[at]!.value * (curve[at + 1]!.time - curve[at]!.time);
    const { time } = curve[first]!;
    return { time, value: area / (curve[next]!.time - time) };
  });
  return [curve[0]!, ...joined, curve.at(-1)!];
}
