/** An estimate whose interval is not symmetric. Null stands for an end that is not known. */
export interface Interval {
  readonly value: number;
  readonly low: number | null | undefined;
  readonly high: number | null | undefined;
}

/** So many significant digits, and all before the point. */
export function digitsText(value: number, digits: number): string {
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** Such as `23 (13 to –)`. An interval that has no width at these digits, or no known end, is left out. */
export function boundedText({ value, low, high }: Interval, digits: number): string {
  const [middle, from, to] = [value, low, high].map((each) =>
    typeof each === 'number' ? digitsText(each, digits) : '–',
  );
  return from === to ? middle! : `${middle} (${from} to ${to})`;
}
