import assert from 'node:assert/strict';
import { readPositions, readReadings } from '../../../lib/formats/tables';
import { InputError } from '../../../lib/kernel/errors';
import type { PositionOptions, ReadingOptions, TableSummary } from '../../../lib/scenario/tables';

export type Settings = Partial<ReadingOptions & PositionOptions>;

const DEFAULTS: ReadingOptions & PositionOptions = {
  sheet: '',
  rowOrder: 'auto',
  lengthUnit: undefined,
  columns: '',
  encoding: '',
  separator: 'auto',
  decimal: 'auto',
  timeFormat: 'auto',
  kind: 'temperature',
};

export const lines = (count: number, line: (row: number) => string) =>
  Array.from({ length: count }, (_, row) => line(row)).join('\n');

/** A finding starts with its code. */
const warningsOf = ({ notes }: TableSummary): string[] =>
  notes.map(({ text, code }) => (code ? `${code}: ${text}` : text));

export const positionsTable = (file: string | Uint8Array, settings: Settings = {}) =>
  readPositions(Buffer.from(file), 'motes.csv', { ...DEFAULTS, ...settings });

export const readingsTable = (file: string | Uint8Array, settings: Settings = {}) =>
  readReadings(Buffer.from(file), 'log.csv', { ...DEFAULTS, ...settings });

export async function positions(file: string | Uint8Array, settings: Settings = {}) {
  const { rows, summary } = await positionsTable(file, settings);
  return { rows, warnings: warningsOf(summary) };
}

/** The readings of all motes as rows, in order of time. */
export async function readings(file: string | Uint8Array, settings: Settings = {}) {
  const { series, summary } = await readingsTable(file, settings);
  const rows = series.flatMap(({ name, times, values }) =>
    Array.from(values, (value, at) => ({ time: times?.[at], node: name, value })),
  );
  return { rows: rows.toSorted((a, b) => (a.time ?? 0) - (b.time ?? 0)), warnings: warningsOf(summary) };
}

/** Each mote's readings as `value@time`, and the findings. */
export async function byMote(file: string | Uint8Array, settings: Settings = {}) {
  const { series, summary } = await readingsTable(file, settings);
  const motes = series.map(({ name = 'all', times, values }) => [
    name,
    Array.from(values, (value, at) => `${value}@${times?.[at]}`).join(' '),
  ]);
  return {
    motes: Object.fromEntries(motes),
    findings: warningsOf({ ...summary, notes: summary.notes.filter(({ code }) => code) }),
  };
}

export async function refused(reading: Promise<unknown>, message: RegExp): Promise<void> {
  await assert.rejects(reading, (error) => {
    assert.ok(error instanceof InputError);
    assert.match(error.message, message);
    return true;
  });
}

/** Both readers must give finite numbers or an InputError. */
export async function readsOrRefuses(file: string | Uint8Array): Promise<void> {
  for (const read of [positions, readings]) {
    try {
      const { rows } = await read(file);
      assert.ok(rows.length > 0);
      const cells = rows.flatMap((row) => Object.values(row));
      assert.ok(cells.every((cell) => typeof cell !== 'number' || Number.isFinite(cell)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

/** Checks that reading gives one finding, and none with the settings that it names. */
export async function doubted(
  read: (settings?: Settings) => Promise<{ warnings: string[] }>,
  message: RegExp,
  ...answers: Settings[]
): Promise<void> {
  const findingsWith = async (settings?: Settings) =>
    (await read(settings)).warnings.filter((text) => /^[a-z]+-[a-z]+: /.test(text));
  const findings = await findingsWith();
  assert.equal(findings.length, 1, findings.join('\n'));
  assert.match(findings[0]!, message);
  for (const answer of answers) assert.deepEqual(await findingsWith(answer), []);
}
