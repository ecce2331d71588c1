import type { RawValues } from '../../../scenario/params';
import type { Draft, DraftElement } from '../session/scenario-builder';
import { Journal } from '../session/command-log';
import { Refusal, type Session } from '../session/session';
import type { NsNode } from '../topology/topology';
import type { NsSensorApp } from './objects';

/** A command of the script for an element, which may not exist until `$ns run`. */
interface Order {
  readonly command: string;
  readonly targets: () => readonly { readonly element: DraftElement; readonly mote: number }[];
  readonly args: Readonly<Record<string, string | number | boolean>>;
}

/** A script's sensor nodes and applications. They become plain nodes and generators, steered by commands. */
export class SensorField {
  readonly apps: NsSensorApp[] = [];
  /** The processor and sensor of each node, as the settings of a `wsn-node`. */
  readonly boards = new Map<NsNode, () => RawValues>();

  private readonly orders: Order[] = [];
  private byNode: Map<NsNode, NsSensorApp> | undefined;

  constructor(private readonly ns: Session) {}

  /** Not before `$ns run`. */
  appOn(node: NsNode): NsSensorApp | undefined {
    return (this.byNode ??= this.placeApps()).get(node);
  }

  /** All that Mannasim adds to a node. Nodes that are alike in it may share a population. */
  dutyOf(node: NsNode): { readonly node: RawValues; readonly generators: readonly RawValues[] } {
    const app = this.appOn(node);
    return {
      node: { ...this.boards.get(node)?.(), ...(app && { role: app.role, ...app.params() }) },
      generators: app?.generators.map((generator) => generator.params()) ?? [],
    };
  }

  order(order: Order): void {
    const { ns } = this;
    if (ns.options.isRehearsal) {
      this.orders.push(order);
      ns.shared(Journal).note(order, order.command);
    }
    ns.withNetwork(() => {
      for (const { element, mote } of order.targets()) ns.command(element.id, order.command, { mote, ...order.args });
    });
  }

  describe(draft: Draft): void {
    const generators = new Map<DraftElement, DraftElement[]>();
    for (const node of this.boards.keys()) {
      const element = draft.elementOf(node)!;
      if (!generators.has(element)) {
        const duty = this.dutyOf(node);
        Object.assign(element.params, duty.node);
        // A flow orders parts by name, and their order picks their random streams.
        const parts = duty.generators.map((params, index) =>
          draft.add('wsn-generator', `${element.name}: ${index + 1} ${String(params['model'])}`, params),
        );
        for (const part of parts) draft.wire(part, element);
        generators.set(element, parts);
      }
      const app = this.appOn(node);
      if (!app) continue;
      app.element = element;
      for (const [index, generator] of app.generators.entries())
        generator.places.push({ element: generators.get(element)![index]!, mote: node.id });
    }
  }

  carryOver(draft: Draft): void {
    for (const order of this.orders) {
      const [deed] = this.ns.shared(Journal).of(order);
      for (const { element, mote } of deed ? order.targets() : []) {
        const pairs = Object.entries({ mote, ...order.args }).map(([name, value]) => `${name}=${value}`);
        draft.command(deed!, element, order.command, pairs.join(' '));
      }
    }
  }

  private placeApps(): Map<NsNode, NsSensorApp> {
    const byNode = new Map<NsNode, NsSensorApp>();
    for (const app of this.apps) {
      const { node, object } = app;
      const refusal = (reason: string): Error =>
        new Refusal(`this ${object.class.name} ${reason}`).at(object.createdAt);
      if (!node) throw refusal('is on no node; call its attach-agent with an agent that is attached to one');
      if (!this.boards.has(node)) throw refusal(`is on node ${node.id}, which was made without -sensorNode ON`);
      if (byNode.has(node)) throw refusal(`is the second on node ${node.id}, and a node runs one`);
      byNode.set(node, app);
    }
    return byNode;
  }
}
