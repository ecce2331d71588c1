import { groupBy } from '../kernel/group-by';
import { metricLabel } from '../models/core/metric-labels';
import { DROP_REASONS, dropReasons } from '../observe/drop-reasons';
import { isMainFigure, isScriptMetric, scriptMetricFiller, scriptMetricsOf } from '../scenario/script-metrics';
import { formatValue } from '../scenario/units';
import type { Chart } from '../view/protocol';
import { lifetimeText } from './answer';
import type { NodeRecord, RunFigures, RunRecord, Setting } from './record';
import { figureText, lifeSpanText, roundOf, spanText } from './text';

/** Chance gives a difference of more standard errors than this in one case of 20. */
const Z_95 = 1.96;
/** An estimate of the lifetime is good to within this share. No smaller difference is called better or worse. */
const MARGIN = 0.1;

/** The figures that come first, with 1 where more is better and -1 where less is. */
const MAIN_FIGURES: Readonly<Record<string, readonly [label: string, better: number]>> = {
  'delivery.ratio': ['Delivery', 1],
  'delivery.worst': ['Delivery of the worst mote', 1],
  'delay.mean': ['Mean delay', -1],
  'delay.max': ['Longest delay', -1],
  'lifetime.estimate': ['Lifetime', 1],
  'video.initialCoverage': ['Coverage', 1],
  'video.stealthTime': ['Stealth time', -1],
  'throughput.mean': ['Throughput', 0],
  'radio.dutyCycle': ['Radio on', 0],
  'energy.consumed': ['Energy used', 0],
  'packets.sent': ['Packets sent', 0],
  'packets.dropped': ['Packets lost', 0],
  ...Object.fromEntries(dropReasons.map((reason) => [`drops.${reason}`, [`Lost because ${DROP_REASONS[reason]}`, 0]])),
};

export interface SettingDifference {
  readonly node: string;
  readonly setting: string;
  readonly a: string;
  readonly b: string;
}

export interface FigureDifference {
  readonly name: string;
  readonly label: string;
  readonly isMain: boolean;
  readonly a: string;
  readonly b: string;
  /** From A to B. Empty if one of them has no value. */
  readonly change: string;
  /** `chance` where the two runs are known not to tell the figures apart. */
  readonly verdict?: 'better' | 'worse' | 'chance' | undefined;
}

export interface Comparison {
  readonly settings: readonly SettingDifference[];
  readonly figures: readonly FigureDifference[];
  /** Those of one quantity have one id. */
  readonly charts: { readonly a: readonly Chart[]; readonly b: readonly Chart[] };
  /** How far the differences can be trusted. */
  readonly remarks: readonly string[];
}

type Deliveries = Readonly<Record<'sent' | 'delivered', number>>;
type Pair<T> = readonly [T | undefined, T | undefined];

/** A copy of a tab has other ids, and a node may have been renamed, so each way of knowing a node is tried in turn. */
function pairNodes(ofA: readonly NodeRecord[], ofB: readonly NodeRecord[]): Pair<NodeRecord>[] {
  const partners = new Map<NodeRecord, NodeRecord>();
  const free = new Set(ofB);
  const ways: ((node: NodeRecord) => string)[] = [
    ({ type, id }) => `${type} ${id}`,
    ({ type, name, settings }) => JSON.stringify([type, name, settings.map(({ key }) => key)]),
    ({ type, name }) => `${type} ${name}`,
    ({ type }) => type,
  ];
  for (const keyOf of ways) {
    const candidates = groupBy(free, keyOf);
    for (const node of ofA) {
      const partner = partners.has(node) ? undefined : candidates.get(keyOf(node))?.shift();
      if (partner && free.delete(partner)) partners.set(node, partner);
    }
  }
  return [
    ...ofA.map((node) => [node, partners.get(node)] as const),
    ...[...free].map((node) => [undefined, node] as const),
  ];
}

