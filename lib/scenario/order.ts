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
  private readonly ties = new Map<number, Vertex[]>();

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
    this.ties.set(0, [...vertices]);
    this.refine(
      this.split(
        0,
        vertices.map((vertex, place) => this.ownKey(vertex, place)),
      ),
    );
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
    const readings = readParams(declared, params);
    return [type, 2, ...readings.flatMap(({ name, param, value }) => keyOf(name, param, value, refer))];
  }

  /** Orders the vertices of a rank by these keys. Returns those whose rank has changed. */
  private split(rank: number, keys: readonly Key[]): Vertex[] {
    const keyed = this.ties.get(rank)!.map((vertex, index) => ({ vertex, key: keys[index]! }));
    keyed.sort((a, b) => compareKeys(a.key, b.key));
    let tied: Vertex[] = [];
    for (const [index, { vertex, key }] of keyed.entries()) {
      if (index === 0 || compareKeys(key, keyed[index - 1]!.key) !== 0) this.ties.set(rank + index, (tied = []));
      vertex.rank = rank + index - tied.length;
      tied.push(vertex);
    }
    return keyed.map(({ vertex }) => vertex).filter((vertex) => vertex.rank !== rank);
  }

  /** Colour refinement: splits ties by the ranks of the neighbours, for as long as that tells more. */
  private refine(changed: readonly Vertex[]): void {
    while (changed.length > 0) {
      const news = new Map<Vertex, string[]>();
      for (const { edges, rank } of changed.toSorted((a, b) => a.rank - b.rank)) {
        for (const { label, other } of edges.toSorted((a, b) => compare(a.label, b.label))) {
          if (!news.has(other)) news.set(other, []);
          news.get(other)!.push(`${String(rank).padStart(6)} ${label}`);
        }
      }
      const ranks = new Set([...news.keys()].map(({ rank }) => rank));
      const keysAt = (rank: number): Key[] => this.ties.get(rank)!.map((each) => news.get(each)?.toSorted() ?? []);
      changed = [...ranks].flatMap((rank) => this.split(rank, keysAt(rank)));
    }
  }

  /** What is still tied is alike in its settings and its wires, so the run is the same whichever comes first. */
  private breakTies(): void {
    for (const vertex of this.vertices.toSorted((a, b) => b.rank - a.rank || compare(b.spec.id, a.spec.id))) {
      const tied = this.ties.get(vertex.rank)!;
      if (tied.length === 1) continue;
      const keys = tied.map((each) => [Number(each === vertex)]);
      this.refine(this.split(vertex.rank, keys));
    }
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
