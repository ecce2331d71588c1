import { breathe } from '../../../kernel/breathe';
import { ElementError, onBehalfOf } from '../../../kernel/errors';
import type { PositionRow } from '../../../scenario/tables';
import type { Simulation } from '../../../scenario/simulation';
import { Supervision } from '../../../scenario/supervision';
import { MAX_ADDRESS } from '../../core/addressing';
import { Mote, type MoteKind } from '../../core/mote';
import { Network } from '../../core/network';
import type { Position } from '../../core/position';

import { centroid, onCircle, place, type Layout } from './placement';

export const MAX_MOTES = 200_000;
/** What a mote with a radio, routing and a sensor comes to hold during a run. */
const BYTES_PER_MOTE = 16_000;

/** The motes that one `wsn-node` stands for. */
export interface Population {
  readonly kind: MoteKind;
  readonly version: number;
  readonly layout: Layout;
  readonly firstAddress: number | undefined;
  readonly firstExtendedAddress: bigint | undefined;
  readonly firstHierarchicalAddress?: string | undefined;
  /** The rows of a positions file, which replace the layout. */
  readonly rows: readonly PositionRow[] | undefined;
  readonly warn: (text: string) => void;
  /** Call it only after the elements are linked. */
  readonly isWiredOnly: () => boolean;
  /** Filled in by `deploy`. */
  readonly motes: Mote[];
}

const sizeOf = ({ rows, layout }: Population): number => rows?.length ?? layout.count;

function isCentred({ rows, layout: { placement }, kind }: Population): boolean {
  return !rows && (placement === 'centre' || (placement === 'auto' && kind.role === 'sink'));
}

/** The file's own ids, where each can serve as an address. */
function idsOf({ rows }: Population): number[] | undefined {
  const ids = rows?.map(({ id }) => (id !== undefined && /^\d+$/.test(id) ? Number(id) : NaN));
  return ids?.every((id) => id <= MAX_ADDRESS) && new Set(ids).size === ids.length ? ids : undefined;
}

/** A positions file may name its motes by their EUI-64. */
function extendedAddressOf(
  { firstExtendedAddress }: Population,
  label: string | undefined,
  index: number,
): bigint | undefined {
  if (firstExtendedAddress !== undefined) return BigInt.asUintN(64, firstExtendedAddress + BigInt(index));
  return label !== undefined && /^([\da-f]{2}[-:]){7}[\da-f]{2}$/i.test(label)
    ? BigInt(`0x${label.replace(/[-:]/g, '')}`)
    : undefined;
}

/** Assigns addresses and positions once, because they depend on all the populations together. */
export class Deployment {
  private readonly network: Network;
  private readonly supervision: Supervision;
  private readonly populations: Population[] = [];
  private readonly holders = new Map<number, Population>();
  private readonly addresses = new Map<Population, number[]>();
  private readonly hierarchy = new Map<string, Population>();
  private deployed: Promise<void> | undefined;

  constructor(simulation: Simulation) {
    this.network = simulation.shared(Network);
    this.supervision = simulation.shared(Supervision);
  }

  add(population: Population): void {
    this.populations.push(population);
    const total = this.populations.reduce((sum, each) => sum + sizeOf(each), 0);
    if (total > MAX_MOTES) {
      throw new ElementError(
        population.kind.owner,
        `that makes ${total} motes, and a simulation holds at most ${MAX_MOTES}`,
      );
    }
    onBehalfOf(population.kind.owner, () => this.supervision.expect(`${total} motes`, total * BYTES_PER_MOTE));
  }

  deploy(): Promise<void> {
    return (this.deployed ??= this.createMotes());
  }

  private async createMotes(): Promise<void> {
    this.assignAddresses();
    const circle = this.circleOfWired();
    for (const population of this.populations.filter((each) => !isCentred(each))) {
      const { rows, layout } = population;
      await this.populate(population, (index, address) => {
        const row = rows?.[index];
        if (row) return { x: row.x, y: row.y, z: row.z };
        return circle.get(population) ?? place(layout, index, this.network.seed, address);
      });
    }
    const field = this.populations.filter((each) => !circle.has(each)).flatMap(({ motes }) => motes);
    const middle = centroid(field.map((mote) => mote.position));
    for (const population of this.populations.filter(isCentred))
      await this.populate(population, () => circle.get(population) ?? middle);
  }

