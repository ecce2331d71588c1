import { isMainFigure, scriptMetricName, scriptMetricsOf } from '../scenario/script-metrics';
import { capitalised } from '../observe/counted';
import type { RunFigures, RunRecord, RunSummary } from './record';
import { countOf, figureText, lifeSpanText, moteText, roundOf, textIn, valueIn } from './text';

/** A card is marked from these shares of its packets down, in %. */
const DELIVERY = { good: 95, poor: 80 } as const;

export interface Card {
  readonly id: string;
  readonly title: string;
  readonly value: string;
  /** Such as `estimated`. */
  readonly badge?: string;
  readonly tone?: 'good' | 'warning' | 'bad' | undefined;
  readonly notes: readonly string[];
  /** The address of the mote that the notes name. */
  readonly mote?: number | undefined;
}

function deliveryCard(figures: RunFigures): Card | undefined {
  const ratio = valueIn(figures, 'delivery.ratio');
  if (ratio === null) return undefined;
  const { worst } = figures;
  const text = (name: string): string => textIn(figures, name);
  const [delivered, lost] = [valueIn(figures, 'packets.delivered')!, valueIn(figures, 'packets.dropped')!];
  const pending = valueIn(figures, 'packets.pending') ? `, ${text('packets.pending')} on their way` : '';
  const isUneven = worst !== null && valueIn(figures, 'delivery.worst')! < ratio;
  // A packet that is on its way is no reason for alarm.
  const ofEnded = (100 * delivered) / (delivered + lost);
  const tone = ofEnded >= DELIVERY.good ? 'good' : ofEnded >= DELIVERY.poor ? 'warning' : 'bad';
  return {
    id: 'delivery',
    title: 'Delivery',
    value: text('delivery.ratio'),
    tone: Number.isNaN(ofEnded) ? undefined : tone,
    notes: [
      `${text('packets.delivered')} of ${text('packets.sent')} delivered, ${text('packets.dropped')} lost${pending}`,
      ...(isUneven
        ? [`Worst: ${moteText(worst)}, with ${text('delivery.worst')} of ${countOf(worst.sent, 'packet')}`]
        : []),
    ],
    mote: isUneven ? worst.address : undefined,
  };
}

function deathNotes(figures: RunFigures, emptiedAt: number | undefined, round: number | undefined): string[] {
  const when = (name: string): string =>
    round === undefined ? `at ${textIn(figures, name)}` : `after ${lifeSpanText(valueIn(figures, name)!, round)}`;
  const first = valueIn(figures, 'lifetime.first');
  const later = Object.entries({ half: 'half dead', last: 'all dead', cutOff: 'sink cut off' })
    .filter(([name]) => valueIn(figures, `lifetime.${name}`) !== null)
    .map(([name, label]) => `${label} ${when(`lifetime.${name}`)}`);
  const wasKilled = figures.firstDead !== null && first !== emptiedAt;
  return [
    ...(wasKilled ? [`${capitalised(moteText(figures.firstDead))} was switched off ${when('lifetime.first')}`] : []),
    ...(later.length > 0 ? [capitalised(later.join(', '))] : []),
  ];
}

function lifetimeCard({ lifetime }: RunSummary, figures: RunFigures): Card | undefined {
  const first = lifetime !== null && 'time' in lifetime ? figures.weakest : null;
  const card = (value: string, note: string, rest: Partial<Card> = {}, emptiedAt?: number): Card => ({
    id: 'lifetime',
    title: 'Lifetime',
    value,
    notes: [
      note,
      ...deathNotes(figures, emptiedAt, roundOf(lifetime)),
      ...(first ? [`First: ${moteText(first)}`] : []),
    ],
    mote: first?.address,
    ...rest,
  });
  switch (lifetime?.kind) {
    case 'measured':
    case 'estimated': {
      const { kind, time } = lifetime;
      const [value, printed] = [lifeSpanText(time, roundOf(lifetime)), figureText(time, 's')];
      const margin = kind === 'estimated' ? ', to within 10 %' : '';
      const note = `${value === printed ? 'Until' : `${printed} until`} the first battery is empty${margin}`;
      return card(value, note, { badge: kind }, time);
    }
    case 'unknown':
      return card('Not known', `It takes a run of about ${lifetime.runFor} to tell`, { tone: 'warning' });
    case 'never-empty':
      return card('Unlimited', 'No battery runs out at this load', { badge: 'estimated' });
    case 'all-killed':
      return card('Not known', 'No mote with a battery is left');
    default:
      return valueIn(figures, 'energy.consumed') || figures.firstDead
        ? card('Mains power', 'No battery node is wired into any motes')
        : undefined;
  }
}

/** The figures that people ask for first, as far as the network has them. */
export function cardsOf({ summary, figures }: RunRecord): Card[] {
  if (!figures) return [];
  const has = (name: string): boolean => valueIn(figures, name) !== null;
  const text = (name: string): string => textIn(figures, name);
  const when = (name: string, note: string): string[] => (has(name) ? [note] : []);
  const card = (name: string, title: string, ...notes: string[]): Card | undefined =>
    has(name) ? { id: name, title, value: text(name), notes } : undefined;
  const unlessZero = (name: string, title: string, ...notes: string[]): Card | undefined =>
    valueIn(figures, name) ? card(name, title, ...notes) : undefined;
  return [
    card(
      'video.initialCoverage',
      'Coverage',
      'Of the field, at first',
      ...when('video.lifetime', `Half of that was lost at ${text('video.lifetime')}`),
    ),
    card(
      'video.stealthTime',
      'Stealth time',
      `The mean; ${text('video.stealthTimeMax')} at most`,
      `${text('video.intrusionsSeen')} seen, ${text('video.intrusionsUnseen')} unseen`,
    ),
    deliveryCard(figures) ?? unlessZero('broadcasts.sent', 'Broadcasts', `${text('broadcasts.received')} receptions`),
    card(
      'delay.mean',
      'Delay',
      `The mean; ${text('delay.max')} at most`,
      `Hops: ${text('hops.mean')} on average, ${text('hops.max')} at most`,
    ),
    lifetimeCard(summary, figures),
    unlessZero('throughput.mean', 'Throughput', 'The mean rate of the application data delivered'),
    unlessZero(
      'energy.consumed',
      'Energy',
      `Used by ${countOf(valueIn(figures, 'nodes.count') ?? 0, 'mote')}`,
      ...when('radio.dutyCycle', `Radios are on ${text('radio.dutyCycle')} of the time`),
    ),
  ].filter((each) => each !== undefined);
}

/** A row for each counter and measure of the run's scripts: its metric, its value, and a measure's least and greatest. */
export function scriptRowsOf(figures: RunFigures): [metric: string, value: string, remark: string][] {
  return scriptMetricsOf([figures.result])
    .filter(isMainFigure)
    .map(({ name, source, figure, nodes }) => {
      const [least, most] = [scriptMetricName(source, 'min'), scriptMetricName(source, 'max')];
      const range =
        valueIn(figures, name) === null
          ? 'no value was measured'
          : `the mean; from ${textIn(figures, least)} to ${textIn(figures, most)}`;
      const shared = nodes.length > 1 ? `, of ${nodes.length} scripts` : '';
      return [name, textIn(figures, name), (figure === 'sum' ? 'the total' : range) + shared];
    });
}
