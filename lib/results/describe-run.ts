import { ENERGY_STATES } from '../models/core/energy-consumer';
import type { Mote } from '../models/core/mote';
import { MoteFigures } from '../models/core/mote-figures';
import { Network } from '../models/core/network';
import { Rounds } from '../models/core/rounds';
import { estimateLifetime, type LifetimeEstimate } from '../models/diagnosis/lifetime-estimate';
import { durationFor } from '../models/diagnosis/short-run';
import { IEEE_80211 } from '../models/link/wifi/dcf';
import type { FindingWarning } from '../observe/findings';
import { mediaOf } from '../run/pcap-log';
import { release } from '../run/release';
import { CanvasWords } from '../scenario/canvas-words';
import type { RunResult } from '../scenario/run-controls';
import { findingIn } from '../scenario/scenario';
import { scriptMetricsOf } from '../scenario/script-metrics';
import type { Simulation } from '../scenario/simulation';
import { History } from '../view/history';
import type { FileStamp, Lifetime, MoteEnergy, MoteName, RunFigures, RunRecord, RunSummary } from './record';
import { asItRan, nodesOf } from './settings';

const MAX_CHARACTERS = 2000;
const MAX_STATUSES = 200;

/** What the simulation does not know of its own run. */
export interface RunFacts extends Pick<RunSummary, 'id' | 'simulation' | 'title' | 'ending' | 'duration'> {
  readonly result: Omit<RunResult, 'findings'>;
  readonly findings: readonly FindingWarning[];
  readonly files: readonly FileStamp[];
  readonly msgsTaken: number;
}

const nameOf = ({ address, kind }: Mote): MoteName => ({ address, node: kind.name });

/** The first of the motes with the least value. */
function least(motes: readonly Mote[], valueOf: (mote: Mote) => number | null | undefined): Mote | undefined {
  let [found, lowest]: [Mote | undefined, number] = [undefined, Infinity];
  for (const mote of motes) {
    const value = valueOf(mote) ?? Infinity;
    if (value < lowest) [found, lowest] = [mote, value];
  }
  return found;
}

function lifetimeOf(estimate: LifetimeEstimate, { motes, kernel }: Network, round: number | undefined): Lifetime {
  if (!estimate.isKnown) return { kind: 'unknown', runFor: durationFor(estimate.runFor) };
  const { time } = estimate;
  if (time !== null)
    return time <= kernel.now ? { kind: 'measured', time, ...(round && { round }) } : { kind: 'estimated', time };
  const onBattery = motes.filter(({ energy }) => energy.hasBattery);
  if (onBattery.length === 0) return { kind: 'no-battery' };
  return { kind: onBattery.every(({ state }) => state === 'dead') ? 'all-killed' : 'never-empty' };
}

function energyOf(mote: Mote): MoteEnergy {
  const figures = MoteFigures.measured(mote);
  const { capacity, remaining, charge } = mote.energy;
  return {
    ...nameOf(mote),
    byState: Object.fromEntries(ENERGY_STATES.map((state) => [state, figures.consumedIn(state)])),
    capacity,
    remaining,
    selfDischarge: charge?.leaked ?? 0,
    harvested: charge?.harvested ?? 0,
  };
}

function worstOf(motes: readonly Mote[]): RunFigures['worst'] {
  const mote = least(motes, (each) => MoteFigures.measured(each).packets.deliveryRatio);
  if (!mote) return null;
  const { sent, delivered } = MoteFigures.measured(mote).packets;
  return { ...nameOf(mote), sent, delivered };
}

function statusesOf(simulation: Simulation, words: CanvasWords): RunFigures['statuses'] {
  return [...simulation.members]
    .filter(([, { type }]) => !type.steer && type.type !== 'wsn-sweep')
    .slice(0, MAX_STATUSES)
    .map(([id]) => ({ node: words.labelOf(id), text: simulation.statusOf(id).text.slice(0, MAX_CHARACTERS) }))
    .filter(({ text }) => text !== '');
}

/** The record of a run as it stands. It changes nothing in the run. */
export function describeRun(simulation: Simulation, facts: RunFacts): RunRecord {
  const { scenario, catalogue, seed, warmUp } = simulation;
  const { id, title, ending, duration, result, findings, files, msgsTaken } = facts;
  const network = simulation.shared(Network);
  const words = new CanvasWords(scenario, catalogue);
  const estimate = estimateLifetime(simulation);
  const firstDead = least(network.motes, ({ diedAt }) => diedAt);
  const canBeCaptured = mediaOf(simulation).some(({ moteRadios }) =>
    moteRadios.some(({ settings }) => settings.mode.standard !== IEEE_80211),
  );
  return {
    summary: {
      id,
      simulation: facts.simulation,
      title,
      at: Date.now(),
      ending,
      seed,
      time: result.simulatedTime,
      duration,
      delivery: result.metrics['delivery.ratio'] ?? null,
      delay: result.metrics['delay.mean'] ?? null,
      lifetime: lifetimeOf(estimate, network, simulation.shared(Rounds).length),
      findings: findings.length,
    },
    release: release(),
    errors: [],
    nodes: [...nodesOf(asItRan(scenario, seed, duration), catalogue)],
    figures: {
      result: { ...result, findings: findings.map((finding) => findingIn(scenario, finding)) },
      metrics: [...catalogue.metrics, ...scriptMetricsOf([result])].map(({ name, unit, help }) => ({
        name,
        unit,
        help,
      })),
      findings: findings.map(({ owner, code, text }) => ({
        code,
        node: words.labelOf(owner.id),
        message: words.reword(text, owner.id),
      })),
      warmUp,
      worst: simulation.isWarmingUp ? null : worstOf(network.motes),
      weakest: estimate.mote ? energyOf(estimate.mote) : null,
      firstDead: firstDead ? nameOf(firstDead) : null,
      statuses: statusesOf(simulation, words),
      charts: simulation.shared(History).charts(),
      files,
      msgsTaken,
      hasFrames: network.framesSent > 0 && canBeCaptured,
    },
  };
}
