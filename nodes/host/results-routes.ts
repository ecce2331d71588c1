import type { Request } from 'express';
import type { NodeAPI } from 'node-red';
import { removeFolder } from '../../lib/formats/disk/store-folder';
import type { ThreadSite } from '../../lib/isolation/supervised-thread';
import { isDownload, type MoteQuery } from '../../lib/results/record';
import { readPart, type KeptRun } from '../../lib/results/store';
import { adminApi, queryIn, Refusal, sendFile, sendJson } from './admin-api';
import type { HostedRun } from './hosted-run';
import { findKept, listKept } from './kept-runs';
import { ResultsWork } from './results-work';

function moteQueryIn(request: Request): MoteQuery {
  const { sort, descending, page, find } = queryIn(request);
  return {
    sort: typeof sort === 'string' ? sort : undefined,
    descending: descending === true,
    page: typeof page === 'number' ? page : undefined,
    find: typeof find === 'number' ? find : undefined,
  };
}

/** The routes of the results page; `lib/results/record.ts` lists them. */
export function addResultsRoutes(red: NodeAPI, site: ThreadSite, runOf: (request: Request) => HostedRun): void {
  const { get, post } = adminApi(red);
  const work = new ResultsWork(site);

  async function keptOf({ params }: Request): Promise<KeptRun> {
    const run = await findKept(red, String(params['id']));
    if (!run) throw new Refusal(404, 'this run is no longer kept');
    return run;
  }

  get('/wsn/runs/:id/results', async (request, response) =>
    sendJson(response, (await runOf(request).results({ kind: 'results' })) ?? 'null'),
  );

  get('/wsn/runs/:id/motes', async (request, response) =>
    sendJson(response, (await runOf(request).results({ kind: 'motes', query: moteQueryIn(request) })) ?? 'null'),
  );

  get('/wsn/results', async (_request, response) => sendJson(response, JSON.stringify(await listKept(red))));

  get('/wsn/results/:id', async (request, response) =>
    sendJson(response, await readPart(await keptOf(request), 'record.json')),
  );

  get('/wsn/results/:id/motes', async (request, response) =>
    sendJson(response, JSON.stringify(await work.motes(await keptOf(request), moteQueryIn(request)))),
  );

  get('/wsn/results/:id/files/:name', async (request, response) => {
    const name = String(request.params['name']);
    if (!isDownload(name)) throw new Refusal(404, 'a run has no such file');
    const file = await work.file(await keptOf(request), name);
    if (typeof file !== 'string') return sendJson(response.status(202), JSON.stringify(file));
    await sendFile(response, file);
  });

  post('/wsn/results/:id/remove', async (request, response) => {
    await removeFolder((await keptOf(request)).folder);
    response.json({});
  });
}
