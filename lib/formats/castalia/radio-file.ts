import { InputError } from '../../kernel/errors';
import type { RadioMode, RadioTable, SleepLevel, Transition, Transitions, TxLevels } from '../../scenario/inputs';
import { quoted } from '../../scenario/read-params';
import { dataLines, type DataLine } from './data-lines';

type Mode = RadioTable['modes'][number];

const SECTIONS = ['RX MODES', 'TX LEVELS', 'DELAY TRANSITION MATRIX', 'POWER TRANSITION MATRIX', 'SLEEP LEVELS'];
const STATES: readonly RadioMode[] = ['rx', 'tx', 'sleep'];
const MODULATIONS = new Map<string, Mode['modulation']>([
  ['PSK', 'psk'],
  ['FSK', 'fsk'],
  ['DIFFBPSK', 'dbpsk'],
  ['DIFFQPSK', 'dqpsk'],
  ['IDEAL', 'ideal'],
]);

interface Section {
  readonly heading: DataLine;
  readonly lines: DataLine[];
}

const split = ({ text }: DataLine): string[] => text.split(/[\s,]+/).filter((field) => field !== '');

function fields(line: DataLine, count: number, what: string): string[] {
  const found = split(line);
  if (found.length !== count) throw line.fault(`${what} has ${count} fields, not ${found.length}`);
  return found;
}

function readMode(line: DataLine): Mode {
  const [name, rate, kind, bits, , bandwidth, noise, sensitivity, draw] = fields(line, 9, 'an RX mode');
  const modulation = MODULATIONS.get(kind!.toUpperCase());
  if (!modulation) throw line.fault(`${quoted(kind!)} is not one of ${[...MODULATIONS.keys()].join(', ')}`);
  return {
    name: name!,
    modulation,
    bitRate: 1e3 * line.number(rate, 'the data rate', 0.001),
    bitsPerSymbol: line.number(bits, 'the bits per symbol', 1),
    noiseBandwidth: 1e3 * line.number(bandwidth, 'the noise bandwidth', 0.001),
    noiseFloor: line.number(noise, 'the noise floor', -200),
    sensitivity: line.number(sensitivity, 'the sensitivity', -200),
    rxDraw: line.number(draw, 'the power', 0) / 1e3,
  };
}

function rowOf({ heading, lines }: Section, name: string): DataLine {
  const row = lines.find((line) => split(line)[0]?.toUpperCase() === name.toUpperCase());
  if (!row) throw heading.fault(`this section has no row ${name}`);
  return row;
}

function readTxLevels(section: Section): TxLevels {
  const [levelRow, drawRow] = [rowOf(section, 'Tx_dBm'), rowOf(section, 'Tx_mW')];
  const [levels, draws] = [split(levelRow).slice(1), split(drawRow).slice(1)];
  if (levels.length === 0) throw levelRow.fault('it lists no level');
  if (draws.length !== levels.length) throw drawRow.fault(`it has ${draws.length} powers for ${levels.length} levels`);
  return levels.map((level, index) => [
    levelRow.number(level, 'a level'),
    drawRow.number(draws[index], 'a power', 0) / 1e3,
  ]);
}

/** A value in ms or mW, where a dash means that there is no such change. */
const thousandths = (line: DataLine, field: string | undefined, what: string): number =>
  field === '-' ? 0 : line.number(field, what, 0) / 1e3;

function byState<T>(make: (state: RadioMode) => T): Record<RadioMode, T> {
  return { rx: make('rx'), tx: make('tx'), sleep: make('sleep') };
}

function readTransitions(delays: Section, powers: Section): Transitions {
  function cell(section: Section, to: RadioMode, from: RadioMode, what: string): number {
    const row = rowOf(section, to.toUpperCase());
    return thousandths(row, fields(row, 4, 'a row of the matrix')[1 + STATES.indexOf(from)], what);
  }
  return byState((to) =>
    byState((from) => ({ delay: cell(delays, to, from, 'a delay'), power: cell(powers, to, from, 'a power') })),
  );
}

function readSleepLevel(line: DataLine): SleepLevel {
  const [name, power, ...steps] = fields(line, 6, 'a sleep level');
  const step = (at: number): Transition => ({
    delay: thousandths(line, steps[at], 'a delay'),
    power: thousandths(line, steps[at + 1], 'a power'),
  });
  return { name: name!, power: line.number(power, 'the power', 0) / 1e3, up: step(0), down: step(2) };
}

/** Reads a radio parameter file in Castalia's format. */
export function readRadioTable(bytes: Uint8Array, file: string): RadioTable {
  const sections = new Map<string, Section>();
  let open: Section | undefined;
  for (const line of dataLines(bytes, file, /#/)) {
    const name = split(line).join(' ').toUpperCase();
    if (sections.has(name)) throw line.fault(`the section ${name} comes twice`);
    if (SECTIONS.includes(name)) sections.set(name, (open = { heading: line, lines: [] }));
    else if (open) open.lines.push(line);
    else throw line.fault(`expected a section, such as ${SECTIONS[0]}`);
  }
  const [modes, levels, delays, powers, sleeps] = SECTIONS.map((name) => {
    const section = sections.get(name);
    if (!section) throw new InputError(`${file}: the section ${name} is missing`);
    if (section.lines.length === 0) throw section.heading.fault('this section is empty');
    return section;
  });
  return {
    modes: modes!.lines.map(readMode),
    txLevels: readTxLevels(levels!),
    transitions: readTransitions(delays!, powers!),
    sleepLevels: sleeps!.lines.map(readSleepLevel),
  };
}
