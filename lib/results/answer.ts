import { capitalised, countText } from '../observe/counted';
import type { Lifetime, MoteName, RunFigures, RunRecord, RunSummary } from './record';
import { energyOfMote } from './shares';
import { countOf, lifeSpanText, moteText, shareText, spanText, textIn, valueIn } from './text';

/* A run's record in plain words. Records hold only numbers, so old ones get today's wording. */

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
  if (lifetime?.kind === 'measured') return lifeSpanText(lifetime.time, lifetime.round);
  if (lifetime?.kind === 'estimated') return `about ${spanText(lifetime.time, 2)}`;
  return lifetime?.kind === 'never-empty' ? 'unlimited' : undefined;
}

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
  // The round models give packets no time to travel.
  const delay = count('delay.max') > 0 ? `, in ${textIn(figures, 'delay.mean')} on average` : '';
  if (delivered === sent) return `The network delivered ${sent === 1 ? 'its' : 'all'} ${packets}${delay}.`;
  const rest = lost === 0 ? '; none was lost, and the rest were on their way' : '';
  return `The network delivered ${shareText(count('delivery.ratio'))} of its ${packets}${delay}${rest}.`;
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
