import type { RawValues } from '../../../scenario/params';
import type { ScenarioBuilder, BuiltElement } from '../session/scenario-builder';
import { CommandLog } from '../session/command-log';
import { FatalScriptError, type Session } from '../session/session';
import type { NsNode } from '../topology/topology';
import type { NsSensorApp } from './objects';

/** A command of the script for an element, which may not exist until `$ns run`. */
interface PendingCommand {
  readonly command: string;
  readonly targets: () => readonly { readonly element: BuiltElement; readonly mote: number }[];
  readonly args: Readonly<Record<string, string | number | boolean>>;
}

/** A script's sensor nodes and applications. They become plain nodes and generators, steered by commands. */
export class SensorField {
  readonly apps: NsSensorApp[] = [];
  /** The processor and sensor of each node, as the settings of a `wsn-node`. */
  readonly boards = new Map<NsNode, () => RawValues>();

  private readonly commands: PendingCommand[] = [];
  private byNode: Map<NsNode, NsSensorApp> | undefined;

  constructor(private readonly ns: Session) {}

  /** Call it only after `$ns run`. */
  appOn(node: NsNode): NsSensorApp | undefined {
    return (this.byNode ??= this.placeApps()).get(node);
  }

  /** All that Mannasim adds to a node. Nodes that are alike in it may share a population. */
  sensorSettingsOf(node: NsNode): { readonly node: RawValues; readonly generators: readonly RawValues[] } {
    const app = this.appOn(node);
    return {
      node: { ...this.boards.get(node)?.(), ...(app && { role: app.role, ...app.params() }) },
      generators: app?.generators.map((generator) => generator.params()) ?? [],
    };
  }

  send(pending: PendingCommand): void {
    const { ns } = this;
    if (ns.options.isImport) {
      this.commands.push(pending);
      ns.shared(CommandLog).note(pending, pending.command);
    }
    ns.withNetwork(() => {
      for (const { element, mote } of pending.targets())
        ns.command(element.id, pending.command, { mote, ...pending.args });
    });
  }

  describe(builder: ScenarioBuilder): void {
    const generators = new Map<BuiltElement, BuiltElement[]>();
    for (const node of this.boards.keys()) {
      const element = builder.elementOf(node)!;
      if (!generators.has(element)) {
        const sensorSettings = this.sensorSettingsOf(node);
        Object.assign(element.params, sensorSettings.node);
        // A flow orders parts by name, and their order picks their random streams.
        const parts = sensorSettings.generators.map((params, index) =>
          builder.add('wsn-generator', `${element.name}: ${index + 1} ${String(params['model'])}`, params),
        );
        for (const part of parts) builder.wire(part, element);
        generators.set(element, parts);
      }
      const app = this.appOn(node);
      if (!app) continue;
      app.element = element;
      for (const [index, generator] of app.generators.entries())
        generator.places.push({ element: generators.get(element)![index]!, mote: node.id });
    }
  }

  describeImport(builder: ScenarioBuilder): void {
    for (const pending of this.commands) {
      const [entry] = this.ns.shared(CommandLog).of(pending);
      for (const { element, mote } of entry ? pending.targets() : []) {
        const pairs = Object.entries({ mote, ...pending.args }).map(([name, value]) => `${name}=${value}`);
        builder.command(entry!, element, pending.command, pairs.join(' '));
      }
    }
  }

  private placeApps(): Map<NsNode, NsSensorApp> {
    const byNode = new Map<NsNode, NsSensorApp>();
    for (const app of this.apps) {
      const { node, object } = app;
      const failure = (reason: string): Error =>
        new FatalScriptError(`this ${object.class.name} ${reason}`).at(object.createdAt);
      if (!node) throw failure('is on no node; call its attach-agent with an agent that is attached to one');
      if (!this.boards.has(node)) throw failure(`is on node ${node.id}, which was made without -sensorNode ON`);
      if (byNode.has(node)) throw failure(`is the second on node ${node.id}, and a node runs one`);
      byNode.set(node, app);
    }
    return byNode;
  }
}
