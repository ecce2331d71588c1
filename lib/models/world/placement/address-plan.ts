import { ElementError } from '../../../kernel/errors';
import type { PositionRow } from '../../../scenario/tables';
import { MAX_ADDRESS } from '../../core/addressing';
import type { MoteKind } from '../../core/mote-kind';

/** What decides the addresses of the motes of one `wsn-node`. */
export interface AddressRequest {
  readonly kind: Pick<MoteKind, 'owner' | 'role'>;
  readonly version: number;
  readonly layout: { readonly count: number };
  readonly firstAddress: number | undefined;
  /** The rows of a positions file, which replace the layout. */
  readonly rows: readonly PositionRow[] | undefined;
  readonly warn: (text: string) => void;
}

export const sizeOf = ({ rows, layout }: AddressRequest): number => rows?.length ?? layout.count;

/** The file's own ids, where each can serve as an address. */
function idsOf({ rows }: AddressRequest): number[] | undefined {
  const ids = rows?.map(({ id }) => (id !== undefined && /^\d+$/.test(id) ? Number(id) : NaN));
  return ids?.every((id) => id <= MAX_ADDRESS) && new Set(ids).size === ids.length ? ids : undefined;
}

/** The addresses of all populations. It makes no mote, so the editor can list them too. */
export class AddressPlan {
  readonly addresses = new Map<AddressRequest, number[]>();

  private readonly holders = new Map<number, AddressRequest>();

  /** Set addresses go first, then ids from files, then the lowest free ones: from 0 for sinks, from 1 for others. */
  constructor(populations: readonly AddressRequest[]) {
    const fromFiles = populations.filter(idsOf);
    for (const population of populations) {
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
    const rest = populations.filter((population) => !this.addresses.has(population));
    const sinksFirst = ({ kind }: AddressRequest): number => (kind.role === 'sink' ? 0 : 1);
    // Older nodes go first, so that a new one never takes their addresses.
    for (const population of rest.toSorted((a, b) => a.version - b.version || sinksFirst(a) - sinksFirst(b)))
      this.numberInOrder(population);
  }

  private numberInOrder(population: AddressRequest): void {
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

  private claim(population: AddressRequest, addresses: number[]): void {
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
