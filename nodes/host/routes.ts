import type { Request } from 'express';
import type { NodeAPI } from 'node-red';
import type { ViewQuery } from '../../lib/view/protocol';
import { readRadioQuery } from '../../lib/view/radio/read-query';
import type { Message } from '../../lib/scenario/element';
import { isRecord } from '../../lib/scenario/read-params';
import { adminApi, queryIn, Refusal, sendJson } from './admin-api';
import { addFormRoutes } from './form-routes';
import type { Host } from './host';
import type { HostedRun } from './hosted-run';
import { addResultsRoutes } from './results-routes';
import { addSweepRoutes } from './sweep-routes';

function commandIn({ body }: Request): Message {
  if (isRecord(body) && typeof body['command'] === 'string') return body;
  throw new Refusal(400, 'the body must be a JSON object with a command');
}

function viewQueryIn(request: Request): ViewQuery {
  const query = queryIn(request);
  const { cursor, parts, layers, mote, onlyLost } = query;
  return {
    cursor: typeof cursor === 'string' ? cursor : undefined,
    parts: (['map', 'charts', 'packets'] as const).filter((part) => Array.isArray(parts) && parts.includes(part)),
    layers: Object.fromEntries(Object.entries(isRecord(layers) ? layers : {}).map(([name, on]) => [name, on === true])),
    mote: typeof mote === 'number' ? mote : undefined,
    onlyLost: onlyLost === true,
    radio: readRadioQuery(query['radio']),
  };
}

/** The editor's way in; `lib/view/protocol.ts` lists the routes. */
export function addRoutes(red: NodeAPI, host: Host): void {
  const { get, post } = adminApi(red);

  function runOf({ params }: Request): HostedRun {
    const run = host.runs.find(({ id }) => id === params['id']);
    if (!run) throw new Refusal(404, 'no simulation with this id is deployed');
    return run;
  }

  get('/wsn/runs', (_request, response) => void response.json(host.runs.map((run) => run.listing)));

  get('/wsn/runs/:id/view', async (request, response) =>
    sendJson(response, await runOf(request).snapshot(viewQueryIn(request))),
  );

  get('/wsn/runs/:id/packets/:number', async (request, response) => {
    const journey = await runOf(request).journey(Number(request.params['number']));
    if (!journey) throw new Refusal(404, 'that packet was not watched, or is no longer remembered');
    sendJson(response, journey);
  });

  addResultsRoutes(red, host.site, runOf);
  addSweepRoutes(red, runOf);
  addFormRoutes(red);

  post('/wsn/runs/:id/command', async (request, response) => {
    await runOf(request).steer(commandIn(request));
    response.json({});
  });

  post('/wsn/nodes/:id/command', async (request, response) => {
    const message = commandIn(request);
    const id = String(request.params['id']);
    if (!host.has(id)) throw new Refusal(404, 'no simulation node with this id is running; deploy it first');
    await new Promise<void>((resolve, reject) =>
      host.input(id, message, (error) => (error ? reject(error) : resolve())),
    );
    response.json({});
  });
}
