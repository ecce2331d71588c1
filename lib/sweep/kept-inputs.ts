import { dirname, join, relative, resolve, sep } from 'node:path';
import { MAX_FILE_BYTES, readUserFileSync } from '../formats/disk/files';
import { factsOf } from '../formats/disk/paths';
import { withoutCredentials } from '../formats/flow/flow-extract';
import { parseFlow } from '../formats/flow/flow-file';
import { decodeText } from '../formats/text/decode';
import { isFlowFile } from './flow-list';
import type { InputFiles, SweepTarget } from './job';
import type { PreparedSweep } from './prepared';
import type { SweepPlan } from './sweep-plan';

/** What a sweep has read, with every path counted from the one folder that held it all. */
export interface KeptInputs extends InputFiles {
  readonly subjects: readonly SweepTarget[];
  /** Those of `--input`. */
  readonly inputs: readonly string[];
}

/** A drive of Windows becomes a folder, so that files of two drives have a root too. */
const partsOf = (path: string): string[] =>
  path
    .split(sep)
    .filter(Boolean)
    .map((part, index) => (index === 0 ? part.replace(/^(\w):$/, '$1') : part));

function sharedDepth(folders: readonly string[]): number {
  const [first = [], ...others] = folders.map(partsOf);
  const depth = first.findIndex((part, index) => others.some((other) => other[index] !== part));
  return depth < 0 ? first.length : depth;
}

const flowText = (nodes: readonly object[]): Buffer => Buffer.from(`${JSON.stringify(nodes, null, 2)}\n`);

/** The file as it is, unless it has credentials. */
function harmless(bytes: Uint8Array, file: string): Uint8Array {
  const saved = parseFlow(decodeText(bytes), file);
  const cleaned = saved.map(withoutCredentials);
  // The admin API's form of a flow may have them beside the nodes.
  const isClean = JSON.stringify(cleaned) === JSON.stringify(saved) && !/^\s*\{/.test(decodeText(bytes));
  return isClean ? bytes : flowText(cleaned);
}

/** The runs read some files by themselves: those of file nodes, and what a protocol's module requires. */
function filesOf({ points, files }: PreparedSweep): Record<string, Uint8Array> {
  const read = Object.fromEntries(points.flatMap(({ inputFiles }) => Object.entries(inputFiles.files)));
  for (const path of files) {
    const facts = path in read ? undefined : factsOf(path);
    if (facts?.isFile() && facts.size <= MAX_FILE_BYTES) read[path] = readUserFileSync(path);
  }
  return read;
}

export function keptInputs({ subjects: given, inputs = [], stored }: SweepPlan, prepared: PreparedSweep): KeptInputs {
  const subjects = prepared.flows.map(({ name, subject }) => ({ ...subject, name, set: given[0]!.set }));
  const files = { ...(stored?.files ?? filesOf(prepared)) };
  const seen =
    stored?.seen ??
    Object.fromEntries([...new Set(prepared.points.map(({ inputFiles }) => inputFiles.seen))].flatMap(Object.entries));
  const mainOf = ({ cwd, file }: SweepTarget): string => resolve(cwd, file);
  const mains = subjects.filter(({ scenario }) => !scenario).map(mainOf);
  const paths = [...Object.keys(files), ...Object.keys(seen)];
  // Where only the flows themselves were read, the folder from which the command was given is nobody's business.
  const isBare = paths.every((path) => mains.includes(path));
  const starts = isBare ? [] : subjects.flatMap(({ cwd, folders }) => [cwd, ...folders]);
  const depth = sharedDepth(stored ? [stored.root] : [...paths.map((path) => dirname(path)), ...starts]);
  const keptAs = (path: string): string => partsOf(path).slice(depth).join('/');
  for (const subject of subjects.filter(isFlowFile))
    files[mainOf(subject)] = harmless(files[mainOf(subject)]!, subject.file);
  // Those of the editor are in the plan. These copies are for importing.
  const drawn = subjects.flatMap(({ canvas, name }, index) =>
    canvas
      ? [
          [
            `${index + 1}-${name.replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, 50)}.flow.json`,
            flowText(canvas.saved),
          ] as const,
        ]
      : [],
  );
  return {
    subjects: subjects.map((subject) => {
      const file = subject.scenario ? subject.file : keptAs(mainOf(subject));
      const folders = isBare ? [subject.scenario ? '' : keptAs(dirname(mainOf(subject)))] : subject.folders.map(keptAs);
      return { ...subject, file, cwd: isBare ? '' : keptAs(subject.cwd), folders };
    }),
    inputs: inputs.map((file) => keptAs(resolve(subjects[0]!.cwd, file))),
    files: Object.fromEntries([
      ...drawn,
      ...Object.entries(files).map(([path, bytes]) => [keptAs(path), bytes] as const),
    ]),
    seen: Object.fromEntries(Object.entries(seen).map(([path, facts]) => [keptAs(path), facts])),
  };
}

/** The request for the same runs, with the kept files below `root`. */
export function placedAt(root: string, kept: KeptInputs): Pick<SweepPlan, 'subjects' | 'inputs' | 'stored'> {
  const placed = <T>(byName: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(byName).map(([name, value]) => [join(root, name), value]));
  return {
    subjects: kept.subjects.map((subject) => {
      const cwd = join(root, subject.cwd);
      const file = subject.scenario ? subject.file : relative(cwd, join(root, subject.file));
      return { ...subject, file, cwd, folders: subject.folders.map((folder) => join(root, folder)) };
    }),
    inputs: kept.inputs.map((name) => join(root, name)),
    stored: { root, files: placed(kept.files), seen: placed(kept.seen) },
  };
}
