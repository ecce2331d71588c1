import { groupBy } from '../kernel/group-by';
import { keyOf, withTag } from './job';
import type { PreparedFlow, PreparedPoint, PreparedSweep } from './prepared';
import type { Description, StoredSweep } from './run-log';

/** How the flows of a sweep stand to the runs in a folder. */
export type Resumption =
  /** Such as `from before nodes.csv changed`. It may be that of one flow among several. */
  | { readonly change: string; readonly isOfOneFlow?: boolean }
  /** For each flow, the tag of its runs in the log. */
  | { readonly tags: readonly string[] };

interface StoredFlow {
  readonly tag: string;
  /** All that it has gone by. Release 0.1.0 stored none. */
  readonly names: ReadonlySet<string | undefined>;
  readonly digest: unknown;
  readonly points: readonly Description[];
}

const ANOTHER = 'of another scenario: it has changed, or so has its duration or a fixed setting';

function storedFlows({ header, entries }: StoredSweep): StoredFlow[] {
  const descriptions = entries.filter((entry) => 'inputs' in entry);
  // A damaged line may have been deleted.
  if (descriptions.length === 0) return [{ tag: '', names: new Set(), digest: header?.['scenario'], points: [] }];
  return [...groupBy(descriptions, ({ flow }) => flow?.tag ?? '')].map(([tag, points]) => ({
    tag,
    names: new Set(points.map(({ flow }) => flow?.name)),
    digest: points[0]!.flow?.scenario ?? header?.['scenario'],
    points,
  }));
}

function changeIn(
  stored: StoredFlow,
  { digest, surroundings }: PreparedFlow,
  points: readonly PreparedPoint[],
): string | undefined {
  if (stored.digest !== digest || stored.points.some(({ flow }) => flow && flow.surroundings !== surroundings))
    return ANOTHER;
  const byPoint = new Map(points.map(({ point, inputs }) => [withTag(keyOf(point), stored.tag), inputs]));
  const all = new Map(points.flatMap(({ inputs }) => Object.entries(inputs)));
  for (const { point, inputs } of stored.points) {
    const now = byPoint.get(point);
    const changed = Object.keys({ ...inputs, ...now }).find((name) =>
      now ? now[name] !== inputs[name] : all.has(name) && all.get(name) !== inputs[name],
    );
    if (changed !== undefined) return `from before ${changed} changed`;
  }
  return undefined;
}

/** The tags of a folder that has no runs yet. A flow by itself needs none. */
export const freshTags = ({ flows }: PreparedSweep): string[] =>
  flows.map(({ name }) => (flows.length > 1 ? name : ''));

/**
 * A flow finds its runs by what it is, so it may be renamed, and others may come and go around it. One that has changed
 * under its old name is refused, since its new tables would replace the old ones unseen.
 */
export function resumptionOf(stored: StoredSweep, prepared: PreparedSweep): Resumption {
  const { flows } = prepared;
  const known = storedFlows(stored);
  const changes = flows.map((flow, index) => {
    const points = prepared.points.filter((point) => point.flow === index);
    return new Map(known.map((each) => [each, changeIn(each, flow, points)]));
  });
  const matches: (StoredFlow | undefined)[] = flows.map(() => undefined);
  for (const needsName of [true, false])
    for (const [index, { name }] of flows.entries())
      matches[index] ??= known.find(
        (each) =>
          !matches.includes(each) && changes[index]!.get(each) === undefined && (!needsName || each.names.has(name)),
      );
  for (const [index, { name }] of flows.entries()) {
    const former = matches[index] ? undefined : known.find((each) => !matches.includes(each) && each.names.has(name));
    if (!former) continue;
    const change = changes[index]!.get(former)!;
    return flows.length > 1 ? { change: `for ${name} ${change}`, isOfOneFlow: true } : { change };
  }
  if (!matches.some(Boolean)) return { change: (flows.length === 1 && changes[0]!.get(known[0]!)) || ANOTHER };
  const taken = new Set(known.map(({ tag }) => tag));
  const tags = flows.map(({ name }, index) => {
    let tag = matches[index]?.tag;
    for (let number = 1; tag === undefined; number++) {
      const next = number === 1 ? name : `${name} (${number})`;
      if (!taken.has(next)) tag = next;
    }
    taken.add(tag);
    return tag;
  });
  return { tags };
}
