import { derive } from '../derived';
import { diskInputs } from '../formats/inputs';
import { namesOfScript } from '../models/script/source';
import { previewFile, type FilePreviewRequest } from '../run/file-preview';
import { importTexts } from '../run/import';
import { previewImport, type ImportChoice } from '../run/import-preview';
import { previewTable, type PreviewRequest } from '../run/table-preview';
import type { RawValues } from '../scenario/params';
import { hostPort, sendAnswer, type Service } from './host-port';

/** A thread that derives is sent its requests one by one. Any other has just its job. */
export type ReadingJob =
  | ({ readonly kind: 'import' | 'import-preview' } & ImportChoice)
  | ({ readonly kind: 'preview' } & PreviewRequest)
  | ({ readonly kind: 'file-preview' } & FilePreviewRequest)
  | { readonly kind: 'script-names'; readonly scripts: readonly RawValues[]; readonly folders: readonly string[] }
  | { readonly kind: 'derive' };

const answer = (work: () => Promise<unknown>): Promise<void> => sendAnswer<unknown>(hostPort(), work);

/** Reads a user's files for the editor. */
export function readingService(job: ReadingJob): Service<PreviewRequest> {
  // An uploaded script is a program, and the server's variables may hold secrets.
  for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name);
  if (job.kind === 'import') void answer(() => importTexts(job.files, job.config, job.main));
  if (job.kind === 'import-preview') void answer(() => previewImport(job));
  if (job.kind === 'preview') void answer(() => previewTable(job));
  if (job.kind === 'file-preview') void answer(() => previewFile(job));
  if (job.kind === 'script-names')
    void answer(() => Promise.all(job.scripts.map((script) => namesOfScript(script, diskInputs(job.folders)))));
  return { receive: (request) => void answer(() => derive(request)), close() {} };
}
