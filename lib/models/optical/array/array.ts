import type { ElementContext } from '../../../scenario/element';
import type { Joint, ModuleRow } from '../../../scenario/inputs';
import { Module, type Shell } from './module';
import { Routes } from './topology';

export interface ArrayConfig {
  readonly baud: number;
  readonly streamBaud: number;
  /** What a receiver reads when no beam is joined to it. */
  readonly ambient: number;
  shell(module: Module): Shell;
}

/** Where bytes go that leave by a port with a terminal, or with nothing on it. */
export interface ExternalPorts {
  listens(toTerminal: boolean): boolean;
  take(place: Joint, toTerminal: boolean, bytes: string): void;
}

/** The modules of one array, and what they share. */
export class ModuleArray {
  readonly modules: readonly Module[];
  readonly routes: Routes;
  /** Messages sent over one joint. A multicast counts as a broadcast. */
  readonly transmissions = { unicast: 0, broadcast: 0 };
  /** Numbers the polls, so that a late answer is not taken for a new one. */
  polls = 0;

  constructor(
    rows: readonly ModuleRow[],
    readonly config: ArrayConfig,
    readonly context: ElementContext,
    readonly outside: ExternalPorts,
  ) {
    this.routes = new Routes(rows);
    this.modules = rows.map((row, index) => new Module(this, index + 1, row));
  }

  module(id: number): Module {
    return this.modules[id - 1]!;
  }

  /** Call it when a port gains a listener, so that reads which had none start again. */
  wake(): void {
    for (const { transfers } of this.modules) transfers.wake();
  }
}
