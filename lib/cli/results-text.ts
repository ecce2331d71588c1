import type { MetricSummary } from '../run/summary';
import { ENERGY_STATES } from '../models/core/energy-consumer';
import { clipped } from '../observe/clipped';
import { dropReasons } from '../observe/drop-reasons';
import { estimateText, hasWidth, lowerBoundText } from '../report/interval';
import { rangeIn, unitFor } from '../report/reported-metrics';
import type { RunResult } from '../scenario/run-controls';
import { isMainFigure, scriptMetricName, scriptMetricsOf } from '../scenario/script-metrics';
import { DAY, formatValue } from '../scenario/units';

const LONGEST_LABEL = 60;

export function aligned(rows: readonly (readonly [string, string])[], indent = ''): string {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `${indent}${label.padEnd(width)}  ${text}`.trimEnd()).join('\n');
}

/** The results that people ask for first, with units. `--json` has them all. */
export function resultsText(runs: readonly RunResult[], summary: Readonly<Record<string, MetricSummary>>): string {
  const meanOf = (name: string): number | null => summary[name]!.mean;
  function show(name: string, none = 'none'): string {
    const { mean, ci95, unit, censored, atLeast = 0 } = summary[name]!;
    if (mean === null) return none;
    if (censored) {
      const [size, sizeUnit] = unitFor(atLeast, unit);
      return lowerBoundText(atLeast / size, censored, sizeUnit);
    }
    if (!hasWidth({ mean, ci95 }))
      return unit === 's' && mean >= 2 * DAY ? formatValue(mean / DAY, 'days') : formatValue(mean, unit);
    const [scale, shownUnit] = unitFor(Math.abs(mean), unit);
    return estimateText({ mean: mean / scale, ci95: ci95! / scale }, rangeIn(scale, name, runs), shownUnit).text;
  }
  const listed = (prefix: string, names: readonly string[]): string[] =>
    names.filter((name) => meanOf(`${prefix}.${name}`)).map((name) => `${name} ${show(`${prefix}.${name}`)}`);
  const when = (name: string, text: string): string => (meanOf(name) === null ? '' : text);

  const { seed, simulatedTime } = runs[0]!;
  const seeds =
    runs.length > 1
      ? `seeds ${seed} to ${runs.at(-1)!.seed}: means, with 95 % intervals (given by their ends where cut to what is possible)`
      : `seed ${seed}`;
  const lifetime =
    meanOf('lifetime.first') === null
      ? `no mote died${when('lifetime.estimate', `; at this load the first would after ${show('lifetime.estimate')}`)}`
      : Object.entries({ first: 'first death', half: 'half dead', last: 'last death', cutOff: 'sink cut off' })
          .flatMap(([name, label]) => when(`lifetime.${name}`, `${label} at ${show(`lifetime.${name}`)}`) || [])
          .join(', ');
  const battery = Object.entries({ harvested: 'harvested', spilled: 'spilled', selfDischarge: 'self-discharge' })
    .flatMap(([name, label]) => (meanOf(`energy.${name}`) ? `${label} ${show(`energy.${name}`)}` : []))
    .join(', ');
  const isUneven = (meanOf('delivery.worst') ?? 0) < (meanOf('delivery.ratio') ?? 0);
  const worst = isUneven ? `; ${show('delivery.worst')} for the worst mote` : '';
  const frames = ['sent', 'collided', 'retried'].map((name) => `${show(`frames.${name}`)} ${name}`).join(', ');
  const energies = listed('energy', ENERGY_STATES);
  const video: [string, string][] = [
    [
      'Field covered',
      `${show('video.initialCoverage')} at first${when('video.lifetime', `, half of that lost at ${show('video.lifetime')}`)}`,
    ],
    [
      'Cover sets',
      `${show('video.nodesWithCover')} of the cameras have ${show('video.coverSets')}${when('video.coverSetCoverage', `, covering ${show('video.coverSetCoverage')}`)}`,
    ],
    [
      'Stealth time',
      `${show('video.stealthTime')}${when('video.stealthTime', ` mean; ${show('video.intrusionsSeen')} seen, ${show('video.intrusionsUnseen')} unseen`)}`,
    ],
  ];
  const ofScripts = scriptMetricsOf(runs)
    .filter(isMainFigure)
    .map(({ name, unit, source, figure, nodes }): [string, string] => {
      const extreme = (end: 'min' | 'max'): string => {
        const values = runs.flatMap(({ metrics }) => metrics[scriptMetricName(source, end)] ?? []);
        return formatValue(
          values.reduce((a, b) => Math[end](a, b)),
          unit,
        );
      };
      const range =
        figure === 'mean' && meanOf(name) !== null ? ` mean, from ${extreme('min')} to ${extreme('max')}` : '';
      const shared = nodes.length > 1 ? ` (${nodes.join(' and ')} together)` : '';
      return [clipped(name.replace(/\p{Cc}/gu, ' '), LONGEST_LABEL), show(name) + range + shared];
    });
  return aligned([
    ['Simulated', `${formatValue(simulatedTime, 's', 6)}, ${seeds}`],
    [
      'Motes',
      `${show('nodes.count')}, of which ${show('nodes.dead')} dead${meanOf('nodes.restarts') ? `; ${show('nodes.restarts')} restarts` : ''}`,
    ],
    [
      'Readings',
      `${show('readings.sensed')} sensed, ${show('readings.delivered')} delivered${when('readings.mean', `; mean value ${show('readings.mean')}`)}`,
    ],
    [
      'Packets',
      ['sent', 'delivered', 'dropped', 'pending'].map((name) => `${show(`packets.${name}`)} ${name}`).join(', '),
    ],
    ['Delivery ratio', `${show('delivery.ratio', 'nothing was sent')}${worst}`],
    ['Delay', `${show('delay.mean')}${when('delay.mean', ` mean, ${show('delay.max')} at most`)}`],
    ['Hops', `${show('hops.mean')}${when('hops.mean', ` mean, ${show('hops.max')} at most`)}`],
    ['Throughput', show('throughput.mean')],
    ['Drops', listed('drops', dropReasons).join(', ') || 'none'],
    ...(meanOf('frames.sent') ? [['Frames', frames] as const] : []),
    ...(meanOf('radio.dutyCycle') === null ? [] : [['Radio on', `${show('radio.dutyCycle')} of the time`] as const]),
    ['Energy', `${show('energy.consumed')}${energies.length > 0 ? `: ${energies.join(', ')}` : ''}`],
    ...(battery ? [['Batteries', `${battery}, remaining ${show('energy.remaining')}`] as const] : []),
    ['Lifetime', lifetime],
    ...(meanOf('video.initialCoverage') === null ? [] : video),
    ...ofScripts,
  ]);
}
