import type { Catalogue } from './element';
import type { Param } from './params';
import { isRecord, readParams } from './read-params';
import type { ElementSpec } from './scenario';
import { versionOf } from './versions';

type Key = readonly (string | number)[];

/** An element on its way to a place in the order. Those that cannot be told apart yet share a rank. */
interface Vertex {
  readonly spec: ElementSpec;
  readonly edges: { readonly label: string; readonly other: Vertex }[];
  rank: number;
}

const compare = (a: string | number, b: string | number): number =>
  typeof a === typeof b ? Number(a > b) - Number(a < b) : compare(typeof a, typeof b);

function compareKeys(a: Key, b: Key): number {
  const index = a.findIndex((value, place) => value !== b[place]);
  return index < 0 || index >= b.length ? a.length - b.length : compare(a[index]!, b[index]!);
}

/** The values of a parameter, row by row. `refer` takes those that name a node, and gives what stands for them. */
function keyOf(path: string, declared: Param, value: unknown, refer: (path: string, name: string) => string): Key {
  if (declared.kind === 'rows' && Array.isArray(value)) {
    const columns = Object.entries(declared.columns);
    const cells = value
      .filter(isRecord)
      .flatMap((row, index) =>
        columns.flatMap(([name, column]) => keyOf(`${path} ${index} ${name}`, column, row[name], refer)),
      );
    return [value.length, ...cells];
  }
  if (typeof value !== 'string') return [value === undefined ? Infinity : Number(value)];
  if (declared.kind === 'config') return [refer(path, value)];
  if (declared.kind !== 'text' || !declared.names || declared.suggestions?.includes(value)) return [value];
  const names = declared.names === 'nodes' ? value.split(',').map((name) => name.trim()) : [value];
  return [names.map((name, index) => refer(`${path} ${index}`, name)).join()];
}

/** Ranks elements by their own settings, and then by those of the elements that they are wired to or name. */
class Ranking {
  readonly vertices: readonly Vertex[];
  /** By id, and by name. */
  private readonly named: ReadonlyMap<string, Vertex>;
  /** The vertices that share each rank. A rank is the number of vertices that come before. */
  private readonly ties = new Map<number, Set<Vertex>>();

  constructor(
    elements: readonly ElementSpec[],
    private readonly catalogue: Catalogue,
  ) {
    const vertices = (this.vertices = elements.map((spec): Vertex => ({ spec, edges: [], rank: 0 })));
    const byId = new Map(vertices.map((vertex) => [vertex.spec.id, vertex]));
    this.named = new Map([...this.uniquelyNamed(), ...byId]);
    for (const vertex of vertices)
      for (const [output, wires] of vertex.spec.outputs.entries())
        for (const id of wires.elements) this.join(vertex, `output ${output}`, byId.get(id));
    this.ties.set(0, new Set(vertices));
    this.split(vertices.map((vertex, place) => [vertex, this.ownKey(vertex, place)]));
    this.refine(vertices);
    this.breakTies();
  }

  private uniquelyNamed(): [string, Vertex][] {
    const counts = new Map<string, number>();
    for (const { spec } of this.vertices) counts.set(spec.name, (counts.get(spec.name) ?? 0) + 1);
    return this.vertices.filter(({ spec }) => counts.get(spec.name) === 1).map((vertex) => [vertex.spec.name, vertex]);
  }

  private join(from: Vertex, label: string, to: Vertex | undefined): void {
    if (!to) return;
    from.edges.push({ label, other: to });
    to.edges.push({ label: `from ${label}`, other: from });
  }

  private ownKey(vertex: Vertex, place: number): Key {
    const { type, params } = vertex.spec;
    const declared = this.catalogue.elements.find((each) => each.type === type);
    if (versionOf(params) === 1 || !declared) return [type, 1, place];
    const refer = (path: string, name: string): string => {
      const other = name === '' ? undefined : this.named.get(name);
      this.join(vertex, path, other);
      return other ? '*' : name;
    };
    const readings = readParams(declared, params).filter(({ param }) => !('unordered' in param));
    return [type, 2, ...readings.flatMap(({ name, param, value }) => keyOf(name, param, value, refer))];
  }

  /** Puts these vertices behind the others of their rank, in the order of their keys. Returns those with a new rank. */
  private split(keyed: readonly (readonly [Vertex, Key])[]): Vertex[] {
    const sorted = keyed
      .map(([vertex, key]) => ({ vertex, key, oldRank: vertex.rank }))
      .toSorted((a, b) => a.oldRank - b.oldRank || compareKeys(a.key, b.key));
    for (const { vertex } of sorted) this.ties.get(vertex.rank)!.delete(vertex);
    let rank = 0;
    for (const [index, { vertex, key, oldRank }] of sorted.entries()) {
      const before = sorted[index - 1];
      if (before?.oldRank !== oldRank) rank = this.openRankAfter(oldRank);
      else if (compareKeys(before.key, key) !== 0) rank = this.openRankAfter(rank);
      vertex.rank = rank;
      this.ties.get(rank)!.add(vertex);
    }
    return sorted.filter(({ vertex, oldRank }) => vertex.rank !== oldRank).map(({ vertex }) => vertex);
  }

  private openRankAfter(rank: number): number {
    const next = rank + this.ties.get(rank)!.size;
    this.ties.set(next, new Set());
    return next;
  }

  /** Colour refinement: splits ties by the ranks of the neighbours, for as long as that tells more. */
  private refine(changed: readonly Vertex[]): void {
    while (changed.length > 0) {
      const news = new Map<Vertex, string[]>();
      for (const { edges, rank } of changed) {
        for (const { label, other } of edges) {
          if (!news.has(other)) news.set(other, []);
          news.get(other)!.push(`${String(rank).padStart(6)} ${label}`);
        }
      }
      changed = this.split([...news].map(([vertex, heard]) => [vertex, heard.toSorted()]));
    }
  }

  /** What is still tied is alike in its settings and its wires, so the run is the same whichever comes first. */
  private breakTies(): void {
    for (const vertex of this.vertices.toSorted((a, b) => b.rank - a.rank || compare(b.spec.id, a.spec.id)))
      this.refine(this.split([[vertex, []]]));
  }
}

/**
 * The order of the elements decides free addresses, some random streams, and ties in time. They go by type. Within a
 * type, those of version 1 come first and stay as they are given. The others go by their settings and wires alone.
 */
export function inRunOrder(elements: readonly ElementSpec[], catalogue: Catalogue): readonly ElementSpec[] {
  if (elements.every(({ params }) => versionOf(params) === 1)) return elements;
  const sorted = new Ranking(elements, catalogue).vertices.toSorted((a, b) => a.rank - b.rank).map(({ spec }) => spec);
  const ranks = new Map(sorted.map(({ id }, rank) => [id, rank]));
  return sorted.map((spec) => ({
    ...spec,
    outputs: spec.outputs.map((wires) => ({
      ...wires,
      elements: wires.elements.toSorted((a, b) => ranks.get(a)! - ranks.get(b)!),
    })),
  }));
}
