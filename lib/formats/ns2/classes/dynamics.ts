import { expect, POSITIVE } from '../session/bindings';
import { CommandLog } from '../session/command-log';
import { readReal } from '../numbers/conversions';
import type { NsModule, Session } from '../session/session';
import { parseList, TclError } from '../tcl';
import { Topology, type NsLink } from '../topology/topology';
import { Generators } from './rng';

/** Mean seconds up and down, by model. */
const PERIODS = new Map([
  ['Deterministic', ['2', '1']],
  ['Exponential', ['10', '1']],
]);

/** Links that fail and recover. */
class Dynamics {
  /** ns-2 schedules these at `$ns run`, after all that the script has. */
  readonly planned: (() => void)[] = [];
  /** The id of the `wsn-link` of each direction. */
  readonly elements = new Map<NsLink, string>();

  constructor(private readonly ns: Session) {}

  plan(schedule: () => void): void {
    if (this.ns.hasRun) schedule();
    else this.planned.push(schedule);
  }

  /** Both directions between two nodes, or all the links of one. */
  linksOf(from: string, to: string): NsLink[] {
    const topology = this.ns.shared(Topology);
    if (to !== '') return topology.withReverse(topology.link(from, to));
    const node = topology.node(from);
    return [...topology.links.values()].filter((link) => link.from === node || link.to === node);
  }

  change(links: readonly NsLink[], command: string): void {
    for (const [id, link] of new Map(links.map((each) => [this.elements.get(each)!, each]))) {
      this.ns.shared(CommandLog).note(link, command);
      this.ns.command(id, command);
    }
  }
}

function alternate(ns: Session, args: string[]): void {
  const [model, list, from, to] = expect(args, 'rtmodel model parameters node ?node?');
  const usual = PERIODS.get(model);
  if (!usual)
    throw new TclError(`unknown link model "${model}"`, `Supported models: ${[...PERIODS.keys()].join(', ')}`);
  const given = parseList(list).map((word) => (word === '-' || word === '' ? undefined : word));
  const [start = '0.5', up = usual[0]!, down = usual[1]!, finish] = given.length === 2 ? [undefined, ...given] : given;
  const means = { up: POSITIVE(up, 'the time up'), down: POSITIVE(down, 'the time down') };
  const dynamics = ns.shared(Dynamics);
  const links = dynamics.linksOf(from, to);
  const { routing } = ns.shared(Generators);

  function stay(state: 'up' | 'down', since: number): void {
    const time = since + means[state] * (model === 'Exponential' ? routing().exponential() : 1);
    if (finish !== undefined && time > readReal(finish)) return;
    const next = state === 'up' ? 'down' : 'up';
    ns.at(time, () => {
      dynamics.change(links, next);
      stay(next, ns.now);
    });
  }
  dynamics.plan(() => stay('up', readReal(start)));
}

export const linkDynamics: NsModule = {
  simulator: (ns) => ({
    'rtmodel-at'(_, args) {
      const [time, command, from, to] = expect(args, 'rtmodel-at time up|down node ?node?');
      if (command !== 'up' && command !== 'down') throw new TclError(`bad operation "${command}": must be up or down`);
      const dynamics = ns.shared(Dynamics);
      const links = dynamics.linksOf(from, to);
      const where = ns.interp.location;
      dynamics.plan(() => ns.enter(() => ns.at(readReal(time), () => dynamics.change(links, command)), where));
    },
    rtmodel: (_, args) => alternate(ns, args),
  }),
  describe(ns, builder) {
    const { planned, elements } = ns.shared(Dynamics);
    for (const link of ns.shared(Topology).links.values()) elements.set(link, builder.elementOf(link)!.id);
    for (const schedule of planned) schedule();
  },
  describeImport(ns, builder) {
    for (const link of ns.shared(Topology).links.values())
      for (const entry of ns.shared(CommandLog).of(link))
        builder.command(entry, builder.elementOf(link)!, entry.command);
  },
};