function differencesOf([a, b]: Pair<NodeRecord>): SettingDifference[] {
  const presence = (node: NodeRecord | undefined): string => (node ? 'present' : 'absent');
  if (!a || !b) return [{ node: (a ?? b)!.label, setting: 'The node', a: presence(a), b: presence(b) }];
  const node = a.label === b.label ? a.label : a.name !== '' && a.name === b.name ? a.name : `${a.label} / ${b.label}`;
  const find = ({ settings }: NodeRecord, name: string): Setting | undefined =>
    settings.find((each) => each.name === name);
  return [...new Set([...a.settings, ...b.settings].map(({ name }) => name))].flatMap((name) => {
    const [first, second] = [find(a, name), find(b, name)];
    const either = (first ?? second)!;
    // Another protocol brings settings of its own, which are no news while they are at their defaults.
    if (first && second ? first.key === second.key : either.isDefault) return [];
    const isSubtle = first?.text === second?.text;
    return [
      { node, setting: either.label, a: first?.text ?? '–', b: isSubtle ? 'differs in detail' : (second?.text ?? '–') },
    ];
  });
}

function fileDifferences(a: RunFigures, b: RunFigures): SettingDifference[] {
  return a.files
    .filter(({ path, stamp }) => b.files.some((other) => other.path === path && other.stamp !== stamp))
    .map(({ path }) => ({ node: 'Input file', setting: path, a: 'as it was', b: 'changed' }));
}

/** Whether two shares of packets are within what independent losses would give. Losses in bursts vary more. */
function sharesAgree(a: Deliveries, b: Deliveries): boolean {
  const pooled = (a.delivered + b.delivered) / (a.sent + b.sent);
  const standardError = Math.sqrt(pooled * (1 - pooled) * (1 / a.sent + 1 / b.sent));
  return Math.abs(a.delivered / a.sent - b.delivered / b.sent) < Z_95 * standardError;
}

const deliveriesOf = ({ result: { metrics } }: RunFigures): Deliveries => ({
  sent: metrics['packets.sent'] ?? 0,
  delivered: metrics['packets.delivered'] ?? 0,
});

function mayBeChance(name: string, runs: readonly [RunRecord, RunRecord], from: number, to: number): boolean {
  const [a, b] = [runs[0].figures!, runs[1].figures!];
  if (name === 'delivery.ratio') return sharesAgree(deliveriesOf(a), deliveriesOf(b));
  if (name === 'delivery.worst') return sharesAgree(a.worst!, b.worst!);
  // The variance of a count of rare events is its mean.
  if (name === 'packets.dropped' || name.startsWith('drops.')) return Math.abs(to - from) < Z_95 * Math.sqrt(from + to);
  const isEstimate = name === 'lifetime.estimate' && runs.some(({ summary }) => summary.lifetime?.kind === 'estimated');
  return isEstimate && Math.abs(to - from) < MARGIN * Math.max(from, to);
}

function changeText(from: number, to: number, unit: string): string {
  if (from === to) return 'the same';
  const [sign, size] = [to > from ? '+' : '−', Math.abs(to - from)];
  if (unit === '%') return `${sign}${formatValue(size, 'points', 3)}`;
  const amount = unit === 's' ? spanText(size, 3) : figureText(size, unit);
  if (from <= 0 || to <= 0) return sign + amount;
  const relative =
    to >= 2 * from ? `× ${formatValue(to / from, '', 3)}` : sign + formatValue((100 * size) / from, '%', 2);
  return `${sign}${amount} (${relative})`;
}

