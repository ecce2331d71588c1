import { catalogue } from '../../models/catalogue';
import type { RawValues } from '../../scenario/params';
import { readParams } from '../../scenario/read-params';
import type { ElementSpec } from '../../scenario/scenario';
import { typeOf } from '../../scenario/validate';
import { compare } from '../text/order';
import { faultAt } from './ini/parse';
import { Located, type Settings } from './modules/module';

interface BuiltElement {
  readonly id: string;
  readonly type: string;
  readonly name: string;
  readonly params: RawValues;
  readonly targets: Set<string>;
}

/** Plain values. One that its parameter refuses is reported at the line it came from. */
export function plainValues(type: string, settings: Settings): RawValues {
  const given = Object.entries(settings).map(([name, each]) => [name, each instanceof Located ? each.value : each]);
  const params: RawValues = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  const declared = typeOf(catalogue, { type });
  for (const { name, problem } of readParams(declared, params)) {
    const setting = settings[name];
    if (problem !== undefined && setting instanceof Located && setting.entry) throw faultAt(setting.entry, problem);
  }
  return params;
}

/** The elements of a scenario in the making. Each is known by its id. */
export class ScenarioBuilder {
  private readonly byId = new Map<string, BuiltElement>();
  private readonly byContent = new Map<string, string>();
  private readonly uses = new Map<string, number>();

  /** The second element of a name is numbered. */
  add(type: string, wanted: string, settings: Settings, targets: readonly string[] = []): string {
    const use = (this.uses.get(wanted) ?? 0) + 1;
    this.uses.set(wanted, use);
    const name = use > 1 ? `${wanted} ${use}` : wanted;
    const id = name.replaceAll(' ', '-');
    this.byId.set(id, { id, type, name, params: plainValues(type, settings), targets: new Set(targets) });
    return id;
  }

  /** As `add`, but equal elements are one. `source` tells apart those that differ only in what is wired into them. */
  share(type: string, wanted: string, settings: Settings, targets: readonly string[] = [], source = ''): string {
    const content = JSON.stringify([type, settings, targets, source]);
    if (!this.byContent.has(content)) this.byContent.set(content, this.add(type, wanted, settings, targets));
    return this.byContent.get(content)!;
  }

  wire(from: string, to: string): void {
    this.byId.get(from)!.targets.add(to);
  }

  /** In the order in which a flow's nodes are read, so that the imported flow gives the same run. */
  elements(): ElementSpec[] {
    const sorted = [...this.byId.values()].toSorted((a, b) => compare(a.type, b.type) || compare(a.name, b.name));
    const ranks = new Map(sorted.map(({ id }, rank) => [id, rank]));
    return sorted.map(({ targets, ...spec }) => {
      const elements = [...targets].toSorted((a, b) => ranks.get(a)! - ranks.get(b)!);
      return { ...spec, outputs: elements.length > 0 ? [{ elements, outside: false }] : [] };
    });
  }
}
