import { ENERGY_STATES, type EnergyState } from '../models/core/energy-consumer';
import { capitalised, countText } from '../observe/counted';
import { DROP_REASONS, dropReasons } from '../observe/drop-reasons';
import type { Lifetime, MoteEnergy, MoteName, RunFigures, RunRecord, RunSummary } from './record';
import { countOf, figureText, shareText, spanText } from './text';

/* A run's record in plain words. Records hold only numbers, so old ones get today's wording. */

/** A card is marked from these shares of its packets down, in %. */
const DELIVERY = { good: 95, poor: 80 } as const;

const ENERGY_USES: Readonly<Record<EnergyState, string>> = {
  transmit: 'transmitting',
  receive: 'listening and receiving',
  sleep: 'sleeping',
  processor: 'processing',
  sensing: 'sensing',
};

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

/** A part of a whole, such as the packets lost for one cause. */
export interface Share {
  readonly label: string;
  readonly text: string;
  /** From 0 to 1. */
  readonly share: number;
}

export const moteText = ({ address, node }: MoteName): string => `mote ${address} (${node})`;

const valueIn = ({ result }: RunFigures, name: string): number | null => result.metrics[name] ?? null;

function textIn(figures: RunFigures, name: string): string {
  return figureText(valueIn(figures, name), figures.metrics.find((metric) => metric.name === name)?.unit ?? '');
}

export function endingText({ ending, time, duration }: RunSummary): string {
  const part = `${spanText(time)}${duration === null ? '' : ` of ${spanText(duration)}`}`;
  switch (ending) {
    case null:
      return `Results so far, after ${part}`;
    case 'duration':
      return `Finished after ${spanText(time)}`;
    case 'stopped':
      return `Stopped after ${part}`;
    case 'reset':
      return `Cut short by a reset after ${part}`;
    case 'closed':
      return `Cut short by a deploy or a shutdown after ${part}`;
    case 'failed':
      return time > 0 ? `Failed after ${part}` : 'Failed to start';
  }
}

/** Undefined where no battery limits the run. */
export function lifetimeText(lifetime: Lifetime | null): string | undefined {
  if (lifetime?.kind === 'measured') return spanText(lifetime.time);
  if (lifetime?.kind === 'estimated') return `about ${spanText(lifetime.time, 2)}`;
  return lifetime?.kind === 'never-empty' ? 'unlimited' : undefined;
}

function sharesOf(parts: readonly (readonly [label: string, amount: number])[], unit: string): Share[] {
  const total = parts.reduce((sum, [, amount]) => sum + amount, 0);
  return parts
    .filter(([, amount]) => amount > 0)
    .toSorted((a, b) => b[1] - a[1])
    .map(([label, amount]) => ({ label: capitalised(label), text: figureText(amount, unit), share: amount / total }));
}

export const lossesOf = (figures: RunFigures): Share[] =>
  sharesOf(
    dropReasons.map((reason) => [DROP_REASONS[reason], valueIn(figures, `drops.${reason}`) ?? 0]),
    '',
  );

export const energyOfAll = (figures: RunFigures): Share[] =>
  sharesOf(
    ENERGY_STATES.map((state) => [ENERGY_USES[state], valueIn(figures, `energy.${state}`) ?? 0]),
    'J',
  );

/** Self-discharge is known only for the whole run, so after a warm-up it is no part of the same whole. */
export const energyOfMote = ({ byState, selfDischarge }: MoteEnergy, warmUp: number): Share[] =>
  sharesOf(
    [
      ...ENERGY_STATES.map((state) => [ENERGY_USES[state], byState[state] ?? 0] as const),
      ['self-discharge', warmUp > 0 ? 0 : selfDischarge],
    ],
    'J',
  );

export function weakestTitle(lifetime: Lifetime | null, mote: MoteName): string {
  const verb = { measured: 'ran out first', estimated: 'will run out first' };
  const kind = lifetime?.kind;
  return `${capitalised(moteText(mote))} ${kind === 'measured' || kind === 'estimated' ? verb[kind] : 'drains fastest so far'}`;
}

function deliverySentence(figures: RunFigures): string | undefined {
  const count = (name: string): number => valueIn(figures, name) ?? 0;
  const [sent, delivered, lost] = [count('packets.sent'), count('packets.delivered'), count('packets.dropped')];
  if (sent === 0) {
    const [broadcasts, heard] = [count('broadcasts.sent'), count('broadcasts.received')];
    return broadcasts > 0
      ? `The motes sent ${countOf(broadcasts, 'broadcast')}, with ${countOf(heard, 'reception')}.`
      : undefined;
  }
  const packets = countOf(sent, 'packet');
  if (delivered === 0)
    return lost > 0 ? `The network delivered none of its ${packets}.` : `None of the ${packets} sent has arrived.`;
  const delay = `in ${textIn(figures, 'delay.mean')} on average`;
  if (delivered === sent) return `The network delivered ${sent === 1 ? 'its' : 'all'} ${packets}, ${delay}.`;
  const rest = lost === 0 ? '; none was lost, and the rest were on their way' : '';
  return `The network delivered ${shareText(count('delivery.ratio'))} of its ${packets}, ${delay}${rest}.`;
}

