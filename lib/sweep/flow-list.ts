import { parse, resolve, sep } from 'node:path';
import { isSameFile } from '../formats/disk/paths';
import { InputError } from '../kernel/errors';
import { kindOf } from '../run/kinds';
import { simulationNamesIn } from '../run/kinds/load-flow';
import { quoted } from '../scenario/read-params';
import type { OrdinaryNodeHost } from './execute';
import { InputCollector } from './input-files';
import type { SweepTarget } from './job';
import type { PrepareRequest } from './prepared';

/** One of the simulations that a sweep compares. */
export interface NamedFlow {
  /** Its value on the axis `flow`. */
  readonly name: string;
  readonly subject: SweepTarget;
}

export const isFlowFile = ({ scenario, file }: SweepTarget): boolean => !scenario && kindOf(file).extension === '.json';

/** Puts the file before a fault, or the tab if the editor compares several. */
export async function inFlow<T>({ name, subject }: NamedFlow, isSeveral: boolean, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { scenario, file } = subject;
    if (!(error instanceof InputError) || (scenario ? !isSeveral : error.message.includes(file))) throw error;
    throw new InputError(`${scenario ? name : file}: ${error.message}`);
  }
}

/** The bare name of each file. Where two are alike, they get their endings, or else as many folders as tell them apart. */
export function fileNames(paths: readonly string[]): string[] {
  const choices = paths.map((path) => {
    const { dir, name, base } = parse(path);
    const folders = dir.split(sep).filter(Boolean);
    const within = folders.map((_, depth) => folders.slice(-depth - 1).join('/'));
    return [name, base, ...within.flatMap((folder) => [`${folder}/${name}`, `${folder}/${base}`])];
  });
  return choices.map(
    (own, index) =>
      own.find((name) => choices.every((other, at) => at === index || !other.includes(name))) ?? paths[index]!,
  );
}

/** A file with one simulation stands for that. One with several gives those that `--sim` names. */
async function chosenIn(
  { subjects, sims = [], stored }: PrepareRequest,
  nodeHost: OrdinaryNodeHost,
): Promise<SweepTarget[][]> {
  const unmatched = new Set(sims);
  const chosen: SweepTarget[][] = [];
  for (const subject of subjects) {
    const { file, cwd } = subject;
    const options = { disk: new InputCollector(cwd, file, [], stored), expand: nodeHost.expand.bind(nodeHost) };
    const all = isFlowFile(subject) ? await simulationNamesIn(file, options) : [];
    const own = sims.filter((sim) => all.some((names) => names.includes(sim)));
    for (const sim of own) unmatched.delete(sim);
    const places = own.map((sim) => all.findIndex((names) => names.includes(sim)));
    if (new Set(places).size < own.length) throw new InputError(`${file}: --sim names one of its simulations twice`);
    chosen.push(all.length > 1 && own.length > 0 ? own.map((sim) => ({ ...subject, sim })) : [subject]);
  }
  const [missing] = unmatched;
  if (missing !== undefined) throw new InputError(`--sim: no flow has a simulation or a tab named ${quoted(missing)}`);
  return chosen;
}

/** The simulations of a sweep, each with a name that no other has. */
export async function flowsOf(request: PrepareRequest, nodeHost: OrdinaryNodeHost): Promise<NamedFlow[]> {
  const { subjects, sims = [] } = request;
  if (subjects.every(({ name }) => name !== undefined))
    return subjects.map((subject) => ({ name: subject.name!, subject }));
  const paths = subjects.map(({ cwd, file }) => resolve(cwd, file));
  const twice = subjects.find((_, index) => paths.slice(0, index).some((path) => isSameFile(path, paths[index]!)));
  if (twice)
    throw new InputError(
      `${twice.file} is given twice; use --vary for other settings of it, or repeat --sim for several of its simulations`,
    );
  const isPlain = sims.length === 0 || (subjects.length === 1 && sims.length === 1);
  const chosen = isPlain
    ? subjects.map((subject) => [{ ...subject, sim: sims[0] }])
    : await chosenIn(request, nodeHost);
  return fileNames(paths).flatMap((file, index) =>
    chosen[index]!.map((subject) => ({
      name: subject.sim === undefined ? file : subjects.length === 1 ? subject.sim : `${file}: ${subject.sim}`,
      subject,
    })),
  );
}
