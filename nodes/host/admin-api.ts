import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Request, RequestHandler, Response } from 'express';
import type { NodeAPI } from 'node-red';
import { InputError, messageOf } from '../../lib/kernel/errors';
import { isRecord } from '../../lib/scenario/read-params';

type Handler = (request: Request, response: Response) => void | Promise<void>;

/** Adds routes under httpAdminRoot. `get` needs the permission `wsn.read`, and `post` needs `wsn.write`. */
export interface AdminApi {
  readonly get: (path: string, handle: Handler) => void;
  readonly post: (path: string, handle: Handler) => void;
}

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Every failure is answered as `{ error }`. With `?optional=1`, what is not there is answered as null. */
function answering(handle: Handler): RequestHandler {
  return (request, response) => {
    new Promise((resolve) => resolve(handle(request, response))).catch((error: unknown) => {
      const status = error instanceof Refusal ? error.status : error instanceof InputError ? 409 : 500;
      if (status === 404 && request.query['optional']) response.json(null);
      else response.status(status).json({ error: messageOf(error) });
    });
  };
}

/** The JSON object in the parameter `query`. */
export function queryIn({ query: { query: text = '{}' } }: Request): Record<string, unknown> {
  let query: unknown;
  try {
    query = typeof text === 'string' && JSON.parse(text);
  } catch {
    // Refused below.
  }
  if (!isRecord(query)) throw new Refusal(400, 'the query must be a JSON object');
  return query;
}

/** `end` spares the hash of the body that `json` would work out for an ETag. */
export function sendJson(response: Response, json: Uint8Array | string): void {
  response.type('json').set('Cache-Control', 'no-store').end(json);
}

/** Sends a file as a download. */
export async function sendFile(response: Response, path: string): Promise<void> {
  response.attachment(basename(path)).set('Cache-Control', 'no-store');
  // It fails only when the reader or the file has gone, and the connection is then closed.
  await pipeline(createReadStream(path), response).catch(() => {});
}

export function adminApi({ httpAdmin, auth }: NodeAPI): AdminApi {
  return {
    get: (path, handle) => void httpAdmin.get(path, auth.needsPermission('wsn.read'), answering(handle)),
    post: (path, handle) => void httpAdmin.post(path, auth.needsPermission('wsn.write'), answering(handle)),
  };
}
