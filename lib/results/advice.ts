import type { EnergyState } from '../models/core/energy-consumer';
import { countText } from '../observe/counted';
import type { MoteEnergy, RunRecord } from './record';
import { roundOf } from './text';

/* What to change next. A network that works as it was set up has no finding, however soon its batteries are empty. */

const YEAR = 365 * 86_400;

const NEVER_SLEEPS =
  'Its radio never sleeps, so sending less will hardly help. Choose a MAC that sleeps, such as T-MAC. ' +
  'If every mote reaches a sink directly, “Sleep when idle” in the MAC saves more, with the routing “One hop”.';

const COMPARE =
  'One seed says little about a protocol. A sweep node compares it with others over many seeds, and draws the motes ' +
  'alive against the round.';

const SAVINGS: Readonly<Record<EnergyState | 'selfDischarge', string>> = {
  receive: 'Let its MAC sleep for a larger part of the time, or give it fewer packets to hear and forward.',
  transmit: 'Send fewer or shorter packets, give it fewer to forward, or lower “Output power” in the radio of its MAC.',
  sleep:
    'Most goes while it sleeps. Check “Draw, asleep” in the radio of its MAC, and “Sleep power” in its motes node, ' +
    'against the data sheets of your hardware.',
  processor: 'Lower “Baseline power” or “Processor power” in its motes node, or take fewer readings.',
  sensing: 'Take fewer readings, or lower “Sensing power” in its motes node.',
  selfDischarge: 'Most is lost in the battery itself, so choose a cell with less “Self-discharge”.',
};

function savingFor({ byState, selfDischarge }: MoteEnergy, warmUp: number): string | undefined {
  // Self-discharge is known only for the whole run, so after a warm-up it cannot be weighed against the rest.
  const uses: Record<string, number | undefined> = { ...byState, selfDischarge: warmUp > 0 ? 0 : selfDischarge };
  const joulesOf = ([use]: readonly [string, string]): number => uses[use] ?? 0;
  const most = Object.entries(SAVINGS).reduce((a, b) => (joulesOf(b) > joulesOf(a) ? b : a));
  if (joulesOf(most) === 0) return undefined;
  return most[0] === 'receive' && !byState.sleep ? NEVER_SLEEPS : most[1];
}

/** How the mote that runs out first could last longer. */
export function lifetimeAdvice({ summary: { lifetime }, figures }: RunRecord): string[] {
  if (!figures?.weakest || !lifetime || !('time' in lifetime) || lifetime.time === 0) return [];
  // Such a study has small batteries on purpose, and a radio that most of the advice does not apply to.
  if (roundOf(lifetime) !== undefined) return [COMPARE];
  const factor = Number((YEAR / lifetime.time).toPrecision(2));
  const times = factor < 10 ? String(factor) : countText(factor);
  const goal =
    factor > 1 ? `To last a year, its battery must drain ${times} times as slowly.` : 'It could last longer still.';
  return [goal, savingFor(figures.weakest, figures.warmUp)].filter((each) => each !== undefined);
}

/** What a network needs, for one that ended with nothing sent and no finding to say why. */
export function silenceAdvice({ summary, figures }: RunRecord): string[] {
  if (!figures || summary.ending !== 'duration' || figures.findings.length > 0) return [];
  const { metrics } = figures.result;
  const isBare = metrics['nodes.count'] && !metrics['packets.sent'] && !metrics['energy.consumed'];
  return isBare && !metrics['broadcasts.sent'] && figures.warmUp === 0
    ? [
        'To make a network, wire a data generator into the motes, and their output 1 through routing and a MAC to a ' +
          'channel. Then wire a motes node with the role Sink to the same routing.',
      ]
    : [];
}