function videoSentence(figures: RunFigures): string | undefined {
  if (valueIn(figures, 'video.initialCoverage') === null) return undefined;
  const seen = valueIn(figures, 'video.intrusionsSeen') ?? 0;
  const all = seen + (valueIn(figures, 'video.intrusionsUnseen') ?? 0);
  const intrusions = all > 0 ? `, and saw ${countText(seen)} of ${countOf(all, 'intrusion')}` : '';
  return `The cameras covered ${textIn(figures, 'video.initialCoverage')} of the field at first${intrusions}.`;
}

function lifetimeSentence({ lifetime }: RunSummary, { weakest, warmUp }: RunFigures): string | undefined {
  const [most] = weakest ? energyOfMote(weakest, warmUp) : [];
  const whose = weakest ? `: that of ${moteText(weakest)}` : '';
  const use = most
    ? `, which spent ${shareText(100 * most.share, 2)} of its energy on ${most.label.toLowerCase()}`
    : '';
  switch (lifetime?.kind) {
    case 'measured':
      return `The first battery ran out after ${lifetimeText(lifetime)}${whose}${use}.`;
    case 'estimated':
      return `At this load the first battery will run out after ${lifetimeText(lifetime)}${whose}${use}.`;
    case 'unknown':
      return `To tell how long the batteries last, the run needs a duration of about ${lifetime.runFor}.`;
    case 'never-empty':
      return 'At this load no battery will run out.';
    case 'all-killed':
      return 'Every mote with a battery was switched off before that ran out.';
    default:
      return undefined;
  }
}

/** Whether the network delivers, and for how long. */
export function answerOf({ summary, figures }: RunRecord): string[] {
  if (!figures) return [summary.time > 0 ? 'The run failed before it had results.' : 'The run could not start.'];
  if (valueIn(figures, 'nodes.count') === 0)
    return ['This simulation has no motes, so its results are the states of its nodes and what its probes read.'];
  const isOver = summary.ending !== null;
  const work = [videoSentence(figures), deliverySentence(figures)].filter((each) => each !== undefined);
  if (summary.time < figures.warmUp)
    work.splice(0, 2, `Nothing is measured in the warm-up, which lasts ${spanText(figures.warmUp)}.`);
  if (work.length === 0) work.push(isOver ? 'No packet was sent.' : 'No packet has been sent yet.');
  else if (!isOver && summary.time >= figures.warmUp)
    work[0] = `So far, ${work[0]!.replace(/^./, (first) => first.toLowerCase())}`;
  return [...work, lifetimeSentence(summary, figures)].filter((each) => each !== undefined);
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

function deathNotes(figures: RunFigures, emptiedAt: number | undefined): string[] {
  const first = valueIn(figures, 'lifetime.first');
  const later = Object.entries({ half: 'half dead', last: 'all dead', cutOff: 'sink cut off' })
    .filter(([name]) => valueIn(figures, `lifetime.${name}`) !== null)
    .map(([name, label]) => `${label} at ${textIn(figures, `lifetime.${name}`)}`);
  const wasKilled = figures.firstDead !== null && first !== emptiedAt;
  return [
    ...(wasKilled
      ? [`${capitalised(moteText(figures.firstDead))} was switched off at ${textIn(figures, 'lifetime.first')}`]
      : []),
    ...(later.length > 0 ? [capitalised(later.join(', '))] : []),
  ];
}

function lifetimeCard({ lifetime }: RunSummary, figures: RunFigures): Card | undefined {
  const first = lifetime !== null && 'time' in lifetime ? figures.weakest : null;
  const card = (value: string, note: string, rest: Partial<Card> = {}, emptiedAt?: number): Card => ({
    id: 'lifetime',
    title: 'Lifetime',
    value,
    notes: [note, ...deathNotes(figures, emptiedAt), ...(first ? [`First: ${moteText(first)}`] : [])],
    mote: first?.address,
    ...rest,
  });
  switch (lifetime?.kind) {
    case 'measured':
    case 'estimated': {
      const { kind, time } = lifetime;
      const [value, printed] = [spanText(time), figureText(time, 's')];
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

/** What to know about how the figures came about. */
export function remarksOf({ figures }: RunRecord): string[] {
  if (!figures) return [];
  const { warmUp, result } = figures;
  return [
    ...(warmUp > 0 ? [`The figures leave out a warm-up of ${spanText(warmUp)}; the histories include it.`] : []),
    ...(result.outsideInputs > 0
      ? [
          `Msgs or commands came from outside (${countText(result.outsideInputs)}), so the seed alone does not repeat this run.`,
        ]
      : []),
  ];
}

/** Why the run has no capture to offer, as far as its record tells. */
export function captureObstacle({ figures }: RunRecord): string | undefined {
  if (!figures?.hasFrames)
    return 'the run sent no radio frames that a capture can hold, which are those of IEEE 802.15.4';
  if (figures.msgsTaken > 0)
    return (
      'a capture is made by repeating the run, and this one took msgs or commands from Node-RED; ' +
      'wire a sniffer with a file to the channel, and run it again'
    );
  return undefined;
}
