import { breathe } from '../../../kernel/breathe';
import type { Simulation } from '../../../scenario/simulation';
import { Network } from '../../core/network';
import { ANY_SINK } from '../../core/packet';
import { BaseRouter, type NextHop } from './base-router';
import { shortestPaths, type Edge } from './shortest-paths';

const MAX_CACHED_ROUTES = 5_000_000;

type Link = NextHop & Edge;
type Table = Map<number, Link>;

/**
 * Shortest routes over the links that are good at time 0, worked out when first needed. Radio networks get a tree for
 * each destination, as many motes send to few. With wires there is a table for each source, whose ties are ns-2's.
 */
export class GlobalRouting {
  /** False until every link is known, which is before the first event. */
  isReady = false;

  private readonly network: Network;
  private readonly links = new Map<number, Table>();
  private readonly tables = new Map<number, Table>();
  private hasWires = false;
  private discovered: Promise<void> | undefined;

  constructor(simulation: Simulation) {
    this.network = simulation.shared(Network);
  }

  discoverLinks(): Promise<void> {
    return (this.discovered ??= this.findLinks());
  }

  /** The destinations to which a route from this mote has been worked out. */
  destinationsOf(from: number): number[] {
    return [...(this.hasWires ? this.tableFor(from) : this.tables).keys()];
  }

  nextHop(from: number, destination: number): NextHop | undefined {
    return this.hasWires ? this.tableFor(from).get(destination) : this.tableFor(destination).get(from);
  }

  private tableFor(key: number): Table {
    let table = this.tables.get(key);
    if (!table) {
      if (this.tables.size * this.links.size > MAX_CACHED_ROUTES) this.tables.clear();
      this.tables.set(key, (table = this.hasWires ? this.tableFrom(key) : this.treeToward(key)));
    }
    return table;
  }

  private async findLinks(): Promise<void> {
    for (const { address, interfaces, router } of this.network.motes) {
      const links: Table = new Map();
      for (const via of interfaces) {
        if (via.cost === undefined && router instanceof BaseRouter && router.isAdHoc) continue;
        const cost = via.cost ?? 1;
        this.hasWires ||= via.cost !== undefined;
        for (const to of via.neighbours())
          if (cost < (links.get(to)?.cost ?? Infinity)) links.set(to, { to, via, cost });
      }
      this.links.set(address, links);
      await breathe();
    }
    // A radio link is of no use unless the ACK comes back.
    for (const [address, links] of this.links) {
      for (const { to, via } of links.values())
        if (via.cost === undefined && !this.links.get(to)!.has(address)) links.delete(to);
      await breathe();
    }
    this.tables.clear();
    this.isReady = true;
  }

  private tableFrom(source: number): Table {
    const { network, links } = this;
    const paths = shortestPaths(source, (address) =>
      address === source || network.get(address).router!.forwards ? links.get(address)!.values() : [],
    );
    for (const { address, station } of network.motes) {
      const toStation = station && paths.get(station.address);
      if (toStation) paths.set(address, toStation);
    }
    const table: Table = new Map([...paths].map(([address, { first }]) => [address, first]));
    const [nearest] = network.sinks
      .flatMap(({ address }) => paths.get(address) ?? [])
      .toSorted((a, b) => a.cost - b.cost);
    if (nearest && !network.get(source).isSink) table.set(ANY_SINK, nearest.first);
    return table;
  }

  /** Searches breadth first, outward from the destination. */
  private treeToward(destination: number): Table {
    const { network, links } = this;
    const tree: Table = new Map();
    const reached = new Set(destination === ANY_SINK ? network.sinks.map(({ address }) => address) : [destination]);
    for (const near of reached) {
      if (tree.has(near) && !network.get(near).router!.forwards) continue;
      for (const far of links.get(near)?.keys() ?? []) {
        if (reached.has(far)) continue;
        tree.set(far, links.get(far)!.get(near)!);
        reached.add(far);
      }
    }
    return tree;
  }
}
