// The layers of the source, and which may import which. Paths start at the project's root and use forward slashes.

// Each list starts with the lowest layer. Files that lie beside the listed folders are above them all.
const LIB = [
  'kernel',
  'codecs',
  'observe',
  'statistics',
  'scenario',
  'models',
  'formats',
  'run',
  'view',
  'report',
  'results',
  'derived',
  'sweep',
  'picks',
  'isolation',
  'cli',
];
const MODELS = [
  'core',
  'world',
  'energy',
  'phy',
  'link',
  'net',
  'apps',
  'optical',
  'video',
  'bridge',
  'script',
  'diagnosis',
];
const ORDERS = { '': ['lib', 'nodes'], 'lib/': LIB, 'lib/models/': MODELS };

/** These know each other only through the contracts in core. */
const PROTOCOL_LAYERS = ['phy', 'link', 'net', 'apps'];
const PROTOCOL_EXCEPTIONS = [
  { from: 'lib/models/link/mac-element.ts', to: 'lib/models/phy/radio/' },
  { from: 'lib/models/apps/traffic/', to: 'lib/models/net/transport/' },
  { from: 'lib/models/apps/node/', to: 'lib/models/net/stack.ts' },
];

/** The folder directly under `parent` that holds the file: '' if it lies in `parent` itself, undefined if outside. */
function folderUnder(parent, file) {
  if (!file.startsWith(parent)) return undefined;
  const [name, ...rest] = file.slice(parent.length).split('/');
  return rest.length > 0 ? name : '';
}

/** Says why the file may not lie where it does, if that is so. */
export function placeProblem(file) {
  for (const [parent, order] of Object.entries(ORDERS)) {
    const folder = folderUnder(parent, file);
    if (folder && !order.includes(folder))
      return `${parent}${folder} is not one of the layers of ${parent} (${order.join(', ')})`;
  }
  return undefined;
}

function orderProblem(from, to) {
  for (const [parent, order] of Object.entries(ORDERS)) {
    const [importer, imported] = [from, to].map((file) => folderUnder(parent, file));
    const [low, high] = [importer, imported].map((folder) => [...order, ''].indexOf(folder));
    if (low >= 0 && low < high)
      return `points up: ${parent}${importer} lies below ${imported === '' ? to : parent + imported}`;
  }
  return undefined;
}

function protocolProblem(from, to) {
  const [importer, imported] = [from, to].map((file) => folderUnder('lib/models/', file));
  if (importer === imported || !PROTOCOL_LAYERS.includes(importer) || !PROTOCOL_LAYERS.includes(imported))
    return undefined;
  if (PROTOCOL_EXCEPTIONS.some((allowed) => from.startsWith(allowed.from) && to.startsWith(allowed.to)))
    return undefined;
  return `joins ${importer} to ${imported}, which may know each other only through lib/models/core`;
}

/** Says why one file may not import the other, if that is so. */
export function layerProblem(from, to) {
  if (from.startsWith('lib/codecs/') && !to.startsWith('lib/codecs/'))
    return 'leaves lib/codecs, which imports nothing else';
  return protocolProblem(from, to) ?? orderProblem(from, to);
}
