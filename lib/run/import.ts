import { basename } from 'node:path';
import type { SavedNode } from '../formats/flow/flow-file';
import { writeFlow } from '../formats/flow/write-flow';
import { InputError } from '../kernel/errors';
import { catalogue } from '../models/catalogue';
import { validate } from '../scenario/validate';
import { describeKinds, fileKinds, kindOf } from './kinds';
import type { FileKind, LoadRequest } from './kinds/kind';

export interface ImportedFlow {
  readonly nodes: readonly SavedNode[];
  /** What could not be carried over. The flow's comment node has the same list. */
  readonly notes: readonly string[];
}

type ImportRequest = Omit<LoadRequest, 'print' | 'warn' | 'isDry'>;

const IMPORTABLE = describeKinds(fileKinds.filter(({ importer }) => importer));

async function importAs({ importer }: FileKind, file: string, request: ImportRequest): Promise<ImportedFlow> {
  if (!importer) throw new InputError(`${file}: only ${IMPORTABLE} can be imported`);
  const warnings = new Set<string>();
  const warn = (text: string): void => void warnings.add(text);
  const { scenario, notes: own } = await importer.read(file, { ...request, isDry: true, print() {}, warn });
  validate(scenario, catalogue);
  const notes = [...new Set([...own, ...warnings])];
  return { nodes: writeFlow(basename(file), { scenario, notes }, catalogue), notes };
}

/** Another simulator's file as a flow. Nothing is written. */
export const importFile = (file: string, request: ImportRequest = {}): Promise<ImportedFlow> =>
  importAs(kindOf(file), file, request);

/** The texts that set up a simulation, or else the one that the user has chosen, whose name may tell its kind. */
export function mainsAmong(files: ReadonlyMap<string, string>, chosen?: string): { name: string; kind: FileKind }[] {
  const kindsOf = (name: string, among: typeof files): FileKind[] =>
    fileKinds.filter(({ importer }) => importer?.isMain(files.get(name)!, name, among));
  if (chosen === undefined)
    return [...files.keys()].flatMap((name) => kindsOf(name, files).map((kind) => ({ name, kind })));
  if (!files.has(chosen)) throw new InputError(`${chosen}: the main file is not among those given`);
  return [{ name: chosen, kind: kindsOf(chosen, new Map())[0] ?? kindOf(chosen) }];
}

/** As `importFile`, for the one main file among these texts. The disk is not touched. */
export function importTexts(
  files: ReadonlyMap<string, string>,
  config?: string,
  chosen?: string,
): Promise<ImportedFlow> {
  const mains = mainsAmong(files, chosen);
  const [main, ...others] = mains;
  if (!main)
    throw new InputError(`${[...files.keys()].join(', ')}: this is not ${IMPORTABLE} that sets up a simulation`);
  if (others.length > 0)
    throw new InputError(
      `${mains.map(({ name }) => name).join(', ')}: each sets up a simulation; say which is the main one, or import them one at a time`,
    );
  return importAs(main.kind, main.name, { files, config });
}