function figureDifferences(runs: readonly [RunRecord, RunRecord], isSeedAlone: boolean): FigureDifference[] {
  const declared = new Map(runs.flatMap(({ figures }) => figures?.metrics ?? []).map((each) => [each.name, each]));
  const results = runs.flatMap(({ figures }) => figures?.result ?? []);
  const fill = scriptMetricFiller(results);
  const values = runs.map(({ figures }) => figures && fill(figures.result).metrics);
  const ofScripts = scriptMetricsOf(results)
    .filter(isMainFigure)
    .map(({ name }) => name);
  return [...new Set([...Object.keys(MAIN_FIGURES), ...declared.keys()])].flatMap((name): FigureDifference[] => {
    const [from = null, to = null] = values.map((metrics) => metrics?.[name]);
    const metric = declared.get(name);
    if (!metric || (!from && !to && !(name === 'delivery.ratio' && (from ?? to) !== null))) return [];
    const [label, better] = MAIN_FIGURES[name] ?? [
      isScriptMetric(name) ? `${metricLabel(name)} (script)` : metric.help,
      0,
    ];
    const textOf = (value: number | null, { summary: { lifetime } }: RunRecord): string => {
      if (name !== 'lifetime.estimate') return figureText(value, metric.unit);
      return value === null
        ? (lifetimeText(lifetime) ?? '–')
        : `${lifeSpanText(value, roundOf(lifetime))}, ${lifetime?.kind}`;
    };
    const row = {
      name,
      label,
      isMain: name in MAIN_FIGURES || ofScripts.includes(name),
      a: textOf(from, runs[0]),
      b: textOf(to, runs[1]),
    };
    if (from === null || to === null) return [{ ...row, change: '' }];
    const isClear = name.startsWith('delivery.') || Math.abs(to - from) >= MARGIN * Math.max(from, to);
    const gain = isClear ? better * (to - from) : 0;
    const isChance = from !== to && (isSeedAlone || mayBeChance(name, runs, from, to));
    const verdict = isChance ? 'chance' : gain > 0 ? 'better' : gain < 0 ? 'worse' : undefined;
    return [{ ...row, change: changeText(from, to, metric.unit), verdict }];
  });
}

/** The probe of another tab has another id, so a chart of B takes that of A's chart with the same title. */
function withIdsOf(ofA: readonly Chart[], ofB: readonly Chart[]): Chart[] {
  const free = ofA.filter(({ id }) => !ofB.some((chart) => chart.id === id));
  return ofB.map((chart) => {
    const at = ofA.some(({ id }) => id === chart.id) ? -1 : free.findIndex(({ title }) => title === chart.title);
    return at < 0 ? chart : { ...chart, id: free.splice(at, 1)[0]!.id };
  });
}

export function compareRuns(a: RunRecord, b: RunRecord): Comparison {
  const hasFigures = a.figures !== null && b.figures !== null;
  const settings = [
    ...pairNodes(a.nodes, b.nodes).flatMap(differencesOf),
    ...(hasFigures ? fileDifferences(a.figures, b.figures) : []),
  ];
  const isSameSeed = a.summary.seed === b.summary.seed;
  const isSameLength = a.summary.time === b.summary.time;
  const tookMsgs = [a, b].some(({ figures }) => figures?.msgsTaken);
  const isAlike = settings.length === Number(!isSameSeed) && a.release === b.release && !tookMsgs;
  const isSeedAlone = isAlike && !isSameSeed && isSameLength;
  const remarks = [
    !hasFigures && 'A run that failed has no figures to compare.',
    hasFigures &&
      isSeedAlone &&
      'Only the seed differs, so every difference below is chance. It shows how much such runs vary.',
    hasFigures && isAlike && isSameSeed && 'The settings and the seed are the same.',
    hasFigures &&
      !isSeedAlone &&
      !(isAlike && isSameSeed) &&
      'Each side is a single run, so a small difference may be only the chance of the seed. ' +
        'It is marked where the counts show that; a sweep over several seeds tells for every figure.',
    hasFigures &&
      !isSameLength &&
      `A lasted ${spanText(a.summary.time)} and B ${spanText(b.summary.time)}, so their totals cannot be compared.`,
    tookMsgs && 'Msgs or commands from Node-RED entered at least one of the runs, and the settings do not show those.',
    a.release !== b.release && `A was made by Motewire ${a.release}, and B by ${b.release}.`,
  ].filter((remark) => typeof remark === 'string');
  return {
    settings,
    figures: figureDifferences([a, b], isSeedAlone),
    charts: { a: a.figures?.charts ?? [], b: withIdsOf(a.figures?.charts ?? [], b.figures?.charts ?? []) },
    remarks,
  };
}
