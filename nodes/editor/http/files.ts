import type { Preparation } from '../../../lib/results/record';
import { isRecord } from '../../../lib/scenario/read-params';

/** By jQuery, which adds the login token. A refusal comes as bytes too, and is given the shape that `reasonOf` reads. */
function request(url: string): Promise<{ status: number; body: Blob }> {
  const xhr = Object.assign(new XMLHttpRequest(), { responseType: 'blob' as const });
  return new Promise((resolve) => {
    void $.ajax({ url, xhr: () => xhr }).always(() =>
      resolve({ status: xhr.status, body: xhr.response ?? new Blob() }),
    );
  });
}

const parsed = (body: Blob): Promise<unknown> =>
  body
    .text()
    .then(JSON.parse)
    .catch(() => undefined);

/** Asks until the host has made the file. Undefined once `goOn` says no, whereupon the host gives the work up. */
export async function fetchFile(url: string, goOn: (done: Preparation['done']) => boolean): Promise<Blob | undefined> {
  for (let done: Preparation['done'] = null; goOn(done);) {
    const { status, body } = await request(url);
    if (status === 200) return goOn(1) ? body : undefined;
    const answer = await parsed(body);
    if (status !== 202) throw Object.assign(new Error(`status ${status}`), { status, responseJSON: answer });
    done = isRecord(answer) && typeof answer['done'] === 'number' ? answer['done'] : null;
  }
  return undefined;
}

/** A blob's address has the editor's origin, which a script in the picture would get if that were opened in a tab. */
export const svgAddress = async (picture: Blob): Promise<string> =>
  `data:image/svg+xml;charset=utf-8,${encodeURIComponent(await picture.text())}`;
