import { InputError } from '../../../kernel/errors';
import { param, type Values } from '../../../scenario/params';
import { quoted } from '../../../scenario/read-params';
import { BRIGHT, DARK, type Line } from '../stream';
import type { ModuleArray } from './array';
import type { Module } from './module';
import { MAX_MODULES, type Kind } from './topology';

export const beamColumns = {
  module: param.number({
    label: 'Module',
    help: 'The id of a transmitter or a receiver.',
    quantity: 'count',
    default: '1',
    min: '1',
    max: String(MAX_MODULES),
  }),
  node: param.text({
    names: 'node',
    pick: 'wired-node',
    label: 'Node',
    help: 'The name of a node that is wired to the array.',
    default: '',
  }),
};

export interface Coupling {
  readonly module: Module;
  readonly line: Line;
  /** The name of the node at the other end. */
  readonly node: string;
}

/** Lines that no row names go, by name, to the modules that no row names, by id. */
export function couple(
  array: ModuleArray,
  rows: readonly Values<typeof beamColumns>[],
  lines: Readonly<Record<Kind, readonly Line[]>>,
): Coupling[] {
  const endsOf = (kind: Kind): { line: Line; node: string; id: string }[] =>
    lines[kind]
      .map((line) => {
        const { name, id } = kind === 'receiver' ? line.from : line.to;
        return { line, node: name, id };
      })
      .toSorted((a, b) => a.node.localeCompare(b.node, 'en', { numeric: true }));

  const named = rows.flatMap((row, index) => {
    const module = array.modules[row.module - 1];
    const fault = (cause: string): InputError => new InputError(`beams: row ${index + 1}, ${cause}`);
    if (!module) throw fault(`there is no module ${row.module}; the array has ${array.modules.length}`);
    const ends = endsOf(module.kind).filter(({ node, id }) => node === row.node || id === row.node);
    const where = module.kind === 'receiver' ? 'into the array' : 'to the light output';
    if (ends.length === 0)
      throw fault(
        `module ${module.id} is a ${module.kind}, and no optical node named ${quoted(row.node)} is wired ${where}`,
      );
    return ends.map(({ line, node }) => ({ line, node, module }));
  });

  const byDefault = (['transmitter', 'receiver'] as const).flatMap((kind) => {
    const taken = named.filter(({ module }) => module.kind === kind);
    const free = array.modules.filter(
      (module) => module.kind === kind && !taken.some((each) => each.module === module),
    );
    return endsOf(kind)
      .filter(({ line }) => !taken.some((each) => each.line === line))
      .map(({ line, node }, index) => {
        if (free.length === 0) throw new InputError(`beams: the array has no ${kind} left for ${quoted(node)}`);
        return { line, node, module: free[index % free.length]! };
      });
  });
  return [...named, ...byDefault];
}

/** A line is lit while any of its transmitters is, and a receiver reads the brightest of its lines. */
export function joinLight({ context }: ModuleArray, couplings: readonly Coupling[]): void {
  for (const { module, line } of couplings) {
    if (module.kind === 'transmitter') {
      const sharing = couplings.filter((each) => each.line === line && each.module.kind === 'transmitter');
      context.connect(module.led.edges, () => line.shine(sharing.some((each) => each.module.led.on) ? BRIGHT : DARK));
    } else {
      const seen = couplings.filter((each) => each.module === module);
      const onLightChange = (): void =>
        module.see(seen.map((each) => each.line.light).reduce((a, b) => (b.counts > a.counts ? b : a)));
      context.connect(line.changes, onLightChange);
      onLightChange();
    }
  }
}
