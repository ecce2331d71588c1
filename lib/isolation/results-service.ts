import { messageOf } from '../kernel/errors';
import { writeDownload } from '../results/downloads';
import { decodeMotes, pageOfMotes } from '../results/motes';
import type { MotePage, MoteQuery } from '../results/record';
import { readPart, type KeptRun } from '../results/store';
import type { Catalogue } from '../scenario/element';
import { hostPort, type Service } from './host-port';

export type ResultsJob =
  | { readonly kind: 'motes'; readonly run: KeptRun; readonly query: MoteQuery }
  | { readonly kind: 'download'; readonly run: KeptRun; readonly name: string; readonly folder: string };

export type FromResults =
  | { readonly kind: 'progress'; readonly done: number }
  | { readonly kind: 'done'; readonly page?: MotePage }
  | { readonly kind: 'refusal'; readonly text: string };

/** Does one piece of work on a kept run. */
export function resultsService(job: ResultsJob, catalogue: Catalogue): Service<never> {
  const port = hostPort<FromResults>();
  async function work(): Promise<FromResults> {
    if (job.kind === 'motes')
      return { kind: 'done', page: pageOfMotes(decodeMotes(await readPart(job.run, 'motes.bin')), job.query) };
    await writeDownload(job.run, job.name, job.folder, catalogue, (done) => port.add({ kind: 'progress', done }));
    return { kind: 'done' };
  }
  work().then(
    (answer) => port.add(answer),
    (error: unknown) => port.add({ kind: 'refusal', text: messageOf(error) }),
  );
  return { receive() {}, close() {} };
}
