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

/** As `importFile`, for the one main file among these texts. The disk is not touched. */
export function importTexts(files: ReadonlyMap<string, string>, config?: string): Promise<ImportedFlow> {
  const mains = [...files].flatMap(([name, text]) =>
    fileKinds.filter(({ importer }) => importer?.isMain(text, name, files)).map((kind) => ({ name, kind })),
  );
  const [main, ...others] = mains;
  if (!main)
    throw new InputError(`${[...files.keys()].join(', ')}: this is not ${IMPORTABLE} that sets up a simulation`);
  if (others.length > 0)
    throw new InputError(
      `${mains.map(({ name }) => name).join(', ')}: each sets up a simulation; import them one at a time`,
    );
  return importAs(main.kind, main.name, { files, config });
}
