import { isRecord } from '../../../lib/scenario/read-params';

/** Node-RED shows a string as HTML, so text goes in as an element. */
function notifyError(text: string): void {
  RED.notify($('<p>').text(text), 'error');
}

export function reasonOf(failure: unknown): string {
  const { status, responseJSON } = isRecord(failure) ? failure : {};
  if (isRecord(responseJSON) && typeof responseJSON['error'] === 'string') return responseJSON['error'];
  if (status === 413) return 'That is more than Node-RED takes in one request.';
  return status === 401 ? 'You do not have permission to do that.' : 'Node-RED did not answer.';
}

const TIMEOUT_MS = 20_000;

// jQuery adds the login token, and a relative URL follows httpAdminRoot; `fetch` or a leading slash would not.

export async function getJson<T>(url: string, data: Record<string, string> = {}): Promise<T> {
  const answer: T = await $.ajax({ url, data, dataType: 'json', timeout: TIMEOUT_MS });
  return answer;
}

/** Null for what a deploy has just taken away. A 404 would be logged by the browser as an error. */
export const getOptional = <T>(url: string, data: Record<string, string> = {}): Promise<T | null> =>
  getJson(url, { ...data, optional: '1' });

export async function postJson<T>(url: string, body: object): Promise<T> {
  const answer: T = await $.ajax({ url, method: 'POST', contentType: 'application/json', data: JSON.stringify(body) });
  return answer;
}

export async function postCommand(to: 'nodes' | 'runs', id: string, message: object): Promise<void> {
  await postJson(`wsn/${to}/${encodeURIComponent(id)}/command`, message);
}

export function sendCommand(nodeId: string, message: object): Promise<void> {
  return postCommand('nodes', nodeId, message).catch((failure: unknown) => notifyError(reasonOf(failure)));
}
