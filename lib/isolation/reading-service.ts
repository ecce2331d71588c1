import { messageOf } from '../kernel/errors';
import { importTexts } from '../run/import';
import { previewTable, type PreviewRequest } from '../run/table-preview';
import { hostPort, type Service } from './host-port';

export type ReadingJob =
  | { readonly kind: 'import'; readonly files: ReadonlyMap<string, string>; readonly config: string | undefined }
  | ({ readonly kind: 'preview' } & PreviewRequest);

export type Answer<Result> = { readonly result: Result } | { readonly error: string };

async function answer(job: ReadingJob): Promise<Answer<unknown>> {
  try {
    return { result: job.kind === 'import' ? await importTexts(job.files, job.config) : await previewTable(job) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** Reads a user's files for the editor, and sends one answer. */
export function readingService(job: ReadingJob): Service<never> {
  // An uploaded script is a program, and the server's variables may hold secrets.
  for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name);
  void answer(job).then((result) => hostPort().add(result));
  return { receive() {}, close() {} };
}