  /** Puts single wired motes on a circle, by address. They would otherwise all lie on one point of the map. */
  private circleOfWired(): Map<Population, Position> {
    const addressOf = (population: Population): number => this.addresses.get(population)![0]!;
    const wired = this.populations
      .filter(
        ({ rows, layout, isWiredOnly }) => !rows && layout.placement === 'auto' && layout.count === 1 && isWiredOnly(),
      )
      .toSorted((a, b) => addressOf(a) - addressOf(b));
    return new Map(wired.map((population, turn) => [population, onCircle(turn, wired.length)]));
  }

  private async populate(
    population: Population,
    positionOf: (index: number, address: number) => Position,
  ): Promise<void> {
    for (const [index, address] of this.addresses.get(population)!.entries()) {
      const hierarchicalAddress = this.placeInHierarchy(population, index);
      const label = population.rows?.[index]!.id ?? hierarchicalAddress;
      const extendedAddress = extendedAddressOf(population, label, index);
      const identity = { address, label, extendedAddress, hierarchicalAddress };
      const mote = new Mote(this.network, population.kind, identity, positionOf(index, address));
      population.motes.push(mote);
      this.network.add(mote);
      await breathe();
    }
  }

  /** Set addresses go first, then ids from files, then the lowest free ones: from 0 for sinks, from 1 for others. */
  private assignAddresses(): void {
    const fromFiles = this.populations.filter(idsOf);
    for (const population of this.populations) {
      if (population.firstAddress !== undefined && !fromFiles.includes(population)) this.numberInOrder(population);
    }
    for (const population of fromFiles) {
      const ids = idsOf(population)!;
      const taken = ids.find((id) => this.holders.has(id));
      if (taken === undefined) this.claim(population, ids);
      else {
        const holder = this.holders.get(taken)!.kind.owner.label;
        population.warn(
          `id ${taken} of the positions file is the address of ${holder}, so its motes are numbered in file order`,
        );
        this.numberInOrder(population);
      }
    }
    const rest = this.populations.filter((population) => !this.addresses.has(population));
    const sinksFirst = ({ kind }: Population): number => (kind.role === 'sink' ? 0 : 1);
    // Older nodes go first, so that a new one never takes their addresses.
    for (const population of rest.toSorted((a, b) => a.version - b.version || sinksFirst(a) - sinksFirst(b)))
      this.numberInOrder(population);
  }

  private placeInHierarchy(population: Population, index: number): string | undefined {
    if (population.firstHierarchicalAddress === undefined) return undefined;
    const [domain, cluster, node = 0] = population.firstHierarchicalAddress.split('.').map(Number);
    const address = `${domain}.${cluster}.${node + index}`;
    const holder = this.hierarchy.get(address)?.kind.owner.label;
    if (holder !== undefined)
      throw new ElementError(population.kind.owner, `hierarchicalAddress: ${holder} has ${address} too; change one`);
    this.hierarchy.set(address, population);
    return address;
  }

  private numberInOrder(population: Population): void {
    const size = sizeOf(population);
    const first = population.firstAddress ?? this.firstFreeBlock(population.kind.role === 'sink' ? 0 : 1, size);
    this.claim(
      population,
      Array.from({ length: size }, (_, index) => first + index),
    );
  }

  private firstFreeBlock(from: number, size: number): number {
    let first = from;
    for (let address = from; address < first + size; address++) if (this.holders.has(address)) first = address + 1;
    return first;
  }

  private claim(population: Population, addresses: number[]): void {
    for (const address of addresses) {
      const holder = this.holders.get(address)?.kind.owner.label;
      if (holder !== undefined) {
        throw new ElementError(
          population.kind.owner,
          `address: ${holder} has the address ${address} too; change one, or leave it blank`,
        );
      }
      this.holders.set(address, population);
    }
    this.addresses.set(population, addresses);
  }
}
