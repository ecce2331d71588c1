import { Motion } from '../../../models/core/motion';
import type { Network } from '../../../models/core/network';
import type { Position } from '../../../models/core/position';
import { WiredInterface } from '../../../models/link/wired/wired-interface';
import type { RawValues } from '../../../scenario/params';
import { nativeOf } from '../session/bindings';
import type { Session } from '../session/session';
import { TclError, type TclObject } from '../tcl';
import { packAddress } from '../trace/fields';
import type { NsRadio } from './node-config';

export class NsNode {
  colour = 'black';
  shape = 'circle';
  label = '';
  /** Ports count from 0 in the order of attachment. */
  ports = 0;
  radio: NsRadio | undefined;
  /** What else it does, as plain data. Only nodes that are alike in this share a population. */
  sensorSettings: (() => object) | undefined;
  /** Where the script put it before the run. */
  place: Position | undefined;
  /** Stands in for its mote's while there is no network. */
  readonly motion: Motion;

  /** `address` is the hierarchical one. */
  constructor(
    ns: Session,
    readonly object: TclObject,
    readonly id: number,
    readonly address: string | undefined,
  ) {
    this.motion = new Motion(ns, { x: 0, y: 0, z: 0 });
  }

  get packedAddress(): number {
    return this.address === undefined ? this.id : packAddress(this.address);
  }
}

/** The settings of a queue, as those of a `wsn-link`. */
export abstract class NsQueue {
  limit = 50;
  link: NsLink | undefined;
  abstract params(): RawValues;
}

/** One direction. */
export class NsLink {
  cost = 1;
  colour = 'black';
  label = '';
  orientation: string | undefined;
  queueAngle: string | undefined;
  errors: { readonly errorRate: number; readonly errorUnit: string; readonly errorPlace: string } | undefined;
  object!: TclObject;

  constructor(
    readonly from: NsNode,
    readonly to: NsNode,
    public bandwidth: number,
    public delay: number,
    readonly queue: NsQueue,
  ) {}

  endIn(network: Network): WiredInterface {
    const ends = network.get(this.from.id).interfaces.filter((via) => via instanceof WiredInterface);
    return ends.find(({ line, peer }) => line && peer.mote.address === this.to.id)!;
  }
}

export const linkKey = (from: number, to: number): number => from * 2 ** 20 + to;

/** The nodes and links that a script has made. */
export class Topology {
  readonly nodes: NsNode[] = [];
  readonly links = new Map<number, NsLink>();

  constructor(private readonly ns: Session) {}

  node(name: string): NsNode {
    return nativeOf(this.ns, name, 'Node', NsNode);
  }

  /** By the names of its nodes, or their ids. */
  link(from: string, to: string): NsLink {
    const idOf = (name: string): number => (/^\d+$/.test(name) ? Number(name) : this.node(name).id);
    const link = this.links.get(linkKey(idOf(from), idOf(to)));
    if (!link) throw new TclError(`there is no link from node ${idOf(from)} to node ${idOf(to)}`);
    return link;
  }

  linkedNodes(): Set<NsNode> {
    return new Set([...this.links.values()].flatMap(({ from, to }) => [from, to]));
  }

  reverseOf({ from, to }: NsLink): NsLink | undefined {
    return this.links.get(linkKey(to.id, from.id));
  }

  withReverse(link: NsLink): NsLink[] {
    const back = this.reverseOf(link);
    return back ? [link, back] : [link];
  }

  /** The direction made first, of each pair of linked nodes. */
  pairs(): NsLink[] {
    const firsts = new Set<NsLink | undefined>();
    for (const link of this.links.values()) if (!firsts.has(this.reverseOf(link))) firsts.add(link);
    return [...firsts].filter((link) => link !== undefined);
  }
}
