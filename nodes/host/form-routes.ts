import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Request } from 'express';
import type { NodeAPI } from 'node-red';
import { outputPlace } from '../../lib/run/file-preview';
import type { ImportChoice } from '../../lib/run/import-preview';
import { packageRoot } from '../../lib/run/release';
import { MAX_IMPORT_FILES, MAX_IMPORT_MB, type FileListing, type ListedFile } from '../../lib/run/stored-files';
import type { PreviewRequest } from '../../lib/run/table-preview';
import { INPUT_FORMATS } from '../../lib/scenario/params';
import { isRecord } from '../../lib/scenario/read-params';
import { adminApi, Refusal } from './admin-api';
import { Deriver } from './deriver';
import { inputFolders, mayStore, storageFolder } from './folders';
import { Importer } from './importer';
import { filesIn, Uploads } from './uploads';

/*
 * What the forms and the import dialog ask of the host. Paths are relative to httpAdminRoot. Each POST needs the write
 * permission, also where it only reads, because it reads any file of the server that a deployed node could.
 *
 *   POST wsn/derived          { id, flow } -> Derived, for that node with the values in the flow
 *   POST wsn/table            { id, flow } -> TablePreview, likewise
 *   POST wsn/script-names     { scripts: [{ layer, package, file, code }] } -> NamesInCode[]
 *   GET  wsn/files            FileListing
 *   POST wsn/files?name=NAME  the file as application/octet-stream -> ListedFile
 *   POST wsn/files/delete     { name }
 *   POST wsn/files/preview    { path, format, encoding } -> FilePreview
 *   POST wsn/files/place      { path, writes } -> OutputPlace
 *   POST wsn/import           { files: [{ name, text }], config, main } -> { nodes, notes }
 *   POST wsn/import/preview   the same -> ImportPreview
 */

const INSTALLED_EXAMPLES = 'node_modules/@motewire/node-red-wsn/examples';
const LONGEST_NAME = 200;
const READ_ONLY = "Node-RED's user folder is missing or read-only. Copy the file to the server, and type its path.";

function textIn({ body }: Request, name: string): string {
  const text: unknown = (isRecord(body) ? body[name] : undefined) ?? '';
  if (typeof text !== 'string') throw new Refusal(400, `${name} must be a text`);
  return text;
}

function textsIn({ body }: Request): Map<string, string> {
  const given: unknown = isRecord(body) && body['files'];
  const files = new Map<string, string>();
  for (const file of Array.isArray(given) ? given : []) {
    if (!isRecord(file) || typeof file['name'] !== 'string' || typeof file['text'] !== 'string')
      throw new Refusal(400, 'each file must have a name and a text');
    files.set(file['name'].slice(-LONGEST_NAME), file['text']);
  }
  if (files.size === 0) throw new Refusal(400, 'the body must be a JSON object with a list of files');
  const size = [...files.values()].reduce((sum, text) => sum + text.length, 0);
  if (files.size > MAX_IMPORT_FILES || size > MAX_IMPORT_MB * 1e6)
    throw new Refusal(413, `an import takes at most ${MAX_IMPORT_FILES} files and ${MAX_IMPORT_MB} MB`);
  return files;
}

const choiceIn = (request: Request): ImportChoice => ({
  files: textsIn(request),
  config: textIn(request, 'config').trim() || undefined,
  main: textIn(request, 'main').slice(-LONGEST_NAME) || undefined,
});

/** The data files beside the example flows. */
async function exampleFiles(userDir: string): Promise<ListedFile[]> {
  const folder = join(packageRoot(), 'examples');
  const isInstalled = existsSync(join(userDir, INSTALLED_EXAMPLES));
  const files = await filesIn(folder, (name) => (isInstalled ? `${INSTALLED_EXAMPLES}/${name}` : join(folder, name)));
  return files.filter(({ name }) => !name.endsWith('.json'));
}

export function addFormRoutes(red: NodeAPI): void {
  const { get, post } = adminApi(red);
  const folders = inputFolders(red);
  const [importer, deriver] = [new Importer(), new Deriver()];
  const uploads = new Uploads(storageFolder(red, 'files'), folders);
  const answer = (path: string, work: (request: Request) => object | Promise<object>): void =>
    post(path, async (request, response) => void response.json(await work(request)));

  function nodeIn({ body }: Request): PreviewRequest {
    const { id, flow }: Record<string, unknown> = isRecord(body) ? body : {};
    if (typeof id !== 'string' || !Array.isArray(flow) || !flow.every(isRecord))
      throw new Refusal(400, 'the body must be a JSON object with a flow and the id of one of its nodes');
    return { id, flow, folders };
  }

  answer('/wsn/derived', (request) => deriver.derive(nodeIn(request)));
  answer('/wsn/table', (request) => importer.preview(nodeIn(request)));
  answer('/wsn/script-names', ({ body }) => {
    const scripts: unknown = isRecord(body) && body['scripts'];
    if (!Array.isArray(scripts) || !scripts.every(isRecord))
      throw new Refusal(400, 'the body must be a JSON object with a list of scripts');
    return importer.scriptNames(scripts, folders);
  });
  answer('/wsn/import', (request) => importer.import(choiceIn(request)));
  answer('/wsn/import/preview', (request) => importer.previewImport(choiceIn(request)));

  get('/wsn/files', async (_request, response) => {
    const listing: FileListing = { uploaded: await uploads.list(), examples: await exampleFiles(folders.at(-1)!) };
    response.json(listing);
  });
  answer('/wsn/files', (request) => {
    const { name } = request.query;
    if (typeof name !== 'string' || !request.is('application/octet-stream'))
      throw new Refusal(400, 'send the file as application/octet-stream, with its name in the query');
    if (!mayStore(red)) throw new Refusal(409, READ_ONLY);
    // The rest of a refused file is read and dropped, since a browser hears no answer while it is still sending.
    return uploads.add(name, request.iterator({ destroyOnReturn: false })).finally(() => request.resume());
  });
  answer('/wsn/files/delete', (request) => uploads.remove(textIn(request, 'name')).then(() => ({})));
  answer('/wsn/files/place', (request) =>
    outputPlace(folders, textIn(request, 'path'), textIn(request, 'writes') === 'folder'),
  );
  answer('/wsn/files/preview', (request) => {
    const format = INPUT_FORMATS.find((each) => each === textIn(request, 'format'));
    if (!format) throw new Refusal(400, `format must be one of ${INPUT_FORMATS.join(', ')}`);
    const [path, encoding] = [textIn(request, 'path'), textIn(request, 'encoding').trim()];
    return importer.previewFile({ format, path, encoding, folders, uploads: uploads.folder });
  });
}
