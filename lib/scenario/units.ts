type Scales = Readonly<Record<string, number>>;

interface QuantityKind {
  /** Values are held in this unit, and a bare number is read in it. */
  readonly unit: string;
  /** The unit in words, where its symbol might be overlooked. */
  readonly unitName?: string;
  /** For messages: "is not <noun>". */
  readonly noun: string;
  readonly scales: Scales;
  /** Units of current or charge. They count where the element has a voltage to multiply them by. */
  readonly perVolt?: Scales;
}

export const DAY = 86_400;
/** In one degree. */
export const RADIANS = Math.PI / 180;
const YEAR = 365 * DAY;

// prettier-ignore
export const QUANTITIES = {
  number: { unit: '', noun: 'a number', scales: {} },
  count: { unit: '', noun: 'a whole number', scales: {} },
  ratio: { unit: '', noun: 'a ratio', scales: { '%': 0.01, ppm: 1e-6 } },
  time: {
    unit: 's', unitName: 'seconds', noun: 'a time',
    scales: {
      ns: 1e-9, us: 1e-6, ms: 1e-3, s: 1, sec: 1, second: 1, seconds: 1, min: 60, minute: 60, minutes: 60,
      h: 3600, hour: 3600, hours: 3600, d: DAY, day: DAY, days: DAY, y: YEAR, year: YEAR, years: YEAR,
    },
  },
  length: { unit: 'm', noun: 'a length', scales: { nm: 1e-9, um: 1e-6, mm: 1e-3, cm: 0.01, m: 1, km: 1e3, in: 0.0254, ft: 0.3048 } },
  speed: { unit: 'm/s', noun: 'a speed', scales: { 'cm/s': 0.01, 'm/s': 1, 'km/h': 1 / 3.6, mph: 0.44704 } },
  angle: { unit: 'deg', noun: 'an angle', scales: { deg: 1, '°': 1, rad: 180 / Math.PI, mrad: 0.18 / Math.PI } },
  energy: {
    unit: 'J', unitName: 'joules', noun: 'an energy',
    scales: { pJ: 1e-12, nJ: 1e-9, uJ: 1e-6, mJ: 1e-3, J: 1, kJ: 1e3, mWh: 3.6, Wh: 3600 },
    perVolt: { uAh: 3.6e-3, mAh: 3.6, Ah: 3600 },
  },
  power: {
    unit: 'W', unitName: 'watts', noun: 'a power',
    scales: { nW: 1e-9, uW: 1e-6, mW: 1e-3, W: 1 },
    perVolt: { nA: 1e-9, uA: 1e-6, mA: 1e-3, A: 1 },
  },
  voltage: { unit: 'V', noun: 'a voltage', scales: { mV: 1e-3, V: 1 } },
  level: { unit: 'dBm', noun: 'a signal level', scales: { dBm: 1 } },
  gain: { unit: 'dB', noun: 'a gain or loss', scales: { dB: 1 } },
  frequency: { unit: 'Hz', unitName: 'hertz', noun: 'a frequency', scales: { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 } },
  bitRate: {
    unit: 'b/s', unitName: 'bits per second', noun: 'a bit rate',
    scales: {
      'b/s': 1, 'kb/s': 1e3, 'Mb/s': 1e6, 'Gb/s': 1e9, 'bit/s': 1, 'kbit/s': 1e3, 'Mbit/s': 1e6, 'Gbit/s': 1e9,
      bps: 1, kbps: 1e3, Mbps: 1e6, Gbps: 1e9, 'B/s': 8, 'kB/s': 8e3, 'MB/s': 8e6,
    },
  },
  size: { unit: 'B', noun: 'a whole number of bytes', scales: { B: 1, byte: 1, bytes: 1, kB: 1e3, MB: 1e6, GB: 1e9, MiB: 2 ** 20, GiB: 2 ** 30 } },
} as const satisfies Record<string, QuantityKind>;

export type Quantity = keyof typeof QUANTITIES;

export const QUANTITY_NAMES = Object.keys(QUANTITIES).filter((name): name is Quantity => name in QUANTITIES);

const NUMBER_AND_UNIT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*([^\s\d]*)$/i;
const MAX_LENGTH = 64;

function scaleOf(scales: Scales | undefined, unit: string): number | undefined {
  return scales && Object.hasOwn(scales, unit) ? scales[unit] : undefined;
}

/** The unit that text such as `20 ms` is written in. */
export const unitIn = (text: string): string => NUMBER_AND_UNIT.exec(text.trim())?.[2] ?? '';

/** The value of text such as `20 ms` in the quantity's own unit, or NaN if it is not that quantity. */
export function parseQuantity(quantity: Quantity, text: string, volts = NaN): number {
  const kind: QuantityKind = QUANTITIES[quantity];
  const plain = text.trim().replace(/[µμ]/g, 'u').replace('−', '-');
  if (quantity === 'count' && /^0x[\da-f]{1,12}$/i.test(plain)) return Number(plain);
  const [, digits, unit = ''] = (plain.length <= MAX_LENGTH && NUMBER_AND_UNIT.exec(plain)) || [];
  const scale = unit === '' ? 1 : (scaleOf(kind.scales, unit) ?? (scaleOf(kind.perVolt, unit) ?? NaN) * volts);
  // 15 digits drop the noise of the product (0.32 x 1e-3), and keep every digit a person would type.
  const value = scale === 1 ? Number(digits) : Number((Number(digits) * scale).toPrecision(15));
  const whole = quantity === 'count' || quantity === 'size';
  return Number.isFinite(value) && (!whole || Number.isInteger(value)) ? value : NaN;
}

const PREFIXES: readonly (readonly [number, string])[] = [
  [1e9, 'G'],
  [1e6, 'M'],
  [1e3, 'k'],
  [1, ''],
  [1e-3, 'm'],
  [1e-6, 'µ'],
  [1e-9, 'n'],
];

/** The range of prefixes in which people write each unit. */
const PREFIX_RANGE: Readonly<Record<string, readonly [number, number]>> = {
  s: [1e-9, 1],
  J: [1e-9, 1e3],
  W: [1e-9, 1],
  Hz: [1, 1e9],
  'b/s': [1, 1e9],
};

/** The size and the letter of the prefix with which people would write this value. */
export function prefixFor(value: number, unit: string): readonly [scale: number, prefix: string] {
  const [least, most] = (value !== 0 && Object.hasOwn(PREFIX_RANGE, unit) && PREFIX_RANGE[unit]) || [1, 1];
  return PREFIXES.find(([size]) => size <= most && (Math.abs(value) >= size || size === least))!;
}

/** A value for people to read, such as `5.728 ms`. Whole digits are never rounded away. */
export function formatValue(value: number, unit: string, digits = 4): string {
  const [scale, prefix] = prefixFor(value, unit);
  const scaled = value / scale;
  const rounded = Math.abs(scaled) >= 10 ** digits ? Math.round(scaled) : Number(scaled.toPrecision(digits));
  // JavaScript would write a number under a millionth with an exponent.
  const isSmall = Math.abs(rounded) < 1e-6 && Math.abs(rounded) >= 1e-12;
  const text = isSmall ? rounded.toLocaleString('en', { maximumSignificantDigits: digits }) : rounded;
  return `${text} ${prefix}${unit}`.trim();
}

export const formatTime = (seconds: number): string => formatValue(seconds, 's', 3);
