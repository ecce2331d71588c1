import { breathe } from '../../../kernel/breathe';
import { ElementError, onBehalfOf } from '../../../kernel/errors';
import type { Simulation } from '../../../scenario/simulation';
import { Supervision } from '../../../scenario/supervision';
import { Mote } from '../../core/mote';
import type { MoteKind } from '../../core/mote-kind';
import { Network } from '../../core/network';
import type { Position } from '../../core/position';
import { AddressPlan, sizeOf, type AddressRequest } from './address-plan';
import { readMoved } from './listed-places';
import { centroid, onCircle, place, type Layout } from './placement';

export const MAX_MOTES = 200_000;
/** What a mote with a radio, routing and a sensor comes to hold during a run. */
const BYTES_PER_MOTE = 16_000;

/** The motes that one `wsn-node` stands for. */
export interface Population extends AddressRequest {
  readonly kind: MoteKind;
  readonly layout: Layout;
  readonly firstExtendedAddress: bigint | undefined;
  readonly firstHierarchicalAddress?: string | undefined;
  /** Call it only after the elements are linked. */
  readonly isWiredOnly: () => boolean;
  /** Filled in by `deploy`. */
  readonly motes: Mote[];
}

function isCentred({ rows, layout: { placement }, kind }: Population): boolean {
  return !rows && (placement === 'centre' || (placement === 'auto' && kind.role === 'sink'));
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
  /** Where the user has put motes on the map during this run. */
  readonly dragged = new Map<Mote, Position>();

  private readonly network: Network;
  private readonly supervision: Supervision;
  private readonly populations: Population[] = [];
  private addresses: AddressPlan['addresses'] = new Map();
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
    this.addresses = new AddressPlan(this.populations).addresses;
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
    // Last, so that moving one mote moves no other.
    for (const population of this.populations) onBehalfOf(population.kind.owner, () => this.applyMoves(population));
  }

  private applyMoves({ layout, motes, warn }: Population): void {
    for (const [number, { x, y, z }] of readMoved(layout.movedMotes)) {
      const mote = motes[number - 1];
      if (mote) mote.motion.jumpTo({ x, y, z: z ?? mote.position.z });
      else
        warn(`movedMotes: its motes are numbered from 1 to ${motes.length}, so the line for ${number} has no effect`);
    }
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
}
