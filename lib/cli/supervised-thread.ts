import { workerData } from 'node:worker_threads';
import { serve } from '../isolation/host-port';
import { readingService, type ReadingJob } from '../isolation/reading-service';
import { resultsService, type ResultsJob } from '../isolation/results-service';
import type { SimulationJob } from '../isolation/simulation-protocol';
import { SimulationService } from '../isolation/simulation-service';
import type { ThreadData } from '../isolation/supervisor-protocol';
import { SweepService, type SweepJob } from '../isolation/sweep-service';
import { catalogue as builtIn } from '../models/catalogue';
import type { Catalogue } from '../scenario/element';
import { tuneForRunning, tuneForSweeping } from './v8-flags';

/** Does the job of a thread that Node-RED has started. Its process is its own, so V8 is set as for the command. */
export function work(catalogue: Catalogue = builtIn): void {
  const { job, ...rest }: ThreadData<SimulationJob | SweepJob | ReadingJob | ResultsJob> = workerData;
  if (job.kind === 'sweep') {
    tuneForSweeping();
    serve(new SweepService(job));
  } else if (job.kind === 'simulation') {
    tuneForRunning();
    serve(new SimulationService({ job, ...rest }, catalogue));
  } else if (job.kind === 'motes' || job.kind === 'download') {
    tuneForRunning();
    serve(resultsService(job, catalogue));
  } else serve(readingService(job));
}
