import type { ModuleRow } from '../../../scenario/inputs';

export const MAX_MODULES = 255;
export const PORTS = [1, 2, 3, 4, 5, 6];

export type Kind = 'receiver' | 'transmitter';

export const PARTS: ReadonlyMap<string, { readonly kind: Kind; readonly ports: number }> = new Map([
  ['HO01R1', { kind: 'receiver', ports: 6 }],
  ['HO01R2', { kind: 'receiver', ports: 6 }],
  ['HO01R3', { kind: 'receiver', ports: 6 }],
  ['HO02R0', { kind: 'transmitter', ports: 6 }],
  ['HO02R1', { kind: 'transmitter', ports: 6 }],
  ['HO02R2', { kind: 'transmitter', ports: 6 }],
  ['PO01R0', { kind: 'receiver', ports: 5 }],
  ['PO02R0', { kind: 'transmitter', ports: 5 }],
]);

/** The fewest-hop paths through an array. */
export class Routes {
  private readonly trees = new Map<number, Map<number, number>>();

  constructor(private readonly rows: readonly ModuleRow[]) {}

  /** The modules after `from`, up to `to`. Undefined if no joints lead there. */
  path(from: number, to: number): number[] | undefined {
    const parents = this.treeOf(from);
    if (!parents.has(to)) return undefined;
    const path: number[] = [];
    for (let id = to; id !== from; id = parents.get(id)!) path.push(id);
    return path.toReversed();
  }

  /** The port by which `from` sends toward `to`, or 0. */
  portToward(from: number, to: number): number {
    const next = this.path(from, to)?.[0];
    return next === undefined ? 0 : this.rows[from - 1]!.joints.findIndex((joint) => joint?.module === next) + 1;
  }

  /** The spanning tree from `origin`, pruned to the members, as the children of each module. */
  branches(origin: number, members: readonly number[]): Map<number, number[]> {
    const parents = this.treeOf(origin);
    const children = new Map<number, number[]>();
    const reached = new Set([origin]);
    for (const member of members.filter((id) => parents.has(id))) {
      for (let id = member; !reached.has(id); id = parents.get(id)!) {
        reached.add(id);
        children.set(parents.get(id)!, [...(children.get(parents.get(id)!) ?? []), id]);
      }
    }
    return children;
  }

  /** Modules are visited by distance and then by id, and keep the first parent found, as in the firmware. */
  private treeOf(root: number): Map<number, number> {
    const known = this.trees.get(root);
    if (known) return known;
    const parents = new Map([[root, root]]);
    for (let level = [root]; level.length > 0;) {
      const found: number[] = [];
      for (const id of level) {
        for (const joint of this.rows[id - 1]!.joints) {
          if (!joint || parents.has(joint.module)) continue;
          parents.set(joint.module, id);
          found.push(joint.module);
        }
      }
      level = found.toSorted((a, b) => a - b);
    }
    this.trees.set(root, parents);
    return parents;
  }
}
