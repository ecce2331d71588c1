import { ENERGY_STATES } from '../models/core/energy-consumer';
import type { Mote } from '../models/core/mote';
import type { MoteKind } from '../models/core/mote-kind';
import { Network } from '../models/core/network';
import { MobileMotes } from '../models/world/mobility/mobility-element';
import { Deployment } from '../models/world/placement/deployment';
import type { OutputSheet } from '../observe/outputs';
import type { Simulation } from '../scenario/simulation';
import { Populations } from './populations';
import { MAINS_POWER, STATE_CODES, type Layout, type MoteDetail, type MoteStates, type Population } from './protocol';

const MAX_LISTED = 200;
const MAX_LABELLED = 2000;
const MAX_LABEL_LENGTH = 40;

/** This is finer than any screen shows, and halves the size of the text. */
export function rounded(metres: number): number {
  const steps = Math.abs(metres) < 10 ? 1e5 : 1e3;
  return Math.round(metres * steps) / steps;
}

const populationOf = ({ owner, name, role }: MoteKind): Population => ({ id: owner.id, name, role });
const queuedAt = ({ interfaces }: Mote): number => interfaces.reduce((sum, { queueLength }) => sum + queueLength, 0);

export function layoutOf(simulation: Simulation): Layout {
  const { motes } = simulation.shared(Network);
  const populations = simulation.shared(Populations);
  const mobile = simulation.shared(MobileMotes).motes;
  const labels = (motes.length > MAX_LABELLED ? [] : motes).flatMap(({ label, address, hierarchicalAddress }, index) =>
    label === undefined || label === String(address) || label === hierarchicalAddress
      ? []
      : [[index, label.slice(0, MAX_LABEL_LENGTH)] as const],
  );
  return {
    populations: populations.all.map(({ kind, name, colour, motes: own }) => ({
      id: kind.owner.id,
      name,
      role: kind.role,
      count: own.length,
      colour,
      isMobile: mobile.has(own[0]!),
    })),
    addresses: motes.map(({ address }) => address),
    population: motes.map((mote) => populations.indexOf(mote)),
    x: motes.map(({ position }) => rounded(position.x)),
    y: motes.map(({ position }) => rounded(position.y)),
    labels: Object.fromEntries(labels),
    dragged: [...simulation.shared(Deployment).dragged].map(([mote, { x, y }]) => ({
      index: motes.indexOf(mote),
      x,
      y,
    })),
  };
}

export function statesOf(motes: readonly Mote[]): MoteStates {
  const bytes = (of: (mote: Mote) => number): string => Buffer.from(motes.map(of)).toString('base64');
  return {
    state: bytes(({ state }) => STATE_CODES[state]),
    charge: bytes(({ energy }) =>
      energy.hasBattery ? Math.round((100 * energy.remaining) / energy.capacity) : MAINS_POWER,
    ),
    queue: bytes((mote) => Math.min(255, queuedAt(mote))),
  };
}

/** What the mote's layers report of themselves, but for histograms. */
function layerCountersOf({ layers }: Mote): Record<string, number> {
  const counters = new Map<string, number>();
  const sheet: OutputSheet = {
    value(_module, name, label, value, index) {
      const key = `${name}${index === undefined ? '' : `, mote ${index}`}${label && `: ${label}`}`;
      if (counters.has(key) || counters.size < MAX_LISTED) counters.set(key, (counters.get(key) ?? 0) + value);
    },
    histogram() {},
  };
  for (const layer of layers) layer.outputs?.(sheet);
  return Object.fromEntries(counters);
}

export function detailOf(mote: Mote): MoteDetail {
  const { address, state, position, energy, interfaces, counts } = mote;
  return {
    address,
    population: populationOf(mote.kind),
    state,
    position,
    energy: {
      byState: Object.fromEntries(ENERGY_STATES.map((each) => [each, energy.consumedIn(each)])),
      remaining: energy.hasBattery ? energy.remaining : null,
      capacity: energy.hasBattery ? energy.capacity : null,
    },
    counters: {
      'Packets sent': counts.sent,
      'Packets received': counts.received,
      'Packets dropped': counts.dropped,
      'Frames sent': counts.frames,
      'In the queue': queuedAt(mote),
      ...layerCountersOf(mote),
    },
    ranges: interfaces.flatMap(({ range }) => range ?? []),
    neighbours: [...new Set(interfaces.flatMap((each) => each.neighbours()))].slice(0, MAX_LISTED),
    routes: mote
      .router!.routes()
      .slice(0, MAX_LISTED)
      .map(({ destination, nextHop, cost }) => ({
        destination: destination < 0 ? 'sink' : String(destination),
        nextHop,
        cost: cost ?? null,
      })),
  };
}
