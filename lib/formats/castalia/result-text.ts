import type { Mote } from '../../models/core/mote';
import { Network } from '../../models/core/network';
import type { Histogram, OutputModule, OutputSheet } from '../../observe/outputs';
import type { Simulation } from '../../scenario/simulation';
import { DAY } from '../../scenario/units';
import { compare } from '../text/order';
import { general } from '../text/printf';

const NO_INDEX = -1;
const NODE_MODULES = [
  ['resources', 'ResourceManager'],
  ['radio', 'Communication.Radio'],
  ['mac', 'Communication.MAC'],
  ['routing', 'Communication.Routing'],
  ['application', 'Application'],
] as const;

type ModuleName = OutputModule | 'resources';

interface Scalar {
  readonly name: string;
  readonly label: string;
  readonly index: number;
  readonly value: number;
}

const oneLine = (text: string): string => text.replace(/\s+/g, ' ');

/** As C's `%g`. */
export const sixDigits = (value: number): string => general(value, 6);

const inOrder = (a: Scalar, b: Scalar): number =>
  compare(a.name, b.name) || a.index - b.index || compare(a.label, b.label);

/** The scalars of one mote or element. Equal ones, as from two interfaces, add up. */
class Sheet implements OutputSheet {
  private readonly scalars: Partial<Record<ModuleName, Scalar[]>> = {};
  private readonly histograms: { module: ModuleName; name: string; histogram: Histogram }[] = [];

  value(module: ModuleName, name: string, label: string, value: number, index = NO_INDEX): void {
    (this.scalars[module] ??= []).push({ name, label, index, value });
  }

  histogram(module: ModuleName, name: string, histogram: Histogram): void {
    this.histograms.push({ module, name, histogram });
  }

  /** Empty if the module has nothing to say. */
  block(wanted: ModuleName, path: string): string {
    const text = this.scalarLines(wanted) + this.histogramLines(wanted);
    return text && `Castalia|\tmodule:${path}\n${text}`;
  }

  private scalarLines(wanted: ModuleName): string {
    const scalars = this.scalars[wanted]?.toSorted(inOrder) ?? [];
    let text = '';
    let previous: Scalar | undefined;
    for (let at = 0; at < scalars.length;) {
      const scalar = scalars[at++]!;
      const { name, index, label } = scalar;
      let { value } = scalar;
      while (at < scalars.length && inOrder(scalar, scalars[at]!) === 0) value += scalars[at++]!.value;
      if (previous?.name !== name || previous.index !== index)
        text += `Castalia|\t\t${index === NO_INDEX ? '' : ` index:${index} `}simple output name:${oneLine(name)}\n`;
      text += `Castalia|\t\t\t${sixDigits(value)} ${oneLine(label)}\n`;
      previous = scalar;
    }
    return text;
  }

  private histogramLines(wanted: ModuleName): string {
    return this.histograms
      .filter(({ module }) => module === wanted)
      .toSorted((a, b) => compare(a.name, b.name))
      .flatMap(({ name, histogram: { min, max, counts } }) => [
        `histogram name:${oneLine(name)}`,
        `histogram_min:${sixDigits(min)} histogram_max:${sixDigits(max)}`,
        `histogram_values ${counts.join(' ')}`,
      ])
      .map((line) => `Castalia|\t\t${line}\n`)
      .join('');
  }
}

/** Until the first battery would be empty, at the mean power so far. */
function lifetimeInDays({ motes, kernel }: Network): number {
  const days = ({ energy, diedAt }: Mote): number => (energy.capacity * (diedAt ?? kernel.now)) / energy.consumed / DAY;
  return motes.reduce((least, mote) => (days(mote) < least ? days(mote) : least), Infinity);
}

function nodeBlocks(mote: Mote, lifetime: number): string {
  const { energy, diedAt, address } = mote;
  const sheet = new Sheet();
  sheet.value('resources', 'Consumed Energy', '', energy.consumed);
  if (energy.hasBattery) sheet.value('resources', 'Remaining Energy', '', energy.remaining);
  if (Number.isFinite(lifetime)) sheet.value('resources', 'Estimated network lifetime (days)', '', lifetime);
  if (diedAt !== undefined) {
    sheet.value('resources', 'Dead Node', 'yes?', 1);
    sheet.value('resources', 'Dead Node', 'time', diedAt);
  }
  for (const layer of mote.layers) layer.outputs?.(sheet);
  return NODE_MODULES.map(([module, path]) => sheet.block(module, `SN.node[${address}].${path}`)).join('');
}

/** The two lines that open a result file. */
export function resultHeading(title: string, runs: number, when: Date): string {
  const local = new Date(when.getTime() - 60_000 * when.getTimezoneOffset()).toISOString();
  return `Castalia| what:${oneLine(title)} (${runs})\nCastalia| when:${local.slice(0, 10)} ${local.slice(11, 16)}\n`;
}

/** One run, as in the result file of Castalia's script. */
export function resultText(simulation: Simulation, repetition: number, label: string): string {
  const members = [...simulation.members.values()];
  const channel = new Sheet();
  for (const { element } of members) element.outputs?.(channel);
  const processes = members
    .filter(({ spec }) => spec.type === 'wsn-process')
    .toSorted((a, b) => a.spec.name.localeCompare(b.spec.name, 'en', { numeric: true }))
    .map(({ element }, index) => {
      const sheet = new Sheet();
      element.outputs?.(sheet);
      return sheet.block('process', `SN.physicalProcess[${index}]`);
    });
  const network = simulation.shared(Network);
  const nodes = network.motes
    .toSorted((a, b) => a.address - b.address)
    .map((mote, rank) => nodeBlocks(mote, rank === 0 ? lifetimeInDays(network) : Infinity));
  const opening = `Castalia| repeat:${repetition} label:${oneLine(label)}\n`;
  return [opening, channel.block('channel', 'SN.wirelessChannel'), ...processes, ...nodes].join('');
}
