import { realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Request } from 'express';
import type { NodeAPI } from 'node-red';
import { isFigureOrTableFile, isReportFile } from '../../lib/report/file-names';
import type { SweepRecord } from '../../lib/sweep/sweep-record';
import { SweepStore } from '../../lib/sweep/sweep-store';
import { adminApi, Refusal, sendFile, sendJson } from './admin-api';
import type { HostedRun } from './hosted-run';
import { sweepsFolder } from './kept-runs';

/** Undefined unless it is a plain file of the folder itself: a link could lead to any file of the server. */
async function fileIn(folder: string, name: string): Promise<string | undefined> {
  try {
    const path = join(await realpath(folder), name);
    return (await realpath(path)) === path && (await stat(path)).isFile() ? path : undefined;
  } catch {
    return undefined;
  }
}

/** The routes of the sweeps page; `lib/sweep/sweep-record.ts` lists them. */
export function addSweepRoutes(red: NodeAPI, runOf: (request: Request) => HostedRun): void {
  const { get } = adminApi(red);

  async function recordOf({ params }: Request): Promise<{ record: SweepRecord; folder: string }> {
    const store = new SweepStore(sweepsFolder(red), String(params['node']));
    const id = String(params['record']);
    const record = await store.read(id);
    if (!record) throw new Refusal(404, 'this sweep is no longer kept');
    return { record, folder: store.filesOf(id, record) };
  }

  get('/wsn/runs/:id/sweeps', async (request, response) => {
    const listings = [...runOf(request).sweeps.values()].map((sweep) => sweep.listing());
    sendJson(response, JSON.stringify(await Promise.all(listings)));
  });

  get('/wsn/sweeps/:node/:record', async (request, response) =>
    sendJson(response, JSON.stringify((await recordOf(request)).record)),
  );

  get('/wsn/sweeps/:node/:record/file', async (request, response) => {
    const { record, folder } = await recordOf(request);
    const name = record.outcome?.files.find(
      (each) => each === request.query['name'] && (isReportFile(each, false) || isFigureOrTableFile(each)),
    );
    if (name === undefined) throw new Refusal(404, 'this sweep has no such file');
    const path = await fileIn(folder, name);
    if (path === undefined) throw new Refusal(404, `${name} is no longer in ${folder}; run the sweep again`);
    await sendFile(response, path);
  });
}
