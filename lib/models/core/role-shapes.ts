import type { Shape, ShapeRequest } from '../../observe/shapes';
import type { Mote } from './mote';

const LAYER = 'Clusters';

/** What a mote is in its protocol just now. */
export interface MoteRole {
  readonly mote: Mote;
  /** A `head` gets a ring and a `member` no mark. Any other name is shown as a label. */
  readonly name: string;
  /** The address of its head, or of the next mote on its way. A line is drawn to it. */
  readonly sendsTo?: number | undefined;
}

function markerOf({ mote: { position }, name }: MoteRole): Shape {
  const marker = { layer: LAYER, kind: 'marker', x: position.x, y: position.y, label: name } as const;
  return name === 'head'
    ? { ...marker, key: 'cluster head', sign: 'head', tone: 'good' }
    : { ...marker, key: name, tone: 'accent' };
}

/**
 * Draws heads, members and their lines, but not for dead motes. `roles` is called only while the layer is shown.
 * `lineKey` names the members' lines in the legend.
 */
export function roleShapes(roles: () => Iterable<MoteRole>, request: ShapeRequest, lineKey = 'to its head'): Shape[] {
  if (!request.wants(LAYER)) return [];
  const fromMembers: number[] = [];
  const onward: number[] = [];
  const markers: Shape[] = [];
  for (const role of roles()) {
    const { mote, name, sendsTo } = role;
    if (mote.state === 'dead') continue;
    if (name !== 'member') markers.push(markerOf(role));
    const to = sendsTo === undefined ? undefined : mote.network.find(sendsTo);
    if (!to) continue;
    const points = name === 'member' && !to.isSink ? fromMembers : onward;
    points.push(mote.position.x, mote.position.y, to.position.x, to.position.y);
  }
  const lines: Shape[] = [{ layer: LAYER, key: lineKey, tone: 'good', kind: 'segments', points: fromMembers }];
  if (onward.length > 0)
    lines.push({ layer: LAYER, key: 'onward', tone: 'accent', kind: 'segments', points: onward, dashed: true });
  return [...lines, ...markers];
}
