import { writeDownload } from '../results/downloads';
import { decodeMotes, pageOfMotes } from '../results/motes';
import type { MotePage, MoteQuery } from '../results/record';
import { readPart, type KeptRun } from '../results/store';
import type { Catalogue } from '../scenario/element';
import { hostPort, sendAnswer, type Service } from './host-port';
import type { FromTask } from './thread-task';

export type ResultsJob =
  | { readonly kind: 'motes'; readonly run: KeptRun; readonly query: MoteQuery }
  | { readonly kind: 'download'; readonly run: KeptRun; readonly name: string; readonly folder: string };

/** Does one piece of work on a kept run. A download has no result but its file. */
export function resultsService(job: ResultsJob, catalogue: Catalogue): Service<never> {
  const port = hostPort<FromTask<MotePage | void>>();
  void sendAnswer(port, async () =>
    job.kind === 'motes'
      ? pageOfMotes(decodeMotes(await readPart(job.run, 'motes.bin')), job.query)
      : writeDownload(job.run, job.name, job.folder, catalogue, (done) => port.add({ done })),
  );
  return { receive() {}, close() {} };
}
