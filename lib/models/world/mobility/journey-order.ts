/** One line of Timed waypoints. Its first two cells are a time and an address, or in Cooja's table an index and a time. */
export interface JourneyLine {
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
}

export type JourneyOrder = 'time-first' | 'cooja';

/** Which lines each order finds a mote for. */
export interface KnownMotes {
  readonly count: number;
  hasAddress(address: number): boolean;
  hasIndex(index: number): boolean;
}

const NODE = String.raw`(?:node|mote|index|id)\S*(?: (?:index|id))?`;
const HEADINGS: readonly (readonly [JourneyOrder, RegExp])[] = [
  ['cooja', new RegExp(`^#* ?${NODE} time`, 'i')],
  ['time-first', /^#* ?time\S*(?: \(s\))? (?:node|mote|address|id)/i],
];

/** The order that a heading such as `#node time(s) x y` names. */
export function orderInHeading(heading: string): JourneyOrder | undefined {
  const text = heading.slice(0, 200).replace(/[\s,]+/g, ' ');
  return HEADINGS.find(([, pattern]) => pattern.test(text))?.[0];
}

/** Whether Cooja could have the lines: four cells, of which the first is a whole number. */
export const fitsCooja = (lines: readonly JourneyLine[]): boolean =>
  lines.every(({ cells }) => cells.length === 4 && /^\d+$/.test(cells[0]!));

const isSorted = (values: readonly number[]): boolean =>
  values.every((value, index) => index === 0 || value >= values[index - 1]!);

/** Tells the order from the numbers alone. It is Cooja's only on evidence that the other order would never give. */
export function guessOrder(lines: readonly JourneyLine[], motes: KnownMotes): JourneyOrder | 'doubtful' {
  if (!fitsCooja(lines)) return 'time-first';
  const firsts = lines.map(({ cells }) => Number(cells[0]));
  const seconds = lines.map(({ cells }) => Number(cells[1]));
  const distinct = new Set(firsts);
  const countsFromZero = firsts.every((value) => value < distinct.size);
  const areIndexes = firsts.every((value) => motes.hasIndex(value));
  const areAddresses = seconds.every((value) => motes.hasAddress(value));
  // Cooja's times are written as 0.0, and addresses hardly ever.
  if (lines.some(({ cells }) => cells[1]!.includes('.')))
    return countsFromZero || (areIndexes && !areAddresses) ? 'cooja' : areIndexes ? 'doubtful' : 'time-first';
  if (!risesForEachMote(firsts, seconds)) return 'time-first';
  const startsAtZero = seconds[0] === 0;
  if (!areAddresses) {
    const takesTurns = isSorted(seconds) && !isSorted(firsts);
    // One number that is no address may be a typing error.
    const strangers = new Set(seconds.filter((value) => !motes.hasAddress(value)));
    return countsFromZero && startsAtZero && (takesTurns || strangers.size > 1) ? 'cooja' : 'time-first';
  }
  // Cooja's indexes follow one another, as times in seconds seldom do.
  const countsOn = countsFromZero || firsts.every((value) => value >= 1 && value <= distinct.size);
  const placesAllMotes = distinct.size === 1 && !startsAtZero && lines.length === motes.count;
  return areIndexes && countsOn && lines.length > distinct.size && !placesAllMotes ? 'doubtful' : 'time-first';
}

function risesForEachMote(indexes: readonly number[], times: readonly number[]): boolean {
  const latest = new Map<number, number>();
  return indexes.every((index, row) => {
    const rises = times[row]! >= (latest.get(index) ?? 0);
    latest.set(index, times[row]!);
    return rises;
  });
}
