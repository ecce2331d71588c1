import { MAX_COORDINATE, MAX_SPEED } from '../../../models/core/motion';
import type { Position } from '../../../models/core/position';
import { readReal, realText } from '../numbers/conversions';
import { FatalScriptError, type Session } from '../session/session';
import type { TclObject } from '../tcl';
import type { NsNode } from './topology';

const AXES = { X_: 'x', Y_: 'y', Z_: 'z' } as const;

export interface Move {
  readonly time: number;
  readonly node: NsNode;
  readonly target: Position;
  /** Undefined for a jump. */
  readonly speed: number | undefined;
}

/** Places and moves the script's nodes. */
export class Movements {
  /** Those of an import, for the flow. */
  readonly moves: Move[] = [];

  constructor(private readonly ns: Session) {}

  positionOf(node: NsNode): Position {
    return (this.ns.network?.get(node.id) ?? node.motion).position;
  }

  bindCoordinates(object: TclObject, node: NsNode): void {
    for (const [name, axis] of Object.entries(AXES)) {
      object.bind(name, {
        get: () => realText(this.positionOf(node)[axis]),
        set: (text) => this.put(node, { ...this.positionOf(node), [axis]: readCoordinate(text, name) }),
      });
    }
  }

  put(node: NsNode, target: Position): void {
    node.motion.jumpTo(target);
    if (!this.ns.hasBegun) return void (node.place = target);
    this.note(node, target, undefined);
    this.ns.network?.get(node.id).moveTo(target);
  }

  /** Implements `setdest`. */
  send(node: NsNode, x: number, y: number, speed: number): void {
    const { width, height } = node.radio!.area;
    if (!(x > 0 && x < width && y > 0 && y < height)) {
      const field = `the field of ${width} m by ${height} m`;
      throw new FatalScriptError(`the destination ${x}, ${y} of node ${node.id} is on or beyond the edge of ${field}`);
    }
    if (!(speed >= 0 && speed <= MAX_SPEED))
      throw new FatalScriptError(`a speed must be from 0 to ${MAX_SPEED} m/s, not ${speed}`);
    const target = { x, y, z: this.positionOf(node).z };
    node.motion.travelTo(target, speed);
    this.note(node, target, speed);
    this.ns.withNetwork((network) => void network.get(node.id).travelTo(target, speed));
  }

  private note(node: NsNode, target: Position, speed: number | undefined): void {
    if (this.ns.options.isImport) this.moves.push({ time: this.ns.now, node, target, speed });
  }
}

function readCoordinate(text: string, name: string): number {
  const value = readReal(text);
  if (Math.abs(value) <= MAX_COORDINATE) return value;
  throw new FatalScriptError(`${name} must be within ${MAX_COORDINATE} m of 0, not ${text}`);
}
